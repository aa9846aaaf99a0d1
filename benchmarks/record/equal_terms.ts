/** Methods at equal accuracy and at equal size. Every time covers a whole run, with its set-up. */
import { type Comparison, type FinishedCase, isFinished } from "./schema.ts";

const TOLERANCES = [1e-1, 1e-2, 1e-3, 1e-4, 1e-6, 1e-8, 1e-10];
const MOST_SIZES = 6;

type Scored = FinishedCase & { worstError: number };

/** For one tolerance, the fastest run of each method that meets it, the fastest first. */
export interface AtAccuracy {
  tolerance: number;
  runs: FinishedCase[];
}

/** For one reduced size, the error and time of each method that was measured on both sides of it, the best first. */
export interface AtSize {
  size: number;
  methods: { method: string; worstError: number; seconds: number }[];
}

function scoredRuns({ cases }: Comparison): Scored[] {
  return cases.filter(isFinished).filter((run): run is Scored =>
    run.status === "converged" && run.worstError !== undefined
  );
}

/** Only measured runs count, so a method may have a faster setting that was not tried. */
export function atEqualAccuracy(study: Comparison): AtAccuracy[] {
  const fastestFirst = scoredRuns(study).sort((a, b) => a.work.seconds - b.work.seconds);
  return TOLERANCES.filter((tolerance) => tolerance >= study.errorFloor).map((tolerance) => {
    const meeting = fastestFirst.filter(({ worstError }) => worstError <= tolerance);
    return {
      tolerance,
      runs: [...Map.groupBy(meeting, ({ method }) => method).values()].map(([run]) => run),
    };
  }).filter(({ runs }) => runs.length > 0);
}

/** On logarithmic axes, between the two measured sizes around `size`. Runs of one size count by the best. */
function interpolated(runs: readonly Scored[], size: number, floor: number): AtSize["methods"] {
  const best = (side: Scored[]): Scored | undefined =>
    side.sort((a, b) =>
      Math.abs(a.reducedOrder! - size) - Math.abs(b.reducedOrder! - size) || a.worstError - b.worstError
    )[0];
  const below = best(runs.filter((run) => run.reducedOrder! <= size));
  const above = best(runs.filter((run) => run.reducedOrder! >= size));
  if (!below || !above) return [];
  const share = Math.log(size / below.reducedOrder!) / Math.log(above.reducedOrder! / below.reducedOrder!) ||
    0;
  const between = (of: (run: Scored) => number): number =>
    of(below) * Math.exp(share * Math.log(of(above) / of(below)));
  return [{
    method: below.method,
    worstError: between(({ worstError }) => Math.max(worstError, floor)),
    seconds: between(({ work }) => work.seconds),
  }];
}

/** At the round sizes that most methods span, and two at least. Nothing is extrapolated, and no error is below the floor. */
export function atEqualSize(study: Comparison): AtSize[] {
  const reductions = scoredRuns(study).filter(({ reducedOrder }) => reducedOrder);
  const byMethod = [...Map.groupBy(reductions, ({ method }) => method).values()];
  const round = [1, 10, 100, 1e3, 1e4, 1e5].flatMap((decade) =>
    [1, 2, 3, 5, 7].map((digit) => digit * decade)
  );
  return round.map((size) => ({
    size,
    methods: byMethod.flatMap((runs) => interpolated(runs, size, study.errorFloor))
      .sort((a, b) => a.worstError - b.worstError),
  })).filter(({ methods }) => methods.length > 1)
    .sort((a, b) => b.methods.length - a.methods.length).slice(0, MOST_SIZES).sort((a, b) => a.size - b.size);
}
