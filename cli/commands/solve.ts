/** `ritz solve`: the eigenvalues of one problem by one method. */
import { InputError } from "../../src/errors.ts";
import { configure } from "../../src/linalg/backend/select.ts";
import { DEFAULT_SEED } from "../../src/linalg/random.ts";
import type { Request, Settings } from "../../src/problems/method.ts";
import type * as resultFiles from "../files/result_files.ts";
import type { CommonFlags } from "../flags.ts";
import { dofNames, loadInput, type Needs } from "../input.ts";
import { load, loadKind, loadMethod, needsStructure } from "../on_demand.ts";
import { printRun, run } from "../run_method.ts";
import { withProgress } from "../text/progress.ts";

interface Flags extends CommonFlags, Omit<Needs, "structure">, Pick<Request, "count" | "target" | "band"> {
  method: string;
  set?: Settings;
  out?: string;
}

/** Runs the command, and returns its failures. */
export async function solve(inputs: string[], flags: Flags): Promise<string[]> {
  const { count, target, band, seed = DEFAULT_SEED, set = {}, out } = flags,
    request = { count, target, band, seed };
  configure(flags);
  const output = out && await load<typeof resultFiles>("./files/result_files.ts");
  if (output) await output.requireResultFolder(out, inputs);
  const structure = band !== undefined || await needsStructure(flags.method);
  const input = await loadInput(inputs, {
      kind: flags.kind,
      structure,
      modelling: { settings: set, method: flags.method },
      ...dofNames(flags),
    }),
    { name, kind } = input.problem;
  if (band && kind !== "structure") {
    throw new InputError(
      `--band is for structures, and ${name} is of kind ${kind}. Give --target and --count.`,
    );
  }
  const { files: further } = await loadKind(kind);
  if (output && further) await output.requireResultFolder(out, inputs, Object.keys(further));
  const finished = await run(await loadMethod(flags.method, kind), input, request, input.settings ?? set);
  const files = output ? await withProgress("writing", () => output.writeResult(out, finished, set)) : [];
  return printRun(finished, files, flags.json);
}
