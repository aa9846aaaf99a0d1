/** The answer to an integral problem. Its residuals come from K itself, whatever stood in for K in the method. */
import { columnNorms, largestMagnitude } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { type HMatrix, storageOf } from "../../linalg/hierarchical/matrix.ts";
import { pick, range } from "../../linalg/indices.ts";
import { multiply } from "../../linalg/multiply.ts";
import { randomMatrix } from "../../linalg/random.ts";
import type { IntegralProblem } from "../../problems/integral.ts";
import type { Monitor } from "../../problems/monitor.ts";
import type { Details, ReducedModel, Result } from "../../problems/result.ts";
import { blockFigure, eigenfunctionFigures } from "./figures.ts";
import { type Product, readyProduct, rowsOfProduct } from "./operator.ts";
import type { Dominant } from "./subspace.ts";

/** The Ritz pairs of a reduced integral operator, by descending magnitude and with M-orthonormal vectors. */
export interface IntegralReduction extends Result<number> {
  /** The projected K and M, and the maps to and from the unknowns. */
  model: ReducedModel;
  /** The number of coordinates of `model`. */
  reducedOrder: number;
}

/** The H-matrix that stood in for K, and its product in the user's order. */
export interface Compressed {
  readonly H: HMatrix;
  readonly eps: number;
  readonly product: Product;
}

/** The residuals evaluate at most so many entries of K, or else so few of its rows. */
const MOST_ENTRIES = 2 ** 28, FEWEST_ROWS = 256;
/** An H-matrix has missed something if it errs by this many eps, and by more than rounding. */
const COMPRESSION_SLACK = 100, ROUNDING = 1e-12;

/** K X, on all rows or on one from each of many equal stretches. */
function image(
  problem: IntegralProblem,
  X: DenseMatrix,
  monitor: Monitor,
): { rows: Int32Array; KX: DenseMatrix } {
  const { order } = problem, ready = readyProduct(problem);
  if (ready) return { rows: range(0, order), KX: ready(X) };
  const count = Math.min(order, Math.max(FEWEST_ROWS, Math.floor(MOST_ENTRIES / order)));
  const rows = range(0, count).map((k) => count === order ? k : (k + monitor.random()) * order / count);
  if (count < order) monitor.notice(`The residuals are estimated from ${count} of the ${order} rows of K.`);
  return { rows, KX: rowsOfProduct(problem, rows, X, monitor) };
}

/** Makes the first entry of some size in each column positive, so that the methods' vectors can be compared. */
function withSigns(X: DenseMatrix): DenseMatrix {
  return X.scaleColumns(Array.from({ length: X.cols }, (_, j) => {
    const x = X.column(j), size = largestMagnitude(x) / Math.PI;
    return Math.sign(x.find((value) => Math.abs(value) > size) ?? 1);
  }));
}

/** Closes a run. A residual is |K x - lambda M x| / ((|lambda_1| + |lambda|) |M x|), with M scaled to a unit diagonal. */
export function integralResult(
  method: string,
  problem: IntegralProblem,
  { values, vectors }: Dominant,
  monitor: Monitor,
  { details, compressed }: { details?: Details; compressed?: Compressed } = {},
): Result<number> {
  const X = withSigns(vectors), largest = largestMagnitude(values), { order, M } = problem;
  const { residuals, compressionError } = monitor.phase("residuals", () => {
    const scale = M.diagonal().map((mass) => 1 / Math.sqrt(mass));
    // The eigenvectors of an H-matrix may vanish just where it is wrong, and a random vector does not.
    const V = compressed ? DenseMatrix.beside(X, randomMatrix(order, 1, monitor.random).scaleRows(scale)) : X;
    const { rows, KX } = image(problem, V, monitor);
    const MV = multiply(M, V), lengths = columnNorms(MV.clone().scaleRows(scale));
    const distances = (Y: DenseMatrix): Float64Array =>
      columnNorms(Y.takeRows(rows).add(KX.columns(0, Y.cols), -1).scaleRows(pick(scale, rows)))
        .map((size, j) => Math.sqrt(order / rows.length) * size / lengths[j]);
    const relative = (size: number, to: number): number => size && size / (to || size);
    return {
      residuals: Array.from(
        distances(MV.columns(0, X.cols).scaleColumns(values)),
        (size, j) => relative(size, largest + Math.abs(values[j])),
      ),
      compressionError: compressed
        ? relative(largestMagnitude(distances(compressed.product(V))), largest)
        : 0,
    };
  });
  const figures = eigenfunctionFigures(problem, X);
  if (compressed) {
    const storage = storageOf(compressed.H), storedShare = storage.storedNumbers / (order * order);
    details = { ...details, ...storage, storedShare, compressionError };
    figures.push(blockFigure(compressed.H));
    if (compressionError > Math.max(ROUNDING, COMPRESSION_SLACK * compressed.eps)) {
      monitor.fallShort(
        `The H-matrix differs from K by ${compressionError.toExponential(1)}, although eps is ` +
          `${compressed.eps}: the kernel is not smooth away from the diagonal. Set compression=svd.`,
      );
    }
  }
  return { ...monitor.close(method), eigenvalues: [...values], vectors: X, residuals, details, figures };
}
