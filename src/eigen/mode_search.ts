/** The modes nearest a shift, through the spectral transformation theta = 1 / (lambda - shift). */
import { columnDots } from "../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../linalg/dense/matrix.ts";
import { EPSILON } from "../linalg/field.ts";
import { addProduct, gemm, inner } from "../linalg/multiply.ts";
import { combine } from "../linalg/sparse/combine.ts";
import type { SparseFactor } from "../linalg/sparse/factor.ts";
import type { Monitor } from "../problems/monitor.ts";
import { checkDistances } from "./far_shift.ts";
import { DominantPairs, LANCZOS_TOLERANCE, type SymmetricOperator } from "./lanczos.ts";
import { type Floor, MASSLESS, type Pencil, SURELY_FINITE, weightedSquares } from "./pencil.ts";
import { deflatedMass, settle } from "./zero_rows.ts";

/** A factor with fewer entries per row, like that of a membrane, costs less than a Lanczos basis. */
const LIGHT_FACTOR = 80;
/** How many roundings of K and M an inertia count may be off by, pivot growth included. */
const COUNT_ROUNDINGS = 64;

interface Transformation extends Pick<SymmetricOperator, "apply" | "metric" | "isLight"> {
  readonly shift: number;
  /** M-orthonormal modes from orthonormal eigenvectors of the operator. */
  modes(vectors: DenseMatrix, values: readonly number[]): DenseMatrix;
  /** The same, of any length. */
  motions(vectors: DenseMatrix): DenseMatrix;
}

/** A growing set of finite modes, roughly the nearest to a shift; only an inertia count can tell if one is missing. */
export class ModeSearch {
  readonly values: number[] = [];
  /** How far rounding may move each value, or a count near it. */
  readonly uncertainty: number[] = [];
  /** M-orthonormal, in the order of `values`. */
  vectors: DenseMatrix;
  /** The size of the terms that make up each value. */
  readonly #sizes: number[] = [];
  readonly #pairs: DominantPairs;

  private constructor(
    readonly pencil: Pencil,
    readonly monitor: Monitor,
    readonly factor: SparseFactor,
    private readonly form: Transformation,
  ) {
    const { order, ratios, diagonalM, M } = pencil, { apply, metric, isLight } = form;
    const isNull = (theta: number, vector: () => DenseMatrix): boolean => {
      const size = Math.abs(form.shift + 1 / theta);
      if (size < SURELY_FINITE * ratios.least) return false;
      if (size * MASSLESS > ratios.greatest) return true;
      const x = form.motions(vector());
      return columnDots(x, inner(M, x))[0] <= MASSLESS * weightedSquares(diagonalM, x)[0];
    };
    this.#pairs = new DominantPairs({ order, apply, metric, isLight, isNull }, monitor);
    this.vectors = DenseMatrix.zeros(order, 0);
  }

  /**
   * From the bottom of the spectrum. With K - shift M = G G^T the operator is G^-1 M G^-T, symmetric in the
   * Euclidean inner product, to which a singular M only adds the eigenvalue 0.
   */
  static fromBelow(pencil: Pencil, { shift, factor }: Floor, monitor: Monitor): ModeSearch {
    const { M, deflation } = pencil;
    const apply = (X: DenseMatrix, Y: DenseMatrix): DenseMatrix =>
      deflation
        ? Y.assign(factor.solveLower(deflatedMass(deflation, M, factor.solveUpper(X))))
        : factor.congruence(M, X, Y);
    const motions = (Y: DenseMatrix): DenseMatrix =>
      deflation ? settle(deflation, factor.solveUpper(Y)) : factor.solveUpper(Y);
    const modes = (Y: DenseMatrix, theta: readonly number[]): DenseMatrix =>
      motions(Y).scaleColumns(theta.map((value) => 1 / Math.sqrt(value)));
    const isLight = pencil.analysis.entries < LIGHT_FACTOR * pencil.order;
    return new ModeSearch(pencil, monitor, factor, { shift, apply, motions, modes, isLight });
  }

  /**
   * Around a shift inside the spectrum. (K - shift M)^-1 M is self-adjoint for every combination of K and M. The
   * usual M alone is no inner product when it is singular; a little of K makes it one without costing accuracy.
   */
  static around(
    pencil: Pencil,
    shift: number,
    factor: SparseFactor,
    floor: number,
    monitor: Monitor,
  ): ModeSearch {
    const { K, M, deflation } = pencil, B = combine(1, M, 1 / Math.max(pencil.ratios.median, -2 * floor), K);
    return new ModeSearch(pencil, monitor, factor, {
      shift,
      apply: (X, Y) =>
        deflation
          ? settle(deflation, factor.solve(deflatedMass(deflation, M, X.clone()), Y))
          : factor.solve(gemm("T", "N", 1, M, X, 0, Y), Y),
      metric: (X, Y) => gemm("T", "N", 1, B, X, 0, Y),
      motions: (X) => X,
      modes: (X) => X.clone().scaleColumns(columnDots(X, inner(M, X)).map((mass) => 1 / Math.sqrt(mass))),
    });
  }

  /** Every finite mode has been found. */
  get exhausted(): boolean {
    return this.#pairs.exhausted;
  }

  /** False if the iteration gave up; the last modes are then inaccurate. */
  get converged(): boolean {
    return this.#pairs.converged;
  }

  /** Whether these modes are near enough to the shift to have digits. If not, the run falls short. */
  resolves(chosen: Int32Array): boolean {
    const { values, form, pencil, monitor } = this;
    // A floor that is only a precaution against zero modes does not count.
    const origin = Math.max(form.shift, values.reduce((least, value) => Math.min(least, value), Infinity));
    return checkDistances(
      Array.from(chosen, (j) => Math.abs(values[j] - origin)),
      Array.from(chosen, (j) => this.#sizes[j] + pencil.ratios.least),
      monitor,
    );
  }

  /** Searches until there are at least `count` modes, or no more can be had. */
  find(count: number): void {
    const { pencil, form, values } = this, before = values.length;
    this.monitor.phase("iteration", () => {
      this.#pairs.find(count);
      const theta = this.#pairs.values.slice(before),
        X = form.modes(this.#pairs.vectors.columns(before), theta);
      const stiffness = weightedSquares(pencil.diagonalK, X), mass = weightedSquares(pencil.diagonalM, X);
      theta.forEach((value, j) => {
        const lambda = form.shift + 1 / value, size = stiffness[j] + Math.abs(lambda) * mass[j];
        values.push(lambda);
        this.#sizes.push(size);
        this.uncertainty.push(COUNT_ROUNDINGS * EPSILON * size + 2 * LANCZOS_TOLERANCE / Math.abs(value));
      });
      this.vectors = before === 0 ? X : DenseMatrix.beside(this.vectors, X);
      // The way back from the operator magnifies what a mode still holds of those from earlier stages.
      this.#pairs.stages.forEach((start, k, stages) => {
        if (start === 0 || start < before) return;
        const earlier = this.vectors.columns(0, start), own = this.vectors.columns(start, stages[k + 1]);
        addProduct(own, earlier, inner(inner(pencil.M, earlier), own), -1);
      });
    });
  }
}
