/** How a run was made. */
import type { JSX } from "preact";
import { shellCommand } from "../benchmarks/process/shell.ts";
import type { RunRecord } from "../benchmarks/record/schema.ts";
import { counted, duration, memory } from "./format.ts";
import { Facts } from "./layout/text.tsx";

/** The same names for every record. A value is undefined where the record has none. */
export function provenanceFacts(record: RunRecord): Record<string, string | number | undefined> {
  const { command, created, environment, settings, calibration, shards, studies } = record,
    { limits } = settings;
  return {
    Command: shellCommand(["ritz", ...command]),
    Profile: settings.profile,
    "Back end": `${settings.backend}: ${settings.backendDescription}`,
    Threads: settings.threads,
    Seed: settings.seed,
    Repeats: settings.repeats,
    "Limits of a run": limits && `${limits.seconds} s, ${memory(limits.bytes)}`,
    "Calibration kernel": calibration &&
      `${duration(calibration.seconds)}, the median of ${counted(calibration.samples.length, "sample")}`,
    Shards: shards?.parts.map(({ index, environment, settings }) =>
      `${index}/${shards.count} on ${environment.cpu}, ${counted(settings.threads, "thread")}`
    ).join("; "),
    "Resumed after an interruption": studies.flatMap(({ title, origin }) => origin?.resumed ? title : [])
      .join("; ") || undefined,
    Date: created,
    Ritz: environment.ritz,
    Commit: environment.commit,
    Deno: environment.deno,
    System: environment.os,
    Processor: `${environment.cpu}, ${counted(environment.cores, "core")}`,
    Memory: memory(environment.memoryBytes),
  };
}

/** The last section of a run's page. */
export function Provenance({ record }: { record: RunRecord }): JSX.Element {
  const facts = provenanceFacts(record), { Command, Commit } = facts;
  return (
    <section id="run">
      <h2>How this was run</h2>
      <Facts facts={{ ...facts, Command: <code>{Command}</code>, Commit: Commit && <code>{Commit}</code> }} />
    </section>
  );
}
