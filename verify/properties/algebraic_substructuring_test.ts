import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertLess,
  assertLessOrEqual,
  assertThrows,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { cavity } from "../../datasets/cavity.ts";
import { membrane } from "../../datasets/membrane.ts";
import { freeCube } from "../../datasets/solid.ts";
import { hertzOf } from "../../src/eigen/modal_result.ts";
import { referenceModes } from "../../src/eigen/reference.ts";
import { zeroRows } from "../../src/eigen/zero_rows.ts";
import { InputError } from "../../src/errors.ts";
import { norm } from "../../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { inner } from "../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { Triplets } from "../../src/linalg/sparse/triplets.ts";
import { structure } from "../../src/problems/structure.ts";
import { algebraicSubstructuring } from "../../src/reduction/algebraic/algebraic_substructuring.ts";
import { ritzAngleBounds } from "../../src/reduction/algebraic/angle_bounds.ts";
import { canonicalForm } from "../../src/reduction/algebraic/canonical_form.ts";
import { couplingBound, tauBounds } from "../../src/reduction/algebraic/tau_bounds.ts";
import { truncationBounds } from "../../src/reduction/algebraic/truncation_bounds.ts";
import { craigBampton } from "../../src/reduction/craig_bampton.ts";
import { guyan } from "../../src/reduction/guyan.ts";
import { automaticPartition } from "../../src/reduction/substructuring/layout.ts";
import { property } from "../../testing/property.ts";
import { assertNear } from "./assertions.ts";
import { knownPencil, pencilRecipes, shuffled } from "./known_spectra.ts";

const count = 8, recipes = pencilRecipes(40, 120);
const definite = recipes.map((recipe) => ({ ...recipe, rigid: 0, massless: 0 }));
const simple = fc.tuple(definite, fc.constantFrom("membrane", "rod", "gap")).map(([recipe, spectrum]) => ({
  ...recipe,
  spectrum,
}));
const taus = fc.constantFrom(0.3, 0.1, 0.02);
const variants = fc.constantFrom({}, { parts: 3 }, { levels: 3 }, { interfaceModes: 9 }, {
  levels: 2,
  interfaceModes: 9,
}, { prune: 0.02 });

const slack = (value, eigenvalues) => 1e-9 * Math.abs(value) + 1e-13 * eigenvalues.at(-1);

function assertSame(actual, expected, all = expected) {
  assertEquals(actual.length, expected.length);
  actual.forEach((value, j) => assertAlmostEquals(value, expected[j], slack(value, all), `mode ${j}`));
}

/** Each Ritz value lies between its eigenvalue and what the cut-off bound allows. */
function assertEnclosed(result, exact, wanted = count) {
  const { eigenvalues, estimatedErrors, rigid, converged } = result;
  // A nearly floating separator can leave a model with too few finite modes. The result must then say so.
  assert(eigenvalues.length === wanted || (eigenvalues.length > 0 && !converged));
  eigenvalues.forEach((theta, j) => {
    assertLessOrEqual(exact[j], theta + slack(theta, exact), `mode ${j}`);
    assertEquals([rigid[j], estimatedErrors[j] === null], [exact[j] === 0, exact[j] === 0], `mode ${j}`);
    assertLessOrEqual(theta, exact[j] * (1 + estimatedErrors[j]) + slack(theta, exact), `mode ${j}`);
  });
}

/** Some of these pencils have separators that nearly float. The method must then say so, and owes no accuracy. */
function requireSound({ converged, notices }) {
  fc.pre(!notices.some((notice) => notice.startsWith("Rounding has spoilt")));
  assert(converged, notices.join(" "));
}

/** A known pencil and `zeros` free masses, in coordinates that couple them: x_z + C x_c is the motion of the masses. */
function withZeroRows(recipe, zeros) {
  const { problem, eigenvalues } = knownPencil({ ...recipe, massless: 0 }),
    random = seededRandom(recipe.seed);
  const n = problem.order, order = n + zeros, place = shuffled(order, random), sizes = problem.M.diagonal();
  const K = new Triplets(order, order), M = new Triplets(order, order);
  problem.K.forEach((value, i, j) => K.add(place[i], place[j], value));
  problem.M.forEach((value, i, j) => M.add(place[i], place[j], value));
  for (let z = 0; z < zeros; z++) {
    const near = Math.floor(z * (n - 1) / zeros);
    const row = [[n + z, 1], ...[near, near + 1].map((c) => [c, random() * Math.sqrt(sizes[c])])];
    if (z > 0) row.push([n + z - 1, 0.3]);
    for (const [a, x] of row) for (const [b, y] of row) if (a <= b) M.addSymmetric(place[a], place[b], x * y);
  }
  return { problem: structure({ K: K.compress(), M: M.compress() }), eigenvalues, zeros };
}
const withZeros = fc.tuple(recipes, fc.constantFrom(1, 5, 30)).map(([recipe, zeros]) => ({ recipe, zeros }));

describe("Algebraic substructuring, on spectra known by construction,", () => {
  it("stays between the eigenvalues and the cut-off bound, in free and massless models too", () =>
    property(fc.property(recipes, fc.option(taus, { nil: undefined }), variants, (recipe, tau, variant) => {
      const { problem, eigenvalues } = knownPencil(recipe);
      assertEnclosed(algebraicSubstructuring(problem, { count, tau, ...variant }), eigenvalues);
    })));

  it("is Craig-Bampton with the same modes, Guyan with none, and exact with all", () =>
    property(
      fc.property(definite, taus, (recipe, tau) => {
        const { problem, eigenvalues } = knownPencil(recipe), few = { count: 4 };
        const { model, eigenvalues: values } = algebraicSubstructuring(problem, { ...few, tau });
        assertSame(
          values,
          craigBampton(problem, { ...few, parts: 2, modes: model.details.modesPerPart }).eigenvalues,
        );
        const masters = model.physical.filter((dof) => dof >= 0);
        assertSame(
          algebraicSubstructuring(problem, { ...few, modes: 0 }).eigenvalues,
          guyan(structure({ K: problem.K, M: problem.M, masters }), few).eigenvalues,
        );
        assertSame(
          algebraicSubstructuring(problem, { count, tau: 1e-9 }).eigenvalues,
          eigenvalues.slice(0, count),
        );
      }),
      6,
    ));

  it("chooses the same modes after a permutation, a change of units and a scaling of K", () =>
    property(
      fc.property(simple, taus, (recipe, tau) => {
        const { problem: { K, M, order }, problem } = knownPencil(recipe), random = seededRandom(recipe.seed);
        const partition = automaticPartition(problem, 2), moved = shuffled(order, random);
        const units = Array.from(moved, () => 2 ** Math.floor(20 * random() - 10));
        const changed = (A, factor) =>
          A.block(moved, moved).map((value, i, j) => factor * value * (units[i] * units[j]));
        const [first, second] = [
          structure({ K, M, partition }),
          structure({ K: changed(K, 1e6), M: changed(M, 1), partition: moved.map((dof) => partition[dof]) }),
        ].map((each) => algebraicSubstructuring(each, { count: 4, tau }));
        assertEquals(second.model.details.modesPerPart, first.model.details.modesPerPart);
        assertSame(second.eigenvalues.map((value) => value / 1e6), first.eigenvalues);
      }),
      6,
    ));

  it("meets the bounds (16), (17) and (20) to (25), the first two on any subspace", () =>
    property(
      fc.property(simple, taus, (recipe, tau) => {
        const { problem, eigenvalues } = knownPencil(recipe), [lowest, second] = eigenvalues;
        const vector = referenceModes(problem, { count: 1 }).vectors;
        const exact = { lowest, second, highest: eigenvalues.at(-1), vector };
        const below = (small, large) => assertLessOrEqual(small, large * (1 + 1e-6) + 1e-9);
        const chain = (...pairs) =>
          pairs.slice(1).forEach((pair, k) =>
            ["value", "sine"].forEach((name) => below(pairs[k][name], pair[name]))
          );
        const { model } = algebraicSubstructuring(problem, { count: 1, tau }),
          parts = canonicalForm(problem).components(vector);
        const angle = ritzAngleBounds(problem, model.expand(DenseMatrix.identity(model.order)), exact);
        const cut = truncationBounds(problem, { tau }, exact),
          loose = tauBounds(parts, model.details.modesPerPart, exact);
        chain(angle.errors, angle.bounds, cut.bounds, loose.bounds);
        parts.forEach(({ mu, y, g }, i) => {
          const dropped = y.slice(model.details.modesPerPart[i]).reduce((sum, each) => sum + each * each, 0);
          assertAlmostEquals(cut.dropped[i], dropped, 1e-6 * dropped + 1e-20);
          below(dropped, loose.dropped[i]);
          mu.forEach((value, j) => below(Math.abs(g[j]), couplingBound(lowest, value)));
        });
        const scale = problem.M.diagonal().map((mass) => 1e-3 / Math.sqrt(mass));
        const S = randomMatrix(problem.order, 3, seededRandom(recipe.seed)).scaleRows(scale);
        S.columns(0, 1).add(vector);
        const any = ritzAngleBounds(problem, S, exact);
        chain(any.errors, any.bounds);
      }),
      8,
    ));

  it("represents the wanted modes of a free solid with no option", () => {
    const problem = freeCube(4), exact = referenceModes(problem, { count: 16 }).eigenvalues;
    const { eigenvalues, rigidBodyModes } = algebraicSubstructuring(problem, { count: 16 });
    assertEquals([rigidBodyModes, eigenvalues.length], [6, 16]);
    eigenvalues.slice(6).forEach((theta, j) => assertLess(theta / exact[6 + j] - 1, 0.01));
  });
});

describe("Zero rows of K", () => {
  it("leave the answer with deflate, and else stay as its first modes", () =>
    property(
      fc.property(withZeros, variants, fc.boolean(), ({ recipe, zeros }, variant, deflate) => {
        const { problem, eigenvalues } = withZeroRows(recipe, zeros);
        const exact = deflate ? eigenvalues : [...new Array(zeros).fill(0), ...eigenvalues];
        const request = { count: deflate ? count : count + zeros, deflate };
        const result = algebraicSubstructuring(problem, { ...request, ...variant });
        requireSound(result);
        assertEnclosed(result, exact, request.count);
        if (deflate) {
          const forces = inner(problem.M, result.vectors);
          assertLess(norm(forces.takeRows(zeroRows(problem.K))), 1e-10 * norm(forces));
        }
        const all = algebraicSubstructuring(problem, {
          ...request,
          levels: variant.levels,
          modes: problem.order,
        });
        assertSame(all.eigenvalues, exact.slice(0, request.count), exact);
      }),
      20,
    ));

  it("give a model with the matrices, the loads and the kept DOFs of its own basis", () =>
    property(
      fc.property(withZeros, variants, fc.boolean(), ({ recipe, zeros }, variant, deflate) => {
        const { problem } = withZeroRows({ ...recipe, unit: 1, mixing: 0 }, zeros),
          zero = zeroRows(problem.K);
        const keep = [problem.K.diagonal().findIndex((k) => k > 0), ...deflate ? [] : [zero[0]]];
        const result = algebraicSubstructuring(problem, {
            count: deflate ? count : count + zeros,
            deflate,
            keep,
            ...variant,
          }),
          { model } = result;
        requireSound(result);
        const T = model.expand(DenseMatrix.identity(model.order)),
          F = randomMatrix(problem.order, 2, seededRandom());
        // Some of these parts nearly float, and their constraint modes are large.
        const tolerance = 1e-7;
        assertNear(model.K, inner(T, inner(problem.K, T)), tolerance);
        assertNear(model.M, inner(T, inner(problem.M, T)), tolerance);
        assertNear(model.project(F), inner(T, F), tolerance);
        assertEquals([...model.physical.slice(-keep.length)], keep);
        assertNear(
          T.takeRows(keep),
          DenseMatrix.identity(model.order).rowRange(model.order - keep.length),
          tolerance,
        );
      }),
      12,
    ));

  it("are deflated for every kind of request, by the reference too", () =>
    property(
      fc.property(withZeros, ({ recipe, zeros }) => {
        const { problem, eigenvalues } = withZeroRows({
          ...recipe,
          order: 300,
          spectrum: "membrane",
          rigid: 0,
        }, zeros);
        const { unit } = recipe;
        const requests = [
          [{ count: 3 }, 0, 3],
          [{ count: 3, target: 0 }, 0, 3],
          [{ count: 3, target: 0.2 * unit }, 0, 3],
          [{ count: 3, target: 60.2 * unit }, 58, 61],
          [{ band: [0, hertzOf(4.5 * unit)] }, 0, 4],
          [{ band: [hertzOf(50.5 * unit), hertzOf(53.5 * unit)] }, 50, 53],
        ];
        for (const [request, first, end] of requests) {
          const full = referenceModes(problem, { ...request, deflate: true });
          assertSame(full.eigenvalues, eigenvalues.slice(first, end));
          assertEquals(full.certificate.below, first);
          assertSame(
            algebraicSubstructuring(problem, { ...request, deflate: true, tau: 1e-6 }).eigenvalues,
            full.eigenvalues,
          );
        }
        const largest = referenceModes(problem, { count: 1, target: "largest", deflate: true });
        assertSame(largest.eigenvalues, eigenvalues.slice(-1));
      }),
      1,
    ));

  it("make the other methods name the cure", () => {
    assertThrows(() => craigBampton(cavity()), InputError, "algebraic-substructuring");
  });
});

describe("Algebraic substructuring refuses", () => {
  const problem = membrane(8, 6), loose = structure({ K: [[0, 0, 0], [0, 2, -1], [0, -1, 2]] });
  const massless = structure({ K: [[0, 0, 0], [0, 0, 0], [0, 0, 1]], M: [[1, 1, 0], [1, 1, 0], [0, 0, 1]] });
  const floating = structure({ K: [[0, 0, 0], [0, 1, -1], [0, -1, 1]], partition: [0, 0, 0] });
  const cases = [
    ["a threshold that is not positive", problem, { tau: 0 }, "option tau"],
    ["two rules for the modes", problem, { tau: 0.1, modes: 3 }, "tau and modes exclude"],
    ["parts beside levels", problem, { parts: 2, levels: 2 }, "parts and levels exclude"],
    ["pruning of everything", problem, { prune: 1 }, "option prune"],
    ["to keep what it deflates", loose, { deflate: true, keep: 0 }, "leave deflate out"],
    ["zero rows without mass", massless, {}, "neither stiffness nor mass"],
    ["a given part that floats without its zero rows", floating, {}, "DOFs 1, 2"],
    ["a K of zeros", structure({ K: [[0]] }), {}, "K is zero"],
  ];
  for (const [name, model, options, message] of cases) {
    it(name, () => void assertThrows(() => algebraicSubstructuring(model, options), InputError, message));
  }
});
