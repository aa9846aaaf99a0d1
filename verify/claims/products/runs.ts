/** Runs with the paper's settings, and what the claims read from them. */
import { uniformProduct } from "../../../datasets/products.ts";
import { centredUniform, minimalStandard } from "../../../datasets/random_draws.ts";
import type { ProductFit } from "../../../src/eigen/product/cycle.ts";
import { jacobiDavidsonProduct } from "../../../src/eigen/product/jacobi_davidson.ts";
import type { ProductOptions } from "../../../src/eigen/product/options.ts";
import type { ProductResult } from "../../../src/eigen/product/result.ts";
import { re } from "../../../src/linalg/complex.ts";
import type { ProductProblem } from "../../../src/problems/product.ts";
import { once } from "../../claim.ts";

export const CLOSED_FORM = "the closed form";

/** Three rectangular factors, small enough for the dense solver. */
export const small = once(() => uniformProduct([30, 31, 32], 4));

/** A result with its best tuple of the last step, which an unconverged one does not list. */
export type Run = ProductResult & { last: ProductFit };

/** One eigenvalue, unless `options` ask for more, from the start vectors that the SciPy computation had. */
export function asInPaper(problem: ProductProblem, options: ProductOptions = {}): Run {
  const random = minimalStandard(777),
    start = problem.factors.map(({ cols }) => centredUniform(cols, 1, random));
  let last: ProductFit | undefined;
  const onStep = (tuple: ProductFit): ProductFit => last = tuple;
  const result = jacobiDavidsonProduct(problem, {
    preset: "hochstenbach",
    count: 1,
    start,
    onStep,
    ...options,
  });
  return { ...result, last: last! };
}

/** The outer steps, of which the start-up is one; Infinity if the run did not converge. */
export function steps({ converged, work }: ProductResult): number {
  return converged ? work.iterations : Infinity;
}

/** The real parts. */
export function values({ eigenvalues }: ProductResult): number[] {
  return eigenvalues.map(re);
}
