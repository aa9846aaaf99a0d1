/** Rayleigh-Ritz extraction for A x = lambda B x with Hermitian A and definite B: Algorithms 4.5 and 5.1. */
import { re } from "../../linalg/complex.ts";
import { columnDots, norm } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { symmetricEigen } from "../../linalg/dense/symmetric_eigen.ts";
import type { Field } from "../../linalg/field.ts";
import { pick } from "../../linalg/indices.ts";
import { orthonormalise } from "../../linalg/iterative/gram_schmidt.ts";
import { addProduct, inner, multiply } from "../../linalg/multiply.ts";
import { withWorkspace } from "../../linalg/workspace.ts";
import { bordered, directionsIn, Joiner } from "./columns.ts";
import type { Constraints } from "./correction.ts";
import type { MatrixPolynomial } from "./matrix_polynomial.ts";
import { claimedFirst, DEPENDENCE, EMPTY, Subspace } from "./subspace.ts";
import type { EigenPair, Eigenpairs, EigenSpace, Rank } from "./subspace.ts";

/** How the space treats its vectors. */
export interface HermitianSpaceOptions {
  /** `soft` leaves converged vectors in the space, and deflates them only in the correction equation. */
  readonly locking?: "hard" | "soft";
  /** Unless it is `after`, a correction is only normalised, which is an experiment of Genseberger and Sleijpen. */
  readonly orthogonalise?: "after" | "before" | "never";
  readonly gramSchmidt?: "classical" | "modified";
}

/** A B-orthonormal basis V with A V, B V and H = V^H A V. */
export class HermitianSpace implements EigenSpace {
  readonly subspace: Subspace;
  /** H, of the vectors that are not locked hard. */
  projected: DenseMatrix = EMPTY;
  /** The values that are locked softly. */
  readonly #soft: number[] = [];
  /** The last extraction: the softly locked pairs, and then the others from the best on. */
  #values: Float64Array = new Float64Array();
  #S = EMPTY;
  readonly #joiners = { vectors: new Joiner(), images: new Joiner() };

  constructor(
    readonly problem: MatrixPolynomial,
    field: Field,
    readonly rank: Rank,
    readonly options: HermitianSpaceOptions = {},
  ) {
    this.subspace = new Subspace(problem, field);
  }

  get basis(): DenseMatrix {
    return this.subspace.active;
  }

  get size(): number {
    return this.basis.cols - this.#soft.length;
  }

  get settled(): number {
    return this.subspace.locked;
  }

  extend(direction: DenseMatrix): boolean {
    const { subspace, problem, options: { orthogonalise = "after", gramSchmidt: variant } } = this;
    const known = { vectors: subspace.vectors.all, images: subspace.images[1].all };
    const grown = withWorkspace((borrow) => {
      const { vectors, images } = orthonormalise(
        directionsIn(known.vectors.field, direction, borrow),
        orthogonalise === "after" ? [known] : [],
        { B: problem.isStandard ? undefined : problem.maps[1], dependence: DEPENDENCE, variant },
      );
      return subspace.append(vectors, [undefined, images]);
    });
    if (!grown) return false;
    this.projected = bordered(this.projected, this.basis, subspace.activeImages[0]);
    return true;
  }

  extract(): EigenPair | undefined {
    const { values, vectors } = symmetricEigen(this.projected), k = this.#soft.length;
    const gap = (locked: number, j: number): number => Math.abs(values[j] - locked);
    const order = claimedFirst(values.length, this.#soft, gap, (j) => this.rank(values[j]));
    [this.#values, this.#S] = [pick(values, order), vectors.takeColumns(order)];
    if (this.size === 0) return undefined;
    const s = this.#S.columns(k, k + 1), value = this.#values[k], [Au, slope] = this.subspace.imagesOf(s);
    // What the errors of the locked vectors leave in the residual cannot be removed from outside them.
    const { left, right } = this.#locked(), defect = Au.add(slope, -value);
    addProduct(defect, left, inner(right, defect), -1);
    const vector = this.problem.isStandard ? slope : multiply(this.basis, s);
    return {
      value,
      vector,
      slope,
      defect,
      residual: norm(defect),
      rivals: [...this.#values.subarray(k + 1)],
    };
  }

  lock({ value }: EigenPair): number {
    if (this.options.locking === "soft") this.#soft.push(re(value));
    else {
      this.#keep(this.#values.length);
      this.subspace.locked++;
      this.#become(this.#values.subarray(1));
    }
    return 1;
  }

  restart(size: number): void {
    this.#keep(this.#soft.length + size);
  }

  constraints(pair?: EigenPair): Constraints {
    if (pair && this.#soft.length === 0) return this.#with(pair.vector, pair.slope);
    return this.widerConstraints(pair ? 1 : 0);
  }

  widerConstraints(count: number): Constraints {
    if (count >= this.size) return this.#with(this.basis, this.subspace.activeImages[1]);
    const S = this.#S.columns(0, this.#soft.length + count);
    return this.#with(multiply(this.basis, S), multiply(this.subspace.activeImages[1], S));
  }

  solution(): Eigenpairs {
    const { subspace } = this;
    if (this.#soft.length > 0) this.extract(), this.#keep(this.#soft.length);
    const [vectors, image] = [subspace.vectors, subspace.images[0]]
      .map(({ all }) => all.columns(0, subspace.locked + this.#soft.length));
    return { values: [...columnDots(vectors, image)], vectors };
  }

  #locked(): Constraints {
    const { vectors, images, locked } = this.subspace;
    return { left: images[1].all.columns(0, locked), right: vectors.all.columns(0, locked) };
  }

  #with(U: DenseMatrix, BU: DenseMatrix): Constraints {
    const { left, right } = this.#locked(), vectors = this.#joiners.vectors.join(right, U);
    if (this.problem.isStandard) return { left: vectors, right: vectors };
    const images = this.#joiners.images.join(left, BU);
    return { left: images, right: images, dual: vectors };
  }

  /** Turns the basis into its first Ritz vectors. */
  #keep(count: number): void {
    this.subspace.rotate(this.#S.columns(0, count));
    this.#become(this.#values.subarray(0, count));
  }

  #become(values: Float64Array): void {
    this.#values = values;
    this.projected = DenseMatrix.diagonal(values);
    this.#S = DenseMatrix.identity(values.length);
  }
}
