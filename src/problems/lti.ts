/** A stable linear system G(s) = C (s I - A)^-1 B with one input and one output, to be reduced in the H2 norm. */
import { InputError } from "../errors.ts";
import { abs, im, re } from "../linalg/complex.ts";
import { type MatrixInput, toSparse } from "../linalg/convert.ts";
import { eigen } from "../linalg/dense/eigen.ts";
import { norm } from "../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../linalg/dense/matrix.ts";
import { EPSILON, type Scalar } from "../linalg/field.ts";
import { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { requireMemory } from "../memory.ts";
import { checkedCoefficient, requireOrder } from "./coefficient.ts";

/** Coefficients, highest power first. */
export interface TransferFunction {
  /** Real, and of lower degree than the denominator. */
  readonly numerator: readonly number[];
  /** Real. Its roots are the poles. */
  readonly denominator: readonly number[];
}

/** B is a column and C a row. */
export interface StateSpace {
  /** Real and square: x' = A x + B u. */
  readonly A: SparseMatrix;
  /** The input, a real column with a row per state. */
  readonly B: DenseMatrix;
  /** The output y = C x, a real row with a column per state. */
  readonly C: DenseMatrix;
}

/** A system as its owner has it: either `numerator` and `denominator`, or `A`, `B` and `C`. */
export interface LtiInput extends Partial<TransferFunction> {
  /** What messages and reports call it. */
  name?: string;
  /** Real and square, with every eigenvalue in the open left half plane. */
  A?: MatrixInput;
  /** The one input: n x 1, for n states. */
  B?: MatrixInput;
  /** The one output: 1 x n. */
  C?: MatrixInput;
  /** The order of the reduced model. The default is 1. */
  order?: number;
}

/** A checked system. */
export interface LtiProblem extends StateSpace {
  /** Tells it from the other kinds of `Problem`. */
  readonly kind: "lti";
  /** What messages and reports call it. */
  readonly name: string;
  /** The order of A. */
  readonly states: number;
  /** The order of the reduced model, below `states`. */
  readonly order: number;
  /** If the system was given as one. Its denominator starts with 1, and is one longer than its numerator. */
  readonly transfer?: TransferFunction;
  /** The eigenvalues of A, all in the open left half plane. */
  readonly poles: readonly Scalar[];
  /** What was changed in the input: nothing, for this kind. */
  readonly notices: readonly string[];
}

/** A pole this near to the imaginary axis, relative to the largest pole, cannot be told from one on it. */
const MARGINAL = 64 * EPSILON;
/** Real matrices of the system's order that a complex Schur form and its work take. */
const DENSE_COPIES = 10;

/** The control canonical form of a strictly proper transfer function. */
export function controlCanonical(transfer: TransferFunction): StateSpace {
  const { numerator, denominator } = normalised(transfer);
  const n = numerator.length,
    A = DenseMatrix.of(n, n, (i, j) => i === 0 ? -denominator[j + 1] : Number(i === j + 1));
  return {
    A: SparseMatrix.fromDense(A),
    B: DenseMatrix.identity(n).takeColumns([0]),
    C: DenseMatrix.fromRows([numerator]),
  };
}

/** Throws unless a model of this order is a reduction of so many states. */
export function requireReducedOrder(order: number, states: number): number {
  if (states === 1) throw new InputError("The system has one state, so there is nothing to reduce.");
  if (Number.isInteger(order) && order >= 1 && order < states) return order;
  throw new InputError(
    `The order must be a whole number from 1 to ${states - 1}, below the system's own, but it is ${order}.`,
  );
}

function requireRoom(states: number): void {
  requireMemory(
    `The poles and the H2 norm of a system with ${states} states`,
    DENSE_COPIES * states * states,
    () => "They are computed densely.",
  );
}

/** Without leading zeros. */
function significant(name: string, coefficients: readonly number[]): readonly number[] {
  if (!coefficients.every(Number.isFinite)) {
    throw new InputError(`The ${name} must have finite coefficients.`);
  }
  const first = coefficients.findIndex((each) => each !== 0);
  return first < 0 ? [] : coefficients.slice(first);
}

/** With a denominator that starts with 1, and a numerator that is one shorter. */
function normalised(given: TransferFunction): TransferFunction {
  const numerator = significant("numerator", given.numerator),
    denominator = significant("denominator", given.denominator);
  if (denominator.length === 0) throw new InputError("The denominator must not be zero or empty.");
  const padding = denominator.length - 1 - numerator.length;
  if (padding < 0) {
    throw new InputError(
      `The system must be strictly proper, or its H2 norm is infinite, but its numerator has degree ${
        numerator.length - 1
      } ` +
        `and its denominator ${denominator.length - 1}. Divide out the polynomial part, and reduce the rest.`,
    );
  }
  requireRoom(denominator.length - 1);
  const monic = (list: readonly number[]): number[] => list.map((each) => each / denominator[0]);
  return { numerator: [...Array(padding).fill(0), ...monic(numerator)], denominator: monic(denominator) };
}

function checkedStateSpace(given: Record<"A" | "B" | "C", MatrixInput>): StateSpace {
  const [A, B, C] = (["A", "B", "C"] as const).map((name) => {
    const matrix = toSparse(given[name]);
    if (checkedCoefficient(name, matrix).field !== "real") throw new InputError(`${name} must be real.`);
    return matrix;
  });
  const n = requireOrder({ A });
  if (B.rows !== n || B.cols !== 1 || C.rows !== 1 || C.cols !== n) {
    throw new InputError(
      `The system must have one input and one output: B must be ${n} x 1 and C 1 x ${n}, ` +
        `but they are ${B.rows} x ${B.cols} and ${C.rows} x ${C.cols}.`,
    );
  }
  requireRoom(n);
  const system = { A, B: B.toDense(), C: C.toDense() };
  if (norm(system.B) === 0 || norm(system.C) === 0) {
    throw new InputError("B or C is zero, and so is the system.");
  }
  return system;
}

function stablePoles(A: SparseMatrix): Scalar[] {
  const poles = eigen(A).values, last = poles.reduce((right, pole) => re(pole) > re(right) ? pole : right);
  const noise = MARGINAL * Math.max(...poles.map(abs)),
    shown = (x: number): number => Number(x.toPrecision(6));
  if (re(last) < -noise) return poles;
  const pole = `${shown(re(last))}${im(last) === 0 ? "" : ` +/- ${shown(Math.abs(im(last)))}i`}`;
  throw new InputError(
    `The system is ${
      re(last) > noise ? "unstable" : "not asymptotically stable within rounding"
    }: it has the pole ${pole}, ` +
      "so it has no finite H2 norm. Split off the poles that are not in the left half plane, and reduce the rest.",
  );
}

/** Checks a system. Throws an `InputError` unless it is real, stable, strictly proper and of a higher order than asked. */
export function lti(input: LtiInput): LtiProblem {
  const { name = "lti", numerator, denominator, A, B, C, order = 1 } = input;
  const given = Object.entries({ numerator, denominator, A, B, C }).filter(([, value]) => value).map((
    [key],
  ) => key);
  const transfer = numerator && denominator && given.length === 2
    ? normalised({ numerator, denominator })
    : undefined;
  if (transfer?.numerator.every((each) => each === 0)) {
    throw new InputError("The numerator is zero, and so is the system.");
  }
  const system = transfer
    ? controlCanonical(transfer)
    : A && B && C && given.length === 3 && checkedStateSpace({ A, B, C });
  if (!system) {
    throw new InputError(
      `Give either numerator and denominator, or A, B and C, but found ${given.join(", ") || "none"}.`,
    );
  }
  const states = system.A.rows, poles = stablePoles(system.A);
  return {
    kind: "lti",
    name,
    ...system,
    states,
    order: requireReducedOrder(order, states),
    transfer,
    poles,
    notices: [],
  };
}
