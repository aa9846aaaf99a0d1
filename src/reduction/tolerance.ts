/** Grows a reduced model until its wanted eigenvalues are guaranteed within a tolerance. */
import { z } from "zod";
import { fewFiniteNotice, pencilOf, wantedModes } from "../eigen/modal_result.ts";
import { MOST_RIGID_MODES } from "../eigen/rigid_modes.ts";
import { InputError } from "../errors.ts";
import { checkedOptions, type Method, type Request, type Settings } from "../problems/method.ts";
import { Monitor } from "../problems/monitor.ts";
import type { ReductionResult } from "../problems/result.ts";
import type { Structure } from "../problems/structure.ts";
import { amlsMethod, type AmlsOptions } from "./amls.ts";
import { type CraigBamptonOptions, enhancedCraigBamptonMethod } from "./craig_bampton.ts";
import { type Growth, growthOf } from "./growth.ts";
import { SizeSearch } from "./size_search.ts";
import type { EnhancedOptions } from "./substructuring/options.ts";

/** Options of `reduceToTolerance`. The method's options that set a size are not among them. */
export interface ToleranceOptions
  extends
    Omit<Request, "target" | "band">,
    EnhancedOptions,
    Pick<CraigBamptonOptions, "parts" | "keep">,
    Pick<AmlsOptions, "levels" | "leafSize"> {
  /** The largest relative error of a wanted elastic eigenvalue. */
  tol: number;
  /** The id of a reduction. The default is an enhanced substructuring that suits the problem. */
  method?: string;
  /** Whether the interface is replaced by its modes. By default, only if we pick the method and it would dominate. */
  reduceInterface?: boolean;
}

/** From this order on, a tree of substructures is cheaper than a few large parts. */
const TREE_FROM = 12_000;

const { parts, keep, coordinates } = enhancedCraigBamptonMethod.options.shape;
const { levels, leafSize } = amlsMethod.options.shape;
const toleranceOptions = z.object({
  tol: z.number().positive().lt(1).describe(
    "The largest relative error of a wanted eigenvalue, such as 1e-4",
  ),
  reduceInterface: z.boolean().optional().describe("Whether the interface too is replaced by its modes"),
  ...{ parts, levels, leafSize, keep, coordinates },
});

function suitableMethod(problem: Structure, { parts, levels, leafSize }: ToleranceOptions): string {
  const onTree = (levels ?? leafSize) !== undefined ||
    (parts === undefined && !problem.partition && (problem.tree !== undefined || problem.order >= TREE_FROM));
  return onTree ? "enhanced-amls" : "enhanced-craig-bampton";
}

/** Requires that the settings are valid for the method, and that none of them fixes its size. */
function checkSettings({ method: { id, options: { shape } } }: Growth, settings: Settings): void {
  const known = Object.keys(toleranceOptions.shape)
    .filter((name) => name === "tol" || (name === "reduceInterface" ? "interfaceModes" : name) in shape);
  const other = Object.keys(settings).find((name) => settings[name] !== undefined && !known.includes(name));
  if (other !== undefined) {
    throw new InputError(
      `The method ${id} with a tolerance has no option "${other}". Its options are ${known.join(", ")}.`,
    );
  }
  checkedOptions({ id, options: toleranceOptions }, settings);
}

/**
 * A reduced model whose `count` lowest eigenvalues, but for the rigid ones, are within `tol` of the true ones, with
 * the `errorBounds` that prove it. If memory or the structure's modes run out first, the best model is returned with
 * `converged: false`. A tolerance below the structure's rounding term is an `InputError`.
 */
export function reduceToTolerance(problem: Structure, options: ToleranceOptions): ReductionResult {
  const { method, count: asked, seed: _seed, signal: _signal, onProgress: _onProgress, ...settings } =
    options;
  const growth = growthOf(method ?? suitableMethod(problem, options));
  checkSettings(growth, settings);
  const { count } = wantedModes({ count: asked }, problem.order) as { count: number };
  const reduceInterface = options.reduceInterface ?? (method === undefined && "auto");
  const grow = growth.begin(problem, { ...options, count, reduceInterface }, count),
    monitor = new Monitor(options);
  const search = new SizeSearch(grow, pencilOf(problem), { count, tol: options.tol }, monitor);
  const { result, errorBounds } = search.run(growth.start * Math.max(count, MOST_RIGID_MODES), growth.rate);

  const found = result.eigenvalues.length;
  if (errorBounds && found < count) {
    monitor.notice(fewFiniteNotice(found, count));
  }
  // The bounds overrule the doubts of an unconverged model.
  if (result.converged) result.notices.forEach((notice) => monitor.notice(notice));
  const books = monitor.close(growth.method.id), { other, ...own } = books.work.phases;
  const { other: _other, ...timed } = search.phases;
  const untimed = Math.max(0, Object.values(timed).reduce((rest, seconds) => rest - seconds, other));
  return {
    ...result,
    ...books,
    errorBounds,
    work: { ...books.work, phases: { ...timed, ...own, other: untimed } },
  };
}

/** `reduceToTolerance` as a method, for one of the reductions or for whichever suits. */
export function toleranceMethod(method?: string): Method<Structure, typeof toleranceOptions> {
  return {
    id: `${method ?? "reduce"} with a tolerance`,
    kind: "structure",
    role: "reduction",
    summary: "A reduction that is grown until its eigenvalues are guaranteed within a tolerance",
    paper: "Lehmann (1949)",
    options: toleranceOptions,
    run: (problem, request, options) => reduceToTolerance(problem, { ...request, ...options, method }),
  };
}
