/** The products of Hochstenbach (2006), and stand-ins for those that he did not publish. */
import { DenseMatrix } from "../src/linalg/dense/matrix.ts";
import { qr } from "../src/linalg/dense/qr.ts";
import { solveLyapunov } from "../src/linalg/dense/sylvester.ts";
import { symmetricEigen } from "../src/linalg/dense/symmetric_eigen.ts";
import { multiply } from "../src/linalg/multiply.ts";
import { SparseMatrix } from "../src/linalg/sparse/matrix.ts";
import { product, type ProductProblem } from "../src/problems/product.ts";
import { type Dataset, fixedDataset, sizedDataset } from "./dataset.ts";
import { centredUniform, minimalStandard } from "./random_draws.ts";
import { requireBuildable } from "./sizes.ts";

function diagonal(order: number, entry: (i: number) => number): SparseMatrix {
  return SparseMatrix.diagonal(new Float64Array(order).map((_, i) => entry(i + 1)));
}

/** Experiment 6.1: four factors that differ in size by 1e20, with the eigenvalues 1 to `order`. */
export function unevenProduct(order = 1000): ProductProblem {
  const factors = [1e10, 1e-10, 1e10, 1e-10].map((size) =>
    diagonal(order, (i) => size * Math.sqrt(Math.sqrt(i)))
  );
  return product({ name: "uneven product", factors });
}

/** Experiment 6.2: three times diag(1, 0.1, 0.01, ...), most of which underflows. */
export function decayingProduct(order = 1000): ProductProblem {
  return product({
    name: "decaying product",
    factors: Array(3).fill(diagonal(order, (i) => Number(`1e${1 - i}`))),
  });
}

/** Experiment 6.4: `length` times diag(1, ..., order). */
export function longProduct(order = 100, length = 30): ProductProblem {
  return product({ name: "long product", factors: Array(length).fill(diagonal(order, (i) => i)) });
}

/** Experiments 6.5 and 6.6: full random factors between spaces of these dimensions. */
export function uniformProduct(sizes: readonly number[], seed: number): ProductProblem {
  const random = minimalStandard(seed);
  const factors = sizes.map((size, j) => centredUniform(sizes[(j + 1) % sizes.length], size, random));
  return product({ name: "uniform product", factors });
}

function gradedValue(i: number, order: number, power = 1): number {
  return Math.exp(Math.LN10 * power * (1.5 - 3 * i / Math.max(1, order - 1)));
}

/** Full factors whose singular values d_i fall evenly over three decades. The eigenvalues are d_i^length. */
export function gradedProduct(order = 8, length = 20, seed = 3): ProductProblem {
  const random = minimalStandard(seed),
    Q = Array.from({ length }, () => qr(centredUniform(order, order, random)).Q);
  const d = new Float64Array(order).map((_, i) => gradedValue(i, order));
  const factors = Q.map((_, j) => multiply(Q[(j + 1) % length].clone().scaleColumns(d), Q[j].transpose()));
  return product({ name: "graded product", factors });
}

/** The S with S^T S = P, for the P with F P + P F^T = -b b^T. Rounding leaves P only semidefinite. */
function gramianFactor(F: DenseMatrix, b: DenseMatrix): DenseMatrix {
  const { values, vectors } = symmetricEigen(solveLyapunov(F, multiply(b, b.transpose()).scale(-1)));
  return vectors.scaleColumns(values.map((value) => Math.sqrt(Math.max(0, value)))).transpose();
}

/**
 * For Experiment 6.3: S R^T R S^T, whose eigenvalues are the squared Hankel singular values of a damped chain of
 * masses that is pushed and watched at its free end.
 */
export function hankelProduct(masses = 174): ProductProblem {
  const n = masses, F = DenseMatrix.zeros(2 * n, 2 * n);
  const K = DenseMatrix.of(
    n,
    n,
    (i, j) => i === j ? (i === n - 1 ? 100 : 200) : Math.abs(i - j) === 1 ? -100 : 0,
  );
  F.block(0, n, n, n).addDiagonal(1);
  F.block(n, 0, n, n).add(K, -1);
  F.block(n, n, n, n).add(K, -0.01).addDiagonal(-0.01);
  const S = gramianFactor(F, DenseMatrix.of(2 * n, 1, (i) => i === 2 * n - 1 ? 1 : 0));
  const R = gramianFactor(F.transpose(), DenseMatrix.of(2 * n, 1, (i) => i === n - 1 ? 100 : 0));
  return product({ name: "Hankel product", factors: [S.transpose(), R, R.transpose(), S] });
}

function listed(count: number, value: (i: number) => number): number[] {
  return Array.from({ length: count }, (_, i) => value(i)).filter((each) => each > 1e-300 && each < Infinity);
}

/** The entry of a product whose argument is its order and number of factors. `full` factors have no zeros. */
function sizedProduct(
  id: string,
  summary: string,
  defaults: readonly [number, number],
  full: boolean,
  build: (order: number, length: number) => ProductProblem,
  value?: (i: number, order: number, length: number) => number,
): Dataset {
  return sizedDataset(id, summary, ["ORDERxFACTORS", defaults], ([order, length]) => {
    requireBuildable(id, [order, length], order * length, full ? order : 1);
    return build(order, length);
  }, value && (([order, length], count) => listed(Math.min(count, order), (i) => value(i, order, length))));
}

/** The catalogue's entries. */
export const productDatasets: readonly Dataset[] = [
  {
    ...fixedDataset(
      "uneven-product",
      "Four diagonal factors that differ in size by 1e20",
      () => unevenProduct(),
    ),
    exact: (_, count) => listed(Math.min(count, 1000), (i) => 1000 - i),
  },
  {
    ...fixedDataset("decaying-product", "Three times diag(1, 0.1, 0.01, ...)", () => decayingProduct()),
    exact: (_, count) => listed(Math.min(count, 1000), (i) => Number(`1e${-3 * i}`)),
  },
  fixedDataset("hankel-product", "Gramian factors of a damped chain of 174 masses", () => hankelProduct()),
  sizedProduct(
    "long-product",
    "Many times diag(1, 2, 3, ...); 30 of order 100 have the condition number 1e60",
    [100, 30],
    false,
    longProduct,
    (i, order, length) => Number(BigInt(order - i) ** BigInt(length)),
  ),
  sizedProduct(
    "graded-product",
    "Full factors with eigenvalues over three decades each",
    [8, 20],
    true,
    (order, length) => gradedProduct(order, length),
    gradedValue,
  ),
  sizedProduct(
    "uniform-product",
    "Full random factors",
    [300, 3],
    true,
    (order, length) => uniformProduct(Array(length).fill(order), 2),
  ),
];
