/** The harmonic response (K (1 + i gamma) - omega^2 M) u = f, at many frequencies for one factorisation. */
import { eigenvalueAt } from "../../eigen/modal_result.ts";
import type { Floor, Pencil } from "../../eigen/pencil.ts";
import { InputError } from "../../errors.ts";
import { abs, divide, minus, times } from "../../linalg/complex.ts";
import { columnNorms, mirrorLower, norm } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { symmetricEigen } from "../../linalg/dense/symmetric_eigen.ts";
import type { Complex } from "../../linalg/field.ts";
import { orthogonalise } from "../../linalg/iterative/gram_schmidt.ts";
import { multiply } from "../../linalg/multiply.ts";
import type { Excitation } from "../../problems/excitation.ts";
import type { Monitor } from "../../problems/monitor.ts";

/** The complex amplitudes of a forced response. */
export interface ForcedResponse {
  /** The frequencies of the load, in cycles per unit of time. */
  readonly frequenciesHz: readonly number[];
  /** The DOFs that were watched. */
  readonly outputs: readonly number[];
  /** For each output, its displacement at each frequency. */
  readonly displacements: readonly (readonly Complex[])[];
}

/** The residual of the transformed system, relative to its right-hand side, that every frequency must reach. */
const TOLERANCE = 1e-11;
/** About two steps are needed for each mode below the highest frequency. */
const FIRST_STEPS = 24, MOST_STEPS = 1500;
/** A new direction this small beside the image that it came from is rounding: the space is invariant. */
const INVARIANT = 1e-14;
/** An eigenvalue below zero by this share of the low diagonal ratio is no rounding. */
const UNSTABLE = 1e-8;

/** A shift on the scale of the frequencies, so that rigid modes do not drown the others. An unstable K has none. */
function floorFor(pencil: Pencil, frequenciesHz: readonly number[]): Floor | undefined {
  if (frequenciesHz.includes(0) && !pencil.floorAt(0) && pencil.diagnoseAt(0).singular) {
    throw new InputError("K is singular, so there is no response at 0 Hz. Begin at a higher frequency.");
  }
  const highest = frequenciesHz.reduce((most, hertz) => Math.max(most, hertz));
  const depth = eigenvalueAt(highest) / 4, floor = pencil.floorAt(-depth) ?? pencil.findFloor();
  return -floor.shift <= Math.max(depth, UNSTABLE * pencil.ratios.low) ? floor : undefined;
}

/**
 * The displacements are `basis` times `amplitudes`, which has a column per frequency. With K - sigma M = G G^T and
 * z = omega^2 / (1 + i gamma), each system is (I - (z - sigma) G^-1 M G^-T) G^T u = G^-1 f / (1 + i gamma). So all
 * share one Lanczos basis, which grows until each has converged.
 */
function solveShifted(
  pencil: Pencil,
  { shift, factor }: Floor,
  load: DenseMatrix,
  { damping, frequenciesHz }: Excitation,
  monitor: Monitor,
): { basis: DenseMatrix; amplitudes: DenseMatrix } {
  const loss = { re: 1, im: damping };
  const offsets = frequenciesHz.map((hertz) => minus(divide(eigenvalueAt(hertz), loss), shift));
  const start = factor.solveLower(load), length = norm(start), limit = Math.min(pencil.order, MOST_STEPS);
  if (length === 0) return { basis: load, amplitudes: DenseMatrix.zeros(1, offsets.length) };
  const diagonal: number[] = [], coupling: number[] = [];
  for (let V = start.scale(1 / length), m = 0, goal = Math.min(FIRST_STEPS, limit);;) {
    V = DenseMatrix.beside(V, DenseMatrix.zeros(V.rows, goal - m));
    for (; m < goal && coupling.at(-1) !== 0; m++) {
      const known = V.columns(0, m + 1),
        w = factor.congruence(pencil.M, V.columns(m, m + 1), V.columns(m + 1, m + 2));
      const image = norm(w), along = orthogonalise(w, known);
      const rest = norm(w) > INVARIANT * image && m + 1 < pencil.order ? norm(w) : 0;
      diagonal.push(along.get(m, 0));
      coupling.push(rest);
      if (rest > 0) w.scale(1 / rest);
    }
    monitor.progress();
    const T = DenseMatrix.of(m, m, (i, j) => i === j ? diagonal[j] : i === j + 1 ? coupling[j] : 0);
    const { values, vectors: S } = symmetricEigen(mirrorLower(T));
    const modal = (i: number, k: number): Complex =>
      divide(S.get(0, i), minus(1, times(offsets[k], values[i])));
    const Y = multiply(S, DenseMatrix.of(m, offsets.length, modal, "complex"));
    const resonant = columnNorms(Y).findIndex((size) => !Number.isFinite(size));
    if (resonant >= 0) {
      throw new InputError(`The response at ${frequenciesHz[resonant]} Hz is infinite. Give some damping.`);
    }
    const converged = offsets.every((offset, k) =>
      abs(offset) * coupling[m - 1] * abs(Y.getComplex(m - 1, k)) <= TOLERANCE
    );
    if (converged || m === limit) {
      if (!converged) {
        monitor.fallShort(`The response did not converge in ${m} steps. Lower the highest frequency.`);
      }
      return { basis: factor.solveUpper(V.columns(0, m)), amplitudes: Y.scale(divide(length, loss)) };
    }
    goal = Math.min(limit, Math.ceil(1.5 * m));
  }
}

/** How the coordinates of a pencil stand to the DOFs that loads and outputs name. */
export interface Coordinates {
  /** The rows of displacements and of loads. */
  readonly dofs: Int32Array;
  expand(coordinates: DenseMatrix): DenseMatrix;
  project(loads: DenseMatrix): DenseMatrix;
}

/** The response of a full or a reduced model; undefined without a load or without frequencies. */
export function forcedResponse(
  pencil: Pencil,
  { dofs, expand, project }: Coordinates,
  excitation: Excitation | undefined,
  monitor: Monitor,
): ForcedResponse | undefined {
  if (!excitation?.frequenciesHz.length) return undefined;
  return monitor.phase("response", () => {
    const { loads, outputs, frequenciesHz } = excitation, f = DenseMatrix.zeros(dofs.length, 1);
    const floor = floorFor(pencil, frequenciesHz);
    if (!floor) return void monitor.fallShort("K is indefinite, so there is no steady response.");
    for (const { dof, value } of loads) f.data[dofs.indexOf(dof)] += value;
    const { basis, amplitudes } = solveShifted(pencil, floor, project(f), excitation, monitor);
    const U = multiply(expand(basis).takeRows(outputs.map((dof) => dofs.indexOf(dof))), amplitudes);
    const displacements = outputs.map((_, i) => frequenciesHz.map((_, k) => U.getComplex(i, k)));
    return { frequenciesHz, outputs, displacements };
  });
}

/** One row of a table of responses. The phase is in degrees. */
export interface ResponseRow {
  dof: number;
  frequencyHz: number;
  amplitude: number;
  phase: number;
}

/** For each output, a row per frequency. */
export function responseRows({ frequenciesHz, outputs, displacements }: ForcedResponse): ResponseRow[][] {
  return outputs.map((dof, i) =>
    displacements[i].map((u, k) => ({
      dof,
      frequencyHz: frequenciesHz[k],
      amplitude: abs(u),
      phase: Math.atan2(u.im, u.re) * 180 / Math.PI,
    }))
  );
}

/** For each output, the row with the largest amplitude. */
export function peaksOf(response: ForcedResponse): ResponseRow[] {
  return responseRows(response).map((rows) =>
    rows.reduce((top, row) => row.amplitude > top.amplitude ? row : top)
  );
}
