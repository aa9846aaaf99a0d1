import { assert, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { randomMultiparameter } from "../../datasets/multiparameter.ts";
import { denseRectangular, linearExample, quadraticExample } from "../../datasets/rectangular.ts";
import { InputError } from "../../src/errors.ts";
import { conj, divide, minus, times } from "../../src/linalg/complex.ts";
import { eigen } from "../../src/linalg/dense/eigen.ts";
import { norm } from "../../src/linalg/dense/entrywise.ts";
import { kronecker } from "../../src/linalg/dense/kronecker.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { addProduct, multiply } from "../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { TooLargeError } from "../../src/memory.ts";
import { jointEigenvalues } from "../../src/multiparameter/joint_eigenvalues.ts";
import { columnSpaceApproach } from "../../src/multiparameter/macaulay/column_space.ts";
import { findGap } from "../../src/multiparameter/macaulay/diagram.ts";
import { exactStages } from "../../src/multiparameter/macaulay/exact_ranks.ts";
import { commutatorSize } from "../../src/multiparameter/macaulay/extraction.ts";
import { bezoutNumber, macaulayMatrix } from "../../src/multiparameter/macaulay/matrix.ts";
import { MatrixFunction, monomialAt } from "../../src/multiparameter/macaulay/matrix_function.ts";
import { monomials } from "../../src/multiparameter/macaulay/monomials.ts";
import { nullSpaceApproach } from "../../src/multiparameter/macaulay/null_space.ts";
import { referenceRectangular } from "../../src/multiparameter/macaulay/reference.ts";
import { parseShift } from "../../src/multiparameter/macaulay/shift.ts";
import { macaulayColumnSpace, macaulayNullSpace } from "../../src/multiparameter/macaulay/solvers.ts";
import { operatorDeterminants } from "../../src/multiparameter/operator_determinants.ts";
import { multiparameter } from "../../src/problems/multiparameter.ts";
import { rectangular } from "../../src/problems/rectangular.ts";
import { property } from "../../testing/property.ts";
import { fields, seeds } from "./arbitraries.ts";
import { assertSameSet } from "./assertions.ts";

const SOLVERS = [macaulayNullSpace, macaulayColumnSpace], ALL = [...SOLVERS, referenceRectangular];
const shapes = fc.constantFrom([1, 3, 2], [2, 1, 3], [2, 2, 2], [2, 3, 1], [3, 1, 2], [3, 2, 1]);

const problems = fc.tuple(shapes, seeds, fields).map(([[n, degree, cols], seed, field]) => {
  const random = seededRandom(seed);
  const terms = monomials(n, degree).map((exponent) => ({
    exponent,
    matrix: randomMatrix(cols + n - 1, cols, random, field),
  }));
  return { problem: rectangular({ terms }), random };
});

/** Scalar equations, each a list of [coefficient, ...exponent]. */
const system = (...equations) =>
  rectangular({
    terms: equations.flatMap((terms, i) =>
      terms.map(([c, ...exponent]) => ({ exponent, matrix: equations.map((_, k) => [k === i ? c : 0]) }))
    ),
  });

const assertSame = (found, expected, tolerance = 1e-7) => assertSameSet(found, expected, tolerance);

describe("The block Macaulay matrix", () => {
  it("takes a Vandermonde vector to the shifts of M(lambda) z, and is a corner of the next", () =>
    property(
      fc.property(problems, ({ problem, random }) => {
        const { parameters: n, degree, cols } = problem,
          value = Array.from({ length: n }, random),
          z = randomMatrix(cols, 1, random);
        const powers = (d) => DenseMatrix.fromRows(monomials(n, d).map((w) => [monomialAt(w, value)]));
        const M = macaulayMatrix(problem, degree + 2).toDense();
        const expected = kronecker(powers(2), multiply(new MatrixFunction(problem).at(value), z));
        assert(norm(multiply(M, kronecker(powers(degree + 2), z)).add(expected, -1)) < 1e-13);
        assertEquals(
          norm(macaulayMatrix(problem, degree + 3).toDense().block(0, 0, M.rows, M.cols).clone().add(M, -1)),
          0,
        );
      }),
      12,
    ));

  it("has the same rank profiles in its null space, in its columns and in exact arithmetic", () =>
    property(
      fc.property(problems, ({ problem }) => {
        const spaces = [nullSpaceApproach, columnSpaceApproach].map((approach) =>
          approach.spaces(problem, {})
        );
        for (const stage of exactStages(problem).take(4)) {
          for (const each of spaces) assertEquals(each.next().value.stage, stage);
        }
      }),
      12,
    ));

  it("gives shift matrices that commute and multiply as their polynomials do, past the gap too", () => {
    for (const approach of [nullSpaceApproach, columnSpaceApproach]) {
      for (const space of approach.spaces(quadraticExample(), {}).drop(4).take(2)) {
        const gap = findGap(space.stage.profile, 2);
        const [X, Y, G] = space.realise(gap, 2).matrices(
          ["l1", "l2", "2*l1*l2 - l2"].map((text) => parseShift(text, 2)),
        );
        assertEquals(gap.affine, 9);
        assert(commutatorSize([X, Y]) < 1e-12);
        assert(norm(addProduct(G.clone().add(Y), X, Y, -2)) < 1e-11 * norm(G));
      }
    }
  });
});

describe("The block Macaulay solvers", () => {
  it("find a planted solution among all, and conjugates of real data", () =>
    property(
      fc.property(problems, ({ problem: given, random }) => {
        const value = Array.from({ length: given.parameters }, random),
          z = randomMatrix(given.cols, 1, random);
        const matrix = multiply(multiply(new MatrixFunction(given).at(value), z), z.transpose()).scale(
          -1 / norm(z) ** 2,
        );
        const problem = rectangular({ terms: [...given.terms, { exponent: value.map(() => 0), matrix }] });
        for (const solver of ALL) {
          const { eigenvalues, converged } = solver(problem);
          assert(converged);
          assertEquals(eigenvalues.length, bezoutNumber(problem));
          assertSame(solver(problem, { target: value, count: 1 }).eigenvalues, [value]);
          if (problem.field === "real") assertSame(eigenvalues.map((tuple) => tuple.map(conj)), eigenvalues);
        }
      }),
      12,
    ));

  it("keep the tuples under P A Q, and follow a change of units", () =>
    property(
      fc.property(problems, fc.constantFrom(1e-6, 3, 1e5), ({ problem, random }, unit) => {
        const [P, Q] = [problem.rows, problem.cols].map((n) => randomMatrix(n, n, random).addDiagonal(n));
        P.scaleRows(Array.from({ length: P.rows }, (_, i) => i === 0 ? 1e9 : 1));
        const terms = problem.terms.map(({ exponent, matrix }) => ({
          exponent,
          matrix: multiply(P, multiply(matrix, Q)).scale(unit ** -exponent[0]),
        }));
        const expected = referenceRectangular(problem).eigenvalues;
        for (const solver of ALL) {
          assertSame(
            solver(rectangular({ terms })).eigenvalues.map((
              [first, ...rest],
            ) => [divide(first, unit), ...rest]),
            expected,
          );
        }
      }),
      10,
    ));

  it("follow a shift of the origin", () => {
    const { terms } = linearExample(),
      moved = rectangular({ terms: [...terms, { exponent: [0, 0], matrix: terms[1].matrix }] });
    const expected = referenceRectangular(linearExample()).eigenvalues.map(([x, y]) => [minus(x, 1), y]);
    for (const solver of ALL) assertSame(solver(moved).eigenvalues, expected, 1e-12);
  });

  it("agree with the QZ algorithm on a companion pencil", () =>
    property(
      fc.property(seeds, fields, (seed, field) => {
        const random = seededRandom(seed), [K, C, M] = [0, 1, 2].map(() => randomMatrix(3, 3, random, field));
        const [A, B] = [DenseMatrix.zeros(6, 6, field), DenseMatrix.identity(6, field)];
        A.block(0, 3, 3, 3).addDiagonal(1),
          A.block(3, 0, 3, 3).add(K, -1),
          A.block(3, 3, 3, 3).add(C, -1),
          B.block(3, 3, 3, 3).assign(M);
        const problem = rectangular({
          terms: [K, C, M].map((matrix, power) => ({ exponent: [power], matrix })),
        });
        for (const solver of ALL) assertSame(solver(problem).eigenvalues, eigen(A, B).values.map((z) => [z]));
      }),
      6,
    ));

  it("agree with the operator determinants on square problems, in either form", () =>
    property(
      fc.property(
        fc.constantFrom([3, 4], [1, 3], [2, 2, 3]),
        seeds,
        fields,
        fc.constantFrom("kronecker", "determinants"),
        fc.boolean(),
        (sizes, seed, field, form, refine) => {
          const problem = randomMultiparameter(sizes, seed, field);
          const expected = jointEigenvalues(operatorDeterminants(problem.equations)).map(({ value }) =>
            value
          );
          for (const solver of SOLVERS) {
            const { eigenvalues, residuals } = solver(problem, { form, refine });
            assertSame(eigenvalues, expected);
            assert(Math.max(...residuals) < (refine ? 1e-15 : 1e-9));
          }
        },
      ),
      10,
    ));

  it("solve a singular square problem", () => {
    // The determinants are x y - 1 and x - 2.
    const problem = multiparameter({
      equations: [[[[0, 1], [1, 0]], [[1, 0], [0, 0]], [[0, 0], [0, 1]]], [[[2]], [[1]], [[0]]]],
    });
    for (const solver of SOLVERS) {
      assertSame(solver(problem).eigenvalues, [[2, 0.5]], 1e-13);
      assertThrows(() => solver(problem, { form: "determinants" }), InputError, "nonsingular");
    }
  });

  it("solve scalar systems with a root at the origin, a fourfold one, and none", () => {
    for (const solver of ALL) {
      const results = [
        system([[1, 2, 0], [-1, 1, 0]], [[1, 1, 0], [-1, 0, 1]]),
        system([[1, 2, 0]], [[1, 0, 2]]),
        system([[1, 1, 0], [1, 0, 1]], [[1, 1, 0], [1, 0, 1], [1, 0, 0]]),
      ].map((problem) => solver(problem));
      assert(results.every(({ converged }) => converged));
      [[[0, 0], [1, 1]], Array(4).fill([0, 0]), []].forEach((expected, k) =>
        assertSame(results[k].eigenvalues, expected, 1e-13)
      );
    }
  });

  it("polish to rounding", () => {
    assert(Math.max(...macaulayColumnSpace(denseRectangular(4, 1, 3), { refine: true }).residuals) < 2e-15);
  });

  it("say so when a huge solution passes for one at infinity, which the reference finds", () => {
    // x = 1 and 1e12 to twelve digits, and y = 1 / (1 + x).
    const problem = system([[1e-12, 2, 0], [-1, 1, 0], [1, 0, 0]], [[1, 1, 1], [-1, 0, 0], [1, 0, 1]]);
    for (const solver of SOLVERS) {
      const { converged, notices } = solver(problem);
      assert(!converged);
      assertStringIncludes(notices.join(), "could not be told from infinity");
    }
    const { converged, eigenvalues } = referenceRectangular(problem);
    assert(converged);
    assertSame(eigenvalues.map(([x, y]) => [x, times(x, y)]), [[1, 0.5], [1e12, 1]], 1e-10);
  });

  it("refuse curves of solutions, singular problems, bad shifts and sizes beyond memory", () => {
    const singular = rectangular({
      terms: [0, 1].map((power) => ({ exponent: [power], matrix: [[1, 1], [power, power]] })),
    });
    for (const solver of ALL) {
      assertThrows(() => solver(system([[1, 1, 1]], [[1, 1, 0], [1, 2, 0]])), InputError, "not isolated");
      assertThrows(() => solver(singular), InputError, "singular");
      assertThrows(() => solver(denseRectangular(4, 2, 20)), TooLargeError, "GB of memory");
      assertThrows(() => solver(system([[1, 1e9], [1, 0]])), InputError, "the limit is 200");
    }
    for (const shift of ["l3", "2", "l1 +", "l1 l2", "alert(1)", ""]) {
      assertThrows(() => macaulayNullSpace(linearExample(), { shift }), InputError, "The shift");
    }
    assertThrows(() => macaulayNullSpace(randomMultiparameter([60, 60, 60])), TooLargeError);
  });
});

describe("A rectangular problem", () => {
  it("names what is wrong with it", () => {
    const A = [[1], [2]];
    for (
      const [terms, message] of [
        [[], "has none"],
        [[{ exponent: [1.5], matrix: A }], "whole number"],
        [[{ exponent: [1], matrix: A }, { exponent: [0, 1], matrix: A }], "length 2"],
        [[{ exponent: [1], matrix: A }, { exponent: [0], matrix: [[1]] }], "sizes differ"],
        [[{ exponent: [1, 1, 1], matrix: A }], "at least 3 rows"],
        [[{ exponent: [1, 0], matrix: A }], "Parameter 2"],
        [[{ exponent: [1], matrix: [[NaN]] }], "finite"],
      ]
    ) assertThrows(() => rectangular({ terms }), InputError, message);
  });
});
