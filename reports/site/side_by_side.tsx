/** Two runs beside each other. */
import type { JSX } from "preact";
import {
  type Case,
  type Comparison,
  isFinished,
  type RunRecord,
  type Study,
  type Sweep,
  type Timing,
} from "../../benchmarks/record/schema.ts";
import { Figure } from "../charts/figure.tsx";
import type { Plot } from "../charts/spec.ts";
import { caseName, settingsText } from "../comparison/cases.ts";
import { errorAgainstTime, errorPerMode } from "../comparison/error_charts.ts";
import { counted, duration, integer, listed, optional, scientific, significant } from "../format.ts";
import { Table } from "../layout/table.tsx";
import { type Finding, Findings, Verdict } from "../layout/text.tsx";
import { provenanceFacts } from "../provenance.tsx";
import { partsOf } from "../render.tsx";
import { sweepChart } from "../sweep/section.tsx";
import { isSameError, type Timed, timeOf, timeVerdict } from "../winners/wins.ts";

/** The same thing in run A and in run B. One of them may lack it. */
type Pair<T> = [a?: T, b?: T];

/** What a case or a timed program gave in one run. */
interface Row {
  key: string;
  name: string;
  status: string;
  error?: number;
  size?: number;
  time?: Timed;
  isCached?: boolean;
}

/** Items of equal keys are paired in their order. */
function paired<T>(a: readonly T[], b: readonly T[], key: (item: T) => string): Pair<T>[] {
  const waiting = Map.groupBy(b, key),
    pairs = a.map((item): Pair<T> => [item, waiting.get(key(item))?.shift()]);
  return [...pairs, ...[...waiting.values()].flat().map((item): Pair<T> => [undefined, item])];
}

function caseRow(run: Case): Row {
  const { method, primary, options, status } = run;
  const row = { key: primary ? method : `${method} ${settingsText(options)}`, name: caseName(run), status };
  if (!isFinished(run)) return row;
  const isCached = run.measurement?.cachedAt !== undefined;
  return { ...row, error: run.worstError, size: run.reducedOrder, time: timeOf(run), isCached };
}

function rowsOf(study: Comparison | Timing): Row[] {
  if (study.type === "comparison") return [study.reference, ...study.cases].map(caseRow);
  return study.rows.map(({ work, entrant, status, error, seconds, interval }) => {
    const name = `${entrant} on ${work}`;
    return { key: name, name, status, error, time: optional(seconds, (seconds) => ({ seconds, interval })) };
  });
}

function accuracyChange([a, b]: Pair<Row>, floor: number): Finding | undefined {
  if (!a || !b) return { tone: "warning", text: `only in ${a ? "A" : "B"}` };
  if (a.status !== b.status) return { tone: "warning", text: `${a.status}, then ${b.status}` };
  if (!a.time) return { tone: "plain", text: `${a.status} in both` };
  if (a.error === undefined && b.error === undefined) return undefined;
  if (a.error === undefined || b.error === undefined) {
    return { tone: "warning", text: "measured in one only" };
  }
  if (isSameError(a.error, b.error, floor)) return { tone: "plain", text: "same" };
  return b.error < a.error ? { tone: "good", text: "more accurate" } : { tone: "bad", text: "less accurate" };
}

function timeChange([a, b]: Pair<Row>): Finding | undefined {
  if (!a?.time || !b?.time) return undefined;
  if (a.isCached || b.isCached) return { tone: "plain", text: "cached" };
  const verdict = timeVerdict(a.time, b.time);
  if (verdict !== "win") return { tone: "plain", text: verdict === "tie" ? "tie" : "undecided" };
  return b.time.seconds < a.time.seconds ? { tone: "good", text: "faster" } : { tone: "bad", text: "slower" };
}

/** Below this, the answers of timed programs differ by rounding. */
const TIMING_FLOOR = 1e-10;

/** The rows of a study in both runs, each with how B stands to A. */
function changesOf(a: Study, b: Study): { pair: Pair<Row>; accuracy?: Finding; time?: Finding }[] {
  const [left, right] = [a, b].map((study) =>
    study.type === "comparison" || study.type === "timing" ? rowsOf(study) : []
  );
  const floor = Math.max(
    ...[a, b].map((study) => study.type === "comparison" ? study.errorFloor : TIMING_FLOOR),
  );
  const comparable = otherQuestion(a, b).length === 0;
  return paired(left, right, ({ key }) => key)
    .map((pair) =>
      comparable ? { pair, accuracy: accuracyChange(pair, floor), time: timeChange(pair) } : { pair }
    );
}

function tally(what: string, changes: (Finding | undefined)[]): Finding[] {
  const found = changes.filter((change) => change !== undefined);
  const counts = [...Map.groupBy(found, ({ text }) => text)].map(([text, { length }]) =>
    `${text} in ${counted(length, "case")}`
  );
  const tone = (["bad", "warning"] as const).find((tone) => found.some((change) => change.tone === tone)) ??
    "plain";
  return found.length > 0 ? [{ tone, text: `${what} of B against A: ${counts.join("; ")}.` }] : [];
}

function tallies(changes: ReturnType<typeof changesOf>): Finding[] {
  return [
    ...tally("Accuracy", changes.map(({ accuracy }) => accuracy)),
    ...tally("Time", changes.map(({ time }) => time)),
  ];
}

/** Two charts with the same axes. */
function Twins({ charts }: { charts: Plot[] }): JSX.Element {
  const points = charts.flatMap(({ series }) => series.flatMap(({ points }) => points));
  const axis = (chart: Plot, name: "x" | "y") => ({
    ...chart[name],
    reaches: [
      ...points.filter(({ x, y }) => Number.isFinite(x + y)).map((point) => point[name]),
      ...charts.flatMap(({ rules }) => rules.filter(({ axis }) => axis === name).map(({ value }) => value)),
    ],
  });
  return (
    <div class="charts">
      {charts.map((chart, k) => (
        <Figure
          key={k}
          chart={{ ...chart, title: `${"AB"[k]}: ${chart.title}`, x: axis(chart, "x"), y: axis(chart, "y") }}
        />
      ))}
    </div>
  );
}

function sweepTwins(a: Sweep, b: Sweep): Plot[][] {
  return paired(a.quantities, b.quantities, ({ label }) => label)
    .flatMap(([left, right]) => left && right ? [[sweepChart(a, left), sweepChart(b, right)]] : []);
}

function otherQuestion(a: Study, b: Study): Finding[] {
  if (a.type !== "comparison" || b.type !== "comparison") return [];
  const differences = [
    a.problem.fingerprint !== b.problem.fingerprint && "the problem's data",
    JSON.stringify([a.count, a.target]) !== JSON.stringify([b.count, b.target]) && "the values asked for",
  ].filter((text) => text !== false);
  const text = `On “${a.title}”, the runs differ in ${listed(differences)}, so no case is judged.`;
  return differences.length > 0 ? [{ tone: "warning", text }] : [];
}

function StudyPair({ a, b }: { a: Study; b: Study }): JSX.Element {
  const changes = changesOf(a, b);
  const twins = a.type === "comparison" && b.type === "comparison"
    ? [errorPerMode, errorAgainstTime].map((chart) => [chart(a), chart(b)])
    : a.type === "sweep" && b.type === "sweep"
    ? sweepTwins(a, b)
    : [];
  const both = (heading: string, cell: (row: Row) => string | undefined) =>
    [0, 1].map((k) => ({
      heading: `${heading} ${"AB"[k]}`,
      cell: ({ pair }: typeof changes[number]) => optional(pair[k], cell),
    }));
  const verdict = (change?: Finding) => optional(change, (change) => <Verdict {...change} />);
  return (
    <>
      <Findings findings={[...otherQuestion(a, b), ...tallies(changes)]} />
      {changes.length === 0 && (
        <div class="charts">
          {[a, b].map((study, k) => (
            <div key={k}>
              <h3>{"AB"[k]}</h3>
              <Findings findings={partsOf(study).findings} />
            </div>
          ))}
        </div>
      )}
      {twins.map((charts, i) => <Twins key={i} charts={charts} />)}
      <Table
        title={`${a.title}, case by case`}
        note="The verdicts say how B stands to A. Times whose confidence intervals overlap are a tie. With fewer than five runs, a difference is undecided."
        rows={changes}
        columns={[
          { heading: "Run", kind: "prose", cell: ({ pair: [a, b] }) => (a ?? b)!.name },
          ...both("Size", ({ size }) => optional(size, integer)),
          ...both("Error", ({ error }) => optional(error, scientific)),
          { heading: "Accuracy", kind: "label", cell: ({ accuracy }) => verdict(accuracy) },
          ...both("Time", ({ time }) => optional(time?.seconds, duration)),
          {
            heading: "B / A",
            cell: ({ pair: [a, b] }) => a?.time && b?.time && significant(b.time.seconds / a.time.seconds),
          },
          { heading: "Speed", kind: "label", cell: ({ time }) => verdict(time) },
        ]}
      />
    </>
  );
}

/** How the runs were made, and then each study that both have. Two lone studies of one type are paired in any case. */
export function SideBySide({ a, b }: { a: RunRecord; b: RunRecord }): JSX.Element {
  const lone = a.studies.length === 1 && b.studies.length === 1;
  const pairs = paired(a.studies, b.studies, ({ type, id }) => lone ? type : `${type} ${id}`);
  const common = pairs.flatMap(([a, b]) => a && b ? [{ a, b }] : []);
  const facts = [a, b].map(provenanceFacts), names = Object.keys(facts[0]);
  const differing = names.filter((name) => facts[0][name] !== facts[1][name]);
  const conditions = differing.filter((name) => ["Processor", "Back end", "Threads"].includes(name));
  const warnings = [
    ...[0, 1].map((k) => {
      const own = pairs.flatMap((pair) => pair[1 - k] ? [] : pair[k]!)
        .map(({ type, title }) => type === "abandoned" ? `${title} (abandoned)` : title);
      return own.length > 0 && `Only in ${"AB"[k]}: ${own.join("; ")}.`;
    }),
    conditions.length > 0 &&
    `The runs differ in ${
      listed(conditions).toLowerCase()
    }, so a change of time need not be one of the methods.`,
  ].flatMap((text): Finding[] => text ? [{ tone: "warning", text }] : []);
  return (
    <>
      <p class="lead">The runs have {counted(common.length, "study", "studies")} in common.</p>
      <Findings
        findings={[
          ...common.length > 1
            ? [
              ...tallies(common.flatMap(({ a, b }) => changesOf(a, b))),
              ...common.flatMap(({ a, b }) => otherQuestion(a, b)),
            ]
            : [],
          ...warnings,
        ]}
      />
      {common.map(({ a, b }, i) => (
        <section key={i}>
          <h2>{a.title === b.title ? a.title : `${a.title} and ${b.title}`}</h2>
          <StudyPair a={a} b={b} />
        </section>
      ))}
      <h2>How they were run</h2>
      <Table
        title="The two runs"
        note="What they share is in grey."
        rows={names.filter((name) => facts.some((own) => own[name] !== undefined))}
        minor={(name) => !differing.includes(name)}
        columns={[
          { heading: "Setting", kind: "label", cell: (name) => name },
          ...facts.map((own, k) => ({
            heading: "AB"[k],
            kind: "prose" as const,
            cell: (name: string) => own[name],
          })),
        ]}
      />
    </>
  );
}
