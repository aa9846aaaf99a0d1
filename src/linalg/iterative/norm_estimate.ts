/** The power method for the 2-norm of an operator. */
import { norm } from "../dense/entrywise.ts";
import type { LinearMap } from "../operator.ts";
import { randomMatrix, seededRandom } from "../random.ts";

/** A shorter vector cannot be scaled to length 1. */
const SHORTEST = 1e-300;

/**
 * A lower bound on the 2-norm, from so many products with A and its adjoint in turn. Without an adjoint it takes
 * powers of a square A, which tend to the spectral radius.
 */
export function estimateNorm(A: LinearMap, products: number): number {
  const steps = A.applyAdjoint || A.rows === A.cols ? products : 1;
  let x = randomMatrix(A.cols, 1, seededRandom(), A.field), largest = 0;
  for (let step = 0, length = norm(x); step < steps && length > SHORTEST; step++) {
    x.scale(1 / length);
    x = step % 2 === 1 && A.applyAdjoint ? A.applyAdjoint(x) : A.apply(x);
    largest = Math.max(largest, length = norm(x));
  }
  return largest;
}
