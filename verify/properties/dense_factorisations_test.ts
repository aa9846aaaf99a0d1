import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { backend, withBackend } from "../../src/linalg/backend/select.ts";
import { cholesky, NotPositiveDefiniteError, tryCholesky } from "../../src/linalg/dense/cholesky.ts";
import { keepLower, keepUpper } from "../../src/linalg/dense/entrywise.ts";
import { ldl } from "../../src/linalg/dense/ldl.ts";
import { lu } from "../../src/linalg/dense/lu.ts";
import { pivotedQr } from "../../src/linalg/dense/qr.ts";
import { svd } from "../../src/linalg/dense/svd.ts";
import { symmetricEigen, symmetricEigenvalues } from "../../src/linalg/dense/symmetric_eigen.ts";
import { range } from "../../src/linalg/indices.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { needs } from "../../testing/needs.ts";
import { property } from "../../testing/property.ts";
import { fields } from "./arbitraries.ts";
import { hermitianOver, rectangularMatrix, withSkewPart } from "./dense_fields.ts";
import {
  DEFINITE,
  framed,
  GENERAL,
  lowerOnly,
  recipes,
  SYMMETRIC,
  symmetricMatrix,
  tridiagonal,
  withSpectrum,
} from "./matrices.ts";
import {
  asRow,
  assertClose,
  assertEntries,
  assertSolves,
  onBothBackends,
  oneNorm,
  product,
} from "./residuals.ts";

function checkSolve(A, factors, op = "N") {
  for (const field of ["real", "complex"]) {
    const B = randomMatrix(A.rows, 3, seededRandom(), field);
    assertSolves(A, factors.solve(B, op), B);
  }
}

/** Unit lower triangular, with no entry above `bound`. */
function assertUnitLower(L, bound) {
  assertEntries(L, (x, i, j) => i > j ? Math.abs(x) <= bound : x === Number(i === j));
}

function checkLdl(A) {
  const n = A.rows, factors = ldl(lowerOnly(A)), { L, order, diagonal, subdiagonal, inertia } = factors;
  const D = tridiagonal(n, (k) => diagonal[k], (k) => subdiagonal[k]);
  assertEquals(order.toSorted(), range(0, n));
  assertUnitLower(L, 4);
  assert(subdiagonal.every((x, k) => x === 0 || subdiagonal[k + 1] === 0));
  assertClose(product(L, D, L.transpose()), A.takeRows(order).takeColumns(order), n);
  // An eigenvalue at the level of rounding may be counted with any sign.
  const values = symmetricEigenvalues(A), noise = 1e-12 * oneNorm(A);
  assertEquals(inertia.negative + inertia.zero + inertia.positive, n);
  assert(inertia.negative >= values.filter((value) => value < -noise).length);
  assert(inertia.positive >= values.filter((value) => value > noise).length);
  if (values.every((value) => Math.abs(value) > noise)) checkSolve(A, factors);
}

onBothBackends("Cholesky", (it) => {
  it("restores the matrix from its lower triangle, and solves", () => {
    return property(fc.property(recipes(DEFINITE, 120), fields, (recipe, field) => {
      const A = hermitianOver(field, symmetricMatrix(DEFINITE, recipe)),
        factors = cholesky(lowerOnly(A)),
        { L } = factors;
      assertEntries(L, (x, i, j) => i > j || (i === j ? x > 0 : x === 0));
      assertClose(product(L, L.transpose()), A, A.rows);
      checkSolve(A, factors);
    }));
  });

  it("names the first column whose pivot is not positive", () => {
    return property(
      fc.property(
        recipes(DEFINITE, 120),
        fc.nat(),
        fc.constantFrom(0, -1),
        fields,
        (recipe, place, factor, field) => {
          const A = hermitianOver(field, symmetricMatrix(DEFINITE, { ...recipe, rows: recipe.rows + 1 }));
          const k = place % A.rows;
          A.set(k, k, factor * A.get(k, k));
          assertEquals(assertThrows(() => cholesky(A), NotPositiveDefiniteError).column, k);
          assertEquals(tryCholesky(A), undefined);
        },
      ),
    );
  });
});

onBothBackends("LDL^T", (it) => {
  it("restores the matrix with a bounded L, has the signs of the eigenvalues, and solves", () => {
    return property(
      fc.property(recipes(SYMMETRIC, 100), (recipe) => checkLdl(symmetricMatrix(SYMMETRIC, recipe))),
      150,
    );
  });

  it("does so where pivots wait for distant partners", () => {
    for (const family of ["zeroDiagonal", "exchange", "constraintsFirst"]) {
      checkLdl(SYMMETRIC[family](150, seededRandom()));
    }
  });

  it("counts a prescribed inertia", () => {
    const A = withSpectrum(530, (k) => k - 200.5, seededRandom()), factors = ldl(A);
    assertEquals(factors.inertia, { negative: 201, zero: 0, positive: 329 });
    checkSolve(A, factors);
  });
});

onBothBackends("LU", (it) => {
  it("restores the matrix with a bounded L, and solves", () => {
    return property(
      fc.property(recipes(GENERAL, 100), fields, (recipe, field) => {
        const A = rectangularMatrix({ ...recipe, cols: recipe.rows, field });
        const factors = lu(A), { L, U, order } = factors;
        assertEquals(order.toSorted(), range(0, A.rows));
        assertUnitLower(L, field === "real" ? 1 : 1.415);
        assertEntries(U, (x, i, j) => i <= j || x === 0);
        assertClose(product(L, U), A.takeRows(order), A.rows);
        if (recipe.family !== "random" && !recipe.family.startsWith("graded")) return;
        checkSolve(A, factors);
        checkSolve(A.transpose(), factors, "T");
      }),
      80,
    );
  });

  it("factors a view of any shape in place", () => {
    return property(fc.property(recipes({ random: true }, 60), fields, ({ rows, cols, seed }, field) => {
      const A = randomMatrix(rows + 1, cols + 1, seededRandom(seed), field), k = Math.min(A.rows, A.cols);
      const { view, isIntact } = framed(A),
        order = backend().lu(view),
        L = keepLower(view.columns(0, k).clone());
      for (let i = 0; i < k; i++) L.set(i, i, 1);
      assertClose(product(L, keepUpper(view.rowRange(0, k))), A.takeRows(order), k);
      assert(isIntact());
    }));
  });
});

onBothBackends("Each factorisation in place", (it) => {
  it("gives on a view what it gives on a whole matrix, and keeps within it", () => {
    const real = DEFINITE.dominant(45, seededRandom()), complex = withSkewPart(real, seededRandom());
    const both = ["cholesky", "symmetricEigen"].flatMap((kernel) => [[kernel, real], [kernel, complex]]);
    for (const [kernel, A] of [["ldl", real], ...both]) {
      const whole = A.clone(), { view, isIntact } = framed(A);
      for (const target of [whole, view]) backend()[kernel](target, true);
      assertClose(view, whole, 1000);
      assert(isIntact(), kernel);
    }
  });
});

// Tests run on a small stack, as workers do, and some of OpenBLAS's threaded routines need a large one.
describe("The native factorisations on two threads", needs("openblas"), () => {
  it("solve without exhausting the stack", () => {
    for (const n of [150, 400]) {
      const A = DEFINITE.dominant(n, seededRandom());
      withBackend({ backend: "native", threads: 2 }, () => {
        for (const factor of [cholesky, ldl, lu]) checkSolve(A, factor(A));
        const C = withSkewPart(A, seededRandom());
        for (const factor of [cholesky, lu]) checkSolve(C, factor(C));
        if (n === 150) assertClose(asRow(svd(C).values.reverse()), asRow(symmetricEigen(C).values), n);
        assertEquals(pivotedQr(C).rank(), n);
      });
    }
  });
});
