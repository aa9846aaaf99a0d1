/** Scaling of rows and columns, which makes pivoting independent of the units of equations and unknowns. */
import { largestMagnitude } from "../../dense/entrywise.ts";
import type { SparseMatrix } from "../matrix.ts";
import { magnitudes } from "../norms.ts";

const MOST_SWEEPS = 30;
/** Sums within this factor of 1 are balanced enough. */
const SPREAD = 1.25;

/** The diagonals of R and C in R A C. */
export interface Scaling {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

/** A power of two within a factor of two of a positive number. Scaling by it rounds nothing. */
export function powerOfTwoNear(value: number): number {
  return 2 ** Math.min(1023, Math.round(Math.log2(value)));
}

/**
 * Powers of two that bring the row and column sums of the moduli of a matrix near 1 (Sinkhorn and Knopp 1967).
 * Sums, not maxima: a dense row then has small entries, and what it gathers during elimination blocks no pivots.
 */
export function balance(A: SparseMatrix): Scaling {
  const { rows: n, pointers, indices, values } = A.field === "real" ? A : magnitudes(A);
  // Empty rows and columns keep this scale, which follows that of the others.
  const start = 1 / Math.sqrt(largestMagnitude(values) || 1);
  const rows = new Float64Array(n).fill(start), columns = rows.slice(), sums = new Float64Array(n);
  for (let sweep = 0, balanced = false; sweep < MOST_SWEEPS && !balanced; sweep++) {
    sums.fill(0);
    for (let j = 0; j < n; j++) {
      let sum = 0;
      for (let p = pointers[j]; p < pointers[j + 1]; p++) sum += Math.abs(values[p]) * rows[indices[p]];
      if (1 / sum < Infinity) columns[j] = 1 / sum;
      for (let p = pointers[j]; p < pointers[j + 1]; p++) {
        sums[indices[p]] += Math.abs(values[p]) * columns[j];
      }
    }
    balanced = true;
    for (let i = 0; i < n; i++) {
      if (1 / sums[i] === Infinity) continue;
      if (sums[i] * rows[i] > SPREAD || sums[i] * rows[i] < 1 / SPREAD) balanced = false;
      rows[i] = 1 / sums[i];
    }
  }
  return { rows: rows.map(powerOfTwoNear), columns: columns.map(powerOfTwoNear) };
}
