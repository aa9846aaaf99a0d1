import type { Settings } from "../../src/problems/method.ts";
import { ITERATIONS } from "../quantities.ts";
import type { Suite, SweepPlan } from "../suite.ts";

const COUPLINGS = {
  "optimised": "Tuned alpha",
  "gamma": "Alpha+gamma",
  "beta": "Alpha+beta",
  "beta-gamma": "Alpha+beta+gamma",
  "block-jacobi": "Block Jacobi",
  "neumann-dirichlet": "Neumann-Dirichlet",
  "none": "Unpreconditioned",
};

/** Points along a side, the numbers of strips, and the boxes along a side. */
const SIZES = {
  quick: { points: 47, strips: [2, 4, 8, 16], boxes: [2, 3, 4, 6, 8] },
  paper: { points: 127, strips: [2, 4, 8, 16, 32], boxes: [2, 3, 4, 8, 16] },
  large: { points: 255, strips: [2, 4, 8, 16, 32, 64], boxes: [2, 4, 8, 16, 32] },
};

function sweep(
  shape: string,
  points: number,
  values: number[],
  boxes: (subdomains: number) => string,
): SweepPlan {
  return {
    type: "sweep",
    id: `subdomains/${shape}`,
    title: `Steps against the number of ${shape}`,
    description:
      `The smallest eigenvalue of the Laplacian on ${points} x ${points} points, cut into ${shape}. ` +
      "Jacobi-Davidson takes four inner GMRES steps per outer step, until the residual is below 1e-8.",
    parameter: "subdomains",
    values,
    problem: () => `grid-square:${points}x${points}`,
    count: 1,
    entrants: Object.entries(COUPLINGS).map(([coupling, label]) => ({
      method: "jd-domain-decomposition",
      label,
      settings: (subdomains): Settings => ({ preset: "genseberger", coupling, boxes: boxes(subdomains) }),
    })),
    quantities: [ITERATIONS],
  };
}

/** How each coupling bears being cut into more subdomains. */
export const subdomains: Suite = {
  id: "subdomains",
  summary: "Jacobi-Davidson steps against the number of strips and boxes, for each interface coupling",
  plans(profile) {
    const { points, strips, boxes } = SIZES[profile];
    return [
      sweep("strips", points, strips, (count) => `${count}x1`),
      sweep(
        "boxes",
        points,
        boxes.map((side) => side * side),
        (count) => `${Math.sqrt(count)}x${Math.sqrt(count)}`,
      ),
    ];
  },
};
