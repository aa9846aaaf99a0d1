/** For each kind, from a plug-in's bare eigenpairs to a result whose order and residuals are our own work. */
import { polynomialResult } from "../../src/eigen/jacobi_davidson/polynomial_reference.ts";
import { modalResult, pastRigidModes, pencilOf, wantedModes } from "../../src/eigen/modal_result.ts";
import { normOf, type Pairs, pencilResult } from "../../src/eigen/pencil_result.ts";
import { orderByTarget, wantedPairs } from "../../src/eigen/target.ts";
import { InputError } from "../../src/errors.ts";
import { abs, divide, negate, simplify, times } from "../../src/linalg/complex.ts";
import { columnDots, norm } from "../../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import type { Scalar } from "../../src/linalg/field.ts";
import { inner, multiply } from "../../src/linalg/multiply.ts";
import { asPreconditioner } from "../../src/linalg/operator.ts";
import { backwardError, powersOf } from "../../src/multiparameter/bivariate/polynomial.ts";
import { bezoutNumber } from "../../src/multiparameter/bivariate/solve.ts";
import { Equations, type Tuple } from "../../src/multiparameter/equations.ts";
import {
  multiparameterResult,
  selectSolutions,
  vectorsIn,
  wantedTuples,
} from "../../src/multiparameter/result.ts";
import { type Solution, solutionOf } from "../../src/multiparameter/solutions.ts";
import type { Request, Target } from "../../src/problems/method.ts";
import type { Monitor } from "../../src/problems/monitor.ts";
import type { Problem } from "../../src/problems/problem.ts";
import type { ProductProblem } from "../../src/problems/product.ts";
import type { RectangularProblem } from "../../src/problems/rectangular.ts";
import type { Result, Value } from "../../src/problems/result.ts";
import type { Structure } from "../../src/problems/structure.ts";
import { dampedResult, wantedPoles } from "../../src/reduction/damped/result.ts";
import { kindOf } from "../kinds/catalogue.ts";
import type { PluginKind } from "./plugin.ts";

/** Finite values of the right form, with a finite column each that is not zero. */
export interface CheckedAnswer<V extends Value = Value> {
  values: readonly V[];
  vectors: DenseMatrix;
}

/** One checked request. */
export interface Finisher {
  /** What the plug-in is asked for. */
  count: number;
  target: Target;
  /** The length of a vector; 0 if there are none. */
  rows: number;
  /** The length of a value that is a tuple. */
  parameters?: number;
  finish(id: string, answer: CheckedAnswer, monitor: Monitor): Result;
}

function forStructure(problem: Structure, request: Request): Finisher {
  const wanted = wantedModes(request, problem.order), asked = pastRigidModes(wanted, problem.order);
  if (!("count" in wanted && "count" in asked)) {
    throw new InputError("A plug-in's solver takes a count and a target, and no band.");
  }
  const { target = "smallest" } = request, { count } = asked;
  const finish = (id: string, { values, vectors }: CheckedAnswer<number>, monitor: Monitor): Result => {
    if (vectors.field !== "real" || values.some((value) => typeof value !== "number")) {
      throw new TypeError("The eigenvalues and the modes of a structure must be real.");
    }
    const chosen = orderByTarget(values, { target: target as number, hermitian: true })
      .slice(0, count).sort((a, b) => values[a] - values[b] || a - b);
    const X = vectors.takeColumns(chosen), masses = columnDots(X, inner(problem.M, X));
    if (!masses.every((mass) => mass > 0)) throw new RangeError("One of its modes has no mass.");
    if (chosen.length < wanted.count) {
      monitor.fallShort(`It returned ${chosen.length} of ${wanted.count} modes.`);
    }
    return modalResult(id, pencilOf(problem), wanted, {
      values: Float64Array.from(chosen, (j) => values[j]),
      vectors: X.scaleColumns(masses.map((mass) => 1 / Math.sqrt(mass))),
    }, monitor);
  };
  return { count, target, rows: problem.order, finish };
}

/** The change of the last factor, relative to its norm, that makes each pair exact. The product is not formed. */
function productErrors({ factors }: ProductProblem, { values, vectors }: Pairs): number[] {
  return values.map((value, j) => {
    const x = vectors.columns(j, j + 1).toComplex();
    let image = x;
    for (const factor of factors.slice(0, -1)) {
      image = asPreconditioner(factor).apply(image);
      const length = norm(image);
      if (length === 0) return abs(value) === 0 ? 0 : 1;
      image.scale(1 / length);
      value = divide(value, length);
    }
    const last = factors.at(-1)!, residual = norm(asPreconditioner(last).apply(image).add(x, negate(value)));
    return residual && Math.min(1, residual / normOf(last));
  });
}

/** |M(value) z| / (|z| sum |value^exponent| |matrix|), with Frobenius norms. */
function rectangularSolution(
  { rows, terms }: RectangularProblem,
  value: Tuple,
  given: DenseMatrix,
): Solution {
  const z = given.clone().scale(1 / norm(given)), residual = DenseMatrix.zeros(rows, 1, "complex");
  let size = 0;
  for (const { exponent, matrix } of terms) {
    const monomial = value.reduce((sum, x, k) => times(sum, powersOf(x, exponent[k])[exponent[k]]), 1);
    residual.add(multiply(matrix, z), monomial);
    size += abs(monomial) * norm(matrix);
  }
  return { value, vectors: [z], backwardError: size && norm(residual) / size };
}

function forTuples(
  request: Request,
  shape: { parameters: number; order: number; sizes: readonly number[] },
  solution: (value: Tuple, vectors: DenseMatrix[]) => Solution,
): Finisher {
  const wanted = wantedTuples(request, shape), { parameters, order, sizes } = shape;
  const finish = (id: string, { values, vectors }: CheckedAnswer<Tuple>, monitor: Monitor): Result => {
    const chosen = selectSolutions(values.map((value, column) => ({ value, column })), wanted, monitor);
    const solutions = monitor.phase(
      "residuals",
      () =>
        chosen.map(({ value, column }) => solution(value.map(simplify), vectorsIn(vectors, sizes, column))),
    );
    return multiparameterResult(id, sizes, solutions, monitor);
  };
  const rows = sizes.reduce((sum, size) => sum + size);
  return { count: wanted.count ?? order, target: wanted.target, rows, parameters, finish };
}

function forPairs<Wanted extends Pick<Finisher, "count" | "target">>(
  wanted: Wanted,
  rows: number,
  result: (id: string, wanted: Wanted, pairs: Pairs, monitor: Monitor) => Result,
): Finisher {
  const finish = (id: string, pairs: CheckedAnswer<Scalar>, monitor: Monitor): Result =>
    result(id, wanted, pairs, monitor);
  return { count: wanted.count, target: wanted.target, rows, finish };
}

/** Each throws an `InputError` for a request that does not fit its problem. */
export const FINISHERS: {
  [K in PluginKind]: (problem: Extract<Problem, { kind: K }>, request: Request) => Finisher;
} = {
  structure: forStructure,
  pencil: (problem, request) =>
    forPairs(
      wantedPairs(request, problem),
      problem.order,
      (id, wanted, pairs, monitor) => pencilResult(id, problem, wanted, pairs, monitor),
    ),
  polynomial: (problem, request) =>
    forPairs(
      wantedPairs(request, { order: problem.order * problem.degree }),
      problem.order,
      (id, ...rest) => polynomialResult(id, problem, ...rest),
    ),
  damped: (problem, request) =>
    forPairs(
      wantedPoles(problem, request),
      problem.order,
      (id, ...rest) => dampedResult(id, problem, ...rest),
    ),
  product: (problem, request) =>
    forPairs(
      wantedPairs(request, problem, "largest"),
      problem.order,
      (id, ...rest) =>
        pencilResult(id, { backwardErrors: (pairs) => productErrors(problem, pairs) }, ...rest),
    ),
  multiparameter(problem, request): Finisher {
    const equations = new Equations(problem.equations);
    return forTuples(request, problem, (value, vectors) => solutionOf(equations, value, vectors));
  },
  rectangular: (problem, request) =>
    forTuples(
      request,
      { ...problem, order: kindOf(problem).spectrumSize!(problem), sizes: [problem.cols] },
      (value, [z]) => rectangularSolution(problem, value, z),
    ),
  bivariate: (problem, request) =>
    forTuples(request, { parameters: 2, order: bezoutNumber(problem), sizes: [0] }, (value, vectors) => (
      { value, vectors, backwardError: backwardError([problem.p, problem.q], [1, value[0], value[1]]) }
    )),
};
