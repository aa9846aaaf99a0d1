/** Cuts the tree of fronts into subtrees that threads can take side by side (Geist and Ng 1989). */
import { frontCount, frontShape, type FrontTree } from "./analysis.ts";

/** Consecutive fronts: the first and the last. */
export type FrontRange = readonly [number, number];

/** Whole subtrees, and the fronts above them. */
export interface Cut {
  /** Dearest first. */
  readonly subtrees: readonly FrontRange[];
  /** Ascending. */
  readonly top: readonly number[];
  /** The subtrees that each thread gets if the dearest always goes to the idlest, ascending. */
  readonly shares: readonly (readonly FrontRange[])[];
  /** The cost of each share. */
  readonly loads: readonly number[];
}

/** The cost of the subtree of each front, and last that of the whole forest. */
export function subtreeCosts(
  tree: FrontTree,
  costOf: (pivots: number, updates: number) => number,
): Float64Array {
  const fronts = frontCount(tree), { childStart, children } = tree, costs = new Float64Array(fronts + 1);
  for (let f = 0; f <= fronts; f++) {
    const { pivots, updates } = f < fronts ? frontShape(tree, f) : { pivots: 0, updates: 0 };
    costs[f] = costOf(pivots, updates);
    for (let c = childStart[f]; c < childStart[f + 1]; c++) costs[f] += costs[children[c]];
  }
  return costs;
}

/** Up to `count` cuts. The first has no top, and each moves the dearest root of the one before into the top. */
export function* cutsOf(
  tree: FrontTree,
  costs: Float64Array,
  threads: number,
  count: number,
): Generator<Cut> {
  const { childStart, children } = tree;
  const childrenOf = (f: number): Int32Array => children.subarray(childStart[f], childStart[f + 1]);
  const rangeOf = (root: number): FrontRange => {
    let first = root;
    while (childStart[first] < childStart[first + 1]) first = children[childStart[first]];
    return [first, root];
  };
  let subtrees = Array.from(childrenOf(frontCount(tree)), rangeOf), top: number[] = [];
  while (subtrees.length > 0 && top.length < count) {
    subtrees.sort(([, a], [, b]) => costs[b] - costs[a] || a - b);
    const shares = Array.from({ length: threads }, (): FrontRange[] => []), loads = shares.map(() => 0);
    for (const subtree of subtrees) {
      const idlest = loads.indexOf(Math.min(...loads));
      shares[idlest].push(subtree);
      loads[idlest] += costs[subtree[1]];
    }
    yield { subtrees, top, shares: shares.map((share) => share.sort(([a], [b]) => a - b)), loads };
    const [[, dearest], ...others] = subtrees;
    subtrees = [...others, ...Array.from(childrenOf(dearest), rangeOf)];
    top = [...top, dearest].sort((a, b) => a - b);
  }
}
