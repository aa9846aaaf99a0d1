/** Harmonic extraction for a Hermitian matrix: Algorithm 4.7 of Sleijpen, van der Vorst and Bai (1999). */
import { re } from "../../linalg/complex.ts";
import { norm } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { symmetricEigen } from "../../linalg/dense/symmetric_eigen.ts";
import type { Field } from "../../linalg/field.ts";
import { pick, sortingOrder } from "../../linalg/indices.ts";
import { orthonormalise } from "../../linalg/iterative/gram_schmidt.ts";
import { addProduct, multiply } from "../../linalg/multiply.ts";
import type { LinearMap } from "../../linalg/operator.ts";
import { bordered, Columns, directionsIn, Joiner } from "./columns.ts";
import { type Constraints, projector } from "./correction.ts";
import type { MatrixPolynomial } from "./matrix_polynomial.ts";
import {
  DEPENDENCE,
  type EigenPair,
  type Eigenpairs,
  type EigenSpace,
  EMPTY,
  type Rank,
} from "./subspace.ts";

/** A basis V that is not orthonormal, but whose image W = (A - tau I) V is. Tau must not be an eigenvalue. */
export class HarmonicSpace implements EigenSpace {
  readonly #V: Columns;
  readonly #W: Columns;
  readonly #Q: Columns;
  readonly #shifted: LinearMap;
  readonly #found: number[] = [];
  /** W^H V, whose eigenvalues are 1 / (harmonic Ritz value - tau). */
  #projected = EMPTY;
  #inverses: Float64Array = new Float64Array();
  #S = EMPTY;
  readonly #joiner = new Joiner();

  constructor(problem: MatrixPolynomial, field: Field, readonly rank: Rank, readonly tau: number) {
    [this.#V, this.#W, this.#Q] = [0, 1, 2].map(() => new Columns(problem.order, field));
    this.#shifted = problem.at(tau);
  }

  get basis(): DenseMatrix {
    return this.#V.all;
  }

  /** W. */
  get image(): DenseMatrix {
    return this.#W.all;
  }

  get size(): number {
    return this.basis.cols;
  }

  get settled(): number {
    return this.#found.length;
  }

  extend(direction: DenseMatrix): boolean {
    const Q = this.#Q.all, before = this.size, options = { dependence: DEPENDENCE };
    const T = orthonormalise(directionsIn(Q.field, direction), [Q], options).vectors;
    for (let j = 0; j < T.cols && this.size + Q.cols < Q.rows; j++) {
      const t = T.columns(j, j + 1), w = orthonormalise(this.#shifted.apply(t), [this.image], options);
      if (w.vectors.cols === 0) continue;
      addProduct(t, this.basis, w.coefficients.rowRange(0, this.size), -1);
      this.#V.append(t.scale(1 / w.remainders[0]));
      this.#W.append(w.vectors);
    }
    this.#projected = bordered(this.#projected, this.image, this.basis);
    return this.size > before;
  }

  extract(): EigenPair | undefined {
    if (this.size === 0) return undefined;
    const { values, vectors } = symmetricEigen(this.#projected);
    const harmonic = values.map((inverse) => this.tau + 1 / inverse),
      order = sortingOrder(harmonic.map(this.rank));
    [this.#inverses, this.#S] = [pick(values, order), vectors.takeColumns(order)];
    const s = this.#S.columns(0, 1), vector = multiply(this.basis, s), length = norm(vector);
    // The Rayleigh quotient is a better value than the harmonic one.
    const offset = this.#inverses[0] / (length * length);
    const residual = multiply(this.image, s).scale(1 / length).add(vector.scale(1 / length), -offset);
    const defect = projector(this.#Q.all).apply(residual), rivals = [...pick(harmonic, order.subarray(1))];
    return { value: this.tau + offset, vector, slope: vector, defect, residual: norm(defect), rivals };
  }

  lock({ value, vector }: EigenPair): number {
    this.#found.push(re(value));
    this.#Q.append(orthonormalise(vector.clone(), [this.#Q.all]).vectors);
    this.#keep(1, this.size);
    return 1;
  }

  restart(size: number): void {
    this.#keep(0, size);
  }

  constraints(pair?: EigenPair): Constraints {
    const vectors = pair ? this.#joiner.join(this.#Q.all, pair.vector) : this.#Q.all;
    return { left: vectors, right: vectors };
  }

  solution(): Eigenpairs {
    return { values: this.#found, vectors: this.#Q.all };
  }

  #keep(first: number, end: number): void {
    for (const columns of [this.#V, this.#W]) columns.rotate(this.#S.columns(first, end));
    this.#inverses = this.#inverses.subarray(first, end);
    this.#projected = DenseMatrix.diagonal(this.#inverses);
    this.#S = DenseMatrix.identity(end - first);
  }
}
