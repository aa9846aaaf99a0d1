// AssemblyScript. The inner products of long columns with one vector. The sums are those of `gemm`, to the bit.
import { bytes, entry } from "./memory";
import { DEPTH } from "./product";

/** Adds to each lane of `sums` its two terms in turn: those in p to the first, and those in q to the second. */
function addInTurn(sums: v128, p: v128, q: v128): v128 {
  return f64x2.add(f64x2.add(sums, v128.shuffle<f64>(p, q, 0, 2)), v128.shuffle<f64>(p, q, 1, 3));
}

/** y += alpha times the inner products of x with four columns, on `count` rows. */
function addFourDots(
  count: i32,
  alpha: f64,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  x: usize,
  y: usize,
): void {
  let ab = f64x2.splat(0), cd = ab, i: usize = 0;
  for (const end = bytes(count & ~1); i < end; i += 16) {
    const known = v128.load(x + i);
    ab = addInTurn(ab, f64x2.mul(v128.load(a + i), known), f64x2.mul(v128.load(b + i), known));
    cd = addInTurn(cd, f64x2.mul(v128.load(c + i), known), f64x2.mul(v128.load(d + i), known));
  }
  if (count & 1) {
    const known = v128.load64_splat(x + i);
    ab = f64x2.add(ab, f64x2.mul(f64x2(load<f64>(a + i), load<f64>(b + i)), known));
    cd = f64x2.add(cd, f64x2.mul(f64x2(load<f64>(c + i), load<f64>(d + i)), known));
  }
  v128.store(y, f64x2.add(v128.load(y), f64x2.mul(f64x2.splat(alpha), ab)));
  v128.store(y, f64x2.add(v128.load(y, 16), f64x2.mul(f64x2.splat(alpha), cd)), 16);
}

/** y += alpha A^T x, for an A of m rows and at most four columns. It writes four entries of y in any case. */
export function addColumnDots(m: i32, cols: i32, alpha: f64, a: i32, lda: i32, x: i32, y: i32): void {
  for (let i = 0; i < m; i += DEPTH) {
    const first = entry(bytes(a), lda, i, 0), second = entry(first, lda, 0, min(1, cols - 1));
    const third = entry(first, lda, 0, min(2, cols - 1)), fourth = entry(first, lda, 0, cols - 1);
    addFourDots(min(DEPTH, m - i), alpha, first, second, third, fourth, bytes(x + i), bytes(y));
  }
}
