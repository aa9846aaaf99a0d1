/** Example 1: the largest eigenvalue of a tridiagonal matrix. */
import { symmetricToeplitz, symmetricToeplitzEigenvalues } from "../../../datasets/tridiagonal.ts";
import { orthogonalityLoss } from "../../../src/eigen/jacobi_davidson/alternatives.ts";
import type { JacobiDavidsonOptions } from "../../../src/eigen/jacobi_davidson/options.ts";
import { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import { type Claim, once, SCIPY } from "../../claim.ts";
import { residualFigure } from "../residual_figure.ts";
import { type Traced, traced } from "../traced_run.ts";

const BLOCK = "four vectors of quadratic residues, for the paper's four random ones";
const LARGEST = 2.4 + 2 * Math.cos(Math.PI / 101);
const TABLE = [
  1.903e-2,
  3.611e-3,
  1.856e-3,
  1.076e-3,
  7.480e-4,
  4.464e-4,
  3.454e-4,
  1.909e-4,
  1.317e-4,
  8.747e-5,
];

/** The paper's start vector, and four more that make a space which is not a Krylov space. */
export function startBlock(): DenseMatrix {
  const residues = [[3, 7], [5, 11], [13, 17], [19, 23]]
    .map(([p, q]) => DenseMatrix.of(100, 1, (k) => (p * (k + 1) * (k + 1) + q * (k + 1)) % 101 / 101));
  return DenseMatrix.beside(DenseMatrix.of(100, 1, () => 0.1), ...residues);
}

/** A run with the paper's settings, whose five GMRES steps are a Krylov space of dimension 4. */
export function example(options: JacobiDavidsonOptions): Traced & { errors: number[] } {
  const run = traced(symmetricToeplitz(), {
    ...{ preset: "genseberger-sleijpen", count: 1, target: "largest", innerSteps: 4 },
    ...{ start: startBlock().columns(0, 1), ...options },
  });
  return { ...run, errors: run.ritzValues.map((value) => LARGEST - value) };
}

function monitored(orthogonalise: "after" | "before" | "never"): { errors: number[]; losses: number[] } {
  const losses: number[] = [];
  const onStep: JacobiDavidsonOptions["onStep"] = ({ basis }) => losses.push(orthogonalityLoss(basis));
  return { errors: example({ project: "all", orthogonalise, maxIterations: 11, onStep }).errors, losses };
}

const table = once(() => ({
  after: monitored("after"),
  before: monitored("before"),
  never: monitored("never"),
}));
const exact = once(() => ({
  JD: example({ correction: "exact" }),
  JDV: example({ correction: "exact", project: "all" }),
}));
const fromBlock = once(() => {
  const options = { correction: "exact", start: startBlock() } as const;
  return {
    "JD": example(options),
    "two Ritz vectors": example({ ...options, project: 2 }),
    "JDV": example({ ...options, project: "all" }),
  };
});

/** The claims on Example 1. */
export const toeplitzClaims: Claim[] = [
  {
    source: "Example 1",
    statement: "The residual norm at the second step",
    covers: ["jd-standard", "jd-gmres-fixed"],
    published: 0.02145,
    tolerance: { absolute: 5e-6 },
    measure: () => example({ maxIterations: 2 }).history[1].residual,
  },
  {
    source: "Table 1",
    statement: "The errors of JDV, with the correction orthogonalised",
    covers: ["jdv", "jdv-post-ortho"],
    labels: ["step 4", "step 5", "step 8"],
    published: [1.076e-3, 7.480e-4, 1.909e-4],
    tolerance: { relative: 3e-4 },
    measure: () => [3, 4, 7].map((k) => table().after.errors[k]),
  },
  {
    source: "Table 1",
    statement: "Orthogonalising the correction, or the residual in its place, gives the same ten errors",
    covers: ["jdv-post-ortho", "jdv-pre-ortho"],
    published: "two equal columns, most of whose digits are lost in our copy",
    expected: { value: [...TABLE, ...TABLE], relative: 3e-4, origin: SCIPY },
    measure: () => [table().after, table().before].flatMap(({ errors }) => errors.slice(0, 10)),
  },
  {
    source: "Table 1",
    statement: "Orthogonalising the correction or the residual keeps the basis orthonormal",
    covers: ["basis-orthogonality-monitor", "jdv-pre-ortho"],
    labels: ["the correction", "the residual"],
    published: "at rounding level",
    expected: { atMost: 1e-14, origin: SCIPY },
    measure: () => [table().after, table().before].map(({ losses }) => Math.max(...losses.slice(0, 10))),
  },
  {
    source: "Table 1",
    statement:
      "Without orthogonalising, orthogonality is gone by step 11, and the Ritz value passes the largest eigenvalue",
    covers: ["jdv-no-ortho", "basis-orthogonality-monitor"],
    labels: ["loss of orthogonality", "excess of the Ritz value"],
    published: "gone after 8 steps",
    expected: { atLeast: [0.5, 1e-3], origin: SCIPY },
    measure: () => ({
      value: [table().never.losses[10], -table().never.errors[10]],
      figures: [{
        title: "Orthogonality of the basis in JDV",
        ...{ x: { label: "Outer step" }, y: { label: "Norm of I - V*V", log: true } },
        curves: Object.entries(table()).map(([when, { losses }]) => ({
          label: when === "never" ? "not orthogonalised" : `orthogonalised ${when} the solve`,
          ...{ x: losses.slice(1).map((_, k) => k + 2), y: losses.slice(1) },
        })),
      }],
    }),
  },
  {
    source: "Example 1",
    statement: "From one start vector, exact JD, exact JDV and the closed form (12) have the same errors",
    covers: ["jd-exact-solve", "jdv"],
    published: "the curves coincide",
    expected: {
      value: [0, 1, 2].flatMap(() => [1.903256458e-2, 6.65833666e-3, 3.88083585e-3, 3.389975e-6, 0]),
      absolute: 5e-11,
      origin: SCIPY,
    },
    measure: () => {
      const closed = example({
        correction: "olsen",
        preconditioner: "factorisation",
        preconditionAt: "ritz",
      });
      return {
        value: [exact().JD, exact().JDV, closed].flatMap(({ errors }) => errors.slice(0, 5)),
        figures: [residualFigure("Exact corrections, from one vector", exact())],
      };
    },
  },
  {
    source: "Example 1",
    statement: "From a space that is not a Krylov space, exact JDV takes at least twice the steps of JD",
    covers: ["jd-general-w", "jd-exact-solve"],
    standIn: BLOCK,
    labels: ["JD", "two Ritz vectors", "JDV"],
    published: "JDV is much slower",
    expected: { value: [6, 8, 18], absolute: 1, origin: SCIPY },
    measure: () => ({
      value: Object.values(fromBlock()).map(({ steps }) => steps),
      figures: [residualFigure("Exact corrections, from five vectors", fromBlock())],
    }),
  },
  {
    source: "Example 1",
    statement: "JD gains a little from the extra vectors: its error at step 4",
    covers: ["jd-standard"],
    standIn: BLOCK,
    labels: ["five vectors", "one vector"],
    published: "slightly faster",
    expected: { value: [1.8319e-6, 3.39e-6], relative: 1e-3, origin: SCIPY },
    measure: () => [fromBlock().JD.errors[3], exact().JD.errors[3]],
  },
  {
    source: "Example 1",
    statement: "With a few GMRES steps, JDV takes more outer steps than JD",
    covers: ["jd-gmres-fixed", "jdv"],
    labels: ["JD, dimension 4", "JDV, dimension 4", "JD, dimension 5", "JDV, dimension 5"],
    published: "JDV is slower",
    expected: { value: [18, 23, 15, 21], absolute: 1, origin: SCIPY },
    measure: () => {
      const runs = [4, 5].flatMap((
        innerSteps,
      ) => [example({ innerSteps }), example({ innerSteps, project: "all" })]);
      const figures = [residualFigure("Inexact corrections", { JD: runs[0], JDV: runs[1] })];
      return { value: runs.map(({ steps }) => steps), figures };
    },
  },
  {
    source: "Example 1",
    statement:
      "Orthogonalising the residual first does not help JD, whose correction has a part in the space by design",
    covers: ["jd-standard", "basis-orthogonality-monitor"],
    published: "JD needs its correction orthogonalised",
    expected: { atLeast: 0.01, origin: "the correction of JD is orthogonal to one vector only" },
    measure: () => {
      let loss = 0;
      example({
        orthogonalise: "before",
        maxIterations: 4,
        onStep: ({ basis }) => loss = orthogonalityLoss(basis),
      });
      return loss;
    },
  },
  {
    source: "Example 2",
    statement:
      "After a warm-up at the target, JD and JDV find two interior pairs, which stay in the search space",
    covers: ["davidson-warmup", "jd-soft-deflation"],
    standIn: "the matrix of Example 1, which needs no download",
    published: "shown on SHERMAN1",
    expected: {
      value: [0, 1].flatMap(() => symmetricToeplitzEigenvalues().slice(40, 42)),
      absolute: 1e-10,
      origin: "the closed form",
    },
    measure: () =>
      ([1, "all"] as const).flatMap((project) =>
        example({
          count: 2,
          target: 1.84,
          warmUp: 3,
          innerSteps: 90,
          project,
          start: startBlock().columns(1, 2),
        }).values
      ),
  },
];
