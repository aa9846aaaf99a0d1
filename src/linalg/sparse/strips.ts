/** Between columns and strips, which hold a few columns by rows, reordered and scaled. */
import type { Backend } from "../backend/backend.ts";
import type { Blas } from "../backend/blas.ts";
import { type Job, runJob } from "../backend/pool.ts";
import type { Address } from "../backend/wasm/kernels.ts";
import type { DenseMatrix } from "../dense/matrix.ts";

/** Row i of a matrix, times `scale[i]`, is row `rank[i]` of a strip. */
export interface Placement {
  rank: Int32Array;
  scale: Float64Array;
}

/** Rows at a time: their part of the strip stays in the cache while the columns take turns. */
const ROWS = 256;

/** Below this many numbers, a transfer is over before a worker could help. */
const SMALLEST_SHARED_TRANSFER = 2 ** 17;
const SHARES = 8;

/** A strip at `strip`, and at most `width` columns that are loaded into it or unloaded from it. */
export interface Transfer {
  readonly direction: "load" | "unload";
  readonly strip: Address;
  readonly width: number;
  readonly columns: Columns;
  readonly placement: Placement;
}

type Columns = Pick<DenseMatrix, "rows" | "cols" | "ld" | "data">;

/** Task i moves share i of the rows. */
export const transferJob: Job<Transfer> = {
  module: import.meta.url,
  name: "transferJob",
  run({ arena }, { direction, strip, width, columns, placement }, share): void {
    const { rows } = columns, numbers = arena.numbers.subarray(strip, strip + width * rows);
    const length = ROWS * Math.ceil(rows / ROWS / SHARES),
      move = direction === "load" ? loadRows : unloadRows;
    for (let i = share * length, end = Math.min(rows, i + length); i < end; i += ROWS) {
      move(numbers, width, columns, placement, i, Math.min(end, i + ROWS));
    }
  },
};

/** Carries out a transfer, on all threads if they can reach its arrays. */
export function transfer(backend: Backend, blas: Blas, work: Transfer): void {
  const { direction, strip, width, columns: { rows, cols, data }, placement: { rank, scale } } = work;
  if (direction === "load" && cols < width) blas.arena.numbers.fill(0, strip, strip + width * rows);
  const isShared = [data, rank, scale].every(({ buffer }) => buffer instanceof SharedArrayBuffer);
  if (isShared && rows * cols >= SMALLEST_SHARED_TRANSFER) runJob(transferJob, backend, blas, work, SHARES);
  else for (let share = 0; share < SHARES; share++) transferJob.run(blas, work, share);
}

function loadRows(
  strip: Float64Array,
  width: number,
  { cols, ld, data }: Columns,
  { rank, scale }: Placement,
  first: number,
  end: number,
): void {
  let c = 0;
  for (; c + 4 <= cols; c += 4) {
    for (let i = first, p = first + c * ld; i < end; i++, p++) {
      const q = width * rank[i] + c, factor = scale[i];
      strip[q] = factor * data[p];
      strip[q + 1] = factor * data[p + ld];
      strip[q + 2] = factor * data[p + 2 * ld];
      strip[q + 3] = factor * data[p + 3 * ld];
    }
  }
  for (; c < cols; c++) {
    for (let i = first; i < end; i++) strip[width * rank[i] + c] = scale[i] * data[i + c * ld];
  }
}

function unloadRows(
  strip: Float64Array,
  width: number,
  { cols, ld, data }: Columns,
  { rank, scale }: Placement,
  first: number,
  end: number,
): void {
  let c = 0;
  for (; c + 4 <= cols; c += 4) {
    for (let i = first, p = first + c * ld; i < end; i++, p++) {
      const q = width * rank[i] + c, factor = scale[i];
      data[p] = factor * strip[q];
      data[p + ld] = factor * strip[q + 1];
      data[p + 2 * ld] = factor * strip[q + 2];
      data[p + 3 * ld] = factor * strip[q + 3];
    }
  }
  for (; c < cols; c++) {
    for (let i = first; i < end; i++) data[i + c * ld] = scale[i] * strip[width * rank[i] + c];
  }
}
