/** The partial LU factorisation of one dense front, by recursive halving with threshold pivoting. */
import { Arena } from "../../backend/arena.ts";
import { backend } from "../../backend/select.ts";
import type { DenseMatrix } from "../../dense/matrix.ts";
import { type Field, widthOf } from "../../field.ts";
import { addProduct } from "../../multiply.ts";

/** A pivot is at least this share of the largest entry in its column. */
const THRESHOLD = 0.1;
/** The matrix is scaled to entries near 1. Below this a pivot counts as zero, since its square would underflow. */
const VANISHING = 1e-150;
/** Updates with fewer multiplications than this, or by fewer pivots, are not worth a call of the back end. */
const SMALL_UPDATE = 32768, FEW_PIVOTS = 4;

/** A square front, whose first `candidates` rows and columns are fully summed. */
export interface Front {
  readonly arena: Arena;
  /** It lies in the arena. */
  readonly F: DenseMatrix;
  readonly candidates: number;
  /** The label of each row and column. They move with them. */
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  /** The pivot to use in a column of zeros, given its label. It may throw. */
  readonly onZeroColumn: (column: number) => number;
}

/** Divides the entries in `a[start..end)` by re + i im, whose squared modulus must not underflow. */
export function divideRun(
  field: Field,
  a: Float64Array,
  start: number,
  end: number,
  re: number,
  im: number,
): void {
  if (field === "real") {
    for (let p = start; p < end; p++) a[p] /= re;
    return;
  }
  const square = re * re + im * im;
  for (let p = start; p < end; p += 2) {
    const x = a[p], y = a[p + 1];
    a[p] = (x * re + y * im) / square;
    a[p + 1] = (y * re - x * im) / square;
  }
}

/** Exchanges two rows or two columns, which start `apart` entries from their neighbours and advance by `step`. */
function exchange(
  F: DenseMatrix,
  labels: Int32Array,
  a: number,
  b: number,
  apart: number,
  step: number,
): void {
  if (a === b) return;
  const { data, rows } = F, width = widthOf(F.field), gap = (b - a) * apart * width;
  for (let k = 0, start = a * apart * width; k < rows; k++, start += step * width) {
    for (let p = start; p < start + width; p++) {
      const kept = data[p];
      data[p] = data[p + gap];
      data[p + gap] = kept;
    }
  }
  [labels[a], labels[b]] = [labels[b], labels[a]];
}

/** Makes column k a column of L, if a fully summed row has an entry in it that is large enough. */
function tryPivot({ F, candidates, rows, columns, onZeroColumn }: Front, k: number): boolean {
  const { data, ld, field, rows: m } = F, width = widthOf(field), top = k * ld * width;
  let row = k, best = 0, largest = 0;
  for (let i = k, p = top + k * width; i < m; i++, p += width) {
    const size = width === 1 ? Math.abs(data[p]) : Math.abs(data[p]) + Math.abs(data[p + 1]);
    if (size <= largest) continue;
    largest = size;
    if (i >= candidates) continue;
    row = i;
    best = size;
  }
  if (largest < VANISHING) F.set(row, k, onZeroColumn(columns[k]));
  else if (!(best >= THRESHOLD * largest)) return false;
  exchange(F, rows, k, row, 1, ld);
  const at = top + k * width;
  divideRun(field, data, at + width, top + m * width, data[at], width === 1 ? 0 : data[at + 1]);
  return true;
}

/** Applies the pivots `first` up to `last` to the columns `start` up to `end`. */
function update({ arena, F }: Front, first: number, last: number, start: number, end: number): void {
  const { ld, field, rows: m } = F, width = widthOf(field), e = last - first, count = end - start;
  if (e === 0) return;
  if (e <= FEW_PIVOTS || e * count * (m - first) * width * width < SMALL_UPDATE) {
    const row = Arena.addressOf(F) + first * width, column = ld * width;
    return arena.kernels.pushColumns(
      width,
      row + first * column,
      ld,
      m - first,
      e,
      row + start * column,
      count,
    );
  }
  const U = F.block(first, start, e, count);
  backend().trsm({ side: "left", part: "lower", op: "N", unit: true }, F.block(first, first, e, e), U);
  addProduct(F.block(last, start, m - last, count), F.block(last, first, m - last, e), U, -1);
}

/** Eliminates what it can of the columns `start` up to `end`, and returns where the rest, updated, begin. */
function eliminateColumns(front: Front, start: number, end: number): number {
  if (end - start === 1) return tryPivot(front, start) ? end : start;
  const { F, columns } = front, middle = start + end >> 1, half = eliminateColumns(front, start, middle);
  update(front, start, half, middle, end);
  // The columns that failed make way for untried ones.
  const failed = middle - half, untried = end - failed;
  for (let k = 0; k < failed; k++) exchange(F, columns, half + k, untried + k, F.ld, 1);
  const done = eliminateColumns(front, half, untried);
  update(front, half, done, untried, end);
  return done;
}

/**
 * Overwrites the front with L, U and the Schur complement, and returns the number of pivots. The candidates that are
 * left over lead the Schur complement.
 */
export function eliminateFront(front: Front): number {
  const { F, candidates } = front;
  let done = 0;
  for (let before = -1; before < done && done < candidates;) {
    done = eliminateColumns(front, before = done, candidates);
  }
  update(front, 0, done, candidates, F.cols);
  return done;
}
