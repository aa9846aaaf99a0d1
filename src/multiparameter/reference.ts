/** The solution of a multiparameter problem that other methods are measured against. */
import { z } from "zod";
import { magnitude } from "../eigen/matching.ts";
import { re } from "../linalg/complex.ts";
import { tryCholesky } from "../linalg/dense/cholesky.ts";
import type { DenseMatrix } from "../linalg/dense/matrix.ts";
import { rank } from "../linalg/dense/svd.ts";
import type { Figure } from "../problems/figure.ts";
import { checkedOptions, type Method, type Request } from "../problems/method.ts";
import type { OptionSchema } from "../problems/option_schema.ts";
import { Monitor } from "../problems/monitor.ts";
import type { MultiparameterProblem } from "../problems/multiparameter.ts";
import { eigencurveFigure } from "./eigencurves.ts";
import type { Equations, Tuple } from "./equations.ts";
import { equilibrated } from "./equilibration.ts";
import {
  countOf,
  definiteJointEigenvalues,
  type JointEigenvalue,
  jointEigenvalues,
} from "./joint_eigenvalues.ts";
import { operatorDeterminants, requireDeterminantMemory } from "./operator_determinants.ts";
import { refine } from "./refinement.ts";
import {
  type MultiparameterResult,
  multiparameterResult,
  orderTuples,
  selectSolutions,
  wantedTuples,
} from "./result.ts";
import {
  coinciding,
  type Solution,
  solutionAt,
  solutionOf,
  solutionsAt,
  tupleDistance,
} from "./solutions.ts";
import { CENTRE_ERROR, SINGULAR_SOLVERS, singularSpectrum, type Spectrum } from "./singular_problems.ts";

/** Options of `referenceMultiparameter`. */
export interface MultiparameterOptions extends Request {
  /** The solver of a singular problem; by default the staircase, checked by the perturbation. */
  singular?: "checked" | "staircase" | "perturbation" | "projection";
  /** Whether simple eigenvalues get Newton steps, as they do by default. */
  refine?: boolean;
  /** Whether to draw the eigencurves of a real two-parameter problem. */
  eigencurves?: boolean;
}

const options: OptionSchema<MultiparameterOptions> = z.object({
  singular: z.enum(SINGULAR_SOLVERS).optional()
    .describe("The solver of a singular problem; by default the staircase, checked by the perturbation"),
  refine: z.boolean().optional().describe(
    "Whether simple eigenvalues get Newton steps, as they do by default",
  ),
  eigencurves: z.boolean().optional().describe(
    "Whether to draw the eigencurves of a real two-parameter problem",
  ),
});

/** The largest backward error of an answer. */
const ACCEPTED = 1e-10;
/** A Cholesky pivot below this share of its diagonal entry may be a zero. */
const CLEAR_PIVOT = 1e-11;
/** Relative distances within which refined values are copies, and within which Newton's method may always move. */
const COPIES = 1e-13, LEAST_REACH = 1e-10;
/** Up to this size of an equation, the eigencurves are drawn unasked. */
const MOST_DRAWN = 20;

/** Whether Delta_0 is safely definite. If it is negative, all determinants are negated in place. */
function madePositive(deltas: DenseMatrix[]): boolean {
  if (deltas[0].get(0, 0) < 0) deltas.forEach((D) => D.scale(-1));
  const pivots = tryCholesky(deltas[0])?.L.diagonal();
  return pivots?.every((pivot, k) => pivot * pivot > CLEAR_PIVOT * deltas[0].get(k, k)) ?? false;
}

function spectrumOf(
  problem: MultiparameterProblem,
  equations: Equations,
  { singular = "checked" }: MultiparameterOptions,
  monitor: Monitor,
): Spectrum {
  const { hermitian, order } = problem, { random } = monitor;
  const deltas = monitor.phase(
    "determinants",
    () => operatorDeterminants(equations.matrices, undefined, hermitian),
  );
  if (hermitian && monitor.phase("determinants", () => madePositive(deltas))) {
    const { values } = monitor.phase("symmetric solver", () => definiteJointEigenvalues(deltas, random));
    return { tuples: values.map((value) => ({ value, multiplicity: 1 })), details: { solver: "symmetric" } };
  }
  requireDeterminantMemory(problem.equations);
  if (monitor.phase("determinants", () => rank(deltas[0])) < order) {
    const spectrum = singularSpectrum(equations, deltas, singular, monitor);
    monitor.notice(
      `The problem is singular: it has ${countOf(spectrum.tuples)} finite regular eigenvalues, not ${order}.`,
    );
    return spectrum;
  }
  const accept = (centre: Tuple): boolean => solutionAt(equations, centre).backwardError <= CENTRE_ERROR;
  const tuples = monitor.phase("QZ", () => jointEigenvalues(deltas, { random, accept }));
  if (countOf(tuples) < order) {
    monitor.fallShort(
      `Of the ${order} eigenvalues, ${order - countOf(tuples)} are too large to tell from infinity.`,
    );
  }
  return { tuples, details: { solver: "QZ" } };
}

/** The solution at one of the tuples. It moves less than half way to any other, so that none is lost. */
function polished(equations: Equations, own: JointEigenvalue, tuples: readonly JointEigenvalue[]): Solution {
  const start = solutionAt(equations, own.value);
  if (own.multiplicity > 1) return start;
  const gap = tuples.reduce(
    (least, other) => other === own ? least : Math.min(least, tupleDistance(own.value, other.value)),
    Infinity,
  );
  return refine(equations, start, { reach: Math.max(0.4 * gap, LEAST_REACH * magnitude(own.value)) });
}

/** Gives the copies of a multiple eigenvalue independent vectors, where it has them and they fit as well. */
function separateCopies(equations: Equations, solutions: Solution[]): void {
  for (
    const group of coinciding(solutions.map(({ value }) => value), COPIES, 1e-2 * magnitude(equations.units))
  ) {
    if (group.length === 1) continue;
    const copies = solutionsAt(equations, solutions[group[0]].value, group.length);
    group.forEach((place, k) => {
      if (copies[k].backwardError <= Math.max(COPIES / 10, solutions[place].backwardError)) {
        solutions[place] = copies[k];
      }
    });
  }
}

/**
 * Eigenvalues from the operator determinants, each as often as it occurs: by the symmetric solver if the problem is
 * right definite, by QZ if it is regular, and else by the staircase. Throws if they would not fit in memory.
 */
export function referenceMultiparameter(
  problem: MultiparameterProblem,
  request: MultiparameterOptions = {},
): MultiparameterResult {
  checkedOptions(multiparameterReferenceMethod, request);
  const monitor = new Monitor(request), { count, target } = wantedTuples(request, problem);
  const { equations, restore } = equilibrated(problem),
    { tuples, details } = spectrumOf(problem, equations, request, monitor);
  const chosen = selectSolutions(
    tuples.flatMap((tuple) => Array<JointEigenvalue>(tuple.multiplicity).fill(tuple)),
    { count, target },
    monitor,
  );
  const solutions = monitor.phase("vectors", () => {
    const found = chosen.map((tuple, k) => {
      monitor.progress(k, chosen.length);
      if (request.refine === false) return solutionAt(equations, tuple.value);
      const solution = polished(equations, tuple, tuples);
      // Newton's method with complex vectors leaves rounding in the imaginary parts of real eigenvalues.
      return details.solver === "symmetric"
        ? solutionOf(equations, solution.value.map(re), solution.vectors)
        : solution;
    });
    separateCopies(equations, found);
    return Array.from(orderTuples(found.map(({ value }) => value), target), (k) => restore(found[k]));
  });
  const poor = solutions.filter(({ backwardError }) => !(backwardError <= ACCEPTED)).length;
  if (poor > 0) monitor.fallShort(`${poor} of the eigenvalues have a backward error above ${ACCEPTED}.`);

  const result = {
    ...multiparameterResult("reference", problem.sizes, solutions, monitor),
    details: { ...details, finiteEigenvalues: countOf(tuples) },
  };
  const { eigencurves = Math.max(...problem.sizes) <= MOST_DRAWN } = request;
  if (!eigencurves || problem.parameters !== 2 || problem.field !== "real") return result;
  let figures: Figure[] | undefined;
  return {
    ...result,
    // Drawn when first read, since it costs more than a small solve and is no part of the reference's time.
    get figures(): Figure[] {
      return figures ??= [eigencurveFigure(equations, result.eigenvalues) ?? []].flat();
    },
  };
}

/** The catalogue's entry. */
export const multiparameterReferenceMethod: Method<MultiparameterProblem, typeof options> = {
  id: "reference",
  kind: "multiparameter",
  role: "reference",
  summary:
    "Operator determinants, by the symmetric solver or QZ; singular ones by the staircase and rank completion",
  paper: "Atkinson (1972); Muhič and Plestenjak (2010); Hochstenbach, Mehl and Plestenjak (2019)",
  options,
  run: (problem, request, settings) => referenceMultiparameter(problem, { ...request, ...settings }),
};
