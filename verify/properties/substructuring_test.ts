import { assert, assertAlmostEquals, assertEquals, assertGreaterOrEqual, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { freeCube, solid } from "../../datasets/solid.ts";
import { pencilOf } from "../../src/eigen/modal_result.ts";
import { withBackend } from "../../src/linalg/backend/select.ts";
import { norm } from "../../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { inner } from "../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { structure } from "../../src/problems/structure.ts";
import { amls, enhancedAmls } from "../../src/reduction/amls.ts";
import { craigBampton, enhancedCraigBampton } from "../../src/reduction/craig_bampton.ts";
import { guyan, irs } from "../../src/reduction/guyan.ts";
import {
  automaticPartition,
  automaticTree,
  treeOfPartition,
} from "../../src/reduction/substructuring/layout.ts";
import { property } from "../../testing/property.ts";
import { awaitWorkers } from "../roll_call.ts";
import { knownPencil, pencilRecipes, shuffled } from "./known_spectra.ts";
import { onBothBackends } from "./residuals.ts";

const FAMILIES = {
  guyan: [guyan, irs],
  craigBampton: [craigBampton, enhancedCraigBampton],
  amls: [amls, enhancedAmls],
};
const families = fc.constantFrom(...Object.keys(FAMILIES)),
  substructuring = fc.constantFrom("craigBampton", "amls");
const recipes = pencilRecipes(40, 160), held = recipes.map((recipe) => ({ ...recipe, rigid: 0 }));
const count = 8;

/** What a converged reduction promises of its rounding. Some of these models have nearly floating parts. */
const slack = (value, { eigenvalues, rigid }) =>
  1e-8 * Math.max(value, eigenvalues[rigid]) + 1e-13 * eigenvalues.at(-1);

function assertAbove(upper, lower, known) {
  assertEquals(upper.length, count);
  upper.forEach((value, j) => assertGreaterOrEqual(value, lower[j] - slack(value, known), `mode ${j}`));
}

function assertSame(actual, expected, known) {
  assertAbove(actual, expected, known);
  assertAbove(expected.slice(0, count), actual, known);
}

/** Compares entry (i, j) on the scale of the diagonal entries i and j of `size`. */
function assertSameMatrix(actual, expected, size) {
  const scale = size.map((value) => 1 / Math.sqrt(value));
  assertLess(norm(actual.clone().add(expected, -1).scaleRows(scale).scaleColumns(scale)), 1e-7);
}

onBothBackends("Substructuring on spectra known by construction", (it) => {
  it("never goes below the true eigenvalues, and the enhanced form never above the plain one", async () => {
    let runs = 0, spoilt = 0;
    await property(fc.property(recipes, families, (recipe, family) => {
      const known = knownPencil(recipe),
        [plain, enhanced] = FAMILIES[family].map((method) => method(known.problem, { count }));
      runs++;
      if (!plain.converged || !enhanced.converged) return void spoilt++;
      assertAbove(plain.eigenvalues, enhanced.eigenvalues, known);
      assertAbove(enhanced.eigenvalues, known.eigenvalues, known);
      assertEquals(enhanced.reducedOrder, plain.reducedOrder);
    }));
    // A result that a nearly floating part has spoilt says so. That must stay the exception.
    assertLess(spoilt, 0.1 * runs);
  });

  it("is exact with all modes, and no worse with more than with fewer", () =>
    property(
      fc.property(recipes, substructuring, (recipe, family) => {
        const known = knownPencil(recipe), { problem } = known, [plain, enhanced] = FAMILIES[family];
        const [few, more, all] = [8, 20, problem.order].map((totalModes) =>
          plain(problem, { count, totalModes })
        );
        assertAbove(few.eigenvalues, more.eigenvalues, known);
        assertSame(all.eigenvalues, known.eigenvalues, known);
        assertSame(enhanced(problem, { count, modes: problem.order }).eigenvalues, known.eigenvalues, known);
        assertEquals(all.rigidBodyModes, known.rigid);
      }),
      12,
    ));

  it("has the matrices, the loads and the kept DOFs of its own basis, with any interface and coordinates", () =>
    property(
      fc.property(
        held,
        fc.boolean(),
        substructuring,
        fc.nat(2),
        fc.constantFrom(undefined, 9),
        fc.nat(3),
        (recipe, free, family, form, interfaceModes, kept) => {
          const problem = free ? freeCube(3) : knownPencil(recipe).problem,
            random = seededRandom(recipe.seed);
          const keep = Array.from(shuffled(problem.order, random).slice(0, kept));
          const options = {
            count,
            totalModes: 12,
            interfaceModes,
            ...(kept > 0 && { keep }),
            ...(form === 2 && { coordinates: "modal" }),
          };
          const { model } = FAMILIES[family][Math.sign(form)](problem, options),
            T = model.expand(DenseMatrix.identity(model.order));
          const top = pencilOf(problem).ratios.greatest, size = model.K.clone().add(model.M, top).diagonal();
          assertSameMatrix(model.K, inner(T, inner(problem.K, T)), size);
          assertSameMatrix(model.M, inner(T, inner(problem.M, T)), size.map((value) => value / top));
          const F = inner(problem.K, randomMatrix(problem.order, 2, random)),
            scale = size.map((value) => 1 / Math.sqrt(value));
          assertLess(
            norm(model.project(F).add(inner(T, F), -1).scaleRows(scale)),
            1e-7 * norm(inner(T, F).scaleRows(scale)),
          );
          assertEquals([...model.physical.slice(model.order - kept)], keep);
          for (const [k, dof] of keep.entries()) {
            assertAlmostEquals(T.get(dof, model.order - kept + k), 1, 1e-8);
          }
        },
      ),
      30,
    ));

  it("distils to a projection above the undistilled model, and to that model if the space is whole", () =>
    property(
      fc.property(recipes, (recipe) => {
        const known = knownPencil(recipe),
          { problem } = known,
          options = { count, levels: 3, totalModes: 60 };
        const [plain, small, whole] = [undefined, 32, problem.order].map((distilTo) =>
          amls(problem, { ...options, distilTo })
        );
        fc.pre(plain.converged);
        assertEquals([small.converged, whole.converged, whole.rigidBodyModes], [
          true,
          true,
          plain.rigidBodyModes,
        ]);
        assertAbove(small.eigenvalues, plain.eigenvalues, known);
        assertSame(whole.eigenvalues, plain.eigenvalues, known);
      }),
      12,
    ));

  it("does not change when the DOFs are renumbered and the units are changed", () =>
    property(
      fc.property(held, families, fc.nat(1), (recipe, family, form) => {
        // Cutting a cluster of substructure modes would leave the choice among them open.
        const known = knownPencil({ ...recipe, spectrum: "rod" }),
          { K, M, order } = known.problem,
          random = seededRandom(recipe.seed);
        const partition = automaticPartition(known.problem, 3),
          { label, parent } = automaticTree(known.problem, { levels: 2 });
        const masters = shuffled(order, random).slice(0, 24),
          p = shuffled(order, random),
          units = Array.from(p, () => 10 ** (4 * random()));
        const change = (A, factor) =>
          A.block(p, p).map((value, i, j) => factor * value * (units[i] * units[j]));
        const changed = structure({
          ...{ K: change(K, 1e7), M: change(M, 1e-3), masters: masters.map((dof) => p.indexOf(dof)) },
          ...{
            partition: p.map((dof) => partition[dof]),
            tree: { label: p.map((dof) => label[dof]), parent },
          },
        });
        const [before, after] = [structure({ K, M, masters, partition, tree: { label, parent } }), changed]
          .map((problem) => FAMILIES[family][form](problem, { count }).eigenvalues);
        assertSame(after.map((value) => value / 1e10), before, known);
      }),
      20,
    ));

  it("is Craig-Bampton on a tree of one level, and condensation without modes", () =>
    property(
      fc.property(held, fc.nat(1), (recipe, form) => {
        const known = knownPencil({ ...recipe, massless: 0 }),
          { K, M } = known.problem,
          partition = automaticPartition(known.problem, 4);
        const masters = [...partition.keys()].filter((dof) => partition[dof] < 0);
        const problem = structure({ K, M, partition, masters, tree: treeOfPartition(partition) });
        const solve = (family, options) => FAMILIES[family][form](problem, { count, ...options }).eigenvalues;
        assertSame(
          solve("amls", { modes: 3 }),
          solve("craigBampton", { modes: 3, coordinates: "modal" }),
          known,
        );
        assertSame(solve("craigBampton", { modes: 0 }), solve("guyan", {}), known);
      }),
      10,
    ));
});

describe("Substructuring on the portable back end", () => {
  it("gives the same bits and the same counted work on 1, 2 and 3 threads", () => {
    const problem = solid(24, 4, 4);
    const cases = [
      [enhancedCraigBampton, { count, parts: 4 }],
      [enhancedAmls, { count }],
      [amls, { count: 70, leafSize: 100, totalModes: 400, distilTo: 192 }],
    ];
    for (const [method, options] of cases) {
      const [one, ...others] = [1, 2, 3].map((threads) =>
        withBackend({ backend: "portable", threads }, () => {
          awaitWorkers();
          const { eigenvalues, vectors, work: { products, solves, factorisations } } = method(
            problem,
            options,
          );
          return { eigenvalues, vectors: vectors.data, products, solves, factorisations };
        })
      );
      assert(one.solves > 0);
      for (const other of others) assertEquals(other, one);
    }
  });
});
