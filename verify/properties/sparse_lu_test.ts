import {
  assert,
  assertEquals,
  assertGreater,
  assertLess,
  assertLessOrEqual,
  assertThrows,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { InputError } from "../../src/errors.ts";
import { counters, countsSince } from "../../src/linalg/counters.ts";
import { norm } from "../../src/linalg/dense/entrywise.ts";
import { lu } from "../../src/linalg/dense/lu.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { range } from "../../src/linalg/indices.ts";
import { multiply } from "../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { combine, sparseTimesSparse } from "../../src/linalg/sparse/combine.ts";
import { analyseLu } from "../../src/linalg/sparse/lu/analysis.ts";
import { sparseLu } from "../../src/linalg/sparse/lu/factorise.ts";
import { maximumTransversal } from "../../src/linalg/sparse/lu/transversal.ts";
import { SparseMatrix } from "../../src/linalg/sparse/matrix.ts";
import { ilu0, ilut, incompleteCholesky, jacobi } from "../../src/linalg/sparse/preconditioners.ts";
import { Triplets } from "../../src/linalg/sparse/triplets.ts";
import { property } from "../../testing/property.ts";
import { fields } from "./arbitraries.ts";
import { shuffled } from "./known_spectra.ts";
import { assertClose, assertSolves, onBothBackends, oneNorm, product } from "./residuals.ts";
import { convectionDiffusion, randomSparse, realForm } from "./sparse_systems.ts";

// The size of each entry. Every family has a full transversal.
const FAMILIES = {
  dense: () => () => 1,
  scattered: (n, random) => {
    const place = shuffled(n, random);
    return (i, j) => +(i === place[j] || random() * n < 3);
  },
  cycle: (n) => (i, j) => +(i === (j + 1) % n),
  tinyDiagonal: (n, random) => (i, j) =>
    i === j ? 1e-13 : +(i === (j + 1) % n || j === (i + 1) % n || random() * n < 1),
  saddlePoint: (n, random) => {
    const m = Math.ceil(2 * n / 3);
    return (i, j) => Math.min(i, j) >= m ? 0 : +(i % m === j % m || random() * n < 2);
  },
  bordered: (n) => (i, j) =>
    n > 5 && Math.min(i, j) >= n - 2 ? 0 : +(Math.abs(i - j) <= 1 || Math.max(i, j) >= n - 2),
  triangular: (n, random) => (i, j) => i === j ? 2 : +(i < j && random() * n < 6),
  wild: (n, random) => (i, j) => i === j || random() * n < 4 ? 10 ** (-6 * random()) : 0,
};
const systems = fc.record({
  family: fc.noBias(fc.constantFrom(...Object.keys(FAMILIES))),
  n: fc.oneof(fc.integer({ min: 1, max: 9 }), fc.noBias(fc.integer({ min: 10, max: 130 }))),
  field: fields,
  seed: fc.nat(),
}).map((recipe) => ({
  ...recipe,
  build() {
    const { family, n, field, seed } = recipe, random = seededRandom(seed);
    return { A: randomSparse(n, n, field, random, FAMILIES[family](n, random)), n, field, random };
  },
}));

onBothBackends("The sparse LU", (it) => {
  it("solves with a matrix and its adjoint, with and without refinement", () =>
    property(
      fc.property(
        systems,
        fields,
        fc.constantFrom(1, 3, 35),
        fc.boolean(),
        (system, field, width, refine) => {
          const { A, n, random } = system.build(), B = randomMatrix(n, width, random, field);
          const factor = sparseLu(A, { refine });
          assertSolves(realForm(A), realForm(factor.solve(B)), realForm(B));
          assertSolves(realForm(A).transpose(), realForm(factor.solveAdjoint(B)), realForm(B));
        },
      ),
      60,
    ));

  it("agrees with a dense solve whatever the units of rows and columns", () =>
    property(fc.property(systems, fc.constantFrom(1, 1e-150, 1e150), (system, unit) => {
      const { A, n, field, random } = system.build(), B = randomMatrix(n, 2, random, field);
      const [R, C] = [unit, 1].map((size) =>
        new Float64Array(n).map(() => size * 10 ** (24 * random() - 12))
      );
      const mixed = sparseTimesSparse(
        sparseTimesSparse(SparseMatrix.diagonal(R), A),
        SparseMatrix.diagonal(C),
      );
      const X = sparseLu(mixed).solve(B.clone().scaleRows(R)).scaleRows(C);
      const dense = lu(realForm(A)), expected = dense.solve(realForm(B));
      const condition = oneNorm(realForm(A)) * oneNorm(dense.solve(DenseMatrix.identity(2 * n)));
      assertClose(realForm(X), expected, n, condition * oneNorm(expected));
    })));

  it("serves indefinite and complex shifts from one analysis", () => {
    const A = convectionDiffusion(40, 0.2), I = SparseMatrix.identity(1600), analysis = analyseLu(A, I);
    const b = randomMatrix(1600, 1, seededRandom(), "complex"), start = { ...counters };
    // At 4 the whole diagonal cancels.
    for (const shift of [0, 1.7, 4 + 1e-5, { re: 4, im: 1e-3 }]) {
      const S = combine(-1, A, shift, I), x = sparseLu(S, { analysis }).solve(b);
      assertLess(norm(multiply(S, x).add(b, -1)), 1e-13 * norm(x));
    }
    assertEquals(countsSince(start), { factorisations: 4, solves: 4, products: 4, iterations: 0 });
  });

  it("refines away the errors that very different units leave in a saddle point", () => {
    const random = seededRandom(), entries = new Triplets(1180, 1180);
    convectionDiffusion(30, 0).forEach((value, i, j) => entries.add(i, j, value));
    for (let k = 0; k < 280; k++) {
      for (const step of [0, 1, 30]) entries.addSymmetric(3 * k + step, 900 + k, 1e9 * (random() - 0.5));
    }
    const A = entries.compress(), B = multiply(A, randomMatrix(1180, 3, random));
    const [plain, refined] = [false, true].map((refine) => {
      const X = sparseLu(A, { refine }).solve(B);
      return norm(multiply(A, X).add(B, -1)) / (1e9 * norm(X));
    });
    assertLess(refined, 1e-14);
    assertLess(refined, plain / 100);
  });

  it("finds an eigenvector in one step from a shift at its eigenvalue", () => {
    const ones = DenseMatrix.of(400, 1, () => 1), shift = 4 - 4 * Math.cos(Math.PI / 21);
    const S = convectionDiffusion(20, 0, shift),
      factor = sparseLu(S, { perturb: true }),
      x = factor.solve(ones);
    assertLess(norm(multiply(S, x)), 1e-13 * norm(x));
    assertLess(factor.smallestPivot, 1e-12);
    for (const unit of [1, 1e-40]) {
      const y = sparseLu(SparseMatrix.diagonal([unit, 0, 2 * unit]), { perturb: true }).solve([[1], [1], [
        1,
      ]]);
      assertGreater(Math.abs(y.get(1, 0)), 1e14 * Math.abs(y.get(0, 0)));
    }
  });
});

describe("The sparse LU", () => {
  it("names what makes a matrix singular or invalid", () => {
    assertThrows(() => sparseLu([[1, 0], [1, 0]]), InputError, "column 1 is zero");
    assertThrows(() => sparseLu([[1, 1], [0, 0]]), InputError, "row 1 is zero");
    assertThrows(() => sparseLu([[1, 2], [2, 4]]), InputError, "depends on the others");
    assertThrows(() => sparseLu([[1, 1, 1], [1, 0, 0], [1, 0, 0]]), InputError, "singular");
    assertThrows(() => sparseLu([[1, NaN], [2, 4]]), InputError, "Entry (0, 1)");
    assertThrows(() => sparseLu([[1, 2]]), RangeError, "square");
    const analysis = analyseLu(SparseMatrix.identity(100));
    assertThrows(() => sparseLu(convectionDiffusion(10, 0), { analysis }), RangeError, "analysed pattern");
    assertEquals(sparseLu([]).solve(DenseMatrix.zeros(0, 2)).cols, 2);
  });

  it("matches as many columns as the rank of a generic matrix", () =>
    property(fc.property(fc.integer({ min: 1, max: 7 }), fc.nat(), (n, seed) => {
      const random = seededRandom(seed), A = randomSparse(n, n, "real", random, () => +(random() < 0.3));
      const most = (j, used) =>
        j === n ? 0 : Math.max(
          most(j + 1, used),
          ...range(0, n).map((i) => A.get(i, j) && !(used >> i & 1) ? 1 + most(j + 1, used | 1 << i) : 0),
        );
      const rows = maximumTransversal(A, A.values.map(Math.abs));
      assert(rows.every((i, j) => i < 0 || A.get(i, j) !== 0));
      assertEquals(new Set(rows.filter((i) => i >= 0)).size, most(0, 0));
    })));
});

function assertEqualOnPattern(actual, expected) {
  const masked = DenseMatrix.of(
    actual.rows,
    actual.cols,
    (i, j) => expected.get(i, j) ? actual.get(i, j) : 0,
  );
  assertClose(masked, expected, actual.rows);
}

describe("Incomplete factorisations", () => {
  const dominant = (n, field, random) =>
    randomSparse(n, n, field, random, (i, j) => i === j ? 12 : +(random() * n < 4));
  const orders = fc.integer({ min: 1, max: 40 });

  it("ILU(0) equals A on its pattern, has no fill, and applies the inverse of L U", () =>
    property(fc.property(orders, fields, fields, fc.nat(), (n, field, blockField, seed) => {
      const random = seededRandom(seed), A = dominant(n, field, random), K = ilu0(A);
      const LU = product(realForm(K.L), realForm(K.U)), B = randomMatrix(n, 2, random, blockField);
      assertEqualOnPattern(LU, realForm(A));
      assertEquals(K.L.nonzeros + K.U.nonzeros, A.nonzeros + n);
      assertSolves(LU, realForm(K.apply(B)), realForm(B));
    })));

  it("ILUT is a pivoted LU when it drops nothing", () =>
    property(fc.property(systems, (system) => {
      const { A, n, field, random } = system.build(), B = randomMatrix(n, 2, random, field);
      const K = ilut(A, { dropTolerance: 0, pivotThreshold: 1, balanced: false });
      fc.pre(K.replacedPivots === 0);
      assertSolves(realForm(A), realForm(K.apply(B)), realForm(B));
      assertSolves(realForm(A).transpose(), realForm(K.applyAdjoint(B)), realForm(B));
    })));

  it("ILUT errs by no more than it drops, and keeps to its fill limit", () => {
    const A = convectionDiffusion(12, 0.3);
    const counts = [1e-1, 1e-2, 1e-4].map((dropTolerance) => {
      const { L, U } = ilut(A, { dropTolerance, balanced: false }),
        error = product(L.toDense(), U.toDense()).add(A.toDense(), -1);
      assert(error.data.every((entry) => Math.abs(entry) <= 4.6 * dropTolerance));
      return L.nonzeros;
    });
    assert(counts[0] < counts[1] && counts[1] < counts[2]);
    const { L, U } = ilut(A, { dropTolerance: 0, fill: 3 });
    for (const { pointers } of [L, U]) {
      assertEquals(Math.max(...range(0, 144).map((j) => pointers[j + 1] - pointers[j])), 4);
    }
  });

  it("ILUT stays close to the inverse whatever the units of the rows", () => {
    const random = seededRandom(), units = new Float64Array(144).map(() => 10 ** (12 * random()));
    const A = convectionDiffusion(12, 0.3).map((value, i) => value * units[i]),
      x = randomMatrix(144, 1, random);
    assertLess(norm(ilut(A).apply(multiply(A, x)).add(x, -1)), 0.05 * norm(x));
  });

  it("replace and report pivots that vanish", () => {
    assertEquals(ilu0([[0, 1], [1, 0]]).replacedPivots, 1);
    assertEquals(ilut([[0, 1], [1, 0]]).replacedPivots, 0);
    assertThrows(() => ilut([[1]], { fill: -1 }), InputError, "fill");
  });

  it("incomplete Cholesky equals a dominant A on its pattern", () =>
    property(fc.property(orders, fields, fc.nat(), (n, field, seed) => {
      const random = seededRandom(seed), S = randomSparse(n, n, field, random, () => +(random() * n < 2));
      const A = combine(1, combine(1, S, 1, S.transpose()), 30, SparseMatrix.identity(n));
      const { L, shift } = incompleteCholesky(A);
      assertEquals(shift, 0);
      assertEqualOnPattern(product(realForm(L), realForm(L).transpose()), realForm(A));
    })));

  it("incomplete Cholesky reports its shift on Kershaw's definite matrix", () => {
    const A = DenseMatrix.fromRows([[3, -2, 0, 2], [-2, 3, -2, 0], [0, -2, 3, -2], [2, 0, -2, 3]]);
    const { L, shift } = incompleteCholesky(A);
    assertGreater(shift, 0);
    assertLessOrEqual(shift, 1 / 3);
    assertEqualOnPattern(
      product(L.toDense(), L.toDense().transpose()),
      A.addDiagonal(Array(4).fill(3 * shift)),
    );
    assertThrows(() => incompleteCholesky([[1, 2], [0, 1]]), InputError, "Hermitian");
    assertThrows(() => incompleteCholesky([[1, 0], [0, -1]]), InputError, "diagonal entry 1");
  });

  it("Jacobi inverts the shifted diagonal, and guards what cancels", () => {
    const ones = DenseMatrix.of(3, 1, () => 1), A = [[4, 1, 2], [1, 2, 0], [0, 0, 0]];
    assertEquals([...jacobi(A).apply(ones).data], [0.25, 0.5, 0.5]);
    assertEquals([...jacobi(A, 2).apply(ones).data], [0.5, 2 ** 25, -0.5]);
    assertEquals(jacobi(A, { re: 1, im: 1 }).apply(ones).getComplex(1, 0), { re: 0.5, im: 0.5 });
  });
});
