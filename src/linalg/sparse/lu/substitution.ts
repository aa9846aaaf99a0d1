/** Solves with the panels of an LU factorisation. */
import type { Arena } from "../../backend/arena.ts";
import { type Job, runJob } from "../../backend/pool.ts";
import { backend } from "../../backend/select.ts";
import type { Address } from "../../backend/wasm/kernels.ts";
import { DenseMatrix } from "../../dense/matrix.ts";
import { widthOf } from "../../field.ts";
import { range } from "../../indices.ts";
import { addInner, addProduct } from "../../multiply.ts";
import { ELIMINATED, LABELS, PANEL, PIVOTS, RECORD, ROWS } from "../fronts.ts";
import type { Halves } from "../halves.ts";
import type { FrontRange } from "../subtrees.ts";

/** The most right-hand sides that go through the factor together, and the most entries that they should have. */
const STRIP = { cols: 32, entries: 2 ** 25 };
/** The sweeps beat the back end's products with fewer right-hand sides or multiplications than this. */
const FEW_COLUMNS = 4, SMALL_PANEL = 32768;
/** A panel of fewer doubles is brought into the cache before its turn. */
const PREFETCHED = 4096;

/** One of the two triangular factors, with the permutation and the scaling on its side of the matrix. */
export interface Side {
  /** Those of its `Panels`. */
  readonly records: Address;
  /** The label of each row or column of the matrix. */
  readonly rank: Int32Array;
  readonly scale: Float64Array;
}

/** Where the solves with a factor work. */
export interface SolveSpace {
  readonly arena: Arena;
  readonly division: Halves;
  readonly largestFront: number;
  /** The start of `solveSpaceSize` doubles. */
  readonly start: Address;
}

/** How many right-hand sides go together. It is at least two, the parts of a complex one. */
export function stripWidth(order: number): number {
  return Math.max(2, Math.min(STRIP.cols, Math.floor(STRIP.entries / order)));
}

/** The doubles that a strip of right-hand sides needs. */
export function solveSpaceSize(order: number, width: number, division: Halves, largestFront: number): number {
  return stripWidth(order) * width * (2 * (order + largestFront) + division.ghosts.length);
}

/** A pass through one factor. Forward it takes X to Z := D^-1 L^-1 X, and backward Z to X := L^-H Z. */
interface Sweep extends Pick<Halves, "halves"> {
  readonly records: Address;
  readonly isForward: boolean;
  readonly width: number;
  readonly cols: number;
  /** Its rows are the labels, and then the ghost rows. */
  readonly x: Address;
  /** Its rows are the pivots. */
  readonly z: Address;
  /** The doubles from a column of X or Z to the next. */
  readonly strides: { readonly x: number; readonly z: number };
  /** For each half, room for the rows of a front. */
  readonly work: readonly Address[];
}

/** What `pushColumns` or `pullColumns` does, by the back end's products. */
function sweepBlock(arena: Arena, sweep: Sweep, panel: Address, m: number, e: number, work: Address): void {
  const { isForward, width, cols } = sweep, field = width === 1 ? "real" : "complex";
  const L = new DenseMatrix(m, e, arena.numbers.subarray(panel), m, field);
  const W = new DenseMatrix(m, cols, arena.numbers.subarray(work), m, field);
  const solved = W.rowRange(0, e), rest = W.rowRange(e), op = isForward ? "N" : "T";
  if (!isForward) addInner(solved, L.rowRange(e), rest, -1);
  backend().trsm({ side: "left", part: "lower", op, unit: true }, L.rowRange(0, e), solved);
  if (isForward) addProduct(rest, L.rowRange(e), solved, -1);
}

function sweepFronts(arena: Arena, sweep: Sweep, [first, last]: FrontRange, work: Address): void {
  const { integers, kernels } = arena, { records, isForward, width: w, cols, x, strides } = sweep;
  const { x: ldx, z: ldz } = strides;
  for (let k = first; k <= last; k++) {
    const record = 2 * records + RECORD * (isForward ? k : first + last - k);
    const panel = integers[record + PANEL], m = integers[record + ROWS], e = integers[record + ELIMINATED];
    const labels = integers[record + LABELS], z = sweep.z + w * integers[record + PIVOTS];
    if (e === 0) continue;
    // The labels lie just before the panel, unless a chunk ends there.
    const end = panel + w * m * e;
    if (labels < end && end < labels + PREFETCHED) {
      kernels.prefetchRun(isForward ? labels : end - 1, isForward ? end : labels, work);
    }
    if (!isForward) kernels.copyRuns(w * e, cols, z, ldz, work, w * m);
    for (let j = 0; j < cols; j++) {
      kernels.gatherEntries(w, isForward ? 0 : e, m, labels, x + j * ldx, work + j * w * m);
    }
    if (cols >= FEW_COLUMNS && m * e * cols * w * w >= SMALL_PANEL) {
      sweepBlock(arena, sweep, panel, m, e, work);
    } else if (isForward) kernels.pushColumns(w, panel, m, m, e, work, cols);
    else kernels.pullColumns(w, panel, m, e, work, cols);
    for (let j = 0; j < cols; j++) {
      if (isForward) kernels.divideByDiagonal(w, panel, m, e, work + j * w * m, z + j * ldz);
      kernels.scatterEntries(w, isForward ? e : 0, isForward ? m : e, labels, x + j * ldx, work + j * w * m);
    }
  }
}

/** Task i sweeps the subtrees of half i. */
export const luHalfJob: Job<Sweep> = {
  module: import.meta.url,
  name: "luHalfJob",
  run({ arena }, sweep, half): void {
    for (const fronts of sweep.halves[half]) sweepFronts(arena, sweep, fronts, sweep.work[half]);
  },
};

function sweepHalves(arena: Arena, sweep: Sweep): void {
  const { halves, cols, work } = sweep;
  // With more columns the products are shared between the threads.
  if (halves.length > 0 && cols < FEW_COLUMNS) runJob(luHalfJob, backend(), backend().blas(arena), sweep, 2);
  else for (const fronts of halves.flat()) sweepFronts(arena, sweep, fronts, work[0]);
}

/** Scales a column, and puts it in the order of the labels. */
function enter({ rank, scale }: Side, b: Float64Array, x: Float64Array, width: number): void {
  for (let part = 0; part < width; part++) {
    for (let i = 0; i < rank.length; i++) x[rank[i] * width + part] = scale[i] * b[i * width + part];
  }
}

/** Takes a column out of the order of the labels, and scales it. */
function leave({ rank, scale }: Side, b: Float64Array, x: Float64Array, width: number): void {
  for (let part = 0; part < width; part++) {
    for (let i = 0; i < rank.length; i++) x[i * width + part] = scale[i] * b[rank[i] * width + part];
  }
}

/**
 * X := A^-1 B, for the rows of A as `from` and its columns as `to`; with the sides exchanged it is A^-H B.
 * X and B have the field of the factor, and at most `stripWidth` columns.
 */
export function substitute(space: SolveSpace, from: Side, to: Side, B: DenseMatrix, X: DenseMatrix): void {
  const { arena, division: { halves, top, ghosts }, largestFront, start } = space;
  const { rows: n, cols, field } = B, width = widthOf(field), height = n + ghosts.length;
  const strides = { x: width * height, z: width * n }, z = start + cols * strides.x;
  const work = [0, 1].map((half) => z + cols * (strides.z + half * width * largestFront));
  const labelled = new DenseMatrix(height, cols, arena.numbers.subarray(start), Math.max(1, height), field);
  const copies = labelled.rowRange(n), all = range(0, cols);

  const forward: Sweep = {
    records: from.records,
    isForward: true,
    halves,
    width,
    cols,
    x: start,
    z,
    strides,
    work,
  };
  for (let j = 0; j < cols; j++) enter(from, B.column(j), labelled.column(j), width);
  copies.clear();
  sweepHalves(arena, forward);
  labelled.addAt(ghosts, all, copies);
  for (const fronts of top) sweepFronts(arena, forward, fronts, work[0]);

  const backward: Sweep = { ...forward, records: to.records, isForward: false };
  for (const fronts of top.toReversed()) sweepFronts(arena, backward, fronts, work[0]);
  copies.assign(labelled.takeRows(ghosts));
  sweepHalves(arena, backward);
  for (let j = 0; j < cols; j++) leave(to, labelled.column(j), X.column(j), width);
}
