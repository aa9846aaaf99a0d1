/** Sections 2 and 3.2: single steps, held against their equations and against dense solves. */
import { blockCorrection } from "../../../src/eigen/block_corrections/correction.ts";
import { newtonSylvester, type NewtonSylvesterOptions } from "../../../src/eigen/block_corrections/newton.ts";
import { norm } from "../../../src/linalg/dense/entrywise.ts";
import { lu } from "../../../src/linalg/dense/lu.ts";
import type { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import { addProduct, inner, multiply } from "../../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../../src/linalg/random.ts";
import {
  decomposedCorrection,
  decomposedInverseIteration,
} from "../../../src/reduction/newton_cms/exact_steps.ts";
import type { Claim } from "../../claim.ts";
import { relativeDifference } from "../measures.ts";
import { laplacian, perturbedStart } from "./models.ts";

/** (A - shift I)^-1 X by dense elimination. */
function denseSolve(shift: number, X: DenseMatrix): DenseMatrix {
  return lu(laplacian().model.K.toDense().addDiagonal(-shift)).solve(X);
}

/** The vector after two steps of Algorithm 2.1. */
function secondIterate(options: NewtonSylvesterOptions): DenseMatrix {
  let last = perturbedStart(0.03, 1);
  newtonSylvester(laplacian().problem, {
    ...options,
    start: last,
    maxIterations: 2,
    onStep: ({ X }) => last = X,
  });
  return last;
}

const exact = (origin: string) => ({ published: "exact", expected: { atMost: 1e-9, origin } });

/** The claims on single steps. */
export const identityClaims: readonly Claim[] = [{
  source: "Equations (1) to (4)",
  statement:
    "The bordered and the projected correction of one vector both give a step of Rayleigh quotient iteration, and delta = r^T z",
  covers: ["jd-single-correction"],
  labels: ["bordered", "projected", "delta"],
  ...exact("a dense solve"),
  measure() {
    const u = perturbedStart(0.03, 1),
      { problem } = laplacian(),
      { D, R, W, Delta } = blockCorrection(problem, u);
    const next = denseSolve(D.get(0, 0), u), z = next.scale(1 / inner(u, next).get(0, 0)).add(u, -1);
    const projected = blockCorrection(problem, u, { inner: "minres", innerTol: 1e-13 }).W;
    return [
      relativeDifference(W, z),
      relativeDifference(projected, z),
      relativeDifference(Delta, inner(R, z)),
    ];
  },
}, {
  source: "Equation (12)",
  statement:
    "The block correction solves A W - W D - U Delta = -R with U^T W = 0, although each A - d I is singular",
  covers: ["block-correction"],
  labels: ["equation", "constraint"],
  ...exact("the equation"),
  measure() {
    const { model, problem, subdomains: { vectors: U } } = laplacian(),
      { D, R, W, Delta } = blockCorrection(problem, U);
    const left = addProduct(addProduct(multiply(model.K, W), W, D, -1), U, Delta, -1);
    return [relativeDifference(left.scale(-1), R), norm(inner(U, W)) / norm(W)];
  },
}, {
  source: "Equation (15)",
  statement: "For any invertible T, the basis U T has the correction W T",
  covers: ["block-correction-nonorthonormal"],
  ...exact("the correction of the orthonormal basis"),
  measure() {
    const U = perturbedStart(0.005, 5),
      T = randomMatrix(5, 5, seededRandom()).addDiagonal(1.5),
      { problem } = laplacian();
    return relativeDifference(
      blockCorrection(problem, multiply(U, T)).W,
      multiply(blockCorrection(problem, U).W, T),
    );
  },
}, {
  source: "Section 2.3",
  statement:
    "For one vector the bordered system without the constraint takes the same Newton steps, whatever shift is taken from A",
  covers: ["newton-sylvester"],
  labels: ["shift 0", "shift -3"],
  ...exact("the constrained form"),
  measure: () =>
    [0, -3].map((shift) =>
      relativeDifference(secondIterate({ form: "unconstrained", shift }), secondIterate({}))
    ),
}, {
  source: "Equation (40)",
  statement: "Inverse iteration through the Schur complement equals a solve with the whole matrix",
  covers: ["dd-inverse-iteration"],
  ...exact("a dense solve"),
  measure() {
    const { model, subdomains } = laplacian(), { vectors } = subdomains;
    return relativeDifference(
      decomposedInverseIteration(model, subdomains, 0.35, vectors),
      denseSolve(0.35, vectors),
    );
  },
}, {
  source: "Equations (44) to (46)",
  statement: "Projected Schur complements give the block correction of the subdomain modes",
  covers: ["dd-exact-correction", "block-correction"],
  ...exact("the correction on the whole matrix"),
  measure() {
    const { model, problem, subdomains } = laplacian(), { vectors } = subdomains;
    return relativeDifference(
      decomposedCorrection(model, subdomains),
      blockCorrection(problem, vectors).W.add(vectors),
    );
  },
}];
