/** Integral operators: the example of Gerds (2017), and others without its symmetry, its one sign or its diagonal M. */
import { DenseMatrix } from "../src/linalg/dense/matrix.ts";
import { inner } from "../src/linalg/multiply.ts";
import { toeplitzProduct } from "../src/linalg/toeplitz.ts";
import { requireMemory } from "../src/memory.ts";
import { integral, type IntegralProblem } from "../src/problems/integral.ts";
import { type Dataset, sizedDataset } from "./dataset.ts";
import { requireBuildable } from "./sizes.ts";

const CORRELATION_LENGTH = 0.5, CELLS_PER_ELEMENT = 4;

/** log|x - y| on (0, width), with piecewise constants. It is negative definite up to the width 4. */
export function logKernel(cells = 200, width = 1): IntegralProblem {
  const name = `${width === 1 ? "log-kernel" : "indefinite-log-kernel"}:${cells}`;
  return integral({ name, kernel: "log", cells, box: [[0, width]] });
}

/** log|x - y| on (0, 1) with hat functions, each a staircase of eight cells. M is tridiagonal. */
export function logKernelOnHats(elements = 100): IntegralProblem {
  const cells = CELLS_PER_ELEMENT * elements, order = elements + 1;
  requireMemory("The matrices", 4 * cells * order, () => "Take fewer elements.");
  const P = DenseMatrix.of(
    cells,
    order,
    (r, j) => Math.max(0, 1 - Math.abs((r + 0.5) / CELLS_PER_ELEMENT - j)),
  );
  return integral({
    name: `log-kernel-hats:${elements}`,
    K: inner(P, toeplitzProduct(logKernel(cells).toeplitz!)(P)),
    M: inner(P, P).scale(1 / cells),
    points: Array.from({ length: order }, (_, j) => j / elements),
    radius: 1 / elements,
  });
}

/** The covariance exp(-2 |x - y|) on the unit interval, square or cube. */
export function exponentialKernel(cells: readonly number[]): IntegralProblem {
  const name = `exponential-${["kernel", "square", "cube"][cells.length - 1]}:${cells.join("x")}`;
  return integral({ name, kernel: "exponential", length: CORRELATION_LENGTH, cells });
}

function sized(
  id: string,
  summary: string,
  defaults: readonly number[],
  build: (sizes: readonly number[]) => IntegralProblem,
): Dataset {
  return sizedDataset(id, summary, [["N", "NXxNY", "NXxNYxNZ"][defaults.length - 1], defaults], (sizes) => {
    requireBuildable(id, sizes, sizes.reduce((a, b) => a * b), 1);
    return build(sizes);
  });
}

/** The catalogue's entries. */
export const integralDatasets: readonly Dataset[] = [
  sized("log-kernel", "The integral operator log|x - y| on (0, 1)", [200], ([n]) => logKernel(n)),
  sized("indefinite-log-kernel", "log|x - y| on (0, 6), with both signs", [200], ([n]) => logKernel(n, 6)),
  sized(
    "log-kernel-hats",
    "log|x - y| on hat functions, as a dense matrix",
    [100],
    ([n]) => logKernelOnHats(n),
  ),
  sized("exponential-kernel", "The covariance exp(-2 |x - y|) on (0, 1)", [200], exponentialKernel),
  sized(
    "exponential-square",
    "The covariance exp(-2 |x - y|) on the unit square",
    [32, 32],
    exponentialKernel,
  ),
  sized("exponential-cube", "The covariance exp(-2 |x - y|) on the unit cube", [8, 8, 8], exponentialKernel),
];
