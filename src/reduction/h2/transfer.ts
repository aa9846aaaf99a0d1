/** Transfer functions: their values, their scaling, and their computation from a state space. */
import { divide, minus, re, times } from "../../linalg/complex.ts";
import { eigen } from "../../linalg/dense/eigen.ts";
import { largestMagnitude, moduli, norm } from "../../linalg/dense/entrywise.ts";
import { type Complex, EPSILON, type Scalar } from "../../linalg/field.ts";
import { addProduct, multiply } from "../../linalg/multiply.ts";
import { powerOfTwoNear } from "../../linalg/sparse/lu/scaling.ts";
import { magnitudes } from "../../linalg/sparse/norms.ts";
import { horner, zerosOf } from "../../multiparameter/bivariate/polynomial.ts";
import type { StateSpace, TransferFunction } from "../../problems/lti.ts";

/** Units of frequency and of gain. In them a system G(s) is G(frequency s) / gain. */
export interface Units {
  readonly frequency: number;
  readonly gain: number;
}

/** (b1 s^(r-1) + ... + br) / (s^r + a1 s^(r-1) + ... + ar). */
export function model(a: readonly number[], b: readonly number[]): TransferFunction {
  return { numerator: b, denominator: [1, ...a] };
}

/** G(s). */
export function valueAt({ numerator, denominator }: TransferFunction, s: Scalar): Complex {
  return divide(horner(numerator, s), horner(denominator, s));
}

/** Whether all zeros of a polynomial lie in the open left half plane. */
export function isHurwitz(coefficients: readonly number[]): boolean {
  return coefficients.every((each) => each > 0 && each < Infinity) &&
    zerosOf(coefficients).every((z) => re(z) < 0);
}

/** The monic polynomial with these zeros, which are closed under conjugation. */
export function fromZeros(zeros: readonly Scalar[]): number[] {
  return zeros.reduce<Scalar[]>((p, z) => [...p, 0].map((c, k) => minus(c, times(z, p[k - 1] ?? 0))), [1])
    .map(re);
}

/** How many of C B, C A B, ... vanish within rounding. So many leading coefficients of the numerator do. */
function vanishingMoments({ A, B, C }: StateSpace): number {
  let count = 0;
  for (let x = B, bound = moduli(B); count < A.rows; count++) {
    if (Math.abs(multiply(C, x).get(0, 0)) > A.rows * EPSILON * multiply(moduli(C), bound).get(0, 0)) break;
    [x, bound] = [multiply(A, x), multiply(magnitudes(A), bound)];
  }
  return count;
}

/** The coefficients, from det(s I - A + c B C) = det(s I - A) (1 + c G(s)). They lose accuracy as the order grows. */
export function toTransfer(system: StateSpace): TransferFunction {
  const A = system.A.toDense(), { B, C } = system, c = (norm(A) || 1) / (norm(B) * norm(C) || 1);
  const denominator = fromZeros(eigen(A).values), closed = fromZeros(eigen(addProduct(A, B, C, -c)).values);
  const zeros = vanishingMoments(system);
  return {
    numerator: closed.slice(1).map((each, k) => k < zeros ? 0 : (each - denominator[k + 1]) / c),
    denominator,
  };
}

/** Powers of two, in which the poles have a geometric mean near 1 and the numerator a size near 1/2. */
export function naturalUnits(transfer: TransferFunction): Units {
  const { denominator } = transfer;
  const frequency = powerOfTwoNear(Math.exp(Math.log(denominator.at(-1)!) / (denominator.length - 1)));
  return {
    frequency,
    gain: 2 * powerOfTwoNear(largestMagnitude(inUnits(transfer, { frequency, gain: 1 }).numerator)),
  };
}

/** Entry k times `first` times ratio^k. */
function graded(coefficients: readonly number[], first: number, ratio: number): number[] {
  let factor = first / ratio;
  return coefficients.map((each) => each * (factor *= ratio));
}

/** The system in these units. */
export function inUnits(
  { numerator, denominator }: TransferFunction,
  { frequency, gain }: Units,
): TransferFunction {
  return {
    numerator: graded(numerator, 1 / (frequency * gain), 1 / frequency),
    denominator: graded(denominator, 1, 1 / frequency),
  };
}

/** The inverse of `inUnits`. */
export function fromUnits(transfer: TransferFunction, { frequency, gain }: Units): TransferFunction {
  return inUnits(transfer, { frequency: 1 / frequency, gain: 1 / gain });
}
