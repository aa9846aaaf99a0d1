/** Rectangular multiparameter problems. */
import { InputError } from "../src/errors.ts";
import { vectorNorm } from "../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../src/linalg/dense/matrix.ts";
import { requireMemory } from "../src/memory.ts";
import { monomialCount, monomials } from "../src/multiparameter/macaulay/monomials.ts";
import { multiparameter, type MultiparameterProblem } from "../src/problems/multiparameter.ts";
import { rectangular, type RectangularProblem } from "../src/problems/rectangular.ts";
import { type Dataset, fixedDataset, sizedDataset } from "./dataset.ts";
import { parseSizes } from "./sizes.ts";

/** Example 4 of Vermeersch and De Moor (2022): three real solutions. */
export function linearExample(): RectangularProblem {
  return rectangular({
    name: "rectangular-linear",
    terms: [
      { exponent: [0, 0], matrix: [[2, 6], [4, 5], [0, 1]] },
      { exponent: [1, 0], matrix: [[1, 0], [0, 1], [1, 1]] },
      { exponent: [0, 1], matrix: [[4, 2], [0, 8], [1, 1]] },
    ],
  });
}

/** Their Example 5: nine affine solutions, and three at infinity. */
export function quadraticExample(): RectangularProblem {
  return rectangular({
    name: "rectangular-quadratic",
    terms: [
      { exponent: [0, 0], matrix: [[1, 2], [3, 4], [3, 4]] },
      { exponent: [1, 0], matrix: [[2, 1], [0, 1], [1, 3]] },
      { exponent: [1, 1], matrix: [[3, 4], [2, 1], [0, 1]] },
      { exponent: [0, 2], matrix: [[1, 2], [4, 2], [2, 1]] },
    ],
  });
}

/** Their Example 6, which is Volkmer's, with (A_i + l1 B_i + l2 C_i) x_i = 0. The origin is a double eigenvalue. */
export function volkmerExample(): MultiparameterProblem {
  const root = Math.sqrt(3), diagonal = DenseMatrix.diagonal;
  return multiparameter({
    name: "volkmer",
    equations: [
      [diagonal([-4, 0, 0]), diagonal([1, 6, 1]), [[0, 1, 0], [1, 0, 1], [0, 1, 0]]],
      [diagonal([-20, 0]), [[0, root], [root, 0]], diagonal([7, 1])],
    ],
  });
}

/** Full matrices from an integer formula, for every monomial up to the degree, with the fewest rows allowed. */
export function denseRectangular(parameters: number, degree: number, cols: number): RectangularProblem {
  const name = `rectangular-dense:${parameters}x${degree}x${cols}`, rows = cols + parameters - 1;
  if (Math.min(parameters, degree, cols) < 1 || parameters > 100) {
    throw new InputError(`The dataset ${name} needs sizes from 1 up, and at most 100 parameters.`);
  }
  requireMemory(
    name,
    monomialCount(parameters, degree) * (4 * rows * cols + 1000),
    () => "Choose smaller sizes.",
  );
  const entry = (t: number, i: number, j: number): number => {
    const u = (7 * i * i + 13 * j * j * j + 29 * t * t + 17 * i * (j + 1) * (t + 2)) % 101;
    return (u * u % 101 - 50) / 50;
  };
  const terms = monomials(parameters, degree).map((exponent, t) => ({
    exponent,
    matrix: DenseMatrix.of(rows, cols, (i, j) => entry(t + 1, i + 1, j + 1)),
  }));
  return rectangular({ name, terms });
}

/**
 * The stationary points (alpha, gamma) of the least squares fit of an ARMA(1,1) model to these samples. The cost is
 * r^T D^-1 r with r = y2 + alpha y1 and D = (1 + gamma^2) I + gamma F, and z holds 1, f = D^-1 r and its two slopes.
 */
export function arma(samples: readonly number[]): RectangularProblem {
  const m = samples.length - 1,
    length = vectorNorm(Float64Array.from(samples)),
    y = samples.map((each) => each / length);
  const [one, alpha, gamma, square] = [0, 1, 2, 3].map(() => DenseMatrix.zeros(3 * m + 2, 3 * m + 1));
  const F = DenseMatrix.of(m, m, (i, j) => Math.abs(i - j) === 1 ? 1 : 0);
  for (const at of [0, m, 2 * m]) {
    for (const A of [one, square]) A.block(at, at + 1, m, m).addDiagonal(1);
    gamma.block(at, at + 1, m, m).assign(F);
  }
  one.block(2 * m, 1, m, m).assign(F);
  gamma.block(2 * m, 1, m, m).addDiagonal(2);
  for (let i = 0; i < m; i++) {
    one.set(i, 0, -y[i + 1]), alpha.set(i, 0, -y[i]);
    one.set(m + i, 0, -y[i]);
    one.set(3 * m, 1 + i, y[i]);
    for (const k of [0, 1]) {
      one.set(3 * m + k, 1 + (k + 1) * m + i, y[i + 1]), alpha.set(3 * m + k, 1 + (k + 1) * m + i, y[i]);
    }
  }
  const terms = [[0, 0], [1, 0], [0, 1], [0, 2]].map((exponent, t) => ({
    exponent,
    matrix: [one, alpha, gamma, square][t],
  }));
  return rectangular({ name: `arma:${samples.length}`, terms });
}

const SAMPLES = [4, 2, -3, 5, 1, -2, 6, -1];

/** The entries of the catalogue. */
export const rectangularDatasets: Dataset[] = [
  fixedDataset("rectangular-linear", "A linear 3 x 2 problem in two parameters", linearExample),
  fixedDataset(
    "rectangular-quadratic",
    "A quadratic 3 x 2 problem with solutions at infinity",
    quadraticExample,
  ),
  sizedDataset("rectangular-dense", "A rectangular problem with every monomial up to a degree", [
    "PARAMETERSxDEGREExCOLUMNS",
    [2, 2, 3],
  ], (sizes) => denseRectangular(...sizes)),
  {
    id: "arma",
    summary: "The stationary points of an ARMA(1,1) fit, with a curve of solutions at infinity",
    usage: "arma[:SAMPLES]",
    build(argument) {
      const [count] = parseSizes("arma", argument, [3]);
      if (count >= 3 && count <= SAMPLES.length) return arma(SAMPLES.slice(0, count));
      throw new InputError(`The dataset arma has from 3 to ${SAMPLES.length} samples, not ${count}.`);
    },
  },
  fixedDataset("volkmer", "A square two-parameter problem with a double eigenvalue", volkmerExample),
];
