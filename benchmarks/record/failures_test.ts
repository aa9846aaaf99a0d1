import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { failuresOf } from "./failures.ts";

describe("failuresOf", () => {
  it("fails an error above its bound, unless rounding explains it", () => {
    const failures = (errorBounds) =>
      failuresOf({
        ...{ type: "comparison", title: "Rod", errorFloor: 1e-10, reference: { status: "converged" } },
        cases: [{ method: "guyan", status: "converged", errors: [null, 1e-11, 2e-3], errorBounds }],
      });
    assertEquals(failures([null, 0, 3e-3]), []);
    assertEquals(failures([null, 0, 1e-3]), ["Rod: guyan exceeded its error bound."]);
  });

  it("fails a sweep whose reference is off the closed form", () => {
    const run = (method, at, worstError) => ({ method, at, worstError, status: "converged" });
    const study = {
      ...{ type: "sweep", title: "Growth", parameter: "n", shortfalls: [] },
      problems: [4, 8].map((at) => ({ at, errorFloor: 1e-12 })),
      runs: [run("reference", 4, 1e-13), run("guyan", 4, 0.1), run("reference", 8, 0.25)],
    };
    assertEquals(failuresOf(study), [
      "Growth: At n = 8, the reference differs from the closed form by 2.5e-1.",
    ]);
  });
});
