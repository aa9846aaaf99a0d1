import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { qr } from "../../src/linalg/dense/qr.ts";
import { addH, addLowRank, subtractProducts } from "../../src/linalg/hierarchical/arithmetic.ts";
import { fromEntries, fromSparse } from "../../src/linalg/hierarchical/build.ts";
import { clusterTree } from "../../src/linalg/hierarchical/cluster_tree.ts";
import { crossApproximation } from "../../src/linalg/hierarchical/cross_approximation.ts";
import { factorH, solveColumns, solveH } from "../../src/linalg/hierarchical/factor.ts";
import { truncate } from "../../src/linalg/hierarchical/low_rank.ts";
import { applyH, expanded, leavesOf } from "../../src/linalg/hierarchical/matrix.ts";
import { addProduct, inner, multiply } from "../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { SparseMatrix } from "../../src/linalg/sparse/matrix.ts";
import { toeplitzProduct } from "../../src/linalg/toeplitz.ts";
import { pointGeometry } from "../../src/problems/integral_geometry.ts";
import { property } from "../../testing/property.ts";
import { seeds } from "./arbitraries.ts";
import { assertNear } from "./assertions.ts";

const outer = ({ A, B }) => multiply(A, B.transpose());

/** Unevenly scattered points, with a well-conditioned matrix and an indefinite one on them. */
const scenes = fc.record({
  seed: seeds,
  n: fc.integer({ min: 1, max: 90 }),
  dimension: fc.integer({ min: 1, max: 3 }),
  leafSize: fc.integer({ min: 3, max: 12 }),
  eps: fc.constantFrom(1e-4, 1e-8, 1e-12),
  eta: fc.constantFrom(1, 3),
  compression: fc.constantFrom("aca", "svd"),
}).map((settings) => {
  const { seed, n, dimension, leafSize } = settings, random = seededRandom(seed);
  const points = Array.from({ length: n }, () => Array.from({ length: dimension }, () => random() ** 3));
  const { root, order } = clusterTree(pointGeometry(points), leafSize);
  const r = (i, j) => Math.hypot(...points[order[i]].map((x, axis) => x - points[order[j]][axis]));
  const k = (i, j) => Math.exp(-r(i, j)) + (i === j ? n / 4 : 0);
  const g = (i, j) => Math.log(r(i, j) + 0.1) + (i === j ? (-1) ** i * 4 * n : 0);
  const [K, G] = [k, g].map((entry) => DenseMatrix.of(n, n, entry));
  const [HK, HG] = [k, g].map((entry) => fromEntries(root, entry, settings));
  return { ...settings, random, root, order, K, G, HK, HG };
});

describe("H-matrices", () => {
  it("are tiled once by their leaves, and hold their matrix to eps", () =>
    property(
      fc.property(scenes, ({ n, order, HK, K, eps, random }) => {
        assertEquals([...order.toSorted()], [...Array(n).keys()]);
        const covered = new Int32Array(n * n);
        for (const { s, t } of leavesOf(HK)) {
          for (let i = 0; i < s.size; i++) {
            for (let j = 0; j < t.size; j++) covered[s.start + i + n * (t.start + j)]++;
          }
        }
        assert(covered.every((times) => times === 1));
        assertNear(expanded(HK), K, eps);
        const X = randomMatrix(n, 3, random);
        assertNear(applyH(HK, X), multiply(expanded(HK), X), 1e-13);
      }),
      25,
    ));

  it("add and multiply as dense matrices do, and leave their operands alone", () =>
    property(
      fc.property(scenes, ({ n, HK, HG, K, G, eps, random }) => {
        const before = [HK, HG].map(expanded), X = randomMatrix(n, 2, random), Y = randomMatrix(n, 2, random);
        const P = subtractProducts(HK, [[HK, HG], [HG, HG]], eps);
        assertNear(expanded(P), addProduct(addProduct(K.clone(), K, G, -1), G, G, -1), 10 * eps);
        assertNear(applyH(P, X, "T"), inner(expanded(P), X), 1e-13);
        assertNear(
          expanded(subtractProducts(HK, [[HG, HG]], eps, true)),
          addProduct(K.clone(), G, G, -1),
          10 * eps,
        );
        assertNear(expanded(addH(HK, HG, eps)), K.clone().add(G), 10 * eps);
        assertNear(expanded(addLowRank(HK, { A: X, B: Y }, eps)), outer({ A: X, B: Y }).add(K), 10 * eps);
        assertEquals([HK, HG].map(expanded), before);
      }),
      20,
    ));

  it("solve with an indefinite matrix, for columns and for another H-matrix", () =>
    property(
      fc.property(scenes, ({ n, HK, HG, K, G, eps, random }) => {
        const F = factorH(HG, eps), B = randomMatrix(n, 2, random);
        assertNear(multiply(G, solveColumns(F, B)), B, 10 * eps);
        assertNear(multiply(G, expanded(solveH(F, HK, eps))), K, 10 * eps);
      }),
      20,
    ));

  it("keep the entries of a sparse matrix that fall in far blocks", () =>
    property(
      fc.property(scenes, (scene) => {
        const S = DenseMatrix.of(scene.n, scene.n, (i, j) => (i * j + i + j) % 11 === 0 ? 1 + i + j : 0);
        assertNear(
          expanded(fromSparse(scene.root, SparseMatrix.fromDense(S), { ...scene, eps: 1e-14 })),
          S,
          1e-13,
        );
      }),
      10,
    ));

  it("have a balanced tree on repeated and on geometrically graded points", () => {
    const depth = ({ children }) => children ? 1 + Math.max(...children.map(depth)) : 0;
    for (const place of [() => 1, (_, i) => 2 ** -i]) {
      assert(depth(clusterTree(pointGeometry(Array.from({ length: 256 }, place)), 4).root) <= 7);
    }
  });
});

describe("Low-rank blocks", () => {
  it("are truncated to the least rank within eps, however wide their factors", () =>
    property(fc.property(seeds, fc.nat(8), fc.nat(9), fc.nat(6), (seed, rank, digits, copies) => {
      const random = seededRandom(seed), values = Array.from({ length: rank }, (_, k) => 10 ** -k);
      const A = qr(randomMatrix(12, rank, random)).Q.scaleColumns(values),
        B = qr(randomMatrix(9, rank, random)).Q;
      const wide = (X) => DenseMatrix.beside(X, ...Array(copies).fill(X)), eps = 0.3 * 10 ** -digits;
      const cut = truncate({ A: wide(A), B: wide(B) }, eps);
      assertEquals(cut.A.cols, Math.min(rank, digits + 1));
      assertNear(outer(cut), outer({ A, B }).scale(copies + 1), eps);
    })));

  it("are found by cross approximation behind zero rows, at any scale, from few entries", () => {
    for (const scale of [0, 1e-200, 1, 1e200]) {
      let calls = 0;
      const entry = (i, j) => (calls++, i < 3 ? 0 : scale / (400 + i - j));
      const found = crossApproximation(200, 200, entry, 1e-8);
      assert(scale === 0 ? found.A.cols === 0 : calls < 200 * 200 / 8);
      assertNear(outer(found), DenseMatrix.of(200, 200, entry), 1e-8);
    }
  });
});

describe("The Toeplitz product", () => {
  it("equals the dense one", () =>
    property(fc.property(seeds, fc.integer({ min: 1, max: 70 }), (seed, n) => {
      const random = seededRandom(seed),
        column = randomMatrix(n, 1, random).data,
        X = randomMatrix(n, 3, random);
      const T = DenseMatrix.of(n, n, (i, j) => column[Math.abs(i - j)]);
      assertNear(toeplitzProduct(column)(X), multiply(T, X), 1e-13);
    })));
});
