/** What every method for products does before and after its own work. */
import { abs, conj, minus, simplify } from "../../linalg/complex.ts";
import { normaliseVectors } from "../../linalg/dense/eigenvectors.ts";
import { norm } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { largerPart, type Scaled, scaled, scaledQuotient, unscaled } from "../../linalg/dense/scaled.ts";
import { EPSILON, type Scalar } from "../../linalg/field.ts";
import type { Scaling } from "../../linalg/sparse/lu/scaling.ts";
import { SparseMatrix } from "../../linalg/sparse/matrix.ts";
import { rescaled, similarityIfUneven } from "../../linalg/sparse/units.ts";
import type { Coefficient } from "../../problems/coefficient.ts";
import { Monitor } from "../../problems/monitor.ts";
import type { ProductProblem } from "../../problems/product.ts";
import type { Result } from "../../problems/result.ts";
import { hasUnits } from "../even_units.ts";
import { TIED } from "../target.ts";
import { Cycle, normalise, type ProductTuple, ROUNDING } from "./cycle.ts";
import { decimalText } from "./decimal_text.ts";
import { forcedZeros } from "./forced_zeros.ts";
import { type ProductRequest, rankOf, type Wanted, wantedOf } from "./wanted.ts";

const ZERO = scaled({ re: 0, im: 0 });
/** No imaginary part above this share of the modulus is taken for an error, however poor the tuple. */
const MOST_IMAGINARY = 1e-7;
/** Values that agree to this share are taken for a conjugate pair. */
const SAME = 1e-6;
const FEW_DIGITS = 1e-8;

/**
 * Eigenvalues of a product, the most wanted first. `vectors` are the x_1, and each residual is the least relative
 * change in the factors that makes the tuple exact.
 */
export interface ProductResult extends Result<Scalar> {
  /** Everything found, with the vectors in all spaces, and with the values that a double cannot hold. */
  tuples: ProductTuple[];
}

/** The relative error of the value if it is perfectly conditioned: that which the residuals and rounding allow. */
function uncertainty({ norms }: Cycle, { gains, misfits }: ProductTuple): number {
  return misfits.reduce((sum, r, j) => sum + (r + ROUNDING * norms[j]) / abs(gains[j]), 0);
}

/** Warns of values that may have few digits though their residuals are small. */
function noteWeakGains({ norms }: Cycle, tuples: readonly ProductTuple[], monitor: Monitor): void {
  const weak = tuples.filter(({ gains, value }) =>
    abs(value.mantissa) > 0 && gains.some((gain, j) => EPSILON * norms[j] > FEW_DIGITS * abs(gain))
  );
  if (weak.length === 0) return;
  monitor.notice(
    `For ${weak.length} of the values, rounding errors in a factor can reach the first eight digits.`,
  );
}

/** Whether a factor gives nothing but rounding error, so that the value has no digits. */
function isNoise({ norms }: Cycle, { gains, misfits }: ProductTuple): boolean {
  return gains.some((gain, j) => abs(gain) <= Math.min(ROUNDING * norms[j], misfits[j] / FEW_DIGITS));
}

function conjugated({ vectors, gains, misfits, value }: ProductTuple): ProductTuple {
  const mirrored = { ...value, mantissa: conj(value.mantissa) };
  return { vectors: vectors.map((v) => v.conjugate()), gains: gains.map(conj), misfits, value: mirrored };
}

/** Restores what complex arithmetic blurs in a real problem: values are real, or come in exact conjugate pairs. */
function symmetrised(cycle: Cycle, tuples: readonly ProductTuple[]): ProductTuple[] {
  const settled: ProductTuple[] = [], open = [...tuples];
  for (let tuple; (tuple = open.shift());) {
    const { mantissa, exponent } = tuple.value,
      slack = Math.min(MOST_IMAGINARY, 8 * uncertainty(cycle, tuple));
    if (!(Math.abs(mantissa.im) > slack * abs(mantissa))) {
      settled.push({ ...tuple, value: scaled({ re: mantissa.re, im: 0 }, exponent) });
      continue;
    }
    const mirror = conjugated(tuple),
      apart = (value: Scaled, from: Scaled): number => abs(minus(unscaled(scaledQuotient(value, from)), 1));
    const distances = open.map(({ value }) => apart(value, mirror.value)), least = Math.min(...distances);
    const width = apart(tuple.value, mirror.value), paired = least <= Math.min(SAME, width / 4);
    if (paired) open.splice(distances.indexOf(least), 1);
    // A value near the axis without a partner may be a real one that is ill conditioned, and so has no conjugate.
    const isAlone = !paired && (width <= SAME || least < width || tuples.length === cycle.rank);
    settled.push(tuple, ...isAlone ? [] : [mirror]);
  }
  return settled;
}

/** The most wanted first. Ties are broken as for a pencil, in units of one of the two values. */
function ordered(tuples: readonly ProductTuple[], { aim, count }: Wanted): ProductTuple[] {
  const rank = rankOf(aim);
  return tuples.toSorted(({ value: a }, { value: b }) => {
    if (Math.abs(rank(a) - rank(b)) > TIED) return rank(a) - rank(b);
    const unit = Math.max(a.exponent, b.exponent);
    const gap = minus(
      unscaled({ ...a, exponent: a.exponent - unit }),
      unscaled({ ...b, exponent: b.exponent - unit }),
    );
    return Math.abs(gap.re) > TIED ? gap.re : -gap.im;
  }).slice(0, count);
}

/** Whether a double holds all digits of the value. */
function isInRange({ mantissa, exponent }: Scaled): boolean {
  return largerPart(mantissa) === 0 || Math.abs(exponent) <= 1022;
}

/** The first vectors of the tuples side by side; real if they all are but for their phases. */
function firstVectors({ order, field }: ProductProblem, tuples: readonly ProductTuple[]): DenseMatrix {
  const X = DenseMatrix.beside(
    DenseMatrix.zeros(order, 0, "complex"),
    ...tuples.map(({ vectors }) => vectors[0]),
  );
  normaliseVectors(X);
  return field === "real" && norm(X.imaginaryPart()) <= ROUNDING * X.cols ? X.realPart() : X;
}

/** Finds tuples among the `cycle.rank` that the shapes of the factors do not force to zero. */
export type ProductSolver = (cycle: Cycle, wanted: Wanted, monitor: Monitor) => ProductTuple[];

/** The wanted tuples in their order, with the zeros that the shapes force. */
export function wantedTuples(
  cycle: Cycle,
  wanted: Wanted,
  monitor: Monitor,
  solve: ProductSolver,
): ProductTuple[] {
  const count = Math.min(wanted.count, cycle.rank), rank = rankOf(wanted.aim);
  let tuples = solve(cycle, { ...wanted, count }, monitor).map((tuple) => {
    if (!isNoise(cycle, tuple)) return tuple;
    monitor.notice("A value that is lost in the rounding errors of a factor is given as 0.");
    return { ...tuple, value: ZERO };
  });
  const isShort = tuples.length < count;
  if (cycle.isReal) tuples = symmetrised(cycle, tuples);
  // Zeros must not fill the places of eigenvalues that were not found.
  const places = isShort && rank(ZERO) > -Infinity ? 0 : wanted.count;
  const ahead = tuples.filter(({ value }) => rank(value) <= rank(ZERO)).length;
  const zeros = Math.max(0, Math.min(cycle.sizes[0] - cycle.rank, places - ahead));
  const chosen = ordered([...tuples, ...forcedZeros(cycle, zeros, monitor.random)], wanted);
  noteWeakGains(cycle, chosen, monitor);
  return chosen;
}

/** Tells the monitor of values that a double cannot hold, which `list` must go without. Returns the others. */
export function withinRange<T extends { value: Scaled }>(
  found: readonly T[],
  list: string,
  monitor: Monitor,
): T[] {
  const beyond = found.map(({ value }) => value).filter((value) => !isInRange(value));
  if (beyond.length > 0) {
    monitor.fallShort(
      `The ${list} lack ${beyond.length} that lie beyond the range of doubles: ` +
        `${beyond.slice(0, 10).map(decimalText).join(", ")}${beyond.length > 10 ? " and more" : ""}. ` +
        "Scale a factor to bring them into it.",
    );
  }
  return found.filter(({ value }) => isInRange(value));
}

/** The factors of a cycle in other units, if they are matrices that need it and the options allow it. */
export function evenFactors(
  given: readonly Coefficient[],
  options: object,
): { factors: SparseMatrix[]; scalings: Scaling[] } | undefined {
  if (hasUnits(options) || !given.every((A) => A instanceof SparseMatrix)) return undefined;
  const scalings = similarityIfUneven(given);
  return scalings && { factors: given.map((A, j) => rescaled(A, scalings[j])), scalings };
}

/** A tuple of the scaled factors as one of the given ones. It keeps its value, which their gains hold less well. */
function inGivenUnits(
  given: Cycle,
  scalings: readonly Scaling[],
  { vectors, value }: ProductTuple,
): ProductTuple {
  return {
    ...given.tuple(vectors.map((v, j) => normalise(v.clone().scaleRows(scalings[j].columns)))),
    value,
  };
}

/** Checks the request, runs a solver, and reports. */
export function solveProduct(
  method: string,
  problem: ProductProblem,
  request: ProductRequest,
  solve: ProductSolver,
): ProductResult {
  const wanted = wantedOf(request, problem.order), monitor = new Monitor(request);
  const cycle = monitor.phase("norms", () => new Cycle(problem.factors));
  const even = monitor.phase("norms", () => evenFactors(problem.factors, request));
  const solved = even ? monitor.phase("norms", () => new Cycle(even.factors)) : cycle;
  const tuples = wantedTuples(solved, wanted, monitor, solve).map((tuple) =>
      even ? inGivenUnits(cycle, even.scalings, tuple) : tuple
    ),
    listed = withinRange(tuples, "eigenvalues", monitor);
  return {
    eigenvalues: listed.map(({ value }) => simplify(unscaled(value))),
    vectors: firstVectors(problem, listed),
    residuals: listed.map((tuple) => cycle.backwardError(tuple)),
    tuples,
    ...(listed.length < tuples.length &&
      { extra: { allEigenvalues: tuples.map(({ value }) => decimalText(value)) } }),
    ...monitor.close(method),
  };
}
