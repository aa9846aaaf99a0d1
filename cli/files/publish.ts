/** From a run record to the terminal and the files of a report, and back from its file. */
import { join, resolve } from "node:path";
import { failuresOf } from "../../benchmarks/record/failures.ts";
import { parseRecord, type RunRecord } from "../../benchmarks/record/schema.ts";
import type { Named } from "../../benchmarks/record/shards.ts";
import { renderReport } from "../../reports/render.tsx";
import { InputError } from "../../src/errors.ts";
import { onFile } from "../../src/io/file_errors.ts";
import type { CommonFlags } from "../flags.ts";
import { writeOutput } from "./interrupts.ts";
import { studyNotices, studyText } from "../text/study_text.ts";
import { jsonText, printable, printNotices } from "../text/terminal.ts";

const PAGE = "index.html", RECORD = "run.json";

/** The files that `publish` writes. */
export const REPORT_FILES: readonly string[] = [PAGE, RECORD];

/** The JSON in a file, or in the `run.json` of a folder, with the path of that file. `what` it should be is for messages. */
export async function readJson(
  path: string,
  what: string,
): Promise<{ name: string; json: { format?: unknown } | null }> {
  const name = (await onFile("read", path, () => Deno.stat(path))).isDirectory ? join(path, RECORD) : path;
  const text = await onFile("read", name, () => Deno.readTextFile(name));
  try {
    return { name, json: JSON.parse(text) };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new InputError(`${name} is not a Ritz ${what}: it is not JSON, or it was cut short.`);
  }
}

/** The JSON in a file, or in the `run.json` of a folder, with the path of that file. */
export async function readStored(path: string): Promise<{ name: string; json: unknown }> {
  const name = (await onFile("read", path, () => Deno.stat(path))).isDirectory ? join(path, RECORD) : path;
  const text = await onFile("read", name, () => Deno.readTextFile(name));
  try {
    return { name, json: JSON.parse(text) };
  } catch {
    throw new InputError(`${name} is not a Ritz run record: it is not JSON, or it was cut short.`);
  }
}

/** The record at a path that `readStored` takes. */
export async function readRecord(path: string): Promise<Named> {
  const { name, json } = await readStored(path);
  return { name, record: parseRecord(json, name) };
}

/** Writes a record and its report to `out`, and returns the path of the report. */
export async function writeReport(record: RunRecord, out: string): Promise<string> {
  await writeOutput(out, { [PAGE]: await renderReport(record), [RECORD]: `${jsonText(record)}\n` });
  return resolve(out, PAGE);
}

/** Prints the studies, writes their record and report to `out`, and returns their failures. */
export async function publish(record: RunRecord, out: string, { json }: CommonFlags): Promise<string[]> {
  // First, so that a full disk does not cost the user the numbers.
  for (const study of record.studies) {
    if (!json) console.log(`${studyText(study)}\n`);
    printNotices(studyNotices(study));
  }
  const page = await writeReport(record, out);
  if (json) console.log(jsonText(record));
  (json ? console.error : console.log)(`Report: ${page}`);
  return record.studies.flatMap(failuresOf).map(printable);
}
