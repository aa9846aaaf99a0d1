/**
 * An orthonormal basis that grows block by block. It lives in an arena, so its products need no copies. Lanczos needs
 * blocks of full width, normalised at once, where `orthonormalise` goes by columns and drops the dependent ones.
 */
import { backend } from "../linalg/backend/select.ts";
import { columnNorms, largestMagnitude, norm, symmetrise } from "../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../linalg/dense/matrix.ts";
import { symmetricEigen } from "../linalg/dense/symmetric_eigen.ts";
import { assignCombination, subtractCombination, tallInner, tallSpace } from "../linalg/dense/tall.ts";
import { EPSILON } from "../linalg/field.ts";
import { addInner, addProduct, multiply } from "../linalg/multiply.ts";
import { type Random, randomMatrix } from "../linalg/random.ts";

/** Y := B X, for the inner product x^T B y. */
export type Metric = (X: DenseMatrix, Y: DenseMatrix) => void;

/** A pass whose block has no squared singular value below this loses under two digits of orthogonality. */
const WELL_CONDITIONED = 0.01;
const MOST_PASSES = 12;

/** The block as it was given equals V `along` + W `within`, for the basis V before it and the block W as it is now. */
export interface Expansion {
  along: DenseMatrix;
  within: DenseMatrix;
}

/** Up to `capacity` vectors, added in blocks of at most `width`. */
export class OrthonormalBasis {
  readonly vectors: DenseMatrix;
  /** Room for a block under the metric. */
  readonly #weighted: DenseMatrix;

  constructor(
    order: number,
    readonly capacity: number,
    readonly width: number,
    readonly random: Random,
    readonly metric?: Metric,
  ) {
    const extra = metric ? width : 0;
    const arena = backend().arena(order * (capacity + extra) + tallSpace(order, capacity, capacity));
    this.vectors = arena.matrix(order, capacity);
    this.#weighted = arena.matrix(order, extra);
  }

  /**
   * Makes the columns `start` to `end` orthonormal to all before them and to each other, by repeated block
   * Gram-Schmidt with the normalisation of Stathopoulos and Wu (2002). Columns with nothing new in them are replaced
   * by random ones. The block is expected to lie mostly along the columns from `near` on, which are removed first.
   */
  orthonormalise(start: number, end: number, near: number = start): Expansion {
    const b = end - start, W = this.vectors.columns(start, end), along = DenseMatrix.zeros(start, b);
    if (near < start) {
      const C = along.rowRange(near).assign(this.#overlaps(near, start, W));
      subtractCombination(W, this.vectors.columns(near, start), C);
    }
    let within = DenseMatrix.identity(b), noise = 0;
    // The columns may turn out empty one by one, and each then costs two more passes.
    for (let pass = 0; pass < MOST_PASSES + 2 * b; pass++) {
      const overlaps = this.#overlaps(0, end, W),
        C = overlaps.rowRange(0, start),
        G = overlaps.rowRange(start);
      const lengths = G.diagonal().map((square) => Math.sqrt(Math.max(square, 0)));
      if (pass === 0) {
        noise = EPSILON * Math.max(largestMagnitude(lengths), largestMagnitude(columnNorms(along)));
      }
      const weights = columnNorms(within.transpose());
      let replaced = false;
      for (let j = 0; j < b; j++) {
        if (lengths[j] > 0 && (weights[j] === 0 || lengths[j] * weights[j] > noise)) continue;
        W.columns(j, j + 1).assign(randomMatrix(W.rows, 1, this.random));
        within.rowRange(j, j + 1).clear();
        replaced = true;
      }
      if (replaced) continue;

      // With X = D^-1 U L^-1/2 from the eigenpairs of D^-1 (G - C^T C) D^-1, the new block is (W - V C) X.
      const inverse = lengths.map((length) => 1 / length);
      const { values, vectors: U } = symmetricEigen(
        symmetrise(addInner(G, C, C, -1)).scaleRows(inverse).scaleColumns(inverse),
      );
      const roots = values.map((value) => Math.sqrt(Math.max(value, 64 * EPSILON)));
      const X = U.clone().scaleRows(inverse).scaleColumns(roots.map((root) => 1 / root));
      const combination = DenseMatrix.zeros(end, b), removed = combination.rowRange(0, start);
      addProduct(removed, C, X, -1);
      combination.rowRange(start).assign(X);
      assignCombination(W, this.vectors.columns(0, end), combination);
      addProduct(along, C, within);
      within = multiply(U.transpose().scaleRows(roots).scaleColumns(lengths), within);
      if (values[0] > WELL_CONDITIONED && norm(removed) < 0.5) return { along, within };
    }
    throw new Error(`Could not extend an orthonormal basis of ${start} vectors of order ${W.rows}`);
  }

  /** Replaces the first columns from `start` on by combinations of those columns: V := V S. */
  rotate(start: number, S: DenseMatrix): void {
    const V = this.vectors.columns(start, start + S.rows);
    assignCombination(V.columns(0, S.cols), V, S);
  }

  /** The inner products of the columns `start` to `end` with W. */
  #overlaps(start: number, end: number, W: DenseMatrix): DenseMatrix {
    const weighted = this.metric ? this.#weighted.columns(0, W.cols) : W;
    this.metric?.(W, weighted);
    return tallInner(this.vectors.columns(start, end), weighted);
  }
}
