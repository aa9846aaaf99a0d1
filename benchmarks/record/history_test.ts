import { assert, assertAlmostEquals, assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { measuredOrder, thinned } from "./history.ts";

/** One list of residuals for each number of converged pairs. */
const historyOf = (...pairs) =>
  pairs.flatMap((list, converged) => list.map((residual) => ({ residual, converged })));

describe("measuredOrder", () => {
  it("finds the order of each approach, past a wandering start and a floor of rounding", () => {
    assertAlmostEquals(measuredOrder(historyOf([1, 0.5, 0.25, 0.125])), 1);
    assertAlmostEquals(measuredOrder(historyOf([0.05, 0.01, 0.1, 1e-3, 1e-9, 1e-16])), 3);
    assertAlmostEquals(measuredOrder(historyOf([1e-1, 1e-2, 1e-4], [1e-2, 1e-4, 1e-8], [1, 1e-9])), 2);
    assertAlmostEquals(measuredOrder(historyOf([1e-2, 1e-4], [1e-8])), 2);
  });

  it("says nothing of two residuals", () =>
    assertEquals(measuredOrder(historyOf([1, 1e-9], [1, 1e-9])), undefined));
});

describe("thinned", () => {
  it("keeps the ends and a lone spike of a long history", () => {
    const history = historyOf(Array.from({ length: 10_000 }, (_, k) => k === 4321 ? 1e-12 : 2 + Math.sin(k)));
    const kept = thinned(history);
    assertLess(kept.length, 203);
    assert([0, 4321, 9999].every((k) => kept.includes(history[k])));
  });
});
