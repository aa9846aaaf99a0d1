import { DenseMatrix } from "../linalg/dense/matrix.ts";
import type { Element, ElementMatrices } from "./element.ts";
import { length, minus } from "./vector.ts";

/** Linear interpolation along a span, with a rigidity such as EA or GJ and an inertia per length. */
function linearSpan(span: number, rigidity: number, inertia: number): ElementMatrices {
  return {
    K: DenseMatrix.fromRows([[1, -1], [-1, 1]]).scale(rigidity / span),
    M: DenseMatrix.fromRows([[2, 1], [1, 2]]).scale(inertia * span / 6),
  };
}

/** The two-node rod, with the axial displacement at each node. `rigidity` is EA. */
export function rod2(rigidity: number, massPerLength: number): Element {
  return {
    dofsPerNode: 1,
    matrices: ([start, end]) => linearSpan(length(minus(end, start)), rigidity, massPerLength),
  };
}
