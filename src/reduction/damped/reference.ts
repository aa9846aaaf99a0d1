/** The complex modes of the assembled structure, which every reduction is measured against. */
import { z } from "zod";
import { referencePolynomialPairs } from "../../eigen/jacobi_davidson/polynomial_reference.ts";
import { schurPairs } from "../../eigen/krylov_schur.ts";
import { orderByTarget } from "../../eigen/target.ts";
import { divide, simplify } from "../../linalg/complex.ts";
import { largestMagnitude } from "../../linalg/dense/entrywise.ts";
import { regularCholesky } from "../../linalg/sparse/definiteness.ts";
import type { DampedProblem } from "../../problems/damped.ts";
import type { Method, Request } from "../../problems/method.ts";
import { Monitor } from "../../problems/monitor.ts";
import { polynomial } from "../../problems/polynomial.ts";
import { Body } from "./body.ts";
import { type DampedResult, dampedResult, wantedPoles, withRigidModes } from "./result.ts";
import { complexModes, halves, rigidStates } from "./state_space.ts";

/** Eigenvalues found beyond those wanted, since a reduced model may put the last few in another order. */
const SPARE = 4;
/** A larger backward error is no reference. */
const WORST_RESIDUAL = 1e-8;

/**
 * The eigenvalues of least modulus, or those nearest a target, with their complex mode shapes. A rigid motion gives
 * the eigenvalue 0, and gives it twice if no damper resists it.
 */
export function referenceDamped(problem: DampedProblem, request: Request = {}): DampedResult {
  const monitor = new Monitor(request), wanted = wantedPoles(problem, request), { K, C, M } = problem;
  if (wanted.target !== "smallest") {
    const near = referencePolynomialPairs(polynomial({ coefficients: [K, C, M] }), { ...request, ...wanted });
    const pairs = { values: near.eigenvalues, vectors: near.vectors };
    return { ...dampedResult("reference", problem, wanted, pairs, monitor), ...near };
  }
  const body = monitor.phase("rigid modes", () => new Body(problem, "The structure", monitor));
  const pairs = monitor.phase("complex modes", () => {
    const rigid = rigidStates(body), [regular, generalised] = halves(rigid);
    const { basis, T } = complexModes(body, Math.max(0, wanted.count + SPARE - rigid.cols), rigid);
    const found = schurPairs({ Q: halves(basis)[0], T });
    const values = found.values.map((theta) => simplify(divide(1, theta))),
      order = orderByTarget(values, wanted);
    return withRigidModes(regular.clone().add(generalised), {
      values: Array.from(order, (j) => values[j]),
      vectors: found.vectors.takeColumns(order),
    });
  });
  const count = Math.min(wanted.count, pairs.values.length);
  if (count < wanted.count && regularCholesky([[1, M]])) {
    monitor.fallShort(
      `Of the ${wanted.count} eigenvalues, ${
        wanted.count - count
      } are too far above the least to tell from infinity. ` +
        "Give a target near them.",
    );
  } else if (count < wanted.count) {
    monitor.notice(
      `M is singular, and only ${count} eigenvalues are finite; ${wanted.count} were asked for.`,
    );
  }
  const result = dampedResult("reference", problem, { ...wanted, count }, pairs, monitor);
  const worst = largestMagnitude(result.residuals.filter((_, j) => result.eigenvalues[j] !== 0));
  if (worst <= WORST_RESIDUAL) return result;
  const notice =
    `Rounding has left a backward error of ${worst.toExponential(1)}: the eigenvalues span too ` +
    "wide a range. Ask for fewer, or give a target near those you want.";
  return { ...result, converged: false, notices: [...result.notices, notice] };
}

const options = z.object({});

/** The catalogue's entry. */
export const dampedReferenceMethod: Method<DampedProblem, typeof options> = {
  id: "reference",
  kind: "damped",
  role: "reference",
  summary:
    "Complex modes by Krylov-Schur on the inverse state-space form, with the rigid states projected out",
  paper: "Stewart (2001); Gruber and Rixen (2018)",
  options,
  run: (problem, request) => referenceDamped(problem, request),
};
