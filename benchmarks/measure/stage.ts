/** Where the methods of a study run: one problem, and the steps that can be taken on it. */
import type { Method, Request, RunOptions } from "../../src/problems/method.ts";
import type { Problem } from "../../src/problems/problem.ts";
import { isModal, isReduction, type Result, type Work } from "../../src/problems/result.ts";
import { errorBounds } from "../../src/reduction/error_bounds.ts";
import { cachedReference, cacheReference } from "../cache/references.ts";
import type { Store } from "../cache/store.ts";
import { kindOf } from "../kinds/catalogue.ts";
import { describeProblem } from "../record/fingerprint.ts";
import { picturesOf } from "../record/pictures.ts";
import type { AbandonedCase, Case, Comparison, FinishedCase, Measurement } from "../record/schema.ts";
import { finiteJson, finiteOrNull, storableFigures, storableOptions } from "../record/storable.ts";
import { type Exact, Judge } from "./judge.ts";
import { abandoned, finished, type Identity, identity, scored, timedRun } from "./run_trial.ts";
import type { Trial } from "./trials.ts";
import { warmUp } from "./warm_up.ts";

/** A problem, and who runs on it. */
export interface Lineup extends Pick<Request, "count" | "target"> {
  problem: Problem;
  exact?: Exact;
  /** It runs first, and the others are scored against its answer. */
  reference?: Trial;
  /** The others, given how many values the reference found. One with an `error` could not be set up. */
  trials(found: number): (Trial & { error?: unknown })[];
  /** The count that the others are asked for, where it is not the reference's. */
  wanted?(found: number): number | undefined;
  /** Whether the error of a method ends the whole study. */
  isFatal?(error: unknown, trial: Trial): boolean;
  /** Whether the primary runs of reductions get error bounds. */
  bounds?: boolean;
}

/** The reference, or one of the trials that follow from its having `found` so many values. */
export type Slot = "reference" | { found: number; index: number };

/** What one run cost. It is `cold` if it was its method's first on this problem in this process. */
export interface Sample extends Pick<Measurement, "peakBytes" | "startBytes"> {
  work: Work;
  cold: boolean;
}

/** What is known before anything runs. */
export interface Outline extends Pick<Comparison, "problem" | "target" | "errorMeaning"> {
  reference?: Identity;
}

/** The reference's row, and the error below which it cannot judge. */
export interface Verdict {
  run: FinishedCase;
  errorFloor: number;
}

/** Arguments and answers are plain JSON, so that the steps can be taken in another process. */
export class Stage {
  readonly #lineup: Lineup;
  readonly #options: RunOptions;
  readonly #store?: Store;
  readonly #warm = new Set<Method>();
  /** By the index of their trials, the primary answers of a kind that draws them together. */
  readonly #drawn = new Map<number, Result>();
  #outline?: Outline;
  #trials?: ReturnType<Lineup["trials"]>;
  #judge?: Judge;
  #latest?: Result;

  /** With a `store`, the reference's answer can be kept and recalled. */
  constructor(lineup: Lineup, options: RunOptions, store?: Store) {
    [this.#lineup, this.#options, this.#store] = [lineup, options, store];
  }

  outline(): Outline {
    const { problem, reference, target } = this.#lineup;
    return this.#outline ??= {
      problem: describeProblem(problem),
      target: target as Outline["target"],
      errorMeaning: kindOf(problem).errorMeaning,
      reference: reference && identity(reference),
    };
  }

  /** The trials, of which those that could not be set up are rows already. */
  list(found: number): (Identity | AbandonedCase)[] {
    return this.#trialsFor(found).map((trial) =>
      "error" in trial ? this.#abandon(trial, trial.error) : identity(trial)
    );
  }

  /** Lets go of the latest answer, and has the method's code compiled. */
  async prepare(slot: Slot): Promise<void> {
    this.#latest = undefined;
    await warmUp([this.#trial(slot).method]);
  }

  /** One timed run. Its answer stays for the steps that follow. */
  async run(slot: Slot): Promise<Sample | AbandonedCase> {
    const trial = this.#trial(slot), cold = !this.#warm.has(trial.method);
    this.#warm.add(trial.method);
    try {
      this.#latest = await timedRun(trial, this.#lineup.problem, this.#request(slot));
      return { work: this.#latest.work, cold };
    } catch (error) {
      return this.#abandon(trial, error);
    }
  }

  /** Takes the latest answer, which is the reference's, for the truth. */
  appoint(): Verdict | AbandonedCase {
    const { problem, exact } = this.#lineup, trial = this.#trial("reference"), truth = this.#latest!;
    try {
      const run = finished(trial, truth);
      this.#judge = new Judge(problem, trial.method, this.#request("reference"), truth, exact);
      if (isModal(truth) && truth.rigid.every(Boolean)) {
        run.notices.push("Every mode asked for is rigid, so there is no error to measure. Raise the count.");
      }
      return { run: { ...run, ...this.#judge.ownScore }, errorFloor: this.#judge.errorFloor };
    } catch (error) {
      return this.#abandon(trial, error);
    }
  }

  /** Puts the truth into the cache. */
  keep(measurement: Measurement): void {
    if (this.#store) {
      cacheReference(this.#store, this.#cacheKey(), { truth: this.#judge!.truth, measurement });
    }
  }

  /** Makes the cached answer the latest, if there is one, and returns what it cost back then. */
  recall(): Measurement | undefined {
    const cached = this.#store && cachedReference(this.#store, this.#cacheKey());
    this.#latest = cached?.truth;
    return cached?.measurement;
  }

  /** Gets the truth back in a process that has not seen it. */
  async restore(): Promise<void> {
    if (this.#judge) return;
    const outcome = this.recall() ?? await this.run("reference");
    const verdict = "status" in outcome ? outcome : this.appoint();
    if ("status" in verdict) {
      throw new Error(`The reference gave no answer the second time. ${verdict.message}`);
    }
  }

  /** The row of the latest answer, with its errors if it is to be `judged`. */
  async row(slot: Slot, judged: boolean): Promise<Case> {
    const trial = this.#trial(slot);
    try {
      const run = judged ? await scored(trial, this.#latest!, this.#judge!) : finished(trial, this.#latest!);
      // A number that no record can hold fails this case, and not the whole run at its end.
      finiteJson(run);
      if (slot !== "reference" && trial.primary && kindOf(this.#lineup.problem).figures) {
        this.#drawn.set(slot.index, this.#latest!);
      }
      return run;
    } catch (error) {
      return this.#abandon(trial, error);
    }
  }

  /** Error bounds for the latest answer, or why it has none, where it should. They are no part of its cost. */
  bound(slot: Slot): { errorBounds?: (number | null)[]; refusal?: string } {
    const { problem, bounds, target = "smallest" } = this.#lineup, result = this.#latest!;
    if (!bounds || problem.kind !== "structure" || !isReduction(result) || target !== "smallest") return {};
    if (result.errorBounds || !result.converged || result.rigid.every(Boolean)) return {};
    try {
      const found = errorBounds(problem, result, this.#request(slot));
      return "refusal" in found
        ? { refusal: found.refusal }
        : { errorBounds: found.errorBounds.map(finiteOrNull) };
    } catch (error) {
      this.#options.signal?.throwIfAborted();
      return { refusal: String(error) };
    }
  }

  /** The kind's figures of these trials together. An answer that this process has not seen is computed again. */
  async figures(found: number, indices: number[]): Promise<Comparison["figures"]> {
    const { problem } = this.#lineup, kind = kindOf(problem), results: Result[] = [];
    if (!kind.figures) return undefined;
    await this.restore();
    for (const index of indices) {
      const slot = { found, index };
      results.push(this.#drawn.get(index) ?? await timedRun(this.#trial(slot), problem, this.#request(slot)));
    }
    return storableFigures(kind.figures(problem, this.#judge!.truth, results));
  }

  /** The problem's pictures, with the partitions that these trials chose. */
  async pictures(found: number, indices: number[]): Promise<Comparison["pictures"]> {
    await this.restore();
    const trials = indices.map((index) => this.#trial({ found, index }));
    return picturesOf(this.#lineup.problem, this.#judge!.truth, trials);
  }

  #trialsFor(found: number): ReturnType<Lineup["trials"]> {
    return this.#trials ??= this.#lineup.trials(found);
  }

  #trial(slot: Slot): Trial {
    return slot === "reference" ? this.#lineup.reference! : this.#trialsFor(slot.found)[slot.index];
  }

  #request(slot: Slot): Request {
    const { count, target, wanted } = this.#lineup, { seed, signal, onProgress } = this.#options;
    const asked = slot === "reference" || !wanted ? count : wanted(slot.found);
    return { seed, signal, onProgress, target, count: asked };
  }

  /** The name is part of it, since the fingerprint of a problem that holds functions only samples them. */
  #cacheKey(): unknown {
    const { count, target, reference } = this.#lineup, { method, settings } = reference!;
    return [this.outline().problem, method.id, storableOptions(settings), count, target, this.#options.seed];
  }

  #abandon(trial: Trial, error: unknown): AbandonedCase {
    this.#options.signal?.throwIfAborted();
    if (this.#lineup.isFatal?.(error, trial)) throw error;
    return abandoned(trial, error);
  }
}

/** Takes one step of a stage, here or in another process. There it may throw a `Casualty`. */
export type Call = <Name extends keyof Stage>(
  name: Name,
  ...args: Parameters<Stage[Name]>
) => Promise<Awaited<ReturnType<Stage[Name]>>>;

/** Opens a stage. Nothing is built before the first step. */
export type Venue = (options: RunOptions) => Call;

/** A stage in this process. */
export function here(lineup: () => Lineup | Promise<Lineup>, store?: Store): Venue {
  return (options) => {
    let stage: Stage | undefined;
    return async (name, ...args) =>
      await Reflect.apply((stage ??= new Stage(await lineup(), options, store))[name], stage, args);
  };
}
