import { assert, assertAlmostEquals, assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { krylovDefect, projectedCorrection } from "../../src/eigen/jacobi_davidson/alternatives.ts";
import * as correction from "../../src/eigen/jacobi_davidson/correction.ts";
import { HarmonicSpace } from "../../src/eigen/jacobi_davidson/harmonic_space.ts";
import { HermitianSpace } from "../../src/eigen/jacobi_davidson/hermitian_space.ts";
import { jacobiDavidson } from "../../src/eigen/jacobi_davidson/jacobi_davidson.ts";
import { MatrixPolynomial } from "../../src/eigen/jacobi_davidson/matrix_polynomial.ts";
import { SchurSpace } from "../../src/eigen/jacobi_davidson/schur_space.ts";
import { matchEigenvalues, rankFor } from "../../src/eigen/matching.ts";
import { abs, minus, negate, plus, re, times } from "../../src/linalg/complex.ts";
import { toSparse } from "../../src/linalg/convert.ts";
import { counters } from "../../src/linalg/counters.ts";
import { norm, symmetrise } from "../../src/linalg/dense/entrywise.ts";
import { lu } from "../../src/linalg/dense/lu.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { qr } from "../../src/linalg/dense/qr.ts";
import { singularValues } from "../../src/linalg/dense/svd.ts";
import { symmetricEigenvalues } from "../../src/linalg/dense/symmetric_eigen.ts";
import { gmres } from "../../src/linalg/iterative/gmres.ts";
import { inner, multiply } from "../../src/linalg/multiply.ts";
import { asOperator } from "../../src/linalg/operator.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { pencil } from "../../src/problems/pencil.ts";
import { polynomial } from "../../src/problems/polynomial.ts";
import { property } from "../../testing/property.ts";
import { fields } from "./arbitraries.ts";

const N = 24;

/** Checks a claim on random draws of either field. */
function forAll(claim, runs = 8) {
  return property(
    fc.property(fc.integer(), fields, (seed, field) => {
      const random = seededRandom(seed),
        draw = (cols = N, rows = N) => randomMatrix(rows, cols, random, field);
      const hermitian = () => symmetrise(draw()), definite = () => hermitian().scale(0.1).addDiagonal(2);
      claim({ field, random, draw, hermitian, definite });
    }),
    runs,
  );
}

const distance = (X, Y) => norm(X.toComplex().add(Y, -1));
const outside = (x, ...blocks) =>
  norm(correction.projector(qr(DenseMatrix.beside(...blocks)).Q).apply(x)) / norm(x);
const near = (target) => (value) => abs(minus(value, target));

/** X diag(values) Y. */
const mixed = (X, values, Y) => multiply(X, multiply(DenseMatrix.diagonal(values), Y));

function assertFound(result, exact, count, target, hermitian = false) {
  assert(result.converged, result.notices.join(" "));
  const match = matchEigenvalues(result.eigenvalues, exact, {
    count,
    rank: rankFor(target, hermitian),
    unit: 1,
  });
  assertLess(match.worstError, 1e-8);
  assertLess(Math.max(...result.residuals), 1e-9);
}

describe("The correction equation", () => {
  it("has a projected preconditioner with R* P = 0 and P L = 0", () =>
    forAll(({ draw }) => {
      const left = draw(3), right = draw(3), K = asOperator(draw().addDiagonal(9));
      const P = correction.projectedPreconditioner({ left, right }, K), x = draw(1);
      assertLess(norm(inner(right, P.apply(x))), 1e-10 * norm(P.apply(x)));
      assertLess(norm(P.apply(left)), 1e-10 * norm(K.apply(left)));
    }));

  it("has one solution, whether solved from the left, from the right, exactly or in closed form", () =>
    forAll(({ draw }) => {
      const A = draw().addDiagonal(6), left = qr(draw(2)).Q, right = left.clone().add(draw(2), 0.1);
      const equation = {
        left,
        right,
        operator: asOperator(A),
        residual: correction.projector(left).apply(draw(1)),
      };
      const P = (K) =>
        correction.projectedPreconditioner(equation, asOperator(lu(K).solve(DenseMatrix.identity(N))));
      const exact = correction.exactCorrection(equation, toSparse(A));
      assertLess(distance(correction.olsenCorrection(equation, P(A)), exact), 1e-11);
      for (const side of ["left", "right"]) {
        const solver = { solver: gmres, side, tolerance: 1e-13, steps: N };
        assertLess(
          distance(correction.krylovCorrection(equation, solver, P(A.clone().add(draw(), 0.2))), exact),
          1e-10,
        );
      }
    }));

  it("adds inverse iteration to the space; JDV does the same just in a Krylov space", () =>
    forAll(({ draw, hermitian, field }) => {
      const A = hermitian(), S = toSparse(A), v = draw(1), Av = multiply(A, v);
      for (const [V, isKrylov] of [[DenseMatrix.beside(v, Av, multiply(A, Av)), true], [draw(3), false]]) {
        const space = new HermitianSpace(MatrixPolynomial.pencil(S), field, (value) => -re(value));
        space.extend(V);
        const { value, vector, defect } = space.extract();
        const [jd, jdv] = [vector, space.basis].map((W) => projectedCorrection(S, W, value, defect));
        assertLess(norm(inner(space.basis, defect)), 1e-13);
        assertLess(outside(lu(A.clone().addDiagonal(-value)).solve(vector), vector, jd), 1e-10);
        assertEquals(outside(jd, V, jdv) < 1e-9, isKrylov);
        assertEquals(krylovDefect(S, qr(DenseMatrix.beside(V, jd)).Q) < 1e-9, isKrylov);
      }
    }));
});

/** Extends, locks and restarts, and checks after each. Only extensions may take products. */
function exercise(space, correct, check) {
  let locks = 0;
  for (let step = 0; step < 300 && locks < 3; step++) {
    const before = counters.products, pair = space.extract(), converged = pair?.residual < 1e-11;
    if (converged) locks += space.lock(pair);
    else if (space.size >= 9) space.restart(4);
    assertEquals(counters.products, before);
    check();
    if (!converged) space.extend(correct(pair));
    check();
  }
  assert(locks >= 3);
}

function exactly(space, problem, draw) {
  return (pair) =>
    pair
      ? correction.exactCorrection(
        { ...space.constraints(pair), residual: pair.defect },
        problem.matrixAt(pair.residual < 0.01 ? pair.value : 0.1),
      )
      : draw(1);
}

describe("A search space keeps its relations through extension, restart and locking", () => {
  it("in the Hermitian form", () =>
    forAll(({ draw, hermitian, definite, field }) => {
      const A = hermitian(), B = definite(), problem = MatrixPolynomial.pencil(toSparse(A), toSparse(B));
      const space = new HermitianSpace(problem, field, near(0.1));
      exercise(space, exactly(space, problem, draw), () => {
        const V = space.subspace.vectors.all, [AV, BV] = space.subspace.images.map(({ all }) => all);
        assertLess(norm(inner(V, BV).addDiagonal(-1)), 1e-13);
        assertLess(distance(AV, multiply(A, V)) + distance(BV, multiply(B, V)), 1e-12);
        assertLess(distance(space.projected, inner(space.basis, multiply(A, space.basis))), 1e-12);
      });
    }, 4));

  it("in the harmonic form, whose values keep clear of the target", () =>
    forAll(({ draw, hermitian, field }) => {
      const A = hermitian(),
        problem = MatrixPolynomial.pencil(toSparse(A)),
        shifted = A.clone().addDiagonal(-0.1);
      const space = new HarmonicSpace(problem, field, near(0.1), 0.1), gap = singularValues(shifted).at(-1);
      exercise(space, exactly(space, problem, draw), () => {
        const { basis, image } = space;
        assertLess(norm(inner(image, image).addDiagonal(-1)), 1e-13);
        assertLess(distance(image, multiply(shifted, basis)), 1e-8);
        assert(
          symmetricEigenvalues(inner(image, basis)).every((inverse) => Math.abs(inverse) * gap < 1 + 1e-8),
        );
      });
    }, 4));

  it("in the Schur form, where A Q = Z R with R block triangular", () =>
    forAll(({ draw, definite, field }) => {
      const A = draw(), B = definite(), problem = MatrixPolynomial.pencil(toSparse(A), toSparse(B));
      const space = new SchurSpace(problem, field, near(0.1), { tau: 0.1 });
      exercise(space, exactly(space, problem, draw), () => {
        const V = space.subspace.vectors.all, { leftVectors: Z, rightVectors: Q, projection } = space;
        const W = DenseMatrix.beside(Z, projection.testBasis);
        assertLess(norm(inner(V, V).addDiagonal(-1)) + norm(inner(W, W).addDiagonal(-1)), 1e-12);
        [A, B].forEach((X, k) => {
          const XQ = multiply(X, Q), R = inner(Z, XQ);
          assertLess(distance(space.subspace.images[k].all, multiply(X, V)), 1e-12);
          assertLess(
            distance(projection.matrices[k], inner(projection.testBasis, multiply(X, space.basis))),
            1e-12,
          );
          assertLess(distance(XQ, multiply(Z, R)), 1e-10);
          for (let j = 0; j + 2 < R.cols; j++) assertLess(norm(R.block(j + 2, j, R.rows - j - 2, 1)), 1e-10);
        });
        assertEquals(V.field, field);
      });
    }, 4));
});

describe("Jacobi-Davidson", () => {
  it("has the Ritz values of Lanczos when it extends by residuals, and they rise through restarts", () =>
    forAll(({ draw, hermitian }) => {
      const A = hermitian(), start = draw(1), values = [], krylov = [start];
      const onStep = ({ value }) => values.push(value);
      jacobiDavidson(pencil({ A }), {
        ...{
          preset: "templates",
          count: 1,
          target: "largest",
          correction: "residual",
          minSize: 2,
          maxSize: 6,
        },
        ...{ start, onStep },
      });
      for (let k = 0; k < 5; k++) {
        const { Q } = qr(DenseMatrix.beside(...krylov));
        assertAlmostEquals(values[k], symmetricEigenvalues(inner(Q, multiply(A, Q))).at(-1), 1e-11);
        krylov.push(multiply(A, krylov[k]));
      }
      assert(values.length > 6 && values.every((value, k) => k === 0 || value > values[k - 1] - 1e-13));
    }));

  it("finds every copy in a Hermitian pencil, in any units, even from a start that is another eigenvector", () =>
    forAll(({ draw, random }) => {
      const unit = [1e-9, 1, 1e12][Math.floor(3 * random())], X = draw().addDiagonal(6);
      const exact = Array.from({ length: N }, (_, k) => Math.floor(k / 4) - 1.25),
        start = lu(X).solve(DenseMatrix.identity(N));
      const A = symmetrise(mixed(X.transpose(), exact, X)).scale(unit), B = symmetrise(inner(X, X));
      for (const target of ["smallest", "largest", 0.75]) {
        const found = jacobiDavidson(pencil({ A, B }), {
          ...{ count: 5, target: target === 0.75 ? target * unit : target, start: start.columns(14, 15) },
        });
        assertFound(
          { ...found, eigenvalues: found.eigenvalues.map((value) => value / unit) },
          exact,
          5,
          target,
          true,
        );
        assert(singularValues(found.vectors).at(-1) > 0.05);
      }
    }, 6));

  it("finds every copy in an unsymmetric pencil, and follows a shift", () =>
    forAll(({ draw, random, field }) => {
      const X = draw().addDiagonal(6), Y = draw().addDiagonal(6), shift = 10 * random();
      const turn = field === "real" ? 1 : { re: 0.6, im: 0.8 };
      const exact = Array.from({ length: N }, (_, k) => plus(shift, times(turn, Math.floor(k / 3) - 3)));
      for (const target of [shift, shift + 1.2, "largest"]) {
        const found = jacobiDavidson(pencil({ A: mixed(X, exact, Y), B: multiply(X, Y) }), {
          count: 4,
          target,
        });
        assertFound(found, exact, 4, target);
        assert(singularValues(found.vectors).at(-1) > 0.05);
      }
    }, 6));

  it("finds both roots that share an eigenvector of a quadratic, and double ones", () =>
    forAll(({ draw, random, field }) => {
      const X = draw(12, 12).addDiagonal(5), Y = draw(12, 12).addDiagonal(5);
      const roots = Array.from({ length: 6 }, () => {
        const z = { re: 4 * random() - 2, im: 0.2 + 2 * random() };
        return [z, field === "real" ? { re: z.re, im: -z.im } : { re: random(), im: -2 * random() }];
      }).flatMap((both) => [both, both]);
      const terms = [([a, b]) => times(a, b), ([a, b]) => negate(plus(a, b)), () => 1];
      const problem = polynomial({ coefficients: terms.map((term) => mixed(X, roots.map(term), Y)) });
      assertEquals(problem.field, field);
      for (const target of ["smallest", { re: 0.5, im: 1 }]) {
        const found = jacobiDavidson(problem, { count: 5, target });
        assertFound(found, roots.flat(), 5, target);
        found.eigenvalues.forEach((value, j) => {
          const copies = [...found.eigenvalues.keys()].filter((k) =>
            near(value)(found.eigenvalues[k]) < 1e-7
          );
          assert(copies.includes(j) && singularValues(found.vectors.takeColumns(copies)).at(-1) > 1e-3);
        });
      }
    }, 4));
});
