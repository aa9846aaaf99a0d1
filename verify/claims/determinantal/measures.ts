/** What the claims on bivariate systems measure. */
import { abs, minus, times } from "../../../src/linalg/complex.ts";
import { lu } from "../../../src/linalg/dense/lu.ts";
import type { Complex } from "../../../src/linalg/field.ts";
import { type Random, seededRandom } from "../../../src/linalg/random.ts";
import { rootAccuracy } from "../../../src/multiparameter/bivariate/newton.ts";
import { evaluate, onCircle, type Point } from "../../../src/multiparameter/bivariate/polynomial.ts";
import type { BivariateResult } from "../../../src/multiparameter/bivariate/solve.ts";
import type { Representation } from "../../../src/multiparameter/bivariate/tree.ts";
import { coinciding } from "../../../src/multiparameter/solutions.ts";
import type { BivariateProblem, Polynomial } from "../../../src/problems/bivariate.ts";

/** The method as printed: two Newton steps, and no second attempt. */
export const AS_PUBLISHED = { newtonSteps: 2, retry: false } as const;

/** det(A + x B + y C), by Gaussian elimination. */
function determinantAt([A, B, C]: Representation, [x, y]: Point): Complex {
  const { U, order } = lu(A.toComplex().add(B, x).add(C, y));
  const inversions = order.reduce(
    (sum, row, k) => sum + order.slice(k).filter((later) => later < row).length,
    0,
  );
  return [...order.keys()].reduce(
    (product, k) => times(product, U.getComplex(k, k)),
    times(1, inversions % 2 ? -1 : 1),
  );
}

/** The largest |det - p| at five points with |x| = |y| = 1, over the sum of the moduli of the coefficients. */
export function determinantError(
  pencil: Representation,
  p: Polynomial,
  random: Random = seededRandom(),
): number {
  return Math.max(...Array.from({ length: 5 }, () => {
    const point: Point = [onCircle(random()), onCircle(random())], { value, size } = evaluate(p, point);
    return abs(minus(determinantAt(pencil, point), value)) / size;
  }));
}

/** How many roots are further than 1e-6 from each other. */
export function distinctRoots({ eigenvalues }: BivariateResult): number {
  return coinciding(eigenvalues, 1e-6, 1).length;
}

/** Measure (7.1) of the paper, over all roots. */
export function accuracy({ p, q }: BivariateProblem, { eigenvalues }: BivariateResult): number {
  return Math.max(...eigenvalues.map(([x, y]) => rootAccuracy([p, q], [times(x, 1), times(y, 1)])));
}
