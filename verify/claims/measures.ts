/** What the claims of several papers measure. An answer that is too short or too long gives no finite error. */
import { matchEigenvalues, type MatchOptions } from "../../src/eigen/matching.ts";
import { im, re } from "../../src/linalg/complex.ts";
import { largestMagnitude, norm } from "../../src/linalg/dense/entrywise.ts";
import type { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import type { Scalar } from "../../src/linalg/field.ts";
import type { ReductionResult, Result, Value } from "../../src/problems/result.ts";

type Numbers = ArrayLike<number>;

/** The result, unless its method fell short: no claim rests on such a one. */
export function converged<R extends Result>(result: R): R {
  if (!result.converged) throw new Error(`${result.method} fell short. ${result.notices.join(" ")}`);
  return result;
}

function worst(
  found: Numbers,
  expected: Numbers,
  error: (found: number, expected: number) => number,
): number {
  if (found.length === 0 || found.length !== expected.length) return NaN;
  return largestMagnitude(Array.from(found, (value, j) => error(value, expected[j])));
}

/** The largest |found - expected|, entry by entry. */
export function worstDifference(found: Numbers, expected: Numbers): number {
  return worst(found, expected, (x, y) => x - y);
}

/** The largest |found / expected - 1|, entry by entry. */
export function worstRelativeError(found: Numbers, expected: Numbers): number {
  return worst(found, expected, (x, y) => x / y - 1);
}

/** The largest error of values or tuples in any order, by default relative to the larger of 1 and their size. */
export function setError(
  found: readonly Value[],
  expected: readonly Value[],
  options: MatchOptions = { unit: 1 },
): number {
  const { count = expected.length } = options;
  return found.length === count ? matchEigenvalues(found, expected, options).worstError : Infinity;
}

/** |A - B| / |B| in the Frobenius norm. */
export function relativeDifference(A: DenseMatrix, B: DenseMatrix): number {
  return norm(A.clone().add(B, -1)) / norm(B);
}

/** The p in after = c before^p, from two cases of a step. */
export function observedOrder(before: readonly number[], after: readonly number[]): number {
  return Math.log(after[0] / after[1]) / Math.log(before[0] / before[1]);
}

/** The largest of any number of values. */
export function largest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), -Infinity);
}

/** The least and the largest. */
export function extremes(values: readonly number[]): [number, number] {
  return [Math.min(...values), largest(values)];
}

/** The real and the imaginary part of each. */
export function partsOf(values: readonly Scalar[]): number[] {
  return values.flatMap((z) => [re(z), im(z)]);
}

/** The whole numbers from `first` to `last`. */
export function span(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, k) => first + k);
}

/** The number of modes that each substructure kept. */
export function modesPerPart({ model }: ReductionResult): readonly number[] {
  return model.details.modesPerPart as readonly number[];
}

/** The residual norm of each step. */
export function residualsOf({ history }: Pick<Result, "history">): number[] {
  return history.map(({ residual }) => residual);
}
