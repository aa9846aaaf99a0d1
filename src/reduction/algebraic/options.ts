/** The options of algebraic substructuring, and the plan that they give. */
import { z } from "zod";
import { deflateShape } from "../../eigen/reference.ts";
import { zeroRows } from "../../eigen/zero_rows.ts";
import { InputError } from "../../errors.ts";
import { atMostOne, type Request } from "../../problems/method.ts";
import type { Monitor } from "../../problems/monitor.ts";
import { nameDofs, type Structure } from "../../problems/structure.ts";
import { amlsPlan } from "../amls.ts";
import { craigBamptonPlan } from "../craig_bampton.ts";
import { keptDofs, type SubstructuringOptions, substructuringShape } from "../substructuring/options.ts";
import type { Plan } from "../substructuring/synthesis.ts";

/** Options of `algebraicSubstructuring`. Give at most one of `tau`, `cutoffHz`, `modes` and `totalModes`. */
export interface AlgebraicOptions extends Request, SubstructuringOptions {
  /** Keeps the substructure modes whose estimated rho-factor exceeds this. */
  tau?: number;
  /** Keeps the lowest modes of all substructures together. The default is eight for each mode wanted, at least 40. */
  totalModes?: number;
  /** Partitions automatically into this many parts. The default is the problem's `partition`, or two parts. */
  parts?: number;
  /** Bisects this often, and reduces the inner separators too. */
  levels?: number;
  /** Then drops the modes whose amplitude is below this in every wanted eigenvector of the reduced model. */
  prune?: number;
  /** Leaves out the zero eigenvalues that zero rows of K make. */
  deflate?: boolean;
}

/** Substructure modes kept by default, for each mode wanted. */
export const MODES_PER_WANTED = 8;
/** A smaller count is sized as this one: the first few modes of the parts say little about the whole. */
const LEAST_WANTED = 5;

/** The modes to keep in all, at so many for each one wanted. */
export function totalFor(wanted: number, each: number = MODES_PER_WANTED): number {
  return each * Math.max(LEAST_WANTED, wanted);
}

/** The schema of `AlgebraicOptions`. */
export const algebraicOptions = z.object({
  tau: z.number().positive().optional().describe(
    "Keep the substructure modes whose rho-factor exceeds this (default: sized by count)",
  ),
  parts: z.int().min(1).optional().describe(
    "Number of automatic parts (default: the problem's partition, or 2)",
  ),
  levels: z.int().min(1).max(30).optional().describe("Levels of nested dissection, in place of parts"),
  ...substructuringShape,
  totalModes: substructuringShape.totalModes.describe(
    `Keep the lowest modes of all substructures together (default ${MODES_PER_WANTED} x count, at least ${
      totalFor(1)
    })`,
  ),
  prune: z.number().positive().lt(1).optional().describe(
    "Drop the modes whose amplitude is below this in every wanted eigenvector",
  ),
  ...deflateShape,
});

/** The zero rows of K that the reduction deflates: all but those that are to stay physical. */
export function deflatedDofs(problem: Structure, options: AlgebraicOptions): Int32Array {
  const zero = zeroRows(problem.K), kept = new Set(keptDofs(problem, options));
  const both = zero.filter((dof) => kept.has(dof));
  if (options.deflate && both.length > 0) {
    throw new InputError(
      `K is zero in the rows of ${nameDofs(problem, both)}, so deflate would remove what is to be kept. ` +
        "Keep other DOFs, or leave deflate out.",
    );
  }
  return zero.filter((dof) => !kept.has(dof));
}

/** The plan for `wanted` modes. With `tau` its rule keeps no modes yet: the cut-off depends on the elimination. */
export function algebraicPlan(
  problem: Structure,
  options: AlgebraicOptions,
  wanted: number,
  monitor: Monitor,
): Plan {
  const { tau, cutoffHz, modes, totalModes, parts, levels } = options;
  atMostOne({ tau, cutoffHz, modes, totalModes });
  atMostOne({ parts, levels });
  const sized = (cutoffHz ?? modes ?? totalModes) !== undefined
    ? options
    : { ...options, totalModes: tau === undefined ? totalFor(wanted) : 0 };
  const halves = problem.partition ? undefined : Math.min(2, problem.order);
  const plan = levels === undefined
    ? craigBamptonPlan(problem, { ...sized, parts: parts ?? halves }, wanted, monitor)
    : amlsPlan(problem, sized, wanted, monitor);
  return {
    ...plan,
    // A threshold cannot part equal eigenvalues, so neither does the default.
    modes: sized === options ? plan.modes : { ...plan.modes, wholeTies: true },
    floating: { ...plan.floating, deflated: new Set(deflatedDofs(problem, options)) },
    smaller: tau === undefined
      ? plan.smaller
      : (share, memory) =>
        share === 0
          ? plan.smaller(0, memory)
          : `Try --set tau=${Number((tau / (0.7 * share)).toPrecision(2))}, or more levels.`,
  };
}
