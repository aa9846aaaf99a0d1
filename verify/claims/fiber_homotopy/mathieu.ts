/** Sections 9 and 11: the elliptic membrane, its certificates and its condition numbers. */
import { mathieu } from "../../../datasets/mathieu.ts";
import { im, re } from "../../../src/linalg/complex.ts";
import { Equations } from "../../../src/multiparameter/equations.ts";
import { ALPHA_LIMIT, alphaBounds } from "../../../src/multiparameter/homotopy/certificate.ts";
import {
  fiberCondition,
  intersectionCondition,
  standardCondition,
} from "../../../src/multiparameter/homotopy/conditioning.ts";
import { fiberHomotopy, type HomotopyResult } from "../../../src/multiparameter/homotopy/solve.ts";
import { type Claim, type Curve, once, SCIPY } from "../../claim.ts";
import { extremes, largest } from "../measures.ts";
import { bySize, distinct, errorFigure, mismatch, rankedFigure, study } from "./runs.ts";

const membrane = study(mathieu), equations = once(() => new Equations(membrane.problem().equations));
const fiber = once(() => bySize(membrane.solutions(), (solution) => fiberCondition(equations(), solution)));
const standard = once(() =>
  bySize(membrane.solutions(), (solution) => standardCondition(equations(), solution))
);

/** Eight paths under the paper's rules. */
function sample(finalIterations: number): HomotopyResult {
  const paths = Array.from({ length: 8 }, (_, j) => 40 + 83 * j);
  return fiberHomotopy(membrane.problem(), { tracker: "conservative", paths, finalIterations });
}

const patient = once(() => sample(81));

/** The claims about Mathieu's system. */
export const mathieuClaims: Claim[] = [
  {
    source: "Section 9",
    statement: "Mathieu's system of the orders 38 and 18 has 684 distinct eigenvalues",
    covers: ["mathieu-collocation", "fiber-homotopy", "tracker-safe"],
    published: 684,
    tolerance: {},
    measure: () => ({ value: distinct(membrane.safe()), figures: membrane.safe().figures }),
  },
  {
    source: "Figure 5",
    statement: "Every eigenvalue of Mathieu's system has a backward error below 1e-15",
    covers: ["backward-error", "mathieu-collocation"],
    published: "below 1e-15",
    expected: { atMost: 1e-15, origin: "the paper" },
    measure: () => ({
      value: largest(membrane.safe().residuals),
      figures: [rankedFigure("Mathieu's system", "Backward error", {
        "Fiber product": bySize(membrane.solutions(), ({ backwardError }) => backwardError),
      })],
    }),
  },
  {
    source: "Section 9",
    statement: "The eigenvalues give the membrane's lowest frequencies, and four of them are not real",
    covers: ["mathieu-collocation"],
    labels: ["first", "second", "third", "not real"],
    published: "not in the paper",
    expected: {
      value: [1.8885779313886244, 3.166765166610013, 4.56583686062856, 4],
      relative: 1e-9,
      origin: SCIPY,
    },
    measure() {
      const values = membrane.safe().eigenvalues.map(([, q]) => q);
      const lowest = values.map(re).filter((q) => q > 0).sort((a, b) => a - b).slice(0, 3);
      return [...lowest.map((q) => 2 * Math.sqrt(q / 3)), values.filter((q) => im(q) !== 0).length];
    },
  },
  {
    source: "Figure 5",
    statement:
      "Allowing 25 final Newton iterations in place of 81 does no harm: the largest backward error on eight paths",
    covers: ["tracker-conservative", "backward-error"],
    labels: ["81 iterations", "25 iterations"],
    published: "the same accuracy",
    expected: { atMost: 1e-15, origin: "the paper" },
    measure: () => ({
      value: [patient(), sample(25)].map(({ residuals }) =>
        residuals.length > 0 ? largest(residuals) : Infinity
      ),
      remark: `Of the eight, ${patient().residuals.length} reach an eigenvalue.`,
    }),
  },
  {
    source: "Figure 6",
    statement:
      "The alpha test certifies at least the smallest 550: how many pass before the first that does not",
    covers: ["alpha-certificate"],
    labels: ["classical bound", "sharper bound"],
    published: 550,
    expected: { atLeast: 550, origin: "the paper" },
    measure() {
      const bounds = new Map(
        membrane.solutions().map((solution) => [solution, alphaBounds(equations(), solution)]),
      );
      const [classical, sharp] = (["classical", "sharp"] as const).map((name) =>
        bySize(membrane.solutions(), (solution) => bounds.get(solution)![name])
      );
      const limit: Curve = {
        label: "Limit",
        x: [1, sharp.length],
        y: [ALPHA_LIMIT, ALPHA_LIMIT],
        style: "dashed",
      };
      return {
        value: [classical, sharp].map((list) =>
          [...list, Infinity].findIndex((alpha) => !(alpha < ALPHA_LIMIT))
        ),
        figures: [
          rankedFigure("The alpha test", "Bound on alpha", { Classical: classical, Sharper: sharp }, limit),
        ],
      };
    },
  },
  {
    source: "Figure 8",
    statement: "The fiber product's condition numbers are below 10",
    covers: ["kappa-fiber"],
    labels: ["least", "largest"],
    published: "below 10",
    expected: { value: [1.00003, 2.7051], absolute: 1e-4, origin: SCIPY },
    measure: () => ({
      value: extremes(fiber()),
      remark: "They measure changes of the linear space, and say nothing about changes of the matrices.",
      figures: [
        rankedFigure("Condition numbers", "Condition number", {
          "Fiber product": fiber(),
          Standard: standard(),
        }),
      ],
    }),
  },
  {
    source: "Figure 8",
    statement: "Most of the standard condition numbers are above 1e5: their share, and the least",
    covers: ["kappa-standard"],
    labels: ["share", "least"],
    published: "most",
    expected: { value: [0.63, 6.5e4], relative: 0.01, origin: SCIPY },
    measure:
      () => [standard().filter((kappa) => kappa > 1e5).length / standard().length, Math.min(...standard())],
  },
  {
    source: "Figure 8",
    statement: "The standard condition numbers go up to 1e9: how many are larger",
    covers: ["kappa-standard"],
    published: 0,
    expected: { value: 16, origin: SCIPY },
    differs:
      "The largest eigenvalues, which belong to the discretisation alone, have condition numbers up to 1e14.",
    measure: () => standard().filter((kappa) => kappa > 1e9).length,
  },
  {
    source: "Section 11",
    statement: "The condition number stays small along the paths: the largest at every fifth point of eight",
    covers: ["kappa-path"],
    standIn: "a random start system of our own",
    published: 21.85,
    expected: { atLeast: 1, atMost: 25, origin: "the paper's figure, which depends on the start system" },
    measure: () =>
      largest(
        patient().paths.flatMap(({ trace }) => trace!.filter((_, j) => j % 5 === 0)).map(({ t, copies }) =>
          intersectionCondition(equations(), copies, patient().linearSpaceAt(t))
        ),
      ),
  },
  {
    source: "Figure 5",
    statement: "The 684 eigenvalues match those of the Delta method one to one: the worst error",
    covers: ["delta-method", "tracker-safe"],
    profile: "paper",
    published: "all eigenpairs are found",
    expected: { atMost: 1e-9, origin: "the operator determinants" },
    measure: () => ({
      value: mismatch(membrane.safe().eigenvalues, membrane.delta()),
      figures: [errorFigure("Mathieu's system", membrane)],
    }),
  },
  {
    source: "Section 9",
    statement: "The paper's own step rules find all 684",
    covers: ["tracker-conservative"],
    profile: "paper",
    published: 684,
    expected: { atLeast: 550, atMost: 683, origin: `${SCIPY}, which finds 653` },
    differs: "Paths jump, and the absolute tolerance is out of reach for the largest eigenvalues.",
    measure: () => distinct(fiberHomotopy(membrane.problem(), { tracker: "conservative" })),
  },
];
