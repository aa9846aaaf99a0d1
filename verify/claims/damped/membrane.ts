/** Many substructures with wide interfaces, which the paper does not try. */
import { dampedStrips } from "../../../datasets/damped.ts";
import { dualCraigBampton } from "../../../src/reduction/damped/reductions.ts";
import { referenceDamped } from "../../../src/reduction/damped/reference.ts";
import { type Claim, once, SCIPY } from "../../claim.ts";
import { worstDistance } from "./beam.ts";

const COUNT = 12, standIn = "a membrane in four strips with three dampers";

const strips = once(dampedStrips);
const reductions = once(() =>
  [[6, 7, 6, 7], [12, 13, 12, 13], [24, 25, 26, 25]].map((modes) => dualCraigBampton(strips(), { modes }))
);

export const membraneClaims: Claim[] = [{
  source: "Section 5.3",
  statement:
    "Substructures with 0, 1, 2 and 1 rigid states and 27 multipliers give models of 57, 81 and 131 states",
  covers: ["state-space-rigid-modes", "dual-assembly"],
  standIn,
  published: "rigid states, kept modes and multipliers",
  expected: { value: [0, 1, 2, 1, 57, 81, 131], origin: `${SCIPY}, and the sum of the counts` },
  measure: () => [
    ...reductions()[0].model.details.rigidPerPart as number[],
    ...reductions().map(({ reducedOrder }) => reducedOrder),
  ],
}, {
  source: "Section 6.4.1",
  statement: "On those models too, the worst error of the lowest 12 eigenvalues falls as more modes are kept",
  covers: ["dcb-state-space"],
  standIn,
  labels: ["57 states", "81 states", "131 states"],
  published: "falls",
  expected: {
    atLeast: [1.1441e-2, 3.5194e-3, 0],
    atMost: [1.1444e-2, 3.5201e-3, 9.8886e-4],
    origin:
      `${SCIPY}. Its last model has 130 states, since it parts a conjugate pair, and gives only a limit`,
  },
  measure() {
    const { eigenvalues } = referenceDamped(strips(), { count: COUNT });
    return reductions().map((result) => worstDistance(result, eigenvalues));
  },
}, {
  source: "Section 7",
  statement:
    "The method works on a large sparse model: with 23,496 DOFs and 24 modes a part, the lowest 12 " +
    "eigenvalues are within 1%",
  covers: ["dcb-state-space", "state-space-modes"],
  profile: "paper",
  standIn,
  published: "less computing time, without figures",
  expected: {
    atMost: 0.01,
    origin: "ten times the error of as many modes on the coarse grid, which SciPy gives",
  },
  measure() {
    const problem = dampedStrips(11), reference = referenceDamped(problem, { count: COUNT });
    const result = dualCraigBampton(problem, { count: COUNT, modes: 24 });
    const ratio = result.work.seconds / reference.work.seconds;
    return {
      value: worstDistance(result, reference.eigenvalues),
      remark:
        `To build and solve the model of ${result.reducedOrder} states took ${ratio.toFixed(1)} times as ` +
        "long as Arnoldi on the whole.",
    };
  },
}];
