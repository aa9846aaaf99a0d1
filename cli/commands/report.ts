/** `ritz report`: renders a record again, merges the shards of a run, or makes one site of runs and a ledger. */
import { join, resolve } from "node:path";
import { failuresOf } from "../../benchmarks/record/failures.ts";
import { parseRecord } from "../../benchmarks/record/schema.ts";
import {
  mergeShards,
  missingShards,
  missingShardSentences,
  type Named,
} from "../../benchmarks/record/shards.ts";
import { renderSite, runStem, type Site } from "../../reports/site/render.tsx";
import { InputError } from "../../src/errors.ts";
import type { Ledger } from "../../verify/ledger.ts";
import { isLedger, parseLedger } from "../../verify/parse_ledger.ts";
import { failedClaims } from "../../verify/run_claims.ts";
import { writeOutput } from "../files/interrupts.ts";
import { exists, requireRunFolder } from "../files/output_folder.ts";
import { publish, REPORT_FILES } from "../files/publish.ts";
import { readJson } from "../files/read_record.ts";
import type { CommonFlags } from "../flags.ts";
import { jsonText, printable, printReportPath } from "../text/terminal.ts";

const LEDGER = "ledger.json", CONTENTS = "site.json";

interface Flags extends CommonFlags {
  out: string;
  sideBySide?: boolean;
}

async function readInputs(paths: string[]): Promise<{ records: Named[]; ledger?: Ledger; names: string[] }> {
  const records: Named[] = [], names: string[] = [];
  let found: { name: string; ledger: Ledger } | undefined;
  for (const path of paths) {
    const { name, json } = await readJson(
      await exists(join(path, LEDGER)) ? join(path, LEDGER) : path,
      "run record",
    );
    if (names.some((other) => resolve(other) === resolve(name))) {
      throw new InputError(`${name} is given twice. Leave one out.`);
    }
    names.push(name);
    if (!isLedger(json)) records.push({ name, record: parseRecord(json, name) });
    else if (!found) found = { name, ledger: parseLedger(json, name) };
    else {
      throw new InputError(
        `${found.name} and ${name} are both ledgers, and a site has one. Give verify all the papers at once.`,
      );
    }
  }
  return { records, ledger: found?.ledger, names };
}

/** Each whole run as it is, and all parts of a run merged, in the place of the first. */
function runsOf(records: Named[]): Site["runs"] {
  const runs = Map.groupBy(records, ({ record }, k) => missingShards(record).length > 0 ? "parts" : k);
  return [...runs.values()].map(mergeShards);
}

async function publishSite(site: Site, inputs: string[], { out, json }: Flags): Promise<string[]> {
  const { runs, ledger } = site;
  const documents = [
    ...runs.map((run, k) => [`${runStem(k)}.json`, run] as const),
    ...ledger ? [[LEDGER, ledger] as const] : [],
  ];
  const files = {
    ...await renderSite(site),
    ...Object.fromEntries(documents.map(([name, document]) => [name, `${jsonText(document)}\n`])),
  };
  // It marks the folder as ours, so that the next site may replace this one.
  const contents = jsonText({ format: "ritz-site", version: 1, files: Object.keys(files) });
  await requireRunFolder(out, [CONTENTS, ...Object.keys(files)], inputs);
  await writeOutput(out, { ...files, [CONTENTS]: `${contents}\n` });
  if (json) console.log(contents);
  printReportPath(resolve(out, "index.html"), json);
  return [
    ...runs.flatMap((run) => [...run.studies.flatMap(failuresOf), ...missingShardSentences(run)]),
    ...ledger ? failedClaims(ledger) : [],
  ].map(printable);
}

/** Runs the command, and returns its failures: those of the runs and claims, and each shard that is missing. */
export async function report(paths: string[], flags: Flags): Promise<string[]> {
  const { records, ledger, names } = await readInputs(paths), { sideBySide } = flags;
  if (sideBySide && (records.length !== 2 || ledger)) {
    throw new InputError("--side-by-side takes two run records and nothing else. Merge shards first.");
  }
  const runs = sideBySide ? records.map(({ record }) => record) : runsOf(records);
  if (ledger || runs.length > 1) return await publishSite({ runs, ledger, sideBySide }, names, flags);
  // A lone record is written back whole, and so may be rendered in its own folder.
  await requireRunFolder(flags.out, REPORT_FILES, names.length > 1 ? names : []);
  return [...await publish(runs[0], flags.out, flags), ...missingShardSentences(runs[0]).map(printable)];
}
