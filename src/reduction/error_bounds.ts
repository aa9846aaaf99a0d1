/** Guaranteed bounds on the eigenvalue errors of any reduced model, without solving the full eigenproblem. */
import { pencilOf } from "../eigen/modal_result.ts";
import { findModes } from "../eigen/modes.ts";
import type { Pencil } from "../eigen/pencil.ts";
import { EPSILON } from "../linalg/field.ts";
import type { RunOptions } from "../problems/method.ts";
import { Monitor } from "../problems/monitor.ts";
import type { ReducedModel, ReductionResult } from "../problems/result.ts";
import type { Structure } from "../problems/structure.ts";
import { enclose, type Enclosure, type Gap, gapsAfter } from "./lehmann.ts";
import { finiteAmong, reducedPencil } from "./reduced_model.ts";
import { type RitzPairs, ritzPairs } from "./ritz_pairs.ts";

/** The lists line up with the eigenvalues of the result. */
export interface ErrorBounds {
  /** Bounds on |lambda_reduced - lambda| / |lambda|, rounding included; null at rigid modes. */
  readonly errorBounds: (number | null)[];
  /** The largest part of a bound that is due to the reduction, and so shrinks as the model grows. */
  readonly truncation: number;
  /** The rounding term of the structure for these modes. No model of it is guaranteed to less. */
  readonly rounding: number;
  /** Each true eigenvalue lies between these two. */
  readonly lower: number[];
  /** The upper limits, in the units of the eigenvalues. */
  readonly upper: number[];
}

/** Why no bounds can be given, in a sentence. A larger model usually has them. */
export interface NoBounds {
  /** The sentence. `"refusal" in answer` tells this type from `ErrorBounds`. */
  readonly refusal: string;
}

/** The bounds also cover a change of K and M by so many times eps of their diagonals, as any solver makes. */
const DATA_ROUNDINGS = 2;
/** Modes beyond the wanted ones among which to look for a gap; more are taken only inside a cluster. */
const SPARE_MODES = 8;
/** The most factorisations of K - rho M. The first usually serves. */
const ATTEMPTS = 4;
/** The result's eigenvalues are the model's lowest if they agree with those to this, beyond rounding. */
const SAME_MODE = 1e-6;

/** The largest of the bounds of the elastic modes; 0 if there is none. */
export function largestBound(bounds: readonly (number | null)[]): number {
  return bounds.reduce((most: number, bound) => Math.max(most, bound ?? 0), 0);
}

/** The lowest Ritz pairs in the model's own matrices, and in the full ones on the expanded vectors. */
function lowestPairs(
  pencil: Pencil,
  model: ReducedModel,
  count: number,
  monitor: Monitor,
): { own: RitzPairs; full: RitzPairs; gaps: Gap[] } | NoBounds {
  const reduced = reducedPencil(model, pencil);
  for (let spare = SPARE_MODES;; spare *= 4) {
    const asked = Math.min(model.order, count + spare);
    const modes = findModes(reduced, { count: asked, nearest: -Infinity }, monitor);
    const expanded = model.expand(modes.vectors);
    const vectors = modes.vectors.columns(0, finiteAmong(pencil, modes.values, expanded));
    const own = modes.certificate && vectors.cols >= count ? ritzPairs(reduced, vectors) : undefined;
    const full = own && ritzPairs(pencil, expanded.columns(0, vectors.cols));
    if (!full) return { refusal: "The matrices of the reduced model do not agree with its basis." };
    const all = vectors.cols < count + spare, gaps = gapsAfter(full, count, all);
    if (all || gaps.length > 0) return { own, full, gaps };
  }
}

function relativeBounds(
  { eigenvalues, rigid }: ReductionResult,
  own: RitzPairs,
  full: RitzPairs,
  { lower, upper }: Enclosure,
): ErrorBounds | NoBounds {
  const lost = eigenvalues.findIndex((_, j) => !rigid[j] && !(lower[j] * Math.sign(upper[j]) > 0));
  if (lost >= 0) return { refusal: `Eigenvalue ${lost + 1} of the structure cannot be told from zero.` };
  const relative = (size: (j: number) => number): (number | null)[] =>
    eigenvalues.map((_, j) => rigid[j] ? null : size(j) / Math.min(Math.abs(lower[j]), Math.abs(upper[j])));
  const roundingIn = ({ sizes, arithmetic }: RitzPairs): number =>
    largestBound(relative((j) => DATA_ROUNDINGS * EPSILON * sizes[j] + arithmetic[j]));
  const rounding = roundingIn(full), added = Math.max(rounding, roundingIn(own));
  // Rounding can put the eigenvalue that was reported, and the exact one of the model's matrices, on either side.
  const distance = (j: number): number =>
    Math.max(...[eigenvalues[j], own.values[j]].flatMap((value) => [value - lower[j], upper[j] - value]));
  return {
    errorBounds: relative(distance).map((bound) => bound === null ? null : bound + added),
    truncation: largestBound(relative((j) => upper[j] - lower[j] - 2 * full.arithmetic[j])),
    rounding: rounding + largestBound(relative((j) => full.arithmetic[j])),
    lower: Array.from(lower.subarray(0, eigenvalues.length)),
    upper: Array.from(upper.subarray(0, eigenvalues.length)),
  };
}

/** `errorBounds` within a run, on a pencil whose ordering serves many models. */
export function boundsOn(pencil: Pencil, result: ReductionResult, monitor: Monitor): ErrorBounds | NoBounds {
  const { eigenvalues, rigid, model } = result;
  if (rigid.every(Boolean)) {
    return { refusal: "Every mode is rigid, so none has a relative error." };
  }
  const pairs = lowestPairs(pencil, model, eigenvalues.length, monitor);
  if ("refusal" in pairs) return pairs;
  const { own, full, gaps } = pairs;
  const differs = (value: number, j: number): boolean =>
    !rigid[j] && Math.abs(value - own.values[j]) > SAME_MODE * Math.abs(value) + 1e3 * EPSILON * own.sizes[j];
  if (eigenvalues.some(differs)) {
    return {
      refusal: "The eigenvalues are not the lowest of the reduced model, and only those have bounds.",
    };
  }
  const enclosure = enclose(pencil, full, gaps, ATTEMPTS);
  return typeof enclosure === "string"
    ? { refusal: enclosure }
    : relativeBounds(result, own, full, enclosure);
}

/**
 * Bounds the errors of the lowest eigenvalues of a reduction of `problem`. It trusts nothing of the method: the
 * expanded modes are projected on the full K and M, and an inertia count must confirm that none is missing.
 */
export function errorBounds(
  problem: Structure,
  result: ReductionResult,
  options: RunOptions = {},
): ErrorBounds | NoBounds {
  if (result.vectors.rows !== problem.order) {
    throw new RangeError(
      `Expected a reduction of ${problem.order} DOFs, found one of ${result.vectors.rows}`,
    );
  }
  const monitor = new Monitor(options);
  return monitor.phase("error bounds", () => boundsOn(pencilOf(problem), result, monitor));
}
