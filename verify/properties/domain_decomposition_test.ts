import { assert, assertAlmostEquals, assertEquals, assertLessOrEqual } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { onRectangle, onTiles } from "../../datasets/grids.ts";
import {
  fullLengthCorrection,
  interfaceCorrection,
} from "../../src/eigen/domain_decomposition/correction.ts";
import { Decomposition } from "../../src/eigen/domain_decomposition/decomposition.ts";
import { schwarzJacobiDavidson } from "../../src/eigen/domain_decomposition/schwarz_jacobi_davidson.ts";
import { InterfaceModes } from "../../src/eigen/domain_decomposition/tuning.ts";
import { projectedPreconditioner, projector } from "../../src/eigen/jacobi_davidson/correction.ts";
import { abs, minus, negate, re } from "../../src/linalg/complex.ts";
import { eigen } from "../../src/linalg/dense/eigen.ts";
import { norm } from "../../src/linalg/dense/entrywise.ts";
import { lu } from "../../src/linalg/dense/lu.ts";
import { gmres } from "../../src/linalg/iterative/gmres.ts";
import { inner, multiply } from "../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { pencil } from "../../src/problems/pencil.ts";
import { property } from "../../testing/property.ts";

const between = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((k) => k / 100);
const seeds = fc.nat().map(seededRandom);
const couplings = fc.constantFrom(
  "optimised",
  "beta",
  "gamma",
  "beta-gamma",
  "block-jacobi",
  "neumann-dirichlet",
);

/** Constant coefficients on the unit square, with the smallest eigenvalue in closed form. */
const operators = fc.record({
  ...{ nx: fc.integer({ min: 6, max: 10 }), ny: fc.integer({ min: 6, max: 10 }) },
  ...{ a: between(1, 2), b: between(1, 2), u: between(-4, 4), v: between(-4, 4), c: between(-3, 3) },
}).map(({ nx, ny, ...values }) => {
  const fields = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, () => value]));
  const line = (n, a, u) =>
    2 * (n + 1) ** 2 * (a - Math.sqrt(a * a - (u / (2 * n + 2)) ** 2) * Math.cos(Math.PI / (n + 1)));
  const lowest = line(nx, values.a, values.u) + line(ny, values.b, values.v) - values.c;
  return { problem: onRectangle("random", [nx, ny], [1, 1], fields), lowest };
});

const nearest = (values, to) => Math.min(...values.map((value) => abs(minus(value, to))));

describe("The enhanced system", () => {
  it("has the original solution, for any partition and coupling, and an error propagation of low rank", () =>
    property(
      fc.property(operators, couplings, seeds, ({ problem }, coupling, random) => {
        const n = problem.order, partition = Array.from({ length: n }, () => Math.floor(3 * random()));
        const decomposition = new Decomposition(problem, { partition, coupling }), { system } = decomposition;
        const { M, N } = decomposition.at(1), d = randomMatrix(n, 1, random);
        const whole = lu(M.toDense().add(N.toDense(), -1)).solve(system.enhance(d));
        const y = lu(problem.A.toDense().addDiagonal(-1)).solve(d);
        const nodes = [...partition.keys(), ...system.ghosts.map(({ copied }) => copied)];
        assertLessOrEqual(norm(whole.add(y.takeRows(nodes), -1)), 1e-9 * norm(y));
        const owner = [...partition, ...system.ghosts.map(({ node }) => partition[node])];
        M.forEach((_, i, j) => assertEquals(owner[i], owner[j]));
        N.forEach((_, i, j) => assert(i >= n && owner[i] !== owner[j]));
      }),
      10,
    ));

  it("has, for two subdomains at an eigenvalue, a symmetric error spectrum that holds 1", () =>
    property(
      fc.property(
        operators,
        couplings,
        fc.constantFrom("2x1", "1x2"),
        ({ problem, lowest }, coupling, boxes) => {
          const spectrum = new Decomposition(problem, { boxes, coupling }).errorSpectrum(lowest);
          assertLessOrEqual(nearest(spectrum, 1), 1e-8);
          for (const value of spectrum) assertLessOrEqual(nearest(spectrum, negate(value)), 1e-6);
        },
      ),
      15,
    ));

  it("has the same error spectrum on the interface as in full", () =>
    property(
      fc.property(operators, ({ problem }) => {
        const decomposition = new Decomposition(problem, { boxes: "2x1" }), { M, N } = decomposition.at(0);
        const { values } = eigen(lu(M.toDense()).solve(N.toDense()));
        const spectrum = decomposition.errorSpectrum(0);
        for (const value of spectrum) assertLessOrEqual(nearest(values, value), 1e-8);
        // The rest of the full spectrum is zero.
        for (const value of values) assertLessOrEqual(nearest([0, ...spectrum], value), 1e-6);
      }),
      3,
    ));
});

describe("The tuning", () => {
  it("gives an alpha below -1 that damps both ends equally, and that no other beats", () =>
    property(fc.property(operators, between(-1, 1), ({ problem, lowest }, change) => {
      const intervals = problem.grid.height + 1,
        modes = new InterfaceModes(problem.stencils.nodes[0], -lowest, intervals);
      const first = modes.turningPoint + 1,
        best = modes.optimal(first, []),
        worst = modes.damping(first, best);
      assert(best.alpha < -1);
      assertAlmostEquals(modes.damping(intervals, best), worst, 1e-12);
      const other = { ...best, alpha: best.alpha + change };
      assertLessOrEqual(
        worst,
        Math.max(modes.damping(first, other), modes.damping(intervals, other)) + 1e-12,
      );
    })));

  it("predicts the damping of the highest mode, with convection and for every tuned coupling", () =>
    property(
      fc.property(
        operators,
        fc.constantFrom([], ["beta"], ["gamma"], ["beta", "gamma"]),
        ({ problem }, free) => {
          const { height } = problem.grid,
            modes = new InterfaceModes(problem.stencils.nodes[0], 0, height + 1);
          const options = { boxes: "2x1", coupling: free.join("-") || "optimised" };
          const decomposition = new Decomposition(problem, options),
            [{ firstMode }] = decomposition.tuning(0);
          const predicted = modes.damping(height, modes.optimal(firstMode, free));
          // The far boundary, three points away at the least, reflects a little.
          assertLessOrEqual(nearest(decomposition.errorSpectrum(0), predicted), 5e-3);
        },
      ),
      15,
    ));

  it("is the same for a multiple of the bare matrix, and for each strategy if the coefficients are constant", () =>
    property(
      fc.property(
        operators,
        fc.constantFrom(1e-12, -1, 1e12),
        fc.constantFrom("local", "semi-local", "fixed"),
        ({ problem, lowest }, scale, frozen) => {
          const bare = pencil({ A: problem.A.map((value) => scale * value) });
          const expected = new Decomposition(problem).tuning(lowest);
          const found = new Decomposition(bare, { frozen }).tuning(scale * lowest);
          assertEquals(found.length, expected.length);
          found.forEach(({ alpha }, k) => assertAlmostEquals(alpha, expected[k].alpha, 1e-9));
        },
      ),
      20,
    ));
});

describe("The correction", () => {
  it("solves the projected equation on either side, with a preconditioner that removes u", () =>
    property(
      fc.property(operators, couplings, seeds, fc.boolean(), ({ problem }, coupling, random, isComplex) => {
        const field = isComplex ? "complex" : "real", shift = isComplex ? { re: 5, im: 3 } : 5;
        const decomposition = new Decomposition(problem, { coupling }), { system } = decomposition;
        const splitting = decomposition.at(shift), u = randomMatrix(problem.order, 1, random, field);
        const P = projector(u.scale(1 / norm(u))),
          residual = P.apply(randomMatrix(problem.order, 1, random, field));
        const long = system.enhance(u),
          K = projectedPreconditioner({ left: long, right: long }, splitting.inverse);
        assertLessOrEqual(norm(K.apply(long)), 1e-12 * norm(splitting.inverse.apply(long)));
        for (const correction of [fullLengthCorrection, interfaceCorrection]) {
          const t = correction(system, splitting, { left: u, right: u, residual }, {
            solver: gmres,
            tolerance: 1e-12,
            steps: 99,
          });
          assertLessOrEqual(norm(inner(u, t)), 1e-11 * norm(t));
          const image = multiply(problem.A, t).add(t, isComplex ? negate(shift) : -shift);
          assertLessOrEqual(norm(P.apply(image).add(residual)), 1e-8 * norm(residual));
        }
      }),
      12,
    ));
});

describe("The eigenvalue", () => {
  it("does not depend on the partition, the coupling or the side", () =>
    property(
      fc.property(
        operators,
        couplings,
        fc.constantFrom("1x1", "3x1", "1x2", "3x3"),
        fc.constantFrom("left", "right"),
        ({ problem, lowest }, coupling, boxes, preconditionerSide) => {
          const result = schwarzJacobiDavidson(problem, { count: 1, coupling, boxes, preconditionerSide });
          assert(result.converged);
          assertAlmostEquals(re(result.eigenvalues[0]), lowest, 1e-9 * lowest);
        },
      ),
      12,
    ));

  it("of a rectangle of tiles is that of the closed form", () =>
    property(
      fc.property(fc.nat(2), fc.nat(2), fc.integer({ min: 4, max: 6 }), (wider, higher, m) => {
        const problem = onTiles("tiles", Array(higher + 1).fill("#".repeat(wider + 1)), m);
        const term = (more) => 4 * m * m * Math.sin(Math.PI / (2 * m * (more + 1))) ** 2;
        const [value] = schwarzJacobiDavidson(problem, { count: 1 }).eigenvalues;
        assertAlmostEquals(value, term(wider) + term(higher), 1e-9);
      }),
      6,
    ));
});
