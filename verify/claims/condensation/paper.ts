/** Guyan reduction and the estimate of its eigenvalue errors. */
import type { Paper } from "../../claim.ts";
import { estimatorClaims } from "./estimator.ts";
import { methodClaims } from "./identities.ts";

/** Kim and Lee (2014). */
export const paper: Paper = {
  number: 1,
  cite: "Kim and Lee (2014)",
  title: "An accurate error estimator for Guyan reduction",
  doi: "10.1016/j.cma.2014.05.002",
  checklist: [
    "full-order-eig",
    "guyan",
    "kidder-recovery",
    "exact-dynamic-condensation",
    "relative-eigenvalue-error",
    "guyan-error-estimator",
    "guyan-shift-invert",
    "master-selection-ratio",
    "mitc4-shell",
  ],
  claims: [...estimatorClaims, ...methodClaims],
};
