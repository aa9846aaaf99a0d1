/** The usual separator or small leaf: held firmly by its boundary, and cheapest as dense matrices throughout. */
import { prefersDense, STAGE_RANGE } from "../../eigen/lanczos.ts";
import { type DiagonalSizes, SURELY_FINITE, weightedSquares } from "../../eigen/pencil.ts";
import { backend } from "../../linalg/backend/select.ts";
import { toDense } from "../../linalg/convert.ts";
import { counters } from "../../linalg/counters.ts";
import { columnDots } from "../../linalg/dense/entrywise.ts";
import { ldl } from "../../linalg/dense/ldl.ts";
import type { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { Scratch } from "../../linalg/dense/scratch.ts";
import { substitute } from "../../linalg/dense/triangular.ts";
import { range } from "../../linalg/indices.ts";
import { addLowerInner, addProduct, type Matrix } from "../../linalg/multiply.ts";
import type { sharedZeros } from "../../linalg/parallel_map.ts";
import { randomMatrix, seededRandom } from "../../linalg/random.ts";

/** Kii = L L^T, and the constraint modes Psi = -Kii^-1 Kib. */
export interface DenseFactor {
  /** What lies above its diagonal is scrap. */
  readonly L: DenseMatrix;
  readonly Psi: DenseMatrix;
}

/** K and M on a set of DOFs, by their lower triangles, and the sizes of the terms that made up their diagonals. */
export interface Front {
  readonly K: DenseMatrix;
  readonly M: DenseMatrix;
  readonly sizes: DiagonalSizes;
}

/** The least share of its diagonal terms that the softest motion of a firm interior has as strain energy. */
const FIRM = 1e-11;
/** Up to this order all eigenpairs cost less than a few by Lanczos, with their certificate. */
const SMALL_ORDER = 512;

const scratch = new Scratch(SMALL_ORDER * SMALL_ORDER);

/** Kii^-1 Y, in place. */
export function solveDense({ L }: Pick<DenseFactor, "L">, Y: DenseMatrix): DenseMatrix {
  counters.solves += Y.cols;
  return substitute(L, substitute(L, Y), { op: "T" });
}

/** By one step of inverse iteration, since rounding may leave every pivot of a singular matrix positive. */
function isFirm(L: DenseMatrix, sizes: Float64Array): boolean {
  const roots = sizes.map(Math.sqrt), y = randomMatrix(L.rows, 1, seededRandom());
  const x = solveDense({ L }, y.clone().scaleRows(roots)).scaleRows(roots);
  return columnDots(x, y)[0] > FIRM * columnDots(x, x)[0];
}

/** Eliminates an interior and adds its share to `boundary`; or, if it is not firm, adds nothing. L and Psi are `zeros`. */
export function condenseDense(
  { Kii, Mii, Kib, Mib, sizes }: Record<"Kii" | "Mii" | "Kib" | "Mib", DenseMatrix> & Pick<Front, "sizes">,
  boundary: Front,
  zeros: typeof sharedZeros,
): DenseFactor | undefined {
  const { rows: n, cols: b } = Kib, L = zeros(n, n).assign(Kii);
  counters.factorisations++;
  if (n > 0 && (backend().cholesky(L) >= 0 || !isFirm(L, sizes.K))) return undefined;
  counters.solves += b;
  const Z = substitute(L, zeros(n, b).assign(Kib));
  addLowerInner(boundary.K, Z, Z, -1);
  const Psi = substitute(L, Z, { op: "T" }).scale(-1);
  addLowerInner(boundary.M, Psi, addProduct(scratch.zeros(n, b).assign(Mib), Mii, Psi));
  addLowerInner(boundary.M, Mib, Psi);
  for (const name of ["K", "M"] as const) {
    weightedSquares(sizes[name], Psi).forEach((size, j) => boundary.sizes[name][j] += size);
  }
  return { L, Psi };
}

/** The number of fixed-interface modes below a value, by inertia. */
export function countDenseModes({ Kii, Mii }: Record<"Kii" | "Mii", Matrix>, limit: number): number {
  counters.factorisations++;
  const shifted = scratch.zeros(Kii.rows, Kii.rows).assign(toDense(Kii)).add(toDense(Mii), -limit);
  return ldl(shifted).inertia.negative;
}

/**
 * The lowest modes, from all eigenpairs of L^-1 Mii L^-T: at least `count` and at most `most`.
 * Undefined if those do not resolve so many, or if Lanczos is cheaper.
 */
export function denseModes(
  { Mii, sizes }: { Mii: Matrix; sizes: DiagonalSizes },
  { L }: DenseFactor,
  { count, most }: { count: number; most: number },
): { values: Float64Array; vectors: DenseMatrix } | undefined {
  const n = L.rows;
  if (n > SMALL_ORDER && !prefersDense(n, count)) return undefined;
  const C = substitute(L, substitute(L, scratch.zeros(n, n).assign(toDense(Mii))), {
    side: "right",
    op: "T",
  });
  const theta = backend().symmetricEigen(C, true).reverse();
  const leastRatio = sizes.K.reduce((least, k, i) => Math.min(least, k / sizes.M[i]), Infinity);
  const smallest = Math.max(0, theta[0] / STAGE_RANGE, 1 / (SURELY_FINITE * leastRatio));
  const found = Math.min(most, theta.filter((value) => value > smallest).length);
  if (found < count) return undefined;
  const values = theta.slice(0, found).map((value) => 1 / value);
  const vectors = substitute(L, C.takeColumns(range(n - found, n).reverse()), { op: "T" });
  return { values, vectors: vectors.scaleColumns(values.map(Math.sqrt)) };
}
