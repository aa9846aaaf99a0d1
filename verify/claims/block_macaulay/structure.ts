/** The block Macaulay matrix, its ranks, and the complementarity of its two spaces. */
import { denseRectangular, quadraticExample, volkmerExample } from "../../../datasets/rectangular.ts";
import { stacked } from "../../../src/linalg/dense/blocks.ts";
import { largestMagnitude, norm } from "../../../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import { qr } from "../../../src/linalg/dense/qr.ts";
import { conditionNumber, nullSpace } from "../../../src/linalg/dense/svd.ts";
import { complement } from "../../../src/linalg/indices.ts";
import { multiply } from "../../../src/linalg/multiply.ts";
import {
  backwardQr,
  columnsHit,
  columnSpaceApproach,
  standardColumns,
  sweepColumns,
} from "../../../src/multiparameter/macaulay/column_space.ts";
import { stabilisationFigures, type Stage } from "../../../src/multiparameter/macaulay/diagram.ts";
import { exactStages } from "../../../src/multiparameter/macaulay/exact_ranks.ts";
import { macaulayMatrix } from "../../../src/multiparameter/macaulay/matrix.ts";
import { monomials } from "../../../src/multiparameter/macaulay/monomials.ts";
import { nullSpaceApproach } from "../../../src/multiparameter/macaulay/null_space.ts";
import { coordinateShifts, shiftSelection } from "../../../src/multiparameter/macaulay/shift.ts";
import { macaulayNullSpace } from "../../../src/multiparameter/macaulay/solvers.ts";
import {
  type Approach,
  GAP_TOLERANCE,
  type SpaceOptions,
} from "../../../src/multiparameter/macaulay/space.ts";
import { toRectangular } from "../../../src/multiparameter/macaulay/square.ts";
import {
  dependentColumns,
  independentRows,
} from "../../../src/multiparameter/macaulay/standard_monomials.ts";
import { type Claim, SCIPY } from "../../claim.ts";

const M = DenseMatrix.fromRows([[2, 0, 0, 1, 0, 3, -3], [4, -6, 0, 2, 0, 0, 0], [-4, 0, 2, 0, -6, 0, 0], [
  2,
  0,
  0,
  0,
  2,
  6,
  -6,
]]);
const PRINTED_Z = DenseMatrix.fromRows([
  [0, 0, -1],
  [0, 1, 1],
  [0, 9, -1],
  [0, 3, -2],
  [0, 3, -1],
  [-1, 0, 0],
  [-1, 0, 0],
]);

/** The rank profiles of Example 5 for the degrees 2 to 6. */
const PROFILES = [[2, 6, 9], [2, 6, 9, 11], [2, 6, 9, 10, 12], [2, 6, 9, 9, 10, 12], [2, 6, 9, 9, 9, 10, 12]];
const STANDARD = [0, 1, 2, 3, 4, 5, 6, 7, 8, 20, 30, 31];

function stagesOf(approach: Approach, options: SpaceOptions = {}): Stage[] {
  const spaces = approach.spaces(quadraticExample(), options);
  return PROFILES.map(() => spaces.next().value.stage);
}

function diagramClaim(how: string, covers: string[], stages: () => Stage[], drawn = false): Claim {
  return {
    source: "Section 4.2, Figure 2",
    statement: `In Example 5 the nullity settles at 12 and the gap widens by one block a degree, ${how}`,
    covers: ["macaulay-degree-gap", ...covers],
    labels: PROFILES.flatMap((profile, d) => profile.map((_, t) => `degree ${d + 2}, rank up to block ${t}`)),
    published: "a regular zone, a growing gap and a singular zone",
    expected: { value: PROFILES.flat(), origin: SCIPY },
    measure() {
      const found = stages();
      return {
        value: found.flatMap(({ profile }) => profile),
        figures: drawn ? stabilisationFigures(found) : [],
      };
    },
  };
}

export const structureClaims: Claim[] = [
  {
    source: "Example 1",
    statement:
      "The first eleven monomials in three parameters come in this order (each exponent as three digits)",
    covers: ["block-macaulay-matrix"],
    published: [0, 100, 10, 1, 200, 110, 101, 20, 11, 2, 300],
    tolerance: {},
    measure: () => monomials(3, 3).slice(0, 11).map((exponent) => Number(exponent.join(""))),
  },
  {
    source: "Figure 1",
    statement: "A quadratic 4 x 3 problem in two parameters has a 60 x 84 matrix of degree 6",
    covers: ["block-macaulay-matrix"],
    labels: ["rows", "columns"],
    published: [60, 84],
    tolerance: {},
    measure() {
      const matrix = macaulayMatrix(denseRectangular(2, 2, 3), 6), x: number[] = [], y: number[] = [];
      matrix.forEach((_, i, j) => (x.push(j), y.push(-i)));
      const figure = {
        title: "Entries of the block Macaulay matrix",
        x: { label: "Column" },
        y: { label: "Minus the row" },
        equalAxes: true,
        curves: [{ label: "Nonzero", x, y, style: "points" as const }],
      };
      return { value: [matrix.rows, matrix.cols], figures: [figure] };
    },
  },
  {
    source: "Example 8",
    statement:
      "The independent rows of a null basis and the dependent columns of the matrix are both 1, 2 and 6",
    covers: ["standard-monomial-complementarity"],
    published: [1, 2, 6, 1, 2, 6],
    tolerance: {},
    measure: () =>
      [...independentRows(nullSpace(M), GAP_TOLERANCE), ...dependentColumns(M, GAP_TOLERANCE)].map((i) =>
        i + 1
      ),
  },
  {
    source: "Example 8",
    statement: "The printed Z spans the null space: the largest entry of M Z is 0",
    covers: [],
    published: 0,
    expected: { value: 14, origin: "integer arithmetic" },
    differs: "Its second and third columns are not null vectors. The indices are right for a true basis.",
    measure: () => largestMagnitude(multiply(M, PRINTED_Z).data),
  },
  {
    source: "Lemma 1",
    statement:
      "Rows of the null space and columns of the matrix give the same standard monomials of Example 5",
    covers: ["standard-monomial-complementarity"],
    published: "the same indices",
    expected: { value: [...STANDARD, ...STANDARD], origin: SCIPY },
    measure() {
      const matrix = macaulayMatrix(quadraticExample(), 5).toDense();
      return [
        ...independentRows(nullSpace(matrix), GAP_TOLERANCE),
        ...dependentColumns(matrix, GAP_TOLERANCE),
      ];
    },
  },
  diagramClaim("by an SVD of each matrix", [], () => stagesOf(nullSpaceApproach, { recursive: false }), true),
  diagramClaim("by updating the null space", ["macaulay-recursive-null"], () => stagesOf(nullSpaceApproach)),
  diagramClaim("by a sweep of the columns", ["macaulay-column-space"], () => stagesOf(columnSpaceApproach)),
  diagramClaim(
    "in exact arithmetic",
    [],
    () => exactStages(quadraticExample()).take(PROFILES.length).toArray(),
  ),
  {
    source: "Section 4.2",
    statement:
      "The degree is large enough once it is that at which the nullity settles plus that of the shift; less can do",
    covers: ["macaulay-degree-gap"],
    labels: ["Example 6: nullity settles", "Example 6: first gap"],
    published: "degree 2 is enough",
    expected: { value: [1, 1], origin: SCIPY },
    measure() {
      const problem = toRectangular(volkmerExample(), "determinants"),
        stages = exactStages(toRectangular(volkmerExample())).take(3).toArray();
      const settled = stages.find(({ nullity }) => nullity === stages[2].nullity)!;
      return [settled.degree, macaulayNullSpace(problem).diagram.at(-1)!.degree];
    },
  },
  {
    source: "Equation (12)",
    statement: "R44 vanishes and R33 is nonsingular in Example 5, once the singular zone is eliminated",
    covers: ["macaulay-column-space"],
    labels: ["norm of R44", "condition number of R33"],
    published: "R44 = 0, and R33 has full rank",
    expected: { atMost: [1e-12, 1e6], origin: "Lemma 1, with room for rounding" },
    measure() {
      const problem = quadraticExample(), sweep = sweepColumns(problem, 6, GAP_TOLERANCE);
      const B = standardColumns(sweep, { after: 2, affine: 9 }, GAP_TOLERANCE), N = sweep.equations(3);
      const C = columnsHit(coordinateShifts(2).map((shift) => shiftSelection(problem, shift, B, 3)), B);
      // A copy of the rows makes the matrix tall, so that R44 is not empty.
      const { R33, R44 } = backwardQr(stacked(N, N), B, C);
      return [R44.rows > 0 ? norm(R44) : NaN, conditionNumber(R33)];
    },
  },
  {
    source: "Equation (12)",
    statement: "The backward QR needs no deflation: in Example 5 it has a pivot for every column outside B",
    covers: [],
    labels: ["columns outside B without a pivot"],
    published: [0],
    expected: { value: [3], origin: "the three solutions at infinity" },
    differs: "Each solution at infinity makes a column dependent, so R33 is not where the text puts it. " +
      "Ritz drops those columns first.",
    measure() {
      const matrix = macaulayMatrix(quadraticExample(), 5).toDense();
      const outside = matrix.takeColumns(complement(STANDARD.slice(0, 9), matrix.cols).reverse());
      return [dependentColumns(qr(outside, "none").R, GAP_TOLERANCE).length];
    },
  },
];
