import { assert, assertAlmostEquals, assertEquals, assertLessOrEqual, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { loadDataset } from "../../../datasets/catalogue.ts";
import {
  convectionDiffusion,
  convectionDiffusionEigenvalues,
} from "../../../datasets/convection_diffusion.ts";
import { onRectangle, rectangleProblem, tileProblem } from "../../../datasets/grids.ts";
import { barPencil, tridiagonal } from "../../../datasets/tridiagonal.ts";
import { InputError } from "../../errors.ts";
import { abs, im, minus } from "../../linalg/complex.ts";
import { eigen } from "../../linalg/dense/eigen.ts";
import { pencil } from "../../problems/pencil.ts";
import { jacobiDavidson } from "../jacobi_davidson/jacobi_davidson.ts";
import { Decomposition, schwarzPreconditioner } from "./decomposition.ts";
import { schwarzJacobiDavidson } from "./schwarz_jacobi_davidson.ts";

function assertFinds({ converged, eigenvalues }, expected) {
  assert(converged);
  assertEquals(eigenvalues.length, expected.length);
  eigenvalues.forEach((value, k) =>
    assertLessOrEqual(abs(minus(value, expected[k])), 1e-9 * abs(expected[k]))
  );
}

const square = rectangleProblem("grid-square", "9x9"), chain = pencil({ A: tridiagonal(30, [-1, 2, -1]) });

describe("Jacobi-Davidson with domain decomposition", () => {
  it("finds both copies of double eigenvalues, at the end of the spectrum and inside it", async () => {
    const { problem, exact } = await loadDataset("grid-square:15x15");
    assertFinds(schwarzJacobiDavidson(problem, { count: 6 }), exact(6));
    assertFinds(schwarzJacobiDavidson(problem, { count: 2, target: exact(6)[4] }), exact(6).slice(4));
  });

  it("finds the grid of a bare unsymmetric matrix", () => {
    const result = schwarzJacobiDavidson(convectionDiffusion(14, 11), { count: 3, boxes: "3x2" });
    assertFinds(result, convectionDiffusionEigenvalues(14, 11, 3));
    assertEquals(result.details.subdomains, 6);
  });

  it("finds complex eigenvalues of a real matrix", () => {
    const problem = onRectangle("swirl", [12, 12], [1, 1], {
      u: (_, y) => 30 * (y - 0.5),
      v: (x) => 30 * (0.5 - x),
    });
    const expected = eigen(problem.A).values.toSorted((p, q) => abs(p) - abs(q) || im(q) - im(p)).slice(0, 3);
    assert(im(expected[1]) > 1);
    assertFinds(schwarzJacobiDavidson(problem, { count: 3 }), expected);
  });

  it("tunes a bare matrix on described tiles as it does the dataset, in either sign", () => {
    const problem = tileProblem("tiles-l", "6"), bare = pencil({ A: problem.A.map((value) => -value) });
    const own = schwarzJacobiDavidson(problem, { count: 1 });
    const result = schwarzJacobiDavidson(bare, { count: 1, target: "largest", tiles: "#./#./#./##" });
    assertFinds(result, [-Math.min(...eigen(problem.A).values.map(abs))]);
    result.details.alpha.forEach((alpha, k) => assertAlmostEquals(alpha, own.details.alpha[k], 1e-3));
  });

  it("reads varying coefficients off a bare matrix to 2% of alpha", () => {
    const problem = rectangleProblem("grid-exponential"), expected = new Decomposition(problem).tuning(18);
    new Decomposition(pencil({ A: problem.A })).tuning(18)
      .forEach(({ alpha }, k) => assertAlmostEquals(alpha / expected[k].alpha, 1, 0.02));
  });

  it("needs no grid for a coupling that is not tuned", () => {
    const partition = Array.from({ length: 30 }, (_, i) => Number(i > 11)),
      lowest = 2 - 2 * Math.cos(Math.PI / 31);
    assertFinds(schwarzJacobiDavidson(chain, { count: 1, coupling: "block-jacobi", parts: 3 }), [lowest]);
    assertFinds(schwarzJacobiDavidson(chain, { count: 1, alpha: -2, partition }), [lowest]);
  });

  it("says when it runs out of steps, and stops when aborted", () => {
    const { converged, notices } = schwarzJacobiDavidson(square, { maxIterations: 2 });
    assert(!converged && notices[0].includes("limit of 2"));
    assertThrows(
      () => schwarzJacobiDavidson(square, { signal: AbortSignal.abort(new Error("enough")) }),
      Error,
      "enough",
    );
  });

  for (
    const [problem, options, reason] of [
      [barPencil(), {}, "has a B"],
      [pencil({ A: [[{ re: 1, im: 1 }]] }), {}, "real matrix"],
      [chain, {}, "shows no rectangle"],
      [chain, { coupling: "block-jacobi", boxes: "2x2" }, "Boxes need a grid"],
      [chain, { grid: "5x6" }, "not neighbours"],
      [chain, { grid: "5x5" }, "has 25 points"],
      [chain, { tiles: "##" }, "2 square tiles"],
      [square, { boxes: "10x1" }, "cannot be cut"],
      [square, { boxes: "four" }, "joined by x"],
      [square, { partition: [0, 1] }, "each of 81"],
      [square, { boxes: "2x2", parts: 2 }, "exclude each other"],
      [square, { alpha: -1 }, "singular"],
      [square, { target: "largest" }, "no mode is left"],
      [onRectangle("fast", [6, 6], [1, 1], { u: () => 20 }), {}, "Peclet"],
    ]
  ) {
    it(`refuses with "${reason}"`, () => {
      assertThrows(() => schwarzJacobiDavidson(problem, options), InputError, reason);
    });
  }
});

describe("The Schwarz preconditioner", () => {
  it("gives jacobiDavidson the eigenvalues in less than half the products of none", () => {
    const problem = convectionDiffusion(24, 20),
      preconditioner = schwarzPreconditioner(problem, { boxes: "3x2" });
    const result = jacobiDavidson(problem, { count: 2, preconditioner });
    assertFinds(result, convectionDiffusionEigenvalues(24, 20, 2));
    assertLessOrEqual(
      2 * result.work.products,
      jacobiDavidson(problem, { count: 2, preconditioner: "none" }).work.products,
    );
  });
});
