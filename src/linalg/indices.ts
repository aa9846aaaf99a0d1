/** A list of 0-based positions. */
export type Indices = Int32Array | readonly number[];

/** start, start + 1, ..., end - 1. */
export function range(start: number, end: number): Int32Array {
  const list = new Int32Array(Math.max(0, end - start));
  for (let i = 0; i < list.length; i++) list[i] = start + i;
  return list;
}

/** The positions below `size` that pass a test, ascending. */
export function indicesWhere(size: number, test: (index: number) => boolean): Int32Array {
  const list = new Int32Array(Math.max(0, size));
  let count = 0;
  for (let index = 0; index < size; index++) if (test(index)) list[count++] = index;
  return count === size ? list : list.slice(0, count);
}

/** For each position below `size`, its place in `list`, or -1. For a permutation this is its inverse. */
export function placesIn(list: Indices, size: number): Int32Array {
  const places = new Int32Array(size).fill(-1);
  for (let k = 0; k < list.length; k++) places[list[k]] = k;
  return places;
}

/** The positions below `size` that are not in `list`, ascending. */
export function complement(list: Indices, size: number): Int32Array {
  const places = placesIn(list, size);
  return indicesWhere(size, (index) => places[index] < 0);
}

/** The positions of `keys` in ascending order of key; ties keep their order. */
export function sortingOrder(keys: ArrayLike<number>): Int32Array {
  return range(0, keys.length).sort((a, b) => keys[a] - keys[b] || a - b);
}

/** values[list[0]], values[list[1]], ... */
export function pick(values: ArrayLike<number>, list: Indices): Float64Array {
  const picked = new Float64Array(list.length);
  for (let k = 0; k < list.length; k++) picked[k] = values[list[k]];
  return picked;
}
