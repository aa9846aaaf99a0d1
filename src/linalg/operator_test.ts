import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { property } from "../../testing/property.ts";
import { fields } from "../../verify/properties/arbitraries.ts";
import { assertClose, product } from "../../verify/properties/residuals.ts";
import { randomSparse, realForm } from "../../verify/properties/sparse_systems.ts";
import { InputError } from "../errors.ts";
import { counters } from "./counters.ts";
import { DenseMatrix } from "./dense/matrix.ts";
import { inner, multiply } from "./multiply.ts";
import { adjoint, asOperator, compose, shifted } from "./operator.ts";
import { randomMatrix, seededRandom } from "./random.ts";
import { combine, sparseTimesSparse } from "./sparse/combine.ts";
import { SparseMatrix } from "./sparse/matrix.ts";
import { isHermitian, sparseNorm } from "./sparse/norms.ts";

const FORMS = {
  sparse: (A) => A,
  dense: (A) => A.toDense(),
  // It spoils its argument, and its own sparse product must not count again.
  user: (A) => ({
    ...{ rows: A.rows, cols: A.cols, field: A.field },
    apply(X) {
      assertEquals(X.field, A.field);
      return multiply(A, X.scale(2)).scale(0.5);
    },
    applyAdjoint: (X) => inner(A, X),
  }),
};
const shifts = fc.constantFrom(0.5, { re: 0.5, im: -2 });

/** The real form of a multiple of the identity. */
function multiple(value, n) {
  const D = DenseMatrix.zeros(n, n, "complex");
  for (let i = 0; i < n; i++) D.set(i, i, value.re ?? value, value.im);
  return realForm(D);
}

describe("Operators", () => {
  it("compose, shift and transpose in any mix of fields, at one product per matrix and vector", () =>
    property(
      fc.property(
        fc.constantFrom(...Object.keys(FORMS)),
        fc.tuple(fields, fields, fields),
        shifts,
        fc.constantFrom(1, 5, 17),
        fc.nat(),
        (form, fields, shift, width, seed) => {
          const random = seededRandom(seed), some = () => +(random() < 0.5);
          const A = randomSparse(6, 9, fields[0], random, some),
            B = randomSparse(9, 6, fields[1], random, some);
          const X = randomMatrix(8, width, random, fields[2]).rowRange(1, 7), before = counters.products;
          const map = shifted(compose(FORMS[form](A), FORMS[form](B)), shift);
          const expected = product(realForm(A), realForm(B)).add(multiple(shift, 6), -1);
          assertClose(realForm(map.apply(X)), product(expected, realForm(X)), 9);
          assertClose(realForm(adjoint(map).apply(X)), product(expected.transpose(), realForm(X)), 9);
          assertEquals(counters.products - before, 4 * width);
        },
      ),
      80,
    ));

  it("check what a user's function returns", () => {
    const returning = (Y) => asOperator({ rows: 2, cols: 2, field: "real", apply: () => Y }),
      x = DenseMatrix.zeros(2, 1);
    assertThrows(() => returning([1, 2]).apply(x), InputError, "must return a DenseMatrix");
    assertThrows(() => returning(DenseMatrix.zeros(3, 1)).apply(x), InputError, "3 x 1");
    assertThrows(() => returning(DenseMatrix.zeros(2, 1, "complex")).apply(x), InputError, "complex");
    assertThrows(() => returning(DenseMatrix.fromRows([[0], [NaN]])).apply(x), InputError, "NaN in row 1");
    assertThrows(() => adjoint(returning(x)), InputError, "applyAdjoint");
  });
});

describe("Sparse algebra", () => {
  it("adds and multiplies in any mix of fields", () =>
    property(
      fc.property(fields, fields, shifts, shifts, fc.nat(), (first, second, alpha, beta, seed) => {
        const random = seededRandom(seed);
        const [A, B] = [first, second].map((field) =>
          randomSparse(5, 8, field, random, () => +(random() < 0.4))
        );
        const sum = product(multiple(alpha, 5), realForm(A)).add(product(multiple(beta, 5), realForm(B)));
        assertClose(realForm(combine(alpha, A, beta, B)), sum, 2);
        assertClose(
          realForm(sparseTimesSparse(A, B.transpose())),
          product(realForm(A), realForm(B).transpose()),
          8,
        );
      }),
    ));

  it("has norms and a Hermitian test", () => {
    const withEntries = (...values) =>
      new SparseMatrix(
        2,
        2,
        Int32Array.of(0, 2, 3),
        Int32Array.of(0, 1, 0),
        Float64Array.from(values),
        "complex",
      );
    const A = withEntries(1, 0, 3, 4, 6, 8), near = withEntries(1, 0, 3, 4, 3 + 1e-12, -4);
    assertEquals(["one", "infinity", "max", "frobenius"].map((kind) => sparseNorm(A, kind)), [
      10,
      11,
      10,
      Math.sqrt(126),
    ]);
    assertEquals(
      [withEntries(1, 0, 3, 4, 3, -4), withEntries(1, 0, 3, 4, 3, 4), near].map((B) => isHermitian(B)),
      [true, false, false],
    );
    assertEquals(isHermitian(near, 1e-10), true);
    // An entry without a mirror image is judged by the diagonal alone.
    const lower = SparseMatrix.fromDense(DenseMatrix.fromRows([[1, 0, 2], [1e-3, 1, 0], [2, 0, 1]]));
    for (const B of [lower, lower.transpose()]) {
      assertEquals([0, 1e-4, 1e-2].map((tolerance) => isHermitian(B, tolerance)), [false, false, true]);
    }
  });
});
