/** The options of two-parameter Jacobi-Davidson, our defaults, the paper's, and the selection rules. */
import { z } from "zod";
import { rankFor } from "../../eigen/matching.ts";
import { InputError } from "../../errors.ts";
import { hypot, re } from "../../linalg/complex.ts";
import type { MatrixInput } from "../../linalg/convert.ts";
import { type Request, withDefaults } from "../../problems/method.ts";
import type { OptionSchema } from "../../problems/option_schema.ts";
import type { Pair } from "../alternating/equation.ts";
import type { WantedTuples } from "../result.ts";

/** A projected problem of this order is still quick to solve. */
export const SMALL_ORDER = 400;

/** Options of `jacobiDavidsonTwoParameter`. */
export interface TwoParameterOptions extends Request {
  /** The paper's settings, for all options that are not given. */
  preset?: "hochstenbach-plestenjak";
  /** In place of a target: the largest lambda cos(angle) + mu sin(angle), in radians. */
  angle?: number;
  /** In place of a target: the largest lambda^2 + mu^2. */
  farthest?: boolean;
  /** The backward error of a converged pair; 1e-12. */
  tol?: number;
  /** The norm of both residuals, in place of tol. */
  absoluteTol?: number;
  /** The most outer steps; 200 and 50 for each eigenvalue. */
  maxIterations?: number;
  /** The dimension of the spaces after a restart; half of maxSize. */
  minSize?: number;
  /** The dimension at which the spaces restart; 10. */
  maxSize?: number;
  /** Two equations with orthogonal projectors, one with an oblique projector, or the residuals. */
  correction?: "orthogonal" | "skew" | "residual";
  /** How a correction equation is solved. */
  inner?: "exact" | "gmres" | "minres";
  /** The steps of GMRES or MINRES; 5 at an end, 60 inside. */
  innerSteps?: number;
  /** Also extend by a correction shifted to the target, or to just beyond the wanted end. */
  steer?: boolean;
  /** The threshold of the Delta_0-orthogonality that tells a new pair from those found. */
  filter?: "relative" | "smallest" | "printed";
  /** Whether a restart keeps the vectors found. */
  locking?: "soft" | "none";
  /** Fresh starts in a row that must find nothing better; 2. */
  validate?: number;
  /** The first u and v. */
  start?: readonly MatrixInput[];
  /** Sees the value and the backward error of the chosen pair of each step. */
  onStep?(pair: { readonly value: readonly [number, number]; readonly backwardError: number }): void;
}

/** What `--set` can give. */
export const twoParameterSchema: OptionSchema<Omit<TwoParameterOptions, "start" | "onStep">> = z.object({
  preset: z.enum(["hochstenbach-plestenjak"]).optional()
    .describe("The paper's settings, for all options that are not given"),
  angle: z.number().optional()
    .describe("In place of a target: the largest lambda cos(angle) + mu sin(angle), in radians"),
  farthest: z.boolean().optional().describe("In place of a target: the largest lambda^2 + mu^2"),
  tol: z.number().positive().lt(1).optional().describe("The backward error of a converged pair; 1e-12"),
  absoluteTol: z.number().positive().optional().describe("The norm of both residuals, in place of tol"),
  maxIterations: z.int().min(1).optional().describe("The most outer steps; 200 and 50 for each eigenvalue"),
  minSize: z.int().min(1).optional().describe("The dimension of the spaces after a restart; half of maxSize"),
  maxSize: z.int().min(2).optional().describe("The dimension at which the spaces restart; 10"),
  correction: z.enum(["orthogonal", "skew", "residual"]).optional()
    .describe("Two equations with orthogonal projectors, one with an oblique projector, or the residuals"),
  inner: z.enum(["exact", "gmres", "minres"]).optional().describe("How a correction equation is solved"),
  innerSteps: z.int().min(1).optional().describe("The steps of GMRES or MINRES; 5 at an end, 60 inside"),
  steer: z.boolean().optional()
    .describe("Also extend by a correction shifted to the target, or to just beyond the wanted end"),
  filter: z.enum(["relative", "smallest", "printed"]).optional()
    .describe("The threshold of the Delta_0-orthogonality that tells a new pair from those found"),
  locking: z.enum(["soft", "none"]).optional().describe("Whether a restart keeps the vectors found"),
  validate: z.int().min(0).optional().describe("Fresh starts in a row that must find nothing better; 2"),
});

/** Every choice, made. */
export type TwoParameterSettings =
  & Required<
    Omit<
      TwoParameterOptions,
      keyof Request | "start" | "onStep" | "preset" | "angle" | "farthest" | "absoluteTol"
    >
  >
  & TwoParameterOptions;

/** Which Ritz values are wanted. */
export interface Selection {
  /** The lower, the more wanted. */
  rank(value: Pair): number;
  /** The point to be near. Without one, the wanted values lie at the edge of the spectrum. */
  readonly centre?: Pair;
}

/** The rule that the target or the options name. */
export function selectionFor({ target }: WantedTuples, options: TwoParameterOptions): Selection {
  const { angle, farthest } = options;
  if ([options.target !== undefined, angle !== undefined, farthest].filter(Boolean).length > 1) {
    throw new InputError(
      "A target, angle and farthest each say which eigenvalues are wanted. Give only one.",
    );
  }
  if (angle !== undefined) {
    return { rank: ([lambda, mu]) => -lambda * Math.cos(angle) - mu * Math.sin(angle) };
  }
  if (farthest) return { rank: ([lambda, mu]) => -hypot(lambda, mu) };
  return {
    rank: rankFor(target),
    centre: typeof target === "string" ? undefined : [re(target[0]), re(target[1])],
  };
}

/** The paper's runs, but for its filter, which lets the same pair through again and again. */
const PAPER = {
  maxIterations: 1500,
  minSize: 1,
  maxSize: 10,
  inner: "gmres",
  steer: false,
  locking: "none",
  validate: 0,
} as const satisfies TwoParameterOptions;

/** The given options, and for the others those of the preset, or else ours. */
export function settingsFor(
  order: number,
  count: number,
  { centre }: Selection,
  options: TwoParameterOptions,
): TwoParameterSettings {
  const paper = { ...PAPER, absoluteTol: options.tol ? undefined : centre ? 1e-6 : 1e-8 };
  const given: TwoParameterOptions = withDefaults(options.preset && paper, options);
  // Much of a small spectrum needs nearly the whole space, so restarts would only delay it.
  const roomy = order <= SMALL_ORDER && 4 * count >= order;
  const maxSize = given.maxSize ?? Math.max(roomy ? order + 1 : 10, 10, 2 * (given.minSize ?? 0));
  const settings: TwoParameterSettings = {
    tol: 1e-12,
    maxIterations: 200 + 50 * count,
    minSize: maxSize >> 1,
    maxSize,
    correction: "orthogonal",
    inner: given.innerSteps ? "gmres" : "exact",
    innerSteps: centre ? 60 : 5,
    steer: true,
    filter: "relative",
    locking: "soft",
    validate: 2,
    ...given,
  };
  if (settings.minSize >= maxSize) {
    throw new InputError(`The option minSize, ${settings.minSize}, must be below maxSize, ${maxSize}.`);
  }
  if (settings.correction === "skew" && settings.inner === "minres") {
    throw new InputError(
      "The skew correction equation is not symmetric, so MINRES cannot solve it. Use gmres.",
    );
  }
  return settings;
}
