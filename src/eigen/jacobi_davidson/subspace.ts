/** What the search spaces of pencils and polynomials share. */
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { commonField, type Field, type Scalar } from "../../linalg/field.ts";
import { orthonormalise } from "../../linalg/iterative/gram_schmidt.ts";
import { gemm, multiply } from "../../linalg/multiply.ts";
import { withWorkspace } from "../../linalg/workspace.ts";
import { Columns, directionsIn } from "./columns.ts";
import type { Constraints } from "./correction.ts";
import type { RitzPair, SearchSpace } from "./loop.ts";
import type { MatrixPolynomial } from "./matrix_polynomial.ts";

/** A direction with a smaller share outside the space is rounding error. */
export const DEPENDENCE = 1e-13;

/** Orders values: the lower, the more wanted. */
export type Rank = (value: Scalar) => number;

/** An approximate eigenpair (theta, u). Its vectors are valid until the next extraction. */
export interface EigenPair extends RitzPair {
  readonly value: Scalar;
  readonly vector: DenseMatrix;
  /** P(theta) u, without its part in the locked space. */
  readonly defect: DenseMatrix;
  /** B u, or the derivative of P at theta times u. */
  readonly slope: DenseMatrix;
  /** The next best values of the extraction. */
  readonly rivals: readonly Scalar[];
}

/** Eigenvalues, and a column for each. */
export interface Eigenpairs {
  readonly values: Scalar[];
  readonly vectors: DenseMatrix;
}

/** A search space for one eigenvalue parameter. */
export interface EigenSpace extends SearchSpace<EigenPair, DenseMatrix> {
  /** The vectors in which it searches. */
  readonly basis: DenseMatrix;
  /** How many leading columns of the constraints never change again. */
  readonly settled: number;
  /** The constraints from the locked vectors, and from the pair last extracted if it is given. Valid until the next call. */
  constraints(pair?: EigenPair): Constraints;
  /** Those from the best `count` Ritz vectors, or from the whole space, where the extraction allows that. */
  widerConstraints?(count: number): Constraints;
  /** The pairs locked so far. */
  solution(): Eigenpairs;
}

/** An orthonormal basis with its image under each term of the problem. The locked vectors come first. */
export class Subspace {
  readonly vectors: Columns;
  readonly images: readonly Columns[];
  locked = 0;
  readonly #combinations: (DenseMatrix | undefined)[] = [];

  constructor(readonly problem: MatrixPolynomial, field: Field) {
    const { order, maps, isStandard } = problem;
    this.vectors = new Columns(order, field);
    this.images = maps.map((_, k) => isStandard && k === 1 ? this.vectors : new Columns(order, field));
  }

  /** The vectors that are not locked. */
  get active(): DenseMatrix {
    return this.vectors.all.columns(this.locked);
  }

  /** Their images. */
  get activeImages(): DenseMatrix[] {
    return this.images.map(({ all }) => all.columns(this.locked));
  }

  /** The images of the active vectors times S, which take no product with the problem. Valid until the next call. */
  imagesOf(S: DenseMatrix): DenseMatrix[] {
    return this.activeImages.map((image, k) => {
      const field = commonField(image, S), kept = this.#combinations[k];
      const fits = kept?.field === field && kept.cols === S.cols;
      return this.#combinations[k] = fits ? gemm("N", "N", 1, image, S, 0, kept) : multiply(image, S);
    });
  }

  /** Adds what is new in a block, in the standard inner product, and says whether anything was. */
  extend(block: DenseMatrix): boolean {
    const { all } = this.vectors;
    return withWorkspace((borrow) =>
      this.append(
        orthonormalise(directionsIn(all.field, block, borrow), [all], { dependence: DEPENDENCE }).vectors,
      )
    );
  }

  /** Adds vectors as they are, with those of their images that are known. */
  append(block: DenseMatrix, known: readonly (DenseMatrix | undefined)[] = []): boolean {
    this.images.forEach((image, k) => {
      if (image === this.vectors) return;
      if (known[k]) image.append(known[k]);
      else image.appendImage(this.problem.maps[k], block);
    });
    this.vectors.append(block);
    return block.cols > 0;
  }

  /** Replaces the active vectors V by V S, and their images likewise. */
  rotate(S: DenseMatrix): void {
    for (const columns of new Set([this.vectors, ...this.images])) columns.rotate(S);
  }
}

/** The matrix without entries, from which projections grow. */
export const EMPTY: DenseMatrix = DenseMatrix.zeros(0, 0);

/**
 * Soft locking. Locked pairs reappear in every extraction: each claims the unclaimed one of `count` that is least
 * distant from it. Returns the claimed ones in the order of locking, and then the rest by rank.
 */
export function claimedFirst<Locked>(
  count: number,
  locked: readonly Locked[],
  distance: (pair: Locked, index: number) => number,
  rank: (index: number) => number,
): number[] {
  const rest = Array.from({ length: count }, (_, index) => index);
  const claimed = locked.map((pair) => {
    const distances = rest.map((index) => distance(pair, index));
    return rest.splice(distances.indexOf(Math.min(...distances)), 1)[0];
  });
  return [...claimed, ...rest.sort((a, b) => rank(a) - rank(b) || a - b)];
}
