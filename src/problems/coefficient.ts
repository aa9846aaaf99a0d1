/** The matrices of a problem that iterative methods can also take as operators. */
import { InputError } from "../errors.ts";
import { toSparse } from "../linalg/convert.ts";
import { largestMagnitude } from "../linalg/dense/entrywise.ts";
import type { Operator, OperatorInput } from "../linalg/operator.ts";
import { combine } from "../linalg/sparse/combine.ts";
import { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { isHermitian } from "../linalg/sparse/norms.ts";

/** A matrix with finite entries, or an operator. */
export type Coefficient = SparseMatrix | Operator;

/** The input as a coefficient; `name` is for messages. */
export function checkedCoefficient(name: string, input: OperatorInput): Coefficient {
  if ("apply" in input && "field" in input) return input;
  const matrix = toSparse(input);
  if (Number.isFinite(largestMagnitude(matrix.values))) return matrix;
  const at = matrix.values.findIndex((value) => !Number.isFinite(value)),
    entry = matrix.field === "real" ? at : at >> 1;
  const column = matrix.pointers.findIndex((start) => start > entry) - 1;
  throw new InputError(
    `${name} holds ${matrix.values[at]} in row ${
      matrix.indices[entry]
    }, column ${column} (counted from 0). Entries must be finite.`,
  );
}

/** The common order of square coefficients. */
export function requireOrder(coefficients: Record<string, Pick<Coefficient, "rows" | "cols">>): number {
  const [[firstName, first]] = Object.entries(coefficients);
  for (const [name, { rows, cols }] of Object.entries(coefficients)) {
    if (rows !== cols || rows === 0) {
      throw new InputError(`${name} must be square and not empty, but it is ${rows} x ${cols}.`);
    }
    if (rows !== first.rows) {
      throw new InputError(
        `The sizes differ: ${firstName} is ${first.rows} x ${first.rows} and ${name} is ${rows} x ${rows}.`,
      );
    }
  }
  return first.rows;
}

/** The entries of a coefficient, for a method or a step that cannot work from products alone. */
export function requireMatrix(who: string, name: string, coefficient: Coefficient): SparseMatrix {
  if (coefficient instanceof SparseMatrix) return coefficient;
  throw new InputError(`${who} needs the entries of ${name}, which was given as an operator.`);
}

/** (A + A^H) / 2, which is A itself if that is Hermitian to the bit. */
export function hermitianPart(A: SparseMatrix): SparseMatrix {
  return isHermitian(A) ? A : combine(0.5, A, 0.5, A.transpose());
}
