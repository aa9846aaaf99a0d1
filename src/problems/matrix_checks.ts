/** Checks of the matrices that users give. */
import { InputError } from "../errors.ts";
import { largestMagnitude } from "../linalg/dense/entrywise.ts";
import { type Indices, indicesWhere } from "../linalg/indices.ts";
import { combine } from "../linalg/sparse/combine.ts";
import { diagnose, passesConjugateGradients } from "../linalg/sparse/definiteness.ts";
import { isPositiveDefinite } from "../linalg/sparse/factorise.ts";
import { SparseMatrix } from "../linalg/sparse/matrix.ts";

/** Exports with 7 digits, the fewest in common use, leave relative errors below this. */
export const EXPORT_ROUNDING = 2e-6;

/** Asymmetry below this comes from the order of a sum, and deserves no notice. */
export const ARITHMETIC_ROUNDING = 1e-13;

type Namer = (dofs: Indices) => string;

/** The median of stiffness / mass over the DOFs that have both; 1 if there is none. */
export function medianRatio(stiffness: Float64Array, mass: Float64Array): number {
  const ratios = stiffness.map((k, i) => k / mass[i]).filter((ratio) => ratio > 0 && ratio < Infinity).sort();
  return ratios[ratios.length >> 1] ?? 1;
}

/** Requires real square matrices of one order. */
export function requireSquare(matrices: Record<string, SparseMatrix>): void {
  const [[firstName, first]] = Object.entries(matrices);
  for (const [name, { rows, cols, field }] of Object.entries(matrices)) {
    if (rows !== cols || rows === 0) {
      throw new InputError(`${name} must be square and not empty, but it is ${rows} x ${cols}.`);
    }
    if (field !== "real") throw new InputError(`${name} is complex, but a structure has real matrices.`);
    if (rows !== first.rows) {
      throw new InputError(
        `The sizes differ: ${firstName} is ${first.rows} x ${first.rows} and ${name} is ${rows} x ${rows}. ` +
          "Export both from the same model, with the same constraints.",
      );
    }
  }
}

/** Whether pattern and values are symmetric to the bit; one pass, no copy. */
function isExactlySymmetric({ cols, pointers, indices, values }: SparseMatrix): boolean {
  const next = pointers.slice();
  for (let j = 0; j < cols; j++) {
    for (let p = pointers[j]; p < pointers[j + 1]; p++) {
      const i = indices[p], mirror = next[i]++;
      if (mirror >= pointers[i + 1] || indices[mirror] !== j || values[mirror] !== values[p]) return false;
    }
  }
  return true;
}

/** The side of the diagonal that holds entries, if only one does. */
export function loneTriangle(A: SparseMatrix): "lower" | "upper" | undefined {
  let lower = false, upper = false;
  A.forEach((value, i, j) => {
    lower ||= i > j && value !== 0;
    upper ||= i < j && value !== 0;
  });
  return lower === upper ? undefined : lower ? "lower" : "upper";
}

/** The symmetric part of a finite matrix that is symmetric but for rounding, or the whole of one stored as a triangle. */
export function checkedSymmetric(
  name: string,
  A: SparseMatrix,
  nameDofs: Namer,
  notices: string[],
): SparseMatrix {
  if (!Number.isFinite(largestMagnitude(A.values))) {
    A.forEach((value, i, j) => {
      if (Number.isFinite(value)) return;
      throw new InputError(
        `${name} holds ${value} at ${nameDofs(i === j ? [i] : [i, j])}. Entries must be finite.`,
      );
    });
  }
  if (isExactlySymmetric(A)) return A;
  const transpose = A.transpose(), root = A.diagonal().map((value) => Math.sqrt(Math.abs(value)));
  let worst = { size: 0, i: 0, j: 0 };
  combine(1, A, -1, transpose).forEach((difference, i, j) => {
    if (i <= j || difference === 0) return;
    const size = Math.abs(difference) /
      Math.max(root[i] * root[j], Math.abs(A.get(i, j)), Math.abs(A.get(j, i)));
    if (size > worst.size) worst = { size, i, j };
  });
  const { size, i, j } = worst;
  if (size > EXPORT_ROUNDING) {
    const triangle = loneTriangle(A);
    if (triangle) {
      notices.push(
        `${name} holds only its ${triangle} triangle; the other is taken as its mirror image.`,
      );
      return combine(1, A, 1, transpose.map((value, row, col) => row === col ? 0 : value));
    }
    throw new InputError(
      `${name} is not symmetric: between ${nameDofs([i, j])} it holds ${A.get(i, j)} one way and ` +
        `${A.get(j, i)} the other. A structure needs symmetric matrices.`,
    );
  }
  if (size > ARITHMETIC_ROUNDING) {
    notices.push(`${name} is symmetric only to ${size.toExponential(1)}; its symmetric part is used.`);
  }
  return combine(0.5, A, 0.5, transpose);
}

/** Requires that no motion has a negative mass beyond rounding. Returns whether M is well conditioned too. */
export function requireSemidefiniteMass(M: SparseMatrix, nameDofs: Namer): boolean {
  // A DOF without mass of its own is measured against the noise that the heaviest one leaves.
  const diagonal = M.diagonal(), noise = ARITHMETIC_ROUNDING * largestMagnitude(diagonal);
  const allowance = diagonal.map((mass) => 4 * EXPORT_ROUNDING * Math.abs(mass) + noise);
  const negative = indicesWhere(M.rows, (i) => diagonal[i] < -allowance[i]);
  if (negative.length > 0) {
    throw new InputError(`M is indefinite: its diagonal is negative at ${nameDofs(negative)}.`);
  }
  const terms = [[1, M], [1, SparseMatrix.diagonal(allowance)]] as const;
  if (passesConjugateGradients(terms)) return true;
  if (isPositiveDefinite(terms)) return false;
  throw new InputError(
    `M is indefinite beyond rounding: a motion of ${nameDofs(diagnose(terms).rows)} has a negative mass. ` +
      "Check the densities and the coupling terms there, and that the files are in the order K, M.",
  );
}
