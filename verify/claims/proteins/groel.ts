/** GroEL with 200 modes, at the size of the paper's model and coarser. */
import { comparisonFigures } from "../../../src/protein/figures.ts";
import { correlation, crossOrthogonality } from "../../../src/protein/fluctuations.ts";
import { networkModes } from "../../../src/protein/methods.ts";
import { partitioned } from "../../../src/protein/partition.ts";
import { type Claim, SCIPY } from "../../claim.ts";
import { modesPerPart, worstRelativeError } from "../measures.ts";
import { networkAgreement } from "./models.ts";
import { COURSE, course, expectedCourse } from "./reduction.ts";
import * as scipy from "./scipy.ts";
import {
  each,
  ends,
  errorFigure,
  fluctuationAgreement,
  groel,
  groelCoarse,
  mapDifference,
  RIGID,
  study,
} from "./study.ts";

const FINE = {
  profile: "paper",
  standIn: "a voxel mesh of 1OEL with 52,323 DOFs, for 1XCK with 55,995",
} as const;
const COARSE = { profile: "paper", standIn: "a voxel mesh of 1OEL with 23,685 DOFs" } as const;

/** Each chain with the nearest one of the other ring. */
const STACKS = [..."ABCDEFG"].map((chain, k) => `${chain}+${"AGFEDCB"[k]}-2`);
const PARTITIONS = ["copies", STACKS, "chains"], labels = ["2 parts", "7 parts", "14 parts"];

const rings = study(groel, { parts: "copies" });
const coarse = PARTITIONS.map((parts, k) =>
  study(groelCoarse, k === 0 ? { parts } : { parts, totalModes: 220 })
);

async function interfaceSizes(): Promise<number[]> {
  const { problem } = await groel();
  return PARTITIONS.map((parts) =>
    partitioned(problem, { parts }).structure.partition!.filter((part) => part < 0).length
  );
}

export const groelClaims: readonly Claim[] = [{
  ...FINE,
  source: "Section 3.2",
  statement: "With one part for each ring, the loop stops at 110 modes in each",
  covers: ["cb-adaptive", "partition-biological"],
  published: [110, 110],
  tolerance: {},
  measure: async () => modesPerPart((await rings()).reduced),
}, {
  ...FINE,
  source: "Section 3.2",
  statement: `On both meshes it takes SciPy's course: ${COURSE}`,
  covers: ["cb-adaptive", "cb-error-estimator"],
  published: "Not printed",
  expected: {
    value: [scipy.groel, scipy.groelCoarse].flatMap(({ runs }) => expectedCourse(runs[0])),
    relative: 1e-4,
    origin: SCIPY,
  },
  measure: async () => (await each([rings, coarse[0]], course)).flat(),
}, {
  ...FINE,
  source: "Section 3.1",
  statement: "Both full models have SciPy's lowest ten and 200th eigenvalues",
  covers: ["full-nma"],
  published: "Not printed",
  expected: {
    value: [...scipy.groel.eigenvalues, ...scipy.groelCoarse.eigenvalues],
    relative: 1e-6,
    origin: SCIPY,
  },
  measure: async () => [...ends((await groel()).full), ...ends((await groelCoarse()).full)],
}, {
  ...FINE,
  source: "Section 3.2",
  statement: "The largest true error of the two rings is a few per cent",
  covers: ["eigenvalue-error"],
  published: 0.036,
  expected: { atMost: 0.05, origin: "the paper's value, with room for another mesh" },
  measure: async () => Math.max(...(await rings()).errors),
}, {
  ...FINE,
  source: "Fig. 5",
  statement: "With 220 modes, the reduced models have these percentages of the DOFs",
  covers: ["partition-biological"],
  labels,
  published: [1.6, 9.8, 10.4],
  tolerance: { absolute: 0.3 },
  async measure() {
    const { order } = (await groel()).problem.structure;
    return (await interfaceSizes()).map((size) => 100 * (size + 220) / order);
  },
}, {
  ...FINE,
  source: "Section 3.1",
  statement: "The interface grows with the number of parts: its nodes",
  covers: ["partition-biological"],
  labels,
  published: [232, 1757, 1865],
  expected: { value: [197, 1636, 1729], origin: SCIPY },
  measure: async () => (await interfaceSizes()).map((size) => size / 3),
}, {
  ...FINE,
  source: "Figs. 6, 12 and S4",
  statement: "The two rings give good estimates, the fluctuations of the full model, and its lowest modes",
  covers: ["cb-error-estimator", "rmsf", "cross-orthogonality"],
  labels: [
    "correlation of estimates and errors",
    "correlation of fluctuations",
    "least cross-orthogonality of 20 modes",
  ],
  published: "Above 0.8, above 0.99, and diagonal",
  expected: { atLeast: [0.8, 0.99, 0.999], origin: "the paper, and for the last SciPy" },
  async measure() {
    const run = await rings(), { problem, full, reduced } = run;
    const [X, Y] = [full, reduced].map(({ vectors }) => vectors.columns(RIGID, RIGID + 20));
    return {
      value: [
        correlation(run.estimates, run.errors),
        fluctuationAgreement(run),
        Math.min(...crossOrthogonality(problem, X, Y).diagonal()),
      ],
      figures: [
        errorFigure(run),
        ...comparisonFigures(problem, full, [reduced]),
        ...full.figures!,
        ...reduced.figures!,
      ],
    };
  },
}, {
  ...FINE,
  source: "Figs. 6 and S5",
  statement:
    "The estimates of the lowest ten modes are nearly exact, and the maps of cross-correlations nearly the same",
  covers: ["cb-error-estimator", "cross-correlation-map"],
  labels: [
    "largest relative difference of estimate and error",
    "largest difference of the maps, at every fourth residue",
  ],
  published: "Nearly identical",
  expected: { atMost: [0.01, 0.1], origin: "our reading of the paper's words" },
  async measure() {
    const run = await rings();
    return [
      worstRelativeError(run.estimates.slice(0, 10), run.errors.slice(0, 10)),
      mapDifference(run, 4),
    ];
  },
}, {
  ...COARSE,
  source: "Section 3.2",
  statement: "With 220 modes, all 200 errors are within the tolerance",
  covers: ["craig-bampton", "eigenvalue-error"],
  labels,
  published: "Within 0.1",
  expected: { value: [0.024076352, 0.074959362, 0.069851867], relative: 1e-4, origin: SCIPY },
  measure: () => each(coarse, ({ errors }) => Math.max(...errors)),
}, {
  ...COARSE,
  source: "Fig. 6",
  statement: "The estimates follow the errors in each partition: their correlation",
  covers: ["cb-error-estimator"],
  labels,
  published: "Above 0.8",
  expected: { atLeast: 0.8, origin: "the paper" },
  measure: () => each(coarse, ({ estimates, errors }) => correlation(estimates, errors)),
}, {
  ...COARSE,
  source: "Fig. S6",
  statement: "The fluctuations of the solid correlate with those of both networks",
  covers: ["gnm", "anm"],
  labels: ["GNM, 200 modes", "ANM, 50 modes"],
  published: "Above 0.8",
  expected: { atLeast: 0.8, origin: "the paper" },
  measure: async () => networkAgreement(await groelCoarse(), 50),
}, {
  profile: "paper",
  source: "Not in the paper",
  statement: "The networks of the 7336 residues of GroEL have these lowest eigenvalues, ANM and then GNM",
  covers: ["gnm", "anm"],
  published: "Not printed",
  expected: { value: [...scipy.groelAnm, ...scipy.groelGnm], relative: 1e-6, origin: SCIPY },
  async measure() {
    const { problem } = await groelCoarse();
    return ([["anm", RIGID], ["gnm", 1]] as const).flatMap(([model, zeros]) =>
      networkModes(problem, model, { count: zeros + 10 }).eigenvalues.slice(zeros)
    );
  },
}];
