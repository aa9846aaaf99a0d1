/** The symbolic analysis for an LU factorisation. One analysis serves every matrix within its pattern. */
import { complement, placesIn, range } from "../../indices.ts";
import type { FrontTree } from "../analysis.ts";
import { combine } from "../combine.ts";
import { analyseTogether } from "../factorise.ts";
import { SparseMatrix } from "../matrix.ts";
import { magnitudes } from "../norms.ts";
import { balance } from "./scaling.ts";
import { maximumTransversal } from "./transversal.ts";

/** A column is dense if it has more entries than this times the square root of the order. */
const DENSE = 10;

/** The place of each row and column in the order of elimination, before any pivoting, and the fronts. */
export interface LuAnalysis {
  readonly rowRank: Int32Array;
  readonly columnRank: Int32Array;
  readonly tree: FrontTree;
}

/** Whether any of the matrices has an entry other than zero at each place of the diagonal. */
function hasFullDiagonal(matrices: readonly SparseMatrix[]): boolean {
  // These are real parts. An imaginary diagonal takes the longer way.
  const diagonals = matrices.map((A) => A.diagonal());
  return diagonals[0].every((entry, j) => entry !== 0 || diagonals.some((other) => other[j] !== 0));
}

/** The row to put on the diagonal in each column, so that it has no zeros if that can be done. */
function diagonalRows(given: SparseMatrix): Int32Array {
  // A dense border is eliminated last, by when its diagonal has filled. Moving its rows would double its width.
  const { rows: n, pointers } = given, dense = DENSE * Math.sqrt(n);
  const border = new Float64Array(n).map((_, j) =>
    pointers[j + 1] - pointers[j] > dense ? Number.MIN_VALUE : 0
  );
  const sizes = combine(1, given, 1, SparseMatrix.diagonal(border));
  if (!sizes.diagonal().includes(0)) return range(0, sizes.rows);
  const scale = balance(sizes).rows;
  const matched = maximumTransversal(
    sizes,
    sizes.map((size, i) => size && Math.max(size * scale[i], Number.MIN_VALUE)).values,
  );
  const spare = complement(matched.filter((row) => row >= 0), sizes.rows);
  let next = 0;
  return matched.map((row) => row >= 0 ? row : spare[next++]);
}

/** The analysis for every linear combination of these square matrices, such as A - shift B. */
export function analyseLu(first: SparseMatrix, ...others: SparseMatrix[]): LuAnalysis {
  const n = first.rows;
  if (first.cols !== n) throw new RangeError(`Expected a square matrix, found ${n} x ${first.cols}`);
  if (hasFullDiagonal([first, ...others])) {
    const { rank, tree } = analyseTogether(first, ...others, ...[first, ...others].map((A) => A.transpose()));
    return { rowRank: rank, columnRank: rank, tree };
  }
  const sizes = others.reduce((sum, A) => combine(1, sum, 1, magnitudes(A)), magnitudes(first));
  const rows = diagonalRows(sizes), matched = sizes.block(rows, range(0, n));
  const { order, rank, tree } = analyseTogether(matched, matched.transpose(), SparseMatrix.identity(n));
  return { rowRank: placesIn(order.map((j) => rows[j]), n), columnRank: rank, tree };
}
