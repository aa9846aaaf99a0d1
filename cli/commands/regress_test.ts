import { assertEquals, assertMatch, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { join } from "node:path";
import { compareMethods } from "../../benchmarks/compare.ts";
import { diagonal } from "../../benchmarks/process/test_lineups.ts";
import { createRecord } from "../../benchmarks/record/create.ts";
import { InputError } from "../../src/errors.ts";
import { writeFiles } from "../../src/io/output.ts";
import { inFolder, ritzArguments } from "../test_commands.ts";
import { diff } from "./diff.ts";
import { regress } from "./regress.ts";

describe("ritz regress and diff", () => {
  it("gate a user's own problem wherever its folder has moved, and lose no file", async () => {
    const top = await Deno.makeTempDir(), at = (path) => join(top, path);
    const ritz = async (line) => {
      const args = ritzArguments(...line.split(" "));
      const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), { ...inFolder(top), args })
        .output();
      return `${code} ${new TextDecoder().decode(stdout)}${new TextDecoder().decode(stderr)}`;
    };
    try {
      const job = {
        type: "compare",
        inputs: ["A.json"],
        folder: at("old/models"),
        methods: ["arnoldi"],
        count: 1,
      };
      const studies = [await compareMethods(diagonal(), { methods: [] })];
      await writeFiles(top, {
        "old/models/A.json": JSON.stringify({ kind: "pencil", A: [[2, 1, 0], [1, 3, 1], [0, 1, 4]] }),
        "run.json": JSON.stringify(createRecord({ title: "", command: [], job, studies })),
      });
      assertMatch(
        await ritz("regress --baseline old/ci/b.json --update --from run.json --threads 1"),
        /^0 .*with 2 cases/s,
      );

      await Deno.rename(at("old"), at("new"));
      const baseline = at("new/ci/b.json"), stored = await Deno.readTextFile(baseline);
      await Deno.writeTextFile(
        baseline,
        stored.replace(/("method":"arnoldi".*"(?:solves|products)"):\d+/, "$1:0"),
      );
      assertMatch(
        await ritz("regress --baseline new/ci/b.json --out o --threads 1"),
        /^1 Worse:\n.*arnoldi: \w+ rose from 0 to \d+\nFailed: 1 of 2 /,
      );
      assertEquals(await Deno.readTextFile(at("o/candidate.json")), stored);
      assertMatch(await Deno.readTextFile(at("o/junit.xml")), /tests="2" failures="1"/);
      assertMatch(await ritz("diff o/candidate.json new/ci/b.json"), /^0 Better:/);

      const refused = (names, flags, reason) =>
        assertRejects(() => regress(names, { baseline, ...flags }), InputError, reason);
      await refused([], { time: true }, "has no times");
      await refused(["h2"], {}, "Add it with --update");
      await refused(["kernels"], { update: true }, "with a comparison or a sweep");
      await refused([], { baseline: at("none.json") }, "There is no baseline");
      await refused(["h2"], { baseline: at("run.json"), update: true }, "is a run record");
      await refused(["h2"], { baseline: at("new/models/A.json"), update: true }, "not a Ritz baseline");
      await assertRejects(() => diff(baseline, at("o/junit.xml"), {}), InputError, "not JSON");
      await writeFiles(top, { "empty.json": JSON.stringify({ ...JSON.parse(stored), runs: [] }) });
      await assertRejects(() => diff(at("empty.json"), baseline, {}), InputError, "holds no case");
    } finally {
      await Deno.remove(top, { recursive: true });
    }
  });
});
