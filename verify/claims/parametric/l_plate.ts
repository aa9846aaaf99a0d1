/** NX-PROM and its baselines on the L-shaped plate. */
import { thickenedPlate } from "../../../datasets/thickened_plates.ts";
import { abs } from "../../../src/linalg/complex.ts";
import { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import { rank } from "../../../src/linalg/dense/svd.ts";
import { complement } from "../../../src/linalg/indices.ts";
import { Monitor } from "../../../src/problems/monitor.ts";
import type { ParametricProblem } from "../../../src/problems/parametric.ts";
import { joined } from "../../../src/reduction/parametric/assembly.ts";
import { sampleBasis } from "../../../src/reduction/parametric/bases.ts";
import { responseFigures } from "../../../src/reduction/parametric/figures.ts";
import { referenceParametric } from "../../../src/reduction/parametric/full_model.ts";
import type { ParametricModel } from "../../../src/reduction/parametric/model.ts";
import { mcProm, parametricModel, rebuiltCraigBampton } from "../../../src/reduction/parametric/nx_prom.ts";
import { interfaceGroups, withInterfaceReduction } from "../../../src/reduction/parametric/offline.ts";
import {
  type DesignResult,
  evaluateModel,
  type Evaluation,
} from "../../../src/reduction/parametric/online.ts";
import { type Claim, type Figure, once, SCIPY } from "../../claim.ts";
import { worstRelativeError } from "../measures.ts";
import { frequencyErrors, isIndefinite, MODES_ONLY, worstError } from "./measures.ts";
import { LARGE, LOCAL_ERRORS, RESPONSE, SMALL, SMALL_MC } from "./scipy.ts";

/** The paper's three cases. */
const CHANGES = [0.22, 0.42, 0.81], BY_CHANGE = CHANGES.map((change) => `d = ${change}`);
const SAMPLED = [1, 5, 10],
  BY_MODE = BY_CHANGE.flatMap((name) => SAMPLED.map((mode) => `${name}, mode ${mode}`));
const SMALL_PLATE = "An L-plate of 1,260 DOFs", LARGE_PLATE = "An L-plate of 18,018 DOFs";
const SMALL_MODES = 10, INTERFACE_MODES = [8, 12, 20, 40];

interface Study {
  problem: ParametricProblem;
  model: ParametricModel;
  full: DesignResult[];
  nx: Evaluation[];
  local: Evaluation[];
}

function inEachCase(model: ParametricModel): Evaluation[] {
  return CHANGES.map((at) => evaluateModel(model, at, MODES_ONLY));
}

function withLocal(model: ParametricModel, modes: number, cutoff: number): ParametricModel {
  return withInterfaceReduction(model, { kind: "local", modes, cutoff }, new Monitor());
}

function study(id: "l-small" | "l-plate", modes: number): Study {
  const problem = thickenedPlate(id), model = parametricModel(problem, { modes });
  const full = CHANGES.map((at) => referenceParametric(problem, { at, ...MODES_ONLY }));
  return { problem, model, full, nx: inEachCase(model), local: inEachCase(withLocal(model, 20, 1e-4)) };
}

const small = once(() => study("l-small", SMALL_MODES)), large = once(() => study("l-plate", 20));

function sampled(results: readonly DesignResult[]): number[] {
  return results.flatMap(({ frequenciesHz }) => SAMPLED.map((mode) => frequenciesHz[mode - 1]));
}

function errors(results: readonly DesignResult[], { full }: Study): number[] {
  return results.map((result, k) => worstError(result, full[k]));
}

function amplitudes(solve: (at: number, frequenciesHz: number[]) => DesignResult): number[] {
  return CHANGES.flatMap((at, k) =>
    solve(at, RESPONSE.hertz[k]).response!.displacements[0].map((u) => abs(u))
  );
}

const responses = once(() => ({
  full: amplitudes((at, frequenciesHz) => referenceParametric(small().problem, { at, frequenciesHz })),
  nx: amplitudes((at, frequenciesHz) => evaluateModel(small().model, at, { frequenciesHz })),
}));

const localErrors = once(() => {
  const { model, full } = small();
  const [coarse, fine] = [1e-4, 1e-8].map((cutoff) =>
    INTERFACE_MODES.map((modes) =>
      worstError(evaluateModel(withLocal(model, modes, cutoff), CHANGES[1], MODES_ONLY), full[1])
    )
  );
  const figure: Figure = {
    title: "Local-interface reduction at d = 0.42",
    x: { label: "Interface modes of each component" },
    y: { label: "Largest frequency error", log: true },
    curves: [{ label: "Cutoff 1e-4", x: INTERFACE_MODES, y: coarse }, {
      label: "Cutoff 1e-8",
      x: INTERFACE_MODES,
      y: fine,
    }],
  };
  return { coarse, fine, figure };
});

/** The frequencies of the full model, of NX-PROM, and of NX-PROM with local interfaces. */
function frequencyClaims(
  of: () => Study,
  scipy: typeof LARGE,
  common: Pick<Claim, "standIn" | "profile">,
): Claim[] {
  const rows = [
    ["full", "Section 6.3", "The full model", ["full-reanalysis", "hex8-thickness-model"], 1e-6],
    ["nx", "Section 3", "NX-PROM", ["nx-prom", "craig-bampton", "component-assembly"], 1e-6],
    ["local", "Section 4", "NX-PROM with local-interface reduction", ["lir", "component-assembly"], 1e-4],
  ] as const;
  return rows.map(([key, source, name, covers, relative]) => ({
    ...{ ...common, source, covers, labels: BY_MODE },
    statement: `${name} gives the frequencies of the L-plate in the three cases`,
    published: "curves for a plate whose dimensions are not given",
    expected: { value: scipy[key], relative, origin: SCIPY },
    measure: () => sampled(of()[key]),
  }));
}

const onSmall = { standIn: SMALL_PLATE }, onLarge = { standIn: LARGE_PLATE, profile: "paper" } as const;

/** The claims on Sections 3 to 5 and 6.3. */
export const lPlateClaims: Claim[] = [
  ...frequencyClaims(small, SMALL, onSmall),
  {
    source: "Section 6.3",
    statement: "Craig-Bampton on the true matrices of a design is accurate, and errs only upwards",
    ...{ ...onSmall, covers: ["craig-bampton"] },
    published: "used for the components without parameters",
    expected: {
      atLeast: 0,
      atMost: 1.5e-3,
      origin: "the Rayleigh-Ritz theorem, and the limit set for NX-PROM",
    },
    measure() {
      const { problem, full } = small();
      return frequencyErrors(
        rebuiltCraigBampton(problem, { at: CHANGES[1], modes: SMALL_MODES, ...MODES_ONLY }),
        full[1],
      );
    },
  },
  {
    source: "Section 5",
    statement:
      "The forced responses of the full model and of NX-PROM, at 0.9, 1 and 1.1 times the first frequency",
    ...{ ...onSmall, covers: ["forced-response", "component-assembly"] },
    published: "curves, for a damping that is not given",
    expected: { value: [...RESPONSE.full, ...RESPONSE.nx], relative: 1e-4, origin: SCIPY },
    measure: () => [...responses().full, ...responses().nx],
  },
  {
    source: "Figs. 13 and 14",
    statement:
      "NX-PROM matches the forced response of the full model to 3%, at three frequencies in each case",
    ...{ ...onSmall, covers: ["forced-response", "nx-prom"] },
    published: "curves that coincide",
    expected: { atMost: 0.03, origin: `${SCIPY}, which gives 0.024` },
    measure() {
      const { problem, model } = small(), { full, nx } = responses(), at = CHANGES[1];
      const local = evaluateModel(withLocal(model, 20, 1e-4), at);
      return {
        value: worstRelativeError(nx, full),
        figures: responseFigures(referenceParametric(problem, { at }), [evaluateModel(model, at), local]),
      };
    },
  },
  {
    source: "Section 6.3",
    statement: "NX-PROM is accurate over the range of its samples",
    ...{ ...onSmall, covers: ["nx-prom"] },
    published: "accurate for large changes",
    differs: "Early in the first interval it errs most: at d = 0.02 the first frequency is 1.4% too low. " +
      "The interpolation of K causes that, not the basis, and it makes NX-PROM no upper bound.",
    expected: { value: -0.01362891, relative: 1e-4, origin: SCIPY },
    measure() {
      const { problem, model } = small(), full = referenceParametric(problem, { at: 0.02, ...MODES_ONLY });
      return Math.min(...frequencyErrors(evaluateModel(model, 0.02, MODES_ONLY), full));
    },
  },
  {
    source: "Fig. 13",
    statement: "MC-PROM is right for a small change, and its stiffness is indefinite in all three cases",
    ...{ ...onSmall, covers: ["mc-prom", "param-taylor3"] },
    labels: [
      ...SAMPLED.map((mode) => `d = 0.02, mode ${mode}`),
      ...BY_CHANGE.map((name) => `${name}, indefinite`),
    ],
    published: "fails for large changes",
    expected: { value: [...SMALL_MC, 1, 1, 1], relative: 1e-4, origin: SCIPY },
    measure() {
      const near = mcProm(small().problem, { at: 0.02, modes: SMALL_MODES, ...MODES_ONLY });
      return [...sampled([near]), ...inEachCase(near.parametricModel).map(isIndefinite)];
    },
  },
  {
    source: "Section 1",
    statement: "The raw basis of MC-PROM is singular, and can be wider than the component",
    ...{ ...onSmall, covers: ["mc-prom"], labels: ["columns", "rank"] },
    published: "numerically unstable, and not always smaller",
    expected: { value: [616, 225], origin: SCIPY },
    measure() {
      const { problem } = small(),
        c = problem.components.length - 1,
        { name, dofs, samples } = problem.components[c];
      const shared = joined(
        interfaceGroups(problem).filter(({ owners }) => owners.includes(c)).map(({ dofs }) => dofs),
      );
      const outer = shared.map((dof) => dofs.indexOf(dof)),
        rows = joined([outer, complement(outer, dofs.length)]);
      const [first, ...others] = samples.slice(0, 4).flatMap(({ K, M }) => {
        const ordered = { K: K.block(rows, rows), M: M.block(rows, rows) };
        const { C, N } = sampleBasis(name, ordered, outer.length, SMALL_MODES, new Monitor());
        return [C, N];
      });
      const raw = DenseMatrix.beside(first, ...others);
      return [raw.cols, rank(raw)];
    },
  },
  {
    source: "Fig. 18",
    statement: "More interface modes are more accurate, if the cutoff is 1e-8",
    ...{ ...onSmall, covers: ["lir"], labels: INTERFACE_MODES.map((count) => `${count} modes`) },
    published: "converges",
    expected: { value: LOCAL_ERRORS.fine, relative: 0.01, origin: SCIPY },
    measure: () => ({ value: localErrors().fine, figures: [localErrors().figure] }),
  },
  {
    source: "Fig. 18",
    statement: "More interface modes are more accurate, with the paper's cutoff of 1e-4",
    ...{ ...onSmall, covers: ["lir"], labels: INTERFACE_MODES.map((count) => `${count} modes`) },
    published: "converges",
    differs:
      "The error grows again. Higher modes raise the largest singular value, and the cutoff then drops " +
      "directions that the low modes need.",
    expected: { value: LOCAL_ERRORS.coarse, relative: 0.01, origin: SCIPY },
    measure: () => localErrors().coarse,
  },
  {
    source: "Section 4",
    statement: "Thirty characteristic constraint modes of the assembly do the work of all 342 interface DOFs",
    ...{ ...onSmall, covers: ["cc-modes"], labels: BY_MODE },
    published: "the earlier method, which needs a solve at system level",
    expected: { value: SMALL.system, relative: 1e-6, origin: SCIPY },
    measure() {
      const { model, local } = small();
      const results = inEachCase(withInterfaceReduction(model, { kind: "system", modes: 30 }, new Monitor()));
      const [here, there] = [results, local].map((each) =>
        `${Math.max(...errors(each, small())).toExponential(1)} with ${each[1].details!.interfaceSize}`
      );
      const remark = `They err by ${here} interface coordinates, and local-interface reduction by ${there}.`;
      return { value: sampled(results), remark };
    },
  },
  ...frequencyClaims(large, LARGE, onLarge),
  {
    source: "Fig. 13",
    statement: "NX-PROM matches ten frequencies of the full model",
    ...{ ...onLarge, covers: ["nx-prom"], labels: BY_CHANGE },
    published: "curves that coincide",
    expected: { atMost: 1.5e-3, origin: `${SCIPY}, which gives up to 9.8e-4` },
    measure: () => errors(large().nx, large()),
  },
  {
    source: "Fig. 14",
    statement: "With local-interface reduction, ten frequencies are within 0.5%",
    ...{ ...onLarge, covers: ["lir"], labels: BY_CHANGE },
    published: "curves that coincide",
    expected: { atMost: 5e-3, origin: `${SCIPY}, which gives up to 2.8e-3` },
    measure: () => errors(large().local, large()),
  },
  {
    source: "Section 6.3",
    statement:
      "NX-PROM keeps at most a quarter of the DOFs, and local-interface reduction at most a quarter of those on the interface",
    ...{ ...onLarge, covers: ["nx-prom", "lir"], labels: ["of the DOFs", "of the interface"] },
    published: [3502 / 18_300, 533 / 2498],
    expected: { atMost: 0.25, origin: `${SCIPY}, which gives 0.124 and 0.188` },
    measure() {
      const { problem, nx: [nx], local } = large(),
        size = ({ details }: Evaluation): number => Number(details!.interfaceSize);
      return [nx.reducedOrder / problem.order, Math.max(...local.map(size)) / size(nx)];
    },
  },
];
