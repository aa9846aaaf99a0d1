import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { InputError } from "../../src/errors.ts";
import { plansOf } from "../plans.ts";
import { SECONDS, WORST_ERROR } from "../quantities.ts";
import { runSuites } from "../run_suites.ts";
import { createRecord } from "./create.ts";
import { failuresOf } from "./failures.ts";
import { compareRuns } from "./reproducible.ts";
import { parseRecord } from "./schema.ts";
import { asShard, dealt, mergeShards, missingShardSentences } from "./shards.ts";

const comparison = (dataset) => ({ type: "comparison", dataset, methods: ["lobpcg"], count: 2 });
const suite = {
  id: "tiny",
  plans: () => [comparison("rod:20"), comparison("nowhere"), comparison("rod:24"), {
    type: "profile",
    id: "profile",
    title: "",
  }, {
    ...{ type: "sweep", id: "sweep", title: "", description: "", parameter: "n", values: [8, 12], count: 1 },
    problem: (n) => `rod:${n}`,
    entrants: [{ method: "reference" }],
    quantities: [SECONDS, WORST_ERROR],
  }],
};

async function run(command, positions) {
  const studies = await runSuites([suite], "quick", {}, positions);
  return createRecord({
    title: "",
    command,
    studies,
    job: { type: "bench", suites: ["tiny"], profile: "quick" },
  });
}

const plans = dealt(plansOf([suite], "quick"), 3), whole = await run(["bench"]), shards = [];
for (const index of [1, 2, 3]) {
  const positions = [...plans.keys()].filter((k) => plans[k].shard === index);
  const record = asShard(
    await run(["bench", "--shard", `${index}/3`], positions),
    { index, count: 3 },
    plans,
  );
  shards.push({ name: `s${index}`, record: parseRecord(JSON.parse(JSON.stringify(record)), "") });
}
const [one, two, three] = shards;

describe("A suite", () => {
  it("goes on past a study that cannot be carried out", () => {
    assertEquals(whole.studies.map(({ type }) => type), [
      "comparison",
      "abandoned",
      "comparison",
      "profile",
      "sweep",
    ]);
    assertEquals(whole.studies.flatMap(failuresOf).length, 1);
  });
});

describe("mergeShards", () => {
  it("gives the numbers of an unsharded run, in any order and in steps", () => {
    const merged = mergeShards([three, one, two]), { differences, numbers } = compareRuns(whole, merged);
    assertEquals([differences, missingShardSentences(merged), merged.command], [[], [], ["bench"]]);
    assert(numbers > 100);
    assertEquals(mergeShards([{ name: "", record: mergeShards([two, three]) }, one]), merged);
  });

  it("names what is missing, and makes no profile of a part", () => {
    const merged = mergeShards([one, two]);
    assertEquals(missingShardSentences(merged), ["Shard 3/3 is missing, with tiny/rod:24."]);
    assertEquals(merged.studies.map(({ id }) => id), ["tiny/rod:20", "tiny/nowhere", "sweep"]);
  });

  it("refuses what is not of one run", () => {
    const { record } = two,
      refuses = (changes, cause) =>
        assertThrows(
          () => mergeShards([one, { name: "x", record: { ...record, ...changes } }]),
          InputError,
          cause,
        );
    refuses({ settings: { ...record.settings, seed: 2 } }, "their seed: 1 and 2");
    refuses({ environment: { ...record.environment, code: "other" } }, "their code");
    refuses({ job: { ...record.job, profile: "paper" } }, "suites or profile");
    refuses({ studies: [] }, "lacks the study tiny/nowhere");
    refuses(one.record, "both hold shard 1/3");
    refuses({ shards: undefined }, "is a whole run");
  });
});
