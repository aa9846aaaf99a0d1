/** From a run record to its report. */
import type { JSX } from "preact";
import type { RunRecord, Study } from "../benchmarks/record/schema.ts";
import { missingShardSentences } from "../benchmarks/record/shards.ts";
import { type Citable, Citations } from "./citations/section.tsx";
import { sourcesOf } from "./citations/sources.ts";
import { comparisonFindings } from "./comparison/findings.ts";
import { ComparisonSection } from "./comparison/section.tsx";
import { counted } from "./format.ts";
import { type Link, renderPage } from "./layout/page.tsx";
import { type Finding, Findings } from "./layout/text.tsx";
import { ProfileSection } from "./profile/section.tsx";
import { profileFindings } from "./profile/standings.ts";
import { Provenance } from "./provenance.tsx";
import { sweepFindings } from "./sweep/findings.ts";
import { SweepSection } from "./sweep/section.tsx";
import { timingFindings } from "./timing/findings.ts";
import { TimingSection } from "./timing/section.tsx";
import { Winners } from "./winners/section.tsx";

/** By position, since ids come from users and may repeat. */
export function studyAnchor(index: number): string {
  return `study-${index + 1}`;
}

/** The headline of a study, and its section. */
export function partsOf(study: Study): { findings: Finding[]; section: JSX.Element } {
  switch (study.type) {
    case "comparison":
      return { findings: comparisonFindings(study), section: <ComparisonSection study={study} /> };
    case "profile":
      return { findings: profileFindings(study), section: <ProfileSection study={study} /> };
    case "sweep":
      return { findings: sweepFindings(study), section: <SweepSection study={study} /> };
    case "timing":
      return { findings: timingFindings(study), section: <TimingSection study={study} /> };
    case "abandoned": {
      const findings: Finding[] = [{ tone: "bad", text: `This study was abandoned. ${study.message}` }];
      return { findings, section: <Findings findings={findings} /> };
    }
  }
}

/** The table of contents, with each study's headline. */
function Summary({ studies }: { studies: Study[] }): JSX.Element {
  return (
    <nav aria-label="Contents">
      <h2>Summary</h2>
      <ol class="contents">
        {studies.map((study, i) => (
          <li key={i}>
            <a href={`#${studyAnchor(i)}`}>{study.title}</a>
            <Findings findings={partsOf(study).findings} />
          </li>
        ))}
      </ol>
    </nav>
  );
}

/** The run, and the works that its methods come from. */
export function citableRun(record: RunRecord): Citable {
  return { title: record.title, run: record, ...sourcesOf(record) };
}

/** The report of a run: one HTML document that works offline. The same record gives the same text. */
export function renderReport(record: RunRecord, links?: readonly Link[]): Promise<string> {
  const { title, created, environment, settings, studies } = record;
  const several = studies.length > 1;
  const gaps = missingShardSentences(record).map((text): Finding => ({ tone: "warning", text }));
  return renderPage({
    title,
    links,
    byline: [
      `Ritz ${environment.ritz}`,
      created.slice(0, "YYYY-MM-DD".length),
      `${settings.backend} back end`,
      counted(settings.threads, "thread"),
    ].join(" · "),
    body: (
      <>
        {gaps.length > 0 && <Findings findings={gaps} />}
        {studies.length === 0 && <p>This run holds no study.</p>}
        {several && <Winners studies={studies.map((study, i) => ({ study, href: `#${studyAnchor(i)}` }))} />}
        {several && <Summary studies={studies} />}
        {studies.map((study, i) => (
          <section key={i} id={studyAnchor(i)}>
            {several
              ? <h2>{i + 1}. {study.title}</h2>
              : !title.includes(study.title) && <h2>{study.title}</h2>}
            {partsOf(study).section}
          </section>
        ))}
        <Citations citable={citableRun(record)} />
        <Provenance record={record} />
      </>
    ),
  });
}
