/** The problem A x = lambda B x, in either field and without any symmetry. */
import { InputError } from "../errors.ts";
import { commonField, type Field } from "../linalg/field.ts";
import type { OperatorInput } from "../linalg/operator.ts";
import { passesConjugateGradients, regularCholesky } from "../linalg/sparse/definiteness.ts";
import { isHermitian } from "../linalg/sparse/norms.ts";
import { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { realForm } from "../linalg/sparse/real_form.ts";
import { checkedCoefficient, type Coefficient, hermitianPart, requireOrder } from "./coefficient.ts";
import { ARITHMETIC_ROUNDING, EXPORT_ROUNDING } from "./matrix_checks.ts";

/** A pencil as its owner has it. */
export interface PencilInput {
  /** What messages and reports call it. */
  name?: string;
  /** A square matrix or operator, real or complex. */
  A: OperatorInput;
  /** The identity, if absent. */
  B?: OperatorInput;
  /** Says that A is Hermitian and B Hermitian positive definite. Matrices are examined unless this is false; operators cannot be. */
  hermitian?: boolean;
}

/** A checked pencil. */
export interface PencilProblem {
  /** Tells it from the other kinds of `Problem`. */
  readonly kind: "pencil";
  /** What messages and reports call it. */
  readonly name: string;
  /** That of A and B. */
  readonly order: number;
  /** Complex if A or B is. */
  readonly field: Field;
  /** The left side of A x = lambda B x. */
  readonly A: Coefficient;
  /** The right side. The identity, if absent. */
  readonly B?: Coefficient;
  /** A is Hermitian and B Hermitian positive definite, so the eigenvalues are real and ordered algebraically. */
  readonly hermitian: boolean;
  /** What was changed in the input or is worth knowing of it, in whole sentences. */
  readonly notices: readonly string[];
}

/** The Hermitian part of a matrix that is Hermitian within the tolerance. An operator is taken on trust. */
function ifHermitian(A: Coefficient, tolerance: number): Coefficient | undefined {
  if (!(A instanceof SparseMatrix)) return A;
  return isHermitian(A, tolerance) ? hermitianPart(A) : undefined;
}

function isDefinite(B: SparseMatrix): boolean {
  if (!B.diagonal().every((entry) => entry > 0)) return false;
  const terms = [[1, B.field === "real" ? B : realForm(B)]] as const;
  return passesConjugateGradients(terms) || regularCholesky(terms) !== undefined;
}

/** The pair as a Hermitian-definite one, or the reason why it is none. */
function asHermitian(
  A: Coefficient,
  B: Coefficient | undefined,
  tolerance: number,
): Pick<PencilProblem, "A" | "B"> | string {
  const first = ifHermitian(A, tolerance), second = first && B && ifHermitian(B, tolerance);
  if (!first || (B && !second)) return `${first ? "B" : "A"} is not`;
  return second instanceof SparseMatrix && !isDefinite(second)
    ? "B is not positive definite"
    : { A: first, B: second };
}

/**
 * Checks a pencil, and finds out whether it is Hermitian with a definite B. Throws an `InputError` if the sizes differ,
 * an entry is not finite, or it is declared Hermitian and is not.
 */
export function pencil(input: PencilInput): PencilProblem {
  const A = checkedCoefficient("A", input.A), B = input.B && checkedCoefficient("B", input.B);
  const order = requireOrder({ A, ...(B && { B }) }), coefficients = B ? [A, B] : [A], notices: string[] = [];
  const matrices = coefficients.filter((each) => each instanceof SparseMatrix);
  const general = {
    kind: "pencil",
    name: input.name ?? "pencil",
    order,
    field: commonField(...coefficients),
    A,
    B,
    notices,
  } as const;
  if (!(input.hermitian ?? matrices.length === coefficients.length)) return { ...general, hermitian: false };

  // More asymmetry than the order of a sum leaves may be meant, so it is kept unless the pencil is declared Hermitian.
  const found = asHermitian(A, B, input.hermitian ? EXPORT_ROUNDING : ARITHMETIC_ROUNDING);
  const within = (tolerance: number): boolean => matrices.every((each) => isHermitian(each, tolerance));
  if (typeof found !== "string") {
    if (input.hermitian && !within(ARITHMETIC_ROUNDING)) {
      notices.push("The pencil is Hermitian only to the rounding of an export; its Hermitian part is used.");
    }
    return { ...general, ...found, hermitian: true };
  }
  if (input.hermitian) throw new InputError(`The pencil is declared Hermitian, but ${found}.`);
  if (within(EXPORT_ROUNDING) && !within(ARITHMETIC_ROUNDING)) {
    notices.push(
      "The pencil is nearly Hermitian, but is solved as it stands. Declare it hermitian to use its Hermitian part.",
    );
  }
  return { ...general, hermitian: false };
}
