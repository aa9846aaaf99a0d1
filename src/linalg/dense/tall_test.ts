import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { backend, nativeAvailable, withBackend } from "../backend/select.ts";
import { randomMatrix, seededRandom } from "../random.ts";
import { DenseMatrix } from "./matrix.ts";
import { assignCombination, subtractCombination, tallInner, tallSpace } from "./tall.ts";

// Small integers, so that plain loops give the exact products.
const whole = (rows, cols, seed) =>
  DenseMatrix.of(rows, cols, (i, j) => (i * i + 3 * j + seed * i * j) % 7 - 3);
function times(rows, cols, depth, left, right) {
  return DenseMatrix.of(rows, cols, (i, j) => {
    let sum = 0;
    for (let k = 0; k < depth; k++) sum += left(i, k) * right(k, j);
    return sum;
  });
}
const resident = (A) =>
  backend().arena(A.rows * A.cols + tallSpace(A.rows, A.cols, A.cols)).matrix(A.rows, A.cols).assign(A);
const differences = (A, B) => A.clone().add(B, -1).data.filter((value) => value !== 0).length;

describe("tall products", () => {
  for (const name of nativeAvailable() ? ["portable", "native"] : ["portable"]) {
    it(`are exact on integers, ${name}`, () => {
      for (const [rows, width] of [[5, 3], [1025, 8], [9001, 19]]) {
        withBackend({ backend: name, threads: 2 }, () => {
          const A = whole(rows, 21 + width, 5), S = whole(21, width, 2), B = resident(A);
          const V = B.columns(0, 21), W = B.columns(21);
          const VS = times(rows, width, 21, (i, k) => A.get(i, k), (k, j) => S.get(k, j));
          const VW = times(21, width, rows, (i, k) => A.get(k, i), (k, j) => A.get(k, 21 + j));
          assertEquals(differences(tallInner(V, W), VW), 0);
          subtractCombination(W, V, S);
          assertEquals(differences(W, A.columns(21).clone().add(VS, -1)), 0);
          assignCombination(V.columns(0, width), V, S);
          assertEquals(differences(V.columns(0, width), VS), 0);
          assertEquals(differences(V.columns(width), A.columns(width, 21)), 0);
        });
      }
    });
  }

  it("give the same portable bits on any number of threads", () => {
    const A = randomMatrix(20_001, 24, seededRandom());
    const [one, three] = [1, 3].map((threads) =>
      withBackend({ backend: "portable", threads }, () => {
        const V = resident(A), C = tallInner(V, V.columns(16));
        assignCombination(V.columns(16), V, C);
        return V.clone();
      })
    );
    assertEquals(differences(one, three), 0);
  });

  it("refuse matrices outside an arena", () => {
    assertThrows(() => tallInner(whole(4, 2, 1), whole(4, 2, 2)), RangeError, "one arena");
  });
});
