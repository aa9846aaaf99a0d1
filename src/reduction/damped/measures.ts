/** How damped eigenvalues and mode shapes are compared, and how far damping is from classical. */
import { assign } from "../../eigen/assignment.ts";
import { InputError } from "../../errors.ts";
import { abs, im, minus, re } from "../../linalg/complex.ts";
import { type MatrixInput, toDense } from "../../linalg/convert.ts";
import { withRows } from "../../linalg/dense/checks.ts";
import { columnNorms, norm } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import type { Scalar } from "../../linalg/field.ts";
import { congruent, inner, multiply } from "../../linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../linalg/random.ts";
import { regularCholesky } from "../../linalg/sparse/definiteness.ts";
import type { DampedMatrices } from "../../problems/damped.ts";
import { Monitor } from "../../problems/monitor.ts";
import { Body } from "./body.ts";

/** A part of an eigenvalue that is below this share of its modulus has its error measured against that share. */
export const LEAST_PART = 1e-3;
/** Up to this order the commutator is formed whole; beyond it, on so many random vectors. */
const PROBES = { wholeUpTo: 200, count: 16 };

/** For each of `values`, the index of its own partner among `others`, or -1. Sorting both by modulus would mispair. */
export function partnersAmong(values: readonly Scalar[], others: readonly Scalar[]): Int32Array {
  return assign(values.length, others.length, (i, j) => {
    const distance = abs(minus(values[i], others[j]));
    return distance && distance / (abs(values[i]) + abs(others[j]));
  });
}

/** The relative errors of the real and of the imaginary part. For a real eigenvalue both are relative to it. */
export function partErrors(found: Scalar, exact: Scalar): { real: number; imaginary: number } {
  const error = minus(found, exact), least = LEAST_PART * abs(exact);
  return {
    real: Math.abs(error.re) / Math.max(Math.abs(re(exact)), least),
    imaginary: Math.abs(error.im) / Math.max(Math.abs(im(exact) || re(exact)), least),
  };
}

/** The larger of the two. */
export function partError(found: Scalar, exact: Scalar): number {
  const { real, imaginary } = partErrors(found, exact);
  return Math.max(real, imaginary);
}

/** The largest `partError` of the nonzero ones of `exact`, each against its partner; Infinity if one has none. */
export function worstPartError(poles: readonly Scalar[], exact: readonly Scalar[]): number {
  return partnersAmong(exact, poles).reduce(
    (worst, j, i) =>
      exact[i] === 0 ? worst : Math.max(worst, j < 0 ? Infinity : partError(poles[j], exact[i])),
    0,
  );
}

/** The modal assurance criterion |a^H b|^2 / (a^H a b^H b), with a row for each column a and a column for each b. */
export function macMatrix(first: MatrixInput, second: MatrixInput): DenseMatrix {
  const A = toDense(first), B = withRows("second modes", A.rows, second);
  const products = inner(A, B), left = columnNorms(A), right = columnNorms(B);
  return DenseMatrix.of(A.cols, B.cols, (i, j) => {
    const cosine = abs(products.getComplex(i, j)) / left[i] / right[j];
    return Math.min(1, cosine * cosine || 0);
  });
}

/** |C M^-1 K - K M^-1 C| / |C M^-1 K|, in the Frobenius norm or an estimate of it. It is 0 for classical damping. */
export function dampingCommutator({ K, C, M }: DampedMatrices): number {
  const factor = regularCholesky([[1, M]]), n = M.rows;
  if (!factor) throw new InputError("The test for classical damping needs mass at every DOF.");
  const X = n <= PROBES.wholeUpTo ? DenseMatrix.identity(n) : randomMatrix(n, PROBES.count, seededRandom());
  const one = multiply(C, factor.solve(multiply(K, X))), other = multiply(K, factor.solve(multiply(C, X)));
  return norm(one) && norm(other.add(one, -1)) / norm(one);
}

/** Phi^T C Phi for the lowest `count` undamped elastic modes. Classical damping makes it diagonal. */
export function modalDamping(matrices: DampedMatrices, count: number): DenseMatrix {
  if (!Number.isInteger(count) || count < 1) {
    throw new InputError(`The count must be an integer from 1 up, not ${count}.`);
  }
  return congruent(matrices.C, new Body(matrices, "The structure", new Monitor()).realModes(count).basis);
}
