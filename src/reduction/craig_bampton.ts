/** Component mode synthesis with fixed interfaces, and its enhanced form. */
import { z } from "zod";
import { InputError } from "../errors.ts";
import type { Method, Request } from "../problems/method.ts";
import type { Monitor } from "../problems/monitor.ts";
import type { ReductionResult } from "../problems/result.ts";
import type { Structure } from "../problems/structure.ts";
import { enhancing, reduceByPlan, substructuringEntry } from "./reduce_by_plan.ts";
import { automaticPartition, treeOfPartition } from "./substructuring/layout.ts";
import {
  type EnhancedOptions,
  enhancedShape,
  planOf,
  type SubstructuringOptions,
  substructuringShape,
} from "./substructuring/options.ts";
import type { Plan } from "./substructuring/synthesis.ts";

/** Options of `craigBampton`. */
export interface CraigBamptonOptions extends Request, SubstructuringOptions {
  /** Partitions automatically into this many parts, in place of the problem's `partition`. */
  parts?: number;
}

/** Two parts have the smallest interface; from this order on, four save more in the parts than they cost there. */
const FOUR_PARTS_FROM = 2000;

/** The schema of the option `parts`. */
export const partsShape = {
  parts: z.int().min(1).optional().describe(
    "Number of automatic parts (default: the problem's partition, or 2 to 4)",
  ),
};
const plainOptions = z.object({ ...partsShape, ...substructuringShape });
const enhancedOptions = plainOptions.extend(enhancedShape);

/** The plan on the problem's partition, or on an automatic one. */
export function craigBamptonPlan(
  problem: Structure,
  options: CraigBamptonOptions,
  wanted: number,
  monitor: Monitor,
): Plan {
  const given = options.parts === undefined ? problem.partition : undefined;
  const parts = options.parts ?? (problem.order < FOUR_PARTS_FROM ? 2 : 4);
  if (parts > problem.order) throw new InputError(`Cannot cut ${problem.order} DOFs into ${parts} parts.`);
  const partition = given ?? monitor.phase("partition", () => automaticPartition(problem, parts));
  const tree = treeOfPartition(partition), found = tree.parent.length - 1;
  if (options.parts !== undefined && found < parts) {
    monitor.notice(`The model is too small or too dense for ${parts} parts; it has ${found}.`);
  }
  const names = [...new Set(partition)].filter((part) => part >= 0).sort((a, b) => a - b);
  return planOf(problem, { tree, automatic: !given, names }, options, wanted);
}

/** Constraint modes of the interface and the lowest modes of each part (Craig and Bampton 1968). */
export function craigBampton(problem: Structure, options: CraigBamptonOptions = {}): ReductionResult {
  return reduceByPlan(craigBamptonMethod, craigBamptonPlan, problem, options);
}

/** The same size, with the basis corrected by the flexibility of the dropped modes (Pařík et al. 2021). */
export function enhancedCraigBampton(
  problem: Structure,
  options: CraigBamptonOptions & EnhancedOptions = {},
): ReductionResult {
  return reduceByPlan(enhancedCraigBamptonMethod, enhancing(craigBamptonPlan), problem, options);
}

/** The catalogue's entry. */
export const craigBamptonMethod: Method<Structure, typeof plainOptions> = {
  id: "craig-bampton",
  summary: "Interface DOFs and the lowest fixed-interface modes of each part",
  paper: "Craig and Bampton (1968)",
  options: plainOptions,
  ...substructuringEntry(craigBampton),
};

/** The catalogue's entry. */
export const enhancedCraigBamptonMethod: Method<Structure, typeof enhancedOptions> = {
  id: "enhanced-craig-bampton",
  summary: "Craig-Bampton of the same size, corrected by the flexibility of the dropped modes",
  paper: "Pařík, Kim, Isoz and Ahn (2021)",
  options: enhancedOptions,
  ...substructuringEntry(enhancedCraigBampton),
};
