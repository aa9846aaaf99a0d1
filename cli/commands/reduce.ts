/** `ritz reduce`: a reduced model, written as files. */
import { InputError } from "../../src/errors.ts";
import type { DofNames } from "../../src/io/problem_kind.ts";
import { writerNamed } from "../../src/io/write_matrix.ts";
import { configure } from "../../src/linalg/backend/select.ts";
import { DEFAULT_SEED } from "../../src/linalg/random.ts";
import { findMethod, methods } from "../../src/methods.ts";
import type { Method, Settings } from "../../src/problems/method.ts";
import type { Problem } from "../../src/problems/problem.ts";
import { inFormat, requireModelFolder, writeModel } from "../files/model_files.ts";
import type { CommonFlags } from "../flags.ts";
import { dofNames, loadInput, type Needs } from "../input.ts";
import { reducerOf } from "../reducers/catalogue.ts";
import { printRun, run } from "../run_method.ts";
import { withProgress } from "../text/progress.ts";

interface Flags extends CommonFlags, DofNames {
  method?: string;
  kind?: Needs["kind"];
  tol?: number;
  count?: number;
  set?: Settings;
  basis?: boolean;
  format?: string;
  out: string;
}

/** The settings, with the tolerance among them whichever way it was given. */
function settingsOf({ set = {}, tol }: Flags): Settings {
  if (tol === undefined) return set;
  if ("tol" in set) throw new InputError("Give the tolerance once: as --tol, or as --set tol=.");
  return { ...set, tol };
}

function reductionNamed(id: string, problem: Problem): Method {
  const method = findMethod(id, problem.kind);
  if (method.role === "reduction") return method;
  const reductions = methods.filter(({ kind, role }) => kind === problem.kind && role === "reduction");
  const known = reductions.map(({ id }) => id).join(", ");
  throw new InputError(`The method ${method.id} makes no reduced model. The reductions are ${known}.`);
}

/** Runs the command, and returns its failures. */
export async function reduce(inputs: string[], flags: Flags): Promise<string[]> {
  const { count, seed = DEFAULT_SEED, basis = false, out } = flags, options = settingsOf(flags);
  const writer = writerNamed(flags.format ?? "matrix-market");
  configure(flags);
  const input = await loadInput(inputs, {
      kind: flags.kind,
      structure: true,
      modelling: { settings: options },
      ...dofNames(flags),
    }),
    { problem } = input;
  const reducer = reducerOf(problem), { defaultMethod: usual } = reducer;
  const named = reductionNamed(flags.method ?? (typeof usual === "string" ? usual : usual(problem)), problem);
  await requireModelFolder(out, reducer.files(problem, basis).map((file) => inFormat(file, writer)), inputs);
  const method = "tol" in options && reducer.withTolerance ? reducer.withTolerance(flags.method) : named;
  const finished = await run(method, input, { count, seed }, input.settings ?? options),
    { result } = finished;
  const files = await withProgress(
    "writing",
    () =>
      writeModel(
        out,
        { problem, result, options, seed },
        reducer.model(problem, result, basis),
        writer,
        inputs,
      ),
  );
  return printRun(finished, files, flags.json);
}
