import { prepared } from "../allocation.ts";
import type { Indices } from "../indices.ts";
import { DenseMatrix } from "./matrix.ts";

/** Memory for one short-lived real matrix after another. The first touch of new memory costs more than clearing it. */
export class Scratch {
  #data = new Float64Array(0);

  /** A matrix of more than `mostKept` entries gets memory of its own, which goes when it does. */
  constructor(readonly mostKept: number = Infinity) {}

  /** A matrix of zeros, which is valid until the next one is asked for. */
  zeros(rows: number, cols: number): DenseMatrix {
    const size = rows * cols;
    if (size > this.mostKept) return DenseMatrix.zeros(rows, cols);
    if (size <= this.#data.length) this.#data.fill(0, 0, size);
    else this.#data = prepared(new Float64Array(Math.max(size, 2 * this.#data.length)));
    return new DenseMatrix(rows, cols, this.#data.subarray(0, size));
  }

  /** The same, filled with the listed rows of A. */
  rowsOf({ cols, data, ld }: DenseMatrix, rows: Indices): DenseMatrix {
    const taken = this.zeros(rows.length, cols), to = taken.data;
    for (let j = 0, p = 0; j < cols; j++) {
      for (let i = 0; i < rows.length; i++) to[p++] = data[rows[i] + j * ld];
    }
    return taken;
  }
}
