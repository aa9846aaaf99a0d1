/**
 * Scaling of the rows and columns of each equation, which changes no eigenvalue. A row in small units looks like a
 * zero one, and the operator determinants multiply the units of all equations, so without it ranks are misjudged.
 */
import { largestMagnitude } from "../linalg/dense/entrywise.ts";
import { sparseTimesSparse } from "../linalg/sparse/combine.ts";
import { powerOfTwoNear, type Scaling } from "../linalg/sparse/lu/scaling.ts";
import { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { magnitudes } from "../linalg/sparse/norms.ts";
import type { MultiparameterProblem } from "../problems/multiparameter.ts";
import { Equations } from "./equations.ts";
import { type Solution, solutionOf } from "./solutions.ts";

/** Up to this ratio of scales, multiplied over all equations, a problem is solved as it stands. */
const HARMLESS = 1e4;
/** The scaling ends when no factor changes by more than this share. */
const SETTLED = 0.02, MOST_SWEEPS = 200;

/** A problem's equations, in the units in which they are solved. */
export interface Equilibrated {
  readonly given: Equations;
  readonly equations: Equations;
  /** The solution of the given equations. It has the larger of its backward errors in the two. */
  restore(solution: Solution): Solution;
}

/**
 * Sinkhorn's iteration on the rows, the columns and the matrices at once, until the entries of each have the mean
 * size 1. The matrices' own factors are dropped: they only keep the units of the parameters from deciding anything.
 */
function scalingOf(matrices: readonly SparseMatrix[], hermitian: boolean): Scaling {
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

function spreadOf(scales: Float64Array): number {
  return largestMagnitude(scales) * largestMagnitude(scales.map((scale) => 1 / scale));
}

/** The equations with rows and columns of about one size. Hermitian ones stay so, and powers of two round nothing. */
export function equilibrated({ equations: matrices, hermitian }: MultiparameterProblem): Equilibrated {
  const given = new Equations(matrices), scalings = matrices.map((own) => scalingOf(own, hermitian));
  const spread = scalings.reduce((all, { rows, columns }) => all * spreadOf(rows) * spreadOf(columns), 1);
  if (spread <= HARMLESS) return asGiven(given);
  const equations = new Equations(matrices.map((own, i) => {
    const [left, right] = [scalings[i].rows, scalings[i].columns].map(SparseMatrix.diagonal);
    return own.map((A) => sparseTimesSparse(left, sparseTimesSparse(A, right)));
  }));
  const restore = ({ value, vectors, backwardError }: Solution): Solution => {
    const solution = solutionOf(
      given,
      value,
      vectors.map((x, i) => x.clone().scaleRows(scalings[i].columns)),
    );
    return { ...solution, backwardError: Math.max(backwardError, solution.backwardError) };
  };
  return { given, equations, restore };
}

/** The equations without any scaling. */
export function asGiven(given: Equations): Equilibrated {
  return { given, equations: given, restore: (solution) => solution };
}
