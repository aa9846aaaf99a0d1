/** `ritz solve`: the eigenvalues of one problem by one method. */
import { join } from "node:path";
import { kindOf } from "../../benchmarks/kinds/catalogue.ts";
import { InputError } from "../../src/errors.ts";
import { labelsPath } from "../../src/io/stored_labels.ts";
import { matrixFiles, writerFor } from "../../src/io/write_matrix.ts";
import { configure } from "../../src/linalg/backend/select.ts";
import { DEFAULT_SEED } from "../../src/linalg/random.ts";
import type { Method, Request, Settings } from "../../src/problems/method.ts";
import type { ProblemKind } from "../../src/problems/problem.ts";
import type { CommonFlags } from "../flags.ts";
import { dofNames, loadInput, type Needs } from "../input.ts";
import { writeOutput } from "../files/interrupts.ts";
import { requireRunFolder } from "../files/output_folder.ts";
import { withProgress } from "../text/progress.ts";
import { printRun, type Run, run, runJson } from "../run_method.ts";
import { jsonText } from "../text/terminal.ts";

const RESULT_VERSION = 1;
const MODES = "modes.mtx", RESULT = "result.json";

interface Flags extends CommonFlags, Omit<Needs, "structure">, Pick<Request, "count" | "target" | "band"> {
  method: string;
  set?: Settings;
  out?: string;
}

/** The catalogue takes longer to load than a small problem takes to solve. Deno would read a literal path ahead. */
function catalogue(): Promise<typeof import("../../src/methods.ts")> {
  return import(import.meta.resolve("../../src/methods.ts"));
}

/** The catalogue's entry. The references for plain matrix files come without the rest of it. */
async function loadMethod(id: string, kind: ProblemKind): Promise<Method> {
  if (id === "reference" && kind === "structure") {
    return (await import("../../src/eigen/reference.ts")).referenceMethod;
  }
  if (id === "reference" && kind === "pencil") {
    return (await import("../../src/eigen/pencil_reference.ts")).pencilReferenceMethod;
  }
  return (await catalogue()).findMethod(id, kind);
}

async function writeResult(out: string, finished: Run, options: Settings): Promise<string[]> {
  const { problem, request, result } = finished,
    { describeProblem } = await import("../../benchmarks/record/fingerprint.ts");
  const kind = kindOf(problem), vectors = kind.vectors?.(problem, result) ?? result.vectors;
  const comment = problem.kind === "structure"
    ? `Mode shapes by ${result.method}: one M-normalised column per eigenvalue in ${RESULT}`
    : `Eigenvectors by ${result.method}: one column per eigenvalue in ${RESULT}`;
  const header = {
    format: "ritz-result",
    version: RESULT_VERSION,
    source: describeProblem(problem),
    request,
    options,
  };
  const labels = problem.kind === "structure" ? problem.labels : undefined;
  const modes = { name: "modes", matrix: vectors, labels, comment };
  const files = {
    [RESULT]: `${jsonText({ ...header, ...runJson(finished) })}\n`,
    ...(kind.eigenvalues !== "none" && matrixFiles(MODES, writerFor(MODES), [modes], [])),
    ...Object.fromEntries(
      Object.entries(kind.files ?? {}).map(([name, text]) => [name, text(problem, result)]),
    ),
  };
  await writeOutput(out, files);
  return Object.keys(files).map((name) => join(out, name));
}

/** Runs the command, and returns its failures. */
export async function solve(inputs: string[], flags: Flags): Promise<string[]> {
  const { count, target, band, seed = DEFAULT_SEED, set = {}, out } = flags,
    request = { count, target, band, seed };
  configure(flags);
  if (out) await requireRunFolder(out, [MODES, labelsPath(MODES), RESULT], inputs);
  const structure = band !== undefined ||
    (flags.method !== "reference" && (await catalogue()).needsStructure([flags.method]));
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
  const { files: further } = kindOf(input.problem);
  if (out && further) await requireRunFolder(out, [...Object.keys(further), RESULT], inputs);
  const finished = await run(await loadMethod(flags.method, kind), input, request, input.settings ?? set);
  const files = out ? await withProgress("writing", () => writeResult(out, finished, set)) : [];
  return printRun(finished, files, flags.json);
}
