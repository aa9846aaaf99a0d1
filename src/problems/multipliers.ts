/**
 * Lagrange multipliers. The pair [K C; C^T 0], [M 0; 0 0] has the finite eigenvalues of T^T K T, T^T M T, where T
 * spans the solutions of C^T u = 0. At every shift it has one more negative pivot for each independent constraint,
 * so a count on the smaller pair is the count on the larger one less the constraints.
 */
import { InputError } from "../errors.ts";
import type { DenseMatrix } from "../linalg/dense/matrix.ts";
import { EPSILON } from "../linalg/field.ts";
import { complement, type Indices, indicesWhere, pick } from "../linalg/indices.ts";
import { addProduct, multiply } from "../linalg/multiply.ts";
import { combine, sparseTimesSparse } from "../linalg/sparse/combine.ts";
import { sparseLu } from "../linalg/sparse/lu/factorise.ts";
import type { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { magnitudes } from "../linalg/sparse/norms.ts";
import { nullBasis } from "../linalg/sparse/null_basis.ts";
import { Triplets } from "../linalg/sparse/triplets.ts";
import { requireMemory } from "../memory.ts";
import { EXPORT_ROUNDING, medianRatio } from "./matrix_checks.ts";

/** The constraints that were eliminated from a structure. Rows are those of its input. */
export interface Constraints {
  /** u = T x: the displacement of every row of the input, from those of the structure's DOFs. */
  readonly T: SparseMatrix;
  /** The rows that held multipliers. */
  readonly multipliers: Int32Array;
  /** The rows that the constraints were solved for, one for each independent constraint. */
  readonly dependent: Int32Array;
  /**
   * On the dependent rows, (K - lambda M) x + C mu = 0. `rows` puts each mu into its rows of the input.
   * @internal
   */
  readonly balance: Readonly<Record<"K" | "M" | "C" | "rows", SparseMatrix>>;
}

/** A stiffness or an inertia this far below the Schur complement of its row only stands in for zero. */
const NEGLIGIBLE = 1e-13;

function column({ pointers, indices, values }: SparseMatrix, j: number): Map<number, number> {
  const entries = new Map<number, number>();
  for (let p = pointers[j]; p < pointers[j + 1]; p++) if (values[p] !== 0) entries.set(indices[p], values[p]);
  return entries;
}

/** The other row of a double multiplier: the two have the block [-a a; a -a], and are otherwise equal. */
function twinOf(K: SparseMatrix, diagonal: Float64Array, j: number): number | undefined {
  const own = column(K, j);
  const twin = own.keys().find((i) => i !== j && diagonal[i] === diagonal[j] && own.get(i) === -diagonal[j]);
  if (twin === undefined) return;
  const other = column(K, twin);
  const agree = own.entries().every(([i, value]) => i === j || i === twin || other.get(i) === value);
  return agree && other.size === own.size ? twin : undefined;
}

/** The multipliers, each as its row or its two rows. They have no mass and no stiffness of their own. */
export function findMultipliers(K: SparseMatrix, M: SparseMatrix): number[][] {
  const diagonal = K.diagonal(), mass = M.diagonal(), candidates = new Map<number, number[]>();
  const unsprung = indicesWhere(K.cols, (j) => diagonal[j] <= 0 || mass[j] === 0);
  const ratio = unsprung.length > 0 ? medianRatio(diagonal, mass) : 0;
  for (const j of unsprung) {
    let complement = 0;
    for (let p = K.pointers[j]; p < K.pointers[j + 1]; p++) {
      const i = K.indices[p];
      if (i !== j && diagonal[i] > 0) complement += K.values[p] * (K.values[p] / diagonal[i]);
    }
    if (ratio * Math.abs(mass[j]) > NEGLIGIBLE * complement) continue;
    const twin = diagonal[j] < 0 ? twinOf(K, diagonal, j) : undefined;
    if (twin !== undefined && mass[twin] === mass[j]) {
      candidates.set(j, [Math.min(j, twin), Math.max(j, twin)]);
    } else if (Math.abs(diagonal[j]) <= NEGLIGIBLE * complement) candidates.set(j, [j]);
  }
  // The reference node of a rigid link looks the same, but touches only multipliers. So the two kinds alternate
  // with the distance from the ordinary DOFs.
  const neighbours = (j: number): number[] =>
    [...column(K, j).keys()].filter((i) => !candidates.get(j)!.includes(i));
  const isMultiplier = new Map<number, boolean>();
  for (const j of candidates.keys()) {
    if (neighbours(j).some((i) => !candidates.has(i))) isMultiplier.set(j, true);
  }
  for (const [j, kind] of isMultiplier) {
    for (const i of neighbours(j)) {
      if (!candidates.has(i)) continue;
      if (!isMultiplier.has(i)) isMultiplier.set(i, !kind);
      // Such a block is no set of constraints. The solvers say where K is indefinite.
      else if (isMultiplier.get(i) === kind) return [];
    }
  }
  return [...candidates].filter(([j, [first]]) => j === first && isMultiplier.get(j)).map(([, rows]) => rows);
}

/** T^T A T for a symmetric A. What cancels to rounding, as the stiffness inside a rigid part does, becomes zero. */
export function constrained(A: SparseMatrix, T: SparseMatrix): SparseMatrix {
  const transpose = T.transpose(),
    width = (i: number): number => transpose.pointers[i + 1] - transpose.pointers[i];
  let entries = 0;
  A.forEach((_, i, j) => entries += width(i) * width(j));
  requireMemory(
    "Eliminating the constraints",
    8 * Math.min(entries, T.cols * T.cols),
    () => "A constraint that joins many DOFs couples them all. Leave it out, or give --kind pencil.",
  );
  const product = (left: SparseMatrix, middle: SparseMatrix, right: SparseMatrix): SparseMatrix =>
    sparseTimesSparse(left, sparseTimesSparse(middle, right));
  const sizes = product(magnitudes(transpose), magnitudes(A), magnitudes(T));
  const B = product(transpose, A, T).map((value, i, j) =>
    Math.abs(value) > 16 * EPSILON * sizes.get(i, j) ? value : 0
  );
  return combine(0.5, B, 0.5, B.transpose()).withoutZeros();
}

/**
 * Solves the constraints for some of the `rows`, which include the multipliers, and returns those that stay `free`.
 * A row with a higher cost is less likely to be solved for.
 */
export function eliminateConstraints(
  { K, M }: { K: SparseMatrix; M: SparseMatrix },
  rows: Int32Array,
  groups: readonly number[][],
  costs: Float64Array,
): { constraints: Constraints; free: Int32Array } {
  const multipliers = Int32Array.from(groups.flat()).sort(), isMultiplier = new Set(multipliers);
  const dofs = rows.filter((row) => !isMultiplier.has(row)), equations = groups.map(([row]) => row);
  const [stiffness, mass] = [K, M].map((A) => pick(A.diagonal(), dofs).map(Math.abs));
  // In these weights the choice does not depend on the units of a DOF. One with nothing of its own goes first.
  const ratio = medianRatio(stiffness, mass);
  const weights = stiffness.map((k, i) => 1 / Math.sqrt(k || ratio * mass[i]));
  const { T: basis, free, pivots } = nullBasis(K.block(dofs, equations), {
    weights,
    costs: pick(costs, dofs),
    tolerance: EXPORT_ROUNDING,
  });
  if (free.length === 0) {
    throw new InputError("The Lagrange multipliers hold every DOF, so there are no modes.");
  }

  const lifted = new Triplets(K.rows, free.length);
  basis.forEach((value, i, j) => lifted.add(dofs[i], j, value));
  const independent = Array.from(
    complement(indicesWhere(pivots.length, (j) => pivots[j] < 0), pivots.length),
  );
  const T = lifted.compress(), dependent = Int32Array.from(independent, (j) => dofs[pivots[j]]);
  const spread = new Triplets(K.rows, independent.length);
  independent.forEach((j, k) => groups[j].forEach((row) => spread.add(row, k, 1 / groups[j].length)));
  const all = complement([], K.rows);
  const onDependent = (A: SparseMatrix): SparseMatrix => sparseTimesSparse(A.block(dependent, all), T);
  const balance = {
    K: onDependent(K),
    M: onDependent(M),
    C: K.block(dependent, independent.map((j) => equations[j])),
    rows: spread.compress(),
  };
  return { constraints: { T, multipliers, dependent, balance }, free: free.map((i) => dofs[i]) };
}

/** Displacements on the rows of the input. For modes with these `eigenvalues`, the multipliers too. */
export function unconstrained(
  { T, balance: { K, M, C, rows } }: Constraints,
  X: DenseMatrix,
  eigenvalues?: readonly number[],
): DenseMatrix {
  const U = multiply(T, X);
  if (!eigenvalues || X.cols === 0 || C.rows === 0) return U;
  const forces = addProduct(multiply(M, X).scaleColumns(eigenvalues), K, X, -1);
  return addProduct(U, rows, sparseLu(C).solve(forces));
}

/** The first of these rows that a constraint makes follow some DOFs, and those DOFs. */
export function firstFollower(
  { T, dependent }: Constraints,
  rows: Indices,
): { row: number; leaders: number[] } | undefined {
  const isDependent = new Set(dependent), named = Array.from(rows).filter((row) => isDependent.has(row));
  const transpose = named.length > 0 ? T.transpose() : T;
  return named.map((row) => ({ row, leaders: [...column(transpose, row).keys()] }))
    .find(({ leaders }) => leaders.length > 0);
}
