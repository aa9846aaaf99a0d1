/** The stationary denominators as small eigenproblems in (a1, ..., ar) alone. */
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { monomialCount, variable } from "../../multiparameter/macaulay/monomials.ts";
import type { TransferFunction } from "../../problems/lti.ts";
import { rectangular, type RectangularProblem, type RectangularTerm } from "../../problems/rectangular.ts";

/**
 * A stationary model b / a interpolates G = N / D in value and slope at its mirrored poles, so that
 * N(s) a(s) - b(s) D(s) = a(-s)^2 g(s) for some g. The n + r coefficients are linear in z = (1, b, g).
 */
export function compactProblem({ numerator, denominator }: TransferFunction, r: number): RectangularProblem {
  const n = numerator.length,
    terms: RectangularTerm[] = [],
    a = (i: number): readonly number[] => variable(r, i - 1);
  const term = (exponent: readonly number[]): DenseMatrix =>
    terms[terms.push({ exponent, matrix: DenseMatrix.zeros(n + r, n + 1) }) - 1].matrix;
  for (let i = 0; i <= r; i++) {
    const linear = term(a(i));
    numerator.forEach((each, k) => linear.set(i + k, 0, each));
    if (i === 0) {
      for (let j = 0; j < r; j++) denominator.forEach((each, k) => linear.set(j + k, 1 + j, -each));
    }
    for (let j = 0; j <= r; j++) {
      term(a(i).map((power, k) => power + a(j)[k])).block(i + j, 1 + r, n - r, n - r).addDiagonal(
        (i + j) % 2 === 0 ? -1 : 1,
      );
    }
  }
  return rectangular({ terms });
}

/** N D + 2 a (N' D - N D'), highest power first. Its roots are the stationary a of b / (s + a), where b = 2 a G(a). */
export function firstOrderPolynomial({ numerator, denominator }: TransferFunction): number[] {
  const n = numerator.length, product = Array<number>(2 * n).fill(0);
  numerator.forEach((x, i) => denominator.forEach((y, j) => product[i + j] += x * y * (2 * (j - i) - 1)));
  return product;
}

/** That polynomial as a 1 x 1 problem. */
export function firstOrderProblem(transfer: TransferFunction): RectangularProblem {
  return rectangular({
    terms: firstOrderPolynomial(transfer).toReversed().map((each, power) => ({
      exponent: [power],
      matrix: [[each]],
    })),
  });
}

/** How many solutions the compact problem has at most: the sum of 2^j C(n - r - 1 + j, j) for j up to r. */
export function compactCount(n: number, r: number): number {
  let count = 0;
  for (let j = 0, power = 1; j <= r; j++, power *= 2) count += power * monomialCount(j, n - r - 1);
  return count;
}
