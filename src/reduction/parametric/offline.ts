/** The offline stage: everything of finite element size is done here, once. */
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { complement, indicesWhere, placesIn, range } from "../../linalg/indices.ts";
import { requireMemory } from "../../memory.ts";
import type { Monitor } from "../../problems/monitor.ts";
import type {
  ComponentMatrices,
  ComponentParameter,
  ParametricComponent,
  ParametricProblem,
} from "../../problems/parametric.ts";
import { joined } from "./assembly.ts";
import {
  type FamilyBasis,
  multiComponentBasis,
  nextGenerationBasis,
  rowWeights,
  sampleBasis,
} from "./bases.ts";
import { partAt, projectBlocks, triangleSize } from "./family.ts";
import { reduceGroups, withInterfaceModes } from "./interface_reduction.ts";
import { type Interpolation, nodeMatrices, nodesOf, weightsOf } from "./interpolation.ts";
import type { InterfaceGroup, InterfaceReduction, ParametricModel, PartFamily, Recovery } from "./model.ts";
import { commonRigidMotions } from "./rigid_motions.ts";

/** Every choice of the offline stage. */
export interface Recipe {
  readonly method: string;
  readonly basis: "next-generation" | "multi-component";
  /** Normal modes of each component, and of each sample. */
  readonly modes: number;
  readonly cutoff: number;
  readonly interpolation: Interpolation;
  readonly exactRigid: boolean;
  readonly interfaceReduction?: InterfaceReduction;
}

/** MC-PROM takes the modes of this many samples. */
const MULTI_COMPONENT_SAMPLES = 4;

/** The interface DOFs, grouped by the exact set of components that share them. */
export function interfaceGroups(
  { components, order }: ParametricProblem,
): { owners: number[]; dofs: Int32Array }[] {
  const owners = Array.from({ length: order }, (): number[] => []);
  components.forEach(({ dofs }, c) => dofs.forEach((dof) => owners[dof].push(c)));
  const shared = Map.groupBy(
    indicesWhere(order, (dof) => owners[dof].length > 1),
    (dof) => owners[dof].join(),
  );
  return Array.from(shared.values(), (dofs) => ({ owners: owners[dofs[0]], dofs: Int32Array.from(dofs) }));
}

function reduceComponent(
  component: ParametricComponent,
  boundary: Int32Array,
  recipe: Recipe,
  monitor: Monitor,
): Omit<PartFamily, "groups"> {
  const { name, dofs, parameter } = component, size = boundary.length;
  const rowOf = new Map(Array.from(dofs, (dof, row) => [dof, row]));
  const outer = boundary.map((dof) => rowOf.get(dof)!), interior = complement(outer, dofs.length);
  const rows = joined([outer, interior]);
  const ordered = ({ K, M }: ComponentMatrices): ComponentMatrices => ({
    K: K.block(rows, rows),
    M: M.block(rows, rows),
  });
  const nodes = nodeMatrices(recipe.interpolation, component).map(ordered), sets = component.samples.length;
  requireMemory(
    `The reduction of ${name}`,
    (sets + 2) * dofs.length * size + 2 * nodes.length * (2 * sets - 1) * triangleSize(size),
    () => `Its interface has ${size} DOFs: cut the structure where it is narrower.`,
  );
  const basisOf = (sample: ComponentMatrices): ReturnType<typeof sampleBasis> =>
    sampleBasis(name, sample, size, recipe.modes, monitor);
  const { C, N } = monitor.phase("component modes", (): FamilyBasis => {
    if (!parameter) {
      const { C, N } = basisOf(nodes[0]);
      return { C: [C], N };
    }
    const samples = component.samples.map(ordered), weights = rowWeights(samples[0]);
    return recipe.basis === "next-generation"
      ? nextGenerationBasis(samples.map(basisOf), recipe.cutoff, weights)
      : multiComponentBasis(samples.slice(0, MULTI_COMPONENT_SAMPLES).map(basisOf), recipe.cutoff, weights);
  });
  return monitor.phase("projection", () => ({
    rows: interior.map((row) => dofs[row]),
    constraint: C.map((modes) => modes.rowRange(size)),
    normal: N.rowRange(size),
    K: projectBlocks(nodes.map(({ K }) => K), C, N),
    M: projectBlocks(nodes.map(({ M }) => M), C, N),
  }));
}

/** Only constraint modes that move with the design carry a rigid motion of the interface into the interior. */
function withRigid(
  family: PartFamily,
  parameter: ComponentParameter,
  { interpolation }: Recipe,
  monitor: Monitor,
): PartFamily {
  if (family.constraint.length === 1 || interpolation === "taylor3") return family;
  const nodes = nodesOf(interpolation, parameter);
  const [first, last] = [nodes[0], nodes.at(-1)!].map((change) =>
    partAt(family, weightsOf(interpolation, parameter, change), parameter.changes, change)
  );
  return { ...family, rigid: commonRigidMotions(first, last, monitor) };
}

/** Cuts recoveries down to the rows that have a place. */
function keeping(places: Int32Array): {
  recovery<R extends Recovery>(whole: R): R;
  family(whole: PartFamily): PartFamily;
} {
  const cut = (rows: Int32Array): { rows: Int32Array; take(A: DenseMatrix): DenseMatrix } => {
    const kept = indicesWhere(rows.length, (i) => places[rows[i]] >= 0);
    return { rows: kept.map((i) => places[rows[i]]), take: (A) => A.takeRows(kept) };
  };
  return {
    recovery(whole) {
      const { rows, take } = cut(whole.rows);
      return { ...whole, rows, shape: take(whole.shape) };
    },
    family(whole) {
      const { rows, take } = cut(whole.rows);
      return { ...whole, rows, constraint: whole.constraint.map(take), normal: take(whole.normal) };
    },
  };
}

function responseDofs({ response }: Pick<ParametricProblem, "response">): Int32Array {
  const named = response ? [...response.loads.map(({ dof }) => dof), ...response.outputs] : [];
  return Int32Array.from(new Set(named)).sort();
}

/** The model with only those rows of its basis that its loads and outputs need. */
export function withoutBasis(model: ParametricModel): ParametricModel {
  const dofs = responseDofs(model), wanted = placesIn(dofs, model.order);
  const { recovery, family } = keeping(model.dofs.map((dof) => wanted[dof]));
  const { groups, fixed, families } = model;
  return {
    ...model,
    dofs,
    groups: groups.map(recovery),
    fixed: fixed.map(recovery),
    families: families.map(family),
  };
}

/** Reduces every component. With `wholeBasis` the model can give every DOF, and not only those of the response. */
export function buildModel(
  problem: ParametricProblem,
  recipe: Recipe,
  wholeBasis: boolean,
  monitor: Monitor,
): ParametricModel {
  const { name, order, components, parameters, response } = problem, shared = interfaceGroups(problem);
  const dofs = wholeBasis ? range(0, order) : responseDofs(problem), keep = keeping(placesIn(dofs, order));
  const groups = shared.map(({ dofs }): InterfaceGroup =>
    keep.recovery({ dofs, rows: dofs, shape: DenseMatrix.identity(dofs.length) })
  );
  const reduced = components.map((component, c) => {
    monitor.progress(c, components.length);
    const own = indicesWhere(shared.length, (g) => shared[g].owners.includes(c));
    const boundary = joined(Array.from(own, (g) => shared[g].dofs));
    return keep.family({ groups: own, ...reduceComponent(component, boundary, recipe, monitor) });
  });
  const families = reduced.filter((_, c) => components[c].parameter)
    .map((family, p) =>
      monitor.phase("component modes", () => withRigid(family, parameters[p], recipe, monitor))
    );
  const fixed = reduced.filter((_, c) => !components[c].parameter).map((family) => partAt(family, [1]));
  const { method, interpolation, exactRigid, interfaceReduction } = recipe;
  const model = {
    name,
    method,
    order,
    parameters,
    dofs,
    response,
    interpolation,
    exactRigid,
    groups,
    fixed,
    families,
  };
  return interfaceReduction ? withInterfaceReduction(model, interfaceReduction, monitor) : model;
}

/** A model whose interface is not reduced yet, with this reduction. */
export function withInterfaceReduction(
  model: ParametricModel,
  interfaceReduction: InterfaceReduction,
  monitor: Monitor,
): ParametricModel {
  const suffix = model.method !== "nx-prom" ? "" : interfaceReduction.kind === "local" ? "-lir" : "-cc";
  const marked = { ...model, method: model.method + suffix, interfaceReduction };
  if (interfaceReduction.kind === "system") return marked;
  // A group between fixed components never changes, so it is reduced now.
  return monitor.phase("interface reduction", () => {
    const { modes, cutoff } = interfaceReduction;
    const own = model.fixed.map((part) => withInterfaceModes(part, model.groups, modes, monitor));
    const isSettled = (g: number): boolean => !model.families.some(({ groups }) => groups.includes(g));
    const { groups, parts } = reduceGroups({ groups: model.groups, parts: own }, isSettled, cutoff);
    return { ...marked, groups, fixed: parts };
  });
}
