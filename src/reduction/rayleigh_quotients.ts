/** The Rayleigh quotients of many modes of a structure, from half of each matrix and on all threads. */
import type { DenseMatrix } from "../linalg/dense/matrix.ts";
import { parallelMap, task, toShared } from "../linalg/parallel_map.ts";
import { quadraticForms } from "../linalg/sparse/quadratic_forms.ts";
import type { SparseMatrix } from "../linalg/sparse/matrix.ts";

/** Columns for one task. Fewer in all do not repay the copy of K and M to shared memory. */
const PANEL = 64;

/** The quotients of one panel. */
export const panelQuotients = task(
  import.meta.url,
  "panelQuotients",
  ({ K, M, X }: { K: SparseMatrix; M: SparseMatrix; X: DenseMatrix }): Float64Array => {
    const mass = quadraticForms(M, X);
    return quadraticForms(K, X).map((energy, j) => energy / mass[j]);
  },
);

/** x^T K x / x^T M x for each column x. */
export function rayleighQuotients({ K, M }: { K: SparseMatrix; M: SparseMatrix }, X: DenseMatrix): number[] {
  if (X.cols <= PANEL) return [...panelQuotients.apply({ K, M, X })];
  const matrices = toShared({ K, M });
  const panels = Array.from(
    { length: Math.ceil(X.cols / PANEL) },
    (_, k) => ({ ...matrices, X: X.columns(k * PANEL, Math.min(X.cols, (k + 1) * PANEL)) }),
  );
  return parallelMap(panelQuotients, panels, { cost: ({ X }) => X.cols * (K.nonzeros + M.nonzeros) })
    .flatMap((quotients) => [...quotients]);
}
