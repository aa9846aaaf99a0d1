// What users stored with a release opens in every later one. Add a sample for each new version, and never edit one.
// The baseline is opened in benchmarks/gate/baseline_test.ts, and the parametric model in cli/commands/evaluate_test.ts.
import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { basename, join } from "node:path";
import { parseRecord } from "../benchmarks/record/schema.ts";
import { report } from "../cli/commands/report.ts";
import { requireModelFolder } from "../cli/files/model_files.ts";
import { readMatrix, readProblem } from "../mod.ts";
import { parseLedger } from "../verify/parse_ledger.ts";
import { projectFile } from "./needs.ts";

const stored = (name) => projectFile(`testing/stored/${name}`);
const jsonOf = (name) => JSON.parse(Deno.readTextFileSync(stored(name)));

describe("Files of version 1", () => {
  it("a run record and a ledger open whole", () => {
    assertEquals(parseRecord(jsonOf("run-1.json"), "run"), jsonOf("run-1.json"));
    assertEquals(parseLedger(jsonOf("ledger-1.json"), "ledger"), jsonOf("ledger-1.json"));
  });

  it("a run record and a ledger are rendered again", async () => {
    const folder = await Deno.makeTempDir();
    try {
      for (const [name, text] of [["run-1", "membrane"], ["ledger-1", "Kim and Lee"]]) {
        assertEquals(await report([stored(`${name}.json`)], { out: join(folder, name) }), []);
        assertStringIncludes(await Deno.readTextFile(join(folder, name, "index.html")), text);
      }
    } finally {
      await Deno.remove(folder, { recursive: true });
    }
  });

  it("a problem file opens whole", async () => {
    const { name, K, M, partition, labels } = await readProblem([stored("chain-1.json")]);
    const fields = {
      name,
      K: K.toDense().toRows(),
      M: M.toDense().toRows(),
      partition: [...partition],
      labels,
    };
    assertEquals({ kind: "structure", version: 1, ...fields }, jsonOf("chain-1.json"));
  });

  it("a reduced model gives its matrices, with the labels stored beside them", async () => {
    const [K, M, T] = await Promise.all(
      ["K", "M", "T"].map((name) => readMatrix(stored(`model-1/${name}.mtx`))),
    );
    // The chain condensed on its middle mass, in closed form.
    const entries = [K, M, T].map(({ matrix }) =>
      [...matrix.values].map((value) => Number(value.toFixed(14)))
    );
    assertEquals(entries, [[0.5], [2.25], [0.5, 1, 1]]);
    assertEquals([K.labels, T.labels, T.columnLabels], [["2.1"], ["1.1", "2.1", "3.1"], ["2.1"]]);
    assertEquals([K, M, T].flatMap(({ notices }) => notices), []);
  });

  it("a reduced model is known for ours, so that reduce may replace it", async () => {
    const stale = await requireModelFolder(stored("model-1"), [
      "K.mtx",
      "K.mtx.labels",
      "M.mtx",
      "M.mtx.labels",
    ], []);
    assertEquals(stale.map((path) => basename(path)), ["T.mtx", "T.mtx.labels"]);
  });
});
