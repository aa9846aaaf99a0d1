/** A plug-in's dataset as an entry of the catalogue. */
import { z } from "zod";
import type { Dataset } from "../../datasets/dataset.ts";
import { InputError } from "../../src/errors.ts";
import type { Problem } from "../../src/problems/problem.ts";
import type { Value } from "../../src/problems/result.ts";
import { kindOf } from "../kinds/catalogue.ts";
import { finiteValue } from "../record/schema.ts";
import { printingAside } from "./guards.ts";
import type { PluginDataset } from "./plugin.ts";

/** The functions that check a problem leave these on it. */
function isChecked(problem?: Problem): boolean {
  return Array.isArray(problem?.notices) && typeof problem.name === "string" && kindOf(problem) !== undefined;
}

/** Its faults are `InputError`s that name it. A problem without a name gets the dataset's. */
export function addedDataset(declared: PluginDataset): Dataset {
  const { id, summary = "From a plug-in", usage = id } = declared;
  const build = async (argument?: string): Promise<Problem> => {
    const problem = await printingAside(() => declared.build(argument)).catch((error) => {
      throw new InputError(
        `The dataset ${id} cannot be built. ${error instanceof InputError ? error.message : error}`,
      );
    });
    if (!isChecked(problem)) {
      throw new InputError(
        `The dataset ${id} built no checked problem. Return what structure(), pencil() or their like give.`,
      );
    }
    return problem.name === problem.kind
      ? { ...problem, name: argument ? `${id}:${argument}` : id }
      : problem;
  };
  const exact = (argument: string | undefined, count: number): Value[] => {
    const { data } = z.array(finiteValue).safeParse(declared.exact!(argument, count));
    if (data) return data;
    throw new InputError(
      `The function exact of the dataset ${id} must return an array of finite eigenvalues.`,
    );
  };
  return { id, summary, usage, build, exact: declared.exact && exact };
}
