/** Solutions from an independent SciPy computation. The text of the paper that we have ends before its own. */
import type { Tuple } from "../../../src/multiparameter/equations.ts";
import { macaulayColumnSpace, macaulayNullSpace } from "../../../src/multiparameter/macaulay/solvers.ts";

export const SOLVERS = [macaulayNullSpace, macaulayColumnSpace],
  SOLVER_NAMES = ["null space", "column space"];

export const EXAMPLE_4: Tuple[] = [[0.9337707639986, -1.374977341863], [1.368344795285, 0.05519420433316], [
  3.602646345478,
  -0.4183121005652,
]];

export const EXAMPLE_5: Tuple[] = [
  [{ re: -0.9698888081937, im: -0.7167784878087 }, { re: -0.1113093351748, im: -0.5741015040602 }],
  [{ re: -0.9698888081937, im: 0.7167784878087 }, { re: -0.1113093351748, im: 0.5741015040602 }],
  [{ re: -0.449654636917, im: -0.0661752070575 }, { re: 0.6094178869253, im: 1.053424298035 }],
  [{ re: -0.449654636917, im: 0.0661752070575 }, { re: 0.6094178869253, im: -1.053424298035 }],
  [{ re: 0.2737312088488, im: -0.07508072011658 }, { re: -0.1917101980013, im: 0.2407988230373 }],
  [{ re: 0.2737312088488, im: 0.07508072011658 }, { re: -0.1917101980013, im: -0.2407988230373 }],
  [0.8543365191291, -0.9340524584513],
  [{ re: 1.402650415094, im: -0.3941260288434 }, { re: -1.383489771582, im: 0.8430943303425 }],
  [{ re: 1.402650415094, im: 0.3941260288434 }, { re: -1.383489771582, im: -0.8430943303425 }],
];

export const EXAMPLE_6: Tuple[] = [
  [-5.0, -5.0],
  [-4.108887999288, 1.617142094628],
  [-1.0, -3.0],
  [0.0, 0.0],
  [0.0, 0.0],
  [1.442221332622, -3.140951618437],
];

/** `sizes` are the parameters, the degree and the columns. */
export const DENSE_FAMILY: {
  sizes: [number, number, number];
  degree: number;
  count: number;
  sumOfNorms: number;
}[] = [
  { sizes: [1, 1, 5], degree: 1, count: 5, sumOfNorms: 4.59449303831 },
  { sizes: [1, 4, 3], degree: 4, count: 12, sumOfNorms: 12.4343402395 },
  { sizes: [2, 1, 4], degree: 4, count: 10, sumOfNorms: 24.7075114443 },
  { sizes: [2, 1, 10], degree: 10, count: 55, sumOfNorms: 119.644564422 },
  { sizes: [3, 1, 4], degree: 4, count: 20, sumOfNorms: 61.5424210573 },
  { sizes: [4, 1, 3], degree: 3, count: 15, sumOfNorms: 96.1297527781 },
  { sizes: [2, 2, 3], degree: 7, count: 24, sumOfNorms: 214.583962246 },
  { sizes: [2, 3, 3], degree: 11, count: 54, sumOfNorms: 95.5751726171 },
  { sizes: [3, 2, 2], degree: 6, count: 32, sumOfNorms: 64.1408612119 },
  { sizes: [2, 2, 6], degree: 13, count: 84, sumOfNorms: 252.386248069 },
];
