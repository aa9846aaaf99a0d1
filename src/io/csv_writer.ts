/** Writes a matrix as a table. */
import { InputError } from "../errors.ts";
import { DenseMatrix } from "../linalg/dense/matrix.ts";
import { widthOf } from "../linalg/field.ts";
import { exactText } from "./decimal.ts";
import { quoted } from "./file_errors.ts";
import type { MatrixWriter, NamedMatrix } from "./format.ts";

/** Characters in a piece of output. */
const PIECE = 2 ** 16;

/** Whole numbers could pass for the indices of entries, ours or Abaqus's, or for the numbers of the columns. */
function isMistakable(A: DenseMatrix): boolean {
  const { rows, cols, field } = A, isSuspect = cols === 3 || cols === 5 || (cols > 1 && rows > cols);
  return isSuspect && field === "real" && [0, 1].every((j) => Number.isInteger(A.get(0, j)));
}

function* lines({ matrix }: NamedMatrix): Generator<string> {
  const { rows, cols, field } = matrix, width = widthOf(field);
  if (matrix instanceof DenseMatrix) {
    if (isMistakable(matrix)) yield "# dense";
    for (let i = 0; i < rows; i++) {
      yield Array.from({ length: cols }, (_, j) => {
        const { re, im } = matrix.getComplex(i, j);
        return width === 1 ? exactText(re) : `${exactText(re)}${im < 0 ? "-" : "+"}${Math.abs(im)}j`;
      }).join();
    }
    return;
  }
  const { pointers, indices, values } = matrix;
  yield width === 1 ? "row,column,value" : "row,column,real,imaginary";
  for (let j = 0; j < cols; j++) {
    for (let p = pointers[j]; p < pointers[j + 1]; p++) {
      yield `${indices[p] + 1},${j + 1},${
        Array.from(values.subarray(p * width, (p + 1) * width), exactText).join()
      }`;
    }
  }
  // The last entry gives the size, as for MATLAB's spconvert.
  if (pointers[cols] === pointers[cols - 1] || indices.at(-1) !== rows - 1) {
    yield `${rows},${cols}${",0".repeat(width)}`;
  }
}

/** The writer: rows for a dense matrix, and entries counted from 1 for a sparse one. Both triangles are written. */
export const csvWriter: MatrixWriter = {
  id: "csv",
  extensions: [".csv"],
  holdsSeveral: false,
  holdsLabels: false,
  format([named]) {
    if (named.matrix.rows * named.matrix.cols === 0) {
      throw new InputError(
        `${quoted(named.name)} has no rows or no columns, which CSV cannot hold. Write Matrix Market.`,
      );
    }
    return {
      *[Symbol.iterator](): Generator<string> {
        let text = "";
        for (const line of lines(named)) {
          if ((text += `${line}\n`).length < PIECE) continue;
          yield text;
          text = "";
        }
        yield text;
      },
    };
  },
};
