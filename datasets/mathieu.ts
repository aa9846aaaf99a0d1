/** Mathieu's system: the modes of an elliptic membrane, as a two-parameter problem. */
import { InputError } from "../src/errors.ts";
import { lu } from "../src/linalg/dense/lu.ts";
import { DenseMatrix } from "../src/linalg/dense/matrix.ts";
import { range } from "../src/linalg/indices.ts";
import { addProduct, multiply } from "../src/linalg/multiply.ts";
import { multiparameter, type MultiparameterProblem } from "../src/problems/multiparameter.ts";
import { type Dataset, sizedDataset } from "./dataset.ts";

/** Added to Mathieu's a, so that the angular matrix on the left is not singular. */
const SHIFT = 5;
const MOST_POINTS = 2000;

/** The second derivative on the inner Chebyshev points of [0, length], with a zero slope at 0 and this far end. */
function collocation(
  points: number,
  length: number,
  end: "slope" | "value",
): { K: DenseMatrix; nodes: number[] } {
  const last = points - 1, D = DenseMatrix.zeros(points, points);
  const x = Array.from({ length: points }, (_, j) => length * (1 - Math.cos(Math.PI * j / last)) / 2);
  const weight = (j: number): number => (j % last === 0 ? 2 : 1) * (j % 2 === 0 ? 1 : -1);
  for (let i = 0; i < points; i++) {
    for (let j = 0; j < points; j++) {
      if (j === i) continue;
      D.set(i, j, weight(i) / weight(j) / (x[i] - x[j]));
      D.set(i, i, D.get(i, i) - D.get(i, j));
    }
  }
  const ends = [0, last],
    inside = range(1, last),
    second = multiply(D, D).takeRows(inside),
    C = D.takeRows(ends);
  if (end === "value") C.rowRange(1).clear().set(0, last, 1);
  // The boundary conditions give the values at the ends from those inside.
  const atEnds = lu(C.takeColumns(ends)).solve(C.takeColumns(inside));
  return {
    K: addProduct(second.takeColumns(inside), second.takeColumns(ends), atEnds, -1),
    nodes: x.slice(1, last),
  };
}

/**
 * The modes that are even about both axes of the ellipse with semi-axes 2 and 1, on so many Chebyshev points:
 * g'' + (a - 2 q cos 2u) g = 0 and f'' - (a - 2 q cosh 2v) f = 0. The eigenvalues are (a + 5, q), and the circular
 * frequency is 2 sqrt(q / 3).
 */
export function mathieu(angularPoints = 40, radialPoints = 20): MultiparameterProblem {
  if (![angularPoints, radialPoints].every((n) => Number.isInteger(n) && n >= 3 && n <= MOST_POINTS)) {
    throw new InputError(`The dataset mathieu needs from 3 to ${MOST_POINTS} points in each direction.`);
  }
  const angular = collocation(angularPoints, Math.PI / 2, "slope");
  // The rim is at acosh(2 / sqrt 3).
  const radial = collocation(radialPoints, Math.log(3) / 2, "value");
  return multiparameter({
    name: "Mathieu's system",
    equations: [[
      angular.K.addDiagonal(-SHIFT),
      DenseMatrix.identity(angularPoints - 2).scale(-1),
      DenseMatrix.diagonal(angular.nodes.map((u) => 2 * Math.cos(2 * u))),
    ], [
      radial.K.addDiagonal(SHIFT),
      DenseMatrix.identity(radialPoints - 2),
      DenseMatrix.diagonal(radial.nodes.map((v) => -Math.exp(2 * v) - Math.exp(-2 * v))),
    ]],
  });
}

/** The catalogue's entry. */
export const mathieuDataset: Dataset = sizedDataset(
  "mathieu",
  "An elliptic membrane by Chebyshev collocation: two parameters, 684 eigenvalues from 1 to 1e9",
  ["ANGULARxRADIAL", [40, 20]],
  (sizes) => mathieu(...sizes),
);
