/** Changes of units, by powers of two, for the matrices of an eigenproblem. They change no eigenvalue. */
import { largestMagnitude } from "../dense/entrywise.ts";
import { sumOf } from "../sums.ts";
import { sparseTimesSparse } from "./combine.ts";
import { powerOfTwoNear, type Scaling } from "./lu/scaling.ts";
import { SparseMatrix } from "./matrix.ts";
import { magnitudes } from "./norms.ts";

/** A scaling ends when no factor changes by more than this share. */
const SETTLED = 0.02, MOST_SWEEPS = 200;
/** Up to this ratio among the sizes of the rows, times that among the columns, a residual still shows every row. */
const EVEN = 1e6;
/** A similarity needs a coordinate this far out of balance, and must divide the product of the factors' sizes by as much. */
const WORTHWHILE = 100;

/** R A C. */
export function rescaled(A: SparseMatrix, { rows, columns }: Scaling): SparseMatrix {
  return sparseTimesSparse(SparseMatrix.diagonal(rows), sparseTimesSparse(A, SparseMatrix.diagonal(columns)));
}

/**
 * Sinkhorn's iteration on the rows, the columns and the matrices at once, until the entries of each have the mean
 * size 1. The matrices' own factors are dropped: they only keep the units of the parameters from deciding anything.
 */
export function commonScaling(matrices: readonly SparseMatrix[], hermitian: boolean): Scaling {
  const sizes = matrices.map((A) => magnitudes(A).withoutZeros()), { rows: n } = matrices[0];
  const factors = [matrices.length, n, n].map((length) => new Float64Array(length).fill(1));
  const [weights, rows, columns] = factors;
  for (let sweep = 0, settled = false; sweep < MOST_SWEEPS && !settled; sweep++) {
    settled = true;
    factors.forEach((own, side) => {
      const sums = new Float64Array(own.length), counts = new Int32Array(own.length);
      sizes.forEach((A, m) =>
        A.forEach((size, i, j) => {
          const at = side === 0 ? m : side === 1 ? i : j;
          sums[at] += size * weights[m] * rows[i] * columns[j];
          counts[at]++;
        })
      );
      sums.forEach((sum, at) => {
        const factor = counts[at] / sum;
        if (!(factor > 0 && factor < Infinity)) return;
        settled &&= Math.abs(factor - 1) <= SETTLED;
        own[at] *= factor;
      });
    });
  }
  if (!hermitian) return { rows: rows.map(powerOfTwoNear), columns: columns.map(powerOfTwoNear) };
  const both = rows.map((row, i) => powerOfTwoNear(Math.sqrt(row) * Math.sqrt(columns[i])));
  return { rows: both, columns: both };
}

/** The ratio of the largest to the least of some positive numbers. */
export function spreadOf(scales: Float64Array): number {
  return largestMagnitude(scales) * largestMagnitude(scales.map((scale) => 1 / scale));
}

/** The sums of the moduli in each row and column of R A C, as shares of the `total`. */
function sharesOf(A: SparseMatrix, scaling?: Scaling): Scaling & { total: number } {
  const { pointers, indices, values } = A.field === "real" ? A : magnitudes(A);
  const rows = new Float64Array(A.rows), columns = new Float64Array(A.cols);
  for (let j = 0; j < A.cols; j++) {
    for (let p = pointers[j]; p < pointers[j + 1]; p++) {
      const size = Math.abs(values[p]) * (scaling ? scaling.rows[indices[p]] * scaling.columns[j] : 1);
      rows[indices[p]] += size;
      columns[j] += size;
    }
  }
  const total = sumOf(columns) || 1;
  return { rows: rows.map((sum) => sum / total), columns: columns.map((sum) => sum / total), total };
}

/** The `commonScaling` of matrices whose rows or columns are far apart in size; none for others. */
export function scalingIfUneven(matrices: readonly SparseMatrix[], hermitian: boolean): Scaling | undefined {
  const shares = matrices.map((A) => sharesOf(A));
  const spreadIn = (group: readonly Scaling[], side: keyof Scaling): number =>
    spreadOf(group[0][side].map((_, i) => group.reduce((sum, own) => sum + own[side][i], 0)).filter(Boolean));
  // Without symmetry, small rows and large columns can cancel in a diagonal matrix, which would hide the others.
  const groups = hermitian ? [shares] : shares.map((own) => [own]);
  const isUneven = groups.some((group) => spreadIn(group, "rows") * spreadIn(group, "columns") > EVEN);
  return isUneven ? commonScaling(matrices, hermitian) : undefined;
}

/**
 * `scalingIfUneven` for the coefficients of a pencil or polynomial. For the largest eigenvalues the last one must end
 * up even, or they would look infinite.
 */
export function scalingOfCoefficients(
  matrices: readonly SparseMatrix[],
  hermitian: boolean,
  forLargest: boolean,
): Scaling | undefined {
  const first = scalingIfUneven(matrices, hermitian);
  const second = first && forLargest && scalingIfUneven([rescaled(matrices.at(-1)!, first)], hermitian);
  if (!first || !second) return first;
  const [rows, columns] = (["rows", "columns"] as const).map((side) =>
    first[side].map((factor, i) => factor * second[side][i])
  );
  return { rows, columns };
}

/**
 * A scaling of each factor of a product, the first applied first, under which as much leads into each coordinate as
 * out of it (Osborne 1960); none if that gains little. The rows of one factor undo the columns of the next.
 */
export function similarityIfUneven(factors: readonly SparseMatrix[]): Scaling[] | undefined {
  const units = factors.map(({ cols }) => new Float64Array(cols).fill(1));
  const scalingsOf = (units: Float64Array[]): Scaling[] =>
    units.map((columns, j) => ({ columns, rows: units[(j + 1) % units.length].map((unit) => 1 / unit) }));
  const given = factors.map((A) => sharesOf(A));
  let shares = given;
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    const ratios = shares.map(({ columns }, j) =>
      columns.map((out, i) => out && shares.at(j - 1)!.rows[i] / out || 1)
    );
    const worst = largestMagnitude(
      ratios.map((own) => Math.max(...[own, own.map((r) => 1 / r)].map(largestMagnitude))),
    );
    if (worst <= (sweep === 0 ? WORTHWHILE : 1 + 4 * SETTLED)) break;
    // All coordinates move at once, so each goes half of its way.
    ratios.forEach((own, j) => own.forEach((ratio, i) => units[j][i] *= Math.sqrt(Math.sqrt(ratio))));
    shares = scalingsOf(units).map((scaling, j) => sharesOf(factors[j], scaling));
  }
  const gain = shares.reduce((all, { total }, j) => all * (given[j].total / total), 1);
  return gain > WORTHWHILE ? scalingsOf(units.map((own) => own.map(powerOfTwoNear))) : undefined;
}
