/** Singular triples of a product that is never formed (Hochstenbach 2006, Section 5.6). */
import { InputError } from "../../errors.ts";
import { abs, phase } from "../../linalg/complex.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { type Scaled, scaled, unscaled } from "../../linalg/dense/scaled.ts";
import { orthonormalise } from "../../linalg/iterative/gram_schmidt.ts";
import { adjoint, compose, type OperatorInput } from "../../linalg/operator.ts";
import { SparseMatrix } from "../../linalg/sparse/matrix.ts";
import type { Coefficient } from "../../problems/coefficient.ts";
import { Monitor } from "../../problems/monitor.ts";
import { checkedChain } from "../../problems/product.ts";
import type { Result } from "../../problems/result.ts";
import { Cycle, productOf, type ProductTuple } from "./cycle.ts";
import { jacobiDavidsonSolver } from "./jacobi_davidson.ts";
import type { ProductOptions } from "./options.ts";
import { referenceSolver } from "./reference.ts";
import { evenFactors, wantedTuples, withinRange } from "./result.ts";
import { wantedOf } from "./wanted.ts";

/** The square of a target must be a double. */
const LARGEST_TARGET = 1e150;
/** Squares that differ by this share of the target's are tied. */
const TIED = 1e-12;

/** Options of `productSvd`. A target is a singular value. */
export interface ProductSvdOptions
  extends Omit<ProductOptions, "rightmost" | "start" | "inverses" | "cyclicInverse"> {
  /**
   * `jacobi-davidson`, the default, and `reference` work on the factors and their adjoints. `jdsvd` keeps only a
   * left and a right space and applies the product whole, which suits a modest condition number alone.
   */
  method?: "jacobi-davidson" | "reference" | "jdsvd";
}

/** A v = sigma u and A^H u = sigma v, for each value and the same column of `left` and `right`. */
export interface ProductSvd extends Omit<Result, "eigenvalues" | "vectors"> {
  /** The singular values sigma that a double can hold, the most wanted first. */
  values: number[];
  /** Complex, with orthonormal columns. */
  left: DenseMatrix;
  /** Complex, with orthonormal columns, and as many rows as the first factor has columns. */
  right: DenseMatrix;
  /** All values found, also those that a double cannot hold. */
  allValues: Scaled[];
}

function squareRoot({ mantissa, exponent }: Scaled): Scaled {
  return scaled({ re: Math.sqrt(abs(mantissa) * (1 + (exponent & 1))), im: 0 }, exponent >> 1);
}

/**
 * The `count` nearest to a target. `find` goes by the distance of the squares, which favours the values below it, so
 * more are found until none above can be nearer.
 */
function nearest(
  find: (count: number) => ProductTuple[],
  target: number,
  count: number,
  most: number,
): ProductTuple[] {
  const sigma = ({ value }: ProductTuple): number => unscaled(value).re;
  const distance = (tuple: ProductTuple): number => Math.abs(sigma(tuple) - target);
  for (let asked = count;; asked = Math.min(most, 2 * asked)) {
    const found = find(asked), kept = found.toSorted((a, b) => distance(a) - distance(b)).slice(0, count);
    if (found.length < asked || asked === most) return kept;
    const last = found.at(-1)!, reach = distance(kept.at(-1)!);
    const searched = distance(last) * (sigma(last) + target);
    if (reach * (2 * target + reach) <= searched + TIED * target * target) return kept;
  }
}

/** Singular values of A_m ... A_1, which may be rectangular, with no loss from its condition. The largest by default. */
export function productSvd(factors: readonly OperatorInput[], options: ProductSvdOptions = {}): ProductSvd {
  const { method = "jacobi-davidson", target } = options,
    chain = checkedChain(factors),
    monitor = new Monitor(options);
  if (!["jacobi-davidson", "reference", "jdsvd"].includes(method)) {
    throw new InputError(`The method must be jacobi-davidson, reference or jdsvd, not "${method}".`);
  }
  if (typeof target === "object" || (typeof target === "number" && target < 0)) {
    throw new InputError("The target for singular values must be a number from 0 up, largest or smallest.");
  }
  if (
    typeof target === "number" && target !== 0 && !(target <= LARGEST_TARGET && target * LARGEST_TARGET >= 1)
  ) {
    throw new InputError(`The target must be 0 or between 1e-150 and 1e150, not ${target}. Scale a factor.`);
  }
  const [last, ...others] = chain.toReversed(),
    half = method === "jdsvd" ? [compose(last, ...others)] : chain;
  const all: Coefficient[] = [
    ...half,
    ...half.map((A) => A instanceof SparseMatrix ? A.transpose() : adjoint(A)).reverse(),
  ];
  // Begun at its narrowest space, the cycle has no zeros that its shapes force.
  const sizes = all.map(({ cols }) => cols), start = sizes.indexOf(Math.min(...sizes));
  const round = [...all.slice(start), ...all.slice(0, start)];
  // By symmetry the two outer spaces are in balance, so their vectors keep their units.
  const cycle = monitor.phase("norms", () => new Cycle(evenFactors(round, options)?.factors ?? round));
  const place = (j: number): number => (j - start + all.length) % all.length;
  const most = Math.min(cycle.rank, ...chain.map(({ rows }) => rows));
  const wanted = wantedOf(
    { ...options, target: typeof target === "number" ? target * target : target },
    most,
  );
  const solver = method === "reference" ? referenceSolver : jacobiDavidsonSolver(options);
  const find = (count: number): ProductTuple[] =>
    wantedTuples(cycle, { ...wanted, count }, monitor, solver).map((tuple) => ({
      ...tuple,
      value: squareRoot(tuple.value),
    }));
  const found = typeof target === "number" && target > 0
    ? nearest(find, target, wanted.count, most)
    : find(wanted.count);
  const listed = withinRange(found, "singular values", monitor);
  const rights = listed.map(({ vectors }) => vectors[place(0)]);
  const lefts = listed.map(({ vectors, gains }) => {
    const turn = phase(productOf(half.map((_, j) => gains[place(j + 1)])).mantissa);
    return vectors[place(half.length)].clone().scale(turn);
  });
  // Only the vectors of a multiple value are not yet orthogonal, and both sides change in the same way.
  const [left, right] = [[last.rows, lefts] as const, [sizes[0], rights] as const].map(([rows, columns]) => {
    const X = DenseMatrix.beside(DenseMatrix.zeros(rows, 0, "complex"), ...columns);
    orthonormalise(X);
    return X;
  });
  return {
    values: listed.map(({ value }) => unscaled(value).re),
    left,
    right,
    residuals: listed.map((tuple) => cycle.backwardError(tuple)),
    allValues: found.map(({ value }) => value),
    ...monitor.close(method),
  };
}
