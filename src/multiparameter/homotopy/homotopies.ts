/**
 * The fiber product homotopy and the diagonal coefficient homotopy, as data of one form. Time runs backwards, as
 * s = 1 - t, because the paths of large eigenvalues do their work very near the end. Each equation has its own copy
 * of lambda, and the copies are stacked in `lam`:
 *
 *     sum_m (base_m + slope_m s) (1 or -lambda_j) A_m x_i = 0,    c_i^T x_i = 1,    (s S + (1 - s) G) lam = s offset.
 */
import { divide, negate } from "../../linalg/complex.ts";
import { toSparse } from "../../linalg/convert.ts";
import { entriesOf } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { qr } from "../../linalg/dense/qr.ts";
import { multiply } from "../../linalg/multiply.ts";
import type { Random } from "../../linalg/random.ts";
import { combine } from "../../linalg/sparse/combine.ts";
import { powerOfTwoNear } from "../../linalg/sparse/lu/scaling.ts";
import type { SparseMatrix } from "../../linalg/sparse/matrix.ts";
import { Equations } from "../equations.ts";
import { complexGaussian, type Slice, slice } from "./start_system.ts";

/** One summand of an equation. */
export interface Term {
  /** Complex, with a last row of zeros where the chart will go. */
  readonly matrix: SparseMatrix;
  /** The j of the factor -lambda_j, from 0; or -1 for a term without it. */
  readonly parameter: number;
  readonly base: number;
  readonly slope: number;
}

/** An equation, with its start points. Their vectors lie in its chart. */
export interface Fiber extends Slice {
  readonly terms: readonly Term[];
  /** The row c_i^T. */
  readonly chart: DenseMatrix;
  /** A random unitary matrix of order k. Its first column is the direction that borders H_i. */
  readonly basis: DenseMatrix;
  readonly sparse: boolean;
}

/** Plain data, with all random numbers drawn, so that any thread follows the same paths. */
export interface Homotopy {
  readonly fibers: readonly Fiber[];
  readonly S: DenseMatrix;
  readonly G: DenseMatrix;
  readonly offset: number;
  /** The copies are equal from the start, and equation i chooses only parameter i of a start point. */
  readonly tied: boolean;
}

/** How the bordered matrices are stored and factored. */
export type Storage = "auto" | "dense" | "sparse";

/** What is left open in building a homotopy. */
export interface Choices {
  readonly storage?: Storage;
  /** Aligns the target's rows with the start's, where the paper mixes them at random. */
  readonly direct?: boolean;
}

/** From this order and below this share of nonzeros, the sparse factorisation is the cheaper one. */
const LEAST_SPARSE_ORDER = 200, MOST_SPARSE_SHARE = 0.05;

/** The number of paths: one for each choice of a start point in every equation. */
export function pathCount({ fibers }: Homotopy): number {
  return fibers.reduce((product, { points }) => product * points.cols, 1);
}

/** K, with K lam = (lambda^(1) - lambda^(2), lambda^(2) - lambda^(3), ...). */
export function differences(k: number): DenseMatrix {
  const K = DenseMatrix.zeros(k * (k - 1), k * k, "complex");
  for (let row = 0; row < K.rows; row++) {
    K.set(row, row, 1);
    K.set(row, row + k, -1);
  }
  return K;
}

/** Equations whose matrices have norms near 1, with eigenvalues lambda_j / units[j]. Powers of two round nothing. */
export function normalised(
  equations: Equations,
  scaleParameters: boolean,
): { scaled: Equations; units: number[] } {
  const units = equations.units.map((unit) => scaleParameters ? powerOfTwoNear(unit) : 1),
    factors = [1, ...units];
  const matrices = equations.matrices.map((equation, i) => {
    const size = powerOfTwoNear(Math.max(...factors.map((factor, j) => factor * equations.norms[i][j])));
    return equation.map(toSparse).map((A, j) => combine(factors[j] / size, A, 0, A));
  });
  return { scaled: new Equations(matrices), units };
}

/** A matrix with the factor that it takes. */
type Summand = Omit<Term, "matrix"> & { readonly matrix: DenseMatrix };

function fiberOf(summands: Summand[], start: Slice, storage: Storage, random: Random): Fiber {
  const n = start.vectors.rows, k = start.points.rows, chart = complexGaussian(1, n, random);
  const terms = summands.map(({ matrix, ...factor }) => {
    const A = DenseMatrix.zeros(n + 1, n, "complex");
    A.rowRange(0, n).assign(matrix);
    return { ...factor, matrix: toSparse(A) };
  });
  const heights = multiply(chart, start.vectors);
  start.vectors.scaleColumns(
    Array.from({ length: heights.cols }, (_, j) => divide(1, heights.getComplex(0, j))),
  );
  const isThin = terms.every(({ matrix }) => matrix.nonzeros <= MOST_SPARSE_SHARE * n * n);
  const sparse = storage === "auto" ? n >= LEAST_SPARSE_ORDER && isThin : storage === "sparse";
  return { ...start, terms, chart, basis: qr(complexGaussian(k, k, random)).Q, sparse };
}

/**
 * G = gamma S P, where P takes their mean from the copies. This is R K for a particular R, and generic since S and
 * gamma are. The two linear spaces then differ only in how the mean enters, and paths are a third shorter than with
 * a random R.
 */
function alignedTarget(S: DenseMatrix, k: number, random: Random): DenseMatrix {
  const { Q } = qr(differences(k).transpose()), angle = 0.2 + 0.3 * random();
  return multiply(multiply(S, Q), Q.transpose()).scale({ re: Math.cos(angle), im: Math.sin(angle) });
}

/** Rodriguez, Du, You and Lim: the matrices stay, and k random lines turn into the space where the copies agree. */
export function fiberProduct(
  equations: Equations,
  random: Random,
  { storage = "auto", direct }: Choices = {},
): Homotopy {
  const k = equations.sizes.length, rows = k * (k - 1), S = DenseMatrix.zeros(rows, k * k, "complex");
  const fibers = equations.dense.map((matrices, i) => {
    const line = complexGaussian(k - 1, k, random);
    S.block(i * (k - 1), i * k, k - 1, k).assign(line);
    const summands = matrices.map((matrix, j) => ({ matrix, parameter: j - 1, base: 1, slope: 0 }));
    return fiberOf(summands, slice(equations, i, line), storage, random);
  });
  const G = direct
    ? alignedTarget(S, k, random)
    : multiply(complexGaussian(rows, rows, random), differences(k));
  return { fibers, S, G, offset: 1, tied: false };
}

/** Dong, Yu and Yu (2016): s (D_i0 + lambda_i D_ii) + (1 - s) H_i(lambda), with random diagonal matrices. */
export function diagonalCoefficient(
  equations: Equations,
  random: Random,
  { storage = "auto" }: Choices = {},
): Homotopy {
  const k = equations.sizes.length, K = differences(k);
  const fibers = equations.dense.map((matrices, i) => {
    const n = equations.sizes[i], [left, right] = [0, 1].map(() => entriesOf(complexGaussian(n, 1, random)));
    const points = DenseMatrix.zeros(k, n, "complex");
    left.forEach((entry, j) => points.set(i, j, negate(divide(entry, right[j]))));
    const summands = [
      ...matrices.map((matrix, j) => ({ matrix, parameter: j - 1, base: 1, slope: -1 })),
      { matrix: DenseMatrix.diagonal(left), parameter: -1, base: 0, slope: 1 },
      { matrix: DenseMatrix.diagonal(right), parameter: i, base: 0, slope: -1 },
    ];
    const start = { points, vectors: DenseMatrix.identity(n, "complex"), doubtful: false };
    return fiberOf(summands, start, storage, random);
  });
  return { fibers, S: K, G: K, offset: 0, tied: true };
}
