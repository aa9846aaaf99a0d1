/** Example 5.2 and Section 10: problems with fewer eigenvalues than their order, and multiple eigenvalues. */
import { deficientExample, gaussianQuadratic } from "../../../datasets/gaussian_multiparameter.ts";
import { magnitude } from "../../../src/eigen/matching.ts";
import { re } from "../../../src/linalg/complex.ts";
import { entriesOf } from "../../../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import type { Complex } from "../../../src/linalg/field.ts";
import { Equations, type Tuple } from "../../../src/multiparameter/equations.ts";
import { diagonalHomotopy, fiberHomotopy } from "../../../src/multiparameter/homotopy/solve.ts";
import { slice } from "../../../src/multiparameter/homotopy/start_system.ts";
import { operatorDeterminants } from "../../../src/multiparameter/operator_determinants.ts";
import { confirmed, rankCompletion } from "../../../src/multiparameter/rank_completion.ts";
import { tupleDistance } from "../../../src/multiparameter/solutions.ts";
import { staircase } from "../../../src/multiparameter/staircase.ts";
import { multiparameter } from "../../../src/problems/multiparameter.ts";
import { type Claim, once, SCIPY } from "../../claim.ts";
import { largest, partsOf } from "../measures.ts";
import { distinct, errorFigure, mismatch, OWN_DRAWS, study } from "./runs.ts";

const z = (re: number, im: number): Complex => ({ re, im });

/** The printed lines, and the printed point on each. */
const LINES = [[z(0.6909, 0.2745), z(0.4277, -0.1333)], [z(-0.1443, 0.5711), z(-0.0735, 1.8085)]];
const ORIGINS = [[z(1.2501, -0.4967), 0], [0, z(-0.0224, -0.552)]];

const ORDERS = [2, 5], LABELS = ORDERS.map((n) => `n = ${n}`);
const quadratics = ORDERS.map((n) => study(() => gaussianQuadratic(n), true));
const diagonal = once(() => quadratics.map(({ problem }) => diagonalHomotopy(problem(), { drawn: 0 })));

/** The start points of an equation of Example 5.2, the farthest from the printed point first. */
function startPoints(i: number): Tuple[] {
  const { points } = slice(new Equations(deficientExample().equations), i, DenseMatrix.fromRows([LINES[i]]));
  return Array.from({ length: points.cols }, (_, j) => entriesOf(points.columns(j, j + 1)))
    .sort((a, b) => tupleDistance(b, ORIGINS[i]) - tupleDistance(a, ORIGINS[i]));
}

/** The claims about singular problems. */
export const singularClaims: Claim[] = [
  {
    source: "Example 5.2",
    statement:
      "The slices have two finite eigenvalues beta and one. These are their moduli; the phase is that of a null vector",
    covers: ["fiber-start-system", "intrinsic-dimension"],
    published: [z(-0.9978, 1.1933), z(-0.5637, 0.3035), z(-3.6333, -28.4804)].map(magnitude),
    tolerance: { relative: 2e-4 },
    measure: () =>
      ORIGINS.flatMap((origin, i) => startPoints(i).map((point) => tupleDistance(point, origin))),
  },
  {
    source: "Example 5.2",
    statement: "The first equation's start points, as real and imaginary parts",
    covers: ["fiber-start-system"],
    published: "only their betas",
    expected: {
      value: [1.286712, -1.298652, -0.884457, 0.996348, 1.386662, -0.797521, -0.490283, 0.245531],
      absolute: 1e-6,
      origin: SCIPY,
    },
    measure: () => partsOf(startPoints(0).flat()),
  },
  {
    source: "Example 5.2",
    statement: "Its two paths give these eigenvalues and condition numbers",
    covers: ["fiber-homotopy", "kappa-fiber", "kappa-standard"],
    labels: ["lambda_1", "lambda_2", "lambda_1", "lambda_2", "fiber", "fiber", "standard", "standard"],
    published: "not in the paper",
    expected: {
      value: [
        -20.6785237932,
        15.5689916263,
        31.3879832526,
        -10.4642618966,
        1.4593904964,
        1.4446055401,
        6066.0507766,
        6553.2888338,
      ],
      relative: 1e-9,
      origin: SCIPY,
    },
    measure() {
      const { eigenvalues, extra } = fiberHomotopy(deficientExample(), { certify: true });
      return [
        ...eigenvalues.flat().map(re),
        ...[extra!.fiberCondition, extra!.standardCondition].flat() as number[],
      ];
    },
  },
  {
    source: "Table 5",
    statement:
      "A linearised quadratic problem has 4 n^2 paths. None diverges, and each gives an eigenvalue of its own",
    covers: ["qmep-linearization", "intrinsic-dimension", "tracker-safe"],
    labels: LABELS.flatMap((n) => [`${n}, paths`, `${n}, divergent`, `${n}, distinct`]),
    standIn: OWN_DRAWS,
    published: [16, 0, 16, 100, 0, 100],
    tolerance: {},
    measure: () =>
      quadratics.flatMap((
        { safe },
      ) => [safe().paths.length, Number(safe().details!.diverged), distinct(safe())]),
  },
  {
    source: "Table 5",
    statement: "Of the diagonal homotopy's 9 n^2 paths, 5 n^2 diverge",
    covers: ["diag-coeff-homotopy"],
    labels: LABELS,
    standIn: OWN_DRAWS,
    published: [20, 125],
    tolerance: {},
    measure: () => diagonal().map(({ details }) => Number(details!.diverged)),
  },
  {
    source: "Table 5",
    statement: "Here the fiber product is the cheaper homotopy: the diagonal one's Newton steps over its own",
    covers: ["diag-coeff-homotopy", "fiber-homotopy"],
    labels: LABELS,
    standIn: "steps of one tracker, in place of Bertini's times",
    published: [1.3, 2.8],
    expected: { atLeast: 1, origin: "the paper's ranking" },
    measure: () => ({
      value: quadratics.map(({ safe }, j) => diagonal()[j].work.iterations / safe().work.iterations),
      remark: "The safe tracker follows each divergent path twice before it gives it up.",
    }),
  },
  {
    source: "Figure 7",
    statement:
      "Both direct methods for singular problems give the homotopy's eigenvalues for n = 5: the worst error",
    covers: ["delta-staircase", "singular-rank-completing", "qmep-linearization"],
    labels: ["staircase", "rank completion"],
    standIn: OWN_DRAWS,
    published: "the same eigenvalues",
    expected: { atMost: 1e-9, origin: "the operator determinants" },
    measure() {
      const { problem, safe, delta } = quadratics[1], equations = new Equations(problem().equations);
      const completed = confirmed(
        equations,
        rankCompletion(operatorDeterminants(equations.matrices)).candidates,
      );
      return {
        value: [delta(), completed].map((direct) => mismatch(safe().eigenvalues, direct)),
        figures: [errorFigure("A quadratic problem, n = 5", quadratics[1])],
      };
    },
  },
  {
    source: "Section 10",
    statement:
      "For n = 2 the staircase goes from the order 9 n^2 through 7 n^2 by 6 n^2 to 4 n^2, and the normal rank is 8 n^2",
    covers: ["delta-staircase", "singular-rank-completing"],
    published: "4 n^2 eigenvalues",
    expected: { value: [36, 36, 28, 24, 16, 16, 32], origin: SCIPY },
    measure() {
      const deltas = operatorDeterminants(quadratics[0].problem().equations);
      return [...staircase(deltas).shapes.flat(), deltas[0].rows - rankCompletion(deltas).deficiency];
    },
  },
  {
    source: "Section 7",
    statement: "An endgame finds multiple eigenvalues: the triple one of (x - 1)^3 = y - 2 and y = 2",
    covers: ["power-series-endgame"],
    labels: ["multiplicity", "error"],
    published: "left to the program Bertini",
    expected: {
      atLeast: [3, 0],
      atMost: [3, 1e-10],
      origin: "the closed form; Newton's method alone leaves 1e-5",
    },
    measure() {
      const cubic = [[[1, 1, 0], [0, 1, 1], [-2, 0, 1]], DenseMatrix.identity(3), [[0, 0, 0], [0, 0, 0], [
        -1,
        0,
        0,
      ]]];
      const { eigenvalues } = fiberHomotopy(multiparameter({ equations: [cubic, [[[2]], [[0]], [[1]]]] }));
      return [eigenvalues.length, largest(eigenvalues.map((value) => tupleDistance(value, [1, 2])))];
    },
  },
];
