import { assert, assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { DenseMatrix } from "../linalg/dense/matrix.ts";
import { qr } from "../linalg/dense/qr.ts";
import { multiply } from "../linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../linalg/random.ts";
import { findMethod } from "../methods.ts";
import { damped } from "../problems/damped.ts";
import { runMethod } from "../problems/method.ts";
import { multiparameter } from "../problems/multiparameter.ts";
import { parametric } from "../problems/parametric.ts";
import { pencil } from "../problems/pencil.ts";
import { polynomial } from "../problems/polynomial.ts";
import { product } from "../problems/product.ts";
import { matchEigenvalues } from "./matching.ts";
import { productSvd } from "./product/svd.ts";

/** Q^T diag(entry) Q, with one orthogonal Q for each order. */
function withSpectrum(order, entry) {
  const { Q } = qr(randomMatrix(order, order, seededRandom(order)));
  return multiply(Q.transpose(), Q.clone().scaleRows(Array.from({ length: order }, (_, i) => entry(i))));
}

/** Every other row times `rows`, and every other column times `columns`. */
const graded = (A, rows, columns = rows) =>
  DenseMatrix.of(A.rows, A.cols, (i, j) => A.get(i, j) * ((i % 2 ? rows : 1) * (j % 2 ? columns : 1)));
const solve = (id, problem, request) => runMethod(findMethod(id, problem.kind), problem, request);

async function assertFinds(ids, problem, request, expected) {
  for (const id of ids) {
    const { converged, eigenvalues, residuals } = await solve(id, problem, request);
    assert(converged, id);
    assertEquals(eigenvalues.length, expected.length, id);
    assertLess(matchEigenvalues(eigenvalues, expected).worstError, 1e-8, id);
    assertLess(Math.max(...residuals), 1e-7, id);
  }
}

describe("Mixed units change no eigenvalue", () => {
  const A = withSpectrum(14, (i) => i + 1), I = withSpectrum(14, () => 1);
  const iterations = ["arnoldi", "jacobi-davidson", "iterative-correction"];

  it("of a Hermitian pencil", async () => {
    const problem = pencil({ A: graded(A, 1e-8), B: graded(I, 1e-8) });
    await assertFinds([...iterations, "lobpcg", "block-rqi"], problem, { count: 3 }, [1, 2, 3]);
  });

  it("of another pencil, or of a matrix", async () => {
    for (const input of [{ A: graded(A, 1e-9, 1e5), B: graded(I, 1e-9, 1e5) }, { A: graded(A, 1e-8, 1e8) }]) {
      await assertFinds(iterations, pencil(input), { count: 3, target: 5.2 }, [5, 6, 4]);
    }
  });

  it("of an unsymmetric pencil with a penalty spring", async () => {
    const K = DenseMatrix.of(24, 24, (i, j) => [-1.1, 2, -1 / 1.1][j - i + 1] ?? 0);
    K.set(23, 23, 1e20);
    const expected = [1, 2, 3].map((k) => 2 - 2 * Math.cos(k * Math.PI / 24));
    await assertFinds(["reference"], pencil({ A: K, B: DenseMatrix.identity(24) }), { count: 3 }, expected);
  });

  it("of a polynomial", async () => {
    const terms = [withSpectrum(14, (i) => -(i + 1) * (i + 2)), I, I];
    const problem = polynomial({ coefficients: terms.map((term) => graded(term, 1e-8)) });
    await assertFinds(["jacobi-davidson"], problem, { count: 3, target: 5.2 }, [5, 6, 4]);
  });

  it("of a product", async () => {
    const problem = product({ factors: [graded(A, 1, 1e8), graded(A, 1e-8, 1)] });
    await assertFinds(["jacobi-davidson", "periodic-arnoldi"], problem, { count: 3 }, [196, 169, 144]);
    const { values } = productSvd([graded(A, 1e-9, 1), graded(A, 1, 1e9)], { count: 3 });
    assertLess(matchEigenvalues(values, [196, 169, 144]).worstError, 1e-10);
  });

  it("of a right definite two-parameter problem", async () => {
    // i + 1 = lambda + mu and j / 2 = mu - lambda.
    const equations = [[(i) => i + 1, () => 1, () => 1], [(j) => j / 2, () => -1, () => 1]]
      .map((entries) => entries.map((entry) => graded(withSpectrum(3, entry), 1e-9)));
    const expected = [1, 2, 3].flatMap((a) => [0, 0.5, 1].map((b) => [(a - b) / 2, (a + b) / 2]));
    const ids = ["alternating", "jacobi-davidson", "macaulay-null-space", "macaulay-column-space"];
    await assertFinds(ids, multiparameter({ equations }), {}, expected);
  });

  it("of a free damped structure in a dual reduction", async () => {
    // Two chains of unit springs and masses, which share the DOF 4. It alone is in other units.
    const substructures = [0, 4].map((first) => {
      const dofs = [0, 1, 2, 3, 4].map((i) => first + i), units = dofs.map((dof) => dof === 4 ? 1e-9 : 1);
      const K = DenseMatrix.of(5, 5, (i, j) => i === j ? (i % 4 ? 2 : 1) : Math.abs(i - j) === 1 ? -1 : 0);
      const inUnits = (A) => A.scaleRows(units).scaleColumns(units);
      return { K: inUnits(K), M: inUnits(DenseMatrix.identity(5)), dofs };
    });
    for (const id of ["dcb-state-space", "dcb-undamped"]) {
      assertEquals((await solve(id, damped({ substructures }), { count: 2 })).eigenvalues, [0, 0]);
    }
  });

  it("of a parametric model that keeps every mode", async () => {
    const matrices = (change) => ({
      K: graded(withSpectrum(8, (i) => (i + 1) * (1 + change)), 1e-7),
      M: graded(withSpectrum(8, () => 1), 1e-7),
    });
    const components = [{ thickness: 1, changes: [0, 0.1, 0.2, 0.3, 0.4], matrices }];
    await assertFinds(["nx-prom", "mc-prom"], parametric({ components, at: 0.2 }), { count: 3 }, [
      1.2,
      2.4,
      3.6,
    ]);
  });
});
