// AssemblyScript. The indexed loops of the multifrontal factorisation.
import { bytes, entry, item } from "./memory";

/**
 * The address that row 0 of column j would have. With a `band` of 0 the matrix is plain. Otherwise its columns come in
 * bands of that power of two, each stored from its diagonal down.
 */
function columnOf(a: i32, ld: i32, band: i32, j: i32): usize {
  const k = j & -band;
  return entry(entry(bytes(a), ld - (k - band >> 1), -k, k), ld - k, 0, j - k);
}

/** Adds entry (i, j) of a lower trapezoid to entry (map[i] - shift, map[j] - shift), for first <= j < end. */
// deno-fmt-ignore
export function extendAdd(source: i32, lds: i32, sourceBand: i32, rows: i32, first: i32, end: i32,
  map: i32, shift: i32, target: i32, ldt: i32, targetBand: i32): void {
  const last = item(bytes(map), rows);
  for (let j = first; j < end; j++) {
    let place = item(bytes(map), j), from = columnOf(source, lds, sourceBand, j) + bytes(j);
    const column = columnOf(target, ldt, targetBand, load<i32>(place) - shift) - bytes(shift);
    for (; place < last; place += 4, from += 8) {
      const to = column + bytes(load<i32>(place));
      store<f64>(to, load<f64>(to) + load<f64>(from));
    }
  }
}

/** Sets a lower trapezoid to zero. */
export function clearLower(a: i32, m: i32, n: i32): void {
  if (m <= 64) memory.fill(bytes(a), 0, bytes(m * n));
  else for (let j = 0; j < n; j++) memory.fill(entry(bytes(a), m, j, j), 0, bytes(m - j));
}
