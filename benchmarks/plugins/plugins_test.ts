import { assert, assertAlmostEquals, assertEquals, assertMatch, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { loadDataset } from "../../datasets/catalogue.ts";
import { InputError } from "../../src/errors.ts";
import { writeFiles } from "../../src/io/output.ts";
import { findMethod } from "../../src/methods.ts";
import { runMethod } from "../../src/problems/method.ts";
import { structure } from "../../src/problems/structure.ts";
import { eventually } from "../../testing/eventually.ts";
import { compareMethods } from "../compare.ts";
import { profileOf } from "../performance_profile.ts";
import { denoCommand } from "../process/command.ts";
import { diagonal } from "../process/test_lineups.ts";
import { pluginFingerprint } from "../record/code_version.ts";
import { plannedLineup } from "../run_suites.ts";
import { FINISHERS } from "./finishers.ts";
import { loadPlugins } from "./load.ts";
import { addedMethod } from "./method.ts";
import { pluginsSuite } from "./suite.ts";

const E = [[1, 0], [0, 1], [0, 0], [0, 0]];
const mine = (more) => addedMethod({ id: "mine", kind: "pencil", ...more }, ".");
const answering = (answer) => runMethod(mine({ solve: () => answer }), diagonal(), { count: 2 });

async function withFiles(files, work) {
  const folder = await Deno.makeTempDir();
  try {
    await writeFiles(folder, files);
    await work((name) => pathToFileURL(join(folder, name)).href, folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

describe("A plug-in's answer", () => {
  it("gets our residuals and status, whatever it says of itself", async () => {
    const result = await answering({
      eigenvalues: [2.5, 1],
      vectors: [[0, 3], [7, 0], [0, 0], [0, 0]],
      residuals: [0, 0],
      converged: true,
      certified: true,
    });
    assertEquals([result.eigenvalues, result.converged, "certified" in result], [[1, 2.5], false, false]);
    // |2 - 2.5| / (|A| + 2.5).
    assertAlmostEquals(result.residuals[1], 0.5 / 6.5, 1e-15);
  });

  it("falls short with true pairs that are not the wanted ones, and wins nothing by uncounted work", async () => {
    const methods = [[E, [1, 2]], [E.toReversed(), [4, 3]]]
      .map(([vectors, eigenvalues], k) => mine({ id: `m${k}`, solve: () => ({ eigenvalues, vectors }) }));
    const study = await compareMethods(diagonal(), { methods, count: 2 });
    assertEquals(study.cases.map(({ status }) => status), ["converged", "unconverged"]);
    assertEquals(profileOf({ id: "p", title: "p" }, [study]).problems[0].runs[1].applications, undefined);
  });

  it("is checked for its form", async () => {
    for (
      const [answer, message] of [
        [undefined, "Expected { eigenvalues, vectors }"],
        [{ eigenvalues: [1, NaN], vectors: E }, "eigenvalue 1"],
        [{ eigenvalues: [1, [2, 3]], vectors: E }, "eigenvalue 1"],
        [{ eigenvalues: [1, 2] }, "the vectors as a matrix"],
        [{ eigenvalues: [1, 2], vectors: E.slice(1) }, "columns of length 4"],
        [{ eigenvalues: [1, 2], vectors: E.map(([x]) => [x, 0]) }, "Column 1"],
        [{ eigenvalues: [1], vectors: E }, "1 eigenvalues, but 2 vectors"],
      ]
    ) await assertRejects(() => answering(answer), Error, message);
  });

  it("ends the study if the problem was changed", async () => {
    const solve = ({ A }) => (A.values.reverse(), { eigenvalues: [4, 3], vectors: E });
    await assertRejects(
      () => compareMethods(diagonal(), { methods: [mine({ solve })] }),
      InputError,
      "changed the problem",
    );
  });

  it("is projected onto, if it is a basis", async () => {
    const reduced = (basis) =>
      runMethod(
        mine({ kind: "structure", reduce: () => basis }),
        structure({ K: [[2, -1, 0], [-1, 2, -1], [0, -1, 1]] }),
        { count: 1 },
      );
    // The Rayleigh quotient of (1, 2, 2).
    assertAlmostEquals((await reduced([[1], [2], [2]])).eigenvalues[0], 2 / 9, 1e-15);
    await assertRejects(() => reduced([[1, 2], [2, 4], [2, 4]]), RangeError, "Column 1 of the basis");
  });
});

describe("Loading a plug-in", () => {
  it("names the fault of a malformed one", async () => {
    const method = (fields) =>
      `export default { methods: [{ id: "a", kind: "pencil", solve() {}, ${fields} }] }`;
    const faults = [
      ["export default {", "does not load"],
      ["throw new Error('boom')", "does not load. Error: boom"],
      ["export const methods = []", "no default export"],
      ["export default {}", "declares no method"],
      ["export default { method: [] }", 'Unrecognized key: "method"'],
      [method("id: '<b>'"), "at methods[0].id"],
      [method("kind: 'lti'"), "at methods[0].kind"],
      [method("command: ['x']"), "exactly one of"],
      [method("id: 'reference'"), "reference, which exists"],
      [method("").replace("methods", "files: ['no.mtx'], methods"), "lists no.mtx"],
      ["export default { suites: [{ id: 's', comparisons: [{ dataset: 'no' }] }] }", "needs the dataset no"],
    ];
    await withFiles(Object.fromEntries(faults.map(([text], k) => [`${k}.js`, text])), async (url) => {
      for (const [k, [, message]] of [...faults, [, "is not a file"]].entries()) {
        await assertRejects(() => loadPlugins([url(`${k}.js`)]), InputError, message);
      }
    });
  });

  it("enters its methods into our suites, and counts its imports and files in its fingerprint", async () => {
    const text = `import "./part.js";
      export default {
        methods: ${
      JSON.stringify(Object.keys(FINISHERS).map((kind) => ({ id: "guest", kind, command: ["sh", "run.sh"] })))
    },
        datasets: [{ id: "raw", build: () => ({ kind: "pencil", A: [[1]] }) }],
        files: ["K.mtx"],
      }`;
    await withFiles({ "p.js": text, "part.js": "", "run.sh": "", "K.mtx": "" }, async (url, folder) => {
      await loadPlugins([url("p.js"), url("p.js")]);
      const seen = new Set([pluginFingerprint(url("p.js"))]);
      for (const name of ["part.js", "run.sh", "K.mtx"]) {
        await writeFiles(folder, { [name]: " " });
        seen.add(pluginFingerprint(url("p.js")));
      }
      assertEquals(seen.size, 4);
      await assertRejects(() => loadDataset("raw"), InputError, "no checked problem");
      for (const k of Object.keys(FINISHERS).keys()) {
        const { problem, trials } = await plannedLineup([pluginsSuite.id, "quick", k, 0]);
        assertEquals(trials(4).at(-1).method, findMethod("guest", problem.kind));
      }
    });
  });
});

describe("Another program", { ignore: Deno.build.os === "windows" }, () => {
  const running = (script) => runMethod(mine({ command: ["sh", "-c", script] }), diagonal(), { count: 1 });

  it("answers, refuses or fails through its files and its exit code", async () => {
    const array = (size, entries) =>
      `printf '%%%%MatrixMarket matrix array real general\\n${size}\\n${entries}\\n'`;
    const script = `cd "$0" && grep -q '"count":1' request.json && test -s A.mtx && ` +
      `${array("1 1", "1")} > eigenvalues.mtx && ${array("4 1", "2\\n0\\n0\\n0")} > vectors.mtx`;
    const { eigenvalues, residuals } = await running(script);
    assertEquals([eigenvalues, residuals], [[1], [0]]);
    await assertRejects(() => running("echo Not mine. >&2; exit 77"), InputError, "Not mine.");
    for (
      const [script, message] of [
        ["echo oops >&2; exit 3", /exit code 3\. oops/],
        ["true", /did not write eigenvalues\.mtx/],
        ['echo x > "$0/eigenvalues.mtx"', /eigenvalues\.mtx/],
      ]
    ) {
      const error = await running(script).catch((error) => error);
      assert(!(error instanceof InputError));
      assertMatch(error.message, message);
    }
  });

  it("ends, and its files go, when our process is killed", async () => {
    const text = `import { runExternal } from "${import.meta.resolve("./external.ts")}";
      import { pencil } from "${import.meta.resolve("../../src/problems/pencil.ts")}";
      const script = 'echo "$0" > new; mv new folder; while sleep 0.1; do touch alive; done';
      await runExternal(["sh", "-c", script], import.meta.dirname, pencil({ A: [[1]] }), {});`;
    await withFiles({ "run.js": text }, async (url, folder) => {
      const [program, ...args] = denoCommand(url("run.js")),
        child = new Deno.Command(program, { args }).spawn();
      const alive = join(folder, "alive");
      await eventually("the program", () => existsSync(alive));
      child.kill("SIGKILL");
      await child.status;
      await eventually(
        "its files to go",
        () => !existsSync(Deno.readTextFileSync(join(folder, "folder")).trim()),
      );
      await eventually("its end", async () => {
        await Deno.remove(alive).catch(() => {});
        await new Promise((resolve) => setTimeout(resolve, 400));
        return !existsSync(alive);
      });
    });
  });
});
