/** Whether a difference of noisy measurements is more than chance. */
import { sumOf } from "../../src/linalg/sums.ts";

/** The share of the samples that is dropped at each end, so that a stall of the machine counts for little. */
const TRIM = 0.2;

/** An estimate, the square of its standard error, and the degrees of freedom of that. */
export interface Estimate {
  value: number;
  variance: number;
  freedom: number;
}

/** The trimmed mean of two or more samples, with the error from their winsorised variance (Yuen 1974). */
export function trimmedMean(samples: readonly number[]): Estimate {
  const n = samples.length, cut = Math.floor(TRIM * n), sorted = samples.toSorted((a, b) => a - b);
  const kept = sorted.slice(cut, n - cut), h = kept.length;
  const winsorised = sorted.map((x) => Math.min(Math.max(x, kept[0]), kept[h - 1])),
    mean = sumOf(winsorised) / n;
  const squares = sumOf(winsorised.map((x) => (x - mean) * (x - mean)));
  return { value: sumOf(kept) / h, variance: squares / (h * (h - 1)), freedom: h - 1 };
}

/** a - b for independent estimates, with the degrees of freedom of Welch and Satterthwaite. */
export function difference(a: Estimate, b: Estimate): Estimate {
  const variance = a.variance + b.variance;
  const spread = sumOf([a, b].map(({ variance, freedom }) => variance * variance / freedom));
  return {
    value: a.value - b.value,
    variance,
    freedom: spread > 0 ? variance * variance / spread : a.freedom + b.freedom,
  };
}

/** P(T > t) for Student's T with a whole number of degrees of freedom, by its finite series in cos(theta). */
export function studentTail(t: number, freedom: number): number {
  const theta = Math.atan(t / Math.sqrt(freedom)), cosine = Math.cos(theta), odd = freedom % 2;
  let series = 0;
  for (let k = odd, term = odd ? cosine : 1; k <= freedom - 2; k += 2) {
    series += term;
    term *= cosine * cosine * (k + 1) / (k + 2);
  }
  const inside = odd ? (theta + Math.sin(theta) * series) * 2 / Math.PI : Math.sin(theta) * series;
  return Math.max(0, (1 - inside) / 2);
}

/** The p-value of the hypothesis that the true value is at most `limit`. Freedom is rounded down, to be safe. */
export function chanceAbove({ value, variance, freedom }: Estimate, limit: number): number {
  if (variance === 0) return value > limit ? 0 : 1;
  return studentTail((value - limit) / Math.sqrt(variance), Math.max(1, Math.floor(freedom + 1e-9)));
}

/** Holm's adjustment: to reject all those under alpha is wrong anywhere with a chance of alpha at most. */
export function holmAdjusted(chances: readonly number[]): number[] {
  const adjusted = [...chances], ascending = [...chances.keys()].sort((i, j) => chances[i] - chances[j]);
  let largest = 0;
  for (const [rank, i] of ascending.entries()) {
    adjusted[i] = largest = Math.max(largest, Math.min(1, (chances.length - rank) * chances[i]));
  }
  return adjusted;
}
