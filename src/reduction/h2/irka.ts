/** The iterative rational Krylov algorithm (Gugercin, Antoulas and Beattie 2008): a fixed point iteration on the shifts. */
import { z } from "zod";
import { magnitude } from "../../eigen/matching.ts";
import { assign } from "../../eigen/assignment.ts";
import { InputError } from "../../errors.ts";
import { abs, im, minus, negate, plus, re, simplify, times } from "../../linalg/complex.ts";
import { counters } from "../../linalg/counters.ts";
import { eigen } from "../../linalg/dense/eigen.ts";
import { lu } from "../../linalg/dense/lu.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { qr } from "../../linalg/dense/qr.ts";
import type { Scalar } from "../../linalg/field.ts";
import { inner, multiply } from "../../linalg/multiply.ts";
import { SparseMatrix } from "../../linalg/sparse/matrix.ts";
import { zerosOf } from "../../multiparameter/bivariate/polynomial.ts";
import { type LtiProblem, requireReducedOrder, type StateSpace } from "../../problems/lti.ts";
import { checkedOptions, type Method, type Request } from "../../problems/method.ts";
import type { OptionSchema } from "../../problems/option_schema.ts";
import { Monitor } from "../../problems/monitor.ts";
import { bodeFigures, logSpaced } from "./bode.ts";
import { orderOption } from "./global.ts";
import { H2Measure } from "./norm.ts";
import { resolvent } from "./resolvent.ts";
import { type H2Result, h2Result, requireNoSpectrum } from "./result.ts";
import { fromZeros, isHurwitz, toTransfer } from "./transfer.ts";

/** The share of the largest shift by which rounding moves any of them. */
const ROUNDING = 1e-14;

/** Options of `irka`. */
export interface IrkaOptions extends Request {
  /** The order of the model, in place of the problem's. */
  order?: number;
  /** The next shifts: the mirrored poles (plain), half way to them, or a Newton step for order 1. */
  update?: "plain" | "damped" | "newton";
  /** The relative change of the shifts at which to stop (1e-10). */
  tol?: number;
  /** The most steps to take (200). */
  maxIterations?: number;
  /** The first shifts, by default spread over the poles. Complex ones come with their conjugates. */
  shifts?: number | readonly Scalar[];
}

const options: OptionSchema<Omit<IrkaOptions, "shifts"> & { shifts?: number | number[] }> = z.object({
  order: orderOption,
  update: z.enum(["plain", "damped", "newton"]).optional().describe(
    "the next shifts: the mirrored poles (plain), half way to them, or a Newton step for order 1",
  ),
  shifts: z.union([z.number(), z.array(z.number())]).optional().describe(
    "the first shifts; by default spread over the poles",
  ),
  tol: z.number().positive().optional().describe(
    "the relative change of the shifts at which to stop (1e-10)",
  ),
  maxIterations: z.int().min(1).optional().describe("the most steps to take (200)"),
});

/** The real model that interpolates the system in value and slope at each shift. One factorisation serves both spaces. */
function interpolant({ A, B, C }: StateSpace, shifts: readonly Scalar[]): StateSpace {
  const right: DenseMatrix[] = [], left: DenseMatrix[] = [];
  for (const shift of shifts.filter((s) => im(s) >= 0)) {
    const factors = resolvent(A, shift),
      parts = (x: DenseMatrix): DenseMatrix[] => im(shift) === 0 ? [x] : [x.realPart(), x.imaginaryPart()];
    right.push(...parts(factors.solve(B)));
    left.push(...parts(factors.solveAdjoint(C.transpose())));
  }
  const [V, W] = [right, left].map(([first, ...others]) => qr(DenseMatrix.beside(first, ...others)).Q),
    E = lu(inner(W, V));
  return {
    A: SparseMatrix.fromDense(E.solve(inner(W, multiply(A, V)))),
    B: E.solve(inner(W, B)),
    C: multiply(C, V),
  };
}

/** The mirrored poles, each in the place of the shift that it is nearest to. */
function mirroredPoles({ A }: StateSpace, shifts: readonly Scalar[]): Scalar[] {
  const mirrored = eigen(A).values.map((pole) => simplify(negate(pole)));
  return Array.from(
    assign(shifts.length, shifts.length, (i, j) => abs(minus(shifts[i], mirrored[j]))),
    (j) => mirrored[j],
  );
}

/** The largest change of a shift, relative to itself: in a norm of all, a large shift would hide a small one. */
function relativeChange(shifts: readonly Scalar[], mirrored: readonly Scalar[], tol: number): number {
  const all = magnitude(mirrored) || magnitude(shifts) || 1, least = Math.min(1, ROUNDING / tol) * all;
  return Math.max(...mirrored.map((s, i) => abs(minus(s, shifts[i])) / Math.max(abs(s), least)));
}

/** Half way. Where a pair meets two real shifts the means are no conjugates, so the polynomials are averaged instead. */
function damped(shifts: readonly Scalar[], mirrored: readonly Scalar[]): Scalar[] {
  const means = shifts.map((s, i) => simplify(times(0.5, plus(s, mirrored[i]))));
  if (isClosed(means)) return means;
  const other = fromZeros(mirrored);
  return zerosOf(fromZeros(shifts).map((each, k) => (each + other[k]) / 2));
}

function isClosed(shifts: readonly Scalar[]): boolean {
  const copies = (x: number, y: number): number => shifts.filter((s) => re(s) === x && im(s) === y).length;
  return shifts.every((s) => copies(re(s), im(s)) === copies(re(s), -im(s)));
}

/** A Newton step on 2 s + G / G' = 0. */
function newton({ A, B, C }: StateSpace, s: number): number {
  const factors = resolvent(A, s);
  let x = B;
  const [G, slope, curvature] = [1, -1, 2].map((factor) =>
    factor * multiply(C, x = factors.solve(x)).get(0, 0)
  );
  return s - (2 * s + G / slope) / (3 - G * curvature / (slope * slope));
}

function firstShifts({ poles }: LtiProblem, order: number, given: IrkaOptions["shifts"]): readonly Scalar[] {
  if (given === undefined) {
    const sizes = poles.map(abs);
    return logSpaced(Math.min(...sizes) / 2, Math.max(...sizes) * 2, order + 2).slice(1, -1);
  }
  const shifts = typeof given === "number" ? [given] : given,
    distinct = new Set(shifts.map((s) => [re(s), im(s)].join()));
  if (
    shifts.length === order && distinct.size === order && isClosed(shifts) && magnitude(shifts) < Infinity
  ) return shifts;
  throw new InputError(
    `Order ${order} needs as many distinct, finite shifts, with the conjugate of each complex one.`,
  );
}

/** A model that meets the first-order conditions, if the iteration converges. It need not be the best one, nor stable. */
export function irka(problem: LtiProblem, settings: IrkaOptions = {}): H2Result {
  checkedOptions(irkaMethod, { ...settings, shifts: undefined });
  requireNoSpectrum(settings);
  const monitor = new Monitor(settings), { update = "plain", tol = 1e-10, maxIterations = 200 } = settings;
  const order = requireReducedOrder(settings.order ?? problem.order, problem.states);
  if (update === "newton" && order > 1) {
    throw new InputError(`The update newton is for order 1, not ${order}. Use damped.`);
  }
  let shifts = firstShifts(problem, order, settings.shifts),
    reduced: StateSpace | undefined,
    change = Infinity,
    steps = 0;
  for (; steps < maxIterations && !(change <= tol); steps++) {
    try {
      monitor.phase("iteration", () => {
        const next = interpolant(problem, shifts), mirrored = mirroredPoles(next, shifts);
        [reduced, change] = [next, relativeChange(shifts, mirrored, tol)];
        counters.iterations++;
        monitor.step(change, change <= tol ? 1 : 0, 1);
        shifts = update === "plain"
          ? mirrored
          : update === "damped"
          ? damped(shifts, mirrored)
          : [newton(problem, re(shifts[0]))];
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!reduced) {
        throw new InputError(
          "IRKA has no model at these shifts: one is a pole, or the projection is singular. Give others.",
        );
      }
      monitor.notice("The iteration broke down: a shift met a pole, or the projection became singular.");
      break;
    }
  }
  const transfer = toTransfer(reduced!),
    measure = monitor.phase("norm", () => new H2Measure(problem)),
    settled = change <= tol;
  const h2Error = isHurwitz(transfer.denominator)
    ? monitor.phase("norm", () => measure.error(transfer))
    : null;
  if (!settled) {
    const advice = update === "plain" ? "Set update=damped, or other shifts." : "Give other shifts.";
    monitor.fallShort(
      `The iteration did not converge: after ${steps} steps the shifts still change by ${
        change.toExponential(1)
      }. ${advice}`,
    );
  }
  if (h2Error === null) monitor.fallShort("The model is unstable, so it has no H2 error.");
  const stationaryPoints = settled && h2Error !== null
    ? [{ ...transfer, h2Error, backwardError: change }]
    : [];
  return h2Result(
    "irka",
    { h2Error, h2Norm: measure.norm, ...transfer, globallyOptimal: false, stationaryPoints },
    monitor,
    {
      details: { order, update, steps },
      figures: monitor.phase("figures", () => bodeFigures(problem, transfer)),
    },
  );
}

/** The entry of the catalogue. */
export const irkaMethod: Method<LtiProblem, typeof options> = {
  id: "irka",
  kind: "lti",
  role: "solver",
  baseline: true,
  summary: "The iterative rational Krylov algorithm, which may find a local optimum of the H2 error",
  paper: "Gugercin, Antoulas and Beattie (2008)",
  order: 1,
  options,
  run: (problem, request, own) => irka(problem, { ...request, ...own }),
};
