import { assert, assertAlmostEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { SparseMatrix } from "../../linalg/sparse/matrix.ts";
import { pencil } from "../../problems/pencil.ts";
import { lobpcg } from "./lobpcg.ts";

describe("LOBPCG", () => {
  it("leaves a start that holds other eigenvectors than the wanted ones", () => {
    const problem = pencil({ A: SparseMatrix.diagonal(Array.from({ length: 100 }, (_, i) => i + 1)) });
    const start = DenseMatrix.identity(100).columns(1, 3);
    for (const options of [{}, { preconditioner: "none" }, { guard: 0 }]) {
      const { converged, eigenvalues } = lobpcg(problem, { count: 2, start, ...options });
      assert(converged);
      [1, 2].forEach((exact, j) => assertAlmostEquals(eigenvalues[j], exact, 1e-12));
    }
  });
});
