/** From a ledger to its pages. */
import type { ComponentChildren, JSX } from "preact";
import { shellCommand } from "../../benchmarks/process/shell.ts";
import { coverageGaps } from "../../verify/coverage.ts";
import { claimsOf, countOf, type Ledger, type PaperEntry, tally, VERDICTS } from "../../verify/ledger.ts";
import { type Citable, Citations } from "../citations/section.tsx";
import { capitalised, counted } from "../format.ts";
import { type Link, renderPage } from "../layout/page.tsx";
import { Table } from "../layout/table.tsx";
import { Facts, type Finding, Findings, Verdict } from "../layout/text.tsx";
import { checkedShare, Checklist } from "./checklist.tsx";
import { ClaimSection } from "./claim_section.tsx";
import { INDEX_PAGE, paperPage } from "./names.ts";
import { ClaimList, TONES, VerdictKey } from "./verdicts.tsx";

const TITLE = "The papers' claims";

/** Numbers of our own on tables and figures would be taken for the paper's. */
const UNNUMBERED = "main figure figcaption b::before { content: none !important }";

/** What a reader must not miss about a paper: gaps, failures, and the statements that do not hold. */
function findings(ledger: Ledger, paper: PaperEntry): Finding[] {
  return [
    ...coverageGaps(paper).map((text): Finding => ({ tone: "bad", text })),
    ...["failed", "differs"].flatMap((wanted) =>
      claimsOf(ledger, paper).filter(({ verdict }) => verdict === wanted)
        .map(({ verdict, source, reason }) => ({
          tone: TONES[verdict],
          text: `${source} ${verdict}. ${reason}`,
        }))
    ),
  ];
}

function link({ number, cite }: PaperEntry): JSX.Element {
  return <a href={paperPage(number)}>{number}. {cite}</a>;
}

/** One row for each paper, with a link to its page. */
export function VerdictsByPaper({ ledger }: { ledger: Ledger }): JSX.Element {
  return (
    <Table
      title="Verdicts by paper"
      note="The last column counts the paper's methods, steps and diagnostics that this run checked."
      rows={ledger.papers}
      columns={[
        { heading: "Paper", kind: "prose", cell: link },
        ...VERDICTS.map((verdict) => ({
          heading: capitalised(verdict),
          cell(paper: PaperEntry) {
            const count = countOf(claimsOf(ledger, paper), verdict);
            return <Verdict tone={count > 0 ? TONES[verdict] : "plain"} text={`${count}`} />;
          },
        })),
        { heading: "Checklist", cell: (paper) => checkedShare(paper, claimsOf(ledger, paper)) },
      ]}
    />
  );
}

function Overview({ ledger }: { ledger: Ledger }): JSX.Element {
  const { papers, claims } = ledger;
  return (
    <>
      <p class="lead">
        {counted(claims.length, "claim")} of {counted(papers.length, "paper")}: {tally(claims)}.
      </p>
      <VerdictsByPaper ledger={ledger} />
      {papers.map((paper) => (
        <section key={paper.number}>
          <h2>{link(paper)}</h2>
          <p>{paper.title}</p>
          <Findings findings={findings(ledger, paper)} />
          <ClaimList claims={claimsOf(ledger, paper)} page={paperPage(paper.number)} />
        </section>
      ))}
    </>
  );
}

function PaperInFull(
  { ledger, paper, index }: { ledger: Ledger; paper: PaperEntry; index: string },
): JSX.Element {
  const claims = claimsOf(ledger, paper), { title, doi } = paper;
  return (
    <>
      <p>
        <cite>{title}</cite>. {doi && <a href={`https://doi.org/${encodeURI(doi)}`}>doi:{doi}</a>}
      </p>
      <p class="lead">
        {counted(claims.length, "claim")}: {tally(claims)}. <a href={index} class="screen">All papers</a>
      </p>
      <Findings findings={findings(ledger, paper)} />
      <ClaimList claims={claims} page="" />
      <h2>Published and measured</h2>
      {claims.map((claim, i) => <ClaimSection key={i} claim={claim} index={i} />)}
      <Checklist paper={paper} claims={claims} />
    </>
  );
}

/** The run of the claims, and these papers. */
export function citableLedger(ledger: Ledger, papers: PaperEntry[]): Citable {
  return { title: TITLE, run: ledger, sources: papers.map(({ cite }) => ({ cite, methods: [] })) };
}

function page(
  ledger: Ledger,
  papers: PaperEntry[],
  title: string,
  content: ComponentChildren,
  links?: readonly Link[],
): Promise<string> {
  const { created, command, environment: { ritz, commit, deno, os, cpu }, settings } = ledger;
  const facts = {
    Command: <code>{shellCommand(["ritz", ...command])}</code>,
    "Back end": `${settings.backendDescription}, ${counted(settings.threads, "thread")}`,
    Commit: commit && <code>{commit}</code>,
    Machine: `${cpu}, ${os}, Deno ${deno}`,
  };
  return renderPage({
    title,
    links,
    byline: `Ritz ${ritz} · ${
      created.split("T")[0]
    } · ${settings.profile} profile · ${settings.backend} back end`,
    body: (
      <>
        <style>{UNNUMBERED}</style>
        {content}
        <VerdictKey />
        <Citations citable={citableLedger(ledger, papers)} />
        <h2>How this was run</h2>
        <Facts facts={facts} />
      </>
    ),
  });
}

/** The index and a page for each paper, by file name. Each works offline and on its own, or as part of a `site`. */
export async function renderLedger(
  ledger: Ledger,
  site?: { index: string; linksOf(page: string): Link[] },
): Promise<Record<string, string>> {
  const index = site?.index ?? INDEX_PAGE;
  const pages: Record<string, string> = {
    [index]: await page(ledger, ledger.papers, TITLE, <Overview ledger={ledger} />, site?.linksOf(index)),
  };
  for (const paper of ledger.papers) {
    const name = paperPage(paper.number),
      content = <PaperInFull ledger={ledger} paper={paper} index={index} />;
    pages[name] = await page(ledger, [paper], paper.cite, content, site?.linksOf(name));
  }
  return pages;
}
