/** The body of a timing study's section. */
import type { JSX } from "preact";
import type { Timing, TimingRow } from "../../benchmarks/record/schema.ts";
import { Figure } from "../charts/figure.tsx";
import { duration, integer, memory, optional, scientific, significant } from "../format.ts";
import { type Column, Table } from "../layout/table.tsx";
import { Findings, Verdict } from "../layout/text.tsx";
import { timingChart } from "./chart.ts";
import { aimTarget, memoryTarget, type Target, timeTarget, timingFindings } from "./findings.ts";

const TONES = {
  met: "good",
  missed: "bad",
  "not judged": "warning",
  missing: "warning",
  failed: "bad",
} as const;

function targetCell({ verdict, limit }: Target): JSX.Element {
  return (
    <>
      ≤ {limit} <Verdict tone={TONES[verdict]} text={verdict} />
    </>
  );
}

function timeCell({ status, seconds, samples = [] }: TimingRow): JSX.Element {
  if (status !== "measured") return <Verdict tone={TONES[status]} text={status} />;
  const spread = `${duration(Math.min(...samples))} to ${duration(Math.max(...samples))}`;
  return <>{optional(seconds, duration)}{samples.length > 1 && <small>{spread}</small>}</>;
}

function ratioCell({ ratio, baseline }: TimingRow): JSX.Element | undefined {
  if (ratio === undefined) return undefined;
  const words = ratio < 1 ? `${significant(1 / ratio)} times as fast as ${baseline}` : `against ${baseline}`;
  return <>{significant(ratio)}{baseline && <small>{words}</small>}</>;
}

function aimsCell({ aims }: TimingRow): JSX.Element | undefined {
  const lines = aims?.map(aimTarget).map((aim) => (
    <div key={aim.subject}>{aim.subject}: {aim.measured ?? "not measured"}; target {targetCell(aim)}</div>
  ));
  return lines && <>{lines}</>;
}

const COLUMNS: Column<TimingRow>[] = [
  { heading: "Work", kind: "prose", cell: ({ work }) => work },
  { heading: "Program", kind: "label", cell: ({ entrant }) => entrant },
  { heading: "Time", cell: timeCell },
  { heading: "GFLOP/s", cell: ({ gigaflops }) => optional(gigaflops, significant) },
  { heading: "Time ratio", cell: ratioCell },
  { heading: "Target", kind: "label", cell: (row) => optional(timeTarget(row), targetCell) },
  { heading: "Peak memory", cell: ({ peakBytes }) => optional(peakBytes, memory) },
  { heading: "Memory target", kind: "label", cell: (row) => optional(memoryTarget(row), targetCell) },
  { heading: "Factor entries", cell: ({ entries }) => optional(entries, integer) },
  { heading: "Other targets", kind: "prose", cell: aimsCell },
  { heading: "Error", cell: ({ error }) => optional(error, (value) => scientific(value, 2)) },
  { heading: "Note", kind: "prose", cell: ({ note }) => note },
];

/** Verdicts, how the times were taken, the chart and the table. */
export function TimingSection({ study }: { study: Timing }): JSX.Element {
  return (
    <>
      <Findings findings={timingFindings(study)} />
      <p>{study.method}</p>
      <Figure chart={timingChart(study)} />
      <Table
        title="Times and targets"
        note="A time is the median of its samples, with their range where there are several. A ratio below 1 means faster."
        rows={study.rows}
        columns={COLUMNS}
      />
    </>
  );
}
