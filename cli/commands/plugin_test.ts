import { assert, assertAlmostEquals, assertEquals, assertLess, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { writeFiles } from "../../src/io/output.ts";
import { needs, projectFile, scipyPython } from "../../testing/needs.ts";
import { readRecord } from "../files/read_record.ts";
import { inFolder, ritzArguments } from "../test_commands.ts";

/** The guide's examples, by the names in their first lines. */
const examples = Object.fromEntries(
  Deno.readTextFileSync(projectFile("docs/plug-ins.md")).matchAll(/```\w+\n((?:\/\/|#) (\S+)\n.*?)```/gs)
    .map(([, text, name]) => [name, text]),
);

/** Gives `work` the command line in a new folder outside the clone. */
async function outside(files, work) {
  const folder = await Deno.makeTempDir(), options = inFolder(folder);
  const deno = async (args) => {
    const env = { ...options.env, RITZ_CACHE: join(folder, "cache") };
    const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), { ...options, env, args })
      .output();
    const [out, err] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
    return { out, all: `${code}\n${out}${err}` };
  };
  try {
    await writeFiles(folder, files);
    await work((line) => deno(ritzArguments(...line.split(" "))), folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

describe("The guide's plug-ins", () => {
  it("pass their checks, and fail them with a wrong method or closed form", async () => {
    assertLess(examples["mine.ts"].split("\n").length, 30);
    const files = {
      ...examples,
      "lazy.ts": examples["mine.ts"].replace("step < 2", "step < 0"),
      "off.ts": examples["chains.ts"].replace("(+n + 1)", "+n"),
    };
    await outside(files, async (ritz) => {
      assertMatch(
        (await ritz("verify --plugin ./mine.ts --plugin chains.ts")).all,
        /^0\n.*solves a rod +passed.*matches +passed/s,
      );
      assertMatch(
        (await ritz("verify --plugin lazy.ts --plugin off.ts")).all,
        /^1\n.*failed: inverse-block \(structure\) solves a rod: .*failed: chain \(dataset\) has a closed form/s,
      );
    });
  });

  it("are benchmarked, and reproduced only when the user names them", async () => {
    const suite = `console.log("loading"); Deno.writeTextFileSync("loaded", "");
      export default { suites: [{ id: "s", comparisons: [{ dataset: "chain:30", methods: ["inverse-block"], count: 3 }] }] };`;
    await outside({ ...examples, "suite.js": suite }, async (ritz, folder) => {
      const plugins = "--plugin mine.ts --plugin chains.ts --plugin suite.js";
      const { out, all } = await ritz(`bench s ${plugins} --backend portable --repeats 1 --out r --json`);
      assertMatch(all, /^0\n/);
      const { record } = await readRecord(join(folder, "r")), [{ cases }] = record.studies;
      assertEquals(JSON.parse(out).settings.pluginFingerprints.length, 3);
      assertEquals(cases.map(({ reducedOrder }) => reducedOrder), [5, 7, 19, 11]);
      assertAlmostEquals(cases[2].eigenvalues[0], 2 - 2 * Math.cos(Math.PI / 31), 1e-8);
      assert(Deno.readTextFileSync(join(folder, "r/index.html")).includes("inverse-block"));

      await Deno.remove(join(folder, "loaded"));
      assertMatch((await ritz("reproduce r")).all, /^2\nerror: .*give each with --plugin/);
      assert(!existsSync(join(folder, "loaded")));
      await writeFiles(folder, { "suite.js": `${suite}\n` });
      assertMatch(
        (await ritz(`reproduce r ${plugins}`)).all,
        /^0\nReproduced.*plug-ins are not those of the record/s,
      );
    });
  });

  it("run SciPy through files", needs("scipy"), async () => {
    await outside(
      { ...examples, "scipy.ts": examples["scipy.ts"].replace("python3", scipyPython()) },
      async (ritz) => {
        const { out } = await ritz(
          "solve chain:9 --plugin scipy.ts --plugin chains.ts --method scipy-dense --count 2 --json",
        );
        const { eigenvalues, converged } = JSON.parse(out);
        assert(converged);
        [1, 2].forEach((k, j) =>
          assertAlmostEquals(eigenvalues[j], 2 - 2 * Math.cos(k * Math.PI / 10), 1e-14)
        );
      },
    );
  });
});
