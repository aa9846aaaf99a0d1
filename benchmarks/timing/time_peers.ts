/** Times whole programs on the same files. */
import { programEntrant } from "../peers/entrant.ts";
import { temporaryFolder } from "../process/command.ts";
import type { Timing, TimingRow } from "../record/schema.ts";
import type { RunHarness } from "../run_suites.ts";
import type { PeerPlan } from "../suite.ts";
import { type Entrant, runContest } from "./contest.ts";

/** Runs each program of the plan on each of its tasks. */
export async function timePeers(plan: PeerPlan, { onProgress, isolation }: RunHarness = {}): Promise<Timing> {
  const { id, title, tasks, repeats } = plan, rows: TimingRow[] = [];
  await using folder = await temporaryFolder("peers");
  const entrants: Entrant[] = [];
  for (const { program, ...entry } of plan.entrants) {
    entrants.push(await programEntrant(entry, program, folder.path, { limits: isolation?.limits }));
  }
  for (const [i, { work, tolerance, stage }] of tasks.entries()) {
    const report = (phase: string, share: number): void =>
      onProgress?.({ phase: `${work}: ${phase}`, done: i + share, total: tasks.length });
    report("building", 0);
    const { expected, fingerprint, missing } = await stage(folder.path);
    const measured = await runContest({
      ...{ work, repeats, expected, tolerance },
      entrants: missing ? entrants.map((entrant) => ({ ...entrant, missing })) : entrants,
      onRun: (entrant, done, total) => report(entrant, done / total),
    });
    rows.push(...measured.map((row) => ({ ...row, fingerprint })));
  }
  const slow = plan.entrants.filter(({ once }) => once).map(({ name }) => name);
  const method = [
    "Each program runs in a new process, on the same input and in the same environment.",
    repeats === 1
      ? "Each time is that of one run."
      : `Each time is the median of ${repeats} interleaved runs${
        slow.length > 0 ? `, but that of one run for ${slow.join(" and ")}` : ""
      }.`,
    plan.description,
    "Memory is the peak resident size of the process.",
    `A run fails if its error is above ${Math.max(...tasks.map(({ tolerance }) => tolerance))}.`,
  ].join(" ");
  return { type: "timing", id, title, method, rows };
}
