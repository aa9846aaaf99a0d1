/** Storage for a basis that grows by columns and is rotated in place. */
import { Arena } from "../../linalg/backend/arena.ts";
import { longColumns } from "../../linalg/dense/long_columns.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { assignCombination } from "../../linalg/dense/tall.ts";
import { commonField, type Field, widthOf } from "../../linalg/field.ts";
import { gemm, inner } from "../../linalg/multiply.ts";
import type { LinearMap } from "../../linalg/operator.ts";
import { type Borrow, withWorkspace } from "../../linalg/workspace.ts";
import { requireMemory } from "../../memory.ts";

const FIRST_ROOM = 48;
/** Rows that are rotated at a time, so that no second basis is needed. */
const STRIP = 2048;
/** Columns for which a `Joiner` has room beyond those it needs. */
const SPARE = 16;

/** The leading columns of X := X S. */
function rotateInPlace(X: DenseMatrix, S: DenseMatrix): void {
  if (Arena.holding(X)) return assignCombination(X.columns(0, S.cols), X, S);
  withWorkspace((borrow) => {
    const turned = borrow(Math.min(STRIP, X.rows), S.cols, X.field);
    for (let row = 0; row < X.rows; row += STRIP) {
      const strip = X.rowRange(row, Math.min(X.rows, row + STRIP));
      strip.columns(0, S.cols).assign(gemm("N", "N", 1, strip, S, 0, turned.rowRange(0, strip.rows)));
    }
  });
}

/** Long vectors side by side. They turn complex when they meet a complex operand. */
export class Columns {
  #store: DenseMatrix;
  #count = 0;

  constructor(rows: number, field: Field) {
    this.#store = DenseMatrix.zeros(rows, 0, field);
  }

  /** A view of them all, valid until the next change. */
  get all(): DenseMatrix {
    return this.#store.columns(0, this.#count);
  }

  /** Adds copies of these columns. */
  append(block: DenseMatrix): void {
    this.#reserve(this.#count + block.cols, block);
    this.#store.columns(this.#count, this.#count += block.cols).assign(block);
  }

  /** Adds the images of these columns. */
  appendImage(map: LinearMap, block: DenseMatrix): void {
    this.#reserve(this.#count + block.cols, { field: commonField(map, block) });
    const room = this.#store.columns(this.#count, this.#count + block.cols);
    // A product in real arithmetic is the cheaper one, even for a store that has turned complex.
    if (room.field === commonField(map, block)) map.apply(block, room);
    else room.assign(map.apply(block));
    this.#count += block.cols;
  }

  /** Replaces the last S.rows columns X by X S. */
  rotate(S: DenseMatrix): void {
    this.#reserve(this.#count, S);
    const first = this.#count - S.rows;
    if (S.cols > 0) rotateInPlace(this.#store.columns(first, this.#count), S);
    this.#count = first + S.cols;
  }

  /** Keeps the first columns. */
  truncate(count: number): void {
    this.#count = count;
  }

  #reserve(count: number, operand: { readonly field: Field }): void {
    const { rows, cols } = this.#store, field = commonField(this.#store, operand);
    if (count <= cols && field === this.#store.field) return;
    const room = count <= cols ? cols : Math.max(count, FIRST_ROOM, Math.ceil(1.5 * cols));
    // A search space has up to four such bases.
    requireMemory("The search space", 4 * rows * room * widthOf(field), () => "Lower maxSize or the count.");
    const larger = longColumns(rows, room, field);
    larger.columns(0, this.#count).assign(this.all);
    this.#store = larger;
  }
}

/** Puts changing columns behind settled ones, which are copied only once. */
export class Joiner {
  #store = DenseMatrix.zeros(0, 0);
  #copied = 0;

  /** [settled, rest], valid until the next call. `settled` must begin with the columns that it had before. */
  join(settled: DenseMatrix, rest: DenseMatrix): DenseMatrix {
    const count = settled.cols + rest.cols, field = commonField(settled, rest);
    if (count > this.#store.cols || field !== this.#store.field || rest.rows !== this.#store.rows) {
      [this.#store, this.#copied] = [longColumns(rest.rows, count + SPARE, field), 0];
    }
    this.#store.columns(this.#copied, settled.cols).assign(settled.columns(this.#copied));
    this.#store.columns(this.#copied = settled.cols, count).assign(rest);
    return this.#store.columns(0, count);
  }
}

/** W^H X, given its leading block. */
export function bordered(known: DenseMatrix, W: DenseMatrix, X: DenseMatrix): DenseMatrix {
  const old = known.rows, H = DenseMatrix.zeros(W.cols, X.cols, commonField(known, W, X));
  H.block(0, 0, old, old).assign(known);
  H.columns(old).assign(inner(W, X.columns(old)));
  H.block(old, 0, W.cols - old, old).assign(inner(X.columns(0, old), W.columns(old)).transpose());
  return H;
}

/**
 * A copy of a block for a basis over `field`, in borrowed memory or in its own. A real basis takes the real and
 * imaginary parts of a complex block.
 */
export function directionsIn(
  field: Field,
  block: DenseMatrix,
  borrow: Borrow = DenseMatrix.zeros,
): DenseMatrix {
  if (field === "complex" || block.field === "real") {
    return borrow(block.rows, block.cols, field).assign(block);
  }
  return DenseMatrix.beside(block.realPart(), block.imaginaryPart());
}

/** The block as a real one, if its imaginary part is zero. */
export function realIfPossible(X: DenseMatrix): DenseMatrix {
  return X.field === "complex" && X.imaginaryPart().data.every((entry) => entry === 0) ? X.realPart() : X;
}
