import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { configure } from "../backend/select.ts";
import { threads } from "../backend/threads.ts";
import { gemm } from "../multiply.ts";
import { randomMatrix, seededRandom } from "../random.ts";
import { longColumns, vectorProduct } from "./long_columns.ts";

describe("longColumns", () => {
  it("gives products with a vector the bits that an ordinary matrix does, on one thread and two", () => {
    const { count } = threads,
      rows = 2 * 8192 + 301,
      random = seededRandom(),
      plain = randomMatrix(rows, 35, random);
    try {
      for (const threads of [1, 2]) {
        configure({ backend: "portable", threads });
        const long = longColumns(rows, 35, "real").assign(plain);
        for (const [first, end] of [[0, 35], [1, 34], [3, 9], [31, 35]]) {
          for (const [op, alpha, beta] of [["T", 0.3, 0], ["N", 1, 0], ["N", -1, 1], ["N", 0.3, 0.7]]) {
            const [from, to] = op === "T" ? [rows, end - first] : [end - first, rows];
            const x = randomMatrix(from, 1, random), y = randomMatrix(to, 1, random);
            const expected = gemm(op, "N", alpha, plain.columns(first, end), x, beta, y.clone());
            assert(vectorProduct(op, alpha, long.columns(first, end), x, beta, y));
            assertEquals(y.data, expected.data);
          }
        }
      }
    } finally {
      configure({ backend: "auto", threads: count });
    }
  });
});
