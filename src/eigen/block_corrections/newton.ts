/** The two Newton iterations for an invariant subspace of Philippe and Saad (2006). */
import { z } from "zod";
import { InputError } from "../../errors.ts";
import { checkedOptions, type Method } from "../../problems/method.ts";
import type { OptionSchema } from "../../problems/option_schema.ts";
import type { PencilProblem } from "../../problems/pencil.ts";
import { inEvenUnits } from "../even_units.ts";
import type { PencilResult } from "../pencil_result.ts";
import { unconstrainedStep } from "./correction.ts";
import {
  blockIteration,
  type BlockIterationOptions,
  blockMethod,
  iterationShape,
  type Scheme,
} from "./iteration.ts";
import { orthonormalProjection, project } from "./projection.ts";
import { constrainedSylvester, type InnerOptions } from "./sylvester.ts";

const MOST_STEPS = 30;

const correctionOptions: OptionSchema<
  Omit<IterativeCorrectionOptions, "start" | "onStep" | "preconditioner">
> = z.object({
  ...iterationShape,
  inner: z.enum(["bordered", "minres", "gmres"]).optional()
    .describe(
      "The solver for each column: the sparse LU of the bordered matrix, or for operators a Krylov method",
    ),
  innerTol: z.number().min(0).max(1).optional().describe(
    "The relative residual of a Krylov solve (default 1e-10)",
  ),
  innerSteps: z.int().min(1).optional().describe("The most steps of a Krylov solve (default 2000)"),
});
/** Options of `newtonSylvester`. */
export interface NewtonSylvesterOptions extends IterativeCorrectionOptions {
  /** Orthonormalise the basis and start again after so many steps. */
  restartEvery?: number;
  /** For one vector, unconstrained solves the bordered system that only implies the constraint. */
  form?: "constrained" | "unconstrained";
  /** What the unconstrained form takes from A, to keep the eigenvalue from zero. */
  shift?: number;
}

const newtonOptions: OptionSchema<Omit<NewtonSylvesterOptions, "start" | "onStep" | "preconditioner">> =
  correctionOptions.extend({
    restartEvery: z.int().min(1).optional().describe(
      "Orthonormalise the basis and start again after so many steps",
    ),
    form: z.enum(["constrained", "unconstrained"]).optional()
      .describe("For one vector, unconstrained solves the bordered system that only implies the constraint"),
    shift: z.number().optional().describe(
      "What the unconstrained form takes from A, to keep the eigenvalue from zero",
    ),
  });

/** Options of `iterativeCorrection`. */
export interface IterativeCorrectionOptions extends BlockIterationOptions, InnerOptions {}

/** Newton's method for the Riccati equation: every correction is orthogonal to the first basis. It is quadratic. */
export function newtonSylvester(problem: PencilProblem, options: NewtonSylvesterOptions = {}): PencilResult {
  return inEvenUnits(problem, options, (even) => newtonSteps(even, options));
}

function newtonSteps(problem: PencilProblem, options: NewtonSylvesterOptions): PencilResult {
  checkedOptions(newtonSylvesterMethod, options);
  const { restartEvery = Infinity, form = "constrained", shift } = options;
  if (shift !== undefined && form === "constrained") {
    throw new InputError(
      "A shift cancels from the constrained equation. It goes only with form=unconstrained.",
    );
  }
  let taken = 0;
  const step: Scheme["step"] = (state, monitor) => {
    const Z = form === "constrained"
      ? constrainedSylvester(problem, state, options, monitor)
      : unconstrainedStep(problem, state, shift);
    const next = state.X.clone().add(Z);
    return ++taken % restartEvery === 0
      ? orthonormalProjection(problem, next)
      : project(problem, next, state);
  };
  return blockIteration(problem, { id: newtonSylvesterMethod.id, maxIterations: MOST_STEPS, step }, options);
}

/** A block correction of an orthonormal basis at every step. It is cubic for a Hermitian problem, and else quadratic. */
export function iterativeCorrection(
  problem: PencilProblem,
  options: IterativeCorrectionOptions = {},
): PencilResult {
  return inEvenUnits(problem, options, (even) => correctionSteps(even, options));
}

function correctionSteps(problem: PencilProblem, options: IterativeCorrectionOptions): PencilResult {
  checkedOptions(iterativeCorrectionMethod, options);
  const step: Scheme["step"] = (state, monitor) =>
    orthonormalProjection(problem, constrainedSylvester(problem, state, options, monitor).add(state.X));
  return blockIteration(
    problem,
    { id: iterativeCorrectionMethod.id, maxIterations: MOST_STEPS, step },
    options,
  );
}

/** The catalogue's entry. */
export const newtonSylvesterMethod: Method<PencilProblem, typeof newtonOptions> = blockMethod({
  id: "newton-sylvester",
  summary: "Newton's method for an invariant subspace, with one Sylvester equation a step",
  order: 2,
  options: newtonOptions,
}, newtonSylvester);

/** The catalogue's entry. */
export const iterativeCorrectionMethod: Method<PencilProblem, typeof correctionOptions> = blockMethod({
  id: "iterative-correction",
  summary: "Block corrections of an orthonormal basis: cubic for a Hermitian problem, and else quadratic",
  order: 3,
  options: correctionOptions,
}, iterativeCorrection);
