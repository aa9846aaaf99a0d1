/** The solvers for singular two-parameter problems, and systems that are hard for them. */
import { denseSystem, namedSystem, type SystemName } from "../../../datasets/bivariate_systems.ts";
import { abs, im, negate, re, times } from "../../../src/linalg/complex.ts";
import { norm } from "../../../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import { addProduct } from "../../../src/linalg/multiply.ts";
import { lin1, lin2 } from "../../../src/multiparameter/bivariate/determinantal.ts";
import { factoredTree } from "../../../src/multiparameter/bivariate/factored_tree.ts";
import {
  type MatrixPolynomial,
  matrixPolynomialSolutions,
} from "../../../src/multiparameter/bivariate/matrix_polynomials.ts";
import {
  blockTerms,
  monomialRepresentation,
} from "../../../src/multiparameter/bivariate/monomial_representation.ts";
import {
  fullTree,
  sparseTree,
  standardTree,
  TREES,
} from "../../../src/multiparameter/bivariate/monomial_trees.ts";
import { powersOf } from "../../../src/multiparameter/bivariate/polynomial.ts";
import { referenceRoots } from "../../../src/multiparameter/bivariate/reference.ts";
import { type Representation, treeRepresentation } from "../../../src/multiparameter/bivariate/tree.ts";
import { asEquations } from "../../../src/multiparameter/bivariate/two_parameter.ts";
import type { Tuple } from "../../../src/multiparameter/equations.ts";
import { operatorDeterminants } from "../../../src/multiparameter/operator_determinants.ts";
import { rankCompletion } from "../../../src/multiparameter/rank_completion.ts";
import { staircase } from "../../../src/multiparameter/staircase.ts";
import { type Polynomial, termsOf } from "../../../src/problems/bivariate.ts";
import { type Claim, SCIPY } from "../../claim.ts";
import { setError } from "../measures.ts";
import { AS_PUBLISHED, distinctRoots } from "./measures.ts";
import { CUBIC_ROOTS, MATRIX_CUBICS, MATRIX_EIGENVALUES, QUINTIC_ROOTS } from "./scipy.ts";

/** The operator determinants of the cubic pair, for pencils of order 6, 5, 4 and 3. */
function cubicDeterminants(): DenseMatrix[][] {
  const { p, q } = namedSystem("cubic-pair");
  const builders: ((p: Polynomial) => Representation)[] = [
    (p) => monomialRepresentation(blockTerms(p), fullTree(3)),
    (p) => monomialRepresentation(blockTerms(p), standardTree(3)),
    (p) => treeRepresentation(factoredTree(p, false)),
    (p) => treeRepresentation(factoredTree(p)),
  ];
  return builders.map((build) => operatorDeterminants(asEquations([build(p), build(q)])));
}

/** |P(x, y) u| over the sum of the norms of its terms. */
function matrixResidual(P: MatrixPolynomial, [x, y]: Tuple, u: DenseMatrix): number {
  const weights = P.map(([i, j]) => times(powersOf(x, i)[i], powersOf(y, j)[j])),
    sum = DenseMatrix.zeros(u.rows, 1, "complex");
  P.forEach(([, , block], k) => addProduct(sum, block, u, weights[k]));
  return norm(sum) / norm(u) / P.reduce((size, [, , block], k) => size + abs(weights[k]) * norm(block), 0);
}

const HARD: SystemName[] = [
  "circle-hyperbola",
  "tangent",
  "at-infinity",
  "no-roots",
  "grid",
  "cusps",
  "triple-top",
  "roses",
];

/** The claims of Sections 2, 4 and 7 that need no random system. */
export const solverClaims: Claim[] = [
  {
    source: "Sections 4 and 7",
    statement:
      "Every representation and solver gives the roots of the cubic pair and of a dense quintic: the largest error",
    covers: [
      "lin-full",
      "lin1",
      "lin2",
      "singular-staircase",
      "singular-rank-completing",
      "singular-projection",
      "resultant-reference",
    ],
    labels: [
      "reference",
      "full tree",
      ...["staircase", "perturbation", "projection"].flatMap((
        solver,
      ) => [`lin1, ${solver}`, `lin2, ${solver}`]),
    ],
    published: "Not printed",
    expected: { atMost: 1e-11, origin: SCIPY },
    measure() {
      const [cubic, quintic] = [namedSystem("cubic-pair"), denseSystem(5)].map((problem, k) =>
        [
          referenceRoots(problem),
          lin1(problem, { tree: "full", retry: false }),
          ...(["staircase", "perturbation", "projection"] as const).flatMap((solver) =>
            [lin1, lin2].map((method) => method(problem, { singular: solver, retry: false }))
          ),
        ].map(({ eigenvalues }) => setError(eigenvalues, [CUBIC_ROOTS, QUINTIC_ROOTS][k]))
      );
      return cubic.map((error, k) => Math.max(error, quintic[k]));
    },
  },
  {
    source: "Section 4",
    statement:
      "The shapes through which the staircase takes the cubic pair, from pencils of order 6, 5, 4 and 3",
    covers: ["operator-determinants", "singular-staircase"],
    published: "The regular part has order 9",
    expected: {
      value: [36, 36, 20, 19, 15, 14, 12, 11, 9, 9, 25, 25, 17, 16, 12, 12, 9, 9, 16, 16, 12, 11, 9, 9, 9, 9],
      origin: SCIPY,
    },
    measure: () => cubicDeterminants().flatMap((deltas) => staircase(deltas).shapes.flat()),
  },
  {
    source: "Section 4",
    statement:
      "Those pencils are singular unless they are as small as the degree: the order less the normal rank",
    covers: ["singular-rank-completing"],
    published: "Singular if the order exceeds n",
    expected: { value: [5, 2, 1, 0], origin: SCIPY },
    measure: () => cubicDeterminants().map((deltas) => rankCompletion(deltas).deficiency),
  },
  {
    source: "Theorem 5.2",
    statement: "The first representation takes matrix coefficients: two cubics of order 2",
    covers: ["lin1"],
    labels: ["error of the 36 eigenvalues", "residual of the recovered vectors"],
    published: "No example",
    expected: { atMost: [1e-11, 1e-13], origin: SCIPY },
    measure() {
      const [P, Q] = MATRIX_CUBICS.map((blocks) =>
        fullTree(4).map(([i, j], k) => [i, j, DenseMatrix.fromRows(blocks[k])] as const)
      );
      const solutions = matrixPolynomialSolutions(P, Q);
      return [
        setError(solutions.map(({ value }) => value), MATRIX_EIGENVALUES),
        Math.max(
          ...solutions.flatMap((
            { value, vectors: [u, v] },
          ) => [matrixResidual(P, value, u), matrixResidual(Q, value, v)]),
        ),
      ];
    },
  },
  {
    source: "Section 2",
    statement: "The critical delays of a delay equation are roots with imaginary x and |y| = 1",
    covers: ["lin2"],
    standIn: "u' = -u - 2 u(t - tau) - 1.5 u(t - 2 tau)",
    labels: ["omega 1", "tau 1", "omega 2", "tau 2"],
    published: "No figures",
    expected: {
      value: [0.2961795736232, 12.412655239714, 2.532247551123, 0.5433319316661],
      relative: 1e-11,
      origin: SCIPY,
    },
    measure: () =>
      lin2(namedSystem("delay")).eigenvalues
        .filter(([x, y]) => im(x) > 0 && Math.abs(re(x)) + Math.abs(abs(y) - 1) < 1e-10)
        .sort(([a], [b]) => im(a) - im(b))
        .flatMap(([x, y]) => [im(x), (Math.PI - Math.atan2(negate(y).im, negate(y).re)) / im(x)]),
  },
  {
    source: "Example 7.2",
    statement:
      "For ex005, lin2 has pencils of order 9 and 10 and determinants of order 90, and lin1 of order 1015",
    covers: ["lin1", "lin2"],
    published: [9, 10, 90, 1015],
    tolerance: {},
    measure() {
      const { p, q } = namedSystem("ex005"), [a, b] = [p, q].map((each) => factoredTree(each).length);
      const order = (tree: typeof sparseTree): number => tree(termsOf(p)).length * tree(termsOf(q)).length;
      return {
        value: [a, b, a * b, order(TREES.standard)],
        remark: `With sparse trees lin1 has order ${order(sparseTree)}.`,
      };
    },
  },
  {
    source: "Example 7.2",
    statement: "ex005 is regular under lin2, with 72 simple roots and the 9-fold roots (1, 0) and (0, 1)",
    covers: ["twopar-qz-clustered"],
    labels: ["steps of the staircase", "simple roots", "error of the 18 others"],
    published: "It is solved",
    expected: { value: [0, 72, 0], absolute: 1e-10, origin: SCIPY },
    measure() {
      const { eigenvalues, multiplicities, details, figures } = lin2(namedSystem("ex005"), AS_PUBLISHED);
      const multiple = eigenvalues.filter((_, k) => multiplicities[k] === 9);
      const expected = [[1, 0], [0, 1]].flatMap((root) => new Array<Tuple>(9).fill(root));
      return {
        value: [
          Number(details?.staircaseSteps),
          multiplicities.filter((m) => m === 1).length,
          setError(multiple, expected),
        ],
        figures,
      };
    },
  },
  {
    source: "Example 7.2",
    statement: "Both representations solve hard systems: all roots, and the distinct ones",
    covers: ["lin1", "lin2", "twopar-qz-clustered"],
    standIn: "eight systems of our own, since the 25 benchmarks are not printed",
    labels: ["lin1", "lin2"].flatMap((id) =>
      HARD.flatMap((name) => [`${id}, ${name}`, `${id}, ${name}, distinct`])
    ),
    published: "lin1 solves 22 of 25",
    expected: {
      value: [0, 1].flatMap(() => [4, 4, 4, 3, 1, 1, 0, 0, 9, 9, 9, 6, 9, 9, 18, 5]),
      origin: SCIPY,
    },
    measure: () =>
      [lin1, lin2].flatMap((method) => HARD.map((name) => method(namedSystem(name)))).flatMap((
        result,
      ) => [result.eigenvalues.length, distinctRoots(result)]),
  },
  {
    source: "Example 7.2",
    statement:
      "lin2 may fail if the highest part has multiple zeros, where lin1 does not: the roots found for the roses",
    covers: ["projective-retry", "swap-retry"],
    standIn: "two roses",
    labels: ["lin1 alone", "lin1, exchanged", "lin2 alone", "lin2, projective", "lin2 with its retries"],
    published: "lin2 fails more often, and exchanging x and y may help",
    expected: { atLeast: [18, 18, 0, 18, 18], atMost: [18, 18, 17, 18, 18], origin: SCIPY },
    measure() {
      const roses = namedSystem("roses"), retried = lin2(roses), retry = false;
      const alone = [
        lin1(roses, { retry }),
        lin1(roses, { retry, variables: "swapped" }),
        lin2(roses, { retry }),
        lin2(roses, { retry, variables: "projective" }),
      ];
      return {
        value: [...alone, retried].map(({ eigenvalues }) => eigenvalues.length),
        remark: retried.notices.join(" "),
        figures: retried.figures,
      };
    },
  },
];
