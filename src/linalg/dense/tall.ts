/**
 * Products of a tall real matrix with a few columns, all in one arena. They go by slabs of rows, which stay in the
 * cache and which the threads share. The slabs depend on the sizes alone, so the sums have one order.
 */
import { Arena } from "../backend/arena.ts";
import { type Job, runJob } from "../backend/pool.ts";
import { backend } from "../backend/select.ts";
import type { Address } from "../backend/wasm/kernels.ts";
import { DenseMatrix } from "./matrix.ts";

const SLAB_ROWS = 1024;
/** Runs of slabs. Each is one task, with a work space of its own. */
const MOST_RUNS = 16;
/** Fewer multiplications than this take less time than waking a worker. */
const SMALLEST_SHARED_COST = 2e6;

/** A matrix in the arena. */
type Operand = readonly [at: Address, ld: number];

/** V is `rows` x `depth`, and W is `rows` x `width`. Run i has its work space at `work + i * room`. */
interface Slabs {
  readonly rows: number;
  readonly depth: number;
  readonly width: number;
  readonly runs: number;
  readonly V: Operand;
  readonly W: Operand;
  readonly work: Address;
  readonly room: number;
}

function runCount(rows: number): number {
  return Math.min(MOST_RUNS, Math.ceil(rows / (4 * SLAB_ROWS)));
}

/** The room that these products take in the arena while they run, for a V of `depth` columns and a W of `width`. */
export function tallSpace(rows: number, depth: number, width: number): number {
  return runCount(rows) * Math.max(Math.min(rows, SLAB_ROWS), depth) * width + depth * width + 16;
}

function forEachSlab({ rows, runs }: Slabs, run: number, visit: (row: number, height: number) => void): void {
  const boundary = (k: number): number => k === runs ? rows : 8 * Math.floor(k * rows / runs / 8);
  for (let row = boundary(run), end = boundary(run + 1); row < end; row += SLAB_ROWS) {
    visit(row, Math.min(SLAB_ROWS, end - row));
  }
}

/** Task i leaves its share of V^T W in its work space. */
export const innerJob: Job<Slabs> = {
  module: import.meta.url,
  name: "innerJob",
  run(blas, slabs, run): void {
    const { depth, width, V: [v, ldv], W: [w, ldw] } = slabs, sum = slabs.work + run * slabs.room;
    blas.arena.numbers.fill(0, sum, sum + depth * width);
    forEachSlab(
      slabs,
      run,
      (row, height) =>
        blas.gemm("T", "N", depth, width, height, 1, v + row, ldv, w + row, ldw, 1, sum, depth),
    );
  },
};

/** Task i sets its rows of W to those of V S, or subtracts them. */
export const combinationJob: Job<Slabs & { s: Address; subtract: boolean }> = {
  module: import.meta.url,
  name: "combinationJob",
  run(blas, slabs, run): void {
    const { depth, width, s, V: [v, ldv], W: [w, ldw] } = slabs, product = slabs.work + run * slabs.room;
    forEachSlab(slabs, run, (row, height) => {
      if (slabs.subtract) {
        return blas.gemm("N", "N", height, width, depth, -1, v + row, ldv, s, depth, 1, w + row, ldw);
      }
      blas.gemm("N", "N", height, width, depth, 1, v + row, ldv, s, depth, 0, product, height);
      for (let j = 0; j < width; j++) {
        blas.arena.kernels.copyNumbers(height, product + j * height, w + row + j * ldw);
      }
    });
  },
};

/** Lends `use` the work spaces of a product, and a way to run a job on them. */
function withSlabs<T>(
  V: DenseMatrix,
  W: DenseMatrix,
  room: number,
  use: (arena: Arena, slabs: Slabs, run: <P>(job: Job<P>, payload: P) => void) => T,
): T {
  const arena = Arena.holding(V, W), { rows, cols: depth } = V, width = W.cols, runs = runCount(rows);
  if (!arena || W.rows !== rows) throw new RangeError("Expected two matrices of one height in one arena");
  const operand = (A: DenseMatrix): Operand => [Arena.addressOf(A), A.ld];
  const { mark } = arena, blas = backend().blas(arena), work = arena.allocate(runs * room);
  try {
    return use(
      arena,
      { rows, depth, width, runs, V: operand(V), W: operand(W), work, room },
      (job, payload) => {
        if (rows * depth * width >= SMALLEST_SHARED_COST) runJob(job, backend(), blas, payload, runs);
        else for (let run = 0; run < runs; run++) job.run(blas, payload, run);
      },
    );
  } finally {
    arena.rewind(mark);
  }
}

/** V^T W, outside the arena. */
export function tallInner(V: DenseMatrix, W: DenseMatrix): DenseMatrix {
  return withSlabs(V, W, V.cols * W.cols, ({ numbers }, slabs, run) => {
    run(innerJob, slabs);
    const sum = DenseMatrix.zeros(V.cols, W.cols);
    for (let k = 0; k < slabs.runs; k++) {
      sum.add(new DenseMatrix(V.cols, W.cols, numbers.subarray(slabs.work + k * slabs.room)));
    }
    return sum;
  });
}

function combine(W: DenseMatrix, V: DenseMatrix, S: DenseMatrix, subtract: boolean): void {
  withSlabs(V, W, subtract ? 0 : Math.min(V.rows, SLAB_ROWS) * W.cols, (arena, slabs, run) => {
    run(combinationJob, { ...slabs, s: Arena.addressOf(arena.matrix(V.cols, W.cols).assign(S)), subtract });
  });
}

/** W := V S, where W may be columns of V. S may lie anywhere. */
export function assignCombination(W: DenseMatrix, V: DenseMatrix, S: DenseMatrix): void {
  combine(W, V, S, false);
}

/** W := W - V S, for a W apart from V. */
export function subtractCombination(W: DenseMatrix, V: DenseMatrix, S: DenseMatrix): void {
  combine(W, V, S, true);
}
