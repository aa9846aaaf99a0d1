/** Carries out what suites declare. */
import { loadDataset } from "../datasets/catalogue.ts";
import { messageOf } from "../src/errors.ts";
import { findMethod, methods as catalogue } from "../src/methods.ts";
import type { Progress } from "../src/problems/method.ts";
import { Journal } from "./cache/journal.ts";
import { findSuite } from "./catalogue.ts";
import { comparisonLineup, runComparison } from "./compare.ts";
import type { Harness } from "./measure/measure.ts";
import { here, type Lineup, type Venue } from "./measure/stage.ts";
import { profileOf } from "./performance_profile.ts";
import { type Placed, plansOf } from "./plans.ts";
import { added } from "./plugins/added.ts";
import { Casualty } from "./process/limits.ts";
import { type Isolation, Sandbox } from "./process/sandbox.ts";
import type { Profile } from "./profile.ts";
import type { AbandonedStudy, Study } from "./record/schema.ts";
import type { ComparisonPlan, Plan, Suite, SweepPlan } from "./suite.ts";
import { runSweep, sweepLineup } from "./sweep.ts";
import { timeKernels } from "./timing/time_kernels.ts";
import { timeMethods } from "./timing/time_methods.ts";
import { timeOnline } from "./timing/time_online.ts";
import { timePeers } from "./timing/time_peers.ts";
import { timeFileReading } from "./timing/time_reading.ts";

/** How a whole run is measured. */
export interface RunHarness extends Omit<Harness, "step"> {
  /** Without it, cases run in this process. With it, the suites must be those that `findSuite` gives. */
  isolation?: Isolation;
  journal?: Journal;
}

async function lineupOf(plan: ComparisonPlan | SweepPlan, at: number): Promise<Lineup> {
  if (plan.type === "sweep") return await sweepLineup(plan, at);
  const { dataset, count, target, settings, required } = plan,
    { problem, exact } = await loadDataset(dataset);
  const listed = typeof plan.methods === "string"
    ? catalogue.filter(({ role }) => plan.methods === "all" || role === "solver")
    : plan.methods.map((id) => findMethod(id, problem.kind));
  const guests = plan.closed || typeof plan.methods === "string" ? [] : added.methods;
  const methods = [...listed, ...guests].filter(({ kind }) => kind === problem.kind).map((method) =>
    required ? { ...method, baseline: !required.includes(method.id) } : method
  );
  return comparisonLineup(problem, { methods, count, target, settings, exact });
}

/** The recipe by which a child finds a plan again. */
export function plannedLineup(
  [suite, profile, index, at]: [string, Profile, number, number],
): Promise<Lineup> {
  return lineupOf(findSuite(suite).plans(profile)[index] as ComparisonPlan | SweepPlan, at);
}

/** The plans that time themselves. An interrupted one starts again. */
function runTimings(
  plan: Exclude<Plan, { type: "comparison" | "sweep" | "profile" }>,
  options: RunHarness,
): Promise<Study> {
  switch (plan.type) {
    case "kernels":
      return timeKernels(plan, options);
    case "reading":
      return timeFileReading(plan, options);
    case "peers":
      return timePeers(plan, options);
    case "online":
      return timeOnline(plan, options);
    case "methods":
      return timeMethods(plan, options);
  }
}

async function runPlan(
  { suite, plan, index, id }: Placed,
  profile: Profile,
  earlier: Study[],
  harness: RunHarness & Required<Pick<Harness, "step">>,
): Promise<Study> {
  const { isolation, repeats, step, onProgress } = harness;
  if (plan.type === "profile") return profileOf(plan, earlier.filter((study) => study.type === "comparison"));
  if (plan.type !== "comparison" && plan.type !== "sweep") {
    const repeated = typeof repeats === "number" ? { ...plan, repeats } : plan;
    return await step("timings", () => runTimings(repeated, harness));
  }
  await using sandbox = isolation && new Sandbox(isolation);
  const venueAt = (at = 0): Venue =>
    sandbox?.venue({
      module: import.meta.url,
      name: "plannedLineup",
      argument: [suite.id, profile, index, at],
    }) ??
      here(() => lineupOf(plan, at));
  if (plan.type === "sweep") return await runSweep(plan, harness, venueAt);
  const comparison = await runComparison(venueAt(), {
    ...harness,
    // A performance profile ranks the reference by its time.
    cachedTime: harness.cachedTime && !suite.plans(profile).some(({ type }) => type === "profile"),
    onProgress: (progress) => onProgress?.({ ...progress, phase: `${plan.dataset}: ${progress.phase}` }),
  });
  return { ...comparison, id, title: plan.title ?? comparison.title };
}

/** What stands for a study that ended with this error. */
export function abandonedStudy({ id, title }: Pick<Study, "id" | "title">, error: unknown): AbandonedStudy {
  const cause = error instanceof Casualty ? error.cause : undefined;
  return {
    type: "abandoned",
    id,
    title,
    cause,
    message: messageOf(error),
  };
}

/**
 * One study for each plan of each suite, one after the other; with `positions`, for those plans only. A plan that
 * cannot be carried out gives an abandoned study, and the others go on.
 */
export async function runSuites(
  suites: readonly Suite[],
  profile: Profile,
  harness: RunHarness = {},
  positions?: readonly number[],
): Promise<Study[]> {
  const { journal = new Journal(), signal } = harness, studies: Study[] = [];
  const plans = [...plansOf(suites, profile).entries()].filter(([position]) =>
    positions?.includes(position) ?? true
  );
  for (const [i, [position, placed]] of plans.entries()) {
    const onProgress = ({ phase, done = 0, total = 1 }: Progress): void =>
      harness.onProgress?.({ phase, done: i + done / total, total: plans.length });
    const earlier = studies.filter((_, k) => plans[k][1].suite === placed.suite);
    const study = await journal.study(position, async (step) => {
      try {
        return await runPlan(placed, profile, earlier, { ...harness, step, onProgress });
      } catch (error) {
        signal?.throwIfAborted();
        return abandonedStudy(placed, error);
      }
    });
    studies.push(study);
  }
  return studies;
}
