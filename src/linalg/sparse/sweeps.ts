/** Substitution through the fronts of a factor. Right-hand sides go in strips, which are stored by rows. */
import type { Backend } from "../backend/backend.ts";
import type { Blas } from "../backend/blas.ts";
import { type Job, runJob } from "../backend/pool.ts";
import type { Address } from "../backend/wasm/kernels.ts";
import { ELIMINATED, LABELS, PANEL, RECORD, ROWS } from "./fronts.ts";
import type { Halves } from "./halves.ts";
import type { FrontRange } from "./subtrees.ts";

/** The width of a strip, unless there are very few right-hand sides or very many. */
export const NARROW = 8;

/** Rows at a time of a sparse product: V8 switches to optimised code only between calls. */
const PRODUCT_ROWS = 512;

/** Fronts that are fetched into the cache at a time. */
const PREFETCHED = 64;

/** With `byProducts`, fronts whose substitution takes this many multiplications go through the back end's product. */
const LARGE_FRONT = 8192;
/** Columns of L per product, for each column of a strip. So few stream from memory without being packed. */
const DEPTH = 2;

/** A matrix in compressed rows, on the reordered rows of the factor. */
export interface StripMatrix {
  readonly pointers: Address;
  readonly indices: Address;
  readonly values: Address;
}

/** What to do to each strip, in order. */
export type StripStep =
  | { step: "forward" | "backward" }
  /** Row i := weights[2 i] row i + weights[2 i + 1] row partners[i]. The partner's partner is i. */
  | { step: "pivots"; weights: Address; partners: Address }
  | { step: "product"; matrix: StripMatrix };

/**
 * Strip i starts at `strips + i * stride`. It has `order` rows, then the ghost rows, then a front's work space for
 * each half. A product writes to a second strip, `stride / 2` further on.
 */
export interface StripWork extends Halves {
  readonly records: Address;
  readonly order: number;
  readonly largestFront: number;
  readonly width: number;
  /** Whether the back end's product is faster than the WebAssembly sweeps. */
  readonly byProducts: boolean;
  readonly strips: Address;
  readonly stride: number;
  readonly steps: readonly StripStep[];
}

/** X := L^-1 X, through some of the fronts. */
function forward(
  blas: Blas,
  { records, width: w, byProducts }: Part,
  [first, last]: FrontRange,
  x: Address,
  t: Address,
): void {
  const { integers, kernels } = blas.arena;
  for (let f = first, reached = 0; f <= last; f++) {
    if (reached && (f - first) % PREFETCHED === 0) {
      kernels.prefetchFronts(w, records, f, Math.min(last + 1, f + PREFETCHED), x, t);
    }
    const record = 2 * records + RECORD * f;
    const l = integers[record + PANEL], m = integers[record + ROWS], e = integers[record + ELIMINATED];
    const labels = integers[record + LABELS];
    if (!byProducts || w * m * e < LARGE_FRONT) {
      reached = kernels.forwardFront(w, l, m, e, labels, x, t);
      continue;
    }
    kernels.gatherRows(w, 0, e, labels, x, t);
    if (kernels.isZero(w * e, t)) continue;
    kernels.gatherRows(w, e, m, labels, x, t);
    for (let j = 0, end; j < e; j = end) {
      end = Math.min(e, j + DEPTH * w);
      kernels.pushRows(w, l + j * (m + 1), m, end - j, end - j, t + w * j);
      if (m > end) {
        blas.gemm("N", "T", w, m - end, end - j, -1, t + w * j, w, l + end + j * m, m, 1, t + w * end, w);
      }
    }
    kernels.scatterRows(w, m, labels, x, t);
  }
}

/** X := L^-T X, through some of the fronts. */
function backward(
  blas: Blas,
  { records, width: w, byProducts }: Part,
  [first, last]: FrontRange,
  x: Address,
  t: Address,
): void {
  const { integers, kernels } = blas.arena;
  for (let f = last; f >= first; f--) {
    if ((last - f) % PREFETCHED === 0) {
      kernels.prefetchFronts(w, records, Math.max(first, f + 1 - PREFETCHED), f + 1, x, t);
    }
    const record = 2 * records + RECORD * f;
    const l = integers[record + PANEL], m = integers[record + ROWS], e = integers[record + ELIMINATED];
    const labels = integers[record + LABELS];
    if (e === 0) continue;
    if (!byProducts || w * m * e < LARGE_FRONT) {
      kernels.backwardFront(w, l, m, e, labels, x, t);
      continue;
    }
    kernels.gatherRows(w, 0, m, labels, x, t);
    for (let end = e, j; end > 0; end = j) {
      j = Math.max(0, end - DEPTH * w);
      if (m > end) {
        blas.gemm("N", "N", w, end - j, m - end, -1, t + w * end, w, l + end + j * m, m, 1, t + w * j, w);
      }
      kernels.pullRows(w, l + j * (m + 1), m, end - j, end - j, t + w * j);
    }
    kernels.scatterRows(w, e, labels, x, t);
  }
}

function applyPivots(
  { arena: { numbers, integers } }: Blas,
  { order, width }: StripWork,
  x: Address,
  weights: Address,
  partners: Address,
): void {
  for (let i = 0; i < order; i++) {
    const j = integers[2 * partners + i], own = numbers[weights + 2 * i], row = x + width * i;
    if (j === i) { for (let c = 0; c < width; c++) numbers[row + c] *= own; }
    else if (j > i) {
      const coupling = numbers[weights + 2 * i + 1],
        other = numbers[weights + 2 * j],
        partner = x + width * j;
      for (let c = 0; c < width; c++) {
        const u = numbers[row + c], v = numbers[partner + c];
        numbers[row + c] = own * u + coupling * v;
        numbers[partner + c] = coupling * u + other * v;
      }
    }
  }
}

/** A step that has two independent halves, on the strip at x. */
interface Part
  extends Pick<StripWork, "records" | "order" | "largestFront" | "width" | "halves" | "byProducts"> {
  readonly action: Exclude<StripStep, { step: "pivots" }>;
  readonly x: Address;
  /** The work space of a sweep, or the result of a product. */
  readonly y: Address;
}

/** Task i does half i of a step. */
export const halfJob: Job<Part> = {
  module: import.meta.url,
  name: "halfJob",
  run(blas, part, half): void {
    const { action, order, halves, x, y } = part;
    if (action.step === "product") {
      const { pointers, indices, values } = action.matrix, end = half === 0 ? order >> 1 : order;
      for (let i = half * (order >> 1); i < end; i += PRODUCT_ROWS) {
        blas.arena.kernels.sparseTimesStrip(
          part.width,
          i,
          Math.min(end, i + PRODUCT_ROWS),
          pointers,
          indices,
          values,
          x,
          y,
        );
      }
      return;
    }
    const t = y + half * part.width * part.largestFront;
    for (const range of halves[half] ?? []) {
      (action.step === "forward" ? forward : backward)(blas, part, range, x, t);
    }
  },
};

/** Takes a strip through the steps. Given a `backend`, a second thread takes half of each. */
export function sweepStrip(blas: Blas, work: StripWork, strip: number, backend?: Backend): void {
  const { records, order, largestFront, width, halves, top, ghosts, byProducts } = work,
    { numbers } = blas.arena;
  let x = work.strips + strip * work.stride;
  for (const action of work.steps) {
    if (action.step === "pivots") {
      applyPivots(blas, work, x, action.weights, action.partners);
      continue;
    }
    const copies = x + width * order;
    const y = action.step === "product" ? x + work.stride / 2 : copies + width * ghosts.length;
    const part: Part = { records, order, largestFront, width, halves, byProducts, action, x, y };
    const bothHalves = (): void =>
      backend
        ? runJob(halfJob, backend, blas, part, 2)
        : [0, 1].forEach((half) => halfJob.run(blas, part, half));
    if (action.step === "product") {
      bothHalves();
      x = y;
    } else if (action.step === "forward") {
      numbers.fill(0, copies, y);
      bothHalves();
      for (let k = 0; k < ghosts.length; k++) {
        for (let c = 0; c < width; c++) numbers[x + width * ghosts[k] + c] += numbers[copies + width * k + c];
      }
      for (const range of top) forward(blas, part, range, x, y);
    } else {
      for (const range of top.toReversed()) backward(blas, part, range, x, y);
      for (let k = 0; k < ghosts.length; k++) {
        for (let c = 0; c < width; c++) numbers[copies + width * k + c] = numbers[x + width * ghosts[k] + c];
      }
      bothHalves();
    }
  }
}

/** Task i takes strip i through the steps. */
export const stripJob: Job<StripWork> = {
  module: import.meta.url,
  name: "stripJob",
  run: (blas, work, task) => sweepStrip(blas, work, task),
};
