/** The classical solvers of an integral problem: the dense eigensolver, and Lanczos on K or on its H-matrix. */
import { z } from "zod";
import { DominantPairs, prefersDense } from "../../eigen/lanczos.ts";
import { counters } from "../../linalg/counters.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { qr } from "../../linalg/dense/qr.ts";
import { EPSILON } from "../../linalg/field.ts";
import { fromEntries } from "../../linalg/hierarchical/build.ts";
import { applyH } from "../../linalg/hierarchical/matrix.ts";
import { pick, sortingOrder } from "../../linalg/indices.ts";
import { randomMatrix } from "../../linalg/random.ts";
import { sparseCholesky } from "../../linalg/sparse/factorise.ts";
import { requireMemory } from "../../memory.ts";
import type { IntegralProblem } from "../../problems/integral.ts";
import { checkedOptions, type Method, type Request } from "../../problems/method.ts";
import { Monitor } from "../../problems/monitor.ts";
import type { Result } from "../../problems/result.ts";
import { assemble, clustered, exactProduct, type Product } from "./operator.ts";
import { type HMatrixOptions, hMatrixSettings, hMatrixShape, wantedCount } from "./options.ts";
import { integralResult } from "./result.ts";
import { type Dominant, dominantPairs } from "./subspace.ts";

/** Up to this order the reference computes the whole spectrum, and so can miss nothing. */
const LARGEST_DENSE = 1024;
/** An eigenvalue within so many roundings of the largest is zero. */
const NOISE = 16;

function solveDense(id: string, problem: IntegralProblem, request: Request): Result<number> {
  const count = wantedCount(problem, request), monitor = new Monitor(request), { order, entry, M } = problem;
  requireMemory("The dense eigensolver", 7 * order * order, () => "Use h-lanczos, for fewer eigenvalues.");
  const K = monitor.phase("assembly", () => problem.K ?? assemble(order, entry));
  const pairs = monitor.phase("eigensolver", () => dominantPairs(K, M.toDense(), () => count));
  if (id !== "reference" && order <= LARGEST_DENSE) {
    monitor.notice("At this order it is the reference's own algorithm, and so no independent check of it.");
  }
  return integralResult(id, problem, pairs, monitor);
}

/** Lanczos on L^-1 K L^-T, where M = L L^T. */
function lanczosPairs(
  { order, M }: IntegralProblem,
  product: Product,
  count: number,
  monitor: Monitor,
): Dominant {
  const dense = prefersDense(order, count);
  requireMemory("Lanczos", order * (dense ? 6 * order : 4 * count + 200), () => "Ask for fewer eigenvalues.");
  if (dense) {
    monitor.notice("The Krylov space would be most of the whole space, so a dense solver took its place.");
  }
  const factor = sparseCholesky(M);
  const search: DominantPairs = new DominantPairs({
    order,
    apply(X, Y): void {
      counters.products += X.cols;
      Y.assign(factor.solveLower(product(factor.solveUpper(X))));
    },
    isNull: (value) => Math.abs(value) <= NOISE * EPSILON * Math.abs(search.values[0] ?? 0),
  }, monitor);
  search.find(count);
  if (!search.converged) monitor.fallShort("Lanczos did not converge for all the eigenvalues wanted.");
  const values = [...search.values], zeros = search.exhausted ? Math.max(0, count - values.length) : 0;
  let { vectors } = search;
  if (zeros > 0) {
    // K has no further rank, so any vectors that are orthogonal to these belong to the eigenvalue 0.
    const { Q } = qr(DenseMatrix.beside(vectors, randomMatrix(order, zeros, monitor.random)));
    vectors = DenseMatrix.beside(vectors, Q.columns(values.length));
    values.push(...Array(zeros).fill(0));
  }
  const kept = sortingOrder(values.map((value) => -Math.abs(value))).subarray(0, count);
  return { values: pick(values, kept), vectors: factor.solveUpper(vectors.takeColumns(kept)) };
}

function solveExact(id: string, problem: IntegralProblem, request: Request): Result<number> {
  const count = wantedCount(problem, request), monitor = new Monitor(request);
  const product = monitor.phase("assembly", () => exactProduct(problem, monitor));
  const pairs = monitor.phase("iteration", () => lanczosPairs(problem, product, count, monitor));
  return integralResult(id, problem, pairs, monitor);
}

/** The eigenvalues of largest magnitude, from K itself: all of them by a dense solver if it is small, else by Lanczos. */
export function referenceIntegral(problem: IntegralProblem, request: Request = {}): Result<number> {
  const dense = problem.order <= LARGEST_DENSE || prefersDense(problem.order, wantedCount(problem, request));
  return (dense ? solveDense : solveExact)("reference", problem, request);
}

/** The eigenvalues of largest magnitude, from the whole spectrum of the dense matrices. */
export function integralFullQr(problem: IntegralProblem, request: Request = {}): Result<number> {
  return solveDense("full-qr", problem, request);
}

/** The eigenvalues of largest magnitude, by block Lanczos on K itself. */
export function integralLanczos(problem: IntegralProblem, request: Request = {}): Result<number> {
  return solveExact("lanczos", problem, request);
}

/** The same on the H-matrix of K, in almost linear time and memory. Each eigenvalue errs by about eps times the first. */
export function hLanczos(problem: IntegralProblem, options: Request & HMatrixOptions = {}): Result<number> {
  checkedOptions(hLanczosMethod, options);
  const count = wantedCount(problem, options),
    monitor = new Monitor(options),
    settings = hMatrixSettings(options);
  const compressed = monitor.phase("assembly", () => {
    const view = clustered(problem, settings.leafSize), H = fromEntries(view.root, view.entry, settings);
    return { H, eps: settings.eps, product: view.restoreProduct((X) => applyH(H, X)) };
  });
  const pairs = monitor.phase("iteration", () => lanczosPairs(problem, compressed.product, count, monitor));
  return integralResult("h-lanczos", problem, pairs, monitor, { compressed });
}

const common = { kind: "integral", role: "solver", options: z.object({}) } as const;
const hMatrixOptions = z.object(hMatrixShape);

const hLanczosMethod: Method<IntegralProblem, typeof hMatrixOptions> = {
  ...common,
  id: "h-lanczos",
  summary: "Block Lanczos on the H-matrix of K, in almost linear time and memory",
  paper: "Hackbusch (1999)",
  options: hMatrixOptions,
  run: (problem, request, options) => hLanczos(problem, { ...request, ...options }),
};

/** The catalogue's entries. */
export const integralSolvers: readonly Method<IntegralProblem>[] = [{
  ...common,
  id: "reference",
  role: "reference",
  summary:
    `The dense eigensolver up to order ${LARGEST_DENSE}, and above it block Lanczos on the uncompressed K`,
  paper: "Grimes, Lewis and Simon (1994)",
  run: referenceIntegral,
}, {
  ...common,
  id: "full-qr",
  summary: "The whole spectrum by the dense symmetric eigensolver, in cubic time",
  paper: "Gerds (2017)",
  run: integralFullQr,
}, {
  ...common,
  id: "lanczos",
  summary: "Block Lanczos on the uncompressed K, by FFT where it is known to be Toeplitz",
  paper: "Grimes, Lewis and Simon (1994)",
  run: integralLanczos,
}, hLanczosMethod];
