/** The median, and confidence intervals for it that assume nothing of the distribution. */
import type { Interval } from "../record/schema.ts";

const WANTED_CONFIDENCE = 0.95;

/** The middle value, or the mean of the two. */
export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b), middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/**
 * From the k-th least sample to the k-th greatest, which hold the median unless fewer than k of n fair coins fall
 * on one side. k is the largest that gives 95%; under 6 samples none does, and the range has less. One has none.
 */
export function medianInterval(samples: readonly number[]): Interval | undefined {
  const n = samples.length, sorted = samples.toSorted((a, b) => a - b);
  if (n < 2) return undefined;
  // By its logarithm, the chance that exactly k - 1 coins fall on one side does not underflow.
  let k = 1, logChance = -n * Math.LN2, tail = Math.exp(logChance);
  for (; 2 * k < n; k++) {
    logChance += Math.log((n - k + 1) / k);
    if (1 - 2 * (tail + Math.exp(logChance)) < WANTED_CONFIDENCE) break;
    tail += Math.exp(logChance);
  }
  return { low: sorted[k - 1], high: sorted[n - k], confidence: Number((1 - 2 * tail).toFixed(10)) };
}
