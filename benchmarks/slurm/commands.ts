/** Slurm's `sbatch`, `squeue` and `scancel`, for one job array. Nothing here needs its accounting. */
import { InputError } from "../../src/errors.ts";
import { complaintOf } from "../process/command.ts";

/** A submitted array. The cluster is named only where Slurm has several. */
export interface JobArray {
  id: string;
  cluster?: string;
}

/** A task as the queue shows it. */
export interface TaskState {
  state: string;
  /** Why it waits. */
  reason: string;
}

/** The options by which the tasks are found again, and those under which sbatch submits no such array. */
const RESERVED =
  "array chdir error open-mode output parsable quiet requeue test-only wait wrap help usage version"
    .split(" ");

/** A user's defaults for these commands would hide tasks from us, or make sbatch block. */
const UNWANTED_VARIABLE = /^(SQUEUE_|SCANCEL_|SBATCH_(WAIT|ERROR)$)/;

/** Throws unless each is one long option of sbatch that does not undo ours. It takes any prefix for a whole name. */
export function checkSbatchOptions(options: readonly string[]): void {
  for (const option of options) {
    const name = /^--([a-z][a-z-]*)(=|$)/.exec(option)?.[1];
    if (!name) {
      throw new InputError(
        `--sbatch takes one long option each time, as in --sbatch=--time=30, and not ${
          JSON.stringify(option)
        }.`,
      );
    }
    const reserved = RESERVED.find((each) => each.startsWith(name));
    if (reserved) {
      throw new InputError(`Ritz cannot follow its jobs with sbatch's --${reserved}. Leave it out.`);
    }
  }
}

/** What a command prints. It throws the command's complaint. */
async function slurm(program: string, args: string[], input = ""): Promise<string> {
  const env = Object.fromEntries(
    Object.entries(Deno.env.toObject()).filter(([name]) => !UNWANTED_VARIABLE.test(name)),
  );
  let child: Deno.ChildProcess;
  try {
    // Detached, since a Ctrl-C that ended sbatch could leave a job whose id we never learn.
    child = new Deno.Command(program, {
      ...{ args, env, clearEnv: true, detached: true },
      ...{ stdin: "piped", stdout: "piped", stderr: "piped" },
    }).spawn();
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    throw new InputError(
      `Slurm's ${program} is not on the PATH. Run this on a node from which jobs are submitted.`,
    );
  }
  const [{ success, code, stdout, stderr }] = await Promise.all([
    child.output(),
    new Blob([input]).stream().pipeTo(child.stdin).catch(() => {}),
  ]);
  const [printed, complaint] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  if (success) return printed;
  throw new InputError(`${program} failed. ${complaintOf(complaint) || `Its exit code is ${code}.`}`);
}

function clusterOption({ cluster }: JobArray): string[] {
  return cluster ? [`--clusters=${cluster}`] : [];
}

/** Submits the tasks with these indices. Each runs `script` in `folder`, and adds its output to INDEX.log there. */
export async function submit(
  script: string,
  indices: readonly number[],
  folder: string,
  options: readonly string[],
): Promise<JobArray> {
  const printed = await slurm("sbatch", [
    ...["--parsable", `--array=${indices}`, "--job-name=ritz", "--nodes=1", "--ntasks=1"],
    // We resubmit, so a task that Slurm shows as ended must stay so.
    "--no-requeue",
    ...[`--chdir=${folder}`, "--output=%a.log", "--open-mode=append"],
    ...options,
  ], script);
  const [, id, cluster] = /^(\d+)(?:;(\S+))?$/.exec(printed.trim().split("\n").at(-1)!) ?? [];
  if (id) return { id, cluster };
  throw new InputError(
    `sbatch gave no job id, but ${JSON.stringify(printed.slice(-200))}. Look for the job with squeue.`,
  );
}

/**
 * The tasks that Slurm still remembers, by index. It forgets those that ended, by default after five minutes. Those
 * that were cancelled before they began share one entry, whose index is NaN.
 */
export async function taskStates(array: JobArray): Promise<Map<number, TaskState>> {
  const args = ["--noheader", "--array", "--states=all", `--jobs=${array.id}`, "--format=%K|%T|%r"];
  const printed = await slurm("squeue", [...args, ...clusterOption(array)]).catch((error) => {
    if (/Invalid job id/i.test(error.message)) return "";
    throw error;
  });
  return new Map(
    printed.matchAll(/^(\d+|N\/A)\|(\w+)\|(.*)$/gm).map((
      [, index, state, reason],
    ) => [Number(index), { state, reason }]),
  );
}

/** Cancels all tasks that have not ended. */
export async function cancel(array: JobArray): Promise<void> {
  await slurm("scancel", ["--quiet", ...clusterOption(array), array.id]);
}
