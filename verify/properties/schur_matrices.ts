/** Square matrices that are awkward for the QR iteration, and what the tests of its results share. */
import { assert, assertEquals, assertLessOrEqual } from "@std/assert";
import type * as fc from "fast-check";
import { abs, minus } from "../../src/linalg/complex.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import type { Field, Scalar } from "../../src/linalg/field.ts";
import { type Random, randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { GENERAL, type Recipe, recipes, SYMMETRIC } from "./matrices.ts";
import { assertClose, assertOrthonormal, oneNorm, product } from "./residuals.ts";

type Square = (order: number, random: Random) => DenseMatrix;

/** A full unitary matrix: the product of three random reflections. */
export function unitary(n: number, random: Random, field: Field = "real"): DenseMatrix {
  const Q = DenseMatrix.identity(n, field);
  for (let pass = 0; pass < 3; pass++) {
    const v = randomMatrix(n, 1, random, field), squares = v.data.reduce((sum, x) => sum + x * x, 0);
    Q.add(product(product(Q, v), v.transpose()), -2 / squares);
  }
  return Q;
}

/** A under a random unitary similarity. */
export function disguised(A: DenseMatrix, random: Random): DenseMatrix {
  const Q = unitary(A.rows, random, A.field);
  return product(Q, A, Q.transpose());
}

/** The Jordan block of this order and eigenvalue. */
export function jordan(n: number, value: number): DenseMatrix {
  return DenseMatrix.of(n, n, (i, j) => Number(j === i + 1)).addDiagonal(value);
}

/** The families. */
export const SQUARE: Record<string, Square> = {
  ...Object.fromEntries(
    Object.entries(GENERAL).map(([name, f]) => [name, (n, r) => f(n, n, r)] as [string, Square]),
  ),
  identity: (n) => DenseMatrix.identity(n),
  lowerJordan: (n) => jordan(n, 2).transpose(),
  nilpotent: (n) => jordan(n, 0),
  hiddenJordan: (n, random) => disguised(jordan(n, Math.floor(2 * random())), random),
  companion: (n, random) =>
    DenseMatrix.of(n, n, (i, j) => i === 0 ? 10 ** (6 * random() - 3) : Number(i === j + 1)),
  cyclicShift: (n) => DenseMatrix.of(n, n, (i, j) => Number(i === (j + 1) % n)),
  permutation: (n, random) => {
    const keys = Array.from({ length: n }, random);
    return DenseMatrix.identity(n).takeRows(keys.map((_, k) => k).sort((a, b) => keys[a] - keys[b]));
  },
  skew: (n) => DenseMatrix.of(n, n, (i, j) => Math.abs(i - j) === 1 ? i - j : 0),
  weaklyCoupled: (n, random) => {
    const link = 10 ** (-12 * random());
    return DenseMatrix.of(n, n, (i, j) => (i ^ 1) === j ? 1 : Math.abs(i - j) === 1 ? link * (i - j) : 0);
  },
  repeatedPairs: (n, random) => disguised(DenseMatrix.of(n, n, (i, j) => (i ^ 1) === j ? i - j : 0), random),
  defectivePairs: (n) => DenseMatrix.of(n, n, (i, j) => (i ^ 1) === j ? i - j : Number(j === i + 2)),
  integers: (n, random) => DenseMatrix.of(n, n, () => Math.floor(3 * random()) - 1),
  wild: (n, random) => DenseMatrix.of(n, n, () => (random() - 0.5) * 10 ** (-30 * random())),
  orthogonal: unitary,
  clustered: SYMMETRIC.clustered,
  gradedUp: SYMMETRIC.gradedUp,
};

/** Recipes from `SQUARE`, of order `rows`. */
export function squares(most: number): fc.Arbitrary<Recipe<string>> {
  return recipes(SQUARE, most);
}

/** The matrix of a recipe. A complex one has random phases in its rows, or the real entries if its seed is odd. */
export function squareOf({ family, rows, exponent, seed }: Recipe<string>, field: Field): DenseMatrix {
  const random = seededRandom(seed), A = SQUARE[family](rows, random).scale(2 ** exponent).asField(field);
  if (field === "real" || seed % 2 === 1) return A;
  const angles = Array.from({ length: rows }, () => 7 * random());
  return product(DenseMatrix.diagonal(angles.map((t) => ({ re: Math.cos(t), im: Math.sin(t) }))), A);
}

/** Asserts that A = Q T Z^H for a unitary Q and a triangular T, which may have separate blocks of order 2. */
export function assertFactors(
  A: DenseMatrix,
  Q: DenseMatrix,
  T: DenseMatrix,
  Z: DenseMatrix,
  blocks = false,
): void {
  assertOrthonormal(Q);
  assertClose(product(Q, T, Z.transpose()), A.asField(T.field), 2 * A.rows, oneNorm(A));
  for (let j = 0; j < T.cols; j++) {
    const gap = blocks && (j === 0 || T.get(j, j - 1) === 0) ? 2 : 1;
    for (let i = j + gap; i < T.rows; i++) {
      assert(abs(T.getComplex(i, j)) === 0, `Entry (${i}, ${j}) is not zero`);
    }
  }
}

/** Asserts that two lists of well separated numbers match in some order. */
export function assertSameValues(actual: Scalar[], expected: Scalar[], tolerance: number): void {
  assertEquals(actual.length, expected.length);
  const rest = [...actual];
  for (const value of expected) {
    const distances = rest.map((other) => abs(minus(other, value))), least = Math.min(...distances);
    assertLessOrEqual(least, tolerance, `Nothing is nearer to ${JSON.stringify(value)} than ${least}`);
    rest.splice(distances.indexOf(least), 1);
  }
}
