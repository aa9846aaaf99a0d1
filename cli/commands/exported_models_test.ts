/** The commands on an export with every common mark. Its eigenvalues are those of a chain between two walls. */
import { assert, assertAlmostEquals, assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { join } from "node:path";
import { readMatrix } from "../../src/io/read_matrix.ts";
import { readProblem } from "../../src/io/read_problem.ts";
import { projectFile } from "../../testing/needs.ts";

// A chain on rows 1 to 11. Row 1 is fixed by 1e36, row 11 by the multiplier in row 12, and row 13 is empty.
const rows = Array.from({ length: 11 }, (_, i) => i + 1);
const file = (entries) =>
  `%%MatrixMarket matrix coordinate real general\n13 13 ${entries.length}\n${entries.join("\n")}\n`;
const K = file([
  ...rows.map((i) => `${i} ${i} ${i === 1 ? 1e36 : i === 11 ? 1 : 2}`),
  ...rows.slice(1).map((i) => `${i} ${i - 1} -1`),
  "12 11 1",
]);
const M = file(rows.map((i) => `${i} ${i} 1`));
const exact = (j) => 2 - 2 * Math.cos((j + 1) * Math.PI / 10);

const withFiles = (test) => async () => {
  const folder = await Deno.makeTempDir();
  try {
    await Deno.writeTextFile(join(folder, "K.mtx"), K);
    await Deno.writeTextFile(join(folder, "M.mtx"), M);
    await test((...names) => join(folder, ...names));
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
};

async function ritz(...words) {
  const args = [
    "run",
    "-A",
    "--config",
    projectFile("deno.json"),
    projectFile("cli/main.ts"),
    ...words,
    "--json",
  ];
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
  assertEquals(code, 0, new TextDecoder().decode(stderr));
  return JSON.parse(new TextDecoder().decode(stdout));
}

describe("An export in one triangle, with fixed DOFs and a multiplier,", () => {
  it(
    "is solved, with shapes and constraint forces on its own rows",
    withFiles(async (at) => {
      const { eigenvalues, certified, notices } = await ritz(
        "solve",
        at("K.mtx"),
        at("M.mtx"),
        "--out",
        at("out"),
      );
      assert(certified);
      assertEquals(eigenvalues.length, 9);
      eigenvalues.forEach((value, j) => assertAlmostEquals(value, exact(j), 1e-13));
      assertMatch(notices.join(), /lower triangle.*1e\+36.*empty.*Lagrange/);
      const { matrix } = await readMatrix(at("out", "modes.mtx"));
      // The wall holds the last spring, which is stretched by the displacement of row 10.
      const shape = [...rows.map((i) => Math.sin((i - 1) * Math.PI / 10)), Math.sin(Math.PI / 10), 0];
      shape.forEach((value, i) => assertAlmostEquals(matrix.get(i, 0), value / Math.sqrt(5), 1e-13));
    }),
  );

  it(
    "is reduced to a tolerance",
    withFiles(async (at) => {
      const flags = ["--count", "2", "--tol", "1e-3", "--out", at("out")];
      const { eigenvalues, errorBounds } = await ritz("reduce", at("K.mtx"), at("M.mtx"), ...flags);
      [0, 1].forEach((j) => assertAlmostEquals(eigenvalues[j] / exact(j), 1, Math.min(1e-3, errorBounds[j])));
    }),
  );

  it(
    "gets a warning if K alone is taken for a pencil",
    withFiles(async (at) => {
      assertMatch((await readProblem([at("K.mtx")])).notices.join(), /lower triangular.*--kind structure/);
    }),
  );
});
