/** The body of a sweep's section. */
import type { JSX } from "preact";
import type { Sweep } from "../../benchmarks/record/schema.ts";
import { Figure } from "../charts/figure.tsx";
import { LINE_COLOURS, MARKERS, type Plot, type Series } from "../charts/spec.ts";
import { integer, optional, sentences, significant } from "../format.ts";
import { type Column, Table } from "../layout/table.tsx";
import { Findings } from "../layout/text.tsx";
import { methodLook } from "../methods.ts";
import { crossingSentences, entrantName, type Measured, sweepFindings } from "./findings.ts";

/** More than these are told in the findings alone, and not again in a caption. */
const MOST_CROSSINGS = 3;

/** The least and the greatest value at the last point that any run converged on. */
function lastValues(parameter: string, { series }: Measured): string | false {
  const points = series.flatMap((own) =>
    own.points.filter(({ converged }) => converged).map((point) => ({ ...point, name: entrantName(own) }))
  );
  const last = Math.max(...points.map(({ x }) => x));
  const there = points.filter(({ x }) => x === last).sort((a, b) => a.y - b.y)
    .map(({ y, name }) => `${numberText(y)} for ${name}`);
  return there.length > 0 &&
    `At ${parameter} = ${numberText(last)} it is ${there.length > 1 ? `from ${there[0]} to ` : ""}${
      there.at(-1)
    }.`;
}

/** One quantity against the parameter, with the fitted lines. */
export function sweepChart({ parameter }: Sweep, quantity: Measured): Plot {
  const all = quantity.series.flatMap(({ points }) => points);
  // Entrants of one method cannot all have its colour.
  const distinct = new Set(quantity.series.map(({ method }) => method)).size === quantity.series.length;
  const series = quantity.series.flatMap((own, k): Series[] => {
    const { fit } = own, name = entrantName(own);
    const look = distinct
      ? methodLook(own.method)
      : { colour: LINE_COLOURS[k % LINE_COLOURS.length], marker: MARKERS[k % MARKERS.length] };
    const points = own.points.map(({ x, y, converged }) => ({
      x,
      y,
      note: converged ? undefined : "(fell short)",
    }));
    if (!fit) return [{ ...look, label: name, stroke: "solid", points }];
    const line = own.points.filter(({ x, converged }) => converged && x > 0)
      .map(({ x }) => ({ x, y: fit.coefficient * x ** fit.exponent }));
    return [
      { ...look, label: `${name}, exponent ${fit.exponent.toFixed(2)}`, points },
      { label: name, colour: look.colour, stroke: "dashed", unlisted: true, points: line },
    ];
  });
  const scale = (axis: "x" | "y") => all.every((point) => point[axis] >= 0) ? "log" : "linear";
  return {
    type: "plot",
    title: `${quantity.label} against ${parameter}`,
    sentence: all.length === 0 ? "Nothing was measured." : sentences(
      lastValues(parameter, quantity),
      quantity.series.some(({ fit }) => fit) && "Dashed lines are power laws fitted by least squares.",
      ...quantity.crossings.length <= MOST_CROSSINGS ? crossingSentences(quantity) : [],
      all.some(({ converged }) => !converged) && "Runs that fell short are drawn, but not fitted.",
    ),
    x: { label: parameter, scale: scale("x") },
    y: { label: quantity.label, scale: scale("y") },
    series,
    rules: [],
  };
}

function numberText(value: number): string {
  return Number.isInteger(value) ? integer(value) : significant(value);
}

function QuantityTable({ parameter, quantity }: { parameter: string; quantity: Measured }): JSX.Element {
  const { label, series } = quantity, all = series.flatMap(({ points }) => points);
  const values = [...new Set(all.map(({ x }) => x))].sort((a, b) => a - b);
  const columns = values.map((at): Column<Measured["series"][number]> => ({
    heading: numberText(at),
    cell: ({ points }) =>
      optional(
        points.find(({ x }) => x === at),
        ({ y, converged }) => `${numberText(y)}${converged ? "" : " †"}`,
      ),
  }));
  return (
    <Table
      title={label}
      note={sentences(
        `The columns are values of ${parameter}.`,
        all.some(({ converged }) => !converged) && "Runs marked † fell short.",
      )}
      rows={series.filter(({ points }) => points.length > 0)}
      columns={[
        { heading: "Method", kind: "label", cell: entrantName },
        ...columns,
        { heading: "Exponent", cell: ({ fit }) => fit?.exponent.toFixed(2) },
        { heading: "R²", cell: ({ fit }) => fit?.rSquared.toFixed(3) },
      ]}
    />
  );
}

/** What was varied, the headline, and a chart and a table for each quantity. */
export function SweepSection({ study }: { study: Sweep }): JSX.Element {
  const { description, parameter, quantities } = study;
  return (
    <>
      <p class="lead">{description}</p>
      <Findings findings={sweepFindings(study)} />
      <div class="charts">
        {quantities.map((quantity, i) => <Figure key={i} chart={sweepChart(study, quantity)} />)}
      </div>
      {quantities.map((quantity, i) => <QuantityTable key={i} parameter={parameter} quantity={quantity} />)}
    </>
  );
}
