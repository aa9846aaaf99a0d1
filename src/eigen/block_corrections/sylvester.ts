/** The equation behind every block correction: A Z - B Z D - B X Xi = -R, with Z orthogonal to the constraint. */
import { InputError } from "../../errors.ts";
import { simplify } from "../../linalg/complex.ts";
import { norm } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { type Schur, schur } from "../../linalg/dense/schur.ts";
import { symmetricEigen } from "../../linalg/dense/symmetric_eigen.ts";
import { commonField, type Scalar } from "../../linalg/field.ts";
import { gmres } from "../../linalg/iterative/gmres.ts";
import { minres } from "../../linalg/iterative/hermitian.ts";
import { inner, multiply } from "../../linalg/multiply.ts";
import {
  asOperator,
  asPreconditioner,
  compose,
  LinearMap,
  type OperatorInput,
  shifted,
} from "../../linalg/operator.ts";
import { SparseMatrix } from "../../linalg/sparse/matrix.ts";
import { requireMatrix } from "../../problems/coefficient.ts";
import type { Monitor } from "../../problems/monitor.ts";
import type { PencilProblem } from "../../problems/pencil.ts";
import { projectedPreconditioner } from "../jacobi_davidson/correction.ts";
import { borderedFactors, solveBordered } from "./bordered.ts";
import type { Projection } from "./projection.ts";

const KRYLOV = { tolerance: 1e-10, steps: 2000, restart: 200 };
/** A basis this close to orthonormal gives a Hermitian D. */
const ORTHONORMAL = 1e-11;

/** How the system for each column is solved. */
export interface InnerOptions {
  /** The sparse LU of the bordered matrix, or a Krylov method on the projected one. The default is `bordered` if it can be. */
  inner?: "bordered" | "minres" | "gmres";
  /** The relative residual of a Krylov solve: 1e-10 by default. */
  innerTol?: number;
  /** The most steps of a Krylov solve: 2000 by default. */
  innerSteps?: number;
  /** For GMRES, an approximate inverse of A - sigma B near the eigenvalues. */
  preconditioner?: OperatorInput;
}

type ColumnSolver = (shift: Scalar, f: DenseMatrix) => DenseMatrix;

function columnSolver(
  problem: PencilProblem,
  { X, BX, test, constraint }: Projection,
  isHermitian: boolean,
  options: InnerOptions,
  monitor: Monitor,
): ColumnSolver {
  const { A, B, order } = problem,
    { preconditioner, innerTol: tolerance = KRYLOV.tolerance, innerSteps: steps = KRYLOV.steps } = options;
  const hasEntries = [A, B ?? A].every((each) => each instanceof SparseMatrix),
    fitsMinres = isHermitian && !preconditioner;
  const { inner: kind = hasEntries && !preconditioner ? "bordered" : fitsMinres ? "minres" : "gmres" } =
    options;
  if (preconditioner && kind !== "gmres") {
    throw new InputError(`The inner solver ${kind} takes no preconditioner; gmres does.`);
  }
  if (kind === "bordered") {
    const who = "The inner solver bordered", border = { right: BX, below: constraint };
    const factorAt = borderedFactors(requireMatrix(who, "A", A), B && requireMatrix(who, "B", B), border);
    return (shift, f) => solveBordered(factorAt(shift), f);
  }
  if (kind === "minres" && !fitsMinres) {
    throw new InputError(
      "The inner solver minres needs a Hermitian problem and a basis that is orthonormal at every step. Use gmres.",
    );
  }
  // Without an inverse these are the oblique projectors I - L (R^H L)^-1 R^H.
  const left = projectedPreconditioner({ left: BX, right: test }),
    right = projectedPreconditioner({ left: X, right: constraint }),
    given = preconditioner && asPreconditioner(preconditioner);
  if (given && (given.rows !== order || given.cols !== order)) {
    throw new InputError(
      `The preconditioner must be ${order} x ${order}, not ${given.rows} x ${given.cols}.`,
    );
  }
  return (shift, f) => {
    const pencil = shifted(asOperator(A, "A"), shift, B && asOperator(B, "B"));
    const watched = new LinearMap(pencil, (F, Y) => (monitor.progress(), pencil.apply(F, Y)));
    const settings = { tolerance, steps, restart: KRYLOV.restart, preconditioner: given };
    return right.apply(
      (kind === "minres" ? minres : gmres)(compose(left, watched, right), left.apply(f), settings).x,
    );
  };
}

/** D = Q T Q^H with a triangular T, which is real if it can be. */
function triangularForm(D: DenseMatrix, isHermitian: boolean): Pick<Schur, "Q" | "T"> {
  if (isHermitian) {
    const { values, vectors } = symmetricEigen(D);
    return { Q: vectors, T: DenseMatrix.diagonal(values) };
  }
  const form = schur(D, { real: D.field === "real" });
  return D.field === "real" && form.values.some(({ im }) => im !== 0) ? schur(D) : form;
}

/** Z, by one shifted system for each eigenvalue of D (Bartels and Stewart 1972). */
export function constrainedSylvester(
  problem: PencilProblem,
  projection: Projection,
  options: InnerOptions,
  monitor: Monitor,
): DenseMatrix {
  const { X, BX, D, R, test } = projection,
    { preconditioner } = options,
    B = problem.B && asOperator(problem.B, "B");
  const isHermitian = problem.hermitian && test === X && norm(inner(X, BX).addDiagonal(-1)) <= ORTHONORMAL;
  const { Q, T } = triangularForm(D, isHermitian), F = multiply(R, Q).scale(-1);
  const solve = columnSolver(problem, projection, isHermitian, options, monitor);
  const Z = DenseMatrix.zeros(
    X.rows,
    X.cols,
    commonField(F, preconditioner ? asPreconditioner(preconditioner) : F),
  );
  for (let j = 0; j < X.cols; j++) {
    const f = F.columns(j, j + 1).asField(Z.field);
    if (j > 0 && !isHermitian) {
      const earlier = multiply(Z.columns(0, j), T.block(0, j, j, 1));
      f.add(B?.apply(earlier) ?? earlier);
    }
    if (norm(f) > 0) Z.columns(j, j + 1).assign(solve(simplify(T.getComplex(j, j)), f));
    monitor.progress();
  }
  const correction = multiply(Z, Q.transpose());
  return X.field === "real" ? correction.realPart() : correction;
}
