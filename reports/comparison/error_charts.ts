/** The charts of a comparison that show errors: by mode, by size and by time. */
import type { Comparison, ConvergenceFit, FinishedCase } from "../../benchmarks/record/schema.ts";
import { LEAST_R_SQUARED } from "../../benchmarks/statistics/power_law.ts";
import type { Axis, Plot, Point, Rule, Series } from "../charts/spec.ts";
import { capitalised, counted, duration, listed, scientific, sentences, significant } from "../format.ts";
import { methodLook, methodName } from "../methods.ts";
import { greatest, least } from "../ranking.ts";
import { wordsFor } from "../words.ts";
import {
  byMethod,
  cachedNote,
  caseName,
  errorsInOrder,
  isAllRigid,
  isMeasured,
  type MeasuredCase,
  modesBelow,
  primaryCases,
  rigidModes,
  settingsText,
  unconvergedNote,
} from "./cases.ts";

const WORST_ERROR: Axis = { label: "Worst relative error", scale: "log" };

/** Sizes that lie close together give a rate that means little. */
const LEAST_SPAN = 2;

/** More methods than this share one sentence of a caption. */
const MOST_NAMED = 3;
/** A longer line shows only the highest point of each stretch. */
const MOST_POINTS = 600;
/** A fitted line is curved by its offset, and is drawn in so many pieces. */
const PIECES = 32;

function highest(points: Point[]): Point[] {
  const length = Math.ceil(points.length / MOST_POINTS);
  return [...Map.groupBy(points, (_, i) => Math.floor(i / length)).values()]
    .map((stretch) => greatest(stretch, ({ y }) => y || 0)!);
}

function floorRule({ errorFloor }: Comparison): Rule {
  return {
    axis: "y",
    value: errorFloor,
    label: `Rounding noise, below ${scientific(errorFloor, 2)}`,
    shaded: true,
  };
}

function whyEmpty(study: Comparison): string {
  return isAllRigid(study)
    ? "Every mode is rigid, and a rigid mode has no relative error."
    : "No method gave an answer whose error could be measured.";
}

function zeroNote(series: Series[]): string | false {
  return series.some(({ points }) => points.some(({ y }) => y === 0)) &&
    "Errors of exactly zero are drawn at the tick marked 0.";
}

function casePoint(run: MeasuredCase, x: number): Point {
  const note = sentences(settingsText(run.options), run.status === "unconverged" && "(did not converge)");
  return { x, y: run.worstError, note: note || undefined };
}

/** How the methods' estimates or bounds stand to their true errors, where those are more than noise. */
function tightness(runs: FinishedCase[], field: "estimatedErrors" | "errorBounds", floor: number): string[] {
  const noun = field === "errorBounds" ? "bound" : "estimate";
  const rated = runs.map((run) => ({
    run,
    ratios: (run.errors ?? []).flatMap((error, i) => {
      const claimed = run[field]?.[i] ?? null;
      return error !== null && claimed !== null && Math.abs(error) > floor ? [Math.abs(claimed / error)] : [];
    }),
  })).filter(({ ratios }) => ratios.length > 0);
  const range = (ratios: number[]): string =>
    [...new Set([Math.min(...ratios), Math.max(...ratios)].map((ratio) => significant(ratio, 2)))].join(
      " to ",
    );
  return rated.length > MOST_NAMED
    ? [
      `The ${noun}s of ${rated.length} methods are ${
        range(rated.flatMap(({ ratios }) => ratios))
      } times their errors.`,
    ]
    : rated.map(({ run, ratios }) => `The ${noun} of ${caseName(run)} is ${range(ratios)} times its error.`);
}

function hasClaims({ estimatedErrors, errorBounds }: FinishedCase): boolean {
  return Boolean(estimatedErrors ?? errorBounds);
}

/** Whether so many runs have estimates or bounds that these get a chart of their own. */
function isCrowded(study: Comparison): boolean {
  return primaryCases(study).filter(hasClaims).length > MOST_NAMED;
}

function modePoints(study: Comparison, values: (number | null)[] = []): Point[] {
  const rigid = rigidModes(study), first = modesBelow(study) + 1;
  return highest(
    values.flatMap((value, i) => rigid.has(i) ? [] : [{ x: first + i, y: Math.abs(value ?? NaN) }]),
  );
}

function claimSentences(runs: FinishedCase[], { errorFloor }: Comparison): string[] {
  return [...tightness(runs, "estimatedErrors", errorFloor), ...tightness(runs, "errorBounds", errorFloor)];
}

/** Estimates and bounds over the true errors, where `errorPerMode` has no room for them. */
export function claimsPerMode(study: Comparison): Plot[] {
  if (!isCrowded(study)) return [];
  const runs = primaryCases(study).filter(hasClaims), { value: noun } = wordsFor(study.problem.kind);
  const series = runs.flatMap((run): Series[] => {
    const look = methodLook(run.method),
      errors = errorsInOrder(run, study).map((error) => Math.abs(error ?? 0));
    const ratios = (claims?: (number | null)[]): Point[] =>
      modePoints(
        study,
        claims?.map((claim, i) => claim !== null && errors[i] > study.errorFloor ? claim / errors[i] : null),
      );
    return [
      { ...look, stroke: "solid", points: ratios(run.errorBounds) },
      { ...look, label: `${look.label}, estimate`, stroke: "dashed", points: ratios(run.estimatedErrors) },
    ];
  }).filter(({ points }) => points.some(({ y }) => Number.isFinite(y)));
  if (series.length === 0) return [];
  return [{
    type: "plot",
    title: "Bounds and estimates",
    sentence: sentences(
      "Solid lines are bounds, which must not fall below 1.",
      ...claimSentences(runs, study),
    ),
    x: { label: capitalised(noun), scale: "linear", integer: true },
    y: { label: "Bound or estimate / true error", scale: "log" },
    series,
    rules: [{ axis: "y", value: 1, label: "The true error" }],
  }];
}

/** The error of each elastic mode for the primary cases. Where there is room, their estimates and bounds are drawn too. */
export function errorPerMode(study: Comparison): Plot {
  const rigid = rigidModes(study), { value: noun } = wordsFor(study.problem.kind), crowded = isCrowded(study);
  const all = primaryCases(study),
    points = (values?: (number | null)[]): Point[] => modePoints(study, values);
  const exact = all.filter(({ worstError = Infinity }) => worstError <= study.errorFloor);
  const omitted = crowded && exact.length < all.length ? exact : [];
  const runs = all.filter((run) => !omitted.includes(run));
  const series = runs.flatMap((run): Series[] => {
    const { label, colour, marker } = methodLook(run.method);
    const error: Series = {
      label,
      colour,
      marker,
      stroke: "solid",
      points: points(errorsInOrder(run, study)),
    };
    return crowded ? [error] : [
      error,
      { label: `${label}, estimate`, colour, stroke: "dashed", points: points(run.estimatedErrors) },
      { label: `${label}, bound`, colour, stroke: "dotted", points: points(run.errorBounds) },
    ];
  }).filter(({ points }) => points.length > 0);
  const errors = runs.flatMap((run) => points(errorsInOrder(run, study)).map((point) => ({ ...point, run })))
    .filter(({ y }) => Number.isFinite(y));
  const [low, high] = [least(errors, ({ y }) => y), greatest(errors, ({ y }) => y)];
  const where = ({ x, y, run }: typeof errors[number]) =>
    `${scientific(y, 2)} (${caseName(run)}, ${noun} ${x})`;
  return {
    type: "plot",
    title: `Error per ${noun}`,
    sentence: !low || !high ? whyEmpty(study) : sentences(
      low === high || low.y <= study.errorFloor
        ? `The largest error is ${where(high)}.`
        : `Errors run from ${where(low)} to ${where(high)}.`,
      ...crowded ? [] : claimSentences(runs, study),
      omitted.length > 0 &&
        `Not drawn, as all their errors are rounding noise: ${listed(omitted.map(caseName))}.`,
      unconvergedNote(runs),
      study.count > MOST_POINTS && "Each point is the highest of several neighbours.",
      rigid.size > 0 && `The plot leaves out ${counted(rigid.size, "rigid mode")}.`,
      zeroNote(series),
    ),
    x: { label: capitalised(noun), scale: "linear", integer: true },
    y: { label: "Relative error", scale: "log" },
    series,
    rules: [floorRule(study)],
  };
}

function fittedLine({ method, coefficient, rate, orders, offset = 0 }: ConvergenceFit): Series {
  const [from, to] = [Math.min(...orders) - offset, Math.max(...orders) - offset],
    pieces = offset ? PIECES : 1;
  const points = Array.from({ length: pieces + 1 }, (_, k) => from * (to / from) ** (k / pieces))
    .map((size) => ({ x: offset + size, y: coefficient * size ** -rate }));
  return { ...methodLook(method), marker: undefined, stroke: "dashed", unlisted: true, points };
}

/** Whether a fit spans too few sizes, or lies too far from its points, for its rate to hold beyond them. */
function isLoose({ orders, rSquared, offset = 0 }: ConvergenceFit): boolean {
  return Math.max(...orders) - offset < LEAST_SPAN * (Math.min(...orders) - offset) ||
    rSquared < LEAST_R_SQUARED;
}

function rateSentence(fits: ConvergenceFit[]): string {
  const best = greatest(fits, ({ rate }) => rate);
  if (!best) return "No rate was fitted: that takes several sizes with errors above the rounding noise.";
  const figures = `rate ${best.rate.toFixed(2)} (R² = ${best.rSquared.toFixed(2)})`;
  const loose = fits.filter(isLoose).map(({ method }) => methodName(method));
  return sentences(
    "Dashed lines are power laws fitted by least squares.",
    fits.some(({ offset }) => offset) &&
      "Where a method keeps its interface whole, the law is in the size less that interface, so its line bends.",
    best.rate <= 0
      ? `No error falls with size: the best is ${methodName(best.method)}, at ${figures}.`
      : `The error of ${methodName(best.method)} falls${
        fits.length > 1 ? " most steeply," : ""
      } at ${figures}.`,
    loose.length > 0 &&
      `Do not extrapolate ${listed(loose)}: the sizes span less than a factor of ${LEAST_SPAN}, ` +
        `or R² is below ${LEAST_R_SQUARED}.`,
  );
}

/** The worst error of every reduction against its size, with the fitted lines. */
export function errorAgainstSize(study: Comparison): Plot {
  const measured = study.cases.filter(isMeasured);
  const runs = measured.filter(({ reducedOrder }) => reducedOrder !== undefined);
  const fitOf = (method: string) => study.fits.find((fit) => fit.method === method);
  const methods = byMethod(runs);
  const series = methods.flatMap(([method, own]): Series[] => {
    const [look, fit] = [methodLook(method), fitOf(method)];
    const points = own.map((run) => casePoint(run, run.reducedOrder!));
    if (!fit) return [{ ...look, points }];
    return [{ ...look, label: `${look.label}, rate ${fit.rate.toFixed(2)}`, points }, fittedLine(fit)];
  });
  const unfitted = methods.filter(([method]) => !fitOf(method)).map(([method]) => methodName(method));
  const empty = measured.length > 0 ? "None of the methods is a reduction." : whyEmpty(study);
  return {
    type: "plot",
    title: "Error against reduced size",
    sentence: runs.length === 0 ? empty : sentences(
      rateSentence(study.fits),
      study.fits.length > 0 && unfitted.length > 0 && `No rate was fitted for ${listed(unfitted)}.`,
      unconvergedNote(runs),
      zeroNote(series),
    ),
    x: { label: "Reduced size", scale: "log" },
    y: WORST_ERROR,
    series,
    rules: [floorRule(study)],
  };
}

/** The worst error of every case against its time, beside the time of the reference. */
export function errorAgainstTime(study: Comparison): Plot {
  const { seconds } = study.reference.work;
  const runs = study.cases.filter(isMeasured);
  const series = byMethod(runs).map(([method, own]): Series => ({
    ...methodLook(method),
    points: own.map((run) => casePoint(run, run.work.seconds)),
  }));
  const faster = runs.filter(({ status, work }) => status === "converged" && work.seconds < seconds);
  const best = least(faster, ({ worstError }) => worstError);
  const verdict = best
    ? `${faster.length} of ${counted(runs.length, "run")} beat the reference's ${duration(seconds)}. ` +
      `The least error in less time is ${scientific(best.worstError, 2)}, ` +
      `from ${caseName(best)} in ${duration(best.work.seconds)}.`
    : `No converged run beat the reference's ${duration(seconds)}.`;
  return {
    type: "plot",
    title: "Error against time",
    sentence: runs.length === 0
      ? whyEmpty(study)
      : sentences(verdict, cachedNote(study), unconvergedNote(runs), zeroNote(series)),
    x: { label: "Time (s)", scale: "log" },
    y: WORST_ERROR,
    series,
    rules: [{
      axis: "x",
      value: seconds,
      label: `Reference, ${duration(seconds)}${cachedNote(study) ? " (cached)" : ""}`,
    }, floorRule(study)],
  };
}
