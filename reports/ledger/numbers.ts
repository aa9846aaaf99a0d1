/** The numbers of a claim as text, for the pages and the terminal. */
import type { Check, ClaimEntry } from "../../verify/ledger.ts";
import { counted, scientific, significant } from "../format.ts";

const MOST_DIGITS = 10;

/** A number with at most `digits` significant digits, and no trailing zeros. Counts are exact. */
function numberText(value: number | null, digits = 6): string {
  if (value === null || !Number.isFinite(value)) return "not finite";
  if (Number.isInteger(value) && Math.abs(value) < 1e7) return `${value}`;
  return significant(value, digits).replace(/(\.\d*?)0+(?=e|$)/, "$1").replace(/\.(?=e|$)/, "");
}

/** A published or expected value, with the digits that it was given. */
export function givenText(value: number): string {
  return numberText(value, MOST_DIGITS);
}

/** The measured number, to a digit or two more than its test can tell. */
export function measuredText({ measured, target, allowed }: Check): string {
  if (target === undefined || target === 0) return numberText(measured, 4);
  const digits = Math.ceil(Math.log10(Math.abs(target) / allowed!)) + 2;
  return numberText(measured, Math.min(MOST_DIGITS, Math.max(4, digits || 0)));
}

/** "≤ 1e-8", "≥ 2" or "2 to 3". */
export function limitText({ atLeast, atMost }: Check): string | undefined {
  if (atLeast === undefined) return atMost === undefined ? undefined : `≤ ${numberText(atMost)}`;
  return atMost === undefined
    ? `≥ ${numberText(atLeast)}`
    : `${numberText(atLeast)} to ${numberText(atMost)}`;
}

/** Measured minus target. */
export function deviationText({ measured, target }: Check): string | undefined {
  return measured === null || target === undefined ? undefined : scientific(measured - target, 2);
}

/** The largest deviation that passes. */
export function toleranceText({ allowed }: Check): string | undefined {
  return allowed === undefined ? undefined : allowed === 0 ? "exact" : scientific(allowed, 2);
}

/** A list that is longer than this, in characters, is summed up. */
const LONGEST_LIST = 40;

function listOr(texts: string[], summary: string): string {
  const whole = texts.join(", ");
  return whole.length <= LONGEST_LIST ? whole : `${counted(texts.length, "value")}${summary}`;
}

/** What the paper says, with a long list only counted. */
export function publishedInBrief({ published }: ClaimEntry): string {
  return typeof published === "string" ? published : listOr([published].flat().map(givenText), "");
}

function summaryOf({ checks, origin }: ClaimEntry): string {
  const values = checks.map(({ measured }) => measured ?? NaN), whose = origin ? "expected" : "published";
  if (checks.every(({ measured, target }) => measured === target)) return `, all as ${whose}`;
  if (checks.some(({ target }) => !target)) {
    return `, from ${numberText(Math.min(...values), 3)} to ${numberText(Math.max(...values), 3)}`;
  }
  const worst = Math.max(...checks.map(({ target }, i) => Math.abs(values[i] / target! - 1)));
  return `, at most ${numberText(worst, 2)} (relative) from those ${whose}`;
}

/** What was measured, with a long list summed up. */
export function measuredInBrief(claim: ClaimEntry): string | undefined {
  return claim.checks.length > 0 ? listOr(claim.checks.map(measuredText), summaryOf(claim)) : undefined;
}
