/** Example 1: the paper's own matrices, BCSSTK09 and BCSSTM09. */
import { clampedPlate } from "../../../datasets/clamped_plate.ts";
import { largestMagnitude } from "../../../src/linalg/dense/entrywise.ts";
import { rhoFactor } from "../../../src/reduction/algebraic/rho_factor.ts";
import { tauBounds } from "../../../src/reduction/algebraic/tau_bounds.ts";
import { truncationBounds } from "../../../src/reduction/algebraic/truncation_bounds.ts";
import { automaticPartition } from "../../../src/reduction/substructuring/layout.ts";
import { type Claim, type Measurement, once, type Quantity, SCIPY } from "../../claim.ts";
import { worstRelativeError } from "../measures.ts";
import { byPart, errorFigure, estimatedRho, indexFigure, type Study, study, tauLabels } from "./study.ts";

const TAUS = [1e-2, 1e-3, 1e-4];
/** The eigenvalues before the gap, of the whole and of a half. */
const BEFORE_GAP = 361, HALF_BEFORE_GAP = 171;

const plate = once(async () => {
  const problem = await clampedPlate();
  return study(problem, TAUS, problem.order);
});

function onPlate(measure: (plate: Study) => Quantity | Measurement): Claim["measure"] {
  return async () => measure(await plate());
}

/** The number of values before the largest ratio of neighbours. */
function beforeWidestGap(values: ArrayLike<number>): number {
  const ratios = Array.from(values, (value, j) => j === 0 ? 0 : value / values[j - 1]);
  return ratios.indexOf(Math.max(...ratios));
}

/** The claims of Section 4.1. */
export const plateClaims: readonly Claim[] = [{
  source: "Section 4.1",
  statement: "The graph of the plate splits into two balanced parts and a small separator",
  covers: ["graph-vertex-separator"],
  labels: ["separator", "larger part / smaller part"],
  published: [57, 1],
  expected: { atMost: [63, 1.15], origin: "the paper's split, with room for another partitioner" },
  measure: onPlate(({ problem }) => {
    const partition = automaticPartition(problem, 2);
    const [separator, ...halves] = [-1, 0, 1].map((label) =>
      partition.filter((part) => part === label).length
    );
    return [separator, Math.max(...halves) / Math.min(...halves)];
  }),
}, {
  source: "Section 4.1",
  statement: "The two halves have the same spectrum: the largest relative difference",
  covers: ["canonical-form"],
  published: "identical substructures",
  expected: { atMost: 1e-10, origin: SCIPY },
  measure: onPlate(({ components }) => {
    const [first, second] = components();
    return worstRelativeError(first.mu, second.mu);
  }),
}, {
  source: "Fig. 1",
  statement: "The spectrum has a wide gap after 361 eigenvalues, and that of each half after 171",
  covers: ["shift-invert-lanczos", "canonical-form"],
  labels: ["whole", "part 1", "part 2"],
  published: [361, 171, 171],
  tolerance: {},
  measure: onPlate((plate) => {
    const spectra = { Whole: plate.eigenvalues, ...byPart(plate, ({ mu }) => mu) };
    return {
      value: Object.values(spectra).map(beforeWidestGap),
      figures: [indexFigure("Fig. 1: spectra of the plate and its halves", "Eigenvalue", spectra)],
    };
  }),
}, {
  source: "Fig. 2",
  statement: "The estimated rho-factor drops below 1e-6 after mode 171",
  covers: ["rho-factor-selection", "rho-factor-exact"],
  labels: ["mode 171", "mode 172"],
  published: "below 1e-6 from mode 172 on",
  expected: { value: [4.22e-4, 9.51e-7], relative: 1e-3, origin: SCIPY },
  measure: onPlate((plate) => {
    const [part] = plate.components(), Estimated = estimatedRho(plate, part);
    const Exact = part.mu.map((mu) => rhoFactor(plate.exact.lowest, mu));
    return {
      value: [Estimated[HALF_BEFORE_GAP - 1], Estimated[HALF_BEFORE_GAP]],
      figures: [indexFigure("Fig. 2: rho-factors of one half", "rho", { Exact, Estimated })],
    };
  }),
}, {
  source: "Equation (13)",
  statement: "The exact rho-factor keeps fewer modes than its estimate, since sigma is 3.7 times lambda_1",
  covers: ["rho-factor-exact"],
  labels: tauLabels(TAUS),
  published: "no qualitative difference between the two",
  expected: { value: [8, 33, 171], origin: SCIPY },
  measure: onPlate(({ components, exact }) =>
    TAUS.map((tau) => components()[0].mu.filter((mu) => rhoFactor(exact.lowest, mu) > tau).length)
  ),
}, {
  source: "Table 1",
  statement: "The thresholds keep 18, 84 and 171 modes in each half",
  covers: ["rho-factor-selection"],
  labels: tauLabels(TAUS, "part 1", "part 2"),
  published: [18, 18, 84, 84, 171, 171],
  tolerance: {},
  measure: onPlate(({ runs }) => runs().flatMap(({ kept }) => kept)),
}, {
  source: "Table 1",
  statement: "The relative error of the first Ritz value, within 3% of the two digits printed",
  covers: ["algebraic-substructuring"],
  labels: tauLabels(TAUS.slice(0, 2)),
  published: [1.4e-4, 2.0e-6],
  tolerance: { relative: 0.03 },
  measure: onPlate(({ runs }) => runs().slice(0, 2).map(({ errors }) => errors[0])),
}, {
  source: "Table 1",
  statement: "The relative error of the first Ritz value, to five digits",
  covers: ["algebraic-substructuring"],
  labels: tauLabels(TAUS.slice(0, 2)),
  published: [1.4e-4, 2.0e-6],
  expected: { value: [1.4241e-4, 2.0511e-6], relative: 5e-5, origin: SCIPY },
  measure: onPlate(({ runs }) => runs().slice(0, 2).map(({ errors }) => errors[0])),
}, {
  source: "Table 1",
  statement: "With 171 modes the error of the first Ritz value is close to rounding",
  covers: ["algebraic-substructuring"],
  published: 1.2e-12,
  expected: {
    atLeast: -1e-11,
    atMost: 1e-11,
    origin: `${SCIPY}, which gives 2.15e-12 in extended precision`,
  },
  measure: onPlate(({ runs }) => runs()[2].errors[0]),
}, {
  source: "Table 1",
  statement: "The bound (21) on the error of the first Ritz value",
  covers: ["truncation-bounds"],
  labels: tauLabels(TAUS),
  published: [3.4, 6.4e-3, 4.2e-12],
  tolerance: { relative: 0.03 },
  measure: onPlate(({ problem, exact }) =>
    TAUS.map((tau) => truncationBounds(problem, { tau }, exact).bounds.value)
  ),
}, {
  source: "Fig. 3",
  statement: "Each of the first 50 Ritz values improves as tau falls: the largest rise of an error",
  covers: ["algebraic-substructuring", "rho-factor-selection"],
  labels: ["from 1e-2 to 1e-3", "from 1e-3 to 1e-4"],
  published: "all improve",
  expected: { atMost: -1e-11, origin: "nested subspaces, with a fall that exceeds rounding" },
  measure: onPlate((plate) => {
    const errors = plate.runs().map((run) => run.errors);
    const worst = errors.map((list) => Math.max(...list).toExponential(2));
    return {
      value: [1, 2].map((t) => Math.max(...errors[t].map((error, j) => error - errors[t - 1][j]))),
      remark: `The threshold controls the low end only: the worst of the 50 errors are ${worst.join(", ")}.`,
      figures: [errorFigure("Fig. 3: errors of the first 50 Ritz values", plate)],
    };
  }),
}, {
  source: "Fig. 4",
  statement: "Beyond mode 171 the first eigenvector has no component above 2e-10",
  covers: ["canonical-form"],
  published: 2e-10,
  tolerance: { relative: 0.03 },
  measure: onPlate(({ components }) => {
    const [{ y }] = components();
    return {
      value: largestMagnitude(y.subarray(HALF_BEFORE_GAP)),
      figures: [indexFigure("Fig. 4: components of the first eigenvector", "|y|", { "Part 1": y })],
    };
  }),
}, {
  source: "Fig. 4",
  statement: "Many of the first 171 components are below 1e-10 too",
  covers: ["canonical-form"],
  published: "many",
  expected: { value: 83, origin: SCIPY },
  measure: onPlate(({ components }) =>
    components()[0].y.subarray(0, HALF_BEFORE_GAP).filter((y) => Math.abs(y) < 1e-10).length
  ),
}, {
  source: "Fig. 5",
  statement:
    "With 171 modes in each half, 361 Ritz values have seven digits; the next, past the gap, has none",
  covers: ["algebraic-substructuring"],
  labels: ["worst of 361", "number 362"],
  published: "below 1e-7",
  expected: { atLeast: [0, 0.1], atMost: [1e-7, 0.15], origin: `the paper, and for number 362 ${SCIPY}` },
  measure: onPlate(({ run }) => {
    const { errors } = run({ modes: HALF_BEFORE_GAP, count: BEFORE_GAP + 1 }),
      low = errors.slice(0, BEFORE_GAP);
    return {
      value: [largestMagnitude(low), errors[BEFORE_GAP]],
      figures: [indexFigure("Fig. 5: errors of 361 Ritz values", "Relative error", { "171 modes": low })],
    };
  }),
}, {
  source: "Section 4.1",
  statement: "The least upper bound gamma of the couplings |g_j|",
  covers: ["canonical-form"],
  labels: ["largest", "second largest"],
  published: "about 0.28",
  expected: { value: [0.43731, 0.27691], relative: 1e-3, origin: SCIPY },
  differs: "The printed value is that of the second largest coupling. The first mode has a larger one.",
  measure: onPlate(({ components }) => [...components()[0].g.map(Math.abs).sort().reverse().subarray(0, 2)]),
}, {
  source: "Equation (24)",
  statement: "The bound in terms of tau holds on the plate, but is only qualitative: error / bound",
  covers: ["tau-bounds"],
  labels: tauLabels(TAUS),
  published: "an upper bound",
  expected: { atMost: 1, origin: "equation (24)" },
  measure: onPlate(({ components, runs, exact }) => {
    const bounds = runs().map(({ kept }) => tauBounds(components(), kept, exact).bounds.value);
    return {
      value: runs().map(({ errors }, t) => Number.isFinite(bounds[t]) ? errors[0] / bounds[t] : NaN),
      remark: `The bounds are ${bounds.map((bound) => bound.toExponential(1)).join(", ")}.`,
    };
  }),
}, {
  source: "Section 2",
  statement: "A few modes can replace the 57 interface DOFs: the first error with 84 modes in each half",
  covers: ["interface-mode-truncation"],
  labels: ["5 interface modes", "10 interface modes", "19 interface modes"],
  published: "proposed, without numbers",
  expected: { value: [2.182636e-6, 2.089282e-6, 2.052352e-6], relative: 1e-3, origin: SCIPY },
  measure: onPlate(({ run }) =>
    [5, 10, 19].map((interfaceModes) => run({ modes: 84, interfaceModes, count: 1 }).errors[0])
  ),
}];
