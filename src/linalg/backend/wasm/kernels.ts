/** The WebAssembly kernels as TypeScript sees them. They are documented in `assembly/`. */
import { narrow, wide } from "./modules.ts";

/** A position in an arena, counted in doubles. */
export type Address = number;

// deno-fmt-ignore
export interface Kernels {
  gemmScratch(): number;
  gemm(transposeA: boolean, transposeB: boolean, lower: boolean, m: number, n: number, k: number, alpha: number,
    a: Address, lda: number, b: Address, ldb: number, beta: number, c: Address, ldc: number, scratch: Address): void;
  tallInner(m: number, n: number, k: number, alpha: number, a: Address, lda: number, b: Address, ldb: number,
    beta: number, c: Address, ldc: number, scratch: Address): void;
  tallCombination(m: number, n: number, k: number, alpha: number, a: Address, lda: number, b: Address, ldb: number,
    beta: number, c: Address, ldc: number, scratch: Address): void;
  copyNumbers(count: number, from: Address, to: Address): void;
  addColumnDots(m: number, cols: number, alpha: number, a: Address, lda: number, x: Address, y: Address): void;
  substitute(order: number, count: number, unit: boolean, l: Address, down: number, across: number,
    b: Address, step: number, next: number): void;
  substituteComplex(order: number, count: number, unit: boolean, l: Address, down: number, across: number,
    b: Address, step: number, next: number, conjugated: boolean): void;

  eliminateDefinite(panel: Address, m: number, done: number, end: number, pivots: Address): number;
  eliminateIndefinite(panel: Address, m: number, done: number, end: number, pivots: Address, labels: Address,
    threshold: number, negligible: number): number;
  timesPivots(l: Address, m: number, count: number, first: number, end: number, pivots: Address, w: Address): void;

  factorNarrowLu(w: number, a: Address, lda: number, m: number, first: number, end: number, partners: Address): void;
  exchangeRows(w: number, a: Address, lda: number, cols: number, first: number, end: number, partners: Address): void;

  pushColumns(w: number, panel: Address, ld: number, m: number, e: number, vectors: Address, cols: number): void;
  pullColumns(w: number, panel: Address, m: number, e: number, vectors: Address, cols: number): void;
  gatherEntries(w: number, first: number, end: number, labels: Address, x: Address, work: Address): void;
  scatterEntries(w: number, first: number, end: number, labels: Address, x: Address, work: Address): void;
  divideByDiagonal(w: number, panel: Address, m: number, e: number, x: Address, z: Address): void;
  prefetchRun(first: Address, last: Address, sink: Address): void;
  clearRun(count: number, x: Address): void;
  copyRuns(count: number, cols: number, source: Address, lds: number, target: Address, ldt: number): void;

  factorNarrowQr(w: number, m: number, n: number, a: Address, lda: number): void;
  reflectColumn(w: number, m: number, column: Address, v: Address): number;
  reflectAndMeasure(w: number, m: number, n: number, tau: number, v: Address, a: Address, lda: number,
    squares: Address): void;

  startReflection(width: number, m: number, j: number, column: Address, v: Address, w: Address): number;
  addSymmetricProduct(width: number, m: number, first: number, end: number, a: Address, lda: number,
    x: Address, y: Address): void;
  finishReflection(width: number, m: number, j: number, tau: number, v: Address, w: Address): void;

  reflectFromLeft(w: number, m: number, n: number, j: number, a: Address, lda: number, p: Address, q: Address): number;
  crossColumns(w: number, m: number, n: number, tau: number, a: Address, lda: number, v: Address, y: Address,
    r: Address, sum: Address): void;
  reflectFromRight(w: number, m: number, n: number, j: number, a: Address, lda: number, p: Address, q: Address,
    sums: Address, slices: number): void;
  bidiagonalQr(order: number, d: Address, e: Address, floor: number, m: number, u: Address, ldu: number,
    n: number, v: Address, ldv: number): number;
  leftSecularVector(k: number, poles: Address, z: Address, root: Address, u: Address, sizes: Address,
    zero: number): void;

  rotate(count: number, c: number, s: number, x: Address, y: Address): void;
  implicitQl(n: number, diagonal: Address, subdiagonal: Address, floor: number, rows: number, z: Address,
    ldz: number): number;
  secularRoot(k: number, j: number, poles: Address, weights: Address, root: Address): void;
  exactWeight(k: number, i: number, poles: Address, roots: Address): number;
  secularVector(k: number, poles: Address, z: Address, root: Address, u: Address): void;

  rotationListSize(capacity: number): number;
  rotationCount(list: Address): number;
  lineCount(list: Address): number;
  applyRotations(list: Address, from: number, to: number): void;

  cycleWork(): number;
  openCycle(at: Address, n: number, ld: number, width: number, m: number, bases: number, signs: Address,
    work: Address): void;
  focusCycle(start: number, stop: number): void;
  openBatch(at: Address, stride: number, start: number, stop: number): void;
  closeBatch(): void;
  triangulateLine(f: number, k: number): void;
  reduceColumn(j: number): void;
  sweepCycle(top: number, bottom: number, xRe: number, xIm: number, yRe: number, yIm: number, z: number): void;
  sweepCycleUnshifted(top: number, bottom: number): void;
  deflateInfinite(f: number, k: number, top: number, bottom: number): void;
  turnSpace(space: number, i: number, top: number, bottom: number, xRe: number, xIm: number,
    yRe: number, yIm: number): void;
  addComplexColumn(count: number, re: number, im: number, x: Address, y: Address): void;

  extendAdd(source: Address, lds: number, sourceBand: number, rows: number, first: number, end: number,
    map: Address, shift: number, target: Address, ldt: number, targetBand: number): void;
  clearLower(a: Address, m: number, n: number): void;
  gatherRows(width: number, first: number, end: number, labels: Address, strip: Address, work: Address): void;
  scatterRows(width: number, count: number, labels: Address, strip: Address, work: Address): void;
  isZero(count: number, x: Address): number;
  prefetchFronts(w: number, records: Address, first: number, end: number, strip: Address, work: Address): void;
  pushRows(w: number, panel: Address, ld: number, m: number, e: number, work: Address): void;
  pullRows(w: number, panel: Address, ld: number, m: number, e: number, work: Address): void;
  forwardFront(w: number, panel: Address, m: number, e: number, labels: Address, strip: Address, work: Address): number;
  backwardFront(w: number, panel: Address, m: number, e: number, labels: Address, strip: Address, work: Address): void;
  sparseTimesStrip(w: number, first: number, end: number, pointers: Address, indices: Address, values: Address,
    x: Address, y: Address): void;
}

/** The kernels on a shared memory with 32-bit or 64-bit addresses. */
export function instantiate(memory: WebAssembly.Memory, bits: 32 | 64): Kernels {
  return new WebAssembly.Instance(bits === 32 ? narrow : wide, { env: { memory } })
    .exports as unknown as Kernels;
}
