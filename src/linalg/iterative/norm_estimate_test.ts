import { assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { asOperator, LinearMap } from "../operator.ts";
import { estimateNorm } from "./norm_estimate.ts";

describe("estimateNorm", () => {
  it("finds the norm of a matrix of rank one in any units, though its eigenvalues are zero", () => {
    for (const unit of [1, 1e-200, 1e200]) {
      assertAlmostEquals(estimateNorm(asOperator([[0, 3 * unit, 4 * unit], [0, 0, 0]]), 2) / unit, 5, 1e-14);
    }
    assertEquals(estimateNorm(asOperator([[0, 0], [0, 0]]), 8), 0);
  });

  it("needs no adjoint", () => {
    const [square, column] = [[[3, 0], [0, 1]], [[3], [4]]].map((A) => asOperator(A));
    assertAlmostEquals(estimateNorm(new LinearMap(square, square.action), 40), 3, 1e-14);
    assertAlmostEquals(estimateNorm(new LinearMap(column, column.action), 40), 5, 1e-14);
  });
});
