// AssemblyScript. Products of a tall matrix A with at most eight columns, as in Gram-Schmidt. Packing A would cost
// as much as the arithmetic, so it is read in place, in long runs. The sums are those of `gemm`, to the bit.
import { assignMultiple, bytes, entry, plusProduct } from "./memory";
import { DEPTH, packAlong } from "./product";

/** Rows at a time: what is kept of the narrow matrix then stays in the second-level cache. */
const ROWS = 16 * DEPTH;

function finish(c: usize, sum: f64, alpha: f64, beta: f64): void {
  store<f64>(c, beta == 0 ? alpha * sum : alpha * sum + beta * load<f64>(c));
}

/** The 4 x 4 inner products of a packed strip with the columns at a, a + second, ..., one row of `sums` to a column. */
function innerTile(
  depth: i32,
  strip: usize,
  a: usize,
  second: usize,
  third: usize,
  fourth: usize,
  sums: usize,
): void {
  let t0 = f64x2.splat(0), t1 = t0, t2 = t0, t3 = t0, u0 = t0, u1 = t0, u2 = t0, u3 = t0;
  for (const end = a + bytes(depth); a < end; a += 8, strip += 32) {
    const left = v128.load(strip), right = v128.load(strip, 16);
    let x = v128.load64_splat(a);
    t0 = plusProduct(t0, left, x);
    u0 = plusProduct(u0, right, x);
    x = v128.load64_splat(a + second);
    t1 = plusProduct(t1, left, x);
    u1 = plusProduct(u1, right, x);
    x = v128.load64_splat(a + third);
    t2 = plusProduct(t2, left, x);
    u2 = plusProduct(u2, right, x);
    x = v128.load64_splat(a + fourth);
    t3 = plusProduct(t3, left, x);
    u3 = plusProduct(u3, right, x);
  }
  v128.store(sums, t0);
  v128.store(sums, u0, 16);
  v128.store(sums, t1, 32);
  v128.store(sums, u1, 48);
  v128.store(sums, t2, 64);
  v128.store(sums, u2, 80);
  v128.store(sums, t3, 96);
  v128.store(sums, u3, 112);
}

/** C := alpha A^T B + beta C. */
// deno-fmt-ignore
export function tallInner(m: i32, n: i32, k: i32, alpha: f64, a: i32, lda: i32, b: i32, ldb: i32,
  beta: f64, c: i32, ldc: i32, scratch: i32): void {
  const sums = bytes(scratch), packed = sums + 128, ld = bytes(lda);
  for (let first = 0; first < k; first += ROWS) {
    const rows = min(ROWS, k - first);
    packAlong(n, rows, entry(bytes(b), ldb, first, 0), bytes(ldb), packed);
    for (let i = 0; i < m; i += 4) {
      const left = m - i, second = left > 1 ? ld : 0, third = left > 2 ? 2 * ld : 0, fourth = left > 3 ? 3 * ld : 0;
      for (let p = 0; p < rows; p += DEPTH) {
        const depth = min(DEPTH, rows - p), from = entry(bytes(a), lda, first + p, i), keep = first + p == 0 ? beta : 1.0;
        for (let j = 0; j < n; j += 4) {
          innerTile(depth, packed + bytes(j * rows + 4 * p), from, second, third, fourth, sums);
          for (let r = 0; r < min(left, 4); r++) {
            for (let s = 0; s < min(n - j, 4); s++) {
              finish(entry(bytes(c), ldc, i + r, j + s), load<f64>(entry(sums, 4, s, r)), alpha, keep);
            }
          }
        }
      }
    }
  }
}

/** Adds four columns of A to two columns of sums, with the factors at `b` and at `other`. Rows go in pairs. */
function addFour(rows: i32, a: usize, ld: usize, b: usize, other: usize, sums: usize): void {
  const p0 = v128.load64_splat(b),
    p1 = v128.load64_splat(b, 8),
    p2 = v128.load64_splat(b, 16),
    p3 = v128.load64_splat(b, 24);
  const q0 = v128.load64_splat(other), q1 = v128.load64_splat(other, 8);
  const q2 = v128.load64_splat(other, 16), q3 = v128.load64_splat(other, 24);
  for (const end = a + bytes(rows); a < end; a += 16, sums += 32) {
    let x = v128.load(a),
      s = plusProduct(v128.load(sums), x, p0),
      t = plusProduct(v128.load(sums, 16), x, q0);
    x = v128.load(a + ld);
    s = plusProduct(s, x, p1);
    t = plusProduct(t, x, q1);
    x = v128.load(a + 2 * ld);
    s = plusProduct(s, x, p2);
    t = plusProduct(t, x, q2);
    x = v128.load(a + 3 * ld);
    v128.store(sums, plusProduct(s, x, p3));
    v128.store(sums, plusProduct(t, x, q3), 16);
  }
}

function addOne(rows: i32, a: usize, b: usize, other: usize, sums: usize): void {
  const p = v128.load64_splat(b), q = v128.load64_splat(other);
  for (const end = a + bytes(rows); a < end; a += 16, sums += 32) {
    v128.store(sums, plusProduct(v128.load(sums), v128.load(a), p));
    v128.store(sums, plusProduct(v128.load(sums, 16), v128.load(a), q), 16);
  }
}

function finishColumn(rows: i32, sums: usize, alpha: f64, beta: f64, c: usize): void {
  for (; rows >= 2; rows -= 2, sums += 32, c += 16) {
    const scaled = f64x2.mul(f64x2.splat(alpha), v128.load(sums));
    v128.store(c, beta == 0 ? scaled : plusProduct(scaled, f64x2.splat(beta), v128.load(c)));
  }
  if (rows > 0) finish(c, load<f64>(sums), alpha, beta);
}

/** C := alpha A B + beta C. With an odd m it reads one double past each column, and drops what comes of it. */
// deno-fmt-ignore
export function tallCombination(m: i32, n: i32, k: i32, alpha: f64, a: i32, lda: i32, b: i32, ldb: i32,
  beta: f64, c: i32, ldc: i32, scratch: i32): void {
  const sums = bytes(scratch), column = bytes(min(ROWS, m + 1 & ~1));
  for (let i = 0; i < m; i += ROWS) {
    const rows = min(ROWS, m - i);
    for (let first = 0; first < k; first += DEPTH) {
      const end = min(k, first + DEPTH);
      memory.fill(sums, 0, column * ((n + 1 & ~1) as usize));
      for (let p = first; p < end; p += p + 4 <= end ? 4 : 1) {
        const from = entry(bytes(a), lda, i, p);
        for (let j = 0; j < n; j += 2) {
          const own = entry(bytes(b), ldb, p, j), other = entry(bytes(b), ldb, p, min(j + 1, n - 1));
          if (p + 4 <= end) addFour(rows, from, bytes(lda), own, other, sums + column * (j as usize));
          else addOne(rows, from, own, other, sums + column * (j as usize));
        }
      }
      for (let j = 0; j < n; j++) {
        const own = sums + column * ((j & ~1) as usize) + bytes(2 * (j & 1));
        finishColumn(rows, own, alpha, first == 0 ? beta : 1.0, entry(bytes(c), ldc, i, j));
      }
    }
  }
}

/** Copies `count` doubles. JavaScript copies shared memory one word at a time. */
export function copyNumbers(count: i32, from: i32, to: i32): void {
  assignMultiple(count, 1, bytes(from), bytes(to));
}
