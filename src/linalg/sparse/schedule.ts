/** How the fronts are divided among threads, and how much memory they will need. */
import { eliminationWork } from "../backend/elimination.ts";
import { frontCount, frontShape, type FrontTree } from "./analysis.ts";
import { sumOf } from "../sums.ts";
import { updateSize } from "./fronts.ts";
import { type Cut, cutsOf, subtreeCosts } from "./subtrees.ts";

/** Below this cost, in multiplications, a factorisation is over before a worker could help. */
const SMALLEST_SHARED_COST = 2e7;
/** Assembling an entry of a front, and setting one up, take about as long as this many multiplications. */
const ENTRY_COST = 20, FRONT_COST = 5000;
/** The share of the threads' time that may be spent waiting for the last subtree. */
const IMBALANCE = 0.05;

/** Each subtree is one task for one thread. Then all threads work on each front of the top in turn. */
type Division = Pick<Cut, "subtrees" | "top">;

/** A plan for one factorisation. Sizes are in doubles, and assume that no pivot is delayed. */
export interface Schedule extends Division {
  /** The panels of all fronts. */
  readonly panels: number;
  /** The most that is in use at once for update matrices and work space. */
  readonly temporaries: number;
  /** The largest panel. */
  readonly largestPanel: number;
  /** The most rows of a front. */
  readonly largestFront: number;
}

/** The first cut whose subtrees pack evenly onto the threads, if the work is worth sharing. */
function divide(tree: FrontTree, threads: number): Division | undefined {
  const costs = subtreeCosts(
    tree,
    (p, r) => p * (p * p / 3 + p * r + r * r) / 2 + ENTRY_COST * (p + r) * (p + r) / 2 + FRONT_COST,
  );
  const total = costs[frontCount(tree)];
  if (total < SMALLEST_SHARED_COST) return undefined;
  let cut: Cut | undefined;
  for (cut of cutsOf(tree, costs, threads, 16 * threads)) {
    if (threads * Math.max(...cut.loads) - sumOf(cut.loads) <= IMBALANCE * total) break;
  }
  return cut;
}

/** The plan for this many threads. */
export function schedule(tree: FrontTree, threads: number): Schedule {
  const fronts = frontCount(tree), { childStart, children } = tree, peak = new Float64Array(fronts + 1);
  let panels = 0, largestPanel = 0, largestFront = 0;
  for (let f = 0; f <= fronts; f++) {
    const { pivots: p, updates: r } = f < fronts ? frontShape(tree, f) : { pivots: 0, updates: 0 };
    let waiting = 0;
    for (let c = childStart[f]; c < childStart[f + 1]; c++) {
      peak[f] = Math.max(peak[f], waiting + peak[children[c]]);
      waiting += updateSize(frontShape(tree, children[c]).updates);
    }
    peak[f] = Math.max(peak[f], waiting + updateSize(r) + eliminationWork(p + r, p) + p + r);
    panels += (p + r) * p;
    largestPanel = Math.max(largestPanel, (p + r) * p);
    largestFront = Math.max(largestFront, p + r);
  }
  const sizes = { panels, largestPanel, largestFront },
    division = threads > 1 ? divide(tree, threads) : undefined;
  if (!division) return { ...sizes, subtrees: [[0, fronts - 1]], top: [], temporaries: peak[fronts] };
  const { subtrees, top } = division;
  const temporaries = subtrees.slice(0, threads).reduce((sum, [, root]) => sum + peak[root], peak[fronts]);
  return { ...sizes, subtrees, top, temporaries };
}
