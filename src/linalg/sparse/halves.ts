/**
 * Two sets of subtrees that a solve sweeps side by side, and the fronts above them. The division depends on the tree
 * alone, so the sums of a solve have one order on any number of threads.
 */
import type { Arena } from "../backend/arena.ts";
import type { Address } from "../backend/wasm/kernels.ts";
import { frontCount, frontShape, type FrontTree } from "./analysis.ts";
import { COLUMNS, LABELS, RECORD, ROWS } from "./fronts.ts";
import { cutsOf, type FrontRange, subtreeCosts } from "./subtrees.ts";

/** A cheaper sweep, in entries of L, is over before a worker could help. */
const SMALLEST_DIVIDED_COST = 5e5;
/** Gathering and scattering a row of a front take about as long as this many entries. */
const ROW_COST = 6;
const MOST_SPLITS = 24;

/** The fronts of a factor in three parts, each ascending. */
export interface Halves {
  readonly halves: readonly (readonly FrontRange[])[];
  readonly top: readonly FrontRange[];
  /** The rows above each subtree have copies of its own, after the last row of a strip. These are their originals. */
  readonly ghosts: Int32Array;
}

/** All the fronts on one thread. */
export function undivided(tree: FrontTree): Halves {
  return { halves: [], top: [[0, frontCount(tree) - 1]], ghosts: new Int32Array(0) };
}

/** The cut with the shortest top plus longer half. */
export function halvesOf(tree: FrontTree): Halves {
  const costs = subtreeCosts(tree, (p, r) => p * (p / 2 + r) + ROW_COST * (p + r));
  if (costs[frontCount(tree)] < SMALLEST_DIVIDED_COST) return undivided(tree);
  const { shares, top } = cutsOf(tree, costs, 2, MOST_SPLITS).reduce((best, cut) =>
    Math.min(...cut.loads) > Math.min(...best.loads) ? cut : best
  );
  const rowsAbove = ([, root]: FrontRange): number[] =>
    Array.from(tree.updateRows.subarray(tree.updateStart[root], tree.updateStart[root + 1]));
  return {
    halves: shares,
    top: top.map((front) => [front, front]),
    ghosts: Int32Array.from(shares.flat().flatMap(rowsAbove)),
  };
}

/** Points the fronts of each subtree at its ghost rows, so that no two subtrees write to one row. */
export function labelGhosts(
  { integers }: Arena,
  records: Address,
  tree: FrontTree,
  { halves, ghosts }: Halves,
): void {
  if (ghosts.length === 0) return;
  const order = tree.pivotStart[frontCount(tree)], ghostOf = new Int32Array(order);
  let count = 0;
  for (const [first, root] of halves.flat()) {
    for (const end = count + frontShape(tree, root).updates; count < end; count++) {
      ghostOf[ghosts[count]] = order + count;
    }
    for (let f = first; f <= root; f++) {
      const record = 2 * records + RECORD * f, labels = 2 * integers[record + LABELS];
      for (
        let i = labels + integers[record + COLUMNS], end = labels + integers[record + ROWS];
        i < end;
        i++
      ) {
        if (integers[i] >= tree.pivotStart[root + 1]) integers[i] = ghostOf[integers[i]];
      }
    }
  }
}
