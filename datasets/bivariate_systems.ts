/** The polynomial systems of Plestenjak and Hochstenbach (2015), and stand-ins for those that they did not print. */
import { InputError } from "../src/errors.ts";
import type { Field } from "../src/linalg/field.ts";
import { bivariate, type BivariateProblem, polynomialOf, termsOf } from "../src/problems/bivariate.ts";
import { MOST_DEGREE } from "../src/problems/exact_polynomial.ts";
import { type Dataset, fixedDataset, sizedDataset } from "./dataset.ts";
import { minimalStandard } from "./random_draws.ts";
import { parseSizes } from "./sizes.ts";

/** Coefficients uniform on (0, 1), or with both parts so, at the degrees that `has` picks. */
function randomSystem(
  name: string,
  n: number,
  seed: number,
  field: Field,
  has: (degree: number) => boolean,
): BivariateProblem {
  if (!(n >= 1 && n <= MOST_DEGREE)) {
    throw new InputError(`The degree must be from 1 to ${MOST_DEGREE}, not ${n}.`);
  }
  const random = minimalStandard(seed);
  const [p, q] = [0, 1].map(() =>
    termsOf(polynomialOf(n, (i, j) => has(i + j) ? { re: random(), im: field === "real" ? 0 : random() } : 0))
  );
  return bivariate({ name, p, q });
}

/** Example 7.1: two full polynomials of degree n. Odd draws are complex. */
export function denseSystem(n: number, draw = 0): BivariateProblem {
  return randomSystem(
    `dense system of degree ${n}`,
    n,
    100 * n + draw,
    draw % 2 ? "complex" : "real",
    () => true,
  );
}

/** Table 7.2: all terms of degree n, and all of degree up to m. */
export function fewTermSystem(n: number, m: number): BivariateProblem {
  return randomSystem(
    `few terms of degree ${n}`,
    n,
    100 * n + m,
    "complex",
    (degree) => degree === n || degree <= m,
  );
}

/** Small systems by name: what is special about each, p and q. */
const NAMED_SYSTEMS = {
  "cubic-pair": [
    "The paper's running cubic, and its reverse: 9 roots",
    "1 + 2x + 3y + 4x^2 + 5xy + 6y^2 + 7x^3 + 8x^2y + 9xy^2 + 10y^3",
    "10 + 9x + 8y + 7x^2 + 6xy + 5y^2 + 4x^3 + 3x^2y + 2xy^2 + y^3",
  ],
  "ex005": ["72 simple roots and two 9-fold ones", "x^9 + y^9 - 1", "x^10 + y^10 - 1"],
  "circle-hyperbola": ["Four real roots", "x^2 + y^2 - 5", "xy - 2"],
  "tangent": ["A circle and a parabola that touch", "x^2 + y^2 - 1", "y - x^2 + 1"],
  "at-infinity": ["One finite root, and five at infinity", "xy - 1", "x^2y + xy^2 - x - 3"],
  "no-roots": ["Two hyperbolas that never meet", "xy - 1", "xy - 2"],
  "grid": ["Nine roots that share their x and y", "(x-1)(x-2)(x+3)", "(y-1)(y+2)(y-4)"],
  "cusps": ["Two cusps with a 4-fold root", "y^2 - x^3", "x^2 - y^3"],
  "triple-top": ["A cubic whose highest part is a cube", "(x+y)^3 + xy + y^2 - 2", "x^3 - 2y^3 + x - 1"],
  "roses": ["Two roses with a 14-fold root", "(x^2+y^2)^2 + 3x^2y - y^3", "(x^2+y^2)^3 - 4x^2y^2"],
  "delay": [
    "The critical delays of u' = -u - 2u(t - tau) - 1.5u(t - 2 tau), with x = i omega and y = exp(-x tau)",
    "x + 1 + 2y + 1.5y^2",
    "-xy^2 + y^2 + 2y + 1.5",
  ],
} as const;

/** A key of `NAMED_SYSTEMS`. */
export type SystemName = keyof typeof NAMED_SYSTEMS;

/** One of the small systems. */
export function namedSystem(name: SystemName): BivariateProblem {
  const [, p, q] = NAMED_SYSTEMS[name];
  return bivariate({ name, p, q });
}

/** The catalogue's entries. */
export const bivariateDatasets: readonly Dataset[] = [
  ...(["real", "complex"] as const).map((field, draw): Dataset => ({
    id: `roots-${field}`,
    summary: `Two full bivariate polynomials with random ${field} coefficients`,
    usage: `roots-${field}[:DEGREE]`,
    build: (argument) => denseSystem(parseSizes(`roots-${field}`, argument, [5])[0], draw),
  })),
  sizedDataset(
    "roots-few-terms",
    "Two bivariate polynomials with the terms of degree N, and those of degree up to M",
    ["NxM", [8, 1]],
    (sizes) => fewTermSystem(...sizes),
  ),
  ...(Object.keys(NAMED_SYSTEMS) as SystemName[])
    .map((name) => fixedDataset(`roots-${name}`, NAMED_SYSTEMS[name][0], () => namedSystem(name))),
];
