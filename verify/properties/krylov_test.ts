import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertLess,
  assertLessOrEqual,
  assertMatch,
  assertThrows,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { InputError } from "../../src/errors.ts";
import { counters } from "../../src/linalg/counters.ts";
import { norm } from "../../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { bicgstab, cgs } from "../../src/linalg/iterative/biconjugate.ts";
import { gmres } from "../../src/linalg/iterative/gmres.ts";
import { orthonormalise } from "../../src/linalg/iterative/gram_schmidt.ts";
import { minres, symmlq } from "../../src/linalg/iterative/hermitian.ts";
import { multiply } from "../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { combine } from "../../src/linalg/sparse/combine.ts";
import { sparseLu } from "../../src/linalg/sparse/lu/factorise.ts";
import { SparseMatrix } from "../../src/linalg/sparse/matrix.ts";
import { ilu0, incompleteCholesky, jacobi } from "../../src/linalg/sparse/preconditioners.ts";
import { property } from "../../testing/property.ts";
import { fields } from "./arbitraries.ts";
import { assertClose, onBothBackends, product } from "./residuals.ts";
import { convectionDiffusion, randomSparse, realForm } from "./sparse_systems.ts";

const SOLVERS = { gmres, minres, symmlq, cgs, bicgstab };
const names = fc.noBias(fc.constantFrom(...Object.keys(SOLVERS)));
const sines = DenseMatrix.of(225, 1, (i) => Math.sin((i + 1) ** 2));

/** The norm of b - A x, by plain loops. */
function residualOf(A, x, b) {
  return norm(product(realForm(A), realForm(x).columns(0, 1)).add(realForm(b).columns(0, 1), -1));
}

/** A well-conditioned matrix of the widest class that a solver takes, and a preconditioner for it. */
function systemFor(name, n, field, random) {
  const S = randomSparse(n, n, field, random, () => +(random() * n < 3)), general = /gmres|cgs/.test(name);
  const D = new Float64Array(n).map((_, i) =>
    (/minres|symmlq|gmres/.test(name) && i % 2 ? -1 : 1) * (8 + 8 * random())
  );
  const A = combine(1, general ? S : combine(0.5, S, 0.5, S.transpose()), 1, SparseMatrix.diagonal(D));
  return { A, K: general ? ilu0(A) : jacobi(SparseMatrix.diagonal(D.map(Math.abs))) };
}

onBothBackends("Krylov solvers", (it) => {
  it("converge with any preconditioning, start, field and unit", () => {
    const settings = fc.record({
      side: fc.constantFrom(undefined, "left", "right"),
      started: fc.boolean(),
      unit: fc.constantFrom(1, 1e-200, 1e200),
      restart: fc.constantFrom(undefined, 6),
    });
    return property(
      fc.property(
        names,
        fc.integer({ min: 1, max: 40 }),
        fields,
        fields,
        settings,
        fc.nat(),
        (name, n, field, ofB, { side, started, unit, restart }, seed) => {
          const random = seededRandom(seed), { A, K } = systemFor(name, n, field, random);
          const [b, start] = [0, 1].map(() => randomMatrix(n, 1, random, ofB).scale(unit));
          const options = {
            side,
            restart,
            preconditioner: side && K,
            start: started ? start : undefined,
            tolerance: 1e-10,
          };
          const { x, converged, steps, residuals } = SOLVERS[name](A, b, options);
          assert(converged);
          assertEquals(residuals.length, steps + 1);
          assertLess(residualOf(A, x, b), 1e-9 * norm(b));
        },
      ),
      150,
    );
  });

  it("report the true residual after a fixed number of steps, and count their products", () =>
    property(
      fc.property(
        names,
        fields,
        fc.integer({ min: 0, max: 5 }),
        fc.nat(),
        (name, field, steps, seed) => {
          const random = seededRandom(seed),
            { A } = systemFor(name, 30, field, random),
            b = randomMatrix(30, 1, random, field);
          const before = counters.products, start = DenseMatrix.zeros(30, 1);
          const { x, residuals, converged } = SOLVERS[name](A.toDense(), b, { steps, tolerance: 0, start });
          assertEquals([counters.products - before, converged], [steps * (/cgs/.test(name) ? 2 : 1), false]);
          assertAlmostEquals(residuals[steps], residualOf(A, x, b), 1e-12 * norm(b));
        },
      ),
      60,
    ));

  it("end after as many steps as there are distinct eigenvalues", () =>
    property(
      fc.property(
        names,
        fc.integer({ min: 1, max: 5 }),
        fields,
        fc.nat(),
        (name, distinct, field, seed) => {
          const A = SparseMatrix.diagonal(new Float64Array(30).map((_, i) => 1 + i % distinct));
          const { steps, converged } = SOLVERS[name](A, randomMatrix(30, 1, seededRandom(seed), field), {
            tolerance: 1e-12,
          });
          assertEquals([steps, converged], [distinct, true]);
        },
      ),
    ));

  it("GMRES and MINRES have the same falling residuals on a Hermitian matrix", () =>
    property(fc.property(fields, fc.nat(), (field, seed) => {
      const random = seededRandom(seed),
        { A } = systemFor("minres", 40, field, random),
        b = randomMatrix(40, 1, random, field);
      const [first, second] = [gmres, minres].map((solve) =>
        solve(A, b, { steps: 10, tolerance: 0 }).residuals
      );
      first.forEach((residual, k) => assertAlmostEquals(second[k], residual, 1e-10));
      for (const history of [first, second, gmres(A, b, { restart: 3, steps: 12 }).residuals]) {
        history.slice(1).forEach((residual, k) => assertLessOrEqual(residual, history[k] * (1 + 1e-12)));
      }
    })));
});

describe("Krylov solvers", () => {
  // From scipy.sparse.linalg 1.10.1 with a relative tolerance of 1e-8, counting calls of the callback.
  it("take the steps that SciPy takes", () => {
    for (const [shift, expected] of [[0, [44, 72, 31, 32]], [{ re: 0.5, im: 1 }, [41, 53, 27, 28]]]) {
      const A = convectionDiffusion(15, 0.3, shift);
      const results = [
        gmres(A, sines, { steps: 225 }),
        gmres(A, sines, { restart: 10 }),
        cgs(A, sines),
        bicgstab(A, sines),
      ];
      results.forEach(({ steps }, k) => assertAlmostEquals(steps, expected[k], k < 2 ? 0 : 1));
    }
    assertAlmostEquals(
      minres(convectionDiffusion(15, 0, 1), sines, { steps: 20 }).residuals[20],
      1.9399847641961574,
      1e-10,
    );
  });

  it("apply a preconditioner no more often than they must, and count no product for it", () => {
    const A = convectionDiffusion(15, 0.3);
    for (const [side, expected] of [["left", 8], ["right", 8], ["flexible", 7]]) {
      let calls = 0;
      const preconditioner = { rows: 225, cols: 225, field: "real", apply: (X) => (calls++, multiply(A, X)) };
      const before = counters.products;
      gmres(A, sines, { steps: 7, side, preconditioner });
      assertEquals([calls, counters.products - before], [expected, 7]);
    }
  });

  it("gain from a preconditioner, even one that changes", () => {
    const A = convectionDiffusion(15, 0.3), S = convectionDiffusion(15, 0);
    assertEquals(gmres(A, sines, { preconditioner: sparseLu(A) }).steps, 1);
    assertLess(minres(S, sines, { preconditioner: incompleteCholesky(S) }).steps, minres(S, sines).steps / 2);
    const preconditioner = { rows: 225, cols: 225, field: "real", apply: (X) => gmres(A, X, { steps: 5 }).x };
    assertLess(
      residualOf(A, gmres(A, sines, { preconditioner, side: "flexible" }).x, sines),
      1e-8 * norm(sines),
    );
    // Taken for a fixed one, it misleads the recurrence; confirming sees that.
    const { x, converged } = gmres(A, sines, { preconditioner, confirm: true, steps: 40 });
    assertEquals(converged, residualOf(A, x, sines) <= 1e-8 * norm(sines));
  });

  it("report breakdowns with a finite iterate", () => {
    const turn = [[0, 1], [-1, 0]],
      singular = [[1, 0], [0, 0]],
      b = [[1], [1]],
      indefinite = [[1, 0], [0, -2]];
    const cases = [
      [gmres(singular, b), /singular/],
      [minres(singular, b), /singular/],
      [symmlq(singular, b), /singular/],
      [cgs(turn, b), /orthogonal/],
      [bicgstab(turn, b), /orthogonal/],
      [minres(indefinite, b, { preconditioner: indefinite }), /preconditioner/],
    ];
    for (const [{ x, converged, breakdown }, reason] of cases) {
      assertMatch(breakdown, reason);
      assert(!converged && norm(x) < 10);
    }
  });

  it("take a zero right-hand side, a signal and bad input", () => {
    for (const solve of Object.values(SOLVERS)) {
      assertEquals(solve([[2]], [[0]]).converged, true);
      assertEquals(solve([[2]], [[2]], { start: [[1]] }).steps, 0);
      assertThrows(
        () => solve([[2]], [[1]], { signal: AbortSignal.abort(new Error("stop")) }),
        Error,
        "stop",
      );
      assertThrows(() => solve([[2]], [[1], [1]]), InputError, "right-hand side must be 1 x 1");
      assertThrows(() => solve([[2]], [[1]], { tolerance: NaN }), InputError, "tolerance");
    }
  });
});

onBothBackends("Gram-Schmidt", (it) => {
  it("orthonormalises nearly dependent blocks, and drops what is dependent", () => {
    const variants = fc.constantFrom("classical", "modified");
    return property(
      fc.property(
        fields,
        fc.boolean(),
        variants,
        fc.constantFrom(1, 1e-6, 1e-12),
        fc.boolean(),
        fc.nat(),
        (field, weighted, variant, gap, together, seed) => {
          const random = seededRandom(seed),
            n = 25,
            B = weighted ? systemFor("definite", n, field, random).A : undefined;
          const basis = orthonormalise(randomMatrix(n, 5, random, field), [], { B });
          const W = multiply(basis.vectors, randomMatrix(5, 5, random, field)).add(
            randomMatrix(n, 5, random, field),
            gap,
          );
          W.columns(1, 2).assign(W.columns(0, 1));
          W.columns(2, 3).clear();
          const bases = [basis], before = counters.products;
          let dropped = 0;
          for (const block of together ? [W] : [0, 1, 2, 3, 4].map((j) => W.columns(j, j + 1))) {
            const given = realForm(block), result = orthonormalise(block, bases, { B, variant });
            bases.push(result);
            dropped += result.dependent.length;
            const V = DenseMatrix.beside(...bases.map(({ vectors }) => vectors));
            assertClose(product(realForm(V), realForm(result.coefficients)), given, n);
          }
          assertEquals([dropped, counters.products - before], [2, B ? 5 : 0]);
          const [V, BV] = ["vectors", "images"].map((part) =>
            realForm(DenseMatrix.beside(...bases.map((each) => each[part])))
          );
          assertClose(BV, B ? product(realForm(B), V) : V, n);
          assertClose(product(V.transpose(), BV), DenseMatrix.identity(16), n);
        },
      ),
      60,
    );
  });

  it("finds nothing new beside a full basis, and refuses an indefinite inner product", () => {
    assertEquals(orthonormalise(randomMatrix(4, 6, seededRandom(), "complex")).dependent, [4, 5]);
    assertThrows(
      () => orthonormalise(DenseMatrix.identity(2), [], { B: [[1, 0], [0, -1]] }),
      InputError,
      "definite",
    );
  });
});
