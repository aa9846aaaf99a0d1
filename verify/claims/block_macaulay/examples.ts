/** The paper's own examples. */
import { linearExample, quadraticExample, volkmerExample } from "../../../datasets/rectangular.ts";
import { re } from "../../../src/linalg/complex.ts";
import { singularValues } from "../../../src/linalg/dense/svd.ts";
import type { Scalar } from "../../../src/linalg/field.ts";
import { Equations } from "../../../src/multiparameter/equations.ts";
import { macaulayNullSpace } from "../../../src/multiparameter/macaulay/solvers.ts";
import { toRectangular } from "../../../src/multiparameter/macaulay/square.ts";
import type { NullSpaceOptions } from "../../../src/multiparameter/macaulay/tuples.ts";
import { degreeOf, rectangular } from "../../../src/problems/rectangular.ts";
import { type Claim, SCIPY } from "../../claim.ts";
import { setError } from "../measures.ts";
import { EXAMPLE_4, EXAMPLE_5, EXAMPLE_6, SOLVER_NAMES, SOLVERS } from "./known.ts";

const EXAMPLES = [
  { number: 4, build: linearExample, known: EXAMPLE_4 },
  { number: 5, build: quadraticExample, known: EXAMPLE_5 },
  { number: 6, build: volkmerExample, known: EXAMPLE_6 },
];
const LABELS = EXAMPLES.flatMap(({ number }) => SOLVER_NAMES.map((name) => `Example ${number}, ${name}`));
const SHIFT = "2*l1 + 3*l2^4", SHIFT_VALUES = [2.736717432232, 7.297151955784, 12.59022338968];

function errors(settings: NullSpaceOptions, examples = EXAMPLES): number[] {
  return examples.flatMap(({ build, known }) =>
    SOLVERS.map((solver) =>
      setError(solver(build(), { form: "determinants", ...settings }).eigenvalues, known)
    )
  );
}

/** (x - 1)^2 = 0 and 2 - x - y = 0. */
const doubleRoot = (): ReturnType<typeof rectangular> =>
  rectangular({
    terms: [
      { exponent: [0, 0], matrix: [[1], [2]] },
      { exponent: [1, 0], matrix: [[-2], [-1]] },
      { exponent: [0, 1], matrix: [[0], [-1]] },
      { exponent: [2, 0], matrix: [[1], [0]] },
    ],
  });

export const exampleClaims: Claim[] = [
  {
    source: "Examples 4 to 6",
    statement: "Both algorithms find all affine solutions, by whole blocks and by pivoted columns",
    covers: [
      "rect-mep",
      "square-to-rect-mep",
      "column-compression",
      "macaulay-null-blockwise",
      "macaulay-column-space",
    ],
    labels: LABELS,
    published: "3, 9 and 6 solutions",
    expected: { atMost: 1e-10, origin: `the error against ${SCIPY}` },
    measure: () => errors({}),
  },
  {
    source: "Algorithms 1 and 2",
    statement:
      "As printed, with the first standard monomials and the QZ algorithm on (7) and (13), they find the same",
    covers: ["macaulay-null-rowwise", "macaulay-column-space", "column-compression"],
    labels: LABELS,
    published: "the same solutions",
    expected: { atMost: 1e-9, origin: `the error against ${SCIPY}` },
    measure: () => errors({ literal: true, extraction: "eigenvectors" }),
  },
  {
    source: "Section 5",
    statement: "The two algorithms agree with each other",
    covers: ["macaulay-null-blockwise", "macaulay-column-space"],
    labels: EXAMPLES.map(({ number }) => `Example ${number}`),
    published: "the same solutions",
    expected: { atMost: 1e-10, origin: "Lemma 1, with room for rounding" },
    measure: () =>
      EXAMPLES.map(({ build }) => setError(SOLVERS[0](build()).eigenvalues, SOLVERS[1](build()).eigenvalues)),
  },
  {
    source: "Examples 4 to 6",
    statement: "The gap comes at degrees 2, 5 and 1, and only Example 5 has solutions at infinity",
    covers: ["macaulay-degree-gap"],
    labels: EXAMPLES.flatMap(({ number }) =>
      ["degree", "rows", "columns", "nullity", "affine"].map((name) => `Example ${number}, ${name}`)
    ),
    published: "a gap at a large enough degree",
    expected: { value: [2, 9, 12, 3, 3, 5, 30, 42, 12, 9, 1, 12, 18, 6, 6], origin: SCIPY },
    measure: () =>
      EXAMPLES.flatMap(({ build }) => {
        const { diagram, eigenvalues } = macaulayNullSpace(build(), { form: "determinants" });
        const { degree, rows, cols, nullity } = diagram.at(-1)!;
        return [degree, rows, cols, nullity, eigenvalues.length];
      }),
  },
  {
    source: "Example 6",
    statement: "The printed operator determinants give solutions of (2): the largest residual is 0",
    covers: ["square-to-rect-mep"],
    published: 0,
    expected: { value: 5.25, absolute: 0.005, origin: SCIPY },
    differs:
      "Delta_1 and Delta_2 are printed for A x = l1 B x + l2 C x, and so give the tuples with the wrong sign.",
    measure() {
      const problem = volkmerExample(), equations = new Equations(problem.equations);
      const terms = toRectangular(problem, "determinants").terms
        .map(({ exponent, matrix }) => ({
          exponent,
          matrix: matrix.scale(degreeOf(exponent) === 0 ? -1 : 1),
        }));
      const { eigenvalues } = macaulayNullSpace(rectangular({ terms }));
      return Math.max(
        ...eigenvalues.flatMap((value) => [0, 1].map((i) => singularValues(equations.at(i, value)).at(-1)!)),
      );
    },
  },
  ...(["schur", "eigenvectors"] as const).map((extraction): Claim => ({
    source: extraction === "schur" ? "Equation (8)" : "Equations (7) and (13)",
    statement:
      `The shift ${SHIFT} needs degrees 5 and 8 in Examples 4 and 5, and gives its values as eigenvalues of ` +
      (extraction === "schur" ? "a matrix" : "a pencil"),
    covers: ["macaulay-shift-polynomial"],
    labels: SOLVER_NAMES.flatMap((name) =>
      ["degree, Example 4", "degree, Example 5", "g 1", "g 2", "g 3"].map((what) => `${name}: ${what}`)
    ),
    published: "any polynomial can be the shift",
    expected: { value: SOLVERS.flatMap(() => [5, 8, ...SHIFT_VALUES]), relative: 1e-9, origin: SCIPY },
    measure: () =>
      SOLVERS.flatMap((solver) => {
        const results = [linearExample(), quadraticExample()].map((problem) =>
          solver(problem, { shift: SHIFT, extraction })
        );
        const values = (results[0].extra!.shiftValues as Scalar[]).map(re).sort((a, b) => a - b);
        return [
          ...results.map(({ diagram, converged }) => converged ? diagram.at(-1)!.degree : NaN),
          ...values,
        ];
      }),
  })),
  {
    source: "Section 4.1.2",
    statement: "A double root loses about half its digits, which the mean over one Schur basis restores",
    covers: ["macaulay-schur-multiple"],
    labels: ["from eigenvectors", "from the Schur basis"],
    standIn: "(x - 1)^2 = 0 and 2 - x - y = 0",
    published: "a loss of accuracy",
    expected: {
      atLeast: [1e-10, 0],
      atMost: [1e-6, 1e-12],
      origin: "the square root of rounding, and rounding",
    },
    measure: () =>
      (["eigenvectors", "schur"] as const).map((extraction) =>
        Math.max(
          ...SOLVERS.map((solver) =>
            setError(solver(doubleRoot(), { extraction }).eigenvalues, [[1, 1], [1, 1]])
          ),
        )
      ),
  },
];
