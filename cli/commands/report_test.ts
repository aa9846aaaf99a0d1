import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { join } from "node:path";
import {
  answer,
  comparison,
  fourMethods,
  record,
  repeated,
  rising,
  timing,
} from "../../reports/test_records.ts";
import { sweep } from "../../reports/test_solver_records.ts";
import { InputError } from "../../src/errors.ts";
import { writeFiles } from "../../src/io/output.ts";
import { runClaims } from "../../verify/run_claims.ts";
import { testPaper } from "../../verify/test_paper.ts";
import { report } from "./report.ts";

const ledger = await runClaims([testPaper]);
const run = (method, error, seconds) => repeated(answer(method, rising(error), seconds));
const before = [run("irs", 1e-3, 2), run("amls", 1e-4, 2), run("guyan", 0.1, 1)];
const after = [run("irs", 1e-2, 2.1), run("amls", 1e-4, 1)];

const INPUTS = {
  "many/run.json": record(fourMethods(), timing()),
  "claims/ledger.json": ledger,
  "a.json": record(comparison(before), sweep(), timing()),
  "b.json": record(sweep(), comparison(after)),
  "c.json": record(comparison(after, 11)),
  "second.json": ledger,
  "newer.json": { ...ledger, version: 99 },
  "damaged.json": { ...ledger, papers: [{ ...ledger.papers[0], number: "../x" }] },
  "own/references.bib": "mine",
};

const words = (html: string) =>
  html.slice(html.indexOf("<main"), html.indexOf("</main>")).replace(/<\/?(t[dh]|small)\b[^>]*>/g, " ")
    .replace(/<[^>]*>/g, "").replace(/ +/g, " ");

function withInputs(test) {
  return async () => {
    const folder = await Deno.makeTempDir();
    try {
      const texts = Object.entries(INPUTS).map(([name, json]) => [name, JSON.stringify(json)]);
      await writeFiles(folder, Object.fromEntries(texts));
      await test(
        (names, { out = "site", ...flags } = {}) =>
          report(names.split(" ").map((name) => join(folder, name)), { out: join(folder, out), ...flags }),
        (name) => Deno.readTextFileSync(join(folder, "site", name)),
      );
    } finally {
      await Deno.remove(folder, { recursive: true });
    }
  };
}

describe("ritz report", () => {
  it(
    "makes one site of runs and a ledger, in which every link leads somewhere",
    withInputs(async (ritz, read) => {
      await ritz("b.json a.json");
      assertEquals((await ritz("many a.json claims")).length, 2);
      for (const name of JSON.parse(read("site.json")).files.filter((name) => name.endsWith(".html"))) {
        for (const [, page, anchor] of read(name).matchAll(/<a [^>]*href="(?!https:)([^"#]*)#?([^"]*)"/g)) {
          assertStringIncludes(read(page || name), anchor ? `id="${anchor}"` : "\n");
        }
      }
      for (
        const shown of [
          "Of 7 claims, 2 hold (1 on a stand-in model), 1 differs from the paper, 2 failed in Ritz and 2 were not run.",
          "Most accurate, on 2 problems: Enhanced Craig-Bampton wins 1 and AMLS 1.",
          "IRS, AMLS Tie: 2.00 s, 2.0 × reference",
          "Table 3 differs A misprint.",
        ]
      ) assertStringIncludes(words(read("index.html")), shown);
      assertEquals(JSON.parse(read("run-2.json")), JSON.parse(JSON.stringify(INPUTS["a.json"])));
    }),
  );

  it(
    "sets two runs side by side, pairing studies by their ids",
    withInputs(async (ritz, read) => {
      assertEquals(await ritz("a.json b.json", { sideBySide: true }), []);
      for (
        const shown of [
          "2 studies in common",
          "Only in A: Beside a peer.",
          "IRS 40 40 1.00e-3 1.00e-2 less accurate 2.00 s 2.10 s 1.05 tie",
          "AMLS 40 40 1.00e-4 1.00e-4 same 2.00 s 1.00 s 0.500 faster",
          "Guyan 40 – 1.00e-1 – only in A",
        ]
      ) assertStringIncludes(words(read("index.html")), shown);
      await ritz("a.json c.json", { sideBySide: true });
      assertStringIncludes(words(read("index.html")), "differ in the values asked for, so no case is judged");
      assertStringIncludes(words(read("index.html")), "IRS 40 40 1.00e-3 1.00e-2 2.00 s");
    }),
  );

  it(
    "refuses what makes no site, and replaces no file of the user's",
    withInputs(async (ritz) => {
      for (
        const [names, flags, message] of [
          ["a.json", { sideBySide: true }, "two run records"],
          ["a.json a.json", {}, "given twice"],
          ["claims second.json", {}, "both ledgers"],
          ["newer.json", {}, "Upgrade Ritz"],
          ["damaged.json", {}, "At papers.0.number"],
          ["a.json b.json", { out: "own" }, "would be lost"],
          ["a.json claims", { out: "claims" }, "would be lost"],
        ]
      ) await assertRejects(() => ritz(names, flags), InputError, message);
    }),
  );
});
