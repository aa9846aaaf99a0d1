/** Krylov-Schur Arnoldi on a pencil. */
import { z } from "zod";
import { abs, im, minus, re } from "../linalg/complex.ts";
import type { MatrixInput } from "../linalg/convert.ts";
import { largestMagnitude } from "../linalg/dense/entrywise.ts";
import type { Scalar } from "../linalg/field.ts";
import { checkedOptions, type Method, type Request } from "../problems/method.ts";
import type { OptionSchema } from "../problems/option_schema.ts";
import { Monitor } from "../problems/monitor.ts";
import type { PencilProblem } from "../problems/pencil.ts";
import type { Details } from "../problems/result.ts";
import { hermitianRitzPairs, withEigenspaces } from "./eigenspaces.ts";
import { inEvenUnits } from "./even_units.ts";
import { checkDistances } from "./far_shift.ts";
import { HermitianSpectrum } from "./hermitian_spectrum.ts";
import { krylovSchur, schurPairs } from "./krylov_schur.ts";
import { type Pairs, pencilBackwardErrors, type PencilResult, pencilResult } from "./pencil_result.ts";
import { spectralTransform } from "./spectral_transform.ts";
import { orderByTarget, type WantedPairs, wantedPairs } from "./target.ts";

/** The backward error beyond which a pair that converged for the operator is not one of the pencil. */
const WORST_ERROR = 1e-10;

/** Options of `arnoldi`. */
export interface ArnoldiOptions extends Request {
  /** The residual of a converged pair of the operator, relative to its eigenvalue (default 1e-13). */
  tol?: number;
  /** The dimension at which to restart (default 2 x count + 20). */
  maxSize?: number;
  /** The most restarts (default 1000). */
  maxRestarts?: number;
  /** 0 leaves out the fresh starts that find copies of multiple eigenvalues (default 1). */
  validate?: number;
  /** False works with products alone, and reaches only outer eigenvalues. */
  invert?: boolean;
  /** The first vector of the Krylov space. */
  start?: MatrixInput;
}

const options: OptionSchema<Omit<ArnoldiOptions, "start">> = z.object({
  tol: z.number().positive().max(0.1).optional()
    .describe("The residual of a converged pair of the operator, relative to its eigenvalue (default 1e-13)"),
  maxSize: z.int().min(2).optional().describe("The dimension at which to restart (default 2 x count + 20)"),
  maxRestarts: z.int().min(0).optional().describe("The most restarts (default 1000)"),
  validate: z.int().min(0).optional()
    .describe("0 leaves out the fresh starts that find copies of multiple eigenvalues (default 1)"),
  invert: z.boolean().optional().describe(
    "False works with products alone, and reaches only outer eigenvalues",
  ),
});

/** Whether the pairs of a Hermitian pencil are near enough to the shift to have digits. If not, the run falls short. */
function resolves(problem: PencilProblem, shift: Scalar, pairs: Pairs, monitor: Monitor): boolean {
  const spectrum = HermitianSpectrum.of(problem);
  if (!spectrum) return true;
  const sizes = spectrum.termSizes(pairs);
  return checkDistances(pairs.values.map((value) => abs(minus(value, shift))), [...sizes], monitor);
}

/** The wanted pairs, or those that converged. It tells the monitor if they fall short. */
export function arnoldiPairs(
  problem: PencilProblem,
  wanted: WantedPairs,
  settings: ArnoldiOptions,
  monitor: Monitor,
): Pairs & { complete: boolean; converged: boolean; details: Details } {
  const { operator, shift, eigenvalue, rank } = spectralTransform(problem, wanted, monitor, settings.invert);
  const form = monitor.phase(
    "iteration",
    () =>
      krylovSchur(
        operator,
        { ...settings, validate: settings.validate !== 0, count: wanted.count, rank },
        monitor,
      ),
  );
  if (!form.converged) {
    monitor.fallShort(
      "Arnoldi ran out of restarts, so eigenvalues may be missing. Give a target nearer to them.",
    );
  }
  return monitor.phase("extraction", () => {
    const found = problem.hermitian ? hermitianRitzPairs(problem, form.Q) : schurPairs(form);
    const all = problem.hermitian
      ? found
      : withEigenspaces(problem, { ...found, values: found.values.map(eigenvalue) });
    const best = orderByTarget(all.values, wanted).filter((j) => abs(all.values[j]) < Infinity).subarray(
      0,
      wanted.count,
    );
    const pairs = { values: Array.from(best, (j) => all.values[j]), vectors: all.vectors.takeColumns(best) };
    const worst = largestMagnitude(pencilBackwardErrors(problem, pairs));
    const accurate = worst <= Math.max(WORST_ERROR, 100 * (settings.tol ?? 0));
    if (!accurate) {
      monitor.fallShort(
        `Rounding has left a backward error of ${worst.toExponential(1)}: the shifted matrix, or B, is too ` +
          "ill-conditioned. Try another target, or fewer eigenvalues at a time.",
      );
    }
    const resolved = shift === undefined || resolves(problem, shift, pairs, monitor);
    const details: Details = shift === undefined
      ? { transformation: "none" }
      : { transformation: "shift-invert", shift: im(shift) === 0 ? re(shift) : [re(shift), im(shift)] };
    return { ...pairs, complete: form.converged, converged: form.converged && accurate && resolved, details };
  });
}

/** The eigenpairs nearest a target by shift-invert Arnoldi, or outer ones by products alone (Stewart 2001). */
export function arnoldi(problem: PencilProblem, settings: ArnoldiOptions = {}): PencilResult {
  checkedOptions(arnoldiMethod, settings);
  return inEvenUnits(problem, settings, (problem) => {
    const monitor = new Monitor(settings), wanted = wantedPairs(settings, problem);
    const pairs = arnoldiPairs(problem, wanted, settings, monitor);
    return { ...pencilResult("arnoldi", problem, wanted, pairs, monitor), details: pairs.details };
  });
}

/** The catalogue's entry. */
export const arnoldiMethod: Method<PencilProblem, typeof options> = {
  id: "arnoldi",
  kind: "pencil",
  role: "solver",
  summary: "Arnoldi with Krylov-Schur restarts, on the shifted inverse or on products alone",
  paper: "Stewart (2001)",
  options,
  run: (problem, request, settings) => arnoldi(problem, { ...request, ...settings }),
};
