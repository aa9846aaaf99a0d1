/** From a run record to what the gate keeps of it. */
import { createHash } from "node:crypto";
import { posix } from "node:path";
import { workOf } from "../record/reproducible.ts";
import type {
  AbandonedCase,
  Comparison,
  FinishedCase,
  RunRecord,
  Study,
  Sweep,
  Timing,
} from "../record/schema.ts";
import { type Baseline, BASELINE_VERSION, type GatedCase, type Group } from "./baseline.ts";

const FINGERPRINT_DIGITS = 16, DEFAULTS_DIGITS = 6, MESSAGE_LENGTH = 200;

/** A case of a comparison or of a sweep, which keeps less. */
type Run =
  & { label?: string }
  & (
    | Pick<FinishedCase, "method" | "options" | "status"> & Partial<FinishedCase>
    | Omit<AbandonedCase, "primary">
  );

/** Far more digits than any limit of the gate needs. */
function short(value: number): number {
  return Number(value.toPrecision(3));
}

function shortTimes(samples?: readonly number[]): number[] | undefined {
  return samples?.every((seconds) => seconds > 0) ? samples.map(short) : undefined;
}

function caseOf(run: Run): GatedCase {
  const { method, label, options } = run;
  const who = { method, label, options: Object.keys(options).length > 0 ? options : undefined };
  if ("message" in run) return { ...who, status: run.status, message: run.message.slice(0, MESSAGE_LENGTH) };
  const { worstError, residuals = [], measuredOrder, missing = 0, spurious = 0, work, measurement } = run;
  return {
    ...who,
    status: run.status === "converged" ? undefined : run.status,
    certified: run.certified,
    error: worstError && short(worstError),
    residual: residuals.length > 0 ? short(residuals.reduce((a, b) => Math.max(a, b))) : undefined,
    order: measuredOrder && short(measuredOrder),
    wrong: missing + spurious || undefined,
    size: run.reducedOrder,
    products: work?.products || undefined,
    factorisations: work?.factorisations || undefined,
    solves: work?.solves || undefined,
    iterations: work?.iterations || undefined,
    // A time from the cache has no calibration in this run.
    seconds: measurement?.cachedAt ? undefined : shortTimes(measurement?.samples),
  };
}

function defaultsOf(runs: readonly Run[]): Group["defaults"] {
  return Object.fromEntries(
    [...Map.groupBy(runs, ({ method }) => method)].map(([method, own]) => {
      const stated = Object.entries(Object.assign({}, ...own.map(({ defaults }) => defaults))).sort();
      const hash = createHash("sha256").update(JSON.stringify(stated)).digest("hex");
      return [method, hash.slice(0, DEFAULTS_DIGITS)];
    }),
  );
}

function comparisonGroup(study: Comparison): Group {
  const { id, problem, count, target, errorFloor, fits } = study, runs = [study.reference, ...study.cases];
  const rates = fits.map(({ method, rate, orders }) => [method, { rate: short(rate), sizes: orders }]);
  return {
    ...{ id, kind: problem.kind, fingerprint: problem.fingerprint, count, target, errorFloor },
    defaults: defaultsOf(runs),
    rates: rates.length > 0 ? Object.fromEntries(rates) : undefined,
    cases: runs.map(caseOf),
  };
}

function sweepGroups({ id, parameter, problems = [], runs = [], shortfalls }: Sweep): Group[] {
  const abandoned = shortfalls.flatMap(({ status, ...run }) =>
    status === "refused" || status === "failed" ? [{ ...run, status, options: {} }] : []
  );
  return [...Map.groupBy([...runs, ...abandoned], ({ at }) => at)].sort(([a], [b]) => a - b).map(
    ([at, own]) => {
      const { kind, fingerprint, errorFloor } = problems.find((problem) => problem.at === at) ?? {};
      return {
        ...{ id: `${id}, ${parameter} ${at}`, kind, fingerprint, errorFloor },
        defaults: defaultsOf(own),
        cases: own.map(caseOf),
      };
    },
  );
}

function timingGroups({ id, rows }: Timing): Group[] {
  return [...Map.groupBy(rows, ({ work }) => work)].map(([work, own]) => ({
    id: `${id}, ${workOf(work)}`,
    fingerprint: own.find(({ fingerprint }) => fingerprint)?.fingerprint,
    cases: own.map(({ entrant, status, note, error, portable, samples }) =>
      status === "measured"
        ? {
          method: entrant,
          error: portable ? error && short(error) : undefined,
          seconds: shortTimes(samples),
        }
        : { method: entrant, status, message: note?.slice(0, MESSAGE_LENGTH) }
    ),
  }));
}

function groupsOf(study: Study): Group[] {
  switch (study.type) {
    case "comparison":
      return [comparisonGroup(study)];
    case "sweep":
      return sweepGroups(study);
    case "timing":
      return timingGroups(study);
    case "abandoned":
      return [{ id: study.id, abandoned: study.message.slice(0, MESSAGE_LENGTH), cases: [] }];
    case "profile":
      // It repeats its comparisons.
      return [];
  }
}

/** A baseline without runs, for those with these settings. */
export function emptyBaseline(
  { backend, seed, plugins }: Pick<RunRecord["settings"], "backend" | "seed" | "plugins">,
): Baseline {
  return {
    format: "ritz-baseline",
    version: BASELINE_VERSION,
    backend: backend as Baseline["backend"],
    seed,
    plugins: plugins?.length ? plugins.map((url) => posix.basename(url)) : undefined,
    runs: [],
  };
}

/** The baseline of one record. Only if `timed` does it have times, which differ in every run. */
export function condense(record: RunRecord, timed = false): Baseline {
  const { job, calibration, studies, shards } = record;
  const groups = studies.flatMap((study) => {
    const { origin } = study, seconds = shortTimes(origin?.calibration);
    const shard = origin && shards?.plans[origin.position]?.shard;
    const { settings, environment } = shards?.parts.find(({ index }) => index === shard) ?? record;
    const clock = timed && calibration && seconds
      ? { kernel: calibration.kernel, threads: settings.threads, cpu: environment.cpu, seconds }
      : undefined;
    return groupsOf(study).map((group): Group => ({
      ...group,
      fingerprint: group.fingerprint?.slice(0, FINGERPRINT_DIGITS),
      errorFloor: group.errorFloor && short(group.errorFloor),
      clock,
      cases: clock ? group.cases : group.cases.map((run) => ({ ...run, seconds: undefined })),
    }));
  });
  return { ...emptyBaseline(record.settings), runs: [{ job, groups }] };
}
