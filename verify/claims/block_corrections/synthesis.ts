/** Section 4.3: component mode synthesis and its corrections, on a Schrödinger operator. */
import { gaussianWell } from "../../../datasets/split_operators.ts";
import { referenceModes } from "../../../src/eigen/reference.ts";
import { iterativeCms } from "../../../src/reduction/newton_cms/iterative_cms.ts";
import { newtonCms, type NewtonCmsOptions } from "../../../src/reduction/newton_cms/newton_cms.ts";
import { type Claim, type Figure, once, remembered, SCIPY } from "../../claim.ts";
import { worstDifference } from "../measures.ts";
import { laplacian } from "./models.ts";

const standIn =
  "The sign and size of the potential are lost in our copy of the paper; we take wells of depth 100 and 10";

/**
 * Half the modes are exact from the start, so their corrections are rounding noise. Scaled up and kept, it acts as
 * random search directions, and lowers the later errors by chance amounts.
 */
const NOISELESS = `${SCIPY} on the span of U and A^-1 U, without the directions that are rounding noise`;

/** The lowest 12 eigenvalues of the smaller well, exact and for any basis of the interface. */
function well(depth: number) {
  const problem = gaussianWell(35, 33, depth);
  const values = remembered((interfaceBasis: NewtonCmsOptions["interfaceBasis"], interfaceModes?: number) =>
    newtonCms(problem, { interfaceBasis, interfaceModes, count: 12, modes: 6, shift: 0 }).eigenvalues
  );
  return { values, exact: referenceModes(problem, { count: 12 }).eigenvalues };
}

const deep = once(() => well(100)), shallow = once(() => well(10));
const larger = once(() => {
  const problem = gaussianWell(45, 43, 100), options = { count: 20, modes: 10, shift: 0 };
  const steps = [1, 2, 3].map((maxIterations) => iterativeCms(problem, { ...options, maxIterations }));
  return {
    problem,
    steps,
    exact: referenceModes(problem, options).eigenvalues,
    newton: newtonCms(problem, options).eigenvalues,
  };
});

function errorFigure(title: string, exact: number[], runs: Record<string, number[]>): Figure {
  return {
    title,
    caption:
      "Modes that vanish on the interface are exact for every method that has them; their errors are drawn at 1e-12.",
    ...{ x: { label: "Exact eigenvalue" }, y: { label: "Error", log: true } },
    curves: Object.entries(runs).map(([label, values]) => (
      { label, x: exact, y: values.map((value, j) => Math.max(1e-12, value - exact[j])) }
    )),
  };
}

/** The claims on domain decomposition. */
export const synthesisClaims: readonly Claim[] = [{
  source: "Sections 4.1 and 4.3",
  statement: "The orders and entries of the Laplacian and of the two Schrödinger operators",
  covers: [],
  labels: ["Laplacian", "its entries", "35 x 33", "its entries", "45 x 43"],
  published: [238, 1128, 1155, 5639, 1935],
  tolerance: {},
  measure: () => [
    ...[laplacian().model, gaussianWell(35, 33)].flatMap(({ K }) => [K.rows, K.nonzeros]),
    gaussianWell(45, 43).order,
  ],
}, {
  source: "Section 4.3",
  statement: "The bases (47) and (48) give the same Ritz values",
  covers: ["newton-cms", "newton-cms-projected"],
  standIn,
  labels: ["depth 100", "depth 10"],
  published: "identical",
  expected: { atMost: 1e-9, origin: "the Woodbury identity" },
  measure: () =>
    [deep(), shallow()].map(({ values }) => worstDifference(values("newton"), values("projected"))),
}, {
  source: "Section 4.3",
  statement: "CMS and Newton-CMS hardly differ: the largest gap to the Ritz values of Newton-CMS",
  covers: ["newton-cms", "cms-mass", "cms-schur", "cms-full-interface"],
  standIn,
  labels: [
    "depth 10, with mass",
    "depth 10, Schur",
    "depth 10, full",
    "depth 100, with mass",
    "depth 100, 24 Schur modes",
  ],
  published: "very little difference",
  expected: { atMost: 1e-9, origin: SCIPY },
  measure: () => [
    ...(["mass", "schur", "full"] as const).map((basis) =>
      worstDifference(shallow().values(basis), shallow().values("newton"))
    ),
    ...[deep().values("mass"), deep().values("schur", 24)].map((values) =>
      worstDifference(values, deep().values("newton"))
    ),
  ],
}, {
  source: "Section 4.3",
  statement: "Twelve modes of the Schur complement serve as well as Newton-CMS: the largest gap at depth 100",
  covers: ["cms-schur"],
  standIn,
  published: "very little difference",
  expected: { value: 32.894584, relative: 1e-6, origin: SCIPY },
  differs:
    "With an indefinite operator the lowest modes of the Schur complement alone miss smooth shapes of the interface.",
  measure: () => worstDifference(deep().values("schur"), deep().values("newton")),
}, {
  source: "Figure 6",
  statement: "The correction helps: the error of the lowest eigenvalue without it and with Newton-CMS",
  covers: ["no-correction", "newton-cms", "cms-schur"],
  standIn,
  labels: ["depth 100, none", "depth 100, Newton", "depth 10, none", "depth 10, Newton"],
  published: "a plot",
  expected: { value: [36.205221, 1.3790186, 33.388244, 0.023369981], relative: 1e-6, origin: SCIPY },
  measure: () => ({
    value: [deep(), shallow()].flatMap((
      { values, exact },
    ) => [values("none")[0] - exact[0], values("newton")[0] - exact[0]]),
    figures: Object.entries({ 100: deep(), 10: shallow() }).map(([depth, { values, exact }]) =>
      errorFigure(`Well of depth ${depth}`, exact, {
        "No correction": values("none"),
        CMS: values("schur"),
        "Newton-CMS": values("newton"),
      })
    ),
  }),
}, {
  source: "Figure 7",
  statement: "Two more corrections help, most of all the lowest 10: the largest errors after each step",
  covers: ["iterative-cms"],
  standIn,
  labels: ["lowest 10", "all 20"].flatMap((which) => [1, 2, 3].map((step) => `${which}, step ${step}`)),
  published: "a plot",
  expected: { value: [0.9111, 1.216e-2, 1.709e-4, 54.11, 3.692, 0.3339], relative: 1e-3, origin: NOISELESS },
  measure() {
    const { steps, exact } = larger(), [first, second, third] = steps.map(({ eigenvalues }) => eigenvalues);
    return {
      value: [10, 20].flatMap((count) =>
        [first, second, third].map((values) => worstDifference(values.slice(0, count), exact.slice(0, count)))
      ),
      figures: [
        errorFigure("Iterative CMS", exact, {
          "Newton-CMS": first,
          "First correction": second,
          "Second correction": third,
        }),
      ],
    };
  },
}, {
  source: "Algorithm 3.1",
  statement: "Its first step is Newton-CMS, and the later ones need no factorisation",
  covers: ["iterative-cms", "newton-cms"],
  standIn,
  labels: ["gap to Newton-CMS", "further factorisations"],
  published: "no further factorisation",
  expected: { atLeast: 0, atMost: [1e-8, 0], origin: "Section 4.3" },
  measure() {
    const { steps: [first, , third], newton } = larger();
    return [
      worstDifference(first.eigenvalues, newton),
      third.work.factorisations - first.work.factorisations,
    ];
  },
}, {
  source: "Algorithm 3.1",
  statement:
    "No correction brings in a class of symmetry that the start lacks: the largest error of 20 after ten steps, at depth 10",
  covers: ["iterative-cms"],
  standIn,
  labels: ["10 modes of each subdomain", "14 modes of each"],
  published: "not examined",
  expected: { value: [63.55, 4.5e-7], relative: 0.05, origin: NOISELESS },
  measure() {
    const problem = gaussianWell(45, 43, 10), exact = referenceModes(problem, { count: 20 }).eigenvalues;
    return [10, 14].map((modes) =>
      worstDifference(
        iterativeCms(problem, { count: 20, modes, shift: 0, maxIterations: 10 }).eigenvalues,
        exact,
      )
    );
  },
}];
