/**
 * The partial Schur form A Q = Z R_A, B Q = Z R_B of any pencil: JDQZ, and without B, where Z = Q, JDQR
 * (Fokkema, Sleijpen and van der Vorst 1998). A real space stays real, and holds a conjugate pair as two vectors.
 */
import { abs, divide, negate, simplify } from "../../linalg/complex.ts";
import { eigen } from "../../linalg/dense/eigen.ts";
import { columnDots, norm, symmetrise } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { type GeneralisedSchur, generalisedSchur, sortSchur, startsPair } from "../../linalg/dense/schur.ts";
import { symmetricDefiniteEigen } from "../../linalg/dense/symmetric_eigen.ts";
import type { Field, Scalar } from "../../linalg/field.ts";
import { orthonormalise } from "../../linalg/iterative/gram_schmidt.ts";
import { addProduct, inner, multiply } from "../../linalg/multiply.ts";
import { Columns, Joiner, realIfPossible } from "./columns.ts";
import { type Constraints, projector } from "./correction.ts";
import type { MatrixPolynomial } from "./matrix_polynomial.ts";
import { Projection } from "./projection.ts";
import { type EigenPair, type Eigenpairs, type EigenSpace, type Rank, Subspace } from "./subspace.ts";

/** How to extract. */
export interface SchurSpaceOptions {
  /** The target of a harmonic extraction. Without one the test space is B V. */
  readonly tau?: Scalar;
  /** The solution is then real, with B-orthonormal vectors. */
  readonly hermitian?: boolean;
}

/** An orthonormal basis, orthogonal to the locked Schur vectors Q. */
export class SchurSpace implements EigenSpace {
  readonly subspace: Subspace;
  readonly projection: Projection;
  readonly #Z?: Columns;
  readonly #joiners = { left: new Joiner(), right: new Joiner() };
  #form?: GeneralisedSchur;

  constructor(
    readonly problem: MatrixPolynomial,
    field: Field,
    readonly rank: Rank,
    readonly options: SchurSpaceOptions = {},
  ) {
    this.subspace = new Subspace(problem, field);
    this.projection = new Projection(
      this.subspace,
      options.tau ?? (problem.isStandard ? undefined : Infinity),
    );
    if (!problem.isStandard) this.#Z = new Columns(problem.order, field);
  }

  get basis(): DenseMatrix {
    return this.subspace.active;
  }

  get size(): number {
    return this.basis.cols;
  }

  get settled(): number {
    return this.subspace.locked;
  }

  /** Q. */
  get rightVectors(): DenseMatrix {
    return this.subspace.vectors.all.columns(0, this.settled);
  }

  /** Z, an orthonormal basis of B Q. */
  get leftVectors(): DenseMatrix {
    return this.#Z?.all ?? this.rightVectors;
  }

  extend(direction: DenseMatrix): boolean {
    const grown = this.subspace.extend(direction);
    if (grown) this.projection.grow(this.leftVectors);
    return grown;
  }

  extract(): EigenPair | undefined {
    if (this.size === 0) return undefined;
    const { S, T, Z, values } = this.#form = this.#sorted(1), width = startsPair(S, 0) ? 2 : 1;
    if (!(abs(values[0]) < Infinity)) return undefined;
    const s = Z.columns(0, width), locked = this.leftVectors, { isStandard } = this.problem;
    const outside = (X: DenseMatrix): DenseMatrix => addProduct(X, locked, inner(locked, X), -1);
    const [AU, BU] = this.subspace.imagesOf(s), U = isStandard ? BU : multiply(this.basis, s);
    let [vector, a, slope] = [U, outside(AU), isStandard ? U : outside(BU)], ofPlane = 0;
    if (width === 2) {
      // Locking takes the whole real plane, whose residual may be far above that of its complex eigenvector.
      ofPlane = norm(projector(orthonormalise(slope.clone()).vectors).apply(a));
      const y = eigen(S.block(0, 0, 2, 2), T.block(0, 0, 2, 2), { right: true }).right.columns(0, 1);
      [vector, a, slope] = [vector, a, slope].map((block) => multiply(block, y));
    }
    // The value that makes the residual least; without B, the Rayleigh quotient.
    const length = norm(slope),
      value = simplify(divide(divide(inner(slope, a).getComplex(0, 0), length), length));
    if (!this.problem.isFinite(value)) return undefined;
    const defect = a.add(slope, negate(value));
    const rivals = values.slice(width).sort((p, q) => this.#key(p) - this.#key(q));
    return { value, vector, slope, defect, residual: Math.max(norm(defect), ofPlane), rivals };
  }

  lock(): number {
    const { S, Q, Z } = this.#form!, width = startsPair(S, 0) ? 2 : 1, { subspace } = this;
    subspace.rotate(Z);
    // Z takes B u and not the left Schur vector, which is (A - tau B) u and so inaccurate for a value near tau.
    this.#Z?.append(
      orthonormalise(subspace.activeImages[1].columns(0, width).clone(), [this.#Z.all]).vectors,
    );
    subspace.locked += width;
    this.projection.deflate(Z, Q, width, this.leftVectors);
    return width;
  }

  restart(size: number): void {
    if (size === 0) {
      const none = DenseMatrix.zeros(this.size, 0);
      return this.projection.rotate(none, none);
    }
    const { S, Q, Z } = this.#sorted(size, this.#form), end = startsPair(S, size - 1) ? size + 1 : size;
    this.projection.rotate(Z.columns(0, end), Q.columns(0, end));
  }

  constraints(pair?: EigenPair): Constraints {
    const right = pair ? this.#joiners.right.join(this.rightVectors, pair.vector) : this.rightVectors;
    if (!this.#Z) return { left: right, right };
    const Z = this.leftVectors;
    return {
      left: pair ? this.#joiners.left.join(Z, pair.slope.clone().scale(1 / norm(pair.slope))) : Z,
      right,
    };
  }

  solution(): Eigenpairs {
    const Q = this.rightVectors, images = this.subspace.images.map(({ all }) => all.columns(0, Q.cols));
    if (Q.cols === 0) return { values: [], vectors: Q };
    if (this.options.hermitian) {
      const [A, B] = images.map((image) => symmetrise(inner(Q, image))),
        S = symmetricDefiniteEigen(A, B).vectors;
      const vectors = multiply(Q, S);
      return { values: [...columnDots(vectors, multiply(images[0], S))], vectors };
    }
    const [RA, RB] = images.map((image) => inner(this.leftVectors, image));
    const { values, right } = eigen(RA, RB, { right: true });
    return { values, vectors: multiply(Q, realIfPossible(right)) };
  }

  #key(value: Scalar): number {
    return this.problem.isFinite(value) ? this.rank(value) : Number.MAX_VALUE;
  }

  /** The Schur form of the projected pencil, with its best values first. */
  #sorted(count: number, known?: GeneralisedSchur): GeneralisedSchur {
    const [A, B] = this.projection.matrices, real = this.basis.field === "real";
    const form = known ?? generalisedSchur(A, B, { real });
    try {
      return sortSchur(form, (value) => this.#key(value), count);
    } catch (error) {
      if (!real) throw error;
      // Two blocks of the real form are too close to be exchanged, so the space has to turn complex.
      const identity = DenseMatrix.identity(this.size, "complex");
      this.projection.rotate(identity, identity);
      return this.#sorted(count);
    }
  }
}
