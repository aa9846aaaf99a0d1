/** Straight lines through logarithms. */
import { mean } from "../../src/linalg/sums.ts";

/** y = coefficient * x^exponent. */
export interface PowerLaw {
  exponent: number;
  coefficient: number;
  rSquared: number;
}

/** A line passes through any two points, so two say nothing of a power law. */
const FEWEST_POINTS = 3;

/** Below this R², a law lies too far from its points to be trusted beyond them. */
export const LEAST_R_SQUARED = 0.9;

function covariance(u: number[], v: number[]): number {
  const [uMean, vMean] = [mean(u), mean(v)];
  return mean(u.map((_, i) => (u[i] - uMean) * (v[i] - vMean)));
}

/** Least squares on the logarithms of positive points; undefined if they have fewer than `fewest` distinct x. */
export function fitPowerLaw(
  points: readonly { x: number; y: number }[],
  fewest = FEWEST_POINTS,
): PowerLaw | undefined {
  if (new Set(points.map(({ x }) => x)).size < fewest) return undefined;
  const x = points.map(({ x }) => Math.log(x)), y = points.map(({ y }) => Math.log(y));
  const exponent = covariance(x, y) / covariance(x, x), coefficient = Math.exp(mean(y) - exponent * mean(x));
  // Points that barely differ in x can give a slope so steep that the coefficient leaves the range of doubles.
  if (!(coefficient > 0 && coefficient < Infinity)) return undefined;
  const rSquared = covariance(y, y) > 0 ? exponent * covariance(x, y) / covariance(y, y) : 1;
  return { exponent, coefficient, rSquared };
}
