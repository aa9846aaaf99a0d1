/** The steady response to a harmonic load. */
import { MatrixPolynomial } from "../../eigen/jacobi_davidson/matrix_polynomial.ts";
import { InputError } from "../../errors.ts";
import type { MatrixInput } from "../../linalg/convert.ts";
import { weightedSum } from "../../linalg/dense/blocks.ts";
import { withRows } from "../../linalg/dense/checks.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import type { Complex } from "../../linalg/field.ts";
import { analyseLu, type LuAnalysis } from "../../linalg/sparse/lu/analysis.ts";
import { sparseLu } from "../../linalg/sparse/lu/factorise.ts";
import { balance } from "../../linalg/sparse/lu/scaling.ts";
import { SparseMatrix } from "../../linalg/sparse/matrix.ts";
import { magnitudes } from "../../linalg/sparse/norms.ts";
import { lu } from "../../linalg/dense/lu.ts";
import type { DampedProblem } from "../../problems/damped.ts";
import { coefficientsOf, type DampedModel } from "./model.ts";

type Solver = (sigma: Complex, f: DenseMatrix) => DenseMatrix;

function fullSolver({ K, C, M }: DampedProblem): Solver {
  const P = MatrixPolynomial.of([K, C, M]);
  let analysis: LuAnalysis | undefined;
  return (sigma, f) => {
    const A = P.matrixAt(sigma);
    return sparseLu(A, { analysis: analysis ??= analyseLu(A) }).apply(f);
  };
}

function reducedSolver(model: DampedModel): Solver {
  const terms = coefficientsOf(model);
  return (sigma, f) => {
    const A = weightedSum([1, sigma, -sigma.im * sigma.im].slice(0, terms.length), terms);
    const { rows, columns } = balance(magnitudes(SparseMatrix.fromDense(A)));
    return lu(A.scaleRows(rows).scaleColumns(columns)).solve(f.clone().scaleRows(rows)).scaleRows(columns);
  };
}

/**
 * The complex amplitudes u of the response u e^(i omega t) to the load f e^(i omega t), which is one column on the
 * DOFs: a column for each frequency in Hz. A structure takes one sparse factorisation for each; a model none.
 */
export function frequencyResponse(
  system: DampedProblem | DampedModel,
  load: MatrixInput,
  hertz: readonly number[],
): DenseMatrix {
  const isFull = "kind" in system, f = isFull ? withRows("loads", system.order, load) : system.project(load);
  if (f.cols !== 1) throw new InputError(`The load must be one column, but has ${f.cols}.`);
  if (!hertz.every(Number.isFinite)) throw new InputError("The frequencies must be finite numbers.");
  const solve = isFull ? fullSolver(system) : reducedSolver(system);
  const X = DenseMatrix.zeros(f.rows, hertz.length, "complex"), complexLoad = f.toComplex();
  hertz.forEach((frequency, j) =>
    X.columns(j, j + 1).assign(solve({ re: 0, im: 2 * Math.PI * frequency }, complexLoad))
  );
  return isFull ? X : system.expand(X);
}
