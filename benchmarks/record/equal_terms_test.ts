import { assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { fourMethods } from "../../reports/test_records.ts";
import { atEqualAccuracy, atEqualSize } from "./equal_terms.ts";

// Each error is a power of the size, and each time is in proportion to it: see `fourMethods`.
describe("Methods on equal terms", () => {
  it("are ranked by their fastest whole answer within a tolerance", () => {
    const study = fourMethods();
    const at = (wanted) =>
      atEqualAccuracy(study).find(({ tolerance }) => tolerance === wanted)?.runs
        .map(({ method, reducedOrder }) => `${method} ${reducedOrder}`);
    assertEquals(at(1e-2), ["craig-bampton 20", "irs 40", "enhanced-craig-bampton 20"]);
    assertEquals(at(1e-10), undefined);
    study.cases.find(({ method }) => method === "craig-bampton").status = "unconverged";
    assertEquals(at(1e-2), ["irs 40", "enhanced-craig-bampton 20", "craig-bampton 40"]);
  });

  it("are interpolated to common sizes, and never extrapolated", () => {
    const sizes = atEqualSize(fourMethods()), { method, worstError, seconds } = sizes[2].methods[2];
    assertEquals([sizes.map(({ size }) => size), method], [[20, 30, 50, 70], "irs"]);
    assertAlmostEquals(worstError, 4e-3 * (40 / 50) ** 2);
    assertAlmostEquals(seconds, 0.5 * 50 / 40);
  });
});
