import { assert, assertEquals, assertMatch, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { property } from "../../testing/property.ts";
import { InputError } from "../errors.ts";
import { DenseMatrix } from "../linalg/dense/matrix.ts";
import { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { writeFiles } from "./output.ts";
import { readMatrix } from "./read_matrix.ts";
import { withFolder } from "./test_files.ts";
import { matrixFiles, writerFor, writerNamed, WRITERS } from "./write_matrix.ts";

const value = fc.oneof(fc.constant(0), fc.double({ min: -1e308, max: 1e308, noNaN: true }), fc.integer());
const labelList = (length) =>
  fc.uniqueArray(
    fc.tuple(fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 99_999_999 })), fc.nat(6))
      .map((dof) => dof.join(".")),
    { minLength: length, maxLength: length },
  );

const namedMatrix = (name) =>
  fc.tuple(
    fc.integer({ min: 1, max: 6 }),
    fc.integer({ min: 1, max: 6 }),
    fc.constantFrom("real", "complex", "symmetric"),
  )
    .chain(([rows, width, kind]) => {
      const symmetric = kind === "symmetric", cols = symmetric ? rows : width;
      const numbers = fc.array(value, { minLength: 72, maxLength: 72 });
      return fc.tuple(numbers, fc.boolean(), fc.option(labelList(rows), { nil: undefined })).map(
        ([values, isSparse, labels]) => {
          const A = DenseMatrix.zeros(rows, cols, kind === "complex" ? "complex" : "real");
          for (let i = 0; i < rows; i++) {
            for (let j = 0; j < cols; j++) {
              const k = symmetric ? 6 * Math.min(i, j) + Math.max(i, j) : 6 * i + j;
              A.set(i, j, values[k], kind === "complex" ? values[36 + k] : undefined);
            }
          }
          return {
            name,
            matrix: isSparse ? SparseMatrix.fromDense(A) : A,
            symmetric,
            labels,
            comment: "ä\nDMIG,X",
            dense: A,
          };
        },
      );
    });

async function roundTrip(writer, matrices, notices = []) {
  const name = `a${writer.extensions[0]}`;
  return await withFolder({}, async (at) => {
    await writeFiles(at("."), matrixFiles(name, writer, matrices, notices));
    return await Promise.all(
      matrices.map((matrix) => readMatrix(at(writer.holdsSeveral ? `${name}:${matrix.name}` : name))),
    );
  });
}

describe("Matrices and their labels come back from", () => {
  for (const writer of WRITERS) {
    it(writer.id, () =>
      property(
        fc.asyncProperty(namedMatrix("K"), namedMatrix("MAA"), async (...both) => {
          const matrices = both.slice(0, writer.holdsSeveral ? 2 : 1),
            files = await roundTrip(writer, matrices);
          for (const [k, { dense, labels }] of matrices.entries()) {
            // DMIG sorts its rows, and a field of 16 characters holds no fewer than 9 digits.
            const isDmig = writer.id === "dmig", { rows, cols } = dense, back = files[k].matrix.toDense();
            assertEquals([back.rows, back.cols], [rows, cols]);
            if (!isDmig) assertEquals(files[k].labels, labels);
            const rowOf = (i) => isDmig && labels ? files[k].labels.indexOf(labels[i]) : i;
            for (let i = 0; i < rows; i++) {
              for (let j = 0; j < cols; j++) {
                const given = dense.getComplex(i, j),
                  found = back.getComplex(rowOf(i), rows === cols ? rowOf(j) : j);
                for (const part of ["re", "im"]) {
                  assert(Math.abs(found[part] - given[part]) <= (isDmig ? 5e-9 : 0) * Math.abs(given[part]));
                }
              }
            }
          }
        }),
        60,
      ));
  }
});

describe("Writers", () => {
  const matrix = DenseMatrix.fromRows([[4, -1 / 3], [-1 / 3, 1e-100]]);
  const textOf = (id, named) =>
    [...writerNamed(id).format([{ name: "kaa", matrix, symmetric: true, ...named }], [])].join("");

  it("put Nastran's fields in their columns", () => {
    assertEquals(textOf("op4").split("\n"), [
      "       2       2       6       2KAA     1P,3E23.16",
      "       1       1       2",
      " 4.0000000000000000E+00-3.3333333333333331E-01",
      "       2       1       2",
      "-3.3333333333333331E-01 1.0000000000000000-100",
      "       3       1       1",
      " 1.0000000000000000E+00",
      "",
    ]);
    assertEquals(textOf("dmig", { labels: ["7.3", "1001.0"] }).split("\n").slice(1), [
      "SPOINT      1001",
      "DMIG    KAA            0       6       2       0",
      "DMIG*   KAA                            7               3",
      "*                      7               34.00000000000D+0",
      "DMIG*   KAA                         1001               0",
      "*                      7               3-3.3333333333D-1",
      "*                   1001               01.000000000D-100",
      "$ End of data",
      "",
    ]);
  });

  it("give scalar points to the DOFs that DMIG cannot name", async () => {
    const notices = [],
      named = {
        name: "K",
        matrix: SparseMatrix.diagonal([1, 2, 3, 4]),
        labels: ["-1.1", "5.1", "5.1", "6.2"],
      };
    const [back] = await roundTrip(writerNamed("dmig"), [named], notices);
    assertEquals([back.labels, [...back.matrix.diagonal()]], [["6.2", "1001.0", "1002.0", "1003.0"], [
      4,
      1,
      2,
      3,
    ]]);
    assertMatch(notices[0], /-1\.1, 5\.1 .* 1001 to 1003/);
  });

  it("refuse names that Nastran would confuse, and unknown formats", () => {
    const matrices = ["stiffness1", "stiffness2"].map((name) => ({ name, matrix }));
    assertThrows(() => writerNamed("op4").format(matrices, []), InputError, "both be called STIFFNES");
    assertEquals([writerFor("a.OP4").id, writerFor("a.op4", "mtx").id], ["op4", "matrix-market"]);
    assertThrows(() => writerFor("a.txt"), InputError, "dmig (.pch)");
  });

  it("mark a table that could be read as another", async () => {
    for (const rows of [[[0, 1], [0.5, 2], [3, 4]], [[1, 1], [2, 1], [2, 2]], [[1.234], [5]]]) {
      const [back] = await roundTrip(writerNamed("csv"), [{ name: "T", matrix: DenseMatrix.fromRows(rows) }]);
      assertEquals(back.matrix.toDense().toRows(), rows);
    }
  });

  it("leave labels whose later version is refused, and whose damage is named", () =>
    withFolder({}, async (at) => {
      await writeFiles(
        at("."),
        matrixFiles("a.mtx", WRITERS[0], [{ name: "K", matrix, labels: ["1.1", "1.2"] }], []),
      );
      Deno.writeTextFileSync(at("a.mtx.labels"), '{ "format": "ritz-labels", "version": 2 }');
      await assertRejects(
        () => readMatrix(at("a.mtx")),
        InputError,
        "version 2, but this Ritz reads up to 1",
      );
      Deno.writeTextFileSync(at("a.mtx.labels"), '{ "format": "ritz-la');
      assertMatch((await readMatrix(at("a.mtx"))).notices.join(), /labels is damaged/);
    }));

  it("leave labels that a later matrix does not inherit", () =>
    withFolder({}, async (at) => {
      const write = (named) =>
        writeFiles(at("."), matrixFiles("a.mtx", WRITERS[0], [{ name: "K", ...named }], []));
      await write({ matrix, labels: ["1.1", "1.2"] });
      await write({ matrix: DenseMatrix.identity(2) });
      const { labels, notices } = await readMatrix(at("a.mtx"));
      assertEquals(labels, undefined);
      assertMatch(notices.join(), /a\.mtx\.labels was not written for/);
    }));
});
