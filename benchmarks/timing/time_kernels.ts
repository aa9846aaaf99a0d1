/** Times dense kernels against each other: ours and ml-matrix's in this process, and LAPACK's in one of its own. */
import { join } from "node:path";
import { backend, threadCount, withBackend } from "../../src/linalg/backend/select.ts";
import { seededRandom } from "../../src/linalg/random.ts";
import type { RunOptions } from "../../src/problems/method.ts";
import { programEntrant } from "../peers/entrant.ts";
import { bytesOf } from "../peers/matrix_file.ts";
import { temporaryFolder } from "../process/command.ts";
import type { Timing, TimingRow } from "../record/schema.ts";
import type { KernelPlan } from "../suite.ts";
import { type Entrant, missingBackend, runContest, type Sample } from "./contest.ts";
import type { Job, Workload } from "./kernels.ts";

/** Rounding stays a hundred times below this at the largest order, and one wrong entry far above it. */
const AGREEMENT = 1e-10;

function sample(job: Job, note?: string): Sample {
  const start = performance.now(), check = job(), seconds = (performance.now() - start) / 1000;
  return { seconds, answer: check(), note };
}

function entrant(
  { engine, ...entry }: KernelPlan["contests"][number]["entrants"][number],
  { ours, mlMatrix, input }: Workload,
  threads: number,
  folder: string,
): Entrant | Promise<Entrant> {
  if (typeof engine === "function") {
    if (!input) return { ...entry, missing: "It has no such kernel." };
    input.matrices.forEach(({ data }, k) => Deno.writeFileSync(join(folder, `${k}.bin`), bytesOf(data)));
    Deno.writeFileSync(join(folder, "v.bin"), bytesOf(input.v));
    return programEntrant(entry, engine, folder, { threads });
  }
  if (engine === "ml-matrix") {
    return mlMatrix
      ? { ...entry, run: () => sample(mlMatrix) }
      : { ...entry, missing: "It has no such kernel." };
  }
  const missing = missingBackend(engine);
  if (missing) return { ...entry, missing };
  return {
    ...entry,
    portable: engine === "portable",
    run: () => withBackend({ backend: engine, threads }, () => sample(ours, backend().description)),
  };
}

/** Runs each contest of the plan. */
export async function timeKernels(plan: KernelPlan, { seed, onProgress }: RunOptions = {}): Promise<Timing> {
  const { id, title, repeats, contests } = plan, rows: TimingRow[] = [];
  await using folder = await temporaryFolder("kernels");
  for (const [i, { kernel, order, ...contest }] of contests.entries()) {
    const threads = contest.threads === "all" ? threadCount() : contest.threads;
    const work = `${kernel.name}, order ${order}, ${threads === 1 ? "one thread" : `${threads} threads`}`;
    // A run with one thread has timed "all threads" already.
    if (rows.some((row) => row.work === work)) continue;
    const workload = kernel.workload(order, seededRandom(seed));
    const measured = await runContest({
      work,
      entrants: await Promise.all(
        contest.entrants.map((entry) => entrant(entry, workload, threads, folder.path)),
      ),
      repeats,
      warmUp: true,
      flops: kernel.flopsPerCube && kernel.flopsPerCube * order ** 3,
      expected: { source: "plain loops", answer: workload.expected },
      tolerance: AGREEMENT,
      onRun: (name, done, total) =>
        onProgress?.({ phase: `${work}: ${name}`, done: i + done / total, total: contests.length }),
    });
    rows.push(...measured);
  }
  const method = [
    `Each time is the median of ${repeats} interleaved runs on the same random matrices, after one run that is not`,
    "timed. It includes making room for the result. Every result is applied to a random vector, and the error is",
    `the largest relative difference from what plain loops give on the input; above ${AGREEMENT} the run fails.`,
  ].join(" ");
  return { type: "timing", id, title, method, rows };
}
