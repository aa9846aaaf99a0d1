import { assert, assertAlmostEquals, assertStringIncludes } from "@std/assert";
import { it } from "@std/testing/bdd";
import { DenseMatrix } from "../linalg/dense/matrix.ts";
import { pencil } from "../problems/pencil.ts";
import { structure } from "../problems/structure.ts";
import { arnoldi } from "./arnoldi.ts";
import { referencePairs } from "./pencil_reference.ts";
import { referenceModes } from "./reference.ts";

it("The largest eigenvalues below that of a penalty spring are right, or not converged", () => {
  const n = 150, K = DenseMatrix.of(n, n, (i, j) => i === j ? 2 : Math.abs(i - j) === 1 ? -1 : 0);
  K.set(0, 0, 1e12);
  const solvers = [[referenceModes, structure({ K })], [referencePairs, pencil({ A: K })], [
    arnoldi,
    pencil({ A: K }),
  ]];
  for (const [solve, problem] of solvers) {
    const { converged, certified, notices } = solve(problem, { count: 3, target: "largest" });
    assert(!converged && !certified);
    assertStringIncludes(notices.join(), "target near them");
    const near = solve(problem, { count: 1, target: 5 });
    assert(near.converged);
    assertAlmostEquals(near.eigenvalues[0], 2 + 2 * Math.cos(Math.PI / n), 1e-10);
  }
});

it("An eigenvalue far below the others costs those near a target no digits", () => {
  const A = DenseMatrix.diagonal(Array.from({ length: 150 }, (_, i) => i || -1e12));
  const { certified, eigenvalues } = referencePairs(pencil({ A }), { count: 2, target: 7.2 });
  assert(certified);
  [7, 8].forEach((value, j) => assertAlmostEquals(eigenvalues[j], value, 1e-11));
});
