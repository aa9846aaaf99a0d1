/**
 * The eigenpairs of largest modulus of a symmetric operator: block Lanczos with full reorthogonalisation and thick
 * restarts (Grimes, Lewis and Simon 1994; Wu and Simon 2000), or a dense solver where that is cheaper.
 *
 * A projected matrix resolves its eigenvalues only relative to the largest. So the search goes in stages: each one
 * locks the pairs within a fixed range of its largest, and the next works in their orthogonal complement. This is
 * what keeps full accuracy beside rigid modes, and beside a shift that hits an eigenvalue.
 */
import { counters } from "../linalg/counters.ts";
import { columnNorms, mirrorLower } from "../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../linalg/dense/matrix.ts";
import { qr } from "../linalg/dense/qr.ts";
import { symmetricEigen } from "../linalg/dense/symmetric_eigen.ts";
import { pick, sortingOrder } from "../linalg/indices.ts";
import { multiply, symmetricInner } from "../linalg/multiply.ts";
import { randomMatrix } from "../linalg/random.ts";
import type { Monitor } from "../problems/monitor.ts";
import { type Metric, OrthonormalBasis } from "./orthonormal_basis.ts";

/** A linear map that is self-adjoint in the inner product of its metric. */
export interface SymmetricOperator {
  readonly order: number;
  /** Y := Op X. */
  apply(X: DenseMatrix, Y: DenseMatrix): void;
  /** The Euclidean inner product, if absent. */
  readonly metric?: Metric;
  /** It reads fewer numbers than a basis holds, and the caller checks that no copy of an eigenvalue is missed. */
  readonly isLight?: boolean;
  /** Whether an eigenvalue is zero but for rounding. The search ends at the first such one. */
  isNull(value: number, vector: () => DenseMatrix): boolean;
}

/** The residual, relative to its eigenvalue, at which a pair has converged. */
export const LANCZOS_TOLERANCE = 1e-10;
/** The same for pairs that a later stage must be orthogonal to, since it magnifies their error. */
const STAGE_TOLERANCE = 1e-13;
/** The spread of eigenvalues that one stage resolves, to this many roundings. */
export const STAGE_RANGE = 1e5;
const MOST_RESTARTS = 200;
/** Up to this order the dense solver is always used. */
const SMALL_ORDER = 128;
const LARGE_ORDER = 100_000;

/** The columns of a block, and the most of a basis. */
function basisShape(order: number, wanted: number, isLight = false): { width: number; size: number } {
  // Eight columns are one strip of a sparse solve, and take in six rigid modes at once. Where a large basis is the
  // main cost, four need a quarter fewer vectors.
  const isLarge = order >= LARGE_ORDER, width = wanted > 200 ? 16 : isLarge && isLight ? 4 : 8;
  const blocks = wanted / width;
  if (width === 4) return { width, size: width * Math.ceil(Math.max(1.7 * blocks, blocks + 8)) };
  // Two more blocks save a few steps, until their memory matters more.
  const spare = isLarge ? Math.max(blocks + 1, 7) : Math.max(blocks + 3, 8);
  return { width, size: width * Math.ceil(blocks + spare) };
}

/** Whether the dense solver finds `wanted` pairs sooner than Lanczos does. */
export function prefersDense(order: number, wanted: number): boolean {
  return order <= Math.max(SMALL_ORDER, 2 * basisShape(order, wanted).size);
}

/** The eigenpairs of a symmetric matrix by descending modulus, and how many of them lie in one stage's range. */
function dominantFirst(T: DenseMatrix): { values: Float64Array; vectors: DenseMatrix; resolved: number } {
  const eigen = symmetricEigen(T), order = sortingOrder(eigen.values.map((value) => -Math.abs(value)));
  const values = pick(eigen.values, order);
  const resolved = values.filter((value) => Math.abs(value) * STAGE_RANGE >= Math.abs(values[0])).length;
  return { values, vectors: eigen.vectors.takeColumns(order), resolved };
}

/** The pairs found so far. Asking for more continues in their complement, from new random vectors. */
export class DominantPairs {
  readonly values: number[] = [];
  /** The index of the first value of each stage. */
  readonly stages: number[] = [];
  /** Every further eigenvalue is zero. */
  exhausted = false;
  /** False once a stage has run out of restarts; its pairs are then the best that it had. */
  converged = true;
  #locked: DenseMatrix;
  #basis?: OrthonormalBasis;
  /** An orthonormal basis of all that is not locked, once the dense solver has taken over. */
  #complement?: DenseMatrix;

  constructor(readonly operator: SymmetricOperator, readonly monitor: Monitor) {
    this.#locked = DenseMatrix.zeros(operator.order, 0);
  }

  /** One orthonormal column per value. The view is valid until the next `find`. */
  get vectors(): DenseMatrix {
    return this.#locked.columns(0, this.values.length);
  }

  /** Searches until there are at least `count` pairs, or no more can be had. */
  find(count: number): void {
    const { order, metric, isLight } = this.operator;
    while (this.values.length < count && !this.exhausted && this.converged) {
      const wanted = count - this.values.length, room = order - this.values.length;
      const { width, size } = basisShape(order, wanted, isLight);
      if (!metric && (this.#complement || prefersDense(room, wanted))) this.#denseStage();
      else if (room >= size + width) this.#lanczosStage(wanted, width, size);
      else this.converged = false;
      if (this.values.length === order) this.exhausted = true;
    }
  }

  #lock(values: Float64Array, vectors: DenseMatrix): void {
    this.#locked = vectors;
    this.stages.push(this.values.length);
    for (const value of values) {
      const j = this.values.length;
      if (this.operator.isNull(value, () => vectors.columns(j, j + 1))) return void (this.exhausted = true);
      this.values.push(value);
    }
  }

  #denseStage(): void {
    const { order } = this.operator, found = this.vectors, { random } = this.monitor;
    const whole = !this.#complement && found.cols === 0;
    const Q = this.#complement ??
      (whole
        ? DenseMatrix.identity(order)
        : qr(DenseMatrix.beside(found, randomMatrix(order, order - found.cols, random))).Q.columns(
          found.cols,
        ));
    const image = DenseMatrix.zeros(order, Q.cols);
    this.operator.apply(Q, image);
    const { values, vectors, resolved } = dominantFirst(
      whole ? mirrorLower(image) : symmetricInner(Q, image),
    );
    const rotated = whole ? vectors : multiply(Q, vectors);
    this.#complement = rotated.columns(resolved);
    this.#lock(values.subarray(0, resolved), DenseMatrix.beside(found, rotated.columns(0, resolved)));
  }

  #basisFor(capacity: number, width: number): OrthonormalBasis {
    if (!this.#basis || this.#basis.capacity < capacity || this.#basis.width < width) {
      const { order, metric } = this.operator;
      // A little spare room lets the next stage use the same memory.
      this.#basis = new OrthonormalBasis(order, capacity + 2 * width, width, this.monitor.random, metric);
      this.#basis.vectors.columns(0, this.values.length).assign(this.vectors);
    }
    return this.#basis;
  }

  #lanczosStage(wanted: number, b: number, size: number): void {
    const { operator, monitor } = this, locked = this.values.length;
    const basis = this.#basisFor(locked + size + b, b);
    const V = basis.vectors.columns(locked), T = DenseMatrix.zeros(size, size);
    V.columns(0, b).assign(randomMatrix(operator.order, b, monitor.random));
    basis.orthonormalise(locked, locked + b);

    // Op V[0..m) = V[0..m) T + V[m..m + b) R E^T, where E is the last b columns of the identity.
    for (let m = b, near = 0, restarts = 0, unchecked = 0;; m += b) {
      counters.iterations++;
      operator.apply(V.columns(m - b, m), V.columns(m, m + b));
      const { along, within: R } = basis.orthonormalise(locked + m, locked + m + b, locked + near);
      T.block(m - b, 0, b, m).assign(along.rowRange(locked).transpose());
      near = m - b;

      // Solve the projected problem only as often as that costs a fraction of the steps.
      const full = m + b > size;
      unchecked += operator.order * b;
      if (!full && (m < 2 * b || unchecked < (m < wanted ? 40 : 8) * m * m)) {
        monitor.progress();
        continue;
      }
      unchecked = 0;
      const { values, vectors: S, resolved } = dominantFirst(mirrorLower(T.block(0, 0, m, m)));
      if (operator.isNull(values[0], () => multiply(V.columns(0, m), S.columns(0, 1)))) {
        return void (this.exhausted = true);
      }
      const residuals = columnNorms(multiply(R, S.rowRange(m - b))).map((r, i) => r / Math.abs(values[i]));
      const splits = resolved < Math.min(wanted, m), goal = splits ? resolved : wanted;
      let converged = 0;
      while (converged < resolved && residuals[converged] <= (splits ? STAGE_TOLERANCE : LANCZOS_TOLERANCE)) {
        converged++;
      }
      monitor.step(
        Math.max(...residuals.subarray(0, Math.min(goal, resolved))),
        locked + converged,
        locked + wanted,
      );

      if (converged >= goal || (full && restarts === MOST_RESTARTS)) {
        const count = Math.max(Math.min(converged, goal + b), goal);
        this.converged = converged >= goal;
        basis.rotate(locked, S.columns(0, count));
        return this.#lock(values.subarray(0, count), basis.vectors);
      }
      if (!full) continue;
      const kept = size - b * Math.round(0.6 * (size - wanted) / b);
      basis.rotate(locked, S.columns(0, kept));
      V.columns(kept, kept + b).assign(V.columns(m, m + b));
      T.clear().addDiagonal(values.subarray(0, kept));
      [m, near, restarts] = [kept, 0, restarts + 1];
    }
  }
}
