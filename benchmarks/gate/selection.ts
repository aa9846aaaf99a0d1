/** Which runs of a baseline are made, and which are added to it. Each run is one study. */
import { isAbsolute, relative, resolve, sep } from "node:path";
import { InputError } from "../../src/errors.ts";
import { attempt } from "../attempt.ts";
import { findSuite, suites } from "../catalogue.ts";
import { type Placed, plansOf, splitName, studyName } from "../plans.ts";
import type { Profile } from "../profile.ts";
import { type Job, jobSchema } from "../record/schema.ts";
import type { GatedRun } from "./baseline.ts";

/** The other plans exist for their times alone, and are large or need other programs. */
function isGated({ plan }: Placed): boolean {
  return plan.type === "comparison" || plan.type === "sweep";
}

/** The job names the whole suite, so that a study is the same run whichever way it was asked for. */
function suiteRuns(name: string, profile: Profile): GatedRun[] {
  const job: Job = { type: "bench", suites: [splitName(name).suite], profile };
  return plansOf([findSuite(name)], profile).filter(isGated).map(({ id }) => ({
    job,
    study: id,
    groups: [],
  }));
}

/** Whether a run is that of this suite, this study or this problem. */
export function answersTo({ job, study, groups }: GatedRun, name: string): boolean {
  if (job?.type !== "bench") return groups[0]?.id === name;
  const { suite, study: wanted } = splitName(name);
  return study === name ||
    job.suites.includes(suite) && (wanted === undefined || wanted === studyName(suite, study ?? ""));
}

/** The runs, not yet made, of a suite or a study of the catalogue. */
export function catalogueRuns(name: string, profile: Profile): GatedRun[] {
  const runs = suites.flatMap(({ id }) => suiteRuns(id, profile)).filter((run) => answersTo(run, name));
  if (runs.length > 0) return runs;
  throw new InputError(
    `There is no suite or study ${JSON.stringify(name)} with a comparison or a sweep. See \`list suites\`.`,
  );
}

/** The runs, not yet made, of a record's job, for a baseline in the folder `home`. They hold no absolute path. */
export function jobRuns(job: Job, home: string): GatedRun[] {
  if (job.type === "bench") return job.suites.flatMap((id) => suiteRuns(id, job.profile));
  const { folder, inputs, labels } = job;
  if (!folder) return [{ job, groups: [] }];
  const between = (from: string, to: string): string => relative(from, to).replaceAll(sep, "/") || ".";
  const fromHome = (path: string): string => between(home, resolve(folder, path));
  // A problem is named by its paths, which are therefore kept as they were typed where possible.
  const moved = [...inputs, labels ?? ""].some(isAbsolute)
    ? { folder: ".", inputs: inputs.map(fromHome), labels: labels && fromHome(labels) }
    : { folder: fromHome(".") };
  return [{ job: { ...job, ...moved }, groups: [] }];
}

/** The place of a run's study among the plans of its job, unless the catalogue has lost it. */
export function positionOf({ job, study }: GatedRun): number | undefined {
  const plans = job?.type === "bench" && attempt(() => plansOf(job.suites.map(findSuite), job.profile)) || [];
  const position = plans.findIndex(({ id }) => id === study);
  return position < 0 ? undefined : position;
}

/** `runs`, and after them those of `more` that are not among them; and for each of `more`, its run in that list. */
export function joined(
  runs: readonly GatedRun[],
  more: readonly GatedRun[],
): { all: GatedRun[]; own: GatedRun[] } {
  const keyOf = ({ job, study }: GatedRun): string =>
    JSON.stringify([jobSchema.optional().parse(job), study]);
  const all = [...runs];
  const own = more.map((run) => all.find((other) => keyOf(other) === keyOf(run)) ?? all[all.push(run) - 1]);
  return { all, own };
}
