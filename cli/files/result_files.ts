/** The files of `solve --out`. */
import { join } from "node:path";
import { describeProblem } from "../../benchmarks/record/fingerprint.ts";
import { labelsPath } from "../../src/io/stored_labels.ts";
import { matrixFiles, writerFor } from "../../src/io/write_matrix.ts";
import type { Settings } from "../../src/problems/method.ts";
import { type Run, runJson } from "../run_method.ts";
import { jsonText } from "../text/terminal.ts";
import { writeOutput } from "./interrupts.ts";
import { requireRunFolder } from "./output_folder.ts";

const RESULT_VERSION = 1;
const MODES = "modes.mtx", RESULT = "result.json";

/** Requires room for the files of any result, and for the `further` ones of its kind. */
export function requireResultFolder(
  out: string,
  inputs: readonly string[],
  further: string[] = [],
): Promise<void> {
  return requireRunFolder(out, [MODES, labelsPath(MODES), RESULT, ...further], inputs);
}

/** Writes the files, and returns their paths. */
export async function writeResult(out: string, finished: Run, options: Settings): Promise<string[]> {
  const { problem, kind, request, result } = finished,
    vectors = kind.vectors?.(problem, result) ?? result.vectors;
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
