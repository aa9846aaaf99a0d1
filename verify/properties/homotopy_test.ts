import { assert, assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { randomMultiparameter } from "../../datasets/multiparameter.ts";
import { withStaging } from "../../src/linalg/backend/portable/staging.ts";
import { abs, conj, divide, minus, plus, times } from "../../src/linalg/complex.ts";
import { eigen } from "../../src/linalg/dense/eigen.ts";
import { entriesOf, norm } from "../../src/linalg/dense/entrywise.ts";
import { lu } from "../../src/linalg/dense/lu.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { singularValues } from "../../src/linalg/dense/svd.ts";
import { multiply } from "../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { Equations, type Tuple } from "../../src/multiparameter/equations.ts";
import { census, retrack } from "../../src/multiparameter/homotopy/census.ts";
import { alphaBounds } from "../../src/multiparameter/homotopy/certificate.ts";
import { fiberCondition, intersectionCondition } from "../../src/multiparameter/homotopy/conditioning.ts";
import { fiberProduct, pathCount } from "../../src/multiparameter/homotopy/homotopies.ts";
import { followPaths } from "../../src/multiparameter/homotopy/paths.ts";
import { diagonalHomotopy, fiberHomotopy } from "../../src/multiparameter/homotopy/solve.ts";
import { roomForSystem, System } from "../../src/multiparameter/homotopy/system.ts";
import { Workspace } from "../../src/multiparameter/homotopy/workspace.ts";
import { operatorDeterminants } from "../../src/multiparameter/operator_determinants.ts";
import { vectorsIn } from "../../src/multiparameter/result.ts";
import { solutionAt, tupleDistance } from "../../src/multiparameter/solutions.ts";
import { Monitor } from "../../src/problems/monitor.ts";
import { multiparameter } from "../../src/problems/multiparameter.ts";
import { property } from "../../testing/property.ts";
import { fields, seeds } from "./arbitraries.ts";
import { assertSameSet } from "./assertions.ts";

const cases = fc.tuple(
  fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 2, maxLength: 3 }),
  seeds,
  fields,
).map(([sizes, seed, field]) => {
  const problem = randomMultiparameter(sizes, seed, field);
  return { problem, sizes, seed, k: sizes.length, equations: new Equations(problem.equations) };
});

const solve = (equations: readonly (readonly DenseMatrix[])[], seed = 1) =>
  fiberHomotopy(multiparameter({ equations }), { seed, drawn: 0 });

const assertSame = (found: Tuple[], expected: Tuple[]) => assertSameSet(found, expected, 1e-9, {});

describe("the fiber product homotopy", () => {
  it("finds eigenvalues whose sums are the traces of Delta_0^-1 Delta_j, as the diagonal homotopy does", () =>
    property(
      fc.property(cases, ({ problem, seed }) => {
        const { eigenvalues, converged, residuals } = fiberHomotopy(problem, { seed, drawn: 0 });
        assert(converged && eigenvalues.length === problem.order && Math.max(...residuals) < 5e-15);
        const [first, ...others] = operatorDeterminants(problem.equations);
        others.forEach((delta, j) => {
          const values = eigenvalues.map((value) => value[j]), quotient = lu(first).solve(delta);
          const gap = values.reduce((sum, z, i) => plus(sum, minus(z, quotient.getComplex(i, i))), 0);
          assert(abs(gap) < 1e-9 * norm(quotient));
        });
        assertSame(diagonalHomotopy(problem, { seed, drawn: 0 }).eigenvalues, eigenvalues);
        if (problem.field === "real") assertSame(eigenvalues.map((value) => value.map(conj)), eigenvalues);
      }),
      20,
    ));

  it("does not depend on the seed, the order of the equations, equivalences, or the units", () =>
    property(
      fc.property(cases, ({ equations, seed }) => {
        const random = seededRandom(seed), factors = [1, 1e-9, 1e6, 1];
        const changed = equations.dense.toReversed().map((matrices, i) => {
          const n = matrices[0].rows,
            [P, Q] = [0, 1].map(() => randomMatrix(n, n, random).addDiagonal(n + 1));
          return matrices.map((A, j) => multiply(P, multiply(A, Q)).scale(factors[j] * (i === 0 ? 1e12 : 1)));
        });
        const found = solve(changed, seed).eigenvalues.map((value) =>
          value.map((z, j) => times(z, factors[j + 1]))
        );
        assertSame(found, solve(equations.dense).eigenvalues);
      }),
      15,
    ));

  it("gives the Cartesian product of the spectra of uncoupled equations", () =>
    property(
      fc.property(cases, ({ equations }) => {
        const uncoupled = equations.dense.map((row, i) =>
          row.map((A, j) => j === 0 || j === i + 1 ? A : A.clone().clear())
        );
        const expected = uncoupled.reduce<Tuple[]>(
          (tuples, row, i) =>
            tuples.flatMap((tuple) => eigen(row[0], row[i + 1]).values.map((z) => [...tuple, z])),
          [[]],
        );
        assertSame(solve(uncoupled).eigenvalues, expected);
      }),
      10,
    ));

  it("keeps each copy on its hypersurface, and ends with a condition number that the mixing does not change", () =>
    property(
      fc.property(cases, ({ problem, equations, seed, k }) => {
        const result = fiberHomotopy(problem, { seed, paths: 0 }), [{ trace, value }] = result.paths;
        for (const { t, copies } of trace!) {
          for (let i = 0; i < k; i++) {
            const copy = entriesOf(copies.columns(i, i + 1)),
              sigma = singularValues(equations.at(i, copy)).at(-1)!;
            assert(sigma < (t === 0 ? 1e-14 : 1e-5) * equations.weight(i, copy));
          }
        }
        const kappa = fiberCondition(equations, solutionAt(equations, value));
        assert(kappa >= 1 - 1e-12);
        assertAlmostEquals(
          intersectionCondition(equations, trace!.at(-1)!.copies, result.linearSpaceAt(1)) / kappa,
          1,
          1e-3,
        );
      }),
      10,
    ));

  it("solves with the Jacobian that finite differences give, in either storage", () =>
    property(
      fc.property(
        cases,
        fc.constantFrom("dense" as const, "sparse" as const),
        ({ equations, sizes, seed, k }, storage) => {
          const random = seededRandom(seed),
            homotopy = fiberProduct(equations, random, { storage }),
            s = 0.4,
            h = 1e-6;
          const F = (z: DenseMatrix) => {
            const vectors = vectorsIn(z.rowRange(k * k), sizes, 0),
              W = homotopy.S.clone().scale(s).add(homotopy.G, 1 - s);
            return DenseMatrix.fromRows([
              ...vectors.flatMap((x, i) =>
                entriesOf(equations.apply(i, entriesOf(z.rowRange(i * k, i * k + k)), x))
              ),
              ...vectors.map((x, i) => minus(multiply(homotopy.fibers[i].chart, x).getComplex(0, 0), 1)),
              ...entriesOf(multiply(W, z.rowRange(0, k * k))).map((entry) => minus(entry, s)),
            ].map((entry) => [entry]));
          };
          withStaging(roomForSystem(homotopy), (arena) => {
            const space = new Workspace(arena), system = new System(space, homotopy);
            system.start(0);
            const z = space.view(system.z, system.length).add(
              randomMatrix(system.length, 1, random, "complex"),
              0.1,
            );
            system.linearise(s);
            system.correction();
            const step = space.view(system.solution, system.length);
            const slope = F(z.clone().add(step, h)).add(F(z.clone().add(step, -h)), -1).scale(divide(0.5, h));
            assert(norm(slope.add(F(z), -1)) < 1e-7 * norm(F(z)));
          });
        },
      ),
      12,
    ));

  it("recovers the eigenvalue of a path that has jumped", () =>
    property(
      fc.property(seeds, (seed) => {
        const sizes = [3, 3], equations = new Equations(randomMultiparameter(sizes, seed).equations);
        const homotopy = fiberProduct(equations, seededRandom(seed));
        const settings = { tracker: "safe" as const, care: 1, endgame: false, traced: [] };
        const ends = followPaths(homotopy, [...Array(pathCount(homotopy)).keys()], settings);
        ends[2] = { ...ends[7], index: 2 };
        assertEquals(census(ends, sizes).simple.length, 8);
        const again = retrack(homotopy, ends, settings, new Monitor());
        assertEquals([census(again.ends, sizes).simple.length, [...again.retracked].sort()], [9, [2, 7]]);
      }),
      4,
    ));

  it("has alpha bounds that pass at an eigenvalue, and fail halfway to another", () =>
    property(
      fc.property(seeds, (seed) => {
        const problem = randomMultiparameter([2, 3], seed, "complex"),
          equations = new Equations(problem.equations);
        const [value, ...others] = fiberHomotopy(problem, { drawn: 0 }).eigenvalues;
        const [nearest] = others.sort((a, b) => tupleDistance(a, value) - tupleDistance(b, value));
        const halfway = value.map((z, j) => divide(plus(z, nearest[j]), 2));
        assert(alphaBounds(equations, solutionAt(equations, value)).classical < 1e-6);
        assert(alphaBounds(equations, solutionAt(equations, halfway)).sharp > 0.15);
      }),
      6,
    ));
});
