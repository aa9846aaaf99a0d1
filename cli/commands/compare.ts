/** `ritz compare`: every method that fits, against the reference. */
import { existsSync } from "node:fs";
import { runComparison } from "../../benchmarks/compare.ts";
import { here, type Lineup } from "../../benchmarks/measure/stage.ts";
import { Casualty } from "../../benchmarks/process/limits.ts";
import { Sandbox } from "../../benchmarks/process/sandbox.ts";
import { describeProblem } from "../../benchmarks/record/fingerprint.ts";
import { type Case, isFinished } from "../../benchmarks/record/schema.ts";
import { storableOptions } from "../../benchmarks/record/storable.ts";
import { abandonedStudy } from "../../benchmarks/run_suites.ts";
import { InputError } from "../../src/errors.ts";
import { configure } from "../../src/linalg/backend/select.ts";
import type { Settings } from "../../src/problems/method.ts";
import { requireRunFolder } from "../files/output_folder.ts";
import { REPORT_FILES } from "../files/publish.ts";
import { defaultReportFolder } from "../folders.ts";
import { dofNames, inputPaths, loadInput } from "../input.ts";
import { type MeasureFlags, runAndPublish, type Task } from "../measured_run.ts";
import { printNotices } from "../text/terminal.ts";
import { type CompareJob, lineupOf, needsOf } from "./compare_lineup.ts";

interface Flags extends MeasureFlags, Omit<CompareJob, "type" | "inputs" | "folder" | "settings"> {
  set?: Settings;
  out?: string;
}

function requireSomeAnswer(cases: readonly Case[]): void {
  const refused = cases.flatMap((run) => !isFinished(run) && run.status === "refused" ? [run] : []);
  if (refused.length === 0 || refused.length < cases.length) return;
  const reasons = refused.filter(({ primary }) => primary).map(({ method, message }) =>
    `${method}: ${message}`
  );
  throw new InputError(["Every method refused this problem.", ...reasons].join("\n  "));
}

/** Whether another process would not find the same data at this path. */
async function isStream(path: string): Promise<boolean> {
  return /^\/(dev\/(stdin|fd\/)|proc\/self\/)/.test(path) ||
    await Deno.stat(path).then(({ isFile, isDirectory }) => !isFile && !isDirectory, () => false);
}

/** Only the lineup of a stream is `kept`, so that this process does not hold the problem beside its child. */
function comparing(job: CompareJob, name: string, kept?: Lineup): Task["run"] {
  return async ({ isolation, journal, ...harness }) => {
    await using sandbox = isolation && new Sandbox(isolation);
    const recipe = { module: import.meta.resolve("./compare_lineup.ts"), name: "lineupOf", argument: job };
    const study = await journal.study(0, async (step) => {
      try {
        return await runComparison(sandbox?.venue(recipe) ?? here(() => kept!), { ...harness, step });
      } catch (error) {
        if (error instanceof Casualty) return abandonedStudy({ id: name, title: name }, error);
        throw error;
      }
    });
    if (study.type === "comparison") requireSomeAnswer(study.cases);
    return [study];
  };
}

/** Reads and checks the input of a job. */
export async function compareTask(job: CompareJob): Promise<Task & { name: string }> {
  const inProcess = (await Promise.all((await inputPaths(job.inputs)).concat(job.labels ?? []).map(isStream)))
    .includes(true);
  const lineup = await lineupOf(job, await loadInput(job.inputs, needsOf(job)));
  const { name, fingerprint } = describeProblem(lineup.problem);
  if (inProcess) {
    printNotices(["A pipe can be read only once, so the methods run in this process, without limits."]);
  }
  const run = comparing(job, name, inProcess ? lineup : undefined);
  return { title: `Methods compared on ${name}`, name, job, identity: fingerprint, inProcess, run };
}

/** Runs the command, and returns its failures. */
export async function compare(inputs: string[], flags: Flags): Promise<string[]> {
  const { count, target, kind, methods, set } = flags;
  configure(flags);
  if (flags.out) await requireRunFolder(flags.out, REPORT_FILES, inputs);
  const folder = inputsAreHere(inputs) ? Deno.cwd() : undefined, settings = set && storableOptions(set);
  const task = await compareTask({
    type: "compare",
    inputs,
    folder,
    kind,
    ...dofNames(flags),
    methods,
    count,
    target,
    settings,
  });
  const out = flags.out ?? defaultReportFolder(task.name);
  if (!flags.out) await requireRunFolder(out, REPORT_FILES, inputs);
  return await runAndPublish(task, out, flags);
}

/** Whether each input is a file that can be reached from this folder. FILE:NAME stands for its file. */
export function inputsAreHere(inputs: readonly string[]): boolean {
  const isFile = (path: string): boolean => existsSync(path) && Deno.statSync(path).isFile;
  return inputs.every((input) => isFile(input) || isFile(input.replace(/:[^:]*$/, "")));
}
