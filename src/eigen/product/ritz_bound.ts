/** How close a Ritz tuple is to an eigentuple, given how close the spaces are (Hochstenbach 2006, Theorem 3.2). */
import { abs } from "../../linalg/complex.ts";
import { norm } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { unscaled } from "../../linalg/dense/scaled.ts";
import { norm2, singularValues } from "../../linalg/dense/svd.ts";
import { inner, multiply } from "../../linalg/multiply.ts";
import { projector } from "../jacobi_davidson/correction.ts";
import type { ProductTuple } from "./cycle.ts";
import { blockDiagonal, cyclicOperator, rootOf } from "./cyclic.ts";
import { standardExtraction } from "./extraction.ts";
import { completed } from "./frame.ts";
import type { ProductSpaces } from "./spaces.ts";

function largestSine(bases: readonly DenseMatrix[], { vectors }: ProductTuple): number {
  return Math.max(...bases.map((V, j) => norm(projector(V).apply(vectors[j]))));
}

/**
 * The largest sine between a vector of the Ritz tuple nearest to an exact one and its exact vector, and the bound
 * sqrt(1 + m xi^2 gamma^2 / delta^2) max sin(V_j, x_j). The spaces have at least two vectors, and none locked.
 */
export function ritzVectorBound(spaces: ProductSpaces, exact: ProductTuple): { sine: number; bound: number } {
  const { cycle, size } = spaces, m = cycle.length, nu = rootOf(exact.value, m);
  const { best } = standardExtraction(unscaled(exact.value))(spaces);
  const V = spaces.vectors(best.map(() => DenseMatrix.identity(size)));
  // The lengths that the x_j have when every factor has the gain nu.
  let length = 1;
  const lengths = exact.gains.map((gain) => length *= abs(gain) / abs(nu));
  const xi = Math.max(...lengths) / Math.min(...lengths);
  const gamma = Math.max(
    ...cycle.factors.map((A, j) => norm2(projector(V[j]).apply(A.applyAdjoint!(V[cycle.after(j)])))),
  );
  const N = blockDiagonal(V.map((basis, j) => multiply(basis, completed(best[j], size).columns(1))));
  const delta = singularValues(inner(N, cyclicOperator(cycle, V.map(() => nu)).apply(N))).at(-1)!;
  const growth = xi * gamma / delta;
  return {
    sine: largestSine(spaces.vectors(best), exact),
    bound: Math.sqrt(1 + m * growth * growth) * largestSine(V, exact),
  };
}
