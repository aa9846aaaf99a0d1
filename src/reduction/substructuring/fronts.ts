/** The multifrontal elimination of one branch of a tree. It runs on any thread. */
import type { DiagonalSizes } from "../../eigen/pencil.ts";
import { mirrorLower } from "../../linalg/dense/entrywise.ts";
import { addLowerAt, addLowerColumns, assignTranspose } from "../../linalg/dense/lower_triangle.ts";
import { Scratch } from "../../linalg/dense/scratch.ts";
import { pick } from "../../linalg/indices.ts";
import { sharedStock, type sharedZeros, task, toShared } from "../../linalg/parallel_map.ts";
import type { SparseMatrix } from "../../linalg/sparse/matrix.ts";
import { sumOf } from "../../linalg/sums.ts";
import { condenseDense, type Front } from "./dense_interior.ts";
import type { Place } from "./layout.ts";
import { condense, type Defect, type Interior, type Leeway } from "./substructure.ts";

/** The whole structure. */
export interface Matrices {
  readonly K: SparseMatrix;
  readonly M: SparseMatrix;
  readonly sizes: DiagonalSizes;
}

/** What an eliminated subtree adds on its boundary. */
export interface Update extends Front {
  readonly boundary: Int32Array;
}

/** A substructure to eliminate. Each child is one too, or has been eliminated already. */
export interface Pending extends Pick<Place, "dofs" | "boundary">, Leeway {
  readonly index: number;
  readonly children: readonly (Pending | Update)[];
}

/** The substructure at which an elimination stopped. */
export interface Failure extends Defect {
  readonly index: number;
}

/** Up to this order a leaf is cheaper as a dense matrix than as a sparse one. */
const DENSE_LEAF = 256;

const PAIR = ["K", "M"] as const;

/** Whether a substructure keeps the sparse blocks of the structure. */
export function isSparseLeaf(
  { dofs, children }: { dofs: Int32Array; children: readonly unknown[] },
): boolean {
  return children.length === 0 && dofs.length > DENSE_LEAF;
}

/** K and M on a substructure and then its boundary, without the boundary's own entries. */
export class FrontAssembly {
  readonly front: Front;
  readonly #rows: Int32Array;

  /** `places` is work space of the structure's order. The front lives in `memory`. */
  constructor(
    matrices: Matrices,
    { dofs, boundary }: Pick<Place, "dofs" | "boundary">,
    private readonly places: Int32Array,
    memory = { K: new Scratch(), M: new Scratch() },
  ) {
    const size = dofs.length + boundary.length, rows = this.#rows = new Int32Array(size);
    rows.set(dofs);
    rows.set(boundary, dofs.length);
    const sizes = { K: new Float64Array(size), M: new Float64Array(size) };
    this.front = { K: memory.K.zeros(size, size), M: memory.M.zeros(size, size), sizes };
    this.#locate();
    for (const name of PAIR) {
      addLowerColumns(this.front[name], matrices[name], { rows, places, count: dofs.length });
      sizes[name].set(pick(matrices.sizes[name], dofs));
    }
  }

  /** Adds the update of a child. */
  add(update: Update): void {
    this.#locate();
    const at = update.boundary.map((dof) => this.places[dof]), { front } = this;
    for (const name of PAIR) {
      addLowerAt(front[name], at, update[name]);
      at.forEach((row, k) => front.sizes[name][row] += update.sizes[name][k]);
    }
  }

  #locate(): void {
    this.#rows.forEach((dof, k) => this.places[dof] = k);
  }
}

/** The entries that the dense interiors of a branch keep: three square blocks each, and three beside the boundary. */
function denseEntries(pending: Pending | Update): number {
  if (!("children" in pending) || isSparseLeaf(pending)) return 0;
  const { dofs: { length: n }, boundary: { length: b }, children } = pending;
  return 3 * n * (n + b) + sumOf(children.map(denseEntries));
}

type Eliminated = { interior: Interior; update: Front };

function eliminateLeaf({ K, M, sizes }: Matrices, leaf: Pending): Eliminated | Defect {
  const { dofs, boundary } = leaf;
  const blocks = toShared({
    ...{ Kii: K.block(dofs, dofs), Kib: K.block(dofs, boundary) },
    ...{ Mii: M.block(dofs, dofs), Mib: M.block(dofs, boundary) },
    sizes: { K: pick(sizes.K, dofs), M: pick(sizes.M, dofs) },
  });
  return condense(blocks, leaf);
}

/** The update is a view of the front. */
function eliminateFront(
  { K, M, sizes }: Front,
  pending: Pending,
  zeros: typeof sharedZeros,
): Eliminated | Defect {
  const n = pending.dofs.length, b = pending.boundary.length;
  const [[Kii, Kib], [Mii, Mib]] = [K, M].map((A) => [
    mirrorLower(zeros(n, n).assign(A.block(0, 0, n, n))),
    assignTranspose(zeros(n, b), A.block(n, 0, b, n)),
  ]);
  const blocks = { Kii, Mii, Kib, Mib, sizes: { K: sizes.K.slice(0, n), M: sizes.M.slice(0, n) } };
  const update = {
    ...{ K: K.block(n, n, b, b), M: M.block(n, n, b, b) },
    sizes: { K: sizes.K.subarray(n), M: sizes.M.subarray(n) },
  };
  const dense = pending.zero.length === 0 ? condenseDense(blocks, update, zeros) : undefined;
  if (dense) return { interior: { ...blocks, dense }, update };
  const own = condense(blocks, pending);
  if ("defect" in own) return own;
  for (const name of PAIR) {
    update[name].add(own.update[name]);
    own.update.sizes[name].forEach((size, j) => update.sizes[name][j] += size);
  }
  return { interior: own.interior, update };
}

/** Eliminates a substructure after its pending descendants. The interiors are in post-order. */
export const eliminateBranch = task(
  import.meta.url,
  "eliminateBranch",
  (
    { matrices, top }: { matrices: Matrices; top: Pending },
  ): { interiors: Interior[]; update: Update } | Failure => {
    const interiors: Interior[] = [], places = new Int32Array(matrices.K.rows);
    const memory: { K: Scratch; M: Scratch }[] = [], zeros = sharedStock(denseEntries(top));
    const record = ({ index, boundary }: Pending, outcome: Eliminated | Defect): Update | Failure => {
      if ("defect" in outcome) return { ...outcome, index };
      interiors.push(outcome.interior);
      return { ...outcome.update, boundary };
    };
    const eliminate = (pending: Pending, depth: number): Update | Failure => {
      if (isSparseLeaf(pending)) return record(pending, eliminateLeaf(matrices, pending));
      memory[depth] ??= { K: new Scratch(), M: new Scratch() };
      const assembly = new FrontAssembly(matrices, pending, places, memory[depth]);
      for (const child of pending.children) {
        const update = "children" in child ? eliminate(child, depth + 1) : child;
        if ("defect" in update) return update;
        assembly.add(update);
      }
      return record(pending, eliminateFront(assembly.front, pending, zeros));
    };
    const update = eliminate(top, 0);
    return "defect" in update ? update : { interiors, update: toShared(update) };
  },
);
