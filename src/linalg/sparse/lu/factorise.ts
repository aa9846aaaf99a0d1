/** The pivoted sparse LU factorisation of any square matrix, real or complex. */
import { InputError } from "../../../errors.ts";
import { abs } from "../../complex.ts";
import type { MatrixInput } from "../../convert.ts";
import { counters } from "../../counters.ts";
import { finiteResult, rightHandSides } from "../../dense/checks.ts";
import { largestMagnitude } from "../../dense/entrywise.ts";
import { DenseMatrix } from "../../dense/matrix.ts";
import { EPSILON } from "../../field.ts";
import { range } from "../../indices.ts";
import { type Action, asPreconditioner, byParts, LinearMap } from "../../operator.ts";
import type { SparseMatrix } from "../matrix.ts";
import { absoluteSums, finiteSquareSparse } from "../norms.ts";
import { analyseLu, type LuAnalysis } from "./analysis.ts";
import { factorPanels } from "./multifrontal.ts";
import { balance } from "./scaling.ts";
import { stripWidth, substitute } from "./substitution.ts";

/** A solution with a larger backward error is refined. */
const ACCEPTED_ERROR = 64 * EPSILON;
const MOST_REFINEMENTS = 3;

/** Options of `sparseLu`. */
export interface LuOptions {
  /** From `analyseLu`, for a pattern that covers the matrix. */
  analysis?: LuAnalysis;
  /** Replaces a zero pivot by one at rounding level, for inverse iteration at an exact eigenvalue. */
  perturb?: boolean;
  /** False leaves out the check and the refinement of each solution, which a preconditioner does not need. */
  refine?: boolean;
}

/** A factored matrix. As an operator it is the inverse, and counts solves but no products. */
export interface SparseLu extends LinearMap {
  /** A^-1 B, for B of either field. */
  solve(B: MatrixInput): DenseMatrix;
  /** A^-H B. */
  solveAdjoint(B: MatrixInput): DenseMatrix;
  /** The entries of L and U, with the zeros that the fronts store. */
  readonly entries: number;
  /** Of the matrix scaled to entries near 1. At rounding level it shows that A is singular to working precision. */
  readonly smallestPivot: number;
}

/** The largest residual in a row, relative to what that row could make of x. */
function backwardError(r: Float64Array, x: Float64Array, rowSums: Float64Array): number {
  const shift = r.length > rowSums.length ? 1 : 0;
  let worst = 0;
  for (let i = 0; i < r.length; i++) {
    if (Math.abs(r[i]) > worst * rowSums[i >> shift]) worst = Math.abs(r[i]) / rowSums[i >> shift];
  }
  return worst === 0 ? 0 : worst / largestMagnitude(x);
}

/** Iterative refinement, which repairs the growth that threshold pivoting and scaling can allow. */
function refined(solve: Action, multiply: Action, rowSums: Float64Array): Action {
  const errorOf = (b: DenseMatrix, x: DenseMatrix, r: DenseMatrix): number => {
    multiply(x, r);
    return backwardError(r.add(b, -1).column(0), x.column(0), rowSums);
  };
  return (B, X) => {
    solve(B, X);
    const R = DenseMatrix.zeros(B.rows, B.cols, B.field),
      column = (M: DenseMatrix, j: number): DenseMatrix => M.columns(j, j + 1);
    const errors = Array.from(
      { length: B.cols },
      (_, j) => errorOf(column(B, j), column(X, j), column(R, j)),
    );
    let open = range(0, B.cols).filter((j) => errors[j] > ACCEPTED_ERROR);
    for (let pass = 0; pass < MOST_REFINEMENTS && open.length > 0; pass++) {
      const corrections = DenseMatrix.zeros(B.rows, open.length, B.field);
      solve(R.takeColumns(open), corrections);
      open = open.filter((j, k) => {
        const x = column(corrections, k).scale(-1).add(column(X, j)),
          error = errorOf(column(B, j), x, column(R, j));
        if (!(error < errors[j] / 2)) return false;
        column(X, j).assign(x);
        return (errors[j] = error) > ACCEPTED_ERROR;
      });
    }
  };
}

function singular(A: SparseMatrix, column: number): InputError {
  const { rows, columns } = absoluteSums(A), row = rows.indexOf(0), empty = columns.indexOf(0);
  const cause = empty >= 0
    ? `column ${empty} is zero`
    : row >= 0
    ? `row ${row} is zero`
    : `column ${column} depends on the others`;
  return new InputError(`The matrix is singular: ${cause}.`);
}

/**
 * Factors a square matrix. Throws an `InputError` if a pivot is zero. Pivots that are merely tiny are kept, as
 * inverse iteration needs; `smallestPivot` tells of them.
 */
export function sparseLu(input: MatrixInput, options: LuOptions = {}): SparseLu {
  const A = finiteSquareSparse(input),
    { rows: n, field } = A,
    { analysis = analyseLu(A), perturb, refine = true } = options;
  const { rowRank, columnRank } = analysis;
  if (rowRank.length !== n) throw new RangeError(`Expected a matrix of order ${rowRank.length}, found ${n}`);
  counters.factorisations++;
  const scaling = balance(A);
  const { lower, upper, pivots, space } = factorPanels(A, analysis, scaling, (column) => {
    if (perturb) return EPSILON;
    throw singular(A, columnRank.indexOf(column));
  });
  finiteResult("The LU factorisation", pivots);

  const rows = { records: lower.records, rank: rowRank, scale: scaling.rows };
  const columns = { records: upper.records, rank: columnRank, scale: scaling.columns };
  const check = refine && { sums: absoluteSums(A), product: asPreconditioner(A) };
  const inverse = (adjoint: boolean): Action => {
    const [from, to] = adjoint ? [columns, rows] : [rows, columns];
    const plain: Action = (B, X) => substitute(space, from, to, B, X);
    const checked = check &&
      (adjoint
        ? refined(plain, check.product.adjointAction!, check.sums.columns)
        : refined(plain, check.product.action, check.sums.rows));
    const solve = byParts(field, checked || plain);
    return (B, X) => {
      counters.solves += B.cols;
      // A real factor takes a complex column as two.
      for (let j = 0, strip = stripWidth(n) >> (B.field === field ? 0 : 1); j < B.cols; j += strip) {
        solve(B.columns(j, Math.min(B.cols, j + strip)), X.columns(j, Math.min(B.cols, j + strip)));
      }
      finiteResult("The solution", X);
    };
  };
  const map = new LinearMap(A, inverse(false), inverse(true));
  return Object.assign(map, {
    solve: (B: MatrixInput) => map.apply(rightHandSides(B, n)),
    solveAdjoint: (B: MatrixInput) => map.applyAdjoint!(rightHandSides(B, n)),
    entries: lower.entries + upper.entries,
    smallestPivot: range(0, n).reduce((least, k) => Math.min(least, abs(pivots.getComplex(k, 0))), Infinity),
  });
}
