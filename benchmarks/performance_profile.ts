/** Performance profiles (Dolan and Moré 2002), from comparisons that have been run. */
import { type Comparison, isFinished, type PerformanceProfile } from "./record/schema.ts";
import type { ProfilePlan } from "./suite.ts";

/** The detail `work` of a run whose products and solves are not known. */
export const UNCOUNTED = "uncounted";

/** The cost of each method on each problem. Only a whole and right answer has one. */
export function profileOf(
  { id, title }: ProfilePlan,
  comparisons: readonly Comparison[],
): PerformanceProfile {
  const problems = comparisons.map(({ title, reference, cases }) => ({
    name: title,
    runs: [reference, ...cases].filter(({ primary }) => primary).map((run) => ({
      method: run.method,
      status: run.status,
      ...(isFinished(run) && run.status === "converged" &&
        {
          seconds: run.work.seconds,
          // A plug-in that avoids our kernels must not win by it.
          ...(run.details?.work !== UNCOUNTED && { applications: run.work.products + run.work.solves }),
        }),
    })),
  }));
  return { type: "profile", id, title, problems };
}
