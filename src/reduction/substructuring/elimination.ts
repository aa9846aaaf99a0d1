/** Block elimination of K along a substructure tree, with the same congruence applied to M. */
import { InputError } from "../../errors.ts";
import { mirrorLower } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { indicesWhere } from "../../linalg/indices.ts";
import { parallelMap, toShared } from "../../linalg/parallel_map.ts";
import { sumOf } from "../../linalg/sums.ts";
import type { Monitor } from "../../problems/monitor.ts";
import { nameDofs, type Structure } from "../../problems/structure.ts";
import { roundsOf } from "./branches.ts";
import {
  eliminateBranch,
  type Failure,
  FrontAssembly,
  isSparseLeaf,
  type Pending,
  type Update,
} from "./fronts.ts";
import type { Place } from "./layout.ts";
import type { Blocks, Interior } from "./substructure.ts";

/** An interior can move without strain while its boundary is held. */
export class FloatingSubstructureError extends InputError {
  override readonly name: string = "FloatingSubstructureError";

  constructor(message: string, /** The DOFs that move. */ readonly dofs: Int32Array) {
    super(message);
  }
}

/** It floats because rows of K are zero. No choice of interface cures many of those; another method does. */
class ZeroRowsError extends FloatingSubstructureError {
  override readonly name: string = "ZeroRowsError";

  constructor(named: string, dofs: Int32Array) {
    super(
      `K is zero in the rows of ${named}, which leaves a floating substructure. Keep these DOFs physical, or use ` +
        "the method algebraic-substructuring, which deflates them; --set deflate=true also drops their zero eigenvalues.",
      dofs,
    );
  }
}

/** A substructure below the root, eliminated. */
export interface Part extends Place {
  readonly interior: Interior;
}

/** Psi^T K Psi is block diagonal, for the unit block triangular Psi that the parts define. */
export interface Elimination {
  readonly problem: Structure;
  /** In post-order. */
  readonly parts: readonly Part[];
  /** With the static condensation of K and M onto its DOFs. */
  readonly root: Place & { readonly K: DenseMatrix; readonly M: DenseMatrix };
}

/** What to do about an interior that floats. */
export interface FloatingPolicy {
  /** Whether this substructure may: its rigid modes then count among its fixed-interface modes. */
  allows(index: number): boolean;
  /** The message for one that may not. */
  complain(index: number, dofs: string): string;
  /** DOFs with a zero row of K, which are deflated and so make nothing float. */
  readonly deflated?: ReadonlySet<number>;
}

/** The rough multiplications of one solve with a substructure. */
export function solveCost({ Kii }: Blocks): number {
  return Kii instanceof DenseMatrix ? Kii.rows * Kii.rows : 12 * Kii.nonzeros;
}

/** The rough multiplications of applying the constraint modes, or their transpose, to one vector. */
export function sweepCost(interior: Interior): number {
  return interior.dense ? interior.Kib.rows * interior.Kib.cols : solveCost(interior) / 4;
}

/** The positions of a part's boundary in the front of its parent: the parent's DOFs, then the parent's boundary. */
export function placesInFront(
  parent: Pick<Place, "dofs" | "boundary">,
  boundaries: readonly Int32Array[],
): Int32Array[] {
  const position = new Map<number, number>();
  for (const dof of [...parent.dofs, ...parent.boundary]) position.set(dof, position.size);
  return boundaries.map((boundary) => boundary.map((dof) => position.get(dof)!));
}

function refusal(
  problem: Structure,
  places: readonly Place[],
  floating: FloatingPolicy,
  { index, defect, rows }: Failure,
): InputError {
  const dofs = rows.map((row) => places[index].dofs[row]), named = nameDofs(problem, dofs);
  if (defect === "floating") {
    return dofs.every((dof) => problem.K.get(dof, dof) === 0)
      ? new ZeroRowsError(named, dofs)
      : new FloatingSubstructureError(floating.complain(index, named), dofs);
  }
  return new InputError(
    defect === "massless"
      ? `K and M share a null vector: a motion of ${named} has neither stiffness nor mass. Constrain it, or give it mass.`
      : `K is indefinite: a motion of ${named} has negative strain energy, so it cannot be condensed statically.`,
  );
}

/** Eliminates every substructure below the root, independent branches side by side. */
export function eliminateTree(
  problem: Structure,
  places: readonly Place[],
  floating: FloatingPolicy,
  monitor: Monitor,
): Elimination {
  const { K, M, order } = problem, last = places.length - 1, parts = new Array<Part>(last);
  const matrices = toShared({
    K,
    M,
    sizes: { K: K.diagonal().map(Math.abs), M: M.diagonal().map(Math.abs) },
  });
  const seeds = places.map(() => monitor.nextSeed()), updates = new Map<number, Update>();
  const takeUpdate = (index: number): Update | undefined => {
    const update = updates.get(index);
    updates.delete(index);
    return update;
  };
  const pending = (index: number): Pending => {
    const { dofs, boundary, children } = places[index];
    return {
      ...{ index, dofs, boundary, seed: seeds[index], mayFloat: floating.allows(index) },
      children: children.map((child) => takeUpdate(child) ?? pending(child)),
      zero: indicesWhere(dofs.length, (k) => floating.deflated?.has(dofs[k]) ?? false),
    };
  };
  const cost = (place: Place): number => {
    const n = place.dofs.length, b = place.boundary.length;
    return isSparseLeaf(place) ? n * (50 + b) * (12 * K.nonzeros / order + b) : 2 * n * (n + b) * (n + b);
  };

  const rounds = roundsOf(places.slice(0, last)), total = sumOf(rounds.map(({ length }) => length));
  let done = 0;
  for (const round of rounds) {
    const inputs = round.map((branch) => ({ matrices, top: pending(branch.at(-1)!), branch }));
    parallelMap(eliminateBranch, inputs, {
      cost: ({ branch }) => sumOf(branch.map((i) => cost(places[i]))),
      onProgress: (started) => monitor.progress(done + started, total),
    }).forEach((outcome, k) => {
      if ("defect" in outcome) throw refusal(problem, places, floating, outcome);
      round[k].forEach((i, at) => parts[i] = { ...places[i], interior: outcome.interiors[at] });
      updates.set(round[k].at(-1)!, outcome.update);
    });
    done += round.length;
  }
  const root = places[last], assembly = new FrontAssembly(matrices, root, new Int32Array(order));
  for (const child of root.children) assembly.add(takeUpdate(child)!);
  return {
    problem,
    parts,
    root: { ...root, K: mirrorLower(assembly.front.K), M: mirrorLower(assembly.front.M) },
  };
}
