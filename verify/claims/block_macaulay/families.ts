/** Larger problems of ours, in place of those of Section 6, which the text that we have does not reach. */
import { arma, denseRectangular } from "../../../datasets/rectangular.ts";
import { magnitude } from "../../../src/eigen/matching.ts";
import { InputError } from "../../../src/errors.ts";
import { im, re } from "../../../src/linalg/complex.ts";
import type { MacaulayResult } from "../../../src/multiparameter/macaulay/result.ts";
import { macaulayNullSpace } from "../../../src/multiparameter/macaulay/solvers.ts";
import { type Claim, once, SCIPY } from "../../claim.ts";
import { setError } from "../measures.ts";
import { DENSE_FAMILY, SOLVER_NAMES, SOLVERS } from "./known.ts";

const standIn = "full matrices from an integer formula, named by parameters, degree and columns";
const NAMES = DENSE_FAMILY.map(({ sizes }) => sizes.join(" x "));
const solved = SOLVERS.map((solver) =>
  once(() => DENSE_FAMILY.map(({ sizes }) => solver(denseRectangular(...sizes))))
);
const worst = ({ residuals }: MacaulayResult): number => Math.max(...residuals);

function familyClaim(s: number): Claim {
  return {
    source: "Section 6",
    statement: `The ${
      SOLVER_NAMES[s]
    } algorithm solves all four classes of problem, at the degree that the sizes predict`,
    covers: [
      "rect-mep",
      "macaulay-degree-gap",
      s === 0 ? "macaulay-null-blockwise" : "macaulay-column-space",
    ],
    labels: NAMES.flatMap((name) =>
      ["degree", "solutions", "sum of their norms"].map((what) => `${name}: ${what}`)
    ),
    standIn,
    published: "its problems, residuals and times are not in the text that we have",
    expected: {
      value: DENSE_FAMILY.flatMap(({ degree, count, sumOfNorms }) => [degree, count, sumOfNorms]),
      relative: 1e-8,
      origin: SCIPY,
    },
    measure: () => ({
      value: solved[s]().flatMap(({ diagram, eigenvalues }) => [
        diagram.at(-1)!.degree,
        eigenvalues.length,
        eigenvalues.reduce((sum, value) => sum + magnitude(value), 0),
      ]),
      remark: `All took ${
        solved[s]().reduce((sum, { work }) => sum + work.seconds, 0).toFixed(2)
      } s together.`,
    }),
  };
}

function armaClaim(samples: number[], expected: number[], profile?: "paper"): Claim {
  const names = [
    "degree",
    "rows",
    "columns",
    "nullity",
    "solutions",
    "highest multiplicity",
    "alpha",
    "gamma",
  ];
  return {
    source: "Sections 1 and 6",
    statement:
      `Both algorithms find the real stationary point of an ARMA(1,1) fit to ${samples.length} samples, ` +
      "though the nullity never settles",
    covers: ["column-compression", "macaulay-schur-multiple", "macaulay-recursive-null"],
    labels: SOLVER_NAMES.flatMap((solver) => names.map((name) => `${solver}: ${name}`)),
    standIn: `the samples ${samples.join(", ")}`,
    profile,
    published: "system identification leads to such problems",
    expected: {
      value: [...expected, ...expected],
      absolute: 1e-6,
      origin: "exact modular and symbolic elimination",
    },
    measure() {
      const results = SOLVERS.map((solver) => solver(arma(samples)));
      const value = results.flatMap(({ diagram, eigenvalues, multiplicities }) => {
        const { degree, rows, cols, nullity } = diagram.at(-1)!;
        const real = eigenvalues.filter((tuple) => tuple.every((z) => im(z) === 0)).flat().map(re);
        return [degree, rows, cols, nullity, eigenvalues.length, Math.max(...multiplicities), ...real];
      });
      return { value, figures: results[0].figures };
    },
  };
}

export const familyClaims: Claim[] = [
  familyClaim(0),
  familyClaim(1),
  {
    source: "Remark 2",
    statement: "Whole blocks and pivoted columns keep every backward error small",
    covers: ["macaulay-null-blockwise", "macaulay-column-space"],
    labels: SOLVER_NAMES,
    standIn,
    published: "blocks are more robust than rows",
    expected: { atMost: 1e-9, origin: SCIPY },
    measure: () => solved.map((results) => Math.max(...results().map(worst))),
  },
  {
    source: "Remark 2",
    statement: "Standard monomials taken one by one lose at least four more digits on the problem 2 x 1 x 10",
    covers: ["macaulay-null-rowwise"],
    labels: SOLVER_NAMES.map((name) => `${name}: ratio of backward errors`),
    standIn,
    published: "row-wise rank checks are not robust",
    expected: { atLeast: 1e4, origin: SCIPY },
    measure: () =>
      SOLVERS.map((solver, s) => {
        const good = worst(solved[s]()[NAMES.indexOf("2 x 1 x 10")]);
        try {
          return worst(solver(denseRectangular(2, 1, 10), { literal: true, extraction: "eigenvectors" })) /
            good;
        } catch (error) {
          // Without any answer, no digit is right.
          if (error instanceof InputError) return 1 / good;
          throw error;
        }
      }),
  },
  {
    source: "Algorithm 1, step 1",
    statement: "Updating the null space from degree to degree gives the solutions that a full SVD gives",
    covers: ["macaulay-recursive-null"],
    labels: NAMES.slice(4, 9),
    standIn,
    published: "the matrix is enlarged recursively",
    expected: { atMost: 1e-8, origin: SCIPY },
    measure: () =>
      DENSE_FAMILY.slice(4, 9).map(({ sizes }, k) =>
        setError(
          macaulayNullSpace(denseRectangular(...sizes), { recursive: false }).eigenvalues,
          solved[0]()[4 + k].eigenvalues,
        )
      ),
  },
  armaClaim([4, 2, -3], [13, 624, 735, 112, 21, 5, -23 / 70, 2 / 5]),
  armaClaim([4, 2, -3, 5], [19, 1881, 2100, 220, 35, 5, 0.8168811254770038, 0.6728067442447342], "paper"),
];
