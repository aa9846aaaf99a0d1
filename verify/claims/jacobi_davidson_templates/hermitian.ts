/** Section 4.7: the paper's own matrix, at its upper end and in its interior. */
import { gradedRing, irregularVector } from "../../../datasets/tridiagonal.ts";
import { olsenCorrection, projectedPreconditioner } from "../../../src/eigen/jacobi_davidson/correction.ts";
import type { JacobiDavidsonOptions } from "../../../src/eigen/jacobi_davidson/options.ts";
import { norm } from "../../../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import { inner, multiply } from "../../../src/linalg/multiply.ts";
import { SparseMatrix } from "../../../src/linalg/sparse/matrix.ts";
import { jacobi } from "../../../src/linalg/sparse/preconditioners.ts";
import { type Claim, once, SCIPY } from "../../claim.ts";
import { residualsOf, span, worstDifference } from "../measures.ts";
import { residualFigure } from "../residual_figure.ts";
import { type Traced, traced } from "../traced_run.ts";

const PLOTS_ONLY = "a plot of residuals, without numbers";
const LARGEST = [
  1000.2256414840737,
  999.0235079739239,
  998.0010766995362,
  997.0000237833557,
  996.0000003067961,
]
  .concat([995.0000000026074, 994.0000000000155, 993, 992, 991]);

const ring = once(gradedRing), DIAGONAL = { preconditioner: "diagonal" } as const;
const integers = (first: number): number[] => span(first, first + 9);
const ascending = ({ values }: Traced): number[] => values.toSorted((a, b) => a - b);

function exterior(options: JacobiDavidsonOptions): Traced {
  const start = DenseMatrix.of(1000, 1, (i) => i === 999 ? 1 : 0.01);
  return traced(ring(), { preset: "templates", count: 10, target: 1001, start, ...options });
}

function interior(options: JacobiDavidsonOptions): Traced {
  return exterior({ target: 900.5, minSize: 5, maxSize: 10, form: "hermitian", ...options });
}

const EXPANSIONS: Record<string, JacobiDavidsonOptions> = {
  "residual": { correction: "residual" },
  "GMRES(5)": {},
  "Olsen": { correction: "olsen", ...DIAGONAL },
  "GMRES(5), left": DIAGONAL,
  "GMRES(5), right": { ...DIAGONAL, preconditionerSide: "right" },
};
const labels = Object.keys(EXPANSIONS), expansions = once(() => Object.values(EXPANSIONS).map(exterior));
const extractions = once(() => ({
  "Ritz": interior(DIAGONAL),
  "harmonic": interior({ ...DIAGONAL, extraction: "harmonic" }),
  "harmonic, above": interior({ ...DIAGONAL, extraction: "harmonic", side: "above" }),
  "harmonic, below": interior({ ...DIAGONAL, extraction: "harmonic", side: "below" }),
}));

/** How many pairs the two extractions find without a preconditioner. */
function unpreconditioned(innerSteps: number, maxIterations: number): number[] {
  return (["ritz", "harmonic"] as const).map((extraction) =>
    interior({ extraction, innerSteps, maxIterations }).values.length
  );
}

/** The error of the worst of the largest eigenvalues; infinite if some are missing. */
function worstError({ values, converged }: Traced, count = 10): number {
  return converged ? worstDifference(values, LARGEST.slice(0, count)) : Infinity;
}

/** The claims on Algorithms 4.1 to 4.7. */
export const hermitianClaims: Claim[] = [
  {
    source: "Algorithm 4.5",
    statement: "With every expansion, JDQR finds the ten largest eigenvalues of the example",
    covers: ["jdqr-hermitian", "mgs-refined", "jd-precond-deflated"],
    labels,
    published: PLOTS_ONLY,
    expected: { atMost: 1e-9, origin: "the eigenvalues from SciPy's dense solver" },
    measure: () => expansions().map((run) => worstError(run)),
  },
  {
    source: "Figure 4.1",
    statement: "Better corrections need fewer outer steps; the preconditioner is diag(A) less the target",
    covers: ["expand-residual", "expand-olsen", "inner-gmres", "jd-precond-left", "jd-precond-right"],
    labels,
    published: PLOTS_ONLY,
    expected: { value: [660, 203, 77, 47, 36], relative: 0.15, origin: SCIPY },
    measure: () => ({
      value: expansions().map(({ steps }) => steps),
      figures: [
        residualFigure("The ten largest", Object.fromEntries(expansions().map((run, k) => [labels[k], run]))),
      ],
    }),
  },
  {
    source: "Figure 4.1",
    statement: "The first Ritz value, and the second from each expansion",
    covers: ["expand-residual", "expand-olsen", "jd-precond-left", "jd-precond-right"],
    labels: ["start", ...labels],
    published: PLOTS_ONLY,
    expected: {
      value: [954.6956996, 994.6129472, 999.8105614, 1000.1713953, 999.8150652, 999.7219502],
      absolute: 1e-6,
      origin: SCIPY,
    },
    measure: () => [expansions()[0].ritzValues[0], ...expansions().map(({ ritzValues }) => ritzValues[1])],
  },
  {
    source: "Figure 4.1",
    statement: "With the preconditioner diag(A), Olsen's expansion finds ten pairs within 1500 steps",
    covers: ["expand-olsen"],
    published: 10,
    expected: { value: 0, origin: SCIPY },
    differs:
      "The diagonal must be shifted by the target, as it is for Figure 4.2. As printed, no pair converges.",
    measure: () => {
      const preconditioner = SparseMatrix.diagonal(Array.from({ length: 1000 }, (_, i) => 1 / (i + 1)));
      return exterior({ correction: "olsen", preconditioner, maxIterations: 1500 }).values.length;
    },
  },
  {
    source: "Figure 4.1",
    statement:
      "Five steps of MINRES take as many outer steps as five of GMRES, which are the same in exact arithmetic",
    covers: ["inner-minres"],
    published: PLOTS_ONLY,
    expected: { value: 203, relative: 0.15, origin: `${SCIPY} with GMRES` },
    measure: () => exterior({ inner: "minres" }).steps,
  },
  {
    source: "Section 4.7",
    statement:
      "SYMMLQ, CGS and Bi-CGSTAB serve as inner solvers too: the error in the three largest eigenvalues",
    covers: ["inner-symmlq", "inner-cgs", "inner-bicgstab"],
    labels: ["SYMMLQ", "CGS", "Bi-CGSTAB"],
    published: "named as alternatives",
    expected: { atMost: 1e-9, origin: "the eigenvalues from SciPy's dense solver" },
    measure: () =>
      ([{ inner: "symmlq" }, { inner: "cgs", ...DIAGONAL }, { inner: "bicgstab", ...DIAGONAL }] as const)
        .map((options) => worstError(exterior({ count: 3, ...options }), 3)),
  },
  {
    source: "Section 4.7",
    statement:
      "An inner tolerance of 2^-l at step l since the last lock suffices, and saves products over 1e-10",
    covers: ["inner-tolerance-halving"],
    labels: ["eigenvalue error", "products, over those at 1e-10"],
    published: "recommended, without numbers",
    expected: { atMost: [1e-9, 0.9], origin: "SciPy's eigenvalues, and the paper's advice" },
    measure: () => {
      const [halving, tight] = (["halving", 1e-10] as const)
        .map((innerTol) => exterior({ ...DIAGONAL, innerSteps: 20, innerTol }));
      return [worstError(halving), halving.work.products / tight.work.products];
    },
  },
  {
    source: "Algorithm 4.1",
    statement:
      "The basic method finds the largest eigenvalue, also when it restarts with its Ritz vector alone",
    covers: ["jd-basic"],
    labels: ["no restart", "restart", "restart, in the non-Hermitian form"],
    published: "an algorithm, without numbers",
    expected: { atMost: 1e-9, origin: "the eigenvalue from SciPy's dense solver" },
    measure: () =>
      ([{ maxSize: 1000 }, { maxSize: 4 }, { maxSize: 4, form: "schur" }] as const)
        .map((options) => worstError(exterior({ count: 1, minSize: 1, ...DIAGONAL, ...options }), 1)),
  },
  {
    source: "Section 4.7",
    statement: "Exact corrections converge cubically: the last three residuals",
    covers: ["expand-exact"],
    published: "cubic convergence",
    expected: { value: [7.0e-1, 4.9e-3, 6.8e-11], relative: 0.05, origin: SCIPY },
    measure: () => {
      const run = exterior({ count: 1, correction: "exact" });
      const figures = [residualFigure("Exact corrections", { "exact": run })];
      return { value: residualsOf(run).slice(-3), figures };
    },
  },
  {
    source: "Section 4.7",
    statement:
      "On a diagonal matrix Davidson's expansion is the Ritz vector again; Olsen's is orthogonal to it",
    covers: ["expand-davidson", "expand-olsen"],
    labels: ["cosine for Davidson", "cosine for Olsen"],
    published: "Davidson's method stagnates",
    expected: { value: [1, 0], absolute: 1e-12, origin: "the identity (diag(A) - theta I)^-1 r = u" },
    measure: () => {
      const A = SparseMatrix.diagonal(integers(1)),
        start = irregularVector(10),
        u = start.scale(1 / norm(start));
      const theta = inner(u, multiply(A, u)).get(0, 0),
        residual = multiply(A, u).add(u, -theta),
        K = jacobi(A, theta);
      const olsen = olsenCorrection({ residual }, projectedPreconditioner({ left: u, right: u }, K));
      return [K.apply(residual), olsen].map((t) => norm(inner(u, t)) / norm(t));
    },
  },
  {
    source: "Section 4.7",
    statement:
      "On the example, which is only nearly diagonal, Davidson's method finds the ten largest eigenvalues",
    covers: ["expand-davidson"],
    published: "it works for diagonally dominant matrices",
    expected: { atMost: 1e-9, origin: "the eigenvalues from SciPy's dense solver" },
    measure: () => worstError(exterior({ correction: "davidson", ...DIAGONAL, preconditionAt: "ritz" })),
  },
  {
    source: "Algorithm 4.7",
    statement:
      "Ritz and harmonic extraction find the ten eigenvalues nearest 900.5, and the latter those on either side",
    covers: ["jdqr-harmonic"],
    published: PLOTS_ONLY,
    expected: {
      value: [896, 896, 901, 891].flatMap(integers),
      absolute: 1e-9,
      origin: "SciPy's dense solver",
    },
    measure: () => Object.values(extractions()).flatMap(ascending),
  },
  {
    source: "Figure 4.2",
    statement:
      "With a preconditioner, harmonic extraction needs fewer steps in the interior than Ritz extraction",
    covers: ["jdqr-harmonic", "jd-precond-deflated"],
    labels: ["Ritz", "harmonic", "harmonic, above", "harmonic, below"],
    published: PLOTS_ONLY,
    expected: { value: [71, 54, 80, 78], relative: 0.12, origin: SCIPY },
    measure: () => ({
      value: Object.values(extractions()).map(({ steps }) => steps),
      figures: [residualFigure("Ten eigenvalues near 900.5", extractions())],
    }),
  },
  {
    source: "Figure 4.2",
    statement: "Five plain GMRES steps find the ten interior pairs: how many converge in 3000 steps",
    covers: ["jdqr-harmonic"],
    profile: "paper",
    labels: ["Ritz", "harmonic"],
    published: [10, 10],
    expected: { atMost: [5, 5], origin: `${SCIPY}, which found 2 and 0` },
    differs: "Without a preconditioner five inner steps are too few for either extraction.",
    measure: () => unpreconditioned(5, 3000),
  },
  {
    source: "Figure 4.2",
    statement:
      "With 20 plain GMRES steps, harmonic extraction finds more pairs in 1000 steps than Ritz extraction",
    covers: ["jdqr-harmonic"],
    profile: "paper",
    published: "harmonic extraction is the better",
    expected: { atLeast: 1, origin: `${SCIPY}, which found 10 and 4` },
    measure: () => {
      const [ritz, harmonic] = unpreconditioned(20, 1000);
      return {
        value: harmonic - ritz,
        remark: `Harmonic extraction found ${harmonic}, and Ritz extraction ${ritz}.`,
      };
    },
  },
];
