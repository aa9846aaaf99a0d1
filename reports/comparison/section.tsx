/** The body of a comparison's section. */
import type { JSX } from "preact";
import {
  type Comparison,
  type FinishedCase,
  isFinished,
  type StoredFigure,
} from "../../benchmarks/record/schema.ts";
import { Figure } from "../charts/figure.tsx";
import { figureChart } from "../charts/figure_chart.ts";
import type { ChartSpec } from "../charts/spec.ts";
import { integer, listed } from "../format.ts";
import { Facts, Findings } from "../layout/text.tsx";
import { methodLook, methodName } from "../methods.ts";
import { MeshFigures } from "../pictures/mesh.tsx";
import { SparsityFigures } from "../pictures/sparsity.tsx";
import { byMethod, caseName, isModelOnly, primaryCases } from "./cases.ts";
import { EqualAccuracyTable, EqualSizeTable, SampleTable } from "./cost_tables.tsx";
import { claimsPerMode, errorAgainstSize, errorAgainstTime, errorPerMode } from "./error_charts.ts";
import { comparisonFindings, comparisonLead } from "./findings.ts";
import { residualHistories } from "./history_charts.ts";
import { timePerPhase } from "./phase_chart.ts";
import { spectrum } from "./spectrum_chart.ts";
import { CaseTable, FitTable, OrderTable, PhaseTable, WorkTable } from "./tables.tsx";
import { ExtraTables, ModeTable } from "./value_tables.tsx";

/** Each notice once, with the runs that gave it: a method's name alone stands for all of its runs. */
function notices({ problem, reference, cases }: Comparison): string[] {
  const runs = [reference, ...cases.filter(isFinished)];
  const sources = (notice: string) =>
    byMethod(runs).flatMap(([method, own]) => {
      const giving = own.filter(({ notices }) => notices.includes(notice));
      return giving.length === own.length ? [methodName(method)] : giving.map(caseName);
    });
  const given = new Set(runs.flatMap(({ notices }) => notices));
  return [
    ...problem.notices,
    ...[...given.difference(new Set(problem.notices))].map((notice) =>
      `${listed(sources(notice))}: ${notice}`
    ),
  ];
}

/** A run this close to the reference draws the same picture. */
const INVISIBLE = 1e-6;

/** A run's figures, without those that repeat one of the reference's. */
function ownFigures(run: FinishedCase, reference: FinishedCase): StoredFigure[] {
  const agrees = run !== reference && run.status === "converged" && (run.worstError ?? Infinity) <= INVISIBLE;
  return (run.figures ?? []).filter(({ title }) =>
    !agrees || !reference.figures?.some((other) => other.title === title)
  );
}

/** The methods' own figures. Runs that drew the same one share it. */
function figureCharts(study: Comparison): ChartSpec[] {
  const drawn = [study.reference, ...primaryCases(study)].flatMap((run) =>
    ownFigures(run, study.reference).map((figure) => ({ figure, name: caseName(run) }))
  );
  return [...Map.groupBy(drawn, ({ figure }) => JSON.stringify(figure)).values()].map((group) =>
    figureChart(
      group[0].figure,
      `From the run${group.length > 1 ? "s" : ""} of ${listed(group.map(({ name }) => name))}.`,
    )
  );
}

/** The figures of several runs together. The ids of methods in them become their names and colours. */
function jointCharts({ figures = [], reference, cases }: Comparison): ChartSpec[] {
  const ids = new Set([reference, ...cases].map(({ method }) => method));
  return figures.map((figure) => {
    const title = figure.title.replace(/\S+$/, (word) => ids.has(word) ? methodName(word) : word);
    const chart = figureChart({ ...figure, title }, "");
    const series = chart.series.map((each) => {
      const { label, colour } = methodLook(each.label);
      return ids.has(each.label) ? { ...each, label, colour } : each;
    });
    return { ...chart, series };
  });
}

/** The charts that suit what was solved, and by what kind of method. */
function chartsOf(study: Comparison): ChartSpec[] {
  const answers = study.cases.filter(isFinished);
  const spectra = spectrum(study);
  return [
    ...spectra,
    ...figureCharts(study).filter(({ title }) => title !== spectra[0]?.title),
    ...answers.some(({ errors }) => errors) ? [errorPerMode(study)] : [],
    ...answers.some(({ reducedOrder }) => reducedOrder !== undefined) ? [errorAgainstSize(study)] : [],
    ...answers.length > 0 && !isModelOnly(study) ? [errorAgainstTime(study)] : [],
    ...jointCharts(study),
    ...claimsPerMode(study),
    ...residualHistories(study),
    timePerPhase(study),
  ];
}

/** Headline, notices, charts and tables. */
export function ComparisonSection({ study }: { study: Comparison }): JSX.Element {
  const { name, kind, order, nonzeros, fingerprint } = study.problem;
  const notes = notices(study), { pictures } = study;
  return (
    <>
      <p class="lead">{comparisonLead(study)}</p>
      <Findings findings={comparisonFindings(study)} />
      {notes.length > 0 && (
        <>
          <h3>Notices</h3>
          <ul class="notices">{notes.map((notice, i) => <li key={i}>{notice}</li>)}</ul>
        </>
      )}
      <div class="charts">
        {pictures?.mesh && <MeshFigures study={study} mesh={pictures.mesh} />}
        {chartsOf(study).map((chart, i) => <Figure key={i} chart={chart} />)}
        <SparsityFigures patterns={pictures?.sparsity ?? []} />
      </div>
      <CaseTable study={study} />
      <EqualAccuracyTable study={study} />
      <EqualSizeTable study={study} />
      <FitTable study={study} />
      <OrderTable study={study} />
      <ExtraTables study={study} />
      <ModeTable study={study} />
      <SampleTable study={study} />
      <PhaseTable study={study} />
      <WorkTable study={study} />

      <Facts
        facts={{
          Problem: `${name}: ${kind}, of order ${integer(order)}, with ${integer(nonzeros)} nonzeros`,
          "SHA-256": <code>{fingerprint}</code>,
        }}
      />
    </>
  );
}
