/** Which eigenvalues of a product are wanted, ranked over a range that doubles do not have. */
import { z } from "zod";
import { InputError } from "../../errors.ts";
import { abs, negate, plus, times } from "../../linalg/complex.ts";
import { log2Modulus, type Scaled, scaled, scaledProduct, scaledSum } from "../../linalg/dense/scaled.ts";
import type { Complex } from "../../linalg/field.ts";
import type { Request } from "../../problems/method.ts";
import { wantedPairs } from "../target.ts";
import type { ProductFit } from "./cycle.ts";

/** Ranks that differ by less than this are tied. They are binary logarithms. */
export const TIE = 1e-9;
/** The relative residual from which a Ritz value is taken to show where its eigenvalue is, and the margin on it. */
const TELLING = 1e-4, MARGIN = 10;

/** The largest modulus, the largest real part, or the least distance from a point. */
export type Aim = "largest" | "rightmost" | Complex;

/** A checked request. */
export interface Wanted {
  readonly aim: Aim;
  readonly count: number;
}

/** A request for eigenvalues of a product. The default target is `largest`. */
export interface ProductRequest extends Request {
  /** Asks for the largest real parts, in place of a `target`. */
  rightmost?: boolean;
}

/** The schema of the option `rightmost`. */
export const rightmostShape = {
  rightmost: z.boolean().optional().describe("Find the largest real parts, in place of a target"),
};

/** Checks a request for eigenvalues of a product of this order. */
export function wantedOf(request: ProductRequest, order: number): Wanted {
  const { count, target } = wantedPairs(request, { order }, "largest");
  if (!request.rightmost) {
    return { count, aim: target === "largest" ? target : plus(target === "smallest" ? 0 : target, 0) };
  }
  if (request.target !== undefined) throw new InputError("Give a target or rightmost, not both.");
  return { count, aim: "rightmost" };
}

/** Whether the smallest eigenvalues are wanted. */
export function isZero(aim: Aim): boolean {
  return typeof aim !== "string" && abs(aim) === 0;
}

/** Orders eigenvalues, the most wanted first. */
export function rankOf(aim: Aim): (value: Scaled) => number {
  if (aim === "largest") return (value) => -log2Modulus(value);
  if (aim !== "rightmost") return (value) => log2Modulus(scaledSum(value, scaled(negate(aim))));
  return ({ mantissa: { re }, exponent }) => {
    // Positive and increasing with the size of the real part.
    const log = exponent + Math.log2(Math.abs(re)), size = log > 0 ? 1 + log : 1 / (1 - log);
    return re > 0 ? -size : size;
  };
}

/** The rank that a value must beat to be among the wanted ones of `found`; Infinity if there are too few. */
export function rankToBeat({ aim, count }: Wanted, found: readonly Scaled[]): number {
  return found.map(rankOf(aim)).sort((a, b) => a - b || 0)[count - 1] ?? Infinity;
}

/** Whether a Ritz tuple has converged far enough to show that its eigenvalue is less wanted than those found. */
export function isRuledOut(
  wanted: Wanted,
  found: readonly Scaled[],
  { gains, misfits, value }: ProductFit,
): boolean {
  const error = misfits.reduce((sum, r, j) => sum + r / abs(gains[j]), 0), bar = rankToBeat(wanted, found);
  const corners = [[1, 1], [1, -1], [-1, 1], [-1, -1]].map(([re, im]) =>
    plus(1, times(MARGIN * error, { re, im }))
  );
  return error <= TELLING && corners.every((z) => rankOf(wanted.aim)(scaledProduct(value, scaled(z))) > bar);
}
