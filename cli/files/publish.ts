/** From a run record to the terminal and the files of a report. */
import { resolve } from "node:path";
import { failuresOf } from "../../benchmarks/record/failures.ts";
import type { RunRecord } from "../../benchmarks/record/schema.ts";
import { renderReport } from "../../reports/render.tsx";
import type { CommonFlags } from "../flags.ts";
import { studyNotices, studyText } from "../text/study_text.ts";
import { jsonText, printable, printNotices, printReportPath } from "../text/terminal.ts";
import { writeOutput } from "./interrupts.ts";
import { RECORD } from "./read_record.ts";

const PAGE = "index.html";

/** The files that `publish` writes. */
export const REPORT_FILES: readonly string[] = [PAGE, RECORD];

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
  printReportPath(page, json);
  return record.studies.flatMap(failuresOf).map(printable);
}
