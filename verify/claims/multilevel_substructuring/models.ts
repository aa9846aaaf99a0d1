/** The paper's models and cases. */
import { blade } from "../../../datasets/blade.ts";
import { cornerBench } from "../../../datasets/corner_bench.ts";
import { hyperboloid as hyperboloidShell } from "../../../datasets/hyperboloid.ts";
import { skewPanel } from "../../../datasets/panel.ts";
import { plateA as balancedPlate, plateB as unbalancedPlate } from "../../../datasets/plate.ts";
import { rodWithTree } from "../../../datasets/rod.ts";
import { steppedCylinder } from "../../../datasets/stepped_cylinder.ts";
import { sumOf } from "../../../src/linalg/sums.ts";
import { amls, type AmlsOptions, enhancedAmls } from "../../../src/reduction/amls.ts";
import type { EnhancedOptions } from "../../../src/reduction/substructuring/options.ts";
import { once } from "../../claim.ts";
import { converged } from "../measures.ts";
import { type Model, model, type Pair } from "../plain_and_enhanced.ts";

/** Errors are taken over 20 elastic modes, which in a free structure follow six rigid ones. */
export const HELD = 20, FREE = 26;

export const plateA = model("plate A", FREE, balancedPlate);
export const plateB = model("plate B", FREE, unbalancedPlate);
export const panel = model("panel", FREE, skewPanel);
export const cylinder = model("cylinder", FREE, steppedCylinder);
export const bench = model("bench", FREE, cornerBench);
export const hyperboloid = model("hyperboloid", FREE, hyperboloidShell);
const smallBlade = model("small blade", HELD, () => blade("small"));
export const rod = model("rod", 4, rodWithTree);

/** What is ours in the models that the paper shows only in figures. */
export const STAND_INS = {
  plateB: "plate-b, which has the paper's mesh and tree, with cuts of our own",
  bench: "bench, a folded shell of 3,515 DOFs for the paper's 3,508",
  blade: "blade-small or blade-full, a twisted hollow shell with the paper's tree",
} as const;

/** Both methods with Nd substructure modes: the lowest of all together, or a count for each substructure. */
export function pairOf(
  model: Model,
  modes: number | readonly number[],
  { coordinates, ...more }: AmlsOptions & EnhancedOptions = {},
): Pair {
  const options = {
    count: model.count,
    ...typeof modes === "number" ? { totalModes: modes } : { modes },
    ...more,
  };
  return {
    label: `${model.name}, Nd = ${sumOf([modes].flat())}`,
    model,
    names: ["AMLS", "enhanced AMLS"],
    plain: once(() => converged(amls(model.problem(), options))),
    enhanced: once(() => converged(enhancedAmls(model.problem(), { ...options, coordinates }))),
  };
}

/** A pair, with its largest errors from SciPy. */
export type Case = Pair & { readonly errors: readonly [plain: number, enhanced: number] };

function row(model: Model, modes: number | readonly number[], ...errors: [number, number]): Case {
  return { ...pairOf(model, modes), errors };
}

/** The counts of Tables 2 and 3. They are given to the methods, since no cut-off yields them. */
export const PLATE_COUNTS = {
  plateA: [[6, 6, 3, 6, 6, 3], [10, 10, 5, 10, 10, 5]],
  plateB: [[4, 2, 5, 3, 1, 3, 5, 9, 10, 6, 3, 4], [6, 3, 5, 4, 2, 3, 7, 12, 13, 10, 5, 5]],
} as const;

/** The plate with a cut-off in place of those counts. */
export const CUT_OFF_PLATE = [pairOf(plateA, 30), pairOf(plateA, 50)] as const;

/** The paper's first and second case of each model. */
export const CASES = {
  plateA: [
    row(plateA, PLATE_COUNTS.plateA[0], 3.347e-1, 1.059e-2),
    row(plateA, PLATE_COUNTS.plateA[1], 2.654e-2, 1.376e-4),
  ],
  plateB: [
    row(plateB, PLATE_COUNTS.plateB[0], 2.292e-1, 1.167e-2),
    row(plateB, PLATE_COUNTS.plateB[1], 4.179e-2, 2.546e-4),
  ],
  panel: [row(panel, 50, 1.543e-2, 7.792e-6), row(panel, 100, 2.328e-3, 5.235e-8)],
  cylinder: [row(cylinder, 70, 9.809e-2, 1.178e-3), row(cylinder, 120, 2.317e-2, 6.273e-5)],
  bench: [row(bench, 50, 5.450e-2, 1.346e-4), row(bench, 80, 1.251e-2, 3.828e-6)],
  hyperboloid: [row(hyperboloid, 60, 8.467e-2, 2.666e-4), row(hyperboloid, 120, 9.590e-3, 2.967e-6)],
  blade: [row(smallBlade, 60, 3.448e-2, 4.650e-6)],
} as const;
