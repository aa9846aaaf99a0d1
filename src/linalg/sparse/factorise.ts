/** Sparse Cholesky and LDL^T factorisations of real symmetric matrices, of which both triangles are stored. */
import { InputError } from "../../errors.ts";
import type { Pivoting } from "../backend/elimination.ts";
import { prepareWorkers } from "../backend/pool.ts";
import { EPSILON } from "../field.ts";
import { type Inertia, inertiaOf } from "../pivots.ts";
import { analyse, type Analysis } from "./analysis.ts";
import { jointPattern, type SparsePattern } from "./combine.ts";
import type { WeightedSum } from "./equilibration.ts";
import { solveSpace, SparseFactor } from "./factor.ts";
import { subtreeJob } from "./fronts.ts";
import { SparseMatrix } from "./matrix.ts";
import { type Fronts, multifrontal } from "./multifrontal.ts";

/** Entries of L stay below 10, so solves need no refinement. The matrix is scaled to entries near 1. */
const PIVOTING: Pivoting = { threshold: 0.1, negligible: EPSILON / 16 };

/** Options of a sparse factorisation. */
export interface FactorOptions {
  /** The analysis of a pattern that covers the matrix, to be reused. */
  analysis?: Analysis;
  /** Leaves room for `congruence` with this matrix, and for being a `host`. */
  congruenceWith?: SparseMatrix;
  /** A factor on the same analysis, in whose idle memory an inertia is counted if it has room. */
  host?: SparseFactor;
}

/** The analysis of the places where any of these symmetric matrices has an entry. */
export function analyseTogether(first: SparsePattern, ...others: SparsePattern[]): Analysis {
  if (first.rows !== first.cols) {
    throw new RangeError(`Expected a square matrix, found ${first.rows} x ${first.cols}`);
  }
  prepareWorkers(subtreeJob.module, first.indices.length);
  return analyse(others.reduce((joint, pattern) => jointPattern(joint, pattern), first));
}

function run(
  A: SparseMatrix | WeightedSum,
  options: FactorOptions,
  keep: boolean,
  pivoting?: Pivoting,
): Fronts | undefined {
  const terms: WeightedSum = A instanceof SparseMatrix ? [[1, A]] : A,
    [first, ...others] = terms.map(([, B]) => B);
  const { congruenceWith: mass, host } = options;
  return multifrontal(terms, options.analysis ?? analyseTogether(first, ...others), {
    pivoting,
    solveSpace: keep ? (height) => solveSpace(height, mass) : undefined,
    hostsCounts: mass !== undefined,
    within: host?.idle,
  });
}

function pivoted(A: SparseMatrix | WeightedSum, options: FactorOptions, keep: boolean): Fronts {
  const fronts = run(A, options, keep, PIVOTING);
  if (!fronts?.pivots.diagonal.every(Number.isFinite)) throw new RangeError("LDL^T expects finite entries");
  return fronts;
}

/** The Cholesky factor, or undefined if the matrix is not positive definite. */
export function trySparseCholesky(
  A: SparseMatrix | WeightedSum,
  options: FactorOptions = {},
): SparseFactor | undefined {
  const fronts = run(A, options, true);
  return fronts && new SparseFactor(fronts);
}

/** The Cholesky factor of a positive definite matrix. */
export function sparseCholesky(A: SparseMatrix | WeightedSum, options: FactorOptions = {}): SparseFactor {
  const factor = trySparseCholesky(A, options);
  if (!factor) {
    throw new InputError("The matrix is not positive definite. Use sparseLdl for an indefinite one.");
  }
  return factor;
}

/** Whether a Cholesky factorisation succeeds. The factor is not stored. */
export function isPositiveDefinite(A: SparseMatrix | WeightedSum, options: FactorOptions = {}): boolean {
  return run(A, options, false) !== undefined;
}

/** The LDL^T factor of any symmetric matrix, with threshold pivoting on blocks of order 1 and 2. */
export function sparseLdl(A: SparseMatrix | WeightedSum, options: FactorOptions = {}): SparseFactor {
  return new SparseFactor(pivoted(A, options, true));
}

/** The signs of the eigenvalues, from the pivots of `sparseLdl`. The factor is not stored. */
export function sparseInertia(A: SparseMatrix | WeightedSum, options: FactorOptions = {}): Inertia {
  return inertiaOf(pivoted(A, options, false).pivots);
}
