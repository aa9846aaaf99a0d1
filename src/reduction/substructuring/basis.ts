/**
 * The basis T0 = Psi blockdiag(Phi_1, ..., I) of a substructure tree, and its residual flexibility S.
 * Neither is ever formed: both are applied by sweeps over the tree.
 */
import { mirrorLower } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { Scratch } from "../../linalg/dense/scratch.ts";
import type { Block } from "../../linalg/dense/symmetric_blocks.ts";
import { range } from "../../linalg/indices.ts";
import { addProduct, inner } from "../../linalg/multiply.ts";
import { parallelMap, sharedZeros, task, toShared } from "../../linalg/parallel_map.ts";
import { sumOf } from "../../linalg/sums.ts";
import { type Branch, roundsOf } from "./branches.ts";
import { couplingBlocks } from "./coupling.ts";
import { type Elimination, type Part, sweepCost } from "./elimination.ts";
import { addFollowing, type Interior, type NormalModes, residualResponse, transmit } from "./substructure.ts";

/** Columns at a time of a sweep, so that the rows which a branch reads are still in the cache. */
const SWEEP_WIDTH = 64;

/** A part with its modes, the first of which is coordinate `start`. */
interface Moving extends Pick<Part, "dofs" | "boundary" | "interior"> {
  readonly Phi: DenseMatrix;
  readonly start: number;
}

/**
 * Fills the rows of U for some parts, ancestors first. Each moves with its boundary, by its modal amplitudes in P,
 * and under the `loads` on its dropped modes.
 */
export const branchMotion = task(
  import.meta.url,
  "branchMotion",
  (
    { parts, U, P, loads }: { parts: Moving[]; U: DenseMatrix; P?: DenseMatrix; loads?: DenseMatrix },
  ): void => {
    const inside = new Scratch(), outside = new Scratch();
    for (let j = 0; j < U.cols; j += SWEEP_WIDTH) {
      const width = Math.min(SWEEP_WIDTH, U.cols - j), panel = U.columns(j, j + width);
      for (const { dofs, boundary, interior, Phi, start } of parts) {
        const motion = inside.zeros(dofs.length, width);
        addFollowing(motion, interior, outside.rowsOf(panel, boundary));
        if (P) addProduct(motion, Phi, P.block(start, j, Phi.cols, width));
        if (loads) motion.add(residualResponse(interior, Phi, loads.columns(j, j + width).takeRows(dofs)));
        panel.putRows(dofs, motion);
      }
    }
  },
);

/** `transmit`, as a task. */
export const boundaryLoads = task(
  import.meta.url,
  "boundaryLoads",
  ({ interior, loads }: { interior: Interior; loads: DenseMatrix }): DenseMatrix => transmit(interior, loads),
);

/** The coordinates are the modes of each part in turn, and then the DOFs of the root. */
export class TreeBasis {
  readonly order: number;
  /** The number of modal coordinates. */
  readonly modal: number;
  /** The first coordinate of each part, and of the root. */
  readonly #starts: number[] = [0];
  /** The parts by height. Those of one level are independent. */
  readonly #levels: number[][] = [];
  readonly #rounds: Branch[][];

  constructor(readonly elimination: Elimination, readonly modes: readonly NormalModes[]) {
    modes.forEach(({ values }, i) => this.#starts.push(this.#starts[i] + values.length));
    this.modal = this.#starts[modes.length];
    this.order = this.modal + elimination.root.dofs.length;
    elimination.parts.forEach(({ height }, i) => (this.#levels[height] ??= []).push(i));
    this.#rounds = roundsOf(elimination.parts);
  }

  /** T0 P + S F. Either may be absent. */
  expand(P?: DenseMatrix, F?: DenseMatrix): DenseMatrix {
    const { problem, parts, root } = this.elimination, U = sharedZeros(problem.order, (P ?? F)!.cols);
    const given = toShared({ U, P, loads: F && this.#condenseLoads(F) });
    const moving = (i: number): Moving => {
      const { dofs, boundary, interior } = parts[i];
      return { dofs, boundary, interior, Phi: this.modes[i].vectors, start: this.#starts[i] };
    };
    if (P) U.putRows(root.dofs, P.rowRange(this.modal));
    for (const round of this.#rounds.toReversed()) {
      const inputs = round.map((branch) => ({ ...given, parts: branch.map(moving).reverse() }));
      parallelMap(branchMotion, inputs, {
        cost: ({ parts }) => U.cols * sumOf(parts.map(({ interior }) => sweepCost(interior))),
      });
    }
    return U;
  }

  /** T0^T F. */
  project(F: DenseMatrix): DenseMatrix {
    const { parts, root } = this.elimination,
      loads = this.#condenseLoads(F),
      P = DenseMatrix.zeros(this.order, F.cols);
    parts.forEach(({ dofs }, i) =>
      this.#amplitudes(P, i).assign(inner(this.modes[i].vectors, loads.takeRows(dofs)))
    );
    P.rowRange(this.modal).assign(loads.takeRows(root.dofs));
    return P;
  }

  /** T0^T K T0, which is block diagonal. */
  stiffness(): DenseMatrix {
    const K = DenseMatrix.zeros(this.order, this.order).addDiagonal(
      this.modes.flatMap(({ values }) => [...values]),
    );
    this.#rootBlock(K).assign(this.elimination.root.K);
    return K;
  }

  /** T0^T M T0, which couples only ancestors and descendants. */
  mass(): DenseMatrix {
    const M = DenseMatrix.zeros(this.order, this.order).addDiagonal(new Float64Array(this.modal).fill(1));
    for (const { row, col, entries } of this.coupling()) {
      M.block(row, col, entries.rows, entries.cols).assign(entries);
    }
    this.#rootBlock(M).assign(this.elimination.root.M);
    return mirrorLower(M);
  }

  /** The blocks of `mass` below its diagonal ones. */
  coupling(): Block[] {
    return couplingBlocks(this.elimination, this.modes, this.#starts);
  }

  /** Psi^T F: each part hands the loads on its interior up to its boundary. */
  #condenseLoads(F: DenseMatrix): DenseMatrix {
    const loads = F.clone(), all = range(0, F.cols);
    for (const level of this.#levels) {
      const parts = level.map((i) => this.elimination.parts[i]).filter(({ boundary }) => boundary.length > 0);
      const inputs = parts.map(({ interior, dofs }) => ({ interior, loads: loads.takeRows(dofs) }));
      parallelMap(boundaryLoads, inputs, { cost: ({ interior }) => F.cols * sweepCost(interior) }).forEach((
        own,
        k,
      ) => loads.addAt(parts[k].boundary, all, own));
    }
    return loads;
  }

  #amplitudes(P: DenseMatrix, part: number): DenseMatrix {
    return P.rowRange(this.#starts[part], this.#starts[part] + this.modes[part].values.length);
  }

  #rootBlock(A: DenseMatrix): DenseMatrix {
    return A.rowRange(this.modal).columns(this.modal);
  }
}
