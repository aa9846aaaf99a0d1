/** The periodic Krylov-Schur method (Kressner 2006). */
import { counters } from "../../linalg/counters.ts";
import { norm } from "../../linalg/dense/entrywise.ts";
import type { DenseMatrix } from "../../linalg/dense/matrix.ts";
import type { Scaled } from "../../linalg/dense/scaled.ts";
import { multiply } from "../../linalg/multiply.ts";
import type { Monitor } from "../../problems/monitor.ts";
import type { Cycle, ProductFit } from "./cycle.ts";
import { standardExtraction } from "./extraction.ts";
import { ProductSpaces, type RitzTuple } from "./spaces.ts";
import { isRuledOut, type ProductRequest, rankOf, rankToBeat, TIE, type Wanted } from "./wanted.ts";

/** Options of `productArnoldi`. */
export interface ProductArnoldiOptions extends ProductRequest {
  /** The residual relative to the eigenvalue at which a tuple is locked; 1e-13. */
  tol?: number;
  /** The dimension at which the spaces restart with the better half; 40, or more for a large count. */
  maxSize?: number;
  /** The most restarts; 300. */
  maxRestarts?: number;
}

/** The tuple with only the residual that another round can reduce; the rest of it is rounding error. */
function arnoldiFit(
  { cycle: { round: [first] }, cycle, frames }: ProductSpaces,
  tuple: RitzTuple,
): ProductFit {
  const outside = norm(multiply(frames[first].remainder, tuple.coefficients[cycle.before(first)]));
  return { ...tuple, misfits: frames.map((_, j) => j === first ? outside : 0) };
}

/**
 * The bases and values of a partial periodic Schur form, and whether it is known to hold all that are wanted. A Krylov
 * space sees one copy of a multiple eigenvalue, so it starts afresh until that brings nothing better.
 */
export function periodicArnoldi(
  cycle: Cycle,
  wanted: Wanted,
  monitor: Monitor,
  { tol = 1e-13, maxSize = Math.max(40, 2 * wanted.count + 10), maxRestarts = 300 }: ProductArnoldiOptions =
    {},
): { bases: DenseMatrix[]; values: Scaled[]; complete: boolean } {
  const spaces = new ProductSpaces(cycle, maxSize + wanted.count, monitor.random);
  const found: Scaled[] = [], extract = standardExtraction(wanted.aim), rank = rankOf(wanted.aim);
  let complete = false;
  for (let restart = 0; restart < maxRestarts && !complete; restart++) {
    while (spaces.size < maxSize && spaces.free > 0) {
      spaces.arnoldi();
      monitor.progress(Math.min(found.length, wanted.count), wanted.count);
    }
    counters.iterations++;
    let residual = 0;
    while (spaces.size > 0 && !complete) {
      const { best, leading } = extract(spaces),
        tuple = spaces.tuple(best),
        fit = spaces.size > 1 ? arnoldiFit(spaces, tuple) : tuple;
      residual = Math.max(...cycle.relativeMisfits(fit, tol));
      complete = isRuledOut(wanted, found, fit) ||
        (residual <= tol && found.length >= wanted.count &&
          rank(fit.value) >= rankToBeat(wanted, found) - TIE);
      if (complete) break;
      const vanishing = wanted.aim === "largest" ? cycle.vanishesIn(tuple) : -1;
      if (residual > tol && vanishing >= 0 && spaces.size > 1) {
        spaces.beginAt(vanishing);
        continue;
      }
      if (residual > tol) {
        spaces.keep(leading(Math.min(spaces.size, maxSize >> 1)));
        break;
      }
      spaces.lock(tuple);
      complete = found.push(tuple.value) === cycle.rank;
      if (found.length >= wanted.count) spaces.clear();
    }
    monitor.step(residual, found.length, wanted.count);
  }
  return { bases: spaces.frames.map(({ X }) => X), values: found, complete };
}
