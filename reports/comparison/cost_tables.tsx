/** What the methods of a comparison cost on equal terms, and how well that is known. */
import type { JSX } from "preact";
import { atEqualAccuracy, atEqualSize } from "../../benchmarks/record/equal_terms.ts";
import { type Comparison, type FinishedCase, isFinished } from "../../benchmarks/record/schema.ts";
import { duration, integer, memory, optional, percent, scientific, sentences } from "../format.ts";
import { type Column, Table } from "../layout/table.tsx";
import { cachedNote, caseName } from "./cases.ts";
import { METHOD_COLUMN } from "./tables.tsx";

type Props = { study: Comparison };

/** A row for each method, from columns that each rank some of them. The first of a column is set in bold. */
function Ranked<Entry extends { method: string }>(
  { title, note, columns, text }: {
    title: string;
    note: string;
    columns: { heading: string; entries: Entry[] }[];
    text(entry: Entry): string;
  },
): JSX.Element | null {
  const methods = new Set(columns.flatMap(({ entries }) => entries.map(({ method }) => method)));
  if (methods.size < 2) return null;
  return (
    <Table
      title={title}
      note={note}
      rows={[...methods].map((method) => ({ method }))}
      columns={[
        METHOD_COLUMN,
        ...columns.map(({ heading, entries }): Column<{ method: string }> => ({
          heading,
          cell: ({ method }) =>
            optional(
              entries.find((entry) => entry.method === method),
              (entry) => entry === entries[0] ? <b>{text(entry)}</b> : text(entry),
            ),
        })),
      ]}
    />
  );
}

/** The time that each method needs for a given error. */
export function EqualAccuracyTable({ study }: Props): JSX.Element {
  // Of tolerances that the same runs meet, the tightest says all.
  const levels = atEqualAccuracy(study).filter(({ runs }, k, all) =>
    runs.some((run) => !all[k + 1]?.runs.includes(run))
  );
  return (
    <Ranked
      title="At equal accuracy"
      note={sentences(
        "The fastest run of each method whose worst error is within the tolerance, with its set-up counted.",
        "A reduced size is in brackets. The least time is in bold, and a dash means that no run met the tolerance.",
        cachedNote(study) ?? `The reference took ${duration(study.reference.work.seconds)}.`,
      )}
      columns={levels.map(({ tolerance, runs }) => ({
        heading: `Error ≤ ${scientific(tolerance, 1)}`,
        entries: runs,
      }))}
      text={({ work, reducedOrder }) =>
        duration(work.seconds) + (reducedOrder ? ` (${integer(reducedOrder)})` : "")}
    />
  );
}

/** The error and time of each reduction at a given size. */
export function EqualSizeTable({ study }: Props): JSX.Element {
  return (
    <Ranked
      title="At equal size"
      note={sentences(
        "The worst error, and in brackets the time with its set-up, interpolated on logarithmic axes between the measured sizes.",
        "The least error is in bold, and a dash means that the method was not measured on both sides of that size.",
      )}
      columns={atEqualSize(study).map(({ size, methods }) => ({
        heading: `Size ${integer(size)}`,
        entries: methods,
      }))}
      text={({ worstError, seconds }) => `${scientific(worstError, 2)} (${duration(seconds)})`}
    />
  );
}

/** The spread of each case's time, and its memory. */
export function SampleTable({ study: { reference, cases } }: Props): JSX.Element {
  const rows = [reference, ...cases.filter(isFinished)].filter(({ measurement }) => measurement);
  const column = (
    heading: string,
    cell: (measured: NonNullable<FinishedCase["measurement"]>) => string | undefined,
  ): Column<FinishedCase> => ({ heading, cell: ({ measurement }) => cell(measurement!) });
  return (
    <Table<FinishedCase>
      title="Time and memory"
      note={sentences(
        "The runs of all cases take turns. The interval holds the true median with the confidence shown; one run has none.",
        rows.some(({ measurement }) => measurement!.peakBytes) &&
          "The peak is the resident size of the whole process, and the growth is what the run added to it.",
      )}
      rows={rows}
      minor={({ primary }) => !primary}
      columns={[
        { heading: "Run", kind: "label", cell: caseName },
        { heading: "Median", cell: ({ work }) => duration(work.seconds) },
        column("Interval", ({ interval }) =>
          interval && `${duration(interval.low)} to ${duration(interval.high)}`),
        column("Confidence", ({ interval }) =>
          optional(interval?.confidence, percent)),
        column("Runs", ({ samples }) => integer(samples.length)),
        column("Peak memory", ({ peakBytes }) => optional(peakBytes, memory)),
        column("Growth", ({ peakBytes, startBytes = 0 }) =>
          optional(peakBytes, (peak) =>
            memory(Math.max(0, peak - startBytes)))),
      ]}
    />
  );
}
