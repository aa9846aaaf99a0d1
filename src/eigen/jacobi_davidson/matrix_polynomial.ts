/** The matrix P(lambda) that an eigenvalue makes singular: A - lambda B, or a sum of lambda^k A_k. */
import { abs, simplify, times } from "../../linalg/complex.ts";
import { largestMagnitude, moduli, norm } from "../../linalg/dense/entrywise.ts";
import type { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { commonField, type Field, type Scalar } from "../../linalg/field.ts";
import { asOperator, asPreconditioner, identityOperator, linearCombination } from "../../linalg/operator.ts";
import type { LinearMap } from "../../linalg/operator.ts";
import { randomMatrix, seededRandom } from "../../linalg/random.ts";
import { combine } from "../../linalg/sparse/combine.ts";
import { SparseMatrix } from "../../linalg/sparse/matrix.ts";
import { absoluteSums, magnitudes, sparseColumnNorms } from "../../linalg/sparse/norms.ts";
import type { Coefficient } from "../../problems/coefficient.ts";

/** Beyond this multiple of its scale, a problem cannot tell a value from infinity. */
const INFINITE = 1e14;

/** The length of a typical column: the median for a matrix, which a few huge entries do not move. */
function typicalSize(term: Coefficient): number {
  if (term instanceof SparseMatrix) {
    const sizes = sparseColumnNorms(term).filter((size) => size > 0).sort();
    return sizes[sizes.length >> 1] ?? 0;
  }
  const x = randomMatrix(term.cols, 1, seededRandom());
  return norm(asOperator(term).apply(x)) / norm(x);
}

/** The sum of (sign lambda)^k terms[k]. At an infinite lambda it stands for its last term. */
export class MatrixPolynomial {
  readonly order: number;
  readonly field: Field;
  /** The terms as maps that count their products. */
  readonly maps: readonly LinearMap[];
  #sizes?: number[];
  #norms?: number[];
  #moduli?: (LinearMap | undefined)[];

  private constructor(
    readonly terms: readonly Coefficient[],
    readonly sign: 1 | -1,
    /** It is A - lambda I. */
    readonly isStandard: boolean,
  ) {
    this.order = terms[0].rows;
    this.field = commonField(...terms);
    this.maps = terms.map((term, k) => this.#isIdentity(k) ? identityOperator(this.order) : asOperator(term));
  }

  /** A - lambda B. */
  static pencil(A: Coefficient, B?: Coefficient): MatrixPolynomial {
    return new MatrixPolynomial([A, B ?? SparseMatrix.identity(A.rows)], -1, !B);
  }

  /** The sum of lambda^k coefficients[k]. */
  static of(coefficients: readonly Coefficient[]): MatrixPolynomial {
    return new MatrixPolynomial(coefficients, 1, false);
  }

  /** It is A - lambda B. */
  get isPencil(): boolean {
    return this.sign === -1;
  }

  /** The terms, if none is an operator. */
  get matrices(): readonly SparseMatrix[] | undefined {
    return this.terms.every((term) => term instanceof SparseMatrix) ? this.terms : undefined;
  }

  /** The typical size of each term. */
  get sizes(): readonly number[] {
    return this.#sizes ??= this.terms.map((term, k) => this.#isIdentity(k) ? 1 : typicalSize(term));
  }

  /** The modulus at which the first and last terms balance. */
  get scale(): number {
    const { sizes } = this, ratio = sizes[0] / sizes[sizes.length - 1];
    return ratio > 0 && ratio < Infinity ? Math.exp(Math.log(ratio) / (sizes.length - 1)) : 1;
  }

  /** Whether a value is finite, and not an infinite one that rounding has moved. */
  isFinite(lambda: Scalar): boolean {
    return abs(lambda) < (this.isStandard ? Infinity : INFINITE * this.scale);
  }

  /** The factor of each term in P(lambda). */
  weights(lambda: Scalar): Scalar[] {
    if (abs(lambda) === Infinity) return this.terms.map((_, k) => k + 1 === this.terms.length ? 1 : 0);
    let power: Scalar = 1;
    return this.terms.map((_, k) => k === 0 ? 1 : power = simplify(times(power, times(this.sign, lambda))));
  }

  /** The factor of each term in the derivative of P. */
  slopes(lambda: Scalar): Scalar[] {
    const weights = this.weights(lambda);
    return weights.map((_, k) => k === 0 ? 0 : simplify(times(k * this.sign, weights[k - 1])));
  }

  /** P(lambda) as an operator. */
  at(lambda: Scalar): LinearMap {
    const [first, second, ...others] = this.weights(lambda), { maps } = this;
    return others.reduce(
      (sum: LinearMap, weight, k) => linearCombination(1, sum, weight, maps[k + 2]),
      linearCombination(first, maps[0], second, maps[1]),
    );
  }

  /** The entries of P(lambda). */
  matrixAt(lambda: Scalar): SparseMatrix {
    const { matrices } = this, weights = this.weights(lambda);
    if (!matrices) throw new TypeError("An operator has no entries");
    if (abs(lambda) === Infinity) return matrices[matrices.length - 1];
    return matrices.reduce((sum, term, k) => combine(1, sum, weights[k], term));
  }

  /** Whether a residual is at most `share` of the cancellation. Most are so much larger that norms can tell. */
  isRounding(residual: number, share: number, lambda: Scalar, x: DenseMatrix): boolean {
    const norms = this.#norms ??= this.terms.map((term, k) =>
      this.sizes[k] +
      (term instanceof SparseMatrix
        ? Math.max(...Object.values(absoluteSums(term)).map(largestMagnitude))
        : 0)
    );
    const most = this.weights(lambda).reduce((sum: number, weight, k) => sum + abs(weight) * norms[k], 0);
    // The margin covers the rounding of the bound itself.
    if (residual > 1.01 * share * most * norm(x)) return false;
    return residual <= share * this.cancellation(lambda, x);
  }

  /** The size of the terms that cancel in P(lambda) x. Rounding errors are relative to it. */
  cancellation(lambda: Scalar, x: DenseMatrix): number {
    this.#moduli ??= this.terms.map((term) =>
      term instanceof SparseMatrix ? asPreconditioner(magnitudes(term)) : undefined
    );
    const entries = moduli(x), length = norm(entries);
    const sizes = this.#moduli.map((term, k) =>
      this.sizes[k] * length + (term ? norm(term.apply(entries)) : 0)
    );
    return this.weights(lambda).reduce((sum: number, weight, k) => sum + abs(weight) * sizes[k], 0);
  }

  #isIdentity(term: number): boolean {
    return this.isStandard && term === 1;
  }
}
