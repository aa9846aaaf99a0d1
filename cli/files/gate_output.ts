/** What `diff` and `regress` print and write. */
import { resolve } from "node:path";
import { junitXml } from "../../benchmarks/gate/junit.ts";
import { findingsText, type Outcome, verdictOf, withChange } from "../../benchmarks/gate/outcome.ts";
import { HEADINGS, markdownSummary } from "../../benchmarks/gate/summary.ts";
import { counted } from "../../reports/format.ts";
import { jsonText, printable, printNotices } from "../text/terminal.ts";
import { writeOutput } from "./interrupts.ts";

const MOST_SHOWN = 30;
const JSON_FILE = "gate.json", JUNIT = "junit.xml", SUMMARY = "summary.md";

/** The files that `publishOutcome` writes. */
export const GATE_FILES: readonly string[] = [JSON_FILE, JUNIT, SUMMARY];

/** The findings under their headings. */
export function findingLines(outcome: Outcome): string[] {
  return HEADINGS.flatMap(([change, heading]) => {
    const lines = withChange(outcome.checks, change)
      .map((check) => printable(`  ${check.group}: ${check.name}: ${findingsText(check)}`));
    const more = lines.length > MOST_SHOWN ? [`  and ${lines.length - MOST_SHOWN} more`] : [];
    return lines.length > 0 ? [`${heading}:`, ...lines.slice(0, MOST_SHOWN), ...more] : [];
  });
}

/** The JSON document of an outcome. */
export function outcomeJson(outcome: Outcome): string {
  const passed = withChange(outcome.checks, "worse").length === 0;
  return jsonText({ format: "ritz-gate", version: 1, passed, ...outcome });
}

/** Prints an outcome, writes its files and any `more` if there is an `out`, and returns its failures. */
export async function publishOutcome(
  outcome: Outcome,
  { out, json }: { out?: string; json?: boolean },
  more: Record<string, string> = {},
): Promise<string[]> {
  printNotices(outcome.notices);
  console.log(json ? outcomeJson(outcome) : [...findingLines(outcome), verdictOf(outcome)].join("\n"));
  if (out) {
    await writeOutput(out, {
      [JSON_FILE]: `${outcomeJson(outcome)}\n`,
      [JUNIT]: junitXml(outcome),
      [SUMMARY]: markdownSummary(outcome),
      ...more,
    });
    console.error(`Summary: ${resolve(out, SUMMARY)}`);
  }
  const { length } = withChange(outcome.checks, "worse");
  return length > 0 ? [`${counted(length, "check")} got worse.`] : [];
}
