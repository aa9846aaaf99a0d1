/** Scaling by powers of two. Null vectors grow like |lambda|^degree, so the solvers want all data of order 1. */
import { abs, times } from "../../linalg/complex.ts";
import { columnNorms, norm } from "../../linalg/dense/entrywise.ts";
import type { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { leastSquares } from "../../linalg/dense/qr.ts";
import { powerOfTwoNear } from "../../linalg/sparse/lu/scaling.ts";
import type { RectangularProblem, RectangularTerm } from "../../problems/rectangular.ts";
import type { Tuple } from "../equations.ts";
import { monomialAt } from "./matrix_function.ts";

/** A problem in the parameters lambda_i / units[i], whose eigenvectors are z_j / columns[j]. */
export interface Balanced {
  readonly problem: RectangularProblem;
  readonly units: readonly number[];
  readonly columns: readonly number[];
}

const PASSES = 3;
/** No term is scaled by more than 2 to this power. */
const RANGE = 900;

/** Factors that bring the columns of all these matrices together to a length near 1. */
function equilibrating(matrices: readonly DenseMatrix[]): number[] {
  const lengths = matrices.map(columnNorms);
  return Array.from(
    lengths[0],
    (_, j) => 1 / powerOfTwoNear(Math.max(...lengths.map((each) => each[j])) || 1),
  );
}

/** The units in which the norms of the terms are most alike, by least squares on their logarithms. */
function fittedUnits(terms: readonly RectangularTerm[]): number[] {
  const logs = terms.map(({ matrix }) => [-Math.log(norm(matrix))]);
  const fit = leastSquares(terms.map(({ exponent }) => [...exponent, 1]), logs);
  return terms[0].exponent.map((_, i) => powerOfTwoNear(Math.exp(fit.get(i, 0))));
}

/** Whether the terms can take these factors on their parameters without overflow or underflow. */
export function isInRange({ terms }: RectangularProblem, factors: readonly number[]): boolean {
  return terms.every(({ exponent }) => Math.abs(Math.log2(abs(monomialAt(exponent, factors)))) < RANGE);
}

/** With the units multiplied by `factors`, and then the rows and the columns equilibrated. */
export function rescale({ problem, units, columns }: Balanced, factors: readonly number[]): Balanced {
  const matrices = problem.terms.map(({ exponent, matrix }) =>
    matrix.clone().scale(monomialAt(exponent, factors))
  );
  const rows = equilibrating(matrices.map((A) => A.transpose()));
  const more = equilibrating(matrices.map((A) => A.scaleRows(rows)));
  const terms = problem.terms.map(({ exponent }, t) => ({
    exponent,
    matrix: matrices[t].scaleColumns(more),
  }));
  return {
    problem: { ...problem, terms },
    units: units.map((unit, i) => unit * factors[i]),
    columns: columns.map((factor, j) => factor * more[j]),
  };
}

/** The problem as it stands. */
export function unscaled(problem: RectangularProblem): Balanced {
  return { problem, units: Array(problem.parameters).fill(1), columns: Array(problem.cols).fill(1) };
}

/** The problem with terms, rows and columns of about one size. */
export function balance(problem: RectangularProblem): Balanced {
  let balanced = unscaled(problem);
  for (let pass = 0; pass < PASSES; pass++) {
    const factors = fittedUnits(balanced.problem.terms);
    if (isInRange(problem, factors)) balanced = rescale(balanced, factors);
  }
  return balanced;
}

/** A tuple of a balanced problem in the original parameters. */
export function inUnits(value: Tuple, units: readonly number[]): Tuple {
  return value.map((z, i) => typeof z === "number" ? z * units[i] : times(z, units[i]));
}
