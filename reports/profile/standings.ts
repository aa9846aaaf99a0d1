/** How the methods of a performance profile stand to the best on each problem. */
import type { PerformanceProfile } from "../../benchmarks/record/schema.ts";
import { counted, listed } from "../format.ts";
import type { Finding } from "../layout/text.tsx";
import { methodName } from "../methods.ts";

/** What is compared. */
export type Cost = "seconds" | "applications";

/** One method over all problems. */
export interface Standing {
  method: string;
  /** On how many it was run and did not refuse. */
  attempted: number;
  /** Its cost over the least cost, on each problem that it solved; ascending. */
  ratios: number[];
}

/** A reference may be dense, and then has no products to count, so it stands only in time. */
export function standings({ problems }: PerformanceProfile, cost: Cost): Standing[] {
  const rated = problems.flatMap((problem) => {
    const runs = problem.runs.filter(({ method }) => cost === "seconds" || method !== "reference");
    const best = Math.min(...runs.map((run) => run[cost] || Infinity));
    return runs.map((run) => ({ ...run, ratio: run[cost] ? run[cost] / best : undefined }));
  });
  return [...Map.groupBy(rated, ({ method }) => method)].map(([method, runs]) => ({
    method,
    attempted: runs.filter(({ status }) => status !== "refused").length,
    ratios: runs.flatMap(({ ratio }) => ratio ?? []).sort((a, b) => a - b),
  }));
}

/** On how many problems a method is the best. */
export function wins({ ratios }: Standing): number {
  return ratios.filter((ratio) => ratio === 1).length;
}

/** Who is the best most often, as a sentence; `best` is "fastest" or the like. */
export function leaderSentence(profile: PerformanceProfile, cost: Cost, best: string): string {
  const all = standings(profile, cost), most = Math.max(0, ...all.map(wins));
  if (most === 0) return "No problem was solved.";
  const leaders = all.filter((standing) => wins(standing) === most).map(({ method }) => methodName(method));
  return `${listed(leaders)} ${leaders.length > 1 ? "are each" : "is"} the ${best} on ${most} of ${
    counted(profile.problems.length, "problem")
  }.`;
}

/** Who is fastest, and who failed on a problem that it took on. */
export function profileFindings(profile: PerformanceProfile): Finding[] {
  const short = standings(profile, "seconds").filter(({ attempted, ratios }) => ratios.length < attempted);
  return [
    { tone: "plain", text: leaderSentence(profile, "seconds", "fastest") },
    ...short.map(({ method, attempted, ratios }): Finding => ({
      tone: "bad",
      text: `${methodName(method)} solved ${ratios.length} of the ${
        counted(attempted, "problem")
      } that it took on.`,
    })),
  ];
}
