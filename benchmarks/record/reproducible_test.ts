import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { fourMethods, record, timing } from "../../reports/test_records.ts";
import { configure } from "../../src/linalg/backend/select.ts";
import { methods } from "../../src/methods.ts";
import { projectFile } from "../../testing/needs.ts";
import { compareMethods } from "../compare.ts";
import { kindOf } from "../kinds/catalogue.ts";
import { createRecord } from "./create.ts";
import { compareRuns } from "./reproducible.ts";
import { recordJsonSchema } from "./schema.ts";

function pathsAfter(change, backend = "portable") {
  const first = record(fourMethods(), timing());
  first.settings.backend = backend;
  const second = structuredClone(first);
  change(...second.studies, second);
  return compareRuns(first, second).differences.map(({ path }) => path);
}

describe("compareRuns", () => {
  const lastBit = ({ cases }) => cases[1].eigenvalues[5] *= 1 + Number.EPSILON;

  it("sees the last bit, counted work and what vanished, but not time", () => {
    assertEquals(pathsAfter(lastBit), ["bracket.cases[1 guyan].eigenvalues[5]"]);
    assertEquals(pathsAfter(({ reference }) => reference.work.solves++), ["bracket.reference.work.solves"]);
    assertEquals(pathsAfter(({ cases }) => cases.pop()), ["bracket.cases[11 enhanced-craig-bampton]"]);
    assertEquals(pathsAfter((_, __, { studies }) => studies.pop()), ["peers"]);
    assertEquals(pathsAfter(({ reference }, { rows }) => reference.work.seconds = rows[1].peakBytes = 9), []);
  });

  it("allows the native back end its rounding, and no more", () => {
    assertEquals(pathsAfter(lastBit, "native"), []);
    assertEquals(pathsAfter(({ cases }) => cases[1].worstError *= 3, "native").length, 1);
    assertEquals(pathsAfter(({ problem }) => problem.fingerprint = "", "native").length, 1);
    const moved = (factor) => pathsAfter(({ reference }) => reference.eigenvalues[11] *= factor, "native");
    assertEquals([moved(1 + 1e-12), moved(1.001)], [[], ["bracket.reference.eigenvalues"]]);
  });
});

describe("On the portable back end, one thread and three give the same bits for", () => {
  for (const [kind, own] of Map.groupBy(methods, ({ kind }) => kind)) {
    it(kind, async () => {
      const { sample, eigenvalues } = kindOf({ kind }), records = [];
      const entered = own.filter(({ role }) => role !== "reference").slice(0, 2)
        .map((method) => ({ ...method, sweep: undefined }));
      for (const threads of [1, 3]) {
        configure({ backend: "portable", threads });
        const study = await compareMethods(sample(), {
          methods: entered,
          count: eigenvalues === "some" ? 4 : undefined,
        });
        records.push(createRecord({ title: "", command: [], studies: [study] }));
      }
      const { differences, numbers } = compareRuns(...records);
      assertEquals(differences, []);
      assert(numbers > 20);
    });
  }
});

describe("The published schema", () => {
  it("is the one that the code checks", () => {
    const published = JSON.parse(Deno.readTextFileSync(projectFile("docs/run-record.schema.json")));
    assert(JSON.stringify(published) === JSON.stringify(recordJsonSchema()), "Run `deno task build:schema`.");
  });
});
