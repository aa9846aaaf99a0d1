/** The augmented block Macaulay matrix of the example, and its tuples. */
import { THIRD_ORDER } from "../../../datasets/lti.ts";
import { magnitude } from "../../../src/eigen/matching.ts";
import { abs, im, re } from "../../../src/linalg/complex.ts";
import { rank } from "../../../src/linalg/dense/svd.ts";
import type { Tuple } from "../../../src/multiparameter/equations.ts";
import {
  augmentedMatrix,
  augmentedSpaces,
  augmentedTuples,
  type Part,
} from "../../../src/multiparameter/macaulay/augmented.ts";
import { inUnits as tupleInUnits } from "../../../src/multiparameter/macaulay/balance.ts";
import { findGap, stabilisationFigures } from "../../../src/multiparameter/macaulay/diagram.ts";
import { tupleDistance } from "../../../src/multiparameter/solutions.ts";
import { controlCanonical } from "../../../src/problems/lti.ts";
import { Monitor } from "../../../src/problems/monitor.ts";
import { affineProblem } from "../../../src/reduction/h2/affine_problem.ts";
import { inUnits, naturalUnits } from "../../../src/reduction/h2/transfer.ts";
import { type Claim, once, SCIPY } from "../../claim.ts";
import { partsOf, setError } from "../measures.ts";
import { example, GLOBAL, LOCAL } from "./example.ts";
import { affineResidual } from "./formulas.ts";

/** Degree, rows, columns, rank and nullity. */
const TABLE_1 = [
  [3, 10, 49, 10, 39],
  [4, 30, 83, 30, 53],
  [5, 60, 126, 60, 66],
  [6, 100, 178, 100, 78],
  [7, 150, 239, 150, 89],
  [8, 210, 309, 210, 99],
  [9, 280, 388, 280, 108],
  [10, 360, 476, 360, 116],
  [11, 450, 573, 450, 123],
  [12, 550, 679, 549, 130],
  [13, 660, 794, 657, 137],
  [14, 780, 918, 774, 144],
];

const pair = (a: number[], b: number[]): Tuple[] =>
  [1, -1].map((sign) => [{ re: a[0], im: sign * a[1] }, { re: b[0], im: sign * b[1] }]);
const PRINTED: Tuple[] = [
  [9.6796, 1.2799],
  [-16.6189, 1.9263],
  [0.26711, -0.043711],
  ...pair([-4.1639, -0.90269], [24.93, 6.5394]),
  [1, -6.4513e-15],
  [-9.9999, -2.4217e-4],
  [-6.2697e-12, 1.5735e-12],
];
const TRUE: Tuple[] = [
  GLOBAL.slice(0, 2),
  [-16.6188739426, 1.92648833354],
  LOCAL.slice(0, 2),
  ...pair([-4.16392196751, -0.902686109568], [24.9304829583, 6.53938912898]),
  [1, 0],
  [-10, 0],
  [0, 0],
];

const units = once(() => naturalUnits(THIRD_ORDER));
const scaled = once(() => affineProblem(controlCanonical(inUnits(THIRD_ORDER, units())), 1));
const stages = once(() =>
  augmentedSpaces(scaled(), "scalar").take(TABLE_1.length).map(({ stage }) => stage).toArray()
);

/** At the paper's degree, each as often as it occurs. */
function tuplesOf(part: Part): Tuple[] {
  const { frequency, gain } = units();
  return augmentedTuples(scaled(), { part, minDegree: 13, maxDegree: 13 }, new Monitor()).tuples
    .flatMap(({ value, multiplicity }) =>
      Array<Tuple>(multiplicity).fill(tupleInUnits(value, [frequency, frequency * gain]))
    );
}
const tuples = once(() => tuplesOf("scalar"));

function nearest(target: Tuple): Tuple {
  return tuples().toSorted((a, b) => tupleDistance(a, target) - tupleDistance(b, target))[0];
}

const parts = (list: Tuple[]): number[] => partsOf(list.flat());

export const augmentedClaims: Claim[] = [
  {
    source: "Table 1",
    statement: "Size, rank and nullity of the augmented matrix are as printed, for the degrees 3 to 14",
    covers: ["augmented-block-macaulay", "amep-stabilization-diagram", "h2-amep"],
    labels: TABLE_1.flatMap(([degree]) =>
      ["rows", "columns", "rank", "nullity"].map((name) => `degree ${degree}, ${name}`)
    ),
    published: TABLE_1.flatMap((row) => row.slice(1)),
    tolerance: {},
    measure: () =>
      TABLE_1.flatMap(([degree]) => {
        const matrix = augmentedMatrix(affineProblem(example(), 1), degree), found = rank(matrix);
        return [matrix.rows, matrix.cols, found, matrix.cols - found];
      }),
  },
  {
    source: "Table 1, last column",
    statement:
      "The nullity does not settle but its change does, also when the null space is scaled and updated",
    covers: ["amep-stabilization-diagram"],
    labels: TABLE_1.slice(1).map(([degree]) => `degree ${degree}`),
    published: [14, 13, 12, 11, 10, 9, 8, 7, 7, 7, 7],
    tolerance: {},
    measure: () => ({
      value: stages().slice(1).map(({ nullity }, k) => nullity - stages()[k].nullity),
      figures: stabilisationFigures(stages()),
    }),
  },
  {
    source: "Section 5, Figure 1",
    statement:
      "Degree 13 suffices for a gap. It opens at degree 12, and the rank profiles of 11 to 14 are the exact ones",
    covers: ["amep-stabilization-diagram"],
    published: "a gap at degree 13",
    expected: {
      value: [
        12,
        1,
        3,
        6,
        8,
        9,
        10,
        13,
        16,
        20,
        1,
        3,
        6,
        8,
        8,
        9,
        10,
        13,
        16,
        20,
        1,
        3,
        6,
        8,
        8,
        8,
        9,
        10,
        13,
        16,
        20,
        1,
        3,
        6,
        8,
        8,
        8,
        8,
        9,
        10,
        13,
        16,
        20,
      ],
      origin: "an independent elimination modulo a prime",
    },
    measure: () => [
      stages().find(({ profile }) => findGap(profile))!.degree,
      ...stages().slice(-4).flatMap(({ profile }) => profile),
    ],
  },
  {
    source: "Section 5",
    statement: "There are 8 finite tuples at degree 13, within 1e-3 of the printed ones",
    covers: ["amep-null-shift"],
    published: [8, ...parts(PRINTED)],
    tolerance: { absolute: 1e-3 },
    measure: () => [tuples().length, ...parts(PRINTED.map(nearest))],
  },
  {
    source: "Section 5",
    statement: "With the frequency scaled first, all 8 tuples are good to 1e-8",
    covers: ["amep-null-shift"],
    published: "four or five digits",
    expected: { value: parts(TRUE), absolute: 1e-8, origin: SCIPY },
    measure: () => parts(TRUE.map(nearest)),
  },
  {
    source: "Section 5",
    statement: "Two of the tuples are (-16.6189, 1.9263) and (-9.9999, -2.4217e-4)",
    covers: ["amep-null-shift"],
    published: [-16.6189, 1.9263, -9.9999, -2.4217e-4],
    expected: { value: [-16.6188739426, 1.92648833354, -10, 0], absolute: 1e-8, origin: SCIPY },
    differs:
      "The last printed digits are the rounding noise of a solve without scaling. -10 is a zero of the system.",
    measure: () => [PRINTED[1], PRINTED[6]].flatMap(nearest).map(re),
  },
  {
    source: "Section 4.2",
    statement: "All 8 tuples solve the affine problem, and so are stationary points",
    covers: ["amep-null-shift", "h2-amep"],
    labels: ["tuples that solve it", "residual of (0, 0)"],
    published: [8, 0],
    expected: { atLeast: [7, 1], atMost: [7, 1.05], origin: `${SCIPY}, whose residual is 1.0` },
    differs: "The shifts also give (0, 0), where the row -2 a h = 1 cannot hold.",
    measure() {
      const problem = affineProblem(example(), 1),
        residual = (x: Tuple): number => affineResidual(problem, magnitude(x) < 1e-8 ? [0, 0] : x);
      return [tuples().filter((x) => residual(x) < 1e-6).length, residual(nearest([0, 0]))];
    },
  },
  {
    source: "Section 5",
    statement: "Only two tuples are real and stable and have a numerator",
    covers: ["amep-null-shift"],
    published: 2,
    tolerance: {},
    measure: () => tuples().filter(([a, b]) => im(a) === 0 && re(a) > 0 && abs(b) > 1e-6).length,
  },
  {
    source: "Section 4.2",
    statement:
      "The block part of the null space serves too. It adds each pole with b1 = 0, and (0, 0) three more times",
    covers: ["amep-block-shift"],
    labels: ["tuples", "error"],
    published: "it is also possible to work with K_B",
    expected: { atLeast: [14, 0], atMost: [14, 1e-6], origin: SCIPY },
    measure() {
      const found = tuplesOf("block"), poles: Tuple[] = [[-6, 0], ...pair([-3, 2], [0, 0])];
      const expected = [...TRUE, ...poles, [0, 0], [0, 0], [0, 0]];
      return [found.length, setError(found, expected)];
    },
  },
];
