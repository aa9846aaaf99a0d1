/** The paper's largest sizes. */
import { gaussianMultiparameter, gaussianQuadratic } from "../../../datasets/gaussian_multiparameter.ts";
import { mean } from "../../../src/linalg/sums.ts";
import { fiberHomotopy } from "../../../src/multiparameter/homotopy/solve.ts";
import type { Claim } from "../../claim.ts";
import { largest } from "../measures.ts";
import { distinct, OWN_DRAWS, perPath } from "./runs.ts";

const GIGABYTE = 2 ** 30;

/** The claims that take minutes. */
export const largeClaims: Claim[] = [
  {
    source: "Table 1",
    statement:
      "Three parameters with n = 30 give all 27,000 eigenvalues, while the process grows by at most 2 GB",
    covers: ["fiber-homotopy", "tracker-safe", "fiber-block-solve"],
    labels: ["distinct eigenvalues", "largest backward error", "growth of the process in GB"],
    profile: "paper",
    standIn: OWN_DRAWS,
    published: "27000 eigenvalues; the Delta method fails",
    expected: {
      atLeast: [27000, 0, 0],
      atMost: [27000, 5e-15, 2],
      origin: "the count n^3, and the paper's Table 2",
    },
    measure() {
      const before = Deno.memoryUsage().rss;
      let peak = before;
      const onProgress = (): void => void (peak = Math.max(peak, Deno.memoryUsage().rss));
      const result = fiberHomotopy(gaussianMultiparameter([30, 30, 30]), { onProgress });
      onProgress();
      return {
        value: [distinct(result), largest(result.residuals), (peak - before) / GIGABYTE],
        remark:
          `It took ${result.work.seconds.toFixed(0)} s, with ${
            perPath(result).toFixed(0)
          } Newton steps a path; ` +
          `${result.details!.retracked} paths were followed again. ${result.notices.join(" ")}`.trim(),
      };
    },
  },
  {
    source: "Table 2",
    statement: "Single paths with n = 150 end with backward errors near 1e-16",
    covers: ["fiber-homotopy", "backward-error"],
    labels: ["mean", "largest"],
    profile: "paper",
    standIn: OWN_DRAWS,
    published: [1.96e-16, 1.36e-15],
    expected: { atMost: [5e-16, 5e-15], origin: "the paper's order of magnitude" },
    measure() {
      const paths = [0, 1_000_003, 2_000_006, 3_000_009];
      const { residuals, converged } = fiberHomotopy(gaussianMultiparameter([150, 150, 150]), {
        paths,
        drawn: 0,
      });
      return converged ? [mean(residuals), largest(residuals)] : [Infinity, Infinity];
    },
  },
  {
    source: "Table 3",
    statement: "With n = 3 and five to seven parameters, all 3^k eigenvalues are found",
    covers: ["fiber-homotopy", "tracker-safe"],
    labels: ["k = 5", "k = 6", "k = 7"],
    profile: "paper",
    standIn: OWN_DRAWS,
    published: [243, 729, 2187],
    tolerance: {},
    measure: () => [5, 6, 7].map((k) => distinct(fiberHomotopy(gaussianMultiparameter(Array(k).fill(3))))),
  },
  {
    source: "Table 5",
    statement: "Larger quadratic problems give 4 n^2 eigenvalues too",
    covers: ["fiber-homotopy", "qmep-linearization", "intrinsic-dimension"],
    labels: ["n = 10", "n = 20"],
    profile: "paper",
    standIn: OWN_DRAWS,
    published: [400, 1600],
    tolerance: {},
    measure: () => [10, 20].map((n) => distinct(fiberHomotopy(gaussianQuadratic(n)))),
  },
];
