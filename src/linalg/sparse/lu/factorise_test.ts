import { assert, assertEquals, assertGreater, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { configure } from "../../backend/select.ts";
import { threads } from "../../backend/threads.ts";
import { norm } from "../../dense/entrywise.ts";
import { inner, multiply } from "../../multiply.ts";
import { randomMatrix, seededRandom } from "../../random.ts";
import { combine } from "../combine.ts";
import { halvesOf } from "../halves.ts";
import { SparseMatrix } from "../matrix.ts";
import { Triplets } from "../triplets.ts";
import { analyseLu } from "./analysis.ts";
import { sparseLu } from "./factorise.ts";

/** Random couplings on a square grid, with this diagonal. A small one delays many pivots. */
function grid(side, diagonal) {
  const random = seededRandom(), entries = new Triplets(side * side, side * side);
  for (let i = 0; i < side * side; i++) {
    entries.add(i, i, diagonal);
    for (const j of [i % side > 0 ? i - 1 : -1, i - side].filter((j) => j >= 0)) {
      entries.add(i, j, 1 + random());
      entries.add(j, i, -1 - random());
    }
  }
  return entries.compress();
}

/** The residuals of A and of its adjoint, relative to the solutions, whose numbers are returned. */
function checkedSolves(A, factor, cols, field) {
  const B = randomMatrix(A.rows, cols, seededRandom(), field),
    X = factor.solve(B),
    Y = factor.solveAdjoint(B);
  assertLess(norm(multiply(A, X).add(B, -1)), 1e-11 * norm(X));
  assertLess(norm(inner(A, Y).add(B, -1)), 1e-11 * norm(Y));
  return [X.data, Y.data];
}

describe("sparseLu", () => {
  it("solves by halves past delayed pivots, to the same bits on one thread and two", () => {
    const real = grid(110, 1e-3), analysis = analyseLu(real), { count } = threads;
    assertEquals(halvesOf(analysis.tree).halves.length, 2);
    try {
      for (const A of [real, combine(1, real, { re: 0, im: 0.01 }, SparseMatrix.identity(real.rows))]) {
        const [one, two] = [1, 2].map((threads) => {
          configure({ backend: "portable", threads });
          const factor = sparseLu(A, { analysis, refine: false });
          return [1, 5].flatMap((cols) => checkedSolves(A, factor, cols, A.field));
        });
        assert(one.every((numbers, k) => numbers.every((entry, i) => entry === two[k][i])));
      }
    } finally {
      configure({ backend: "auto", threads: count });
    }
  });

  it("starts over when delayed pivots outgrow its memory", () => {
    // In [0, I; I, dense], every pivot of the first block waits for the root, whose order then doubles.
    const half = 250, random = seededRandom(), entries = new Triplets(2 * half, 2 * half);
    for (let j = 0; j < half; j++) {
      entries.addSymmetric(j, half + j, 1);
      for (let i = 0; i < half; i++) entries.add(half + i, half + j, random() / half);
    }
    const A = entries.compress(), I = SparseMatrix.identity(2 * half), analysis = analyseLu(A, I);
    const factor = sparseLu(A, { analysis, refine: false });
    assertGreater(factor.entries, 3 * sparseLu(combine(1, A, 9, I), { analysis }).entries);
    checkedSolves(A, factor, 40, "complex");
  });
});
