/** What the solvers of a damped structure return. */
import { polynomialResult } from "../../eigen/jacobi_davidson/polynomial_reference.ts";
import { DEFAULT_COUNT } from "../../eigen/modal_result.ts";
import type { Pairs } from "../../eigen/pencil_result.ts";
import { type WantedPairs, wantedPairs } from "../../eigen/target.ts";
import { abs, im, re } from "../../linalg/complex.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import type { Scalar } from "../../linalg/field.ts";
import type { DampedProblem } from "../../problems/damped.ts";
import type { Request } from "../../problems/method.ts";
import type { Monitor } from "../../problems/monitor.ts";
import { polynomial } from "../../problems/polynomial.ts";
import type { Result } from "../../problems/result.ts";
import type { DampedModel } from "./model.ts";

/** Eigenvalues sigma by ascending modulus, with displacements of length 1. Those of rigid motions are exactly 0. */
export interface DampedResult extends Result<Scalar> {
  /** The eigenvalues, and after them the others that the run found. Spurious ones are not among them. */
  poles: Scalar[];
}

/** The lowest modes of a reduced model, expanded to the structure. */
export interface DampedReduction extends DampedResult {
  /** The reduced model whose modes these are. */
  model: DampedModel;
  /** The number of first-order states, which is twice the order of a second-order model. */
  reducedOrder: number;
  /** All poles of the model in the right half plane, spurious or not. */
  unstablePoles: Scalar[];
  /** The poles that stand for no mode of the structure. */
  spuriousPoles: Scalar[];
}

/** Checks a request. There are two eigenvalues for each DOF. */
export function wantedPoles({ order }: DampedProblem, request: Request): WantedPairs {
  return wantedPairs({ ...request, count: request.count ?? Math.min(DEFAULT_COUNT, 2 * order) }, {
    order: 2 * order,
  });
}

/** Zero for each column of `rigid`, and then the elastic pairs. */
export function withRigidModes(rigid: DenseMatrix, { values, vectors }: Pairs): Pairs {
  return {
    values: [...new Array<number>(rigid.cols).fill(0), ...values],
    vectors: DenseMatrix.beside(rigid, vectors),
  };
}

/** The frequency and damping ratio of each eigenvalue, of a conjugate pair only once. */
function modeTable(eigenvalues: readonly Scalar[]): Record<string, number>[] {
  return eigenvalues.flatMap((sigma, j) =>
    im(sigma) > 0
      ? [{
        eigenvalue: j + 1,
        frequencyHz: im(sigma) / (2 * Math.PI),
        dampingRatio: 0 - re(sigma) / abs(sigma),
      }]
      : []
  );
}

/** The result for the wanted ones among `pairs`, with their backward errors in the assembled structure. */
export function dampedResult(
  method: string,
  { K, C, M }: DampedProblem,
  wanted: WantedPairs,
  pairs: Pairs,
  monitor: Monitor,
): DampedResult {
  const result = polynomialResult(method, polynomial({ coefficients: [K, C, M] }), wanted, pairs, monitor);
  return { ...result, poles: [...pairs.values], extra: { oscillations: modeTable(result.eigenvalues) } };
}
