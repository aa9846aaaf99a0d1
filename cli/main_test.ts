import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertFalse,
  assertMatch,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { Matrix } from "ml-matrix";
import { parseRecord } from "../benchmarks/record/schema.ts";
import { InputError } from "../src/errors.ts";
import { writeFiles } from "../src/io/output.ts";
import { readMatrix } from "../src/io/read_matrix.ts";
import { toMlMatrix } from "../src/linalg/convert.ts";
import { inspectPage } from "../testing/browser.ts";
import { dataFile, needs, projectFile } from "../testing/needs.ts";
import { bench } from "./commands/bench.ts";
import { compare } from "./commands/compare.ts";
import { solve } from "./commands/solve.ts";

async function deno(cwd, args, more = {}) {
  // A task keeps an INIT_CWD that it inherits, and these tests are run by one.
  const { INIT_CWD: _, ...env } = Deno.env.toObject();
  const options = { args, cwd, clearEnv: true, env: { ...env, ...more } };
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), options).output();
  return { code, out: new TextDecoder().decode(stdout), err: new TextDecoder().decode(stderr) };
}

const config = ["--config", projectFile("deno.json")];
const ritz = (cwd, line, env) =>
  deno(cwd, ["run", "-A", ...config, projectFile("cli/main.ts"), ...line.split(" ")], env);
const task = (cwd, ...args) => deno(cwd, ["task", ...config, ...args]);

/** A test that runs in a new folder with these files. */
const among = (files, test) => async () => {
  const folder = await Deno.makeTempDir();
  try {
    await writeFiles(folder, files);
    await test(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
};

function succeeded({ code, out, err }) {
  assertEquals(code, 0, err);
  return out;
}

function assertRefused({ code, out, err }, cause) {
  assertEquals([code, out], [2, ""], err);
  assertMatch(err, cause);
  assertFalse(/\n\s+at /.test(err), err);
}

const readJson = (...path) => JSON.parse(Deno.readTextFileSync(join(...path)));
const readMl = async (...path) => toMlMatrix((await readMatrix(join(...path))).matrix);
const mtx = (rows) =>
  `%%MatrixMarket matrix array real general\n${rows.length} ${rows.length}\n` +
  rows.flatMap((_, j) => rows.map((row) => `${row[j]}\n`)).join("");
const problemFile = (fields) => JSON.stringify({ kind: "structure", ...fields });
const square = (order, entry) =>
  Array.from({ length: order }, (_, i) => Array.from({ length: order }, (_, j) => entry(i, j)));

// Nine unit masses on springs between two walls, after an empty row: lambda_k = 2 - 2 cos(k pi / 10).
const K = square(10, (i, j) => i && j ? [2, -1][Math.abs(i - j)] ?? 0 : 0);
const M = square(10, (i, j) => i && i === j ? 1 : 0);
const chain = { "K.mtx": mtx(K), "M.mtx": mtx(M) };
const lambda = (k) => 2 - 2 * Math.cos(k * Math.PI / 10);

describe("ritz compare", () => {
  it(
    "writes a report of BCSSTK09 that renders offline",
    needs("data", "chromium"),
    among({}, async (folder) => {
      const files = ["bcsstk09", "bcsstm09"].map((name) =>
        Deno.realPathSync(dataFile(`matrices/${name}.mtx`))
      );
      const out = succeeded(await task(folder, "compare", ...files, "--repeats", "1", "--out", "report"));
      assertStringIncludes(out, join("report", "index.html"));
      const [{ reference, cases }] = parseRecord(readJson(folder, "report/run.json"), "run.json").studies;
      const { scipy } = readJson(dataFile("expected-eigenvalues.json")).bcsstk09;
      scipy.forEach((value, i) => assertAlmostEquals(reference.eigenvalues[i], value, 1e-8 * value));
      assert(cases.filter(({ primary }) => primary).every(({ worstError }) => worstError < 1));
      const { errors, requests, text, charts } = await inspectPage(join(folder, "report/index.html"));
      assertEquals([errors, requests], [[], []]);
      assert(charts >= 4 && /craig.bampton/i.test(text));
    }),
  );

  it(
    "prints the record as JSON, with the settings given",
    among({}, async (folder) => {
      const out = succeeded(
        await ritz(
          folder,
          "compare rod:40 --methods guyan,craig-bampton --set parts=3 --count 3 --repeats 1 --out . --json",
        ),
      );
      assertEquals(JSON.parse(out), readJson(folder, "run.json"));
      const { cases } = JSON.parse(out).studies[0];
      assertEquals(cases.filter(({ method }) => method !== "guyan").map(({ options }) => options), [{
        parts: 3,
      }]);
    }),
  );
});

describe("RITZ_THREADS", () => {
  it(
    "sets the threads of a run, unless it is no count",
    among({}, async (folder) => {
      const line = "compare rod:8 --methods guyan --count 2 --repeats 1 --out . --json";
      assertEquals(
        JSON.parse(succeeded(await ritz(folder, line, { RITZ_THREADS: "3" }))).settings.threads,
        3,
      );
      const { code, err } = await ritz(folder, "solve rod:8", { RITZ_THREADS: "many" });
      assertEquals(code, 2);
      assertStringIncludes(err, "RITZ_THREADS must be an integer");
    }),
  );
});

describe("ritz solve", () => {
  it(
    "gives the documented JSON, and shapes on the rows of the input",
    among(chain, async (folder) => {
      const run = await task(
        folder,
        "solve",
        "K.mtx",
        "M.mtx",
        "--count",
        "3",
        "--target",
        "-1",
        "--json",
        "--out",
        "modes",
      );
      const json = JSON.parse(succeeded(run));
      assertEquals([json.method, json.converged, json.certified, json.rigidBodyModes], [
        "reference",
        true,
        true,
        0,
      ]);
      assertMatch(json.backend, /^(portable|native)$/);
      assert(0 < json.seconds.solve && json.seconds.solve < json.seconds.total);
      for (const i of [0, 1, 2]) {
        assertAlmostEquals(json.eigenvalues[i], lambda(i + 1), 1e-12);
        assertAlmostEquals(json.frequenciesHz[i], Math.sqrt(lambda(i + 1)) / (2 * Math.PI));
        assert(json.residuals[i] < 1e-10);
      }
      assertMatch(json.notices[0], /Removed DOF 0/);
      assertStringIncludes(run.err, json.notices[0]);
      assertEquals(readJson(folder, "modes/result.json").eigenvalues, json.eigenvalues);
      const shape = (await readMl(folder, "modes/modes.mtx")).getColumn(0);
      shape.forEach((value, i) =>
        assertAlmostEquals(Math.abs(value), Math.sin(i * Math.PI / 10) / Math.sqrt(5), 1e-9)
      );
    }),
  );

  it(
    "prefers a file to a dataset, and leaves a foreign INIT_CWD aside",
    among({ rod: mtx([[7]]) }, async (folder) => {
      const env = { INIT_CWD: projectFile("."), npm_config_user_agent: "npm" };
      assertMatch(
        succeeded(await ritz(folder, "solve rod --band 0:1", env)),
        /1 +7\.000000000e\+0 +0\.4210844/,
      );
    }),
  );
});

describe("ritz solve on a lone matrix", () => {
  it(
    "takes it for a pencil, and gives complex values and vectors",
    among({ "A.mtx": mtx([[1, 2], [-2, 1]]) }, async (folder) => {
      const out = succeeded(await ritz(folder, "solve A.mtx --target 1-3i --count 1 --out ."));
      assertMatch(out, /1\.0+e\+0 - 2\.0+e\+0i/);
      const { kind, eigenvalues: [{ re, im }] } = readJson(folder, "result.json");
      assertAlmostEquals(Math.hypot(re - 1, im + 2), 0, 1e-12);
      // The eigenvector is a multiple of (1, -i).
      const { matrix } = await readMatrix(join(folder, "modes.mtx")),
        [a, b, c, d] = matrix.toDense().column(0);
      assertEquals([kind, matrix.field], ["pencil", "complex"]);
      assertAlmostEquals(Math.hypot(c - b, d + a) / Math.hypot(a, b), 0, 1e-12);
    }),
  );
});

describe("ritz reduce", () => {
  const labels = [..."abcdefghij"], partition = [0, 0, 0, 0, 0, -1, 1, 1, 1, 1];
  const files = { "chain.json": problemFile({ K, M, labels, partition }) };

  it(
    "grows a model to a tolerance, refuses one below rounding, and fails if memory runs out first",
    among(files, async (folder) => {
      const json = JSON.parse(
        succeeded(await ritz(folder, "reduce rod --count 3 --tol 1e-7 --out r --json")),
      );
      assertEquals(json.errorBounds.map((bound) => bound > 0 && bound <= 1e-7), [true, true, true]);
      const { options, errorBounds } = readJson(folder, "r/model.json");
      assertEquals([options, errorBounds], [{ tol: 1e-7 }, json.errorBounds]);
      assertRefused(
        await ritz(folder, "reduce chain.json --set tol=1e-16 --out s"),
        /below the rounding term/,
      );
      assertFalse(existsSync(join(folder, "s")));

      const line = "reduce membrane:40x30 --method craig-bampton --tol 1e-8 --out r --json";
      const { code, out, err } = await ritz(folder, line, { RITZ_MEMORY_GB: "0.006" });
      assertEquals([code, JSON.parse(out).converged], [1, false], err);
      assertMatch(err, /not reached\. .* GB of memory.* is guaranteed to/);
    }),
  );

  it(
    "writes a model that is the projection on its basis, and replaces only its own",
    among(files, async (folder) => {
      const json = JSON.parse(
        succeeded(await ritz(folder, "reduce chain.json --count 2 --set modes=2 --basis --out r --json")),
      );
      const model = readJson(folder, "r/model.json"), T = await readMl(folder, "r/T.mtx");
      assertEquals([model.format, model.version, model.method], ["ritz-reduced-model", 1, "craig-bampton"]);
      assertEquals([T.rows, T.columns, model.coordinates.length], [10, json.reducedOrder, json.reducedOrder]);
      assertEquals(model.coordinates.filter(({ row }) => row), [{ kind: "physical", row: 5, label: "f" }]);
      for (const [name, full] of Object.entries({ K, M })) {
        const projected = T.transpose().mmul(new Matrix(full)).mmul(T);
        assertAlmostEquals(projected.sub(await readMl(folder, `r/${name}.mtx`)).norm(), 0, 1e-12);
      }

      await writeFiles(folder, { "again.json": problemFile({ K: "r/K.mtx", M: "r/M.mtx" }) });
      assertRefused(await ritz(folder, "reduce again.json --out r"), /K\.mtx is an input/);
      succeeded(await ritz(folder, "reduce chain.json --count 2 --method guyan --out r"));
      assertFalse(existsSync(join(folder, "r/T.mtx")));
      await writeFiles(folder, { "r/M.mtx": "edited" });
      assertRefused(await ritz(folder, "reduce chain.json --out r"), /M\.mtx has changed/);
    }),
  );

  it(
    "keeps a K.mtx that is someone else's",
    among(chain, async (folder) => {
      assertRefused(await ritz(folder, "reduce rod --out ."), /K\.mtx was not written by reduce/);
      assertEquals(Deno.readTextFileSync(join(folder, "K.mtx")), chain["K.mtx"]);
    }),
  );
});

describe("ritz list", () => {
  it(
    "describes every option of every method",
    among({}, async (folder) => {
      const methods = JSON.parse(succeeded(await ritz(folder, "list methods --json")));
      assert(methods.find(({ id }) => id === "craig-bampton").options.parts);
      for (const { id, kind, summary, options } of methods) {
        assert(kind && summary && Object.values(options).every(({ description }) => description), id);
      }
    }),
  );
});

describe("ritz exits with 2 on", () => {
  const identity = [[1, 0], [0, 1]], spring = [[1, -1], [-1, 1]];
  // DOFs 2 and 3 are tied to nothing but each other.
  const adrift = [[2, -1, 0, 0], [-1, 2, 0, 0], [0, 0, 1, -1], [0, 0, -1, 1]];
  const files = {
    ...chain,
    "I.mtx": mtx(identity),
    "cut.mtx": mtx(K).slice(0, 100),
    "nan.mtx": mtx([[1, 0], [0, NaN]]),
    "skew.mtx": mtx([[2, 1], [-1, 2]]),
    "indefinite.mtx": mtx([[1, 2], [2, 1]]),
    "spring.mtx": mtx(spring),
    "adrift.json": problemFile({ K: adrift, masters: [0, 1] }),
  };
  const cases = {
    "a missing file": ["solve K.mtx absent.mtx", /absent\.mtx.*no such file/],
    "an unsymmetric K": ["solve skew.mtx I.mtx", /K is not symmetric.*DOFs 1, 0.*--kind pencil/],
    "bad usage": ["solve rod --band 0:5 --count 3", /--band.*--count/],
  };
  for (const [name, [line, cause]] of Object.entries(cases)) {
    it(name, among(files, async (folder) => assertRefused(await ritz(folder, line), cause)));
  }

  // Any `InputError` leaves the program as those above do, so these need no process of their own.
  const faults = {
    "a truncated file": [solve, "cut.mtx", {}, /cut\.mtx/],
    "sizes that differ": [solve, "K.mtx I.mtx", {}, /sizes differ.*10 x 10.*2 x 2/],
    "NaN": [solve, "nan.mtx I.mtx", {}, /nan\.mtx.*NaN/],
    "an indefinite M": [solve, "I.mtx indefinite.mtx", {}, /M is indefinite.*DOF/],
    "a null vector of both K and M": [compare, "spring.mtx spring.mtx", { methods: ["guyan"] }, /DOFs? [01]/],
    "a floating substructure": [compare, "adrift.json", { count: 2, methods: ["guyan"] }, /DOFs? [23]/],
    "a misspelt dataset": [solve, "membrain", {}, /nearest.*"membrane"/],
    "an option that no method has": [compare, "rod", { set: { prats: 2 } }, /"prats"/],
    "a kind for a dataset": [solve, "rod", { kind: "pencil" }, /--kind is for matrix files/],
    "a band for a pencil": [solve, "I.mtx", { kind: "pencil", band: [0, 1] }, /--band is for structures/],
    "an unusable --out": [bench, "kernels", { out: "K.mtx/new" }, /Cannot write .*K\.mtx.new/],
  };
  for (const [name, [command, inputs, { out = "new", ...flags }, cause]] of Object.entries(faults)) {
    it(
      name,
      among(files, async (folder) => {
        const paths = inputs.split(" ").map((input) => input in files ? join(folder, input) : input);
        const all = { method: "reference", ...flags, out: join(folder, out) };
        assertMatch((await assertRejects(() => command(paths, all), InputError)).message, cause);
        assertFalse(existsSync(join(folder, "new")));
      }),
    );
  }
});
