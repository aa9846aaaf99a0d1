/** Automated multi-level substructuring, and its enhanced form. */
import { z } from "zod";
import { InputError } from "../errors.ts";
import { atMostOne, type Method, type Request } from "../problems/method.ts";
import type { Monitor } from "../problems/monitor.ts";
import type { ReductionResult } from "../problems/result.ts";
import type { Structure } from "../problems/structure.ts";
import { enhancing, reduceByPlan, substructuringEntry } from "./reduce_by_plan.ts";
import { automaticTree, treeOfPartition } from "./substructuring/layout.ts";
import {
  type EnhancedOptions,
  enhancedShape,
  planOf,
  type SubstructuringOptions,
  substructuringShape,
} from "./substructuring/options.ts";
import type { Plan } from "./substructuring/synthesis.ts";

/** Options of `amls`. Either `levels` or `leafSize` replaces the problem's `tree` by one from nested dissection. */
export interface AmlsOptions extends Request, SubstructuringOptions {
  /** How often to bisect. */
  levels?: number;
  /** Bisects until no leaf has more DOFs than this. */
  leafSize?: number;
  /** Reduces the model once more, to so many of its own modes from a Krylov space. Take about twice those wanted. */
  distilTo?: number;
}

/** Leaves of this size balance their own cost against that of the dense separators. */
const LEAF_SIZE = 3000;

const treeOptions = z.object({
  levels: z.int().min(1).max(30).optional().describe(
    "Levels of nested dissection (default: the problem's tree, or by leafSize)",
  ),
  leafSize: z.int().min(1).optional().describe(
    `Bisect until no leaf has more DOFs (default ${LEAF_SIZE}, and at least twice)`,
  ),
  ...substructuringShape,
});
const plainOptions = treeOptions.extend({
  distilTo: z.int().min(1).optional().describe(
    "Reduce once more, to a Krylov space of this order; take about 2 x count, small leaves and many modes",
  ),
});
const enhancedOptions = treeOptions.extend(enhancedShape);

/** The plan on the problem's tree, or on one from nested dissection. */
export function amlsPlan(problem: Structure, options: AmlsOptions, wanted: number, monitor: Monitor): Plan {
  const { levels, leafSize } = options;
  atMostOne({ levels, leafSize });
  if (problem.tree && (levels ?? leafSize) === undefined) {
    return planOf(problem, { tree: problem.tree, automatic: false }, options, wanted);
  }
  const depth = leafSize !== undefined
    ? { leafWeight: leafSize }
    : levels !== undefined || problem.order <= 4 * LEAF_SIZE
    ? { levels: levels ?? 2 }
    : { leafWeight: LEAF_SIZE };
  const dissected = monitor.phase("partition", () => automaticTree(problem, depth));
  // A model that cannot be cut is one substructure under an empty root, and not a root that stays unreduced.
  const tree = dissected.parent.length > 1 ? dissected : treeOfPartition(new Int32Array(problem.order));
  return planOf(problem, { tree, automatic: true }, options, wanted);
}

/** The plan of `amls`. A distillation needs modal coordinates on the interface too: all, unless fewer are asked for. */
function plainPlan(
  problem: Structure,
  options: AmlsOptions,
  wanted: number,
  monitor: Monitor,
): Plan {
  const plan = amlsPlan(problem, options, wanted, monitor), order = options.distilTo;
  if (order === undefined) return plan;
  if (plan.kept.length > 0) {
    throw new InputError(
      "A distilled model has only modal coordinates. Leave out distilTo, or the kept DOFs.",
    );
  }
  const interfaceModes = plan.interfaceModes ?? { counts: [problem.order] };
  return { ...plan, interfaceModes, distillation: { order, wanted } };
}

/** Craig-Bampton on a tree of substructures, separators included (Bennighof and Lehoucq 2004). */
export function amls(problem: Structure, options: AmlsOptions = {}): ReductionResult {
  return reduceByPlan(amlsMethod, plainPlan, problem, options);
}

/** The same size, with the basis corrected by the flexibility of the dropped modes (Kim, Boo and Lee 2015). */
export function enhancedAmls(
  problem: Structure,
  options: Omit<AmlsOptions, "distilTo"> & EnhancedOptions = {},
): ReductionResult {
  return reduceByPlan(enhancedAmlsMethod, enhancing(amlsPlan), problem, options);
}

/** The catalogue's entry. */
export const amlsMethod: Method<Structure, typeof plainOptions> = {
  id: "amls",
  summary: "Multi-level substructuring: the lowest modes of every leaf and separator of a tree",
  paper: "Bennighof and Lehoucq (2004)",
  options: plainOptions,
  ...substructuringEntry(amls),
};

/** The catalogue's entry. */
export const enhancedAmlsMethod: Method<Structure, typeof enhancedOptions> = {
  id: "enhanced-amls",
  summary: "AMLS of the same size, corrected by the flexibility of the dropped modes",
  paper: "Kim, Boo and Lee (2015)",
  options: enhancedOptions,
  ...substructuringEntry(enhancedAmls),
};
