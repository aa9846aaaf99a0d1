/** Whether cases became slower, in units of the calibration kernel that ran between them. */
import { median } from "../statistics/median.ts";
import {
  chanceAbove,
  difference,
  type Estimate,
  holmAdjusted,
  trimmedMean,
} from "../statistics/significance.ts";
import type { GatedCase, Group } from "./baseline.ts";
import type { Check } from "./outcome.ts";

/**
 * The ratio that must be shown to be exceeded. The samples of one process cannot reveal how processes differ, in
 * what the compiler made and where the data lie, so the hypothesis itself must leave room for that.
 */
const LEAST_RATIO = 1.5;
/** The chance of any false alarm among all cases. */
const ALPHA = 0.05;
const LEAST_SAMPLES = 3, ENOUGH_SAMPLES = 6;
/** Below this, a case's time is mostly that of the compiler and the garbage collector. */
const LEAST_SECONDS = 0.005;

/** The runs of each case that `regress --time` makes. */
export const TIMED_REPEATS = 15;

/** A case on one side, with the clock of its group. */
export type Clocked = Pick<GatedCase, "seconds"> & Pick<Group, "clock">;

/** A case on both sides, and the check that takes its finding. */
export interface TimedPair {
  check: Check;
  old: Clocked;
  now: Clocked;
}

/** Why the times of a pair cannot be judged, if so. */
function obstacle({ old, now }: TimedPair): string | undefined {
  if (!old.clock || !now.clock || !old.seconds || !now.seconds) return "one side has no calibrated times";
  if (old.clock.kernel !== now.clock.kernel) return "the calibration kernels differ";
  if (old.clock.threads !== now.clock.threads) return "the numbers of threads differ";
  const samples = [old.seconds, now.seconds, old.clock.seconds, now.clock.seconds];
  if (samples.some(({ length }) => length < LEAST_SAMPLES)) return `fewer than ${LEAST_SAMPLES} samples`;
  if (Math.max(median(old.seconds), median(now.seconds)) < LEAST_SECONDS) {
    return `under ${1000 * LEAST_SECONDS} ms`;
  }
}

/** A short case goes on getting faster for several runs, as more of it is compiled. Those are dropped, if they can be spared. */
function settled(seconds: readonly number[]): number[] {
  return seconds.slice(-Math.max(ENOUGH_SAMPLES, Math.ceil(2 * seconds.length / 3)));
}

/** The logarithm of a case's time over the kernel's. The noise of both counts. */
function logTime({ seconds, clock }: Clocked): Estimate {
  return difference(trimmedMean(settled(seconds!).map(Math.log)), trimmedMean(clock!.seconds.map(Math.log)));
}

/** Adds the findings on time to the pairs' checks. Returns how many were judged, and what to say of the rest. */
export function judgeTimes(pairs: readonly TimedPair[]): { timed: number; notices: string[] } {
  const byObstacle = Map.groupBy(pairs, obstacle), judged = byObstacle.get(undefined) ?? [];
  const logRatios = judged.map(({ old, now }) => difference(logTime(now), logTime(old)));
  for (const [change, sign, word] of [["worse", 1, "slower"], ["better", -1, "faster"]] as const) {
    const signed = logRatios.map((estimate) => ({ ...estimate, value: sign * estimate.value }));
    const chances = holmAdjusted(signed.map((estimate) => chanceAbove(estimate, Math.log(LEAST_RATIO))));
    for (const [k, chance] of chances.entries()) {
      const ratio = Math.exp(signed[k].value), { findings } = judged[k].check;
      const p = chance < 1e-6 ? "p < 1e-6" : `p = ${chance.toPrecision(2)}`;
      const text = `${ratio.toFixed(1)} times ${word}`;
      if (chance < ALPHA) findings.push({ change, aspect: "time", text: `${text} (${p})` });
      else if (change === "worse" && ratio > LEAST_RATIO) {
        findings.push({
          change: "other",
          aspect: "time",
          text: `seems ${text}, which noise may explain (${p})`,
        });
      }
    }
  }
  const notices = [...byObstacle].flatMap(([reason, { length }]) =>
    reason ? `Time was not judged in ${length} of ${pairs.length} cases: ${reason}.` : []
  );
  if (judged.some(({ old, now }) => old.clock!.cpu !== now.clock!.cpu)) {
    notices.push("The times are from different processors, which the calibration evens out only roughly.");
  }
  return { timed: judged.length, notices };
}
