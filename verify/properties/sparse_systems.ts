/** Sparse systems of both fields, and their real forms, on which plain real loops can check any result. */
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import type { Field, Scalar } from "../../src/linalg/field.ts";
import type { Matrix } from "../../src/linalg/multiply.ts";
import type { Random } from "../../src/linalg/random.ts";
import { combine, kronecker } from "../../src/linalg/sparse/combine.ts";
import { SparseMatrix } from "../../src/linalg/sparse/matrix.ts";
import { Triplets } from "../../src/linalg/sparse/triplets.ts";

/** [re -im; im re], whose sums, products and transposes are those of the matrix. */
export function realForm(A: Matrix): DenseMatrix {
  const D = A instanceof DenseMatrix ? A : A.toDense(), { rows, cols } = D;
  return DenseMatrix.of(2 * rows, 2 * cols, (i, j) => {
    const { re, im } = D.getComplex(i % rows, j % cols);
    return i < rows === j < cols ? re : i < rows ? -im : im;
  });
}

/** The matrix with entries of about these sizes and random signs or phases, and no entry where the size is 0. */
export function randomSparse(
  rows: number,
  cols: number,
  field: Field,
  random: Random,
  size: (i: number, j: number) => number,
): SparseMatrix {
  const entries = new Triplets(rows, cols, field),
    part = (): number => (random() < 0.5 ? -1 : 1) * (1 + random()) / 2;
  for (let j = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++) {
      const scale = size(i, j);
      if (scale !== 0) entries.add(i, j, scale * part(), scale * part());
    }
  }
  return entries.compress();
}

/** T x I + I x T - shift I on a square grid, with T = tridiag(-1 - wind, 2, -1 + wind). */
export function convectionDiffusion(side: number, wind: number, shift: Scalar = 0): SparseMatrix {
  const entries = [-1 + wind, 2, -1 - wind], I = SparseMatrix.identity(side);
  const T = SparseMatrix.fromDense(DenseMatrix.of(side, side, (i, j) => entries[i - j + 1] ?? 0));
  const shifts = combine(shift, SparseMatrix.identity(side * side), -1, kronecker(I, T));
  return combine(1, kronecker(T, I), -1, shifts);
}
