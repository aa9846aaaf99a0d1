/** The matrices H_i(lambda) = A_i0 - sum_j lambda_j A_ij of a multiparameter problem, and their norms. */
import { abs, fieldOfScalars, negate } from "../linalg/complex.ts";
import { toDense } from "../linalg/convert.ts";
import { norm } from "../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../linalg/dense/matrix.ts";
import { norm2 } from "../linalg/dense/svd.ts";
import { commonField, type Field, type Scalar } from "../linalg/field.ts";
import { estimateNorm } from "../linalg/iterative/norm_estimate.ts";
import { addProduct, type Matrix } from "../linalg/multiply.ts";
import { asPreconditioner } from "../linalg/operator.ts";

/** One value for each parameter. */
export type Tuple = readonly Scalar[];

/** For each equation, [A_i0, A_i1, ..., A_ik]. */
export type Coefficients<M extends Matrix = Matrix> = readonly (readonly M[])[];

/** Up to this order a norm is computed, and above it estimated. */
const MOST_EXACT = 100;
const POWER_STEPS = 40;

/** The 2-norm. An estimate is a few per cent too low at worst, so it can only overstate a backward error. */
function spectralNorm(A: Matrix): number {
  return A.rows <= MOST_EXACT ? norm2(A) : estimateNorm(asPreconditioner(A), POWER_STEPS);
}

/** The equations of a problem, dense or sparse: `new Equations(problem.equations)`. */
export class Equations {
  readonly sizes: readonly number[];
  readonly field: Field;
  #norms?: number[][];
  #dense?: DenseMatrix[][];

  /** Takes the matrices without copying or checking them. */
  constructor(readonly matrices: Coefficients) {
    this.sizes = matrices.map(([A]) => A.rows);
    this.field = commonField(...matrices.flat());
  }

  /** The 2-norm of each matrix. */
  get norms(): readonly (readonly number[])[] {
    return this.#norms ??= this.matrices.map((equation) => equation.map(spectralNorm));
  }

  /** The matrices in dense storage. They must not be changed. */
  get dense(): Coefficients<DenseMatrix> {
    return this.#dense ??= this.matrices.map((equation) => equation.map((A) => toDense(A)));
  }

  /** The size of each parameter at which its terms weigh as much as the left sides. */
  get units(): number[] {
    return this.sizes.map((_, j) => {
      const shares = this.norms.map((norms) => norms[0] > 0 ? norms[j + 1] / norms[0] : 0);
      return 1 / (Math.max(...shares) || 1);
    });
  }

  /** The field of H_i(value). */
  fieldAt(value: Tuple): Field {
    return this.field === "complex" ? "complex" : fieldOfScalars(value);
  }

  /** H_i(value), as a new dense matrix. */
  at(i: number, value: Tuple): DenseMatrix {
    const [left, ...right] = this.dense[i];
    const H = DenseMatrix.zeros(left.rows, left.cols, this.fieldAt(value)).assign(left);
    return right.reduce((sum, A, j) => sum.add(A, negate(value[j])), H);
  }

  /** H_i(value) X, by products with the matrices as they are stored. */
  apply(i: number, value: Tuple, X: DenseMatrix): DenseMatrix {
    const Y = DenseMatrix.zeros(X.rows, X.cols, X.field === "complex" ? "complex" : this.fieldAt(value));
    return this.matrices[i].reduce<DenseMatrix>(
      (sum, A, j) => addProduct(sum, A, X, j === 0 ? 1 : negate(value[j - 1])),
      Y,
    );
  }

  /** |A_i0| + sum_j |value_j| |A_ij|, against which a residual of equation i is measured. */
  weight(i: number, value: Tuple): number {
    return value.reduce<number>((sum, z, j) => sum + abs(z) * this.norms[i][j + 1], this.norms[i][0]);
  }

  /** |H_i(value) x| / (weight |x|): the least relative change of equation i's matrices that makes the pair exact. */
  misfit(i: number, value: Tuple, x: DenseMatrix): number {
    const residual = norm(this.apply(i, value, x)) / norm(x);
    return residual === 0 ? 0 : residual / this.weight(i, value);
  }

  /** The largest misfit: the normwise backward error (Hochstenbach and Plestenjak 2003). */
  backwardError(value: Tuple, vectors: readonly DenseMatrix[]): number {
    return Math.max(...vectors.map((x, i) => this.misfit(i, value, x)));
  }
}
