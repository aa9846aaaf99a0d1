/** The work on one front: assemble, eliminate, and leave an update matrix for the parent. It runs on any thread. */
import type { Blas } from "../backend/blas.ts";
import { eliminate, eliminationWork, type Pivoting, subtractEliminated } from "../backend/elimination.ts";
import type { Job } from "../backend/pool.ts";
import type { Address } from "../backend/wasm/kernels.ts";
import type { FrontTree } from "./analysis.ts";
import { FrontMemory, type SharedHeap } from "./front_memory.ts";
import type { FrontRange } from "./subtrees.ts";

/**
 * The integers recorded for each front. Its panel has ROWS rows and COLUMNS columns, of which the first ELIMINATED
 * are columns of L and the others are delayed to the parent. LABELS lists its rows after pivoting.
 */
export const PANEL = 0, ROWS = 1, COLUMNS = 2, ELIMINATED = 3, LABELS = 4, PIVOTS = 5, UPDATE = 6, RECORD = 8;

/** An update matrix is stored in bands of this many columns, each from its diagonal down. */
const BAND = 256;

/** The doubles that the first `columns` of an update matrix take. They end with a band, or with the matrix. */
export function updateSize(order: number, columns: number = order): number {
  const whole = columns - columns % BAND;
  return whole * (order - (whole - BAND) / 2) + (columns - whole) * (order - whole);
}

/** The lower triangle of the reordered, scaled matrix in compressed columns. Rows count within the column's front. */
export interface FrontEntries {
  readonly pointers: Address;
  readonly places: Address;
  readonly values: Address;
}

/** A factorisation in progress. */
export interface FrontWork {
  readonly tree: FrontTree;
  readonly entries: FrontEntries;
  readonly heap: SharedHeap;
  readonly records: Address;
  /** An integer, set once a front cannot be eliminated. */
  readonly breakdown: Address;
  /** Absent for a Cholesky factorisation. */
  readonly pivoting?: Pivoting;
  /** False if only the pivots are wanted. */
  readonly keepFactor: boolean;
  readonly subtrees: readonly FrontRange[];
}

/** Adds the columns of a front's children that fall in its panel or, with `late`, those in its update matrix. */
function addChildren(
  blas: Blas,
  work: FrontWork,
  front: number,
  delayed: number,
  map: Address,
  late: boolean,
): void {
  const { integers, kernels } = blas.arena, { childStart, children, updateStart, placeInParent } = work.tree;
  const own = 2 * work.records + RECORD * front, m = integers[own + ROWS], p = integers[own + COLUMNS];
  for (let c = childStart[front], offset = 0; c < childStart[front + 1]; c++) {
    const child = children[c], record = 2 * work.records + RECORD * child, first = updateStart[child];
    const rows = integers[record + ROWS], done = integers[record + ELIMINATED];
    const passed = integers[record + COLUMNS] - done, r = updateStart[child + 1] - first;
    if (passed > 0 && !late) {
      for (let i = 0; i < passed; i++) {
        integers[2 * map + i] = offset;
        integers[2 * integers[own + LABELS] + offset++] = integers[2 * integers[record + LABELS] + done + i];
      }
      for (let i = 0; i < r; i++) integers[2 * map + passed + i] = delayed + placeInParent[first + i];
      const source = integers[record + PANEL] + done * (rows + 1);
      kernels.extendAdd(source, rows, 0, passed + r, 0, passed, map, 0, integers[own + PANEL], m, 0);
    }
    let inPanel = 0;
    for (let i = 0; i < r; i++) {
      if ((integers[2 * map + i] = delayed + placeInParent[first + i]) < p) inPanel++;
    }
    const update = integers[record + UPDATE];
    if (late) kernels.extendAdd(update, r, BAND, r, inPanel, r, map, p, integers[own + UPDATE], m - p, BAND);
    else kernels.extendAdd(update, r, BAND, r, 0, inPanel, map, 0, integers[own + PANEL], m, 0);
  }
}

/** Factors a front whose children are done. Its rows are their delayed pivots, its own, and its update rows. */
export function factorFront(blas: Blas, memory: FrontMemory, work: FrontWork, front: number): void {
  const { numbers, integers, kernels } = blas.arena, { tree, entries, pivoting, keepFactor } = work;
  if (integers[2 * work.breakdown] !== 0) return;
  const recordOf = (f: number): number => 2 * work.records + RECORD * f, own = recordOf(front);
  const firstChild = tree.childStart[front], endChild = tree.childStart[front + 1];
  let delayed = 0;
  for (let c = firstChild; c < endChild; c++) {
    delayed += integers[recordOf(tree.children[c]) + COLUMNS] -
      integers[recordOf(tree.children[c]) + ELIMINATED];
  }
  const first = tree.pivotStart[front], p = delayed + tree.pivotStart[front + 1] - first;
  const firstUpdate = tree.updateStart[front], r = tree.updateStart[front + 1] - firstUpdate, m = p + r;
  const labels = memory.permanent(m + 1 >> 1), pivots = memory.permanent(2 * p);
  const at = keepFactor ? memory.permanent(m * p) : memory.take(m * p), update = memory.take(updateSize(r));
  const workSize = eliminationWork(m, p),
    panel = { at, rows: m, cols: p, pivots, labels, work: memory.take(workSize) };
  integers[own + PANEL] = at;
  integers[own + ROWS] = m;
  integers[own + COLUMNS] = p;
  integers[own + LABELS] = labels;
  integers[own + PIVOTS] = pivots;
  integers[own + UPDATE] = update;

  kernels.clearLower(at, m, p);
  for (let j = delayed; j < p; j++) {
    const row = integers[2 * labels + j] = first + j - delayed, column = at + j * m + delayed;
    for (
      let q = integers[2 * entries.pointers + row], end = integers[2 * entries.pointers + row + 1];
      q < end;
      q++
    ) {
      numbers[column + integers[2 * entries.places + q]] = numbers[entries.values + q];
    }
  }
  for (let i = 0; i < r; i++) integers[2 * labels + p + i] = tree.updateRows[firstUpdate + i];
  addChildren(blas, work, front, delayed, panel.work, false);

  const eliminated = integers[own + ELIMINATED] = eliminate(blas, panel, pivoting);
  if (eliminated < p && (!pivoting || r === 0)) return void Atomics.store(integers, 2 * work.breakdown, 1);
  // The product comes before the children's parts, since it then need not read or clear the update matrix.
  for (let j = 0; j < r; j += BAND) {
    const band = update + updateSize(r, j), width = Math.min(BAND, r - j);
    if (eliminated === 0) kernels.clearLower(band, r - j, width);
    else subtractEliminated(blas, panel, 0, eliminated, p + j, width, 0, band, r - j);
  }
  addChildren(blas, work, front, delayed, panel.work, true);

  memory.free(panel.work, workSize);
  if (!keepFactor && eliminated === p) memory.free(at, m * p);
  if (r === 0) memory.free(update, 0);
  for (let c = firstChild; c < endChild; c++) {
    const record = recordOf(tree.children[c]),
      rows = integers[record + ROWS],
      cols = integers[record + COLUMNS];
    memory.free(integers[record + UPDATE], updateSize(rows - cols));
    if (!keepFactor && integers[record + ELIMINATED] < cols) {
      memory.free(integers[record + PANEL], rows * cols);
    }
  }
}

/** Task i factors subtree i. */
export const subtreeJob: Job<FrontWork> = {
  module: import.meta.url,
  name: "subtreeJob",
  run(blas, work, task): void {
    const memory = new FrontMemory(blas.arena, work.heap), [first, root] = work.subtrees[task];
    for (let front = first; front <= root; front++) factorFront(blas, memory, work, front);
  },
};
