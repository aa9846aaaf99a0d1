/** The variants that the paper describes and does not run, and problems that its example does not stand for. */
import { exponentialKernel, logKernel, logKernelOnHats } from "../../../datasets/integral_operators.ts";
import { membrane } from "../../../datasets/membrane.ts";
import { ldl } from "../../../src/linalg/dense/ldl.ts";
import { symmetricEigenvalues } from "../../../src/linalg/dense/symmetric_eigen.ts";
import { addInner, multiply } from "../../../src/linalg/multiply.ts";
import { integral } from "../../../src/problems/integral.ts";
import { amls } from "../../../src/reduction/amls.ts";
import { denseArithmetic } from "../../../src/reduction/integral/arithmetics.ts";
import {
  combinedDenseAmls,
  denseAmls,
  recursiveDenseAmls,
  swappedDenseAmls,
} from "../../../src/reduction/integral/dense_amls.ts";
import { assemble, clustered } from "../../../src/reduction/integral/operator.ts";
import { hLanczos } from "../../../src/reduction/integral/solvers.ts";
import { eliminate } from "../../../src/reduction/integral/subspace.ts";
import { treeOfPartition } from "../../../src/reduction/substructuring/layout.ts";
import { type Claim, once, SCIPY } from "../../claim.ts";
import { worstRelativeError } from "../measures.ts";
import { CLASSICAL, COMBINED, HATS, LOG } from "./known.ts";
import { example, numbered, plain, tableOf } from "./study.ts";

const hats = once(() => logKernelOnHats());
const recursive = (modes: number): { eigenvalues: number[] } =>
  recursiveDenseAmls(example(), { modes, threshold: 25, count: 12 });

function crossCheck(
  source: string,
  statement: string,
  id: string,
  value: number[],
  run: () => { eigenvalues: number[] },
): Claim {
  return {
    ...{ source, statement, covers: [id], labels: numbered(value.length) },
    published: "No figures",
    expected: { value, relative: 1e-9, origin: SCIPY },
    measure: () => run().eigenvalues,
  };
}

/** One level, on the unit square: the cells of `membrane` have the side 1, and here 1/16. */
function classical(): { eigenvalues: number[] } {
  const problem = membrane(15, 15, 7), tree = treeOfPartition(problem.partition!);
  const { eigenvalues } = amls({ ...problem, tree }, { modes: 8, interfaceModes: 4, count: 6 });
  return { eigenvalues: eigenvalues.map((value) => 256 * value) };
}

/** The least eigenvalue of the transformed M_22, with its last term subtracted as printed, and added. */
function transformedMasses(): number[] {
  const { order, entry, M } = example(), { root: cluster } = clustered(example(), order / 2);
  const { X, own, rest } = eliminate(denseArithmetic(ldl), {
    cluster,
    K: assemble(order, entry),
    M: M.toDense(),
  }, 0);
  const printed = addInner(rest.M.clone(), X, multiply(own.M, X), -2);
  return [printed, rest.M].map((each) => symmetricEigenvalues(each)[0]);
}

/** Sections 3, 4 and 6 in exact arithmetic. */
export const variantClaims: Claim[] = [
  crossCheck(
    "Section 3",
    "Classical AMLS on a membrane of 15 x 15 nodes, with 8, 8 and 4 modes",
    "classical-amls",
    CLASSICAL,
    classical,
  ),
  {
    source: "After eq. (25)",
    statement: "The transformed M_22 as printed is positive definite",
    covers: ["dense-amls"],
    labels: ["least eigenvalue as printed", "with the sign corrected"],
    published: "Its last term has a minus sign",
    differs:
      "As printed the matrix is indefinite. The term must be added, as in section 3, and Ritz adds it.",
    expected: {
      atLeast: [-6.05e-3, 0.005 - 1e-12],
      atMost: [-5.95e-3, 1],
      origin: `${SCIPY}, and M_22 = I / 200`,
    },
    measure: transformedMasses,
  },
  {
    source: "Section 5",
    statement:
      "The two orders of the halves agree on the example, which is symmetric, and differ on a graded mesh",
    covers: ["dense-amls"],
    labels: ["example", "graded mesh"],
    published: "The order of the subdomains affects the result",
    expected: { atLeast: [0, 1e-3], atMost: [1e-12, Infinity], origin: "the mirror symmetry of the example" },
    measure(): number[] {
      const edge = (i: number): number => i * i / 1e4, cells = Array.from({ length: 100 }, (_, i) => i);
      const graded = integral({
        kernel: "exponential",
        points: cells.map((i) => (edge(i) + edge(i + 1)) / 2),
        weights: cells.map((i) => edge(i + 1) - edge(i)),
      });
      const [one, two] = ([1, 2] as const).map((first) => denseAmls(graded, { modes: 5, first }).eigenvalues);
      const mirrored = denseAmls(example(), { modes: 5, first: 2 }).eigenvalues;
      return [worstRelativeError(mirrored, plain().eigenvalues), worstRelativeError(one, two)];
    },
  },
  {
    source: "Remarks 3.1 and 4.1",
    statement: "The modes of a half of 100 cells are chosen by a count, a root of its size, or a bound",
    covers: ["mode-selection"],
    labels: ["7", "2 N^(1/3)", "N^(1/2) / 2", "above 0.1"],
    published: "Eq. (20), or a truncation bound",
    // On an interval of half the length, all eigenvalues but the first are about half as large.
    expected: { value: [7, 10, 5, 5], origin: "eq. (20), and halving the eigenvalues of the whole interval" },
    measure: () =>
      [{ modes: 7 }, { factor: 2 }, { rule: "square-root", factor: 0.5 } as const, { bound: 0.1 }]
        .map((rule) => (denseAmls(example(), rule).model.details.modesKept as number[])[0]),
  },
  crossCheck(
    "Remark 4.2",
    "Dense AMLS with the roles of K and M exchanged, on the example",
    "dense-amls-swapped",
    LOG.swapped,
    () => swappedDenseAmls(example(), { modes: 5 }),
  ),
  ...([
    ["Plain", "dense-amls", HATS.plain, denseAmls],
    ["Swapped", "dense-amls-swapped", HATS.swapped, swappedDenseAmls],
    ["Combined", "combined-dense-amls", HATS.combined, combinedDenseAmls],
  ] as const).map(([name, id, values, method]) =>
    crossCheck(
      "Sections 4 and 5",
      `${name} dense AMLS on 101 hat functions, where M is tridiagonal`,
      id,
      values,
      () => method(hats(), { modes: 8 }),
    )
  ),
  ...([
    ["an indefinite operator, log|x - y| on (0, 6)", COMBINED.indefinite, () => logKernel(200, 6), 8],
    ["exp(-2 |x - y|) on (0, 1)", COMBINED.exponential, () => exponentialKernel([200]), 5],
    ["exp(-2 |x - y|) on 32 x 32 cells", COMBINED.square, () => exponentialKernel([32, 32]), 20],
  ] as const).map(([name, values, problem, modes]) =>
    crossCheck(
      "Table 3",
      `Combined dense AMLS on ${name}`,
      "combined-dense-amls",
      values,
      () => combinedDenseAmls(problem(), { modes }),
    )
  ),
  {
    source: "Eq. (7)",
    statement: "On 4,096 cells the eigenvalues of exp(-2 |x - y|) are those of the operator",
    covers: ["galerkin-integral-operator", "lanczos", "aca"],
    labels: numbered(3),
    published: "The discrete eigenvalues converge",
    expected: {
      value: [0.57465522, 0.19547062, 0.07852461],
      relative: 1e-6,
      origin: "the closed form 4 / (4 + w^2), where (w^2 - 4) sin w = 4 w cos w",
    },
    measure: () => hLanczos(exponentialKernel([4096]), { count: 3 }).eigenvalues,
  },
  ...([[5, LOG.recursive5], [8, LOG.recursive8]] as const).map(([modes, values]) =>
    crossCheck(
      "Section 6",
      `The recursive method on three levels with ${modes} modes`,
      "recursive-dense-amls",
      values,
      () => recursive(modes),
    )
  ),
  {
    source: "Section 6",
    statement:
      "The errors of the levels add up: gamma for 12 eigenvalues passes 3 with 5 modes, and not with 8",
    covers: ["recursive-dense-amls", "error-ratio-gamma"],
    labels: ["5 modes", "8 modes"],
    published: "No figures",
    expected: { value: [8.1, 1.35], relative: 0.01, origin: SCIPY },
    measure: () => [5, 8].map((modes) => tableOf(recursive(modes)).gamma[11]),
  },
];
