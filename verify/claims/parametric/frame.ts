/** NX-PROM on a slender frame, which stands in for that of the paper's vehicle. */
import { thickenedPlate } from "../../../datasets/thickened_plates.ts";
import { Monitor } from "../../../src/problems/monitor.ts";
import { referenceParametric } from "../../../src/reduction/parametric/full_model.ts";
import type { ParametricModel } from "../../../src/reduction/parametric/model.ts";
import { parametricModel } from "../../../src/reduction/parametric/nx_prom.ts";
import { withInterfaceReduction } from "../../../src/reduction/parametric/offline.ts";
import { evaluateModel, type Evaluation } from "../../../src/reduction/parametric/online.ts";
import { type Claim, once } from "../../claim.ts";
import { MODES_ONLY, worstError } from "./measures.ts";

/** The paper's two cases, and the modes of its table. */
const CHANGES = [15, 27], REQUEST = { ...MODES_ONLY, count: 5 };

const common = {
  standIn: "A ladder frame of 131,445 DOFs",
  profile: "paper",
  labels: CHANGES.map((change) => `d = ${change}`),
} as const;

const frame = once(() => {
  const problem = thickenedPlate("frame");
  return {
    model: parametricModel(problem),
    full: CHANGES.map((at) => referenceParametric(problem, { at, ...REQUEST })),
  };
});

function inEachCase(model: ParametricModel): { results: Evaluation[]; errors: number[] } {
  const results = CHANGES.map((at) => evaluateModel(model, at, REQUEST));
  return { results, errors: results.map((result, k) => worstError(result, frame().full[k])) };
}

/** The claims on Section 6.4. */
export const frameClaims: Claim[] = [
  {
    source: "Table 4",
    statement: "NX-PROM gives five frequencies of a frame to 0.01%",
    ...{ ...common, covers: ["nx-prom"] },
    published: [8e-5, 7e-5],
    differs:
      "On this slender frame the cross-bar mostly turns as a whole, and the interpolated stiffness strains " +
      "such rotations. Ritz warns of that, and its option exactRigid removes it.",
    expected: {
      value: [0.1299, 0.1583],
      relative: 0.01,
      origin: "our own measurement against the full model, pinned",
    },
    measure: () => inEachCase(frame().model).errors,
  },
  {
    source: "Table 4",
    statement:
      "NX-PROM gives five frequencies of a frame to 0.01% once rigid motions are kept free of strain, which is not in the paper",
    ...{ ...common, covers: ["nx-prom", "full-reanalysis"] },
    published: [8e-5, 7e-5],
    expected: { atMost: 1e-4, origin: "the paper's 0.01%" },
    measure: () => inEachCase({ ...frame().model, exactRigid: true }).errors,
  },
  {
    source: "Table 4, Fig. 18",
    statement: "With local-interface reduction too, the frequencies stay accurate; the time is reported",
    ...{ ...common, covers: ["lir"] },
    published: "over 1,000 times faster than a commercial solver",
    expected: { atMost: 5e-3, origin: "the limit of the frequency error that is set for the L-plate" },
    measure() {
      const { model, full } = frame(), exact = { ...model, exactRigid: true };
      const [fine, coarse] = [1e-8, 1e-4].map((cutoff) =>
        inEachCase(withInterfaceReduction(exact, { kind: "local", modes: 20, cutoff }, new Monitor()))
      );
      const [, { reducedOrder, work }] = fine.results, { seconds, phases } = full[1].work;
      const remark =
        `At order ${reducedOrder} it was ${((seconds - phases.assembly) / work.seconds).toFixed(0)} times ` +
        "as fast as our own reference in this run. The cutoff is 1e-8: with the paper's 1e-4 the error is " +
        `${Math.max(...coarse.errors).toExponential(1)}.`;
      return { value: fine.errors, remark };
    },
  },
];
