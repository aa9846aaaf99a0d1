import { assert, assertEquals, assertMatch, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import { InputError } from "../errors.ts";
import { readMatrix } from "./read_matrix.ts";
import { COORDINATE, DMIG, HARWELL_BOEING, HBMAT, MATRIX_INPUT, OUTPUT4, ROWS } from "./test_exports.ts";
import { gzipped, readContent, rowsOf, withFolder } from "./test_files.ts";

const refuses = (content, message) => assertRejects(() => readContent(content), InputError, message);

describe("An export of a finite element program", () => {
  const samples = [
    ["harwell-boeing", HARWELL_BOEING],
    ["harwell-boeing", HBMAT],
    ["op4", OUTPUT4],
    ...Object.values(DMIG).map((text) => ["dmig", text, ["7.1", "7.2", "10.0"]]),
    ["abaqus-matrix-input", MATRIX_INPUT, ["-1.1", "2.1", "2.3"]],
    ["abaqus-coordinate", COORDINATE],
  ];

  it("is known by its content, however it was saved", async () => {
    for (const [format, text, labels] of samples) {
      const saved = [
        text,
        gzipped(text),
        text.toLowerCase(),
        text.replaceAll("\n", "  \r\n\r\n"),
        Buffer.from(`\ufeff${text}`, "utf16le"),
      ];
      for (const content of saved) {
        const file = await readContent(content);
        assertEquals([file.format, file.matrix.toDense().toRows(), file.labels], [format, ROWS, labels]);
      }
    }
  });

  it("is refused when cut at any byte, if its format has sizes", async () => {
    const withoutRightSide = HARWELL_BOEING.split("\n").toSpliced(-2, 1).toSpliced(4, 1).join("\n").replace(
      / 1\n/,
      " 0\n",
    );
    assertEquals(await rowsOf(withoutRightSide), ROWS);
    for (const [text, end] of [[withoutRightSide, -1], [OUTPUT4, -16]]) {
      for (let length = text.indexOf("\n", 170); length < text.length + end; length++) {
        await refuses(text.slice(0, length));
      }
    }
  });
});

describe("Harwell-Boeing reader", () => {
  const rb = (type, sizes, formats, ...data) =>
    ["", "3 1 1 1", `${type} ${sizes}`, formats, ...data, ""].join("\n");

  it("reads every field and symmetry, under a blank title", async () => {
    assertEquals(await rowsOf(rb("pua", "2 2 2 0", "(3I2) (2I2)", " 1 2 3", " 2 1")), [[0, 1], [1, 0]]);
    assertEquals(await rowsOf(rb("ira", "1 2 1", "(3I2) (2I2) (4I3)", " 1 1 2", " 1", " -7")), [[0, -7]]);
    assertEquals(await rowsOf(rb("rza", "2 2 1 0", "(3I2) (2I2) (1E9.2)", " 1 2 2", " 2", " 0.30E 01")), [[
      0,
      -3,
    ], [3, 0]]);
    const { matrix } = await readContent(
      rb("cha", "2 2 1 0", "(3I2) (2I2) (1F4.1)", " 1 2 2", " 2", " 1.0", " 2.0"),
    );
    assertEquals(matrix.toDense().getComplex(0, 1), { re: 1, im: -2 });
  });

  it("counts each pair once where old ANSYS labels a full matrix RSA", async () => {
    const text = rb("RSA", "2 2 4 0", "(3I2) (4I2) (4F4.1)", " 1 3 5", " 1 2 1 2", " 2.0-1.0-1.0 3.0");
    assertEquals(await rowsOf(text), [[2, -1], [-1, 3]]);
  });

  it("says where Fortran would read another number", async () => {
    const { notices } = await readContent(
      rb("rua", "1 1 1 0", "(2I2) (1I2) (1P,1E9.2)", " 1 2", " 1", "     1.50"),
    );
    assertMatch(notices.join(), /such as 1\.50 .* read as written/);
  });

  it("takes labels from ANSYS's mapping file", async () => {
    const mapping = "    Matrix Eqn          Node    DOF\n 1 12 UX\n 2 12 ROTZ\n 3 4 PRES\n";
    const read = (text) =>
      withFolder({ "k.matrix": HBMAT, "k.mapping": text }, (at) => readMatrix(at("k.matrix")));
    assertEquals((await read(mapping)).labels, ["12.1", "12.6", "4.PRES"]);
    await assertRejects(() => read(mapping.replace(/ 3 4.*/, "")), InputError, "lists 2 DOFs");
    await assertRejects(
      () => read(mapping.replace(" 2 12", " 3 12")),
      InputError,
      "line 3: Expected equation 2",
    );
  });

  it("names what is wrong", async () => {
    await refuses(HARWELL_BOEING.replace("RSA", "RSE"), "element matrices");
    await refuses(
      HARWELL_BOEING.replace("    3    5    6", "    5    3    6"),
      "line 6: The pointer 3 must be",
    );
    await refuses(HARWELL_BOEING.replace("12233", "12234"), "line 7: The row index");
    await refuses(HARWELL_BOEING.replace("(80I1)", "(80A1)"), "format for the row indices");
    await refuses(HARWELL_BOEING.replace(" 6.000D+00", "**********"), "line 9");
    await refuses(rb("rua", "9 9 1000000000000 0", "(2I2) (1I2) (1E9.2)"), "to 1000000000, but");
    await refuses(rb("rua", "50000000 50000000 1000000000 0", "(2I2) (1I2) (1E9.2)", " 1 1"), "cut short");
  });
});

describe("OUTPUT4 reader", () => {
  it("reads big-endian words of 8 bytes, in which single precision fills a word", async () => {
    const record = (...words) => {
      const bytes = Buffer.alloc(8 * words.length + 8);
      for (const at of [0, bytes.length - 4]) bytes.writeInt32BE(8 * words.length, at);
      words.forEach((word, k) =>
        typeof word === "string"
          ? bytes.write(word.padEnd(8), 4 + 8 * k)
          : typeof word === "bigint"
          ? bytes.writeBigInt64BE(word, 4 + 8 * k)
          : bytes.writeDoubleBE(word, 4 + 8 * k)
      );
      return bytes;
    };
    const bytes = Buffer.concat([
      record(1n, -3n, 2n, 1n, "LONG", "NAME"),
      record(1n, 0n, 4n, 3n, 2n, 0.1, 7),
      record(2n, 1n, 1n, 1),
    ]);
    const { name, matrix } = await readContent(bytes);
    assertEquals([name, matrix.toDense().toRows()], ["LONGNAME", [[0], [0.1], [7]]]);
    for (let length = 56; length < bytes.length; length += 4) {
      await refuses(bytes.subarray(0, length), "cut short");
    }
  });

  it("names what is wrong", async () => {
    await refuses(OUTPUT4.replace("327682", "327683"), 'line 10: In "KAA", 2 numbers from row 3 do not fit');
    await refuses(OUTPUT4.replace("       3       0", "       1       0"), "column 1 follows column 2");
    await refuses(OUTPUT4.replace("       0       7", "       0       6"), "overruns");
    await refuses(OUTPUT4.replace(" 5.000000000E+00", "             NaN"), "line 7");
    await refuses(OUTPUT4.replace("       3       3", "1000000000000 3"), "the limit is 50000000");
  });
});

describe("DMIG reader", () => {
  it("takes tabs for columns of 8", async () => {
    assertEquals(await rowsOf("DMIG\tK\t0\t6\t1\nDMIG\tK\t1\t1\t\t1\t1\t2.\n\t1\t2\t3.\nENDDATA"), [[2, 3], [
      3,
      0,
    ]]);
  });

  it("numbers the columns of a rectangular matrix by NCOL, or else by their order", async () => {
    const read = (columns) =>
      readContent(`DMIG,P,0,9,1,0,,,${columns}\nDMIG,P,3,1,,5,1,2.\nDMIG,P,1,1,,6,1,7.\n`);
    assertEquals((await read(4)).matrix.toDense().toRows(), [[0, 0, 2, 0], [7, 0, 0, 0]]);
    const { matrix, columnLabels } = await read("");
    assertEquals([matrix.toDense().toRows(), columnLabels], [[[0, 2], [7, 0]], ["1.1", "3.1"]]);
    await assertRejects(() => read(1), InputError, "NCOL");
  });

  it("reads amplitude and phase", async () => {
    const { values: [re, im] } = (await readContent("DMIG,Z,0,1,3,0,1\nDMIG,Z,1,1,,1,1,2.,30.\n")).matrix;
    assert(Math.hypot(re - Math.sqrt(3), im - 1) < 1e-15);
  });

  it("names what is wrong", async () => {
    await refuses(DMIG.large.replace(/.*\n/, ""), "KAA has no header");
    await refuses(DMIG.large + DMIG.large, "line 10: KAA has a second header");
    await refuses(DMIG.free.replace("4., ,", "4., 1.,"), "line 2: KAA is real");
    await refuses(DMIG.free.replace("7,2,,7", "7,2,7"), "line 4: Field 5");
    await refuses("DMIG KAA 0 6 2 0\n", "out of place");
    await refuses(DMIG.small.replace("        10 ", "10 "), "line 7");
    await refuses("GRID,1,,0.,0.,0.\n", "no DMIG card");
    await refuses(
      DMIG.large.replace("       3\n", "       3\nDMIG,P,0,9,1,0,,,1000000000000\n"),
      "number of columns",
    );
    assertMatch((await readContent(DMIG.large.slice(0, -5))).notices.join(), /cut short/);
  });
});

describe("Abaqus readers", () => {
  const flipped = MATRIX_INPUT.replace(/^(\S+) (\S+)/gm, "$2 $1");

  it("take either triangle, a mixture or both", async () => {
    const lower = MATRIX_INPUT.split("\n"), upper = flipped.split("\n");
    for (const lines of [upper, lower.with(1, upper[1]), [upper[1], upper[3], ...lower]]) {
      assertEquals(await rowsOf(`** remark\n${lines.join("\n")}`), ROWS);
    }
    assertEquals(await rowsOf("1,1,1,1,1.\n1,1,1,2,2.\n1,2,1,1,3.\n1,2,1,2,4.\n"), [[1, 2], [3, 4]]);
  });

  it("tell a file that is cut short", async () => {
    for (const text of [MATRIX_INPUT, COORDINATE]) {
      await refuses(text.slice(0, -6), "cut short");
      await refuses(text.replace(/.*\n$/, ""), "cut short: it has no diagonal entry");
    }
  });

  it("say so where they read triplets from elsewhere, and take no dense matrix for them", async () => {
    assertEquals((await readContent(COORDINATE)).notices, []);
    assertMatch((await readContent("1 1 4.0\n2 1 3.0\n1 2 1.0\n2 2 5.0\n")).notices.join(), /has no header/);
    await refuses("4 1 2.0\n1 4 1.0\n2 1 4.0\n");
  });

  it("leave a table of five columns to CSV", async () => {
    const file = await withFolder({ "a.csv": "1,1,1,1,5\n2,1,2,1,3\n" }, (at) => readMatrix(at("a.csv")));
    assertEquals([file.format, file.matrix.cols], ["csv", 5]);
  });
});
