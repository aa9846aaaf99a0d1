/** Globally optimal H2 reduction (Agudelo, Vermeersch and De Moor 2021): the best of all stationary points. */
import { z } from "zod";
import { InputError } from "../../errors.ts";
import { type LtiProblem, requireReducedOrder } from "../../problems/lti.ts";
import { checkedOptions, type Method, type Request } from "../../problems/method.ts";
import type { OptionSchema } from "../../problems/option_schema.ts";
import { Monitor } from "../../problems/monitor.ts";
import { bodeFigures } from "./bode.ts";
import { errorContour } from "./error_contour.ts";
import { faithfulTransfer } from "./faithful_transfer.ts";
import { h2Norm } from "./norm.ts";
import { type H2Result, h2Result, requireNoSpectrum } from "./result.ts";
import { candidates, requireRoute } from "./routes.ts";
import { rankedPoints } from "./stationary_points.ts";
import { inUnits, naturalUnits } from "./transfer.ts";

/** The option that all reductions of a linear system have. */
export const orderOption = z.int().min(1).optional().describe(
  "the order of the model, in place of the problem's",
);

/** Options of `h2Global`. */
export interface H2GlobalOptions extends Request {
  /** The order of the model, in place of the problem's. */
  order?: number;
  /**
   * The eigenproblem: in the denominator alone (compact), one polynomial for order 1, or the paper's in all
   * coefficients.
   */
  route?: "compact" | "polynomial" | "augmented" | "augmented-block";
}

const options: OptionSchema<H2GlobalOptions> = z.object({
  order: orderOption,
  route: z.enum(["compact", "polynomial", "augmented", "augmented-block"]).optional().describe(
    "the eigenproblem: in the denominator alone (compact), one polynomial for order 1, or the paper's in all coefficients",
  ),
});

/** The model of least H2 error. If the stationary points are not all confirmed, it is the best found, and not converged. */
export function h2Global(problem: LtiProblem, settings: H2GlobalOptions = {}): H2Result {
  checkedOptions(h2GlobalMethod, settings);
  requireNoSpectrum(settings);
  const monitor = new Monitor(settings), { states } = problem, { route = "compact" } = settings;
  const order = requireReducedOrder(settings.order ?? problem.order, states);
  requireRoute(route, states, order);
  const transfer = monitor.phase("coefficients", () => faithfulTransfer(problem));
  if (!transfer) {
    throw new InputError(
      `h2-global works on the coefficients of the transfer function, and with ${states} states they cannot be ` +
        "computed accurately. Use irka.",
    );
  }
  if (transfer.numerator.every((each) => each === 0)) {
    throw new InputError("The transfer function is zero: no input reaches the output.");
  }
  const units = naturalUnits(transfer), scaled = inUnits(transfer, units);
  const { tuples, confirmed, expected, stages } = candidates(scaled, order, route, monitor);
  const stationaryPoints = monitor.phase("ranking", () => rankedPoints(scaled, order, tuples, units)),
    [best] = stationaryPoints;
  const count = `${confirmed} of the ${expected} solutions of the optimality conditions were confirmed`;
  if (!best) {
    throw new InputError(
      `No stable model was found: ${count}. The system is too ill-conditioned for h2-global. Use irka.`,
    );
  }
  // A least error is attained, and not at a saddle.
  const globallyOptimal = confirmed === expected && best.type !== "saddle";
  if (!globallyOptimal) {
    monitor.fallShort(`The model is the best one found, but a better one may exist: ${count}.`);
  }

  const { numerator, denominator, h2Error } = best,
    { degree, rows, cols } = stages.at(-1)!,
    norm = h2Norm(problem);
  const figures = monitor.phase("figures", () => [
    ...order <= 2 ? [errorContour(transfer, stationaryPoints, globallyOptimal)] : [],
    ...bodeFigures(problem, best),
  ]);
  return h2Result(
    "h2-global",
    { h2Error, h2Norm: norm, numerator, denominator, globallyOptimal, stationaryPoints },
    monitor,
    {
      details: { order, route, degree, matrixSize: [rows, cols], solutions: confirmed },
      figures,
    },
  );
}

/** The entry of the catalogue. */
export const h2GlobalMethod: Method<LtiProblem, typeof options> = {
  id: "h2-global",
  kind: "lti",
  role: "solver",
  summary: "The best of all stationary points of the H2 error, from a multiparameter eigenproblem",
  paper: "Agudelo, Vermeersch and De Moor (2021)",
  options,
  run: (problem, request, own) => h2Global(problem, { ...request, ...own }),
};
