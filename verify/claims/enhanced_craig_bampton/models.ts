/** Our stand-ins for the paper's three models, with its materials and cut-offs. */
import { ring } from "../../../datasets/ring.ts";
import { shaft } from "../../../datasets/shaft.ts";
import { tube } from "../../../datasets/tube.ts";
import type { Structure } from "../../../src/problems/structure.ts";
import { craigBampton, enhancedCraigBampton } from "../../../src/reduction/craig_bampton.ts";
import { once } from "../../claim.ts";
import { converged } from "../measures.ts";
import { model, type Pair } from "../plain_and_enhanced.ts";

/** Errors are taken over so many eigenvalues, less the rigid ones. */
export const COUNT = 100;

/** The two methods. */
export const NAMES: Pair["names"] = ["Craig-Bampton", "enhanced Craig-Bampton"];

/** A mesh that can be cut into any number of slabs. */
export interface Family {
  readonly name: string;
  readonly standIn: string;
  /** Its id on the checklist. */
  readonly element: string;
  readonly cutoffHz: number;
  build(parts: number): Structure;
}

const RING = { element: "hex8-solid", cutoffHz: 25_000 },
  SHAFT = { element: "tet4-solid", cutoffHz: 100_000 };

export const TUBE: Family = {
  name: "tube",
  standIn: "tube, a mesh of our own with the paper's 2,880 DOFs, cut into slabs",
  element: "mitc4-shell",
  cutoffHz: 3400,
  build: tube,
};
export const SMALL_RING: Family = {
  ...RING,
  name: "small ring",
  standIn: "ring-small, with 2,304 DOFs for the paper's 34,062, cut into sectors",
  build: (parts) => ring("small", parts),
};
export const FULL_SIZE_RING: Family = {
  ...RING,
  name: "ring",
  standIn: "ring-full, with 34,020 DOFs for the paper's 34,062, cut into sectors",
  build: (parts) => ring("full", parts),
};
export const SMALL_SHAFT: Family = {
  ...SHAFT,
  name: "small shaft",
  standIn: "shaft-small, with 2,325 DOFs for the paper's 64,086, cut into slabs",
  build: (parts) => shaft("small", parts),
};
export const FULL_SIZE_SHAFT: Family = {
  ...SHAFT,
  name: "shaft",
  standIn: "shaft-full, with 64,389 DOFs for the paper's 64,086, cut into slabs",
  build: (parts) => shaft("full", parts),
};

/** Both methods on a family's own partition into so many parts. */
export function pairOf(
  { name, cutoffHz, build }: Omit<Family, "standIn" | "element">,
  parts: number,
  count = COUNT,
): Pair {
  const cut = model(name, count, () => build(parts)), options = { count, cutoffHz };
  return {
    label: `${name}, N = ${parts}`,
    model: cut,
    names: NAMES,
    plain: once(() => converged(craigBampton(cut.problem(), options))),
    enhanced: once(() => converged(enhancedCraigBampton(cut.problem(), options))),
  };
}

/** A pair with what SciPy found for it. */
export interface Case extends Pair {
  readonly family: Family;
  readonly parts: number;
  readonly sizes: readonly [nInt: number, nd: number, nRed: number];
  readonly errors: readonly [plain: number, enhanced: number];
}

function row(family: Family, parts: number, sizes: Case["sizes"], errors: Case["errors"]): Case {
  return { ...pairOf(family, parts), family, parts, sizes, errors };
}

/** By number of parts. */
export const TUBES = {
  2: row(TUBE, 2, [120, 424, 544], [3.504e-4, 6.128e-7]),
  4: row(TUBE, 4, [360, 392, 752], [1.412e-3, 1.985e-6]),
  8: row(TUBE, 8, [840, 289, 1129], [3.686e-3, 3.811e-6]),
  16: row(TUBE, 16, [1010, 258, 1268], [8.191e-3, 5.826e-6]),
  32: row(TUBE, 32, [1180, 168, 1348], [2.446e-2, 1.676e-5]),
} as const;

/** By number of parts. */
export const RINGS = {
  2: row(SMALL_RING, 2, [72, 656, 728], [9.385e-4, 7.577e-6]),
  4: row(SMALL_RING, 4, [144, 640, 784], [1.114e-3, 7.334e-6]),
  8: row(SMALL_RING, 8, [288, 584, 872], [2.987e-3, 2.535e-5]),
  16: row(SMALL_RING, 16, [576, 496, 1072], [5.581e-3, 2.687e-5]),
} as const;

/** By number of parts. */
export const SHAFTS = {
  2: row(SMALL_SHAFT, 2, [75, 496, 571], [2.109e-3, 1.613e-5]),
  4: row(SMALL_SHAFT, 4, [225, 455, 680], [3.378e-3, 2.069e-5]),
  8: row(SMALL_SHAFT, 8, [525, 394, 919], [3.552e-3, 2.885e-5]),
} as const;

/** The cases that the default profile solves. */
export const QUICK: readonly Case[] = [TUBES[2], RINGS[8], SHAFTS[8]];

/** Names the stand-ins of a claim on all three. */
export const ALL_STAND_INS = "tube, ring-small and shaft-small: meshes of our own with the paper's materials";
