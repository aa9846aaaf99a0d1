/** The result of a block Macaulay solver. */
import type { Monitor } from "../../problems/monitor.ts";
import {
  type MultiparameterResult,
  multiparameterResult,
  selectSolutions,
  type WantedTuples,
} from "../result.ts";
import type { Solution } from "../solutions.ts";
import { stabilisationFigures, type Stage } from "./diagram.ts";
import type { Outcome, Root } from "./tuples.ts";

/** A multiple solution is listed as often as it occurs. */
export interface MacaulayResult extends MultiparameterResult {
  /** That of each eigenvalue. */
  multiplicities: number[];
  /**
   * One stage for each degree that was tried.
   * @internal
   */
  diagram: readonly Stage[];
}

/** One copy of a root, with its vectors. */
export type Copy = Solution & Omit<Root, "value">;

/** Selects the wanted solutions, judges their backward errors, and closes the books. */
export function macaulayResult(
  method: string,
  sizes: readonly number[],
  copies: readonly Copy[],
  { stages, gap }: Omit<Outcome, "roots">,
  { tol, ...wanted }: WantedTuples & { tol: number },
  monitor: Monitor,
): MacaulayResult {
  const chosen = selectSolutions(copies, wanted, monitor), { degree, rows, cols, nullity } = stages.at(-1)!;
  const poor = chosen.filter(({ backwardError }) => !(backwardError <= tol)).length;
  if (poor > 0) {
    monitor.fallShort(
      `The backward error of ${poor} of the ${chosen.length} solutions is above ${tol}.` +
        (method === "reference" ? "" : " Set refine, or use the reference."),
    );
  }
  if (gap.affine === 0) monitor.notice("The problem has no finite solution.");
  const multiplicities = chosen.map(({ multiplicity }) => multiplicity);
  const shiftValues = chosen.flatMap(({ shiftValue }) => shiftValue ?? []);
  const extra = {
    ...(multiplicities.some((multiplicity) => multiplicity > 1) && { multiplicities }),
    ...(shiftValues.length > 0 && { shiftValues }),
  };
  return {
    ...multiparameterResult(method, sizes, chosen, monitor),
    multiplicities,
    diagram: stages,
    details: {
      degree,
      matrixSize: [rows, cols],
      nullity,
      affine: gap.affine,
      atInfinity: nullity - gap.affine,
    },
    // A comparison shows the figures of every run, and the nullities are the same in all.
    figures: stabilisationFigures(stages).slice(0, method === "reference" ? 2 : 1),
    ...(Object.keys(extra).length > 0 && { extra }),
  };
}
