import { assertEquals, assertLess, assertMatch, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { membrane, membraneEigenvalues } from "../../datasets/membrane.ts";
import { freeCube } from "../../datasets/solid.ts";
import { InputError } from "../errors.ts";
import { norm } from "../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../linalg/dense/matrix.ts";
import { congruent, inner } from "../linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../linalg/random.ts";
import { amls } from "./amls.ts";

function assertClose(actual, expected) {
  assertLess(norm(actual.clone().add(expected, -1)), 1e-9 * norm(expected));
}

describe("Distilled AMLS", () => {
  const problem = membrane(30, 24), everyMode = { count: 40, leafSize: 40, modes: problem.order };

  it("reaches the closed form of a membrane when the tree keeps every mode", () => {
    const { eigenvalues, reducedOrder, notices } = amls(problem, { ...everyMode, distilTo: 250 });
    assertEquals([reducedOrder, notices], [250, []]);
    membraneEigenvalues(30, 24, 40).forEach((value, j) =>
      assertLess(Math.abs(eigenvalues[j] / value - 1), 1e-6)
    );
  });

  it("says so if the Krylov space is too small for the wanted modes", () => {
    assertMatch(amls(problem, { ...everyMode, distilTo: 48 }).notices.join(), /settled on only \d+ of 40/);
  });

  it("has the matrices and the loads of its own basis, rigid modes included", () => {
    const cube = freeCube(4),
      { model, rigidBodyModes } = amls(cube, { leafSize: 40, totalModes: 150, distilTo: 70 });
    const T = model.expand(DenseMatrix.identity(model.order)),
      F = randomMatrix(cube.order, 2, seededRandom());
    assertEquals([model.order, rigidBodyModes], [70, 6]);
    assertClose(model.K, congruent(cube.K, T));
    assertClose(model.M, congruent(cube.M, T));
    assertClose(model.project(F), inner(T, F));
  });

  it("refuses kept DOFs", () => {
    assertThrows(() => amls(problem, { distilTo: 40, keep: 3 }), InputError, "only modal coordinates");
  });
});
