/** Times the reading of large Matrix Market files, which it writes first. */
import { join } from "node:path";
import { writeFiles } from "../../src/io/output.ts";
import { seededRandom } from "../../src/linalg/random.ts";
import { runProgram } from "../peers/program.ts";
import { temporaryFolder } from "../process/command.ts";
import type { Timing, TimingRow } from "../record/schema.ts";
import type { RunHarness } from "../run_suites.ts";
import type { ReadingPlan } from "../suite.ts";
import { type Entrant, runContest, type Sample } from "./contest.ts";

/** Sums of millions of positive terms in two orders agree to this. One lost entry changes the count. */
const AGREEMENT = 1e-10;
/** The entries of a column, as for a mesh of bricks with one unknown at each node. */
const PER_COLUMN = 27;
/** A prime: steps of this many entries visit each once, unless it divides their number. */
const STRIDE = 1_000_003;

interface Staged {
  path: string;
  /** The number of entries, and the sum of |a_ij| (1 + i + 2 j) with i and j from 0. */
  answer: number[];
  matrixBytes: number;
}

/** Writes a banded matrix with random values of 16 digits, in a file of at least this size. */
async function stage(
  folder: string,
  megabytes: number,
  isScattered: boolean,
  seed?: number,
): Promise<Staged> {
  const bytesFor = (order: number): number => {
    let digits = 0;
    for (let power = 1; power <= order; power *= 10) digits += order - power + 1;
    // Each index comes PER_COLUMN times as a row and as a column. Half the values have a minus.
    return PER_COLUMN * (2 * digits + 23.5 * order);
  };
  let order = PER_COLUMN;
  while (bytesFor(order) < 1e6 * megabytes) order = Math.ceil(1.001 * order);
  const count = PER_COLUMN * order, random = seededRandom(seed), name = `${megabytes}-${isScattered}.mtx`;
  let checksum = 0;
  function* lines(): Generator<string> {
    let text = `%%MatrixMarket matrix coordinate real general\n${order} ${order} ${count}\n`;
    for (let n = 0, k = 0; n < count; n++, k = (k + (isScattered ? STRIDE : 1)) % count) {
      const j = Math.floor(k / PER_COLUMN), i = (j + k % PER_COLUMN) % order;
      const value = (2e6 * random() - 1e6).toExponential(15);
      checksum += Math.abs(Number(value)) * (1 + i + 2 * j);
      text += `${i + 1} ${j + 1} ${value}\n`;
      if (text.length < 2 ** 16) continue;
      yield text;
      text = "";
    }
    yield text;
  }
  await writeFiles(folder, { [name]: lines() });
  return { path: join(folder, name), answer: [count, checksum], matrixBytes: 12 * count + 4 * (order + 1) };
}

/** Runs each contest of the plan. */
export async function timeFileReading(
  plan: ReadingPlan,
  { seed, onProgress, isolation }: RunHarness = {},
): Promise<Timing> {
  const { id, title, repeats, contests } = plan, rows: TimingRow[] = [], files = new Map<string, Staged>();
  await using folder = await temporaryFolder("reading");
  for (const [i, { work, isScattered = false, ...contest }] of contests.entries()) {
    const report = (phase: string, share: number): void =>
      onProgress?.({ phase: `${work}: ${phase}`, done: i + share, total: contests.length });
    report("writing", 0);
    const entrants: Entrant[] = [];
    for (const { program, megabytes, targetMemoryRatio, ...entry } of contest.entrants) {
      const key = `${megabytes} ${isScattered}`, found = await program();
      if (!files.has(key)) files.set(key, await stage(folder.path, megabytes, isScattered, seed));
      const { path, answer, matrixBytes } = files.get(key)!;
      const run = async (command: string[]): Promise<Sample> => {
        const { eigenvalues: given, seconds, peakBytes = NaN, note } = await runProgram(
          [...command, path],
          isolation?.limits,
        );
        const memory = `${(peakBytes / matrixBytes).toFixed(2)} times the matrix's ${
          Math.round(matrixBytes / 1e6)
        } MB`;
        return {
          seconds,
          peakBytes,
          answer: given.map((value, k) => Number(value) / answer[k]),
          note: `${note}; peak ${memory}`,
        };
      };
      const targetBytes = targetMemoryRatio && targetMemoryRatio * matrixBytes;
      entrants.push({
        ...entry,
        targetBytes,
        ..."missing" in found ? found : { run: () => run(found.command) },
      });
    }
    const expected = { source: "what was written", answer: [1, 1] };
    const onRun = (entrant: string, done: number, total: number): void => report(entrant, done / total);
    rows.push(...await runContest({ work, entrants, repeats, expected, tolerance: AGREEMENT, onRun }));
  }
  const method = [
    `The files list a real general matrix with ${PER_COLUMN} entries in each column, as random numbers of 16 digits.`,
    `Each program runs in a new process. Each time is the median of ${repeats} interleaved runs, and leaves out only`,
    "the start of the program. Memory is the peak resident size of the whole process, and the matrix's is that of its",
    "compressed columns. The error is the relative difference of the count and a weighted sum of the entries from",
    `those that were written; above ${AGREEMENT} the run fails.`,
  ].join(" ");
  return { type: "timing", id, title, method, rows };
}
