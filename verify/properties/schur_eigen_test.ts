import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { EigenvalueDecomposition } from "ml-matrix";
import { InputError } from "../../src/errors.ts";
import { withBackend } from "../../src/linalg/backend/select.ts";
import { abs, conj, divide, im } from "../../src/linalg/complex.ts";
import { eigen } from "../../src/linalg/dense/eigen.ts";
import { columnNorms } from "../../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { solveLyapunov, solveSylvester } from "../../src/linalg/dense/sylvester.ts";
import { symmetricEigenvalues } from "../../src/linalg/dense/symmetric_eigen.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { needs } from "../../testing/needs.ts";
import { property } from "../../testing/property.ts";
import { fields } from "./arbitraries.ts";
import { sizes } from "./matrices.ts";
import { asRow, assertClose, onBothBackends, oneNorm, product } from "./residuals.ts";
import { assertSameValues, disguised, jordan, SQUARE, squareOf, squares } from "./schur_matrices.ts";

/** Checks beta A x = alpha B x and its adjoint, with both matrices and each pair (alpha, beta) of size 1. */
function checkVectors(A, B, { values, alpha, beta, left, right }) {
  const n = A.rows, a = oneNorm(A) || 1, b = oneNorm(B) || 1;
  const lengths = alpha.map((z, k) => Math.max(abs(z) / a, beta[k] / b) || 1);
  const alphas = alpha.map((z, k) => divide(divide(z, a), lengths[k])),
    betas = beta.map((x, k) => x / b / lengths[k]);
  const [S, T] = [A.clone().scale(1 / a), B.clone().scale(1 / b)];
  assertClose(
    product(S, right).scaleColumns(betas),
    product(T, right).scaleColumns(alphas),
    n,
    oneNorm(right),
  );
  assertClose(
    product(S.transpose(), left).scaleColumns(betas),
    product(T.transpose(), left).scaleColumns(alphas.map(conj)),
    n,
    oneNorm(left),
  );
  for (const X of [left, right]) {
    assertClose(asRow(columnNorms(X)), asRow(beta.map(() => 1)), n);
    for (let k = 0; A.field === "real" && k < n; k++) {
      if (im(alpha[k]) === 0) {
        assert(typeof values[k] === "number" && oneNorm(X.columns(k, k + 1).imaginaryPart()) === 0);
      } else {
        assertEquals(conj(alpha[k]), alpha[k + 1]);
        assertEquals(oneNorm(X.columns(k, k + 1).conjugate().add(X.columns(++k, k + 1), -1)), 0);
      }
    }
  }
}

const BOTH = { left: true, right: true };

onBothBackends("The unsymmetric eigensolver", (it) => {
  it("gives unit left and right vectors with small residuals", () =>
    property(
      fc.property(squares(30), fields, (recipe, field) => {
        const A = squareOf(recipe, field);
        checkVectors(A, DenseMatrix.identity(A.rows), eigen(A, undefined, { ...BOTH, balance: false }));
      }),
      100,
    ));

  it("does so for pencils, singular ones too", () =>
    property(
      fc.property(squares(30), squares(0), fields, (recipe, other, field) => {
        const A = squareOf(recipe, field), B = squareOf({ ...other, rows: recipe.rows }, field);
        checkVectors(A, B, eigen(A, B, BOTH));
      }),
      100,
    ));

  it("agrees with ml-matrix, with and without vectors", () =>
    property(
      fc.property(sizes(40), fc.nat(), (order, seed) => {
        const n = order + 1, random = seededRandom(seed), A = randomMatrix(n, n, random);
        const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(A.toRows());
        const expected = realEigenvalues.map((re, k) => ({ re, im: imaginaryEigenvalues[k] }));
        const B = randomMatrix(n, n, random).addDiagonal(n);
        for (const options of [{}, { left: true }, { right: true }]) {
          assertSameValues(eigen(A, undefined, options).values, expected, 1e-11);
          assertSameValues(eigen(product(B, A), B, options).values, expected, 1e-11);
        }
        assertSameValues(eigen(A.toComplex()).values, expected, 1e-11);
      }),
      15,
    ));

  it("finds the roots of unity from a cyclic shift, and a triangular spectrum exactly", () => {
    const n = 64, angles = Array.from({ length: n }, (_, k) => 2 * Math.PI * k / n);
    const roots = angles.map((t) => ({ re: Math.cos(t), im: Math.sin(t) }));
    assertSameValues(eigen(SQUARE.cyclicShift(n)).values, roots, 1e-14);
    const A = SQUARE.lowerJordan(n), found = eigen(A, undefined, BOTH);
    assertEquals(found.values, angles.map(() => 2));
    checkVectors(A, DenseMatrix.identity(n), found);
  });

  it("balances a badly scaled matrix", () => {
    const n = 12,
      values = Array.from({ length: n }, (_, k) => k + 1),
      scales = values.map((k) => 1e5 ** (k * 5 % n));
    const A = disguised(DenseMatrix.diagonal(values), seededRandom()).scaleRows(scales)
      .scaleColumns(scales.map((scale) => 1 / scale));
    const found = eigen(A, undefined, BOTH);
    assertSameValues(found.values, values, 1e-13);
    checkVectors(A, DenseMatrix.identity(n), found);
    const X = found.right.clone().scaleRows(scales.map((scale) => 1 / scale));
    const unit = X.scaleColumns(columnNorms(X).map((length) => 1 / length));
    assertClose(product(unit.transpose(), unit), DenseMatrix.identity(n, "complex"), 10 * n);
  });

  it("gives independent vectors at a repeated eigenvalue that is not defective", () => {
    const A = disguised(DenseMatrix.diagonal([1, 1, 1, 2, 2, 3]), seededRandom());
    const { right } = eigen(A, undefined, BOTH);
    assert(symmetricEigenvalues(product(right.transpose(), right).realPart())[0] > 1e-3);
  });
});

describe("The unsymmetric eigensolver on the two back ends", () => {
  const solve = (settings, field) => {
    const random = seededRandom(), [A, B] = [0, 1].map(() => randomMatrix(90, 90, random, field));
    return withBackend(settings, () => eigen(A, B, BOTH));
  };

  it("finds the same values", needs("openblas"), () => {
    for (const field of ["real", "complex"]) {
      const [ours, theirs] = ["portable", "native"].map((backend) => solve({ backend, threads: 1 }, field));
      assertSameValues(ours.values, theirs.values, 1e-9);
    }
  });

  it("gives portable results whose bits do not depend on the threads", () => {
    const [one, three] = [1, 3].map((threads) => solve({ backend: "portable", threads }, "complex"));
    assertEquals([one.values, one.right.data], [three.values, three.right.data]);
  });
});

onBothBackends("The Sylvester solver", (it) => {
  it("has a small residual, in the field of its input", () =>
    property(fc.property(squares(25), squares(25), fields, fields, (first, second, field, fieldOfC) => {
      const [A, B] = [first, second].map((recipe) =>
        squareOf({ ...recipe, exponent: first.exponent }, field)
      );
      A.addDiagonal(2 * (oneNorm(A) + oneNorm(B)) || 1);
      const C = randomMatrix(A.rows, B.rows, seededRandom(first.seed), fieldOfC), X = solveSylvester(A, B, C);
      assertEquals(X.field, field === "real" ? fieldOfC : field);
      const scale = (oneNorm(A) + oneNorm(B)) * oneNorm(X);
      assertClose(product(A, X).add(product(X, B)), C, A.rows + B.rows, scale);
    })));

  it("matches the closed form of a Lyapunov equation, with an exactly Hermitian solution", () => {
    // For a diagonal A and a C of ones, X(i, j) = 1 / (a_i + conj(a_j)).
    const n = 9, a = Array.from({ length: n }, (_, k) => ({ re: -1 - k, im: k * k }));
    const exact = DenseMatrix.of(
      n,
      n,
      (i, j) => divide(1, { re: a[i].re + a[j].re, im: a[i].im - a[j].im }),
      "complex",
    );
    const [A, C, expected] = [DenseMatrix.diagonal(a), DenseMatrix.of(n, n, () => 1, "complex"), exact]
      .map((matrix) => disguised(matrix, seededRandom()));
    const X = solveLyapunov(A, C.add(C.transpose()).scale(0.5));
    assertClose(X, expected, 10 * n);
    assertEquals(oneNorm(X.transpose().add(X, -1)), 0);
    const F = randomMatrix(n, n, seededRandom(2)).addDiagonal(-4), G = randomMatrix(n, n, seededRandom(3));
    const P = solveLyapunov(F, G);
    assertClose(product(F, P).add(product(P, F.transpose())), G, n);
  });

  it("refuses a singular equation, also where rounding hides the shared eigenvalue", () => {
    assertThrows(() => solveSylvester([[1, 5], [0, 2]], [[-2]], [[1], [1]]), InputError, "2.00000 of A");
    assertThrows(() => solveLyapunov([[0, 1], [-1, 0]], DenseMatrix.identity(2)), InputError, "singular");
    const A = disguised(jordan(6, 1), seededRandom()), B = disguised(jordan(6, -1), seededRandom(2));
    assertThrows(() => solveSylvester(A, B, DenseMatrix.identity(6)), InputError, "share an eigenvalue");
    assertThrows(() => solveSylvester([[1]], [[1]], [[1, 2]]), RangeError, "1 x 1");
  });
});
