/** A Jacobi-Davidson run with what the papers plot of it. */
import { jacobiDavidson } from "../../src/eigen/jacobi_davidson/jacobi_davidson.ts";
import type { JacobiDavidsonOptions } from "../../src/eigen/jacobi_davidson/options.ts";
import { re } from "../../src/linalg/complex.ts";
import type { Scalar } from "../../src/linalg/field.ts";
import type { PencilProblem } from "../../src/problems/pencil.ts";
import type { PolynomialProblem } from "../../src/problems/polynomial.ts";
import type { Result } from "../../src/problems/result.ts";

/** A result, with the real parts of its eigenvalues and of the Ritz value of each step. */
export interface Traced extends Result<Scalar> {
  readonly values: number[];
  readonly ritzValues: number[];
  readonly steps: number;
}

/** Runs the method. */
export function traced(problem: PencilProblem | PolynomialProblem, options: JacobiDavidsonOptions): Traced {
  const ritzValues: number[] = [];
  const result = jacobiDavidson(problem, {
    ...options,
    onStep(report): void {
      ritzValues.push(re(report.value));
      options.onStep?.(report);
    },
  });
  return { ...result, values: result.eigenvalues.map(re), ritzValues, steps: result.work.iterations };
}
