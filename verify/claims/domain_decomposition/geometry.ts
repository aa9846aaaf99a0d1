/** Section 4.4: strips, boxes and unions of tiles. A step is an extraction, until the residual is below 1e-8. */
import { rectangleProblem, tileProblem } from "../../../datasets/grids.ts";
import type { GridProblem } from "../../../src/eigen/domain_decomposition/layout.ts";
import {
  schwarzJacobiDavidson,
  type SchwarzJacobiDavidsonOptions,
} from "../../../src/eigen/domain_decomposition/schwarz_jacobi_davidson.ts";
import type { PencilResult } from "../../../src/eigen/pencil_result.ts";
import { re } from "../../../src/linalg/complex.ts";
import { type Claim, once, SCIPY } from "../../claim.ts";
import { converged } from "../measures.ts";
import { residualFigure } from "../residual_figure.ts";
import { spreadOf } from "./study.ts";

/** A run in the paper's settings, with the Ritz values in the paper's sign. */
interface Run extends PencilResult {
  readonly thetas: number[];
  readonly lambda: number;
  readonly steps: number;
}

function run(problem: GridProblem, options: SchwarzJacobiDavidsonOptions): Run {
  const thetas: number[] = [];
  const result = schwarzJacobiDavidson(problem, {
    ...{ preset: "genseberger", count: 1, ...options },
    onStep: ({ value }) => thetas.push(-re(value)),
  });
  return { ...converged(result), thetas, lambda: -re(result.eigenvalues[0]), steps: thetas.length };
}

function square(n: number): { problem: () => GridProblem; strips: () => Run; boxes: () => Run } {
  const problem = once(() => rectangleProblem("grid-square", `${n}x${n}`));
  const cut = (boxes: string): () => Run => once(() => run(problem(), { boxes }));
  return { problem, strips: cut("4x1"), boxes: cut("2x2") };
}

const SQUARES = { 63: square(63), 127: square(127) };

/** Residuals of the first five steps on strips and on boxes, and the steps of the four couplings. */
function squareClaims(n: 63 | 127, residuals: number[], steps: number[], profile?: "paper"): Claim[] {
  const { problem, strips, boxes } = SQUARES[n], source = `Table 4.1, ${n} x ${n}`;
  return [{
    source,
    statement: "Boxes without any coupling at their corners take at most 11 steps, and within 2 of strips",
    covers: ["dd-strips", "dd-boxes", "jd-dd-right"],
    labels: ["strips", "boxes", "gap"],
    published: "neither is significantly faster",
    expected: { atMost: [11, 11, 2], origin: "our reading of the table" },
    measure: () => ({
      value: [strips().steps, boxes().steps, Math.abs(strips().steps - boxes().steps)],
      figures: [residualFigure(`Four subdomains, ${n} x ${n} points`, { strips: strips(), boxes: boxes() })],
    }),
  }, {
    source,
    statement: "The residual norms of steps 2 to 5",
    covers: ["jd-dd-right"],
    labels: ["strips", "boxes"].flatMap((name) => [2, 3, 4, 5].map((step) => `${name}, step ${step}`)),
    published: "illegible in our copy",
    expected: { value: residuals, relative: 1e-3, origin: SCIPY },
    measure: () =>
      [strips(), boxes()].flatMap(({ history }) => history.slice(1, 5).map(({ residual }) => residual)),
  }, {
    source: `Our addition, ${n} x ${n}`,
    statement: "On four strips the tuned coupling takes fewer steps than three baselines",
    covers: ["dd-block-jacobi", "dd-neumann-dirichlet", "jd-unpreconditioned"],
    labels: ["optimised", "block Jacobi", "Neumann-Dirichlet", "none"],
    profile,
    published: "not compared",
    expected: { value: steps, absolute: 1, origin: SCIPY },
    measure() {
      const others = (["block-jacobi", "neumann-dirichlet", "none"] as const)
        .map((coupling) => [coupling, run(problem(), { boxes: "4x1", coupling })] as const);
      const runs = { optimised: strips(), ...Object.fromEntries(others) };
      return {
        value: Object.values(runs).map((each) => each.steps),
        figures: [residualFigure(`Couplings, ${n} x ${n} points`, runs)],
      };
    },
  }];
}

const SIDES = ["own", "short", "long"] as const;

function tileClaims(id: "tiles-l" | "tiles-t", source: string, shape: string, values: number[]): Claim[] {
  const runs = once(() => SIDES.map((sides) => run(tileProblem(id), { sides })));
  return [{
    source,
    statement: `On the ${shape}, the three ways to settle alpha take within 2 steps of each other`,
    covers: ["dd-interface-options", "dd-tile-composition"],
    published: "almost the same process",
    expected: { atMost: 2, origin: "our reading of the figure" },
    measure: () => ({
      value: spreadOf(runs().map(({ steps }) => steps)),
      figures: [
        residualFigure(`The ${shape}`, Object.fromEntries(SIDES.map((sides, k) => [sides, runs()[k]]))),
      ],
      remark: `They take ${runs().map(({ steps }) => steps).join(", ")} steps.`,
    }),
  }, {
    source,
    statement: `On the ${shape}, the Ritz value of the start vector, and the eigenvalue`,
    covers: ["dd-tile-start-vector", "dd-tile-composition"],
    labels: ["start", "eigenvalue"],
    standIn: "The paper's drawing of the start vector is lost; its four shapes are our reconstruction",
    published: "no figures",
    expected: { value: values, relative: 1e-8, origin: SCIPY },
    measure: () => [runs()[0].thetas[0], runs()[0].lambda],
  }];
}

/** The claims of section 4.4. */
export const geometryClaims: Claim[] = [
  {
    source: "Table 4.1, 63 x 63",
    statement: "The Ritz value of the start vector lies 6.50e-2 below the eigenvalue",
    covers: ["dd-strips"],
    published: -6.5e-2,
    tolerance: { absolute: 5e-5 },
    measure: () => SQUARES[63].strips().thetas[0] - SQUARES[63].strips().lambda,
  },
  ...squareClaims(
    63,
    [4.0873e-2, 2.9236e-3, 1.7564e-4, 3.4855e-6, 3.0523e-2, 2.6445e-3, 1.1282e-4, 7.749e-6],
    [7, 11, 14, 28],
  ),
  ...squareClaims(
    127,
    [1.6e-1, 7.9123e-3, 9.4291e-4, 4.4528e-5, 6.1889e-2, 4.7893e-3, 5.0176e-4, 3.7133e-5],
    [8, 14, 23, 55],
    "paper",
  ),
  {
    source: "Equation 4.8",
    statement: "Left preconditioning finds the same eigenvalue as right preconditioning",
    covers: ["jd-dd-left", "jd-dd-right"],
    labels: ["left", "right"],
    published: "either side may be used",
    expected: { value: [-4.93381138361388, -4.93381138361388], relative: 1e-12, origin: "the closed form" },
    measure() {
      const { problem, strips } = SQUARES[63],
        left = run(problem(), { boxes: "4x1", preconditionerSide: "left" });
      return {
        value: [left.lambda, strips().lambda],
        figures: [residualFigure("The side of the preconditioner", { left, right: strips() })],
        remark:
          `With four inner steps the left side takes ${left.steps} steps, and the right ${strips().steps}.`,
      };
    },
  },
  ...tileClaims("tiles-l", "Figure 4.11", "L shape", [-10.798603782192721, -9.317730105291538]),
  ...tileClaims("tiles-t", "Figure 4.13", "T shape", [-3.8466061474013817, -1.9823743581145672]),
  {
    source: "Table 4.2",
    statement: "On 233 tiles with lettering cut out, ten inner steps give the top eigenvalue within 25 steps",
    covers: ["dd-tile-composition", "dd-tile-start-vector"],
    labels: ["steps", "eigenvalue"],
    standIn: "The paper's mask and digits are lost; the lettering is ours",
    published: "about 25 steps",
    expected: {
      atLeast: [1, -0.67042486],
      atMost: [25, -0.67042485],
      origin: `the table's length, and ${SCIPY}`,
    },
    measure() {
      const lettering = run(tileProblem("tiles-lettering"), { innerSteps: 10 });
      return {
        value: [lettering.steps, lettering.lambda],
        figures: [residualFigure("233 subdomains", { lettering })],
      };
    },
  },
];
