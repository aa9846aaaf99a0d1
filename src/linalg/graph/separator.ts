import { Bisector } from "./bisector.ts";
import { type Balance, type Cut, keepBetter, sortBySide } from "./cut.ts";
import type { Graph } from "./graph.ts";
import { Subgraphs } from "./subgraph.ts";

/** The lighter side may miss its share by this much of it before balance outweighs the separator's size. */
const IMBALANCE = 0.06;
/** Missing the share by all of `IMBALANCE` is as bad as a separator heavier by this fraction. */
const IMBALANCE_COST = 0.04;
const RUNS = 6;

/** Splits sets of vertices of one graph again and again, on one workspace. */
export class Splitter {
  readonly #subgraphs: Subgraphs;
  readonly #bisector: Bisector;

  constructor(graph: Graph) {
    this.#subgraphs = new Subgraphs(graph);
    this.#bisector = new Bisector(graph.size);
  }

  /**
   * Rearranges `vertices` and returns views of its two sides and a small separator. No edge joins the sides, and the
   * first has about `fraction` of their weight. Nothing is returned if no separator is found, as in a complete graph.
   */
  split(vertices: Int32Array, fraction: number): [Int32Array, Int32Array, Int32Array] | undefined {
    if (vertices.length < 2) return undefined;
    const { arena } = this.#bisector;
    const [first, second] = arena.scope(() => {
      const cut = balancedCut(this.#bisector, this.#subgraphs.induce(vertices), fraction);
      return sortBySide(vertices, cut.side, arena);
    });
    if (first === 0 || second === 0) return undefined;
    return [
      vertices.subarray(0, first),
      vertices.subarray(first, first + second),
      vertices.subarray(first + second),
    ];
  }
}

function balancedCut(bisector: Bisector, graph: Graph, fraction: number): Cut {
  const tolerance = IMBALANCE * Math.min(fraction, 1 - fraction);
  const balance: Balance = { fraction, tolerance, stiffness: IMBALANCE_COST / (tolerance * tolerance) };
  bisector.survey(graph);
  const { cut } = bisector.levelCut(graph, balance);
  keepBetter(cut, bisector.multilevelCut(graph, balance, RUNS));
  // Coarsening can turn a poorly separable graph into a complete one. Growth is always balanced.
  bisector.grow(graph, balance, cut);
  return cut;
}
