/** One timed run of one method, as a case of the record. */
import { InputError } from "../../src/errors.ts";
import { type Method, type Request, runMethod } from "../../src/problems/method.ts";
import type { Problem } from "../../src/problems/problem.ts";
import type { Result, Work } from "../../src/problems/result.ts";
import { measuredOrder, thinned } from "../record/history.ts";
import type { AbandonedCase, Case, FinishedCase } from "../record/schema.ts";
import { storableAnswer, storableFigures, storableOptions } from "../record/storable.ts";
import type { Judge } from "./judge.ts";
import type { Trial } from "./trials.ts";

/** The share of a run's time that may lie outside the method's own phases without being shown. */
const UNTIMED_SHARE = 0.02;

/** Runs the method. Our own clock decides, so a method cannot leave work out of its time. */
export async function timedRun(
  { method, settings }: Trial,
  problem: Problem,
  request: Request,
): Promise<Result> {
  const start = performance.now();
  const result = await runMethod(method, problem, request, settings);
  const seconds = (performance.now() - start) / 1000, { work } = result, untimed = seconds - work.seconds;
  if (untimed <= UNTIMED_SHARE * seconds) return result;
  const phases: Work["phases"] = { ...work.phases, other: (work.phases.other ?? 0) + untimed };
  return { ...result, work: { ...work, seconds, phases } };
}

/** The part of a row that is known before the run. */
export type Identity = Pick<Case, "method" | "options" | "defaults" | "primary" | "baseline">;

/** The value that a schema fills in, or else the rule in its description: "(default 2 x count)", "hard (default)". */
function defaultOf(option: Method["options"]["shape"][string]): unknown {
  const description: string = option.description ?? "";
  const stated = /\(default:? (.+)\)|([\w-]+) \((?:the )?default\)/.exec(description);
  return option.safeParse(undefined).data ?? stated?.[1] ?? stated?.[2] ?? null;
}

/** Who runs, and with what. */
export function identity({ method, settings, primary }: Trial): Identity {
  const unset = Object.entries(method.options.shape).filter(([name]) => settings[name] === undefined);
  const defaults = storableOptions(
    Object.fromEntries(unset.map(([name, option]) => [name, defaultOf(option)])),
  );
  return {
    method: method.id,
    options: storableOptions(settings),
    defaults,
    primary,
    baseline: method.baseline,
  };
}

/** The row of an answer that has not been scored. */
export function finished(trial: Trial, result: Result): FinishedCase {
  const { converged, history, figures } = result;
  return {
    ...identity(trial),
    status: converged ? "converged" : "unconverged",
    ...storableAnswer(result),
    ...(history.length > 0 && {
      history: thinned(history),
      measuredOrder: measuredOrder(history),
      theoreticalOrder: trial.method.order,
    }),
    ...(figures && trial.primary && { figures: storableFigures(figures) }),
  };
}

/** Whether a method is the one that the reference uses on this problem. */
function repeats({ work }: Result, truth: Result, worstError?: number): boolean {
  const counts = ["iterations", "products", "solves"] as const;
  return worstError === 0 && work.iterations > 0 && counts.every((name) => work[name] === truth.work[name]);
}

/** The row of an answer with its errors. One that is short or wrong is unconverged, whatever the method says. */
export async function scored(trial: Trial, result: Result, judge: Judge): Promise<FinishedCase> {
  const unscored = finished(trial, result), { notices = [], ...score } = await judge.score(result);
  const run = { ...unscored, ...score }, { missing = 0, spurious = 0, worstError = 0 } = score;
  const found = result.eigenvalues.length, wanted = judge.truth.eigenvalues.length;
  const noun = judge.problem.kind === "structure" ? "modes" : "eigenvalues";
  const fallShort = (sentence: string): void => {
    run.status = "unconverged";
    if (result.converged || run.notices.length === 0) run.notices.push(sentence);
  };
  if (missing + spurious > Math.max(0, wanted - found)) {
    fallShort(`Of the ${wanted} ${noun} wanted it missed ${missing}, and it returned ${spurious} besides.`);
  } else if (found < wanted) fallShort(`It returned ${found} of ${wanted} ${noun}.`);
  else if (trial.method.role === "solver" && wanted > 0 && worstError > judge.tolerance) {
    fallShort(`Its ${noun} are not the reference's: one differs by ${worstError.toExponential(1)}.`);
  }
  if (repeats(result, judge.truth, score.worstError)) {
    run.notices.push("It took the same steps as the reference, so its error of 0 is no independent check.");
  }
  run.notices.push(...notices);
  return run;
}

/** The row of a method that threw. */
export function abandoned(trial: Trial, error: unknown): AbandonedCase {
  return error instanceof InputError
    ? { ...identity(trial), status: "refused", message: error.message }
    : { ...identity(trial), status: "failed", message: String(error) };
}
