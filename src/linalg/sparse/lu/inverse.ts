/** The sparse LU factorisation as programs get it, without the settings and the members that only our methods need. */
import type { MatrixInput } from "../../convert.ts";
import type { DenseMatrix } from "../../dense/matrix.ts";
import type { Operator } from "../../operator.ts";
import { sparseLu } from "./factorise.ts";

/** A factored matrix. As an operator it is the inverse, and so serves as a preconditioner. */
export interface FactoredInverse extends Operator {
  /** A^-1 B, for B of either field. */
  solve(B: MatrixInput): DenseMatrix;
  /** A^-H B. */
  solveAdjoint(B: MatrixInput): DenseMatrix;
  /** Of the matrix scaled to entries near 1. At rounding level it shows that A is singular to working precision. */
  readonly smallestPivot: number;
}

/** Factors a square matrix. Throws an `InputError` if a pivot is zero; `smallestPivot` tells of a tiny one. */
export function factoredInverse(matrix: MatrixInput): FactoredInverse {
  return sparseLu(matrix);
}
