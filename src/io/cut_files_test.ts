import { assertEquals, assertMatch, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { InputError } from "../errors.ts";
import { DenseMatrix } from "../linalg/dense/matrix.ts";
import { dmigWriter } from "./dmig_writer.ts";
import { parsePdb } from "./pdb.ts";
import { readProblem } from "./read_problem.ts";
import { COORDINATE, DMIG, MATRIX_INPUT, ROWS } from "./test_exports.ts";
import { readContent, rowsOf, withFolder } from "./test_files.ts";
import { atom, pdbText } from "./test_molecules.ts";

const read = (files) => withFolder(files, (at) => readProblem(Object.keys(files).map(at)));
const lineCuts = (text) => [...text.matchAll(/\n(?!$)/g)].map(({ index }) => text.slice(0, index + 1));
const DMIG_MASS = "DMIG,MAA,0,6,2,0\nDMIG,MAA,7,1,,7,1,1.\nDMIG,MAA,7,2,,7,2,2.\nDMIG,MAA,10,0,,10,0,3.\n";
const ABAQUS_MASS = "-1,1,-1,1,1.\n2,1,2,1,2.\n2,3,2,3,3.\n";

describe("A file without sizes that is cut short", () => {
  it("is refused at any byte if Ritz wrote it", async () => {
    const text = [
      ...dmigWriter.format([{ name: "K", matrix: DenseMatrix.fromRows(ROWS), symmetric: true }], []),
    ].join("");
    assertEquals(await rowsOf(text), ROWS);
    for (let length = 1; length < text.length - 1; length++) {
      await assertRejects(() => readContent(text.slice(0, length)), InputError);
    }
  });

  it("is refused at any line if it is the K or the M of a structure", async () => {
    // Its first node shows that this mass has direction 3.
    const stiffness = "1,3,1,3,2.\n2,1,1,3,-1.\n2,1,2,1,2.\n2,3,2,1,-1.\n2,3,2,3,2.\n";
    for (const [k, m] of [[DMIG.large, DMIG_MASS], [stiffness, ABAQUS_MASS.replaceAll("-1,1", "1,3")]]) {
      assertEquals((await read({ k, m })).order, 3);
      for (const cut of lineCuts(k)) await assertRejects(() => read({ k: cut, m }), InputError, "cut short");
      for (const cut of lineCuts(m)) await assertRejects(() => read({ k, m: cut }), InputError, "cut short");
    }
  });

  it("is read with the line that the message names", async () => {
    const pairs = [[DMIG.large, DMIG_MASS], [MATRIX_INPUT, ABAQUS_MASS]];
    for (const [k, m] of pairs.map(([k, m]) => [k, lineCuts(m).at(-2)])) {
      const { message } = await assertRejects(() => read({ k, m }), InputError, "stops before the last DOFs");
      const { M } = await read({ k, m: `${m}${/add the line "(.*)"/.exec(message)[1]}\n` });
      assertEquals([...M.diagonal()], [1, 0, 0]);
    }
    for (const cut of [DMIG.large, MATRIX_INPUT, COORDINATE].map((text) => lineCuts(text).at(-1))) {
      const { message } = await assertRejects(() => readContent(cut), InputError, "no diagonal entry");
      assertEquals((await rowsOf(`${cut}${/add the line "(.*)"/.exec(message)[1]}\n`))[2], [0, 2, 0]);
    }
  });

  it("is told from a lumped mass, and from a matrix that other cards follow", async () => {
    assertEquals([...(await read({ k: MATRIX_INPUT, m: lineCuts(ABAQUS_MASS).at(-1) })).M.diagonal()], [
      1,
      2,
      0,
    ]);
    assertEquals([...(await read({ a: lineCuts(DMIG_MASS).at(-1) + DMIG.large })).M.diagonal()], [1, 2, 0]);
  });

  it("gets a notice where only its header speaks against it", async () => {
    assertMatch((await readContent(lineCuts(DMIG.large)[5])).notices.join(), /lists 2 of the 3 columns/);
    const atoms = pdbText([atom(1, [0, 0, 0])]).replace(/^END.*\n?/gm, "");
    for (const [end, count] of [["", 1], ["END\n", 0]]) {
      const notices = [];
      parsePdb(`HEADER    A PROTEIN\n${atoms}${end}`, "a.pdb", notices);
      assertEquals(notices.length, count);
    }
  });
});
