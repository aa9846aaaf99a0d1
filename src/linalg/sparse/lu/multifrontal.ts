/** The multifrontal factorisation of a matrix on the pattern of A + A^T (Duff and Reid 1984), with delayed pivots. */
import { InputError } from "../../../errors.ts";
import { requireMemory } from "../../../memory.ts";
import { Arena, ArenaFullError } from "../../backend/arena.ts";
import type { Address } from "../../backend/wasm/kernels.ts";
import { DenseMatrix } from "../../dense/matrix.ts";
import { widthOf } from "../../field.ts";
import { groupByLabel } from "../../graph/graph.ts";
import { frontCount, frontShape, type FrontTree } from "../analysis.ts";
import { halvesOf, labelGhosts } from "../halves.ts";
import type { SparseMatrix } from "../matrix.ts";
import type { LuAnalysis } from "./analysis.ts";
import { divideRun, eliminateFront, type Front } from "./front.ts";
import { arenaWith, forecast, Panels, Stack } from "./storage.ts";
import type { Scaling } from "./scaling.ts";
import { type SolveSpace, solveSpaceSize } from "./substitution.ts";

/** Doubles that are allocated at a time for the panels of a large factor. */
const CHUNK = 2 ** 18;
/** The arena is so many times what a factor without delayed pivots needs; if that is too small, so many times more. */
const SLACK = 2, GROWTH = 4;
/** Doubles that a tiny factor loses by starting its few blocks on cache lines. */
const ALIGNMENT = 256;

/** The scaled and reordered matrix as L D U. The pivots are numbered along the panels. */
export interface Factors {
  readonly lower: Panels;
  /** The panels of U^H. */
  readonly upper: Panels;
  readonly pivots: DenseMatrix;
  readonly space: SolveSpace;
}

/** A Schur complement that waits on the stack for its parent. Its first `delayed` rows and columns are fully summed. */
interface Update {
  /** Counted from the start of the stack. */
  readonly at: number;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly delayed: number;
}

/** A function that adds to a front the entries of the scaled matrix that belong to it. */
function entryLoader(A: SparseMatrix, { rowRank, columnRank, tree }: LuAnalysis, scaling: Scaling) {
  const { pointers, indices, values } = A, width = widthOf(A.field), frontOf = new Int32Array(A.rows);
  for (let f = 0; f < frontCount(tree); f++) frontOf.fill(f, tree.pivotStart[f], tree.pivotStart[f + 1]);
  const columnOf = new Int32Array(A.nonzeros);
  for (let j = 0; j < A.cols; j++) columnOf.fill(j, pointers[j], pointers[j + 1]);
  const owners = new Int32Array(A.nonzeros);
  for (let p = 0; p < owners.length; p++) {
    owners[p] = frontOf[Math.min(rowRank[indices[p]], columnRank[columnOf[p]])];
  }
  const { start, members } = groupByLabel(owners, frontCount(tree));
  return (f: number, { F, rows, columns }: Front, rowPlace: Int32Array, columnPlace: Int32Array): void => {
    for (let k = start[f]; k < start[f + 1]; k++) {
      const p = members[k], i = indices[p], j = columnOf[p];
      const row = rowPlace[rowRank[i]], column = columnPlace[columnRank[j]];
      if (rows[row] !== rowRank[i] || columns[column] !== columnRank[j]) {
        throw new RangeError(`Entry (${i}, ${j}) lies outside the analysed pattern`);
      }
      for (let c = 0; c < width; c++) {
        F.data[(row + column * F.ld) * width + c] = values[p * width + c] * scaling.rows[i] *
          scaling.columns[j];
      }
    }
  };
}

/** The labels of one side of a front: its own pivots, those that its children delayed, and its update rows. */
function labelsOf(
  tree: FrontTree,
  f: number,
  children: Update[],
  side: "rows" | "columns",
  panels: Panels,
  place: Int32Array,
): Int32Array {
  const { pivots, updates } = frontShape(tree, f);
  const candidates = children.reduce((sum, { delayed }) => sum + delayed, pivots);
  const labels = panels.addLabels(f, candidates + updates, candidates);
  let k = 0;
  for (; k < pivots; k++) labels[k] = tree.pivotStart[f] + k;
  for (const child of children) for (let i = 0; i < child.delayed; i++) labels[k++] = child[side][i];
  for (let p = tree.updateStart[f]; k < labels.length; k++) labels[k] = tree.updateRows[p++];
  for (k = 0; k < labels.length; k++) place[labels[k]] = k;
  return labels;
}

function extendAdd(
  { F, arena: { numbers } }: Front,
  stack: Address,
  child: Update,
  rowPlace: Int32Array,
  columnPlace: Int32Array,
): void {
  const { data, ld } = F, width = widthOf(F.field), { rows, columns } = child;
  for (let j = 0, p = stack + child.at; j < columns.length; j++) {
    const top = columnPlace[columns[j]] * ld;
    for (let i = 0; i < rows.length; i++) {
      const q = (top + rowPlace[rows[i]]) * width;
      data[q] += numbers[p++];
      if (width === 2) data[q + 1] += numbers[p++];
    }
  }
}

/** The first e rows of a factored front as the columns of their adjoint, each divided by its pivot after that. */
function copyUpper(
  { F: { data, rows: m, field }, arena: { numbers } }: Front,
  e: number,
  panel: Address,
): void {
  const width = widthOf(field);
  for (let k = 0; k < e; k++) {
    const pivot = panel + k * (m + 1) * width, end = panel + (k + 1) * m * width;
    for (let q = pivot, p = pivot - panel; q < end; q += width, p += m * width) {
      numbers[q] = data[p];
      if (width === 2) numbers[q + 1] = -data[p + 1];
    }
    divideRun(field, numbers, pivot + width, end, numbers[pivot], width === 2 ? numbers[pivot + 1] : 0);
  }
}

/** Takes the fronts in post-order. Returns the pivots, and the rows of the largest front. */
function factorFronts(
  A: SparseMatrix,
  tree: FrontTree,
  { lower, upper, stack }: { lower: Panels; upper: Panels; stack: Stack },
  loadEntries: ReturnType<typeof entryLoader>,
  onZeroColumn: Front["onZeroColumn"],
): { pivots: DenseMatrix; largestFront: number } {
  const { rows: n, field } = A, width = widthOf(field), { arena } = stack, { numbers, kernels } = arena;
  const pivots = DenseMatrix.zeros(n, 1, field);
  const rowPlace = new Int32Array(n), columnPlace = new Int32Array(n), waiting: Update[] = [];
  let largestFront = 0;
  for (let f = 0, done = 0; f < frontCount(tree); f++) {
    // The children are the last to have been put on the stack.
    const children = waiting.splice(waiting.length - (tree.childStart[f + 1] - tree.childStart[f]));
    const rows = labelsOf(tree, f, children, "rows", lower, rowPlace), m = rows.length;
    const columns = labelsOf(tree, f, children, "columns", upper, columnPlace);
    const at = stack.reserve(m * m * width), candidates = m - frontShape(tree, f).updates;
    const F = new DenseMatrix(m, m, numbers.subarray(at, at + m * m * width), m, field);
    const front = { arena, F, candidates, rows, columns, onZeroColumn };
    kernels.clearRun(m * m * width, at);
    loadEntries(f, front, rowPlace, columnPlace);
    for (const child of children) extendAdd(front, stack.start, child, rowPlace, columnPlace);

    const e = eliminateFront(front), r = m - e, top = children[0]?.at ?? stack.top;
    kernels.copyRuns(m * e * width, 1, at, 0, lower.addPanel(f, e), 0);
    copyUpper(front, e, upper.addPanel(f, e));
    for (let k = 0; k < e; k++, done++) {
      for (let c = 0; c < width; c++) pivots.data[done * width + c] = F.data[k * (m + 1) * width + c];
    }
    kernels.copyRuns(r * width, r, at + e * (m + 1) * width, m * width, stack.start + top, r * width);
    waiting.push({ at: top, rows: rows.subarray(e), columns: columns.subarray(e), delayed: candidates - e });
    stack.top = top + r * r * width;
    largestFront = Math.max(largestFront, m);
  }
  return { pivots, largestFront };
}

/**
 * Factors the scaled matrix. Labels are the ranks of the analysis. It refuses a factor that does not fit: at once, or
 * when delayed pivots make it grow too far.
 */
export function factorPanels(
  A: SparseMatrix,
  analysis: LuAnalysis,
  scaling: Scaling,
  onZeroColumn: Front["onZeroColumn"],
): Factors {
  const { tree } = analysis, width = widthOf(A.field), expected = forecast(tree, width);
  const requireRoom = (doubles: number): void =>
    requireMemory("The sparse LU factorisation", doubles, () => "Use an incomplete one.");
  const needed = 2 * expected.factor + expected.stack,
    chunk = Math.min(CHUNK, Math.ceil(expected.factor / 4));
  requireRoom(needed);
  const division = halvesOf(tree), loadEntries = entryLoader(A, analysis, scaling);
  const forSolves = (largestFront: number): number => solveSpaceSize(A.rows, width, division, largestFront);
  const stackSize = Math.max(expected.stack, forSolves(SLACK * expected.largestFront));

  const factorIn = (arena: Arena): Factors => {
    const stack = new Stack(arena, stackSize), unused = arena.mark - expected.stack;
    const allocate = (size: number): Address => {
      if (arena.mark + size - unused > needed) requireRoom(arena.mark + size - unused);
      return arena.allocate(size);
    };
    const [lower, upper] = [0, 1].map(() => new Panels(arena, frontCount(tree), width, chunk, allocate));
    const { pivots, largestFront } = factorFronts(
      A,
      tree,
      { lower, upper, stack },
      loadEntries,
      onZeroColumn,
    );
    for (const { records } of [lower, upper]) labelGhosts(arena, records, tree, division);
    const start = stack.reserve(forSolves(largestFront));
    return { lower, upper, pivots, space: { arena, division, largestFront, start } };
  };
  const least = Math.ceil(2 * expected.factor) + stackSize;
  for (let size = SLACK * least + ALIGNMENT;; size *= GROWTH) {
    try {
      return factorIn(arenaWith(Math.max(least, Math.min(size, Arena.LIMIT))));
    } catch (error) {
      if (!(error instanceof ArenaFullError)) throw error;
      if (size < Arena.LIMIT) continue;
      throw new InputError("The sparse LU factorisation needs more than 16 GB. Use an incomplete one.");
    }
  }
}
