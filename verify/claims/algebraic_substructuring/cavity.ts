/** Example 2. The paper's accelerator matrices are not available, so a cavity of our own stands in. */
import { cavity as buildCavity } from "../../../datasets/cavity.ts";
import { lineEigenvalue } from "../../../datasets/line.ts";
import { referenceModes } from "../../../src/eigen/reference.ts";
import { zeroRows } from "../../../src/eigen/zero_rows.ts";
import { largestMagnitude, vectorNorm } from "../../../src/linalg/dense/entrywise.ts";
import { algebraicSubstructuring } from "../../../src/reduction/algebraic/algebraic_substructuring.ts";
import { angleBounds } from "../../../src/reduction/algebraic/angle_bounds.ts";
import { type Claim, once, SCIPY } from "../../claim.ts";
import { byPart, errorFigure, estimatedRho, indexFigure, study, tauLabels } from "./study.ts";

const TAUS = [0.1, 0.05, 0.01], standIn = "A five-cell cavity of 1,733 edge unknowns";

const cavity = once(() => study(buildCavity(), TAUS));

/** The claims of Section 4.2. */
export const cavityClaims: readonly Claim[] = [{
  source: "Section 4.2",
  statement: "The zero rows of K fall into both parts and the separator",
  covers: ["zero-row-deflation"],
  standIn,
  labels: ["part 1", "part 2", "separator"],
  published: [175, 157, 6],
  expected: { value: [186, 282, 6], origin: SCIPY },
  measure() {
    const { K, partition } = cavity().problem, zero = zeroRows(K);
    return {
      value: [0, 1, -1].map((part) => zero.filter((dof) => partition![dof] === part).length),
      remark: "The paper gives 336 zero rows in all, but its three blocks add up to 338.",
    };
  },
}, {
  source: "Fig. 8",
  statement:
    "Deflation leaves the non-zero eigenvalues: the lowest five of the whole, and the lowest of each part",
  covers: ["zero-row-deflation", "shift-invert-lanczos"],
  standIn,
  labels: ["1", "2", "3", "4", "5", "part 1", "part 2"],
  published: "a plot",
  expected: {
    value: [0.4424679038, 0.4852982542, 0.4878360472, 0.4931323607, 0.5148816006, 0.4852982542, 0.46965571],
    relative: 1e-9,
    origin: SCIPY,
  },
  measure() {
    const { eigenvalues, components } = cavity();
    const spectra = { "Whole, lowest 50": eigenvalues, ...byPart(cavity(), ({ mu }) => mu) };
    return {
      value: [...eigenvalues.slice(0, 5), ...components().map(({ mu }) => mu[0])],
      figures: [indexFigure("Fig. 8: non-zero spectra of the cavity and its parts", "Eigenvalue", spectra)],
    };
  },
}, {
  source: "Table 2, Fig. 9",
  statement: "The rho-factors fall slowly, so the thresholds keep many modes",
  covers: ["rho-factor-selection", "zero-row-deflation"],
  standIn,
  labels: tauLabels(TAUS, "part 1", "part 2"),
  published: [18, 19, 51, 56, 325, 361],
  expected: { value: [34, 51, 87, 133, 483, 729], origin: SCIPY },
  measure: () => ({
    value: cavity().runs().flatMap(({ kept }) => kept),
    figures: [
      indexFigure(
        "Fig. 9: estimated rho-factors",
        "rho",
        byPart(cavity(), (part) => estimatedRho(cavity(), part)),
      ),
    ],
  }),
}, {
  source: "Table 2",
  statement: "The relative error of the first non-zero Ritz value",
  covers: ["algebraic-substructuring", "zero-row-deflation"],
  standIn,
  labels: tauLabels(TAUS),
  published: [1.4e-4, 1.2e-5, 2.4e-8],
  expected: { value: [3.41179e-3, 8.87147e-4, 1.11796e-7], relative: 1e-3, origin: SCIPY },
  measure: () => cavity().runs().map(({ errors }) => errors[0]),
}, {
  source: "Table 2",
  statement: "The bound (21) on the error of the first Ritz value",
  covers: ["canonical-form", "ritz-angle-bounds"],
  standIn,
  labels: tauLabels(TAUS),
  published: [1.7e-3, 2.6e-4, 2.5e-6],
  expected: { value: [3.14786e-2, 3.89169e-3, 1.31017e-7], relative: 1e-3, origin: SCIPY },
  measure() {
    const { runs, components, exact } = cavity();
    return runs().map(({ kept }) =>
      angleBounds(exact, Math.hypot(...components().map(({ y }, i) => vectorNorm(y.subarray(kept[i]))))).value
    );
  },
}, {
  source: "Fig. 10",
  statement: "At tau = 0.01 the first 50 Ritz values have four digits: the worst error",
  covers: ["algebraic-substructuring", "zero-row-deflation"],
  standIn,
  published: "below 1e-4 for most",
  expected: { atMost: 1e-4, origin: "the paper's four digits" },
  measure: () => ({
    value: largestMagnitude(cavity().runs()[2].errors),
    figures: [errorFigure("Fig. 10: errors of the first 50 non-zero Ritz values", cavity())],
  }),
}, {
  source: "Fig. 11",
  statement: "The couplings are small, so the rho-factor overestimates the components: gamma",
  covers: ["canonical-form"],
  standIn,
  published: 0.02,
  expected: { value: 0.0896833, relative: 1e-3, origin: SCIPY },
  measure: () => ({
    value: Math.max(...cavity().components().map(({ g }) => largestMagnitude(g))),
    figures: [
      indexFigure("Fig. 11: components of the first eigenvector", "|y|", byPart(cavity(), ({ y }) => y)),
    ],
  }),
}, {
  source: "Section 4.2",
  statement:
    "Deflation works on a finer mesh: the error of the eigenvalue nearest that of a mode which no iris disturbs",
  covers: ["zero-row-deflation", "multilevel-substructuring"],
  standIn: "The cavity refined to 16,898 unknowns",
  profile: "paper",
  labels: ["reference", "one level", "three levels"],
  published: "no numbers",
  expected: {
    atLeast: -1e-10,
    atMost: [1e-10, 1e-2, 1e-2],
    origin: "the closed form, as a relative difference",
  },
  measure() {
    const problem = buildCavity(2),
      exact = 4 * (lineEigenvalue(1, 14) + lineEigenvalue(1, 12)),
      deflate = true;
    return [
      referenceModes(problem, { deflate }),
      algebraicSubstructuring(problem, { deflate }),
      algebraicSubstructuring(problem, { deflate, levels: 3, tau: 0.02 }),
    ].map(({ eigenvalues }) =>
      eigenvalues.map((value) => value / exact - 1).reduce((best, each) =>
        Math.abs(each) < Math.abs(best) ? each : best
      )
    );
  },
}];
