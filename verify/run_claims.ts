/** Measures and judges the claims of papers. */
import { createRecord } from "../benchmarks/record/create.ts";
import { type Profile, PROFILES } from "../benchmarks/profile.ts";
import { MissingDataError } from "../datasets/public_data.ts";
import { InputError } from "../src/errors.ts";
import type { Progress } from "../src/problems/method.ts";
import type { Claim, Measurement, Paper } from "./claim.ts";
import { coverageGaps, paperEntry } from "./coverage.ts";
import { entries, finiteOrNull, judge } from "./judge.ts";
import { type ClaimEntry, type Ledger, LEDGER_VERSION } from "./ledger.ts";
import { papers } from "./papers.ts";

/** How to run the claims. */
export interface VerifyOptions {
  /** The default is `quick`. */
  profile?: Profile;
  /** A claim that lacks its data fails, where it would be skipped. */
  requireData?: boolean;
  /** The command line, for the ledger to record. */
  command?: string[];
  onProgress?(progress: Progress): void;
}

type Outcome = Pick<ClaimEntry, "verdict"> & Partial<ClaimEntry>;

/** The papers with these numbers, in ascending order; all of them if none is given. */
export async function loadPapers(numbers: readonly string[] = []): Promise<Paper[]> {
  const known = Object.keys(papers), wanted = numbers.map((text) => text.replace(/^0+(?=\d)/, ""));
  const unknown = wanted.find((number) => !known.includes(number));
  if (unknown !== undefined) {
    throw new InputError(`There are no claims of a paper "${unknown}". Choose from ${known.join(", ")}.`);
  }
  const chosen = known.filter((number) => wanted.length === 0 || wanted.includes(number));
  return await Promise.all(chosen.map((number) => papers[Number(number)]()));
}

async function outcomeOf(claim: Claim, { profile = "quick", requireData }: VerifyOptions): Promise<Outcome> {
  if (claim.profile && PROFILES.indexOf(profile) < PROFILES.indexOf(claim.profile)) {
    return { verdict: "skipped", lacks: "profile", reason: `Run it with --profile ${claim.profile}.` };
  }
  try {
    const found = await claim.measure();
    const { value, figures = [], remark }: Measurement = typeof found === "object" && "value" in found
      ? found
      : { value: found };
    const measured = typeof value === "number" ? finiteOrNull(value) : entries(value).map(finiteOrNull);
    return { ...judge(claim, value), measured, figures, remark };
  } catch (error) {
    if (error instanceof MissingDataError) {
      return { verdict: requireData ? "failed" : "skipped", lacks: "data", reason: error.message };
    }
    if (Deno.env.get("RITZ_DEBUG")) console.error(error);
    return { verdict: "failed", reason: `The measurement stopped with ${error}` };
  }
}

/** Runs the claims one after another, on the back end in use. One that throws fails, and the rest go on. */
export async function runClaims(chosen: readonly Paper[], options: VerifyOptions = {}): Promise<Ledger> {
  const { profile = "quick", command = [], onProgress } = options, claims: ClaimEntry[] = [];
  const total = chosen.reduce((sum, paper) => sum + paper.claims.length, 0);
  for (const paper of chosen) {
    for (const claim of paper.claims) {
      const { source, statement, covers, published, standIn } = claim;
      onProgress?.({ phase: `${paper.cite}, ${source}`, done: claims.length, total });
      const start = performance.now(), { verdict, ...outcome } = await outcomeOf(claim, options);
      claims.push({
        paper: paper.number,
        source,
        statement,
        covers,
        verdict,
        published,
        measured: null,
        checks: [],
        origin: "expected" in claim ? claim.expected.origin : undefined,
        standIn,
        figures: [],
        ...outcome,
        seconds: (performance.now() - start) / 1000,
      });
    }
  }
  const { created, environment, settings } = createRecord({ title: "Claims", command, studies: [], profile });
  const run = { created, command, environment, settings };
  return { format: "ritz-ledger", version: LEDGER_VERSION, ...run, papers: chosen.map(paperEntry), claims };
}

/** One sentence for each failed claim. The command exits with 1 if there is any. */
export function failedClaims({ claims }: Ledger): string[] {
  return claims.filter(({ verdict }) => verdict === "failed")
    .map(({ paper, source, reason }) => `paper ${paper}, ${source}: ${reason}`);
}

/** What the reader of a run should know beside the verdicts: gaps in coverage, and how to run what was skipped. */
export function ledgerNotices({ papers, claims }: Ledger): string[] {
  return [
    ...papers.flatMap((paper) => coverageGaps(paper).map((gap) => `Paper ${paper.number}: ${gap}`)),
    ...claims.filter(({ verdict, lacks }) => verdict === "skipped" && lacks === "data")
      .map(({ reason }) => `Claims were skipped. ${reason}`),
  ];
}
