/** Tells singular matrices and singular pencils, whatever the units of their rows and columns. */
import { InputError } from "../errors.ts";
import { norm } from "../linalg/dense/entrywise.ts";
import { randomMatrix, seededRandom } from "../linalg/random.ts";
import { combine } from "../linalg/sparse/combine.ts";
import { sparseLu } from "../linalg/sparse/lu/factorise.ts";
import { balance } from "../linalg/sparse/lu/scaling.ts";
import type { SparseMatrix } from "../linalg/sparse/matrix.ts";
import type { Coefficient } from "../problems/coefficient.ts";
import { normOf } from "./pencil_result.ts";

/** A balanced matrix with a smaller singular value is singular to working precision. */
const SINGULAR = 1e-14;
/** Multiples of the pencil's scale that are eigenvalues of nothing in particular. */
const GENERIC_SHIFTS = [-0.7310585786, 131.0471975];

/** |A| / |B|: the size of a typical eigenvalue. */
export function pencilScale(A: Coefficient, B?: Coefficient): number {
  return (normOf(A) || 1) / (normOf(B) || 1);
}

/** Whether a matrix is singular to working precision, by a step of inverse iteration on its balanced form. */
export function isSingular(A: SparseMatrix): boolean {
  const factor = sparseLu(A, { perturb: true, refine: false });
  if (factor.smallestPivot < SINGULAR) return true;
  const scaling = balance(A);
  const [rows, columns] = [scaling.rows, scaling.columns].map((scales) => scales.map((scale) => 1 / scale));
  const x = factor.solve(randomMatrix(A.rows, 1, seededRandom()).scaleRows(rows)).scaleRows(columns);
  return norm(factor.solveAdjoint(x.scale(1 / norm(x)).scaleRows(columns)).scaleRows(rows)) * SINGULAR > 1;
}

/** Throws if det(A - lambda B) vanishes for every lambda. Returns whether B is singular. */
export function requireRegular(A: SparseMatrix, B?: SparseMatrix): boolean {
  if (!B || !isSingular(B)) return false;
  if (GENERIC_SHIFTS.some((share) => !isSingular(combine(1, A, -share * pencilScale(A, B), B)))) return true;
  throw new InputError(
    "The pencil is singular: A - lambda B is singular for every lambda, so its eigenvalues are not defined. " +
      "Look for a row, a column or a null vector that A and B share, and remove it.",
  );
}
