/** Two-node Euler-Bernoulli beams. The mass is consistent, without the rotary inertia of bending. */
import { DenseMatrix } from "../linalg/dense/matrix.ts";
import type { Element, ElementMatrices } from "./element.ts";
import { length, minus } from "./vector.ts";

/** Cubic Hermite interpolation of (deflection, slope) along a span h. */
function cubicSpan(h: number, rigidity: number, massPerLength: number): ElementMatrices {
  const withSlopes = (rows: number[][]): DenseMatrix =>
    DenseMatrix.fromRows(rows).scaleRows([1, h, 1, h]).scaleColumns([1, h, 1, h]);
  return {
    K: withSlopes([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
      .scale(rigidity / (h * h * h)),
    M: withSlopes([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]])
      .scale(massPerLength * h / 420),
  };
}

/** Bending alone, with the deflection and its slope towards the second node as DOFs. `rigidity` is EI. */
export function beam2(rigidity: number, massPerLength: number): Element {
  return {
    dofsPerNode: 2,
    matrices: ([start, end]) => cubicSpan(length(minus(end, start)), rigidity, massPerLength),
  };
}
