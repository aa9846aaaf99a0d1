import { assert, assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import {
  symmetricDefiniteEigen,
  symmetricEigen,
  symmetricEigenvalues,
} from "../../src/linalg/dense/symmetric_eigen.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { property } from "../../testing/property.ts";
import { fields } from "./arbitraries.ts";
import { hermitianOver, withSkewPart } from "./dense_fields.ts";
import {
  DEFINITE,
  lowerOnly,
  recipes,
  SYMMETRIC,
  symmetricMatrix,
  tridiagonal,
  withSpectrum,
} from "./matrices.ts";
import { asRow, assertClose, assertOrthonormal, onBothBackends, oneNorm, product } from "./residuals.ts";

function checkEigen(A) {
  const { values, vectors } = symmetricEigen(lowerOnly(A)), scale = oneNorm(A);
  assert(values.every((value, k) => k === 0 || value >= values[k - 1]));
  assertOrthonormal(vectors);
  assertClose(product(A, vectors), vectors.clone().scaleColumns(values), A.rows, scale);
  assertClose(asRow(symmetricEigenvalues(lowerOnly(A))), asRow(values), A.rows, scale);
}

onBothBackends("The symmetric eigensolver", (it) => {
  it("gives ascending values, orthonormal vectors and small residuals", () => {
    return property(
      fc.property(
        recipes(SYMMETRIC, 100),
        fields,
        (recipe, field) => checkEigen(hermitianOver(field, symmetricMatrix(SYMMETRIC, recipe))),
      ),
      150,
    );
  });

  it("does so for every family through three levels of merges", () => {
    for (const build of Object.values(SYMMETRIC)) checkEigen(build(131, seededRandom()));
  });

  it("does so for Hermitian matrices that are not real in disguise, and ignores an imaginary diagonal", () => {
    for (const n of [1, 2, 3, 50, 260]) {
      const A = withSkewPart(SYMMETRIC.random(n, seededRandom()), seededRandom(2));
      checkEigen(A);
      assertEquals(
        symmetricEigenvalues(A.clone().addDiagonal({ re: 0, im: 1e300 })),
        symmetricEigenvalues(A),
      );
    }
  });

  it("finds a prescribed spectrum through wide panels and several strips of vectors", () => {
    const n = 601, random = seededRandom(), A = withSpectrum(n, (k) => k - 100, random);
    const { values, vectors: V } = symmetricEigen(A), X = randomMatrix(n, 2, random);
    assertClose(asRow(values), asRow(values.map((_, k) => k - 100)), 10);
    // Random probes stand in for the full products, which plain loops would take seconds over.
    const coordinates = product(V.transpose(), X);
    assertClose(product(V, coordinates), X, 10);
    assertClose(product(V, coordinates.scaleRows(values)), product(A, X), 10);
  });

  it("matches the closed forms for the second difference and for Clement's matrix", () => {
    const n = 200, clement = tridiagonal(n, () => 0, (k) => Math.sqrt((k + 1) * (n - 1 - k)));
    for (
      const [A, exact] of [
        [SYMMETRIC.toeplitz(n), (k) => 2 - 2 * Math.cos((k + 1) * Math.PI / (n + 1))],
        [clement, (k) => 2 * k + 1 - n],
      ]
    ) {
      for (const values of [symmetricEigen(A).values, symmetricEigenvalues(A)]) {
        assertClose(asRow(values), asRow(values.map((_, k) => exact(k))), 2);
      }
    }
  });

  it("works at both ends of the range of doubles", () => {
    for (const unit of [2 ** 1021, 2 ** -1060]) {
      const { values, vectors } = symmetricEigen([[3 * unit, 0], [4 * unit, -3 * unit]]);
      assertClose(asRow(values.map((value) => value / unit)), asRow([-5, 5]), 1);
      assertOrthonormal(vectors);
    }
  });
});

onBothBackends("The symmetric-definite eigensolver", (it) => {
  it("gives B-orthonormal vectors and small residuals", () => {
    return property(
      fc.property(
        recipes(SYMMETRIC, 70),
        fc.constantFrom(1, 1e-12, 1e12),
        fields,
        fields,
        (recipe, unit, field, other) => {
          const n = recipe.rows, A = hermitianOver(field, symmetricMatrix(SYMMETRIC, recipe));
          const B = hermitianOver(
            other,
            withSpectrum(n, (k) => unit * (1 + k % 5), seededRandom(recipe.seed)),
            2,
          );
          const { values, vectors: X } = symmetricDefiniteEigen(lowerOnly(A), lowerOnly(B));
          assertEquals(values, values.toSorted());
          assertClose(product(X.transpose(), B, X), DenseMatrix.identity(n), n);
          assertClose(product(A, X), product(B, X).scaleColumns(values), n, oneNorm(A) * oneNorm(X));
        },
      ),
    );
  });

  it("matches the closed form for a string of linear elements", () => {
    const n = 80, { values } = symmetricDefiniteEigen(DEFINITE.toeplitz(n), tridiagonal(n, () => 4, () => 1));
    const cosines = values.map((_, k) => Math.cos((k + 1) * Math.PI / (n + 1)));
    assertClose(asRow(values), asRow(cosines.map((c) => (1 - c) / (2 + c))), 2);
  });
});
