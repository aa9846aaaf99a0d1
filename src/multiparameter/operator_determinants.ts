/** The operator determinants (Atkinson 1972), with Delta_j z = lambda_j Delta_0 z for z = x_1 (x) ... (x) x_k. */
import { toDense } from "../linalg/convert.ts";
import { kronecker } from "../linalg/dense/kronecker.ts";
import type { DenseMatrix } from "../linalg/dense/matrix.ts";
import { commonField, widthOf } from "../linalg/field.ts";
import { requireMemory } from "../memory.ts";
import type { Coefficients } from "./equations.ts";

/** Matrices of the determinants' order that a solver holds beside them. Those of QZ are complex in any case. */
const WORKING_COPIES = { symmetric: 6, qz: 10 };

const ADVICE = "The methods jacobi-davidson, alternating and fiber-homotopy do not form them.";

/**
 * Throws at once if the determinants would not fit, with what QZ needs to solve them, or else the `symmetric` solver.
 * `advice` ends the message.
 */
export function requireDeterminantMemory(
  equations: Coefficients,
  advice: string = ADVICE,
  symmetric = false,
): void {
  const order = equations.reduce((product, [A]) => product * A.rows, 1),
    width = widthOf(commonField(...equations.flat()));
  const perEntry = (equations.length + 1) * width +
    (symmetric ? width * WORKING_COPIES.symmetric : 2 * WORKING_COPIES.qz);
  requireMemory(`The operator determinants of order ${order}`, perEntry * order * order, () => advice);
}

/** The determinant of these columns of the last rows, by Laplace's expansion. `minors` keeps those already known. */
function minor(
  rows: Coefficients<DenseMatrix>,
  columns: readonly number[],
  minors: Map<string, DenseMatrix>,
): DenseMatrix {
  const row = rows[rows.length - columns.length], key = columns.join();
  if (columns.length === 1) return row[columns[0]];
  if (!minors.has(key)) {
    const term = (place: number): DenseMatrix =>
      kronecker(row[columns[place]], minor(rows, columns.toSpliced(place, 1), minors));
    const sum = term(0);
    for (let place = 1; place < columns.length; place++) sum.add(term(place), place % 2 === 0 ? 1 : -1);
    minors.set(key, sum);
  }
  return minors.get(key)!;
}

/**
 * [Delta_0, ..., Delta_k] for A_i0 x_i = sum_j lambda_j A_ij x_i. Delta_0 is the determinant of the A_ij with j > 0,
 * with Kronecker products for products, and Delta_j has the A_i0 in column j. Throws if they would outgrow the memory.
 */
export function operatorDeterminants(
  equations: Coefficients,
  advice?: string,
  symmetric = false,
): DenseMatrix[] {
  requireDeterminantMemory(equations, advice, symmetric);
  const field = commonField(...equations.flat()), minors = new Map<string, DenseMatrix>();
  const rows = equations.map((equation) => equation.map((A) => toDense(A).asField(field)));
  const all = rows[0].map((_, j) => j);
  // Moving column 0 to the place of column j takes j - 1 exchanges.
  return all.map((j) => minor(rows, all.toSpliced(j, 1), minors).scale(j > 0 && j % 2 === 0 ? -1 : 1));
}
