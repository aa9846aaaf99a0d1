/** Norms of sparse matrices of either field, and tests of their entries. */
import { InputError } from "../../errors.ts";
import { hypot } from "../complex.ts";
import { type MatrixInput, toSparse } from "../convert.ts";
import { largestMagnitude, vectorNorm } from "../dense/entrywise.ts";
import { widthOf } from "../field.ts";
import { SparseMatrix } from "./matrix.ts";

/** The real matrix of the moduli of the entries. */
export function magnitudes({ rows, cols, pointers, indices, values, field }: SparseMatrix): SparseMatrix {
  const sizes = new Float64Array(indices.length);
  for (let p = 0; p < sizes.length; p++) {
    sizes[p] = field === "real" ? Math.abs(values[p]) : hypot(values[2 * p], values[2 * p + 1]);
  }
  return new SparseMatrix(rows, cols, pointers, indices, sizes);
}

/** The sums of the moduli in each row and in each column. */
export function absoluteSums(A: SparseMatrix): { rows: Float64Array; columns: Float64Array } {
  const rows = new Float64Array(A.rows), columns = new Float64Array(A.cols);
  const { pointers, indices, values } = A.field === "real" ? A : magnitudes(A);
  for (let j = 0; j < A.cols; j++) {
    for (let p = pointers[j]; p < pointers[j + 1]; p++) {
      rows[indices[p]] += Math.abs(values[p]);
      columns[j] += Math.abs(values[p]);
    }
  }
  return { rows, columns };
}

/** The 2-norm of each column. */
export function sparseColumnNorms({ cols, pointers, values, field }: SparseMatrix): Float64Array {
  const width = widthOf(field);
  return new Float64Array(cols).map((_, j) =>
    vectorNorm(values.subarray(pointers[j] * width, pointers[j + 1] * width))
  );
}

/** The largest column sum, the largest row sum, the Frobenius norm or the largest modulus. */
export function sparseNorm(
  A: SparseMatrix,
  kind: "one" | "infinity" | "frobenius" | "max" = "frobenius",
): number {
  if (kind === "frobenius") return vectorNorm(A.values);
  return largestMagnitude(
    kind === "max" ? magnitudes(A).values : absoluteSums(A)[kind === "one" ? "columns" : "rows"],
  );
}

/**
 * Whether A = A^H. Entries (i, j) and (j, i) may differ by `tolerance` times their own size or the geometric mean of
 * the diagonal entries i and j, so a block in small units is not drowned by the others.
 */
export function isHermitian(A: SparseMatrix, tolerance = 0): boolean {
  if (A.rows !== A.cols) return false;
  const { cols, pointers, indices, values } = A, real = A.field === "real";
  const re = (p: number): number => p < 0 ? 0 : values[real ? p : 2 * p];
  const im = (p: number): number => p < 0 || real ? 0 : values[2 * p + 1];
  const size = (x: number, y: number): number => real ? Math.abs(x) : hypot(x, y);
  // The mirror images in a column are asked for from the top down, so each search goes on from the last.
  const next = pointers.slice();
  let roots: Float64Array | undefined;
  for (let j = 0; j < cols; j++) {
    for (let p = pointers[j]; p < pointers[j + 1]; p++) {
      const i = indices[p], end = pointers[i + 1];
      while (next[i] < end && indices[next[i]] < j) next[i]++;
      const q = next[i] < end && indices[next[i]] === j ? next[i] : -1,
        gap = size(re(p) - re(q), im(p) + im(q));
      if (gap === 0) continue;
      if (tolerance === 0) return false;
      roots ??= magnitudes(A).diagonal().map(Math.sqrt);
      const smaller = Math.min(size(re(p), im(p)), size(re(q), im(q)));
      if (!(gap <= tolerance * Math.max(roots[i] * roots[j], smaller))) return false;
    }
  }
  return true;
}

/** The input as a sparse matrix with finite entries. */
export function finiteSparse(input: MatrixInput): SparseMatrix {
  const A = toSparse(input), { values } = A;
  let at = 0;
  while (at < values.length && Number.isFinite(values[at])) at++;
  if (at === values.length) return A;
  const p = Math.floor(at / widthOf(A.field)), j = A.pointers.findIndex((start) => start > p) - 1;
  throw new InputError(`Entry (${A.indices[p]}, ${j}) of the matrix is ${A.values[at]}; it must be finite.`);
}

/** The same for a square one. */
export function finiteSquareSparse(input: MatrixInput): SparseMatrix {
  const A = finiteSparse(input);
  if (A.rows !== A.cols) throw new RangeError(`Expected a square matrix, found ${A.rows} x ${A.cols}`);
  return A;
}
