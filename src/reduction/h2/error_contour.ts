/** Level curves of the H2 error over the models of order 1 or 2. */
import { divide, minus, plus, re, sqrt, times } from "../../linalg/complex.ts";
import { zeroContour } from "../../problems/contour.ts";
import type { Curve, Figure } from "../../problems/figure.ts";
import type { TransferFunction } from "../../problems/lti.ts";
import { logSpaced } from "./bode.ts";
import { h2Norm } from "./norm.ts";
import type { StationaryPoint } from "./stationary_points.ts";
import { valueAt } from "./transfer.ts";

/** The error at the points (x[i], y[j]): of b1 / (s + a1) over (a1, b1), or for order 2 over (a1, a2) with the best numerator. */
export interface ErrorGrid {
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly errors: readonly (readonly number[])[];
}

const SIDE = 56;
/** The levels, as shares of the way from the least error to the norm of the system. */
const LEVELS = [0.02, 0.1, 0.3, 0.6, 0.9];
/** A denominator with a double root is moved by this share, since its poles are subtracted. */
const NUDGE = 1e-10;

/** The squared norm of the projection of G on s / a(s) and 1 / a(s), which are orthogonal. With 1 / (s + m), G has the product G(m). */
function captured(transfer: TransferFunction, a1: number, a2: number): number {
  const root = sqrt(Math.abs(a1 * a1 - 4 * a2) > NUDGE * a2 ? a1 * a1 - 4 * a2 : NUDGE * a2);
  const m1 = times(0.5, plus(a1, root)),
    m2 = divide(a2, m1),
    [G1, G2] = [m1, m2].map((m) => valueAt(transfer, m));
  const [first, second] = [minus(times(m1, G1), times(m2, G2)), minus(G2, G1)].map((each) =>
    re(divide(each, minus(m1, m2)))
  );
  return 2 * a1 * (first * first + a2 * second * second);
}

/** The errors on a grid, in closed form. */
export function errorGrid(
  transfer: TransferFunction,
  order: number,
  x: readonly number[],
  y: readonly number[],
): ErrorGrid {
  const norm = h2Norm(transfer);
  const gain = (a: number, b: number): number =>
    order === 1 ? 2 * b * valueAt(transfer, a).re - b * b / (2 * a) : captured(transfer, a, b);
  return { x, y, errors: x.map((a) => y.map((b) => Math.sqrt(Math.max(0, norm * norm - gain(a, b))))) };
}

function levelCurve({ x, y, errors }: ErrorGrid, level: number): Curve {
  const excess = errors.map((column) => column.map((error) => error - level));
  return { label: `Error ${level}`, ...zeroContour(excess, x, y), style: "line" };
}

function placeOf({ numerator, denominator }: TransferFunction): [number, number] {
  return [denominator[1], numerator.length === 1 ? numerator[0] : denominator[2]];
}

function gridAround(transfer: TransferFunction, points: readonly StationaryPoint[]): ErrorGrid {
  const order = points[0].numerator.length,
    [xs, ys] = [0, 1].map((k) => points.map((point) => placeOf(point)[k]));
  const around = (values: number[], room: number): number[] =>
    logSpaced(Math.min(...values) / room, Math.max(...values) * room, SIDE);
  const reach = Math.max(...ys.map(Math.abs)),
    low = 2.5 * Math.min(0, ...ys) - reach / 4,
    high = 2.5 * Math.max(0, ...ys) + reach / 4;
  const y = order === 1
    ? Array.from({ length: SIDE }, (_, k) => low + (high - low) * k / (SIDE - 1))
    : around(ys, 10);
  return errorGrid(transfer, order, around(xs, 6), y);
}

/** The contours with the stationary points, of which there is at least one. A grid that is given has linear axes. */
export function errorContour(
  transfer: TransferFunction,
  points: readonly StationaryPoint[],
  isGlobal: boolean,
  grid?: ErrorGrid,
): Figure {
  const [best, ...others] = points,
    norm = h2Norm(transfer),
    first = best.numerator.length === 1,
    drawn = grid ?? gridAround(transfer, points);
  const levels = new Set(
    LEVELS.map((share) => Number((best.h2Error + share * (norm - best.h2Error)).toPrecision(3))),
  );
  const marks = (label: string, list: StationaryPoint[]): Curve => {
    const [x, y] = [0, 1].map((k) => list.map((point) => placeOf(point)[k]));
    return { label, x, y, style: "points" };
  };
  return {
    title: "The H2 error and its stationary points",
    caption: first
      ? "The error of the model b1 / (s + a1)."
      : "The error of the model with the denominator s^2 + a1 s + a2 and the best numerator for it.",
    x: { label: "a1", log: !grid },
    y: first ? { label: "b1" } : { label: "a2", log: !grid },
    curves: [
      marks(isGlobal ? "Global minimum" : "Best point found", [best]),
      marks("Local minimum", others.filter(({ type }) => type === "minimum")),
      marks("Saddle or flat point", others.filter(({ type }) => type !== "minimum")),
      ...[...levels].map((level) => levelCurve(drawn, level)),
    ].filter(({ x }) => x.length > 0),
  };
}
