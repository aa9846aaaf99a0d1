/** Tables 2, 4 and 6: partitions and reduced orders. */
import { eigenvalueAt, pencilOf } from "../../../src/eigen/modal_result.ts";
import { sumOf } from "../../../src/linalg/sums.ts";
import { Monitor } from "../../../src/problems/monitor.ts";
import type { ReductionResult } from "../../../src/problems/result.ts";
import { craigBamptonPlan } from "../../../src/reduction/craig_bampton.ts";
import { automaticPartition } from "../../../src/reduction/substructuring/layout.ts";
import { countModesBelow } from "../../../src/reduction/substructuring/mode_selection.ts";
import { eliminatePlan } from "../../../src/reduction/substructuring/synthesis.ts";
import { type Claim, once, SCIPY } from "../../claim.ts";
import { modesPerPart } from "../measures.ts";
import { labelsOf } from "../plain_and_enhanced.ts";
import {
  ALL_STAND_INS,
  type Case,
  COUNT,
  FULL_SIZE_RING,
  QUICK,
  RINGS,
  SHAFTS,
  TUBE,
  TUBES,
} from "./models.ts";

const covers = ["frequency-cutoff-selection", "craig-bampton"];
const LOST = "The paper's mesh and its METIS partitions are not published, so this shows no fault in it.";

/** nInt, nd and nRed. */
export function sizesOf(result: ReductionResult): number[] {
  const modes = sumOf(modesPerPart(result));
  return [result.model.details.interfaceSize as number, modes, result.reducedOrder];
}

/** The same from the method's first steps alone, which count the modes and do not compute them. */
function countedSizes({ model, family: { cutoffHz } }: Case): number[] {
  const problem = model.problem(), monitor = new Monitor({});
  const { parts, root } = eliminatePlan(
    problem,
    craigBamptonPlan(problem, { cutoffHz }, COUNT, monitor),
    monitor,
  );
  const modes = sumOf(countModesBelow(parts.map(({ interior }) => interior), eigenvalueAt(cutoffHz)));
  return [root.dofs.length, modes, root.dofs.length + modes];
}

/** The entries of K and M that join two parts, the number of parts, the largest over the mean, and nInt. */
function partitionQuality({ model, parts }: Case): number[] {
  const { K, M } = model.problem(), part = automaticPartition(model.problem(), parts);
  let joins = 0;
  for (const A of [K, M]) {
    A.forEach((value, i, j) =>
      joins += +(value !== 0 && part[i] >= 0 && part[j] >= 0 && part[i] !== part[j])
    );
  }
  const sizes = [...Map.groupBy(part.filter((label) => label >= 0), (label) => label).values()]
    .map(({ length }) => length);
  const interior = sumOf(sizes);
  return [joins, sizes.length, Math.max(...sizes) * sizes.length / interior, part.length - interior];
}

/** The claim that these cases reduce to the sizes that SciPy found, by both methods. */
function equalSizes(rows: readonly Case[], profile?: "paper"): Claim {
  return {
    source: "Tables 2, 4 and 6",
    statement: `Both methods have the same order, nRed = nd + nInt, in ${rows.length} cases`,
    covers: [...covers, "ecb-blockwise"],
    profile,
    standIn: ALL_STAND_INS,
    labels: labelsOf(rows, ["nInt", "nd", "nRed", "enhanced nRed"]),
    published: "one reduced order for both methods",
    expected: { value: rows.flatMap(({ sizes }) => [...sizes, sizes[2]]), origin: SCIPY },
    measure: () => rows.flatMap(({ plain, enhanced }) => [...sizesOf(plain()), enhanced().reducedOrder]),
  };
}

const tubes = Object.values(TUBES), tubeSizes = once(() => tubes.map(countedSizes));
const partitioned = [TUBES[4], RINGS[8], SHAFTS[4]];

/** The claims. */
export const sizeClaims: Claim[] = [
  {
    source: "Table 2, N = 2",
    statement: "The tube falls into interiors of 1,320 and 1,440 DOFs and an interface of 120",
    covers: ["craig-bampton", TUBE.element],
    standIn: `${TUBE.standIn}; it was chosen to have these sizes`,
    labels: ["first interior", "second interior", "nInt"],
    published: [1320, 1440, 120],
    tolerance: {},
    measure() {
      const { partSizes, interfaceSize } = TUBES[2].plain().model.details;
      return [...partSizes as number[], interfaceSize as number];
    },
  },
  {
    source: "Table 2",
    statement: "At 3,400 Hz the tube in 2 to 32 parts has the printed reduced orders",
    covers,
    standIn: TUBE.standIn,
    labels: tubes.map(({ parts }) => `N = ${parts}`),
    published: [613, 920, 1195, 1397, 1795],
    expected: { value: tubes.map(({ sizes }) => sizes[2]), origin: SCIPY },
    differs:
      "Even in two parts of the paper's sizes, our tube has 424 modes below the cut-off where the table " +
      `implies 493. ${LOST}`,
    measure: () => tubeSizes().map((sizes) => sizes[2]),
  },
  {
    source: "Table 2",
    statement: "With more parts the interface and the reduced order grow, and fewer modes are kept",
    covers,
    standIn: TUBE.standIn,
    labels: tubes.slice(1).flatMap(({ parts }) =>
      ["rise of nInt", "fall of nd", "rise of nRed"].map((change) =>
        `N = ${parts / 2} to ${parts}: ${change}`
      )
    ),
    published: [430, 123, 307, 375, 100, 275, 265, 63, 202, 494, 96, 398],
    expected: { atLeast: 1, origin: "the paper's trend" },
    measure: () => ({
      value: tubeSizes().slice(1).flatMap((sizes, k) =>
        [1, -1, 1].map((sign, i) => sign * (sizes[i] - tubeSizes()[k][i]))
      ),
      figures: [{
        title: "Sizes of the reduced tube",
        x: { label: "Parts, N", log: true },
        y: { label: "Coordinates" },
        curves: ["interface, nInt", "modes, nd", "reduced order, nRed"].map((label, i) => ({
          label,
          x: tubes.map(({ parts }) => parts),
          y: tubeSizes().map((sizes) => sizes[i]),
        })),
      }],
    }),
  },
  equalSizes(QUICK),
  equalSizes(
    [TUBES, RINGS, SHAFTS].flatMap((rows) => Object.values(rows)).filter((row) => !QUICK.includes(row)),
    "paper",
  ),
  {
    source: "Tables 2, 4 and 6",
    statement:
      "From the matrices alone, each model is cut into parts of like size that only a small interface joins",
    covers: ["graph-partition-interface"],
    standIn: `${ALL_STAND_INS}; our own partitioner, in place of METIS`,
    labels: labelsOf(partitioned, [
      "entries that join two parts",
      "parts",
      "largest part over the mean",
      "nInt",
    ]),
    published: "balanced partitions by METIS",
    expected: {
      atLeast: partitioned.flatMap(({ parts }) => [0, parts, 1, 1]),
      atMost: partitioned.flatMap(({ parts, sizes }) => [0, parts, 1.25, 1.5 * sizes[0]]),
      origin: "the definition of a partition, with at most 1.5 times the interface of plane cuts",
    },
    measure: () => partitioned.flatMap(partitionQuality),
  },
  {
    source: "Table 4, N = 2",
    statement:
      "The two halves of the ring have 4,204 modes below 25 kHz, so the whole ring has at least as many",
    covers: ["frequency-cutoff-selection", FULL_SIZE_RING.element],
    profile: "paper",
    standIn: FULL_SIZE_RING.standIn,
    published: 4204,
    expected: { value: 1082, origin: `${SCIPY}, through cyclic symmetry` },
    differs:
      "A ring of the printed size and material has only 1,082 modes below 25 kHz, and holding an interface " +
      "can only lower that number. The paper's ring, its support or its cut-off must differ from ours.",
    measure: () => pencilOf(FULL_SIZE_RING.build(2)).countBelow(eigenvalueAt(FULL_SIZE_RING.cutoffHz)),
  },
];
