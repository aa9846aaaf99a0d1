/** Craig-Bampton that adds modes until its own estimate of the error is small (Kim et al. 2015, Fig. 2). */
import { z } from "zod";
import { lowestCount } from "../../eigen/lowest_modes.ts";
import { modalResult, pencilOf, wantedModes } from "../../eigen/modal_result.ts";
import { requireCertificate } from "../../eigen/modes.ts";
import { columnDots } from "../../linalg/dense/entrywise.ts";
import { inner } from "../../linalg/multiply.ts";
import { sumOf } from "../../linalg/sums.ts";
import { atMostOne, checkedOptions, type Request } from "../../problems/method.ts";
import { Monitor } from "../../problems/monitor.ts";
import type { ReductionResult } from "../../problems/result.ts";
import type { Structure } from "../../problems/structure.ts";
import { craigBamptonPlan } from "../craig_bampton.ts";
import { errorBounds } from "../error_bounds.ts";
import { checkProjection } from "../reduced_model.ts";
import { eliminatePlan, modelOnBasis, type Plan } from "../substructuring/synthesis.ts";
import { residualCorrections } from "./estimator.ts";
import { type Pass, Passes } from "./passes.ts";

/** Options of `adaptiveCraigBampton`. */
export interface AdaptiveOptions extends Request {
  /** Stops when no estimate of a relative eigenvalue error exceeds this; 0.1 by default. */
  tol?: number;
  /** Goes on until rigorous bounds, too, are within `tol`. They take a factorisation of the full model. */
  guarantee?: boolean;
  /** The modes of all parts together in the first pass; 20 by default. */
  start?: number;
  /** The modes added in each further pass; 20 by default. */
  step?: number;
  /** Makes one pass with this many modes, whatever the estimates are. */
  totalModes?: number;
  /** Improves the vectors by the flexibility of the dropped modes. They are then only nearly orthogonal. */
  corrected?: boolean;
}

/** The schema of `AdaptiveOptions`. */
export const adaptiveShape = {
  tol: z.number().positive().optional().describe(
    "The largest estimated relative error of an eigenvalue (default 0.1)",
  ),
  guarantee: z.boolean().optional().describe("Go on until rigorous bounds, too, are within tol"),
  start: z.int().min(0).optional().describe("Modes of all parts together in the first pass (default 20)"),
  step: z.int().min(1).optional().describe("Modes added in each further pass (default 20)"),
  totalModes: z.int().min(0).optional().describe("Modes of all parts together"),
  corrected: z.boolean().optional().describe("Improve the vectors by the flexibility of the dropped modes"),
};

const ID = "adaptive-craig-bampton";

/** A pass as users get it. */
function resultOf(pass: Pass, plan: Plan, options: AdaptiveOptions, monitor: Monitor): ReductionResult {
  const basis = pass.basis(), { problem } = basis.elimination, { values } = pass.modes;
  const model = modelOnBasis(basis, plan, monitor), pencil = pencilOf(problem);
  const vectors = monitor.phase("expansion", () => model.expand(pass.modes.vectors));
  requireCertificate(pass.modes, monitor);
  monitor.phase("residuals", () => checkProjection(pencil, values, vectors, monitor));
  if (options.corrected) {
    monitor.phase("expansion", () => {
      vectors.add(residualCorrections(basis, values, vectors));
      vectors.scaleColumns(columnDots(vectors, inner(problem.M, vectors)).map((mass) => 1 / Math.sqrt(mass)));
    });
  }
  const method = options.totalModes === undefined ? ID : "craig-bampton";
  const modal = modalResult(
    method,
    pencil,
    wantedModes(options, problem.order),
    { values, vectors },
    monitor,
  );
  const estimatedErrors = modal.rigid.map((rigid, j) => rigid ? null : pass.estimates[j]);
  return { ...modal, model, reducedOrder: model.order, estimatedErrors };
}

/**
 * Craig-Bampton on the problem's partition, or on an automatic one. Modes are shared among the parts in proportion to
 * their sizes. `estimatedErrors` are estimates and no bounds; `extra.passes` has the largest of each pass.
 */
export function adaptiveCraigBampton(problem: Structure, options: AdaptiveOptions = {}): ReductionResult {
  checkedOptions({ id: ID, options: z.object(adaptiveShape) }, options);
  const { tol = 0.1, start = 20, step = 20, totalModes, guarantee } = options,
    isFixed = totalModes !== undefined;
  for (const name of ["tol", "guarantee", "start", "step"] as const) {
    atMostOne({ totalModes, [name]: options[name] });
  }
  const monitor = new Monitor(options), count = lowestCount(ID, options, problem.order);
  const { count: asked } = wantedModes(options, problem.order) as { count: number };
  const given = craigBamptonPlan(problem, { totalModes: totalModes ?? start }, count, monitor);
  const plan = { ...given, floating: { ...given.floating, allows: () => true } };
  const elimination = eliminatePlan(problem, plan, monitor), interfaceSize = elimination.root.dofs.length;

  let total = totalModes ?? start;
  while (!isFixed && total + interfaceSize < count) total += step;
  // The estimates fall below 0.1 soon after the parts keep as many modes as are wanted of the whole.
  const steps = isFixed ? 0 : Math.max(1, Math.ceil((count - total) / step) + 1);
  const passes = new Passes(
    elimination,
    plan,
    count,
    { modes: total + steps * step, passes: steps + 1 },
    monitor,
  );
  const history: { modes: number; largestEstimate: number }[] = [];
  for (;; total += step) {
    const pass = passes.run(total), isWhole = total + interfaceSize >= problem.order;
    const largestEstimate = pass.estimates.subarray(0, asked).reduce((a, b) => Math.max(a, b), 0);
    history.push({ modes: sumOf(pass.kept), largestEstimate });
    if (!isFixed && !isWhole && !(largestEstimate <= tol)) continue;

    let result = resultOf(pass, plan, options, monitor);
    if (guarantee && !result.rigid.every(Boolean)) {
      const bounds = monitor.phase(
        "error bounds",
        () => errorBounds(problem, result, { seed: monitor.nextSeed() }),
      );
      const holds = "errorBounds" in bounds && bounds.errorBounds.every((bound) => (bound ?? 0) <= tol);
      if (!holds && !isWhole) {
        // Each trial of the bounds is dear, so the next one comes after a longer step.
        total += step * Math.floor(total / (4 * step));
        continue;
      }
      if (!holds) monitor.fallShort(`Every mode is kept, and still the errors cannot be bounded by ${tol}.`);
      if ("errorBounds" in bounds) result = { ...result, errorBounds: bounds.errorBounds };
    }
    if (result.eigenvalues.length < asked) {
      monitor.fallShort(
        `The reduced model has only ${result.eigenvalues.length} of the ${asked} modes. Keep more modes.`,
      );
    } else if (!guarantee && pass.lowestDropped < result.eigenvalues[asked - 1]) {
      monitor.notice(
        "A dropped mode of a part lies below the highest mode wanted, so the estimates may be too low. " +
          (isFixed ? "Keep more modes." : "Lower tol, or set guarantee=true."),
      );
    }
    return { ...result, ...monitor.close(result.method), ...(!isFixed && { extra: { passes: history } }) };
  }
}
