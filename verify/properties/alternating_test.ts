import { assert, assertEquals, assertLess, assertLessOrEqual, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { randomMultiparameter, randomRightDefinite } from "../../datasets/multiparameter.ts";
import { congruentRandom, halfEllipse } from "../../datasets/two_parameter.ts";
import { InputError } from "../../src/errors.ts";
import { configure } from "../../src/linalg/backend/select.ts";
import { symmetrise } from "../../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { symmetricDefiniteEigen, symmetricEigenvalues } from "../../src/linalg/dense/symmetric_eigen.ts";
import { inner, multiply } from "../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { alternating } from "../../src/multiparameter/alternating/alternating.ts";
import { Alternation } from "../../src/multiparameter/alternating/alternation.ts";
import { operatorDeterminants } from "../../src/multiparameter/operator_determinants.ts";
import { referenceMultiparameter } from "../../src/multiparameter/reference.ts";
import { vectorsIn } from "../../src/multiparameter/result.ts";
import { multiparameter } from "../../src/problems/multiparameter.ts";
import { property } from "../../testing/property.ts";
import { fields, seeds } from "./arbitraries.ts";
import { assertSameSet } from "./assertions.ts";

const size = fc.integer({ min: 1, max: 4 });
const sign = fc.constantFrom(1, -1);

function changed({ equations }, change) {
  return multiparameter({
    equations: equations.map((matrices, i) => matrices.map((A, j) => change(A.toDense(), i, j))),
  });
}

describe("the alternating method", () => {
  it("finds the spectrum of the reference, in either field and from any start", () =>
    property(
      fc.property(
        size,
        size,
        seeds,
        fields,
        fc.boolean(),
        (n, m, seed, field, prediagonalise) => {
          const problem = randomRightDefinite([n, m], seed, field),
            result = alternating(problem, { seed, prediagonalise });
          assert(result.converged);
          assertLess(Math.max(...result.residuals), 1e-13);
          assertSameSet(result.eigenvalues, referenceMultiparameter(problem).eigenvalues, 1e-12);
        },
      ),
      20,
    ));

  it("solves the 2 x 2 system of its index if the matrices are diagonal, ties included", () =>
    property(
      fc.property(seeds, fc.constantFrom("tridiagonal", "dense"), (seed, inner) => {
        const random = seededRandom(seed), draw = (from) => from + Math.floor(3 * random()) / 2;
        const rows = [[2, 0], [-0.5, 2]].map(([b, c]) => [0, 1, 2, 3].map(() => [draw(0), draw(b), draw(c)]));
        const equations = rows.map((list) =>
          [0, 1, 2].map((j) => DenseMatrix.diagonal(list.map((row) => row[j])))
        );
        const exact = rows[0].flatMap(([a, b, c]) =>
          rows[1].map(([d, e, f]) => [(a * f - c * d) / (b * f - c * e), (b * d - a * e) / (b * f - c * e)])
        );
        assertSameSet(alternating(multiparameter({ equations }), { inner }).eigenvalues, exact, 1e-13);
      }),
      20,
    ));

  it("takes a problem exactly when Delta_0 is definite", () =>
    property(
      fc.property(seeds, fc.integer({ min: 0, max: 3 }), (seed, shift) => {
        const random = seededRandom(seed);
        const draw = () => symmetrise(randomMatrix(2, 2, random)).addDiagonal(2 * shift * (2 * random() - 1));
        const problem = multiparameter({ equations: [0, 1].map(() => [draw(), draw(), draw()]) });
        const levels = symmetricEigenvalues(operatorDeterminants(problem.equations)[0]);
        if (levels[0] * levels[3] <= 0) {
          assertThrows(() => alternating(problem), InputError, "right definite");
        } else {assertSameSet(
            alternating(problem).eigenvalues,
            referenceMultiparameter(problem).eigenvalues,
            1e-9,
          );}
      }),
      80,
    ));

  it("keeps values and indices under congruence and scaling, and follows the units of the parameters", () =>
    property(
      fc.property(seeds, (seed) => {
        const problem = randomRightDefinite([3, 3], seed),
          S = randomMatrix(3, 3, seededRandom(seed)).addDiagonal(3);
        const other = changed(
          problem,
          (A, i, j) => inner(S, multiply(A, S)).scale([1e12, 1e-6][i] * [1, 1, 1e9][j]),
        );
        const [first, second] = [problem, other].map((each) =>
          alternating(each, { index: [2, 3] }).eigenvalues[0]
        );
        assertSameSet([[second[0], 1e9 * second[1]]], [first], 1e-12);
      }),
      10,
    ));

  it("walks from either end with few solves, whatever the signs", () =>
    property(
      fc.property(
        seeds,
        sign,
        sign,
        sign,
        sign,
        fc.constantFrom("smallest", "largest"),
        (seed, s, t, u, v, target) => {
          const problem = changed(
            congruentRandom(5, 4, seed, true),
            (A, i, j) => A.scale([s, t][i] * [1, u, v][j]),
          );
          const result = alternating(problem, { count: 4, target });
          assertSameSet(
            result.eigenvalues,
            referenceMultiparameter(problem, { count: 4, target }).eigenvalues,
            1e-10,
          );
          assertLessOrEqual(result.details.innerSolves, 8 * result.details.mostSolves);
        },
      ),
      20,
    ));

  it("never raises lambda at index (1,1), and never lowers it at (n,m)", () =>
    property(
      fc.property(seeds, (seed) => {
        const alternation = Alternation.of(congruentRandom(4, 3, seed, true));
        for (const [index, way] of [[[1, 1], 1], [[4, 3], -1]]) {
          const path = [...alternation.iterates(index).take(6).map(({ value }) => way * value[0])];
          path.slice(1).forEach((next, k) => assertLess(next, path[k] + 1e-12 * (1 + Math.abs(next))));
        }
      }),
      10,
    ));

  it("gives Helmholtz modes with i - 1 and j - 1 changes of sign", () => {
    const { vectors, extra } = alternating(halfEllipse(40, 30), { count: 12 });
    const changes = ({ data }) => data.filter((entry, k) => k > 0 && entry * data[k - 1] < 0).length + 1;
    assertEquals(extra.indices.length, 12);
    extra.indices.forEach((index, k) => assertEquals(vectorsIn(vectors, [40, 30], k).map(changes), index));
  });

  it("finds an eigenvalue of sparse matrices at the ends and inside", () => {
    // The second equation says mu = 0, which leaves the pencil of the first.
    const n = 140,
      band = (width, main) =>
        DenseMatrix.of(n, n, (i, j) => i === j ? main(i) : +(Math.abs(i - j) === width));
    const A = band(7, (i) => Math.sin(i)), B = band(2, () => 4), { values } = symmetricDefiniteEigen(A, B);
    const problem = multiparameter({ equations: [[A, B, DenseMatrix.identity(n)], [[[0]], [[0]], [[1]]]] });
    for (const i of [2, 70, n]) {
      assertSameSet(
        alternating(problem, { index: [i, 1], inner: "sparse" }).eigenvalues,
        [[values[i - 1], 0]],
        1e-13,
      );
    }
  });

  it("gives the same bits on one thread and on two", () => {
    const [one, two] = [1, 2].map((threads) => {
      configure({ backend: "portable", threads });
      return alternating(halfEllipse(16));
    });
    configure({ backend: "auto" });
    assertEquals([two.eigenvalues, two.extra, two.work.iterations], [
      one.eigenvalues,
      one.extra,
      one.work.iterations,
    ]);
  });

  it("says when it runs out of solves", () => {
    assertEquals(alternating(halfEllipse(9), { index: [2, 2], maxSolves: 2 }).converged, false);
  });

  for (
    const [problem, options, message] of [
      [halfEllipse(3), { index: [4, 1] }, "from 1,1 to 3,3"],
      [halfEllipse(3), { index: [0, 1] }, "option index"],
      [halfEllipse(3), { index: [1, 1], count: 2 }, "names one eigenvalue"],
      [randomRightDefinite([3, 3]), { inner: "tridiagonal" }, "needs tridiagonal"],
      [randomRightDefinite([3, 3]), { variant: "mu" }, "variant=auto"],
      [randomRightDefinite([2, 2, 2]), {}, "two parameters, not 3"],
      [randomMultiparameter([2, 2]), {}, "symmetric or Hermitian"],
    ]
  ) {
    it(`refuses with "${message}"`, () =>
      void assertThrows(() => alternating(problem, options), InputError, message));
  }
});
