/** The test space of a Petrov-Galerkin extraction, and the small matrices that it gives. */
import { weightedSum } from "../../linalg/dense/blocks.ts";
import { norm } from "../../linalg/dense/entrywise.ts";
import type { DenseMatrix } from "../../linalg/dense/matrix.ts";
import type { Scalar } from "../../linalg/field.ts";
import { orthonormalise } from "../../linalg/iterative/gram_schmidt.ts";
import { addInner, addProduct, inner, multiply } from "../../linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../linalg/random.ts";
import { withWorkspace } from "../../linalg/workspace.ts";
import { bordered, Columns } from "./columns.ts";
import { EMPTY, type Subspace } from "./subspace.ts";

/** A test space that a deflation turns by no more than this stays orthonormal to its square. */
const SMALL_TURN = 1e-6;

/** W^H A_k V for each term A_k, where W is an orthonormal basis of P(tau) V, or is V if there is no tau. */
export class Projection {
  matrices: DenseMatrix[];
  readonly #W?: Columns;
  readonly #random = seededRandom();

  constructor(readonly subspace: Subspace, readonly tau?: Scalar) {
    const { rows, field } = subspace.active;
    this.matrices = subspace.images.map(() => EMPTY);
    if (tau !== undefined) this.#W = new Columns(rows, field);
  }

  /** W. */
  get testBasis(): DenseMatrix {
    return this.#W?.all ?? this.subspace.active;
  }

  /** Catches up with the vectors that the subspace has gained. W stays orthogonal to `deflated`. */
  grow(...deflated: DenseMatrix[]): void {
    const { activeImages: images, problem } = this.subspace, W = this.#W;
    if (W) {
      const gained = images.map((image) => image.columns(W.all.cols)), [{ rows, cols, field }] = images;
      withWorkspace((borrow) => {
        const shifted = weightedSum(problem.weights(this.tau!), gained, borrow);
        W.append(orthonormalise(shifted, [...deflated, W.all]).vectors);
      });
      // Where P(tau) V loses rank, any vector completes the test space.
      const filling = randomMatrix(rows, cols - W.all.cols, this.#random, field);
      if (filling.cols > 0) W.append(orthonormalise(filling, [...deflated, W.all]).vectors);
    }
    this.matrices = this.matrices.map((known, k) => bordered(known, this.testBasis, images[k]));
  }

  /** Forms W anew from the images, which takes no product with the problem. */
  rebuild(...deflated: DenseMatrix[]): void {
    this.#W?.truncate(0);
    this.matrices.fill(EMPTY);
    this.grow(...deflated);
  }

  /**
   * Catches up with a subspace that was rotated by the Schur vectors `right` and has locked the first `count`, for which
   * `deflated` has gained as many. Usually these span what the first of W `left` do, and the others need only a touch.
   */
  deflate(right: DenseMatrix, left: DenseMatrix, count: number, deflated: DenseMatrix): void {
    const W = this.#W;
    if (W?.all.field !== deflated.field || deflated.cols < this.subspace.locked) {
      return this.rebuild(deflated);
    }
    const gained = deflated.columns(deflated.cols - count);
    const leaving = multiply(W.all, left.columns(0, count));
    if (!(norm(addProduct(leaving, gained, inner(gained, leaving), -1)) <= SMALL_TURN)) {
      return this.rebuild(deflated);
    }
    W.rotate(left.columns(count));
    const along = inner(W.all, gained).transpose(), images = this.subspace.activeImages;
    addProduct(W.all, gained, along, -1);
    this.matrices = this.matrices.map((H, k) =>
      addInner(
        inner(left.columns(count), multiply(H, right.columns(count))),
        along,
        inner(images[k], gained).transpose(),
        -1,
      )
    );
  }

  /** Replaces V by V `right`, and W by W `left`. */
  rotate(right: DenseMatrix, left: DenseMatrix): void {
    this.subspace.rotate(right);
    this.#W?.rotate(left);
    this.matrices = this.matrices.map((H) => inner(this.#W ? left : right, multiply(H, right)));
  }
}
