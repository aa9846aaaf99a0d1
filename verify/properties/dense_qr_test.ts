import { assert, assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { vectorNorm } from "../../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { leastSquares, pivotedQr, qr } from "../../src/linalg/dense/qr.ts";
import { range } from "../../src/linalg/indices.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { property } from "../../testing/property.ts";
import { fields } from "./arbitraries.ts";
import { rectangularMatrix, rectangularRecipes } from "./dense_fields.ts";
import { framed, sizes } from "./matrices.ts";
import {
  assertClose,
  assertEntries,
  assertOrthonormal,
  onBothBackends,
  oneNorm,
  product,
} from "./residuals.ts";

const extents = fc.constantFrom("thin", "full");

function checkQr(A, extent = "thin", factor = qr) {
  const k = Math.min(A.rows, A.cols), { Q, R, order = range(0, A.cols) } = factor(framed(A).view, extent);
  assertEquals([Q.cols, R.rows], [extent === "full" ? A.rows : k, k]);
  assertEquals(order.toSorted(), range(0, A.cols));
  assertEntries(R.realPart(), (x, i, j) => i <= j || x === 0);
  assertEntries(R.imaginaryPart(), (x, i, j) => i < j || x === 0);
  assertOrthonormal(Q);
  // Householder QR is stable column by column, however the columns are scaled.
  const restored = product(Q.columns(0, k), R), permuted = A.takeColumns(order);
  for (let j = 0; j < A.cols; j++) {
    assertClose(restored.columns(j, j + 1), permuted.columns(j, j + 1), A.rows);
  }
  assertEquals(factor(A, "none").Q.cols, 0);
  assertClose(factor(A, "none").R, R, A.rows);
  return R;
}

function checkPivoted(A, extent) {
  const R = checkQr(A, extent, pivotedQr), noise = 1e-100 * oneNorm(R);
  // Each pivot was the longest of the columns that were left.
  for (let k = 0; k < R.rows; k++) {
    const rest = R.rowRange(k), bound = (1 + 1e-6) * Math.abs(R.get(k, k)) + noise;
    for (let j = k; j < R.cols; j++) assert(vectorNorm(rest.column(j)) <= bound);
  }
}

onBothBackends("QR", (it) => {
  it("restores a matrix of any shape, rank and field from an orthonormal Q", () =>
    property(
      fc.property(rectangularRecipes(80), extents, (recipe, extent) =>
        void checkQr(rectangularMatrix(recipe), extent)),
      100,
    ));

  it("does so for tall matrices and across wide blocks", () => {
    for (const [rows, cols] of [[20_001, 8], [2000, 19], [170, 163]]) {
      checkQr(randomMatrix(rows, cols, seededRandom()));
    }
  });

  it("keeps Q orthonormal where the entries are subnormal", () => {
    for (const field of ["real", "complex"]) {
      assertOrthonormal(qr(randomMatrix(30, 12, seededRandom(), field).scale(1e-315)).Q);
    }
  });
});

onBothBackends("Pivoted QR", (it) => {
  it("restores the matrix, and takes the longest column at each step", () =>
    property(
      fc.property(rectangularRecipes(70), extents, (recipe, extent) =>
        checkPivoted(rectangularMatrix(recipe), extent)),
      100,
    ));

  it("does so for tall matrices, and for wide ones that are sliced", () => {
    checkPivoted(randomMatrix(70, 40, seededRandom(), "complex"), "full");
    checkPivoted(randomMatrix(300, 35, seededRandom()), "thin");
    checkPivoted(randomMatrix(14, 15_001, seededRandom(), "complex"), "thin");
  });

  it("finds a prescribed rank, and the shortest least-squares solution", () =>
    property(
      fc.property(
        sizes(40),
        sizes(10),
        sizes(40),
        fields,
        fields,
        fc.nat(),
        (rows, cols, r, field, other, seed) => {
          // A = U S V^H for orthonormal U and V has the pseudo-inverse V S^-1 U^H.
          const random = seededRandom(seed),
            m = r + rows,
            n = r + cols,
            S = Array.from(range(0, r), (k) => 1 + k % 4);
          const [U, V] = [m, n].map((size) => qr(randomMatrix(size, r, random, field)).Q);
          const A = product(U.clone().scaleColumns(S), V.transpose()), B = randomMatrix(m, 2, random, other);
          assertEquals(pivotedQr(A).rank(1e-12), r);
          const expected = product(V.scaleColumns(S.map((value) => 1 / value)), product(U.transpose(), B));
          assertClose(leastSquares(A, B, 1e-12), expected, m + n, oneNorm(B));
        },
      ),
    ));

  it("fits a line, and splits the slope between equal columns", () => {
    const y = [[6], [5], [7], [10]], t = [1, 2, 3, 4];
    assertClose(leastSquares(t.map((x) => [1, x]), y), DenseMatrix.fromRows([[3.5], [1.4]]), 4);
    assertClose(leastSquares(t.map((x) => [1, x, x]), y), DenseMatrix.fromRows([[3.5], [0.7], [0.7]]), 4);
  });
});
