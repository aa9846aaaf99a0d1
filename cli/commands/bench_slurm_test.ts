import { assert, assertEquals, assertMatch, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { compareRuns } from "../../benchmarks/record/reproducible.ts";
import { InputError } from "../../src/errors.ts";
import { writeFiles } from "../../src/io/output.ts";
import { eventually } from "../../testing/eventually.ts";
import { needs } from "../../testing/needs.ts";
import { TestSlurm } from "../../testing/slurm.ts";
import { readRecord } from "../files/read_record.ts";
import { inFolder, ritzArguments } from "../test_commands.ts";
import { bench } from "./bench.ts";

/** While the file `stall` exists, the first process to build the second problem says where it runs and hangs. */
const PLUGIN = `
import { existsSync } from "node:fs";
import { DenseMatrix, pencil } from "@ritz/ritz";
function build(n) {
  if (n === "7" && existsSync("stall")) {
    Deno.writeTextFileSync("stall", Deno.env.get("SLURM_ARRAY_JOB_ID") + "_" + Deno.env.get("SLURM_ARRAY_TASK_ID"));
    Deno.renameSync("stall", "stalled");
    return new Promise((resolve) => setTimeout(resolve, 1e6));
  }
  return pencil({ A: DenseMatrix.of(+n, +n, (i, j) => 1 / (1 + i + 2 * j) + (i === j ? i : 0)) });
}
export default {
  datasets: [{ id: "tiny", usage: "tiny:N", build }],
  suites: [{ id: "tiny", comparisons: [6, 7].map((n) => ({ dataset: "tiny:" + n, methods: ["arnoldi"], count: 2 })) }],
};`;

/** A name that a shell would take apart. */
const AWKWARD = `it's $(touch x) "a" \`b\``;

describe("ritz bench --executor slurm", () => {
  it("refuses flags that do not fit, before it submits anything", async () => {
    const out = await Deno.makeTempDir(), slurm = { profile: "quick", executor: "slurm", out };
    for (
      const [flags, message] of [
        [{ profile: "quick", retries: 1 }, "--retries needs --executor slurm"],
        [{ ...slurm, shard: { index: 1, count: 2 } }, "no --shard"],
        [{ ...slurm, sbatch: ["-p"] }, "one long option"],
        [{ ...slurm, sbatch: ["--arr=1-9"] }, "sbatch's --array"],
        [{ ...slurm, out: join(out, "100%") }, "as patterns"],
      ]
    ) await assertRejects(() => bench(["h2"], flags), InputError, message);
    await Deno.remove(out);
  });

  it(
    "survives a killed task with a local run's numbers, gives up in time, and cancels",
    needs("slurm"),
    async () => {
      const top = await Deno.makeTempDir(), folder = join(top, AWKWARD);
      await using slurm = await TestSlurm.start();
      await writeFiles(folder, { [`${AWKWARD}.js`]: PLUGIN });
      const start = (...args) => {
        const options = inFolder(folder);
        const inherited = Object.entries(options.env).filter(([name]) => !/^(SLURM|SBATCH)_/.test(name));
        return new Deno.Command(Deno.execPath(), {
          ...options,
          args: ritzArguments(
            "bench",
            `--plugin=${AWKWARD}.js`,
            "--backend=portable",
            "--repeats=1",
            ...args,
          ),
          // With this default of a user's, squeue would show no task.
          env: {
            ...Object.fromEntries(inherited),
            ...slurm.env,
            RITZ_CACHE: join(top, "cache"),
            SQUEUE_NAMES: "other",
          },
        }).spawn();
      };
      const end = async (child) => {
        const { code, stderr } = await child.output();
        return `${code}\n${new TextDecoder().decode(stderr)}`;
      };
      const submit = (...args) => start("--executor=slurm", "--out=cluster", ...args);
      const killStalled = async (child) => {
        const ended = end(child), stalled = join(folder, "stalled");
        await eventually("a task to stall", () => existsSync(stalled));
        await slurm.ask("scancel", "--full", "--signal=KILL", Deno.readTextFileSync(stalled));
        Deno.removeSync(stalled);
        return await ended;
      };
      try {
        assertMatch(await end(start("--out=local", "--threads=2")), /^0\n/);

        await writeFiles(folder, { stall: "" });
        const said = await killStalled(submit(`--sbatch=--comment=${AWKWARD}`));
        assertMatch(
          said,
          /^0\n.*submitted shards 1, 2\..*Shard 2 ended as \w+, and is submitted again.*shard 2\./s,
        );
        assertEquals(
          (await slurm.ask("squeue", "-h", "--states=all", "--format=%k")).split("\n")[0],
          AWKWARD,
        );
        const [local, cluster] = await Promise.all(
          ["local", "cluster"].map(async (name) => (await readRecord(join(folder, name))).record),
        );
        const { numbers, identical, exact, differences } = compareRuns(local, cluster);
        assertEquals([differences, identical, exact, cluster.shards.parts.length], [[], numbers, true, 2]);
        assert(numbers > 50 && cluster.studies.every(({ type }) => type === "comparison"));
        assert(!existsSync(join(folder, "x")));

        await writeFiles(folder, { stall: "" });
        assertMatch(await killStalled(submit("--retries=0")), /^1\n.*failed: Shard 2\/2 left no record/s);
        assertEquals((await readRecord(join(folder, "cluster"))).record.studies.length, 1);

        const held = submit("--sbatch=--hold"), ended = end(held);
        await eventually("the job", () => slurm.ask("squeue", "--noheader", "--states=pending"));
        held.kill("SIGINT");
        assertMatch(
          await ended,
          /^130\n.*left 1 of the shards.*submitted shard 2\..*cancelled\.\ninterrupted/s,
        );
        assertEquals(await slurm.ask("squeue", "--noheader", "--states=pending,running"), "");

        assertMatch(await end(submit("--sbatch=--partition=none")), /^2\n.*error: sbatch failed.*partition/s);
      } finally {
        await Deno.remove(top, { recursive: true });
      }
    },
  );
});
