import { assert, assertEquals, assertLessOrEqual, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { abs, divide, minus } from "../../src/linalg/complex.ts";
import { eigen } from "../../src/linalg/dense/eigen.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import {
  periodicEigenvectors,
  periodicSchur,
  sortPeriodicSchur,
} from "../../src/linalg/dense/periodic_schur.ts";
import { log2Modulus, unscaled } from "../../src/linalg/dense/scaled.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { property } from "../../testing/property.ts";
import { fields } from "./arbitraries.ts";
import { assertClose, oneNorm, product } from "./residuals.ts";
import { assertFactors, assertSameValues, squareOf, squares, unitary } from "./schur_matrices.ts";

/** The items of a list that belong to the rows and to the columns of factor j. */
function sides(list, signs, j) {
  const next = list[(j + 1) % list.length];
  return signs[j] > 0 ? [next, list[j]] : [list[j], next];
}

function checkForm(factors, form) {
  const { Q, T, signs } = form, vectors = periodicEigenvectors(form);
  factors.forEach((A, j) => {
    const [rows, columns] = sides(Q, signs, j), [Y, X] = sides(vectors, signs, j), image = product(A, X);
    assertFactors(A, rows, T[j], columns);
    const along = product(Y.transpose(), image), gains = form.values.map((_, k) => along.getComplex(k, k));
    assertClose(image, Y.clone().scaleColumns(gains), A.rows, oneNorm(A) * oneNorm(X));
  });
}

/** Factors whose periodic Schur form is diagonal, with `diagonal(j)` in factor j. */
function withDiagonals(signs, diagonal, field = "real", random = seededRandom()) {
  const Q = signs.map(() => unitary(diagonal(0).length, random, field));
  return signs.map((_, j) => {
    const [rows, columns] = sides(Q, signs, j);
    return product(rows, DenseMatrix.diagonal(diagonal(j)), columns.transpose());
  });
}

function assertRelative(form, expected, tolerance) {
  sortPeriodicSchur(form, log2Modulus).values.forEach((value, k) =>
    assertLessOrEqual(abs(minus(divide(unscaled(value), expected[k]), 1)), tolerance)
  );
}

const upright = (m) => Array(m).fill(1);

describe("The periodic Schur form", () => {
  it("has small residuals in each factor and each eigenvector, before and after any reordering", () =>
    property(
      fc.property(
        squares(28),
        fc.array(fc.tuple(squares(0), fc.constantFrom(1, -1)), { minLength: 1, maxLength: 6 }),
        fields,
        ({ rows, seed }, list, field) => {
          const factors = list.map(([recipe]) => squareOf({ ...recipe, rows }, field));
          const form = periodicSchur(factors, list.map(([, sign]) => sign));
          checkForm(factors, form);
          checkForm(factors, sortPeriodicSchur(form, seededRandom(seed)));
        },
      ),
      100,
    ));

  it("has small residuals at an order where rotations wait in batches, with singular factors of both signs", () => {
    const random = seededRandom(), factors = [0, 1, 2].map(() => randomMatrix(130, 130, random, "complex"));
    for (const A of factors.slice(1)) A.columns(40, 60).clear();
    const { Q, T, signs } = periodicSchur(factors, [1, -1, 1]);
    factors.forEach((A, j) => {
      const [rows, columns] = sides(Q, signs, j);
      assertFactors(A, rows, T[j], columns);
    });
  });

  it("has the eigenvalues of a well-conditioned quotient", () => {
    const random = seededRandom(), [A, B, C] = [0, 1, 2].map(() => randomMatrix(12, 12, random, "complex"));
    const { values } = periodicSchur([A, B, C.addDiagonal(8)], [1, 1, -1]);
    assertSameValues(values.map(unscaled), eigen(product(B, A), C).values, 1e-12);
  });

  it("keeps the digits of eigenvalues from 1e-30 to 1e30", () => {
    const d = Array.from({ length: 8 }, (_, k) => 10 ** (3 * k / 7 - 1.5));
    for (const signs of [upright(20), Array(20).fill(-1), upright(20).map((_, j) => j % 3 === 0 ? -1 : 1)]) {
      const factors = withDiagonals(signs, (j) => d.map((x) => x ** signs[j]));
      assertRelative(periodicSchur(factors, signs), d.map((x) => x ** 20), 1e-11);
    }
  });

  it("does so for 30 factors of order 40 with the condition number 1e60", () => {
    const d = Array.from({ length: 40 }, (_, k) => 1 + 99 * k / 39);
    const factors = withDiagonals(upright(30), () => d, "complex");
    assertRelative(periodicSchur(factors), d.map((x) => x ** 30), 1e-12);
  });

  it("gives eigenvalues far outside the range of doubles, and those of equal modulus", () => {
    const d = [2 ** -8, 1, -1, { re: 0, im: 1 }, 2 ** 8], m = 301;
    const factors = withDiagonals(upright(m), () => d),
      form = sortPeriodicSchur(periodicSchur(factors), log2Modulus);
    checkForm(factors, form);
    assertSameValues(form.values.map(log2Modulus), [-8 * m, 0, 0, 0, 8 * m], 1e-8);
    assertSameValues(form.values.slice(1, 4).map(unscaled), d.slice(1, 4), 1e-10);
    assertEquals([0, 4].map((k) => abs(unscaled(form.values[k]))), [0, Infinity]);
  });

  it("converges on long random products, whose determinant it keeps", () =>
    property(
      fc.property(fc.integer({ min: 2, max: 12 }), fields, fc.nat(), (n, field, seed) => {
        const random = seededRandom(seed), factors = upright(40).map(() => randomMatrix(n, n, random, field));
        const form = sortPeriodicSchur(periodicSchur(factors), log2Modulus),
          sum = (list) => list.reduce((a, b) => a + b);
        checkForm(factors, form);
        const logs = factors.flatMap((A) => eigen(A).values.map((z) => Math.log2(abs(z))));
        assertSameValues([sum(form.values.map(log2Modulus))], [sum(logs)], 1e-8);
      }),
      10,
    ));

  it("reports zero and infinite eigenvalues of singular factors, and keeps them exact when they move", () => {
    const random = seededRandom(), [A, B, C] = [0, 1, 2].map(() => randomMatrix(6, 6, random));
    B.rowRange(2, 4).clear();
    C.columns(1, 2).clear();
    const form = sortPeriodicSchur(periodicSchur([A, B, C], [1, 1, -1]), log2Modulus);
    const values = form.values.map(unscaled), expected = eigen(product(B, A), C).values;
    assertEquals([abs(values[0]), abs(values[5])], [0, Infinity]);
    assertSameValues(values.slice(0, 5), expected.filter((z) => z !== Infinity), 1e-11);
    assert(Number.isNaN(periodicSchur([[[0]], [[0]]], [1, -1]).values[0].mantissa.re));
  });

  it("refuses factors and signs that do not fit", () => {
    assertThrows(() => periodicSchur([]), RangeError, "at least one");
    assertThrows(() => periodicSchur([[[1]], DenseMatrix.identity(2)]), RangeError, "factor 1");
    assertThrows(() => periodicSchur([[[1]]], [0]), RangeError, "sign");
    assertThrows(() => periodicEigenvectors(periodicSchur([[[1]]]), 2), RangeError, "from 0 to 1");
  });
});
