/** The errors of both methods, and the identities behind them. */
import { solid } from "../../../datasets/solid.ts";
import type { ModalResult } from "../../../src/problems/result.ts";
import { type Claim, SCIPY } from "../../claim.ts";
import {
  disorder,
  gains,
  iterationResidual,
  labelsOf,
  largestErrors,
  middle,
  model,
  recoveryClaim,
  ROUNDING,
} from "../plain_and_enhanced.ts";
import {
  bench,
  type Case,
  CASES,
  cylinder,
  HELD,
  hyperboloid,
  pairOf,
  panel,
  plateA,
  rod,
  STAND_INS,
} from "./models.ts";
import { FULL_EIGENVALUES, REDUCED_PLATE, SAMPLED_MODES } from "./scipy.ts";

const METHODS = ["amls", "enhanced-amls", "multilevel-constraint-modes", "amls-residual-flexibility"];
const FIGURES = "Figures 4, 5, 7, 9, 11 and 13";

function sampled({ eigenvalues, rigidBodyModes }: ModalResult): number[] {
  return SAMPLED_MODES.map((mode) => eigenvalues[rigidBodyModes + mode - 1]);
}

function sampleLabels(names: readonly string[]): string[] {
  return names.flatMap((name) => SAMPLED_MODES.map((mode) => `${name}: elastic mode ${mode}`));
}

function errors(
  source: string,
  what: string,
  rows: readonly Case[],
  more: Pick<Claim, "standIn" | "profile"> = {},
): Claim {
  return {
    source,
    statement:
      `At equal size, enhanced AMLS has far smaller errors than AMLS in the first 20 modes of ${what}`,
    covers: [...METHODS, "substructure-tree", "relative-eigenvalue-error"],
    published: "curves only, of which we test the largest values",
    ...largestErrors(rows),
    ...more,
  };
}

function gain(rows: readonly Case[], profile?: "paper"): Claim {
  return {
    source: FIGURES,
    statement:
      `Enhancement divides every error that stays above rounding by 15 or more, and their median by 500, in ${rows.length} cases`,
    covers: [...METHODS, "relative-eigenvalue-error"],
    profile,
    labels: labelsOf(rows, ["least gain", "median gain"]),
    published: "far more accurate at equal size",
    expected: {
      atLeast: rows.flatMap(() => [15, 500]),
      origin: `limits from ${SCIPY}, over the modes whose enhanced error exceeds ${ROUNDING}`,
    },
    measure: () => rows.map(gains).flatMap((each) => [each[0], middle(each)]),
  };
}

const quick = [CASES.plateA[0], CASES.plateB[0], CASES.panel[0], CASES.cylinder[0]];
const rest = [
  CASES.plateA[1],
  CASES.plateB[1],
  CASES.panel[1],
  CASES.cylinder[1],
  ...CASES.bench,
  ...CASES.hyperboloid,
];
const solved = { plateA, panel, cylinder, bench, hyperboloid };
const onRod = pairOf(rod, [1, 1, 1, 1, 1, 1], { coordinates: "physical" });
// A solid, since on a thin shell rounding spoils the physical coordinates in which the identity is stated.
const dissected = pairOf(model("dissected solid", HELD, () => solid(12, 3, 3)), 40, {
  levels: 3,
  coordinates: "physical",
});
const paper = { profile: "paper" } as const;

/** The claims. */
export const accuracyClaims: Claim[] = [
  {
    source: "Section 5",
    statement: "The full models give the eigenvalues against which all errors are measured",
    covers: ["full-order-eig"],
    labels: sampleLabels(Object.values(solved).map(({ name }) => name)),
    published: "no values",
    expected: { value: Object.values(FULL_EIGENVALUES).flat(), relative: 1e-8, origin: SCIPY },
    measure: () => Object.values(solved).flatMap(({ reference }) => sampled(reference())),
  },
  errors("Figure 4", "the plate", [CASES.plateA[0]]),
  errors("Figure 5", "the plate in its unbalanced tree", [CASES.plateB[0]], { standIn: STAND_INS.plateB }),
  errors("Figure 7", "the panel", [CASES.panel[0]]),
  errors("Figure 9", "the solid cylinder", [CASES.cylinder[0]]),
  errors("Figure 4, case 2", "the plate", [CASES.plateA[1]], paper),
  errors("Figure 5, case 2", "the plate in its unbalanced tree", [CASES.plateB[1]], {
    ...paper,
    standIn: STAND_INS.plateB,
  }),
  errors("Figure 7, case 2", "the panel", [CASES.panel[1]], paper),
  errors("Figure 9, case 2", "the solid cylinder", [CASES.cylinder[1]], paper),
  errors("Figure 11", "the bench", CASES.bench, { ...paper, standIn: STAND_INS.bench }),
  errors("Figure 13", "the hyperboloid", CASES.hyperboloid, paper),
  errors("Figure 17", "the blade", CASES.blade, { ...paper, standIn: STAND_INS.blade }),
  gain(quick),
  gain(rest, "paper"),
  {
    source: "Figure 4",
    statement: "The reduced eigenvalues of the plate with 30 modes are those of the two methods as defined",
    covers: METHODS,
    labels: sampleLabels(CASES.plateA[0].names),
    published: "curves only",
    expected: { value: [...REDUCED_PLATE.plain, ...REDUCED_PLATE.enhanced], relative: 1e-8, origin: SCIPY },
    measure: () => [CASES.plateA[0].plain(), CASES.plateA[0].enhanced()].flatMap(sampled),
  },
  {
    source: "Enhanced transformation",
    statement:
      "With one mode in each leaf and separator of a rod, enhancement all but restores the fourth eigenvalue",
    covers: [...METHODS, "full-order-eig"],
    labels: ["full", ...onRod.names],
    published: "the method only; the rod is our example",
    expected: { value: [122.09684967, 127.85983001, 122.19870737], relative: 1e-9, origin: SCIPY },
    measure: () =>
      [rod.reference(), onRod.plain(), onRod.enhanced()].map(({ eigenvalues }) => eigenvalues[3]),
  },
  {
    source: "Enhanced transformation",
    statement:
      "The residual flexibility of leaves and separators makes the enhanced basis one step of subspace " +
      "iteration, K T1 = M T0 Mp^-1 Kp, on a given tree and on one from nested dissection",
    covers: [...METHODS, "substructure-tree"],
    labels: [onRod.label, dissected.label],
    published: "the method only; the paper does not state this identity",
    expected: { atMost: 1e-8, origin: "the identity, as a relative residual" },
    measure: () =>
      [onRod, dissected].map(({ model, plain, enhanced }) =>
        iterationResidual(model.problem(), plain(), enhanced())
      ),
  },
  {
    source: FIGURES,
    statement: "Every enhanced eigenvalue lies between the true one and that of AMLS",
    covers: [...METHODS, "relative-eigenvalue-error"],
    labels: quick.map(({ label }) => label),
    published: "the enhanced curves lie below the others",
    expected: { atMost: ROUNDING, origin: "the minimax principle, as the largest relative breach" },
    measure: () => quick.map(disorder),
  },
  recoveryClaim(CASES.panel[0], { source: "Both transformations", covers: ["amls-recovery"] }),
];
