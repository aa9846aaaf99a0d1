import { assert, assertEquals, assertLess, assertMatch, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { deficientExample } from "../../datasets/gaussian_multiparameter.ts";
import { randomMultiparameter, randomRightDefinite } from "../../datasets/multiparameter.ts";
import { halfEllipse, parabolicDomain } from "../../datasets/two_parameter.ts";
import { InputError } from "../../src/errors.ts";
import { abs, minus, plus, times } from "../../src/linalg/complex.ts";
import { norm } from "../../src/linalg/dense/entrywise.ts";
import { kronecker } from "../../src/linalg/dense/kronecker.ts";
import { lu } from "../../src/linalg/dense/lu.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { rank } from "../../src/linalg/dense/svd.ts";
import { multiply } from "../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { TooLargeError } from "../../src/memory.ts";
import { Equations } from "../../src/multiparameter/equations.ts";
import { operatorDeterminants } from "../../src/multiparameter/operator_determinants.ts";
import { referenceMultiparameter as reference } from "../../src/multiparameter/reference.ts";
import { refine } from "../../src/multiparameter/refinement.ts";
import { vectorsIn } from "../../src/multiparameter/result.ts";
import { coinciding, solutionAt } from "../../src/multiparameter/solutions.ts";
import { multiparameter } from "../../src/problems/multiparameter.ts";
import { property } from "../../testing/property.ts";
import { fields, seeds } from "./arbitraries.ts";
import { assertSameSet } from "./assertions.ts";

const sizes = fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 2, maxLength: 3 });
const { identity, zeros, diagonal } = DenseMatrix;

function assertSpectrum(result, expected, tolerance) {
  assert(result.converged, result.notices.join(" "));
  assertSameSet(result.eigenvalues, expected, tolerance);
}

/** The same eigenvalues from full matrices P A Q. */
function disguised(equations, seed = 1) {
  const random = seededRandom(seed);
  return multiparameter({
    equations: equations.map((matrices) => {
      const n = matrices[0].rows, [P, Q] = [0, 1].map(() => randomMatrix(n, n, random).addDiagonal(3));
      return matrices.map((A) => multiply(P, multiply(A, Q)));
    }),
  });
}

/** The linear form, on (x, lambda x, mu x), of two random quadratic equations of order n. */
function quadratic(n, seed, field) {
  const random = seededRandom(seed);
  const equation = () => {
    const A = [0, 1, 2].map(() => zeros(3 * n, 3 * n, field)),
      block = (k, i, j) => A[k].block(i * n, j * n, n, n);
    for (let k = 0; k < 3; k++) {
      for (let j = k; j < 3; j++) block(k, 0, j).assign(randomMatrix(n, n, random, field));
    }
    for (const k of [1, 2]) block(0, k, k).addDiagonal(1), block(k, k, 0).addDiagonal(1);
    return A;
  };
  return multiparameter({ equations: [equation(), equation()] });
}

describe("the multiparameter reference", () => {
  it("finds distinct eigenpairs of the determinants, which add up to their traces", () =>
    property(
      fc.property(sizes, seeds, fields, fc.boolean(), (sizes, seed, field, definite) => {
        const problem = (definite ? randomRightDefinite : randomMultiparameter)(sizes, seed, field);
        const result = reference(problem), [D0, ...deltas] = operatorDeterminants(problem.equations);
        assert(result.converged);
        assertEquals(coinciding(result.eigenvalues).length, problem.order);
        assertLess(Math.max(...result.residuals), 1e-15);
        if (definite) assert(result.eigenvalues.flat().every((z) => typeof z === "number"));
        deltas.forEach((D, j) => {
          const own = result.eigenvalues.map((value) => value[j]), M = lu(D0).solve(D);
          const trace = own.map((_, k) => M.getComplex(k, k)).reduce(plus);
          assertLess(abs(minus(own.reduce(plus), trace)), 1e-10 * norm(M));
          const z = kronecker(...vectorsIn(result.vectors, sizes, 0)).toComplex();
          assertLess(
            norm(multiply(D0, z).scale(own[0]).add(multiply(D, z), -1)),
            1e-13 * (norm(D) + abs(own[0]) * norm(D0)),
          );
        });
      }),
      25,
    ));

  it("follows the units of the parameters and ignores those of the equations", () =>
    property(
      fc.property(seeds, fc.boolean(), (seed, singular) => {
        const problem = singular ? quadratic(1, seed, "real") : randomMultiparameter([3, 2], seed);
        const equations = problem.equations.map((matrices, i) =>
          matrices.map((A, j) => A.map((entry) => entry * [1e12, 1e-7][i] * [1, 1e9, 1e-5][j]))
        );
        const result = reference(multiparameter({ equations }));
        const eigenvalues = result.eigenvalues.map(([l, m]) => [times(l, 1e9), times(m, 1e-5)]);
        assertSpectrum({ ...result, eigenvalues }, reference(problem).eigenvalues, 1e-10);
      }),
      12,
    ));

  it("gives a defective eigenvalue in full accuracy and multiplicity", () =>
    property(
      fc.property(seeds, fc.integer({ min: 1, max: 4 }), (seed, n) => {
        const jordan = (values) =>
          DenseMatrix.of(values.length, values.length, (i, j) => i === j ? values[i] : +(j === i + 1));
        const problem = disguised([
          [jordan([...Array(n).fill(2), 3]), identity(n + 1), zeros(n + 1, n + 1)],
          [jordan([-1, -1]), identity(2), identity(2)],
        ], seed);
        assertSpectrum(reference(problem), [...Array(2 * n).fill([2, -3]), [3, -4], [3, -4]], 1e-11);
      }),
      12,
    ));

  it("keeps close simple eigenvalues apart, even round one in their centre", () => {
    const first = [1 - 1e-8, 1, 1 + 1e-8], second = [4, 5];
    const problem = disguised([[diagonal(first), identity(3), zeros(3, 3)], [
      diagonal(second),
      zeros(2, 2),
      identity(2),
    ]]);
    assertSpectrum(reference(problem), first.flatMap((l) => second.map((m) => [l, m])), 1e-13);
  });

  it("gives the copies of a semisimple eigenvalue independent vectors", () => {
    const equations = [[diagonal([1, 1, 2]), identity(3), zeros(3, 3)], [
      diagonal([7, 7]),
      identity(2),
      identity(2),
    ]];
    for (const problem of [multiparameter({ equations }), disguised(equations)]) {
      const result = reference(problem, { count: 4 });
      assertSpectrum(result, Array(4).fill([1, 6]), 1e-13);
      const products = [0, 1, 2, 3].map((k) => kronecker(...vectorsIn(result.vectors, [3, 2], k)));
      assertEquals(rank(DenseMatrix.beside(...products), 1e-6), 4);
    }
  });

  it("separates eigenvalues that share their first parameter", () => {
    const [, [l1, m1], [l2, m2]] = reference(parabolicDomain(6)).eigenvalues;
    assertLess(Math.abs(l1 - l2) + Math.abs(m1 + m2), 1e-12);
    assertLess(m1, -10);
  });

  it("finds the 4 n^2 eigenvalues of quadratic equations with every singular solver", () =>
    property(
      fc.property(seeds, fields, fc.integer({ min: 1, max: 2 }), (seed, field, n) => {
        const problem = quadratic(n, seed, field), result = reference(problem);
        assertEquals(coinciding(result.eigenvalues).length, 4 * n * n);
        assertEquals(result.details.confirmedByRankCompletion, 4 * n * n);
        assertEquals(result.details.deficiency, n * n);
        for (const singular of ["perturbation", "projection"]) {
          assertSpectrum(reference(problem, { singular }), result.eigenvalues, 1e-9);
        }
      }),
      8,
    ));

  it("matches SciPy on Example 5.2 of Rodriguez et al., and says that it has only two eigenvalues", () => {
    const problem = deficientExample();
    assertSpectrum(
      reference(problem),
      [[31.3879832526, -10.4642618966], [-20.6785237932, 15.5689916263]],
      1e-10,
    );
    assertEquals(reference(problem, { count: 3 }).converged, false);
  });

  it("tells a curve of eigenvalues, and parallel lines", () => {
    const lines = (...rows) => [0, 1, 2].map((j) => diagonal(rows.map((row) => row[j])));
    const shared = reference(disguised([lines([1, 1, 1], [2, 1, 0]), lines([1, 1, 1], [3, 0, 1])]));
    assertEquals(shared.converged, false);
    assertMatch(shared.notices[0], /common factor/);
    assertSpectrum(reference(multiparameter({ equations: [lines([1, 1, 1]), lines([2, 1, 1])] })), [], 1);
    const empty = multiparameter({ equations: [lines([1, 1, 1], [0, 0, 0]), lines([3, 0, 1])] });
    assertThrows(() => reference(empty), InputError, "no eigenvalue is isolated");
  });

  it("orders by the target", () => {
    const problem = randomRightDefinite([3, 3]), all = reference(problem).eigenvalues;
    assertEquals(all.map(([l]) => l), all.map(([l]) => l).sort((a, b) => a - b));
    assertEquals(reference(problem, { target: "largest", count: 2 }).eigenvalues, [all[8], all[7]]);
    assertEquals(reference(problem, { target: all[4], count: 1 }).eigenvalues, [all[4]]);
    assertThrows(() => reference(problem, { target: 1 }), InputError, "one per parameter");
    assertThrows(() => reference(problem, { count: 10 }), InputError, "from 1 to");
  });

  it("refuses determinants that would not fit", () => {
    assertThrows(() => reference(halfEllipse(1000)), TooLargeError, "order 1000000 would need about");
  });
});

describe("a solution", () => {
  it("has the backward error of a closed form, which Newton's method removes", () => {
    const equations = new Equations([[diagonal([1, 4]), identity(2), zeros(2, 2)], [
      diagonal([2]),
      identity(1),
      identity(1),
    ]]);
    const start = solutionAt(equations, [1.01, 0.99]);
    assertLess(Math.abs(start.backwardError - 0.01 / 5.01), 1e-15);
    assertSameSet([refine(equations, start).value], [[1, 1]], 1e-15);
    assertEquals(refine(equations, start, { reach: 1e-3 }), start);
  });
});

describe("a multiparameter problem", () => {
  const one = [[1]], zero = [[0]], fine = [one, one, one];
  for (
    const [equations, message] of [
      [[[one, one]], "pencil"],
      [[fine, [one, one]], "equations[1] has 2"],
      [[fine, [one, one, identity(2)]], "The sizes differ"],
      [[fine, [one, [[NaN]], one]], "equations[1][1] holds NaN"],
      [[fine, [one, zero, zero]], "no parameter"],
      [[[one, one, zero], [one, one, zero]], "parameter 2"],
    ]
  ) {
    it(`is refused with "${message}"`, () =>
      void assertThrows(() => multiparameter({ equations }), InputError, message));
  }
});
