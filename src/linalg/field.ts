/** The numbers that a matrix holds. Complex entries are interleaved (re, im), as LAPACK wants them. */
export type Field = "real" | "complex";

/** A complex number. */
export interface Complex {
  /** The real part. */
  readonly re: number;
  /** The imaginary part. */
  readonly im: number;
}

/** A number of either field. */
export type Scalar = number | Complex;

/** The spacing of doubles at 1. */
export const EPSILON = Number.EPSILON;

/** Doubles per entry. */
export function widthOf(field: Field): 1 | 2 {
  return field === "real" ? 1 : 2;
}

/** Guards a kernel that has no complex form. */
export function requireReal(operation: string, ...matrices: { readonly field: Field }[]): void {
  for (const { field } of matrices) {
    if (field !== "real") throw new TypeError(`${operation} expects real matrices, found a ${field} one`);
  }
}

/** The field in which these matrices can be combined. */
export function commonField(...matrices: { readonly field: Field }[]): Field {
  return matrices.some(({ field }) => field === "complex") ? "complex" : "real";
}
