/** Temporary matrices for the steps of an iteration. The first touch of new memory costs more than many passes over it. */
import { prepared } from "./allocation.ts";
import { DenseMatrix } from "./dense/matrix.ts";
import { type Field, widthOf } from "./field.ts";

/** Fewer doubles than this come quickly from the allocator. */
const SMALL = 2048;

/** Lends a matrix, whose content is arbitrary. */
export type Borrow = (rows: number, cols: number, field: Field) => DenseMatrix;

/** The idle arrays of each length. A weak reference holds for as long as the thread does not yield. */
let idle: WeakRef<Map<number, Float64Array[]>> | undefined;

function idleArrays(length: number): Float64Array[] {
  let lists = idle?.deref();
  if (!lists) idle = new WeakRef(lists = new Map());
  return lists.get(length) ?? lists.set(length, []).get(length)!;
}

/** Runs `work`, and then takes back what it has borrowed. So it must copy its results out. Calls may nest. */
export function withWorkspace<T>(work: (borrow: Borrow) => T): T {
  const lent: Float64Array[] = [];
  try {
    return work((rows, cols, field) => {
      const size = rows * cols * widthOf(field);
      if (size < SMALL) return DenseMatrix.zeros(rows, cols, field);
      // Lengths are powers of two, so that few arrays serve all requests. What is never touched costs nothing.
      let length = SMALL;
      while (length < size) length *= 2;
      const array = idleArrays(length).pop() ?? prepared(new Float64Array(length));
      lent.push(array);
      return new DenseMatrix(rows, cols, array.subarray(0, size), rows, field);
    });
  } finally {
    for (const array of lent) idleArrays(array.length).push(array);
  }
}
