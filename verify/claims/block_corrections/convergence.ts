/** Section 4.1 and 4.2: what the two Newton iterations find, and how fast. */
import { laplacianModes, pairedBand } from "../../../datasets/split_operators.ts";
import { blockInverseIteration, blockRqi } from "../../../src/eigen/block_corrections/inverse_iteration.ts";
import { iterativeCorrection, newtonSylvester } from "../../../src/eigen/block_corrections/newton.ts";
import { referencePairs } from "../../../src/eigen/pencil_reference.ts";
import type { PencilResult } from "../../../src/eigen/pencil_result.ts";
import { im, re } from "../../../src/linalg/complex.ts";
import { eigen } from "../../../src/linalg/dense/eigen.ts";
import { largestMagnitude } from "../../../src/linalg/dense/entrywise.ts";
import type { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import { symmetricEigenvalues } from "../../../src/linalg/dense/symmetric_eigen.ts";
import { pencil } from "../../../src/problems/pencil.ts";
import { subdomainModes } from "../../../src/reduction/newton_cms/subdomains.ts";
import { type Claim, once, SCIPY } from "../../claim.ts";
import { observedOrder, residualsOf, worstDifference } from "../measures.ts";
import { residualFigure } from "../residual_figure.ts";
import { laplacian, perturbedStart } from "./models.ts";

/** Rounding leaves about 1e-12, and beyond it the residual may grow again. */
const absoluteTol = 1e-11;

const both = (start: DenseMatrix): PencilResult[] =>
  [newtonSylvester, iterativeCorrection].map((method) => method(laplacian().problem, { start, absoluteTol }));
const fromSubdomains = once(() => both(laplacian().subdomains.vectors)),
  fromNearby = once(() => both(perturbedStart()));
const named = ([first, second]: PencilResult[]) => ({ "Algorithm 2.1": first, "Algorithm 2.2": second });
const ranksOf = ({ details }: PencilResult): number[] => details!.ranks as number[];

/** The order from the start's residual and the next, as the perturbation is halved. */
function orderByHalving(method: typeof newtonSylvester): number {
  const [large, small] = [0.01, 0.005].map((size) =>
    residualsOf(method(laplacian().problem, { start: perturbedStart(size), maxIterations: 1 }))
  );
  return observedOrder([large[0], small[0]], [large[1], small[1]]);
}

/** The order that three successive residuals show. */
function orderOfRun([first, second, third]: readonly number[]): number {
  return observedOrder([second, first], [third, second]);
}

const standIn = "A band matrix of order 1919 with double eigenvalues, for PLAT1919";
const band = once(() => {
  const model = pairedBand(),
    problem = pencil({ A: model.K }),
    start = subdomainModes(model, { modes: 3, near: 0.995 }).vectors;
  const states: { X: DenseMatrix; D: DenseMatrix }[] = [];
  const newton = newtonSylvester(problem, {
    start,
    absoluteTol,
    maxIterations: 10,
    onStep: (state) => states.push(state),
  });
  return { problem, states, newton, corrected: iterativeCorrection(problem, { start, absoluteTol }) };
});

/** The claims on the Laplacian and on the stand-in for PLAT1919. */
export const convergenceClaims: readonly Claim[] = [{
  source: "Section 4.1",
  statement:
    "From subdomain modes, Algorithm 2.1 finds the lowest 12 eigenvalues, and 8 ranked from 14 to 25",
  covers: ["newton-sylvester"],
  labels: ["leading", "others", "first of those", "last of those"],
  published: [12, 8, 14, 25],
  tolerance: {},
  measure() {
    const ranks = ranksOf(fromSubdomains()[0]), others = ranks.filter((rank, j) => rank !== j + 1);
    return [ranks.length - others.length, others.length, others[0], others.at(-1)!];
  },
}, {
  source: "Section 4.1",
  statement:
    "From subdomain modes, Algorithm 2.2 finds the lowest 10 eigenvalues, and 10 ranked from 12 to 26",
  covers: ["iterative-correction"],
  published: "1 to 10, and ten from 12 to 26",
  expected: {
    value: [1, 2, 3, 4, 5, 6, 8, 9, 10, 12, 14, 15, 16, 18, 19, 20, 21, 22, 25, 26],
    origin: SCIPY,
  },
  differs:
    "Rank 7 is skipped as well. The paper does not give its start, and a change of 1e-5 in ours alters the set.",
  measure: () => ranksOf(fromSubdomains()[1]),
}, {
  source: "Section 4.1",
  statement:
    "What both find are eigenvalues, as is the whole spectrum by the dense solver: the largest error",
  covers: ["newton-sylvester", "iterative-correction", "full-qr"],
  labels: ["Algorithm 2.1", "Algorithm 2.2", "dense solver"],
  published: "exact",
  expected: { atMost: 1e-10, origin: "the closed form" },
  measure() {
    const exact = laplacianModes().map(({ value }) => value);
    const errors = fromSubdomains().map((run) =>
      worstDifference(run.eigenvalues.map(re), ranksOf(run).map((rank) => exact[rank - 1]))
    );
    return [...errors, worstDifference(symmetricEigenvalues(laplacian().model.K), exact)];
  },
}, {
  source: "Figure 2(b)",
  statement: "The residuals of Algorithm 2.1 from subdomain modes",
  covers: ["newton-sylvester"],
  published: "a plot: stagnation, then a quadratic fall",
  expected: {
    value: [0.7543, 11.90, 2.909, 12.15, 3.806, 0.3520, 1.428e-2, 5.426e-5, 1.32e-9],
    relative: 0.01,
    origin: SCIPY,
  },
  measure: () => ({
    value: residualsOf(fromSubdomains()[0]).slice(0, 9),
    figures: [
      residualFigure("From subdomain modes", named(fromSubdomains()), {
        caption: "Both wander until they are near an invariant subspace.",
      }),
    ],
  }),
}, {
  source: "Figure 2",
  statement: "Both stagnate at first: the least residual of steps 0 to 5",
  covers: ["newton-sylvester", "iterative-correction"],
  labels: ["Algorithm 2.1", "Algorithm 2.2"],
  published: "stagnation",
  expected: { atLeast: 0.1, origin: SCIPY },
  measure: () => fromSubdomains().map((run) => Math.min(...residualsOf(run).slice(0, 6))),
}, {
  source: "Figure 2(b)",
  statement: "Algorithm 2.1 is quadratic: its residuals from a perturbed basis of the lowest 20 eigenvectors",
  covers: ["newton-sylvester"],
  labels: ["start", "step 1", "step 2"],
  published: "quadratic",
  expected: { value: [2.8818e-1, 9.3956e-4, 5.2128e-8], relative: 1e-3, origin: SCIPY },
  measure: () => ({
    value: residualsOf(fromNearby()[0]).slice(0, 3),
    figures: [
      residualFigure("From a perturbed basis", named(fromNearby()), {
        caption: "The first step is the same; then the orders part.",
      }),
    ],
  }),
}, {
  source: "Figure 2(c)",
  statement: "Algorithm 2.2 is cubic: its residuals from the same basis",
  covers: ["iterative-correction"],
  labels: ["start", "step 1", "step 2"],
  published: "cubic",
  expected: { value: [2.8818e-1, 9.3626e-4, 3.4995e-10], relative: 1e-3, origin: SCIPY },
  measure: () => residualsOf(fromNearby()[1]).slice(0, 3),
}, {
  source: "Sections 2.3 and 2.4",
  statement:
    "The measured order of convergence, from the last three residuals above rounding level, starting from subdomain modes",
  covers: ["newton-sylvester", "iterative-correction"],
  labels: ["Algorithm 2.1", "Algorithm 2.2"],
  published: [2, 3],
  expected: { value: [2, 3], absolute: 0.15, origin: "the theory" },
  measure: () => ({
    value: fromSubdomains().map((run) =>
      orderOfRun(residualsOf(run).filter((size) => size > absoluteTol).slice(-3))
    ),
    remark: `From the perturbed basis, where only two steps lie above rounding level, they show ${
      fromNearby().map((run) => orderOfRun(residualsOf(run)).toFixed(2)).join(" and ")
    }.`,
  }),
}, {
  source: "Section 2.4",
  statement:
    "Halving the perturbation divides the residual after a step of Algorithm 2.2 by 8: the order that this shows",
  covers: ["iterative-correction"],
  published: 3,
  expected: { value: 3, absolute: 0.05, origin: "the theory" },
  measure: () => orderByHalving(iterativeCorrection),
}, {
  source: "Sections 2.3 and 2.4",
  statement:
    "From the perturbed basis both reach rounding level in three steps, at the lowest 20 eigenvalues",
  covers: ["newton-sylvester", "iterative-correction"],
  labels: ["residual of 2.1", "highest rank of 2.1", "residual of 2.2", "highest rank of 2.2"],
  published: "convergence",
  expected: { atMost: [1e-12, 20, 1e-12, 20], origin: SCIPY },
  measure: () => fromNearby().flatMap((run) => [residualsOf(run)[3], Math.max(...ranksOf(run))]),
}, {
  source: "Section 2.5",
  statement: "Renewing the shifts of inverse iteration at every step makes it cubic: its residuals",
  covers: ["block-rqi"],
  labels: ["start", "step 1", "step 2"],
  published: "cubic",
  expected: { value: [2.88e-1, 7.05e-4, 3.3e-10], relative: 0.02, origin: SCIPY },
  measure: () => residualsOf(blockRqi(laplacian().problem, { start: perturbedStart(), maxIterations: 2 })),
}, {
  source: "Section 2.5",
  statement: "With the fixed shift 0, the residual of five vectors shrinks by lambda_5 / lambda_6 a step",
  covers: ["block-inverse-iteration"],
  published: "linear",
  expected: { value: 0.31165399096 / 0.41235050523, relative: 2e-3, origin: "the closed form" },
  measure() {
    const residuals = residualsOf(
      blockInverseIteration(laplacian().problem, {
        start: perturbedStart(0.005, 5),
        shifts: 0,
        maxIterations: 40,
      }),
    );
    return residuals[40] / residuals[39];
  },
}, {
  source: "Table 1",
  statement:
    "Algorithm 2.2 finds six eigenvalues near 0.995. The table's own digits are lost in our copy of the paper",
  covers: ["iterative-correction"],
  standIn,
  published: "six eigenvalues near 0.995",
  expected: {
    value: [0.9821634966, 0.9904439697, 0.9904439697, 0.9990725609, 0.9990725609, 1.0045889947],
    absolute: 1e-9,
    origin: SCIPY,
  },
  measure() {
    const { problem, corrected, newton } = band(),
      near = referencePairs(problem, { target: 0.995, count: 16 }).eigenvalues.map(re).sort((a, b) => a - b);
    const points = (label: string, values: number[], row: number) => ({
      label,
      x: values,
      y: values.map(() => row),
      style: "points" as const,
    });
    return {
      value: corrected.eigenvalues.map(re),
      figures: [{
        title: "Where the computed eigenvalues lie",
        caption: "Algorithm 2.2 lands on eigenvalues. After ten steps Algorithm 2.1 has not converged.",
        ...{
          x: { label: "Eigenvalue" },
          y: { label: "Reference (0), Algorithm 2.1 (1) and Algorithm 2.2 (2)" },
        },
        curves: [
          points("Reference", near, 0),
          points("Algorithm 2.1", newton.eigenvalues.map(re), 1),
          points("Algorithm 2.2", corrected.eigenvalues.map(re), 2),
        ],
      }],
    };
  },
}, {
  source: "Section 4.2",
  statement: "On inner eigenvalues Algorithm 2.2 converges, and Algorithm 2.1 does not",
  covers: ["iterative-correction", "newton-sylvester"],
  standIn,
  labels: ["residual of 2.2 after 7 steps", "residual of 2.1 after 10 steps"],
  published: "2.2 is clearly better",
  expected: { atLeast: [0, 0.1], atMost: [1e-11, Infinity], origin: SCIPY },
  measure() {
    const { corrected, newton } = band();
    return {
      value: [residualsOf(corrected)[7], residualsOf(newton)[10]],
      figures: [
        residualFigure("Inner eigenvalues", named([newton, corrected]), {
          caption: "Both start from three modes of each subdomain.",
        }),
      ],
    };
  },
}, {
  source: "Section 4.2",
  statement:
    "A restart from the orthonormalised last basis rescues Algorithm 2.1: its residual within 15 more steps",
  covers: ["newton-sylvester"],
  standIn,
  published: 1e-6,
  expected: { atMost: 1e-6, origin: "the paper" },
  measure() {
    const { problem, states } = band();
    const residuals = residualsOf(
      newtonSylvester(problem, { start: states.at(-1)!.X, absoluteTol: 1e-6, maxIterations: 15 }),
    );
    return { value: residuals.at(-1)!, remark: `It took ${residuals.length - 1} steps.` };
  },
}, {
  source: "Section 4.2",
  statement:
    "D_k is similar to a symmetric matrix, so Algorithm 2.1 needs no complex arithmetic: the largest imaginary part",
  covers: ["newton-sylvester"],
  standIn,
  published: 0,
  expected: { atLeast: 0.01, origin: SCIPY },
  differs:
    "That holds only at convergence. Before it D_k has complex eigenvalues, and the shifts are complex.",
  measure: () => largestMagnitude(band().states.flatMap(({ D }) => eigen(D).values.map(im))),
}];
