import { assert, assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { matchEigenvalues } from "../eigen/matching.ts";
import { times } from "../linalg/complex.ts";
import { randomMatrix, seededRandom } from "../linalg/random.ts";
import { multiparameter } from "../problems/multiparameter.ts";
import { Equations } from "./equations.ts";
import { linearisedQuadratic } from "./homotopy/quadratic.ts";
import { fiberHomotopy } from "./homotopy/solve.ts";
import { referenceMultiparameter } from "./reference.ts";
import { vectorsIn } from "./result.ts";

const random = seededRandom(3);
const drawn = (order, terms) =>
  [0, 1].map(() => Array.from({ length: terms }, () => randomMatrix(order, order, random)));
const mapped = (equations, change) => equations.map((own) => own.map((A, j) => change(A.clone(), j)));

/** The eigenvalues of a scaled problem, in the units of the plain one, are the plain one's. */
function assertSame(solve, scaled, plain, units = [1, 1]) {
  const { converged, eigenvalues, vectors } = solve(scaled), expected = solve(plain).eigenvalues;
  assert(converged);
  assertEquals(eigenvalues.length, expected.length);
  const found = eigenvalues.map((value) => value.map((z, j) => times(z, 1 / units[j])));
  assertLess(matchEigenvalues(found, expected).worstError, 1e-9);
  const equations = new Equations(scaled.equations);
  eigenvalues.forEach((value, k) =>
    assertLess(equations.backwardError(value, vectorsIn(vectors, scaled.sizes, k)), 1e-12)
  );
}

describe("The units of a multiparameter problem", () => {
  const linear = drawn(3, 3), quadratic = drawn(2, 6);

  for (const solve of [referenceMultiparameter, fiberHomotopy]) {
    it(`change no eigenvalue, in a row or a column: ${solve.name}`, () => {
      for (const change of [(A) => A.scaleRows([1, 1, 1e-8]), (A) => A.scaleColumns([1e12, 1, 1e-3])]) {
        assertSame(
          solve,
          multiparameter({ equations: mapped(linear, change) }),
          multiparameter({ equations: linear }),
        );
      }
    });

    it(`change none of a singular problem, in an equation or a parameter: ${solve.name}`, () => {
      const plain = linearisedQuadratic(quadratic);
      for (const [size, l, m] of [[1e6, 1, 1], [1e-9, 1, 1], [1, 1e7, 1e7], [1, 1e12, 1e-5]]) {
        const scaled = mapped(quadratic, (A, j) => A.scale(size / [1, l, m, l * l, l * m, m * m][j]));
        assertSame(solve, linearisedQuadratic(scaled), plain, [l, m]);
      }
    });
  }
});
