/** The runs and measures that the claims about the fiber product homotopy share. */
import { gaussianMultiparameter } from "../../../datasets/gaussian_multiparameter.ts";
import { magnitude } from "../../../src/eigen/matching.ts";
import { mean } from "../../../src/linalg/sums.ts";
import { Equations, type Tuple } from "../../../src/multiparameter/equations.ts";
import { fiberHomotopy, type HomotopyResult } from "../../../src/multiparameter/homotopy/solve.ts";
import { jointEigenvalues } from "../../../src/multiparameter/joint_eigenvalues.ts";
import { operatorDeterminants } from "../../../src/multiparameter/operator_determinants.ts";
import { vectorsIn } from "../../../src/multiparameter/result.ts";
import { coinciding, type Solution, solutionAt } from "../../../src/multiparameter/solutions.ts";
import { staircase } from "../../../src/multiparameter/staircase.ts";
import type { MultiparameterProblem } from "../../../src/problems/multiparameter.ts";
import { type Curve, type Figure, once } from "../../claim.ts";
import { setError } from "../measures.ts";

/** The stand-in for the paper's random problems. */
export const OWN_DRAWS = "complex Gaussian matrices of our own, since the paper's are lost";

/** A problem with the runs on it, each made when it is first asked for. */
export interface Study {
  problem(): MultiparameterProblem;
  safe(): HomotopyResult;
  /** The homotopy's solutions. */
  solutions(): Solution[];
  /** The paper's Delta method: no refinement, and vectors from singular value decompositions. */
  delta(): Solution[];
}

/** The study of a problem. If it is `singular`, the Delta method begins with the staircase. */
export function study(build: () => MultiparameterProblem, singular = false): Study {
  const problem = once(build), safe = once(() => fiberHomotopy(problem()));
  const solutions = once(() =>
    safe().eigenvalues.map((value, j) => ({
      value,
      vectors: vectorsIn(safe().vectors, problem().sizes, j),
      backwardError: safe().residuals[j],
    }))
  );
  const delta = once(() => {
    const equations = new Equations(problem().equations), whole = operatorDeterminants(equations.matrices);
    const { deltas, noise } = singular ? staircase(whole) : { deltas: whole, noise: undefined };
    return jointEigenvalues(deltas, { noise }).map(({ value }) => solutionAt(equations, value));
  });
  return { problem, safe, solutions, delta };
}

/** The study of a random problem with k equations of order n. */
export function randomStudy(k: number, n: number): Study {
  return study(() => gaussianMultiparameter(Array(k).fill(n)));
}

/** How many eigenvalues differ by more than 1e-7 of their size. */
export function distinct({ eigenvalues }: HomotopyResult): number {
  return coinciding(eigenvalues, 1e-7).length;
}

/** The mean number of Newton steps or predictions on a path. */
export function perPath({ paths }: HomotopyResult, name: "newtonSteps" | "steps" = "newtonSteps"): number {
  return mean(paths.map((path) => path[name]));
}

/** The worst relative error in a one-to-one matching, or infinity if the counts differ. */
export function mismatch(found: readonly Tuple[], expected: readonly { value: Tuple }[]): number {
  return setError(found, expected.map(({ value }) => value), {});
}

/** A measure of each solution, from the smallest eigenvalue to the largest. */
export function bySize(solutions: readonly Solution[], measure: (solution: Solution) => number): number[] {
  return solutions.toSorted((a, b) => magnitude(a.value) - magnitude(b.value)).map(measure);
}

/** Lists from `bySize`, on a logarithmic axis. */
export function rankedFigure(
  title: string,
  label: string,
  lists: Record<string, number[]>,
  ...more: Curve[]
): Figure {
  const curves = Object.entries(lists).map(([name, y]): Curve => ({
    label: name,
    x: y.map((_, j) => j + 1),
    y,
    style: "points",
  }));
  return {
    title,
    x: { label: "Eigenvalue, by size" },
    y: { label, log: true },
    curves: [...curves, ...more],
  };
}

/** The backward errors of the homotopy and of the Delta method. */
export function errorFigure(title: string, { solutions, delta }: Study): Figure {
  const errors = (list: Solution[]): number[] => bySize(list, ({ backwardError }) => backwardError);
  return rankedFigure(title, "Backward error", {
    "Fiber product": errors(solutions()),
    Delta: errors(delta()),
  });
}
