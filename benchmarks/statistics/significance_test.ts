import { assertAlmostEquals, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { chanceAbove, difference, holmAdjusted, studentTail, trimmedMean } from "./significance.ts";

describe("Significance", () => {
  it("has the tails of Student's distribution that SciPy's t.sf gives", () => {
    const known = [[1, 1, 0.25], [2, 2, 0.09175170953613696], [-0.5, 3, 0.6742760175759246], [
      3,
      8,
      0.008535840616891317,
    ], [9, 13, 3.010736705475806e-7]];
    for (const [t, freedom, tail] of known) assertAlmostEquals(studentTail(t, freedom), tail, 1e-8 * tail);
  });

  it("is Yuen's test, as SciPy's ttest_ind with trim=0.2 has it", () => {
    const a = [1.2, 0.9, 1.4, 1.1, 5, 1, 1.3, 1.25, 0.95, 1.15], b = [0.8, 0.7, 1, 0.75, 0.9, 0.2, 0.85];
    const gap = difference(trimmedMean(a), trimmedMean(b)), t = gap.value / Math.sqrt(gap.variance);
    assertAlmostEquals(t, 4.316215375246227, 1e-12);
    // SciPy's degrees of freedom are fractional, and ours are the whole number below.
    const scipy = 0.0011413081007787718,
      ours = chanceAbove(gap, 0),
      next = studentTail(t, Math.ceil(gap.freedom));
    assertEquals([next < scipy, scipy < ours], [true, true]);
  });

  it("adjusts by Holm's steps, which never fall", () => {
    assertEquals(holmAdjusted([0.25, 0.0625, 0.75, 0.078125]), [0.5, 0.25, 0.75, 0.25]);
  });
});
