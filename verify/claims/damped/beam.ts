/** The runs on the paper's beam that the claims share. */
import { dampedBeam } from "../../../datasets/damped.ts";
import { abs, minus } from "../../../src/linalg/complex.ts";
import type { Scalar } from "../../../src/linalg/field.ts";
import { partErrors, partnersAmong } from "../../../src/reduction/damped/measures.ts";
import { dampedCraigBampton, dualCraigBampton } from "../../../src/reduction/damped/reductions.ts";
import { referenceDamped } from "../../../src/reduction/damped/reference.ts";
import type { DampedReduction } from "../../../src/reduction/damped/result.ts";
import { once, remembered } from "../../claim.ts";

/** The paper judges so many eigenvalues. */
export const JUDGED = 14;

export const beam = once(dampedBeam);

/** All 72 modes. */
export const full = once(() => referenceDamped(beam(), { count: 72 }));

/** The reduction with these modes in each part. */
export type Reduce = (modes: readonly number[]) => DampedReduction;

export const dual: Reduce = remembered((modes) => dualCraigBampton(beam(), { modes }));
export const dualReal: Reduce = remembered((modes) => dualCraigBampton(beam(), { modes, basis: "real" }));
export const deKraker: Reduce = remembered((modes) =>
  dampedCraigBampton(beam(), { modes, basis: "de-kraker" })
);
export const hasselmanKaplan: Reduce = remembered((modes) => dampedCraigBampton(beam(), { modes }));
export const primalReal: Reduce = remembered((modes) => dampedCraigBampton(beam(), { modes, basis: "real" }));

/** The pole of a model for each of these eigenvalues. */
export function matched({ poles }: DampedReduction, exact: readonly Scalar[]): Scalar[] {
  return Array.from(partnersAmong(exact, poles), (j) => poles[j] ?? NaN);
}

/** The largest relative distance of a pole from its eigenvalue. */
export function worstDistance(result: DampedReduction, exact: readonly Scalar[]): number {
  return Math.max(...matched(result, exact).map((sigma, j) => abs(minus(sigma, exact[j])) / abs(exact[j])));
}

/** The errors of one part of the lowest eigenvalues. */
export function errors(
  result: DampedReduction,
  part: "real" | "imaginary" = "real",
  count = JUDGED,
): number[] {
  const exact = full().eigenvalues.slice(0, count);
  return matched(result, exact).map((sigma, j) => partErrors(sigma, exact[j])[part]);
}

/** The largest error of a real part. */
export function worst(result: DampedReduction): number {
  return Math.max(...errors(result));
}
