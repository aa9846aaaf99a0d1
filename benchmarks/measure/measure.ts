/** Runs everyone on a stage: once for the answer, and then in rounds for the time. */
import type { RunOptions } from "../../src/problems/method.ts";
import type { Step } from "../cache/journal.ts";
import { Casualty } from "../process/limits.ts";
import {
  type AbandonedCase,
  type Case,
  type Comparison,
  type FinishedCase,
  isFinished,
} from "../record/schema.ts";
import { median, medianInterval } from "../statistics/median.ts";
import type { Identity } from "./run_trial.ts";
import type { Call, Outline, Sample, Slot, Venue } from "./stage.ts";

/** Under this, compiling code that runs for the first time is much of a run, which is then not counted. */
const COLD_SECONDS = 0.5;
/** The fewest samples whose range holds the median with 95% confidence. */
const AUTO_REPEATS = 6;
/** The time that all the runs of a case may take together, and less if it only varies the size of a reduction. */
const AUTO_SECONDS = { primary: 2, other: 0.25 };
/** A faster reference is never taken from the cache, since a time from this run is worth more than the saving. */
const CACHED_SECONDS = 2;

/** How cases are measured. */
export interface Harness extends RunOptions {
  /** Timed runs of each case; 1 by default. `auto` makes up to 6, and fewer of slow cases. */
  repeats?: number | "auto";
  /** Whether the reference's time may be one from the cache. It is then marked so. */
  cachedTime?: boolean;
  /** Only answers and counted work matter: there is no warm-up, and there are no error bounds or figures. */
  bare?: boolean;
  step?: Step;
}

/** What came of a stage. The cases are in the order of its trials. */
export interface Measured extends Omit<Outline, "reference"> {
  reference?: Case;
  errorFloor?: number;
  cases: Case[];
  figures?: Comparison["figures"];
  pictures?: Comparison["pictures"];
}

/** A case that has run once. */
type First = AbandonedCase | { run: FinishedCase; sample: Sample; errorFloor?: number };

interface Runner {
  slot: Slot;
  who: Identity;
  run: Case;
  samples: Sample[];
}

/** The row of a case whose process dies in `work`. */
async function surviving<T>(who: Identity, work: () => Promise<T>): Promise<T | AbandonedCase> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Casualty)) throw error;
    return { ...who, status: "failed", cause: error.cause, message: error.message };
  }
}

async function warmSample(call: Call, slot: Slot, bare = false): Promise<Sample | AbandonedCase> {
  if (bare) return await call("run", slot);
  const sample = async (): Promise<Sample | AbandonedCase> => {
    await call("prepare", slot);
    return await call("run", slot);
  };
  const first = await sample();
  return "work" in first && first.cold && first.work.seconds < COLD_SECONDS ? await sample() : first;
}

async function firstOfReference(call: Call, { cachedTime, bare }: Harness): Promise<First> {
  const measurement = cachedTime ? await call("recall") : undefined;
  const sample = measurement ? undefined : await warmSample(call, "reference", bare);
  if (sample && "status" in sample) return sample;
  const verdict = await call("appoint");
  if ("status" in verdict) return verdict;
  const { run, errorFloor } = verdict;
  if (!sample) return { run: { ...run, measurement }, errorFloor, sample: { work: run.work, cold: false } };
  if (run.work.seconds >= CACHED_SECONDS) await call("keep", withSamples(run, [sample]).measurement!);
  return { run, errorFloor, sample };
}

async function firstOfTrial(call: Call, slot: Slot, judged: boolean, bare?: boolean): Promise<First> {
  if (judged) await call("restore");
  const sample = await warmSample(call, slot, bare);
  if ("status" in sample) return sample;
  const run = await call("row", slot, judged);
  if (!isFinished(run)) return run;
  if (!run.primary || bare) return { run, sample };
  // The method's answer stands, whatever befalls its bounds.
  const bounds = await surviving(run, () => call("bound", slot));
  const { errorBounds = run.errorBounds, refusal } = "status" in bounds
    ? { refusal: bounds.message }
    : bounds;
  const notices = refusal ? [...run.notices, `It has no error bounds. ${refusal}`] : run.notices;
  return { run: { ...run, notices, ...(errorBounds && { errorBounds }) }, sample };
}

function wantsMore({ run, samples }: Runner, repeats: number | "auto", isSweep: boolean): boolean {
  if (!isFinished(run) || run.measurement?.cachedAt) return false;
  if (repeats !== "auto") return samples.length < repeats;
  const spent = samples.reduce((sum, { work }) => sum + work.seconds, 0), n = samples.length;
  return n < AUTO_REPEATS &&
    spent * (n + 1) / n <= AUTO_SECONDS[run.primary || isSweep ? "primary" : "other"];
}

/** The median time, divided into phases as in the run nearest to it, and the memory of the first run. */
function withSamples(run: FinishedCase, samples: readonly Sample[]): FinishedCase {
  if (run.measurement?.cachedAt) return run;
  const times = samples.map(({ work }) => work.seconds), seconds = median(times);
  const { work } = samples[times.indexOf(Math.min(...times.filter((time) => time >= seconds)))];
  const share = seconds / work.seconds || 1, { peakBytes, startBytes } = samples[0];
  const phases = Object.fromEntries(Object.entries(work.phases).map(([name, time]) => [name, share * time]));
  const measurement = { samples: times, interval: medianInterval(times), peakBytes, startBytes };
  return { ...run, work: { ...run.work, seconds, phases }, measurement };
}

/**
 * Measures the reference and each trial. In a comparison the others need the reference's answer, whatever it is,
 * and do not run without one. In a sweep they always run, and are scored if it converged.
 */
export async function measure(
  venue: Venue,
  study: "comparison" | "sweep",
  harness: Harness,
): Promise<Measured> {
  const { seed, signal, onProgress, repeats = 1, bare } = harness;
  const step: Step = harness.step ?? ((_, work) => work()), runners: Runner[] = [];
  let current = { phase: "building the problem", done: 0, total: 1 };
  const begin = (phase: string, done: number): void => {
    current = { phase, done, total: 1 };
    onProgress?.(current);
    signal?.throwIfAborted();
  };
  const call = venue({
    ...{ seed, signal },
    onProgress: ({ phase }) => onProgress?.({ ...current, phase: `${current.phase}: ${phase}` }),
  });
  const enter = async (
    slot: Slot,
    who: Identity,
    done: number,
    work: () => Promise<First>,
  ): Promise<First> => {
    begin(who.method, done);
    const first = await step(`case ${runners.length}`, () => surviving(who, work));
    const [run, samples] = "status" in first ? [first, []] : [first.run, [first.sample]];
    runners.push({ slot, who, run, samples });
    return first;
  };

  begin(current.phase, 0);
  const { reference, ...outline } = await step("outline", () => call("outline"));
  const first = reference && await enter("reference", reference, 0, () => firstOfReference(call, harness));
  const truth = first && "run" in first ? first : undefined, found = truth?.run.eigenvalues.length ?? 0;
  const judged = study === "comparison" ? truth !== undefined : truth?.run.status === "converged";
  const trials = judged || study === "sweep" ? await step("trials", () => call("list", found)) : [];
  const rounds = repeats === "auto" ? AUTO_REPEATS : repeats;
  // Under `auto` the later rounds leave out the slow cases, and together take about as long as the first.
  const firstShare = repeats === "auto" ? 0.5 : 1 / rounds;
  for (const [index, who] of trials.entries()) {
    const slot = { found, index }, done = firstShare * (1 + index) / (1 + trials.length);
    await enter(
      slot,
      who,
      done,
      () => "status" in who ? Promise.resolve(who) : firstOfTrial(call, slot, judged, bare),
    );
  }

  const drawn = runners.flatMap(({ slot, run }) =>
    slot !== "reference" && run.primary && isFinished(run) ? slot.index : []
  );
  // The answers stand, whatever befalls their figures.
  const drawing = truth && !bare && study === "comparison"
    ? await step("figures", () => surviving(truth.run, () => call("figures", found, drawn)))
    : undefined;
  const figures = Array.isArray(drawing) ? drawing : undefined;
  if (drawing && "status" in drawing) {
    truth!.run.notices.push(`The answers were not drawn together. ${drawing.message}`);
  }

  for (let round = 1; round < rounds; round++) {
    for (const [k, runner] of runners.entries()) {
      if (!wantsMore(runner, repeats, study === "sweep")) continue;
      const { slot, who } = runner, share = (round - 1 + k / runners.length) / (rounds - 1);
      begin(`${who.method}, run ${round + 1}`, firstShare + (1 - firstShare) * share);
      const sample = await step(
        `case ${k}, round ${round}`,
        () => surviving(who, () => warmSample(call, slot)),
      );
      if ("status" in sample) runner.run = sample;
      else runner.samples.push(sample);
    }
  }
  // Last, so that the memory that they take is in no run's peak.
  const painted = truth && !bare && study === "comparison"
    ? await step("pictures", () => surviving(truth.run, () => call("pictures", found, drawn)))
    : undefined;
  const pictures = painted && "status" in painted ? undefined : painted;
  const cases = runners.map(({ run, samples }) => isFinished(run) ? withSamples(run, samples) : run);
  return {
    ...outline,
    reference: reference && cases.shift(),
    errorFloor: truth?.errorFloor,
    cases,
    figures,
    pictures,
  };
}
