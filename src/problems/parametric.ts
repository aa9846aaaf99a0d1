/** A structure of components, some of which depend on a parameter of their own. */
import { InputError, listSome } from "../errors.ts";
import { type MatrixInput, toSparse } from "../linalg/convert.ts";
import { type Indices, indicesWhere, range } from "../linalg/indices.ts";
import type { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { checkedExcitation, type Excitation, type ExcitationInput } from "./excitation.ts";
import { checkedSymmetric, requireSemidefiniteMass, requireSquare } from "./matrix_checks.ts";

/** How many samples a parameter has. */
export const SAMPLES = 5;

/** Changes that differ by less than this share of the sampled range are the same one. */
const SAME_CHANGE = 1e-12;

/** The matrices of a component at one change of its parameter. */
export interface ComponentSample {
  /** The parameter less its nominal value, in the units of `thickness`. */
  change: number;
  /** The stiffness at that change. */
  K: MatrixInput;
  /** The mass at that change. */
  M: MatrixInput;
}

/** A component as its owner has it: fixed with `K` and `M`, or parametric with `samples`, or with `matrices` and `changes`. */
export interface ParametricComponentInput {
  /** What messages call it, and its parameter. The default is "component" and its place, from 0. */
  name?: string;
  /** The DOF of the whole structure that each row is. A DOF of several components joins them. A lone one needs none. */
  dofs?: Indices;
  /** The stiffness of a fixed component. */
  K?: MatrixInput;
  /** The mass of a fixed component. */
  M?: MatrixInput;
  /** The nominal thickness of the layer of elements that the parameter stretches, not that of the whole wall. */
  thickness?: number;
  /** Five, by ascending change. */
  samples?: readonly ComponentSample[];
  /** Matrices at other changes, which the reference and the Taylor series need. No other method is built from them. */
  checks?: readonly ComponentSample[];
  /** The matrices at any change. */
  matrices?: (change: number) => { K: MatrixInput; M: MatrixInput };
  /** The five ascending changes at which `matrices` is sampled. */
  changes?: readonly number[];
}

/** A parametric structure as its owner has it. */
export interface ParametricInput {
  /** What messages and reports call it. */
  name?: string;
  /** Fixed and parametric ones, in any order. Each parametric one has a parameter of its own. */
  components: readonly ParametricComponentInput[];
  /** The design to solve: a change per parametric component, or one for all. The default is each first sample. */
  at?: number | readonly number[];
  /** A harmonic load, and where its response is wanted. */
  response?: ExcitationInput;
}

/** Stiffness and mass. */
export interface ComponentMatrices {
  /** Stiffness, with a row for each of the component's `dofs`. */
  readonly K: SparseMatrix;
  /** Mass, on the same rows. */
  readonly M: SparseMatrix;
}

/** The parameter of a component. */
export interface ComponentParameter {
  /** That of its component. */
  readonly name: string;
  /** The nominal thickness of the layer that it stretches. Without it, rational interpolation is quartic. */
  readonly thickness?: number;
  /** Those of the samples, ascending. */
  readonly changes: readonly number[];
}

/** A checked component. */
export interface ParametricComponent {
  /** What messages call it. */
  readonly name: string;
  /** The DOF of the whole structure that each row is, from 0. */
  readonly dofs: Int32Array;
  /** Absent in a fixed component. */
  readonly parameter?: ComponentParameter;
  /** One for each change of the parameter, or the only one of a fixed component. */
  readonly samples: readonly ComponentMatrices[];
  /** The true matrices at a change, if the owner gave them or a function for them. */
  exact(change: number): ComponentMatrices | undefined;
}

/** A checked parametric structure. */
export interface ParametricProblem {
  /** Tells it from the other kinds of `Problem`. */
  readonly kind: "parametric";
  /** What messages and reports call it. */
  readonly name: string;
  /** The number of DOFs of the whole structure. */
  readonly order: number;
  /** In the order of the input. */
  readonly components: readonly ParametricComponent[];
  /** Those of the parametric components, in their order. */
  readonly parameters: readonly ComponentParameter[];
  /** A change per parameter. */
  readonly at: readonly number[];
  /** A harmonic load, and where its response is wanted. */
  readonly response?: Excitation;
  /** What was changed in the input, in whole sentences. */
  readonly notices: readonly string[];
}

/** A change per parameter, each within the range of its samples. */
export function checkedDesign(
  parameters: readonly ComponentParameter[],
  at: number | readonly number[],
): number[] {
  const design = typeof at === "number" ? parameters.map(() => at) : [...at];
  if (design.length !== parameters.length) {
    throw new InputError(
      `A design has one change for all parameters, or one for each of the ${parameters.length} ` +
        `(${listSome(parameters.map(({ name }) => name))}), but ${design.length} were given.`,
    );
  }
  parameters.forEach(({ name, changes }, p) => {
    const from = changes[0], to = changes.at(-1)!, slack = SAME_CHANGE * (to - from);
    if (design[p] >= from - slack && design[p] <= to + slack) return;
    throw new InputError(
      `The change ${design[p]} of ${name} lies outside its samples, ${from} to ${to}. ` +
        "Extrapolated stiffness is soon indefinite: sample a range that covers the change.",
    );
  });
  return design;
}

function checkedMatrices(
  where: string,
  given: { K: MatrixInput; M: MatrixInput },
  order: number | undefined,
  notices: string[],
): ComponentMatrices {
  const [nameK, nameM] = [`K of ${where}`, `M of ${where}`], K = toSparse(given.K), M = toSparse(given.M);
  const nameRows = (rows: Indices): string => `its rows ${listSome(rows)} (counted from 0)`;
  requireSquare({ [nameK]: K, [nameM]: M });
  if (K.rows !== (order ?? K.rows)) {
    throw new InputError(
      `The matrices of ${where} have order ${K.rows}, but the component has ${order} DOFs. ` +
        "Every sample needs the same mesh, numbering and constraints.",
    );
  }
  const checked = {
    K: checkedSymmetric(nameK, K, nameRows, notices),
    M: checkedSymmetric(nameM, M.withoutZeros(), nameRows, notices),
  };
  requireSemidefiniteMass(checked.M, (rows) => `${where}, in ${nameRows(rows)},`);
  return checked;
}

function checkedParameter(name: string, input: ParametricComponentInput): ComponentParameter {
  const { thickness } = input, changes = input.samples?.map(({ change }) => change) ?? [...input.changes!];
  const ascends = changes.every((change, s) =>
    Number.isFinite(change) && (s === 0 || change > changes[s - 1])
  );
  if (changes.length !== SAMPLES || !ascends) {
    throw new InputError(
      `${name} needs ${SAMPLES} samples at ascending changes, such as 0, h, 2h, 3h and 4h, ` +
        `but has ${listSome(changes) || "none"}.`,
    );
  }
  if (thickness !== undefined && !(thickness > 0 && thickness < Infinity && thickness + changes[0] > 0)) {
    throw new InputError(
      `The thickness of ${name} must be positive, and stay so at every sample, ` +
        `but it is ${thickness} and changes by ${changes[0]}.`,
    );
  }
  return { name, thickness, changes };
}

function requireOneForm(name: string, input: ParametricComponentInput): void {
  const fields = ["K", "M", "samples", "checks", "matrices", "changes", "thickness"] as const;
  const given = fields.filter((field) => input[field] !== undefined).join(", ");
  if (/^(K, M|(samples(, checks)?|matrices, changes)(, thickness)?)$/.test(given)) return;
  throw new InputError(
    `${name} has ${given || "no matrices"}. A fixed component has K and M. A parametric one has samples, ` +
      "or in a program matrices and changes, and may have a thickness.",
  );
}

function checkedComponent(
  input: ParametricComponentInput,
  name: string,
  notices: string[],
): ParametricComponent {
  requireOneForm(name, input);
  const { K, M, matrices } = input, listed = input.dofs && Array.from(input.dofs);
  if (
    listed?.some((dof) => dof !== (dof | 0) || dof < 0) || (listed && new Set(listed).size < listed.length)
  ) {
    throw new InputError(`The dofs of ${name} must be distinct whole numbers from 0.`);
  }
  const dofsFor = ({ K }: ComponentMatrices): Int32Array =>
    listed ? Int32Array.from(listed) : range(0, K.rows);
  if (K && M) {
    const only = checkedMatrices(name, { K, M }, listed?.length, notices);
    return { name, dofs: dofsFor(only), samples: [only], exact: () => only };
  }

  const parameter = checkedParameter(name, input), { changes, thickness } = parameter;
  if (thickness === undefined) {
    notices.push(`${name} has no thickness, so its rational interpolation is the quartic polynomial.`);
  }
  const known: (ComponentMatrices & { change: number })[] = [];
  const checked = (change: number, given: { K: MatrixInput; M: MatrixInput }): (typeof known)[number] => ({
    change,
    ...checkedMatrices(`${name} at ${change}`, given, listed?.length ?? known[0]?.K.rows, notices),
  });
  changes.forEach((change, s) => known.push(checked(change, input.samples?.[s] ?? matrices!(change))));
  for (const check of input.checks ?? []) known.push(checked(check.change, check));
  const slack = SAME_CHANGE * (changes.at(-1)! - changes[0]);
  const exact = (change: number): ComponentMatrices | undefined =>
    known.find((sample) => Math.abs(sample.change - change) <= slack) ??
      (matrices && checked(change, matrices(change)));
  return { name, dofs: dofsFor(known[0]), parameter, samples: known.slice(0, SAMPLES), exact };
}

/** The number of DOFs, each of which must have stiffness or mass in some component. */
function checkedOrder(components: readonly ParametricComponent[]): number {
  const order = 1 + components.reduce((most, { dofs }) => dofs.reduce((a, b) => Math.max(a, b), most), 0);
  const rows = components.reduce((sum, { dofs }) => sum + dofs.length, 0);
  const used = new Uint8Array(Math.min(order, rows + 1));
  for (const { dofs, samples: [{ K, M }] } of components) {
    dofs.forEach((dof, i) => K.get(i, i) !== 0 || M.get(i, i) !== 0 ? used[dof] = 1 : 0);
  }
  const unused = indicesWhere(used.length, (dof) => !used[dof]);
  if (unused.length === 0) return order;
  throw new InputError(
    `No component gives stiffness or mass to DOF ${listSome(unused)}. ` +
      "Number the DOFs from 0 without gaps, and leave out those that are held.",
  );
}

/** Checks a parametric structure. A function is called here for its five samples, and later for a full reanalysis. */
export function parametric(input: ParametricInput): ParametricProblem {
  const { name = "parametric" } = input, notices: string[] = [];
  const components = input.components.map((component, c) => {
    const label = component.name ?? `component ${c}`;
    if (!component.dofs && input.components.length > 1) {
      throw new InputError(`${label} needs dofs: the DOF of the whole structure that each of its rows is.`);
    }
    return checkedComponent(component, label, notices);
  });
  const parameters = components.flatMap(({ parameter }) => parameter ?? []);
  if (parameters.length === 0) {
    throw new InputError("No component has samples. Without a parameter, use the kind structure.");
  }
  const order = checkedOrder(components);
  const at = checkedDesign(parameters, input.at ?? parameters.map(({ changes }) => changes[0]));
  const response = input.response && checkedExcitation(input.response, order);
  return { kind: "parametric", name, order, components, parameters, at, response, notices: [...notices] };
}
