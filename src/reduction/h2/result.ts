/** What the methods for linear systems return. */
import { InputError } from "../../errors.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import type { TransferFunction } from "../../problems/lti.ts";
import type { Request } from "../../problems/method.ts";
import type { Monitor } from "../../problems/monitor.ts";
import type { Result } from "../../problems/result.ts";
import type { StationaryPoint } from "./stationary_points.ts";

/** A model, and how good it is. Its denominator starts with 1. */
export interface H2Answer extends TransferFunction {
  /** The H2 norm of the system less the model; null if the model is unstable. */
  readonly h2Error: number | null;
  /** That of the system. */
  readonly h2Norm: number;
  /** True only if all stationary points are known, and the model is the best of them. */
  readonly globallyOptimal: boolean;
  /** The real and stable ones that were found, best first. */
  readonly stationaryPoints: readonly StationaryPoint[];
}

/** It has no eigenvalues. `extra` repeats the answer. */
export interface H2Result extends Result, H2Answer {}

/** Throws if eigenvalues were asked for. */
export function requireNoSpectrum({ count, target, band }: Request): void {
  if (count === undefined && target === undefined && band === undefined) return;
  throw new InputError(
    "A linear system is reduced to an order, and takes no count, target or band. Set the option order.",
  );
}

/** Closes the books. */
export function h2Result(
  method: string,
  answer: H2Answer,
  monitor: Monitor,
  more: Pick<Result, "details" | "figures"> = {},
): H2Result {
  const residuals = answer.stationaryPoints.map(({ backwardError }) => backwardError);
  return {
    ...monitor.close(method),
    eigenvalues: [],
    vectors: DenseMatrix.zeros(0, 0),
    residuals,
    ...more,
    ...answer,
    extra: { ...answer },
  };
}
