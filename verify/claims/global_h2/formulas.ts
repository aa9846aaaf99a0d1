/** The cost, its gradient, and the affine eigenproblem that they make. */
import { FOUR_MINIMA } from "../../../datasets/lti.ts";
import { norm, vectorNorm } from "../../../src/linalg/dense/entrywise.ts";
import type { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import { leastSquares } from "../../../src/linalg/dense/qr.ts";
import { addProduct } from "../../../src/linalg/multiply.ts";
import type { Tuple } from "../../../src/multiparameter/equations.ts";
import type { AffineProblem } from "../../../src/multiparameter/macaulay/augmented.ts";
import { MatrixFunction } from "../../../src/multiparameter/macaulay/matrix_function.ts";
import { controlCanonical } from "../../../src/problems/lti.ts";
import { affineProblem } from "../../../src/reduction/h2/affine_problem.ts";
import { h2Error, h2Norm } from "../../../src/reduction/h2/norm.ts";
import { objective } from "../../../src/reduction/h2/objective.ts";
import { model } from "../../../src/reduction/h2/transfer.ts";
import { type Claim, SCIPY } from "../../claim.ts";
import { example, SECOND_ORDER } from "./example.ts";

/** The least |A(x) z + q| over all z. */
export function affineResidual({ homogeneous, q }: AffineProblem, x: Tuple): number {
  const A: DenseMatrix = new MatrixFunction(homogeneous).at(x);
  return norm(addProduct(q.clone().asField(A.field), A, leastSquares(A, q, 1e-9), -1));
}

const COST = 0.0590736120293;

export const formulaClaims: Claim[] = [
  {
    source: "Section 2.1",
    statement:
      "The Gramian gives the H2 norms of two systems, and the squared error of (s - 2) / (s^2 + 3 s + 5)",
    covers: ["h2-norm-lyapunov"],
    labels: ["the example", "the system with four minima", "squared error"],
    published: "the norm is that of C W C^T",
    expected: { value: [0.40266832479, 1.17469999571, COST], relative: 1e-10, origin: SCIPY },
    measure: () => [h2Norm(example()), h2Norm(FOUR_MINIMA), h2Error(example(), model([3, 5], [1, -2])) ** 2],
  },
  {
    source: "Equations (11) to (13)",
    statement: "The Kronecker products give that squared error too, and its gradient",
    covers: ["h2-kronecker-objective"],
    labels: ["squared error", "by a1", "by a2", "by b1", "by b2"],
    published: "cost and gradient for any order",
    expected: {
      value: [COST, -0.0431428864906, -0.0211296005518, 0.0659573590664, -0.0654872365871],
      relative: 1e-8,
      origin: SCIPY,
    },
    measure() {
      const { cost, gradient } = objective(example(), [3, 5, 1, -2]);
      return [cost + h2Norm(example()) ** 2, ...gradient];
    },
  },
  {
    source: "Sections 3 and 5",
    statement: "The coefficients are 10 x 8 in the example, and follow the general formula for other orders",
    covers: ["h2-amep"],
    labels: ["3 to 1", "3 to 2", "4 to 2"].flatMap((orders) => [`${orders}: rows`, `${orders}: columns`]),
    published: [10, 8, 34, 30, 40, 36],
    tolerance: {},
    measure: () =>
      [
        affineProblem(example(), 1),
        affineProblem(example(), 2),
        affineProblem(controlCanonical(FOUR_MINIMA), 2),
      ]
        .flatMap(({ homogeneous: { rows, cols } }) => [rows, cols]),
  },
  {
    source: "Equation (15)",
    statement:
      "For order 2 the optimum has no gradient and solves the affine problem, which another model does not",
    covers: ["h2-amep", "h2-kronecker-objective"],
    labels: ["gradient", "residual at the optimum", "residual at another model"],
    published: "it works for any order",
    expected: {
      atLeast: [0, 0, 1e-4],
      atMost: [1e-9, 1e-9, 1],
      origin: `the optimum from ${SCIPY}, to twelve digits`,
    },
    measure() {
      const problem = affineProblem(example(), 2), { gradient } = objective(example(), SECOND_ORDER);
      return {
        value: [
          vectorNorm(Float64Array.from(gradient)),
          affineResidual(problem, SECOND_ORDER),
          affineResidual(problem, [3, 5, 1, -2]),
        ],
        remark: "Its augmented matrix is too large to solve: at degree 12 it is 24,310 x 41,665.",
      };
    },
  },
  {
    source: "Below equation (17)",
    statement: "The vector q ends in -B and then -1",
    covers: ["h2-amep"],
    published: [-1, 0, 0, -1],
    expected: { value: [-1, -1, 0, 0], origin: "equation (17) itself" },
    differs: "The two blocks are exchanged: the equation of h comes before that of p.",
    measure: () => [...affineProblem(example(), 1).q.column(0).slice(-4)],
  },
];
