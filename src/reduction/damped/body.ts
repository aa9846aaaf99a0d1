/** A structure or substructure that may float: its undamped modes, its rigid motions and its flexibility. */
import { findModes, requireCertificate } from "../../eigen/modes.ts";
import { type Floor, Pencil, weightedSquares } from "../../eigen/pencil.ts";
import { MOST_RIGID_MODES, rigidModes } from "../../eigen/rigid_modes.ts";
import { InputError, listSome } from "../../errors.ts";
import { columnDots, columnNorms, largestMagnitude } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { pivotedQr } from "../../linalg/dense/qr.ts";
import { symmetricDefiniteEigen, symmetricEigen } from "../../linalg/dense/symmetric_eigen.ts";
import { complement, indicesWhere } from "../../linalg/indices.ts";
import { congruent, multiply, symmetricInner } from "../../linalg/multiply.ts";
import type { SparseFactor } from "../../linalg/sparse/factor.ts";
import { trySparseCholesky } from "../../linalg/sparse/factorise.ts";
import type { SparseMatrix } from "../../linalg/sparse/matrix.ts";
import type { DampedMatrices } from "../../problems/damped.ts";
import type { Monitor } from "../../problems/monitor.ts";

/** What is left of the damping of a motion that no damper resists: of the terms that cancel, and of a frequency. */
const UNDAMPED = { ofTerms: 1e-13, ofFrequency: 1e-11 };
/** Columns of length 1 that are this close to the span of others add nothing to it. */
const DEPENDENT = 1e-7;

/** Modes, of which a method keeps those of least modulus. */
export interface Kept {
  /** The modulus of each eigenvalue sigma, or each omega, ascending. */
  readonly moduli: readonly number[];
  /** Real. Its leading columns span the leading modes. */
  readonly basis: DenseMatrix;
}

/**
 * The rigid motions, among the M-orthonormal R, that no damper resists. Each adds the generalised mode [0; r] to the
 * regular one [r; 0]. They are combinations of the columns: to test C r = 0 column by column would miss them.
 */
export function undampedMotions({ K, C }: DampedMatrices, R: DenseMatrix, frequency: number): DenseMatrix {
  if (R.cols === 0) return R;
  const terms = (A: SparseMatrix): number => largestMagnitude(weightedSquares(A.diagonal(), R));
  // What the motions leave of K shows how many digits the matrices were written with.
  const rounding = largestMagnitude(columnDots(R, multiply(K, R))) / (terms(K) || 1);
  const noise = Math.max(UNDAMPED.ofTerms, 10 * rounding) * terms(C) + UNDAMPED.ofFrequency * frequency;
  const { values, vectors } = symmetricEigen(congruent(C, R));
  return multiply(R, vectors.takeColumns(indicesWhere(R.cols, (j) => values[j] <= noise)));
}

function weightsOf({ diagonalK, diagonalM, ratios }: Pencil): Float64Array {
  return diagonalM.map((mass, i) => Math.sqrt(mass + diagonalK[i] / ratios.greatest));
}

/** The rigid motions that lie in the span of `candidates`, M-orthonormal. It solves nothing of full size. */
export function rigidMotionsWithin({ K, M }: DampedMatrices, candidates: DenseMatrix): DenseMatrix {
  if (candidates.cols === 0) return candidates;
  const pencil = new Pencil(K, M), weighted = candidates.clone().scaleRows(weightsOf(pencil));
  const scales = columnNorms(weighted).map((length) => length && 1 / length);
  const unit = candidates.clone().scaleColumns(scales);
  const factors = pivotedQr(symmetricInner(weighted.scaleColumns(scales), weighted), "none");
  const X = unit.takeColumns(factors.order.subarray(0, factors.rank(DEPENDENT * DEPENDENT)));
  const stiffness = congruent(K, X);
  // A little of K makes the mass definite, and leaves that of a rigid motion as it is.
  const mass = congruent(M, X).add(stiffness, 1 / pencil.ratios.median);
  const lowest = symmetricDefiniteEigen(stiffness, mass).vectors;
  const Y = multiply(X, lowest.columns(0, Math.min(X.cols, 8 * MOST_RIGID_MODES)));
  const rigid = rigidModes(pencil, columnDots(Y, multiply(K, Y)), Y);
  return Y.takeColumns(indicesWhere(Y.cols, (j) => rigid[j]));
}

/** Matrices with what both the real and the complex modes need of them. */
export class Body implements DampedMatrices {
  readonly K: SparseMatrix;
  readonly C: SparseMatrix;
  readonly M: SparseMatrix;
  readonly order: number;
  /** The rigid motions, M-orthonormal. */
  readonly R: DenseMatrix;
  /** A low elastic frequency in rad/s: the unit of time in which displacements and velocities are alike in size. */
  readonly frequency: number;
  /** The square root of a mass per DOF, which makes translations and rotations alike in size. */
  readonly weights: Float64Array;
  readonly #pencil: Pencil;
  readonly #floor: Floor;
  #inverse?: { free: Int32Array; factor?: SparseFactor };

  /** `name` begins a sentence, as in "Substructure 2". */
  constructor({ K, C, M }: DampedMatrices, readonly name: string, readonly monitor: Monitor) {
    [this.K, this.C, this.M, this.order] = [K, C, M, K.rows];
    const nameDofs = (rows: ArrayLike<number>): string => `rows ${listSome(rows)} of ${name.toLowerCase()}`;
    const pencil = this.#pencil = new Pencil(K, M, { nameDofs });
    this.#floor = pencil.findFloor();
    this.weights = weightsOf(pencil);
    for (let count = MOST_RIGID_MODES + 2;; count *= 2) {
      const { values, vectors } = this.#lowest(count), rigid = rigidModes(pencil, values, vectors);
      if (values.some((value, j) => value <= 0 && !rigid[j])) {
        throw new InputError(`${name} has a negative stiffness: K must be positive semidefinite.`);
      }
      if (rigid.every(Boolean) && values.length === count) continue;
      this.R = vectors.takeColumns(indicesWhere(values.length, (j) => rigid[j]));
      this.frequency = rigid.every(Boolean) ? 1 : Math.sqrt(values.at(-1)!);
      break;
    }
  }

  /** The lowest elastic modes without damping, M-orthonormal; fewer if there are no more. */
  realModes(count: number): Kept {
    if (count === 0) return { moduli: [], basis: DenseMatrix.zeros(this.order, 0) };
    const rigid = this.R.cols, { values, vectors } = this.#lowest(rigid + count);
    return { moduli: Array.from(values.subarray(rigid), Math.sqrt), basis: vectors.columns(rigid) };
  }

  /** K^+ F: the displacements under loads in equilibrium, with one DOF held for each rigid motion. */
  flexibility(F: DenseMatrix): DenseMatrix {
    const { free, factor } = this.#inverse ??= this.#factorise();
    if (free.length === this.order) return factor!.solve(F);
    const U = DenseMatrix.zeros(F.rows, F.cols);
    return factor ? U.putRows(free, factor.solve(F.takeRows(free))) : U;
  }

  #factorise(): { free: Int32Array; factor?: SparseFactor } {
    const { K, R, order, weights } = this;
    const held = R.cols > 0 ? pivotedQr(R.clone().scaleRows(weights).transpose(), "none").order : [];
    const free = complement(held.slice(0, R.cols), order);
    if (free.length === 0) return { free };
    const factor = R.cols > 0
      ? trySparseCholesky(K.block(free, free))
      : trySparseCholesky(K, { analysis: this.#pencil.analysis });
    if (factor) return { free, factor };
    throw new InputError(
      `${this.name} can still move without strain when its ${R.cols} rigid motions are held.`,
    );
  }

  #lowest(count: number): { values: Float64Array; vectors: DenseMatrix } {
    const wanted = { count: Math.min(count, this.order), nearest: -Infinity };
    const modes = findModes(this.#pencil, wanted, this.monitor, this.#floor);
    requireCertificate(modes, this.monitor);
    return modes;
  }
}
