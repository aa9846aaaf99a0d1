/** NX-PROM (Hong, Epureanu and Castanier 2013) and the reductions that it is compared with. */
import { z } from "zod";
import { DEFAULT_COUNT, modalResult, wantedModes } from "../../eigen/modal_result.ts";
import { Pencil } from "../../eigen/pencil.ts";
import { InputError } from "../../errors.ts";
import { withRows } from "../../linalg/dense/checks.ts";
import type { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { checkedOptions, type Method, type RunOptions } from "../../problems/method.ts";
import { Monitor } from "../../problems/monitor.ts";
import { checkedDesign, type ParametricProblem } from "../../problems/parametric.ts";
import type { Details, ReducedModel, ReductionResult } from "../../problems/result.ts";
import type { ReducedSystem } from "./assembly.ts";
import { requireDefinite } from "./definiteness.ts";
import {
  assembleComponents,
  atDesign,
  type DesignOptions,
  exactMatrices,
  PAPER,
  presented,
  responseShape,
} from "./full_model.ts";
import { interpolated, type Interpolation, INTERPOLATIONS } from "./interpolation.ts";
import type { InterfaceReduction, ParametricModel } from "./model.ts";
import { buildModel, type Recipe } from "./offline.ts";
import { type DesignResult, sampledPencil, sizesOf, solveSystem, systemAt } from "./online.ts";

/** How a parametric model is built. */
export interface PromOptions {
  /** Normal modes of each component, and of each sample. The default is twice the count, and at least 20. */
  modes?: number;
  /** Singular values of the merged modes below this share of the largest are dropped. The default is 1e-4. */
  cutoff?: number;
  /** The default is `rational`, and for MC-PROM `taylor3`. */
  interpolation?: Interpolation;
  /** Keeps rigid motions free of strain, which the paper does not. Slender and free structures need it. */
  exactRigid?: boolean;
  /** `local` is local-interface reduction, and `system` takes characteristic constraint modes of the assembly. */
  interfaceReduction?: "none" | "local" | "system";
  /** Interface modes of each component (20 by default), or of the assembly (three times the count, at least 30). */
  interfaceModes?: number;
  /** The `cutoff` of local-interface reduction. The default is 1e-8, since the paper's 1e-4 can stiffen slender structures. */
  interfaceCutoff?: number;
}

/** A reduction at one design, with the model that serves every other. */
export interface PromResult extends DesignResult, ReductionResult {
  /** It keeps the whole basis. That of Craig-Bampton has no parameters. */
  parametricModel: ParametricModel;
}

/** That of the paper. */
const CUTOFF = 1e-4;
/** The paper's cuts into the rigid motions of an interface, which raises the first frequency of `frame` by 7%. */
const INTERFACE_CUTOFF = 1e-8;
const LEAST_MODES = 20, LEAST_SYSTEM_MODES = 30;

const share = z.number().min(0).lt(1).optional();
const shape = {
  modes: z.int().min(0).optional().describe(
    "Normal modes per component and sample (default: 2 count, at least 20)",
  ),
  cutoff: share.describe("Drop merged modes below this share of the largest singular value (default: 1e-4)"),
  interpolation: z.enum(INTERPOLATIONS).optional()
    .describe("How K and M follow the parameter (default: rational, and for mc-prom taylor3)"),
  exactRigid: z.boolean().optional().describe("Keep rigid motions free of strain, which the paper does not"),
  interfaceReduction: z.enum(["none", "local", "system"]).optional()
    .describe("Reduce the interface by the modes of each component, or of the assembly (default: none)"),
  interfaceModes: z.int().min(7).optional()
    .describe(
      "Interface modes, rigid ones included (default: 20 per component, or 3 count and at least 30 in all)",
    ),
  interfaceCutoff: share.describe(
    "The cutoff of local-interface reduction (default: 1e-8; the paper's is 1e-4)",
  ),
};
const allOptions = z.object(shape);

function interfaceReductionOf(options: PromOptions, count: number): InterfaceReduction | undefined {
  const { interfaceReduction: kind, interfaceModes, interfaceCutoff: cutoff = INTERFACE_CUTOFF } = options;
  if (kind === "local") return { kind, modes: interfaceModes ?? LEAST_MODES, cutoff };
  if (kind === "system") return { kind, modes: interfaceModes ?? Math.max(LEAST_SYSTEM_MODES, 3 * count) };
}

function recipeOf(family: string, options: PromOptions & { count?: number }): Recipe {
  checkedOptions({ id: family, options: allOptions }, options);
  const { count = DEFAULT_COUNT, cutoff = CUTOFF } = options, earlier = family === "mc-prom";
  const interfaceReduction = interfaceReductionOf(options, count);
  return {
    ...{ method: family, cutoff, interfaceReduction },
    exactRigid: options.exactRigid ?? false,
    basis: earlier ? "multi-component" : "next-generation",
    modes: options.modes ?? Math.max(LEAST_MODES, 2 * count),
    interpolation: options.interpolation ?? (earlier ? "taylor3" : "rational"),
  };
}

/**
 * The offline stage of NX-PROM. The model keeps the rows of its basis at the loads and outputs, or with `basis` all
 * of them, and then gives whole mode shapes at a cost that grows with the structure.
 */
export function parametricModel(
  problem: ParametricProblem,
  options: PromOptions & RunOptions & { basis?: boolean } = {},
): ParametricModel {
  const monitor = new Monitor(options);
  const model = buildModel(problem, recipeOf("nx-prom", options), options.basis ?? false, monitor);
  const { converged, notices } = monitor.close(model.method);
  if (!converged) throw new InputError(`The modes of a component could not be found. ${notices.join(" ")}`);
  return model;
}

/** The dense matrices are made only if they are asked for. */
function asReducedModel(
  { K, M, physical, expand, project }: ReducedSystem,
  dofs: number,
  details: Details,
): ReducedModel {
  let stiffness: DenseMatrix | undefined, mass: DenseMatrix | undefined;
  return {
    ...{ order: K.rows, physical, details },
    get K(): DenseMatrix {
      return stiffness ??= K.toDense();
    },
    get M(): DenseMatrix {
      return mass ??= M.toDense();
    },
    expand: (coordinates) => expand(withRows("coordinates", K.rows, coordinates)),
    project: (loads) => project(withRows("loads", dofs, loads)),
  };
}

/** Both stages, and the residuals in the full model. */
function reduceAndSolve(
  family: string,
  given: ParametricProblem,
  options: PromOptions & DesignOptions,
): PromResult {
  const monitor = new Monitor(options), at = checkedDesign(given.parameters, options.at ?? given.at);
  wantedModes(options, given.order);
  const recipe = recipeOf(family, options), frozen = family === "craig-bampton";
  const problem = frozen ? monitor.phase("assembly", () => withoutParameters(given, at)) : given;
  const model = buildModel(problem, recipe, true, monitor),
    system = systemAt(model, frozen ? [] : at, monitor);
  const { pencil, wanted, modes, response } = solveSystem(model, system, options, monitor);
  const { full, vectors } = monitor.phase("residuals", () => {
    const matrices = atDesign(problem, at, (component, change) => {
      const exact = component.exact(change);
      if (!exact) {
        monitor.notice("The true matrices of this design are not known: residuals use interpolated ones.");
      }
      return exact ?? interpolated(recipe.interpolation, component, change);
    });
    const { K, M } = assembleComponents(problem, matrices);
    return { full: new Pencil(K, M), vectors: system.expand(modes.vectors) };
  });
  const result = modalResult(model.method, full, wanted, { values: modes.values, vectors }, monitor);
  return {
    ...(frozen ? result : requireDefinite(result, modes, pencil, () => sampledPencil(model))),
    ...{ at, response, parametricModel: model, reducedOrder: pencil.order },
    model: asReducedModel(system, problem.order, sizesOf(model, system)),
  };
}

function withoutParameters(problem: ParametricProblem, design: readonly number[]): ParametricProblem {
  const components = atDesign(problem, design, (component, change) => {
    const only = exactMatrices(component, change);
    return { name: component.name, dofs: component.dofs, samples: [only], exact: () => only };
  });
  return { ...problem, components, parameters: [], at: [] };
}

/** Builds an NX-PROM, and solves it at one design. Its errors have both signs, since its matrices are interpolated. */
export function nxProm(problem: ParametricProblem, options: PromOptions & DesignOptions = {}): PromResult {
  return reduceAndSolve("nx-prom", problem, options);
}

/** The earlier multi-component PROM: one fixed basis from four samples, and Taylor matrices. It suits small changes. */
export function mcProm(
  problem: ParametricProblem,
  options: Omit<PromOptions, "exactRigid"> & DesignOptions = {},
): PromResult {
  return reduceAndSolve("mc-prom", problem, options);
}

/** Craig-Bampton on the true matrices of one design: what a PROM saves doing again for each. */
export function rebuiltCraigBampton(
  problem: ParametricProblem,
  options: Omit<PromOptions, "cutoff" | "interpolation" | "exactRigid"> & DesignOptions = {},
): PromResult {
  return reduceAndSolve("craig-bampton", problem, options);
}

function entry(
  id: string,
  summary: string,
  names: readonly (keyof typeof shape)[],
  solve: typeof nxProm,
  more: Partial<Method<ParametricProblem>> = {},
): Method<ParametricProblem> {
  return {
    ...{ id, kind: "parametric", role: "reduction", summary, paper: PAPER },
    options: z.object({ ...Object.fromEntries(names.map((name) => [name, shape[name]])), ...responseShape }),
    run: (problem, request, settings) =>
      presented(solve(problem, { ...request, ...settings }), settings.listResponse === true),
    ...more,
  };
}

const BASIS = ["modes", "cutoff", "interpolation"] as const, NEXT = [...BASIS, "exactRigid"] as const;

/** The catalogue's entries. */
export const promMethods: Method<ParametricProblem>[] = [
  entry("nx-prom", "Merged normal modes, interpolated constraint modes and rational matrices", NEXT, nxProm),
  entry(
    "nx-prom-lir",
    "NX-PROM with local-interface reduction",
    [...NEXT, "interfaceModes", "interfaceCutoff"],
    (problem, options) => nxProm(problem, { ...options, interfaceReduction: "local" }),
  ),
  entry(
    "nx-prom-cc",
    "NX-PROM with characteristic constraint modes of the assembled interface",
    [...NEXT, "interfaceModes"],
    (problem, options) => nxProm(problem, { ...options, interfaceReduction: "system" }),
    { baseline: true },
  ),
  entry("mc-prom", "One fixed basis from four samples, with Taylor matrices", BASIS, mcProm, {
    baseline: true,
  }),
  entry(
    "craig-bampton",
    "Craig-Bampton, built anew from the true matrices of the design",
    ["modes", "interfaceReduction", "interfaceModes", "interfaceCutoff"],
    rebuiltCraigBampton,
    { baseline: true, paper: "Craig and Bampton (1968)" },
  ),
];
