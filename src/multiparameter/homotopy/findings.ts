/** What the ends of the paths amount to: solutions, statistics, a figure, and what is missing. */
import { magnitude } from "../../eigen/matching.ts";
import { abs, conj, im, minus, phase, re, times } from "../../linalg/complex.ts";
import { entriesOf } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { EPSILON } from "../../linalg/field.ts";
import type { Figure } from "../../problems/figure.ts";
import type { Monitor } from "../../problems/monitor.ts";
import type { Equations, Tuple } from "../equations.ts";
import { type Solution, solutionOf, solutionsAt } from "../solutions.ts";
import { type Census, valueAt, vectorsAt } from "./census.ts";
import type { Homotopy } from "./homotopies.ts";
import type { PathEnd, PathPoint } from "./paths.ts";

/** A path, in the units of the problem. The work is that of all attempts at it. */
export interface HomotopyPath {
  /** What the option `paths` calls it. */
  readonly index: number;
  /** A `singular` path has a finite end at which the Jacobian is singular. */
  readonly status: "converged" | "singular" | "diverged" | "stalled";
  /** Predictions, the rejected ones included. */
  readonly steps: number;
  /** Those that were taken back. */
  readonly rejected: number;
  /** Steps of Newton's method. */
  readonly newtonSteps: number;
  /** The time that it took. */
  readonly seconds: number;
  /** The first copy of lambda where the path ended. */
  readonly value: Tuple;
  /** The largest 1-norm of its difference from another copy. */
  readonly copyDeviation: number;
  /** `copyDeviation` over 1 + |lambda|. */
  readonly relativeCopyDeviation: number;
  /**
   * The accepted points, for a sample of the paths.
   * @internal
   */
  readonly trace?: readonly PathPoint[];
}

/** An end with a larger backward error is no solution. */
const ACCEPTED = 1e-9;
/** A real problem's eigenvalue is tried as a real one if its imaginary parts are below this share of its scale. */
const NEARLY_REAL = 1e-7;

/** The record of a path. */
export function pathOf({ z, condition: _, trace, ...rest }: PathEnd, units: readonly number[]): HomotopyPath {
  const k = units.length,
    copy = (i: number): Tuple => entriesOf(z.rowRange(i * k, (i + 1) * k).clone().scaleRows(units));
  const value = copy(0);
  const copyDeviation = Math.max(
    ...units.map((_, i) => copy(i).reduce<number>((sum, entry, j) => sum + abs(minus(entry, value[j])), 0)),
  );
  return {
    ...rest,
    value,
    copyDeviation,
    relativeCopyDeviation: copyDeviation / (1 + magnitude(value)),
    trace: trace?.map(({ t, copies }) => ({ t, copies: copies.clone().scaleRows(units) })),
  };
}

/** The matrix M with M (1, lam) = 0 on the homotopy's linear space at time t, in the units of the problem. */
export function linearSpaceAt({ S, G, offset }: Homotopy, units: readonly number[], t: number): DenseMatrix {
  const W = S.clone().scale(1 - t).add(G, t).scaleColumns(units.flatMap(() => units.map((unit) => 1 / unit)));
  return DenseMatrix.beside(DenseMatrix.fromRows(Array(S.rows).fill([(t - 1) * offset])).toComplex(), W);
}

/** The real multiple of a vector that has one. */
function realDirection(x: DenseMatrix): DenseMatrix {
  const largest = entriesOf(x).reduce((a, b) => abs(b) > abs(a) ? b : a);
  return x.clone().scale(conj(phase(largest))).realPart();
}

/** The solutions, a multiple one once for each of its paths. They are real where that costs no accuracy. */
export function solutionsOf(
  equations: Equations,
  units: readonly number[],
  { simple, multiple }: Census,
): Solution[] {
  const centre = (group: PathEnd[]): Tuple => {
    const sum = DenseMatrix.zeros(units.length, 1, "complex");
    for (const { z } of group) sum.add(z.rowRange(0, units.length), 1 / group.length);
    return entriesOf(sum.scaleRows(units));
  };
  const preferReal = (value: Tuple, make: (value: Tuple, real: boolean) => Solution[]): Solution[] => {
    const plain = make(value, false);
    const isNear = value.every((z, j) => Math.abs(im(z)) <= NEARLY_REAL * (abs(z) + units[j]));
    if (equations.field === "complex" || !isNear) return plain;
    const real = make(value.map(re), true);
    return real[0].backwardError <= Math.max(2 * EPSILON, plain[0].backwardError) ? real : plain;
  };
  return [
    ...simple.flatMap(([end]) => {
      const vectors = vectorsAt(end, equations.sizes);
      return preferReal(
        valueAt(end, units.length).map((z, j) => times(z, units[j])),
        (value, real) => [solutionOf(equations, value, real ? vectors.map(realDirection) : vectors)],
      );
    }),
    ...multiple.flatMap((group) =>
      preferReal(centre(group), (value) => solutionsAt(equations, value, group.length))
    ),
  ].filter(({ backwardError }) => backwardError <= ACCEPTED);
}

/** How many paths came to what, in all. */
export interface Tally {
  paths: number;
  found: number;
  collided: number;
  diverged: number;
  stalled: number;
  unshared: number;
}

/** Says how the list falls short of one solution for each path. */
export function reportShortfall(tally: Tally, isSafe: boolean, monitor: Monitor): void {
  const { paths, found, collided, diverged, stalled, unshared } = tally;
  if (found === paths) return;
  const inaccurate = Math.max(0, paths - found - collided - diverged - stalled - unshared);
  const causes = ([
    [collided, "ended on an eigenvalue that another path had found"],
    [diverged, "went to infinity"],
    [stalled, "stalled"],
    [unshared, "ended on a singular solution that is probably not isolated"],
    [inaccurate, "ended too far from a solution"],
  ] as const).filter(([count]) => count > 0).map(([count, fate]) => `${count} ${fate}`);
  const advice = !isSafe
    ? "The published step rules lose eigenvalues; the tracker safe follows such paths again."
    : diverged + unshared > 0
    ? "The problem seems to be singular. The method reference finds the finite regular eigenvalues of such problems."
    : "Try another seed, or the method reference.";
  monitor.fallShort(`The ${paths} paths gave ${found} eigenvalues: ${causes.join(", ")}. ${advice}`);
}

/** The first parameter along the paths that were traced. */
export function pathFigure(paths: readonly HomotopyPath[]): Figure {
  const traces = paths.flatMap(({ trace, status }) => trace && status !== "diverged" ? [trace] : []);
  const place = (points: readonly PathPoint[]): { x: number[]; y: number[] } => {
    const values = points.map(({ copies }) => copies.getComplex(0, 0));
    return { x: values.map(re), y: values.map(im) };
  };
  return {
    title: "Homotopy paths",
    caption:
      `The first parameter, in the first equation's copy, along ${traces.length} of the ${paths.length} paths.`,
    x: { label: "Real part" },
    y: { label: "Imaginary part" },
    equalAxes: true,
    curves: [
      ...traces.map((trace) => ({ label: "Path", ...place(trace), style: "line" as const })),
      { label: "Start, t = 0", ...place(traces.map(([first]) => first)), style: "points" },
      { label: "End", ...place(traces.map((trace) => trace.at(-1)!)), style: "points" },
    ],
  };
}
