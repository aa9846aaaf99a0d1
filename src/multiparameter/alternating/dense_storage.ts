/** Full matrices: the eigenvalues without vectors, and then one vector by inverse iteration. */
import { abs } from "../../linalg/complex.ts";
import { weightedSum } from "../../linalg/dense/blocks.ts";
import { cholesky, tryCholesky } from "../../linalg/dense/cholesky.ts";
import { norm } from "../../linalg/dense/entrywise.ts";
import { lu } from "../../linalg/dense/lu.ts";
import type { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { symmetricEigenvalues } from "../../linalg/dense/symmetric_eigen.ts";
import { substitute } from "../../linalg/dense/triangular.ts";
import { withWorkspace } from "../../linalg/workspace.ts";
import { inverseIteration, type Storage, type Weights } from "./storage.ts";

function isDiagonal(A: DenseMatrix): boolean {
  const column = (j: number): DenseMatrix => A.block(j + 1, j, A.rows - j - 1, 1);
  return A.diagonal().every((_, j) => norm(column(j)) === 0);
}

/** The storage of [A_i0, A_i1, A_i2]. A diagonal right side makes the problem a standard one by scaling alone. */
export function denseStorage(matrices: readonly DenseMatrix[]): Storage {
  const diagonal = matrices.map(isDiagonal);
  const sum = (weights: Weights): DenseMatrix => weightedSum(weights, matrices).addDiagonal(weights[3]);
  return {
    isPositiveDefinite: (weights) => tryCholesky(sum(weights)) !== undefined,
    pencil(left, right) {
      const L = sum(left), R = sum(right);
      const withCopy = <T>(use: (copy: DenseMatrix) => T): T =>
        withWorkspace((borrow) => use(borrow(L.rows, L.cols, L.field).assign(L)));
      const standard = (copy: DenseMatrix): DenseMatrix => {
        if (diagonal.every((is, k) => is || right[k] === 0)) {
          const scales = R.diagonal().map((entry) => 1 / Math.sqrt(entry));
          return copy.scaleRows(scales).scaleColumns(scales);
        }
        const G = cholesky(R, "The right side of an inner problem").L;
        return substitute(G, substitute(G, copy), { side: "right", op: "T" });
      };
      return {
        eigenvalue: (below) => withCopy((copy) => symmetricEigenvalues(standard(copy)))[below],
        eigenvector: (value) =>
          inverseIteration(R, value, (norm(L) || 1) / norm(R), (shift) => {
            const { U, solve } = withCopy((copy) => lu(copy.add(R, -shift)));
            return U.diagonal().every((_, k) => abs(U.getComplex(k, k)) > 0) ? solve : undefined;
          }),
      };
    },
  };
}
