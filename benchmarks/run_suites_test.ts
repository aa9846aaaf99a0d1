import { assert, assertEquals, assertGreater, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { findDataset } from "../datasets/catalogue.ts";
import { methods } from "../src/methods.ts";
import { needs } from "../testing/needs.ts";
import { findSuite, suites } from "./catalogue.ts";
import { PROFILES } from "./profile.ts";
import { failuresOf } from "./record/failures.ts";
import { runSuites } from "./run_suites.ts";

/** Runs the first plan of a suite at another size. */
async function shrunk(id, change) {
  const [plan] = findSuite(id).plans("quick");
  return (await runSuites([{ id, plans: () => [{ ...plan, ...change(plan) }] }], "quick"))[0];
}

describe("suites", () => {
  it("name only datasets and methods that exist", () => {
    for (const plan of suites.flatMap((suite) => PROFILES.flatMap((profile) => suite.plans(profile)))) {
      for (const dataset of plan.datasets ?? [plan.dataset ?? []].flat()) {
        assert(findDataset(dataset), dataset);
      }
      const ids = plan.type === "sweep" ? plan.entrants.map(({ method }) => method) : plan.methods ?? [];
      for (const id of ids === "solvers" ? [] : ids) assert(methods.some((method) => method.id === id), id);
    }
  });

  it("compare a reduction with a reference that matches the closed form", async () => {
    const study = await shrunk(
      "reduction",
      () => ({ dataset: "membrane:24x19", count: 4, methods: ["craig-bampton"] }),
    );
    assertEquals(failuresOf(study), []);
    assertLess(study.reference.worstError, 1e-10);
    assertGreater(study.fits.find(({ method }) => method === "craig-bampton").rate, 0);
  });

  it("read the files that they wrote, with SciPy too", needs("scipy"), async () => {
    const study = await shrunk("reading", ({ contests }) => ({
      repeats: 1,
      contests: [{
        ...contests[1],
        entrants: contests[1].entrants.map((entrant) => ({ ...entrant, megabytes: 0.1 })),
      }],
    }));
    assertEquals(study.rows.map(({ status }) => status), ["measured", "measured"]);
    assertGreater(study.rows[1].ratio, 0);
  });
});
