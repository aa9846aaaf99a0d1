/** The elimination tree of an ordered graph, and its contraction to supernodes. Vertices go by their rank. */
import { type Graph, groupByLabel } from "../graph/graph.ts";

/** A forest in which every parent comes after its children. */
export interface EliminationTree {
  /** -1 at a root. */
  readonly parent: Int32Array;
  /** The weight of the rows below each vertex in its column of the factor. */
  readonly below: Float64Array;
}

/** The tree for eliminating the vertices in `order`; `rank` is its inverse. */
export function eliminationTree(
  { size, pointers, neighbours, weights }: Graph,
  order: Int32Array,
  rank: Int32Array,
): EliminationTree {
  const parent = new Int32Array(size).fill(-1),
    below = new Float64Array(size),
    seenFrom = new Int32Array(size);
  // Row k of the factor is the union of the paths from its earlier neighbours up to k (Liu 1986).
  for (let k = 0; k < size; k++) {
    const vertex = order[k], weight = weights[vertex];
    seenFrom[k] = k;
    for (let p = pointers[vertex]; p < pointers[vertex + 1]; p++) {
      for (let j = rank[neighbours[p]]; j < k && seenFrom[j] !== k; j = parent[j]) {
        if (parent[j] < 0) parent[j] = k;
        seenFrom[j] = k;
        below[j] += weight;
      }
    }
  }
  return { parent, below };
}

/** The children of each vertex, ascending; those of the index `parent.length` are the roots. */
export function childrenOf(parent: Int32Array): { start: Int32Array; members: Int32Array } {
  return groupByLabel(parent.map((above) => above < 0 ? parent.length : above), parent.length + 1);
}

/**
 * Whether storing `added` zeros is cheaper than keeping a child with `rows` update rows as a front of its own.
 * That costs a call and a pass over its rows in every solve, and a pass over their square in the factorisation.
 */
function isWorthMerging(added: number, zeros: number, entries: number, rows: number): boolean {
  return zeros <= 0.02 * entries || (added <= 16 + rows + rows * rows / 256 && zeros <= 64 + 0.3 * entries);
}

/** A branch of this many columns stays apart from its parent, so that it can be worked on beside its siblings. */
const WIDE_BRANCH = 512;

/** Merges children into parents (Ashcraft and Grimes 1989). Returns the top vertex of each vertex's supernode. */
export function amalgamate({ parent, below }: EliminationTree, weights: Int32Array): Int32Array {
  const size = parent.length, children = childrenOf(parent);
  const columns = Float64Array.from(weights), zeros = new Float64Array(size), merged = new Uint8Array(size);
  for (let v = 0; v < size; v++) {
    const first = children.start[v], end = children.start[v + 1];
    if (end - first > 1) children.members.subarray(first, end).sort((a, b) => below[b] - below[a] || a - b);
    for (let p = first; p < end; p++) {
      const child = children.members[p], width = columns[v] + columns[child];
      if (end - first > 1 && columns[child] >= WIDE_BRANCH) continue;
      const added = columns[child] * (columns[v] + below[v] - below[child]),
        total = zeros[v] + zeros[child] + added;
      if (added > 0 && !isWorthMerging(added, total, width * (below[v] + (width + 1) / 2), below[child])) {
        continue;
      }
      merged[child] = 1;
      columns[v] = width;
      zeros[v] = total;
    }
  }
  const top = new Int32Array(size);
  for (let v = size - 1; v >= 0; v--) top[v] = merged[v] ? top[parent[v]] : v;
  return top;
}

/** The place of each vertex in a post-order of a forest whose parents come after their children. */
export function postorderPlaces(parent: Int32Array): Int32Array {
  const size = parent.length, subtree = new Int32Array(size).fill(1), place = new Int32Array(size);
  for (let v = 0; v < size; v++) if (parent[v] >= 0) subtree[parent[v]] += subtree[v];
  // `free[v]` is the last place under v that no child has taken yet.
  const free = new Int32Array(size + 1);
  free[size] = size - 1;
  for (let v = size - 1; v >= 0; v--) {
    const above = parent[v] < 0 ? size : parent[v];
    place[v] = free[above];
    free[above] -= subtree[v];
    free[v] = place[v] - 1;
  }
  return place;
}
