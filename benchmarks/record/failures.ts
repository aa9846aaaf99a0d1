/** Which outcomes of a study are failures. A refusal, a missing peer and a missed speed target are not. */
import { type Comparison, isFinished, type Study } from "./schema.ts";

function comparisonFailures({ reference, errorFloor, cases }: Comparison): string[] {
  const failures: string[] = [], { worstError = 0 } = reference;
  if (reference.status !== "converged") failures.push("the reference did not converge.");
  else if (reference.certified === false) failures.push("the reference is not certified.");
  if (worstError > errorFloor) {
    failures.push(`the reference differs from the closed form by ${worstError.toExponential(1)}.`);
  }
  for (const run of cases) {
    if (!isFinished(run) && run.status === "failed") failures.push(`${run.method} failed. ${run.message}`);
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
      );
  }
  return study.rows.filter(({ status }) => status === "failed")
    .map(({ work, entrant, note }) => `${work}: ${entrant} failed. ${note}`);
}
