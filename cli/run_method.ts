/** What `solve` and `reduce` share: one run of one method, and its JSON. */
import type { Kind } from "../benchmarks/kinds/kind.ts";
import { certifiedOf, storableAnswer } from "../benchmarks/record/storable.ts";
import { wordsFor } from "../reports/words.ts";
import { type Method, type Request, runMethod, type Settings } from "../src/problems/method.ts";
import type { Problem } from "../src/problems/problem.ts";
import type { Result } from "../src/problems/result.ts";
import type { Input } from "./input.ts";
import { loadKind } from "./on_demand.ts";
import { withProgress } from "./text/progress.ts";
import { runText } from "./text/run_text.ts";
import { jsonText, printNotices } from "./text/terminal.ts";

/** A finished run. */
export interface Run {
  problem: Problem;
  kind: Kind;
  request: Request;
  result: Result;
  /** With the checks of the input. */
  seconds: number;
}

/** Runs a method with a progress bar, and prints its notices. */
export async function run(method: Method, input: Input, request: Request, settings?: Settings): Promise<Run> {
  const { problem } = input, kind = await loadKind(problem.kind);
  const timed = await withProgress(method.id, async (onProgress) => {
    const start = performance.now();
    const result = await runMethod(method, problem, { ...request, onProgress }, settings);
    return { problem, kind, request, result, seconds: input.seconds + (performance.now() - start) / 1000 };
  });
  printNotices(timed.result.notices.filter((notice) => !problem.notices.includes(notice)));
  return timed;
}

/** The fields of `--json`. The total time is that of the process until now. */
export function runJson({ problem, kind, result, seconds }: Run): Record<string, unknown> {
  const { backend, eigenvalues, residuals, extra, ...answer } = storableAnswer(result);
  return {
    method: result.method,
    kind: problem.kind,
    backend,
    converged: result.converged,
    ...(kind.eigenvalues !== "none" && { eigenvalues }),
    residuals,
    ...extra,
    ...answer,
    seconds: { total: performance.now() / 1000, solve: seconds },
    notices: [...new Set([...problem.notices, ...result.notices])],
  };
}

/** Prints the run and the files that were written, and returns its failures. */
export function printRun(finished: Run, files: readonly string[], json = false): string[] {
  const { result } = finished, { method, converged } = result, document = { ...runJson(finished), files };
  console.log(json ? jsonText(document) : runText(finished));
  if (!json && files.length > 0) console.log(`Wrote ${files.join(", ")}`);
  if (!converged) return [`${method} fell short of what was asked.`];
  return certifiedOf(result) === false
    ? [`The ${wordsFor(finished.problem.kind).value}s are not certified: one may be missing.`]
    : [];
}
