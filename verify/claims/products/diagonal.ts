/** Experiments 6.1, 6.2 and 6.4, whose factors are diagonal. */
import { decayingProduct, longProduct, unevenProduct } from "../../../datasets/products.ts";
import { productArnoldi } from "../../../src/eigen/product/baselines.ts";
import { jacobiDavidsonProduct } from "../../../src/eigen/product/jacobi_davidson.ts";
import { unscaled } from "../../../src/linalg/dense/scaled.ts";
import { type Claim, once } from "../../claim.ts";
import { residualsOf } from "../measures.ts";
import { residualFigure } from "../residual_figure.ts";
import { asInPaper, CLOSED_FORM, steps, values } from "./runs.ts";

const POWERS = [1e60, 7.397003733882804e59, 5.454843193824372e59, 4.010070685431578e59, 2.938576432307058e59];

const uneven = once(() => asInPaper(unevenProduct(), { startUp: 10, correction: "condensed" }));
const long = once(() => asInPaper(longProduct(), { count: 5, startUp: 10 }));

/** The claims about diagonal factors. */
export const diagonalClaims: Claim[] = [
  {
    source: "Experiment 6.1",
    statement: "With Arnoldi expansions, factors that differ in size by 1e20 give the eigenvalue 1000",
    covers: ["jdprod", "product-arnoldi", "jdprod-restart"],
    published: 1000,
    tolerance: { relative: 1e-9 },
    measure: () => unscaled(uneven().last.value).re,
  },
  {
    source: "Experiment 6.1",
    statement: "Rounding in the large factors keeps the plain residual above the tolerance 1e-6",
    covers: ["jdprod"],
    published: "about 1e-4",
    expected: { atLeast: 1e-6, atMost: 1e-3, origin: "the tolerance, and ten times the paper's figure" },
    measure: () => ({
      value: Math.min(...residualsOf(uneven())),
      remark: uneven().notices.join(" "),
      figures: [residualFigure("Factors of very different size", { "Plain residual": uneven() })],
    }),
  },
  {
    source: "Experiment 6.1",
    statement: "The paper's settings find the eigenvalue quickly: the relative error after 200 steps",
    covers: ["jdprod", "jdprod-correction"],
    published: "found quickly",
    expected: { atLeast: 1e-6, atMost: 1e-3, origin: "an independent SciPy computation, which leaves 7e-5" },
    differs:
      "The plain residual never reaches 0.01, where the corrections would begin. The paper does not say how " +
      "it expands towards an infinite target; by the residual, a step goes only a quarter of the way round.",
    measure: () => Math.abs(unscaled(asInPaper(unevenProduct()).last.value).re / 1000 - 1),
  },
  {
    source: "Experiment 6.1",
    statement:
      "Our default test, which is relative to each factor, converges on factors that differ in size by 1e20",
    covers: ["jdprod", "jdprod-correction"],
    published: "not in the paper",
    expected: { value: [1000], relative: 1e-12, origin: CLOSED_FORM },
    measure: () => values(jacobiDavidsonProduct(unevenProduct(), { count: 1, validate: 0 })),
  },
  {
    source: "Experiment 6.2",
    statement: "After the Arnoldi start-up, the seven largest eigenvalues, down to 1e-18, have 14 digits",
    covers: ["jdprod", "jdprod-standard", "jdprod-deflation", "product-arnoldi"],
    published: [1, 1e-3, 1e-6, 1e-9, 1e-12, 1e-15, 1e-18],
    tolerance: { relative: 1e-14 },
    measure: () => values(asInPaper(decayingProduct(), { count: 7, absoluteTol: 1e-8, startUp: 10 })),
  },
  {
    source: "Experiment 6.2",
    statement: "From random vectors, all seven meet the tolerance 1e-8 within few steps",
    covers: ["jdprod", "jdprod-deflation"],
    published: 9,
    expected: { atMost: 15, origin: "an independent SciPy computation, which takes 9" },
    measure() {
      const run = asInPaper(decayingProduct(), { count: 7, absoluteTol: 1e-8 }),
        error = Math.abs(values(run)[6] / 1e-18 - 1);
      return {
        value: steps(run),
        remark: `From this start the seventh has the error ${error.toExponential(0)}.`,
      };
    },
  },
  {
    source: "Experiment 6.4",
    statement: "Thirty factors with the condition number 1e60 give the five largest eigenvalues to 1e-12",
    covers: ["jdprod", "jdprod-standard", "jdprod-correction", "jdprod-deflation", "jdprod-targets"],
    published: POWERS,
    tolerance: { relative: 1e-12 },
    measure: () => values(long()),
  },
  {
    source: "Experiment 6.4",
    statement: "After ten Arnoldi rounds they take no more steps than in the paper",
    covers: ["jdprod", "product-arnoldi", "jdprod-restart"],
    labels: ["first", "second", "third", "fourth", "fifth"],
    published: [20, 30, 39, 48, 56],
    expected: {
      atMost: [20, 30, 39, 48, 56],
      origin: "the paper, which does not say whether it had a start-up",
    },
    measure: () => ({
      value: [1, 2, 3, 4, 5].map((k) =>
        long().history.find(({ converged }) => converged >= k)?.iteration ?? Infinity
      ),
      figures: [residualFigure("Thirty factors", { "Paper's settings": long() })],
    }),
  },
  {
    source: "Section 7",
    statement:
      "For these well separated eigenvalues, periodic Arnoldi needs fewer products than the paper's method",
    covers: ["product-arnoldi"],
    published: "may be the method of choice",
    expected: { atMost: 1, origin: "the paper's conclusion" },
    measure() {
      const { converged, work } = productArnoldi(longProduct(), { count: 5, maxSize: 20 });
      return converged ? work.products / long().work.products : Infinity;
    },
  },
];
