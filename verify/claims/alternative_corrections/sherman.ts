/** Example 2: two interior eigenvalues of SHERMAN1. */
import { sherman1 } from "../../../datasets/public_pencils.ts";
import { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import { symmetricEigenvalues } from "../../../src/linalg/dense/symmetric_eigen.ts";
import { requireMatrix } from "../../../src/problems/coefficient.ts";
import { type Claim, once, SCIPY } from "../../claim.ts";
import { residualFigure } from "../residual_figure.ts";
import { type Traced, traced } from "../traced_run.ts";

const matrix = once(sherman1);

function bothMethods(innerSteps: number, warmUp: number): () => Promise<{ JD: Traced; JDV: Traced }> {
  return once(async () => {
    const problem = await matrix(), start = DenseMatrix.of(problem.order, 1, () => 1);
    const options = { count: 2, target: -2.5, absoluteTol: 5e-8, start, innerSteps, warmUp };
    const [JD, JDV] = ([1, "all"] as const)
      .map((project) => traced(problem, { preset: "genseberger-sleijpen", ...options, project }));
    return { JD, JDV };
  });
}

const runs = { 200: bothMethods(200, 2), 50: bothMethods(50, 5), 25: bothMethods(25, 5) };
const products = ({ history }: Traced, pairs = 2): number =>
  history.find(({ converged }) => converged >= pairs)?.products ?? Infinity;

async function handicap(steps: 50 | 25): Promise<number> {
  const { JD, JDV } = await runs[steps]();
  return products(JDV) / products(JD);
}

function jdWins(steps: 50 | 25): Claim {
  return {
    source: "Example 2",
    statement: `With ${steps} GMRES steps JD wins: the products of JDV for two pairs, over those of JD`,
    covers: ["jd-gmres-fixed", "jdv"],
    published: steps === 50 ? "JD wins, and JDV takes 2.5 times as long on a SPARCstation 4" : "JD wins",
    expected: { atLeast: 1.2, origin: SCIPY },
    measure: async () => {
      const both = await runs[steps](), ratio = both.JDV.work.seconds / both.JD.work.seconds;
      return {
        value: await handicap(steps),
        figures: [residualFigure(`SHERMAN1 with GMRES(${steps})`, both, { against: "products" })],
        remark: `JDV took ${ratio.toFixed(1)} times as long as JD.`,
      };
    },
  };
}

/** The claims on Example 2. */
export const shermanClaims: Claim[] = [
  {
    source: "Example 2",
    statement:
      "The two eigenvalues of SHERMAN1 nearest -2.5, of which the paper prints -2.49457... and -2.51545...",
    covers: ["jd-standard", "jdv", "davidson-warmup", "jd-soft-deflation"],
    labels: ["JD, first", "JD, second", "JDV, first", "JDV, second"],
    published: [-2.49457, -2.51545, -2.49457, -2.51545],
    expected: {
      value: [-2.49457686476679, -2.51545111833127, -2.49457686476679, -2.51545111833127],
      absolute: 1e-10,
      origin: "SciPy's dense solver",
    },
    measure: async () => Object.values(await runs[200]()).flatMap(({ values }) => values),
  },
  {
    source: "Example 2",
    statement: "With 200 GMRES steps the two methods take about as many products for the first pair",
    covers: ["jd-gmres-fixed", "davidson-warmup"],
    labels: ["JD", "JDV"],
    published: [798, 790],
    tolerance: { absolute: 5 },
    measure: async () => ({
      value: Object.values(await runs[200]()).map((run) => products(run, 1)),
      figures: [residualFigure("SHERMAN1 with GMRES(200)", await runs[200](), { against: "products" })],
    }),
  },
  {
    source: "Example 2",
    statement:
      "The ends of the spectrum, and how many eigenvalues equal -1, which the paper puts at about 300",
    covers: [],
    labels: ["smallest", "largest", "copies of -1"],
    published: [-5.0449, -0.0003, 300],
    expected: {
      value: [-5.04486936716548, -3.234871204e-4, 315],
      absolute: 1e-10,
      origin: "SciPy's dense solver",
    },
    measure: async () => {
      const values = symmetricEigenvalues(requireMatrix("The dense solver", "A", (await matrix()).A));
      return [
        values[0],
        values[values.length - 1],
        values.filter((value) => Math.abs(value + 1) < 1e-10).length,
      ];
    },
  },
  jdWins(50),
  jdWins(25),
  {
    source: "Example 2",
    statement: "JD takes fewer products with 25 GMRES steps than with 50, and more outer steps",
    covers: ["jd-gmres-fixed"],
    labels: ["products with 50, over those with 25", "outer steps with 25, over those with 50"],
    published: "as stated; the shorter solves took longer on a SPARCstation 4",
    expected: { atLeast: 1.01, origin: SCIPY },
    measure: async () => {
      const short = (await runs[25]()).JD, long = (await runs[50]()).JD;
      const remark = `With 25 steps it took ${
        (short.work.seconds / long.work.seconds).toFixed(1)
      } times as long.`;
      return { value: [products(long) / products(short), short.steps / long.steps], remark };
    },
  },
  {
    source: "Example 2",
    statement:
      "The gap between JDV and JD widens from 50 GMRES steps to 25: the ratio of the two ratios of products",
    covers: ["jdv"],
    published: "above 1",
    expected: {
      atLeast: 0.6,
      atMost: 1.17,
      origin: `${SCIPY}, whose counts allow this range under rounding noise`,
    },
    differs:
      "For two pairs the gap does not widen beyond what rounding moves it by. The paper's plot covers more " +
      "pairs, and the digits of its Table 2 are lost in our copy.",
    measure: async () => await handicap(25) / await handicap(50),
  },
];
