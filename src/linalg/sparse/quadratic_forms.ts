import { counters } from "../counters.ts";
import type { DenseMatrix } from "../dense/matrix.ts";
import type { SparseMatrix } from "./matrix.ts";

/** x^T A x for each column x and a real symmetric A. It reads the upper triangle, once for four columns. */
export function quadraticForms(
  { cols, pointers, indices, values }: SparseMatrix,
  X: DenseMatrix,
): Float64Array {
  const forms = new Float64Array(X.cols + 3);
  counters.products += X.cols;
  for (let c = 0; c < X.cols; c += 4) {
    const [x0, x1, x2, x3] = [0, 1, 2, 3].map((k) => X.column(Math.min(c + k, X.cols - 1)));
    for (let j = 0; j < cols; j++) {
      let s0 = 0, s1 = 0, s2 = 0, s3 = 0;
      for (let p = pointers[j], end = pointers[j + 1]; p < end; p++) {
        const i = indices[p];
        if (i > j) break;
        const value = i < j ? values[p] : 0.5 * values[p];
        s0 += value * x0[i];
        s1 += value * x1[i];
        s2 += value * x2[i];
        s3 += value * x3[i];
      }
      forms[c] += 2 * s0 * x0[j];
      forms[c + 1] += 2 * s1 * x1[j];
      forms[c + 2] += 2 * s2 * x2[j];
      forms[c + 3] += 2 * s3 * x3[j];
    }
  }
  return forms.subarray(0, X.cols);
}
