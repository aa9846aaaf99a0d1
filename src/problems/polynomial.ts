/** The problem (A_0 + lambda A_1 + ... + lambda^d A_d) x = 0, in either field and without any symmetry. */
import { InputError } from "../errors.ts";
import { commonField, type Field } from "../linalg/field.ts";
import type { OperatorInput } from "../linalg/operator.ts";
import { checkedCoefficient, type Coefficient, requireOrder } from "./coefficient.ts";
import { MOST_DEGREE } from "./exact_polynomial.ts";

/** A polynomial eigenproblem as its owner has it. */
export interface PolynomialInput {
  /** What messages and reports call it. */
  name?: string;
  /** The constant term first: K, C, M for a damped structure. */
  coefficients: readonly OperatorInput[];
}

/** A checked polynomial eigenproblem. It has `order` times `degree` eigenvalues, of which some may be infinite. */
export interface PolynomialProblem {
  /** Tells it from the other kinds of `Problem`. */
  readonly kind: "polynomial";
  /** What messages and reports call it. */
  readonly name: string;
  /** That of each coefficient. */
  readonly order: number;
  /** The highest power of lambda: one less than the number of coefficients. */
  readonly degree: number;
  /** Complex if any coefficient is. */
  readonly field: Field;
  /** Entry j multiplies lambda^j. */
  readonly coefficients: readonly Coefficient[];
  /** What was changed in the input: nothing, for this kind. */
  readonly notices: readonly string[];
}

/** Checks a polynomial. Throws an `InputError` if it is constant, the sizes differ or an entry is not finite. */
export function polynomial(input: PolynomialInput): PolynomialProblem {
  const degree = input.coefficients.length - 1, nameOf = (k: number): string => `coefficients[${k}]`;
  if (degree < 1) {
    throw new InputError(
      `A polynomial needs two or more coefficients, the constant first, not ${degree + 1}.`,
    );
  }
  if (degree > MOST_DEGREE) {
    throw new InputError(`The polynomial has degree ${degree}, and the limit is ${MOST_DEGREE}.`);
  }
  const coefficients = input.coefficients.map((term, k) => checkedCoefficient(nameOf(k), term));
  const order = requireOrder(Object.fromEntries(coefficients.map((term, k) => [nameOf(k), term])));
  const field = commonField(...coefficients), name = input.name ?? "polynomial";
  return { kind: "polynomial", name, order, degree, field, coefficients, notices: [] };
}
