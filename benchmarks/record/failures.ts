/** Which outcomes of a study are failures. A refusal, a missing peer and a missed speed target are not. */
import { type Comparison, type FinishedCase, isFinished, type Study, type Sweep } from "./schema.ts";

/** The indices of the modes whose error passes its bound by more than the reference's own noise. */
export function brokenBounds({ errors = [], errorBounds = [] }: FinishedCase, errorFloor: number): number[] {
  return [...errors.keys()].filter((i) =>
    Math.abs(errors[i] ?? 0) > (errorBounds[i] ?? Infinity) + errorFloor
  );
}

function offClosedForm(worstError: number): string {
  return `the reference differs from the closed form by ${worstError.toExponential(1)}.`;
}

/** Why errors against the reference of a comparison cannot be trusted; empty if they can. */
export function referenceFaults({ reference, errorFloor }: Comparison): string[] {
  const faults: string[] = [], { worstError = 0 } = reference;
  if (reference.status !== "converged") faults.push("the reference did not converge.");
  else if (reference.certified === false) faults.push("the reference is not certified.");
  return worstError > errorFloor ? [...faults, offClosedForm(worstError)] : faults;
}

/** A sentence for each value of a sweep at which the reference says that it converged, and is wrong. */
export function wrongReferences({ parameter, problems = [], runs = [] }: Sweep): string[] {
  return runs.flatMap(({ method, status, at, worstError = 0 }) => {
    const { errorFloor = Infinity } = problems.find((problem) => problem.at === at) ?? {};
    const isWrong = method === "reference" && status === "converged" && worstError > errorFloor;
    return isWrong ? `At ${parameter} = ${at}, ${offClosedForm(worstError)}` : [];
  });
}

function comparisonFailures(study: Comparison): string[] {
  const { errorFloor, cases } = study, failures = referenceFaults(study);
  for (const run of cases) {
    if (!isFinished(run) && run.status === "failed") failures.push(`${run.method} failed. ${run.message}`);
    if (isFinished(run) && brokenBounds(run, errorFloor).length > 0) {
      failures.push(`${run.method} exceeded its error bound.`);
    }
    // The small end of a sweep and a baseline may well fall short; the run that stands for a method may not.
    if (run.status === "unconverged" && run.primary && !run.baseline) {
      failures.push(`${run.method} fell short of what was asked.`);
    }
  }
  return failures;
}

/** One sentence for each failure. A command exits with 1 if there is any. */
export function failuresOf(study: Study): string[] {
  if (study.type === "comparison") {
    return [...new Set(comparisonFailures(study))].map((failure) => `${study.title}: ${failure}`);
  }
  if (study.type === "abandoned") return [`${study.title}: ${study.message}`];
  // A profile repeats what its comparisons have said, and a sweep may well go past what a method can do.
  if (study.type === "profile") return [];
  if (study.type === "sweep") {
    return study.shortfalls.filter(({ status }) => status === "failed")
      .map(({ method, at, message }) =>
        `${study.title}: ${method} failed at ${study.parameter} = ${at}. ${message}`
      ).concat(wrongReferences(study).map((sentence) => `${study.title}: ${sentence}`));
  }
  return study.rows.filter(({ status }) => status === "failed")
    .map(({ work, entrant, note }) => `${work}: ${entrant} failed. ${note}`);
}
