/** Products with a real symmetric matrix that has a unit diagonal, and a few dense blocks beside it. */
import { Arena } from "../backend/arena.ts";
import { type Job, runJob } from "../backend/pool.ts";
import { backend } from "../backend/select.ts";
import type { Address } from "../backend/wasm/kernels.ts";
import { counters } from "../counters.ts";
import { sumOf } from "../sums.ts";
import type { DenseMatrix } from "./matrix.ts";

/** A block below the diagonal, not empty, whose first entry is (`row`, `col`). */
export interface Block {
  readonly row: number;
  readonly col: number;
  readonly entries: DenseMatrix;
}

/** The integers that describe a block in an arena: row, col, rows, cols, and the address. */
const RECORD = 5;

interface Operands {
  readonly table: Address;
  readonly count: number;
  readonly order: number;
  readonly width: number;
  readonly x: Address;
  /** Of the products with the lower and with the upper triangle. */
  readonly y: readonly Address[];
}

/** Task 0 adds the product with the blocks, and task 1 that with their transposes. */
export const triangleJob: Job<Operands> = {
  module: import.meta.url,
  name: "triangleJob",
  run(blas, { table, count, order, width, x, y }, task): void {
    for (let k = 0, at = 2 * table; k < count; k++, at += RECORD) {
      const [row, col, m, n, a] = blas.arena.integers.subarray(at, at + RECORD);
      if (task === 0) blas.gemm("N", "N", m, width, n, 1, a, m, x + col, order, 1, y[0] + row, order);
      else blas.gemm("T", "N", n, width, m, 1, a, m, x + row, order, 1, y[1] + col, order);
    }
  },
};

/** The matrix, copied to an arena, for products with at most `width` columns at a time. */
export class SymmetricBlocks {
  readonly #backend = backend();
  readonly #arena: Arena;
  readonly #table: Int32Array;
  readonly #panels: DenseMatrix[];

  constructor(readonly order: number, blocks: readonly Block[], readonly width: number) {
    const size = sumOf(blocks.map(({ entries }) => entries.rows * entries.cols + 8 + RECORD));
    const arena = this.#arena = this.#backend.arena(size + 3 * order * width);
    this.#table = arena.list(RECORD * blocks.length);
    blocks.forEach(({ row, col, entries }, k) => {
      const { rows, cols } = entries, address = Arena.addressOf(arena.matrix(rows, cols).assign(entries));
      this.#table.set([row, col, rows, cols, address], RECORD * k);
    });
    this.#panels = [0, 1, 2].map(() => arena.matrix(order, width));
  }

  /** X := A X. Returns X. */
  apply(X: DenseMatrix): DenseMatrix {
    const { order, width } = this, blas = this.#backend.blas(this.#arena), { addressOf } = Arena;
    counters.products += X.cols;
    for (let j = 0; j < X.cols; j += width) {
      const own = X.columns(j, Math.min(X.cols, j + width));
      const [given, lower, upper] = this.#panels.map((panel) => panel.columns(0, own.cols));
      runJob(triangleJob, this.#backend, blas, {
        ...{ table: addressOf(this.#table), count: this.#table.length / RECORD, order, width: own.cols },
        ...{ x: addressOf(given.assign(own)), y: [addressOf(lower.assign(own)), addressOf(upper.clear())] },
      }, 2);
      own.assign(lower).add(upper);
    }
    return X;
  }
}
