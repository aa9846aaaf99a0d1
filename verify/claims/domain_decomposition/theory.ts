/** Section 4.2: the enhanced system, and the Fourier analysis of its coupling. */
import { onRectangle, rectangleProblem } from "../../../datasets/grids.ts";
import { irregularVector } from "../../../datasets/tridiagonal.ts";
import { Decomposition } from "../../../src/eigen/domain_decomposition/decomposition.ts";
import { InterfaceModes } from "../../../src/eigen/domain_decomposition/tuning.ts";
import { norm } from "../../../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import { multiply } from "../../../src/linalg/multiply.ts";
import { combine } from "../../../src/linalg/sparse/combine.ts";
import { sparseLu } from "../../../src/linalg/sparse/lu/factorise.ts";
import { type Claim, SCIPY } from "../../claim.ts";
import { solved, spectrumFigure, study } from "./study.ts";

const square = solved(() => onRectangle("unit square", [31, 31], [1, 1]));
const convected = solved(() => onRectangle("convection", [31, 31], [1, 1], { u: () => 12, v: () => 5 }));
const FREE = { optimised: [], gamma: ["gamma"], beta: ["beta"], "beta-gamma": ["beta", "gamma"] } as const;
const COUPLINGS = ["optimised", "gamma", "beta", "beta-gamma"] as const;
const WORST = [0.5235, 0.2693, 0.0619, 0.0370];

/** The claims of section 4.2. */
export const theoryClaims: Claim[] = [
  {
    source: "Equation 4.4",
    statement: "The enhanced system has the solution of the original one, and each ghost equals its original",
    covers: ["dd-enhanced-system", "dd-boxes"],
    labels: ["relative residual", "error of the ghosts"],
    published: "an identity",
    expected: { atMost: 1e-11, origin: "the identity, but for rounding" },
    measure() {
      const problem = rectangleProblem("grid-harmonic"),
        decomposition = new Decomposition(problem, { boxes: "3x2" });
      const { system } = decomposition, shift = 30, { M, N } = decomposition.at(shift);
      const d = irregularVector(problem.order),
        whole = sparseLu(combine(1, M, -1, N)).solve(system.enhance(d));
      const y = system.restrict(whole), originals = y.takeRows(system.ghosts.map(({ copied }) => copied));
      return [
        norm(multiply(problem.A, y).add(y, -shift).add(d, -1)) / norm(d),
        norm(originals.add(whole.rowRange(problem.order), -1)) / norm(y),
      ];
    },
  },
  {
    source: "Section 4.2.1",
    statement: "The subdomain solves are independent: a load on one of 16 boxes leaves the others at zero",
    covers: ["dd-enhanced-system"],
    labels: ["subdomains", "subdomains that respond"],
    published: "suited to parallel computing; no timings",
    expected: { value: [16, 1], origin: "the block structure of equation 4.2" },
    measure() {
      const { problem } = square(), decomposition = new Decomposition(problem, { boxes: "4x4" });
      const { system } = decomposition,
        load = DenseMatrix.of(problem.order, 1, (i) => Number(system.owner[i] === 5));
      const y = decomposition.at(0).inverse.apply(system.enhance(load));
      return [decomposition.subdomains, new Set(system.owner.filter((_, i) => y.get(i, 0) !== 0)).size];
    },
  },
  {
    source: "Section 4.2.3",
    statement: "Freeing gamma, beta or both lowers the worst damping factor that the analysis predicts",
    covers: ["dd-coupling-strong", "dd-coupling-simple"],
    labels: COUPLINGS,
    published: "defined, but not run",
    expected: { value: WORST, absolute: 2e-4, origin: SCIPY },
    measure() {
      const { problem, eigenvalues: [shift] } = square(),
        modes = new InterfaceModes(problem.stencils.nodes[0], -shift, 32);
      const best = COUPLINGS.map((name) => modes.optimal(2, FREE[name])),
        x = Array.from({ length: 30 }, (_, k) => k + 2);
      return {
        value: best.map((parameters) => modes.worstDamping(2, parameters)),
        figures: [{
          title: "Damping of each mode along the interface",
          x: { label: "Mode" },
          y: { label: "Factor per sweep" },
          curves: COUPLINGS.map((label, k) => ({ label, x, y: x.map((l) => modes.damping(l, best[k])) })),
        }],
      };
    },
  },
  {
    source: "Section 4.2.3",
    statement: "The assembled preconditioner damps the higher modes as predicted, for all four couplings",
    covers: ["dd-coupling-strong", "dd-error-spectrum"],
    labels: COUPLINGS,
    published: "the dominant behaviour decides",
    expected: { value: WORST, absolute: 2e-4, origin: `the prediction, from ${SCIPY}` },
    measure() {
      const studies = COUPLINGS.map((coupling) =>
        [coupling, study(square(), { coupling, split: "integer" })] as const
      );
      // The first two are the pair +-1 of the eigenvector.
      return {
        value: studies.map(([, { moduli }]) => moduli[2]),
        figures: [spectrumFigure("Simple and stronger couplings", Object.fromEntries(studies))],
      };
    },
  },
  {
    source: "Section 4.2.3",
    statement:
      "With convection the two sides get different values of alpha, which give these two worst damping factors",
    covers: ["dd-coupling-simple"],
    labels: ["left alpha", "right alpha", "worst damping", "next"],
    published: "no figures",
    expected: { value: [-2.06169, -1.41063, 0.56981, 0.46196], absolute: 1e-5, origin: SCIPY },
    measure() {
      const { alphas, moduli } = study(convected());
      return [alphas[0], alphas[1], moduli[2], moduli[4]];
    },
  },
];
