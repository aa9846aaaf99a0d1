/** The runs on the paper's beam that the claims share. */
import { dampedBeam } from "../../../datasets/damped.ts";
import type { Scalar } from "../../../src/linalg/field.ts";
import { partErrors, partnersAmong } from "../../../src/reduction/damped/measures.ts";
import { dampedCraigBampton, dualCraigBampton } from "../../../src/reduction/damped/reductions.ts";
import { referenceDamped } from "../../../src/reduction/damped/reference.ts";
import type { DampedReduction } from "../../../src/reduction/damped/result.ts";
import { once } from "../../claim.ts";

export const SCIPY = "an independent SciPy computation";

/** The paper judges so many eigenvalues. */
export const JUDGED = 14;

export const beam = once(dampedBeam);

/** All 72 modes. */
export const full = once(() => referenceDamped(beam(), { count: 72 }));

/** The reduction with these modes in each part. */
export type Reduce = (modes: readonly number[]) => DampedReduction;

function remembered(reduce: Reduce): Reduce {
  const done = new Map<string, DampedReduction>();
  return (modes) => done.get(`${modes}`) ?? done.set(`${modes}`, reduce(modes)).get(`${modes}`)!;
}

export const dual = remembered((modes) => dualCraigBampton(beam(), { modes }));
export const dualReal = remembered((modes) => dualCraigBampton(beam(), { modes, basis: "real" }));
export const deKraker = remembered((modes) => dampedCraigBampton(beam(), { modes, basis: "de-kraker" }));
export const hasselmanKaplan = remembered((modes) => dampedCraigBampton(beam(), { modes }));
export const primalReal = remembered((modes) => dampedCraigBampton(beam(), { modes, basis: "real" }));

/** The pole of a model for each of these eigenvalues. */
export function matched({ poles }: DampedReduction, exact: readonly Scalar[]): Scalar[] {
  return Array.from(partnersAmong(exact, poles), (j) => poles[j] ?? NaN);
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
