/** Section 8: random problems, the step rules and the baselines. */
import { gaussianMultiparameter } from "../../../datasets/gaussian_multiparameter.ts";
import { magnitude } from "../../../src/eigen/matching.ts";
import { im, re } from "../../../src/linalg/complex.ts";
import { mean } from "../../../src/linalg/sums.ts";
import type { PathPoint } from "../../../src/multiparameter/homotopy/paths.ts";
import { diagonalHomotopy, fiberHomotopy } from "../../../src/multiparameter/homotopy/solve.ts";
import { operatorDeterminants } from "../../../src/multiparameter/operator_determinants.ts";
import { type Claim, type Curve, type Figure, once, SCIPY } from "../../claim.ts";
import { largest } from "../measures.ts";
import { distinct, errorFigure, mismatch, OWN_DRAWS, perPath, randomStudy } from "./runs.ts";

const eight = randomStudy(3, 2), twoByFive = randomStudy(2, 5), fourByThree = randomStudy(4, 3);
const studies = [eight, twoByFive, fourByThree], LABELS = ["k = 3, n = 2", "k = 2, n = 5", "k = 4, n = 3"];
const conservative = once(() => fiberHomotopy(fourByThree.problem(), { tracker: "conservative" }));

/** The first parameter in each copy, along these paths. */
function copiesFigure(title: string, traces: (readonly PathPoint[])[]): Figure {
  const curves = traces.flatMap((trace) =>
    [0, 1, 2].map((i): Curve => {
      const values = trace.map(({ copies }) => copies.getComplex(0, i));
      return { label: `Copy ${i + 1}`, x: values.map(re), y: values.map(im), style: "line" };
    })
  );
  return { title, x: { label: "Real part" }, y: { label: "Imaginary part" }, equalAxes: true, curves };
}

/** The claims about random regular problems. */
export const randomClaims: Claim[] = [
  {
    source: "Example 5.5, Figure 2",
    statement:
      "Three parameters with n = 2 have eight paths, on each of which the three copies come together",
    covers: ["fiber-homotopy", "fiber-start-system", "copy-deviation"],
    standIn: OWN_DRAWS,
    published: 8,
    tolerance: {},
    measure() {
      const { paths } = eight.safe(), traces = paths.map(({ trace }) => trace!);
      return {
        value: paths.filter(({ copyDeviation }) => copyDeviation < 1e-12).length,
        figures: [
          copiesFigure("All paths, from t = 0.9", traces.map((trace) => trace.filter(({ t }) => t >= 0.9))),
          copiesFigure("One path, from t = 0", traces.slice(0, 1)),
        ],
      };
    },
  },
  {
    source: "Section 7",
    statement:
      "Dense and sparse block solves give the same smallest eigenvalue, of which this is the first entry",
    covers: ["fiber-block-solve", "fiber-homotopy"],
    labels: ["dense, real part", "dense, imaginary part", "sparse, real part", "sparse, imaginary part"],
    published: "the pattern of the Jacobian only",
    expected: {
      value: [-0.26107525598033693, -0.0028256541245367545, -0.26107525598033693, -0.0028256541245367545],
      absolute: 1e-13,
      origin: SCIPY,
    },
    measure: () =>
      (["dense", "sparse"] as const).flatMap((storage) => {
        const [[first]] =
          fiberHomotopy(eight.problem(), { storage, target: [0, 0, 0], drawn: 0 }).eigenvalues;
        return [re(first), im(first)];
      }),
  },
  {
    source: "Section 8",
    statement:
      "With the safe tracker the eigenvalues match those of the Delta method one to one: the worst error",
    covers: ["fiber-homotopy", "tracker-safe", "delta-method"],
    labels: LABELS,
    standIn: OWN_DRAWS,
    published: "all eigenpairs are found",
    expected: { atMost: 1e-9, origin: "the operator determinants" },
    measure: () => studies.map(({ safe, delta }) => mismatch(safe().eigenvalues, delta())),
  },
  {
    source: "Section 6",
    statement: "The paper's own step rules find all 81 eigenvalues for k = 4 and n = 3",
    covers: ["tracker-conservative", "tracker-fast"],
    labels: ["conservative", "fast"],
    standIn: OWN_DRAWS,
    published: [81, 81],
    expected: { atLeast: 60, atMost: 80, origin: `${SCIPY}, in which the conservative rules find 75` },
    differs:
      "No step is ever taken back, so paths jump. They end on an eigenvalue that another path has found, " +
      "with a perfect backward error, and only a count of the distinct ends shows the loss.",
    measure: () => ({
      value: [conservative(), fiberHomotopy(fourByThree.problem(), { tracker: "fast" })].map(distinct),
      remark: conservative().notices.join(" "),
    }),
  },
  {
    source: "Table 2",
    statement:
      "Backward errors stay near 1e-16 as the order grows: all paths of small problems, and two with n = 30 and 70",
    covers: ["backward-error", "fiber-homotopy"],
    labels: ["small, mean", "small, largest", "n = 30, largest", "n = 70, largest"],
    standIn: OWN_DRAWS,
    published: "means below 2e-16, and 1.4e-15 at worst",
    expected: { atMost: [5e-16, 5e-15, 5e-15, 5e-15], origin: "the paper's order of magnitude" },
    measure() {
      const small = studies.flatMap(({ safe }) => safe().residuals);
      const large = [30, 70].map((n) =>
        fiberHomotopy(gaussianMultiparameter([n, n, n]), { paths: [0, 9999], drawn: 0 })
      );
      return [
        mean(small),
        largest(small),
        ...large.map((run) => run.converged ? largest(run.residuals) : Infinity),
      ];
    },
  },
  {
    source: "Table 3",
    statement: "For k = 4 the copies of each eigenvalue agree to rounding, relative to 1 + |lambda|",
    covers: ["copy-deviation"],
    standIn: OWN_DRAWS,
    published: 2.9e-15,
    expected: { atMost: 1e-11, origin: "the paper, whose figures reach 7e-13" },
    measure: () => ({
      value: largest(fourByThree.safe().paths.map((path) => path.relativeCopyDeviation)),
      remark: `The largest eigenvalue has the length ${
        largest(fourByThree.safe().eigenvalues.map(magnitude)).toFixed(1)
      }.`,
    }),
  },
  {
    source: "Tables 1 and 3",
    statement: "The conservative rules take 300 to 600 Newton steps a path, at two sizes",
    covers: ["tracker-conservative"],
    labels: ["k = 4, n = 3", "k = 3, n = 10"],
    standIn: OWN_DRAWS,
    published: [382, 386],
    expected: { atLeast: 300, atMost: 600, origin: `${SCIPY}, which takes 339 to 403` },
    measure() {
      const paths = Array.from({ length: 12 }, (_, j) => 83 * j);
      const sample = fiberHomotopy(gaussianMultiparameter([10, 10, 10]), { tracker: "conservative", paths });
      return {
        value: [perPath(conservative()), perPath(sample)],
        remark: `The safe tracker takes ${perPath(fourByThree.safe()).toFixed(0)} for k = 4.`,
      };
    },
  },
  {
    source: "Section 8",
    statement: "A path takes about 50 Euler steps",
    covers: ["tracker-conservative"],
    standIn: OWN_DRAWS,
    published: 50,
    expected: { atLeast: 100, atMost: 130, origin: `the longest step, and ${SCIPY}, which takes 100 to 108` },
    differs: "The paper allows no step above 0.01, so every path takes at least 100.",
    measure: () => perPath(conservative(), "steps"),
  },
  {
    source: "Figure 4",
    statement: "The Delta method is far less accurate: its mean backward error over the homotopy's",
    covers: ["delta-method", "backward-error"],
    labels: LABELS.slice(1),
    standIn: OWN_DRAWS,
    published: "orders of magnitude, with errors near 1e-11",
    expected: { atLeast: 1, atMost: 100, origin: `${SCIPY}, with ratios up to 12` },
    differs: "With the QZ algorithm and singular vectors, the Delta method is behind by a small factor only.",
    measure: () => ({
      value: studies.slice(1).map(({ safe, delta }) =>
        mean(delta().map(({ backwardError }) => backwardError)) / mean(safe().residuals)
      ),
      figures: [errorFigure("Four parameters, n = 3", fourByThree)],
    }),
  },
  {
    source: "Tables 1, 3 and 4",
    statement:
      "The fiber product is faster than the diagonal homotopy: the latter's Newton steps over its own",
    covers: ["diag-coeff-homotopy", "tracker-conservative"],
    standIn: OWN_DRAWS,
    published: "1.5 to 4 times faster",
    expected: { atLeast: 0.7, atMost: 1.3, origin: `${SCIPY}, with 381 steps against 403` },
    differs:
      "On one tracker the two take about as many steps. The paper sets its times beside those that other " +
      "authors measured with their own code, and Table 4 needs the program Bertini, which we do not run.",
    measure: () =>
      perPath(diagonalHomotopy(fourByThree.problem(), { tracker: "conservative" })) / perPath(conservative()),
  },
  {
    source: "Tables 1 and 3",
    statement:
      "The operator determinants outgrow the homotopy's eigenvectors: the power of n by which their entries grow, for k = 3",
    covers: ["delta-method", "fiber-homotopy"],
    labels: ["operator determinants", "the homotopy's eigenvectors"],
    standIn: "storage from n = 2 to 4, in place of times at sizes that take hours",
    published: "the Delta method runs out of memory at 19,683 and 27,000 eigenvalues",
    expected: { value: [6, 4], absolute: 1e-12, origin: "counting: 4 n^6 entries against 3 n^4" },
    measure() {
      const [small, large] = [eight, randomStudy(3, 4)].map(({ problem, safe }) => [
        operatorDeterminants(problem().equations).reduce((sum, { data }) => sum + data.length, 0),
        safe().vectors.data.length,
      ]);
      return large.map((entries, j) => Math.log2(entries / small[j]));
    },
  },
];
