/** A symmetric pair (K, M) with a semidefinite M, and the factorisations of K - shift M. */
import { InputError, listSome } from "../errors.ts";
import type { DenseMatrix } from "../linalg/dense/matrix.ts";
import type { Indices } from "../linalg/indices.ts";
import type { Analysis } from "../linalg/sparse/analysis.ts";
import { diagnose, regularCholesky } from "../linalg/sparse/definiteness.ts";
import type { WeightedSum } from "../linalg/sparse/equilibration.ts";
import type { SparseFactor } from "../linalg/sparse/factor.ts";
import { analyseTogether, sparseInertia, sparseLdl } from "../linalg/sparse/factorise.ts";
import { SparseMatrix } from "../linalg/sparse/matrix.ts";
import type { Deflation } from "./zero_rows.ts";

/** The first shift tried, as a share of the low ratio: far above the noise of rigid modes, below most other modes. */
const FIRST_SHIFT = 1e-11;
/**
 * Ratios this far below the low one belong to a very soft part, which the first shift must not drown. Those that
 * are further down still are squares of roundings.
 */
const SOFT = { from: 1e-8, to: 1e-26 };
/** Up to so many very soft DOFs may be the rigid coordinates of a reduced model, whose stiffness is rounding. */
const RIGID_COORDINATES = 6;
/** A motion with a smaller share of the mass that its DOFs suggest has none: its eigenvalue is infinite. */
export const MASSLESS = 1e-10;
/** Eigenvalues up to this multiple of the least diagonal ratio are finite without a look at their vectors. */
export const SURELY_FINITE = 1e6;

/** A shift below every eigenvalue, and the Cholesky factor there. It has room for a congruence with M. */
export interface Floor {
  readonly shift: number;
  readonly factor: SparseFactor;
}

/** Order statistics of |K_ii| / M_ii: the scale of the spectrum, in any units. */
export interface DiagonalRatios {
  readonly least: number;
  readonly low: number;
  readonly median: number;
  readonly greatest: number;
}

/** The sum of weights[i] x[i]^2 for each column x. */
export function weightedSquares(weights: Float64Array, X: DenseMatrix): Float64Array {
  return new Float64Array(X.cols).map((_, j) => {
    const x = X.column(j);
    let sum = 0;
    for (let i = 0; i < x.length; i++) sum += weights[i] * x[i] * x[i];
    return sum;
  });
}

/** The moduli of the terms that made up each diagonal entry, added up. Rounding is relative to these. */
export interface DiagonalSizes {
  readonly K: Float64Array;
  readonly M: Float64Array;
}

/** What may be known of a pencil already. */
export interface PencilOptions {
  /** Names rows in messages. */
  nameDofs?: (rows: Indices) => string;
  analysis?: Analysis;
  /** For condensed matrices, whose own diagonals may be all rounding. */
  sizes?: DiagonalSizes;
  /** Zero rows of K whose eigenvalues are neither found nor counted. */
  deflation?: Deflation;
  /** Whether a tiny diagonal of K may be a true stiffness. That of a projection is more often rounding. */
  graded?: boolean;
}

/** The pair, with one symbolic analysis for every shift. */
export class Pencil {
  readonly order: number;
  /** The sizes of the diagonals. */
  readonly diagonalK: Float64Array;
  readonly diagonalM: Float64Array;
  readonly ratios: DiagonalRatios;
  readonly nameDofs: (rows: Indices) => string;
  readonly deflation?: Deflation;
  /** Some DOFs are softer than the rest by many decades. */
  readonly graded: boolean;
  readonly #firstDepth: number;
  #analysis?: Analysis;

  constructor(
    readonly K: SparseMatrix,
    readonly M: SparseMatrix,
    { nameDofs, analysis, sizes, deflation, graded }: PencilOptions = {},
  ) {
    this.nameDofs = nameDofs ?? ((rows) => `rows ${listSome(rows)}`);
    this.#analysis = analysis;
    this.deflation = deflation;
    this.order = K.rows;
    this.diagonalK = sizes?.K ?? K.diagonal().map(Math.abs);
    this.diagonalM = sizes?.M ?? M.diagonal().map(Math.abs);
    const ratios = this.diagonalK.map((k, i) => k / this.diagonalM[i]).filter((r) => r > 0 && r < Infinity)
      .sort();
    const at = (share: number): number =>
      ratios[Math.floor(share * (ratios.length - 1))] ?? this.#ratioOfSums();
    const usual = at(0.1),
      soft = ratios.filter((r) => graded && r < SOFT.from * usual && r > SOFT.to * usual);
    const lowest = soft.length > 0 ? soft[0] / SOFT.from : usual;
    this.graded = soft.length > 0;
    this.#firstDepth = FIRST_SHIFT * lowest;
    const low = soft.length > RIGID_COORDINATES ? lowest : usual;
    this.ratios = { least: at(0), low, median: at(0.5), greatest: at(1) };
  }

  /** The ordering, which is made when first needed. */
  get analysis(): Analysis {
    return this.#analysis ??= analyseTogether(this.K, this.M);
  }

  /** K - shift M. At zero, deflated rows get a stiffness of their own, which touches no other row. */
  shifted(shift: number): WeightedSum {
    if (shift === 0 && this.deflation) {
      return [[1, this.K], [1, SparseMatrix.diagonal(this.#springs(this.deflation))]];
    }
    return shift === 0 ? [[1, this.K]] : [[1, this.K], [-shift, this.M]];
  }

  /** The number of eigenvalues below `limit`, by Sylvester's law of inertia. A `host` lends its idle memory. */
  countBelow(limit: number, host?: SparseFactor): number {
    return sparseInertia(this.shifted(limit), { analysis: this.analysis, host }).negative -
      this.deflatedBelow(limit);
  }

  /** The number of finite eigenvalues, which is the rank of M. */
  countFinite(): number {
    return this.countBelow(this.ratios.greatest / MASSLESS);
  }

  /** How many of the negative pivots at this shift belong to deflated rows. */
  deflatedBelow(shift: number): number {
    return shift > 0 ? this.deflation?.rows.length ?? 0 : 0;
  }

  /** The indefinite factor of K - shift M. */
  factorAt(shift: number): SparseFactor {
    return sparseLdl(this.shifted(shift), { analysis: this.analysis });
  }

  /** The factor at this shift, if K - shift M is safely positive definite. */
  floorAt(shift: number): Floor | undefined {
    const options = { analysis: this.analysis, congruenceWith: this.M };
    const factor = regularCholesky(this.shifted(shift), options, this.#sizesAt(shift));
    return factor && { shift, factor };
  }

  /** Where K - shift M fails to be positive definite, and whether it is merely singular. */
  diagnoseAt(shift: number): { singular: boolean; rows: Int32Array } {
    return diagnose(this.shifted(shift), this.#sizesAt(shift));
  }

  /** Finds a shift just below the spectrum. Throws an `InputError` if the pair has no spectrum to speak of. */
  findFloor(): Floor {
    const { median, greatest } = this.ratios;
    for (let depth = this.#firstDepth;; depth *= 100) {
      const floor = this.floorAt(-depth);
      if (floor) return floor;
      if (depth < median) continue;
      // This far down a free motion with any mass would be held, so one that is still free has none.
      const { singular, rows } = this.diagnoseAt(-depth);
      if (singular) {
        throw new InputError(
          `K and M share a null vector: a motion of ${this.nameDofs(rows)} has neither stiffness nor mass, ` +
            "so every number is an eigenvalue. Constrain that motion, or give it mass.",
        );
      }
      if (depth < 1e4 * greatest) continue;
      throw new InputError(
        `K is indefinite where there is no mass, at ${this.nameDofs(rows)}. ` +
          "Lagrange multipliers are understood only with zeros on the diagonal of K. If these are softened ones, or " +
          "pressures, export the model with them eliminated, or give --kind pencil.",
      );
    }
  }

  #sizesAt(shift: number): Float64Array {
    const springs = shift === 0 && this.deflation ? this.#springs(this.deflation) : undefined;
    return this.diagonalK.map((k, i) => k + (springs?.[i] ?? Math.abs(shift) * this.diagonalM[i]));
  }

  #springs({ rows }: Deflation): Float64Array {
    const springs = new Float64Array(this.order);
    for (const row of rows) springs[row] = this.ratios.median * this.diagonalM[row];
    return springs;
  }

  /** Stands in where no DOF has both stiffness and mass on the diagonal. */
  #ratioOfSums(): number {
    const [k, m] = [this.K, this.M].map(({ values }) =>
      values.reduce((sum, value) => sum + Math.abs(value), 0)
    );
    return k > 0 && m > 0 ? k / m : 1;
  }
}
