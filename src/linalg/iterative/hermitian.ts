/** Krylov solvers for Hermitian matrices. Their coefficients are real, so complex vectors need no complex arithmetic. */
import { hypot } from "../complex.ts";
import type { MatrixInput } from "../convert.ts";
import { dot, norm } from "../dense/entrywise.ts";
import type { DenseMatrix } from "../dense/matrix.ts";
import { EPSILON } from "../field.ts";
import type { LinearMap, OperatorInput } from "../operator.ts";
import { iterate, type Iteration, type KrylovOptions, type KrylovResult } from "./krylov.ts";

const INDEFINITE_PRECONDITIONER = "The preconditioner is not positive definite.";
const SINGULAR = "The matrix is singular on the Krylov space.";

/** sqrt(q^H K q) from q and K q; NaN if K is not definite. */
function weightedNorm(q: DenseMatrix, Kq: DenseMatrix): number {
  if (q === Kq) return norm(q);
  const square = dot(q.data, Kq.data);
  return square === 0 && norm(q) > 0 ? NaN : Math.sqrt(square);
}

/** One step of the Lanczos process, and of the QR factorisation of its tridiagonal matrix. */
interface LanczosStep {
  /** The vector by which the space has grown. */
  readonly v: DenseMatrix;
  /** The new column of the triangular factor ends with epsilon, delta, gamma. The next starts with `nextEpsilon`. */
  readonly epsilon: number;
  readonly delta: number;
  readonly gamma: number;
  readonly nextEpsilon: number;
  /** The reflection that made gamma. */
  readonly c: number;
  readonly s: number;
}

/** The part of MINRES or SYMMLQ that moves the iterate. */
interface Recurrence {
  /** Takes a step, and returns the residual norm. */
  advance(step: LanczosStep): number;
  finish?(): void;
}

function runLanczos(
  iteration: Iteration,
  r: DenseMatrix,
  recurrenceFor: (iteration: Iteration, beta: number) => Recurrence,
): string | undefined {
  const { A, K } = iteration;
  let previous = iteration.vector(), q = r, next = iteration.vector();
  let v = K?.apply(q) ?? q, spare = K && iteration.vector(), beta = weightedNorm(q, v);
  if (!iteration.begin(beta)) return Number.isNaN(beta) ? INDEFINITE_PRECONDITIONER : undefined;
  const recurrence = recurrenceFor(iteration, beta);
  let c = -1, s = 0, carried = 0, epsilon = 0, size = 0, breakdown: string | undefined;
  for (let going = true; going;) {
    q.scale(1 / beta);
    if (K) v.scale(1 / beta);
    const alpha = dot(v.data, A.apply(v, next).add(previous, -beta).data);
    next.add(q, -alpha);
    const following = K?.apply(next, spare) ?? next;
    beta = weightedNorm(next, following);
    size = Math.max(size, hypot(alpha, beta));
    const delta = c * carried + s * alpha, pivot = s * carried - c * alpha, gamma = hypot(pivot, beta);
    if (K && Number.isNaN(beta)) breakdown = INDEFINITE_PRECONDITIONER;
    else if (gamma <= 16 * EPSILON * size) breakdown = SINGULAR;
    if (breakdown) break;
    const nextEpsilon = s * beta;
    [carried, c, s] = [-c * beta, pivot / gamma, beta / gamma];
    going = iteration.step(recurrence.advance({ v, epsilon, delta, gamma, nextEpsilon, c, s }));
    [previous, q, next, spare, v, epsilon] = [q, next, previous, v, following, nextEpsilon];
  }
  recurrence.finish?.();
  return breakdown;
}

function minimalResidual({ x, vector }: Iteration, residual: number): Recurrence {
  let older = vector(), old = vector();
  return {
    advance({ v, epsilon, delta, gamma, c, s }): number {
      const direction = older.scale(-epsilon / gamma).add(old, -delta / gamma).add(v, 1 / gamma);
      x.add(direction, c * residual);
      [older, old] = [old, direction];
      return residual *= s;
    },
  };
}

function minimalError({ x, vector }: Iteration, beta: number): Recurrence {
  // x is the LQ point, which lags a step behind; x + transfer w is the CG point.
  const w = vector();
  let older = 0, old = 0, cosine = -1, sine = 0, source = beta, least = beta, transfer = 0;
  return {
    advance({ v, epsilon, delta, gamma, nextEpsilon, c, s }): number {
      x.add(w, old * cosine).add(v, old * sine);
      w.scale(sine).add(v, -cosine);
      const rest = source - epsilon * older - delta * old;
      const atLq = hypot(rest, nextEpsilon * old), atCg = (least *= s) / Math.abs(c);
      transfer = atCg < atLq ? rest / (c * gamma) : 0;
      [older, old, cosine, sine, source] = [old, rest / gamma, c, s, 0];
      return Math.min(atLq, atCg);
    },
    finish: () => x.add(w, transfer),
  };
}

function lanczosMethod(recurrence: typeof minimalResidual) {
  return {
    hermitian: true,
    norm: (r: DenseMatrix, K?: LinearMap): number => weightedNorm(r, K?.apply(r) ?? r),
    run: (iteration: Iteration, r: DenseMatrix): string | undefined => runLanczos(iteration, r, recurrence),
  };
}

/** MINRES (Paige and Saunders 1975), for any Hermitian matrix. It minimises the residual, as GMRES does. */
export function minres(A: OperatorInput, b: MatrixInput, options: KrylovOptions = {}): KrylovResult {
  return iterate(lanczosMethod(minimalResidual), A, b, options);
}

/** SYMMLQ (Paige and Saunders 1975), for any Hermitian matrix. It ends at the CG point if that has the smaller residual. */
export function symmlq(A: OperatorInput, b: MatrixInput, options: KrylovOptions = {}): KrylovResult {
  return iterate(lanczosMethod(minimalError), A, b, options);
}
