/** Algorithm 1 of Eisenmann and Nakatsukasa: the eigenvalue of a given index, by solving the two equations in turn. */
import { InputError } from "../../errors.ts";
import { counters } from "../../linalg/counters.ts";
import { weightedSum } from "../../linalg/dense/blocks.ts";
import { columnDots, largestMagnitude } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { symmetricDefiniteEigen } from "../../linalg/dense/symmetric_eigen.ts";
import { EPSILON } from "../../linalg/field.ts";
import { multiply, symmetricInner } from "../../linalg/multiply.ts";
import type { MultiparameterProblem } from "../../problems/multiparameter.ts";
import { Equations } from "../equations.ts";
import {
  Equation,
  type EquationData,
  formOf,
  type InnerSolver,
  innerSolverFor,
  type Pair,
  type Probe,
  weightsAt,
} from "./equation.ts";
import { chooseParameters, OTHER_METHODS, type Parameters } from "./parameters.ts";
import { mix, type Weights } from "./storage.ts";

/** (i, j), from 1: zero is the i-th smallest eigenvalue of H_1(lambda, mu) and the j-th smallest of H_2(lambda, mu). */
export type Index = readonly [number, number];

/** How a problem is prepared. */
export interface Preparation {
  inner?: InnerSolver | "auto";
  variant?: Parameters["variant"] | "auto";
  prediagonalise?: boolean;
}

/** A prepared problem as plain data, which can go to another thread. */
export interface AlternationData {
  readonly equations: readonly EquationData[];
  readonly parameters: Parameters;
  /** If the equations were diagonalised, the matrices that take their vectors back. */
  readonly bases?: readonly DenseMatrix[];
}

/** The state after one inner solve. */
export interface Iterate {
  readonly value: Pair;
  readonly probes: readonly Probe[];
  /** The equation that was not just solved. */
  readonly stale: number;
}

/** When to stop. */
export interface Limits {
  readonly tol: number;
  readonly maxSolves: number;
}

/** The end of the iteration for one index. */
export interface Outcome {
  readonly index: Index;
  readonly value: Pair;
  readonly vectors: DenseMatrix[];
  readonly solves: number;
  readonly converged: boolean;
}

const LEFT_SIDE: Weights = [1, 0, 0, 0];
/** A level of H_i is zero but for rounding within this share of its size. */
const ZERO_LEVEL = 64 * EPSILON;

/** The (lambda, mu) at which the forms of both H_i vanish. Its first entry is the quotient R(u, v) of the paper. */
export function rayleighQuotient([{ forms: [a1, b1, c1] }, { forms: [a2, b2, c2] }]: readonly Probe[]): Pair {
  const determinant = b1 * c2 - c1 * b2;
  return [(a1 * c2 - c1 * a2) / determinant, (b1 * a2 - a1 * b2) / determinant];
}

/** The equation in the eigenvectors X of (B, C), where the matrices of both parameters are diagonal. */
function diagonalised(
  equation: Equation,
  dense: readonly DenseMatrix[],
  { B, C }: Parameters,
): [EquationData, DenseMatrix] {
  const definite = mix(Math.sign(formOf(equation.probe(), C)), C);
  const X = symmetricDefiniteEigen(weightedSum(B, dense), weightedSum(definite, dense)).vectors;
  const [left, ...right] = dense.map((A) => multiply(A, X)), A = symmetricInner(X, left);
  const diagonals = right.map((image) => columnDots(X, image));
  const norms = [new Equations([[A]]).norms[0][0], ...diagonals.map(largestMagnitude)];
  return [{ matrices: [A, ...diagonals.map((d) => DenseMatrix.diagonal(d))], norms, inner: "dense" }, X];
}

/** A right definite two-parameter problem, ready for the alternating method. */
export class Alternation {
  constructor(
    readonly data: AlternationData,
    readonly equations: readonly [Equation, Equation] = [
      new Equation(data.equations[0]),
      new Equation(data.equations[1]),
    ],
  ) {}

  /** Throws an `InputError` that names other methods, unless the problem is Hermitian and right definite. */
  static of(
    problem: MultiparameterProblem,
    options: Preparation = {},
    given: Equations = new Equations(problem.equations),
  ): Alternation {
    if (problem.parameters !== 2) {
      throw new InputError(
        `The alternating method takes two parameters, not ${problem.parameters}. ${OTHER_METHODS}`,
      );
    }
    if (!problem.hermitian) {
      throw new InputError(
        `The alternating method needs all six matrices symmetric or Hermitian. ${OTHER_METHODS}`,
      );
    }
    const { prediagonalise, inner = "auto", variant } = options;
    if (prediagonalise && inner !== "auto" && inner !== "dense") {
      throw new InputError(
        `Prediagonalised matrices are dense, so inner=${inner} cannot take them. Set inner=auto.`,
      );
    }
    const [first, second] = problem.equations.map((matrices, i) =>
      new Equation({
        matrices,
        norms: given.norms[i],
        inner: innerSolverFor(matrices, prediagonalise ? "dense" : inner),
      })
    );
    const parameters = chooseParameters([first, second], variant);
    if (!prediagonalise) {
      return new Alternation({ equations: [first.data, second.data], parameters }, [first, second]);
    }
    const reduced = [first, second].map((equation, i) => diagonalised(equation, given.dense[i], parameters));
    return new Alternation({
      equations: reduced.map(([data]) => data),
      parameters,
      bases: reduced.map(([, X]) => X),
    });
  }

  /**
   * The endless iteration from a start for x_1. The other equation's vector confines (lambda, mu) to a line, the
   * tangent of its eigencurve. On it the equation at hand is a definite pencil, whose eigenvalues are the crossings
   * with its own curves in their order.
   */
  *iterates(index: Index, start?: DenseMatrix): Generator<Iterate, never> {
    const { equations, data: { parameters: { B, C } } } = this;
    let probes = [equations[0].probe(start), equations[1].probe()];
    for (let own = 1;; own = 1 - own) {
      const [a, b, c] = [LEFT_SIDE, B, C].map((weights) => formOf(probes[1 - own], weights));
      // With mu = -(a + lambda b) / c, H = left + lambda slope, and the slope is definite.
      const left = mix(1, LEFT_SIDE, -a / c, C), slope = mix(1, B, -b / c, C);
      const right = mix(Math.sign(formOf(probes[own], slope)), slope);
      const pencil = equations[own].storage.pencil(left, right);
      const guess = formOf(probes[own], left) / formOf(probes[own], right);
      probes = probes.with(
        own,
        equations[own].probe(pencil.eigenvector(pencil.eigenvalue(index[own] - 1, guess))),
      );
      counters.iterations++;
      yield { value: rayleighQuotient(probes), probes, stale: 1 - own };
    }
  }

  /** Iterates until both equations hold, and the index too. `onSolve` gets the backward error after each solve. */
  solve(
    index: Index,
    { tol, maxSolves }: Limits,
    start?: DenseMatrix,
    onSolve?: (misfit: number) => void,
  ): Outcome {
    const iterates = this.iterates(index, start);
    for (let solves = 1, last: Pair | undefined;; solves++) {
      const { value, probes, stale } = iterates.next().value, equation = this.equations[stale];
      const misfit = Math.max(...probes.map((probe, i) => this.equations[i].misfit(probe, value)));
      onSolve?.(misfit);
      // A small residual does not show the index: with diagonal matrices every iterate has none. The stale level was
      // zero at the last value, and has moved by no more than H has.
      const allowed = Math.max(tol, ZERO_LEVEL) * equation.size(weightsAt(value));
      const moved = last ? equation.size(mix(1, weightsAt(value), -1, weightsAt(last))) : Infinity;
      const converged = misfit <= tol &&
        (moved <= allowed || Math.abs(equation.level(value, index[stale])) <= allowed);
      if (converged || solves >= maxSolves) {
        const vectors = probes.map(({ vector }, i) =>
          this.data.bases ? multiply(this.data.bases[i], vector) : vector
        );
        return { index, value, vectors, solves, converged };
      }
      last = value;
    }
  }

  /** The paper's measure of error: the moduli of the two levels that the index says are zero, added up. */
  indexError(value: Pair, index: Index): number {
    return this.equations.reduce((sum, equation, i) => sum + Math.abs(equation.level(value, index[i])), 0);
  }

  /** The index of an eigenvalue: in each equation, the place of the level nearest zero. */
  indexOf(value: Pair): Index {
    const [i, j] = this.equations.map((equation) => {
      let low = 1, high = equation.order;
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (equation.level(value, middle) < 0) low = middle;
        else high = middle;
      }
      return Math.abs(equation.level(value, low)) <= Math.abs(equation.level(value, high)) ? low : high;
    });
    return [i, j];
  }

  /** mu and its slope at lambda, on the curve along which zero is in this place among the levels of equation i. */
  eigencurve(i: number, place: number, lambda: number): { mu: number; slope: number } {
    const equation = this.equations[i], sign = equation.definiteSign([0, 0, 1, 0]);
    if (sign === 0) {
      throw new RangeError(`Expected a definite matrix of the second parameter in equation ${i}`);
    }
    const pencil = equation.storage.pencil(weightsAt([lambda, 0]), [0, 0, sign, 0]);
    const level = pencil.eigenvalue(place - 1), { forms } = equation.probe(pencil.eigenvector(level));
    return { mu: sign * level, slope: -forms[1] / forms[2] };
  }
}
