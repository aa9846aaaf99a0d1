/** Section 6: H-matrices, and H-AMLS, which the paper proposes and does not run. */
import { exponentialKernel, logKernel } from "../../../datasets/integral_operators.ts";
import { ldl } from "../../../src/linalg/dense/ldl.ts";
import { addH, subtractProducts } from "../../../src/linalg/hierarchical/arithmetic.ts";
import { fromEntries } from "../../../src/linalg/hierarchical/build.ts";
import { factorH, solveColumns } from "../../../src/linalg/hierarchical/factor.ts";
import { tally } from "../../../src/linalg/hierarchical/low_rank.ts";
import { applyH, expanded, type HMatrix, storageOf } from "../../../src/linalg/hierarchical/matrix.ts";
import { addProduct, multiply } from "../../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../../src/linalg/random.ts";
import type { IntegralProblem } from "../../../src/problems/integral.ts";
import { denseHAmls, recursiveDenseAmls } from "../../../src/reduction/integral/dense_amls.ts";
import { errorRatios } from "../../../src/reduction/integral/error_ratio.ts";
import { blockFigure } from "../../../src/reduction/integral/figures.ts";
import { assemble, clustered } from "../../../src/reduction/integral/operator.ts";
import { hLanczos, integralFullQr, integralLanczos } from "../../../src/reduction/integral/solvers.ts";
import { type Claim, once, SCIPY } from "../../claim.ts";
import { relativeDifference, worstRelativeError } from "../measures.ts";
import { LOG_1024, LOG_LIMIT, SQUARE } from "./known.ts";
import { numbered } from "./study.ts";

const BUILD = ["cluster-tree", "block-tree", "hmatrix-build", "rk-truncate"];
const H_AMLS = [
  "dense-h-amls",
  "h-transform",
  "h-ldlt",
  "h-solve",
  "h-multiply",
  "h-matvec",
  "aca",
  ...BUILD,
];
const ACCURACIES = [1e-2, 1e-4, 1e-6, 1e-8], BY_EPS = ACCURACIES.map((eps) => `eps = ${eps.toExponential()}`);
const STORED = [1024, 4096, 8192], SOLVED = [512, 1024, 2048], NOT_RUN = "Proposed, and not run";

function hMatrix(problem: IntegralProblem, eps: number, compression: "aca" | "svd" = "aca"): HMatrix {
  const { root, entry } = clustered(problem, 32);
  return fromEntries(root, entry, { eps, eta: 1, compression });
}

const stored = once(() => STORED.map((cells) => hMatrix(logKernel(cells), 1e-6)));

/** H-AMLS for N^(1/3) eigenvalues with 3 N_i^(1/3) modes, and its gamma against the limit. */
function solved(cells: number): { run: ReturnType<typeof denseHAmls>; gamma: number } {
  const problem = logKernel(cells), count = Math.round(Math.cbrt(cells));
  const run = denseHAmls(problem, { count, factor: 3, threshold: 128, eps: 1e-10 });
  const { gamma } = errorRatios(run.eigenvalues, integralLanczos(problem, { count }).eigenvalues, LOG_LIMIT);
  return { run, gamma: gamma[count - 1] };
}

const runs = once(() => SOLVED.map(solved));

/** The errors of each operation at each accuracy, in units of eps. */
function accuracyClaims(cells: number, profile?: "paper"): Claim[] {
  const problem = once(() => logKernel(cells)),
    K = once(() => assemble(cells, clustered(problem(), 32).entry));
  const matrices = once(() => ACCURACIES.map((eps) => hMatrix(problem(), eps)));
  const X = once(() => randomMatrix(cells, 4, seededRandom(1)));
  const claim = (
    what: string,
    covers: string[],
    atMost: number,
    error: (H: HMatrix, eps: number) => number,
  ): Claim => ({
    ...{ source: "Section 6", covers, profile, labels: BY_EPS },
    statement: `On ${cells} cells, the relative error of ${what}, over eps`,
    published: "The accuracy eps controls the error",
    expected: {
      atMost,
      origin: "condition (39), with a factor of 10 for operations that truncate many times",
    },
    measure: () => matrices().map((H, k) => error(H, ACCURACIES[k]) / ACCURACIES[k]),
  });
  const options = { modes: 10, threshold: cells / 4 },
    dense = once(() => recursiveDenseAmls(problem(), options));
  return [
    claim(
      "the H-matrix by SVD",
      BUILD,
      1,
      (_, eps) => relativeDifference(expanded(hMatrix(problem(), eps, "svd")), K()),
    ),
    claim(
      "the H-matrix by cross approximation",
      ["aca", ...BUILD],
      1,
      (H) => relativeDifference(expanded(H), K()),
    ),
    claim(
      "a product with vectors",
      ["h-matvec"],
      1,
      (H) => relativeDifference(applyH(H, X()), multiply(K(), X())),
    ),
    claim("K + (K - K K)", ["h-add", "h-multiply"], 10, (H, eps) =>
      relativeDifference(
        expanded(addH(H, subtractProducts(H, [[H, H]], eps), eps)),
        addProduct(K().clone().scale(2), K(), K(), -1),
      )),
    claim(
      "a solve",
      ["h-ldlt", "h-solve"],
      10,
      (H, eps) => relativeDifference(solveColumns(factorH(H, eps), X()), ldl(K()).solve(X())),
    ),
    claim(
      "H-AMLS against the dense recursion",
      H_AMLS,
      10,
      (_, eps) =>
        worstRelativeError(denseHAmls(problem(), { ...options, eps }).eigenvalues, dense().eigenvalues),
    ),
  ];
}

/** The claims on H-matrices and on H-AMLS. */
export const hierarchicalClaims: Claim[] = [
  {
    source: "Section 6",
    statement: "With leaves of 32 and eps = 1e-6, the H-matrix holds 15%, 4.7% and 2.5% of N^2 numbers",
    covers: ["aca", ...BUILD],
    labels: STORED.map((cells) => `N = ${cells}`),
    published: "Storage is almost linear in N",
    expected: { value: [157824, 781440, 1711232], relative: 0.1, origin: SCIPY },
    measure: () => ({
      value: stored().map((H) => storageOf(H).storedNumbers),
      figures: [blockFigure(stored()[0])],
    }),
  },
  {
    source: "Section 6",
    statement: "At N = 1024 and 4096, the numbers of full and of low-rank leaves, and the largest rank",
    covers: BUILD,
    labels: [1024, 4096].flatMap((cells) =>
      ["full", "low rank", "rank"].map((what) => `${what}, N = ${cells}`)
    ),
    published: "No figures",
    expected: {
      value: [94, 156, 4, 382, 720, 4],
      origin: `3p - 2 and 6 (p - log2 p - 1) for p leaf clusters, and ${SCIPY}`,
    },
    measure: () =>
      stored().slice(0, 2).map(storageOf).flatMap((
        each,
      ) => [each.denseLeaves, each.lowRankLeaves, each.largestRank]),
  },
  ...accuracyClaims(256),
  ...accuracyClaims(1024, "paper"),
  {
    source: "Section 6",
    statement: "The eigenvalues by H-AMLS on 1,024 cells",
    covers: H_AMLS,
    labels: numbered(10),
    published: NOT_RUN,
    expected: { value: LOG_1024.hAmls, relative: 5e-9, origin: `${SCIPY}, to 50 eps` },
    measure: () => runs()[1].run.eigenvalues,
  },
  {
    source: "Section 6",
    statement:
      "With 3 N_i^(1/3) modes, H-AMLS finds N^(1/3) eigenvalues as well as the discretisation allows",
    covers: [...H_AMLS, "mode-selection", "error-ratio-gamma"],
    labels: SOLVED.map((cells) => `gamma, N = ${cells}`),
    published: NOT_RUN,
    expected: { atLeast: 1, atMost: 1.025, origin: SCIPY },
    measure: () => runs().map(({ gamma }) => gamma),
  },
  {
    source: "Section 6",
    statement: "On 4,096 cells, H-AMLS keeps gamma below 3 for N^(1/3) eigenvalues",
    covers: [...H_AMLS, "error-ratio-gamma"],
    profile: "paper",
    published: NOT_RUN,
    expected: { atMost: 3, origin: "the paper's criterion for gamma" },
    measure: () => solved(4096).gamma,
  },
  {
    source: "Section 6",
    statement: "Doubling N multiplies the work in H-matrix arithmetic by 4 to 6, and not by 8",
    covers: H_AMLS,
    labels: ["512 to 1024", "1024 to 2048"],
    published: "O(N^2 log^a N)",
    expected: { atLeast: 4, atMost: 6, origin: "N^2 log^a N for a from 0 to 4" },
    measure(): number[] {
      const work = runs().map(({ run }) => run.details!.hMultiplications as number);
      return [work[1] / work[0], work[2] / work[1]];
    },
  },
  {
    source: "Section 6",
    statement:
      "H-AMLS on the square, with 32 x 32 cells, 20 modes and eps = 1e-6: the worst of ten eigenvalues",
    covers: H_AMLS,
    published: NOT_RUN,
    expected: { value: 5.0e-4, relative: 0.1, origin: SCIPY },
    measure: () =>
      worstRelativeError(
        denseHAmls(exponentialKernel([32, 32]), { modes: 20, eps: 1e-6 }).eigenvalues,
        SQUARE,
      ),
  },
  {
    source: "Section 6",
    statement: "H-AMLS may be faster than the classical solvers",
    covers: ["dense-h-amls", "lanczos", "full-qr", "h-matvec"],
    labels: [
      "H-matrix multiplications of H-AMLS over those of Lanczos",
      "error of H-AMLS over that of Lanczos",
    ],
    published: "A conjecture, without data",
    differs: "On 1,024 cells, Lanczos on the same H-matrix needs less work, and is more accurate too. " +
      "Its work grows almost linearly with N and that of H-AMLS quadratically, so the gap widens.",
    expected: { atLeast: 2, origin: `the ranking by ${SCIPY}` },
    measure() {
      const { run } = runs()[1], problem = logKernel(1024), before = tally.multiplications;
      const lanczos = hLanczos(problem), work = tally.multiplications - before;
      const [ours, theirs] = [run, lanczos].map(({ eigenvalues }) =>
        worstRelativeError(eigenvalues, LOG_1024.discrete)
      );
      const times = [run, integralFullQr(problem)].map((each) =>
        (each.work.seconds / lanczos.work.seconds).toFixed(1)
      );
      return {
        value: [run.details!.hMultiplications as number / work, ours / theirs],
        remark: `H-AMLS took ${times[0]} times as long as Lanczos on the H-matrix, and the dense solver ${
          times[1]
        } times.`,
      };
    },
  },
];
