/** The preconditioner of a run: where it is built, and what is kept of it from step to step. */
import { InputError } from "../../errors.ts";
import { abs, minus } from "../../linalg/complex.ts";
import { norm } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { commonField, type Scalar } from "../../linalg/field.ts";
import { asPreconditioner, byParts, LinearMap } from "../../linalg/operator.ts";
import type { SparseFactor } from "../../linalg/sparse/factor.ts";
import { sparseLdl } from "../../linalg/sparse/factorise.ts";
import { sparseLu } from "../../linalg/sparse/lu/factorise.ts";
import { isHermitian } from "../../linalg/sparse/norms.ts";
import { ilut, jacobi } from "../../linalg/sparse/preconditioners.ts";
import { withWorkspace } from "../../linalg/workspace.ts";
import { bordered, Joiner, realIfPossible } from "./columns.ts";
import { type Constraints, projectedPreconditioner, restriction } from "./correction.ts";
import type { MatrixPolynomial } from "./matrix_polynomial.ts";
import type { JacobiDavidsonOptions } from "./options.ts";
import { type EigenPair, EMPTY } from "./subspace.ts";

/** A leading coefficient with a smaller pivot, once scaled, is singular. */
const SINGULAR_PIVOT = 1e-14;
/** A difference stands in for a solve only if it keeps this share of its terms: of the vector, and of the matrix. */
const SAFE_DIFFERENCE = { vector: 0.01, matrix: 1e-9 };

/** A value, and an approximate inverse of the problem's matrix there. None stands for the identity. */
export interface Pole {
  readonly at: Scalar;
  readonly inverse?: LinearMap;
  /** The inverse is a complete factorisation of that matrix. */
  readonly isExact?: boolean;
}

/** The inverse that a symmetric factor applies. */
export function inverseOf(factor: SparseFactor): LinearMap {
  const shape = { rows: factor.order, cols: factor.order, field: "real" as const };
  return new LinearMap(shape, byParts("real", (B, X) => factor.solve(B, X)));
}

function factorised(problem: MatrixPolynomial, at: Scalar): LinearMap {
  const matrix = problem.matrixAt(at), isInfinite = abs(at) === Infinity;
  if (!isInfinite && matrix.field === "real" && isHermitian(matrix)) {
    const factor = sparseLdl(matrix);
    if (factor.inertia.zero === 0) return inverseOf(factor);
  }
  const factor = sparseLu(matrix, { perturb: true, refine: false });
  if (!isInfinite || factor.smallestPivot > SINGULAR_PIVOT) return factor;
  throw new InputError(
    "The matrix of the highest power of lambda (B, or M) is singular, so the largest eigenvalues are infinite. " +
      "Ask for those near a number instead.",
  );
}

/** Builds preconditioners of one kind, and projects the current one. */
export class Preconditioning {
  readonly kind: Extract<JacobiDavidsonOptions["preconditioner"], string> | "given";
  readonly #given?: LinearMap;
  #pole: Pole = { at: NaN };
  /** Y = K^-1 L and R^H Y for the settled columns, which cost one solve each for the life of a pole. */
  #kept?: { Y: DenseMatrix; G: DenseMatrix };
  #joiner = new Joiner();
  /** The memory of the last image of a residual. */
  #image?: DenseMatrix;

  constructor(readonly problem: MatrixPolynomial, choice: JacobiDavidsonOptions["preconditioner"]) {
    choice ??= problem.matrices ? "factorisation" : "none";
    this.kind = typeof choice === "string" ? choice : "given";
    if (typeof choice !== "string") {
      const { rows, cols } = this.#given = asPreconditioner(choice), n = problem.order;
      if (rows !== n || cols !== n) {
        throw new InputError(`The preconditioner must be ${n} x ${n}, not ${rows} x ${cols}.`);
      }
    } else if (choice !== "none" && !problem.matrices) {
      throw new InputError(
        `The preconditioner ${choice} needs matrices. With operators, pass one of your own.`,
      );
    }
  }

  /** Whether building one is worth many steps. */
  get isCostly(): boolean {
    return this.kind === "factorisation" || this.kind === "ilut";
  }

  /** The one in use. */
  get pole(): Pole {
    return this.#pole;
  }

  set pole(pole: Pole) {
    if (pole.inverse !== this.#pole.inverse) [this.#kept, this.#joiner] = [undefined, new Joiner()];
    this.#pole = pole;
  }

  /** The preconditioner at a value. */
  build(at: Scalar): Pole {
    const { problem, kind } = this, isInfinite = abs(at) === Infinity;
    if (kind === "given" || kind === "none" || (isInfinite && problem.isStandard)) {
      return { at, inverse: this.#given };
    }
    if (kind === "factorisation") return { at, inverse: factorised(problem, at), isExact: true };
    if (kind === "ilut") return { at, inverse: ilut(problem.matrixAt(at)) };
    const [A, B] = problem.matrices!, isPencil = problem.isPencil && !isInfinite;
    return { at, inverse: isPencil ? jacobi(A, at, B) : jacobi(problem.matrixAt(at)) };
  }

  /** The one in use, restricted by constraints whose first `settled` columns never change. Valid until the next. */
  projected(constraints: Constraints, settled: number): LinearMap {
    const { inverse } = this.#pole;
    if (!inverse) return projectedPreconditioner(constraints);
    return projectedPreconditioner(constraints, inverse, ...this.#images(inverse, constraints, settled));
  }

  /**
   * The same with its image of the pair's residual, for one solve less, if the pole is an exact one of a pencil.
   * L must be the settled columns and the pair's slope. Modulo the former, r = K u + (pole - theta) B u, so
   * K^-1 r - u is a multiple of K^-1 B u.
   */
  projectedWithResidual(
    constraints: Constraints,
    settled: number,
    { value, vector, slope, defect }: EigenPair,
  ): { P: LinearMap; image: DenseMatrix } | undefined {
    const { problem } = this, { at, inverse, isExact } = this.#pole;
    if (!inverse || !isExact || !problem.isPencil || abs(at) === Infinity) return;
    if (problem.isRounding(abs(minus(at, value)) * norm(slope), SAFE_DIFFERENCE.matrix, at, vector)) return;
    if (this.#image?.field !== commonField(inverse, defect)) this.#image = undefined;
    const image = this.#image = inverse.apply(defect, this.#image);
    const [Y, G] = withWorkspace((borrow) => {
      const difference = borrow(image.rows, 1, image.field).assign(image).add(vector, -1);
      const isSafe = norm(difference) >= SAFE_DIFFERENCE.vector * norm(vector);
      return this.#images(inverse, constraints, settled, isSafe ? difference : undefined);
    });
    const restrict = restriction(constraints.right, Y, G);
    return {
      P: projectedPreconditioner(constraints, inverse, Y, G),
      image: restrict(image.asField(commonField(image, Y, constraints.right))),
    };
  }

  /** Y with the span of K^-1 L, and R^H Y. `last` is what follows the settled columns of Y, if that is known. */
  #images(
    inverse: LinearMap,
    { left, right }: Constraints,
    settled: number,
    last?: DenseMatrix,
  ): [DenseMatrix, DenseMatrix] {
    const kept = this.#kept ?? { Y: DenseMatrix.zeros(left.rows, 0), G: EMPTY }, known = kept.Y.cols;
    const solved = inverse.apply(realIfPossible(left.columns(known, last ? settled : left.cols)));
    const added = !last ? solved : solved.cols === 0 ? last : DenseMatrix.beside(solved, last);
    const Y = this.#joiner.join(kept.Y, added.asField(commonField(left, added))),
      G = bordered(kept.G, right, Y);
    // A view will do, since the joiner never changes its settled columns.
    if (settled > known) {
      this.#kept = {
        Y: realIfPossible(Y.columns(0, settled)),
        G: realIfPossible(G.block(0, 0, settled, settled)),
      };
    }
    return [Y, G];
  }
}
