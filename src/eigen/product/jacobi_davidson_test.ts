import { assert, assertEquals, assertFalse, assertLessOrEqual, assertMatch, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { longProduct, uniformProduct } from "../../../datasets/products.ts";
import { InputError } from "../../errors.ts";
import { lu } from "../../linalg/dense/lu.ts";
import { multiply } from "../../linalg/multiply.ts";
import { SparseMatrix } from "../../linalg/sparse/matrix.ts";
import { product } from "../../problems/product.ts";
import { matchEigenvalues } from "../matching.ts";
import { explicitProduct, productArnoldi } from "./baselines.ts";
import { jacobiDavidsonProduct } from "./jacobi_davidson.ts";
import { referenceProduct } from "./reference.ts";
import { productSvd } from "./svd.ts";

const diagonal = (order, entry) => SparseMatrix.diagonal(Array.from({ length: order }, (_, i) => entry(i)));
const operator = (A, apply = (X) => multiply(A, X)) => ({ rows: A.rows, cols: A.cols, field: "real", apply });

function assertFinds({ converged, eigenvalues }, expected, tolerance = 1e-12) {
  assert(converged);
  assertEquals(eigenvalues.length, expected.length);
  assertLessOrEqual(matchEigenvalues(eigenvalues, expected, { scale: 0 }).worstError, tolerance);
}

describe("The solvers for products", () => {
  // Beyond the order 150 the reference iterates.
  const doubled = product({ factors: Array(2).fill(diagonal(160, (i) => 1 + (i >> 1))) });

  it("find the nearest to a target among values closer than the reference's shift is", () => {
    const crowded = product({ factors: [diagonal(160, (i) => 1 + (i - 80) * 1e-6), diagonal(160, () => 1)] });
    const result = referenceProduct(crowded, { target: 1, count: 3 });
    assertFinds(result, [1, 1 - 1e-6, 1 + 1e-6]);
    assertEquals(result.notices, []);
  });

  it("find the singular values nearest to a target, and not those whose squares are", () => {
    const factors = [diagonal(6, (i) => [0.9, 1, 2.9, 5, 7, 9][i])];
    for (const method of ["reference", "jacobi-davidson"]) {
      const { converged, values } = productSvd(factors, { target: 2, count: 2, method });
      assertFinds({ converged, eigenvalues: values }, [2.9, 1]);
    }
    assertThrows(() => productSvd(factors, { target: 1e-200 }), InputError, "Scale a factor");
  });

  for (const solve of [jacobiDavidsonProduct, referenceProduct]) {
    it(`find both copies of double eigenvalues, at the ends and on a target: ${solve.name}`, () => {
      for (
        const [target, expected] of [["largest", [6400, 6400, 6241]], ["smallest", [1, 1, 4]], [100, [
          100,
          100,
          81,
        ]]]
      ) {
        const result = solve(doubled, { target, count: 3 });
        assertFinds(result, expected);
        assertEquals(result.notices, []);
      }
    });

    it(`go on past the rank of a factor: ${solve.name}`, () => {
      const factors = [diagonal(160, (i) => i < 2 ? i + 1 : 0), diagonal(160, (i) => i + 3)];
      assertFinds(solve(product({ factors }), { count: 4 }), [8, 3, 0, 0]);
    });

    it(`name values that doubles cannot hold, and list no Infinity or 0: ${solve.name}`, () => {
      const result = solve(product({ factors: Array(4).fill([[2e100, 0, 0], [0, 3, 0], [0, 0, 1]]) }), {
        count: 1,
      });
      assertEquals([result.converged, result.eigenvalues], [false, []]);
      assertMatch(result.notices.join(), /beyond the range of doubles: 1\.60000000000\d+e\+401/);
      const tiny = solve(product({ factors: Array(200).fill([[1, 0], [0, 0.01]]) }));
      assertEquals([tiny.converged, tiny.eigenvalues.length, tiny.tuples.length], [false, 1, 2]);
      assertMatch(tiny.extra.allEigenvalues[1], /^(1\.0000000000\d+e-400|9\.9999999999\d+e-401)$/);
    });
  }

  it("refuse to multiply out a product that overflows", () => {
    assertThrows(() => explicitProduct(longProduct(3, 700)), InputError, "overflows");
  });

  it("say when the restarts run out", () => {
    assertFalse(productArnoldi(doubled, { count: 3, maxSize: 4, maxRestarts: 2 }).converged);
  });
});

describe("Jacobi-Davidson for products", () => {
  const problem = uniformProduct([30, 30, 30], 1),
    matrixFree = product({ factors: problem.factors.map((A) => operator(A)) });

  it("needs no tuning for the condition number 1e60", () => {
    const result = jacobiDavidsonProduct(longProduct(), { count: 5 });
    assertFinds(result, [100n, 99n, 98n, 97n, 96n].map((i) => Number(i ** 30n)));
    assertLessOrEqual(result.work.iterations, 56);
  });

  it("takes operators, with or without the user's preconditioner", () => {
    const inverses = problem.factors.map((A) => operator(A, lu(A).solve));
    for (const options of [{}, { target: 2 }, { target: 0 }, { target: 0, inverses }]) {
      const request = { ...options, count: 1, validate: 0 };
      assertFinds(
        jacobiDavidsonProduct(matrixFree, request),
        referenceProduct(problem, request).eigenvalues,
        1e-8,
      );
    }
  });

  it("returns the pairs found so far when the steps run out", () => {
    const options = { preset: "hochstenbach", count: 9, startUp: 10, maxIterations: 12 };
    const { converged, eigenvalues, notices } = jacobiDavidsonProduct(longProduct(), options);
    assertFalse(converged);
    assert(eigenvalues.length > 0 && eigenvalues.length < 9);
    assertMatch(notices[0], /limit of 12 iterations/);
  });

  it("reports progress, and stops when it is aborted", () => {
    const controller = new AbortController(),
      onProgress = ({ done }) => done > 0 && controller.abort(new Error("enough"));
    assertThrows(
      () => jacobiDavidsonProduct(problem, { onProgress, signal: controller.signal }),
      Error,
      "enough",
    );
  });

  it("names the cause of bad input", () => {
    const cases = [
      [() => product({ factors: [] }), "at least one factor"],
      [() => product({ factors: [[[1, 2]], [[1, 2]]] }), "do not chain"],
      [() => product({ factors: [[[1, 2]]] }), "only a square one"],
      [() => product({ factors: [[[1]], [[NaN]]] }), "factors[1] holds NaN"],
      ...[
        [{ count: 31 }, "eigenvalues, 30"],
        [{ target: [1, 2] }, "one finite number"],
        [{ tol: -1 }, "option tol"],
        [{ minSize: 8, maxSize: 8 }, "no room"],
        [{ extraction: "harmonic" }, "needs a number"],
        [{ target: 1, preconditioner: "factorwise" }, "target 0"],
        [{ start: [[[1]]] }, "one column for each factor"],
      ].map(([options, cause]) => [() => jacobiDavidsonProduct(problem, options), cause]),
      [
        () => jacobiDavidsonProduct(matrixFree, { target: 1, preconditioner: "cyclic" }),
        "given as an operator",
      ],
    ];
    for (const [run, cause] of cases) assertThrows(run, InputError, cause);
  });
});
