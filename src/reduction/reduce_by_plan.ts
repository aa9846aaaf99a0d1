/** Craig-Bampton and AMLS, plain or enhanced, differ only in their plan. This makes a method of one. */
import { checkedOptions, type Method, type Request } from "../problems/method.ts";
import type { Monitor } from "../problems/monitor.ts";
import type { ReductionResult } from "../problems/result.ts";
import type { Structure } from "../problems/structure.ts";
import { reduceAndSolve } from "./reduced_model.ts";
import { type EnhancedOptions, modeSweep } from "./substructuring/options.ts";
import { type Plan, prepareThreads, synthesise } from "./substructuring/synthesis.ts";

/** Lays out a reduction that is to represent the lowest `wanted` modes. */
export type Planner<Options> = (
  problem: Structure,
  options: Options,
  wanted: number,
  monitor: Monitor,
) => Plan;

/** The planner of the enhanced form. */
export function enhancing<Options>(planFor: Planner<Options>): Planner<Options & EnhancedOptions> {
  return (problem, options, wanted, monitor) => ({
    ...planFor(problem, options, wanted, monitor),
    enhanced: options.coordinates ?? "auto",
  });
}

/** Checks the method's options, builds the model that `planFor` lays out, and solves it. */
export function reduceByPlan<Options extends Request>(
  method: Pick<Method, "id" | "options">,
  planFor: Planner<Options>,
  problem: Structure,
  options: Options,
): ReductionResult {
  checkedOptions(method, options);
  prepareThreads(problem);
  return reduceAndSolve(
    method.id,
    problem,
    options,
    (wanted, monitor) => synthesise(problem, planFor(problem, options, wanted, monitor), monitor),
  );
}

/** The fields of the catalogue's entry that follow from the method's function. */
export function substructuringEntry(
  reduce: (problem: Structure, options: Request) => ReductionResult,
): Pick<Method<Structure>, "kind" | "role"> & {
  run(problem: Structure, request: Request, options: object): ReductionResult;
  sweep: typeof modeSweep;
} {
  return {
    kind: "structure",
    role: "reduction",
    run: (problem, request, options) => reduce(problem, { ...request, ...options }),
    sweep: modeSweep,
  };
}
