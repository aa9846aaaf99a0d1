import { assert, assertEquals, assertLess, assertNotEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { Matrix, solve } from "ml-matrix";
import { membrane, membraneEigenvalues } from "../../datasets/membrane.ts";
import { solid } from "../../datasets/solid.ts";
import { backend, withBackend } from "../../src/linalg/backend/select.ts";
import { toDense, toMlMatrix } from "../../src/linalg/convert.ts";
import { columnNorms, norm } from "../../src/linalg/dense/entrywise.ts";
import { EPSILON } from "../../src/linalg/field.ts";
import { inner, multiply } from "../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { combine } from "../../src/linalg/sparse/combine.ts";
import {
  analyseTogether,
  isPositiveDefinite,
  sparseCholesky,
  sparseInertia,
  sparseLdl,
} from "../../src/linalg/sparse/factorise.ts";
import { SparseMatrix } from "../../src/linalg/sparse/matrix.ts";
import { Triplets } from "../../src/linalg/sparse/triplets.ts";
import { property } from "../../testing/property.ts";
import { awaitWorkers } from "../roll_call.ts";
import { congruent, shuffled } from "./known_spectra.ts";
import { onBothBackends } from "./residuals.ts";

const orders = fc.oneof(fc.integer({ min: 1, max: 12 }), fc.noBias(fc.integer({ min: 1, max: 400 })));
// 70 right-hand sides take the wide strips of the native back end.
const widths = fc.constantFrom(1, 3, 4, 9, 70);

/** |A X - B| / (|A| |X|) in units of rounding, for the worst column. */
function scaledResidual(A, X, B) {
  const size = Math.max(...columnNorms(A.toDense())), lengths = columnNorms(X);
  return Math.max(...columnNorms(multiply(A, X).add(B, -1)).map((r, j) => r / (EPSILON * size * lengths[j])));
}

/** [0 B; B^T 0], shuffled: no diagonal pivot exists, and the inertia is (n, 0, n). */
function saddle(n, random) {
  const place = shuffled(2 * n, random), entries = new Triplets(2 * n, 2 * n);
  for (let i = 0; i < n; i++) {
    entries.addSymmetric(place[i], place[n + i], 3 + random());
    for (let k = 0; k < 2; k++) {
      entries.addSymmetric(place[i], place[n + Math.floor(n * random())], random() - 0.5);
    }
  }
  return entries.compress();
}

onBothBackends("Sparse Cholesky", (it) => {
  it("solves with a small scaled residual, whole and in halves", () =>
    property(fc.property(orders, widths, fc.nat(), (n, cols, seed) => {
      const random = seededRandom(seed), B = randomMatrix(n, cols, random);
      const [A] = congruent([Array.from({ length: n }, () => 10 ** (6 * random()))], random),
        factor = sparseCholesky(A);
      assertLess(scaledResidual(A, factor.solve(B), B), 20);
      assertLess(scaledResidual(A, factor.solveUpper(factor.solveLower(B)), B), 20);
    })));

  it("tells a definite matrix from one with a single negative eigenvalue", () =>
    property(fc.property(orders, fc.nat(), fc.boolean(), (n, seed, definite) => {
      const random = seededRandom(seed), pivots = new Float64Array(n).fill(1);
      pivots[Math.floor(n * random())] = definite ? 1e-6 : -1e-6;
      assertEquals(isPositiveDefinite(congruent([pivots], random)[0]), definite);
    })));

  it("agrees with ml-matrix", () =>
    property(
      fc.property(fc.integer({ min: 1, max: 60 }), fc.nat(), (n, seed) => {
        const random = seededRandom(seed), [A] = congruent([new Float64Array(n).fill(2)], random);
        const B = Matrix.rand(n, 2, { random }), expected = toDense(solve(toMlMatrix(A), B));
        assertLess(norm(sparseCholesky(A).solve(toDense(B)).add(expected, -1)), 1e-13 * norm(expected));
      }),
      15,
    ));
});

onBothBackends("Sparse LDL^T", (it) => {
  it("has the inertia that Sylvester's law gives, in any units, and solves", () =>
    property(fc.property(orders, widths, fc.nat(), (n, cols, seed) => {
      const random = seededRandom(seed),
        d = Array.from({ length: n }, () => (random() < 0.5 ? -1 : 1) * (0.01 + random()));
      const negative = d.filter((value) => value < 0).length,
        expected = { negative, zero: 0, positive: n - negative };
      const [A] = congruent([d], random), factor = sparseLdl(A), B = randomMatrix(n, cols, random);
      assertEquals(factor.inertia, expected);
      assertLess(scaledResidual(A, factor.solve(B), B), 200);
      assertEquals(
        sparseInertia(congruent([d], random, d.map(() => 10 ** (12 * random() - 6)))[0]),
        expected,
      );
    })));

  it("factors a matrix with an empty diagonal, by delaying pivots", () =>
    property(
      fc.property(orders, widths, fc.nat(), (n, cols, seed) => {
        const random = seededRandom(seed), A = saddle(n, random), B = randomMatrix(2 * n, cols, random);
        assertEquals(sparseInertia(A), { negative: n, zero: 0, positive: n });
        assertLess(scaledResidual(A, sparseLdl(A).solve(B), B), 500);
      }),
      25,
    ));

  it("counts the closed-form eigenvalues of a membrane below any shift, on one analysis", () => {
    const { K, M } = membrane(41, 30),
      exact = membraneEigenvalues(41, 30, 1230),
      analysis = analyseTogether(K, M);
    for (const below of [1, 17, 300, 777, 1229]) {
      const shift = (exact[below - 1] + exact[below]) / 2;
      assertEquals(sparseInertia([[1, K], [-shift, M]], { analysis }).negative, below);
    }
  });

  it("counts and solves with update matrices of several bands", () => {
    // The seven-point Laplacian of a cube has the eigenvalues l_i + l_j + l_k, with l_i = 2 - 2 cos(i pi / (n + 1)).
    const n = 22, order = n ** 3, shift = 0.7, entries = new Triplets(order, order);
    const l = (i) => 2 - 2 * Math.cos((1 + Math.floor(i) % n) * Math.PI / (n + 1));
    let negative = 0;
    for (let i = 0; i < order; i++) {
      entries.add(i, i, 6 - shift);
      for (const step of [1, n, n * n]) {
        if (Math.floor(i / step) % n > 0) entries.addSymmetric(i, i - step, -1);
      }
      if (l(i) + l(i / n) + l(i / n / n) < shift) negative++;
    }
    const A = entries.compress(), factor = sparseLdl(A), B = randomMatrix(order, 3, seededRandom());
    const { updateStart } = factor.fronts.analysis.tree;
    assert(updateStart.some((start, f) => start - updateStart[f - 1] > 256));
    assertEquals(factor.inertia, { negative, zero: 0, positive: order - negative });
    assertLess(norm(inner(A, factor.solve(B)).add(B, -1)), 1e-10 * norm(B));
  });

  it("solves in two halves, also where pivots are delayed across their border", () => {
    const { K, M } = solid(12, 8, 8), A = combine(1, K, -K.get(0, 0) / M.get(0, 0), M);
    const factor = sparseLdl(A);
    assert(factor.fronts.division.ghosts.length > 0);
    assert(factor.fronts.pivotRows.some((row, k) => row !== k));
    for (const cols of [1, 8, 70]) {
      const B = randomMatrix(A.rows, cols, seededRandom());
      assertLess(norm(inner(A, factor.solve(B)).add(B, -1)), 1e-9 * norm(B));
    }
  });

  it("counts in the idle memory of a factor, and leaves that factor whole", () => {
    const { K, M } = membrane(90, 70), exact = membraneEigenvalues(90, 70, 3001);
    const host = sparseCholesky([[1, K], [1e-3, M]], { congruenceWith: M });
    const { analysis, arena, entries } = host.fronts;
    const X = randomMatrix(K.rows, 8, seededRandom()), before = host.congruence(M, X, X.clone());
    for (const below of [17, 3000]) {
      const shift = (exact[below - 1] + exact[below]) / 2, { mark } = arena;
      const entry = arena.numbers[entries.values];
      assertEquals(sparseInertia([[1, K], [-shift, M]], { analysis, host }).negative, below);
      assertNotEquals(arena.numbers[entries.values], entry);
      assertEquals(arena.mark, mark);
      assertEquals(host.congruence(M, X, X.clone()).data, before.data);
    }
  });

  it("counts exact zero pivots", () => {
    const A = SparseMatrix.fromDense(toDense([[1, 1, 0, 0], [1, 1, 0, 0], [0, 0, 0, 0], [0, 0, 0, -2]]));
    assertEquals(sparseInertia(A), { negative: 1, zero: 2, positive: 1 });
  });
});

describe("The portable sparse factorisation", () => {
  it("gives the same bits on 1, 2 and 3 threads", () => {
    const { K, M } = solid(12, 8, 8),
      shift = K.get(0, 0) / M.get(0, 0),
      B = randomMatrix(K.rows, 12, seededRandom());
    const [one, ...others] = [1, 2, 3].map((threads) =>
      withBackend({ backend: "portable", threads }, () => {
        awaitWorkers();
        return [
          sparseCholesky(K).solve(B).data,
          sparseLdl([[1, K], [-shift, M]]).solve(B).data,
          sparseCholesky(K).solve(B.columns(0, 7)).data,
        ];
      })
    );
    for (const other of others) assertEquals(other, one);
    const X = toDense(B).clone();
    X.data.set(one[1]);
    assert(norm(inner(combine(1, K, -shift, M), X).add(B, -1)) < 1e-9 * norm(B));
  });

  it("applies a congruence to shared columns of any width as its three steps do", () =>
    withBackend({ backend: "portable", threads: 2 }, () => {
      awaitWorkers();
      const { K, M } = membrane(190, 180), factor = sparseCholesky(K, { congruenceWith: M });
      for (const cols of [4, 11]) {
        const X = randomMatrix(K.rows, cols, seededRandom());
        const shared = backend().arena(K.rows * cols).matrix(K.rows, cols).assign(X);
        const expected = factor.solveLower(multiply(M, factor.solveUpper(X)));
        assertLess(norm(factor.congruence(M, shared, shared).add(expected, -1)), 1e-14 * norm(expected));
      }
    }));
});
