/** The batch script of a sharded run. Users' text enters it only in quotes, and never in an #SBATCH line. */
import { quoted } from "../process/shell.ts";

/** What each task of the array does. */
export interface ShardCommand {
  /** `ritz bench` and its arguments, but for the shard, its folder and its threads. */
  command: readonly string[];
  /** Where it runs. */
  cwd: string;
  /** Shard i is written to the folder i in this one. */
  folder: string;
  count: number;
  /** The default is the processors that Slurm gave to the task. */
  threads?: number;
}

/** The text of the script. */
export function batchScript({ command, cwd, folder, count, threads }: ShardCommand): string {
  const own = [
    `--shard "$SLURM_ARRAY_TASK_ID/${count}"`,
    `--out ${quoted(folder)}/"$SLURM_ARRAY_TASK_ID"`,
    `--threads ${threads ?? '"${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"'}`,
  ];
  return [
    "#!/bin/sh",
    `cd ${quoted(cwd)} || exit 2`,
    // The submitting command has already moved to its caller's folder.
    "unset INIT_CWD",
    `exec ${[...command.map(quoted), ...own].join(" ")}\n`,
  ].join("\n");
}
