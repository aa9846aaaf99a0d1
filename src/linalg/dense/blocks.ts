/** Dense matrices put together from blocks. `DenseMatrix.beside` sets them in a row. */
import { commonField, type Scalar } from "../field.ts";
import { sumOf } from "../sums.ts";
import type { Borrow } from "../workspace.ts";
import { DenseMatrix } from "./matrix.ts";

/** Equally wide blocks, one above the other. */
export function stacked(...blocks: readonly DenseMatrix[]): DenseMatrix {
  const whole = DenseMatrix.zeros(
    sumOf(blocks.map(({ rows }) => rows)),
    blocks[0].cols,
    commonField(...blocks),
  );
  let top = 0;
  for (const block of blocks) whole.rowRange(top, top += block.rows).assign(block);
  return whole;
}

/** A with zeros below it, to make so many rows. It is A itself if none are missing. */
export function padded(A: DenseMatrix, rows: number): DenseMatrix {
  if (A.rows === rows) return A;
  const longer = DenseMatrix.zeros(rows, A.cols, A.field);
  longer.rowRange(0, A.rows).assign(A);
  return longer;
}

/** The sum of the blocks with these weights, in borrowed memory or in its own. */
export function weightedSum(
  weights: readonly Scalar[],
  blocks: readonly DenseMatrix[],
  borrow: Borrow = DenseMatrix.zeros,
): DenseMatrix {
  const complex = weights.some((weight) => typeof weight !== "number"), [{ rows, cols }] = blocks;
  const sum = borrow(rows, cols, complex ? "complex" : commonField(...blocks)).clear();
  blocks.forEach((block, k) => weights[k] !== 0 && sum.add(block, weights[k]));
  return sum;
}

/** The matrix with these blocks, of any shape, on its diagonal. */
export function blockDiagonal(blocks: readonly DenseMatrix[]): DenseMatrix {
  const total = (side: "rows" | "cols"): number => sumOf(blocks.map((block) => block[side]));
  const whole = DenseMatrix.zeros(total("rows"), total("cols"), commonField(...blocks));
  let top = 0, left = 0;
  for (const block of blocks) {
    whole.block(top, left, block.rows, block.cols).assign(block);
    top += block.rows;
    left += block.cols;
  }
  return whole;
}
