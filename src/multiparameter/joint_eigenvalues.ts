/**
 * The joint eigenvalues of commuting pencils (Delta_j, Delta_0). A generic combination of the Delta_j separates all
 * distinct tuples, so its Schur vectors make every pencil block triangular, with one block per tuple.
 */
import { abs, conj, divide, hypot, minus, plus, re, simplify, times } from "../linalg/complex.ts";
import { weightedSum } from "../linalg/dense/blocks.ts";
import { columnDots, norm } from "../linalg/dense/entrywise.ts";
import type { DenseMatrix } from "../linalg/dense/matrix.ts";
import { type GeneralisedSchur, generalisedSchur, sortSchur } from "../linalg/dense/schur.ts";
import { symmetricDefiniteEigen, symmetricEigen } from "../linalg/dense/symmetric_eigen.ts";
import { solveTriangular } from "../linalg/dense/triangular.ts";
import { commonField, type Complex, EPSILON, type Scalar } from "../linalg/field.ts";
import { placesIn, sortingOrder } from "../linalg/indices.ts";
import { congruent, inner, multiply } from "../linalg/multiply.ts";
import { type Random, seededRandom } from "../linalg/random.ts";
import type { Tuple } from "./equations.ts";

/** A distinct tuple. */
export interface JointEigenvalue {
  readonly value: Tuple;
  /** Algebraic. */
  readonly multiplicity: number;
}

/** The number of these solutions, each counted as often as it occurs. */
export function countOf(solutions: readonly { readonly multiplicity: number }[]): number {
  return solutions.reduce((sum, { multiplicity }) => sum + multiplicity, 0);
}

/** How multiple eigenvalues are told from close simple ones. */
export interface JointOptions {
  random?: Random;
  /** Values further apart than this, in the chordal metric of the scaled pencil, are never merged. The default is 0.1. */
  radius?: number;
  /** The relative error of the matrices. A cluster is merged only if so much can explain it. The default is 1e-12. */
  noise?: number;
  /** A further test of a cluster's centre, such as a small residual in the problem that the pencils came from. */
  accept?: (centre: Tuple, multiplicity: number) => boolean;
}

/** Positions in a Schur form that may hold one multiple eigenvalue, and the parts to try if they do not. */
interface Cluster {
  readonly members: number[];
  readonly parts: Cluster[];
}

/** Before a cluster's block is known, it may be this far from normal, relative to the pencil. */
const NON_NORMALITY = 100;
/** Eigenvalues of a definite combination within this share of the largest have vectors that may be mixed. */
const MIXED = 1e-10;

/** A combination of Delta_1, ..., Delta_k in which each weighs about as much as Delta_0. It keeps real data real. */
export function genericCombination([first, ...others]: readonly DenseMatrix[], random: Random): DenseMatrix {
  const size = norm(first) || 1;
  return weightedSum(others.map((D) => (0.5 + random()) * size / (others.length * norm(D) || 1)), others);
}

function mean(values: readonly Scalar[]): Complex {
  return divide(values.reduce(plus, 0), values.length);
}

/**
 * Whether a change of size `error` can make a nilpotent matrix of norm `size` have these deviations from their mean as
 * eigenvalues. It scatters them by a root of the error, but changes their p-th power sum only by error size^(p - 1).
 */
function isScatter(values: readonly Scalar[], size: number, error: number): boolean {
  if (size <= error) return true;
  const centre = mean(values), deviations = values.map((z) => divide(minus(z, centre), size));
  for (let p = 2, powers = deviations; p <= values.length; p++) {
    powers = powers.map((z, i) => times(z, deviations[i]));
    if (!(abs(powers.reduce(plus)) <= p * error / size)) return false;
  }
  return true;
}

/** The order in which Prim's algorithm joins the values, and the links. Each single-linkage cluster is a run in it. */
function linkage(values: readonly Complex[]): { order: number[]; links: number[] } {
  const lengths = values.map((z) => hypot(1, abs(z))), nearest = values.map(() => Infinity);
  const rest = new Set(values.keys()), order: number[] = [], links: number[] = [];
  for (let next = 0; rest.delete(next);) {
    const last = next, { re: x, im: y } = values[last];
    order.push(last), links.push(nearest[last]);
    for (const i of rest) {
      const chord = hypot(values[i].re - x, values[i].im - y) / (lengths[i] * lengths[last]);
      if (chord < nearest[i]) nearest[i] = chord;
      if (next === last || nearest[i] < nearest[next]) next = i;
    }
  }
  return { order, links };
}

/** The largest single-linkage clusters that pass a test, and within each of them the same again. */
function clustersOf(
  values: readonly Complex[],
  radius: number,
  test: (members: number[]) => boolean,
): Cluster[] {
  const { order, links } = linkage(values), top: Cluster[] = [];
  const pending: [number, number, Cluster[]][] = [[0, order.length, top]];
  while (pending.length > 0) {
    const [start, end, siblings] = pending.pop()!,
      cluster: Cluster = { members: order.slice(start, end), parts: [] };
    let cut = start + 1;
    for (let k = cut; k < end; k++) if (links[k] > links[cut]) cut = k;
    const passes = end - start === 1 || (links[cut] <= radius && test(cluster.members));
    if (passes) siblings.push(cluster);
    const list = passes ? cluster.parts : siblings;
    if (end - start > 1) pending.push([cut, end, list], [start, cut, list]);
  }
  return top;
}

/** The form with each cluster in one block, and the new place of each position. */
function gathered(form: GeneralisedSchur, clusters: readonly Cluster[]): [GeneralisedSchur, Int32Array] {
  const keys = form.values.map((_, i) => i), n = keys.length;
  for (const { members } of clusters) {
    const first = Math.min(...members);
    members.forEach((i, k) => keys[i] = first + k / n);
  }
  return [clusters.length === n ? form : sortSchur(form, (_, i) => keys[i]), placesIn(sortingOrder(keys), n)];
}

function trace(A: DenseMatrix): Complex {
  return Array.from({ length: A.rows }, (_, i) => A.getComplex(i, i)).reduce(plus);
}

/**
 * The distinct tuples of [Delta_0, ..., Delta_k], square with a nonsingular Delta_0, by the QZ algorithm. A multiple
 * one is the mean over its block, which is accurate where the single values are not. Values at infinity are left out,
 * so the multiplicities add up to less than the order if Delta_0 is singular within rounding.
 */
export function jointEigenvalues(
  deltas: readonly DenseMatrix[],
  options: JointOptions = {},
): JointEigenvalue[] {
  const { random = seededRandom(), radius = 0.1, noise = 1e-12, accept } = options, n = deltas[0].rows;
  if (n === 0) return [];
  const raw = generalisedSchur(genericCombination(deltas, random), deltas[0]), { values, beta } = raw;
  const [sizeS, sizeT] = [raw.S, raw.T].map((A) => norm(A) / Math.sqrt(n));
  const valuesOf = (members: number[]): Complex[] => members.map((i) => values[i]);
  const scaleOf = (members: number[]): number =>
    (sizeS + abs(mean(valuesOf(members))) * sizeT) / Math.min(...members.map((i) => beta[i]));
  const clusters = clustersOf(values, radius, (members) => {
    const scale = scaleOf(members);
    return Number.isFinite(scale) && isScatter(valuesOf(members), NON_NORMALITY * scale, noise * scale);
  });
  const [{ Q, Z, S, T }, places] = gathered(raw, clusters),
    images = deltas.slice(1).map((D) => multiply(D, Z));
  const isReal = commonField(...deltas) === "real";

  const resolve = ({ members, parts }: Cluster): JointEigenvalue[] => {
    const m = members.length, at = places[members[0]], own = valuesOf(members), centre = mean(own);
    if (!Number.isFinite(abs(centre)) || T.get(at, at) === 0) return parts.flatMap(resolve);
    const divided = (A: DenseMatrix): DenseMatrix =>
      solveTriangular(T.block(at, at, m, m), A, { part: "upper" });
    if (m > 1) {
      const size = norm(divided(S.block(at, at, m, m)).addDiagonal(minus(0, centre)));
      if (!isScatter(own, size, noise * scaleOf(members))) return parts.flatMap(resolve);
    }
    const onAxis = isReal && own.some((z) => abs(minus(conj(own[0]), z)) <= 64 * EPSILON * abs(z));
    const value = images.map((Y) =>
      divide(trace(divided(inner(Q.columns(at, at + m), Y.columns(at, at + m)))), m)
    )
      .map((z) => onAxis ? re(z) : simplify(z));
    return m === 1 || (accept?.(value, m) ?? true) ? [{ value, multiplicity: m }] : parts.flatMap(resolve);
  };
  return clusters.flatMap(resolve);
}

/**
 * All tuples of Hermitian [Delta_0, ..., Delta_k] with a positive definite Delta_0, each as often as it occurs, and
 * their Delta_0-orthonormal vectors.
 */
export function definiteJointEigenvalues(
  deltas: readonly DenseMatrix[],
  random: Random = seededRandom(),
): { values: number[][]; vectors: DenseMatrix } {
  const { values, vectors } = symmetricDefiniteEigen(genericCombination(deltas, random), deltas[0]);
  const n = values.length, gap = MIXED * Math.max(-values[0], values[n - 1]);
  let second: DenseMatrix | undefined;
  for (let start = 0, end = 1; start < n; start = end++) {
    while (end < n && values[end] - values[end - 1] <= gap) end++;
    if (end - start === 1) continue;
    const Z = vectors.columns(start, end);
    second ??= genericCombination(deltas, random);
    Z.assign(multiply(Z, symmetricEigen(congruent(second, Z)).vectors));
  }
  const quotients = deltas.slice(1).map((D) => columnDots(vectors, multiply(D, vectors)));
  return { values: Array.from(values, (_, i) => quotients.map((list) => list[i])), vectors };
}
