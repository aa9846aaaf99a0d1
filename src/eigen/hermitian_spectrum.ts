/** What inertia counts tell of a Hermitian pencil of either field: where its spectrum ends, and what lies where. */
import { re } from "../linalg/complex.ts";
import { columnDots } from "../linalg/dense/entrywise.ts";
import { EPSILON, widthOf } from "../linalg/field.ts";
import { multiply } from "../linalg/multiply.ts";
import { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { realForm } from "../linalg/sparse/real_form.ts";
import type { Monitor } from "../problems/monitor.ts";
import type { PencilProblem } from "../problems/pencil.ts";
import { type Floor, Pencil, weightedSquares } from "./pencil.ts";
import type { Pairs } from "./pencil_result.ts";
import { orderByTarget, type WantedPairs } from "./target.ts";

const MOST_BISECTIONS = 44;
/** Zero serves as the floor of a spectrum that starts below this share of the least diagonal ratio. */
const NEAR_ZERO = 1 / 256;
/** A count keeps away from an eigenvalue by this share of it, and by so many roundings of A and B. */
const MARGIN = { relative: 1e-9, roundings: 256 };

/** A shift below the spectrum, and near enough to its end to tell the lowest `count` eigenvalues from the others. */
export function closeFloor(pencil: Pencil, count: number, monitor: Monitor): Floor {
  const first = pencil.findFloor(), mass = pencil.M.diagonal();
  // Each diagonal ratio is a Rayleigh quotient, so it lies above the lowest eigenvalue.
  let low = first.shift, sparse = -Infinity;
  let high = pencil.K.diagonal().reduce(
    (least, k, i) => mass[i] > 0 ? Math.min(least, k / mass[i]) : least,
    Infinity,
  );
  if (high === Infinity || (-low < NEAR_ZERO * high && pencil.countBelow(NEAR_ZERO * high) > 0)) return first;
  for (let step = 0; step < MOST_BISECTIONS && sparse - high < (high - low) / 4; step++) {
    const middle = (low + high) / 2, below = pencil.countBelow(middle);
    if (below === 0) low = middle;
    else high = middle;
    if (below > 0 && below <= count) sparse = Math.max(sparse, middle);
    monitor.progress();
  }
  return pencil.floorAt(low - (high - low) / 8) ?? first;
}

/** The spectrum of a Hermitian pencil of matrices. */
export class HermitianSpectrum {
  /** `pencil` is the real form of (sign A, B), which has each eigenvalue `copies` times. */
  constructor(readonly pencil: Pencil, readonly sign: 1 | -1 = 1, readonly copies: number = 1) {}

  /** That of a problem, turned over if the largest eigenvalues are wanted; undefined unless it is such a pencil. */
  static of(problem: PencilProblem, target?: WantedPairs["target"]): HermitianSpectrum | undefined {
    const { A, B = SparseMatrix.identity(problem.order), hermitian, field } = problem;
    if (!(hermitian && A instanceof SparseMatrix && B instanceof SparseMatrix)) return undefined;
    const [K, M] = field === "real" ? [A, B] : [A, B].map(realForm), mass = M.diagonal();
    // The diagonal of an indefinite matrix says nothing of its size, so whole rows stand in.
    const sizes = { K: new Float64Array(M.rows), M: mass }, sign = target === "largest" ? -1 : 1;
    K.forEach((value, i, j) => sizes.K[j] += Math.abs(value) * Math.sqrt(mass[j] / mass[i]));
    return new HermitianSpectrum(
      new Pencil(sign > 0 ? K : K.map((value) => -value), M, { sizes }),
      sign,
      widthOf(field),
    );
  }

  /** A value just outside the wanted end of the spectrum. */
  edge(count: number, monitor: Monitor): number {
    return this.sign * closeFloor(this.pencil, count * this.copies, monitor).shift;
  }

  /** The number of eigenvalues below `limit`. */
  countBelow(limit: number): number {
    const { pencil, sign, copies } = this, count = pencil.countBelow(sign * limit);
    return (sign > 0 ? count : pencil.order - count) / copies;
  }

  /** The end of the spectrum that a target lies beyond, or else the target. */
  clamp(target: WantedPairs["target"]): WantedPairs["target"] {
    if (typeof target !== "number") return target;
    const below = this.countBelow(target);
    return below === 0 ? "smallest" : below * this.copies === this.pencil.order ? "largest" : target;
  }

  /** The size of the terms that make up each of these eigenvalues, to which its rounding is relative. */
  termSizes({ values, vectors }: Pairs): Float64Array {
    const { M, diagonalK, diagonalM, ratios } = this.pencil;
    const X = this.copies === 1 ? vectors.realPart() : vectors.asField("complex").interleaved();
    const mass = columnDots(X, multiply(M, X)), heavy = weightedSquares(diagonalM, X);
    return weightedSquares(diagonalK, X).map((stiff, j) =>
      (stiff + Math.abs(re(values[j])) * heavy[j]) / mass[j] + ratios.least
    );
  }

  /** How far from each of these eigenvalues a count can be trusted, if their relative errors are below `slack`. */
  margins(pairs: Pairs, slack = 0): Float64Array {
    return this.termSizes(pairs).map((size, j) =>
      (MARGIN.relative + slack) * Math.abs(re(pairs.values[j])) + MARGIN.roundings * EPSILON * size
    );
  }

  /** Whether counts agree that no eigenvalue outside `pairs` is more wanted than the last of their best. */
  certifies(pairs: Pairs, wanted: WantedPairs, slack = 0): boolean {
    const { target, count } = wanted, best = orderByTarget(pairs.values, wanted).subarray(0, count);
    if (best.length < count) return false;
    const margins = this.margins(pairs, slack),
      isEnd = typeof target === "string",
      centre = isEnd ? 0 : re(target);
    const distance = (j: number): number =>
      isEnd ? (target === "smallest" ? 1 : -1) * re(pairs.values[j]) : Math.abs(re(pairs.values[j]) - centre);
    const doubt = (j: number): number => margins[j] + 8 * EPSILON * Math.abs(centre);
    // The count stops short of the last cluster, whose further members could not come before those found.
    let inside = count, radius = Infinity;
    do {
      const j = best[--inside];
      radius = Math.min(radius, distance(j) - doubt(j));
    } while (inside > 0 && distance(best[inside - 1]) + doubt(best[inside - 1]) >= radius);
    if (target === "smallest") return this.countBelow(radius) === inside;
    if (target === "largest") return this.pencil.order / this.copies - this.countBelow(-radius) === inside;
    return radius <= 0 || this.countBelow(centre + radius) - this.countBelow(centre - radius) === inside;
  }

  /** The place of each of these converged eigenvalues in the ascending spectrum, counted from 1. */
  ranks(pairs: Pairs, slack = 0): number[] {
    const margins = this.margins(pairs, slack), values = pairs.values.map(re), ranks = values.map(() => 0);
    let last = 0;
    for (const j of orderByTarget(values, { target: "smallest", hermitian: true })) {
      ranks[j] = last = Math.max(last, this.countBelow(values[j] - margins[j])) + 1;
    }
    return ranks;
  }
}
