import { assert, assertAlmostEquals, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { join } from "node:path";
import { InputError } from "../../src/errors.ts";
import { readParametricModel, writeParametricModel } from "../../src/io/parametric_model_file.ts";
import { readProblem } from "../../src/io/read_problem.ts";
import { referenceParametric } from "../../src/reduction/parametric/full_model.ts";
import { parametricModel } from "../../src/reduction/parametric/nx_prom.ts";
import { evaluateModel } from "../../src/reduction/parametric/online.ts";
import { projectFile } from "../../testing/needs.ts";

/** A unit spring and mass, then a spring of stiffness 1 + d and a unit mass. */
const PROBLEM = projectFile("datasets/sample/springs.json");
/** What version 1 of the format holds for it. This file is never written again. */
const STORED = projectFile("testing/stored/springs-1.rom");

/** The closed form: the lower root of lambda^2 - (1 + 2k) lambda + k. */
const lowest = (d) => (3 + 2 * d - Math.sqrt((3 + 2 * d) ** 2 - 4 * (1 + d))) / 2;

async function ritz(cwd, ...args) {
  const { INIT_CWD: _, ...env } = Deno.env.toObject();
  const line = ["run", "-A", "--config", projectFile("deno.json"), projectFile("cli/main.ts"), ...args];
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: line,
    cwd,
    clearEnv: true,
    env,
  }).output();
  return { code, out: new TextDecoder().decode(stdout), err: new TextDecoder().decode(stderr) };
}

const inFolder = (test) => async () => {
  const folder = await Deno.makeTempDir();
  try {
    await test(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
};

describe("a parametric model", () => {
  it(
    "is reduced once, and evaluated when the problem is gone",
    inFolder(async (folder) => {
      await Deno.copyFile(PROBLEM, join(folder, "springs.json"));
      assertEquals((await ritz(folder, "reduce", "springs.json", "--out", "rom")).code, 0);
      await Deno.remove(join(folder, "springs.json"));
      const line = "evaluate rom --at 0.3 --at 1.7 --frequencies 0:0.2:3 --damping 0 --out answers --json";
      const { code, out, err } = await ritz(folder, ...line.split(" "));
      assertEquals(code, 0, err);
      for (const { at: [d], eigenvalues, response } of JSON.parse(out).designs) {
        assertAlmostEquals(eigenvalues[0], lowest(d), 1e-12);
        // At rest the two springs stretch in series.
        assertAlmostEquals(response.displacements[0][0].re, 1 + 1 / (1 + d), 1e-12);
      }
      assertEquals(
        (await Deno.readTextFile(join(folder, "answers/response.csv"))).trim().split("\n").length,
        7,
      );

      const outside = await ritz(folder, "evaluate", "rom", "--at", "2.5");
      assertEquals(outside.code, 2);
      assertStringIncludes(outside.err, "outside its samples, 0 to 2");
    }),
  );

  it("has a reference only where the true matrices were given", async () => {
    const problem = await readProblem([PROBLEM]);
    assertAlmostEquals(referenceParametric(problem).eigenvalues[0], lowest(0.8), 1e-13);
    await assertRejects(
      async () => await referenceParametric(problem, { at: 0.9 }),
      InputError,
      "Add them to its checks",
    );
  });

  it("opens from version 1 of its file", async () => {
    assertAlmostEquals(
      evaluateModel(await readParametricModel(STORED), 1.2).eigenvalues[0],
      lowest(1.2),
      1e-12,
    );
  });

  it(
    "comes back from its file to the bit, or not at all",
    inFolder(async (folder) => {
      const path = join(folder, "näme.rom"), problem = { ...await readProblem([PROBLEM]), name: "Träger\n" };
      const model = parametricModel(problem, { interfaceReduction: "local", basis: true });
      await writeParametricModel(path, model);
      const [before, after] = [model, await readParametricModel(path)].map((each) =>
        evaluateModel(each, 0.4)
      );
      assertEquals([after.eigenvalues, after.vectors, after.response], [
        before.eigenvalues,
        before.vectors,
        before.response,
      ]);

      const bytes = await Deno.readFile(path),
        version = new TextDecoder().decode(bytes).indexOf('"version":1') + 10;
      assert(version > 10);
      for (
        const [content, message] of [
          [bytes.subarray(0, -40), "cut short or damaged"],
          [bytes.with(-50, bytes.at(-50) ^ 1), "cut short or damaged"],
          [bytes.with(version, 50), "Update Ritz"],
          [new Uint8Array(), "not a parametric reduced model"],
        ]
      ) {
        await Deno.writeFile(path, content);
        await assertRejects(() => readParametricModel(path), InputError, message);
      }
      await assertRejects(() => readParametricModel(folder), InputError, "has no parametric.rom");
    }),
  );
});
