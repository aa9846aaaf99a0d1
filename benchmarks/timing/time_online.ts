/** Times the online stage of parametric models against a full reanalysis. */
import { loadDataset } from "../../datasets/catalogue.ts";
import { referenceModes } from "../../src/eigen/reference.ts";
import type { RunOptions } from "../../src/problems/method.ts";
import type { ModalResult } from "../../src/problems/result.ts";
import { structureAt } from "../../src/reduction/parametric/full_model.ts";
import { parametricModel } from "../../src/reduction/parametric/nx_prom.ts";
import { evaluateModel } from "../../src/reduction/parametric/online.ts";
import type { Timing, TimingRow } from "../record/schema.ts";
import type { OnlinePlan } from "../suite.ts";
import { type Entrant, runContest, type Sample } from "./contest.ts";

const BASELINE = "full reanalysis";

function timed<T>(work: () => T): [T, number] {
  const start = performance.now();
  return [work(), (performance.now() - start) / 1000];
}

function sampled<R extends ModalResult>(solve: () => R, note: (result: R) => string): Sample {
  const [result, seconds] = timed(solve);
  if (!result.converged) throw new Error(result.notices.join(" "));
  return { seconds, answer: result.frequenciesHz, note: note(result) };
}

/** Builds each model once, and then lets its evaluations and the reference take turns. */
export async function timeOnline(plan: OnlinePlan, { seed, onProgress }: RunOptions = {}): Promise<Timing> {
  const { id, title, contests, repeats, count } = plan, rows: TimingRow[] = [];
  for (const [i, { dataset, tolerance, entrants }] of contests.entries()) {
    const report = (step: string): void =>
      onProgress?.({ phase: `${dataset}: ${step}`, done: i, total: contests.length });
    const { problem } = await loadDataset(dataset);
    if (problem.kind !== "parametric") {
      throw new TypeError(`Expected a parametric problem, found a ${problem.kind}`);
    }
    const whole = structureAt(problem);
    const full: Entrant = {
      name: BASELINE,
      run: () =>
        sampled(() => referenceModes(whole, { count, seed }), () => `${problem.order} DOFs, certified`),
    };
    const online = entrants.map(({ settings, ...entry }): Entrant => {
      report(`offline stage of ${entry.name}`);
      const [model, offline] = timed(() => parametricModel(problem, settings));
      const run = (): Sample =>
        sampled(
          () => evaluateModel(model, problem.at, { count, seed, frequenciesHz: [] }),
          ({ reducedOrder }) => `Reduced order ${reducedOrder}; offline ${offline.toPrecision(3)} s, once`,
        );
      return { ...entry, baseline: BASELINE, run };
    });
    const work = `${count} modes of ${dataset}`;
    rows.push(
      ...await runContest({
        work,
        entrants: [full, ...online],
        judge: BASELINE,
        repeats,
        warmUp: true,
        tolerance,
        onRun: report,
      }),
    );
  }
  const method = `Each time is the median of ${repeats} runs in one process, after one that is not timed. ` +
    "An online time covers all the work for a new design, from the interpolation to the certified modes of the " +
    "reduced model, which is in memory. The full reanalysis is given its matrices assembled, so it is not charged " +
    "for the elements. The error is the largest relative one of a frequency.";
  return { type: "timing", id, title, method, rows };
}
