/** The problem A_i0 x_i = lambda_1 A_i1 x_i + ... + lambda_k A_ik x_i for i = 1, ..., k. */
import { InputError } from "../errors.ts";
import { type MatrixInput, toSparse } from "../linalg/convert.ts";
import { commonField, type Field } from "../linalg/field.ts";
import { combine } from "../linalg/sparse/combine.ts";
import type { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { sparseNorm } from "../linalg/sparse/norms.ts";
import { checkedCoefficient, hermitianPart, requireOrder } from "./coefficient.ts";

/** A multiparameter eigenproblem as its owner has it. */
export interface MultiparameterInput {
  /** What messages and reports call it. */
  name?: string;
  /** For each of the k equations, [A_i0, A_i1, ..., A_ik]: square matrices of one order. */
  equations: readonly (readonly MatrixInput[])[];
}

/** A checked multiparameter eigenproblem. */
export interface MultiparameterProblem {
  /** Tells it from the other kinds of `Problem`. */
  readonly kind: "multiparameter";
  /** What messages and reports call it. */
  readonly name: string;
  /** The number of parameters, which is that of the equations. */
  readonly parameters: number;
  /** The order of each equation. */
  readonly sizes: readonly number[];
  /** The product of the sizes: the number of eigenvalues, with multiplicity, unless the problem is singular. */
  readonly order: number;
  /** Complex if any matrix is. */
  readonly field: Field;
  /** Every matrix is symmetric or Hermitian, to the bit. */
  readonly hermitian: boolean;
  /** For each of the k equations, [A_i0, A_i1, ..., A_ik]. */
  readonly equations: readonly (readonly SparseMatrix[])[];
  /** What was changed in the input: nothing, for this kind. */
  readonly notices: readonly string[];
}

/** Asymmetry below this share of the largest entry comes from the order of a sum. */
const ARITHMETIC_ROUNDING = 1e-14;

function isNearlyHermitian(A: SparseMatrix): boolean {
  return sparseNorm(combine(1, A, -1, A.transpose()), "max") <= ARITHMETIC_ROUNDING * sparseNorm(A, "max");
}

function checkedEquation(inputs: readonly MatrixInput[], i: number, parameters: number): SparseMatrix[] {
  if (inputs.length !== parameters + 1) {
    throw new InputError(
      `With ${parameters} equations there are ${parameters} parameters, so each equation needs ${
        parameters + 1
      } ` +
        `matrices: the left side, and one per parameter. equations[${i}] has ${inputs.length}.`,
    );
  }
  const named = inputs.map((input, j) => [`equations[${i}][${j}]`, toSparse(input)] as const);
  for (const [name, A] of named) checkedCoefficient(name, A);
  requireOrder(Object.fromEntries(named));
  return named.map(([, A]) => A);
}

/**
 * Checks a multiparameter eigenproblem. Throws an `InputError` if there are fewer than two equations, the numbers or
 * sizes of the matrices do not fit, an entry is not finite, or an equation or a parameter has only zeros.
 */
export function multiparameter(input: MultiparameterInput): MultiparameterProblem {
  const parameters = input.equations.length;
  if (parameters < 2) {
    throw new InputError(
      `A multiparameter problem needs at least two equations, but this one has ${parameters}. ` +
        'One equation with one parameter is of the kind "pencil".',
    );
  }
  const given = input.equations.map((matrices, i) => checkedEquation(matrices, i, parameters));
  const isZero = (A: SparseMatrix): boolean => A.values.every((value) => value === 0);
  for (let i = 0; i < parameters; i++) {
    if (given[i].slice(1).every(isZero)) {
      throw new InputError(
        `equations[${i}] has no parameter in it: all its matrices after the first are zero.`,
      );
    }
    if (given.every((matrices) => isZero(matrices[i + 1]))) {
      throw new InputError(`Nothing determines parameter ${i + 1}: its matrix is zero in every equation.`);
    }
  }
  const hermitian = given.flat().every(isNearlyHermitian), sizes = given.map(([A]) => A.rows);
  return {
    kind: "multiparameter",
    name: input.name ?? "multiparameter",
    parameters,
    sizes,
    order: sizes.reduce((product, size) => product * size),
    field: commonField(...given.flat()),
    hermitian,
    equations: hermitian ? given.map((matrices) => matrices.map(hermitianPart)) : given,
    notices: [],
  };
}
