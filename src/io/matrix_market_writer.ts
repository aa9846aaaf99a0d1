/** Writes Matrix Market files. */
import { DenseMatrix } from "../linalg/dense/matrix.ts";
import { widthOf } from "../linalg/field.ts";
import type { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { EXPORT_ROUNDING } from "../problems/matrix_checks.ts";
import { exactText } from "./decimal.ts";

/** How to write a matrix. */
export interface MatrixMarketOptions {
  /** Writes the lower triangle only. The matrix must equal its transpose but for rounding. */
  symmetric?: boolean;
  /** Free text for the head of the file, of any number of lines. */
  comment?: string;
}

/** Characters in a piece of output. */
const PIECE = 2 ** 16;

/**
 * The text of a matrix, piece by piece: an array if it is dense, coordinates if it is sparse. Each number has the
 * fewest digits that give the same double back. Throws a `RangeError` at once if it could not be read back.
 */
export function formatMatrixMarket(
  matrix: DenseMatrix | SparseMatrix,
  { symmetric = false, comment }: MatrixMarketOptions = {},
): Iterable<string> {
  requireWritable(matrix, symmetric);
  const { rows, cols, field } = matrix, isArray = matrix instanceof DenseMatrix, width = widthOf(field);
  return {
    *[Symbol.iterator](): Generator<string> {
      let text = `%%MatrixMarket matrix ${isArray ? "array" : "coordinate"} ${field} ` +
        `${symmetric ? "symmetric" : "general"}\n`;
      for (const line of comment?.split(/\r\n?|\n/) ?? []) text += `% ${line}\n`;
      let count = 0;
      if (!isArray) matrix.forEach((_, i, j) => count += !symmetric || i >= j ? 1 : 0);
      text += `${rows} ${cols}${isArray ? "" : ` ${count}`}\n`;
      for (let j = 0; j < cols; j++) {
        const { values, indices } = columnOf(matrix, j);
        for (let k = 0; k * width < values.length; k++) {
          const i = indices ? indices[k] : k;
          if (symmetric && i < j) continue;
          if (indices) text += `${i + 1} ${j + 1} `;
          text += width === 1
            ? `${exactText(values[k])}\n`
            : `${exactText(values[2 * k])} ${exactText(values[2 * k + 1])}\n`;
          if (text.length < PIECE) continue;
          yield text;
          text = "";
        }
      }
      yield text;
    },
  };
}

/** The stored numbers of a column, with their rows if the matrix is sparse. */
function columnOf(A: DenseMatrix | SparseMatrix, j: number): { values: Float64Array; indices?: Int32Array } {
  if (A instanceof DenseMatrix) return { values: A.column(j) };
  const start = A.pointers[j], end = A.pointers[j + 1], width = widthOf(A.field);
  return { values: A.values.subarray(start * width, end * width), indices: A.indices.subarray(start, end) };
}

function requireWritable(A: DenseMatrix | SparseMatrix, symmetric: boolean): void {
  if (symmetric && (A.rows !== A.cols || A.field !== "real")) {
    throw new RangeError(
      `Expected a real square matrix to write as symmetric, found a ${A.field} ${A.rows} x ${A.cols}`,
    );
  }
  let largest = 0, asymmetry = 0;
  for (let j = 0; j < A.cols; j++) {
    const { values, indices } = columnOf(A, j);
    for (let k = 0; k < values.length; k++) {
      if (!Number.isFinite(values[k])) {
        throw new RangeError(`Expected finite entries, found ${values[k]} in column ${j}`);
      }
      largest = Math.max(largest, Math.abs(values[k]));
      if (symmetric) {
        asymmetry = Math.max(asymmetry, Math.abs(values[k] - A.get(j, indices ? indices[k] : k)));
      }
    }
  }
  if (asymmetry > EXPORT_ROUNDING * largest) {
    throw new RangeError(`Expected a symmetric matrix, found mirror images that differ by ${asymmetry}`);
  }
}
