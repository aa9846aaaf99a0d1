/** The problem and the methods that the arguments of `compare` name. A child reads the input again by this. */
import { comparisonLineup } from "../../benchmarks/compare.ts";
import type { Lineup } from "../../benchmarks/measure/stage.ts";
import type { Job } from "../../benchmarks/record/schema.ts";
import { findMethod, needsStructure } from "../../src/methods.ts";
import { dofNames, type Input, type Needs, readInput } from "../input.ts";

/** What `compare` was asked for. */
export type CompareJob = Extract<Job, { type: "compare" }>;

/** How to read the job's matrix files. */
export function needsOf(job: CompareJob): Needs {
  return {
    kind: job.kind as Needs["kind"],
    structure: needsStructure(job.methods),
    modelling: { settings: job.settings },
    ...dofNames(job),
  };
}

/** The job's lineup, on its input as `given` or as it is read now. */
export async function lineupOf(job: CompareJob, given?: Input): Promise<Lineup> {
  const { problem, exact, settings = job.settings } = given ?? await readInput(job.inputs, needsOf(job)),
    { count, target } = job;
  const methods = job.methods?.map((id) => findMethod(id, problem.kind));
  return comparisonLineup(problem, { methods, count, target, exact, settings });
}
