/** `ritz bench`: benchmark suites. */
import { defaultSuites, findSuite } from "../../benchmarks/catalogue.ts";
import { plansOf } from "../../benchmarks/plans.ts";
import { added } from "../../benchmarks/plugins/added.ts";
import type { Profile } from "../../benchmarks/profile.ts";
import type { Job } from "../../benchmarks/record/schema.ts";
import { asShard, dealt, type Shard } from "../../benchmarks/record/shards.ts";
import { runSuites } from "../../benchmarks/run_suites.ts";
import { InputError } from "../../src/errors.ts";
import { configure } from "../../src/linalg/backend/select.ts";
import { requireRunFolder } from "../files/output_folder.ts";
import { REPORT_FILES } from "../files/publish.ts";
import { defaultReportFolder } from "../folders.ts";
import { type MeasureFlags, runAndPublish, type Task } from "../measured_run.ts";
import { benchOnSlurm, type SlurmFlags } from "./bench_slurm.ts";

type BenchJob = Extract<Job, { type: "bench" }>;

interface Flags extends MeasureFlags, SlurmFlags {
  executor?: "local" | "slurm";
  profile: Profile;
  shard?: Shard;
  out?: string;
}

/** The task of all the plans of a job, or of those at `positions`. */
export function benchTask(job: BenchJob, positions?: readonly number[]): Task {
  const suites = job.suites.map(findSuite);
  return {
    title: `Benchmark: ${job.suites.join(", ")}`,
    job,
    identity: positions,
    run: (harness) => runSuites(suites, job.profile, harness, positions),
  };
}

function shardTask(job: BenchJob, shard: Shard): Task {
  const plans = dealt(plansOf(job.suites.map(findSuite), job.profile), shard.count);
  const positions = [...plans.keys()].filter((position) => plans[position].shard === shard.index);
  return { ...benchTask(job, positions), amend: (record) => asShard(record, shard, plans) };
}

function requireOneExecutor(flags: Flags): void {
  if (flags.executor === "slurm" && flags.shard) {
    throw new InputError(
      "--executor slurm runs all the shards. Give their number with --shards, and no --shard.",
    );
  }
  const stray = (["shards", "retries", "sbatch"] as const).find((name) => flags[name] !== undefined);
  if (flags.executor !== "slurm" && stray) throw new InputError(`--${stray} needs --executor slurm.`);
}

/** Runs the command, and returns its failures. */
export async function bench(ids: string[], flags: Flags): Promise<string[]> {
  requireOneExecutor(flags);
  const { profile, shard } = flags;
  const usual = !flags.plugins
    ? defaultSuites
    : added.suites.length > 0
    ? added.suites
    : [findSuite("plug-ins")];
  const suites = ids.length > 0 ? [...new Set(ids)] : usual.map(({ id }) => id);
  const studies = plansOf(suites.map(findSuite), profile).filter(({ plan }) => plan.type !== "profile");
  const job: BenchJob = { type: "bench", suites, profile },
    task = shard ? shardTask(job, shard) : benchTask(job);
  const part = shard ? `-shard-${shard.index}-of-${shard.count}` : "";
  const { out = defaultReportFolder(suites.join(", ")) + part } = flags;
  configure(flags);
  await requireRunFolder(out, REPORT_FILES);
  if (flags.executor !== "slurm") return await runAndPublish(task, out, flags);
  return await benchOnSlurm(suites, studies.length, out, flags);
}
