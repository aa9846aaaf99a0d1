/** The correction equation of every variant, and the ways to solve it (Sleijpen, van der Vorst and Bai 1999). */
import { lu } from "../../linalg/dense/lu.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { commonField, EPSILON } from "../../linalg/field.ts";
import { norm } from "../../linalg/dense/entrywise.ts";
import type { KrylovOptions, KrylovSolver } from "../../linalg/iterative/krylov.ts";
import { addProduct, inner } from "../../linalg/multiply.ts";
import { compose, LinearMap } from "../../linalg/operator.ts";
import { sparseLu } from "../../linalg/sparse/lu/factorise.ts";
import type { SparseMatrix } from "../../linalg/sparse/matrix.ts";
import { Triplets } from "../../linalg/sparse/triplets.ts";
import { addBlock } from "./linearisation.ts";

/** The correction t has R^H t = 0, and its equation holds modulo the span of L. */
export interface Constraints {
  /** L. Where it is the very matrix `right` and has no `dual`, its columns are orthonormal. */
  readonly left: DenseMatrix;
  /** R. */
  readonly right: DenseMatrix;
  /** D with D^H L = I. It is L itself by default. */
  readonly dual?: DenseMatrix;
}

/** Op t = -r under the constraints. */
export interface CorrectionEquation extends Constraints {
  readonly operator: LinearMap;
  readonly residual: DenseMatrix;
}

/** A Krylov solver with its stopping rule. */
export interface InnerSolver
  extends Pick<KrylovOptions, "steps" | "tolerance" | "absoluteTolerance" | "signal"> {
  readonly solver: KrylovSolver;
  /** Where a preconditioner goes: `left` by default. */
  readonly side?: "left" | "right";
}

/** I - L D^H. */
export function projector(L: DenseMatrix, D: DenseMatrix = L): LinearMap {
  const shape = { rows: L.rows, cols: L.rows, field: commonField(L, D) };
  return new LinearMap(shape, (X, Y) => addProduct(Y.assign(X), L, inner(D, X), -1));
}

/** Applies I - Y G^-1 R^H in place, where G = R^H Y. */
export function restriction(R: DenseMatrix, Y: DenseMatrix, G: DenseMatrix): (Z: DenseMatrix) => DenseMatrix {
  let factors = lu(G);
  // Singular means that the equation has no solution; its limit points along Y, which a tiny pivot gives.
  if (factors.U.diagonal().some((_, k) => norm(factors.U.block(k, k, 1, 1)) === 0)) {
    factors = lu(G.clone().addDiagonal(EPSILON * norm(Y) * norm(R) || 1));
  }
  return (Z) => Y.cols > 0 ? addProduct(Z, Y, factors.solve(inner(R, Z)), -1) : Z;
}

/**
 * The inverse of K on the constrained spaces: x -> (I - Y (R^H Y)^-1 R^H) K^-1 x, with Y = K^-1 L.
 * `inverse` applies K^-1, and is the identity if absent. Pass `Y`, and G = R^H Y, if they are known.
 */
export function projectedPreconditioner(
  { left, right }: Constraints,
  inverse?: LinearMap,
  Y: DenseMatrix = inverse?.apply(left) ?? left,
  G: DenseMatrix = inner(right, Y),
): LinearMap {
  const restrict = restriction(right, Y, G);
  const shape = { rows: Y.rows, cols: Y.rows, field: commonField(Y, right, inverse ?? Y) };
  return new LinearMap(shape, (X, Z) => restrict(inverse ? inverse.apply(X, Z) : Z.assign(X)));
}

/** Olsen's correction -P r, for a projected preconditioner P. It is exact if K is the operator itself. */
export function olsenCorrection(
  { residual }: Pick<CorrectionEquation, "residual">,
  P: LinearMap,
): DenseMatrix {
  return P.apply(residual).scale(-1);
}

/**
 * Some steps of a Krylov solver from zero, with the projected preconditioner P. Without P, equal constraints need
 * only their orthogonal projector, and the residual is taken as it is; unequal ones get the P of K = I.
 */
export function krylovCorrection(
  equation: CorrectionEquation,
  { solver, side = "left", ...stopping }: InnerSolver,
  P?: LinearMap,
): DenseMatrix {
  const { operator, residual, left, right, dual } = equation, b = residual.clone().scale(-1);
  if (!P && left === right && !dual) return solver(compose(projector(left), operator), b, stopping).x;
  const preconditioner = P ?? projectedPreconditioner(equation);
  const A = side === "left" ? operator : compose(projector(left, dual), operator);
  return solver(A, b, { ...stopping, preconditioner, side }).x;
}

/** The exact correction, from the bordered system [Op L; R^H 0]. It stays regular when Op turns singular. */
export function exactCorrection(
  { left, right, residual }: Omit<CorrectionEquation, "operator">,
  matrix: SparseMatrix,
): DenseMatrix {
  const n = matrix.rows, size = n + left.cols;
  const system = new Triplets(size, size, commonField(matrix, left, right));
  addBlock(system, 0, 0, matrix);
  for (let j = 0; j < n; j++) {
    for (let k = 0; k < left.cols; k++) {
      const l = left.getComplex(j, k), r = right.getComplex(j, k);
      system.add(j, n + k, l.re, l.im);
      system.add(n + k, j, r.re, -r.im);
    }
  }
  const b = DenseMatrix.zeros(size, 1, residual.field);
  b.rowRange(0, n).add(residual, -1);
  return sparseLu(system.compress(), { perturb: true }).solve(b).rowRange(0, n).clone();
}
