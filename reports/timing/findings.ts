/** Which targets of a timing study were met. */
import type { Aim, Timing, TimingRow } from "../../benchmarks/record/schema.ts";
import { counted, duration, memory, optional, sentences, significant } from "../format.ts";
import type { Finding } from "../layout/text.tsx";

/** An upper limit, and how a row stands to it. Without a measurement it is neither met nor missed. */
export interface Target {
  verdict: "met" | "missed" | "not judged";
  limit: string;
  measured?: string;
}

function target(value: number | undefined, limit: number, format: (value: number) => string): Target {
  const verdict = value === undefined ? "not judged" : value <= limit ? "met" : "missed";
  return { verdict, limit: format(limit), measured: optional(value, format) };
}

/** The row's target for its time over its baseline's, if it has one. */
export function timeTarget({ ratio, targetRatio }: TimingRow): Target | undefined {
  return optional(targetRatio, (limit) => target(ratio, limit, significant));
}

/** The row's target for its peak memory, if it has one. */
export function memoryTarget({ peakBytes, targetBytes }: TimingRow): Target | undefined {
  return optional(targetBytes, (limit) => target(peakBytes, limit, memory));
}

/** A further target of a row, with what it limits in words. */
export function aimTarget({ quantity, baseline, value, most }: Aim): Target & { subject: string } {
  const noun = { seconds: "time", peakBytes: "peak memory", entries: "factor entries" }[quantity];
  const format = baseline
    ? significant
    : { seconds: duration, peakBytes: memory, entries: significant }[quantity];
  return { ...target(value, most, format), subject: baseline ? `${noun} over ${baseline}` : noun };
}

function tally(rows: TimingRow[]): Finding {
  const targets = rows.flatMap((row) =>
    [timeTarget(row) ?? [], memoryTarget(row) ?? [], row.aims?.map(aimTarget) ?? []].flat()
  );
  const having = (wanted: Target["verdict"]) => targets.filter(({ verdict }) => verdict === wanted).length;
  if (targets.length === 0) {
    const measured = rows.filter(({ status }) => status === "measured").length;
    return {
      tone: "plain",
      text: `${counted(measured, "time was", "times were")} measured, with no target set.`,
    };
  }
  return {
    tone: having("met") === targets.length ? "good" : "warning",
    text: sentences(
      `${having("met")} of ${counted(targets.length, "target")} met.`,
      having("not judged") > 0 && `${having("not judged")} could not be judged, for want of a measurement.`,
    ),
  };
}

function shortfalls(row: TimingRow): Finding[] {
  const { entrant, work, status, note, baseline = "its baseline" } = row;
  const [time, space] = [timeTarget(row), memoryTarget(row)];
  const reason = note ? `: ${note}` : ".";
  const bad = [
    status === "failed" && `${entrant} failed on ${work}${reason}`,
    time?.verdict === "missed" &&
    `${entrant} missed its target on ${work}: ${time.measured} times the time of ${baseline}, against at most ${time.limit}.`,
    space?.verdict === "missed" &&
    `${entrant} missed its memory target on ${work}: ${space.measured}, against at most ${space.limit}.`,
    ...(row.aims ?? []).map(aimTarget).map(({ verdict, subject, measured, limit }) =>
      verdict === "missed" &&
      `${entrant} missed its target for ${subject} on ${work}: ${measured}, against at most ${limit}.`
    ),
  ];
  if (status === "missing") return [{ tone: "warning", text: `${entrant} is missing${reason}` }];
  return bad.flatMap((text) => text ? [{ tone: "bad", text }] : []);
}

/** The count of targets met, then each miss, failure and missing program, once. */
export function timingFindings({ rows }: Timing): Finding[] {
  return [
    tally(rows),
    ...new Map(rows.flatMap(shortfalls).map((finding) => [finding.text, finding])).values(),
  ];
}
