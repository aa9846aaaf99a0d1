/** The numbers of a comparison. */
import type { ComponentChildren, JSX } from "preact";
import { type Case, type Comparison, type FinishedCase, isFinished } from "../../benchmarks/record/schema.ts";
import { Swatch } from "../charts/legend.tsx";
import { duration, integer, optional, scientific, sentences, significant } from "../format.ts";
import { type Column, Table } from "../layout/table.tsx";
import { STATUS_TONES, Verdict } from "../layout/text.tsx";
import { methodLook, methodName } from "../methods.ts";
import { greatest } from "../ranking.ts";
import { byMethod, cachedNote, caseName, primaryCases, settingsText } from "./cases.ts";
import { iterativeRuns } from "./history_charts.ts";

type Props = { study: Comparison };

/** The method of a row, with its mark. */
export const METHOD_COLUMN: Column<{ method: string }> = {
  heading: "Method",
  kind: "label",
  cell: ({ method }) => (
    <>
      <Swatch {...methodLook(method)} /> {methodName(method)}
    </>
  ),
};

function answerColumn(heading: string, cell: (run: FinishedCase) => ComponentChildren): Column<Case> {
  return { heading, cell: (run) => isFinished(run) ? cell(run) : undefined };
}

/** One row for the reference, and one per case. */
export function CaseTable({ study }: Props): JSX.Element {
  const { reference, cases, errorMeaning } = study, cached = cachedNote(study);
  const size = (run: Case) => (isFinished(run) ? run.reducedOrder : undefined) ?? Number.MAX_VALUE;
  const swept = cases.some(({ primary }) => !primary);
  const ordered = byMethod(cases).flatMap(([, own]) => own.toSorted((a, b) => size(a) - size(b)));
  return (
    <Table<Case>
      title="Every run"
      note={sentences(
        `The worst error is ${
          errorMeaning ?? "the largest relative error of a value"
        }; the residual is the largest backward error.`,
        reference.worstError !== undefined && "The reference's own error is against the closed form.",
        cached,
        swept && "Runs marked * stand for their methods in the headline and wherever one run each is shown.",
      )}
      rows={[reference, ...ordered]}
      minor={(run) => !run.primary && run !== reference}
      columns={[
        {
          ...METHOD_COLUMN,
          cell: (run) => [METHOD_COLUMN.cell(run), swept && run.primary && run !== reference && " *"],
        },

        answerColumn("Reduced size", ({ reducedOrder }) => optional(reducedOrder, integer)),
        answerColumn("Worst error", ({ worstError }) => optional(worstError, scientific)),
        answerColumn("Missing", ({ missing }) => optional(missing, integer)),
        answerColumn("Spurious", ({ spurious }) => optional(spurious, integer)),
        answerColumn("Residual", ({ residuals }) =>
          optional(greatest(residuals, Math.abs), (value) => scientific(value, 2))),
        answerColumn("Time", ({ work, measurement }) =>
          duration(work.seconds) + (measurement?.cachedAt ? " (cached)" : "")),
        answerColumn("Time / reference", ({ work }) =>
          cached ? undefined : significant(work.seconds / reference.work.seconds)),
        {
          heading: "Status",
          kind: "label",
          cell: ({ status }) => <Verdict tone={STATUS_TONES[status]} text={status} />,
        },
        {
          heading: "Options",
          kind: "prose",
          cell: ({ options }) =>
            settingsText(options) || "defaults",
        },
      ]}
    />
  );
}

/** The fitted convergence rates. */
export function FitTable({ study }: Props): JSX.Element {
  return (
    <Table
      title="Convergence rates"
      note="The worst error is fitted as c (size − interface)^−rate, by least squares on the logarithms, without the errors below the rounding noise. An interface that every size keeps whole adds to the size and takes nothing from the error."
      rows={study.fits}
      columns={[
        METHOD_COLUMN,
        { heading: "Rate", cell: ({ rate }) => rate.toFixed(2) },
        { heading: "Interface", cell: ({ offset }) => offset ? integer(offset) : undefined },
        { heading: "c", cell: ({ coefficient }) => scientific(coefficient) },
        { heading: "R²", cell: ({ rSquared }) => rSquared.toFixed(3) },
        { heading: "Sizes fitted", kind: "prose", cell: ({ orders }) => orders.join(", ") },
      ]}
    />
  );
}

/** The order of convergence of each iterative method, beside that of its theory. */
export function OrderTable({ study }: Props): JSX.Element {
  return (
    <Table
      title="Order of convergence"
      note="The order p of r(k+1) = C r(k)^p is fitted to the last falling residuals of each pair, and the median is shown. The theory assumes exact inner solves; with inexact ones, convergence is linear, of order 1."
      rows={iterativeRuns(study).filter((run) => (run.measuredOrder ?? run.theoreticalOrder) !== undefined)}
      columns={[
        METHOD_COLUMN,
        { heading: "Measured", cell: ({ measuredOrder }) => measuredOrder?.toFixed(2) },
        { heading: "In theory", cell: ({ theoreticalOrder }) => theoreticalOrder },
      ]}
    />
  );
}

/** Counted work and the settings arrived at, for the reference and the primary cases. */
export function WorkTable({ study }: Props): JSX.Element {
  return (
    <Table
      title="Work"
      rows={[study.reference, ...primaryCases(study)]}
      columns={[
        METHOD_COLUMN,
        { heading: "Back end", kind: "label", cell: ({ backend }) => backend },
        { heading: "Factorisations", cell: ({ work }) => integer(work.factorisations) },
        { heading: "Solves", cell: ({ work }) => integer(work.solves) },
        { heading: "Products", cell: ({ work }) => integer(work.products) },
        { heading: "Iterations", cell: ({ work }) => integer(work.iterations) },

        { heading: "Details", kind: "prose", cell: ({ details = {} }) => settingsText(details) || undefined },
      ]}
    />
  );
}

/** One row per phase, for the reference and the primary cases. */
export function PhaseTable({ study }: Props): JSX.Element {
  const runs = [study.reference, ...primaryCases(study)];
  return (
    <Table
      title="Time per phase"
      rows={[...new Set(runs.flatMap(({ work }) => Object.keys(work.phases)))]}
      columns={[
        { heading: "Phase", kind: "label", cell: (phase) => phase },
        ...runs.map((run): Column<string> => ({
          heading: caseName(run),
          cell: (phase) =>
            Object.hasOwn(run.work.phases, phase) ? duration(run.work.phases[phase]) : undefined,
        })),
      ]}
    />
  );
}
