import { assert, assertEquals, assertLess, assertLessOrEqual } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { denseSystem } from "../../datasets/bivariate_systems.ts";
import { conj } from "../../src/linalg/complex.ts";
import { norm } from "../../src/linalg/dense/entrywise.ts";
import { lu } from "../../src/linalg/dense/lu.ts";
import { addProduct, multiply } from "../../src/linalg/multiply.ts";
import { seededRandom } from "../../src/linalg/random.ts";
import { lin1, lin2 } from "../../src/multiparameter/bivariate/determinantal.ts";
import { factoredTree } from "../../src/multiparameter/bivariate/factored_tree.ts";
import {
  blockTerms,
  monomialRepresentation,
} from "../../src/multiparameter/bivariate/monomial_representation.ts";
import {
  fullTree,
  greedyTree,
  smallestTree,
  standardTree,
  TREES,
} from "../../src/multiparameter/bivariate/monomial_trees.ts";
import { combination, substituted } from "../../src/multiparameter/bivariate/polynomial.ts";
import { referenceRoots } from "../../src/multiparameter/bivariate/reference.ts";
import { exactMultiplicities } from "../../src/multiparameter/bivariate/root_count.ts";
import { totalDegreeHomotopy } from "../../src/multiparameter/bivariate/total_degree.ts";
import { treeRepresentation } from "../../src/multiparameter/bivariate/tree.ts";
import { asEquations } from "../../src/multiparameter/bivariate/two_parameter.ts";
import { operatorDeterminants } from "../../src/multiparameter/operator_determinants.ts";
import { staircase } from "../../src/multiparameter/staircase.ts";
import { bivariate, polynomialOf, termsOf } from "../../src/problems/bivariate.ts";
import { property } from "../../testing/property.ts";
import { determinantError } from "../claims/determinantal/measures.ts";
import { assertSameSet } from "./assertions.ts";

const between = (min, max) => fc.integer({ min, max }), seeds = fc.noBias(between(1, 2 ** 30));

/** Terms of degree up to n, each present with some chance, and one of degree n. */
function randomTerms(n, seed, density = 1) {
  const random = seededRandom(seed), top = Math.floor(random() * (n + 1));
  const draw = () => ({ re: 2 * random() - 1, im: seed % 2 ? 2 * random() - 1 : 0 });
  return termsOf(polynomialOf(n, (i, j) => random() < density || (j === top && i + j === n) ? draw() : 0));
}

describe("a determinantal representation", () => {
  it("has the determinant p, and no more than its published order", () =>
    property(
      fc.property(between(1, 10), seeds, fc.constantFrom(1, 0.5, 0.15), (n, seed, density) => {
        const { p } = bivariate({ p: randomTerms(n, seed, density), q: "x" }), terms = termsOf(p);
        for (const tree of [...Object.values(TREES), greedyTree]) {
          const pencil = monomialRepresentation(blockTerms(p), tree(terms));
          assertLess(determinantError(pencil, p), 1e-12);
          assertEquals(pencil[0].field, seed % 2 ? "complex" : "real");
        }
        assertLessOrEqual(greedyTree(terms).length, standardTree(n).length);
        for (const specialCases of [false, true]) {
          const nodes = factoredTree(p, specialCases);
          assertLess(determinantError(treeRepresentation(nodes), p), 1e-12);
          assertLessOrEqual(nodes.length, Math.floor(n * (n + 5) / 6));
        }
      }),
      60,
    ));

  it("has as few nodes as a trial of all subsets finds", () =>
    property(
      fc.property(seeds, (seed) => {
        const terms = randomTerms(4, seed, 0.3), all = fullTree(4);
        const sizes = Array.from({ length: 512 }, (_, half) => all.filter((_, k) => (2 * half + 1) >> k & 1))
          .filter((nodes) =>
            [...nodes, ...terms].every(([i, j]) =>
              i + j === 0 || nodes.some(([a, b]) => a <= i && b <= j && a + b === i + j - 1)
            )
          )
          .map((nodes) => nodes.length);
        assertEquals(smallestTree(terms).length, Math.min(...sizes));
      }),
      20,
    ));

  it("leaves pencils that commute after the staircase", () => {
    const { p, q } = denseSystem(4),
      pencils = [p, q].map((each) => treeRepresentation(factoredTree(each, false)));
    const [first, ...others] = staircase(operatorDeterminants(asEquations(pencils))).deltas;
    const [X, Y] = others.map((D) => lu(first).solve(D));
    assertEquals(X.rows, 16);
    assertLess(norm(addProduct(multiply(X, Y), Y, X, -1)), 1e-11 * norm(X) * norm(Y));
  });
});

describe("the roots of a bivariate system", () => {
  it("do not depend on the method, the seed, or the order and scale of p and q", () =>
    property(
      fc.property(between(1, 4), between(1, 4), seeds, (m, n, seed) => {
        const p = randomTerms(m, seed),
          q = randomTerms(n, seed + 2),
          { eigenvalues, residuals } = referenceRoots(bivariate({ p, q }));
        assertEquals(eigenvalues.length, m * n);
        assertLess(Math.max(...residuals), 1e-15);
        if (seed % 2 === 0) {
          assertSameSet(eigenvalues.map((root) => root.map(conj)), eigenvalues, 1e-10);
        }
        const other = bivariate({
          p: q,
          q: p.map(([i, j, { re, im }]) => [i, j, { re: 1e12 * re, im: 1e12 * im }]),
        });
        for (const solve of [lin1, lin2, totalDegreeHomotopy]) {
          assertSameSet(solve(other, { seed }).eigenvalues, eigenvalues, 1e-10);
        }
      }),
      12,
    ));

  it("follow an affine change of the variables", () =>
    property(
      fc.property(seeds, (seed) => {
        const problem = denseSystem(3, seed % 1000), change = [[1, 0, 0], [0.5, 2, -1], [-1, 1, 3]];
        const [p, q] = [problem.p, problem.q].map((each) => termsOf(substituted(each, change)));
        const back = lin2(bivariate({ p, q })).eigenvalues.map((root) =>
          change.slice(1).map((form) => combination(form, [1, ...root]))
        );
        assertSameSet(back, lin2(problem).eigenvalues, 1e-10);
      }),
      6,
    ));

  // Small integers make lines that are parallel, repeated, or three through a point.
  const lines = fc.array(
    fc.tuple(between(-3, 3), between(-2, 2), between(-2, 2)).filter(([, a, b]) => a || b),
    { minLength: 1, maxLength: 3 },
  );
  it("are the crossings, if p and q are products of lines", () =>
    property(
      fc.property(lines, lines, (first, second) => {
        const meets = first.flatMap(([c, a, b]) =>
          second.map(([f, d, e]) => [a * e - b * d, b * f - c * e, c * d - a * f])
        );
        fc.pre(meets.every((point) => point.some((entry) => entry !== 0)));
        const crossings = meets.filter(([w]) => w !== 0).map(([w, x, y]) => [x / w, y / w]);
        const [p, q] = [first, second].map((each) =>
          each.map(([c, a, b]) => `(${c} + ${a}x + ${b}y)`).join("")
        );
        const problem = bivariate({ p, q }),
          repeats = [...Map.groupBy(crossings, String).values()].map(({ length }) => length);
        assertEquals(exactMultiplicities(problem), repeats.sort((a, b) => b - a));
        for (const solve of [referenceRoots, lin1, lin2]) {
          const { converged, eigenvalues } = solve(problem);
          assert(converged);
          assertSameSet(eigenvalues, crossings, 1e-10);
        }
      }),
      25,
    ));
});
