/** What solvers and reductions return. */
import type { BackendName } from "../linalg/backend/backend.ts";
import type { Counts } from "../linalg/counters.ts";
import type { DenseMatrix } from "../linalg/dense/matrix.ts";
import type { Scalar } from "../linalg/field.ts";
import type { MatrixInput } from "../linalg/convert.ts";
import type { Figure } from "./figure.ts";

/** An eigenvalue, or a tuple of them for a problem with several parameters. */
export type Value = Scalar | readonly Scalar[];

/** The entries of a tuple, or a lone eigenvalue as a list of one. */
export function componentsOf(value: Value): readonly Scalar[] {
  return Array.isArray(value) ? value : [value as Scalar];
}

/** Sizes and settings by name. */
export type Details = Readonly<Record<string, number | string | readonly number[]>>;

/** The cost of a run. */
export interface Work extends Counts {
  /** The wall time of the whole run. */
  seconds: number;
  /** Seconds per phase, in the order that the phases began. They do not overlap, and add up to `seconds`. */
  phases: Record<string, number>;
}

/** The state of an iteration after one step. Work and time count from the start of the run. */
export interface Step {
  /** The outer steps so far. */
  iteration: number;
  /** The largest residual among the pairs still being sought, in the iteration's own measure. */
  residual: number;
  /** The number of pairs that have converged so far. */
  converged: number;
  /** The products with one vector so far, counted as in `work`. */
  products: number;
  /** The wall time so far. */
  seconds: number;
}

/** The answer of any method. */
export interface Result<V extends Value = Value> {
  /** The id of the method that gave it. */
  method: string;
  /** The back end that did the arithmetic. */
  backend: BackendName;
  /** False if the method fell short of what was asked; `notices` then says how. */
  converged: boolean;
  /** Numbers, complex numbers or tuples, by the kind of problem. An unconverged run may have too few. */
  eigenvalues: V[];
  /** One column per eigenvalue. */
  vectors: DenseMatrix;
  /** The backward error of each pair in the full problem. */
  residuals: number[];
  /** Empty for a direct method. */
  history: Step[];
  /** The time that the run took, and its counts of products, factorisations, solves and iterations. */
  work: Work;
  /** What the user should know about this answer, in whole sentences. */
  notices: string[];
  /** The sizes and settings that the method arrived at, such as the order of a pencil that it built. */
  details?: Details;
  /** Plots of this run, which a comparison stores and draws. */
  figures?: readonly Figure[];
  /**
   * Parts of the answer that are not eigenvalues, as plain JSON data. `--json` has them as fields of its own, so
   * their names must differ from the others there; tables and the run record show them too.
   */
  extra?: Readonly<Record<string, unknown>>;
}

/** The evidence that no eigenvalue is missing: by Sylvester's law, `count` of them lie between the limits. */
export interface Certificate {
  /** The lower limit, in the units of the eigenvalues. Null where the interval has no limit on that side. */
  lower: number | null;
  /** The upper limit, in the units of the eigenvalues, or null. */
  upper: number | null;
  /** How many eigenvalues lie between the limits, with multiplicity. It may exceed the number returned. */
  count: number;
  /** How many eigenvalues lie below the first one returned. */
  below: number;
}

/** Modes of a structure: lambda = omega^2, ascending, with M-orthonormal vectors. */
export interface ModalResult extends Result<number> {
  /** sqrt(lambda) / 2 pi, and 0 for a negative eigenvalue. */
  frequenciesHz: number[];
  /** How many of the eigenvalues are zero but for rounding. */
  rigidBodyModes: number;
  /** Which ones; it lines up with `eigenvalues`. */
  rigid: boolean[];
  /** From the reference only: an inertia count agrees that no eigenvalue was missed. */
  certified?: boolean;
  /** That count and its interval, if the result is certified. */
  certificate?: Certificate;
}

/** A structure in fewer coordinates p, related to its DOFs by u = T p. */
export interface ReducedModel {
  /** The number of coordinates, which is the order of `K` and `M`. */
  readonly order: number;
  /** T^T K T. */
  readonly K: DenseMatrix;
  /** T^T M T. */
  readonly M: DenseMatrix;
  /** For each coordinate, the DOF whose displacement it is, or -1 for a generalised coordinate. */
  readonly physical: Int32Array;
  /** The sizes and settings that the reduction arrived at, such as `interfaceSize` or `modesPerPart`. */
  readonly details: Details;
  /** T p for each column p: from reduced coordinates to displacements. */
  expand(coordinates: MatrixInput): DenseMatrix;
  /** T^T f for each column f: from loads to reduced loads. */
  project(loads: MatrixInput): DenseMatrix;
}

/** The modes of a reduced model, expanded to the full structure. */
export interface ReductionResult extends ModalResult {
  /** The reduced matrices, and the maps to and from the DOFs of the structure. */
  model: ReducedModel;
  /** The number of coordinates of `model`. */
  reducedOrder: number;
  /** The method's own estimate of each relative eigenvalue error; null at rigid modes. */
  estimatedErrors?: (number | null)[];
  /** Guaranteed bounds on the relative eigenvalue errors; null at rigid modes. */
  errorBounds?: (number | null)[];
}

/** Whether a result holds the modes of a structure. */
export function isModal(result: Result): result is ModalResult {
  return "frequenciesHz" in result;
}

/** Whether a result comes with a reduced model. */
export function isReduction(result: Result): result is ReductionResult {
  return "model" in result;
}
