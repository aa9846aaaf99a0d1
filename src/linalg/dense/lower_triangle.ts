/** Sums into a real symmetric matrix of which only the lower triangle is kept. What lies above it is scrap. */
import type { Indices } from "../indices.ts";
import type { SparseMatrix } from "../sparse/matrix.ts";
import type { DenseMatrix } from "./matrix.ts";

/** C(at, at) += S, for a symmetric S that is given by its lower triangle. */
export function addLowerAt({ data, ld }: DenseMatrix, at: Int32Array, S: DenseMatrix): void {
  const from = S.data;
  for (let j = 0; j < at.length; j++) {
    for (let i = j, p = j * (S.ld + 1), col = at[j]; i < at.length; i++, p++) {
      const row = at[i];
      data[row >= col ? row + col * ld : col + row * ld] += from[p];
    }
  }
}

/** Adds the first `count` columns of A(rows, rows). `places` is the inverse of `rows`, and anything elsewhere. */
export function addLowerColumns(
  { data, ld }: DenseMatrix,
  { pointers, indices, values }: SparseMatrix,
  { rows, places, count }: { rows: Indices; places: Int32Array; count: number },
): void {
  for (let j = 0; j < count; j++) {
    for (let p = pointers[rows[j]], end = pointers[rows[j] + 1]; p < end; p++) {
      const i = places[indices[p]];
      if (i >= j && i < rows.length && rows[i] === indices[p]) data[i + j * ld] += values[p];
    }
  }
}

/** C := A^T, which gives a block above the diagonal from the one below it. Returns C. */
export function assignTranspose(C: DenseMatrix, { rows, cols, data, ld }: DenseMatrix): DenseMatrix {
  const to = C.data;
  for (let i = 0; i < rows; i++) for (let j = 0, p = i * C.ld; j < cols; j++) to[p + j] = data[i + j * ld];
  return C;
}
