/** The right definite two-parameter problems of Eisenmann and Nakatsukasa (2022), and the catalogue's entries. */
import { InputError } from "../src/errors.ts";
import { symmetrise } from "../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../src/linalg/dense/matrix.ts";
import { symmetricInner } from "../src/linalg/multiply.ts";
import { SparseMatrix } from "../src/linalg/sparse/matrix.ts";
import { multiparameter, type MultiparameterProblem } from "../src/problems/multiparameter.ts";
import { type Dataset, sizedDataset } from "./dataset.ts";
import { randomMultiparameter, randomRightDefinite } from "./multiparameter.ts";
import { minimalStandard, normalMatrix } from "./random_draws.ts";
import { requireBuildable, requireFull } from "./sizes.ts";
import { tridiagonal } from "./tridiagonal.ts";

/** One coordinate of a separable domain. */
export interface Coordinate {
  /** Its term of the metric g_1(x) + g_2(y). */
  readonly metric: (t: number) => number;
  /** Its two ends, at which the solution is zero. */
  readonly interval: readonly [number, number];
  /** Interior grid points. */
  readonly points: number;
}

/**
 * The Helmholtz equation with a fixed boundary, in conformal coordinates that separate it: -v'' = (lambda g_1 + mu) v
 * and -w'' = (lambda g_2 - mu) w, by central differences. lambda is the squared wave number. In the mode of index
 * (i, j), v changes its sign i - 1 times and w does so j - 1 times.
 */
export function separableHelmholtz(
  first: Coordinate,
  second: Coordinate,
  name = "Helmholtz problem",
): MultiparameterProblem {
  const equations = [first, second].map(({ metric, interval: [from, to], points }, i) => {
    if (!(Number.isInteger(points) && points >= 1 && to > from)) {
      throw new InputError(
        `Coordinate ${i + 1} needs an ascending interval and a whole number of points from 1 up.`,
      );
    }
    const h = (to - from) / (points + 1), K = tridiagonal(points, [-1 / (h * h), 2 / (h * h), -1 / (h * h)]);
    const diagonal = (entry: (t: number) => number): SparseMatrix =>
      SparseMatrix.diagonal(new Float64Array(points).map((_, k) => entry(from + (k + 1) * h)));
    return [K, diagonal(metric), diagonal(() => i === 0 ? 1 : -1)];
  });
  return multiparameter({ name, equations });
}

const square = (x: number): number => x * x;

/** Half of the ellipse with foci at -1 and 1 and the semi-axis cosh 1, in elliptic coordinates. */
export function halfEllipse(n: number, m: number = n): MultiparameterProblem {
  return separableHelmholtz(
    { metric: (x) => square((Math.exp(x) - Math.exp(-x)) / 2), interval: [0, 1], points: n },
    { metric: (y) => square(Math.sin(y)), interval: [0, Math.PI], points: m },
    "half ellipse",
  );
}

/** Half of the ring between the radii 1 and e, in polar coordinates. */
export function halfAnnulus(n: number, m: number = n): MultiparameterProblem {
  return separableHelmholtz(
    { metric: (x) => Math.exp(2 * x), interval: [0, 1], points: n },
    { metric: () => 0, interval: [0, Math.PI], points: m },
    "half annulus",
  );
}

/** The image of the unit square under z^2, in parabolic coordinates. Its lambdas come in equal pairs. */
export function parabolicDomain(n: number, m: number = n): MultiparameterProblem {
  const [first, second] = [n, m].map((points): Coordinate => ({
    metric: (t) => 4 * t * t,
    interval: [0, 1],
    points,
  }));
  return separableHelmholtz(first, second, "parabolic domain");
}

/**
 * The paper's random family: a normal A_i0, with S diag(b) S^T and S S^T for the parameters. S is normal too, which
 * makes them badly conditioned, or with `diagonal` the identity.
 */
export function congruentRandom(n: number, m: number, seed = 1, diagonal = false): MultiparameterProblem {
  const random = minimalStandard(seed);
  const equations = [n, m].map((size, i) => {
    const A = symmetrise(normalMatrix(size, size, random)),
      b = new Float64Array(size).map(() => i + 0.5 - random());
    const St = diagonal ? DenseMatrix.identity(size) : normalMatrix(size, size, random);
    return [A, symmetricInner(St, St.clone().scaleRows(b)), symmetricInner(St, St).scale(i === 0 ? 1 : -1)];
  });
  return multiparameter({ name: "congruent random problem", equations });
}

function sized(
  id: string,
  summary: string,
  defaults: readonly number[],
  full: boolean,
  build: (...sizes: number[]) => MultiparameterProblem,
): Dataset {
  return sizedDataset(
    id,
    summary,
    [["N", "M", "L"].slice(0, defaults.length).join("x"), defaults],
    (sizes) => {
      if (full) requireFull(id, sizes);
      else requireBuildable(id, sizes, Math.max(...sizes), 3);
      return build(...sizes);
    },
  );
}

/** The catalogue's entries. */
export const multiparameterDatasets: readonly Dataset[] = [
  sized("half-ellipse", "The Helmholtz equation on half an ellipse, separated", [12, 12], false, halfEllipse),
  sized("half-annulus", "The Helmholtz equation on half a ring, separated", [12, 12], false, halfAnnulus),
  sized(
    "parabolic-domain",
    "The Helmholtz equation between two parabolas, separated",
    [12, 12],
    false,
    parabolicDomain,
  ),
  sized(
    "right-definite",
    "A well conditioned random two-parameter problem",
    [6, 5],
    true,
    (...n) => randomRightDefinite(n),
  ),
  sized(
    "congruent-random",
    "A badly conditioned right definite problem",
    [5, 4],
    true,
    (n, m) => congruentRandom(n, m),
  ),
  sized(
    "three-parameter",
    "A random complex three-parameter problem",
    [3, 3, 3],
    true,
    (...n) => randomMultiparameter(n, 1, "complex"),
  ),
];
