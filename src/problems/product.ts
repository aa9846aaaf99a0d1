/** The problem A_m ... A_1 x = lambda x, given by its factors. */
import { InputError } from "../errors.ts";
import { commonField, type Field } from "../linalg/field.ts";
import type { OperatorInput } from "../linalg/operator.ts";
import { checkedCoefficient, type Coefficient } from "./coefficient.ts";

/** A product as its owner has it. */
export interface ProductInput {
  /** What messages and reports call it. */
  name?: string;
  /** The first is applied first. They may be rectangular, as long as the product is square. */
  factors: readonly OperatorInput[];
}

/** A checked product. */
export interface ProductProblem {
  /** Tells it from the other kinds of `Problem`. */
  readonly kind: "product";
  /** What messages and reports call it. */
  readonly name: string;
  /** That of the product: the columns of the first factor. */
  readonly order: number;
  /** Complex if any factor is. */
  readonly field: Field;
  /** A_1 to A_m: the first is applied first. */
  readonly factors: readonly Coefficient[];
  /** What was changed in the input: nothing, for this kind. */
  readonly notices: readonly string[];
}

/** Checks that there are factors, that they are finite, and that each can be applied to what the one before gives. */
export function checkedChain(inputs: readonly OperatorInput[]): Coefficient[] {
  if (inputs.length === 0) throw new InputError("A product needs at least one factor.");
  const factors = inputs.map((input, j) => checkedCoefficient(`factors[${j}]`, input));
  factors.forEach(({ rows, cols }, j) => {
    if (!(rows > 0 && cols > 0)) throw new InputError(`factors[${j}] is empty: it is ${rows} x ${cols}.`);
    if (j === 0 || cols === factors[j - 1].rows) return;
    throw new InputError(
      `The factors do not chain: factors[${j - 1}] has ${factors[j - 1].rows} rows, but factors[${j}] has ` +
        `${cols} columns. List them in the order in which they are applied, the rightmost first.`,
    );
  });
  return factors;
}

/** Checks a product. Throws an `InputError` if the shapes do not chain into a square, or an entry is not finite. */
export function product(input: ProductInput): ProductProblem {
  const factors = checkedChain(input.factors), order = factors[0].cols, { rows } = factors.at(-1)!;
  if (rows !== order) {
    throw new InputError(
      `The product is ${rows} x ${order}, and only a square one has eigenvalues: the last factor needs as many ` +
        "rows as the first has columns.",
    );
  }
  const field = commonField(...factors);
  return { kind: "product", name: input.name ?? "product", order, field, factors, notices: [] };
}
