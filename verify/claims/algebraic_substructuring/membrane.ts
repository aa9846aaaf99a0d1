/** The theorems and the extensions that the paper only sketches, on a membrane whose spectrum is known. */
import { membrane as buildMembrane, membraneEigenvalues } from "../../../datasets/membrane.ts";
import { referenceModes } from "../../../src/eigen/reference.ts";
import { largestMagnitude, norm } from "../../../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import { symmetricDefiniteEigen } from "../../../src/linalg/dense/symmetric_eigen.ts";
import type { ReducedModel } from "../../../src/problems/result.ts";
import { algebraicSubstructuring } from "../../../src/reduction/algebraic/algebraic_substructuring.ts";
import { ritzAngleBounds } from "../../../src/reduction/algebraic/angle_bounds.ts";
import { canonicalForm, craigBamptonForm } from "../../../src/reduction/algebraic/canonical_form.ts";
import { rhoFactor } from "../../../src/reduction/algebraic/rho_factor.ts";
import { couplingBound, tauBounds } from "../../../src/reduction/algebraic/tau_bounds.ts";
import { truncationBounds } from "../../../src/reduction/algebraic/truncation_bounds.ts";
import { type Claim, once, SCIPY } from "../../claim.ts";
import { worstRelativeError } from "../measures.ts";
import { indexFigure, type Run, study, tauLabels } from "./study.ts";

const NX = 31, NY = 17, TAUS = [0.1, 0.01], COUNT = 10, standIn = "A membrane of 31 x 17 nodes";

/** The limits of an error over its bound. The lower one fails an infinite bound, which would say nothing. */
const WITHIN_BOUND = { atLeast: 1e-12, atMost: 1 };

const membrane = once(() => study(buildMembrane(NX, NY, 13), TAUS, COUNT));
const truncations = once(() =>
  TAUS.map((tau) => truncationBounds(membrane().problem, { tau }, membrane().exact))
);
const angles = once(() =>
  membrane().runs().map(({ result: { model } }) =>
    ritzAngleBounds(membrane().problem, model.expand(DenseMatrix.identity(model.order)), membrane().exact)
  )
);

/** The largest relative error of the lowest `count` eigenvalues of a membrane. */
function closedFormError(values: ArrayLike<number>, count: number, nx = NX, ny = NY): number {
  return worstRelativeError(values, membraneEigenvalues(nx, ny, count));
}

/** The largest relative error in the whole spectrum of a dense pencil. */
function spectrumError({ K, M }: Pick<ReducedModel, "K" | "M">): number {
  return closedFormError(symmetricDefiniteEigen(K, M).values, NX * NY);
}

/** The largest share of its cut-off bound that an error takes. */
function shareOfBound({ errors, result }: Run): number {
  return Math.max(...errors.map((error, j) => error / result.estimatedErrors![j]!));
}

/** The claims of Sections 2 and 3. */
export const membraneClaims: readonly Claim[] = [{
  source: "Section 2",
  statement: "The matrices alone give a separator as small as a line of nodes, and balanced parts",
  covers: ["graph-vertex-separator"],
  standIn,
  labels: ["separator", "larger part / smaller part"],
  published: "a small separator",
  expected: { atLeast: 1, atMost: [NY, 1.15], origin: "the mesh, whose shortest cut has 17 nodes" },
  measure() {
    const { interfaceSize, partSizes } = algebraicSubstructuring(buildMembrane(NX, NY)).model.details;
    const sizes = partSizes as number[];
    return [interfaceSize as number, Math.max(...sizes) / Math.min(...sizes)];
  },
}, {
  source: "Equations (5) and (10)",
  statement:
    "The Craig-Bampton form has a block diagonal K, and it and the canonical form keep the whole spectrum",
  covers: ["craig-bampton-form", "canonical-form"],
  standIn,
  labels: ["coupling left in K", "Craig-Bampton spectrum", "canonical spectrum"],
  published: "exact",
  expected: { atMost: 1e-11, origin: "the closed form" },
  measure() {
    const { problem } = membrane(), form = craigBamptonForm(problem), [first, second] = form.blockSizes;
    const inside = first + second, below = form.K.rowRange(inside).columns(0, inside);
    const coupling = Math.hypot(norm(below), norm(form.K.block(first, 0, second, first))) / norm(form.K);
    return [coupling, spectrumError(form), spectrumError(canonicalForm(problem).model)];
  },
}, {
  source: "Equations (12) and (13)",
  statement: "Each component of an eigenvector is its coupling times the rho-factor: the largest defect",
  covers: ["canonical-form", "rho-factor-exact"],
  standIn,
  labels: ["eigenvector 1", "eigenvector 2", "eigenvector 7"],
  published: "exact",
  expected: { atMost: 1e-8, origin: "equation (12)" },
  measure() {
    const { problem } = membrane(),
      form = canonicalForm(problem),
      { eigenvalues, vectors } = referenceModes(problem);
    return [0, 1, 6].map((k) =>
      largestMagnitude(
        form.components(vectors.columns(k, k + 1)).flatMap(({ mu, y, g }) =>
          Array.from(mu, (value, j) => Math.abs(y[j]) - rhoFactor(eigenvalues[k], value) * Math.abs(g[j]))
        ),
      )
    );
  },
}, {
  source: "Section 2, equation (28)",
  statement: "The modes that a threshold keeps, and the error of the first Ritz value",
  covers: ["algebraic-substructuring", "rho-factor-selection", "shift-invert-lanczos"],
  standIn,
  labels: tauLabels(TAUS, "part 1", "part 2", "error"),
  published: "the error falls with tau",
  expected: { value: [5, 6, 4.118822e-3, 45, 58, 9.285869e-5], relative: 1e-5, origin: SCIPY },
  measure: () => membrane().runs().flatMap(({ kept, errors }) => [...kept, errors[0]]),
}, {
  source: "Theorems 3.1 and 3.2",
  statement:
    "The angle to the subspace bounds both errors, and the dropped components bound it: each over its bound",
  covers: ["ritz-angle-bounds", "truncation-bounds"],
  standIn,
  labels: tauLabels(TAUS, "(16)", "(17)", "(20)"),
  published: "upper bounds",
  expected: { ...WITHIN_BOUND, origin: "the theorems" },
  measure: () =>
    angles().flatMap(({ sine, errors, bounds }, t) => [
      errors.value / bounds.value,
      errors.sine / bounds.sine,
      sine / truncations()[t].sine,
    ]),
}, {
  source: "Theorem 3.3",
  statement: "The bounds from the dropped components, and the true sine that the second one bounds",
  covers: ["truncation-bounds", "ritz-angle-bounds"],
  standIn,
  labels: tauLabels(TAUS, "(21)", "(22)", "sine"),
  published: "upper bounds",
  expected: {
    value: [0.157158, 0.466411, 0.0173544, 4.45918e-4, 0.0248444, 8.80937e-4],
    relative: 1e-3,
    origin: SCIPY,
  },
  measure: () =>
    truncations().flatMap(({ bounds }, t) => [bounds.value, bounds.sine, angles()[t].errors.sine]),
}, {
  source: "Equations (23) to (27)",
  statement: "The bounds in terms of tau, and that on the couplings, hold: each quantity over its bound",
  covers: ["tau-bounds"],
  standIn,
  labels: tauLabels(TAUS, "(23)", "(24)", "(25)").concat("|g|"),
  published: "upper bounds",
  expected: { ...WITHIN_BOUND, origin: "the equations" },
  measure() {
    const { runs, components, exact } = membrane();
    const shares = runs().flatMap(({ kept }, t) => {
      const { dropped, bounds } = tauBounds(components(), kept, exact), { errors } = angles()[t];
      const worst = Math.max(...truncations()[t].dropped.map((squares, i) => squares / dropped[i]));
      return [worst, errors.value / bounds.value, errors.sine / bounds.sine];
    });
    const couplings = components().flatMap(({ mu, g }) =>
      Array.from(g, (each, j) => each / couplingBound(exact.lowest, mu[j]))
    );
    return [...shares, largestMagnitude(couplings)];
  },
}, {
  source: "Section 3, citing Elssel and Voss",
  statement:
    "The cut-off bound on the first error, lambda / (w - lambda), from the w behind `estimatedErrors`",
  covers: ["cutoff-bound"],
  standIn,
  labels: tauLabels(TAUS),
  published: "cited, without a formula",
  expected: { value: [0.1105876, 0.01316764], relative: 1e-5, origin: SCIPY },
  measure: () =>
    membrane().runs().map(({ result: { eigenvalues, estimatedErrors } }) =>
      rhoFactor(membrane().exact.lowest, eigenvalues[0] / estimatedErrors![0]!)
    ),
}, {
  source: "Section 2",
  statement:
    "Ten Ritz values stay within the cut-off bound in every variant: the largest error over its bound",
  covers: [
    "cutoff-bound",
    "interface-mode-truncation",
    "multilevel-substructuring",
    "component-mode-pruning",
  ],
  standIn,
  labels: ["one level", "6 interface modes", "three levels", "three levels and 6 interface modes", "pruned"],
  published: "proposed, without numbers",
  expected: { ...WITHIN_BOUND, origin: "the cut-off bound" },
  measure: () =>
    [{}, { interfaceModes: 6 }, { levels: 3 }, { levels: 3, interfaceModes: 6 }, { prune: 1e-3 }].map((
      variant,
    ) => shareOfBound(membrane().run({ tau: 0.01, ...variant }))),
}, {
  source: "Section 2",
  statement: "Three levels with a modal interface are exact once all modes are kept",
  covers: ["multilevel-substructuring", "interface-mode-truncation"],
  standIn,
  labels: ["substructures below the interface", "worst of 10 errors"],
  published: "proposed, without numbers",
  expected: { value: [14, 0], absolute: 1e-11, origin: "the closed form" },
  measure() {
    const { result, kept } = membrane().run({ levels: 3, tau: 1e-6, interfaceModes: NX * NY });
    return [kept.length, closedFormError(result.eigenvalues, COUNT)];
  },
}, {
  source: "Section 4.1",
  statement: "Modes with tiny components can go at no cost: pruning for the first eigenvector at tau = 0.01",
  covers: ["component-mode-pruning"],
  standIn,
  labels: ["share of the modes left", "error after / error before"],
  published: "left to future work",
  expected: {
    atLeast: [0, 1 - 1e-6],
    atMost: [0.25, 1 + 1e-6],
    origin: "separation of variables: only modes with one half-wave across the membrane take part",
  },
  measure() {
    const { run, runs, components } = membrane(),
      before = runs()[1],
      after = run({ tau: 0.01, count: 1, prune: 1e-8 });
    const total = ({ kept }: Run): number => kept[0] + kept[1];
    return {
      value: [total(after) / total(before), after.errors[0] / before.errors[0]],
      remark: `It keeps ${total(after)} of ${total(before)} modes.`,
      figures: [
        indexFigure("Components of the membrane's first eigenvector", "|y|", { "Part 1": components()[0].y }),
      ],
    };
  },
}, {
  source: "Section 2",
  statement: "The method scales to 100,000 DOFs with its own partition: the worst of 20 errors",
  covers: ["graph-vertex-separator", "algebraic-substructuring", "multilevel-substructuring"],
  standIn: "A membrane of 400 x 251 nodes",
  profile: "paper",
  labels: ["one level", "four levels"],
  published: "no timings",
  expected: { atLeast: 0, atMost: 1e-2, origin: "the closed form" },
  measure() {
    const [nx, ny] = [400, 251], problem = buildMembrane(nx, ny), count = 20;
    const full = referenceModes(problem, { count }).work.seconds;
    const runs = [{}, { levels: 4, tau: 0.01 }].map((options) =>
      algebraicSubstructuring(problem, { count, ...options })
    );
    const ratios = runs.map(({ work }) => (work.seconds / full).toFixed(1));
    return {
      value: runs.map(({ eigenvalues }) => closedFormError(eigenvalues, count, nx, ny)),
      remark: `They took ${ratios.join(" and ")} times as long as shift-invert Lanczos on the full model.`,
    };
  },
}];
