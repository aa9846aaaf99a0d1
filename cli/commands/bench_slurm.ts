/** `ritz bench --executor slurm`: the shards as a job array, and their merged record. */
import { createHash } from "node:crypto";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { attempt } from "../../benchmarks/attempt.ts";
import { complaintOf, denoCommand } from "../../benchmarks/process/command.ts";
import { codeVersion } from "../../benchmarks/record/code_version.ts";
import { mergeShards, type Named } from "../../benchmarks/record/shards.ts";
import { runArray } from "../../benchmarks/slurm/array.ts";
import { checkSbatchOptions } from "../../benchmarks/slurm/commands.ts";
import { batchScript } from "../../benchmarks/slurm/script.ts";
import { InputError } from "../../src/errors.ts";
import { backend } from "../../src/linalg/backend/select.ts";
import { interruptible, writeOutput } from "../files/interrupts.ts";
import { publish } from "../files/publish.ts";
import { readRecord } from "../files/read_record.ts";
import type { MeasureFlags } from "../measured_run.ts";
import { printable } from "../text/terminal.ts";

/** By default Slurm allows no larger index in an array. */
const MOST_SHARDS = 1000;
const RETRIES = 2;

/** The flags that only this executor takes. */
export interface SlurmFlags {
  shards?: number;
  retries?: number;
  sbatch?: string[];
}

type Flags = MeasureFlags & SlurmFlags & { profile: string };

/** The arguments that all shards share. The back end is chosen here, since shards on two could not be merged. */
function sharedArguments(suites: readonly string[], flags: Flags): string[] {
  const { profile, seed, repeats, timeLimit, memoryLimit, plugins = [] } = flags;
  const values = {
    profile,
    backend: backend().name,
    seed,
    repeats,
    "time-limit": timeLimit,
    "memory-limit": memoryLimit,
  };
  return [
    "bench",
    ...suites,
    ...Object.entries(values).flatMap(([name, value]) => value === undefined ? [] : `--${name}=${value}`),
    ...plugins.map((url) => `--plugin=${fileURLToPath(url)}`),
  ];
}

/** Runs suites of so many `studies`, publishes the record in `out`, and returns the failures. */
export async function benchOnSlurm(
  suites: readonly string[],
  studies: number,
  out: string,
  flags: Flags,
): Promise<string[]> {
  const { threads, fresh, retries = RETRIES, sbatch = [] } = flags;
  checkSbatchOptions(sbatch);
  const count = Math.min(flags.shards ?? MOST_SHARDS, studies), args = sharedArguments(suites, flags);
  // Named by all that makes the run, so that only the same command finds what an interruption left.
  const code = codeVersion(flags.plugins),
    key = JSON.stringify([args, count, threads, code, Deno.version.deno]);
  const folder = resolve(out, `slurm-${createHash("sha256").update(key).digest("hex").slice(0, 8)}`);
  if (/[%\\]/.test(folder)) {
    throw new InputError(
      `Slurm reads % and \\ in the path of a log as patterns. Give an --out without them.`,
    );
  }
  const indices = Array.from({ length: count }, (_, i) => i + 1), records = new Map<number, Named>();
  const partOf = (index: number): string => join(folder, String(index));
  const discard = (index: number): void => attempt(() => Deno.removeSync(partOf(index), { recursive: true }));
  const read = (index: number): Promise<Named | undefined> =>
    readRecord(partOf(index)).catch(() => undefined);
  for (const index of indices) {
    if (fresh || !code || (await read(index))?.record.environment.code !== code) discard(index);
  }
  const command = [...denoCommand(import.meta.resolve("../main.ts")), ...args, ...fresh ? ["--fresh"] : []];
  const script = batchScript({ command, cwd: Deno.cwd(), folder, count, threads });
  await writeOutput(folder, { "task.sh": script });

  const failed = await interruptible(
    "the same command goes on from the shards that were finished.",
    (signal) =>
      runArray({
        ...{ script, indices, folder, retries, signal },
        options: [...threads ? [`--cpus-per-task=${threads}`] : [], ...sbatch],
        say: (sentence) => console.error(printable(sentence)),
        async isDone(index): Promise<boolean> {
          const found = await read(index);
          if (found) records.set(index, found);
          return found !== undefined;
        },
      }),
  );
  const lost = [...failed].map(([index, state]) => {
    const log = `${partOf(index)}.log`, words = attempt(() => complaintOf(Deno.readTextFileSync(log)));
    return printable(
      `Shard ${index}/${count} left no record, and last ended as ${state}. ` +
        (words ? `${log} ends: ${words}` : `It left no log. Do the nodes see ${folder}?`),
    );
  });
  if (records.size === 0) return lost;
  const merged = mergeShards(indices.flatMap((index) => records.get(index) ?? []));
  const failures = await publish({ ...merged, command: Deno.args }, out, flags);
  // Otherwise the next run would take them for its own, and measure nothing.
  if (lost.length === 0) indices.forEach(discard);
  return [...failures, ...lost];
}
