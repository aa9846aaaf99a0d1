/** Section 3: when the corrections agree, and when they do not. */
import { symmetricToeplitz } from "../../../datasets/tridiagonal.ts";
import * as alternatives from "../../../src/eigen/jacobi_davidson/alternatives.ts";
import { projector } from "../../../src/eigen/jacobi_davidson/correction.ts";
import { jacobiDavidsonLoop, type Parts } from "../../../src/eigen/jacobi_davidson/loop.ts";
import { MatrixPolynomial } from "../../../src/eigen/jacobi_davidson/matrix_polynomial.ts";
import { SchurSpace } from "../../../src/eigen/jacobi_davidson/schur_space.ts";
import type { EigenPair } from "../../../src/eigen/jacobi_davidson/subspace.ts";
import { abs } from "../../../src/linalg/complex.ts";
import { toSparse } from "../../../src/linalg/convert.ts";
import { norm } from "../../../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import { qr } from "../../../src/linalg/dense/qr.ts";
import { symmetricEigen } from "../../../src/linalg/dense/symmetric_eigen.ts";
import { inner, multiply } from "../../../src/linalg/multiply.ts";
import { sparseLu } from "../../../src/linalg/sparse/lu/factorise.ts";
import type { SparseMatrix } from "../../../src/linalg/sparse/matrix.ts";
import { Monitor } from "../../../src/problems/monitor.ts";
import { type Claim, once } from "../../claim.ts";
import { worstDifference } from "../measures.ts";
import { example, startBlock } from "./toeplitz.ts";

const { inBetweenCorrection, krylovDefect, projectedCorrection, trqCorrection } = alternatives;
const SMALL = "a matrix of order 5 with the paper's block structure";
const JDV = [0, 0, -11 / 53, -9 / 53, -25 / 53];
const toeplitz = once(() => symmetricToeplitz().A as SparseMatrix),
  plane = DenseMatrix.identity(5).columns(0, 2);

/** The matrix whose Ritz pair in the first two coordinates is (0, e1). */
function bordered(alpha: number, beta: number, [d, e, f]: number[]): SparseMatrix {
  return toSparse([[0, beta, 1, 0, 1], [0, alpha, 2, 1, -1], [1, d, 4, 1, 0], [2, e, 1, 5, 2], [
    3,
    f,
    0,
    1,
    6,
  ]]);
}

function bothCorrections(A: SparseMatrix): number[] {
  const u = plane.columns(0, 1);
  return [u, plane].flatMap((W) => [...projectedCorrection(A, W, 0, multiply(A, u)).data]);
}

/** The largest Ritz pair of the Toeplitz matrix in V, with its residual. */
function ritzPair(V: DenseMatrix): { theta: number; u: DenseMatrix; r: DenseMatrix } {
  const { values, vectors } = symmetricEigen(inner(V, multiply(toeplitz(), V))), theta = values[V.cols - 1];
  const u = multiply(V, vectors.columns(V.cols - 1));
  return { theta, u, r: multiply(toeplitz(), u).add(u, -theta) };
}

/** The share of x that lies outside the span of V and t. */
function outside(x: DenseMatrix, V: DenseMatrix, t: DenseMatrix): number {
  return norm(projector(qr(DenseMatrix.beside(V, t)).Q).apply(x)) / norm(x);
}

/** The claims of Section 3. */
export const theoryClaims: Claim[] = [
  {
    source: "Section 3.1",
    statement: "Outside Krylov spaces the exact corrections of JD and JDV extend the space differently",
    covers: ["jd-standard", "jdv", "jd-exact-solve"],
    standIn: SMALL,
    published: "formulas",
    expected: {
      value: [...[0, 2, -9, -7, -19].map((x) => x / 41), ...JDV],
      absolute: 1e-13,
      origin: "the formulas",
    },
    measure: () => bothCorrections(bordered(3, 0, [1, 0, -1])),
  },
  {
    source: "Section 3.2",
    statement:
      "At a defective Ritz value the correction of JD lies in the search space, and that of JDV does not",
    covers: ["jd-stagnation-fallback"],
    standIn: SMALL,
    published: "formulas",
    expected: { value: [0, -1, 0, 0, 0, ...JDV], absolute: 1e-13, origin: "the formulas" },
    measure: () => bothCorrections(bordered(0, 1, [1, 2, 3])),
  },
  {
    source: "Section 3.2",
    statement: "One step of JDV then gets JD going again: the moduli in the third basis vector",
    covers: ["jd-stagnation-fallback"],
    standIn: SMALL,
    published: "recommended",
    expected: {
      value: [0, 0, 11, 9, 25].map((x) => x / Math.sqrt(827)),
      absolute: 1e-13,
      origin: "the formulas",
    },
    measure: () => {
      const A = bordered(0, 1, [1, 2, 3]), space = new SchurSpace(MatrixPolynomial.pencil(A), "real", abs);
      const parts: Parts<EigenPair, DenseMatrix> = {
        ...{ space, start: plane, fresh: () => DenseMatrix.of(5, 1, () => 1), accepts: () => false },
        correct: ({ value, vector, defect }) => projectedCorrection(A, vector, value, defect),
        rescue: ({ value, defect }) => projectedCorrection(A, space.basis, value, defect),
      };
      jacobiDavidsonLoop(parts, { count: 1, maxIterations: 2, minSize: 1, maxSize: 5 }, new Monitor());
      return [...space.basis.column(2)].map(Math.abs);
    },
  },
  {
    source: "Corollary 4",
    statement: "Restarts with Ritz vectors keep a Krylov space, so exact JD and JDV still agree",
    covers: ["jd-ritz-restart", "krylov-subspace-test"],
    labels: ["second singular value over the first", "difference of the Ritz values"],
    published: "a theorem",
    expected: { atMost: 1e-10, origin: "Lemma 1 and Corollary 4" },
    measure: () => {
      const defects: number[] = [],
        options = { correction: "exact", minSize: 2, maxSize: 3, maxIterations: 5 } as const;
      const jd = example({
        ...options,
        onStep: ({ basis }) => defects.push(krylovDefect(toeplitz(), basis)),
      });
      const jdv = example({ ...options, project: "all" });
      return [
        Math.max(...defects),
        worstDifference(jd.errors, jdv.errors),
      ];
    },
  },
  {
    source: "Lemma 1",
    statement: "Five unrelated vectors fail the test for a Krylov space, and their two corrections differ",
    covers: ["krylov-subspace-test"],
    labels: ["second singular value over the first", "share of JD's correction outside JDV's space"],
    published: "a theorem",
    expected: { atLeast: 0.01, origin: "Lemma 1 and Theorem 2" },
    measure: () => {
      const V = qr(startBlock()).Q, { theta, u, r } = ritzPair(V);
      const [jd, jdv] = [u, V].map((W) => projectedCorrection(toeplitz(), W, theta, r));
      return [krylovDefect(toeplitz(), V), outside(jd, V, jdv)];
    },
  },
  {
    source: "Equation (10)",
    statement:
      "JD's correction t solves the in-between equation, and the corrected pair has the residual -(u* A t) t",
    covers: ["jd-in-between"],
    labels: ["distance of the solutions", "error of the residual"],
    published: "a theorem",
    expected: { atMost: 1e-12, origin: "Section 3" },
    measure: () => {
      const A = toeplitz(), V = qr(startBlock()).Q, { theta, u, r } = ritzPair(V);
      const t = projectedCorrection(A, u, theta, r),
        epsilon = inner(u, multiply(A, t)).get(0, 0),
        x = u.clone().add(t);
      return [
        norm(inBetweenCorrection(A, V, theta, r, inner(V, t)).add(t, -1)),
        norm(multiply(A, x).add(x, -theta - epsilon).add(t, epsilon)),
      ];
    },
  },
  {
    source: "Equation (11)",
    statement:
      "The correction of the truncated RQ iteration adds a step of inverse iteration to a Krylov space",
    covers: ["trq-correction"],
    labels: ["share of (A - 4.3 I)^-1 V outside the new space"],
    published: "a remark",
    expected: { atMost: 1e-11, origin: "the theory of rational Krylov spaces" },
    measure: () => {
      const A = toeplitz(), v = startBlock().columns(1, 2), Av = multiply(A, v);
      const V = qr(DenseMatrix.beside(v, Av, multiply(A, Av))).Q;
      return [
        outside(sparseLu(MatrixPolynomial.pencil(A).matrixAt(4.3)).solve(V), V, trqCorrection(A, V, 4.3)),
      ];
    },
  },
];
