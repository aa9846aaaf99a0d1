/** `ritz reproduce`: runs again what a record describes, and compares the numbers. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { compareRuns, type Difference, type Reproduction } from "../../benchmarks/record/reproducible.ts";
import type { RunRecord } from "../../benchmarks/record/schema.ts";
import { counted, integer } from "../../reports/format.ts";
import { InputError } from "../../src/errors.ts";
import { type BackendSettings, configure } from "../../src/linalg/backend/select.ts";
import { requireRunFolder } from "../files/output_folder.ts";
import { REPORT_FILES, writeReport } from "../files/publish.ts";
import { readRecord } from "../files/read_record.ts";
import { type MeasureFlags, recordOf, type Task } from "../measured_run.ts";
import { jsonText, printable, printNotices } from "../text/terminal.ts";
import { benchTask } from "./bench.ts";
import { compareTask, inputsAreHere } from "./compare.ts";

const MOST_SHOWN = 12;

async function taskOf(name: string, { job, shards, studies }: RunRecord): Promise<Task> {
  if (!job) {
    throw new InputError(
      `${name} does not say what was run. Only records of compare and bench can be reproduced.`,
    );
  }
  if (job.type === "bench") {
    return benchTask(
      job,
      shards && studies.flatMap(({ origin }) => origin?.position ?? []),
    );
  }
  if (job.folder && !inputsAreHere(job.inputs) && existsSync(job.folder)) Deno.chdir(job.folder);
  return await compareTask({ ...job, folder: job.folder && Deno.cwd() });
}

/** The changes of circumstance that could explain a difference. */
function changes(first: RunRecord, second: RunRecord): string[] {
  const [then, now] = [first.environment, second.environment];
  const [had, has] = [first, second].map(({ settings }) => String(settings.pluginFingerprints));
  const version = ({ ritz, commit }: typeof then): string =>
    `Ritz ${ritz}${commit ? `, commit ${commit}` : ""}`;
  return [
    then.code !== now.code && `The code is not that of the record, which is from ${version(then)}.`,
    had !== has && "The plug-ins are not those of the record: their content or their order differs.",
    then.deno !== now.deno && `The record is from Deno ${then.deno}, and this is ${now.deno}.`,
  ].flatMap((sentence) => sentence || []);
}

function differenceText({ path, recorded, found }: Difference): string {
  const text = (value: unknown): string => JSON.stringify(value)?.slice(0, 160) ?? "nothing";
  return printable(`${path}: recorded ${text(recorded)}, found ${text(found)}`);
}

function verdict({ numbers, identical, exact, differences }: Reproduction): string {
  const tally = `${integer(identical)} of ${counted(numbers, "number")} are identical to the bit, ` +
    "times and memory aside.";
  if (differences.length > 0) return `Not reproduced. ${tally}`;
  if (exact) return `Reproduced. ${tally}`;
  return `Reproduced in its inputs, statuses and errors. ${tally} Only the portable back end promises them all.`;
}

/** A record is data, perhaps a stranger's, so the code that it names runs only when the user names it too. */
export function requirePlugins(name: string, needed: string[] = [], given: string[] = []): void {
  if (needed.length <= given.length) return;
  throw new InputError(
    printable(
      `${name} was made with plug-ins: ${needed.join(", ")}. If you trust them, give each with --plugin.`,
    ),
  );
}

/** Runs the command, and returns its failures. */
export async function reproduce(path: string, flags: MeasureFlags & { out?: string }): Promise<string[]> {
  const { name, record } = await readRecord(path), { backend, seed, limits, plugins = [] } = record.settings;
  if ((flags.seed ?? seed) !== seed) {
    throw new InputError(
      `${name} was run with the seed ${seed}, and another would not reproduce it. Leave out --seed.`,
    );
  }
  requirePlugins(name, plugins, flags.plugins);
  const chosen = flags.backend === "auto" ? undefined : flags.backend;
  configure({ backend: chosen ?? backend as BackendSettings["backend"], threads: flags.threads });
  const out = flags.out && resolve(flags.out);
  if (out) await requireRunFolder(out, REPORT_FILES, [name]);
  const again = await recordOf(await taskOf(name, record), {
    ...{ seed, repeats: 1, plugins: flags.plugins },
    timeLimit: flags.timeLimit ?? limits?.seconds,
    memoryLimit: flags.memoryLimit ?? (limits && limits.bytes / 1e9),
  });
  const outcome = compareRuns(record, again), { differences } = outcome;
  printNotices(changes(record, again));
  if (flags.json) console.log(jsonText({ reproduced: differences.length === 0, ...outcome }));
  else console.log([verdict(outcome), ...differences.slice(0, MOST_SHOWN).map(differenceText)].join("\n"));
  if (out) console.error(`Report: ${await writeReport(again, out)}`);
  return differences.length > 0
    ? [`${counted(differences.length, "difference")} from ${printable(name)}.`]
    : [];
}
