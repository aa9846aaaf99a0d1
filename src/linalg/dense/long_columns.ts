/**
 * Bases that are multiplied by one vector at a time. The portable back end does that in JavaScript and on one thread,
 * unless the basis lies in an arena and the vector is brought to it. The bits are the same either way.
 */
import { Arena } from "../backend/arena.ts";
import type { Op } from "../backend/backend.ts";
import { type Job, runJob } from "../backend/pool.ts";
import { backend } from "../backend/select.ts";
import type { Address } from "../backend/wasm/kernels.ts";
import type { Field } from "../field.ts";
import { DenseMatrix } from "./matrix.ts";
import { tallSpace } from "./tall.ts";

/** Shorter columns do not repay an arena, nor fewer the copying of the vector. */
const LEAST = { rows: 16384, cols: 4 };
/** Fewer entries than this are read before a worker could help. */
const SMALLEST_SHARED = 5e5;
/** The rows of a task in A x, and its columns in A^T x. Each has a cache line for the latter's results. */
const TASK = { rows: 8192, cols: 4, line: 8 };

const homes = new WeakSet<Arena>();

/** A matrix of zeros, with room beside it for `vectorProduct` and for the products of `tall.ts`, if that pays. */
export function longColumns(rows: number, cols: number, field: Field): DenseMatrix {
  const size = rows * (cols + 1) + tallSpace(rows, cols, cols) + 2 * cols + TASK.line;
  const pays = backend().name === "portable" && field === "real" && rows >= LEAST.rows && size <= Arena.LIMIT;
  if (!pays) return DenseMatrix.zeros(rows, cols, field);
  const arena = backend().arena(size);
  homes.add(arena);
  return arena.matrix(rows, cols);
}

/** A product of A or its transpose with a vector. `long` is the operand with as many entries as A has rows. */
interface Product {
  readonly op: Op;
  readonly rows: number;
  readonly cols: number;
  readonly a: Address;
  readonly lda: number;
  readonly alpha: number;
  readonly beta: number;
  readonly long: Address;
  readonly short: Address;
}

/** Task i takes some rows of A x, or some entries of A^T x. */
export const vectorProductJob: Job<Product> = {
  module: import.meta.url,
  name: "vectorProductJob",
  run({ arena: { kernels, scratch } }, { op, rows, cols, a, lda, alpha, beta, long, short }, task): void {
    if (op === "T") {
      const j = task * TASK.cols, y = short + task * TASK.line;
      return kernels.addColumnDots(rows, Math.min(TASK.cols, cols - j), alpha, a + j * lda, lda, long, y);
    }
    const i = task * TASK.rows, height = Math.min(TASK.rows, rows - i);
    kernels.tallCombination(height, 1, cols, alpha, a + i, lda, short, cols, beta, long + i, rows, scratch);
  },
};

/**
 * y := alpha op(A) x + beta y for real operands, if A is a large part of some `longColumns` and x is one column; for
 * the transpose, beta must be 0. Says whether it did that.
 */
export function vectorProduct(
  op: Op,
  alpha: number,
  A: DenseMatrix,
  x: DenseMatrix,
  beta: number,
  y: DenseMatrix,
): boolean {
  const { rows, cols, ld: lda } = A;
  if (rows < LEAST.rows || cols < LEAST.cols || x.cols > 1 || (op === "T" && beta !== 0)) return false;
  const arena = Arena.holding(A);
  if (!arena || !homes.has(arena)) return false;
  const { mark } = arena, blas = backend().blas(arena);
  const tasks = Math.ceil(op === "T" ? cols / TASK.cols : rows / TASK.rows);
  try {
    const long = arena.matrix(rows, 1), short = arena.vector(op === "T" ? tasks * TASK.line : cols).fill(0);
    if (op === "N") short.set(x.column(0));
    if (op === "T" || beta !== 0) long.assign(op === "T" ? x : y);
    const [a, ...operands] = [A, long, short].map(Arena.addressOf);
    const product = { op, rows, cols, a, lda, alpha, beta, long: operands[0], short: operands[1] };
    if (rows * cols >= SMALLEST_SHARED) runJob(vectorProductJob, backend(), blas, product, tasks);
    else for (let task = 0; task < tasks; task++) vectorProductJob.run(blas, product, task);
    if (op === "N") y.assign(long);
    else {for (let j = 0; j < cols; j++) {
        y.data[j] = short[Math.floor(j / TASK.cols) * TASK.line + j % TASK.cols];
      }}
    return true;
  } finally {
    arena.rewind(mark);
  }
}
