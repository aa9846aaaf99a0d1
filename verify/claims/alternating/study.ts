/** What the claims on the alternating method share. */
import { minimalStandard, normalMatrix } from "../../../datasets/random_draws.ts";
import { symmetricEigenvalues } from "../../../src/linalg/dense/symmetric_eigen.ts";
import type { Alternation, Index } from "../../../src/multiparameter/alternating/alternation.ts";
import type { Pair } from "../../../src/multiparameter/alternating/equation.ts";
import type { Equations, Tuple } from "../../../src/multiparameter/equations.ts";
import type { Curve, Figure } from "../../claim.ts";
import { span } from "../measures.ts";

/** The paper does not give its random matrices. */
export const OWN_DRAW = "Our own draw from the paper's random family";

/** The value after each of so many solves, from a normal start vector. */
export function valuesOf(alternation: Alternation, index: Index, solves: number): Pair[] {
  const start = normalMatrix(alternation.equations[0].order, 1, minimalStandard(777));
  return [...alternation.iterates(index, start).take(solves).map(({ value }) => value)];
}

/** The paper's error from the dense symmetric solver, which shares nothing with the tridiagonal inner solver. */
export function denseIndexError(equations: Equations, value: Tuple, index: Index): number {
  return index.reduce(
    (sum, place, i) => sum + Math.abs(symmetricEigenvalues(equations.at(i, value))[place - 1]),
    0,
  );
}

/** Every index whose entries are 1, the last, or a multiple of `stride`. */
export function indicesOf([n, m]: readonly number[], stride = 1): Index[] {
  const places = (size: number): number[] =>
    span(1, size).filter((k) => k === 1 || k === size || k % stride === 0);
  return places(n).flatMap((i) => places(m).map((j): Index => [i, j]));
}

/** Errors against the number of solves, from the first on. */
export function errorFigure(title: string, errors: Record<string, readonly number[]>): Figure {
  const curves = Object.entries(errors).map(([label, y]): Curve => ({ label, x: y.map((_, k) => k + 1), y }));
  return { title, x: { label: "Inner solves" }, y: { label: "Error of the index", log: true }, curves };
}
