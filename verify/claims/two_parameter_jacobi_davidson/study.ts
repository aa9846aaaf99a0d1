/** The runs that the claims share. */
import { centredUniform, minimalStandard } from "../../../datasets/random_draws.ts";
import { type KnownSpectrum, knownSpectrum } from "../../../datasets/right_definite.ts";
import { rankFor } from "../../../src/eigen/matching.ts";
import { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import { jacobiDavidsonTwoParameter } from "../../../src/multiparameter/jacobi_davidson/jacobi_davidson.ts";
import type { TwoParameterOptions } from "../../../src/multiparameter/jacobi_davidson/options.ts";
import type { MultiparameterResult } from "../../../src/multiparameter/result.ts";
import { tupleDistance } from "../../../src/multiparameter/solutions.ts";
import { once } from "../../claim.ts";

/** The paper's matrices were random and are lost. */
export const STAND_IN = "our own draw from the paper's random family";

/** The paper's family at n = 100. */
export const known: () => KnownSpectrum = once(() => knownSpectrum(100, 1));

/** JO(m) or JS(m). */
export type Variant = readonly ["JO" | "JS", number];

/** Its name in the paper. */
export function nameOf([kind, steps]: Variant): string {
  return `${kind}(${steps})`;
}

/** A run with the paper's settings, by default for the largest lambda and from vectors of ones. */
export function paperRun(
  { problem }: KnownSpectrum,
  [kind, innerSteps]: Variant,
  options: TwoParameterOptions = {},
): MultiparameterResult {
  return jacobiDavidsonTwoParameter(problem, {
    preset: "hochstenbach-plestenjak",
    count: 1,
    target: "largest",
    correction: kind === "JO" ? "orthogonal" : "skew",
    innerSteps,
    start: problem.sizes.map((n) => DenseMatrix.of(n, 1, () => 1)),
    ...options,
  });
}

/** The place of each value of a result in the true order, from 0; Infinity if it is no eigenvalue. */
export function placesOf(
  { eigenvalues }: KnownSpectrum,
  result: MultiparameterResult,
  target: TwoParameterOptions["target"] = "largest",
): number[] {
  const rank = rankFor(target);
  return result.eigenvalues.map((value) => {
    const own = eigenvalues.find((exact) => tupleDistance(exact, value) < 1e-7);
    if (!own) return Infinity;
    const limit = rank(own);
    return eigenvalues.filter((other) => rank(other) < limit).length;
  });
}

/** A row of the paper's tables. */
export interface Row {
  readonly steps: number;
  /** The percentage of runs that ended at the wanted eigenvalue. */
  readonly hits: number;
  readonly products: number;
}

/** The means over random starts, which are the same for every variant. */
export function rowOf(
  spectrum: KnownSpectrum,
  variant: Variant,
  starts: number,
  target: TwoParameterOptions["target"] = "largest",
): Row {
  const random = minimalStandard(777), sum = { steps: 0, hits: 0, products: 0 };
  for (let k = 0; k < starts; k++) {
    const start = spectrum.problem.sizes.map((n) => centredUniform(n, 1, random));
    const result = paperRun(spectrum, variant, { start, target });
    sum.steps += result.work.iterations, sum.products += result.work.products;
    sum.hits += placesOf(spectrum, result, target)[0] === 0 ? 100 : 0;
  }
  return { steps: sum.steps / starts, hits: sum.hits / starts, products: sum.products / starts };
}
