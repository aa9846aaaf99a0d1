/** The figure of a claim or of a result, as a chart. */
import type { StoredFigure } from "../../benchmarks/record/schema.ts";
import type { Figure } from "../../src/problems/figure.ts";
import { sentences, significant } from "../format.ts";
import { namedLook } from "../methods.ts";
import { greatest, least } from "../ranking.ts";
import { type Axis, LINE_COLOURS, MARKERS, type Plot, type Point, type Series } from "./spec.ts";

const PEN_UP: Point = { x: NaN, y: NaN };

/** A curve that is named after a method has its look, unless an earlier one has that colour. The rest share what is left. */
function looksOf(labels: string[]): Pick<Series, "colour" | "marker">[] {
  const named = labels.map(namedLook).map((look, k, all) =>
    all.findIndex((other) => other?.colour === look?.colour) === k ? look : undefined
  );
  const left = LINE_COLOURS.filter((colour) => !named.some((look) => look?.colour === colour));
  let next = 0;
  return named.map((look, k) =>
    look ?? { colour: left[next++ % left.length] ?? "grey", marker: MARKERS[k % MARKERS.length] }
  );
}

/** The least and the greatest value that the figure shows. */
function rangeSentence({ y, heat }: Figure | StoredFigure, series: Series[]): string | undefined {
  const values =
    (heat
      ? heat.values.flat().map((value) => ({ value: value ?? NaN, label: "" }))
      : series.flatMap(({ label, points }) => points.map(({ y }) => ({ value: y, label }))))
      .filter(({ value }) => Number.isFinite(value));
  if (values.length === 0) return undefined;
  const [low, high] = [least, greatest].map((pick) => pick(values, ({ value }) => value)!);
  const [from, to] = [low, high].map(({ value, label }) =>
    (Number.isInteger(value) && Math.abs(value) < 1e7 ? `${value}` : significant(value)) +
    (low.label === high.label ? "" : ` (${label})`)
  );
  return `${(heat ?? y).label}: ${from === to ? from : `from ${from} to ${to}`}.`;
}

/**
 * `origin` is a sentence on where the numbers come from. A negative number has no place on a log axis, so the
 * caption counts those that are left out.
 */
export function figureChart(figure: Figure | StoredFigure, origin: string): Plot {
  const { title, caption, equalAxes, heat } = figure,
    curves: readonly (typeof figure.curves)[number][] = figure.curves;
  const axis = (name: "x" | "y"): Axis => ({
    label: figure[name].label,
    scale: figure[name].log ? "log" : "linear",
    integer: !equalAxes && curves.every((curve) => curve[name].every(Number.isInteger)),
  });
  let drawn = 0, lost = 0;
  const placed = (x: number | null, y: number | null): Point => {
    if (x === null || y === null || Number.isNaN(x) || Number.isNaN(y)) return PEN_UP;
    const fits = Number.isFinite(x + y) && !(figure.x.log && x < 0) && !(figure.y.log && y < 0);
    if (fits) drawn++;
    else lost++;
    return fits ? { x, y } : PEN_UP;
  };
  const labels = [...new Set(curves.map(({ label }) => label))], looks = looksOf(labels);
  const groups = Map.groupBy(curves, ({ label, style }) => `${style} ${label}`);
  const series = [...groups.values()].map((group): Series => {
    const [{ label, style }] = group, { colour, marker } = looks[labels.indexOf(label)];
    return {
      label,
      colour,
      marker: style === undefined || style === "points" ? marker : undefined,
      stroke: style === "points" ? undefined : style === "dashed" || style === "dotted" ? style : "solid",
      points: group.flatMap(({ x, y }) => [PEN_UP, ...Array.from(x, (at, i) => placed(at, y[i]))]).slice(1),
    };
  });
  const sentence = sentences(
    caption,
    rangeSentence(figure, series),
    origin,
    lost > 0 && `Not shown, as the axes have no place for them: ${lost} of ${drawn + lost} points.`,
  );
  return { type: "plot", title, sentence, x: axis("x"), y: axis("y"), equalAxes, series, rules: [], heat };
}
