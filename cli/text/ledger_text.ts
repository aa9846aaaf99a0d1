/** The ledger of claims, for a terminal. */
import { counted } from "../../reports/format.ts";
import { measuredInBrief, publishedInBrief } from "../../reports/ledger/numbers.ts";
import { type ClaimEntry, claimsOf, type Ledger, type PaperEntry, tally } from "../../verify/ledger.ts";
import { printable, rounded } from "./terminal.ts";

const INDENT = " ".repeat("  reproduced  ".length);

function claimLines(claim: ClaimEntry): string[] {
  const { verdict, source, statement, standIn, reason, remark } = claim, measured = measuredInBrief(claim);
  const details = [
    measured && `Published: ${publishedInBrief(claim)}. Measured: ${measured}.`,
    measured && standIn && `Stand-in: ${standIn}`,
    reason,
    remark,
  ];
  return [
    `  ${verdict}`.padEnd(INDENT.length) + `${source}: ${statement}`,
    ...details.filter(Boolean).map((line) => INDENT + line),
  ];
}

function paperText(paper: PaperEntry, claims: ClaimEntry[]): string {
  const { number, cite, title, checklist, uncovered } = paper;
  const seconds = claims.reduce((sum, claim) => sum + claim.seconds, 0);
  return [
    `${number}. ${cite}: ${title}`,
    ...claims.flatMap(claimLines),
    `  ${tally(claims)}; the claims cover ${checklist.length - uncovered.length} of ` +
    `${counted(checklist.length, "checklist item")}; ${rounded(seconds)} s`,
  ].map(printable).join("\n");
}

/** Each claim with its verdict, paper by paper, and the totals. */
export function ledgerText(ledger: Ledger): string {
  const { papers, claims } = ledger;
  return [
    ...papers.map((paper) => paperText(paper, claimsOf(ledger, paper))),
    `${counted(claims.length, "claim")} of ${counted(papers.length, "paper")}: ${tally(claims)}.`,
  ].join("\n\n");
}
