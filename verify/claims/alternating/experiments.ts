/** The paper's five figures. */
import { median } from "../../../benchmarks/statistics/median.ts";
import { congruentRandom, halfEllipse } from "../../../datasets/two_parameter.ts";
import { alternating } from "../../../src/multiparameter/alternating/alternating.ts";
import { Alternation } from "../../../src/multiparameter/alternating/alternation.ts";
import type { Pair } from "../../../src/multiparameter/alternating/equation.ts";
import { Equations } from "../../../src/multiparameter/equations.ts";
import { referenceMultiparameter } from "../../../src/multiparameter/reference.ts";
import type { MultiparameterProblem } from "../../../src/problems/multiparameter.ts";
import { type Claim, type Figure, type Measurement, once, SCIPY } from "../../claim.ts";
import { denseIndexError, errorFigure, indicesOf, OWN_DRAW, valuesOf } from "./study.ts";

const FIRST = [1, 1] as const;

function lowest(problem: MultiparameterProblem, solves: number): { values: Pair[]; errors: number[] } {
  const alternation = Alternation.of(problem), values = valuesOf(alternation, FIRST, solves);
  return { values, errors: values.map((value) => alternation.indexError(value, FIRST)) };
}

const ellipse = once(() => lowest(halfEllipse(1000), 10));

function randomLowest(n: number, profile?: "paper"): Claim {
  return {
    source: "Fig. 1(a)",
    statement:
      `On a random problem of order ${n}, the error of index (1,1) falls below 1e-7 within 10 solves`,
    covers: ["alt2p", "twopar-index-error"],
    profile,
    standIn: OWN_DRAW,
    published: "about 1e-9 after 6 solves, at order 1000",
    expected: { atMost: 1e-7, origin: `${SCIPY}, which needed 8 solves at order 1000` },
    measure() {
      const { errors } = lowest(congruentRandom(n, n), 10);
      return {
        value: Math.min(...errors),
        remark: `After 6 solves the error is ${errors[5].toExponential(1)}.`,
        figures: [errorFigure(`Fig. 1(a): a random problem of order ${n}`, { "Index (1,1)": errors })],
      };
    },
  };
}

function allIndices(figure: 2 | 3, stride: number, profile?: "paper"): Claim {
  const [name, build, limit] = figure === 2
    ? ["a random problem", () => congruentRandom(100, 100), 4e-8] as const
    : ["the half ellipse", () => halfEllipse(100), 3e-8] as const;
  const which = stride === 1 ? "all indices" : `a grid of indices ${stride} apart`;
  return {
    source: `Fig. ${figure}`,
    statement: `On ${name} of order 100, 7 solves bring ${which} to rounding level`,
    covers: ["alt2p-all", "twopar-index-error"],
    profile,
    ...(figure === 2 && { standIn: OWN_DRAW }),
    published: limit,
    expected: { atMost: limit, origin: "the paper's worst error" },
    measure() {
      const problem = build(), alternation = Alternation.of(problem);
      const runs = indicesOf(problem.sizes, stride).map((index) =>
        valuesOf(alternation, index, 7).map((value) => alternation.indexError(value, index))
      );
      const bySolve = runs[0].map((_, k) => runs.map((errors) => errors[k]));
      const Worst = bySolve.map((errors) => Math.max(...errors)), Median = bySolve.map(median);
      return {
        value: Worst[6],
        figures: [errorFigure(`Fig. ${figure}: ${which} of ${name}`, { Worst, Median })],
      };
    },
  };
}

/** For each size, the summed errors and the seconds of the alternating method and of the baseline. */
function contest(sizes: readonly number[], diagonal: boolean): { errors: number[]; seconds: number[] }[] {
  return sizes.map((n) => {
    const problem = congruentRandom(n, n, 1, diagonal), equations = new Equations(problem.equations);
    const ours = alternating(problem, { tol: Number.MIN_VALUE, maxSolves: 10 });
    const results = [ours, referenceMultiparameter(problem, { refine: false })];
    // Both lists ascend in lambda. A pair out of order would only raise the baseline's error, and by far.
    const errors = results.map(({ eigenvalues }) =>
      eigenvalues.reduce((sum, value, k) => sum + denseIndexError(equations, value, ours.extra.indices[k]), 0)
    );
    return { errors, seconds: results.map(({ work }) => work.seconds) };
  });
}

function againstBaseline(figure: 4 | 5, sizes: readonly number[], profile?: "paper"): Claim {
  const diagonal = figure === 5;
  return {
    source: `Fig. ${figure}`,
    statement: `With ${diagonal ? "diagonal" : "full"} B and C, 10 solves per index are ` +
      `${
        diagonal ? "about as accurate as" : "more accurate than"
      } operator determinants: the ratio of summed errors`,
    covers: ["alt2p-all", "twopar-operator-determinant-baseline", "twopar-index-error"],
    profile,
    standIn: `${OWN_DRAW}, with our reference without its Newton steps for twopareig`,
    labels: sizes.map((n) => `n = ${n}`),
    published:
      "more accurate, and faster for large n; the plotted values and the times on 8 cores cannot be recovered",
    expected: { atMost: diagonal ? 2 : 1, origin: SCIPY },
    measure(): Measurement {
      const runs = contest(sizes, diagonal);
      const plot = (part: string, label: string, field: "errors" | "seconds"): Figure => ({
        title: `Fig. ${figure}(${part}): all eigenvalues`,
        x: { label: "n", log: true },
        y: { label, log: true },
        curves: ["Alternating", "Operator determinants"].map((label, k) => ({
          label,
          x: sizes,
          y: runs.map((run) => run[field][k]),
        })),
      });
      const ratios = runs.map(({ seconds }) => (seconds[0] / seconds[1]).toPrecision(2));
      return {
        value: runs.map(({ errors }) => errors[0] / errors[1]),
        remark: `The alternating method took ${ratios.join(", ")} times as long as the baseline.`,
        figures: [plot("a", "Seconds", "seconds"), plot("b", "Summed error", "errors")],
      };
    },
  };
}

/** The claims of Section 4. */
export const experimentClaims: readonly Claim[] = [
  randomLowest(200),
  randomLowest(1000, "paper"),
  {
    source: "Fig. 1(b)",
    statement:
      "On the half ellipse with a grid of 1000 x 1000, index (1,1) reaches rounding level in 7 solves",
    covers: ["alt2p", "helmholtz-separable", "twopar-index-error"],
    published: 1e-10,
    expected: { atMost: 1e-8, origin: "the rounding level of matrices of norm 4e6" },
    measure: () => ({
      value: denseIndexError(new Equations(halfEllipse(1000).equations), ellipse().values[6], FIRST),
      remark: `By Sturm counts the error is ${ellipse().errors[6].toExponential(1)}.`,
      figures: [errorFigure("Fig. 1(b): the half ellipse", { "Index (1,1)": ellipse().errors })],
    }),
  },
  {
    source: "Fig. 1(b)",
    statement: "On a grid of 1000 x 1000, 7 solves give the lowest mode of the half ellipse",
    covers: ["alt2p", "helmholtz-separable"],
    labels: ["lambda", "mu"],
    published: "no values",
    expected: { value: [9.487369716231095, 6.6418734891885265], absolute: 1e-8, origin: SCIPY },
    measure: () => ellipse().values[6],
  },
  allIndices(2, 25),
  allIndices(2, 1, "paper"),
  allIndices(3, 5),
  allIndices(3, 1, "paper"),
  againstBaseline(4, [15, 20]),
  againstBaseline(4, [20, 30, 40, 50], "paper"),
  againstBaseline(5, [8, 16]),
  againstBaseline(5, [20, 30, 40, 50], "paper"),
];
