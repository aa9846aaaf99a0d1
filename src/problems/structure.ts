/** The problem K x = lambda M x of a vibrating structure. */
import { InputError, listSome } from "../errors.ts";
import { type MatrixInput, toSparse } from "../linalg/convert.ts";
import { DenseMatrix } from "../linalg/dense/matrix.ts";
import { complement, type Indices, indicesWhere, range } from "../linalg/indices.ts";
import { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { checkedPartition, checkedTree, dofsOfRows } from "./dof_sets.ts";
import { looksSwapped, penalisedDofs, unitDofs } from "./export_marks.ts";
import { checkedSymmetric, requireSemidefiniteMass, requireSquare } from "./matrix_checks.ts";
import {
  constrained,
  type Constraints,
  eliminateConstraints,
  findMultipliers,
  unconstrained,
} from "./multipliers.ts";

/** Nested substructures, numbered in post-order with the root last. Only ancestors and descendants touch. */
export interface SubstructureTree {
  /** The substructure of each DOF. */
  readonly label: Indices;
  /** The parent of each substructure; -1 for the root. */
  readonly parent: Indices;
}

/** A structure as its owner has it. DOFs are the 0-based rows of these matrices. */
export interface StructureInput {
  /** What messages and reports call it. */
  name?: string;
  /** Stiffness: real and symmetric, but for the rounding of an export. */
  K: MatrixInput;
  /** The identity, if absent. */
  M?: MatrixInput;
  /** Damping. Undamped methods leave it aside. */
  C?: MatrixInput;
  /** The DOFs that condensation keeps. */
  masters?: Indices;
  /** DOFs, such as attachment points, that stay physical in every reduced model. */
  keep?: Indices;
  /** A part number per DOF, -1 on the interface. */
  partition?: Indices;
  /** Nested substructures, for multilevel methods. */
  tree?: SubstructureTree;
  /** What the exporting program calls each DOF, such as "17.3", for messages. */
  labels?: readonly string[];
}

/** A checked structure. Its DOFs are those of the input less the empty and the constrained ones; `sourceRows` relates the two. */
export interface Structure {
  /** Tells it from the other kinds of `Problem`. */
  readonly kind: "structure";
  /** What messages and reports call it. */
  readonly name: string;
  /** The number of DOFs, which is the order of `K` and `M`. */
  readonly order: number;
  /** Stiffness, exactly symmetric. */
  readonly K: SparseMatrix;
  /** Mass, exactly symmetric and semidefinite. It may be singular. */
  readonly M: SparseMatrix;
  /** Damping, if the input had it. */
  readonly C?: SparseMatrix;
  /** The DOFs that condensation keeps, as rows of this `K` and not of the input's. */
  readonly masters?: Int32Array;
  /** The DOFs that stay physical in every reduced model, numbered as `masters` are. */
  readonly keep?: Int32Array;
  /** A part number for each row of this `K`, -1 on the interface. */
  readonly partition?: Int32Array;
  /** Nested substructures, with a label for each row of this `K`. */
  readonly tree?: SubstructureTree;
  /** The row of the input matrices that each DOF came from. */
  readonly sourceRows: Int32Array;
  /** The order of the input matrices. */
  readonly sourceOrder: number;
  /** Present if the input had Lagrange multipliers. K, M and C are then those of the DOFs that stay free. */
  readonly constraints?: Constraints;
  /** Per row of the input. */
  readonly labels?: readonly string[];
  /** What was changed in the input, in whole sentences. */
  readonly notices: readonly string[];
}

/**
 * Checks a model, removes the rows that are empty in both K and M or fixed by a huge diagonal, and eliminates the
 * constraints of Lagrange multipliers; `notices` says what was done. Throws an `InputError` that names the DOFs
 * if the sizes differ, an entry is not finite, a matrix is unsymmetric or M is indefinite beyond rounding.
 */
export function structure(input: StructureInput): Structure {
  const { name = "structure", labels } = input, notices: string[] = [];
  const stiffness = toSparse(input.K), sourceOrder = stiffness.rows;
  const mass = input.M ? toSparse(input.M) : SparseMatrix.identity(sourceOrder);
  const damping = input.C && toSparse(input.C);
  requireSquare({ K: stiffness, M: mass, ...(damping && { C: damping }) });
  if (labels && labels.length !== sourceOrder) {
    throw new InputError(`There are ${labels.length} DOF labels for matrices of order ${sourceOrder}.`);
  }
  const source = { sourceRows: range(0, sourceOrder), labels };
  const nameRows = (rows: Indices): string => nameDofs(source, rows);
  const fullK = checkedSymmetric("K", stiffness, nameRows, notices);
  const fullM = checkedSymmetric("M", mass.withoutZeros(), nameRows, notices);
  const fullC = damping && checkedSymmetric("C", damping, nameRows, notices);
  if (fullM.nonzeros === 0) throw new InputError("M is zero: a structure without mass has no modes.");

  const { sourceRows, constraints } = freeRows({ K: fullK, M: fullM }, input, nameRows, notices);
  const order = sourceRows.length;
  const trim = (A: SparseMatrix): SparseMatrix =>
    constraints ? constrained(A, constraints.T) : order < sourceOrder ? A.block(sourceRows, sourceRows) : A;
  const model = {
    kind: "structure" as const,
    ...{ name, order, sourceRows, sourceOrder, labels, notices, ...(constraints && { constraints }) },
    ...{ K: trim(fullK), M: trim(fullM), C: fullC && trim(fullC) },
  };
  if (model.M.nonzeros === 0) {
    throw new InputError("Every DOF with mass is constrained, so there are no modes.");
  }
  const quickM = requireSemidefiniteMass(model.M, (dofs) => nameDofs(model, dofs));
  if (looksSwapped(model.K, model.M, quickM)) {
    notices.push(
      "K looks like a mass matrix and M like a stiffness matrix. If they are swapped, the eigenvalues are " +
        "1 / omega^2 of the highest modes: give the stiffness first.",
    );
  }
  const units = input.M ? unitDofs(model.K, model.M) : [];
  if (units.length > 0) {
    notices.push(
      `K and M both hold a row of the identity at ${
        nameDofs(model, units)
      }. If that marks a constraint, each such ` +
        "row adds a false eigenvalue 1: put 0 on the diagonal of M there.",
    );
  }

  const context = { ...model, nameDofs: (dofs: Indices): string => nameDofs(model, dofs) };
  return {
    ...model,
    masters: input.masters && dofsOfRows(model, input.masters, "masters"),
    keep: input.keep && dofsOfRows(model, input.keep, "kept DOFs"),
    partition: input.partition && checkedPartition(input.partition, context),
    tree: input.tree && checkedTree(input.tree, context),
  };
}

/** The rows of the input that are neither empty nor constrained. */
function freeRows(
  { K, M }: Pick<Structure, "K" | "M">,
  { masters = [], keep = [], partition = [] }: StructureInput,
  nameRows: (rows: Indices) => string,
  notices: string[],
): Pick<Structure, "sourceRows" | "constraints"> {
  const fixed = penalisedDofs(K, M);
  if (fixed.length === K.rows) {
    throw new InputError("A huge diagonal of K fixes every DOF, so there are no modes.");
  }
  if (fixed.length > 0) {
    const mark = K.get(fixed[0], fixed[0]).toExponential(0);
    notices.push(`Removed ${nameRows(fixed)}: fixed by ${mark} on the diagonal of K.`);
  }
  const isUsed = (j: number): boolean => hasEntry(K, j) || hasEntry(M, j);
  const empty = indicesWhere(K.rows, (j) => !isUsed(j));
  if (empty.length > 0) notices.push(`Removed ${nameRows(empty)}: empty in both K and M.`);
  const rows = complement([...fixed, ...empty], K.rows);
  const multipliers = findMultipliers(K, M);
  if (multipliers.length === 0) return { sourceRows: rows };

  const costs = new Float64Array(K.rows).map((_, row) => partition[row] < 0 ? 1 : 0);
  for (const row of [...masters, ...keep]) costs[row] = 2;
  const { constraints, free } = eliminateConstraints({ K, M }, rows, multipliers, costs);
  const { dependent } = constraints, redundant = multipliers.length - dependent.length;
  notices.push(
    `Removed ${
      nameRows(constraints.multipliers)
    }: Lagrange multipliers, with no mass and no stiffness of their own.` +
      (dependent.length > 0 ? ` Their constraints eliminate ${nameRows(dependent.toSorted())}.` : "") +
      (redundant > 0
        ? ` Of the constraints, ${redundant} only repeat${redundant === 1 ? "s" : ""} others.`
        : ""),
  );
  return { sourceRows: free, constraints };
}

function hasEntry(A: SparseMatrix, column: number): boolean {
  for (let p = A.pointers[column]; p < A.pointers[column + 1]; p++) if (A.values[p] !== 0) return true;
  return false;
}

/** Names DOFs for a message by their 0-based rows in the input, and by their labels if they have any. */
export function nameDofs(
  { sourceRows, labels }: Pick<Structure, "sourceRows" | "labels">,
  dofs: Indices,
): string {
  const names = Array.from(
    dofs,
    (dof) => `${sourceRows[dof]}${labels ? ` [${labels[sourceRows[dof]]}]` : ""}`,
  );
  return `${dofs.length === 1 ? "DOF" : "DOFs"} ${listSome(names)} (counted from 0)`;
}

/**
 * Displacements of the DOFs of a structure, on the rows of its input. Rows that were removed are zero, or follow
 * their constraints. For modes, give their `eigenvalues` to get the Lagrange multipliers too.
 */
export function toSourceRows(
  problem: Structure,
  vectors: DenseMatrix,
  eigenvalues?: readonly number[],
): DenseMatrix {
  if (problem.constraints) return unconstrained(problem.constraints, vectors, eigenvalues);
  if (problem.order === problem.sourceOrder) return vectors;
  return DenseMatrix.zeros(problem.sourceOrder, vectors.cols, vectors.field).putRows(
    problem.sourceRows,
    vectors,
  );
}
