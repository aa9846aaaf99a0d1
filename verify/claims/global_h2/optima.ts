/** The optimal models, and what IRKA makes of the same systems. */
import { FOUR_MINIMA, SEVENTH_ORDER, THIRD_ORDER } from "../../../datasets/lti.ts";
import { lti, type TransferFunction } from "../../../src/problems/lti.ts";
import { logSpaced } from "../../../src/reduction/h2/bode.ts";
import { firstOrderPolynomial } from "../../../src/reduction/h2/compact_problem.ts";
import { errorContour, errorGrid } from "../../../src/reduction/h2/error_contour.ts";
import { h2Global } from "../../../src/reduction/h2/global.ts";
import { irka, type IrkaOptions } from "../../../src/reduction/h2/irka.ts";
import type { H2Result } from "../../../src/reduction/h2/result.ts";
import { type Claim, once, SCIPY } from "../../claim.ts";
import { example, GLOBAL, LOCAL, SECOND_ORDER } from "./example.ts";

const LABELS = ["global", "local"].flatMap((which) =>
  ["a1", "b1", "error"].map((name) => `${which} ${name}`)
);
const augmented = once(() => h2Global(example(), { route: "augmented" }));

const coefficients = (
  { denominator, numerator }: TransferFunction,
): number[] => [...denominator.slice(1), ...numerator];

/** Nothing, unless the points are known to be all. */
function pointsOf({ stationaryPoints, globallyOptimal }: H2Result): number[] {
  return globallyOptimal ? stationaryPoints.flatMap((point) => [...coefficients(point), point.h2Error]) : [];
}

function limits(update: IrkaOptions["update"]): number[] {
  return logSpaced(0.01, 100, 21).map((shifts) => irka(example(), { update, shifts }))
    .filter(({ history }) => history.at(-1)!.converged === 1).map(({ denominator }) => denominator[1]);
}

const OTHERS = [
  { numerator: [1, -3], denominator: [1, 3, 2] },
  { numerator: [1, 2, -3, 5], denominator: [1, 5, 11, 12, 4] },
];
const OTHER_POINTS = [
  [0.320177342702, -0.560238808618, 0.653085216189, 13.1093115039, 1.2433143924, 0.926124939783],
  [
    0.164219003406,
    0.238397014571,
    0.602259520436,
    6.68385611062,
    1.22644246676,
    0.650565335455,
    1.25576206173,
    0.327650634184,
    0.702148328684,
  ],
];
const MINIMA_STAND_IN =
  "(41 s^2 + 50 s + 140) / ((s^2 + s + 1)(s^2 + 10 s + 100)), from the authors' public test problems";

export const optimumClaims: Claim[] = [
  {
    source: "Table 2",
    statement:
      "The global optimum is 1.2799 / (s + 9.6796), and the only other stable model is -0.0437 / (s + 0.2671)",
    covers: ["h2-global-select", "amep-null-shift", "h2-norm-lyapunov"],
    labels: LABELS,
    published: [9.6796, 1.2799, 0.2784, 0.2671, -0.0437, 0.3982],
    tolerance: { absolute: 5e-5 },
    measure: () => pointsOf(augmented()),
  },
  {
    source: "Table 2",
    statement:
      "Both shifts of the augmented matrix, the compact problem and the polynomial give both models to ten decimals",
    covers: ["h2-global-select", "amep-block-shift", "h2-compact-mep", "h2-first-order-polynomial"],
    labels: ["augmented", "augmented-block", "compact", "polynomial"].flatMap((route) =>
      LABELS.map((label) => `${route}: ${label}`)
    ),
    published: "four decimals",
    expected: { value: Array(4).fill([...GLOBAL, ...LOCAL]).flat(), absolute: 5e-11, origin: SCIPY },
    measure: () =>
      [
        augmented(),
        ...(["augmented-block", "compact", "polynomial"] as const).map((route) =>
          h2Global(example(), { route })
        ),
      ].flatMap(pointsOf),
  },
  {
    source: "Section 1",
    statement: "For order 1 the stationary poles are the roots of one polynomial, here a quintic",
    covers: ["h2-first-order-polynomial"],
    published: "order 1 leads to a polynomial in one variable",
    expected: { value: [1, 15, -89, -1191, -2596, 780], origin: "an independent symbolic elimination" },
    measure: () => firstOrderPolynomial(THIRD_ORDER).map((each) => -each),
  },
  {
    source: "Figure 2",
    statement: "No point of a 60 x 60 grid is below the global optimum, and the best one is near it",
    covers: ["h2-error-contour"],
    published: "the contours close on the optimum",
    expected: { atLeast: GLOBAL[2], atMost: 0.2786, origin: `the optimum from ${SCIPY}` },
    measure() {
      const steps = Array.from({ length: 60 }, (_, k) => k / 59);
      const grid = errorGrid(
        THIRD_ORDER,
        1,
        steps.map((t) => 0.02 + 14.98 * t * t),
        steps.map((t) => 2.5 * t - 0.5),
      );
      return {
        value: Math.min(...grid.errors.flat()),
        figures: [errorContour(THIRD_ORDER, augmented().stationaryPoints, true, grid)],
      };
    },
  },
  {
    source: "Section 4",
    statement:
      "The augmented matrix also solves systems of 2 and 4 states, with a gap at the degrees 9 and 15",
    covers: ["augmented-block-macaulay", "h2-global-select"],
    standIn: "(s - 3) / (s^2 + 3 s + 2) and (s^3 + 2 s^2 - 3 s + 5) / (s^4 + 5 s^3 + 11 s^2 + 12 s + 4)",
    published: "the method is general",
    expected: { value: [9, ...OTHER_POINTS[0], 15, ...OTHER_POINTS[1]], relative: 1e-8, origin: SCIPY },
    measure: () =>
      OTHERS.map((transfer) => h2Global(lti(transfer), { route: "augmented" })).flatMap((
        result,
      ) => [Number(result.details!.degree), ...pointsOf(result)]),
  },
  {
    source: "Section 4.1",
    statement:
      "The compact problem, which is not in the paper, gives the example's optimum of order 2 and that of a seventh-order system",
    covers: ["h2-compact-mep"],
    labels: ["solutions", "a1", "a2", "b1", "b2", "error", "seventh order: solutions", "a1", "b1", "error"],
    published: "the approach extends to any order",
    expected: {
      value: [7, ...SECOND_ORDER, 0.0276678508987, 13, 0.895223043624, 2.00406962761, 1.04168297877],
      relative: 1e-9,
      origin: SCIPY,
    },
    measure: () =>
      [example(2), lti(SEVENTH_ORDER)].map((problem) => h2Global(problem)).flatMap((
        result,
      ) => [Number(result.details!.solutions), ...pointsOf(result)]),
  },
  {
    source: "Section 1",
    statement: "The error can have many local minima: here four of order 2, and a saddle, among 17 solutions",
    covers: ["h2-compact-mep", "h2-global-select", "h2-error-contour"],
    labels: ["solutions", "minima", "global error", "second", "third", "fourth", "saddle"],
    standIn: MINIMA_STAND_IN,
    published: "the problem is not convex",
    expected: {
      value: [17, 4, 0.59645402515, 0.626827448131, 0.638281319037, 0.686080824144, 0.691098436846],
      absolute: 5e-11,
      origin: SCIPY,
    },
    measure() {
      const { stationaryPoints, details, figures } = h2Global(lti({ ...FOUR_MINIMA, order: 2 }));
      const minima = stationaryPoints.filter(({ type }) => type === "minimum").length;
      return {
        value: [Number(details!.solutions), minima, ...stationaryPoints.map(({ h2Error }) => h2Error)],
        figures,
      };
    },
  },
  {
    source: "Section 1",
    statement:
      "Plain IRKA ends in the worst of those four minima, from the shifts 1 and 2 and from 1% beside the best",
    covers: ["irka"],
    standIn: MINIMA_STAND_IN,
    published: "IRKA need not find the global optimum",
    expected: { value: [0.686080824144, 0.686080824144], relative: 1e-9, origin: SCIPY },
    measure: () =>
      [[1, 2], [0.5837 * 1.01, 4.9524 * 1.01]].map((shifts) =>
        irka(lti({ ...FOUR_MINIMA, order: 2 }), { shifts, maxIterations: 1000 }).h2Error ?? NaN
      ),
  },
  {
    source: "Section 5",
    statement:
      "IRKA converges to one of three models, by its start: of 21 starts from 0.01 to 100, so many converge",
    covers: ["irka"],
    published: "it converges, with settings that are not given",
    expected: { value: 0, origin: SCIPY },
    differs:
      "All three real fixed points of the plain iteration repel, with the slopes -1.09, -1.51 and -8.81. " +
      "The toolbox that was used may modify it.",
    measure: () => limits("plain").length,
  },
  {
    source: "Section 5",
    statement: "With damping, those starts lead to both stable models",
    covers: ["irka"],
    labels: ["to the global optimum", "to the local one"],
    published: "the limit depends on the start",
    expected: { value: [7, 14], origin: SCIPY },
    measure() {
      const found = limits("damped");
      return [GLOBAL, LOCAL].map(([a]) => found.filter((each) => Math.abs(each - a) < 1e-6).length);
    },
  },
  {
    source: "Section 5",
    statement:
      "With Newton's update, the starts 10, 0.3 and -15 lead to the two stable models and the unstable one",
    covers: ["irka"],
    labels: ["10", "0.3", "-15"].flatMap((start) => [`from ${start}: a1`, `from ${start}: b1`]),
    published: [9.6796, 1.2799, 0.2671, -0.0437, -16.6189, 1.9265],
    tolerance: { absolute: 5e-5 },
    measure: () =>
      [10, 0.3, -15].flatMap((shifts) => coefficients(irka(example(), { update: "newton", shifts }))),
  },
];
