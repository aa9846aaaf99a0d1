// AssemblyScript. Substitution with the panels of a sparse LU factorisation, on right-hand sides stored by columns.
//
// A panel has m rows and e columns. Below its diagonal it holds a unit lower trapezoid L, with L1 as its top e rows
// and L2 as the rest; a vector x is cut likewise. `w` is the number of doubles in an entry.
import { innerProduct, loadEntry, quotient, storeEntry, subtractScaled } from "./entries";
import { bytes, entry, item, plusProduct } from "./memory";
import { total } from "./vectors";

/** Forward substitution with four real columns of `count` rows, which start on the diagonal at p, `ld` bytes apart. */
function pushFour(p: usize, ld: usize, count: i32, x: usize): void {
  const q = p + ld, r = q + ld, s = r + ld, end = bytes(count);
  const x0 = load<f64>(x), x1 = load<f64>(x, 8) - load<f64>(p, 8) * x0;
  const x2 = load<f64>(x, 16) - (load<f64>(p, 16) * x0 + load<f64>(q, 16) * x1);
  const x3 = load<f64>(x, 24) - (load<f64>(p, 24) * x0 + load<f64>(q, 24) * x1 + load<f64>(r, 24) * x2);
  store<f64>(x, x1, 8);
  store<f64>(x, x2, 16);
  store<f64>(x, x3, 24);
  if (x0 == 0 && x1 == 0 && x2 == 0 && x3 == 0) return;
  const a = f64x2.splat(x0), b = f64x2.splat(x1), c = f64x2.splat(x2), d = f64x2.splat(x3);
  let i: usize = 32;
  for (; i + 8 < end; i += 16) {
    const first = plusProduct(f64x2.mul(v128.load(p + i), a), v128.load(q + i), b);
    const second = plusProduct(f64x2.mul(v128.load(r + i), c), v128.load(s + i), d);
    v128.store(x + i, f64x2.sub(v128.load(x + i), f64x2.add(first, second)));
  }
  if (i == end) return;
  const first = load<f64>(p + i) * x0 + load<f64>(q + i) * x1;
  store<f64>(x + i, load<f64>(x + i) - (first + (load<f64>(r + i) * x2 + load<f64>(s + i) * x3)));
}

/** Back substitution with their transpose. It goes up the rows, so that a whole sweep moves one way through memory. */
function pullFour(p: usize, ld: usize, count: i32, x: usize): void {
  const q = p + ld, r = q + ld, s = r + ld;
  let a = f64x2.splat(0), b = a, c = a, d = a, i = bytes(count);
  if (count & 1) {
    const known = v128.load64_zero(x + (i -= 8));
    a = f64x2.mul(v128.load64_zero(p + i), known);
    b = f64x2.mul(v128.load64_zero(q + i), known);
    c = f64x2.mul(v128.load64_zero(r + i), known);
    d = f64x2.mul(v128.load64_zero(s + i), known);
  }
  while (i > 32) {
    const known = v128.load(x + (i -= 16));
    a = plusProduct(a, v128.load(p + i), known);
    b = plusProduct(b, v128.load(q + i), known);
    c = plusProduct(c, v128.load(r + i), known);
    d = plusProduct(d, v128.load(s + i), known);
  }
  const x3 = load<f64>(x, 24) - total(d), x2 = load<f64>(x, 16) - total(c) - load<f64>(r, 24) * x3;
  const x1 = load<f64>(x, 8) - total(b) - load<f64>(q, 24) * x3 - load<f64>(q, 16) * x2;
  const x0 = load<f64>(x) - total(a) - load<f64>(p, 24) * x3 - load<f64>(p, 16) * x2 - load<f64>(p, 8) * x1;
  v128.store(x, f64x2(x0, x1));
  v128.store(x, f64x2(x2, x3), 16);
}

/** x1 := L1^-1 x1, then x2 -= L2 x1, for `cols` vectors that lie `ld` entries apart, as the columns of L do. */
export function pushColumns(w: i32, panel: i32, ld: i32, m: i32, e: i32, vectors: i32, cols: i32): void {
  const l = bytes(panel), blocked = w == 1 ? e & ~3 : 0;
  for (let x = bytes(vectors); cols > 0; cols--, x += bytes(w * ld)) {
    for (let k = 0; k < blocked; k += 4) pushFour(entry(l, ld, k, k), bytes(ld), m - k, x + bytes(k));
    for (let k = blocked; k < e; k++) {
      const own = x + bytes(w * k), known = loadEntry(w, own);
      if (!v128.any_true(f64x2.ne(known, f64x2.splat(0)))) continue;
      subtractScaled(w, m - k - 1, known, entry(l, w * ld, w * (k + 1), k), own + bytes(w));
    }
  }
}

/** x1 := L1^-H (x1 - L2^H x2), for `cols` vectors that lie m entries apart, as the columns of L do. */
export function pullColumns(w: i32, panel: i32, m: i32, e: i32, vectors: i32, cols: i32): void {
  const l = bytes(panel), blocked = w == 1 ? e & ~3 : 0;
  for (let x = bytes(vectors); cols > 0; cols--, x += bytes(w * m)) {
    for (let k = e - 1; k >= blocked; k--) {
      const own = x + bytes(w * k),
        sum = innerProduct(w, m - k - 1, entry(l, w * m, w * (k + 1), k), own + bytes(w));
      storeEntry(w, own, f64x2.sub(loadEntry(w, own), sum));
    }
    for (let k = blocked - 4; k >= 0; k -= 4) pullFour(entry(l, m, k, k), bytes(m), m - k, x + bytes(k));
  }
}

/** Entry i of `work` := entry labels[i] of x, for first <= i < end. */
export function gatherEntries(w: i32, first: i32, end: i32, labels: i32, x: i32, work: i32): void {
  const from = bytes(x), last = item(bytes(labels), end);
  let p = item(bytes(labels), first), to = bytes(work + w * first);
  if (w == 1) { for (; p < last; p += 4, to += 8) store<f64>(to, load<f64>(from + bytes(load<i32>(p)))); }
  else for (; p < last; p += 4, to += 16) v128.store(to, v128.load(from + bytes(2 * load<i32>(p))));
}

/** The reverse of `gatherEntries`. */
export function scatterEntries(w: i32, first: i32, end: i32, labels: i32, x: i32, work: i32): void {
  const to = bytes(x), last = item(bytes(labels), end);
  let p = item(bytes(labels), first), from = bytes(work + w * first);
  if (w == 1) { for (; p < last; p += 4, from += 8) store<f64>(to + bytes(load<i32>(p)), load<f64>(from)); }
  else for (; p < last; p += 4, from += 16) v128.store(to + bytes(2 * load<i32>(p)), v128.load(from));
}

/** z := x1, with each entry divided by that on the diagonal of the panel. */
export function divideByDiagonal(w: i32, panel: i32, m: i32, e: i32, x: i32, z: i32): void {
  for (let i: usize = 0, p = bytes(panel); i < bytes(w * e); i += bytes(w), p += bytes(w * (m + 1))) {
    if (w == 1) store<f64>(bytes(z) + i, load<f64>(bytes(x) + i) / load<f64>(p));
    else v128.store(bytes(z) + i, quotient(v128.load(bytes(x) + i), v128.load(p)));
  }
}

/** Copies `cols` runs of `count` doubles, which start `lds` and `ldt` doubles apart. It may move them down in place. */
export function copyRuns(count: i32, cols: i32, source: i32, lds: i32, target: i32, ldt: i32): void {
  for (let from = bytes(source), to = bytes(target); cols > 0; cols--, from += bytes(lds), to += bytes(ldt)) {
    let i: usize = 0;
    for (; i + 8 < bytes(count); i += 16) v128.store(to + i, v128.load(from + i));
    if (count & 1) store<f64>(to + i, load<f64>(from + i));
  }
}

/** Sets `count` doubles to zero. */
export function clearRun(count: i32, x: i32): void {
  memory.fill(bytes(x), 0, bytes(count));
}

/**
 * Reads one word of each cache line from `first` to `last`, up or down. These loads are independent, so their misses
 * overlap, which those of the short loops on a panel cannot. The sum is stored so that they are not optimised away.
 */
export function prefetchRun(first: i32, last: i32, sink: i32): void {
  const step = bytes(first < last ? 8 : -8);
  let sum = 0;
  for (let p = bytes(first), left = abs(last - first); left > 0; left -= 8, p += step) sum += load<i32>(p);
  store<i32>(bytes(sink), sum);
}
