/** How the work on a tree is handed to threads. No result depends on this division. */
import { sumOf } from "../../linalg/sums.ts";
import type { Place } from "./layout.ts";

/** Subtrees up to this share of the DOFs go to one thread whole, so that their fronts never leave it. */
const WHOLE_SHARE = 1 / 8;
/** And up to so many, since a run reports progress, and can be aborted, only between branches. */
const WHOLE_DOFS = 20_000;
/** And up to this height, since a front is kept for each level of a branch. */
const WHOLE_HEIGHT = 16;

/** Substructures in post-order that go to one thread together: a whole subtree, or a single one above those. */
export type Branch = readonly number[];

/** The branches of a tree in rounds, from the leaves up. Those of one round are independent. */
export function roundsOf(parts: readonly Place[]): Branch[][] {
  const weights: number[] = [], roundOf: number[] = [], rounds: number[][][] = [];
  const most = Math.min(WHOLE_DOFS, WHOLE_SHARE * sumOf(parts.map(({ dofs }) => dofs.length)));
  for (const { dofs, children, height } of parts) {
    const weight = children.reduce((sum, child) => sum + weights[child], dofs.length);
    const below = children.reduce((last, child) => Math.max(last, roundOf[child]), -1);
    weights.push(weight);
    roundOf.push(weight <= most && height <= WHOLE_HEIGHT ? 0 : below + 1);
  }
  const subtree = (i: number): number[] => [...parts[i].children.flatMap(subtree), i];
  parts.forEach(({ parent }, i) => {
    if (roundOf[i] > 0) (rounds[roundOf[i]] ??= []).push([i]);
    else if (roundOf[parent] !== 0) (rounds[0] ??= []).push(subtree(i));
  });
  return rounds;
}
