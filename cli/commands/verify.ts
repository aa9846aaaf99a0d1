/** `ritz verify`: the papers' claims. */
import { resolve } from "node:path";
import type { Profile } from "../../benchmarks/profile.ts";
import { INDEX_PAGE, paperPage } from "../../reports/ledger/names.ts";
import { renderLedger } from "../../reports/ledger/render.tsx";
import { configure } from "../../src/linalg/backend/select.ts";
import { failedClaims, ledgerNotices, loadPapers, runClaims } from "../../verify/run_claims.ts";
import { writeOutput } from "../files/interrupts.ts";
import { requireRunFolder } from "../files/output_folder.ts";
import type { CommonFlags } from "../flags.ts";
import { defaultReportFolder } from "../folders.ts";
import { ledgerText } from "../text/ledger_text.ts";
import { withProgress } from "../text/progress.ts";
import { jsonText, printable, printNotices, printReportPath } from "../text/terminal.ts";

const RECORD = "ledger.json";

interface Flags extends CommonFlags {
  profile: Profile;
  requireData?: boolean;
  out?: string;
  plugins?: string[];
}

/** Runs the command, and returns its failures. */
export async function verify(numbers: string[], flags: Flags): Promise<string[]> {
  if (flags.plugins) return await (await import("./verify_plugins.ts")).verifyPlugins(numbers, flags);
  const { profile, requireData, json, out = defaultReportFolder("verify") } = flags;
  const papers = await loadPapers(numbers);
  configure(flags);
  await requireRunFolder(out, [INDEX_PAGE, RECORD, ...papers.map(({ number }) => paperPage(number))]);
  if (flags.seed !== undefined) printNotices(["Each claim fixes its own seed, so --seed changes nothing."]);
  const ledger = await withProgress(
    "claims",
    (onProgress) => runClaims(papers, { profile, requireData, command: Deno.args, onProgress }),
  );
  const text = jsonText(ledger);
  // First, so that a full disk does not cost the user the verdicts.
  console.log(json ? text : ledgerText(ledger));
  printNotices(ledgerNotices(ledger));
  await writeOutput(out, { ...await renderLedger(ledger), [RECORD]: `${text}\n` });
  printReportPath(resolve(out, INDEX_PAGE), json);
  return failedClaims(ledger).map(printable);
}
