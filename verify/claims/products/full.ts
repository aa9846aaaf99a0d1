/** Experiments 6.3, 6.5 and 6.6, whose full factors are not in the paper. */
import { hankelProduct, uniformProduct } from "../../../datasets/products.ts";
import { jacobiDavidsonProduct } from "../../../src/eigen/product/jacobi_davidson.ts";
import type { ProductOptions } from "../../../src/eigen/product/options.ts";
import { abs } from "../../../src/linalg/complex.ts";
import { unscaled } from "../../../src/linalg/dense/scaled.ts";
import { type Claim, once, SCIPY } from "../../claim.ts";
import { partsOf, residualsOf } from "../measures.ts";
import { residualFigure } from "../residual_figure.ts";
import { asInPaper, type Run, small, steps, values } from "./runs.ts";

const CHAIN = "the Gramian factors of a damped chain with 348 states, in place of the clamped beam";
const DRAW = "our own random factors of the same kind";
const HANKEL = [
  ...[445711.2764694314, 356086.47128636535, 40267.86984787552, 37198.51584139833, 11348.66733660527],
  ...[10757.559825510465, 4248.439307827338, 4062.866988011874, 1810.8905662234129, 1737.0910390620443],
];

const hankel = once(() => hankelProduct());
const tenLargest = once(() => asInPaper(hankel(), { count: 10 }));
const wide = once(() => uniformProduct([1000, 1001, 1002], 1));
const nearCorner = once(() => asInPaper(wide(), { target: { re: -800, im: 50 }, startUp: 10 }));

/** A count of steps alone would hide that a run was cut short. */
function stagnation(run: Run): string {
  const end = run.converged ? "converged in" : "had not converged after";
  return `The refined extraction ${end} ${run.work.iterations} steps, at the residual ${
    residualsOf(run).at(-1)!.toExponential(0)
  }.`;
}

const hankelClaims: Claim[] = [
  {
    source: "Experiment 6.3",
    statement: "The ten largest eigenvalues are the squares of Hankel singular values",
    covers: ["jdprod", "jdprod-deflation"],
    standIn: CHAIN,
    published: [5.7e6, 4.7e6, 7.4e4, 7.1e4, 2e3, 1.9e3, 110, 100, 12.94, 9.7],
    expected: { value: HANKEL, relative: 1e-6, origin: SCIPY },
    measure: () => values(tenLargest()),
  },
  {
    source: "Experiment 6.3",
    statement: "The ten largest take at most 50 steps",
    covers: ["jdprod", "jdprod-restart"],
    standIn: CHAIN,
    published: 24,
    expected: { atMost: 50, origin: `${SCIPY}, which takes 26` },
    measure: () => steps(tenLargest()),
  },
  {
    source: "Experiment 6.3",
    statement:
      "For the ninth by a target, the standard extraction converges in fewer steps than the refined one",
    covers: ["jdprod-standard", "jdprod-refined", "jdprod-targets"],
    standIn: CHAIN,
    labels: ["eigenvalue", "steps, standard", "steps that refined takes more, at least"],
    published: "23 steps against 80",
    expected: {
      atLeast: [1810.889, 1, 1],
      atMost: [1810.892, 200, 200],
      origin: `${SCIPY}, and the paper's ranking`,
    },
    measure() {
      const standard = asInPaper(hankel(), { target: 1820 });
      const maxIterations = standard.work.iterations + 10;
      const refined = asInPaper(hankel(), { target: 1820, extraction: "refined", maxIterations });
      return {
        value: [...values(standard), steps(standard), refined.work.iterations - steps(standard)],
        remark: stagnation(refined),
        figures: [residualFigure("The ninth eigenvalue by a target", { standard, refined })],
      };
    },
  },
];

const rectangularClaims: Claim[] = [
  {
    source: "Experiment 6.5",
    statement: "A nearby target finds the largest eigenvalue of three rectangular random factors",
    covers: ["jdprod", "jdprod-targets", "jdprod-correction"],
    standIn: DRAW,
    labels: ["real part", "imaginary part"],
    published: [588, 493],
    expected: { value: [-780.5218693567215, 44.40800694112352], relative: 1e-6, origin: SCIPY },
    measure: () => partsOf(nearCorner().eigenvalues),
  },
  {
    source: "Experiment 6.5",
    statement: "With a nearby target, the largest eigenvalue takes at most 120 steps",
    covers: ["jdprod-correction", "jdprod-restart"],
    standIn: DRAW,
    published: 56,
    expected: { atMost: 120, origin: `${SCIPY}, which takes 54` },
    measure: () => steps(nearCorner()),
  },
  {
    source: "Experiment 6.5",
    statement: "Without a target, the largest modulus converges too: the number found in 200 steps",
    covers: ["jdprod-targets"],
    standIn: DRAW,
    profile: "paper",
    published: "1, in 71 steps",
    expected: { value: 0, origin: SCIPY },
    differs:
      "Many eigenvalues have nearly the same modulus, and expansion by the residual does not part them. " +
      "The paper does not say how it expands towards an infinite target.",
    measure: () => asInPaper(wide()).eigenvalues.length,
  },
  {
    source: "Experiment 6.5",
    statement: "Our defaults find the pair of largest modulus without a target",
    covers: ["jdprod-targets"],
    standIn: DRAW,
    profile: "paper",
    published: "not in the paper",
    expected: { value: [-780.5218693567215, 44.40800694112352], relative: 1e-6, origin: SCIPY },
    measure: () => partsOf(jacobiDavidsonProduct(wide(), { count: 1 }).eigenvalues),
  },
  {
    source: "Algorithm 1",
    statement: "Each kind of target gives its own eigenvalue of three small rectangular factors",
    covers: ["jdprod-targets", "jdprod-harmonic", "jdprod-precond-cyclic", "jdprod-thick-restart"],
    labels: ["largest", "rightmost", "nearest 1 + i", "smallest"].flatMap((
      name,
    ) => [`${name}, real`, `${name}, imaginary`]),
    published: "the eigenvalue nearest the target",
    expected: {
      value: [
        ...[-3.1905710916243817, 2.98003162433818, 3.829954955962415, 0],
        ...[1.3777240867323388, 1.3071997948817575, 0.02793115347976608, 0.0035640219433802933],
      ],
      absolute: 1e-8,
      origin: SCIPY,
    },
    measure() {
      const requests: ProductOptions[] = [
        { target: "largest" },
        { rightmost: true, thickRestart: true, maxSize: 12 },
        {
          target: { re: 1, im: 1 },
          extraction: "harmonic",
          dropTolerance: 1e-3,
          maxSize: 8,
          thickRestart: true,
        },
        { target: "smallest" },
      ];
      return partsOf(
        requests.flatMap((request) => jacobiDavidsonProduct(small(), { count: 1, ...request }).eigenvalues),
      );
    },
  },
];

/** Experiment 6.6 at one order. `coarse` is a drop tolerance at which the extractions part. */
function smallestClaims(order: number, smallest: number, coarse: number, profile?: "paper"): Claim[] {
  const problem = once(() => uniformProduct([order, order, order], 2));
  const run = (dropTolerance: number, options: ProductOptions = {}): Run =>
    asInPaper(problem(), { target: 0, preconditioner: "factorwise", dropTolerance, ...options });
  const fine = once(() => [run(1e-3), run(1e-4)]);
  const common = { source: "Experiment 6.6", standIn: `${DRAW}, of order ${order}`, profile };
  return [
    {
      ...common,
      statement: "Incomplete LU factors of each factor lead to the eigenvalue nearest 0",
      covers: ["jdprod-precond-factorwise", "jdprod-targets"],
      published: "parts of size 0.0013 and 0.014",
      expected: { value: [smallest, smallest], relative: 1e-5, origin: SCIPY },
      measure: () => fine().flatMap(values),
    },
    {
      ...common,
      statement: "With the drop tolerances 1e-3 and 1e-4 that takes at most 20 steps",
      covers: ["jdprod-precond-factorwise"],
      published: [11, 10],
      expected: { atMost: 20, origin: `${SCIPY}, which takes 10` },
      measure: () => fine().map(steps),
    },
    {
      ...common,
      statement: "Without a preconditioner nothing converges, and the result says so",
      covers: ["jdprod-standard"],
      labels: ["converged", "eigenvalues"],
      published: [0, 0],
      tolerance: {},
      measure() {
        const { converged, eigenvalues } = asInPaper(problem(), { target: 0 });
        return [Number(converged), eigenvalues.length];
      },
    },
    {
      ...common,
      statement:
        `With the drop tolerance ${coarse}, the harmonic extraction converges, no later than the standard one`,
      covers: ["jdprod-harmonic-zero", "product-periodic-qz"],
      labels: [
        "eigenvalue, over that with a fine preconditioner",
        "steps that standard takes more, at least",
      ],
      published: "37 steps, where the standard extraction fails",
      expected: { atLeast: [1 - 1e-5, 0], atMost: [1 + 1e-5, 200], origin: "the paper's ranking" },
      measure() {
        const harmonic = run(coarse, { extraction: "harmonic" }),
          standard = run(coarse, { maxIterations: 40 });
        return {
          value: [values(harmonic)[0] / values(fine()[1])[0], standard.work.iterations - steps(harmonic)],
          figures: [
            residualFigure("The smallest eigenvalue, with a coarse preconditioner", { standard, harmonic }),
          ],
        };
      },
    },
    {
      ...common,
      source: "Section 3.2",
      statement:
        "At the target 0 the refined extraction is the weakest: the steps that it takes more, at least",
      covers: ["jdprod-refined-zero"],
      labels: ["inverse completion", "forward completion"],
      published: "generally weaker",
      expected: { atLeast: 1, origin: "the paper's ranking" },
      measure() {
        const [inverse, forward] = (["inverse", "forward"] as const).map((completion) =>
          run(1e-3, { extraction: "refined", completion, maxIterations: 25 })
        );
        return {
          value: [inverse, forward].map(({ work }) => work.iterations - steps(fine()[0])),
          remark: `${stagnation(inverse)} Its value has the modulus ${
            abs(unscaled(inverse.last.value)).toPrecision(2)
          }.`,
          figures: [residualFigure("Extractions at the target 0", { standard: fine()[0], inverse, forward })],
        };
      },
    },
  ];
}

/** The claims about full factors. */
export const fullClaims: Claim[] = [
  ...hankelClaims,
  ...rectangularClaims,
  ...smallestClaims(300, -0.016176960119307617, 0.03),
  ...smallestClaims(1000, 0.0019078752120152928, 0.01, "paper"),
];
