import { assert, assertAlmostEquals, assertEquals, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { conditionNumber, norm2, nullSpace, rank, singularValues, svd } from "../../src/linalg/dense/svd.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { property } from "../../testing/property.ts";
import { fields } from "./arbitraries.ts";
import { RECTANGULAR, rectangularMatrix, rectangularRecipes } from "./dense_fields.ts";
import { framed, sizes } from "./matrices.ts";
import { asRow, assertClose, assertOrthonormal, onBothBackends, oneNorm, product } from "./residuals.ts";

function checkSvd(A, extent) {
  const { rows: m, cols: n } = A, k = Math.min(m, n), { U, values, V } = svd(framed(A).view, extent);
  assertEquals([U.rows, U.cols, V.rows, V.cols], extent === "full" ? [m, m, n, n] : [m, k, n, k]);
  assert(values.every((value, j) => value >= (values[j + 1] ?? 0)));
  assertOrthonormal(U);
  assertOrthonormal(V);
  assertClose(product(U.columns(0, k).scaleColumns(values), V.columns(0, k).transpose()), A, Math.max(m, n));
  assertClose(asRow(singularValues(A)), asRow(values), Math.max(m, n));
}

onBothBackends("The SVD", (it) => {
  it("restores a matrix of any shape, rank and field from orthonormal vectors", () =>
    property(
      fc.property(rectangularRecipes(70), fc.constantFrom("thin", "full"), (recipe, extent) =>
        checkSvd(rectangularMatrix(recipe), extent)),
      120,
    ));

  it("does so for every family through two levels of merges", () => {
    for (const build of Object.values(RECTANGULAR)) checkSvd(build(104, 101, seededRandom()), "thin");
  });

  it("does so through wide panels, slices and several strips of vectors", () => {
    for (const [m, n, field] of [[700, 601, "real"], [530, 390, "complex"], [5000, 40, "complex"]]) {
      const random = seededRandom(), A = randomMatrix(m, n, random, field), { U, values, V } = svd(A);
      // Random probes stand in for the full products, which plain loops would take seconds over.
      const X = randomMatrix(n, 2, random, field), coordinates = product(V.transpose(), X);
      assertClose(product(V, coordinates), X, 10);
      assertClose(product(U.transpose(), product(U, X)), X, 10);
      assertClose(product(U, coordinates.scaleRows(values)), product(A, X), 10);
    }
  });

  it("matches the closed forms for the first difference and the Fourier matrix", () => {
    const n = 150, difference = DenseMatrix.of(n, n + 1, (i, j) => Number(j === i + 1) - Number(j === i));
    for (const values of [svd(difference).values, singularValues(difference)]) {
      assertClose(
        asRow(values),
        asRow(values.map((_, k) => 2 * Math.cos((k + 1) * Math.PI / (2 * n + 2)))),
        2,
      );
    }
    const root = (k) => ({ re: Math.cos(k % 64 * Math.PI / 32), im: Math.sin(k % 64 * Math.PI / 32) });
    const fourier = DenseMatrix.of(64, 64, (i, j) => root(i * j), "complex");
    assertClose(asRow(singularValues(fourier)), asRow(new Float64Array(64).fill(8)), 2);
    checkSvd(fourier, "thin");
  });

  it("finds a prescribed rank and its null space", () =>
    property(fc.property(sizes(40), sizes(40), sizes(20), fields, fc.nat(), (rows, cols, r, field, seed) => {
      const random = seededRandom(seed), m = r + rows, n = r + cols;
      const A = product(randomMatrix(m, r, random, field), randomMatrix(r, n, random, field)),
        N = nullSpace(A);
      assertEquals([rank(A), N.cols], [r, cols]);
      assertOrthonormal(N);
      assertClose(product(A, N), DenseMatrix.zeros(m, cols), n, oneNorm(A));
    })));

  it("gives the norm, the condition number and the rank at a tolerance, at both ends of the range", () => {
    for (const unit of [1, 2 ** 1020, 2 ** -1000]) {
      // The singular values are sqrt(45) and sqrt(5).
      const A = DenseMatrix.fromRows([[3, 0], [4, 5]]).scale(unit);
      assertAlmostEquals(norm2(A) / unit, Math.sqrt(45), 1e-14);
      assertAlmostEquals(conditionNumber(A), 3, 1e-14);
      assertEquals([rank(A, 0.3), rank(A, 0.4)], [2, 1]);
    }
    assertEquals([norm2([]), conditionNumber([[1, 0], [0, 0]]), rank([[0]])], [0, Infinity, 0]);
    assertThrows(() => rank([[1]], NaN), RangeError, "tolerance");
    assertThrows(() => svd([[1]], "economy"), RangeError, "economy");
  });
});
