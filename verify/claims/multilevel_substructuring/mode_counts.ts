/** Tables 2 to 7: the sizes, and the modes that each substructure keeps. */
import { amls } from "../../../src/reduction/amls.ts";
import { type Claim, SCIPY } from "../../claim.ts";
import { converged, modesPerPart } from "../measures.ts";
import { labelsOf, type Pair } from "../plain_and_enhanced.ts";
import { CASES, CUT_OFF_PLATE, cylinder, pairOf, PLATE_COUNTS, plateB, STAND_INS } from "./models.ts";

const covers = ["frequency-cutoff-selection", "substructure-tree", "multilevel-constraint-modes", "amls"];

/** The fields of a claim on the counts of some pairs, whose trees have `parts` substructures below the root. */
function counts(pairs: readonly Pair[], parts = 6): Pick<Claim, "covers" | "labels" | "measure"> {
  return {
    covers,
    labels: labelsOf(pairs, Array.from({ length: parts }, (_, i) => `substructure ${i + 1}`)),
    measure: () => pairs.flatMap(({ plain }) => modesPerPart(plain())),
  };
}

const sized = [CASES.plateA[0], CASES.plateB[0], ...CASES.panel, ...CASES.cylinder, ...CASES.hyperboloid];

/** The claims. */
export const modeCountClaims: Claim[] = [
  {
    source: "Table 4",
    statement:
      "One cut-off frequency shares 50 and 100 modes among the substructures of the panel as printed",
    published: [4, 14, 7, 14, 4, 7, 10, 29, 11, 29, 10, 11],
    tolerance: {},
    ...counts(CASES.panel),
  },
  {
    source: "Table 5, case 1",
    statement:
      "One cut-off frequency shares 70 modes among the substructures of the solid cylinder as printed",
    published: [13, 13, 12, 11, 11, 10],
    tolerance: {},
    ...counts([CASES.cylinder[0]]),
  },
  {
    source: "Table 5, case 1",
    statement: "A cut-off of 15,788 Hz selects the printed counts of the solid cylinder's 70 modes",
    published: [13, 13, 12, 11, 11, 10],
    tolerance: {},
    ...counts([CASES.cylinder[0]]),
    measure: () => modesPerPart(converged(amls(cylinder.problem(), { cutoffHz: 15788, count: 7 }))),
  },
  {
    source: "Table 5, case 2",
    statement:
      "One cut-off frequency shares 120 modes among the substructures of the solid cylinder as printed",
    published: [26, 26, 20, 18, 18, 12],
    expected: { value: [26, 26, 18, 19, 19, 12], origin: SCIPY },
    differs: "Two modes go to leaves 4 and 5, and not to separator 3. " +
      "The mesh is inferred from the paper's DOF counts, so a small difference of geometry may be the cause.",
    ...counts([CASES.cylinder[1]]),
  },
  {
    source: "Table 7",
    statement:
      "One cut-off frequency shares 60 and 120 modes among the substructures of the hyperboloid as printed",
    published: [11, 11, 8, 11, 11, 8, 23, 23, 14, 23, 23, 14],
    tolerance: {},
    ...counts(CASES.hyperboloid),
  },
  {
    source: "Table 2",
    statement: "One cut-off frequency shares 30 and 50 modes among the substructures of the plate as printed",
    published: PLATE_COUNTS.plateA.flat(),
    expected: { value: [5, 5, 5, 5, 5, 5, 9, 9, 7, 9, 9, 7], origin: SCIPY },
    differs:
      "No single cut-off gives the printed counts: with one, the separators keep more and the leaves fewer. " +
      "The claims on the plate's errors use the printed counts.",
    ...counts(CUT_OFF_PLATE),
  },
  {
    source: "Table 3",
    statement: "One cut-off frequency shares 55 modes among the plate's unbalanced tree as printed",
    standIn: STAND_INS.plateB,
    published: PLATE_COUNTS.plateB[0],
    expected: { value: [2, 0, 3, 1, 0, 1, 4, 10, 7, 10, 10, 7], origin: SCIPY },
    differs: "The paper's cuts appear only in a figure, and ours give other counts. " +
      "That shows no fault in the paper. The claims on this plate's errors use the printed counts.",
    ...counts([pairOf(plateB, 55)], 12),
  },
  {
    source: "Table 6",
    statement: "One cut-off frequency shares 50 modes among the substructures of the bench as printed",
    standIn: STAND_INS.bench,
    published: [4, 2, 5, 11, 7, 2, 11, 8],
    expected: { value: [3, 5, 3, 5, 10, 5, 10, 9], origin: SCIPY },
    differs: "The paper's mesh and cuts appear only in a figure, and ours give other counts. " +
      "That shows no fault in the paper.",
    ...counts([CASES.bench[0]], 8),
  },
  {
    source: "Tables 2 to 5 and 7",
    statement: "The models have Ng DOFs, and reduce to Np coordinates: the Nd modes and the whole root",
    covers: ["substructure-tree", "amls"],
    labels: labelsOf(sized, ["Ng", "Np"]),
    published: [1365, 95, 1365, 120, 1445, 135, 1445, 185, 1740, 250, 1740, 300, 4200, 260, 4200, 320],
    tolerance: {},
    measure: () => sized.flatMap(({ model, plain }) => [model.problem().order, plain().reducedOrder]),
  },
  {
    source: "Tables 2 and 3, case 2",
    statement: "With 50 and 75 modes the plates reduce to 115 and 140 coordinates",
    covers: ["substructure-tree", "amls"],
    profile: "paper",
    labels: ["plate A", "plate B"],
    published: [115, 140],
    tolerance: {},
    measure: () => [CASES.plateA[1], CASES.plateB[1]].map(({ plain }) => plain().reducedOrder),
  },
];
