/** Sections 5.6 and 7.11, and the forms that follow them, on problems of ours: the paper has no examples for them. */
import * as problems from "../../../datasets/tridiagonal.ts";
import type { JacobiDavidsonOptions } from "../../../src/eigen/jacobi_davidson/options.ts";
import { rankFor } from "../../../src/eigen/matching.ts";
import { norm } from "../../../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import type { Scalar } from "../../../src/linalg/field.ts";
import { inner } from "../../../src/linalg/multiply.ts";
import { asOperator } from "../../../src/linalg/operator.ts";
import { combine } from "../../../src/linalg/sparse/combine.ts";
import { SparseMatrix } from "../../../src/linalg/sparse/matrix.ts";
import { pencil, type PencilProblem } from "../../../src/problems/pencil.ts";
import type { PolynomialProblem } from "../../../src/problems/polynomial.ts";
import { type Claim, SCIPY } from "../../claim.ts";
import { observedOrder, residualsOf, setError } from "../measures.ts";
import { residualFigure } from "../residual_figure.ts";
import { type Traced, traced } from "../traced_run.ts";

const NO_EXAMPLE = "an algorithm, without an example";
const LIMITS = "the closed form, and the steps of an independent SciPy computation";

function run(problem: PencilProblem | PolynomialProblem, options: JacobiDavidsonOptions): Traced {
  return traced(problem, { preset: "templates", start: problems.irregularVector(problem.order), ...options });
}

/** The largest absolute error in the `count` eigenvalues nearest the target; infinite if one is missing. */
function errorNear(target: Scalar, count: number, { eigenvalues }: Traced, exact: Scalar[]): number {
  const unit = 1e6;
  return unit * setError(eigenvalues, exact, { count, rank: rankFor(target), unit });
}

/** The order p in |r'| = c |r|^p of one exact correction, from two perturbations of an eigenvector. */
function orderOfOneStep(A: SparseMatrix, eigenvector: DenseMatrix, target: number): number {
  const [far, near] = [1e-4, 1e-5].map((size) => {
    const noise = problems.irregularVector(A.rows), start = eigenvector.clone().scale(1 / norm(eigenvector));
    const options = { count: 1, target, correction: "exact", maxIterations: 2, absoluteTol: 1e-300 } as const;
    return residualsOf(run(pencil({ A }), { ...options, start: start.add(noise, 30 * size / norm(noise)) }));
  });
  return observedOrder([far[0], near[0]], [far[1], near[1]]);
}

/** The claims on Algorithms 5.1 and 7.1, JDQZ and the quadratic problem. */
export const generalClaims: Claim[] = [
  {
    source: "Algorithms 5.1 and 5.2",
    statement: "The generalised form finds the five lowest modes, B-orthogonal, with A as preconditioner",
    covers: ["jdqr-generalized", "jd-precond-generalized", "mgs-refined"],
    standIn: "bar-pencil",
    labels: ["eigenvalue error", "loss of B-orthogonality", "steps"],
    published: NO_EXAMPLE,
    expected: { atMost: [1e-9, 1e-13, 18], origin: `${LIMITS} (16)` },
    measure: () => {
      const bar = problems.barPencil();
      const found = run(bar, {
        count: 5,
        target: 0,
        minSize: 5,
        maxSize: 10,
        preconditioner: "factorisation",
      });
      const gram = inner(found.vectors, asOperator(bar.B!).apply(found.vectors));
      const units = gram.diagonal().map((mass) => 1 / Math.sqrt(mass));
      gram.scaleRows(units).scaleColumns(units);
      return [
        errorNear(0, 5, found, problems.barPencilEigenvalues()),
        norm(gram.addDiagonal(-1)),
        found.steps,
      ];
    },
  },
  {
    source: "Algorithm 7.1",
    statement: "The Schur form finds five exterior eigenvalues of a matrix that is far from normal",
    covers: ["jdqr-nonhermitian"],
    standIn: "skewed-toeplitz",
    labels: ["eigenvalue error", "steps"],
    published: NO_EXAMPLE,
    expected: { atMost: [1e-5, 72], origin: `${LIMITS} (63)` },
    measure: () => {
      const found = run(problems.skewedToeplitz(), { count: 5, target: 0.3 });
      return [errorNear(0.3, 5, found, problems.skewedToeplitzEigenvalues()), found.steps];
    },
  },
  {
    source: "Section 7.11",
    statement:
      "An interior target needs harmonic extraction: it finds ten pairs within 700 steps, where Ritz extraction finds few or none",
    covers: ["jdqr-nonhermitian-harmonic"],
    standIn: "skewed-toeplitz",
    labels: ["eigenvalue error", "pairs by Ritz extraction in 500 steps"],
    published: "harmonic Ritz values are recommended",
    expected: {
      atMost: [1e-4, 2],
      origin: `the closed form, and ${SCIPY}, whose Ritz extraction finds no pair`,
    },
    measure: () => {
      const target = { re: -2, im: 0.1 }, problem = problems.skewedToeplitz();
      const ritz = run(problem, { count: 10, target, maxIterations: 500 });
      const harmonic = run(problem, { count: 10, target, extraction: "harmonic", maxIterations: 700 });
      const error = errorNear(target, 10, harmonic, problems.skewedToeplitzEigenvalues());
      return {
        value: [error, ritz.values.length],
        remark: `Harmonic extraction took ${harmonic.steps} steps, and in SciPy 350.`,
        figures: [residualFigure("Ten eigenvalues near -2 + 0.1i", { "Ritz": ritz, "harmonic": harmonic })],
      };
    },
  },
  {
    source: "Sections 4.7 and 7.11",
    statement: "An exact correction is of order 3 for a Hermitian matrix, and of order 2 otherwise",
    covers: ["expand-exact", "jd-basic"],
    standIn: "tridiagonal Toeplitz matrices of order 10",
    labels: ["Hermitian", "non-Hermitian"],
    published: [3, 2],
    expected: { value: [3, 2], absolute: 0.4, origin: "the paper's orders" },
    measure: () =>
      [1, 1.5].map((root) => {
        const mode = DenseMatrix.of(10, 1, (i) =>
          Math.exp(-i * Math.log(root)) * Math.sin((i + 1) * Math.PI / 11));
        return orderOfOneStep(
          problems.tridiagonal(10, [1, 0, root * root]),
          mode,
          2 * root * Math.cos(Math.PI / 11),
        );
      }),
  },
  {
    source: "Section 7.11",
    statement:
      "JDQZ finds the four eigenvalues of a pencil nearest 2 + i, also when all is multiplied by a complex number",
    covers: ["jdqz"],
    standIn: "graded-pencil",
    labels: ["eigenvalue error", "steps", "error for the complex pencil", "its steps"],
    published: "announced, without an algorithm",
    expected: {
      atMost: [1e-5, 51, 1e-5, 51],
      origin: "SciPy's dense QZ, and the steps of a SciPy computation (44)",
    },
    measure: () => {
      const real = problems.gradedPencil(), target = { re: 2, im: 1 };
      const turned = (X: unknown) =>
        combine({ re: 0.6, im: 0.8 }, X as SparseMatrix, 0, SparseMatrix.identity(100));
      const exact = [[2.266216827786132, 1.4110692393101547], [3.741082997695907, 0.1256754279704722]]
        .flatMap(([re, im]) => [{ re, im }, { re, im: -im }]);
      return [real, pencil({ A: turned(real.A), B: turned(real.B) })].flatMap((problem) => {
        const options = {
          minSize: 6,
          maxSize: 12,
          extraction: "harmonic",
          preconditioner: "diagonal",
        } as const;
        const found = run(problem, { count: 4, target, ...options });
        return [errorNear(target, 4, found, exact), found.steps];
      });
    },
  },
  {
    source: "Beyond the text",
    statement:
      "The quadratic form finds the eigenvalue nearest 0.5i, if the target is the shift until the residual is 1e-3",
    covers: ["jd-quadratic"],
    standIn: "damped-chain",
    labels: ["eigenvalue error", "steps"],
    published: "not in the paper",
    expected: { atMost: [1e-8, 12], origin: `${LIMITS} (10)` },
    measure: () => {
      const target = { re: 0, im: 0.5 };
      const options = { preconditioner: "factorisation", shift: "adaptive", switchAt: 1e-3 } as const;
      const found = run(problems.dampedChain(), { count: 1, target, ...options });
      return [errorNear(target, 1, found, problems.dampedChainEigenvalues()), found.steps];
    },
  },
];
