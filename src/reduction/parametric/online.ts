/** The online stage: the modes and the response of one design, from the reduced model alone. */
import { modalResult, pastRigidModes, wantedModes } from "../../eigen/modal_result.ts";
import { findModes, type Modes, requireCertificate, type Wanted } from "../../eigen/modes.ts";
import { Pencil } from "../../eigen/pencil.ts";
import { rigidModes } from "../../eigen/rigid_modes.ts";
import { InputError } from "../../errors.ts";
import { largestMagnitude } from "../../linalg/dense/entrywise.ts";
import { checkedExcitation, type Excitation } from "../../problems/excitation.ts";
import type { Request } from "../../problems/method.ts";
import { Monitor } from "../../problems/monitor.ts";
import { checkedDesign } from "../../problems/parametric.ts";
import type { Details, ModalResult } from "../../problems/result.ts";
import { assemblePieces, type Pieces, type ReducedSystem } from "./assembly.ts";
import { requireDefinite, sampledDesign } from "./definiteness.ts";
import { partAt } from "./family.ts";
import { reduceAssembledInterface, reduceGroups, withInterfaceModes } from "./interface_reduction.ts";
import { weightsOf } from "./interpolation.ts";
import type { ParametricModel } from "./model.ts";
import { type ForcedResponse, forcedResponse } from "./response.ts";
import { withRigidMotions } from "./rigid_motions.ts";

/** The user is told of a spurious share of an eigenvalue from this size up. */
const NOTICEABLE_SHARE = 0.01;

/** What to compute at one design. */
export interface EvaluationOptions extends Request {
  /** The frequencies of the forced response, in place of those of the problem. An empty list leaves it out. */
  frequenciesHz?: readonly number[];
  /** The loss factor, in place of that of the problem. */
  damping?: number;
}

/** The modes of one design, and its response if there is a load. */
export interface DesignResult extends ModalResult {
  /** The change of each parameter. */
  at: number[];
  /** The displacements under the harmonic load, if there is one. */
  response?: ForcedResponse;
}

/** The answer of the online stage. Its `residuals` are those of the reduced model, which is all that it knows. */
export interface Evaluation extends DesignResult {
  /** The DOF of each row of `vectors`. */
  dofs: Int32Array;
  /** The order of the reduced problem that was solved for this design. */
  reducedOrder: number;
}

/** The reduced matrices at a checked design. */
export function systemAt(model: ParametricModel, design: readonly number[], monitor: Monitor): ReducedSystem {
  const { groups, fixed, families, parameters, interpolation, interfaceReduction: reduction } = model;
  const varied = monitor.phase(
    "interpolation",
    () =>
      families.map((family, p) => {
        const weights = weightsOf(interpolation, parameters[p], design[p]);
        const part = partAt(family, weights, parameters[p].changes, design[p]);
        return family.rigid ? withRigidMotions(part, family.rigid, model.exactRigid) : part;
      }),
  );
  const assembled = (pieces: Pieces): ReducedSystem =>
    monitor.phase("assembly", () => assemblePieces(pieces, model.dofs.length));
  const whole = { groups, parts: [...fixed, ...varied] };
  if (!reduction) return assembled(whole);
  return assembled(monitor.phase("interface reduction", () => {
    if (reduction.kind === "system") {
      return reduceAssembledInterface(whole, assembled(whole), reduction.modes, monitor);
    }
    // The groups of a parametric component move with it, so its fixed neighbours are projected again too.
    const parts = [
      ...fixed,
      ...varied.map((part) => withInterfaceModes(part, groups, reduction.modes, monitor)),
    ];
    return reduceGroups({ groups, parts }, (g) => groups[g].dofs !== undefined, reduction.cutoff);
  }));
}

/** The load with the changes that were asked for. */
export function excitationFor(
  { response, order }: Pick<ParametricModel, "response" | "order">,
  options: EvaluationOptions,
): Excitation | undefined {
  if (!response) {
    if (!options.frequenciesHz?.length && options.damping === undefined) return undefined;
    throw new InputError(
      'The model has no load. Give the problem a "response" with loads, and reduce it again.',
    );
  }
  const { frequenciesHz = response.frequenciesHz, damping = response.damping } = options;
  return checkedExcitation({ ...response, frequenciesHz, damping }, order);
}

function noteSpuriousEnergy(
  pencil: Pencil,
  system: ReducedSystem,
  { values, vectors }: Modes,
  monitor: Monitor,
): void {
  const rigid = rigidModes(pencil, values, vectors);
  const shares = system.spuriousEnergy(vectors).map((energy, j) =>
    rigid[j] ? 0 : energy / (values[j] - energy)
  );
  const worst = largestMagnitude(shares);
  if (!(worst > NOTICEABLE_SHARE)) return;
  const value = values[shares.findIndex((share) => Math.abs(share) === worst)];
  const size = worst < 1 ? `about ${Number((100 * worst).toPrecision(2))}%` : "more than its own size";
  monitor.notice(
    `Interpolation strains rigid rotations, which falsifies the eigenvalue ${value.toExponential(3)} ` +
      `by ${size}. Build the model with exactRigid=true.`,
  );
}

/** The modes and the response of a reduced system. The modes are in its coordinates. */
export function solveSystem(
  model: ParametricModel,
  system: ReducedSystem,
  options: EvaluationOptions,
  monitor: Monitor,
): { pencil: Pencil; wanted: Wanted; modes: Modes; response?: ForcedResponse } {
  const pencil = new Pencil(system.K, system.M), { order } = pencil, { count = 1 } = options;
  if (count > order) {
    throw new InputError(
      `The reduced model has order ${order}, and so not ${count} modes. Ask for fewer, or keep more with modes.`,
    );
  }
  const excitation = excitationFor(model, options), wanted = wantedModes(options, order);
  const modes = monitor.phase(
    "reduced modes",
    () => findModes(pencil, pastRigidModes(wanted, order), monitor),
  );
  requireCertificate(modes, monitor);
  if ("count" in wanted && modes.values.length < wanted.count) {
    monitor.notice(`Only ${modes.values.length} eigenvalues are finite; ${wanted.count} were asked for.`);
  }
  noteSpuriousEnergy(pencil, system, modes, monitor);
  const response = forcedResponse(pencil, { ...system, dofs: model.dofs }, excitation, monitor);
  return { pencil, wanted, modes, response };
}

/** The reduced pencil where its matrices are the true ones. */
export function sampledPencil(model: ParametricModel): Pencil {
  const { K, M } = systemAt(model, sampledDesign(model.interpolation, model.parameters), new Monitor());
  return new Pencil(K, M);
}

/** The sizes of a reduced system. */
export function sizesOf({ families }: ParametricModel, { interfaceSize, K }: ReducedSystem): Details {
  return {
    interfaceSize,
    modalSize: K.rows - interfaceSize,
    ...(families.length > 0 && { parametricModes: families.map(({ normal }) => normal.cols) }),
  };
}

/**
 * Solves a parametric reduced model at one design: a change per parameter, or one for all. The work depends on the
 * sizes of the interfaces and on the modes kept, and not on the number of DOFs.
 */
export function evaluateModel(
  model: ParametricModel,
  design: number | readonly number[],
  options: EvaluationOptions = {},
): Evaluation {
  const monitor = new Monitor(options), at = checkedDesign(model.parameters, design);
  const system = systemAt(model, at, monitor);
  const { pencil, wanted, modes, response } = solveSystem(model, system, options, monitor);
  const found = modalResult(model.method, pencil, wanted, modes, monitor);
  const result = requireDefinite(found, modes, pencil, () => sampledPencil(model));
  return {
    ...result,
    ...{
      at,
      response,
      certificate: modes.certificate,
      vectors: system.expand(result.vectors),
      dofs: model.dofs,
    },
    ...{ reducedOrder: pencil.order, details: sizesOf(model, system) },
  };
}
