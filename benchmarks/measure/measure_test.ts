import { assert, assertAlmostEquals, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { z } from "zod";
import { renderReport } from "../../reports/render.tsx";
import { writeFiles } from "../../src/io/output.ts";
import { Journal } from "../cache/journal.ts";
import { comparisonLineup, runComparison } from "../compare.ts";
import { acting, diagonal } from "../process/test_lineups.ts";
import { codeVersion } from "../record/code_version.ts";
import { createRecord } from "../record/create.ts";
import { reproducible } from "../record/reproducible.ts";
import { medianInterval } from "../statistics/median.ts";
import { here } from "./stage.ts";

const inFolder = (test) => async () => {
  const folder = await Deno.makeTempDir();
  try {
    await test(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
};

/** Methods that note their runs in `log`, and claim these times in turn. The first is the reference. */
function logged(log, times) {
  return Object.entries(times).map(([id, seconds], i) => {
    let run = 0;
    return acting(
      id,
      () => (log.push(id), seconds[run++ % seconds.length]),
      i === 0 ? { role: "reference" } : {},
    );
  });
}

const compare = (methods, harness, { store, problem = diagonal(), count } = {}) =>
  runComparison(here(() => comparisonLineup(problem, { methods, count }), store), harness);

describe("medianInterval", () => {
  it("takes the ranks of the sign test's table", () => {
    const of = (n) => medianInterval(Array.from({ length: n }, (_, i) => n - i));
    assertEquals([of(1), of(2)], [undefined, { low: 1, high: 2, confidence: 0.5 }]);
    assertEquals(of(6), { low: 1, high: 6, confidence: 1 - 2 / 64 });
    assertEquals(of(10), { low: 2, high: 9, confidence: 1 - 22 / 1024 });
    assertEquals([of(100).low, of(100).high], [40, 61]);
    // From the normal limit, n / 2 - 0.98 sqrt(n).
    assertAlmostEquals(of(10_000).low, 4902, 1);
  });
});

describe("Cases", () => {
  it("take turns, and get the median of their samples", async () => {
    const log = [],
      { cases: [a] } = await compare(logged(log, { r: [1], a: [9, 2, 4], b: [1] }), { repeats: 3 });
    assertEquals(log.join(""), "rabrabrab");
    assertEquals([a.work.seconds, a.work.phases, a.measurement.samples], [4, { all: 4 }, [9, 2, 4]]);
    assertEquals(a.measurement.interval, { low: 2, high: 9, confidence: 0.75 });
  });

  it("leave out a short first run, and repeat the less the slower they are", async () => {
    const { reference, cases } = await compare(logged([], { r: [0.4, 0.3], a: [0.6], b: [3] }), {
      repeats: "auto",
    });
    assertEquals(reference.measurement.samples[0], 0.3);
    assertEquals([reference, ...cases].map(({ measurement }) => measurement.samples.length), [5, 3, 1]);
  });

  it("list the default of each option that was not set", async () => {
    const options = z.object({
      tol: z.number().default(0.5),
      size: z.number().optional().describe("The size (default: 2 x count)"),
      lock: z.string().optional().describe("soft, or hard (default)"),
      free: z.number().optional(),
    });
    const { cases: [run] } = await compare(
      [...logged([], { r: [1] }), acting("a", () => 1, { options })],
      {},
    );
    assertEquals(run.defaults, { tol: 0.5, size: "2 x count", lock: "hard", free: null });
  });
});

describe("A slow reference", () => {
  it(
    "is cached by problem, request and code, and its time is marked",
    inFolder(async (folder) => {
      const log = [], store = { folder, code: "1" }, harness = { cachedTime: true };
      const run = (more, own = harness) =>
        compare(logged(log, { reference: [5], a: [1] }), own, { store, ...more });
      const runsAgain = async (...args) => {
        log.length = 0;
        const { reference } = await run(...args);
        assertEquals(log.includes("reference"), reference.measurement.cachedAt === undefined);
        return log.includes("reference");
      };
      const [first, second] = [await run(), await run()];
      assertEquals([log, reproducible(second)], [["reference", "a", "a"], reproducible(first)]);
      const page = await renderReport(createRecord({ title: "", command: [], studies: [second] }));
      assertStringIncludes(page, "not in this run");
      assert(!page.includes("Time / reference") && !page.includes("times the reference"));

      assert(await runsAgain({ store: { folder, code: "2" } }));
      assert(await runsAgain({ problem: diagonal([1, 2, 3, 4 + 1e-15]) }));
      assert(await runsAgain({ count: 4 }));
      assert(await runsAgain({}, { ...harness, seed: 2 }));
      assert(await runsAgain({}, {}));
      assert(!await runsAgain());
      for (const { name } of Deno.readDirSync(join(folder, "references"))) {
        const path = join(folder, "references", name), bytes = Deno.readFileSync(path);
        bytes[bytes.length >> 1] ^= 1;
        Deno.writeFileSync(path, bytes);
      }
      assert(await runsAgain());
    }),
  );
});

describe("codeVersion", () => {
  it(
    "follows the source and what a module imports, but not the tests",
    inFolder(async (folder) => {
      const root = pathToFileURL(`${folder}/`), seen = new Set();
      const isNewAfter = async (files) => {
        await writeFiles(folder, files);
        return seen.size < seen.add(codeVersion([`${root}mine.ts`], root)).size;
      };
      await isNewAfter({
        "src/a/b.ts": "",
        "datasets/c": "",
        "benchmarks/d": "",
        "mine.ts": 'import "./more.ts";',
      });
      assert(await isNewAfter({ "src/a/b.ts": "1" }));
      assert(await isNewAfter({ "more.ts": "1" }));
      assert(!await isNewAfter({ "src/a/b_test.ts": "1" }));
    }),
  );
});

describe("An interrupted run", () => {
  it(
    "goes on where it stopped, past a torn line, with the same numbers",
    inFolder(async (folder) => {
      const path = join(folder, "journal"), log = [], controller = new AbortController();
      const run = (journal, harness) =>
        journal.study(
          0,
          (step) => compare(logged(log, { r: [1], a: [2], b: [3] }), { step, repeats: 2, ...harness }),
        );
      const onProgress = ({ phase }) => phase === "b" && controller.abort(new RangeError("Enough"));
      await assertRejects(
        () => run(new Journal(path), { signal: controller.signal, onProgress }),
        RangeError,
      );
      Deno.writeTextFileSync(path, '\n{"key":"0/case 2","val', { append: true });
      const resumed = await run(new Journal(path));
      // The reference runs once more, untimed, to score b.
      assertEquals(log.join(""), "ra" + "rb" + "rab");
      const whole = await run(new Journal(path, true));
      assertEquals([resumed.origin.resumed, whole.origin.resumed], [true, undefined]);
      assertEquals(resumed.cases.map(({ work }) => work), whole.cases.map(({ work }) => work));
      assertEquals(reproducible(resumed), reproducible(whole));
      assert(whole.origin.calibration.length >= 6);
    }),
  );
});
