/** The finite, isolated eigenvalues of a problem whose Delta_0 is singular. */
import { magnitude } from "../eigen/matching.ts";
import { InputError } from "../errors.ts";
import { abs, plus, times } from "../linalg/complex.ts";
import { weightedSum } from "../linalg/dense/blocks.ts";
import { eigen } from "../linalg/dense/eigen.ts";
import type { DenseMatrix } from "../linalg/dense/matrix.ts";
import { rank } from "../linalg/dense/svd.ts";
import type { Monitor } from "../problems/monitor.ts";
import type { Details } from "../problems/result.ts";
import type { Equations, Tuple } from "./equations.ts";
import { type JointEigenvalue, jointEigenvalues } from "./joint_eigenvalues.ts";
import { confirmed, rankCompletion } from "./rank_completion.ts";
import { solutionAt, tupleDistance } from "./solutions.ts";
import { staircase } from "./staircase.ts";

/** `checked` is the staircase, with the perturbation as a second opinion. */
export const SINGULAR_SOLVERS = ["checked", "staircase", "perturbation", "projection"] as const;

/** The distinct tuples, and how they were found. */
export interface Spectrum {
  readonly tuples: readonly JointEigenvalue[];
  readonly details: Details;
}

/** The backward error up to which the centre of a cluster is an eigenvalue, if the pencils are exact. */
export const CENTRE_ERROR = 1e-12;
/** Relative distances within which the two solvers have found the same simple, or multiple, eigenvalue. */
const SAME = { simple: 1e-5, multiple: 0.1 };

function randomPoint(equations: Equations, monitor: Monitor): number[] {
  return equations.units.map((unit) => unit * (monitor.random() - 0.5));
}

function requireRegularEquations(equations: Equations, monitor: Monitor): void {
  const points = [0, 1].map(() => randomPoint(equations, monitor));
  const i = equations.sizes.findIndex((size, i) =>
    points.every((point) => rank(equations.at(i, point)) < size)
  );
  if (i < 0) return;
  throw new InputError(
    `equations[${i}] has a solution for all values of the parameters, so no eigenvalue is isolated. ` +
      "Remove its rows and columns that are zero or dependent in all its matrices.",
  );
}

/** Whether the two determinants have a common factor. Only then does a random line meet both curves in one point. */
function sharesCurve(equations: Equations, monitor: Monitor): boolean {
  const [point, direction] = [0, 1].map(() => randomPoint(equations, monitor));
  return eigen(equations.at(0, point), weightedSum([0, ...direction], equations.dense[0])).values
    // Further out, rounding may have brought in what lies at infinity.
    .filter((t) => abs(t) < 1e2)
    .some((t) => {
      const value = point.map((x, j) => plus(x, times(t, direction[j])));
      return solutionAt(equations, value).backwardError <= CENTRE_ERROR;
    });
}

/** The regular eigenvalues. The run falls short if there is evidence that they are not all the solutions. */
export function singularSpectrum(
  equations: Equations,
  deltas: readonly DenseMatrix[],
  solver: typeof SINGULAR_SOLVERS[number],
  monitor: Monitor,
): Spectrum {
  const { random } = monitor;
  requireRegularEquations(equations, monitor);
  const hasCurve = equations.sizes.length === 2 && sharesCurve(equations, monitor);
  if (hasCurve) {
    monitor.fallShort(
      "The two determinants have a common factor, so a whole curve consists of eigenvalues. It is not listed.",
    );
  }
  const complete = (variant: "perturbation" | "projection"): { values: Tuple[]; deficiency: number } =>
    monitor.phase("rank completion", () => {
      const { candidates, deficiency } = rankCompletion(deltas, { variant, random });
      return { values: confirmed(equations, candidates).map(({ value }) => value), deficiency };
    });
  if (solver === "perturbation" || solver === "projection") {
    const { values, deficiency } = complete(solver);
    monitor.notice(
      "Rank completion may lose copies of a multiple eigenvalue, and nothing has checked its count.",
    );
    return { tuples: values.map((value) => ({ value, multiplicity: 1 })), details: { solver, deficiency } };
  }

  const { deltas: regular, shapes, noise } = monitor.phase("staircase", () => staircase(deltas));
  const level = Math.max(CENTRE_ERROR, 100 * noise);
  const accept = (centre: Tuple): boolean => solutionAt(equations, centre).backwardError <= level;
  const tuples = monitor.phase("QZ", () => jointEigenvalues(regular, { random, noise: level, accept }));
  const details = { solver: "staircase", shapes: shapes.map((shape) => shape.join("x")).join(", ") };
  if (solver === "staircase" || hasCurve) return { tuples, details };

  const { values, deficiency } = complete("perturbation"), unit = magnitude(equations.units);
  const others = values.filter((other) =>
    !tuples.some(({ value, multiplicity }) =>
      tupleDistance(value, other) <=
        SAME[multiplicity > 1 ? "multiple" : "simple"] * (unit + magnitude(value))
    )
  );
  if (others.length > 0) {
    monitor.fallShort(
      `Rank completion finds ${others.length} eigenvalues that the staircase does not. Either they are not isolated, ` +
        "or a rank was misjudged; compare with singular=perturbation.",
    );
  }
  return {
    tuples,
    details: { ...details, deficiency, confirmedByRankCompletion: values.length - others.length },
  };
}
