/** Separable Helmholtz problems, and the ways to solve them at scale. */
import { halfAnnulus, halfEllipse, parabolicDomain } from "../../../datasets/two_parameter.ts";
import { threadCount } from "../../../src/linalg/backend/select.ts";
import { alternating, type AlternatingOptions } from "../../../src/multiparameter/alternating/alternating.ts";
import { Alternation } from "../../../src/multiparameter/alternating/alternation.ts";
import type { Pair } from "../../../src/multiparameter/alternating/equation.ts";
import type { MultiparameterProblem } from "../../../src/problems/multiparameter.ts";
import { type Claim, SCIPY } from "../../claim.ts";

/** The lowest lambda of the half ellipse itself, from SciPy's Mathieu functions. */
const CONTINUUM = 9.487380443046796;

function valueAt(
  problem: MultiparameterProblem,
  i: number,
  j: number,
  options: AlternatingOptions = {},
): Pair {
  return alternating(problem, { ...options, index: [i, j] }).eigenvalues[0] as Pair;
}

function pairLabels(...names: string[]): string[] {
  return names.flatMap((name) => [`${name} lambda`, `${name} mu`]);
}

/** The claims of Section 3, and on cost. */
export const helmholtzClaims: readonly Claim[] = [{
  source: "Section 3",
  statement:
    "Elliptic, polar and parabolic coordinates give right definite problems: modes on a grid of 100 x 100",
  covers: ["helmholtz-separable", "alt2p"],
  labels: pairLabels("ellipse (3,4)", "ellipse (50,50)", "annulus (1,2)", "parabolic (1,2)"),
  published: "no values",
  expected: {
    value: [
      [115.4425722995025, 47.30044484187282],
      [23439.826960723996, 10195.072791755534],
      [4.512153166796491, -3.998710148509983],
      [18.590387392329603, -17.67168456384423],
    ].flat(),
    relative: 1e-9,
    origin: SCIPY,
  },
  measure: () =>
    [
      valueAt(halfEllipse(100), 3, 4),
      valueAt(halfEllipse(100), 50, 50),
      valueAt(halfAnnulus(100), 1, 2),
      valueAt(parabolicDomain(100), 1, 2),
    ].flat(),
}, {
  source: "Section 3",
  statement:
    "The lowest mode tends to that of the half ellipse: halving the mesh width divides its error by 4",
  covers: ["helmholtz-separable"],
  labels: ["49 to 99 points", "99 to 199 points"],
  published: "the scheme is not given",
  expected: {
    atLeast: 3.9,
    atMost: 4.1,
    origin: "the order of central differences, against Mathieu functions",
  },
  measure() {
    const errors = [49, 99, 199].map((n) => valueAt(halfEllipse(n), 1, 1)[0] - CONTINUUM);
    return [errors[0] / errors[1], errors[1] / errors[2]];
  },
}, {
  source: "Section 2.5",
  statement: "Near the ends of the index range Lanczos can solve the inner problems, here of order 1000",
  covers: ["alt2p-extremal-iterative"],
  labels: ["lambda", "mu"],
  published: "a remark, without an experiment",
  expected: { value: [9.487369716231095, 6.6418734891885265], absolute: 1e-8, origin: SCIPY },
  measure: () => valueAt(halfEllipse(1000), 1, 1, { inner: "lanczos" }),
}, {
  source: "Section 4",
  statement:
    "Indices are independent, so threads can share them: how many of 900 are found, and their worst error",
  covers: ["alt2p-parallel", "alt2p-all", "twopar-index-error"],
  labels: ["distinct indices", "worst error"],
  published: "a remark, without an experiment",
  expected: { atLeast: [900, 0], atMost: [900, 1e-9], origin: "the count n m, and the stopping tolerance" },
  measure() {
    const problem = halfEllipse(30), alternation = Alternation.of(problem);
    const { eigenvalues, extra: { indices } } = alternating(problem);
    const errors = eigenvalues.map((value, k) => alternation.indexError(value as Pair, indices[k]));
    return {
      value: [new Set(indices.map(String)).size, Math.max(...errors)],
      remark: `Threads in this run: ${threadCount()}.`,
    };
  },
}];
