/** The one reduction under Guyan, Craig-Bampton, AMLS and their enhanced forms: they differ only in their plan. */
import { InputError } from "../../errors.ts";
import { prepareWorkers } from "../../linalg/backend/pool.ts";
import { threadCount } from "../../linalg/backend/select.ts";
import type { Indices } from "../../linalg/indices.ts";
import { toShared } from "../../linalg/parallel_map.ts";
import { sumOf } from "../../linalg/sums.ts";
import { requireMemory } from "../../memory.ts";
import type { Monitor } from "../../problems/monitor.ts";
import type { ReducedModel } from "../../problems/result.ts";
import type { Structure, SubstructureTree } from "../../problems/structure.ts";
import { type ModelParts, reducedModel } from "../reduced_model.ts";
import { TreeBasis } from "./basis.ts";
import { distil, type Distillation } from "./distillation.ts";
import { eliminateTree, type Elimination, type FloatingPolicy } from "./elimination.ts";
import { type Coordinates, enhance } from "./enhancement.ts";
import { eliminateBranch, isSparseLeaf } from "./fronts.ts";
import { layOut, type Place, withRootDofs } from "./layout.ts";
import { type ModeRule, selectModes } from "./mode_selection.ts";
import { PANEL_WIDTH, residualFlexibility } from "./residual_flexibility.ts";

/** How to reduce a structure. */
export interface Plan {
  readonly tree: SubstructureTree;
  /** For the substructures below the root. */
  readonly modes: ModeRule;
  /** If given, the root too is replaced by its lowest modes, all but the kept DOFs. */
  readonly interfaceModes?: ModeRule;
  /** DOFs that stay physical. They are the last coordinates, in this order. */
  readonly kept: Indices;
  /** Present for the enhanced form. */
  readonly enhanced?: Coordinates;
  /** Present for a second reduction. It needs `interfaceModes` and no kept DOFs, and excludes `enhanced`. */
  readonly distillation?: Distillation;
  readonly floating: FloatingPolicy;
  /** A smaller setting to try, given the shares of its modes (0 if the interface is too large) and memory that fit. */
  smaller(share: number, memoryShare: number): string;
}

/** Arrays of the reduced order squared that exist at once, the solution of the reduced model included. */
const SQUARE_ARRAYS = { plain: 6, enhanced: 14 };

/** The doubles that a reduction with this many modes needs at its peak, beyond the sparse matrices and factors. */
function peakDoubles(problem: Structure, plan: Plan, places: readonly Place[], modes: number): number {
  const { enhanced, distillation } = plan;
  const parts = places.slice(0, -1), order = modes + places.at(-1)!.dofs.length;
  let kept = 0, transient = 0, widest = 0;
  for (const part of parts) {
    // The modes are shared out by size; a Lanczos basis holds about four times as many vectors.
    const n = part.dofs.length, b = part.boundary.length, share = modes * n / problem.order;
    const sparse = isSparseLeaf(part);
    kept += n * share + (sparse ? 2 * b * b : 3 * n * (n + b));
    transient = Math.max(transient, 4 * n * b + 4 * n * share + (sparse ? 0 : 4 * (n + b) * (n + b)));
    widest = Math.max(widest, b);
  }
  const panels = enhanced && places.at(-1)!.height > 1 ? 6 * PANEL_WIDTH * problem.order : 0;
  const size = Math.min(order, distillation?.order ?? order);
  // A distillation holds a Krylov basis, and two copies of the blocks of the mass.
  const tall = distillation ? order * (size + 2 * widest) : 0;
  const square = SQUARE_ARRAYS[enhanced ? "enhanced" : "plain"] * size * size + tall;
  return kept + Math.max(Math.min(threadCount(), parts.length) * transient, square + panels);
}

function admit(problem: Structure, plan: Plan, places: readonly Place[], modes: number): void {
  const order = modes + places.at(-1)!.dofs.length, needed = peakDoubles(problem, plan, places, modes);
  requireMemory(`A reduction to order ${order}`, needed, (share) => {
    let fewer = modes;
    while (fewer > 0 && peakDoubles(problem, plan, places, fewer) > share * needed) {
      fewer = Math.floor(0.8 * fewer);
    }
    return plan.smaller(modes > 0 ? fewer / modes : 0, share);
  });
}

/** The modes that a rule will keep, where that can be told without computing. */
function foreseenModes(rule: ModeRule | undefined, places: readonly Place[]): number {
  if (!rule || "cutoff" in rule) return 0;
  if ("total" in rule) return Math.min(rule.total, places.reduce((sum, { dofs }) => sum + dofs.length, 0));
  return places.reduce((sum, { dofs }, i) => sum + Math.min(dofs.length, rule.counts[i] ?? 0), 0);
}

/** Starts the workers if the problem will need them, so that they load their code while it is partitioned. */
export function prepareThreads({ K }: Structure): void {
  prepareWorkers(eliminateBranch.module, K.nonzeros);
}

/** The static part of a plan, which does not depend on the modes that it keeps. */
export function eliminatePlan(problem: Structure, plan: Plan, monitor: Monitor): Elimination {
  prepareThreads(problem);
  const { tree, kept, interfaceModes, floating } = plan, oldRoot = tree.parent.length - 1;
  const places = monitor.phase(
    "partition",
    () => layOut(problem, withRootDofs(tree, kept, interfaceModes !== undefined), kept),
  );
  admit(
    problem,
    plan,
    places,
    foreseenModes(plan.modes, places.slice(0, oldRoot)) + foreseenModes(interfaceModes, [places[oldRoot]]),
  );
  // Nothing but the kept DOFs holds a reduced interface, so in a free structure it floats.
  const policy = {
    ...floating,
    allows: (index: number): boolean => index === oldRoot || floating.allows(index),
  };
  return monitor.phase("constraint modes", () => eliminateTree(problem, places, policy, monitor));
}

/** The basis of a plan, on its elimination. */
export function basisOfPlan(elimination: Elimination, plan: Plan, monitor: Monitor): TreeBasis {
  const { problem, parts, root } = elimination, interiors = parts.map(({ interior }) => interior);
  const below = plan.tree.parent.length - 1,
    check = (total: number): void => admit(problem, plan, [...parts, root], total);
  const hasModes = !("total" in plan.modes) || plan.modes.total > 0;
  const modes = monitor.phase(
    hasModes ? "substructure modes" : "constraint modes",
    () => selectModes(interiors.slice(0, below), plan.modes, check, monitor),
  );
  if (plan.interfaceModes) {
    const others = sumOf(modes.map(({ values }) => values.length));
    modes.push(
      ...monitor.phase(
        "interface modes",
        () =>
          selectModes(interiors.slice(below), plan.interfaceModes!, (own) => check(others + own), monitor),
      ),
    );
  }
  return new TreeBasis(elimination, toShared(modes));
}

/** The reduced model on a basis, plain, enhanced or distilled as the plan says. */
export function modelOnBasis(basis: TreeBasis, plan: Plan, monitor: Monitor): ReducedModel {
  const { elimination: { problem, parts, root }, modes, modal, order } = basis,
    below = plan.tree.parent.length - 1;
  if (order === 0) {
    throw new InputError("The reduced model would be empty: it has no interface and keeps no mode.");
  }
  const counts = modes.map(({ values }) => values.length), physical = new Int32Array(order).fill(-1);
  const details = {
    parts: below,
    partSizes: parts.slice(0, below).map(({ dofs }) => dofs.length),
    modesPerPart: counts.slice(0, below),
    interfaceSize: root.dofs.length + (parts[below]?.dofs.length ?? 0),
    ...(plan.interfaceModes && { interfaceModes: counts[below] }),
  };
  if (plan.distillation) {
    return reducedModel(problem, { ...distil(basis, plan.distillation, monitor), details });
  }
  physical.set(root.dofs, modal);
  const plain: ModelParts = {
    ...monitor.phase("assembly", () => ({ K: basis.stiffness(), M: basis.mass() })),
    ...{ physical, details },
    expand: (P) => basis.expand(P),
    project: (F) => basis.project(F),
  };
  const { enhanced: coordinates, kept } = plan;
  if (!coordinates) return reducedModel(problem, plain);
  const residual = monitor.phase("residual flexibility", () => residualFlexibility(basis, monitor));
  return reducedModel(
    problem,
    monitor.phase("enhancement", () => enhance(basis, plain, residual, { coordinates, kept }, monitor)),
  );
}

/** Carries a plan out. */
export function synthesise(problem: Structure, plan: Plan, monitor: Monitor): ReducedModel {
  return modelOnBasis(basisOfPlan(eliminatePlan(problem, plan, monitor), plan, monitor), plan, monitor);
}
