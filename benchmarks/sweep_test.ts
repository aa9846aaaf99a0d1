import { assertAlmostEquals, assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { SECONDS, WORST_ERROR } from "./quantities.ts";
import { createRecord } from "./record/create.ts";
import { failuresOf } from "./record/failures.ts";
import { runSweep } from "./sweep.ts";

/** The fundamental of a rod falls towards its limit as the mesh is refined, and so tells the meshes apart. */
const seen = new Set();
const sizeOf = ({ eigenvalues: [lowest] }) => [8, 16, 32][[...seen.add(lowest)].indexOf(lowest)];

describe("runSweep", () => {
  it("fits exponents, finds where curves cross, and lists refusals", async () => {
    // 20 n for the reference and n^2 for the other, which cross at 20.
    const study = await runSweep({
      id: "",
      title: "",
      description: "",
      parameter: "n",
      values: [32, 8, 16],
      problem: (n) => `rod:${4 * n}`,
      count: 2,
      entrants: [
        { method: "craig-bampton", settings: (n) => ({ parts: 2, modes: n }) },
        { method: "reference" },
        { method: "guyan", label: "Misused", settings: () => ({ absent: 1 }), upTo: 8 },
      ],
      quantities: [
        {
          label: "Cost",
          fitted: true,
          of: (run) => run.method === "reference" ? 20 * sizeOf(run) : run.options.modes ** 2,
        },
        WORST_ERROR,
        SECONDS,
      ],
    });
    const [{ series, crossings: [crossing] }, errors] =
      createRecord({ title: "", command: [], studies: [study] })
        .studies[0].quantities;
    assertAlmostEquals(series[0].fit.exponent, 2);
    assertAlmostEquals(series[1].fit.exponent, 1);
    assertAlmostEquals(crossing.at, 20);
    assertEquals([crossing.lower, crossing.higher], [1, 0]);
    assertEquals(errors.series.map(({ points }) => points.length), [3, 3, 0]);
    assertLess(errors.series[1].points[0].y, 1e-10);
    assertEquals(study.shortfalls.map(({ label, at, status }) => [label, at, status]), [[
      "Misused",
      8,
      "refused",
    ]]);
    assertEquals(failuresOf(study), []);
    assertEquals(study.quantities.map(({ timed }) => timed), [false, false, true]);
    assertEquals([study.problems.map(({ at }) => at), study.runs.length], [[8, 16, 32], 6]);
  });
});
