import { assert, assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { convectionDiffusion } from "../../datasets/convection_diffusion.ts";
import { membrane } from "../../datasets/membrane.ts";
import { blockCorrection } from "../../src/eigen/block_corrections/correction.ts";
import { blockInverseIteration, blockRqi } from "../../src/eigen/block_corrections/inverse_iteration.ts";
import { iterativeCorrection, newtonSylvester } from "../../src/eigen/block_corrections/newton.ts";
import { lobpcg } from "../../src/eigen/lobpcg/lobpcg.ts";
import { referencePairs } from "../../src/eigen/pencil_reference.ts";
import { referenceModes } from "../../src/eigen/reference.ts";
import { norm } from "../../src/linalg/dense/entrywise.ts";
import { lu } from "../../src/linalg/dense/lu.ts";
import { qr } from "../../src/linalg/dense/qr.ts";
import { addProduct, inner, multiply } from "../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { combine } from "../../src/linalg/sparse/combine.ts";
import { pencil } from "../../src/problems/pencil.ts";
import {
  decomposedCorrection,
  decomposedInverseIteration,
} from "../../src/reduction/newton_cms/exact_steps.ts";
import { iterativeCms } from "../../src/reduction/newton_cms/iterative_cms.ts";
import { newtonCms } from "../../src/reduction/newton_cms/newton_cms.ts";
import { subdomainModes } from "../../src/reduction/newton_cms/subdomains.ts";
import { withBackend } from "../../src/linalg/backend/select.ts";
import { property } from "../../testing/property.ts";
import { assertSolves, knownCase, pencilCases } from "./known_pencils.ts";
import { knownPencil, pencilRecipes } from "./known_spectra.ts";

function assertSame(X, Y, tolerance = 1e-9) {
  assertLess(norm(X.clone().add(Y, -1)), tolerance * (norm(Y) + 1e-4));
}

/** The states of a run from the wanted eigenvectors, perturbed by `size`. */
function statesOf(method, problem, { count, seed }, size, maxIterations) {
  const { vectors } = referencePairs(problem, { count }), states = [];
  const start = vectors.add(randomMatrix(vectors.rows, count, seededRandom(seed)), size);
  method(problem, { start, maxIterations, absoluteTol: 1e-300, onStep: (state) => states.push(state) });
  return states;
}

const symmetric = pencilCases(12, 30, fc.constant(true)).map((recipe) => ({
  ...recipe,
  problem: knownCase({ ...recipe, mass: "identity", copies: 1, scale: 1 }).problem,
}));

describe("Block corrections", () => {
  for (
    const [method, hermitian] of [[newtonSylvester], [iterativeCorrection], [blockRqi, true], [
      blockInverseIteration,
      true,
    ]]
  ) {
    it(`${method.name} finds the wanted eigenvalues with no start`, () =>
      property(
        fc.property(pencilCases(1, 60, hermitian && fc.constant(true)), (recipe) => {
          const known = knownCase(recipe);
          assertSolves(method(known.problem, known.request), known);
        }),
        10,
      ));
  }

  it("keep U^H U_k = I and U^H R_k = 0 in Newton-Sylvester, whose next residual is -Z U^H A Z", () =>
    property(
      fc.property(symmetric, (recipe) => {
        const states = statesOf(newtonSylvester, recipe.problem, recipe, 0.02, 2), U = states[0].X;
        for (const k of [1, 2]) {
          const { X, R } = states[k], Z = X.clone().add(states[k - 1].X, -1);
          assertSame(inner(U, X), inner(U, U));
          assertLess(norm(inner(U, R)), 1e-11);
          assertSame(R, multiply(Z, inner(U, multiply(recipe.problem.A, Z))).scale(-1));
        }
      }),
      8,
    ));

  it("take the same first step, after which the orthonormal one has the residual -(I - U U^H) W R^H W S^-1", () =>
    property(
      fc.property(symmetric, (recipe) => {
        const [[{ X, R }, { X: sum }], [, next]] = [newtonSylvester, iterativeCorrection].map((method) =>
          statesOf(method, recipe.problem, recipe, 0.02, 1)
        );
        const W = sum.clone().add(X, -1), S = inner(next.X, sum), cubic = multiply(W, inner(R, W)).scale(-1);
        assertSame(multiply(next.X, S), sum);
        assertSame(multiply(next.R, S), addProduct(cubic, next.X, inner(next.X, cubic), -1));
      }),
      8,
    ));

  it("are only quadratic without symmetry", () => {
    const problem = convectionDiffusion(6, 5);
    const [large, small] = [2e-5, 1e-5].map((size) =>
      norm(statesOf(iterativeCorrection, problem, { count: 3, seed: 1 }, size, 1)[1].R)
    );
    assertLess(Math.abs(large / small - 4), 0.1);
  });

  it("leave an invariant subspace alone", () =>
    property(
      fc.property(symmetric, ({ problem, count }) => {
        const start = qr(referencePairs(problem, { count }).vectors).Q;
        assertLess(norm(blockCorrection(problem, start).W), 1e-8);
        assertLess(
          iterativeCorrection(problem, { start, absoluteTol: 1e-300, maxIterations: 2 }).history[2].residual,
          1e-13,
        );
      }),
      5,
    ));
});

describe("Newton and iterative CMS", () => {
  const meshes = fc.record({
    nx: fc.integer({ min: 7, max: 11 }),
    ny: fc.integer({ min: 5, max: 8 }),
    parts: fc.integer({ min: 2, max: 4 }),
  });
  function assertBelow(lower, upper) {
    assert(lower.length > 0 && lower.length === upper.length);
    lower.forEach((value, j) => assertLess(value, upper[j] * (1 + 1e-10)));
  }

  // A count may cut a double eigenvalue of a square subdomain. Only equal bits make every call keep the same mode.
  const portably = (check) => (mesh) => withBackend({ backend: "portable" }, () => check(mesh));

  it("order their Ritz values: exact, full interface, any synthesis, no correction", () =>
    property(
      fc.property(
        meshes,
        portably(({ nx, ny, parts }) => {
          const problem = membrane(nx, ny), options = { parts, modes: 2, count: 4 };
          const values = (interfaceBasis) => newtonCms(problem, { ...options, interfaceBasis }).eigenvalues;
          const [full, none, newton] = ["full", "none", "newton"].map(values);
          assertBelow(referenceModes(problem, options).eigenvalues, full);
          for (const each of [newton, values("mass"), values("schur")]) {
            assertBelow(full, each), assertBelow(each, none);
          }
          assertBelow(values("projected"), newton), assertBelow(newton, values("projected"));
        }),
      ),
      4,
    ));

  it("never raise a Ritz value from step to step, the first of which is Newton-CMS", () =>
    property(
      fc.property(
        meshes,
        portably(({ nx, ny, parts }) => {
          const problem = membrane(nx, ny),
            options = { parts, modes: 4, count: 7 },
            newton = newtonCms(problem, options).eigenvalues;
          const steps = [1, 2, 3].map((maxIterations) =>
            iterativeCms(problem, { ...options, maxIterations })
          );
          assert(!steps[0].converged);
          assertBelow(newton, steps[0].eigenvalues), assertBelow(steps[0].eigenvalues, newton);
          for (const k of [1, 2]) assertBelow(steps[k].eigenvalues, steps[k - 1].eigenvalues);
        }),
      ),
      4,
    ));

  it("take exact steps through the Schur complement, with a mass matrix too", () =>
    property(
      fc.property(meshes, ({ nx, ny, parts }) => {
        const problem = membrane(nx, ny),
          { K, M } = problem,
          subdomains = subdomainModes(problem, { parts, modes: 1 }),
          U = subdomains.vectors;
        assertSame(
          decomposedCorrection(problem, subdomains),
          blockCorrection(pencil({ A: K, B: M }), U).W.add(U),
          1e-7,
        );
        assertSame(
          decomposedInverseIteration(problem, subdomains, 0.77, U),
          lu(combine(1, K, -0.77, M)).solve(multiply(M, U)),
        );
      }),
      4,
    ));
});

describe("Block iterations on structures", () => {
  for (const method of [lobpcg, iterativeCms]) {
    it(`${method.name} finds the lowest modes, whatever is rigid, massless or multiple`, () =>
      property(
        fc.property(pencilRecipes(4, 90), fc.integer({ min: 1, max: 10 }), (recipe, asked) => {
          const { problem, eigenvalues: values, rigid } = knownPencil(recipe),
            count = Math.min(asked, problem.order);
          const result = method(problem, { count }), expected = values.slice(0, count);
          assert(result.converged, result.notices.join(" "));
          assertEquals(result.eigenvalues.length, expected.length);
          expected.forEach((value, j) =>
            assertLess(
              Math.abs(result.eigenvalues[j] - value),
              1e-8 * (Math.abs(value) || (values[rigid] ?? 1)),
            )
          );
        }),
        12,
      ));
  }
});
