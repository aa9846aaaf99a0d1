/** The random problems of Rodriguez, Du, You and Lim, from a generator that is easy to repeat in any language. */
import { InputError } from "../src/errors.ts";
import { requireMemory } from "../src/memory.ts";
import { linearisedQuadratic } from "../src/multiparameter/homotopy/quadratic.ts";
import { complexGaussian } from "../src/multiparameter/homotopy/start_system.ts";
import { multiparameter, type MultiparameterProblem } from "../src/problems/multiparameter.ts";
import { type Dataset, fixedDataset, sizedDataset } from "./dataset.ts";
import { minimalStandard } from "./random_draws.ts";
import { parseSizes } from "./sizes.ts";

const MOST_PARAMETERS = 30;

function requireSizes(id: string, sizes: readonly number[], matrices: number): void {
  if (sizes.includes(0)) throw new InputError(`The dataset ${id} needs matrices of order 1 or more.`);
  const entries = matrices * sizes.reduce((sum, n) => sum + n * n, 0);
  requireMemory(`The dataset ${id}`, 8 * entries, () => "Choose a smaller order.");
}

/** Complex Gaussian matrices, with one equation of each size. */
export function gaussianMultiparameter(sizes: readonly number[], seed = 11): MultiparameterProblem {
  requireSizes("gaussian-multiparameter", sizes, sizes.length + 1);
  const random = minimalStandard(seed);
  const equations = sizes.map((n) =>
    Array.from({ length: sizes.length + 1 }, () => complexGaussian(n, n, random))
  );
  return multiparameter({ name: "complex Gaussian multiparameter problem", equations });
}

/** Two quadratic equations with complex Gaussian matrices of order n, linearised: 4 n^2 eigenvalues in the order 9 n^2. */
export function gaussianQuadratic(n: number, seed = 21): MultiparameterProblem {
  requireSizes("quadratic-two-parameter", [3 * n, 3 * n], 4);
  const random = minimalStandard(seed);
  return linearisedQuadratic(
    [0, 1].map(() => Array.from({ length: 6 }, () => complexGaussian(n, n, random))),
  );
}

/** The paper's Example 5.2. The second determinant is linear, so there are two eigenvalues in the order 4. */
export function deficientExample(): MultiparameterProblem {
  return multiparameter({
    name: "dimension-deficient problem",
    equations: [
      [[[2, 3], [5, 7]], [[11, 13], [17, 19]], [[23, 29], [31, 37]]],
      [[[12, 31], [15, 71]], [[1, 1], [1, 1]], [[2, 2], [2, 2]]],
    ],
  });
}

/** The catalogue's entries. */
export const gaussianMultiparameterDatasets: Dataset[] = [
  {
    id: "gaussian-multiparameter",
    summary: "K parameters and complex Gaussian matrices of order N: N^K eigenvalues",
    usage: "gaussian-multiparameter[:KxN]",
    build(argument) {
      const [k, n] = parseSizes("gaussian-multiparameter", argument, [3, 5]);
      if (k > MOST_PARAMETERS) {
        throw new InputError(
          `The dataset gaussian-multiparameter takes at most ${MOST_PARAMETERS} parameters.`,
        );
      }
      return gaussianMultiparameter(Array(k).fill(n));
    },
  },
  sizedDataset(
    "quadratic-two-parameter",
    "A random quadratic problem of order N, linearised: singular, with 4 N^2 eigenvalues",
    ["N", [5]],
    (sizes) => gaussianQuadratic(...sizes),
  ),
  fixedDataset(
    "deficient-two-parameter",
    "A singular problem of order 4 with two eigenvalues",
    deficientExample,
  ),
];
