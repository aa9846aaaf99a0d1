/** Which method wins where. */
import type { JSX } from "preact";
import { referenceFaults } from "../../benchmarks/record/failures.ts";
import type { Comparison, Study } from "../../benchmarks/record/schema.ts";
import { Swatch } from "../charts/legend.tsx";
import { capitalised, counted, listed, optional, sentences } from "../format.ts";
import { type Column, Table } from "../layout/table.tsx";
import { type Finding, Findings } from "../layout/text.tsx";
import { methodLook, methodName } from "../methods.ts";
import {
  CRITERIA,
  type Criterion,
  fastestPrograms,
  isContested,
  type Outcome,
  referenceIsFastest,
} from "./wins.ts";

/** A study, and where its section is. `run` tells apart the studies of one title. */
export interface Placed<S extends Study = Study> {
  study: S;
  href: string;
  run?: string;
}

const KEY =
  "Bold is a clear win. Times whose confidence intervals overlap are a tie, as are errors within rounding " +
  "noise or 0.1% of each other. “Ahead” has the least time, but on too few runs to tell. “Alone” means that no other method " +
  "qualifies, and a dash that none does. The reference does not compete.";

function outcomeCell({ verdict, leaders, detail }: Outcome, isMethod = true): JSX.Element {
  const names = leaders.map((id, i) => (
    <span key={i} class="name">
      {isMethod
        ? (
          <>
            <Swatch {...methodLook(id)} /> {methodName(id)}
          </>
        )
        : id}
      {i < leaders.length - 1 && ", "}
    </span>
  ));
  return (
    <>
      {verdict === "win" ? <b>{names}</b> : names}
      <small>{{ win: "", tie: "Tie: ", lead: "Ahead: " }[verdict]}{detail}</small>
    </>
  );
}

function link({ study, href, run }: Placed): JSX.Element {
  return (
    <>
      <a href={href}>{study.title}</a>
      {run && <small>{run}</small>}
    </>
  );
}

/** As in "Most accurate, on 5 problems: AMLS wins 3 and IRS 1; 1 is a tie." */
export function scoreSentence({ name, judge }: Criterion, studies: Comparison[]): string | undefined {
  const outcomes = studies.flatMap((study) => judge(study) ?? []);
  if (outcomes.length === 0) return undefined;
  const having = (wanted: Outcome["verdict"]) => outcomes.filter(({ verdict }) => verdict === wanted);
  const tally = (verdict: Outcome["verdict"], verb: string, short: string) =>
    listed(
      [...Map.groupBy(having(verdict), ({ leaders }) => leaders[0])].sort(([, a], [, b]) =>
        b.length - a.length
      )
        .map(([method, { length }], k) => `${methodName(method)} ${k === 0 ? verb : short}${length}`),
    );
  const ties = having("tie"), shares = [...Map.groupBy(ties.flatMap(({ leaders }) => leaders), (id) => id)];
  const most = Math.max(...shares.map(([, { length }]) => length));
  const often = shares.filter(([, { length }]) => length === most).map(([id]) => methodName(id));
  const parts = [
    tally("win", "wins ", ""),
    tally("lead", "is ahead on ", "on "),
    ties.length > 0 && counted(ties.length, "is a tie", "are ties") +
      (most > 1 ? `, with ${listed(often)} in ${most < ties.length ? most : "each"} of them` : ""),
  ];
  return `${capitalised(name)}, on ${counted(outcomes.length, "problem")}: ${
    parts.filter(Boolean).join("; ")
  }.`;
}

function referenceFindings(studies: Comparison[]): Finding[] {
  const judged = studies.flatMap((study) => referenceIsFastest(study) ?? []),
    { length } = judged.filter(Boolean);
  const text = `The full-order reference took less time than every method on ${length} of ${
    counted(judged.length, "problem")
  }.`;
  return length > 0 ? [{ tone: "warning", text }] : [];
}

function Kind({ kind, rows }: { kind: string; rows: Placed<Comparison>[] }): JSX.Element {
  const studies = rows.map(({ study }) => study), name = kind === "lti" ? "LTI" : kind;
  // A tolerance that gives the same outcomes as the next, tighter one adds nothing.
  const outcomes = CRITERIA.map(({ judge }) => JSON.stringify(studies.map(judge)));
  const criteria = CRITERIA.filter((_, k) => outcomes[k] !== outcomes[k + 1]);
  const scores = rows.length > 1
    ? criteria.flatMap((criterion) => scoreSentence(criterion, studies) ?? [])
    : [];
  return (
    <>
      <h3>{capitalised(name)} problems</h3>
      <Findings
        findings={[
          ...scores.map((text): Finding => ({ tone: "plain", text })),
          ...referenceFindings(studies),
        ]}
      />
      <Table
        title={`Winners on ${name} problems`}
        note="Bold is a clear win. The most accurate is judged on the one run that stands for each method; the fastest to a tolerance on all runs that meet it, set-up included."
        rows={rows}
        columns={[
          { heading: "Problem", kind: "prose", cell: link },
          ...criteria.map(({ name, judge }): Column<Placed<Comparison>> => ({
            heading: capitalised(name),
            kind: "prose",
            cell: ({ study }) => optional(judge(study), outcomeCell),
          })),
        ]}
      />
    </>
  );
}

/** A table for each kind of problem, and one for timed programs. Nothing if no study has two entrants. */
export function Winners({ studies }: { studies: Placed[] }): JSX.Element | null {
  const comparisons = studies.filter((placed): placed is Placed<Comparison> =>
    placed.study.type === "comparison"
  );
  const contested = comparisons.filter(({ study }) => isContested(study));
  const ranked = contested.filter(({ study }) => referenceFaults(study).length === 0);
  const races = studies.flatMap((placed) =>
    placed.study.type === "timing" ? fastestPrograms(placed.study).map((race) => ({ placed, ...race })) : []
  );
  if (ranked.length + races.length === 0) return null;
  const [alone, doubted] = [comparisons.length - contested.length, contested.length - ranked.length];
  return (
    <section id="winners">
      <h2>Which method wins where</h2>
      <p class="key">
        {sentences(
          KEY,
          alone > 0 && `Not ranked, for want of two methods: ${counted(alone, "problem")}.`,
          doubted > 0 && `Not ranked, as the reference fell short: ${counted(doubted, "problem")}.`,
        )}
      </p>
      {[...Map.groupBy(ranked, ({ study }) => study.problem.kind)].map(([kind, rows]) => (
        <Kind key={kind} kind={kind} rows={rows} />
      ))}
      {races.length > 0 && <h3>Programs against each other</h3>}
      <Table
        title="The fastest program"
        rows={races}
        columns={[
          { heading: "Study", kind: "prose", cell: ({ placed }) => link(placed) },
          { heading: "Work", kind: "prose", cell: ({ work }) => work },
          { heading: "Fastest", kind: "prose", cell: ({ outcome }) => outcomeCell(outcome, false) },
        ]}
      />
    </section>
  );
}
