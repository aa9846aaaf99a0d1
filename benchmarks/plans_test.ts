import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { InputError } from "../src/errors.ts";
import { findSuite, suites } from "./catalogue.ts";
import { catalogueRuns, jobRuns } from "./gate/selection.ts";
import { plansOf, studyName } from "./plans.ts";
import { PROFILES } from "./profile.ts";

const idsOf = (name, profile) => plansOf([findSuite(name)], profile).map(({ id }) => id);

describe("SUITE:STUDY", () => {
  it("names every study of every suite, which keeps its id", () => {
    for (const profile of PROFILES) {
      for (const { suite, plan, id } of plansOf(suites, profile)) {
        if (plan.type !== "profile") {
          assertEquals(idsOf(`${suite.id}:${studyName(suite.id, id)}`, profile), [id]);
        }
      }
    }
    assertEquals(idsOf("reduction/free-cube:6", "quick"), ["reduction/free-cube:6"]);
  });

  it("is refused in a profile that lacks it, and does not run nothing", () => {
    assertThrows(() => idsOf("reduction:free-cube:6", "paper"), InputError, "free-cube:12");
    assertThrows(() => idsOf("eigensolvers:profile", "quick"), InputError, "no study");
  });

  it("means the same to the gate", () => {
    const job = { type: "bench", suites: ["reduction"], profile: "quick" };
    const runs = [{ job, study: "reduction/bracket", groups: [] }];
    assertEquals(catalogueRuns("reduction:bracket", "quick"), runs);
    assertEquals(jobRuns({ ...job, suites: ["reduction:bracket"] }, "."), runs);
  });
});
