/** The reference for linear systems: the full-order model with its H2 norm. */
import { z } from "zod";
import type { LtiProblem } from "../../problems/lti.ts";
import type { Method, Request } from "../../problems/method.ts";
import { Monitor } from "../../problems/monitor.ts";
import { h2Norm } from "./norm.ts";
import { faithfulTransfer } from "./faithful_transfer.ts";
import { type H2Result, h2Result, requireNoSpectrum } from "./result.ts";

/** The system itself. Its coefficients are empty where they could not represent it. */
export function referenceLti(problem: LtiProblem, request: Request = {}): H2Result {
  requireNoSpectrum(request);
  const monitor = new Monitor(request), norm = monitor.phase("norm", () => h2Norm(problem));
  const transfer = monitor.phase("coefficients", () => faithfulTransfer(problem));
  if (!transfer) {
    monitor.notice(
      "The coefficients of the full transfer function are left out: they would not be accurate.",
    );
  }
  const { numerator = [], denominator = [] } = transfer ?? {};
  return h2Result("reference", {
    h2Error: 0,
    h2Norm: norm,
    numerator,
    denominator,
    globallyOptimal: false,
    stationaryPoints: [],
  }, monitor);
}

/** The entry of the catalogue. */
export const ltiReferenceMethod: Method<LtiProblem> = {
  id: "reference",
  kind: "lti",
  role: "reference",
  summary: "The full-order model, with its H2 norm from the factor of its Gramian",
  paper: "Hammarling (1982)",
  options: z.object({}),
  run: (problem, request) => referenceLti(problem, request),
};
