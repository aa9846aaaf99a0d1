/** A sparse LDL^T factor, and the solves with it. */
import { runJob, threadsFor } from "../backend/pool.ts";
import { threadCount } from "../backend/select.ts";
import { counters } from "../counters.ts";
import { DenseMatrix } from "../dense/matrix.ts";
import { requireReal } from "../field.ts";
import { type Inertia, inertiaOf, invertPivots } from "../pivots.ts";
import type { SparseMatrix } from "./matrix.ts";
import type { Fronts, IdleMemory } from "./multifrontal.ts";
import { type Placement, transfer } from "./strips.ts";
import { NARROW, stripJob, type StripMatrix, type StripStep, sweepStrip } from "./sweeps.ts";

/** The strip width at which OpenBLAS overtakes the WebAssembly sweeps. */
const WIDE = 32;
/** Numbers per batch of strips, where one strip to a thread would be too little work to hand out. */
const SMALLEST_BATCH = 2 ** 18;
/** Multiplications below which a batch stays on the calling thread. */
const SMALLEST_SHARED_BATCH = 5e5;

/** The doubles that the solves need, for strips of `height` rows; `mass` is the largest matrix for `congruence`. */
export function solveSpace(height: number, mass?: SparseMatrix): number {
  const strips = 2 * Math.max(threadCount() * WIDE * height, SMALLEST_BATCH) + 2 * WIDE * height;
  return strips + 5 * height + (mass ? 1.5 * mass.nonzeros + height : 0) + 64;
}

/** The factor of a sparse symmetric matrix. It owns its memory, which goes when it does. */
export class SparseFactor {
  readonly order: number;
  readonly inertia: Inertia;
  readonly fronts: Fronts;
  readonly #placement: Placement;
  readonly #inversePivots: StripStep & { step: "pivots" };
  /** The start of the unused part of the factorisation's heap. */
  #free: number;
  #halfway?: Placement;
  #congruent?: StripMatrix;

  /** Use `sparseCholesky` or `sparseLdl`. */
  constructor(fronts: Fronts) {
    const { arena: { numbers, integers }, pivots, pivotRows, analysis, scale } = fronts;
    const n = this.order = pivotRows.length;
    this.inertia = inertiaOf(pivots);
    this.fronts = fronts;
    this.#placement = { rank: analysis.rank, scale };
    this.#free = fronts.heap.start;
    const weights = this.#reserve(2 * n), partners = this.#reserve(n / 2), inverse = invertPivots(pivots);
    pivotRows.forEach((row, k) => {
      const partner = pivots.subdiagonal[k] !== 0
        ? k + 1
        : k > 0 && pivots.subdiagonal[k - 1] !== 0
        ? k - 1
        : k;
      integers[2 * partners + row] = pivotRows[partner];
      numbers[weights + 2 * row] = inverse.diagonal[k];
      numbers[weights + 2 * row + 1] = inverse.subdiagonal[Math.min(k, partner)];
    });
    this.#inversePivots = { step: "pivots", weights, partners };
  }

  /** A^-1 B. Throws if A is singular. */
  solve(B: DenseMatrix, X: DenseMatrix = DenseMatrix.zeros(B.rows, B.cols)): DenseMatrix {
    if (this.inertia.zero > 0) {
      throw new RangeError(`Cannot solve: the matrix has ${this.inertia.zero} zero pivots`);
    }
    counters.solves += B.cols;
    const steps: StripStep[] = [{ step: "forward" }, this.#inversePivots, { step: "backward" }];
    return this.#run(steps, this.#widthFor(B), B, this.#placement, X, this.#placement);
  }

  /** G^-1 B, for a positive definite A = G G^T. Rows that a sparse B does not reach are exactly zero. */
  solveLower(B: DenseMatrix): DenseMatrix {
    counters.solves += B.cols;
    const X = DenseMatrix.zeros(B.rows, B.cols);
    return this.#run([{ step: "forward" }], this.#widthFor(B), B, this.#placement, X, this.#halves());
  }

  /** G^-T B, which completes a solve. X may be B. */
  solveUpper(B: DenseMatrix, X: DenseMatrix = DenseMatrix.zeros(B.rows, B.cols)): DenseMatrix {
    return this.#run([{ step: "backward" }], this.#widthFor(B), B, this.#halves(), X, this.#placement);
  }

  /** Y := G^-1 M G^-T X, for the M that the factor was made with room for. It has the eigenvalues of A^-1 M. */
  congruence(M: SparseMatrix, X: DenseMatrix, Y: DenseMatrix): DenseMatrix {
    counters.solves += X.cols;
    counters.products += X.cols;
    const matrix = this.#congruent ??= this.#load(M);
    const steps: StripStep[] = [{ step: "backward" }, { step: "product", matrix }, { step: "forward" }];
    return this.#run(steps, Math.min(NARROW, this.#widthFor(X)), X, this.#halves(), Y, this.#halves());
  }

  /** Memory that the solves use only while they run. Another factorisation may work in it between them. */
  get idle(): IdleMemory {
    const { backend, arena, heap, entries } = this.fronts;
    return {
      backend,
      arena,
      entries,
      heap: { ...heap, start: this.#free, size: heap.start + heap.size - this.#free },
    };
  }

  #widthFor(B: DenseMatrix): number {
    if (B.cols <= NARROW / 2) return NARROW / 2;
    return this.fronts.backend.name === "native" && B.cols >= 2 * WIDE ? WIDE : NARROW;
  }

  /** Between the two halves of a solve, rows stay in the order of elimination and carry D^-1/2. */
  #halves(): Placement {
    if (this.inertia.positive < this.order) {
      throw new RangeError("Only a positive definite factor has two halves");
    }
    if (this.#halfway) return this.#halfway;
    const { numbers, integers } = this.fronts.arena, { weights } = this.#inversePivots, n = this.order;
    const rows = 2 * this.#reserve(n / 2), roots = this.#reserve(n);
    for (let row = 0; row < n; row++) {
      integers[rows + row] = row;
      numbers[roots + row] = Math.sqrt(numbers[weights + 2 * row]);
    }
    return this.#halfway = {
      rank: integers.subarray(rows, rows + n),
      scale: numbers.subarray(roots, roots + n),
    };
  }

  /** Copies a symmetric matrix in, scaled and reordered like the factor. */
  #load(M: SparseMatrix): StripMatrix {
    const { arena: { numbers, integers }, analysis: { order, rank }, scale } = this.fronts, n = this.order;
    const pointers = this.#reserve((n + 1) / 2), indices = this.#reserve(M.nonzeros / 2);
    const values = this.#reserve(M.nonzeros);
    integers[2 * pointers] = 0;
    for (let row = 0, count = 0; row < n; integers[2 * pointers + ++row] = count) {
      const j = order[row];
      for (let p = M.pointers[j], end = M.pointers[j + 1]; p < end; p++, count++) {
        integers[2 * indices + count] = rank[M.indices[p]];
        numbers[values + count] = scale[j] * M.values[p] * scale[M.indices[p]];
      }
    }
    return { pointers, indices, values };
  }

  #reserve(size: number): number {
    const start = this.#free, { heap } = this.fronts;
    this.#free += 8 * Math.ceil(size / 8);
    if (this.#free > heap.start + heap.size) {
      throw new RangeError("The factor was made without room for this");
    }
    return start;
  }

  #run(
    steps: StripStep[],
    width: number,
    B: DenseMatrix,
    from: Placement,
    X: DenseMatrix,
    to: Placement,
  ): DenseMatrix {
    const { backend, arena, records, heap, analysis, largestFront, division } = this.fronts, n = this.order;
    requireReal("A sparse solve", B, X);
    if (B.rows !== n || X.rows !== n || X.cols !== B.cols) {
      throw new RangeError(`Expected right-hand sides with ${n} rows, found ${B.rows}`);
    }
    if (n === 0) return X;
    const swaps = steps.some(({ step }) => step === "product"),
      stride = width * (n + division.ghosts.length + 2 * largestFront) * (swaps ? 2 : 1);
    const threads = threadsFor(arena), fitting = Math.floor((heap.start + heap.size - this.#free) / stride);
    const batch = Math.min(
      fitting,
      threads * Math.max(1, Math.floor(SMALLEST_BATCH / (threads * width * n))),
    );
    if (batch === 0) throw new RangeError("The factor was made without room for this");
    const work = {
      ...division,
      byProducts: backend.name === "native" && width >= NARROW,
      records,
      largestFront,
      order: n,
      width,
      strips: this.#free,
      stride,
      steps,
    };
    const blas = backend.blas(arena);
    for (let first = 0; first < B.cols; first += batch * width) {
      const tasks = Math.min(batch, Math.ceil((B.cols - first) / width));
      const columnsOf = (A: DenseMatrix, k: number): DenseMatrix =>
        A.columns(first + k * width, Math.min(A.cols, first + (k + 1) * width));
      for (let k = 0; k < tasks; k++) {
        const strip = work.strips + k * stride;
        transfer(backend, blas, {
          direction: "load",
          strip,
          width,
          columns: columnsOf(B, k),
          placement: from,
        });
      }
      if (tasks === 1 && division.halves.length > 0) sweepStrip(blas, work, 0, backend);
      else if (2 * analysis.entries * width * tasks >= SMALLEST_SHARED_BATCH) {
        runJob(stripJob, backend, blas, work, tasks);
      } else for (let k = 0; k < tasks; k++) stripJob.run(blas, work, k);
      for (let k = 0; k < tasks; k++) {
        const strip = work.strips + (swaps ? k + 0.5 : k) * stride;
        transfer(backend, blas, {
          direction: "unload",
          strip,
          width,
          columns: columnsOf(X, k),
          placement: to,
        });
      }
    }
    return X;
  }
}
