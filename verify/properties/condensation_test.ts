import { assert, assertEquals, assertGreaterOrEqual, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { inverse, Matrix } from "ml-matrix";
import { assemble } from "../../src/fem/assembly.ts";
import { gridMesh } from "../../src/fem/mesh.ts";
import { averagedDirectors, mitc4 } from "../../src/fem/shell.ts";
import { spectrum } from "../../src/fem/test_oracle.ts";
import { toMlMatrix } from "../../src/linalg/convert.ts";
import { complement, range } from "../../src/linalg/indices.ts";
import { seededRandom } from "../../src/linalg/random.ts";
import { structure } from "../../src/problems/structure.ts";
import { dynamicCondensation } from "../../src/reduction/dynamic_condensation.ts";
import { dynamicCondenser } from "../../src/reduction/dynamic_condenser.ts";
import { guyan } from "../../src/reduction/guyan.ts";
import { property } from "../../testing/property.ts";
import { assertSameList } from "./assertions.ts";
import { knownPencil, pencilRecipes, shuffled } from "./known_spectra.ts";

const count = 5, recipes = pencilRecipes(16, 40);
const plain = recipes.map((recipe) => ({
  ...recipe,
  spectrum: "rod",
  rigid: 0,
  massless: 0,
  unit: 1,
  mixing: 0,
}));

/** A held model with simple eigenvalues, 8 random masters, and its matrices for ml-matrix, the oracle here. */
function example(recipe) {
  const known = knownPencil(recipe),
    { problem } = known,
    order = [...shuffled(problem.order, seededRandom(recipe.seed))];
  const masters = order.slice(0, 8), slaves = [...complement(masters, problem.order)];
  return { ...known, order, masters, slaves, K: toMlMatrix(problem.K), M: toMlMatrix(problem.M) };
}

const congruence = (A, T) => T.transpose().mmul(A).mmul(T);
const assertNear = (A, B, tolerance = 1e-9) => assertLess(Matrix.sub(A, B).norm(), tolerance * B.norm());

describe("Static condensation", () => {
  it("projects on a basis that leaves the slaves unloaded, and so is exact for loads on masters", () =>
    property(
      fc.property(plain, (recipe) => {
        const { problem, masters, slaves, K, M } = example(recipe),
          { model } = guyan(problem, { count, masters });
        const T = toMlMatrix(model.expand(Matrix.eye(8))), physical = [...model.physical];
        assertNear(toMlMatrix(model.K), congruence(K, T));
        assertNear(toMlMatrix(model.M), congruence(M, T));
        assertLess(K.mmul(T).subMatrixRow(slaves).norm(), 1e-12 * K.norm());
        assertNear(T.mmul(inverse(toMlMatrix(model.K))), inverse(K).subMatrixColumn(physical));
      }),
      15,
    ));

  it("stays above the true eigenvalues, keeps the rigid modes, and only gains from more masters", () =>
    property(
      fc.property(recipes, (recipe) => {
        const { problem, eigenvalues, rigid } = knownPencil(recipe), slack = 1e-11 * eigenvalues.at(-1);
        const few = guyan(problem, { count: 8, masters: 10 }), masters = [...few.model.physical];
        const more = guyan(problem, {
          count: 8,
          masters: [...masters, ...complement(masters, problem.order).slice(0, 3)],
        });
        assertEquals(
          few.estimatedErrors.map((eta) => eta === null),
          few.eigenvalues.map((_, j) => j < rigid),
        );
        few.eigenvalues.forEach((value, j) => {
          assertGreaterOrEqual(value * (1 + 1e-9) + slack, more.eigenvalues[j]);
          assertGreaterOrEqual(more.eigenvalues[j] * (1 + 1e-9) + slack, eigenvalues[j]);
        });
      }),
      25,
    ));
});

describe("The estimate of Kim and Lee", () => {
  it("equals its printed definition, and Kidder's vectors their printed basis", () =>
    property(
      fc.property(plain, (recipe) => {
        const { problem, masters, slaves, K, M } = example(recipe), options = { count, masters };
        const { eigenvalues, estimatedErrors, vectors } = guyan(problem, options);
        const recovered = toMlMatrix(guyan(problem, { ...options, recovery: "kidder" }).vectors);
        const F = inverse(K.selection(slaves, slaves)), FMF = F.mmul(M.selection(slaves, slaves)).mmul(F);
        const K21 = K.selection(slaves, masters), M21 = M.selection(slaves, masters);
        eigenvalues.forEach((lambda, j) => {
          const u = toMlMatrix(vectors).getColumnVector(j), r = Matrix.zeros(problem.order, 1);
          const Tr = F.mmul(M21).sub(FMF.mmul(K21)).mul(lambda).add(FMF.mmul(M21).mul(lambda * lambda));
          Tr.mmul(u.subMatrixRow(masters)).to1DArray().forEach((value, i) => r.set(slaves[i], 0, value));
          const A = Matrix.sub(M, Matrix.div(K, lambda)), Ar = A.mmul(r), whole = Matrix.add(u, r);
          assertSameList([estimatedErrors[j]], [2 * u.dot(Ar) + r.dot(Ar)], 1e-7);
          assertSameList([estimatedErrors[j]], [2 * M.mmul(u).dot(r) + r.dot(Ar)], 1e-7);
          assertNear(recovered.getColumnVector(j), whole.div(Math.sqrt(congruence(M, whole).get(0, 0))));
        });
      }),
      15,
    ));

  it("is zero, like the error, without slaves or without their mass; and is not negative without mass coupling", () =>
    property(
      fc.property(plain, (recipe) => {
        const { problem: { K, M, order }, masters } = example(recipe), isMaster = (i) => masters.includes(i);
        const all = guyan(structure({ K, M }), { count, masters: [...range(0, order)] });
        const light = structure({
          K,
          M: M.map((value, i, j) => isMaster(i) && isMaster(j) ? value : 0),
          masters,
        });
        const exact = spectrum({ K: light.M, M: K }).reverse().slice(0, count).map((mu) => 1 / mu);
        const massless = guyan(light, { count });
        assertSameList(massless.eigenvalues, exact, 1e-8);
        assertSameList(all.eigenvalues, spectrum({ K, M }).slice(0, count), 1e-8);
        assert([...all.estimatedErrors, ...massless.estimatedErrors].every((eta) => eta === 0));
        const split = structure({
          K,
          M: M.map((value, i, j) => isMaster(i) === isMaster(j) ? value : 0),
          masters,
        });
        assert(guyan(split, { count }).estimatedErrors.every((eta) => eta >= 0));
      }),
      15,
    ));

  it("does not depend on units, numbering or the signs of the DOFs", () =>
    property(
      fc.property(plain, fc.constantFrom(1e-9, 1e12), fc.constantFrom(1e-6, 1e3), (recipe, k, m) => {
        const { problem, masters, order } = example(recipe), before = guyan(problem, { count, masters });
        const changed = (A, unit) =>
          A.block(order, order).map((value, i, j) => unit * value * (-1) ** (i + j));
        const other = structure({ K: changed(problem.K, k), M: changed(problem.M, m), masters: range(0, 8) });
        const after = guyan(other, { count });
        assertSameList(after.eigenvalues, before.eigenvalues.map((value) => value * k / m), 1e-8);
        assertSameList(after.estimatedErrors, before.estimatedErrors, 1e-8);
      }),
      15,
    ));

  it("does not change when a free shell is turned", () => {
    const turned = (angle) => {
      const c = Math.cos(angle), s = Math.sin(angle), turn = ([x, y, z]) => [c * x - s * z, y, s * x + c * z];
      const mesh = gridMesh([4, 4], ([i, j]) => turn([i, 0.7 * j, 0.1 * i * j]));
      const directors = averagedDirectors(mesh), material = { young: 1, poisson: 0.3, density: 1 };
      const { K, M, nodeOf } = assemble(mesh, mitc4(material, 0.1, (node) => directors[node]));
      const masters = range(0, K.rows).filter((dof) => mesh.points[nodeOf[dof]].every((i) => i % 2 === 0));
      return guyan(structure({ K, M, masters }), { count: 10 }).estimatedErrors.slice(6);
    };
    const upright = turned(0);
    return property(
      fc.property(fc.integer({ min: 1, max: 6 }), (angle) => assertSameList(turned(angle), upright, 1e-6)),
      3,
    );
  });
});

describe("Dynamic condensation", () => {
  it("inverts the masters' block of the dynamic flexibility", () =>
    property(
      fc.property(plain, fc.integer({ min: 0, max: 60 }), (recipe, whole) => {
        const { problem, masters, slaves, K, M } = example(recipe), lambda = whole + 0.5;
        const { D, slaveModes } = dynamicCondenser(problem, masters)(lambda);
        const flexibility = inverse(Matrix.sub(K, Matrix.mul(M, lambda))).selection(masters, masters);
        assertNear(toMlMatrix(D).mmul(flexibility), Matrix.eye(8), 1e-7);
        const held = spectrum({ K: K.selection(slaves, slaves), M: M.selection(slaves, slaves) });
        assertEquals(slaveModes, held.filter((value) => value < lambda).length);
      }),
      15,
    ));

  it("gives the true eigenvalues whenever it says that it converged, as it mostly does", async () => {
    let cases = 0, converged = 0;
    await property(
      fc.property(recipes, fc.constantFrom(undefined, 8, 20), (recipe, masters) => {
        const { problem, eigenvalues, rigid } = knownPencil(recipe);
        const result = dynamicCondensation(problem, { count: 8, masters });
        cases++;
        if (!result.converged) return assert(result.notices.length > 0);
        converged++;
        assertEquals(result.rigidBodyModes, rigid);
        assertSameList(result.eigenvalues.slice(rigid), eigenvalues.slice(rigid, 8), 1e-7);
      }),
      20,
    );
    assertGreaterOrEqual(converged, cases / 2);
  });
});
