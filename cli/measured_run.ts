/** What `compare`, `bench` and `reproduce` share: from a job and its flags to the run record. */
import { totalmem } from "node:os";
import { resolve } from "node:path";
import process from "node:process";
import { Journal } from "../benchmarks/cache/journal.ts";
import { type Store, storedPath } from "../benchmarks/cache/store.ts";
import type { Limits } from "../benchmarks/process/limits.ts";
import { codeVersion } from "../benchmarks/record/code_version.ts";
import { createRecord } from "../benchmarks/record/create.ts";
import type { Job, RunRecord, Study } from "../benchmarks/record/schema.ts";
import type { RunHarness } from "../benchmarks/run_suites.ts";
import { cacheFolder } from "../datasets/public_data.ts";
import { InputError } from "../src/errors.ts";
import { DEFAULT_SEED } from "../src/linalg/random.ts";
import { publish } from "./files/publish.ts";
import type { CommonFlags } from "./flags.ts";
import { withProgress } from "./text/progress.ts";
import { printNotices } from "./text/terminal.ts";

const SECONDS = 3600, QUICK_SECONDS = 300, MEMORY_SHARE = 0.9;

/** The flags of a command that measures cases. */
export interface MeasureFlags extends CommonFlags {
  repeats?: number;
  /** In seconds. */
  timeLimit?: number;
  /** In gigabytes. */
  memoryLimit?: number;
  fresh?: boolean;
  /** URLs, for `loadPlugins`. */
  plugins?: string[];
}

/** A job that is ready to run. */
export interface Task {
  title: string;
  job: Job;
  /** What besides the job and the flags must be the same for a run to resume. */
  identity?: unknown;
  /** Its cases cannot be isolated. */
  inProcess?: boolean;
  run(harness: RunHarness & { journal: Journal }): Promise<Study[]>;
  /** Adds to the finished record. */
  amend?(record: RunRecord): RunRecord;
}

function limitsOf({ job }: Task, { timeLimit, memoryLimit }: MeasureFlags): Limits {
  const machine = Math.min(totalmem(), process.constrainedMemory?.() || Infinity);
  return {
    seconds: timeLimit ?? (job.type === "bench" && job.profile === "quick" ? QUICK_SECONDS : SECONDS),
    bytes: Math.round(memoryLimit ? 1e9 * memoryLimit : MEMORY_SHARE * machine),
  };
}

/** Runs a task on the back end in use. Without a `store` nothing is cached, and without a `journal` nothing resumes. */
export async function recordOf(
  task: Task,
  flags: MeasureFlags,
  { store, journal = new Journal() }: { store?: Store; journal?: Journal } = {},
): Promise<RunRecord> {
  const { title, job } = task, { seed = DEFAULT_SEED, repeats, plugins } = flags;
  const limits = task.inProcess ? undefined : limitsOf(task, flags);
  const before = store?.code ?? codeVersion(plugins);
  const studies = await withProgress(title, (onProgress) =>
    task.run({
      ...{ seed, onProgress, journal, repeats: repeats ?? "auto" },
      // Whoever asks for a number of runs wants them of the reference too.
      cachedTime: repeats === undefined,
      isolation: limits && { limits, plugins, store },
    }));
  const changed = before !== codeVersion(plugins);
  if (changed) printNotices(["The code changed during the run, so its cases may be of different versions."]);
  const record = createRecord({
    ...{ title, command: Deno.args, job, studies, seed, repeats, limits, plugins },
    profile: job.type === "bench" ? job.profile : undefined,
    code: changed ? `${before}-changed` : before,
  });
  return task.amend?.(record) ?? record;
}

/** Runs a task, or what an interruption left of it, and publishes its record in `out`. Returns its failures. */
export async function runAndPublish(task: Task, out: string, flags: MeasureFlags): Promise<string[]> {
  const { seed = DEFAULT_SEED, repeats, fresh, plugins } = flags;
  const folder = cacheFolder(), code = codeVersion(plugins);
  const store = folder && code ? { folder: resolve(folder), code } : undefined;
  const key = [task.job, task.identity, resolve(out), seed, repeats, limitsOf(task, flags)];
  const journal = new Journal(store && storedPath(store, "unfinished", key), fresh);
  if (journal.earlierSteps > 0) {
    printNotices(["Resuming an interrupted run. With --fresh it would start again."]);
  }
  const record = await recordOf(task, flags, { store: fresh ? undefined : store, journal }).catch((error) => {
    if (error instanceof InputError) journal.discard();
    throw error;
  });
  const failures = await publish(record, out, flags);
  journal.discard();
  return failures;
}
