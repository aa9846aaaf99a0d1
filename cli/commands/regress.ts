/** `ritz regress`: runs what a baseline describes, and judges the result against it or stores it. */
import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { type Baseline, baselineText, type GatedRun, parseBaseline } from "../../benchmarks/gate/baseline.ts";
import { condense, emptyBaseline } from "../../benchmarks/gate/condense.ts";
import { gate } from "../../benchmarks/gate/gate.ts";
import { answersTo, catalogueRuns, jobRuns, joined, positionOf } from "../../benchmarks/gate/selection.ts";
import { TIMED_REPEATS } from "../../benchmarks/gate/times.ts";
import type { Profile } from "../../benchmarks/profile.ts";
import { counted } from "../../reports/format.ts";
import { InputError } from "../../src/errors.ts";
import { onFile } from "../../src/io/file_errors.ts";
import { backend, configure } from "../../src/linalg/backend/select.ts";
import { DEFAULT_SEED } from "../../src/linalg/random.ts";
import { findingLines, GATE_FILES, outcomeJson, publishOutcome } from "../files/gate_output.ts";
import { writeOutput } from "../files/interrupts.ts";
import { exists, requireRunFolder, requireWritable } from "../files/output_folder.ts";
import { readJson, readRecord } from "../files/read_record.ts";
import { defaultReportFolder } from "../folders.ts";
import { type MeasureFlags, recordOf, type Task } from "../measured_run.ts";
import { printable, printNotices } from "../text/terminal.ts";
import { benchTask } from "./bench.ts";
import { compareTask } from "./compare.ts";
import { requirePlugins } from "./reproduce.ts";

const OWN_BASELINE = new URL("../../benchmarks/gate/baseline.json", import.meta.url);
const CANDIDATE = "candidate.json";

interface Flags extends MeasureFlags {
  baseline?: string;
  update?: boolean;
  from?: string[];
  profile?: Profile;
  time?: boolean;
  out?: string;
}

async function readBaseline(path: string, { update }: Flags): Promise<Baseline> {
  if (!await exists(path)) {
    if (update) return emptyBaseline({ backend: "portable", seed: DEFAULT_SEED });
    throw new InputError(`There is no baseline ${path}. Make it with --update.`);
  }
  const { name, json } = await readJson(path, "baseline");
  if (json?.format === "ritz-run") {
    throw new InputError(
      `${name} is a run record. Make a baseline of it: --baseline NEW --update --from ${name}.`,
    );
  }
  return parseBaseline(json, name);
}

async function recordRuns(path: string, home: string): Promise<GatedRun[]> {
  const { name, record: { job } } = await readRecord(path);
  if (!job) throw new InputError(`${name} does not say what was run. Give a record of compare or bench.`);
  const moved = job.type === "compare" && job.folder && !existsSync(job.folder);
  return jobRuns(moved ? { ...job, folder: Deno.cwd() } : job, home);
}

/** Every run of the baseline once the arguments have added theirs, and those that are to be made. */
async function select(
  { runs }: Baseline,
  names: string[],
  path: string,
  { update, from = [], profile = "quick" }: Flags,
): Promise<{ all: GatedRun[]; chosen: GatedRun[] }> {
  const asked = names.flatMap((name) => {
    const known = runs.filter((run) => answersTo(run, name));
    if (known.length > 0) return known;
    if (update) return catalogueRuns(name, profile);
    throw new InputError(
      `${path} has no suite, study or problem ${JSON.stringify(name)}. Add it with --update.`,
    );
  });
  for (const record of from) asked.push(...await recordRuns(record, dirname(path)));
  const { all, own } = joined(runs, asked);
  const chosen = names.length + from.length > 0 ? all.filter((run) => own.includes(run)) : all;
  if (chosen.length > 0) return { all, chosen };
  throw new InputError(
    `There is nothing to run for ${path}. With --update, name suites or give --from RECORD.`,
  );
}

/** The task of a run, unless the catalogue has lost its study. It enters the folder of the run's inputs. */
async function taskOf(run: GatedRun, home: string): Promise<Task | undefined> {
  const { job, study } = run, position = positionOf(run);
  if (job?.type !== "compare") {
    return job && position !== undefined ? { ...benchTask(job, [position]), title: study! } : undefined;
  }
  const folder = job.folder && resolve(home, job.folder);
  if (folder) await onFile("read", folder, () => Promise.resolve(Deno.chdir(folder)));
  return await compareTask({ ...job, folder });
}

/** A run with the groups that it gives now. Nothing comes from the cache. */
async function remade(run: GatedRun, home: string, flags: Flags): Promise<GatedRun> {
  const start = Deno.cwd(), { time, repeats = time ? TIMED_REPEATS : 1 } = flags;
  try {
    const task = await taskOf(run, home);
    if (!task) return { ...run, groups: [] };
    const measured: Task = { ...task, run: (harness) => task.run({ ...harness, bare: !time }) };
    return { ...run, groups: condense(await recordOf(measured, { ...flags, repeats }), time).runs[0].groups };
  } finally {
    Deno.chdir(start);
  }
}

function requireFitting({ baseline, update, from, profile, time, repeats }: Flags): void {
  if ((from || profile) && !update) {
    throw new InputError("--from and --profile add to a baseline. Add --update.");
  }
  if (from && !baseline) throw new InputError("--from needs a baseline of your own. Add --baseline FILE.");
  if (repeats && !time) throw new InputError("--repeats matters only to times. Add --time.");
}

function threadsOfTimes(runs: readonly GatedRun[]): number | undefined {
  return runs.flatMap(({ groups }) => groups).find(({ clock }) => clock)?.clock?.threads;
}

/** What the user should know of the runs that a baseline now has in place of the `old`. */
function updateNotices(old: readonly GatedRun[], now: readonly GatedRun[]): string[] {
  const failures = now.flatMap(({ groups }) => groups).flatMap(({ id, abandoned, cases }) =>
    abandoned === undefined
      ? cases.filter(({ status }) => status === "failed").map(({ method }) => `${id}: ${method} failed`)
      : `${id} gave nothing`
  );
  const untimed = threadsOfTimes(old) && !threadsOfTimes(now);
  return failures.map((failure) => `${failure}, and the baseline accepts that from now on.`)
    .concat(untimed ? "The old times are dropped. With --time they would be measured again." : []);
}

/** Runs the command, and returns its failures. */
export async function regress(names: string[], flags: Flags): Promise<string[]> {
  requireFitting(flags);
  const path = resolve(flags.baseline ?? fileURLToPath(OWN_BASELINE)), home = dirname(path);
  const { update, time, plugins, out = defaultReportFolder("regress") } = flags;
  const stored = await readBaseline(path, flags), { seed = stored.seed } = flags;
  requirePlugins(path, stored.plugins, plugins);
  const { all, chosen } = await select(stored, names, path, flags);
  if (time && !update && !threadsOfTimes(chosen)) {
    throw new InputError(
      `${path} has no times. Measure them on this kind of machine, before the change, with --update --time.`,
    );
  }
  configure({
    backend: (flags.backend ?? "auto") === "auto" ? stored.backend : flags.backend,
    threads: flags.threads ?? (time ? threadsOfTimes(chosen) : undefined),
  });
  const head = emptyBaseline({ backend: backend().name, seed, plugins });
  const mixed = chosen.length < all.length && (head.backend !== stored.backend || seed !== stored.seed);
  if (update && mixed) {
    throw new InputError(`The rest of ${path} has another back end or seed. Update all of it first.`);
  }
  if (update) await requireWritable(home, [basename(path)], [], "Choose another path for --baseline.");
  else await requireRunFolder(out, [...GATE_FILES, CANDIDATE], [path]);

  const made = new Map<GatedRun, GatedRun>();
  for (const run of chosen) made.set(run, await remade(run, home, { ...flags, seed }));
  const runs = all.flatMap((run) => made.get(run) ?? (mixed ? [] : run)).filter(({ groups }) =>
    groups.length > 0
  );
  const text = baselineText({ ...head, runs }), now = [...made.values()];
  const outcome = gate({ ...stored, runs: chosen }, { ...head, runs: now }, time && !update);
  if (!update) return await publishOutcome(outcome, { ...flags, out }, { [CANDIDATE]: text });

  await writeOutput(home, { [basename(path)]: text });
  printNotices(updateNotices(chosen, now));
  const cases = counted(runs.flatMap(({ groups }) => groups).flatMap(({ cases }) => cases).length, "case");
  const lines = [...findingLines(outcome), `Baseline: ${printable(path)}, with ${cases}.`];
  console.log(flags.json ? outcomeJson(outcome) : lines.join("\n"));
  return [];
}
