/** Made-up methods for the tests of the harness. */
import { z } from "zod";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import type { Method } from "../../src/problems/method.ts";
import type { Result, Value } from "../../src/problems/result.ts";

/** A converged result with these values, and no work. */
export function resultOf(eigenvalues: Value[], more: Partial<Result> = {}): Result {
  return {
    method: "fake",
    backend: "portable",
    converged: true,
    eigenvalues,
    vectors: DenseMatrix.identity(4),
    residuals: eigenvalues.map(() => 0),
    history: [],
    work: { seconds: 0, phases: {}, products: 0, factorisations: 0, solves: 0, iterations: 0 },
    notices: [],
    ...more,
  };
}

/** A solver of pencils. */
export function solverOf(id: string, run: Method["run"], more: Partial<Method> = {}): Method {
  return { id, kind: "pencil", role: "solver", summary: "", paper: "", options: z.object({}), run, ...more };
}
