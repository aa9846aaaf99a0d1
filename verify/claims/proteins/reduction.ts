/** The estimator and the adaptive loop, on small proteins. */
import { columnDots } from "../../../src/linalg/dense/entrywise.ts";
import { inner } from "../../../src/linalg/multiply.ts";
import { mean } from "../../../src/linalg/sums.ts";
import { comparisonFigures } from "../../../src/protein/figures.ts";
import {
  correlation,
  crossOrthogonality,
  modeOverlaps,
  siteOverlaps,
} from "../../../src/protein/fluctuations.ts";
import { type Claim, SCIPY } from "../../claim.ts";
import { modesPerPart, worstRelativeError } from "../measures.ts";
import * as scipy from "./scipy.ts";
import {
  each,
  errorFigure,
  fluctuationAgreement,
  hemoglobin,
  hemoglobinAnm,
  history,
  interfaceNodes,
  literalEstimates,
  mapDifference,
  RIGID,
  type Study,
  study,
  ubiquitin,
} from "./study.ts";

const standIn = "a voxel mesh of hemoglobin, with 50 modes";

const bisected = [2, 4, 8].map((parts) => study(ubiquitin, { parts, partitioner: "coordinates" }));
const corrected = study(ubiquitin, { parts: 2, partitioner: "coordinates", corrected: true });
const chains = study(hemoglobin, { parts: "chains" }), network = study(hemoglobinAnm, { parts: "chains" });

/** What SciPy has of an adaptive run, and the same of ours. */
export function expectedCourse(
  { interfaceNodes, modes, estimates, lowestErrors, worstError }: typeof scipy.groel.runs[0],
): number[] {
  return [interfaceNodes, ...modes, ...estimates, ...lowestErrors, worstError];
}

export function course(run: Study): number[] {
  return [
    interfaceNodes(run),
    ...modesPerPart(run.reduced),
    ...history(run),
    ...run.errors.slice(0, 3),
    Math.max(...run.errors),
  ];
}

/** How `course` reads. */
export const COURSE =
  "interface nodes, final modes, largest estimate of each pass, lowest three and worst errors";

export const reductionClaims: readonly Claim[] = [{
  source: "Fig. 2",
  statement: `The loop on ubiquitin in 2, 4 and 8 automatic parts takes SciPy's course: ${COURSE}`,
  covers: ["partition-automatic", "craig-bampton", "cb-error-estimator", "cb-adaptive", "eigenvalue-error"],
  standIn: "a voxel mesh of ubiquitin, with 20 modes",
  published: "20 modes are added until every estimate is within 10%",
  expected: { value: scipy.ubiquitin.runs.flatMap(expectedCourse), relative: 1e-4, origin: SCIPY },
  measure: async () => (await each(bisected, course)).flat(),
}, {
  source: "Fig. 2",
  statement: `The loop on the four chains of hemoglobin takes SciPy's course: ${COURSE}`,
  covers: ["partition-biological", "cb-adaptive"],
  standIn,
  published: "20 modes are added until every estimate is within 10%",
  expected: { value: expectedCourse(scipy.hemoglobin.runs[0]), relative: 1e-4, origin: SCIPY },
  measure: async () => course(await chains()),
}, {
  source: "Section 3.2",
  statement: "When the loop stops, the true errors are within the tolerance too",
  covers: ["cb-adaptive", "cb-error-estimator"],
  standIn: "a voxel mesh of ubiquitin in 8 parts, with 20 modes",
  labels: ["largest estimate", "largest error"],
  published: "Within 0.1",
  expected: {
    value: [scipy.ubiquitin.runs[2].estimates[0], scipy.ubiquitin.runs[2].worstError],
    relative: 1e-4,
    origin: SCIPY,
  },
  differs:
    "The estimate is no bound. Here a dropped mode of a part lies below the highest mode wanted, and Ritz warns of that.",
  async measure() {
    const { estimates, errors, reduced } = await bisected[2]();
    return { value: [Math.max(...estimates), Math.max(...errors)], remark: reduced.notices.join(" ") };
  },
}, {
  source: "Eq. 14",
  statement:
    "The estimator as printed equals our sum of terms that are never negative: the largest relative difference",
  covers: ["cb-error-estimator", "cb-residual-correction"],
  published: "An identity",
  expected: { atMost: 1e-8, origin: "the algebra of eq. 14" },
  async measure() {
    const { problem, reduced, estimates } = await bisected[0]();
    return worstRelativeError(literalEstimates(problem, reduced, (await corrected()).reduced), estimates);
  },
}, {
  source: "Eq. 11",
  statement:
    "The residual correction brings each of the lowest ten modes closer: the ratio of its errors in energy, after to before",
  covers: ["cb-residual-correction"],
  standIn: "a voxel mesh of ubiquitin in 2 parts",
  published: "The corrected vector stands for the exact one",
  expected: { atMost: 0.99, origin: "the paper; a correction that did nothing would give 1" },
  async measure() {
    const [before, after] = await each(
      [bisected[0], corrected],
      ({ problem: { structure: { K, M } }, full, reduced }) => {
        const [X, Y] = [full, reduced].map(({ vectors }) => vectors.columns(RIGID, RIGID + 10));
        const E = Y.clone().scaleColumns(columnDots(X, inner(M, Y)).map(Math.sign)).add(X, -1);
        return columnDots(E, inner(K, E));
      },
    );
    return Array.from(after, (energy, j) => energy / before[j]);
  },
}, {
  source: "Figs. 6 and 12",
  statement: "Estimates follow the true errors, and the reduced model has the fluctuations of the full one",
  covers: ["cb-error-estimator", "rmsf"],
  standIn,
  labels: ["correlation of estimates and errors", "correlation of fluctuations"],
  published: "Above 0.8 and 0.99",
  expected: { atLeast: [0.8, 0.99], origin: "the paper" },
  async measure() {
    const run = await chains();
    return {
      value: [correlation(run.estimates, run.errors), fluctuationAgreement(run)],
      figures: [errorFigure(run)],
    };
  },
}, {
  source: "Figs. S4 and S5",
  statement:
    "The reduced model has nearly the cross-correlations of the full one, and its lowest 20 modes are the full ones",
  covers: ["cross-correlation-map", "cross-orthogonality"],
  standIn,
  labels: ["largest difference of the maps", "least cross-orthogonality"],
  published: "The maps look the same, and the overlap is diagonal at low frequencies",
  expected: { value: [0.05631886, 0.99585469], relative: 1e-4, origin: SCIPY },
  async measure() {
    const run = await chains(), { problem, full, reduced } = run;
    const diagonal = crossOrthogonality(problem, full.vectors, reduced.vectors).diagonal().slice(
      RIGID,
      RIGID + 20,
    );
    return {
      value: [mapDifference(run), Math.min(...diagonal)],
      figures: [...comparisonFigures(problem, full, [reduced]), ...reduced.figures!],
    };
  },
}, {
  source: "Fig. S4",
  statement:
    "The lowest ten modes overlap the full ones in the Euclidean sense too, whole and residue by residue",
  covers: ["mode-overlap"],
  standIn,
  labels: ["least overlap of whole modes", "least mean overlap at the residues"],
  published: "Near 1 at low frequencies",
  expected: { atLeast: 0.99, origin: "our reading of the paper's words" },
  async measure() {
    const { full, reduced } = await chains(), modes = Array.from({ length: 10 }, (_, j) => RIGID + j);
    const whole = modeOverlaps(full.vectors, reduced.vectors).diagonal();
    const atSites = modes.map((j) =>
      mean(siteOverlaps(full.siteModes.column(j), reduced.siteModes.column(j)))
    );
    return [Math.min(...modes.map((j) => whole[j])), Math.min(...atSites)];
  },
}, {
  source: "Section 4",
  statement:
    "The same loop reduces a network of springs: interface residues, final modes, estimates and eigenvalues",
  covers: ["enm-craig-bampton"],
  standIn: "the ANM of hemoglobin",
  published: "Proposed, and not shown",
  expected: {
    value: [
      scipy.hemoglobinAnm.interfaceNodes,
      ...scipy.hemoglobinAnm.modes,
      ...scipy.hemoglobinAnm.estimates,
      ...scipy.hemoglobinAnm.eigenvalues,
    ],
    relative: 1e-6,
    origin: SCIPY,
  },
  async measure() {
    const run = await network();
    return [
      interfaceNodes(run),
      ...modesPerPart(run.reduced),
      ...history(run),
      ...run.reduced.eigenvalues.slice(RIGID, RIGID + 10),
    ];
  },
}, {
  source: "Figs. S11, S14 and S15",
  statement:
    "Neither a tolerance of 50% nor automatic parts change the fluctuations much: their correlation with the full model's",
  covers: ["cb-adaptive", "partition-automatic", "rmsf"],
  profile: "paper",
  standIn,
  labels: ["tolerance 0.5", "four parts by coordinates", "four parts by the graph"],
  published: "Above 0.99",
  expected: { atLeast: 0.99, origin: "the paper" },
  measure: () =>
    each(
      [{ tol: 0.5 }, { parts: 4, partitioner: "coordinates" as const }, { parts: 4 }].map((options) =>
        study(hemoglobin, options)
      ),
      fluctuationAgreement,
    ),
}, {
  source: "Fig. 13",
  statement: "The loop reaches its tolerance with 2 to 32 parts. The times are reported, and not judged",
  covers: ["partition-automatic", "cb-adaptive"],
  profile: "paper",
  standIn,
  labels: [2, 4, 8, 16, 32].map((parts) => `${parts} parts`),
  published: "32 parts are almost 100 times as fast as 2",
  expected: { atMost: 0.1, origin: "the tolerance" },
  async measure() {
    const runs = await each([2, 4, 8, 16, 32].map((parts) => study(hemoglobin, { parts })), (run) => run);
    const seconds = runs.map(({ reduced }) => reduced.work.seconds);
    return {
      value: runs.map(({ estimates }) => Math.max(...estimates)),
      remark: `With sparse solvers they took ${
        seconds.map((each) => each.toPrecision(2)).join(", ")
      } s, so 32 parts are ` +
        `${(seconds[0] / seconds[4]).toPrecision(2)} times as fast as 2.`,
    };
  },
}];
