/** From the pairs that a method found to the result that users see. */
import { abs, conj, negate, phase, re, simplify } from "../linalg/complex.ts";
import { columnNorms, largestMagnitude, moduli, norm } from "../linalg/dense/entrywise.ts";
import type { DenseMatrix } from "../linalg/dense/matrix.ts";
import type { Scalar } from "../linalg/field.ts";
import { estimateNorm } from "../linalg/iterative/norm_estimate.ts";
import { multiply } from "../linalg/multiply.ts";
import { asPreconditioner } from "../linalg/operator.ts";
import { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { magnitudes, sparseNorm } from "../linalg/sparse/norms.ts";
import type { Coefficient } from "../problems/coefficient.ts";
import type { Monitor } from "../problems/monitor.ts";
import type { PencilProblem } from "../problems/pencil.ts";
import type { Result } from "../problems/result.ts";
import { orderByTarget, type WantedPairs } from "./target.ts";

const POWER_STEPS = 8;
/** The share of its norm that a matrix is taken to have even where a vector meets only its zeros. */
const LEAST_SHARE = 1e-9;

/** Eigenvalues with a column each, in any order and of any length. */
export interface Pairs {
  readonly values: readonly Scalar[];
  readonly vectors: DenseMatrix;
}

/** Eigenpairs in the order of their target, with vectors of length 1. */
export interface PencilResult extends Result<Scalar> {
  /** From the reference only: an inertia count agrees that no eigenvalue was missed. */
  certified?: boolean;
}

const norms = new WeakMap<Coefficient, number>();

/** The 1-norm of a matrix; for an operator a lower estimate of its 2-norm, at no counted product; 1 for none. */
export function normOf(A?: Coefficient): number {
  if (!A) return 1;
  if (!norms.has(A)) {
    const isMatrix = A instanceof SparseMatrix;
    norms.set(
      A,
      isMatrix ? sparseNorm(A, "one") : estimateNorm(asPreconditioner(A, "The operator"), POWER_STEPS),
    );
  }
  return norms.get(A)!;
}

/** For each column x, the length of |A| |x|: rounding errors in A x are relative to it. It counts no product. */
export function termSizes(A?: Coefficient): (X: DenseMatrix) => Float64Array {
  if (!(A instanceof SparseMatrix)) return (X) => columnNorms(X).map((length) => normOf(A) * length);
  const sizes = magnitudes(A), least = LEAST_SHARE * normOf(A);
  return (X) => {
    const lengths = columnNorms(X);
    return columnNorms(multiply(sizes, moduli(X))).map((size, j) => size + least * lengths[j]);
  };
}

/** |A x - lambda B x| / ((|A| + |lambda| |B|) |x|) with the norms of `normOf`, at no counted product. */
export function pencilBackwardErrors(
  { A, B }: Pick<PencilProblem, "A" | "B">,
  { values, vectors }: Pairs,
): number[] {
  const mapA = asPreconditioner(A, "A"), mapB = B && asPreconditioner(B, "B");
  return values.map((value, j) => {
    const given = vectors.columns(j, j + 1),
      x = typeof simplify(value) === "number" ? given : given.asField("complex");
    const Ax = mapA.apply(x), Bx = mapB?.apply(x) ?? x, isFinite = abs(value) < Infinity;
    const residual = norm(
      isFinite ? Ax.asField(Bx.field === "real" ? Ax.field : "complex").add(Bx, negate(value)) : Bx,
    );
    return residual === 0
      ? 0
      : residual / ((isFinite ? normOf(A) + abs(value) * normOf(B) : normOf(B)) * norm(x));
  });
}

/** A copy with columns of length 1 whose first large entry is real and positive. It is real if it can be. */
export function unitVectors(X: DenseMatrix): DenseMatrix {
  const unit = X.clone(), lengths = columnNorms(X);
  for (let j = 0; j < X.cols; j++) {
    const x = unit.columns(j, j + 1), sizes = moduli(x).data, large = 0.7 * largestMagnitude(sizes);
    const at = sizes.findIndex((size) => size >= large);
    if (!(large > 0)) continue;
    x.scale(simplify(conj(phase(x.getComplex(at, 0))))).set(at, 0, sizes[at]);
    x.scale(1 / lengths[j]);
  }
  return unit.field === "complex" && norm(unit.imaginaryPart()) === 0 ? unit.realPart() : unit;
}

/**
 * The result for the most wanted of `pairs`. A list that is too short makes it unconverged, unless it is `complete`:
 * the problem has no more finite eigenvalues. Another kind of problem gives its own `backwardErrors` for the pencil.
 */
export function pencilResult(
  method: string,
  problem: Pick<PencilProblem, "A" | "B"> | { backwardErrors(pairs: Pairs): number[] },
  wanted: WantedPairs,
  pairs: Pairs & { readonly complete?: boolean },
  monitor: Monitor,
): PencilResult {
  const chosen = orderByTarget(pairs.values, wanted).filter((j) => abs(pairs.values[j]) < Infinity)
    .subarray(0, wanted.count);
  const eigenvalues = Array.from(chosen, (j) => (wanted.hermitian ? re : simplify)(pairs.values[j]));
  const { vectors, residuals } = monitor.phase("residuals", () => {
    const found = { values: eigenvalues, vectors: unitVectors(pairs.vectors.takeColumns(chosen)) };
    const residuals = "backwardErrors" in problem
      ? problem.backwardErrors(found)
      : pencilBackwardErrors(problem, found);
    return { ...found, residuals };
  });
  if (chosen.length < wanted.count && pairs.complete) {
    monitor.notice(
      `B is singular, and only ${chosen.length} eigenvalues are finite; ${wanted.count} were asked for.`,
    );
  } else if (chosen.length < wanted.count) {
    monitor.fallShort(
      `Only ${chosen.length} of the ${wanted.count} eigenvalues that were asked for were found.`,
    );
  }
  return { ...monitor.close(method), eigenvalues, vectors, residuals };
}
