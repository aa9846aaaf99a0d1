/** The errors of both methods, and the identities behind the blockwise form. */
import { rodWithPartition } from "../../../datasets/rod.ts";
import { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import type { ModalResult } from "../../../src/problems/result.ts";
import { explicitEnhancement } from "../../../src/reduction/explicit_enhancement.ts";
import { type Claim, SCIPY } from "../../claim.ts";
import { relativeDifference } from "../measures.ts";
import {
  disorder,
  errorFigure,
  gains,
  iterationResidual,
  labelsOf,
  largestErrors,
  middle,
  type Pair,
  pairErrors,
  recoveryClaim,
  ROUNDING,
  timeByPhase,
} from "../plain_and_enhanced.ts";
import {
  ALL_STAND_INS,
  type Case,
  type Family,
  FULL_SIZE_RING,
  FULL_SIZE_SHAFT,
  pairOf,
  QUICK,
  RINGS,
  SHAFTS,
  SMALL_SHAFT,
  TUBE,
  TUBES,
} from "./models.ts";
import { EIGENVALUES, FULL_RING, SAMPLED_MODES } from "./scipy.ts";
import { sizesOf } from "./sizes.ts";

const METHODS = ["craig-bampton", "ecb-blockwise", "frequency-cutoff-selection"];
const GAIN = "about 3 to 4 more digits";

function sampled({ eigenvalues }: ModalResult): number[] {
  return SAMPLED_MODES.map((mode) => eigenvalues[mode - 1]);
}

function eigenvalues(source: string, row: Case, scipy: Record<string, readonly number[]>): Claim {
  return {
    source,
    statement: `The full and the reduced eigenvalues are those of the methods as defined (${row.label})`,
    covers: [...METHODS, "full-order-eig", row.family.element],
    standIn: row.family.standIn,
    labels: ["full", ...row.names].flatMap((name) => SAMPLED_MODES.map((mode) => `${name}: mode ${mode}`)),
    published: "no values",
    expected: { value: Object.values(scipy).flat(), relative: 1e-8, origin: SCIPY },
    measure: () => [row.model.reference(), row.plain(), row.enhanced()].flatMap(sampled),
  };
}

function errors(source: string, rows: readonly Case[], profile?: "paper"): Claim {
  const { name, standIn, element } = rows[0].family;
  return {
    source,
    statement:
      `At equal size, enhancement gives far smaller errors in the first 100 eigenvalues of the ${name}, ` +
      `N = ${rows.map(({ parts }) => parts).join(", ")}`,
    covers: [...METHODS, "relative-eigenvalue-error", element],
    profile,
    standIn,
    published: "curves only, of which we test the largest values",
    ...largestErrors(rows),
  };
}

/** The share of the modes whose error falls by this factor, or to rounding. */
function shareGaining(pair: Pair, factor: number): number {
  const [plain, enhanced] = pairErrors(pair);
  return enhanced.filter((error, i) => error <= Math.max(ROUNDING, plain[i] / factor)).length / plain.length;
}

function gain(rows: readonly Case[], profile?: "paper"): Claim {
  const factor = ({ family }: Case): number => family === TUBE ? 3000 : 200;
  return {
    source: "Figures 3, 5 and 8",
    statement:
      "Enhancement gains over three digits in the median mode of the tube, and over two on the small " +
      `solids, in ${rows.length} cases`,
    covers: [...METHODS, "relative-eigenvalue-error"],
    profile,
    standIn: ALL_STAND_INS,
    labels: rows.flatMap((row) =>
      labelsOf([row], [`share that gains ${factor(row)} or reaches rounding`, "median gain above rounding"])
    ),
    published: GAIN,
    expected: {
      atLeast: rows.flatMap((row) => [0.5, Math.min(1000, factor(row))]),
      origin: `limits from ${SCIPY}; an error below ${ROUNDING} is rounding`,
    },
    measure: () => rows.flatMap((row) => [shareGaining(row, factor(row)), middle(gains(row))]),
  };
}

/** `nInt` is the number of cuts times the DOFs of a section; `row` is the paper's nInt, nRed and parallel minutes. */
function fullSize(
  source: string,
  family: Family,
  parts: number,
  nInt: number,
  row: readonly number[],
): Claim {
  return {
    source: `${source}, N = ${parts}`,
    statement: `At full size, enhancement gains over two digits in the median mode of the ${family.name}`,
    covers: [...METHODS, "relative-eigenvalue-error", family.element],
    profile: "paper",
    standIn: family.standIn,
    labels: ["nInt", "median gain above rounding", "breach of true <= enhanced <= plain"],
    published: GAIN,
    expected: {
      atLeast: [nInt, 100, 0],
      atMost: [nInt, Infinity, ROUNDING],
      origin: "the mesh, the gain on the small solids, and the minimax principle",
    },
    measure() {
      // Built here, so that nothing of this size outlives the claim.
      const pair = pairOf(family, parts), [interfaceSize, , order] = sizesOf(pair.enhanced());
      return {
        value: [interfaceSize, middle(gains(pair)), disorder(pair)],
        figures: [errorFigure(pair)],
        remark: `The reduced order is ${order}, and the enhanced run took ${timeByPhase(pair.enhanced())}. ` +
          `The paper's model has nInt = ${row[0]} and order ${row[1]}, and took ${
            row[2]
          } minutes on 16 logical cores.`,
      };
    },
  };
}

function blockwiseAgainstExplicit({ model, plain, enhanced }: Pair): number[] {
  const problem = model.problem(), [, modes, order] = sizesOf(plain());
  const explicit = explicitEnhancement(
    problem,
    plain().model.expand(DenseMatrix.identity(order).columns(0, modes)),
  );
  return [
    ...(["K", "M"] as const).map((name) => relativeDifference(plain().model[name], explicit.plain[name])),
    ...(["K", "M"] as const).map((name) =>
      relativeDifference(enhanced().model[name], explicit.enhanced[name])
    ),
    iterationResidual(problem, plain(), enhanced()),
  ];
}

const rod = pairOf({ name: "rod", cutoffHz: 2, build: rodWithPartition }, 3, 4);
const [tubes, rings, shafts] = [TUBES, RINGS, SHAFTS].map((rows) =>
  Object.values(rows).filter((row) => !QUICK.includes(row))
);

/** The claims. */
export const accuracyClaims: Claim[] = [
  {
    source: "Blockwise form",
    statement: `The matrices built from the substructures' blocks equal T^T K T and T^T M T (${
      SHAFTS[8].label
    })`,
    covers: ["ecb-explicit", "ecb-blockwise", "craig-bampton"],
    standIn: SMALL_SHAFT.standIn,
    labels: ["plain K", "plain M", "enhanced K", "enhanced M", "K T1 = M T0 Mp^-1 Kp"],
    published: "an identity",
    expected: {
      atMost: 1e-10,
      origin: "the bases formed in full, as relative differences in the Frobenius norm",
    },
    measure: () => blockwiseAgainstExplicit(SHAFTS[8]),
  },
  {
    source: "Blockwise form",
    statement: "With one mode in each third of a rod, enhancement all but restores the fourth eigenvalue",
    covers: [...METHODS, "full-order-eig"],
    labels: ["full", ...rod.names],
    published: "the method only; the rod is our example",
    expected: { value: [122.26209777, 153.21148691, 123.8962533], relative: 1e-9, origin: SCIPY },
    measure: () =>
      [rod.model.reference(), rod.plain(), rod.enhanced()].map(({ eigenvalues }) => eigenvalues[3]),
  },
  errors("Figure 3", [TUBES[2]]),
  errors("Figure 5", [RINGS[8]]),
  errors("Figure 8", [SHAFTS[8]]),
  errors("Figure 3", tubes, "paper"),
  errors("Figure 5", rings, "paper"),
  errors("Figure 8", shafts, "paper"),
  gain(QUICK),
  gain([...tubes, ...rings, ...shafts], "paper"),
  eigenvalues("Figure 3", TUBES[2], EIGENVALUES.tube),
  eigenvalues("Figure 5", RINGS[8], EIGENVALUES.ring),
  eigenvalues("Figure 8", SHAFTS[8], EIGENVALUES.shaft),
  recoveryClaim(SHAFTS[8], {
    source: "Back-transformation",
    covers: ["ecb-recovery"],
    standIn: SMALL_SHAFT.standIn,
  }),
  {
    source: "Figure 5",
    statement: "The ring at full size gives the eigenvalues against which its errors are measured",
    covers: ["full-order-eig", FULL_SIZE_RING.element],
    profile: "paper",
    standIn: FULL_SIZE_RING.standIn,
    labels: SAMPLED_MODES.map((mode) => `mode ${mode}`),
    published: "no values",
    expected: { value: FULL_RING, relative: 1e-8, origin: `${SCIPY}, through cyclic symmetry` },
    measure: () => sampled(pairOf(FULL_SIZE_RING, 2).model.reference()),
  },
  fullSize("Figure 5, Table 4", FULL_SIZE_RING, 4, 4 * 243, [1137, 5228, 26.4]),
  fullSize("Figure 5, Table 4", FULL_SIZE_RING, 8, 8 * 243, [2367, 6240, 18.9]),
  fullSize("Figure 8, Table 6", FULL_SIZE_SHAFT, 4, 3 * 507, [5586, 8573, 337.9]),
  fullSize("Figure 8, Table 6", FULL_SIZE_SHAFT, 8, 7 * 507, [11412, 13723, 526.9]),
];
