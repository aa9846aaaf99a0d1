/** The factors of a product as a cycle of spaces: factor j maps space j to space j + 1, and the last to space 0. */
import { abs } from "../../linalg/complex.ts";
import { norm } from "../../linalg/dense/entrywise.ts";
import type { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { type Scaled, scaled, scaledProduct } from "../../linalg/dense/scaled.ts";
import { type Complex, EPSILON } from "../../linalg/field.ts";
import { estimateNorm } from "../../linalg/iterative/norm_estimate.ts";
import { inner } from "../../linalg/multiply.ts";
import { asOperator, type LinearMap } from "../../linalg/operator.ts";
import { SparseMatrix } from "../../linalg/sparse/matrix.ts";
import type { Coefficient } from "../../problems/coefficient.ts";

/** Products for the first bound on the norm of a factor: three with the factor, and its adjoint between them. */
const POWER_STEPS = { withAdjoint: 5, without: 3 };
/** Times the norm of its factor: a residual this small may be all rounding error. */
export const ROUNDING = 64 * EPSILON;

/** Unit vectors v_j, one in each space, with A_(j-1) v_(j-1) = mu_j v_j + r_j and r_j orthogonal to v_j. */
export interface ProductFit {
  /** The mu_j. */
  readonly gains: readonly Complex[];
  /** The lengths of the r_j. */
  readonly misfits: readonly number[];
  /** The product of the mu_j. */
  readonly value: Scaled;
}

/** An approximate eigenvector of the product, with its companions in the other spaces. */
export interface ProductTuple extends ProductFit {
  /** The v_j, as single columns. The first is the eigenvector, and factor j takes v_j. */
  readonly vectors: readonly DenseMatrix[];
}

/** The product of any number of complex numbers. */
export function productOf(numbers: readonly Complex[]): Scaled {
  return numbers.map((z) => scaled(z)).reduce(scaledProduct);
}

/** Fits each image, which it overwrites with r_j, by a multiple of the unit vector in the same space. */
export function fit(vectors: readonly DenseMatrix[], images: readonly DenseMatrix[]): ProductFit {
  const gains = vectors.map((v, j) => inner(v, images[j]).getComplex(0, 0));
  const misfits = images.map((w, j) => norm(w.add(vectors[j], { re: -gains[j].re, im: -gains[j].im })));
  return { gains, misfits, value: productOf(gains) };
}

/** x / |x|, in place. Zero stays zero. */
export function normalise(x: DenseMatrix): DenseMatrix {
  const length = norm(x);
  if (length === 0) return x;
  // The reciprocal of a subnormal length overflows.
  return length < 1e-300 ? normalise(x.scale(1e300)) : x.scale(1 / length);
}

function isMostlyFull(A: Coefficient): A is SparseMatrix {
  return A instanceof SparseMatrix && 2 * A.nonzeros > A.rows * A.cols;
}

/** The factors of a square product, ready to apply. */
export class Cycle {
  readonly factors: readonly LinearMap[];
  /** The dimension of each space. */
  readonly sizes: readonly number[];
  /** The least of them. No more eigenvalues than this can differ from zero. */
  readonly rank: number;
  /** The spaces in their order, beginning with the first narrowest one. */
  readonly round: readonly number[];
  /** For each space, a lower bound on the 2-norm of the factor that leads into it. `apply` sharpens it. */
  readonly norms: number[];

  constructor(readonly coefficients: readonly Coefficient[]) {
    this.factors = coefficients.map((A, j) => asOperator(isMostlyFull(A) ? A.toDense() : A, `factors[${j}]`));
    this.sizes = coefficients.map(({ cols }) => cols);
    this.rank = this.sizes.reduce((least, size) => Math.min(least, size));
    const first = this.sizes.indexOf(this.rank);
    this.round = this.sizes.map((_, j) => (first + j) % this.length);
    this.norms = this.sizes.map((_, j) => {
      const A = this.factors[this.before(j)];
      return estimateNorm(A, A.applyAdjoint ? POWER_STEPS.withAdjoint : POWER_STEPS.without);
    });
  }

  get length(): number {
    return this.sizes.length;
  }

  get isSquare(): boolean {
    return this.sizes.every((size) => size === this.rank);
  }

  get isReal(): boolean {
    return this.factors.every(({ field }) => field === "real");
  }

  before(j: number): number {
    return (j + this.length - 1) % this.length;
  }

  after(j: number): number {
    return (j + 1) % this.length;
  }

  /** A_j v for a unit vector v of space j. */
  apply(j: number, v: DenseMatrix): DenseMatrix {
    const w = this.factors[j].apply(v), next = this.after(j);
    this.norms[next] = Math.max(this.norms[next], norm(w));
    return w;
  }

  /** The tuple of these unit vectors, from new products. */
  tuple(vectors: readonly DenseMatrix[]): ProductTuple {
    const images = vectors.map((_, j) => this.apply(this.before(j), vectors[this.before(j)]));
    return { vectors, ...fit(vectors, images) };
  }

  /** The first space into which the tuple is mapped as nothing but rounding error, or -1. */
  vanishesIn({ gains, misfits }: ProductFit): number {
    return gains.findIndex((gain, j) => Math.max(abs(gain), misfits[j]) <= ROUNDING * this.norms[j]);
  }

  /** The least relative change in the factors that makes a tuple exact: the largest |r_j| / |A_(j-1)|. */
  backwardError({ misfits }: ProductFit): number {
    return misfits.reduce((worst, r, j) => r === 0 ? worst : Math.max(worst, r / this.norms[j]), 0);
  }

  /**
   * For each space |r_j| / |mu_j|, which is what the relative error of the eigenvalue depends on. A gain counts as
   * large enough for a residual at rounding level to meet the tolerance.
   */
  relativeMisfits({ gains, misfits }: ProductFit, tolerance: number): number[] {
    return misfits.map((r, j) => r && r / Math.max(abs(gains[j]), ROUNDING * this.norms[j] / tolerance));
  }
}
