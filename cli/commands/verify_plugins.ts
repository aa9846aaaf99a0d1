/** `ritz verify --plugin`: the properties of a plug-in's methods and datasets. */
import { added } from "../../benchmarks/plugins/added.ts";
import { InputError } from "../../src/errors.ts";
import { backend, configure } from "../../src/linalg/backend/select.ts";
import { DEFAULT_SEED } from "../../src/linalg/random.ts";
import { type Check, checkDataset, checkMethod } from "../../verify/plugins/checks.ts";
import type { CommonFlags } from "../flags.ts";
import { jsonText, printable, table } from "../text/terminal.ts";

/** Checks the plug-ins that are loaded, and returns their failures. */
export async function verifyPlugins(
  papers: string[],
  flags: CommonFlags & { out?: string },
): Promise<string[]> {
  if (papers.length > 0 || flags.out) {
    throw new InputError(
      "With --plugin, verify checks the plug-in and writes no ledger. Leave out papers and --out.",
    );
  }
  if (added.methods.length + added.datasets.length === 0) {
    throw new InputError("The plug-ins add no method and no dataset, so there is nothing to check.");
  }
  configure(flags);
  const { seed = DEFAULT_SEED } = flags, checks: Check[] = [];
  for (const method of added.methods) checks.push(...await Array.fromAsync(checkMethod(method, seed)));
  for (const { id } of added.datasets) checks.push(...await checkDataset(id, seed));
  console.log(
    flags.json ? jsonText({ backend: backend().name, seed, checks }) : table(checks, [
      { heading: "Subject", left: true, cell: ({ subject }) => subject },
      { heading: "Property", left: true, cell: ({ property }) => property },
      { heading: "Verdict", left: true, cell: ({ verdict }) => verdict },
      {
        heading: "Note",
        left: true,
        cell: ({ verdict, message }) => verdict === "failed" ? undefined : message,
      },
    ]),
  );
  return checks.filter(({ verdict }) => verdict === "failed")
    .map(({ subject, property, message }) => printable(`${subject} ${property}: ${message}`));
}
