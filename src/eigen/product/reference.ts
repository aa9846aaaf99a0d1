/** The solution of a product that other methods are measured against. */
import { z } from "zod";
import { abs, minus, plus, times } from "../../linalg/complex.ts";
import { largestMagnitude } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { qr } from "../../linalg/dense/qr.ts";
import { unscaled } from "../../linalg/dense/scaled.ts";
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
/** Eigenvalues beyond those wanted, since the nearest to the shift need not be the nearest to the target. */
const SPARE = 2;

/** Where those do not reach far enough round the target, the stand-off shrinks by this factor, down to the tie. */
const CLOSER = 1e-2, TIED = 1e-10;

/** The bases of the eigenvalues found, and whether the wanted ones are among them. */
interface Search {
  readonly bases: DenseMatrix[];
  readonly complete: boolean;
}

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

/**
 * The eigenvalues nearest a shift, and the radius round it within which there is no other. A diagonal block of
 * (C - S)^-1 is shift / s_j times (A - shift I)^-1, and the others give the other spaces.
 */
function nearShift(
  cycle: Cycle,
  shift: Complex,
  count: number,
  monitor: Monitor,
): Search & { radius: number } {
  const { sizes, rank, round: [first] } = cycle, shifts = balancedShifts(cycle, shift);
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
    const { bases: [X], values, complete } = periodicArnoldi(
      new Cycle([block]),
      { aim: "largest", count },
      monitor,
    );
    const least = values.map((value) => abs(unscaled(value))).sort((a, b) => b - a)[count - 1];
    const radius = count === rank ? Infinity : abs(shift) / (abs(shifts[first]) * least);
    return { bases: solve(X).map((Y) => qr(Y).Q), complete, radius };
  });
}

/** The tuples of a search, and whether they are the wanted ones. */
interface Found {
  readonly tuples: ProductTuple[];
  readonly complete: boolean;
}

function foundBy({ bases, complete }: Search, cycle: Cycle, wanted: Wanted, monitor: Monitor): Found {
  return { tuples: monitor.phase("eigenvectors", () => tuplesIn(cycle, bases, wanted)), complete };
}

/** Shifts ever closer to the target, until the disc that was searched holds that of the answer. */
function byShiftAndInvert(cycle: Cycle, target: Complex, count: number, monitor: Monitor): Found {
  for (let share = STAND_OFF, spare = SPARE;; share *= CLOSER, spare *= 2) {
    const shift = times(target, plus(1, share));
    const search = nearShift(cycle, shift, Math.min(cycle.rank, count + spare), monitor);
    const found = foundBy(search, cycle, { aim: target, count }, monitor);
    const reach = largestMagnitude(found.tuples.map(({ value }) => abs(minus(unscaled(value), target))));
    if (!found.complete || share <= TIED || reach + (share - TIED) * abs(target) <= search.radius) {
      return found;
    }
  }
}

/** The answer by iteration, or why there is none. */
function iterated(
  cycle: Cycle,
  wanted: Wanted,
  monitor: Monitor,
): { tuples: ProductTuple[]; failure?: string } {
  const { aim, count } = wanted, from = (search: Search): Found => foundBy(search, cycle, wanted, monitor);
  let found: Found;
  if (typeof aim === "string") {
    found = from(monitor.phase("iteration", () => periodicArnoldi(cycle, wanted, monitor)));
  } else if (!cycle.coefficients.every((A) => A instanceof SparseMatrix)) {
    return { tuples: [], failure: "Operators cannot be factored" };
  } else if (abs(aim) > 0) found = byShiftAndInvert(cycle, aim, count, monitor);
  else if (cycle.isSquare) found = from(byInverses(cycle, count, monitor));
  else return { tuples: [], failure: "Rectangular factors have no inverses" };
  const accurate = found.tuples.filter((tuple) => cycle.backwardError(tuple) <= ACCEPTED);
  if (found.complete && accurate.length === count) return { tuples: accurate };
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
