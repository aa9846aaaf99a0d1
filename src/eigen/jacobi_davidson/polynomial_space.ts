/**
 * Extraction for a matrix polynomial (Sleijpen, Booten, Fokkema and van der Vorst 1996). Eigenvectors of different
 * eigenvalues may be parallel, so none can be projected out: converged ones stay in the space and are passed over.
 */
import { abs, minus } from "../../linalg/complex.ts";
import { padded, weightedSum } from "../../linalg/dense/blocks.ts";
import { norm } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import type { Field, Scalar } from "../../linalg/field.ts";
import { orthonormalise } from "../../linalg/iterative/gram_schmidt.ts";
import { inner, multiply } from "../../linalg/multiply.ts";
import { directionsIn } from "./columns.ts";
import type { Constraints } from "./correction.ts";
import { densePolynomialPairs } from "./linearisation.ts";
import type { MatrixPolynomial } from "./matrix_polynomial.ts";
import { Projection } from "./projection.ts";
import { claimedFirst, DEPENDENCE, EMPTY, Subspace } from "./subspace.ts";
import type { EigenPair, Eigenpairs, EigenSpace, Rank } from "./subspace.ts";

/** Values this close, relatively, may be copies of one, so their vectors decide which is the locked one. */
const SAME_VALUE = 1e-7;
/** A vector with a smaller share outside the locked ones is one of theirs. */
const NOTHING_NEW = 1e-4;

/** A converged pair, with its vector in the coordinates of the basis as far as that reached then. */
interface Locked {
  readonly value: Scalar;
  coordinates: DenseMatrix;
}

/** An orthonormal basis with its image under each coefficient. */
export class PolynomialSpace implements EigenSpace {
  readonly settled = 0;
  readonly #subspace: Subspace;
  readonly #projection: Projection;
  readonly #locked: Locked[] = [];
  /** The coordinates of the unclaimed pairs of the last extraction, from the best on. */
  #candidates = EMPTY;
  /** The dimension that the locked vectors took at the last restart. */
  #reserved = 0;

  /** `tau` is the target of a harmonic extraction. */
  constructor(readonly problem: MatrixPolynomial, field: Field, readonly rank: Rank, tau?: Scalar) {
    this.#subspace = new Subspace(problem, field);
    this.#projection = new Projection(this.#subspace, tau);
  }

  get basis(): DenseMatrix {
    return this.#subspace.active;
  }

  get size(): number {
    return this.basis.cols - this.#reserved;
  }

  extend(direction: DenseMatrix): boolean {
    const grown = this.#subspace.extend(direction);
    if (grown) this.#projection.grow();
    // A full space is not exhausted while it has pairs left, for it has more of them than dimensions.
    return grown || (this.basis.cols === this.basis.rows && this.extract() !== undefined);
  }

  extract(): EigenPair | undefined {
    const { values, vectors } = densePolynomialPairs(this.#projection.matrices), { problem } = this;
    const distance = ({ value, coordinates }: Locked, j: number): number => {
      const overlap = norm(inner(coordinates, vectors.block(0, j, coordinates.rows, 1)));
      const gap = abs(minus(values[j], value)) / (SAME_VALUE * (abs(value) + SAME_VALUE * problem.scale));
      return gap < Infinity ? gap - overlap : Number.MAX_VALUE;
    };
    const isFinite = (j: number): boolean => problem.isFinite(values[j]);
    const order = claimedFirst(
      values.length,
      this.#locked,
      distance,
      (j) => isFinite(j) ? this.rank(values[j]) : 0,
    )
      .slice(this.#locked.length).filter(isFinite);
    this.#candidates = vectors.takeColumns(order);
    if (order.length === 0) return undefined;
    const [value, ...rivals] = order.map((j) => values[j]),
      s = this.#best(value),
      images = this.#subspace.imagesOf(s);
    const defect = weightedSum(problem.weights(value), images),
      slope = weightedSum(problem.slopes(value), images);
    const vector = multiply(this.basis, s), isInherited = norm(s.rowRange(this.#reserved)) < NOTHING_NEW;
    return { value, vector, defect, slope, residual: norm(defect), rivals, isInherited };
  }

  lock({ value }: EigenPair): number {
    this.#locked.push({ value, coordinates: this.#best(value) });
    return 1;
  }

  restart(size: number): void {
    const { cols, field } = this.basis, options = { dependence: DEPENDENCE };
    const locked = orthonormalise(directionsIn(field, this.#lockedCoordinates()), [], options).vectors;
    let S = locked;
    for (let j = 0; j < this.#candidates.cols && S.cols < locked.cols + size; j++) {
      const directions = directionsIn(field, this.#candidates.columns(j, j + 1));
      S = DenseMatrix.beside(S, orthonormalise(directions, [S], options).vectors);
    }
    for (const pair of this.#locked) pair.coordinates = inner(S, padded(pair.coordinates, cols));
    this.#reserved = locked.cols;
    this.#subspace.rotate(S);
    this.#projection.rebuild();
  }

  constraints(pair?: EigenPair): Constraints {
    if (!pair) return { left: this.basis.columns(0, 0), right: this.basis.columns(0, 0) };
    return { left: pair.slope.clone().scale(1 / (norm(pair.slope) || 1)), right: pair.vector };
  }

  solution(): Eigenpairs {
    const values = this.#locked.map(({ value }) => value);
    return { values, vectors: multiply(this.basis, this.#lockedCoordinates()) };
  }

  /** The coordinates of the best pair, which are real if it and the space are. */
  #best(value: Scalar): DenseMatrix {
    const s = this.#candidates.columns(0, 1);
    return typeof value === "number" && this.basis.field === "real" ? s.realPart() : s;
  }

  #lockedCoordinates(): DenseMatrix {
    const { cols } = this.basis;
    return DenseMatrix.beside(
      DenseMatrix.zeros(cols, 0),
      ...this.#locked.map((z) => padded(z.coordinates, cols)),
    );
  }
}
