/** Several runs and a ledger as one site. */
import type { JSX } from "preact";
import { failuresOf } from "../../benchmarks/record/failures.ts";
import type { RunRecord } from "../../benchmarks/record/schema.ts";
import { missingShardSentences } from "../../benchmarks/record/shards.ts";
import { claimsOf, countOf, type Ledger, tally } from "../../verify/ledger.ts";
import { bibliography } from "../citations/section.tsx";
import { counted, listed, sentences } from "../format.ts";
import { type Link, renderPage } from "../layout/page.tsx";
import { Table } from "../layout/table.tsx";
import { type Finding, Findings } from "../layout/text.tsx";
import { claimAnchor, paperPage } from "../ledger/names.ts";
import { citableLedger, renderLedger, VerdictsByPaper } from "../ledger/render.tsx";
import { ClaimVerdict, TONES, VerdictKey } from "../ledger/verdicts.tsx";
import { citableRun, renderReport, studyAnchor } from "../render.tsx";
import { Winners } from "../winners/section.tsx";
import { SideBySide } from "./side_by_side.tsx";

/** What a site is made of. */
export interface Site {
  runs: RunRecord[];
  ledger?: Ledger;
  /** The first page sets two runs beside each other. */
  sideBySide?: boolean;
}

const HOME = "index.html", CLAIMS = "claims.html", BIBLIOGRAPHY = "references.bib";

/** The name of a run's page and of its record, without the extension. */
export function runStem(index: number): string {
  return `run-${index + 1}`;
}

function runName({ runs, sideBySide }: Site, k: number): string {
  return `${sideBySide ? "AB"[k] : k + 1}. ${runs[k].title}`;
}

function Claims({ ledger }: { ledger: Ledger }): JSX.Element {
  const open = ledger.papers.flatMap((paper) =>
    claimsOf(ledger, paper).map((claim, k) => ({
      paper,
      claim,
      href: `${paperPage(paper.number)}#${claimAnchor(k)}`,
    }))
  ).filter(({ claim }) => claim.verdict === "differs" || claim.verdict === "failed");
  return (
    <section id="claims">
      <h2>Which claims hold</h2>
      <p>
        {counted(ledger.claims.length, "claim")} of {counted(ledger.papers.length, "paper")}:{" "}
        {tally(ledger.claims)}. <a href={CLAIMS} class="screen">Every claim</a>
      </p>
      <VerdictsByPaper ledger={ledger} />
      <Table
        title="Claims that differ or failed"
        rows={open}
        columns={[
          {
            heading: "Claim",
            kind: "prose",
            cell: ({ paper, claim, href }) => <a href={href}>{paper.cite}, {claim.source}</a>,
          },
          { heading: "Verdict", kind: "label", cell: ({ claim }) => <ClaimVerdict claim={claim} /> },
          { heading: "Why", kind: "prose", cell: ({ claim }) => claim.reason },
        ]}
      />
      <VerdictKey />
    </section>
  );
}

function claimsSentence({ claims }: Ledger): string {
  const [reproduced, consistent, differs, failed, skipped] = (
    ["reproduced", "consistent", "differs", "failed", "skipped"] as const
  ).map((verdict) => countOf(claims, verdict));
  const standIns = claims.filter(({ standIn, verdict }) => standIn && TONES[verdict] === "good").length;
  const parts = [
    counted(reproduced + consistent, "holds", "hold") +
    (standIns > 0 ? ` (${standIns} on a stand-in model)` : ""),
    differs > 0 && `${counted(differs, "differs", "differ")} from the paper`,
    failed > 0 && `${failed} failed in Ritz`,
    skipped > 0 && `${counted(skipped, "was", "were")} not run`,
  ];
  return `Of ${counted(claims.length, "claim")}, ${listed(parts.filter((part) => part !== false))}.`;
}

function Overview({ site }: { site: Site }): JSX.Element {
  const { runs, ledger } = site,
    titles = runs.flatMap(({ studies }) => [...new Set(studies.map(({ title }) => title))]);
  const studies = runs.flatMap(({ studies }, k) =>
    studies.map((study, i) => ({
      study,
      href: `${runStem(k)}.html#${studyAnchor(i)}`,
      run: titles.indexOf(study.title) < titles.lastIndexOf(study.title) ? `Run ${k + 1}` : undefined,
    }))
  );
  const faults = runs.flatMap((run, k) =>
    [...missingShardSentences(run), ...run.studies.flatMap(failuresOf)]
      .map((text): Finding => ({ tone: "bad", text: `Run ${k + 1}: ${text}` }))
  );
  return (
    <>
      <p class="lead">
        {sentences(
          runs.length > 0 &&
            `${counted(studies.length, "study", "studies")} in ${counted(runs.length, "run")}.`,
          ledger && claimsSentence(ledger),
        )} {ledger && runs.length > 0 && <a href="#claims" class="screen">Go to the claims</a>}
      </p>
      <Findings findings={faults} />
      <Winners studies={studies} />
      {ledger && <Claims ledger={ledger} />}
      {runs.length > 0 && <h2>The runs</h2>}
      <Table
        title="Runs"
        note="Each ranking is within one run: times of different runs are never compared."
        rows={[...runs.entries()]}
        columns={[
          {
            heading: "Run",
            kind: "prose",
            cell: ([k]) => <a href={`${runStem(k)}.html`}>{runName(site, k)}</a>,
          },
          { heading: "Studies", cell: ([, { studies }]) => studies.length },
          { heading: "Date", kind: "label", cell: ([, { created }]) => created.split("T")[0] },
          { heading: "Profile", kind: "label", cell: ([, { settings }]) => settings.profile },
          { heading: "Back end", kind: "label", cell: ([, { settings }]) => settings.backend },
          { heading: "Threads", cell: ([, { settings }]) => settings.threads },
          { heading: "Processor", kind: "prose", cell: ([, { environment }]) => environment.cpu },
          {
            heading: "Record",
            kind: "label",
            cell: ([k]) => <a href={`${runStem(k)}.json`}>{runStem(k)}.json</a>,
          },
        ]}
      />
    </>
  );
}

/** The pages and the bibliography, by file name. They link to each run's record as `runStem(k).json`. */
export async function renderSite(site: Site): Promise<Record<string, string>> {
  const { runs, ledger, sideBySide } = site;
  const pages: Link[] = [
    { href: HOME, text: sideBySide ? "Side by side" : "Overview" },
    ...runs.map((_, k) => ({ href: `${runStem(k)}.html`, text: runName(site, k) })),
    ...ledger ? [{ href: CLAIMS, text: "Claims" }] : [],
    { href: BIBLIOGRAPHY, text: "BibTeX" },
  ];
  const linksOf = (page: string) => pages.map((link) => ({ ...link, current: link.href === page }));
  const citables = [...runs.map(citableRun), ...ledger ? [citableLedger(ledger, ledger.papers)] : []];
  const distinct = (values: string[]) => [...new Set(values)].sort().join(", ");
  const files: Record<string, string> = {
    [HOME]: await renderPage({
      title: sideBySide ? "Two runs side by side" : ledger ? "Benchmarks and claims" : "Benchmarks",
      byline: `Ritz ${distinct(citables.map(({ run }) => run.environment.ritz))} · ` +
        distinct(citables.map(({ run }) => run.created.split("T")[0])),
      links: linksOf(HOME),
      body: sideBySide ? <SideBySide a={runs[0]} b={runs[1]} /> : <Overview site={site} />,
    }),
    [BIBLIOGRAPHY]: bibliography(citables),
    ...ledger && await renderLedger(ledger, { index: CLAIMS, linksOf }),
  };
  for (const [k, run] of runs.entries()) {
    const page = `${runStem(k)}.html`;
    files[page] = await renderReport(run, linksOf(page));
  }
  return files;
}
