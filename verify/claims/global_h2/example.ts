/** The paper's example, and what an independent SciPy computation finds for it. */
import { THIRD_ORDER } from "../../../datasets/lti.ts";
import { lti, type LtiProblem } from "../../../src/problems/lti.ts";

export const example = (order = 1): LtiProblem => lti({ ...THIRD_ORDER, order });

/** a1, b1 and the error of the two stable models. */
export const GLOBAL = [9.67961130844, 1.27992514345, 0.278424461586],
  LOCAL = [0.267106569177, -0.0437107545223, 0.398202521833];

/** a and b of the best model of order 2. */
export const SECOND_ORDER = [4.21905295776, 9.43807869847, 1.11256020421, -1.08146441774];
