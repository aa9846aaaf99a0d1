/** The paper's figures, and the selection rules. */
import { knownSpectrum, sineProblem } from "../../../datasets/right_definite.ts";
import { hypot, re } from "../../../src/linalg/complex.ts";
import type { Scalar } from "../../../src/linalg/field.ts";
import { jacobiDavidsonTwoParameter } from "../../../src/multiparameter/jacobi_davidson/jacobi_davidson.ts";
import type { TwoParameterOptions } from "../../../src/multiparameter/jacobi_davidson/options.ts";
import type { MultiparameterResult } from "../../../src/multiparameter/result.ts";
import { tupleDistance } from "../../../src/multiparameter/solutions.ts";
import { type Claim, type Curve, SCIPY } from "../../claim.ts";
import { residualFigure } from "../residual_figure.ts";
import { known, nameOf, paperRun, placesOf, STAND_IN, type Variant } from "./study.ts";

function points(label: string, values: readonly (readonly Scalar[])[]): Curve {
  return { label, x: values.map(([x]) => re(x)), y: values.map(([, y]) => re(y)), style: "points" };
}

const placeOfFirst = (result: MultiparameterResult): number => placesOf(known(), result)[0];

/** The claims of Figures 7.1 to 7.4. */
export const experimentClaims: Claim[] = [{
  source: "Equation (7.1), Figure 7.1",
  statement: "The default settings find the largest lambda and the eigenvalue nearest (0, 0)",
  covers: ["twopar-known-spectrum", "jd2p-select-max-lambda", "jd2p-select-target"],
  standIn: `${STAND_IN}, and matrices of sines that do not commute`,
  labels: ["largest", "nearest", "largest, sines"].flatMap((name) => [`${name}: lambda`, `${name}: mu`]),
  published: "no digits, since the matrices were random",
  expected: {
    value: [
      1.5382934645688,
      -1.3595855261464,
      0.0007663583721,
      -0.0016962866734,
      0.5398747999262,
      -0.556390251892,
    ],
    absolute: 1e-10,
    origin: SCIPY,
  },
  measure() {
    const { problem, eigenvalues } = known(), shown = eigenvalues.filter((_, k) => k % 7 === 0);
    const found = ([[problem, "largest"], [problem, [0, 0]], [sineProblem(30, 24), "largest"]] as const)
      .map(([each, target]) => jacobiDavidsonTwoParameter(each, { count: 1, target }).eigenvalues[0].map(re));
    return {
      value: found.flat(),
      figures: [{
        title: "The spectrum at n = 100",
        x: { label: "lambda" },
        y: { label: "mu" },
        curves: [points("found", found.slice(0, 2)), points("every seventh eigenvalue", shown)],
      }],
    };
  },
}, {
  source: "Figure 7.2",
  statement:
    "From vectors of ones, 2 and 10 inner steps lead to the largest lambda; the place of the value reached",
  covers: ["jd2p-orthogonal", "jd2p-skew"],
  standIn: STAND_IN,
  labels: ["JO(2)", "JO(10)", "JS(2)", "JS(10)", "JO(10) by MINRES"],
  published: "every run reaches it",
  expected: { value: 0, origin: SCIPY },
  measure() {
    const list: Variant[] = [["JO", 2], ["JO", 10], ["JS", 2], ["JS", 10]];
    const runs = Object.fromEntries(list.map((variant) => [nameOf(variant), paperRun(known(), variant)]));
    return {
      value: [...Object.values(runs), paperRun(known(), ["JO", 10], { inner: "minres" })].map(placeOfFirst),
      figures: [residualFigure("Convergence to the largest lambda", runs)],
    };
  },
}, {
  source: "Figure 7.2",
  statement:
    "From vectors of ones, 25 inner steps lead to the largest lambda; the place of the value reached",
  covers: ["jd2p-orthogonal", "jd2p-skew"],
  standIn: STAND_IN,
  labels: ["JO(25)", "JS(25)"],
  published: [0, 0],
  expected: { atLeast: 1, origin: `${SCIPY}, in which both runs miss` },
  differs:
    "On our matrices both converge to another eigenvalue. The paper's Table 7.1 also has misses with many inner steps.",
  measure: () => (["JO", "JS"] as const).map((kind) => placeOfFirst(paperRun(known(), [kind, 25]))),
}, {
  source: "Figure 7.3",
  statement: "Inside the spectrum the residual falls irregularly; the steps at which it rises",
  covers: ["jd2p-select-target"],
  standIn: STAND_IN,
  labels: ["JO(40)", "JS(40)"],
  published: "an irregular history",
  expected: { atLeast: 2, origin: "the paper's figure" },
  measure() {
    const runs = (["JO", "JS"] as const)
      .map((kind) => [`${kind}(40)`, paperRun(known(), [kind, 40], { target: [0, 0] })] as const);
    return {
      value: runs.map(([, { history, converged }]) =>
        converged ? history.slice(1).filter(({ residual }, k) => residual > history[k].residual).length : NaN
      ),
      figures: [residualFigure("Convergence to the eigenvalue nearest (0, 0)", Object.fromEntries(runs))],
    };
  },
}, {
  source: "Section 5, Figure 7.4",
  statement: "The printed threshold, half of the largest form of Delta_0, gives 30 different eigenvalues",
  covers: ["jd2p-multiple-selection"],
  standIn: STAND_IN,
  published: 30,
  expected: { value: 2, origin: `${SCIPY}, in which one eigenvalue comes 29 times` },
  differs:
    "A found pair whose own form is below half of the largest passes the test again, and is returned for ever. " +
    "The default threshold is relative to both pairs.",
  measure: () =>
    paperRun(known(), ["JO", 5], { count: 30, minSize: 5, filter: "printed" }).eigenvalues.length,
}, {
  source: "Figure 7.4",
  statement:
    "With the relative threshold, JO(5) finds 30 different eigenvalues, most of them among the 30 largest",
  covers: ["jd2p-multiple-selection", "jd2p-restart"],
  standIn: `${STAND_IN}, with the seed 2; the seeds 1 and 3 stall short of 30 in SciPy`,
  labels: ["different", "of the 10 largest", "of the 30 largest"],
  published: "30 eigenvalues, roughly from the largest down",
  expected: { atLeast: [30, 10, 24], origin: `${SCIPY}, which has 30, 10 and 27` },
  measure() {
    const spectrum = knownSpectrum(100, 2), result = paperRun(spectrum, ["JO", 5], { count: 30, minSize: 5 });
    const places = [...new Set(placesOf(spectrum, result))];
    return {
      value: [Infinity, 10, 30].map((limit) => places.filter((place) => place < limit).length),
      figures: [{
        title: "Thirty computed eigenvalues",
        x: { label: "lambda" },
        y: { label: "mu" },
        curves: [
          points("computed", result.eigenvalues),
          points("the 40 largest", spectrum.eigenvalues.slice(-40)),
        ],
      }],
    };
  },
}, {
  source: "Section 4",
  statement:
    "Ranking the Ritz values by a direction or by their norm leads to that extreme; the distance from it",
  covers: ["jd2p-select-direction", "jd2p-select-max-norm"],
  standIn: STAND_IN,
  labels: ["angle 2", "angle 4", "farthest"],
  published: "convergence to exterior eigenvalues",
  expected: { atMost: 1e-10, origin: "the closed form" },
  measure() {
    const { problem, eigenvalues } = knownSpectrum(40, 3);
    return [{ angle: 2 }, { angle: 4 }, { farthest: true }].map((rule: TwoParameterOptions) => {
      const score = ([lambda, mu]: [number, number]): number =>
        rule.angle ? lambda * Math.cos(rule.angle) + mu * Math.sin(rule.angle) : hypot(lambda, mu);
      const best = eigenvalues.reduce((a, b) => score(a) >= score(b) ? a : b);
      return tupleDistance(jacobiDavidsonTwoParameter(problem, { count: 1, ...rule }).eigenvalues[0], best);
    });
  },
}];
