import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { withWorkspace } from "./workspace.ts";

describe("withWorkspace", () => {
  it("lends the same memory again, but never to two borrowers at once", () => {
    withWorkspace((borrow) => {
      const outer = borrow(5000, 1, "real").data.fill(1);
      const [first, second] = [0, 1].map(() =>
        withWorkspace((inner) => inner(2400, 1, "complex").data.fill(2))
      );
      assert(first.buffer === second.buffer);
      assertEquals(second.length, 4800);
      assert(outer.every((entry) => entry === 1));
    });
  });

  it("takes its memory back from work that throws", () => {
    let lent;
    assertThrows(() =>
      withWorkspace((borrow) => {
        lent = borrow(5000, 3, "real").data.buffer;
        throw new Error("stopped");
      })
    );
    assert(withWorkspace((borrow) => borrow(5000, 3, "real").data.buffer) === lent);
  });
});
