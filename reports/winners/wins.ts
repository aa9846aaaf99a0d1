/** Who wins a study, and whether the measurements can tell. */
import { atEqualAccuracy, atEqualSize } from "../../benchmarks/record/equal_terms.ts";
import type { Comparison, FinishedCase, Interval, Timing } from "../../benchmarks/record/schema.ts";
import { isMeasured, isModelOnly, primaryCases } from "../comparison/cases.ts";
import { duration, integer, scientific, significant } from "../format.ts";
import { greatest } from "../ranking.ts";

/** The range of five samples has 94%. Two ranges of three would lie apart by chance one time in ten. */
const LEAST_CONFIDENCE = 0.9;
/** Errors that agree to this share of their size are equal. */
const SAME_ERROR = 1e-3;

/** A median time, and how well it is known. */
export interface Timed {
  seconds: number;
  interval?: Interval;
}

/** A `win` is clear of all others, and a `tie` is shared. A `lead` is the least time of too few runs to tell. */
export interface Outcome {
  verdict: "win" | "tie" | "lead";
  /** Ids of methods, or names of programs; the best first. */
  leaders: string[];
  /** The best one's figure. */
  detail: string;
}

/** The time of a run. */
export function timeOf({ work, measurement }: FinishedCase): Timed {
  return { seconds: work.seconds, interval: measurement?.interval };
}

/** How the shorter of two times stands to the other. */
export function timeVerdict(a: Timed, b: Timed): Outcome["verdict"] {
  const [x, y] = [a, b].map(({ seconds, interval }) =>
    interval ?? { low: seconds, high: seconds, confidence: 0 }
  );
  if (x.low <= y.high && y.low <= x.high) return "tie";
  return Math.min(x.confidence, y.confidence) >= LEAST_CONFIDENCE ? "win" : "lead";
}

/** Whether two errors differ by no more than the noise `floor`, or than three digits show. */
export function isSameError(a: number, b: number, floor: number): boolean {
  return Math.abs(a - b) <= Math.max(floor, SAME_ERROR * Math.min(a, b));
}

function fastest(entrants: (Timed & { name: string })[]): Outcome | undefined {
  const [best, ...rest] = entrants.toSorted((a, b) => a.seconds - b.seconds);
  if (!best) return undefined;
  const level = rest.filter((other) => timeVerdict(best, other) === "tie");
  const clear = rest.every((other) => timeVerdict(best, other) === "win");
  return {
    verdict: level.length > 0 ? "tie" : clear ? "win" : "lead",
    leaders: [best, ...level].map(({ name }) => name),
    detail: `${rest.length === 0 ? "Alone: " : ""}${duration(best.seconds)}`,
  };
}

function closest(entrants: { method: string; worstError: number }[], floor: number): Outcome | undefined {
  const sorted = entrants.toSorted((a, b) => a.worstError - b.worstError), [best] = sorted;
  if (!best) return undefined;
  const level = sorted.filter(({ worstError }) => isSameError(worstError, best.worstError, floor));
  return {
    verdict: level.length > 1 ? "tie" : "win",
    leaders: level.map(({ method }) => method),
    detail: best.worstError <= floor ? "rounding noise" : scientific(best.worstError, 2),
  };
}

/** The runs that stand for their methods and gave a whole answer. */
export function wholeAnswers(study: Comparison): FinishedCase[] {
  return primaryCases(study).filter(({ status, eigenvalues }) =>
    status === "converged" && eigenvalues.length >= study.reference.eigenvalues.length
  );
}

/** A way to rank the methods of a comparison. It has no outcome where none of them qualifies. */
export interface Criterion {
  /** Completes "It is the ...". */
  name: string;
  judge(study: Comparison): Outcome | undefined;
}

function fastestTo(tolerance: number): Criterion {
  return {
    name: `fastest to ${scientific(tolerance, 1)}`,
    judge(study): Outcome | undefined {
      const runs = atEqualAccuracy(study).find((level) => level.tolerance === tolerance)?.runs ?? [];
      const outcome = fastest(runs.map((run) => ({ name: run.method, ...timeOf(run) })));
      const { work, measurement } = study.reference;
      if (!outcome || measurement?.cachedAt || isModelOnly(study)) return outcome;
      const multiple = significant(runs[0].work.seconds / work.seconds, 2);
      return { ...outcome, detail: `${outcome.detail}, ${multiple} × reference` };
    },
  };
}

/** The reference judges, and does not take part. */
export const CRITERIA: readonly Criterion[] = [
  {
    name: "most accurate",
    judge: (study) => closest(wholeAnswers(study).filter(isMeasured), study.errorFloor),
  },
  {
    name: "most accurate at equal size",
    judge(study): Outcome | undefined {
      const at = greatest(atEqualSize(study).reverse(), ({ methods }) => methods.length);
      const outcome = at && closest(at.methods, study.errorFloor);
      return outcome && { ...outcome, detail: `${outcome.detail} at size ${integer(at.size)}` };
    },
  },
  ...[1e-2, 1e-4, 1e-8].map(fastestTo),
];

/** Whether two methods at least took the problem on. */
export function isContested({ cases }: Comparison): boolean {
  return new Set(cases.filter(({ status }) => status !== "refused").map(({ method }) => method)).size > 1;
}

/** Whether the full-order solution took less time than every run of a method. Undefined if the two cannot be compared. */
export function referenceIsFastest(study: Comparison): boolean | undefined {
  const { reference, cases } = study,
    runs = cases.filter((run): run is FinishedCase => run.status === "converged");
  if (reference.measurement?.cachedAt || isModelOnly(study) || runs.length === 0) return undefined;
  return runs.every((run) =>
    reference.work.seconds < run.work.seconds && timeVerdict(timeOf(reference), timeOf(run)) !== "tie"
  );
}

/** The fastest program on each piece of work that two at least have done. */
export function fastestPrograms({ rows }: Timing): { work: string; outcome: Outcome }[] {
  const measured = rows.filter(({ status, seconds }) => status === "measured" && seconds !== undefined);
  return [...Map.groupBy(measured, ({ work }) => work)].filter(([, own]) => own.length > 1).map((
    [work, own],
  ) => ({
    work,
    outcome: fastest(
      own.map(({ entrant, seconds, interval }) => ({ name: entrant, seconds: seconds!, interval })),
    )!,
  }));
}
