/**
 * Scaling of the rows and columns of each equation, which changes no eigenvalue. A row in small units looks like a
 * zero one, and the operator determinants multiply the units of all equations, so without it ranks are misjudged.
 */
import type { Scaling } from "../linalg/sparse/lu/scaling.ts";
import { commonScaling, rescaled, scalingIfUneven, spreadOf } from "../linalg/sparse/units.ts";
import type { MultiparameterProblem } from "../problems/multiparameter.ts";
import { Equations } from "./equations.ts";
import { type MultiparameterResult, vectorsIn } from "./result.ts";
import { type Solution, solutionOf } from "./solutions.ts";

/** Up to this ratio of scales, multiplied over all equations, a problem is solved as it stands. */
const HARMLESS = 1e4;

/** A problem's equations, in the units in which they are solved. */
export interface Equilibrated {
  readonly given: Equations;
  readonly equations: Equations;
  /** The solution of the given equations. It has the larger of its backward errors in the two. */
  restore(solution: Solution): Solution;
}

function restored(
  given: Equations,
  scalings: readonly (Scaling | undefined)[],
  { value, vectors, backwardError }: Solution,
): Solution {
  const columns = vectors.map((x, i) => scalings[i] ? x.clone().scaleRows(scalings[i].columns) : x),
    solution = solutionOf(given, value, columns);
  return { ...solution, backwardError: Math.max(backwardError, solution.backwardError) };
}

/** The equations with rows and columns of about one size. Hermitian ones stay so, and powers of two round nothing. */
export function equilibrated({ equations: matrices, hermitian }: MultiparameterProblem): Equilibrated {
  const given = new Equations(matrices), scalings = matrices.map((own) => commonScaling(own, hermitian));
  const spread = scalings.reduce((all, { rows, columns }) => all * spreadOf(rows) * spreadOf(columns), 1);
  if (spread <= HARMLESS) return asGiven(given);
  const equations = new Equations(matrices.map((own, i) => own.map((A) => rescaled(A, scalings[i]))));
  return { given, equations, restore: (solution) => restored(given, scalings, solution) };
}

/** Runs a whole method with those equations scaled whose rows or columns are far apart in size. */
export function withEvenEquations<R extends MultiparameterResult>(
  problem: MultiparameterProblem,
  solve: (problem: MultiparameterProblem) => R,
): R {
  const scalings = problem.equations.map((own) => scalingIfUneven(own, problem.hermitian));
  if (!scalings.some(Boolean)) return solve(problem);
  const equations = problem.equations.map((own, i) =>
    own.map((A) => scalings[i] ? rescaled(A, scalings[i]) : A)
  );
  const result = solve({ ...problem, equations }), given = new Equations(problem.equations);
  const residuals = result.eigenvalues.map((value, k) => {
    const vectors = vectorsIn(result.vectors, problem.sizes, k),
      solution = restored(given, scalings, { value, vectors, backwardError: result.residuals[k] });
    vectors.forEach((x, i) => x.assign(solution.vectors[i]));
    return solution.backwardError;
  });
  return { ...result, residuals };
}

/** The equations without any scaling. */
export function asGiven(given: Equations): Equilibrated {
  return { given, equations: given, restore: (solution) => solution };
}
