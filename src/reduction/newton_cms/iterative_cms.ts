/** Subdomain modes, corrected again and again with one factorisation (Philippe and Saad 2006, Algorithm 3.1). */
import { z } from "zod";
import { hermitianRitzPairs } from "../../eigen/eigenspaces.ts";
import { HermitianSpectrum } from "../../eigen/hermitian_spectrum.ts";
import {
  BLOCK_TOLERANCE,
  definiteMass,
  finiteModes,
  lowestCount,
  lowestModesResult,
  residualMeasure,
} from "../../eigen/lowest_modes.ts";
import { pencilOf } from "../../eigen/modal_result.ts";
import { inUniformUnits } from "../../eigen/uniform_units.ts";
import { counters } from "../../linalg/counters.ts";
import { largestMagnitude } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { indicesWhere } from "../../linalg/indices.ts";
import { orthonormalise } from "../../linalg/iterative/gram_schmidt.ts";
import { addProduct, inner, multiply } from "../../linalg/multiply.ts";
import { randomMatrix } from "../../linalg/random.ts";
import { checkedOptions, type Method, type Request } from "../../problems/method.ts";
import type { OptionSchema } from "../../problems/option_schema.ts";
import { Monitor } from "../../problems/monitor.ts";
import type { ModalResult } from "../../problems/result.ts";
import type { Structure } from "../../problems/structure.ts";
import { independentDirections } from "./directions.ts";
import {
  shiftedFactor,
  shiftShape,
  subdomainShape,
  type SubdomainSizes,
  subdomainsOf,
} from "./subdomains.ts";

const MOST_ITERATIONS = 300;
/** Random vectors that join the block when a count shows that its start has missed a mode. */
const REINFORCEMENT = 4;

/** Options of `iterativeCms`. Subdomain modes beyond the count guard the others; by default there are as many again. */
export interface IterativeCmsOptions extends Request, SubdomainSizes {
  /** Work with K - shift M (default: 0 if K is definite, else below the spectrum). */
  shift?: number;
  /** The residual, relative to the eigenvalue, at which a mode has converged (default 1e-8). */
  tol?: number;
  /** The most steps; the first is newton-cms (default 300). */
  maxIterations?: number;
}

const options: OptionSchema<IterativeCmsOptions> = z.object({
  ...subdomainShape,
  ...shiftShape,
  tol: z.number().positive().max(0.1).optional()
    .describe("The residual, relative to the eigenvalue, at which a mode has converged (default 1e-8)"),
  maxIterations: z.int().min(1).optional().describe(
    `The most steps; the first is newton-cms (default ${MOST_ITERATIONS})`,
  ),
});

/** The lowest modes. Each step projects on the block U and (K - shift M)^-1 times its residuals. It converges linearly. */
export function iterativeCms(problem: Structure, settings: IterativeCmsOptions = {}): ModalResult {
  checkedOptions(iterativeCmsMethod, settings);
  return inUniformUnits(problem, (problem) => iterate(problem, settings));
}

function iterate(problem: Structure, settings: IterativeCmsOptions): ModalResult {
  const { K, order } = problem, { tol = BLOCK_TOLERANCE, maxIterations = MOST_ITERATIONS } = settings;
  const monitor = new Monitor(settings),
    count = lowestCount("iterative-cms", settings, order),
    pencil = pencilOf(problem);
  const subdomains = subdomainsOf(problem, settings, 2 * count, monitor);
  const { shift, inverse } = monitor.phase("factorisation", () => {
    const { shift, factor } = shiftedFactor(pencil, subdomains, settings.shift, monitor);
    return { shift, inverse: factor() };
  });
  const B = definiteMass(pencil, Math.min(shift, ...subdomains.values)), measure = residualMeasure(K, B, tol);
  const extended = (U: DenseMatrix, Z: DenseMatrix): DenseMatrix =>
    DenseMatrix.beside(U, orthonormalise(Z, [{ vectors: U, images: multiply(B, U) }], { B }).vectors);
  const random = (columns: number): DenseMatrix => randomMatrix(order, Math.max(0, columns), monitor.random);
  const isComplete = (X: DenseMatrix): boolean => {
    const { values, vectors } = finiteModes(pencil, X),
      wanted = { count: values.length, target: "smallest", hermitian: true } as const;
    return monitor.phase(
      "certificate",
      () => new HermitianSpectrum(pencil).certifies({ values: [...values], vectors }, wanted, tol),
    );
  };

  const modes = monitor.phase("iteration", () => {
    let basis = extended(
      DenseMatrix.zeros(order, 0),
      DenseMatrix.beside(subdomains.vectors, random(count - subdomains.vectors.cols)),
    );
    for (let step = 0, width = basis.cols;; step++) {
      const { values, vectors } = hermitianRitzPairs({ A: K, B }, basis),
        U = vectors.columns(0, Math.min(width, basis.cols));
      const BU = multiply(B, U),
        R = addProduct(BU.clone().scaleColumns(values).scale(-1), K, U),
        lowest = U.columns(0, count);
      const residuals = measure({ values, X: U, BX: BU, R }),
        wanted = residuals.subarray(0, count),
        worst = largestMagnitude(wanted);
      monitor.step(worst, wanted.filter((residual) => residual <= tol).length, count);
      if (worst <= tol && isComplete(lowest)) return lowest;
      if (step === maxIterations) {
        monitor.fallShort(
          `The method iterative-cms did not converge in ${step} steps; these are its last approximations.`,
        );
        return lowest;
      }
      // The start can lack a whole class of symmetry, which no correction brings in.
      if (worst <= tol) width += REINFORCEMENT;
      const Z = inverse.solve(
        worst <= tol
          ? multiply(B, random(REINFORCEMENT))
          : R.takeColumns(indicesWhere(U.cols, (j) => residuals[j] > tol)),
      );
      basis = extended(U, independentDirections(addProduct(Z, U, inner(BU, Z), -1)));
      counters.iterations++;
    }
  });
  const details = { parts: subdomains.parts, subdomainModes: subdomains.values.length, shift };
  return { ...lowestModesResult("iterative-cms", pencil, settings, modes, monitor), details };
}

/** The catalogue's entry. */
export const iterativeCmsMethod: Method<Structure, typeof options> = {
  id: "iterative-cms",
  kind: "structure",
  role: "solver",
  summary: "Subdomain modes, corrected to convergence with one factorisation",
  paper: "Philippe and Saad (2006)",
  order: 1,
  options,
  run: (problem, request, settings) => iterativeCms(problem, { ...request, ...settings }),
};
