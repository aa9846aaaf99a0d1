/** The right definite problems on which two-parameter Jacobi-Davidson is tested. */
import { DenseMatrix } from "../src/linalg/dense/matrix.ts";
import { orthonormalise } from "../src/linalg/iterative/gram_schmidt.ts";
import { symmetricInner } from "../src/linalg/multiply.ts";
import { multiparameter, type MultiparameterProblem } from "../src/problems/multiparameter.ts";
import { type Dataset, sizedDataset } from "./dataset.ts";
import { centredUniform, minimalStandard } from "./random_draws.ts";
import { requireFull } from "./sizes.ts";

/** A problem, and its eigenvalues by ascending lambda. */
export interface KnownSpectrum {
  readonly problem: MultiparameterProblem;
  readonly eigenvalues: [number, number][];
}

/**
 * The family (7.1) of Hochstenbach and Plestenjak (2002): rotated diagonal matrices, so that each eigenvalue is where
 * two lines f = lambda g + mu h cross. The mean of the eigenvalues is moved to 0.
 */
export function knownSpectrum(n: number, seed = 1): KnownSpectrum {
  requireFull("known-spectrum", [n]);
  const random = minimalStandard(seed);
  const [f1, g1, h1, f2, g2, h2] = [0, 1, 0, 0, 0, 1].map((from) =>
    Array.from({ length: n }, () => from + random())
  );
  const crossings = f1.flatMap((f, i) =>
    f2.map((e, j) => {
      const determinant = g1[i] * h2[j] - h1[i] * g2[j];
      return [(f * h2[j] - h1[i] * e) / determinant, (g1[i] * e - f * g2[j]) / determinant];
    })
  );
  const [lambda, mu] = [0, 1].map((k) => crossings.reduce((sum, value) => sum + value[k], 0) / (n * n));
  const equations = [[f1, g1, h1], [f2, g2, h2]].map(([f, g, h]) => {
    const Qt = orthonormalise(centredUniform(n, n, random)).vectors.transpose();
    return [f.map((entry, i) => entry - lambda * g[i] - mu * h[i]), g, h]
      .map((diagonal) => symmetricInner(Qt, Qt.clone().scaleRows(diagonal)));
  });
  return {
    problem: multiparameter({ name: "problem with a known spectrum", equations }),
    eigenvalues: crossings.map(([l, m]): [number, number] => [l - lambda, m - mu]).sort((a, b) =>
      a[0] - b[0]
    ),
  };
}

/** Full matrices of sines that do not commute. The problem is right definite at every size. */
export function sineProblem(n1: number, n2: number): MultiparameterProblem {
  requireFull("sine", [n1, n2]);
  const S = (n: number, a: number, b: number, size = 1): DenseMatrix =>
    DenseMatrix.of(n, n, (i, j) => size * Math.sin(a * (i + 1) * (j + 1) + b * (i + j + 2)) / n);
  const D = (n: number, sign: number): number[] => Array.from({ length: n }, (_, i) => sign * (i + 1) / n);
  return multiparameter({
    name: "sine problem",
    equations: [
      [S(n1, 1, 0.3).addDiagonal(D(n1, 1)), S(n1, 2, 0.5, 0.5).addDiagonal(2), S(n1, 3, 0.7, 0.8)],
      [S(n2, 4, 1.1).addDiagonal(D(n2, -1)), S(n2, 5, 1.3, 0.8), S(n2, 6, 1.7, 0.5).addDiagonal(2)],
    ],
  });
}

/** The catalogue's entries. */
export const rightDefiniteDatasets: readonly Dataset[] = [
  sizedDataset(
    "known-spectrum",
    "A random right definite two-parameter problem with eigenvalues in closed form",
    ["N", [8]],
    ([n]) => knownSpectrum(n).problem,
    ([n], count) => knownSpectrum(n).eigenvalues.slice(0, count),
  ),
  sizedDataset("sine", "A right definite two-parameter problem whose matrices do not commute", ["NxM", [
    8,
    6,
  ]], (sizes) => sineProblem(...sizes)),
];
