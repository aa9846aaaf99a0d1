import { assertEquals, assertGreater, assertLess, assertMatch, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { runComparison } from "../compare.ts";
import { runProgram } from "../peers/program.ts";
import { failuresOf } from "../record/failures.ts";
import { Casualty } from "./limits.ts";
import { Sandbox } from "./sandbox.ts";

const onLinux = { ignore: Deno.build.os !== "linux" };

async function isolated(deeds, seconds = 120) {
  await using sandbox = new Sandbox({ limits: { seconds, bytes: 4e8 } });
  const recipe = { module: import.meta.resolve("./test_lineups.ts"), name: "lineupOf", argument: deeds };
  return await runComparison(sandbox.venue(recipe), { repeats: 2 });
}

describe("An isolated study", () => {
  it("makes rows of a crash and a blow-up, and gives each case its own peak", onLinux, async () => {
    const study = await isolated(["fine", "exits", "hoards", "borrows", "fine"]);
    assertEquals(study.cases.map(({ cause, status }) => cause ?? status), [
      "crash",
      "memory-limit",
      "converged",
      "converged",
    ]);
    assertMatch(study.cases[0].message, /exit code 7/);
    assertEquals(failuresOf(study).length, 2);
    assertEquals([study.cases[3].worstError, study.cases[3].measurement.samples.length], [0, 2]);
    const [borrows, fine] = study.cases.slice(2).map(({ measurement }) => measurement);
    assertGreater(borrows.peakBytes - borrows.startBytes, 70e6);
    assertLess(fine.peakBytes, borrows.peakBytes - 40e6);
  });

  it("makes a row of a hang, and goes on", async () => {
    const { cases } = await isolated(["fine", "hangs", "fine"], 3);
    assertEquals(cases.map(({ cause, status }) => cause ?? status), ["time-limit", "converged"]);
  });

  it("ends with the death of its reference", async () => {
    await assertRejects(() => isolated(["exits", "fine"]), Casualty, "The reference gave no answer");
  });
});

describe("Another program", () => {
  it("is held to the time limit", async () => {
    const command = [Deno.execPath(), "eval", "setTimeout(() => {}, 60000)"];
    await assertRejects(
      () => runProgram(command, { seconds: 0.1, bytes: 1e9 }),
      Casualty,
      "time limit of 0.1 s",
    );
  });
});
