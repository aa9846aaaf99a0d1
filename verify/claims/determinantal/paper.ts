/** Roots of bivariate systems by determinantal representations. */
import type { Paper } from "../../claim.ts";
import { denseClaims } from "./dense_systems.ts";
import { factoredClaims, monomialClaims } from "./representations.ts";
import { solverClaims } from "./solvers.ts";

/** Plestenjak and Hochstenbach (2015). */
export const paper: Paper = {
  number: 16,
  cite: "Plestenjak and Hochstenbach (2015)",
  title: "Roots of bivariate polynomial systems via determinantal representations",
  doi: "10.48550/arXiv.1506.02291",
  checklist: [
    "lin-full",
    "lin1",
    "lin1-sparse-tree",
    "lin2",
    "lin2-cubic",
    "lin2-quartic",
    "operator-determinants",
    "twopar-qz-clustered",
    "singular-staircase",
    "singular-rank-completing",
    "singular-projection",
    "newton-polish",
    "root-accuracy",
    "swap-retry",
    "projective-retry",
    "total-degree-homotopy",
    "resultant-reference",
    "size-khazanov",
    "size-quarez",
  ],
  claims: [...monomialClaims, ...factoredClaims, ...denseClaims, ...solverClaims],
};
