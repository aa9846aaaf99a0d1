/** The error of a method beside that of the discretisation (Gerds 2017, eqs. 32 to 34). */
import { InputError } from "../../errors.ts";

/** Each list has one entry per eigenvalue. Errors are relative to the operator's own eigenvalues. */
export interface ErrorRatios {
  /** Those of the method's values. */
  errors: number[];
  /** Those of the discrete problem's exact values. */
  discretisationErrors: number[];
  /** `errors` over `discretisationErrors`, and 1 where the two are equal. */
  ratios: number[];
  /** The largest ratio up to each eigenvalue. Below 3, the method is about as good as the discretisation. */
  gamma: number[];
}

/** Measures `approximate` values against the `discrete` ones, given those of the operator or of a much finer mesh. */
export function errorRatios(
  approximate: readonly number[],
  discrete: readonly number[],
  continuous: readonly number[],
): ErrorRatios {
  if (Math.min(discrete.length, continuous.length) < approximate.length) {
    throw new InputError(
      `The ${approximate.length} eigenvalues need as many to compare with, but there are ${discrete.length} ` +
        `discrete and ${continuous.length} continuous ones.`,
    );
  }
  const errorsOf = (values: readonly number[]): number[] =>
    approximate.map((_, j) => Math.abs((continuous[j] - values[j]) / continuous[j]));
  const errors = errorsOf(approximate), discretisationErrors = errorsOf(discrete);
  const ratios = errors.map((error, j) =>
    error === discretisationErrors[j] ? 1 : error / discretisationErrors[j]
  );
  let largest = 0;
  return {
    errors,
    discretisationErrors,
    ratios,
    gamma: ratios.map((ratio) => largest = Math.max(largest, ratio)),
  };
}
