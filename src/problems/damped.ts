/** The problem (K + sigma C + sigma^2 M) u = 0 of a structure with viscous damping. */
import { InputError } from "../errors.ts";
import { type MatrixInput, toSparse } from "../linalg/convert.ts";
import { DenseMatrix } from "../linalg/dense/matrix.ts";
import { type Indices, range } from "../linalg/indices.ts";
import { multiply } from "../linalg/multiply.ts";
import { combine, sparseTimesSparse } from "../linalg/sparse/combine.ts";
import { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { type Coupling, couplingsOfConstraints, couplingsOfDofs } from "./couplings.ts";
import { checkedSymmetric, requireSemidefiniteMass, requireSquare } from "./matrix_checks.ts";
import { nameDofs, type Structure, structure, toSourceRows } from "./structure.ts";

/** One substructure with its interface free. Every one has `dofs`, or every one has `L`. */
export interface SubstructureInput {
  /** Stiffness: real and symmetric. */
  K: MatrixInput;
  /** Mass: real, symmetric and semidefinite, of the order of K. */
  M: MatrixInput;
  /** Zero, if absent. */
  C?: MatrixInput;
  /** For each row, its 0-based DOF in the whole. Substructures are joined where they share a DOF. */
  dofs?: Indices;
  /** Its columns of the constraints: the sum of L u over the substructures is zero. */
  L?: MatrixInput;
}

/** A damped structure as its owner has it: `substructures`, or the assembled `K`, `M` and `C`. */
export interface DampedInput {
  /** What messages and reports call it. */
  name?: string;
  /** The parts, each with its own matrices. They exclude `K`, `M`, `C` and `partition`. */
  substructures?: readonly SubstructureInput[];
  /** The assembled stiffness. */
  K?: MatrixInput;
  /** The assembled mass. */
  M?: MatrixInput;
  /** The assembled viscous damping. Zero, if absent. */
  C?: MatrixInput;
  /** For assembled matrices: a part number per DOF, -1 on the interface. */
  partition?: Indices;
  /** The rows of the input between which a report draws the frequency response. */
  response?: { load: number; at: number };
}

/** Symmetric and semidefinite stiffness, damping and mass. */
export interface DampedMatrices {
  /** Stiffness. */
  readonly K: SparseMatrix;
  /** Viscous damping, which may be zero. */
  readonly C: SparseMatrix;
  /** Mass. */
  readonly M: SparseMatrix;
}

/** A checked substructure. */
export interface DampedPart extends DampedMatrices, Coupling {}

/** A checked damped structure. Its matrices are the assembled ones. */
export interface DampedProblem extends DampedMatrices {
  /** Tells it from the other kinds of `Problem`. */
  readonly kind: "damped";
  /** What messages and reports call it. */
  readonly name: string;
  /** The number of DOFs of the assembled matrices. */
  readonly order: number;
  /** The assembled structure, with its partition. */
  readonly assembled: Structure;
  /**
   * Present if it was given in substructures.
   * @internal
   */
  readonly parts?: readonly DampedPart[];
  /**
   * The rows of the input are those of one substructure after the other, as they are where `L` joins them.
   * @internal
   */
  readonly stacked: boolean;
  /** The rows of the input, from 0, between which a report draws the frequency response. */
  readonly response?: { readonly load: number; readonly at: number };
  /** What was changed in the input, in whole sentences. */
  readonly notices: readonly string[];
}

/** The damping of a structure that has none. */
export function noDamping(order: number): SparseMatrix {
  return SparseMatrix.diagonal(new Float64Array(order)).withoutZeros();
}

function requirePassive(C: SparseMatrix, what: string): void {
  try {
    if (C.nonzeros > 0) requireSemidefiniteMass(C, () => "");
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      `${what} is indefinite: some motion gains energy. Check its signs, or give K, C and M as a polynomial problem.`,
    );
  }
}

function checkedPart(input: SubstructureInput, s: number, notices: string[]): DampedMatrices {
  const K = toSparse(input.K), M = toSparse(input.M), C = input.C ? toSparse(input.C) : noDamping(K.rows);
  const named = (letter: string): string => `${letter} of substructure ${s}`;
  requireSquare({ [named("K")]: K, [named("M")]: M, [named("C")]: C });
  const source = { sourceRows: range(0, K.rows) }, rows = (dofs: Indices): string => nameDofs(source, dofs);
  const checked = (letter: string, A: SparseMatrix): SparseMatrix =>
    checkedSymmetric(named(letter), A, rows, notices);
  const part = { K: checked("K", K), C: checked("C", C).withoutZeros(), M: checked("M", M) };
  requireSemidefiniteMass(part.M, (dofs) => `${rows(dofs)} of substructure ${s}`);
  requirePassive(part.C, named("C"));
  return part;
}

function couplingsOf(inputs: readonly SubstructureInput[], orders: number[], notices: string[]): Coupling[] {
  if (inputs.every(({ dofs, L }) => dofs && !L)) {
    const bad = inputs.findIndex(({ dofs }, s) => dofs!.length !== orders[s]);
    if (bad < 0) return couplingsOfDofs(inputs.map(({ dofs }) => dofs!));
    throw new InputError(
      `Substructure ${bad} has ${orders[bad]} rows, but ${inputs[bad].dofs!.length} dofs.`,
    );
  }
  if (!inputs.every(({ dofs, L }) => L && !dofs)) {
    throw new InputError("Say how the substructures are joined: give each one dofs, or give each one L.");
  }
  const matrices = inputs.map(({ L }) => toSparse(L!));
  matrices.forEach(({ rows, cols, field, values }, s) => {
    if (field !== "real" || !values.every(Number.isFinite)) {
      throw new InputError(`L of substructure ${s} must be real and finite.`);
    }
    if (rows === matrices[0].rows && cols === orders[s]) return;
    throw new InputError(
      `L of substructure ${s} is ${rows} x ${cols}, and must be ${matrices[0].rows} x ${orders[s]}: ` +
        "a row for each constraint of the whole, and a column for each of its own DOFs.",
    );
  });
  return couplingsOfConstraints(matrices, notices);
}

function fromSubstructures(name: string, inputs: readonly SubstructureInput[]): DampedProblem {
  if (inputs.length < 2) throw new InputError("Give two substructures or more, or the assembled K, M and C.");
  const notices: string[] = [], matrices = inputs.map((input, s) => checkedPart(input, s, notices));
  const couplings = couplingsOf(inputs, matrices.map(({ K }) => K.rows), notices);
  if (couplings[0].L.rows === 0) {
    throw new InputError("The substructures share no DOF, so nothing joins them.");
  }
  const parts = matrices.map((part, s) => ({ ...part, ...couplings[s] })), order = parts[0].E.cols;
  const [K, C, M] = (["K", "C", "M"] as const).map((letter) =>
    parts.map(({ E, [letter]: A }) => sparseTimesSparse(E.transpose(), sparseTimesSparse(A, E)))
      .reduce((sum, A) => combine(1, sum, 1, A))
  );
  const owners = new Array<number | undefined>(order);
  parts.forEach(({ E }, s) => E.forEach((_, __, dof) => owners[dof] = (owners[dof] ?? s) === s ? s : -1));
  const assembled = structure({ name, K, C, M, partition: Int32Array.from(owners, (owner) => owner ?? -1) });
  if (assembled.order < order) {
    throw new InputError(
      `Substructures must come without their fixed and empty rows, and these do not. ${
        assembled.notices.join(" ")
      }`,
    );
  }
  return {
    ...{ kind: "damped", name, order, K: assembled.K, C: assembled.C!, M: assembled.M, assembled, parts },
    stacked: Boolean(inputs[0].L),
    notices: [...notices, ...assembled.notices],
  };
}

/** A structure as a damped problem, with the damping that undamped methods leave aside. */
export function dampedStructure(assembled: Structure): DampedProblem {
  const { name, order, K, M, partition, notices } = assembled;
  if (!assembled.C) {
    throw new InputError(
      `${name} has no damping matrix. Give C in a problem file, or three matrix files, K M C.`,
    );
  }
  const C = assembled.C.withoutZeros();
  requirePassive(C, "C");
  C.forEach((_, i, j) => {
    if (!partition || partition[i] === partition[j] || partition[i] < 0 || partition[j] < 0) return;
    throw new InputError(
      `The partition is not valid: C couples ${nameDofs(assembled, [j, i])}, which lie in parts ` +
        `${partition[j]} and ${partition[i]}. Put one of the two on the interface (-1).`,
    );
  });
  return { kind: "damped", name, order, K, C, M, assembled, stacked: false, notices };
}

/**
 * Checks a damped structure, and assembles it if it comes in substructures. Throws an `InputError` if a matrix is
 * unsymmetric, M or C is indefinite, or the couplings do not fit the matrices.
 */
export function damped(input: DampedInput): DampedProblem {
  const { name = "damped structure", substructures, K, M, C, partition, response } = input;
  if (substructures ? K || M || C || partition : !K || !M) {
    throw new InputError(
      "Give either substructures, or the assembled K, M and C with an optional partition.",
    );
  }
  const problem = substructures
    ? fromSubstructures(name, substructures)
    : dampedStructure(structure({ name, K: K!, M, C, partition }));
  if (!response) return problem;
  const { rows } = toInputRows(problem, DenseMatrix.zeros(problem.order, 0));
  if (![response.load, response.at].every((row) => Number.isInteger(row) && row >= 0 && row < rows)) {
    throw new InputError(`The load and at of the response must be rows from 0 to ${rows - 1}.`);
  }
  return { ...problem, response };
}

/** Displacements of the DOFs of a damped problem, on the rows of its input. */
export function toInputRows({ assembled, parts, stacked }: DampedProblem, U: DenseMatrix): DenseMatrix {
  if (stacked) {
    const [first, ...others] = parts!.map(({ E }) => multiply(E, U).transpose());
    return DenseMatrix.beside(first, ...others).transpose();
  }
  if (U.field === "real") return toSourceRows(assembled, U);
  return DenseMatrix.fromParts(
    toSourceRows(assembled, U.realPart()),
    toSourceRows(assembled, U.imaginaryPart()),
  );
}

/** A unit force on a row of the input, as a load on the DOFs. Its transpose reads the displacement of that row. */
export function unitLoad({ assembled, parts, stacked, order }: DampedProblem, row: number): DenseMatrix {
  const rowOf = (A: SparseMatrix, i: number): DenseMatrix =>
    A.block([i], range(0, order)).toDense().transpose();
  for (const { E } of stacked ? parts! : []) {
    if (row < E.rows) return rowOf(E, row);
    row -= E.rows;
  }
  if (assembled.constraints) return rowOf(assembled.constraints.T, row);
  return DenseMatrix.of(order, 1, (dof) => assembled.sourceRows[dof] === row ? 1 : 0);
}
