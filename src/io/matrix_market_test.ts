import { assertAlmostEquals, assertEquals, assertMatch, assertRejects, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { dataFile, needs } from "../../testing/needs.ts";
import { property } from "../../testing/property.ts";
import { InputError } from "../errors.ts";
import { DenseMatrix } from "../linalg/dense/matrix.ts";
import { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { formatMatrixMarket } from "./matrix_market_writer.ts";
import { readMatrix } from "./read_matrix.ts";
import { mtx, readContent, rowsOf, withFolder } from "./test_files.ts";

const general = (...lines) => mtx("coordinate real general", ...lines);
const symmetric = (...lines) => mtx("coordinate real symmetric", ...lines);

describe("Matrix Market reader", () => {
  it("reads each layout and symmetry", async () => {
    assertEquals(await rowsOf(general("2 3 3", "2 3 5", "1 3 4", "1.0 1.0 1")), [[1, 0, 4], [0, 0, 5]]);
    assertEquals(await rowsOf(symmetric("2 2 2", "2 1 3", "2 2 1")), [[0, 3], [3, 1]]);
    assertEquals(await rowsOf(symmetric("2 2 2", "1 2 3", "2 2 1")), [[0, 3], [3, 1]]);
    assertEquals(await rowsOf(mtx("coordinate pattern skew-symmetric", "2 2 1", "2 1")), [[0, -1], [1, 0]]);
    assertEquals(await rowsOf(mtx("array integer general", "2 2", "1", "2", "3", "4")), [[1, 3], [2, 4]]);
    assertEquals(await rowsOf(mtx("array real symmetric", "2 2", "1", "2", "3")), [[1, 2], [2, 3]]);
    assertEquals(await rowsOf(mtx("array real skew-symmetric", "2 2", "7")), [[0, -7], [7, 0]]);
  });

  it("passes over a title above the banner, and says so", async () => {
    const { matrix, notices } = await readContent(`Stiffness\n\n${symmetric("2 2 1", "2 1 3")}`);
    assertEquals(matrix.toDense().toRows(), [[0, 3], [3, 0]]);
    assertMatch(notices.join(), /"Stiffness" above its banner/);
  });

  it("mirrors complex entries, from one triangle or both", async () => {
    const mirrors = { "symmetric": [2, 3], "hermitian": [2, -3], "skew-symmetric": [-2, -3] };
    for (const [symmetry, [re, im]] of Object.entries(mirrors)) {
      for (const lines of [["2 1 2 3"], [`1 2 ${re} ${im}`], ["2 1 2 3", `1 2 ${re} ${im}`]]) {
        const { matrix } = await readContent(
          mtx(`coordinate complex ${symmetry}`, `2 2 ${lines.length}`, ...lines),
        );
        assertEquals([...matrix.values], [2, 3, re, im]);
      }
    }
  });

  it("never doubles a symmetric file that lists both triangles", async () => {
    const { matrix, notices } = await readContent(
      symmetric("3 3 5", "1 1 4", "2 1 3", "1 2 3", "1 3 7", "3 2 8"),
    );
    assertEquals(matrix.toDense().toRows(), [[4, 3, 7], [3, 0, 8], [7, 8, 0]]);
    assertEquals(notices.length, 1);
    assertMatch(notices[0], /both triangles/);
  });

  it("adds up repeated entries, and says so", async () => {
    const { matrix, notices } = await readContent(symmetric("2 2 4", "2 1 3", "1 1 1", "2 1 4", "1 1 1"));
    assertEquals(matrix.toDense().toRows(), [[2, 7], [7, 0]]);
    assertMatch(notices.join(), /a\.txt repeats 2 entries/);
  });

  const refusals = {
    "a cut at a line end": [general("2 2 3", "1 1 1"), /line 3: The file is cut short: .* 1 of the 3/],
    "a cut before the sizes": [general("% note"), /cut short before its size line/],
    "a cut within a line": [general("2 2 1") + "1 1", /line 3: .*stops within this line/],
    "too many entries": [general("2 2 1", "1 1 1", "2 2 1"), /line 4: The file goes on after the 1 entries/],
    "a row out of range": [general("2 2 1", "3 1 1"), /line 3: The row must be .* 1 to 2, but it is 3/],
    "a fault after plain lines": [
      general("9 9 4", "1 1 1\r", " 2\t1  1 ", "3 1 1 1", "4 1 1"),
      /line 5: .*found "3 1 1 1"/,
    ],
    "an index that overflows": [general("9 9 2", "1 1 1", "4294967297 1 1"), /line 4: The row must be/],
    "indices from 0": [general("2 2 1", "1 0 1"), /column .* count from 1/],
    "a fraction for an index": [general("2 2 1", "1.5 1 1"), /whole number/],
    "NaN": [general("1 1 1", "1 1 NaN"), /line 3: "NaN" is not a finite number/],
    "infinity": [general("1 1 1", "1 1 -inf"), /not a finite number/],
    "an overflow": [general("1 1 1", "1 1 1e400"), /not a finite number/],
    "a sum that overflows": [general("1 1 2", "1 1 1e308", "1 1 1e308"), /add up to more/],
    "junk after a number": [general("1 1 1", "1 1 2.5kg"), /"2.5kg" is not a number/],
    "a decimal comma": [general("1 1 1", "1 1 2,5"), /line 3: .*decimal comma/],
    "a fourth column": [general("1 1 1", "1 1 2 5"), /Expected "row, column, value", found "1 1 2 5"/],
    "a missing value": [general("2 2 2", "1 1", "2 2 1"), /line 3: Expected "row, column, value"/],
    "an absurd count": [general("9 9 1000000000000"), /line 2: The number of entries/],
    "a large count with no entries": [general("9 9 1000000000"), /cut short/],
    "an absurd order": [general("4294967297 1 0"), /line 2: The number of rows/],
    "an absurd array": [mtx("array real general", "1000000 1000000"), /the limit is/],
    "an unknown field": [
      mtx("coordinate constructor general", "1 1 0"),
      /line 1: .*"constructor" for the field/,
    ],
    "a missing symmetry": [mtx("coordinate real", "1 1 0"), /nothing for the symmetry/],
    "a symmetric rectangle": [symmetric("2 3 0"), /is square/],
    "triangles that differ": [symmetric("2 2 2", "2 1 3", "1 2 4"), /\(2, 1\) and \(1, 2\) contradict/],
    "a full symmetric array": [mtx("array real symmetric", "2 2", "1", "2", "2", "3"), /lower triangle only/],
    "a skew diagonal": [mtx("coordinate real skew-symmetric", "1 1 1", "1 1 2"), /diagonal .* is zero/],
    "a complex Hermitian diagonal": [mtx("array complex hermitian", "1 1", "1 2"), /diagonal .* is real/],
  };
  for (const [fault, [text, message]] of Object.entries(refusals)) {
    it(`refuses ${fault}`, async () => {
      const error = await assertRejects(() => readContent(text), InputError, "a.txt");
      assertMatch(error.message, message);
    });
  }

  it("refuses a cut last number in a fixed format, and warns in a free one", async () => {
    const fixed = general("2 2 2", "1 1 1.2500E+03", "2 2 -2.5000E+11");
    assertEquals((await readContent(fixed.trimEnd())).notices, []);
    for (let cut = 2; cut < 14; cut++) {
      await assertRejects(() => readContent(fixed.slice(0, -cut)), InputError);
    }
    const { notices } = await readContent(general("2 2 2", "1 1 1.25", "2 2 3").trimEnd());
    assertMatch(notices.join(), /no line end after its last number, 3\./);
    const pattern = await readContent(mtx("coordinate pattern general", "20 20 1", "1 12").slice(0, -2));
    assertMatch(pattern.notices.join(), /no line end/);
  });

  it("matches SciPy's norm and checksum in every dialect", needs("data"), async () => {
    const { files } = JSON.parse(Deno.readTextFileSync(dataFile("expected-formats.json")));
    const names = Object.keys(files).filter((name) => name.includes("matrix-market/"));
    assertEquals(names.length, [...Deno.readDirSync(dataFile("formats/matrix-market"))].length);
    for (const name of names) {
      const A = (await readMatrix(dataFile(name))).matrix.toDense(),
        { rows, cols, frobenius, checksum } = files[name];
      const sum = [0, 0];
      for (let i = 0; i < rows; i++) {
        for (let j = 0; j < cols; j++) {
          const { re, im } = A.getComplex(i, j), weight = i + 1 + 2 * (j + 1) ** 2;
          sum[0] += weight * re;
          sum[1] += weight * im;
        }
      }
      assertEquals([A.rows, A.cols], [rows, cols], name);
      assertAlmostEquals(Math.hypot(...A.data), frobenius, 1e-14 * frobenius, name);
      for (const part of [0, 1]) assertAlmostEquals(sum[part], checksum[part], 1e-12 * frobenius, name);
    }
  });
});

describe("Matrix Market writer", () => {
  it("writes the lower triangle, and a comment of several lines", () => {
    const A = DenseMatrix.fromRows([[1, 0.1], [0.1, 0]]), options = { symmetric: true, comment: "a\r1 1" };
    const text = (matrix) => [...formatMatrixMarket(matrix, options)].join("");
    assertEquals(text(A), mtx("array real symmetric", "% a", "% 1 1", "2 2", "1", "0.1", "0"));
    assertEquals(text(SparseMatrix.fromDense(A)), symmetric("% a", "% 1 1", "2 2 2", "1 1 1", "2 1 0.1"));
  });

  it("refuses what would not read back", () => {
    assertThrows(() => formatMatrixMarket(DenseMatrix.fromRows([[NaN]])), RangeError, "finite");
    const upper = SparseMatrix.fromDense(DenseMatrix.fromRows([[1, 2], [0, 1]]));
    assertThrows(() => formatMatrixMarket(upper, { symmetric: true }), RangeError, "symmetric");
  });

  it("round-trips exactly", async () => {
    const entry = fc.oneof(
      fc.constant(0),
      fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0),
    );
    const numbers = fc.array(entry, { minLength: 60, maxLength: 60 });
    const type = fc.constantFrom("real", "complex", "symmetric");
    await property(
      fc.asyncProperty(
        fc.nat(5),
        fc.nat(5),
        numbers,
        type,
        fc.boolean(),
        fc.string(),
        (m, n, data, type, dense, comment) =>
          withFolder({}, async (at) => {
            const A = type === "symmetric"
              ? DenseMatrix.of(m, m, (i, j) => data[5 * Math.max(i, j) + Math.min(i, j)])
              : new DenseMatrix(m, n, Float64Array.from(data), 6, type);
            const sparse = SparseMatrix.fromDense(A);
            const text = formatMatrixMarket(dense ? A : sparse, { symmetric: type === "symmetric", comment });
            await Deno.writeTextFile(at("a"), [...text].join(""));
            assertEquals(await readMatrix(at("a")), { matrix: sparse, format: "matrix-market", notices: [] });
          }),
      ),
      100,
    );
  });
});
