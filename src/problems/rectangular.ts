/** The rectangular multiparameter problem (sum of lambda^exponent matrix) z = 0. */
import { InputError } from "../errors.ts";
import { type MatrixInput, toDense } from "../linalg/convert.ts";
import { norm } from "../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../linalg/dense/matrix.ts";
import { commonField, type Field } from "../linalg/field.ts";
import { sumOf } from "../linalg/sums.ts";
import { requireMemory } from "../memory.ts";
import { checkedCoefficient } from "./coefficient.ts";
import { MOST_DEGREE } from "./exact_polynomial.ts";

/** The power of each parameter in a monomial. */
export type Exponent = readonly number[];

/** A monomial with its coefficient. */
export interface RectangularTerm<Matrix = DenseMatrix> {
  /** The power of each parameter. */
  readonly exponent: readonly number[];
  /** The coefficient. */
  readonly matrix: Matrix;
}

/** A rectangular problem as its owner has it. Terms with the same exponent add up. */
export interface RectangularInput {
  /** What messages and reports call it. */
  name?: string;
  /** Their matrices have one shape, and their exponents one entry per parameter. */
  terms: readonly RectangularTerm<MatrixInput>[];
}

/** A checked rectangular problem. */
export interface RectangularProblem {
  /** Tells it from the other kinds of `Problem`. */
  readonly kind: "rectangular";
  /** What messages and reports call it. */
  readonly name: string;
  /** The number of parameters, which is the length of each exponent and of each eigenvalue. */
  readonly parameters: number;
  /** At least `cols + parameters - 1`. */
  readonly rows: number;
  /** The columns of each matrix, and so the length of an eigenvector. */
  readonly cols: number;
  /** The highest total degree of a term. */
  readonly degree: number;
  /** Complex if any matrix is. */
  readonly field: Field;
  /** Their exponents differ, and none is zero. */
  readonly terms: readonly RectangularTerm[];
  /** What was changed in the input: nothing, for this kind. */
  readonly notices: readonly string[];
}

/** The total degree of a monomial. */
export function degreeOf(exponent: Exponent): number {
  return sumOf(exponent);
}

function checkedTerm(
  { exponent, matrix }: RectangularTerm<MatrixInput>,
  t: number,
  first?: RectangularTerm,
): RectangularTerm {
  const parameters = (first?.exponent ?? exponent).length;
  if (exponent.length === 0 || !exponent.every((power) => Number.isInteger(power) && power >= 0)) {
    throw new InputError(
      `terms[${t}].exponent must list a whole number from 0 for each parameter, but it is [${exponent}].`,
    );
  }
  if (degreeOf(exponent) > MOST_DEGREE) {
    throw new InputError(`terms[${t}] has degree ${degreeOf(exponent)}, and the limit is ${MOST_DEGREE}.`);
  }
  if (exponent.length !== parameters) {
    throw new InputError(
      `terms[${t}].exponent has length ${exponent.length}, but that of terms[0] has length ${parameters}.`,
    );
  }
  const { rows, cols } = checkedCoefficient(`terms[${t}].matrix`, matrix);
  if (first && (rows !== first.matrix.rows || cols !== first.matrix.cols)) {
    throw new InputError(
      `The sizes differ: terms[0].matrix is ${first.matrix.rows} x ${first.matrix.cols} ` +
        `and terms[${t}].matrix is ${rows} x ${cols}.`,
    );
  }
  requireMemory(`terms[${t}].matrix`, 4 * rows * cols, () => "Rectangular problems are solved densely.");
  return { exponent: [...exponent], matrix: toDense(matrix) };
}

/** Checks a rectangular problem. Its four classes are those of one or several parameters, linear or polynomial. */
export function rectangular(input: RectangularInput): RectangularProblem {
  if (input.terms.length === 0) throw new InputError("A rectangular problem needs terms, but it has none.");
  const first = checkedTerm(input.terms[0], 0),
    { rows, cols } = first.matrix,
    parameters = first.exponent.length;
  const given = input.terms.map((term, t) => t === 0 ? first : checkedTerm(term, t, first));
  if (cols === 0) throw new InputError("The matrices must not be empty.");
  if (rows < cols + parameters - 1) {
    throw new InputError(
      `With ${parameters} parameters and ${cols} columns the matrices need at least ${
        cols + parameters - 1
      } rows, ` +
        `but they have ${rows}. With fewer, the solutions are not isolated.`,
    );
  }
  const field = commonField(...given.map(({ matrix }) => matrix));
  const terms = [...Map.groupBy(given, ({ exponent }) => exponent.join()).values()].map((same) => ({
    exponent: same[0].exponent,
    matrix: same.reduce((sum, { matrix }) => sum.add(matrix), DenseMatrix.zeros(rows, cols, field)),
  })).filter(({ matrix }) => norm(matrix) > 0);
  const absent = first.exponent.findIndex((_, i) => terms.every(({ exponent }) => exponent[i] === 0));
  if (absent >= 0) {
    throw new InputError(
      `Parameter ${absent + 1} occurs in no term with a nonzero matrix. Take it out of the exponents.`,
    );
  }
  const degree = Math.max(...terms.map(({ exponent }) => degreeOf(exponent)));
  const name = input.name ?? "rectangular";
  return { kind: "rectangular", name, parameters, rows, cols, degree, field, terms, notices: [] };
}
