/** What Jacobi-Davidson for products is compared with. */
import { z } from "zod";
import { InputError } from "../../errors.ts";
import { plus } from "../../linalg/complex.ts";
import { eigen } from "../../linalg/dense/eigen.ts";
import { norm } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { scaled } from "../../linalg/dense/scaled.ts";
import { sortingOrder } from "../../linalg/indices.ts";
import { requireMemory } from "../../memory.ts";
import { checkedOptions, type Method } from "../../problems/method.ts";
import type { ProductProblem } from "../../problems/product.ts";
import { type Cycle, normalise } from "./cycle.ts";
import { tuplesIn } from "./dense.ts";
import { periodicArnoldi, type ProductArnoldiOptions } from "./periodic_arnoldi.ts";
import { type ProductResult, solveProduct } from "./result.ts";
import { type ProductRequest, rankOf, rightmostShape } from "./wanted.ts";

/** The largest order at which the product is multiplied out. */
const MOST_EXPLICIT = 2000;
/** An answer with a larger backward error in the factors has fallen short. */
const ACCEPTED = 1e-6;

/** The periodic Krylov-Schur method on the factors themselves, which suits well separated outer eigenvalues. */
export function productArnoldi(
  problem: ProductProblem,
  options: ProductArnoldiOptions = {},
): ProductResult {
  checkedOptions(periodicArnoldiMethod, options);
  return solveProduct(periodicArnoldiMethod.id, problem, options, (cycle, wanted, monitor) => {
    const { bases, complete } = monitor.phase(
      "iteration",
      () => periodicArnoldi(cycle, wanted, monitor, options),
    );
    const tuples = monitor.phase("eigenvectors", () => tuplesIn(cycle, bases, wanted));
    if (!complete) {
      monitor.fallShort(
        `The limit of restarts was reached with ${tuples.length} of ${wanted.count} pairs converged, ` +
          "and better ones may be missing.",
      );
    }
    return tuples;
  });
}

/** The product that begins at the narrowest space. */
function multipliedOut({ rank, sizes, round, factors }: Cycle): DenseMatrix {
  if (rank > MOST_EXPLICIT) {
    throw new InputError(
      `A product of order ${rank} is too large to multiply out; the limit is ${MOST_EXPLICIT}.`,
    );
  }
  requireMemory("The explicit product", 8 * rank * Math.max(...sizes), () => "Use jacobi-davidson.");
  return round.reduce((A, j) => {
    const next = factors[j].apply(A);
    if (Number.isFinite(norm(next))) return next;
    throw new InputError(
      "The product overflows when it is multiplied out. The other methods do not form it.",
    );
  }, DenseMatrix.identity(rank));
}

/**
 * Multiplies the product out and solves it as one dense matrix. It is here to show what that loses: every eigenvalue
 * gets an error of the size of rounding in the largest.
 */
export function explicitProduct(problem: ProductProblem, request: ProductRequest = {}): ProductResult {
  return solveProduct(explicitProductMethod.id, problem, request, (cycle, { aim, count }, monitor) => {
    const A = monitor.phase("product", () => multipliedOut(cycle));
    const { values, right } = monitor.phase("eigenvalues", () => eigen(A, undefined, { right: true }));
    const wide = values.map((value) => scaled(plus(value, 0)));
    return Array.from(sortingOrder(wide.map(rankOf(aim))).subarray(0, count), (k) => {
      const vectors: DenseMatrix[] = [];
      let x = right.columns(k, k + 1);
      for (const j of cycle.round) x = normalise(cycle.apply(j, vectors[j] = x));
      const tuple = cycle.tuple(vectors);
      if (!(cycle.backwardError(tuple) <= ACCEPTED)) {
        monitor.fallShort("Multiplying out the product has spoilt some eigenpairs, as their residuals show.");
      }
      return { ...tuple, value: wide[k] };
    });
  });
}

const arnoldiOptions = z.object({
  tol: z.number().positive().max(0.1).optional().describe("The residual relative to the eigenvalue; 1e-13"),
  maxSize: z.int().min(3).optional().describe(
    "The dimension at which the spaces restart; 40, or more for a large count",
  ),
  maxRestarts: z.int().min(1).optional().describe("The most restarts; 300"),
  ...rightmostShape,
});

/** The catalogue's entry. */
export const periodicArnoldiMethod: Method<ProductProblem, typeof arnoldiOptions> = {
  id: "periodic-arnoldi",
  kind: "product",
  role: "solver",
  baseline: true,
  summary: "The restarted periodic Arnoldi process, for well separated outer eigenvalues",
  paper: "Kressner (2006)",
  options: arnoldiOptions,
  run: (problem, request, settings) => productArnoldi(problem, { ...request, ...settings }),
};

const explicitOptions = z.object(rightmostShape);

/** The catalogue's entry. */
export const explicitProductMethod: Method<ProductProblem, typeof explicitOptions> = {
  id: "explicit-product",
  kind: "product",
  role: "solver",
  baseline: true,
  summary: "A dense eigensolver on the product multiplied out, which loses small eigenvalues",
  paper: "Hochstenbach (2006)",
  options: explicitOptions,
  run: (problem, request, settings) => explicitProduct(problem, { ...request, ...settings }),
};
