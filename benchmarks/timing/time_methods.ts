/** Times our own methods on large problems, each run in a process of its own. */
import { findDataset } from "../../datasets/catalogue.ts";
import { backend, threadCount } from "../../src/linalg/backend/select.ts";
import { runProgram } from "../peers/program.ts";
import { denoCommand } from "../process/command.ts";
import type { Timing, TimingRow } from "../record/schema.ts";
import type { RunHarness } from "../run_suites.ts";
import type { MethodPlan } from "../suite.ts";
import { type Entrant, type Expected, missingBackend, runContest } from "./contest.ts";
import type { IsolatedRun } from "./isolated_method.ts";

function closedForm(input: string, count: number): Expected {
  const dataset = findDataset(input);
  if (!dataset?.exact) throw new TypeError(`Expected a dataset with a closed form, found ${input}`);
  return { source: "the closed form", answer: dataset.exact(input.split(":")[1], count) };
}

/** Runs any reference and then each entrant of each contest. */
export async function timeMethods(plan: MethodPlan, harness: RunHarness = {}): Promise<Timing> {
  const { seed, onProgress, isolation } = harness;
  const { id, title, contests } = plan, rows: TimingRow[] = [];
  const command = denoCommand(import.meta.resolve("./isolated_method.ts"));
  for (const [i, { work, dataset, count, tolerance, entrants, ...own }] of contests.entries()) {
    const repeats = typeof harness.repeats === "number" ? harness.repeats : own.repeats ?? 1;
    const { hasClosedForm, phases, backend: name = backend().name } = own, missing = missingBackend(name);
    const all: typeof entrants = hasClosedForm
      ? entrants
      : [{ name: "reference", method: "reference" }, ...entrants];
    const programs = all.map(({ method, settings, threads = threadCount(), ...entry }): Entrant => ({
      ...entry,
      ...missing && { missing },
      portable: name === "portable",
      expected: hasClosedForm ? closedForm(entry.dataset ?? dataset, count) : undefined,
      async run() {
        const run: IsolatedRun = {
          dataset: entry.dataset ?? dataset,
          phases: entry.name === "reference" ? undefined : phases,
          count,
          method,
          settings,
          threads,
          backend: name,
          seed,
          plugins: isolation?.plugins,
        };
        const answer = await runProgram([...command, JSON.stringify(run)], isolation?.limits);
        return { ...answer, answer: answer.eigenvalues };
      },
    }));
    const onRun = (entrant: string, done: number, total: number): void =>
      onProgress?.({ phase: `${dataset}: ${entrant}`, done: i + done / total, total: contests.length });
    rows.push(
      ...await runContest({ work, entrants: programs, judge: "reference", repeats, tolerance, onRun }),
    );
  }
  const method =
    "Each run is a new process. Its time covers the whole method, for a reduction with the solution of the reduced " +
    "model and the expansion of its modes, unless the work names a part. It leaves out the building of the problem, " +
    "and of several runs it is the median. Memory is the peak resident size. The error is the largest relative one " +
    "of an eigenvalue that is not rigid, against the reference or, where that has no row, the closed form.";
  return { type: "timing", id, title, method, rows };
}
