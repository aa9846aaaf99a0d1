/** The ledger: what became of each claim in one run, as versioned JSON. */
import type { RunRecord } from "../benchmarks/record/schema.ts";
import type { Figure, Quantity } from "./claim.ts";

/** Raise this when a field is renamed, dropped or given another meaning. */
export const LEDGER_VERSION = 1;

/** Every verdict, in the order in which they are listed. */
export const VERDICTS = ["reproduced", "consistent", "differs", "skipped", "failed"] as const;

/** One of `VERDICTS`. */
export type Verdict = typeof VERDICTS[number];

/** One measured number and its test: either `target` with `allowed`, or one limit or two. */
export interface Check {
  label?: string;
  /** Null if it is not finite. */
  measured: number | null;
  target?: number;
  /** The largest |measured - target| that passes. */
  allowed?: number;
  atLeast?: number;
  atMost?: number;
  holds: boolean;
}

/** A claim and its outcome. */
export interface ClaimEntry {
  paper: number;
  source: string;
  statement: string;
  covers: readonly string[];
  verdict: Verdict;
  published: Quantity | string;
  /** Null if nothing was measured, and in place of a number that is not finite. */
  measured: number | null | readonly (number | null)[];
  /** One for each measured number. Empty if there are none, or if they do not fit the claim. */
  checks: Check[];
  /** Where the targets and limits come from, unless they are the paper's digits. */
  origin?: string;
  /** Why the claim differs, was skipped or failed. */
  reason?: string;
  /** What a skipped claim lacks. */
  lacks?: "data" | "profile";
  standIn?: string;
  remark?: string;
  figures: readonly Figure[];
  seconds: number;
}

/** A paper, and the gaps between its checklist and its claims. */
export interface PaperEntry {
  number: number;
  cite: string;
  title: string;
  doi?: string;
  checklist: readonly string[];
  /** Ids on the checklist that no claim of the default profile covers. */
  uncovered: string[];
  /** Ids that claims cover, but that are not on the checklist. */
  unlisted: string[];
}

/** What `verify --json` prints, and all that its pages show. */
export interface Ledger extends Pick<RunRecord, "created" | "command" | "environment" | "settings"> {
  format: "ritz-ledger";
  version: typeof LEDGER_VERSION;
  papers: PaperEntry[];
  claims: ClaimEntry[];
}

/** The claims of one paper. */
export function claimsOf({ claims }: Ledger, { number }: PaperEntry): ClaimEntry[] {
  return claims.filter(({ paper }) => paper === number);
}

/** How many of the claims have this verdict. */
export function countOf(claims: readonly ClaimEntry[], wanted: Verdict): number {
  return claims.filter(({ verdict }) => verdict === wanted).length;
}

/** "3 reproduced, 1 skipped". */
export function tally(claims: readonly ClaimEntry[]): string {
  return VERDICTS.filter((verdict) => countOf(claims, verdict) > 0)
    .map((verdict) => `${countOf(claims, verdict)} ${verdict}`).join(", ") || "no claims";
}
