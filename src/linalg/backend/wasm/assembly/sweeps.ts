// AssemblyScript. Solves with the fronts of a factor.
//
// Right-hand sides are stored by rows, in strips whose width w is a multiple of four. A front's panel has m rows, and
// its first e columns are those of a unit triangular L; `labels` lists the rows of the strip that it acts on. Its rows
// are gathered at t. The inner loops take four columns of the strip, whose rows lie `step` bytes apart.
import { bytes, entry, item, plusProduct } from "./memory";

/** The hardware streams a panel with more entries by itself. */
const SMALL_PANEL = 4096;

/** Row i of `work` := row labels[i] of the strip, for first <= i < end. */
export function gatherRows(w: i32, first: i32, end: i32, labels: i32, strip: i32, work: i32): void {
  const step = bytes(w), x = bytes(strip), last = item(bytes(labels), end);
  for (let p = item(bytes(labels), first), to = bytes(work + w * first); p < last; p += 4) {
    let from = x + step * (load<i32>(p) as usize);
    for (const stop = to + step; to < stop; from += 32, to += 32) {
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
    }
  }
}

/** The reverse of `gatherRows`, for the first `count` rows. */
export function scatterRows(w: i32, count: i32, labels: i32, strip: i32, work: i32): void {
  const step = bytes(w), x = bytes(strip), last = item(bytes(labels), count);
  for (let p = bytes(labels), from = bytes(work); p < last; p += 4) {
    let to = x + step * (load<i32>(p) as usize);
    for (const stop = from + step; from < stop; from += 32, to += 32) {
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
    }
  }
}

/** Whether an even number of doubles are all zero. */
export function isZero(count: i32, x: i32): bool {
  for (let p = bytes(x), end = p + bytes(count); p < end; p += 16) {
    if (v128.any_true(f64x2.ne(v128.load(p), f64x2.splat(0)))) return false;
  }
  return true;
}

function subtractRow(to: usize, left: v128, right: v128): void {
  v128.store(to, f64x2.sub(v128.load(to), left));
  v128.store(to, f64x2.sub(v128.load(to, 16), right), 16);
}

/** Subtracts multiples of row j from the rows after it, up to `end`. */
function pushOne(l: usize, m: i32, j: i32, end: i32, t: usize, step: usize): void {
  let row = t + step * (j as usize);
  const left = v128.load(row), right = v128.load(row, 16);
  for (let p = entry(l, m, j + 1, j), i = j + 1; i < end; i++, p += 8) {
    const x = v128.load64_splat(p);
    subtractRow(row += step, f64x2.mul(x, left), f64x2.mul(x, right));
  }
}

/** Subtracts multiples of the four `known` rows from `count` rows. Their columns of L start at p, `ld` bytes apart. */
function pushFour(p: usize, ld: usize, count: i32, known: usize, row: usize, step: usize): void {
  const a0 = v128.load(known), b0 = v128.load(known, 16);
  const a1 = v128.load(known += step), b1 = v128.load(known, 16);
  const a2 = v128.load(known += step), b2 = v128.load(known, 16);
  const a3 = v128.load(known += step), b3 = v128.load(known, 16);
  for (const end = p + bytes(count); p < end; row += step, p += 8) {
    let x = v128.load64_splat(p), left = f64x2.mul(x, a0), right = f64x2.mul(x, b0);
    x = v128.load64_splat(p + ld);
    left = plusProduct(left, x, a1);
    right = plusProduct(right, x, b1);
    x = v128.load64_splat(p + 2 * ld);
    left = plusProduct(left, x, a2);
    right = plusProduct(right, x, b2);
    x = v128.load64_splat(p + 3 * ld);
    subtractRow(row, plusProduct(left, x, a3), plusProduct(right, x, b3));
  }
}

/** Subtracts from row j the multiples of the rows after it, up to `end`. */
function pullOne(l: usize, m: i32, j: i32, end: i32, t: usize, step: usize): void {
  const wanted = t + step * (j as usize);
  let left = f64x2.splat(0), right = left;
  for (let p = entry(l, m, j + 1, j), i = j + 1, row = wanted + step; i < end; i++, p += 8, row += step) {
    const x = v128.load64_splat(p);
    left = plusProduct(left, x, v128.load(row));
    right = plusProduct(right, x, v128.load(row, 16));
  }
  subtractRow(wanted, left, right);
}

/** The transpose of `pushFour`: subtracts multiples of `count` rows from the four `wanted` ones. */
function pullFour(p: usize, ld: usize, count: i32, wanted: usize, row: usize, step: usize): void {
  let a0 = f64x2.splat(0), a1 = a0, a2 = a0, a3 = a0, b0 = a0, b1 = a0, b2 = a0, b3 = a0;
  for (const end = p + bytes(count); p < end; row += step, p += 8) {
    const left = v128.load(row), right = v128.load(row, 16);
    let x = v128.load64_splat(p);
    a0 = plusProduct(a0, x, left);
    b0 = plusProduct(b0, x, right);
    x = v128.load64_splat(p + ld);
    a1 = plusProduct(a1, x, left);
    b1 = plusProduct(b1, x, right);
    x = v128.load64_splat(p + 2 * ld);
    a2 = plusProduct(a2, x, left);
    b2 = plusProduct(b2, x, right);
    x = v128.load64_splat(p + 3 * ld);
    a3 = plusProduct(a3, x, left);
    b3 = plusProduct(b3, x, right);
  }
  subtractRow(wanted, a0, b0);
  subtractRow(wanted += step, a1, b1);
  subtractRow(wanted += step, a2, b2);
  subtractRow(wanted + step, a3, b3);
}

/** The sum of one word from each cache line of some memory. */
function touch(p: usize, size: usize): i32 {
  let sum = 0;
  for (const end = p + size; p < end; p += 64) sum += load<i32>(p);
  return sum;
}

/**
 * Brings the small fronts from `first` up to `end` into the cache, with their own rows of the strip. These loads are
 * independent, so their misses overlap, which those of the short loops on a front cannot. The sum is stored only so
 * that the loads are not optimised away. The records are those of `sparse/fronts.ts`.
 */
export function prefetchFronts(w: i32, records: i32, first: i32, end: i32, strip: i32, work: i32): void {
  const start = item(bytes(records), 8 * first), stop = item(bytes(records), 8 * end);
  let sum = 0;
  for (let record = start; record < stop; record += 32) {
    const m = load<i32>(record, 4), e = load<i32>(record, 12);
    if (e > SMALL_PANEL / m) continue;
    sum += touch(bytes(load<i32>(record, 16)), bytes(m + 1 >> 1)) +
      touch(bytes(load<i32>(record)), bytes(m * e));
  }
  for (let record = start; record < stop; record += 32) {
    const labels = bytes(load<i32>(record, 16));
    for (let p = labels, last = item(labels, load<i32>(record, 12)); p < last; p += 4) {
      sum += load<i32>(bytes(strip) + bytes(w) * (load<i32>(p) as usize));
    }
  }
  store<i32>(bytes(work), sum);
}

/** Forward substitution with the first e columns of a panel, on its first m rows. */
export function pushRows(w: i32, panel: i32, ld: i32, m: i32, e: i32, work: i32): void {
  const l = bytes(panel), t = bytes(work), step = bytes(w), last = t + step, blocked = e & ~3;
  for (let j = 0; j < blocked; j += 4) {
    for (let c = t; c < last; c += 32) {
      for (let k = j; k < j + 3; k++) pushOne(l, ld, k, j + 4, c, step);
      pushFour(entry(l, ld, j + 4, j), bytes(ld), m - j - 4, c + bytes(w * j), c + bytes(w * (j + 4)), step);
    }
  }
  for (let j = blocked; j < e; j++) for (let c = t; c < last; c += 32) pushOne(l, ld, j, m, c, step);
}

/** Back substitution with the transpose. */
export function pullRows(w: i32, panel: i32, ld: i32, m: i32, e: i32, work: i32): void {
  const l = bytes(panel), t = bytes(work), step = bytes(w), last = t + step, blocked = e & ~3;
  for (let j = e - 1; j >= blocked; j--) for (let c = t; c < last; c += 32) pullOne(l, ld, j, m, c, step);
  for (let j = blocked - 4; j >= 0; j -= 4) {
    for (let c = t; c < last; c += 32) {
      pullFour(entry(l, ld, j + 4, j), bytes(ld), m - j - 4, c + bytes(w * j), c + bytes(w * (j + 4)), step);
      for (let k = j + 2; k >= j; k--) pullOne(l, ld, k, j + 4, c, step);
    }
  }
}

/** Forward substitution through one front. Returns whether there was any: a sparse right-hand side reaches few. */
export function forwardFront(w: i32, panel: i32, m: i32, e: i32, labels: i32, strip: i32, work: i32): bool {
  gatherRows(w, 0, e, labels, strip, work);
  if (isZero(w * e, work)) return false;
  gatherRows(w, e, m, labels, strip, work);
  pushRows(w, panel, m, m, e, work);
  scatterRows(w, m, labels, strip, work);
  return true;
}

/** Back substitution through one front. */
export function backwardFront(w: i32, panel: i32, m: i32, e: i32, labels: i32, strip: i32, work: i32): void {
  gatherRows(w, 0, m, labels, strip, work);
  pullRows(w, panel, m, m, e, work);
  scatterRows(w, e, labels, strip, work);
}

/** Rows `first` to `end` of Y := A X, for a sparse A in compressed rows. */
// deno-fmt-ignore
export function sparseTimesStrip(w: i32, first: i32, end: i32, pointers: i32, indices: i32, values: i32,
  x: i32, y: i32): void {
  const step = bytes(w);
  let sums = bytes(y) + step * (first as usize);
  store<i32>(sums, touch(bytes(x) + step * (first as usize), step * ((end - first) as usize)));
  for (let i = first; i < end; i++) {
    const start = load<i32>(item(bytes(pointers), i));
    const last = item(bytes(indices), load<i32>(item(bytes(pointers), i + 1)));
    for (let c = bytes(x); c < bytes(x) + step; c += 32, sums += 32) {
      let left = f64x2.splat(0), right = left;
      for (let index = item(bytes(indices), start), p = bytes(values + start); index < last; index += 4, p += 8) {
        const row = c + step * (load<i32>(index) as usize), value = v128.load64_splat(p);
        left = plusProduct(left, value, v128.load(row));
        right = plusProduct(right, value, v128.load(row, 16));
      }
      v128.store(sums, left);
      v128.store(sums, right, 16);
    }
  }
}
