/** The mass that couples the coordinates of a substructure tree: T0^T M T0 without its diagonal blocks. */
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { Scratch } from "../../linalg/dense/scratch.ts";
import type { Block } from "../../linalg/dense/symmetric_blocks.ts";
import { range } from "../../linalg/indices.ts";
import { addInner } from "../../linalg/multiply.ts";
import { parallelMap, sharedStock, task, toShared } from "../../linalg/parallel_map.ts";
import { sumOf } from "../../linalg/sums.ts";
import { roundsOf } from "./branches.ts";
import { type Elimination, type Part, placesInFront, sweepCost } from "./elimination.ts";
import { addTransmitted, modeCoupling, type NormalModes } from "./substructure.ts";

/** The coupling of a subtree's boundary to its modes, which are the coordinates from `col` on. */
interface Carried {
  readonly boundary: Int32Array;
  readonly col: number;
  readonly mass: DenseMatrix;
}

/** A part whose modes are the coordinates from `row` on, and those of its descendants from `col` on. */
interface Pending extends Pick<Part, "dofs" | "boundary" | "interior"> {
  readonly Phi: DenseMatrix;
  readonly row: number;
  readonly col: number;
  readonly children: readonly (Pending | Carried)[];
}

function blockEntries(part: Pending | Carried): number {
  return "children" in part
    ? part.Phi.cols * (part.row - part.col) + sumOf(part.children.map(blockEntries))
    : 0;
}

function addCarried(front: DenseMatrix, col: number, rows: Int32Array, child: Carried): void {
  front.addAt(rows, range(child.col - col, child.col - col + child.mass.cols), child.mass);
}

/** The blocks of a part and of its pending descendants, and what it hands to its parent. */
export const coupleBranch = task(
  import.meta.url,
  "coupleBranch",
  ({ top }: { top: Pending }): { blocks: Block[]; carried: Carried } => {
    const blocks: Block[] = [], memory: Scratch[] = [], zeros = sharedStock(blockEntries(top));
    const carry = (part: Pending, depth: number): Carried => {
      const { dofs: { length: n }, boundary, interior, Phi, row, col, children } = part, below = row - col;
      if (children.length === 0) return { boundary, col, mass: modeCoupling(interior, Phi) };
      const front = (memory[depth] ??= new Scratch()).zeros(n + boundary.length, below + Phi.cols);
      placesInFront(part, children.map((child) => child.boundary)).forEach((rows, k) => {
        const child = children[k];
        addCarried(front, col, rows, "children" in child ? carry(child, depth + 1) : child);
      });
      const inside = front.block(0, 0, n, below), mass = front.rowRange(n);
      blocks.push({ row, col, entries: addInner(zeros(Phi.cols, below), Phi, inside) });
      addTransmitted(mass.columns(0, below), interior, inside);
      mass.columns(below).assign(modeCoupling(interior, Phi));
      return { boundary, col, mass };
    };
    return { carried: toShared(carry(top, 0)), blocks };
  },
);

/** The blocks below the diagonal ones. `starts` has the first coordinate of each part, and then the root's. */
export function couplingBlocks(
  { parts, root }: Elimination,
  modes: readonly NormalModes[],
  starts: readonly number[],
): Block[] {
  const blocks: Block[] = [], waiting = new Map<number, Carried>(), firsts: number[] = [];
  parts.forEach(({ children }, i) =>
    firsts.push(children.reduce((least, child) => Math.min(least, firsts[child]), starts[i]))
  );
  const pending = (i: number): Pending => {
    const { dofs, boundary, interior, children } = parts[i];
    const below = children.map((child) => waiting.get(child) ?? pending(child));
    for (const child of children) waiting.delete(child);
    return {
      dofs,
      boundary,
      interior,
      Phi: modes[i].vectors,
      row: starts[i],
      col: firsts[i],
      children: below,
    };
  };
  for (const round of roundsOf(parts)) {
    parallelMap(coupleBranch, round.map((branch) => ({ branch, top: pending(branch.at(-1)!) })), {
      cost: ({ branch }) =>
        sumOf(branch.map((i) => (starts[i + 1] - firsts[i]) * sweepCost(parts[i].interior))),
    }).forEach((outcome, k) => {
      blocks.push(...outcome.blocks);
      waiting.set(round[k].at(-1)!, outcome.carried);
    });
  }
  const row = starts[parts.length], entries = DenseMatrix.zeros(root.dofs.length, row);
  const children = root.children.map((child) => waiting.get(child)!);
  placesInFront(root, children.map(({ boundary }) => boundary)).forEach((rows, k) =>
    addCarried(entries, 0, rows, children[k])
  );
  return [...blocks, { row, col: 0, entries }].filter(({ entries }) => entries.rows * entries.cols > 0);
}
