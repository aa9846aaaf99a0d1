/** The whole structure at one design: the reference, and interpolation without any reduction. */
import { z } from "zod";
import { modalResult, pastRigidModes, pencilOf, wantedModes } from "../../eigen/modal_result.ts";
import { findModes, requireCertificate } from "../../eigen/modes.ts";
import { InputError } from "../../errors.ts";
import { range } from "../../linalg/indices.ts";
import { Triplets } from "../../linalg/sparse/triplets.ts";
import type { Method } from "../../problems/method.ts";
import { Monitor } from "../../problems/monitor.ts";
import {
  checkedDesign,
  type ComponentMatrices,
  type ParametricComponent,
  type ParametricProblem,
} from "../../problems/parametric.ts";
import { type Structure, structure } from "../../problems/structure.ts";
import { requireDefinite, sampledDesign } from "./definiteness.ts";
import { interpolated, type Interpolation, INTERPOLATIONS } from "./interpolation.ts";
import { type DesignResult, type EvaluationOptions, excitationFor } from "./online.ts";
import { forcedResponse, peaksOf, responseRows } from "./response.ts";

/** What to compute of a parametric problem. */
export interface DesignOptions extends EvaluationOptions {
  /** The design, in place of that of the problem. */
  at?: number | readonly number[];
}

/** The paper of every method here but the reference. */
export const PAPER = "Hong, Epureanu and Castanier (2013)";

/** The schema of the option that every method has. */
export const responseShape = {
  listResponse: z.boolean().optional().describe(
    "List the forced response at every frequency, not only its peak",
  ),
};

/** What `matrices` gives for each component at its change. */
export function atDesign<T>(
  { components }: ParametricProblem,
  design: readonly number[],
  matrices: (component: ParametricComponent, change: number) => T,
): T[] {
  let p = 0;
  return components.map((component) => matrices(component, component.parameter ? design[p++] : 0));
}

/** The true matrices of a component, or an `InputError`. */
export function exactMatrices(component: ParametricComponent, change: number): ComponentMatrices {
  const matrices = component.exact(change);
  if (matrices) return matrices;
  throw new InputError(
    `The true matrices of ${component.name} at the change ${change} are not known. ` +
      "Add them to its checks, choose the change of a sample, or use nx-prom, which interpolates.",
  );
}

/** Adds up the matrices of the components. */
export function assembleComponents(
  { components, order }: ParametricProblem,
  matrices: readonly ComponentMatrices[],
): ComponentMatrices {
  const [K, M] = (["K", "M"] as const).map((name) => {
    const entries = matrices.reduce((sum, each) => sum + each[name].nonzeros, 0);
    const sum = new Triplets(order, order, "real", entries);
    components.forEach(({ dofs }, c) =>
      matrices[c][name].forEach((value, i, j) => sum.add(dofs[i], dofs[j], value))
    );
    return sum.compress();
  });
  return { K, M };
}

/** The ordinary structure of one design: from the true matrices, or from those of an interpolation. */
export function structureAt(
  problem: ParametricProblem,
  at: number | readonly number[] = problem.at,
  interpolation?: Interpolation,
): Structure {
  if (interpolation !== undefined && !INTERPOLATIONS.includes(interpolation)) {
    throw new InputError(
      `The interpolation cannot be ${JSON.stringify(interpolation)}. Choose from ${
        INTERPOLATIONS.join(", ")
      }.`,
    );
  }
  const matrices = atDesign(
    problem,
    checkedDesign(problem.parameters, at),
    (component, change) =>
      interpolation ? interpolated(interpolation, component, change) : exactMatrices(component, change),
  );
  const whole = structure({ name: problem.name, ...assembleComponents(problem, matrices) });
  if (whole.order === problem.order) return whole;
  throw new InputError(`At the design ${at}, some DOFs have neither stiffness nor mass.`);
}

function solveFull(
  method: string,
  problem: ParametricProblem,
  options: DesignOptions,
  interpolation?: Interpolation,
): DesignResult {
  const monitor = new Monitor(options), at = checkedDesign(problem.parameters, options.at ?? problem.at);
  const { order } = problem,
    wanted = wantedModes(options, order),
    excitation = excitationFor(problem, options);
  const pencil = pencilOf(monitor.phase("assembly", () => structureAt(problem, at, interpolation)));
  const modes = findModes(pencil, pastRigidModes(wanted, order), monitor), { certificate } = modes;
  requireCertificate(modes, monitor);
  if ("count" in wanted && modes.values.length < wanted.count) {
    monitor.notice(`Only ${modes.values.length} eigenvalues are finite; ${wanted.count} were asked for.`);
  }
  const same = <T>(vectors: T): T => vectors;
  const response = forcedResponse(
    pencil,
    { dofs: range(0, order), expand: same, project: same },
    excitation,
    monitor,
  );
  const result = { ...modalResult(method, pencil, wanted, modes, monitor), at, response };
  return interpolation
    ? requireDefinite(
      result,
      modes,
      pencil,
      () => pencilOf(structureAt(problem, sampledDesign(interpolation, problem.parameters))),
    )
    : { ...result, certified: certificate !== undefined, certificate };
}

/** The certified modes and the response of the full model, from the true matrices of the design. */
export function referenceParametric(problem: ParametricProblem, options: DesignOptions = {}): DesignResult {
  return solveFull("reference", problem, options);
}

/** The modes and the response of the full model with interpolated matrices. Its error is that of the interpolation. */
export function interpolatedModes(
  problem: ParametricProblem,
  interpolation: Interpolation,
  options: DesignOptions = {},
): DesignResult {
  return solveFull(`param-${interpolation}`, problem, options, interpolation);
}

/** The result with its design and its response where the command line and reports look for them. */
export function presented<R extends DesignResult>(result: R, listResponse = false): R {
  const { at, response, details } = result, shown = { ...result, details: { at, ...details } };
  if (!response) return shown;
  return {
    ...shown,
    extra: {
      peakResponse: peaksOf(response),
      ...(listResponse && { response: responseRows(response).flat() }),
    },
  };
}

const options = z.object(responseShape);

/** It solves an approximate model, as a reduction does, and is judged as one. But it has no model to write. */
function interpolationMethod(
  scheme: Interpolation,
  summary: string,
): Method<ParametricProblem, typeof options> {
  return {
    ...{
      id: `param-${scheme}`,
      kind: "parametric",
      role: "reduction",
      baseline: true,
      paper: PAPER,
      options,
    },
    summary: `The full model, with K and M from ${summary}`,
    run: (problem, request, { listResponse }) =>
      presented(interpolatedModes(problem, scheme, request), listResponse),
  };
}

/** The catalogue's entries. */
export const fullParametricMethods: Method<ParametricProblem, typeof options>[] = [
  {
    ...{ id: "reference", kind: "parametric", role: "reference", options },
    summary: "Full reanalysis: the true matrices of the design, solved as a structure and certified",
    paper: "Grimes, Lewis and Simon (1994)",
    run: (problem, request, { listResponse }) =>
      presented(referenceParametric(problem, request), listResponse),
  },
  interpolationMethod("rational", "a quartic over a fixed cubic, through five samples"),
  interpolationMethod("quartic", "a polynomial through five samples"),
  interpolationMethod("cubic", "a polynomial through the first four samples"),
  interpolationMethod("taylor3", "a Taylor series of third order"),
];
