import { assert, assertAlmostEquals, assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { EigenvalueDecomposition, inverse, Matrix } from "ml-matrix";
import { logKernel } from "../../datasets/integral_operators.ts";
import {
  combinedDenseAmls,
  denseAmls,
  denseHAmls,
  hLanczos,
  integral,
  integralLanczos,
  recursiveDenseAmls,
  referenceIntegral,
  swappedDenseAmls,
} from "../../mod.ts";
import { InputError } from "../../src/errors.ts";
import { norm } from "../../src/linalg/dense/entrywise.ts";
import { ldl } from "../../src/linalg/dense/ldl.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { inner, multiply } from "../../src/linalg/multiply.ts";
import { seededRandom } from "../../src/linalg/random.ts";
import { denseArithmetic } from "../../src/reduction/integral/arithmetics.ts";
import { clustered } from "../../src/reduction/integral/operator.ts";
import { eliminate } from "../../src/reduction/integral/subspace.ts";
import { property } from "../../testing/property.ts";
import { seeds } from "./arbitraries.ts";

const ONE_LEVEL = [denseAmls, swappedDenseAmls, combinedDenseAmls];
const REDUCTIONS = [...ONE_LEVEL, recursiveDenseAmls, denseHAmls];

function assertClose(found, expected, tolerance) {
  assertEquals(found.length, expected.length);
  found.forEach((value, j) => assertAlmostEquals(value, expected[j], tolerance * Math.abs(expected[0])));
}

/** An indefinite K and a tridiagonal M on unsorted points, with basis functions of unequal lengths. */
const problems = fc.tuple(
  seeds,
  fc.integer({ min: 12, max: 40 }),
  fc.integer({ min: 1, max: 3 }),
)
  .map(([seed, n, dimension]) => {
    const random = seededRandom(seed), lengths = Array.from({ length: n }, () => 0.2 + random());
    const points = lengths.map(() => Array.from({ length: dimension }, () => 4 * random()));
    const r = (i, j) => Math.hypot(...points[i].map((x, axis) => x - points[j][axis]));
    const scaled = (entry) => DenseMatrix.of(n, n, (i, j) => lengths[i] * lengths[j] * entry(i, j));
    const K = scaled((i, j) => i === j ? -5 : Math.log(r(i, j) + 0.1)),
      M = scaled((i, j) => [4, 1][Math.abs(i - j)] ?? 0);
    const oracle = new EigenvalueDecomposition(inverse(new Matrix(M.toRows())).mmul(new Matrix(K.toRows())));
    const spectrum = oracle.realEigenvalues.toSorted((a, b) => Math.abs(b) - Math.abs(a));
    return { n, K, M, points, spectrum, problem: integral({ K, M, points }) };
  });

/** Whether the values of each sign are no larger in magnitude than as many of `others`. */
function lieInside(values, others) {
  return values.length > 0 && [1, -1].every((sign) => {
    const bounds = others.filter((value) => value * sign > 0);
    return values.filter((value) => value * sign > 0).every((value, j) => value / bounds[j] <= 1 + 1e-8);
  });
}

const all = (method, problem, options) => method(problem, { count: problem.order, ...options });

describe("Dense AMLS", () => {
  it("eliminates by a congruence that makes K block diagonal", () =>
    property(
      fc.property(problems, fc.nat(1), ({ n, K, M, problem }, a) => {
        const { X, own, rest } = eliminate(denseArithmetic(ldl), {
          cluster: clustered(problem, n - 1).root,
          K,
          M,
        }, a);
        const at = (A, { cluster: s }, { cluster: t }) => A.block(s.start, t.start, s.size, t.size);
        const T = DenseMatrix.identity(n);
        at(T, own, rest).add(X, -1);
        const [Kt, Mt] = [K, M].map((A) => inner(T, multiply(A, T))), size = 1e-11 * norm(T) ** 2 * norm(K);
        assert(norm(at(Kt, own, rest)) <= size);
        assert(norm(at(Kt, rest, rest).add(rest.K, -1)) <= size);
        assert(norm(at(Mt, rest, rest).add(rest.M, -1)) <= size);
      }),
      10,
    ));

  it("gives the whole spectrum when every mode is kept, in as many columns as unknowns", () =>
    property(
      fc.property(problems, ({ n, problem, spectrum }) => {
        assertClose(all(referenceIntegral, problem).eigenvalues, spectrum, 1e-11);
        for (const method of REDUCTIONS) {
          const result = all(method, problem, { modes: n, threshold: 10, leafSize: 4, eps: 1e-13 });
          assertEquals(result.reducedOrder, n);
          assertClose(result.eigenvalues, spectrum, 1e-8);
        }
      }),
      8,
    ));

  it("is a Rayleigh-Ritz projection, whose model expands to its vectors", () =>
    property(
      fc.property(problems, fc.constantFrom(...REDUCTIONS), ({ K, M, problem, spectrum }, method) => {
        const { eigenvalues, vectors, model } = method(problem, {
          count: 4,
          modes: 2,
          threshold: 8,
          eps: 1e-13,
        });
        assert(lieInside(eigenvalues, spectrum));
        assert(norm(inner(vectors, multiply(M, vectors)).addDiagonal(-1)) < 1e-9);
        const R = multiply(K, vectors).add(multiply(M, vectors).scaleColumns(eigenvalues), -1);
        assert(norm(model.project(R)) < 1e-8 * norm(K));
        const Q = model.expand(DenseMatrix.identity(model.order));
        assert(norm(inner(Q, multiply(K, Q)).add(model.K, -1)) < 1e-9 * norm(model.K));
      }),
      25,
    ));

  it("gains from combining and from more modes, and recurses only above the threshold", () =>
    property(
      fc.property(problems, ({ n, problem }) => {
        const values = (method, options) => all(method, problem, { modes: 2, ...options }).eigenvalues;
        const both = values(combinedDenseAmls);
        for (const first of [1, 2]) assert(lieInside(values(denseAmls, { first }), both));
        assert(lieInside(both, values(combinedDenseAmls, { modes: 3 })));
        assertClose(values(recursiveDenseAmls, { threshold: n - 1 }), both, 1e-12);
        assertClose(
          values(denseHAmls, { threshold: 8, leafSize: 3, eps: 1e-14 }),
          values(recursiveDenseAmls, { threshold: 8 }),
          1e-7,
        );
      }),
      10,
    ));

  it("scales with K, whatever the sign", () =>
    property(
      fc.property(
        problems,
        fc.constantFrom(...REDUCTIONS),
        fc.constantFrom(-1, 1e12, -1e-12),
        (given, method, c) => {
          const { K, M, points, problem } = given, options = { count: 4, modes: 3, threshold: 8 };
          const scaled = method(integral({ K: K.clone().scale(c), M, points }), options);
          assertClose(
            scaled.eigenvalues.map((value) => value / c),
            method(problem, options).eigenvalues,
            1e-8,
          );
        },
      ),
      15,
    ));

  it("says when its model is smaller than the count", () => {
    const { converged, eigenvalues, notices } = denseAmls(logKernel(40), { modes: 2, count: 6 });
    assertEquals([converged, eigenvalues.length], [false, 4]);
    assertStringIncludes(notices[0], "only 4 of the 6");
  });

  it("refuses a kernel whose blocks are singular, and names methods that work", () => {
    const problem = integral({ kernel: "gaussian", length: 0.2, cells: 200 }), count = 5;
    for (const method of [denseAmls, combinedDenseAmls, denseHAmls]) {
      assertThrows(() => method(problem), InputError, "h-lanczos and dense-amls-swapped");
    }
    const { eigenvalues } = referenceIntegral(problem, { count });
    assertClose(hLanczos(problem, { count }).eigenvalues, eigenvalues, 1e-9);
    assertClose(swappedDenseAmls(problem, { count }).eigenvalues, eigenvalues, 1e-9);
  });

  it("makes no matrix near the full size on the hierarchical path", () => {
    const { zeros } = DenseMatrix,
      n = 512,
      problem = integral({ kernel: (x, y) => Math.min(x[0], y[0]), cells: n });
    let largest = 0;
    DenseMatrix.zeros = (
      rows,
      cols,
      field,
    ) => (largest = Math.max(largest, rows * cols), zeros(rows, cols, field));
    try {
      const { eigenvalues } = denseHAmls(problem, { count: 3, modes: 8, threshold: 64 });
      // Brownian motion.
      assertClose(eigenvalues, [0.5, 1.5, 2.5].map((k) => 1 / (k * Math.PI) ** 2), 1e-5);
    } finally {
      DenseMatrix.zeros = zeros;
    }
    assert(largest > 0 && largest <= n * n / 12, `${largest}`);
  });
});

describe("Lanczos on an integral operator", () => {
  it("agrees with the dense solver for a tridiagonal M and unsorted points", () => {
    const n = 240, points = Array.from({ length: n }, (_, i) => (i * 77 % n) / 40);
    const M = DenseMatrix.of(n, n, (i, j) => [4 + i, 1][Math.abs(i - j)] ?? 0);
    const problem = integral({ K: (i, j) => Math.log(Math.abs(points[i] - points[j]) + 0.01), M, points });
    const exact = referenceIntegral(problem);
    for (const method of [integralLanczos, hLanczos]) {
      const { eigenvalues, residuals, vectors, notices } = method(problem);
      assertClose(eigenvalues, exact.eigenvalues, 1e-10);
      assert(Math.max(...residuals) < 1e-9 && norm(vectors.add(exact.vectors, -1)) < 1e-6);
      assertEquals(notices, []);
    }
  });

  it("returns zeros beyond the rank of a degenerate kernel", () => {
    const problem = integral({ kernel: ([x], [y]) => 1 + 2 * Math.cos(2 * Math.PI * (x - y)), cells: 300 });
    for (const method of [integralLanczos, hLanczos]) {
      const { eigenvalues, converged, residuals } = method(problem, { count: 6 });
      assertClose(eigenvalues, [1, 1, 1, 0, 0, 0], 1e-13);
      assert(converged && Math.max(...residuals) < 1e-12);
    }
  });

  it("falls short where cross approximation overlooks an entry, and the cure that it names works", () => {
    const K = (i, j) => 1 / (1 + Math.abs(i - j)) + (Math.min(i, j) === 20 && Math.max(i, j) === 200 ? 1 : 0);
    const problem = integral({ K, order: 256 }), { converged, notices } = hLanczos(problem);
    assertEquals(converged, false);
    assertStringIncludes(notices[0], "compression=svd");
    assertClose(
      hLanczos(problem, { compression: "svd" }).eigenvalues,
      referenceIntegral(problem).eigenvalues,
      1e-9,
    );
  });
});
