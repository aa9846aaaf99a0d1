/** The solution of a product that other methods are measured against. */
import { z } from "zod";
import { abs, plus, times } from "../../linalg/complex.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { qr } from "../../linalg/dense/qr.ts";
import type { Complex } from "../../linalg/field.ts";
import { LinearMap } from "../../linalg/operator.ts";
import { sparseLu } from "../../linalg/sparse/lu/factorise.ts";
import { SparseMatrix } from "../../linalg/sparse/matrix.ts";
import type { Method } from "../../problems/method.ts";
import type { Monitor } from "../../problems/monitor.ts";
import type { ProductProblem } from "../../problems/product.ts";
import { Cycle, type ProductTuple } from "./cycle.ts";
import { balancedShifts, blocksOf, cyclicMatrix } from "./cyclic.ts";
import { denseTuples, tuplesIn } from "./dense.ts";
import { periodicArnoldi } from "./periodic_arnoldi.ts";
import { type ProductResult, type ProductSolver, solveProduct } from "./result.ts";
import { type ProductRequest, rightmostShape, type Wanted } from "./wanted.ts";

/** Orders up to which the dense form is the first choice, and up to which it is the last resort. */
const SMALL = 150, MOST_DENSE = 1500;
/** The largest backward error of an answer by iteration. */
const ACCEPTED = 1e-11;
/** A shift stands off from the target by this share, since one on an eigenvalue would drown all others. */
const STAND_OFF = 1e-4 * Math.SQRT1_2;
/** More eigenvalues than wanted, among which those nearest the target are, as they are nearest the shift. */
const SPARE = 2;

type Search = ReturnType<typeof periodicArnoldi>;

/** The smallest eigenvalues are the largest of the product of the inverses, which runs round the other way. */
function byInverses(cycle: Cycle, count: number, monitor: Monitor): Search {
  const inverses = monitor.phase(
    "factorisation",
    () => cycle.coefficients.map((A) => sparseLu(A as SparseMatrix, { perturb: true })).reverse(),
  );
  const { bases, complete } = monitor.phase(
    "iteration",
    () => periodicArnoldi(new Cycle(inverses), { aim: "largest", count }, monitor),
  );
  return { bases: [bases[0], ...bases.slice(1).reverse()], complete };
}

/** A diagonal block of (C - S)^-1 is a multiple of (A - shift I)^-1, and the others give the other spaces. */
function byShiftAndInvert(cycle: Cycle, target: Complex, wanted: number, monitor: Monitor): Search {
  const { sizes, rank, round: [first] } = cycle,
    shifts = balancedShifts(cycle, times(target, plus(1, STAND_OFF)));
  const inverse = monitor.phase(
    "factorisation",
    () => sparseLu(cyclicMatrix("The reference", cycle, shifts), { perturb: true }),
  );
  const solve = (X: DenseMatrix): DenseMatrix[] => {
    const B = DenseMatrix.zeros(inverse.rows, X.cols, "complex");
    blocksOf(B, sizes)[first].assign(X);
    return blocksOf(inverse.solve(B), sizes);
  };
  const block = new LinearMap(
    { rows: rank, cols: rank, field: "complex" },
    (X, Y) => Y.assign(solve(X)[first]),
  );
  return monitor.phase("iteration", () => {
    const count = Math.min(rank, wanted + SPARE);
    const { bases: [X], complete } = periodicArnoldi(new Cycle([block]), { aim: "largest", count }, monitor);
    return { bases: solve(X).map((Y) => qr(Y).Q), complete };
  });
}

/** The answer by iteration, or why there is none. */
function iterated(
  cycle: Cycle,
  wanted: Wanted,
  monitor: Monitor,
): { tuples: ProductTuple[]; failure?: string } {
  const { aim, count } = wanted;
  let search: Search;
  if (typeof aim === "string") {
    search = monitor.phase("iteration", () => periodicArnoldi(cycle, wanted, monitor));
  } else if (!cycle.coefficients.every((A) => A instanceof SparseMatrix)) {
    return { tuples: [], failure: "Operators cannot be factored" };
  } else if (abs(aim) > 0) search = byShiftAndInvert(cycle, aim, count, monitor);
  else if (cycle.isSquare) search = byInverses(cycle, count, monitor);
  else return { tuples: [], failure: "Rectangular factors have no inverses" };
  const tuples = monitor.phase("eigenvectors", () => tuplesIn(cycle, search.bases, wanted));
  const accurate = tuples.filter((tuple) => cycle.backwardError(tuple) <= ACCEPTED);
  if (search.complete && accurate.length === count) return { tuples };
  return { tuples: accurate, failure: "The periodic Arnoldi process did not converge" };
}

/** The reference as a step of other methods. */
export const referenceSolver: ProductSolver = (cycle, wanted, monitor) => {
  const dense = (): ProductTuple[] => monitor.phase("periodic Schur form", () => denseTuples(cycle, wanted));
  if (cycle.rank <= SMALL || 4 * wanted.count > cycle.rank) return dense();
  const { tuples, failure } = iterated(cycle, wanted, monitor);
  if (!failure) return tuples;
  if (cycle.rank <= MOST_DENSE) {
    monitor.notice(`${failure}, so the reference took the dense periodic Schur form.`);
    return dense();
  }
  monitor.fallShort(
    `${failure}, and the order is above ${MOST_DENSE}, the most for the dense periodic Schur form.`,
  );
  return tuples;
};

/**
 * Eigenvalues of a product that is never formed: by the periodic Schur form if it is small, and else by the periodic
 * Krylov-Schur method on the factors, on their inverses, or on the inverse of the shifted cyclic matrix.
 */
export function referenceProduct(problem: ProductProblem, request: ProductRequest = {}): ProductResult {
  return solveProduct("reference", problem, request, referenceSolver);
}

const options = z.object(rightmostShape);

/** The catalogue's entry. */
export const productReferenceMethod: Method<ProductProblem, typeof options> = {
  id: "reference",
  kind: "product",
  role: "reference",
  summary: "The periodic Schur form, or for large factors the periodic Krylov-Schur method",
  paper: "Bojanczyk, Golub and Van Dooren (1992); Kressner (2006)",
  options,
  run: (problem, request, settings) => referenceProduct(problem, { ...request, ...settings }),
};
