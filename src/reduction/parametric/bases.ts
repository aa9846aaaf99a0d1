/** The bases of one component. Its rows are ordered with the interface first. */
import { findModes, requireCertificate } from "../../eigen/modes.ts";
import { Pencil } from "../../eigen/pencil.ts";
import { InputError } from "../../errors.ts";
import { columnNorms } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { countAbove } from "../../linalg/dense/numerical_rank.ts";
import { svd } from "../../linalg/dense/svd.ts";
import { range } from "../../linalg/indices.ts";
import { powerOfTwoNear } from "../../linalg/sparse/lu/scaling.ts";
import { spreadOf } from "../../linalg/sparse/units.ts";
import type { Monitor } from "../../problems/monitor.ts";
import type { ComponentMatrices } from "../../problems/parametric.ts";

/** Up to this ratio of the roots of their stiffnesses, DOFs count as being in one unit. */
const EVEN = 100;

/** The Craig-Bampton basis of one sample. */
export interface SampleBasis {
  /** [I; Psi], where Psi = -K_OO^-1 K_OA. */
  readonly C: DenseMatrix;
  /** [0; Phi], the mass-normalised modes with the interface held. */
  readonly N: DenseMatrix;
}

/** Constraint modes that are interpolated between the samples, or a single set, and normal modes that serve all. */
export interface FamilyBasis {
  readonly C: readonly DenseMatrix[];
  readonly N: DenseMatrix;
}

function belowInterface(size: number, interior: DenseMatrix): DenseMatrix {
  const padded = DenseMatrix.zeros(size + interior.rows, interior.cols);
  padded.rowRange(size).assign(interior);
  return padded;
}

/** The constraint modes of the first `size` rows, and up to `modes` normal modes. */
export function sampleBasis(
  name: string,
  { K, M }: ComponentMatrices,
  size: number,
  modes: number,
  monitor: Monitor,
): SampleBasis {
  const interior = range(size, K.rows), count = Math.min(modes, interior.length);
  if (interior.length === 0) return { C: DenseMatrix.identity(size), N: DenseMatrix.zeros(size, 0) };
  const pencil = new Pencil(K.block(interior, interior), M.block(interior, interior), {
    nameDofs: () => `the interior of ${name}`,
  });
  const floor = size > 0 ? pencil.floorAt(0) : pencil.findFloor();
  if (!floor) {
    throw new InputError(
      `With its interface held, the stiffness of ${name} is not positive definite, so it has no constraint modes. ` +
        "Check that it shares enough DOFs with its neighbours to be held by them.",
    );
  }
  const coupling = K.block(interior, range(0, size)).toDense();
  const C = belowInterface(size, size > 0 ? floor.factor.solve(coupling).scale(-1) : coupling).addDiagonal(1);
  if (count === 0 || pencil.M.nonzeros === 0) return { C, N: DenseMatrix.zeros(K.rows, 0) };
  const found = findModes(pencil, { count, nearest: -Infinity }, monitor, floor);
  requireCertificate(found, monitor);
  return { C, N: belowInterface(size, found.vectors) };
}

/** The left singular vectors of the blocks side by side whose values exceed `cutoff` times the largest. */
export function dominantSpan([first, ...others]: readonly DenseMatrix[], cutoff: number): DenseMatrix {
  const { U, values } = svd(DenseMatrix.beside(first, ...others));
  return U.columns(0, countAbove(values, cutoff)).clone();
}

/**
 * Factors for the rows of a mode, in which its length means something: 1, unless the stiffnesses of the DOFs are far
 * apart. Singular values would then see only the DOFs in small units.
 */
export function rowWeights({ K }: ComponentMatrices): Float64Array {
  const roots = K.diagonal().map((entry) => Math.sqrt(Math.abs(entry)));
  const isEven = spreadOf(roots.filter(Boolean)) <= EVEN;
  return roots.map((root) => isEven ? 1 : powerOfTwoNear(root || 1));
}

function interiorSpan(
  blocks: readonly DenseMatrix[],
  size: number,
  cutoff: number,
  weights: Float64Array,
): DenseMatrix {
  const weighted = blocks.map((block) => block.clone().scaleRows(weights).rowRange(size));
  return belowInterface(size, dominantSpan(weighted, cutoff)).scaleRows(weights.map((weight) => 1 / weight));
}

/** NX-PROM: the constraint modes of every sample, and the span of all their normal modes. */
export function nextGenerationBasis(
  samples: readonly SampleBasis[],
  cutoff: number,
  weights: Float64Array,
): FamilyBasis {
  const C = samples.map(({ C }) => C);
  return { C, N: interiorSpan(samples.map(({ N }) => N), C[0].cols, cutoff, weights) };
}

/**
 * MC-PROM: all modes of the samples in one fixed basis. Side by side they are rank deficient, so this takes C_0, and
 * the span of the changes from it and of the normal modes at unit length.
 */
export function multiComponentBasis(
  samples: readonly SampleBasis[],
  cutoff: number,
  weights: Float64Array,
): FamilyBasis {
  const [first, ...later] = samples.map(({ C }) => C),
    units = weights.slice(0, first.cols).map((weight) => 1 / weight);
  const changes = later.map((C) => C.clone().add(first, -1).scaleColumns(units));
  const normal = samples.map(({ N }) =>
    N.clone().scaleColumns(columnNorms(N.clone().scaleRows(weights)).map((length) => 1 / length))
  );
  return { C: [first], N: interiorSpan([...changes, ...normal], first.cols, cutoff, weights) };
}
