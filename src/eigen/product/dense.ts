/** Eigentuples of a product from the periodic Schur form of its factors, or of their projections. */
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { periodicEigenvectors, periodicSchur, sortPeriodicSchur } from "../../linalg/dense/periodic_schur.ts";
import { qr } from "../../linalg/dense/qr.ts";
import { inner, multiply } from "../../linalg/multiply.ts";
import { requireMemory } from "../../memory.ts";
import { type Cycle, productOf, type ProductTuple } from "./cycle.ts";
import { rankOf, type Wanted } from "./wanted.ts";

/** The wanted tuples of the small factors T_j, in the bases X_j, and the values of the Schur form. */
function tuplesOf(
  cycle: Cycle,
  X: readonly DenseMatrix[],
  T: DenseMatrix[],
  { aim, count }: Wanted,
): ProductTuple[] {
  const found = Math.min(count, T[0].rows), form = sortPeriodicSchur(periodicSchur(T), rankOf(aim), found);
  const vectors = periodicEigenvectors(form, found).map((Y, j) => multiply(X[j], Y));
  return form.values.slice(0, found).map((value, k) => (
    { ...cycle.tuple(vectors.map((Y) => Y.columns(k, k + 1))), value }
  ));
}

/**
 * The wanted tuples in the orthonormal bases of a partial periodic Schur form. Each value is the product of its own
 * gains, which the rounding errors of larger ones do not reach.
 */
export function tuplesIn(cycle: Cycle, X: readonly DenseMatrix[], wanted: Wanted): ProductTuple[] {
  if (X[0].cols === 0) return [];
  const T = cycle.factors.map((A, j) => inner(X[cycle.after(j)], A.apply(X[j])));
  return tuplesOf(cycle, X, T, wanted).map((tuple) => ({ ...tuple, value: productOf(tuple.gains) }));
}

/** The wanted tuples of the whole problem. QR factorisations, begun at the narrowest space, make the factors square. */
export function denseTuples(cycle: Cycle, wanted: Wanted): ProductTuple[] {
  const { rank, sizes, round } = cycle, X: DenseMatrix[] = [], T: DenseMatrix[] = [];
  const entries = sizes.reduce((sum, size) => sum + rank * (2 * size + 12 * rank), 0);
  requireMemory("The periodic Schur form", entries, () => "Use jacobi-davidson for a few eigenvalues.");
  X[round[0]] = DenseMatrix.identity(rank);
  for (const j of round) {
    const image = cycle.factors[j].apply(X[j]);
    const { Q, R } = image.rows > rank ? qr(image) : { Q: X[round[0]], R: image };
    [X[cycle.after(j)], T[j]] = [Q, R];
  }
  return tuplesOf(cycle, X, T, wanted);
}
