/** The accuracy of the reduced beam. */
import { im, re } from "../../../src/linalg/complex.ts";
import { stacked } from "../../../src/linalg/dense/blocks.ts";
import { multiply } from "../../../src/linalg/multiply.ts";
import { fewestModes } from "../../../src/reduction/damped/fewest_modes.ts";
import { macMatrix, partnersAmong } from "../../../src/reduction/damped/measures.ts";
import type { Synthesis } from "../../../src/reduction/damped/model.ts";
import { polesOf } from "../../../src/reduction/damped/poles.ts";
import type { DampedReduction } from "../../../src/reduction/damped/result.ts";
import { type Claim, type Curve, type Figure, once, SCIPY } from "../../claim.ts";
import { span } from "../measures.ts";
import {
  beam,
  deKraker,
  dual,
  dualReal,
  errors,
  full,
  hasselmanKaplan,
  JUDGED,
  matched,
  primalReal,
  type Reduce,
  worst,
  worstDistance,
} from "./beam.ts";

const TABLE_1 = [
  0.9995,
  0.998,
  0.9985,
  0.9985,
  0.9947,
  0.9947,
  0.9962,
  0.9962,
  0.9809,
  0.9809,
  0.9775,
  0.9775,
  0.9897,
  1,
  0.9956,
  0.9956,
  0.9567,
  0.9567,
  0.9971,
  0.9971,
];
const FIGURE_6 = [[8, 7], [10, 9], [20, 19], [30, 29]];
const THRESHOLD = 0.05;

/** The MAC of the states [u1; v1; u2; v2] of the full and the dual modes, those in the order of their partners. */
const stateMac = once(() => {
  const model = dual([20, 19]).model as Synthesis, { values, coordinates } = polesOf(model);
  const exact = full().eigenvalues.slice(0, TABLE_1.length),
    P = coordinates.takeColumns(partnersAmong(exact, values));
  const reduced = model.pieces.flatMap(({ U, V, columns }) =>
    [U, V!].map((X) => multiply(X, P.takeRows(columns)))
  );
  const modes = beam().parts!.flatMap(({ E }) => {
    const U = multiply(E, full().vectors.columns(0, exact.length));
    return [U, U.clone().scaleColumns(exact)];
  });
  return macMatrix(stacked(...modes), stacked(...reduced));
});

function macFigure(): Figure {
  const edges = [0.5, TABLE_1.length + 0.5] as const;
  return {
    title: "MAC of the full and the reduced modes",
    ...{ x: { label: "Mode of the dual model" }, y: { label: "Mode of the beam" }, curves: [] },
    heat: { label: "MAC", range: [0, 1], x: edges, y: edges, values: stateMac().toRows() },
  };
}

function errorFigure(title: string, runs: Record<string, DampedReduction>, count = JUDGED): Figure {
  const curves = Object.entries(runs).map(([name, result]): Curve => (
    { label: `${name}, ${result.reducedOrder} states`, x: span(1, count), y: errors(result, "real", count) }
  ));
  return {
    title,
    x: { label: "Eigenvalue" },
    y: { label: "Relative error of the real part", log: true },
    curves,
  };
}

function smallest(reduce: Reduce): DampedReduction {
  return fewestModes(reduce, {
    parts: 2,
    exact: full().eigenvalues.slice(0, JUDGED),
    tol: THRESHOLD,
    most: 42,
  });
}

export const accuracyClaims: Claim[] = [{
  source: "Sections 6.2 and 6.4",
  statement: "The models have 44, 44, 20, 24 and 46 states",
  covers: ["dcb-state-space", "cb-state-space"],
  labels: ["dual (20,19)", "primal (20,20)", "dual (8,7)", "dual (10,9)", "primal (22,20)"],
  published: [44, 44, 20, 24, 46],
  tolerance: {},
  measure: () =>
    [dual([20, 19]), deKraker([20, 20]), dual([8, 7]), dual([10, 9]), deKraker([22, 20])].map((
      { reducedOrder },
    ) => reducedOrder),
}, {
  source: "Table 1",
  statement: "The modes 5 to 20 of the dual model with 44 states have the printed MAC",
  covers: ["complex-mac", "dcb-state-space"],
  labels: span(5, 20).map(String),
  published: TABLE_1.slice(4),
  tolerance: { absolute: 1.5e-4 },
  measure: () => ({
    value: [...stateMac().diagonal().subarray(4)],
    figures: [macFigure()],
    remark:
      "The paper states neither the dampers' places nor the vectors compared. Both were identified from this table.",
  }),
}, {
  source: "Table 1",
  statement: "The modes 1 to 4 have the printed MAC",
  covers: ["complex-mac"],
  labels: span(1, 4).map(String),
  published: TABLE_1.slice(0, 4),
  expected: { value: [0.999987, 0.999065, 0.998852, 0.998852], absolute: 2e-6, origin: SCIPY },
  differs: "These four are higher than printed, by up to 1.1e-3. The cause is unknown.",
  measure: () => [...stateMac().diagonal().subarray(0, 4)],
}, {
  source: "Figure 7",
  statement:
    "The lowest 14 eigenvalues are within 5% with 24 states by the dual method, and with 46 by Craig-Bampton. " +
    "With a pair less in each part, or in the first, they are not",
  covers: ["eigenvalue-part-errors", "dcb-state-space", "cb-state-space"],
  labels: ["dual (10,9)", "primal (22,20)", "dual (8,7)", "primal (20,20)"],
  published: "below 0.05 at 24 and at 46 states",
  expected: { value: [0.017734, 0.0471221, 0.0565921, 0.0533313], relative: 1e-4, origin: SCIPY },
  measure: () => ({
    value: [dual([10, 9]), deKraker([22, 20]), dual([8, 7]), deKraker([20, 20])].map(worst),
    figures: [errorFigure("Models that meet 5%, with the stronger baseline", {
      "Dual": dual([10, 9]),
      "De Kraker": deKraker([22, 20]),
      "Hasselman-Kaplan": hasselmanKaplan([10, 8]),
    })],
  }),
}, {
  source: "Figure 7",
  statement: "The real parts of the pair 11 and 12 are critical for both methods",
  covers: ["eigenvalue-part-errors"],
  labels: ["dual (10,9)", "primal (22,20)", "dual (8,7)", "primal (20,20)"],
  published: [11, 11, 11, 11],
  tolerance: {},
  measure: () =>
    [dual([10, 9]), deKraker([22, 20]), dual([8, 7]), deKraker([20, 20])].map((result) =>
      1 + errors(result).indexOf(worst(result))
    ),
}, {
  source: "Section 6.4.2",
  statement: "No models smaller than 24 and 46 states meet 5%",
  covers: ["minimal-mode-search", "dcb-state-space", "cb-state-space"],
  labels: ["dual, states", "dual, error", "primal, states", "primal, error"],
  published: "24 and 46 states, by trial and error",
  expected: { value: [22, 0.0367748, 44, 0.0478399], relative: 1e-4, origin: SCIPY },
  differs:
    "Those sizes are not minimal. A search of all counts finds a dual model of 22 states that meets 5%, " +
    "with (8,9) modes, and Craig-Bampton meets it at 44 states with (18,22).",
  measure: () =>
    [smallest(dual), deKraker([18, 22])].flatMap((result) => [result.reducedOrder, worst(result)]),
}, {
  source: "Section 6.4.2",
  statement:
    "A search of all counts finds no Craig-Bampton model below 44 states that meets 5%, and with the " +
    "stronger baseline one of at most 22",
  covers: ["minimal-mode-search", "cb-state-space", "cb-hasselman-kaplan"],
  profile: "paper",
  labels: ["de Kraker", "Hasselman-Kaplan"],
  published: "46 states for the first",
  expected: { atLeast: [44, 4], atMost: [44, 22], origin: `the smallest models found in ${SCIPY}` },
  measure: () => [deKraker, hasselmanKaplan].map((reduce) => smallest(reduce).reducedOrder),
}, {
  source: "Figure 5",
  statement:
    "At 44 states the dual method is at least 50 times more accurate, and better at each of the lowest 20",
  covers: ["eigenvalue-part-errors", "dcb-state-space", "cb-state-space"],
  labels: ["ratio of the worst errors", "least ratio"],
  published: "two orders of magnitude",
  expected: { atLeast: [50, 1], origin: "the paper's figure" },
  measure() {
    const runs = {
      "Dual": dual([20, 19]),
      "De Kraker": deKraker([20, 20]),
      "Hasselman-Kaplan": hasselmanKaplan([20, 20]),
    };
    const [ours, theirs] = Object.values(runs).map((result) => errors(result, "real", 20));
    return {
      value: [
        worst(runs["De Kraker"]) / worst(runs.Dual),
        Math.min(...theirs.map((error, j) => error / ours[j])),
      ],
      figures: [errorFigure("Errors at 44 states", runs, 20)],
    };
  },
}, {
  source: "Figures 5 and 7",
  statement:
    "The advantage depends on the baseline. With constraint modes for the velocities too, Craig-Bampton is " +
    "only 5.5 times worse at 44 states, and meets 5% at 22 states as the dual method does",
  covers: ["cb-hasselman-kaplan", "cb-real-basis", "dcb-real-basis"],
  labels: [
    "Hasselman-Kaplan, 44",
    "primal with real modes, 44",
    "dual with real modes, 44",
    "Hasselman-Kaplan, 22",
  ],
  published: "not compared",
  expected: { value: [0.00302411, 0.0088805, 0.0100303, 0.0424662], relative: 1e-4, origin: SCIPY },
  measure: () =>
    [hasselmanKaplan([20, 20]), primalReal([10, 10]), dualReal([10, 8]), hasselmanKaplan([10, 8])].map(worst),
}, {
  source: "Figure 6",
  statement: "The worst error of the dual method falls as more modes are kept",
  covers: ["dcb-state-space"],
  labels: FIGURE_6.map((modes) => `(${modes})`),
  published: "falls",
  expected: { value: [0.0565921, 0.017734, 0.000552958, 8.82887e-5], relative: 1e-4, origin: SCIPY },
  measure: () => ({
    value: FIGURE_6.map((modes) => worst(dual(modes))),
    figures: [
      errorFigure("More modes", Object.fromEntries(FIGURE_6.map((modes) => [`(${modes})`, dual(modes)]))),
    ],
  }),
}, {
  source: "Section 6.4.1",
  statement:
    "At their worst, imaginary parts are more accurate than real parts, though not at every eigenvalue",
  covers: ["eigenvalue-part-errors"],
  labels: ["worst imaginary", "worst real", "imaginary, 3", "real, 3"],
  published: "imaginary parts are generally better",
  expected: { value: [4.64048e-5, 5.52958e-4, 6.23185e-7, 5.38812e-8], relative: 0.01, origin: SCIPY },
  measure() {
    const parts = [errors(dual([20, 19]), "imaginary"), errors(dual([20, 19]))];
    return [...parts.map((each) => Math.max(...each)), ...parts.map((each) => each[2])];
  },
}, {
  source: "Section 6.4.1",
  statement: "The real eigenvalues are accurate even in the smallest model, of 20 states",
  covers: ["dcb-state-space"],
  labels: ["1", "2", "13", "14"],
  published: "always accurate",
  expected: { atMost: 4e-3, origin: SCIPY },
  measure: () => errors(dual([8, 7])).filter((_, j) => im(full().eigenvalues[j]) === 0),
}, {
  source: "Figure 3",
  statement: "At 44 states both methods follow the 36 eigenvalues with imaginary parts up to 50,000",
  covers: ["dcb-state-space", "cb-state-space"],
  labels: ["dual", "primal"],
  published: "accurate up to 5e4",
  expected: { value: [1.1e-2, 2.0e-2], absolute: 5e-4, origin: `the worst relative distances in ${SCIPY}` },
  measure() {
    const exact = full().eigenvalues.filter((sigma) => Math.abs(im(sigma)) < 5e4);
    const results = [dual([20, 19]), deKraker([20, 20])],
      found = results.map((result) => matched(result, exact));
    const curves = [exact, ...found].map((values, k): Curve => (
      { label: ["Full", "Dual", "De Kraker"][k], x: values.map(re), y: values.map(im), style: "points" }
    ));
    return {
      value: results.map((result) => worstDistance(result, exact)),
      figures: [{
        title: "Eigenvalues at 44 states",
        x: { label: "Real part" },
        y: { label: "Imaginary part" },
        curves,
      }],
    };
  },
}, {
  source: "Section 7",
  statement:
    "The dual model has poles in the right half plane: two spurious ones at 24 states, and at 44 also a " +
    "physical pair whose damping has the wrong sign",
  covers: ["spurious-mode-report"],
  labels: ["unstable, 24", "spurious, 24", "unstable, 44", "spurious, 44"],
  published: "can occur",
  expected: { value: [2, 2, 4, 2], origin: SCIPY },
  measure: () =>
    [dual([10, 9]), dual([20, 19])].flatMap((
      result,
    ) => [result.unstablePoles.length, result.spuriousPoles.length]),
}];
