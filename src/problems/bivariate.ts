/** The problem p(x, y) = q(x, y) = 0, for two polynomials. */
import { InputError } from "../errors.ts";
import { abs, fieldOfScalars, im, re } from "../linalg/complex.ts";
import type { Complex, Field, Scalar } from "../linalg/field.ts";
import {
  exactDecimal,
  exactDegree,
  exactMonomial,
  type ExactPolynomial,
  exactProduct,
  exactSum,
  MOST_DEGREE,
  roundedQuotient,
} from "./exact_polynomial.ts";
import { parsePolynomial } from "./polynomial_text.ts";

/** The term `coefficient` x^i y^j. */
export type Term<Coefficient = Scalar> = readonly [i: number, j: number, coefficient: Coefficient];

/** A polynomial by its homogeneous parts: entry [d][j] multiplies x^(d-j) y^j. The degree is the length less 1. */
export type Polynomial = readonly (readonly Complex[])[];

/** A system as its owner has it. A polynomial is text such as "x^2 + 3xy - 1", or terms, which are added up. */
export interface BivariateInput {
  /** What messages and reports call it. */
  name?: string;
  /** Text, or a list of the terms `coefficient` x^i y^j. */
  p: string | readonly (readonly [i: number, j: number, coefficient: Scalar])[];
  /** In the same form. */
  q: BivariateInput["p"];
}

/** A checked system. */
export interface BivariateProblem {
  /** Tells it from the other kinds of `Problem`. */
  readonly kind: "bivariate";
  /** What messages and reports call it. */
  readonly name: string;
  /** Complex if a coefficient of p or q is. */
  readonly field: Field;
  /** Entry [d][j] multiplies x^(d-j) y^j. */
  readonly p: readonly (readonly Complex[])[];
  /** In the same form. */
  readonly q: BivariateProblem["p"];
  /**
   * p and q before rounding. A number in a list of terms stands for the shortest decimal that gives it.
   * @internal
   */
  readonly exact: readonly [ExactPolynomial, ExactPolynomial];
  /** What was changed in the input: nothing, for this kind. */
  readonly notices: readonly string[];
}

/** Smaller doubles have fewer digits. */
const LEAST_NORMAL = 2.2250738585072014e-308;

/** The polynomial of this degree whose coefficient of x^i y^j is `coefficient(i, j)`, asked for in the order 1, x, y, x^2, ... */
export function polynomialOf(degree: number, coefficient: (i: number, j: number) => Scalar): Polynomial {
  return Array.from({ length: degree + 1 }, (_, d) =>
    Array.from({ length: d + 1 }, (_, j) => {
      const value = coefficient(d - j, j);
      return { re: re(value), im: im(value) };
    }));
}

/** The terms that are not zero, in the order 1, x, y, x^2, ... */
export function termsOf(p: Polynomial): Term<Complex>[] {
  return p.flatMap((form, d) => form.map((a, j): Term<Complex> => [d - j, j, a])).filter(([, , a]) =>
    abs(a) > 0
  );
}

function sumOfTerms(terms: readonly Term[], name: string): ExactPolynomial {
  return exactSum(terms.flatMap(([i, j, coefficient], k) => {
    const refuse = (reason: string): never => {
      throw new InputError(`Term ${k} of ${name} ${reason}.`);
    };
    if (![i, j].every((power) => Number.isInteger(power) && power >= 0)) {
      refuse(`has the exponents ${i} and ${j}, which must be whole numbers from 0 up`);
    }
    if (i + j > MOST_DEGREE) refuse(`has degree ${i + j}, and the limit is ${MOST_DEGREE}`);
    if (![re(coefficient), im(coefficient)].every(Number.isFinite)) {
      refuse("has a coefficient that is not finite");
    }
    return [
      exactProduct(exactDecimal(`${re(coefficient)}`), exactMonomial(i, j)),
      exactProduct(exactDecimal(`${im(coefficient)}`), exactMonomial(i, j, 0n, 1n)),
    ];
  }));
}

function checkedPolynomial(input: string | readonly Term[], name: string): [Polynomial, ExactPolynomial] {
  const exact = typeof input === "string" ? parsePolynomial(input, name) : sumOfTerms(input, name);
  if (exact.terms.length === 0) {
    throw new InputError(
      `${name} is zero, so every point of the other curve is a root. Give two equations in x and y.`,
    );
  }
  if (exactDegree(exact) === 0) {
    throw new InputError(
      `${name} is a constant other than zero, so there can be no root. Give two equations in x and y.`,
    );
  }
  const forms = polynomialOf(exactDegree(exact), () => 0) as Complex[][];
  for (const [i, j, ...parts] of exact.terms) {
    const [re, im] = parts.map((part) => roundedQuotient(part, exact.denominator)), size = abs({ re, im });
    if (!(size >= LEAST_NORMAL && size < Infinity)) {
      throw new InputError(
        `The coefficient of x^${i} y^${j} in ${name} is outside the range of double precision. Scale the variables.`,
      );
    }
    forms[i + j][j] = { re, im };
  }
  return [forms, exact];
}

/** Checks a system. Throws an `InputError` if a polynomial cannot be read, is constant, or has too high a degree. */
export function bivariate(input: BivariateInput): BivariateProblem {
  const [p, exactP] = checkedPolynomial(input.p, "p"), [q, exactQ] = checkedPolynomial(input.q, "q");
  const field = fieldOfScalars([...p.flat(), ...q.flat()]);
  return {
    kind: "bivariate",
    name: input.name ?? "system",
    field,
    p,
    q,
    exact: [exactP, exactQ],
    notices: [],
  };
}
