/** K x = lambda M x for a discretised integral operator: K is symmetric and full, and M sparse and positive definite. */
import { InputError } from "../errors.ts";
import { type MatrixInput, toSparse } from "../linalg/convert.ts";
import { finiteMatrix } from "../linalg/dense/checks.ts";
import { symmetrise } from "../linalg/dense/entrywise.ts";
import type { DenseMatrix } from "../linalg/dense/matrix.ts";
import type { Geometry } from "../linalg/hierarchical/cluster_tree.ts";
import type { Entries } from "../linalg/hierarchical/cross_approximation.ts";
import { range } from "../linalg/indices.ts";
import { seededRandom } from "../linalg/random.ts";
import { combine } from "../linalg/sparse/combine.ts";
import { isPositiveDefinite } from "../linalg/sparse/factorise.ts";
import { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { isHermitian } from "../linalg/sparse/norms.ts";
import { requireMemory } from "../memory.ts";
import { checkedCoefficient, requireOrder } from "./coefficient.ts";
import {
  gridGeometry,
  type PerUnknown,
  perUnknown,
  pointGeometry,
  type Points,
} from "./integral_geometry.ts";
import { type KernelName, KERNELS, type RadialKernel } from "./integral_kernels.ts";
import { ARITHMETIC_ROUNDING, EXPORT_ROUNDING } from "./matrix_checks.ts";

/** An operator that its owner has discretised. */
export interface IntegralMatrixInput {
  /** What messages and reports call it. */
  name?: string;
  /** The matrix, or a function that gives entry (i, j), counted from 0. */
  K: MatrixInput | ((i: number, j: number) => number);
  /** The identity, if absent. */
  M?: MatrixInput;
  /** The nodal points, by which the unknowns are clustered. By default they lie on a line in their order. */
  points?: Points;
  /** How far the support of a basis function reaches from its point along each axis. 0 by default. */
  radius?: PerUnknown;
  /** The number of unknowns, where K is a function and neither M nor `points` tells it. */
  order?: number;
}

/** A kernel on a grid of `cells`, or on `points` with the `weights` of a quadrature rule. */
export interface IntegralKernelInput {
  /** What messages and reports call it. */
  name?: string;
  /** A name, or a symmetric function of two points, whose coordinates it must leave alone. */
  kernel: KernelName | ((x: readonly number[], y: readonly number[]) => number);
  /** The unit of distance in a named kernel. 1 by default. */
  length?: number;
  /** The number of cells along each axis. */
  cells?: number | readonly number[];
  /** [from, to] along each axis of the grid. [0, 1] by default. */
  box?: readonly (readonly number[])[];
  /** The nodes of the quadrature rule, in place of `cells`. */
  points?: Points;
  /** 1 by default. */
  weights?: PerUnknown;
  /** In place of k(x, x), where that is infinite: the mean of k(x, .) over the cell of x. */
  diagonal?: PerUnknown;
}

/** What `integral` takes. */
export type IntegralInput = IntegralMatrixInput | IntegralKernelInput;

/** A checked integral operator. */
export interface IntegralProblem {
  /** Tells it from the other kinds of `Problem`. */
  readonly kind: "integral";
  /** What messages and reports call it. */
  readonly name: string;
  /** The number of unknowns. */
  readonly order: number;
  /** Entry (i, j) of K. It throws an `InputError` where a user's function gives no finite number. */
  readonly entry: (i: number, j: number) => number;
  /** Present only if K was given as a matrix. */
  readonly K?: DenseMatrix;
  /**
   * The first column of K, if it is known that an entry depends on |i - j| alone.
   * @internal
   */
  readonly toeplitz?: Float64Array;
  /** The mass matrix: symmetric and positive definite. */
  readonly M: SparseMatrix;
  /** @internal */
  readonly geometry: Geometry;
  /** What was changed in the input, in whole sentences. */
  readonly notices: readonly string[];
}

type Parts = Omit<IntegralProblem, "kind" | "name" | "order">;

/** The pairs at which a function is tested for symmetry. */
const SYMMETRY_SAMPLES = 500;

/** Requires symmetry at the pairs that `each` visits, relative to the largest entry among them. */
function symmetryNotices(
  what: string,
  entry: Entries,
  each: (visit: (i: number, j: number) => void) => void,
): string[] {
  let largest = 0, worst = { gap: 0, i: 0, j: 0 };
  each((i, j) => {
    const value = entry(i, j), gap = Math.abs(value - entry(j, i));
    largest = Math.max(largest, Math.abs(value));
    if (gap > worst.gap) worst = { gap, i, j };
  });
  const { gap, i, j } = worst;
  if (gap <= ARITHMETIC_ROUNDING * largest) return [];
  if (gap <= EXPORT_ROUNDING * largest) {
    return [`${what} is symmetric only to ${(gap / largest).toExponential(1)}, and has been made so.`];
  }
  throw new InputError(
    `${what} is not symmetric: entry (${i}, ${j}) is ${entry(i, j)} and entry (${j}, ${i}) is ${
      entry(j, i)
    }, ` +
      "counted from 0. Solve an unsymmetric matrix as a pencil.",
  );
}

/** A function of which only the lower triangle is used, after a test of a sample. */
function checkedEntries(
  what: string,
  given: Entries,
  order: number,
  cure: (i: number, j: number) => string = () => "Entries must be finite.",
): Pick<Parts, "entry" | "notices"> {
  const finite: Entries = (i, j) => {
    const value = given(i, j);
    if (Number.isFinite(value)) return value;
    throw new InputError(
      `${what} gives ${value} for the unknowns ${i} and ${j} (counted from 0). ${cure(i, j)}`,
    );
  };
  const random = seededRandom(), pick = (): number => Math.floor(random() * order);
  const notices = symmetryNotices(what, finite, (visit) => {
    for (let k = 0; k < SYMMETRY_SAMPLES; k++) {
      const i = pick();
      for (const j of [i, (i + 1) % order, pick()]) visit(i, j);
    }
  });
  return { entry: (i, j) => i < j ? finite(j, i) : finite(i, j), notices };
}

function storedEntries(input: MatrixInput): Pick<Parts, "entry" | "K" | "notices"> {
  if ("cols" in input) requireMemory("K", 2 * input.rows * input.cols, () => "Give its kernel instead.");
  const given = finiteMatrix("K", input), order = requireOrder({ K: given });
  if (given.field !== "real") {
    throw new InputError("K is complex, but an integral problem has real matrices.");
  }
  const notices = symmetryNotices("K", (i, j) => given.get(i, j), (visit) => {
    for (let j = 0; j < order; j++) for (let i = j; i < order; i++) visit(i, j);
  });
  const K = symmetrise(given.clone());
  return { K, entry: (i, j) => K.data[i + j * order], notices };
}

function checkedMass(input: MatrixInput): SparseMatrix {
  const given = checkedCoefficient("M", toSparse(input)) as SparseMatrix;
  requireOrder({ M: given });
  if (given.field !== "real" || !isHermitian(given, EXPORT_ROUNDING)) {
    throw new InputError(
      "M must be real and symmetric. If one triangle is stored, label the file as symmetric.",
    );
  }
  const M = combine(0.5, given, 0.5, given.transpose());
  if (M.diagonal().every((mass) => mass > 0) && isPositiveDefinite(M)) return M;
  throw new InputError(
    "M is not positive definite. It must be the Gram matrix of independent basis functions.",
  );
}

function fromMatrix(input: IntegralMatrixInput): Parts {
  const { K, points, radius } = input, stored = typeof K === "function" ? undefined : storedEntries(K);
  if (radius !== undefined && !points) throw new InputError("radius goes with points, which are missing.");
  const M = input.M && checkedMass(input.M), geometry = points && pointGeometry(points, radius);
  const sizes = { K: stored?.K?.rows, M: M?.rows, points: geometry?.points[0].length, order: input.order };
  const known = Object.entries(sizes).filter(([, size]) => size !== undefined), order = known[0]?.[1] ?? NaN;
  if (!Number.isInteger(order) || order < 1) {
    throw new InputError("K is a function, so the number of unknowns must come from order, M or points.");
  }
  if (known.some(([, size]) => size !== order)) {
    throw new InputError(
      `The numbers of unknowns differ: ${known.map((each) => each.join(" has ")).join(", ")}.`,
    );
  }
  return {
    ...stored ?? checkedEntries("K", K as Entries, order),
    M: M ?? SparseMatrix.identity(order),
    geometry: geometry ?? pointGeometry(range(0, order), 0.5),
  };
}

function namedKernel(name: KernelName): RadialKernel {
  if (Object.hasOwn(KERNELS, name)) return KERNELS[name];
  throw new InputError(`There is no kernel "${name}". The kernels are ${Object.keys(KERNELS).join(", ")}.`);
}

function kernelValues({ kernel, length = 1 }: IntegralKernelInput, { points }: Geometry): Entries {
  if (typeof kernel === "function") {
    const places = Array.from(points[0], (_, i) => points.map((x) => x[i]));
    return (i, j) => kernel(places[i], places[j]);
  }
  const { at } = namedKernel(kernel);
  return (i, j) => {
    let squares = 0;
    for (const x of points) squares += (x[i] - x[j]) * (x[i] - x[j]);
    return at(Math.sqrt(squares) / length);
  };
}

/** The radius of the ball with this volume. */
function ballRadius(volume: number, dimension: number): number {
  return [volume / 2, Math.sqrt(volume / Math.PI), Math.cbrt(0.75 * volume / Math.PI)][dimension - 1];
}

function fromKernel(input: IntegralKernelInput): Parts {
  const { kernel, length = 1, cells, box, points } = input;
  if ((cells === undefined) === (points === undefined) || (points ? box : input.weights) !== undefined) {
    throw new InputError(
      "A kernel needs either cells, with an optional box, or points, with optional weights.",
    );
  }
  const named = typeof kernel === "function" ? undefined : namedKernel(kernel);
  if (!(length > 0 && length < Infinity) || (!named && input.length !== undefined)) {
    throw new InputError(`length must be a positive number and go with a named kernel, but it is ${length}.`);
  }
  const grid = cells === undefined ? undefined : gridGeometry(cells, box);
  const geometry = grid?.geometry ?? pointGeometry(points!), dimension = geometry.points.length;
  const order = geometry.points[0].length;
  const w = perUnknown("weights", grid?.volume ?? input.weights ?? 1, order, "positive", (each) => each > 0);
  const M = SparseMatrix.diagonal(w);
  if (grid && dimension === 1 && named?.intervalMean && input.diagonal === undefined) {
    const toeplitz = w.map((h, d) => h * h * named.intervalMean!(d, h / length));
    return { M, geometry, toeplitz, entry: (i, j) => toeplitz[Math.abs(i - j)], notices: [] };
  }
  const mean = input.diagonal ??
    (grid && named?.ballMean?.(ballRadius(grid.volume, dimension) / length, dimension));
  if (input.diagonal === undefined && mean === Infinity) {
    throw new InputError(`The kernel ${kernel} cannot be integrated on a line. It needs 2 or 3 dimensions.`);
  }
  const diagonal = mean === undefined ? undefined : perUnknown("diagonal", mean, order);
  const value = kernelValues(input, geometry);
  const entry: Entries = (i, j) => w[i] * w[j] * (i === j && diagonal ? diagonal[i] : value(i, j));
  const cure = (i: number, j: number): string =>
    i === j
      ? "For a singular kernel, give its mean over each cell as diagonal."
      : "It must be finite between different points, so check for repeated ones.";
  return { M, geometry, ...checkedEntries("The kernel", entry, order, cure) };
}

/**
 * Checks an integral operator, given by its matrices or by its kernel. The matrix of a kernel is never stored here.
 * Throws an `InputError` if K is not symmetric, M is not positive definite, or the sizes differ.
 */
export function integral(input: IntegralInput): IntegralProblem {
  const given = (name: string): boolean => Reflect.get(input, name) !== undefined;
  if (given("K") === given("kernel")) throw new InputError("An integral problem needs either K or kernel.");
  const [own, foreign] = given("K")
    ? ["K", ["length", "cells", "box", "weights", "diagonal"]]
    : ["kernel", ["M", "radius", "order"]];
  const stray = foreign.find(given);
  if (stray) throw new InputError(`${stray} has no meaning beside ${own}. Leave it out.`);
  const parts = given("K")
    ? fromMatrix(input as IntegralMatrixInput)
    : fromKernel(input as IntegralKernelInput);
  return { kind: "integral", name: input.name ?? "integral operator", order: parts.M.rows, ...parts };
}
