import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { SparseMatrix } from "../../src/linalg/sparse/matrix.ts";
import { structure } from "../../src/problems/structure.ts";
import { fingerprint } from "./fingerprint.ts";

describe("fingerprint", () => {
  const K = [[2, 0], [0, 3]], of = (input) => fingerprint(structure(input));

  it("follows the documented recipe", () => {
    // From Python's hashlib and struct.
    assertEquals(of({ K }), "7a1ef4030463c670c1f015a2814c1c95b85c806e4e20cf5ba51736bc58a63e4a");
  });

  it("sees numbers and masters, but not names or stored zeros", () => {
    const full = new SparseMatrix(
      2,
      2,
      Int32Array.of(0, 2, 4),
      Int32Array.of(0, 1, 0, 1),
      Float64Array.of(2, 0, 0, 3),
    );
    assertEquals(of({ K: full, name: "other", labels: ["a", "b"] }), of({ K }));
    const others = [{ K }, { K, M: K }, { K, masters: [0] }, { K, masters: [1] }, {
      K: [[2, 0], [0, 3 + 1e-15]],
    }];
    assertEquals(new Set(others.map(of)).size, others.length);
  });
});
