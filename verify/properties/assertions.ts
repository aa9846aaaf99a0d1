/** Comparisons to a given tolerance. None of them passes a NaN, or an answer of the wrong size. */
import { assertAlmostEquals, assertEquals, assertLessOrEqual } from "@std/assert";
import type { MatchOptions } from "../../src/eigen/matching.ts";
import { norm } from "../../src/linalg/dense/entrywise.ts";
import type { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import type { Value } from "../../src/problems/result.ts";
import { setError } from "../claims/measures.ts";

/** Asserts that values or tuples match in some order, with errors as `setError` measures them. */
export function assertSameSet(
  found: readonly Value[],
  expected: readonly Value[],
  tolerance: number,
  options?: MatchOptions,
): void {
  assertLessOrEqual(setError(found, expected, options), tolerance, `${found.length} values found`);
}

/** Asserts that each entry has at most this relative error. */
export function assertSameList(
  found: ArrayLike<number>,
  expected: readonly number[],
  tolerance: number,
): void {
  assertEquals(found.length, expected.length);
  expected.forEach((value, j) =>
    assertAlmostEquals(found[j], value, tolerance * Math.abs(value), `entry ${j}`)
  );
}

/** Asserts that |A - B| <= tolerance |B| in the Frobenius norm. */
export function assertNear(A: DenseMatrix, B: DenseMatrix, tolerance: number): void {
  assertLessOrEqual(norm(A.clone().add(B, -1)), tolerance * norm(B));
}
