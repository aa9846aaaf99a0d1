import { assert, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readdirSync } from "node:fs";
import { referenceModes } from "../../src/eigen/reference.ts";
import { InputError } from "../../src/errors.ts";
import { readMatrix } from "../../src/io/read_matrix.ts";
import { readProblem } from "../../src/io/read_problem.ts";
import { DMIG, MATRIX_INPUT, ROWS } from "../../src/io/test_exports.ts";
import { mtx, withFolder } from "../../src/io/test_files.ts";
import { WRITERS } from "../../src/io/write_matrix.ts";
import { projectFile } from "../../testing/needs.ts";
import { inFolder, ritzArguments } from "../test_commands.ts";
import { convert } from "./convert.ts";
import { reduce } from "./reduce.ts";
import { solve } from "./solve.ts";

const BRACKET = projectFile("datasets/sample/bracket.sti.gz");
const contents = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, Deno.readTextFileSync(`${folder}/${name}`)]));

/** A test in a new folder, whose commands print nothing. */
const quietly = (files, test) => async () => {
  const { log, error } = console;
  console.log = console.error = () => {};
  try {
    await withFolder(files, test);
  } finally {
    Object.assign(console, { log, error });
  }
};

describe("convert", () => {
  it(
    "carries a matrix and its labels through every format in turn",
    quietly({ "in": DMIG.small }, async (at) => {
      let last = at("in");
      for (const { id } of WRITERS) {
        await convert(last, last = at(`as ${id}`), { format: id });
        const { matrix, labels } = await readMatrix(last);
        assertEquals([matrix.toDense().toRows(), labels], [ROWS, ["7.1", "7.2", "10.0"]], id);
      }
    }),
  );

  it(
    "takes all of a container, or the matrix that is named",
    quietly({ "in": `${DMIG.large}DMIG,M,0,6,2\nDMIG,M,7,1,,7,1,9.\n` }, async (at) => {
      await convert(at("in"), at("all.op4"), {});
      await assertRejects(
        () => convert(at("all.op4"), at("m.mtx"), {}),
        InputError,
        "--name, one of: KAA, M.",
      );
      await convert(at("all.op4"), at("m.mtx"), { name: "m" });
      const { matrix, labels } = await readMatrix(at("m.mtx"));
      assertEquals([matrix.get(0, 0), labels], [9, ["7.1"]]);
    }),
  );

  const files = {
    "k.pch": DMIG.large,
    "a": MATRIX_INPUT,
    "mine.mtx": "mine",
    "b.mtx.labels": "mine",
    "bad": "junk",
  };
  it(
    "replaces no file unasked, and never its input",
    quietly(files, async (at) => {
      await assertRejects(() => convert(at("a"), at("mine.mtx"), {}), InputError, "Give --force");
      await assertRejects(() => convert(at("a"), at("b.mtx"), {}), InputError, "b.mtx.labels exists");
      await assertRejects(
        () => convert(at("k.pch:KAA"), at("k.pch"), { force: true }),
        InputError,
        "is an input",
      );
      await assertRejects(() => convert(at("bad"), at("mine.mtx"), { force: true }), InputError);
      assertEquals(contents(at(".")), files);
      await convert(at("a"), at("mine.mtx"), { force: true });
      assertEquals((await readMatrix(at("mine.mtx"))).labels.length, 3);
    }),
  );
});

describe("reduce --format", () => {
  it(
    "writes the same model in every format, with the kept nodes under their labels",
    quietly({}, async (at) => {
      const full = await readProblem([BRACKET]), node = full.labels[30].split(".")[0];
      for (const writer of WRITERS) {
        await reduce([BRACKET], {
          out: at("r"),
          format: writer.id,
          keep: [node],
          basis: true,
          set: { parts: 2, modes: 3 },
          threads: 1,
        });
        const source = (name) =>
          at(
            writer.holdsSeveral
              ? `r/model${writer.extensions[0]}:${name}`
              : `r/${name}${writer.extensions[0]}`,
          );
        const { files, eigenvalues, coordinates } = JSON.parse(Deno.readTextFileSync(at("r/model.json")));
        assertEquals(readdirSync(at("r")).sort(), [...Object.keys(files), "model.json"].sort());

        const model = await readProblem([source("K"), source("M")]), T = await readMatrix(source("T"));
        const found = referenceModes(model, { count: 3 }).eigenvalues;
        // The 11 digits of DMIG meet the condition of K.
        found.forEach((value, k) => assert(Math.abs(value / eigenvalues[k] - 1) < 1e-6, writer.id));
        assertEquals(model.labels.toSorted(), coordinates.map(({ label }) => label).sort());
        assertEquals(T.columnLabels, model.labels);
        for (const label of [1, 2, 3].map((direction) => `${node}.${direction}`)) {
          assertEquals(T.matrix.get(T.labels.indexOf(label), model.labels.indexOf(label)), 1);
        }
      }
    }),
  );
});

describe("Output", () => {
  it(
    "replaces no file that a run of Ritz did not write",
    quietly({ "r/model.op4": "mine", "r/modes.mtx": "mine", "s/result.json": "{}" }, async (at) => {
      await assertRejects(
        () => reduce([BRACKET], { out: at("r"), format: "op4" }),
        InputError,
        "not written by reduce",
      );
      const solveInto = (out) =>
        solve([BRACKET], { method: "reference", count: 1, out: at(out), threads: 1 });
      for (const out of ["r", "s"]) {
        await assertRejects(() => solveInto(out), InputError, "is not from a run of Ritz");
      }
      assertEquals(contents(at("r")), { "model.op4": "mine", "modes.mtx": "mine" });
      for (const _ of ["first", "again"]) {
        await solveInto("t");
      }
      assertEquals((await readMatrix(at("t/modes.mtx"))).labels.length, 720);
    }),
  );

  // DMIG has a card for each column, even an empty one, so this small file takes long to write.
  const files = { "in": mtx("coordinate real general", "400000 400000 1", "1 1 1.0"), "out.pch": "earlier" };
  const command = ritzArguments("convert", "in", "out.pch", "--force"),
    posix = { ignore: Deno.build.os === "windows" };

  it("stays as it was after an interrupt", posix, () =>
    withFolder(files, async (at) => {
      const child = new Deno.Command(Deno.execPath(), { ...inFolder(at(".")), args: command }).spawn();
      let hasEnded = false;
      const output = child.output().finally(() => hasEnded = true);
      while (!hasEnded && !readdirSync(at(".")).some((name) => name.endsWith(".new"))) {
        await new Promise((resolve) => setTimeout(resolve, 5));
      }
      child.kill("SIGINT");
      assertEquals((await output).code, 130);
      assertEquals(contents(at(".")), files);
    }));

  it("stays as it was when the disk takes no more", posix, () =>
    withFolder(files, async (at) => {
      // A limit on the size of files makes a write fail half way, as a full disk does.
      const args = ["-c", `trap "" XFSZ; ulimit -f 200; exec "$@"`, "sh", Deno.execPath(), ...command];
      const { code, stderr } = await new Deno.Command("sh", { ...inFolder(at(".")), args }).output();
      assertEquals(code, 2);
      assertStringIncludes(new TextDecoder().decode(stderr), "error: Cannot write out.pch");
      assertEquals(contents(at(".")), files);
    }));
});
