/** The memory of an LU factorisation. Most panels are tiny, so they lie end to end, without an object for each. */
import type { Arena } from "../../backend/arena.ts";
import { backend } from "../../backend/select.ts";
import type { Address } from "../../backend/wasm/kernels.ts";
import { frontCount, frontShape, type FrontTree } from "../analysis.ts";
import { COLUMNS, ELIMINATED, LABELS, PANEL, PIVOTS, RECORD, ROWS } from "../fronts.ts";

/** The doubles of an arena that small factors share, and the most that one of them may ask for. */
const SHARED = { size: 2 ** 19, each: 2 ** 16 };

let shared: Arena | undefined;

/** An arena with so much room. Opening one takes longer than a small factorisation does. */
export function arenaWith(room: number): Arena {
  if (room > SHARED.each) return backend().arena(room);
  return shared && shared.room >= room ? shared : shared = backend().arena(SHARED.size);
}

/**
 * A unit lower triangular matrix as a panel of columns for each front, with the pivots on their diagonals. What lies
 * above these is not to be read. The records are those of `../fronts.ts`, but PIVOTS counts the pivots before a front.
 */
export class Panels {
  readonly records: Address;
  /** The entries below the diagonal, zeros included, and half of those on it. */
  entries = 0;
  #next: Address = 0;
  #end: Address = 0;
  #pivots = 0;

  /** It takes `chunk` doubles at a time from `allocate`, so that a sweep reads long runs of memory. */
  constructor(
    readonly arena: Arena,
    fronts: number,
    readonly width: number,
    readonly chunk: number,
    readonly allocate: (size: number) => Address,
  ) {
    this.records = allocate(RECORD * fronts / 2);
  }

  /** Room for the labels of front f: the row of the whole matrix that each row of its panel belongs to. */
  addLabels(f: number, rows: number, candidates: number): Int32Array {
    const { integers } = this.arena, record = 2 * this.records + RECORD * f, at = this.#take(rows + 1 >> 1);
    integers[record + LABELS] = at;
    integers[record + ROWS] = rows;
    integers[record + COLUMNS] = candidates;
    return integers.subarray(2 * at, 2 * at + rows);
  }

  /** Room for its panel. */
  addPanel(f: number, cols: number): Address {
    const { integers } = this.arena, record = 2 * this.records + RECORD * f, rows = integers[record + ROWS];
    integers[record + ELIMINATED] = cols;
    integers[record + PIVOTS] = this.#pivots;
    this.#pivots += cols;
    this.entries += cols * (rows - cols / 2);
    return integers[record + PANEL] = this.#take(rows * cols * this.width);
  }

  #take(size: number): Address {
    if (this.#next + size > this.#end) {
      // A large panel gets its own memory, so that little of a chunk is left unused.
      if (8 * size > this.chunk) return this.allocate(size);
      this.#next = this.allocate(this.chunk);
      this.#end = this.#next + this.chunk;
    }
    return (this.#next += size) - size;
  }
}

/** What a factorisation without delayed pivots needs: doubles for one factor and for the stack, and rows of a front. */
export function forecast(
  tree: FrontTree,
  width: number,
): { factor: number; stack: number; largestFront: number } {
  const tops = [0];
  let factor = 0, stack = 0, largestFront = 0;
  for (let f = 0; f < frontCount(tree); f++) {
    const { pivots, updates } = frontShape(tree, f), m = pivots + updates;
    factor += width * pivots * m + (m + 1 + RECORD) / 2;
    stack = Math.max(stack, tops[tops.length - 1] + width * m * m);
    largestFront = Math.max(largestFront, m);
    tops.length -= tree.childStart[f + 1] - tree.childStart[f];
    tops.push(tops[tops.length - 1] + width * updates * updates);
  }
  return { factor, stack, largestFront };
}

/** The updates that wait for their parents, with the current front on top. The solves use its memory afterwards. */
export class Stack {
  start: Address;
  /** The doubles that the updates take. */
  top = 0;

  constructor(readonly arena: Arena, public size: number) {
    this.start = arena.allocate(size);
  }

  /** Room for so many doubles above the updates. It may move them. */
  reserve(doubles: number): Address {
    if (this.top + doubles > this.size) {
      const moved = this.arena.allocate(this.size = Math.ceil(1.5 * (this.top + doubles)));
      this.arena.kernels.copyRuns(this.top, 1, this.start, 0, moved, 0);
      this.start = moved;
    }
    return this.start + this.top;
  }
}
