/** From the solutions of the optimality conditions to ranked models. */
import { im, re } from "../../linalg/complex.ts";
import { symmetrise } from "../../linalg/dense/entrywise.ts";
import { symmetricEigenvalues } from "../../linalg/dense/symmetric_eigen.ts";
import type { Tuple } from "../../multiparameter/equations.ts";
import { balance } from "../../multiparameter/macaulay/balance.ts";
import { Lens } from "../../multiparameter/macaulay/lens.ts";
import { controlCanonical, type StateSpace, type TransferFunction } from "../../problems/lti.ts";
import { compactProblem } from "./compact_problem.ts";
import { bestNumerator, H2Measure, h2Norm } from "./norm.ts";
import { hessian, polish } from "./objective.ts";
import { fromUnits, isHurwitz, type Units } from "./transfer.ts";

/** A real, stable model at which the gradient of the H2 error vanishes. */
export interface StationaryPoint extends TransferFunction {
  /** The H2 norm of the system less this model: absolute, and not squared. */
  readonly h2Error: number;
  /** By the Hessian, which is singular within rounding at a `degenerate` point. IRKA does not tell. */
  readonly type?: "minimum" | "saddle" | "degenerate";
  /** That of its denominator in the interpolation conditions; from IRKA, the last relative change of the shifts. */
  readonly backwardError: number;
}

/** A model with less than this share of the system's norm is zero: the system has a zero at its mirrored pole. */
const ZERO_MODEL = 1e-8;
/** An eigenvalue of a Hessian with a unit diagonal has no sign below this. */
const FLAT = 1e-11;

/** The error is convex in the numerator, so there are no maxima. */
function typeOf(system: StateSpace, { numerator, denominator }: TransferFunction): StationaryPoint["type"] {
  const H = symmetrise(hessian(system, [...denominator.slice(1), ...numerator]));
  const scales = H.diagonal().map((entry) => 1 / Math.sqrt(Math.abs(entry) || 1));
  const [least] = symmetricEigenvalues(H.scaleRows(scales).scaleColumns(scales));
  return least > FLAT ? "minimum" : least < -FLAT ? "saddle" : "degenerate";
}

/** The tuples that are real, stable and not zero, best first. `transfer` and the tuples are in `units`, and the answer is not. */
export function rankedPoints(
  transfer: TransferFunction,
  r: number,
  tuples: readonly Tuple[],
  units: Units,
): StationaryPoint[] {
  const system = controlCanonical(transfer), measure = new H2Measure(system);
  const compact = compactProblem(transfer, r), lens = new Lens(compact, balance(compact));
  const real = tuples.filter((tuple) => tuple.every((z) => im(z) === 0)).map((tuple) => tuple.map(re));
  return real.filter((x) => isHurwitz([1, ...x.slice(0, r)]))
    // Tuples that hold a numerator have not been refined yet.
    .map((x) => bestNumerator(system, x.length > r ? polish(system, x).slice(0, r) : x))
    .filter((reduced) => h2Norm(reduced) > ZERO_MODEL * measure.norm)
    .map((reduced) => ({
      ...fromUnits(reduced, units),
      h2Error: measure.error(reduced) * units.gain * Math.sqrt(units.frequency),
      type: typeOf(system, reduced),
      backwardError: lens.errorAt(reduced.denominator.slice(1)),
    }))
    .sort((a, b) => a.h2Error - b.h2Error);
}
