/** The certified modes of a pencil: the lowest, the highest, those nearest a value, or those in an interval. */
import { InputError } from "../errors.ts";
import type { DenseMatrix } from "../linalg/dense/matrix.ts";
import { pick } from "../linalg/indices.ts";
import { regularCholesky } from "../linalg/sparse/definiteness.ts";
import type { Monitor } from "../problems/monitor.ts";
import type { Certificate } from "../problems/result.ts";
import { certifiedInterval, certifiedNearest, type Selection, takeCensus } from "./certificate.ts";
import { prefersDense } from "./lanczos.ts";
import { ModeSearch } from "./mode_search.ts";
import type { Floor, Pencil } from "./pencil.ts";

/** Which modes. A `nearest` of -Infinity means the lowest, and one of Infinity the highest. */
export type Wanted = { count: number; nearest: number } | { lower: number; upper: number };

/** Finite modes, ascending. */
export interface Modes {
  readonly values: Float64Array;
  /** M-orthonormal. */
  readonly vectors: DenseMatrix;
  /** Present if, and only if, the iteration converged and inertia counts agree with it. */
  readonly certificate?: Certificate;
}

/** With no more than this below a shift, finding them too costs less than an indefinite solve does. */
const FEW_BELOW = 24;
/** From a floor this many times as far below zero as the target and the usual eigenvalue, these have few digits. */
const DEEP = 1e4;
/** Bisections that bring a shift close above the highest eigenvalue. */
const BISECTIONS = 10;

/** A value a little above the spectrum. */
function ceilingOf(pencil: Pencil, floor: number): number {
  if (!regularCholesky([[1, pencil.M]], { analysis: pencil.analysis })) {
    throw new InputError(
      "M is singular, so the largest eigenvalues are infinite. Ask for those near a number instead.",
    );
  }
  const isAbove = (value: number): boolean =>
    pencil.countBelow(value) + pencil.deflatedBelow(value) === pencil.order;
  let low = floor, high = 2 * pencil.ratios.greatest;
  while (!isAbove(high)) [low, high] = [high, 4 * high];
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    if (isAbove(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/** A search that has started on the `count` modes nearest `centre`. */
function searchNear(
  pencil: Pencil,
  floor: Floor,
  centre: number,
  count: number,
  monitor: Monitor,
): ModeSearch {
  if (centre <= floor.shift) return ModeSearch.fromBelow(pencil, floor, monitor);
  const { shift, factor } = monitor.phase("factorisation", () => {
    for (let shift = centre, step = 1e-9 * Math.max(Math.abs(centre), -floor.shift);; shift += step *= 4) {
      const factor = pencil.factorAt(shift);
      if (factor.inertia.zero === 0) return { shift, factor };
    }
  });
  const below = factor.inertia.negative - pencil.deflatedBelow(shift);
  const isDeep = -floor.shift > DEEP * (Math.abs(centre) + pencil.ratios.median);
  if ((isDeep || below > Math.max(FEW_BELOW, count)) && !prefersDense(pencil.order, count)) {
    return ModeSearch.around(pencil, shift, factor, floor.shift, monitor);
  }
  const search = ModeSearch.fromBelow(pencil, floor, monitor);
  search.find(below + count + 1);
  return search;
}

function modesOf(search: ModeSearch, { chosen, certificate }: Selection): Modes {
  const ascending = chosen.toSorted((a, b) => search.values[a] - search.values[b] || a - b);
  const leading = ascending.every((j, k) => j === k);
  const vectors = leading ? search.vectors.columns(0, chosen.length) : search.vectors.takeColumns(ascending);
  return {
    values: pick(search.values, ascending),
    vectors,
    certificate: search.resolves(chosen) ? certificate : undefined,
  };
}

/** Marks a run as unconverged if its modes have no certificate. */
export function requireCertificate({ certificate }: Modes, monitor: Monitor): void {
  if (certificate) return;
  monitor.fallShort(
    "The iteration and the inertia count could not be brought to agree, so modes may be missing or inaccurate.",
  );
}

/** Finds modes by shift-invert Lanczos. There are fewer than asked for only if the rest are infinite. */
export function findModes(pencil: Pencil, wanted: Wanted, monitor: Monitor, known?: Floor): Modes {
  monitor.phase("ordering", () => pencil.analysis);
  const floor = known ?? monitor.phase("factorisation", () => pencil.findFloor());
  if ("count" in wanted) {
    const { count, nearest } = wanted;
    // A shift far above the spectrum would separate nothing, and the highest modes are the nearest anyway.
    const isBeyond = nearest === Infinity ||
      (nearest > 8 * pencil.ratios.greatest &&
        pencil.countBelow(nearest) + pencil.deflatedBelow(nearest) === pencil.order);
    const centre = isBeyond
      ? monitor.phase("factorisation", () => ceilingOf(pencil, floor.shift))
      : nearest <= floor.shift
      ? -Infinity
      : nearest;
    const search = searchNear(pencil, floor, centre, count, monitor);
    return modesOf(search, certifiedNearest(search, floor.shift, centre, count));
  }
  const census = takeCensus(
    { pencil, monitor, factor: floor.factor },
    floor.shift,
    wanted.lower,
    wanted.upper,
  );
  const fromBelow = census.below <= Math.max(FEW_BELOW, census.count);
  const centre = fromBelow ? -Infinity : (census.lower + census.upper) / 2;
  const search = searchNear(pencil, floor, centre, census.count, monitor);
  if (fromBelow) search.find(census.below + census.count + 1);
  return modesOf(search, certifiedInterval(search, floor.shift, census));
}
