import { assert, assertEquals, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import { InputError } from "../../src/errors.ts";
import { abs, conj, divide, minus } from "../../src/linalg/complex.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { generalisedSchur, schur, sortSchur } from "../../src/linalg/dense/schur.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { property } from "../../testing/property.ts";
import { fields } from "./arbitraries.ts";
import { assertClose, assertEntries, onBothBackends, product } from "./residuals.ts";
import { assertFactors, assertSameValues, disguised, squareOf, squares, unitary } from "./schur_matrices.ts";

/** A field, and whether the real form is asked for. */
const forms = fc.constantFrom(["real", true], ["real", false], ["complex", false]);

function checkSchur(A, { Q, T, values }) {
  assertFactors(A, Q, T, Q, T.field === "real");
  for (let k = 0; k < T.rows; k++) {
    if (k + 1 === T.rows || T.get(k + 1, k) === 0) assertEquals(values[k], T.getComplex(k, k));
    else {
      assert(T.get(k, k) === T.get(k + 1, k + 1) && T.get(k + 1, k) > 0 !== T.get(k, k + 1) > 0);
      assert(values[k].im > 0 && values[k].re === T.get(k, k));
      assertEquals(conj(values[k]), values[++k]);
    }
  }
}

function checkPencil(A, B, { Q, Z, S, T, alpha, beta }) {
  assertFactors(A, Q, S, Z, S.field === "real");
  assertFactors(B, Q, T, Z);
  assertClose(product(Z.transpose(), Z), DenseMatrix.identity(Z.rows, Z.field), Z.rows);
  for (let k = 0; k < T.rows; k++) {
    assert(T.get(k, k) >= 0 && T.getComplex(k, k).im === 0);
    if (k + 1 < S.rows && S.get(k + 1, k) !== 0) assert(T.get(k, ++k) === 0);
    else assertEquals([alpha[k], beta[k]], [S.getComplex(k, k), T.get(k, k)]);
  }
}

onBothBackends("The Schur form", (it) => {
  it("has small residuals, before and after any reordering", () =>
    property(
      fc.property(squares(30), forms, (recipe, [field, real]) => {
        const A = squareOf(recipe, field),
          form = schur(A, { real }),
          sorted = sortSchur(form, seededRandom(recipe.seed));
        assertEquals(form.T.field, real ? "real" : "complex");
        checkSchur(A, sorted);
        checkSchur(A, form);
      }),
      100,
    ));

  it("sorts as many eigenvalues as asked, and keeps the others in order", () => {
    const form = schur(randomMatrix(70, 70, seededRandom(), "complex")), key = (z) => abs(minus(z, 1));
    const best = form.values.toSorted((a, b) => key(a) - key(b));
    assertEquals(sortSchur(form, key).values, best);
    const five = best.slice(0, 5);
    assertEquals(sortSchur(form, key, 5).values, [...five, ...form.values.filter((z) => !five.includes(z))]);
  });

  it("selects in a real form without parting a pair", () => {
    const form = schur(randomMatrix(40, 40, seededRandom()), { real: true }), isStable = (z) => z.re < 0;
    const expected = [...form.values.filter(isStable), ...form.values.filter((z) => !isStable(z))];
    sortSchur(form, isStable).values.forEach((z, k) => assertSameValues([z], [expected[k]], 1e-12));
    const [first, second] = sortSchur(form, (z) => z.im, 1).values;
    assertEquals(second, conj(first));
    assertSameValues([second.im], [Math.min(...form.values.map((z) => z.im))], 1e-12);
  });

  it("works at both ends of the range of doubles", () => {
    for (const unit of [2 ** 1020, 2 ** -1030]) {
      const { values } = schur([[unit, 4 * unit], [-2 * unit, 5 * unit]]);
      assertSameValues(values.map((z) => divide(z, unit)), [{ re: 3, im: 2 }, { re: 3, im: -2 }], 1e-12);
    }
  });

  it("refuses what it cannot decompose", () => {
    assertThrows(() => schur([[1, 2]]), RangeError, "square");
    assertThrows(() => schur([[NaN]]), InputError, "finite");
    assertThrows(() => schur([[1e308, 1e308], [1e308, 1e308]]), InputError, "overflows");
    assertThrows(() => schur(DenseMatrix.identity(2, "complex"), { real: true }), TypeError, "real");
    assertThrows(() => generalisedSchur([[1]], DenseMatrix.identity(2)), RangeError, "one order");
    assertThrows(() => sortSchur(schur([[1]]), abs, -1), RangeError, "whole number");
  });
});

onBothBackends("The generalised Schur form", (it) => {
  it("has small residuals, before and after any reordering", () =>
    property(
      fc.property(squares(30), squares(0), forms, (recipe, other, [field, real]) => {
        const A = squareOf(recipe, field), B = squareOf({ ...other, rows: recipe.rows }, field);
        const form = generalisedSchur(A, B, { real });
        checkPencil(A, B, form);
        // Blocks of a real pencil may be too ill-conditioned to exchange; single eigenvalues never are.
        if (!real) checkPencil(A, B, sortSchur(form, seededRandom(recipe.seed)));
      }),
      100,
    ));

  it("finds and sorts a prescribed spectrum with infinite eigenvalues", () =>
    property(
      fc.property(fc.nat(), forms, (seed, [field, real]) => {
        // Blocks [k, 1; -1, k] over the identity, then 20, 21, 22 over 1, and three times 1 over 0.
        const n = 14, random = seededRandom(seed), [U, V] = [0, 1].map(() => unitary(n, random, field));
        const S = DenseMatrix.of(n, n, (i, j) => i < 8 && (i ^ 1) === j ? j - i : 0)
          .addDiagonal([0, 0, 2, 2, 4, 4, 6, 6, 20, 21, 22, 1, 1, 1]);
        const A = product(U, S, V),
          B = product(U, DenseMatrix.of(n, n, (i, j) => Number(i === j && i < 11)), V);
        const form = sortSchur(generalisedSchur(A, B, { real }), (z) => -abs(z));
        checkPencil(A, B, form);
        assertEquals([form.singular, ...form.values.slice(0, 3).map(abs)], [
          false,
          Infinity,
          Infinity,
          Infinity,
        ]);
        [22, 21, 20].forEach((value, k) => assertSameValues([form.values[3 + k]], [value], 1e-11));
        [6, 4, 2, 0].forEach((re, k) =>
          assertSameValues(form.values.slice(6 + 2 * k, 8 + 2 * k), [{ re, im: 1 }, { re, im: -1 }], 1e-12)
        );
      }),
      15,
    ));

  it("flags a pencil whose matrices share a null vector", () =>
    property(
      fc.property(fields, fc.nat(), (field, seed) => {
        const [A, B] = [1, 2].map((k) =>
          randomMatrix(6, 6, seededRandom(k), field).scaleColumns([1, 1, 0, 1, 1, 1])
        );
        assert(generalisedSchur(disguised(A, seededRandom(seed)), disguised(B, seededRandom(seed))).singular);
        assertEquals(generalisedSchur(A, B).values.filter((z) => Number.isNaN(z.re)).length, 1);
      }),
      10,
    ));

  it("holds at an order where the work is blocked", () => {
    for (const field of ["real", "complex"]) {
      const n = 131, random = seededRandom(), [A, B] = [0, 1].map(() => randomMatrix(n, n, random, field));
      B.columns(50, 90).clear();
      const { Q, Z, S, T, beta } = generalisedSchur(A, B), X = randomMatrix(n, 2, random);
      assertEquals(beta.filter((value) => value === 0).length, 40);
      assertClose(product(A, product(Z, X)), product(Q, product(S, X)), 20);
      assertClose(product(B, product(Z, X)), product(Q, product(T, X)), 20);
      const rankOne = generalisedSchur(A, DenseMatrix.of(n, n, () => 1), { real: field === "real" }).T;
      assertEntries(rankOne, (value, i, j) => i <= j || value === 0);
    }
  });
});
