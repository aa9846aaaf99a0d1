/** The interpolation of matrices, on one brick and on a plate of them. */
import { thickenedBlock, thickenedPlate } from "../../../datasets/thickened_plates.ts";
import { combine } from "../../../src/linalg/sparse/combine.ts";
import { sumOf } from "../../../src/linalg/sums.ts";
import { evenlySpaced } from "../../../src/problems/excitation.ts";
import {
  type ComponentMatrices,
  parametric,
  type ParametricComponent,
} from "../../../src/problems/parametric.ts";
import { responseFigures } from "../../../src/reduction/parametric/figures.ts";
import { interpolatedModes, referenceParametric } from "../../../src/reduction/parametric/full_model.ts";
import {
  denominator,
  interpolated,
  type Interpolation,
  INTERPOLATIONS,
  weightsOf,
} from "../../../src/reduction/parametric/interpolation.ts";
import { type Claim, type Figure, once, SCIPY } from "../../claim.ts";
import { relativeDifference } from "../measures.ts";
import { isIndefinite, MODES_ONLY, worstError } from "./measures.ts";
import { BRICK, PLATE, WEIGHTS } from "./scipy.ts";

const THICKNESS = 0.2, CHANGE = 0.37, CHANGES = [0, 0.1, 0.2, 0.3, 0.4], RAISED = [1, 2, 3, 4];
const ONE_BRICK = "One brick of 2 x 2 x 0.2 mm", A_PLATE = "A plate of 10 x 10 bricks, 0.2 mm thick";
const BY_NODES = RAISED.map((count) => `${count} raised`);

function component(matrices: (change: number) => ComponentMatrices): ParametricComponent {
  return parametric({ components: [{ thickness: THICKNESS, changes: CHANGES, matrices }] }).components[0];
}

function brick(raised: number): ParametricComponent {
  const mesh = { cells: 1, layers: 1, width: 2, thickness: THICKNESS };
  return component((change) => thickenedBlock(mesh, (u, v) => 2 * u + v < raised, change));
}

function matrixError(
  scheme: Interpolation,
  of: ParametricComponent,
  name: "K" | "M",
  change = CHANGE,
): number {
  const exact = of.exact(change)![name].toDense();
  return relativeDifference(interpolated(scheme, of, change)[name].toDense(), exact);
}

function brickErrors(scheme: Interpolation, raised = RAISED): number[] {
  return raised.map((count) => matrixError(scheme, brick(count), "K"));
}

function errorFigure(): Figure {
  const x = evenlySpaced(0.005, 0.395, 40), two = brick(2);
  return {
    title: "Interpolated stiffness of a brick with two raised nodes",
    x: { label: "Change of thickness (mm)" },
    y: { label: "Relative error of K", log: true },
    curves: INTERPOLATIONS.map((label) => ({
      label,
      x,
      y: x.map((d) => matrixError(label, two, "K", d)),
      style: "line",
    })),
  };
}

const plate = once(() => {
  const problem = thickenedPlate("thickened-plate");
  return { problem, full: referenceParametric(problem), rational: interpolatedModes(problem, "rational") };
});

function baseline(source: string, scheme: Exclude<Interpolation, "rational">, name: string): Claim {
  return {
    source,
    statement: `${name} misses the stiffness of a brick by far more than the rational form does`,
    ...{ covers: [`param-${scheme}`], standIn: ONE_BRICK, labels: BY_NODES },
    published: "does not capture the stiffness",
    expected: { value: BRICK[scheme], relative: 1e-5, origin: SCIPY },
    measure: () => brickErrors(scheme),
  };
}

/** The claims on Sections 2 and 6.1. */
export const interpolationClaims: Claim[] = [
  {
    source: "Eq. (1)",
    statement: "The stiffness of a brick depends on how many of its top nodes rise",
    ...{ covers: ["hex8-thickness-model"], standIn: ONE_BRICK, labels: BY_NODES },
    published: "nonlinear in the thickness",
    expected: { value: BRICK.stiffness, relative: 1e-9, origin: SCIPY },
    measure: () => RAISED.map((count) => brick(count).exact(CHANGE)!.K.get(5, 5)),
  },
  {
    source: "Section 2",
    statement: "The volume of a brick grows by a fixed share of d / p0 for each number of raised nodes",
    ...{ covers: ["hex8-thickness-model"], labels: BY_NODES.slice(0, 3) },
    published: [1 / 3, 1 / 2, 1],
    differs:
      "Each raised node of a trilinear brick adds a quarter. The printed denominator is a heuristic, which works.",
    expected: { value: [0.25, 0.5, 0.75], absolute: 1e-12, origin: "the closed form" },
    measure: () =>
      [1, 2, 3].map((count) => {
        const [before, after] = [0, CHANGE].map((d) => sumOf(brick(count).exact(d)!.M.values));
        return (after / before - 1) * THICKNESS / CHANGE;
      }),
  },
  {
    source: "Eqs. (2) to (7)",
    statement: "K and M at any change are combinations of five samples",
    covers: ["param-rational"],
    published: "weights that are quartic polynomials",
    differs: `Eq. (7) omits the division by D(d), so as printed K and M are ${
      denominator(CHANGE, THICKNESS).toFixed(2)
    } times too large here. Frequencies of a lone component hide that; assemblies and responses do not.`,
    expected: { value: WEIGHTS, absolute: 1e-10, origin: SCIPY },
    measure: () => weightsOf("rational", brick(1).parameter!, CHANGE),
  },
  {
    source: "Fig. 9",
    statement: "The rational form captures the stiffness of a brick",
    ...{ covers: ["param-rational"], standIn: ONE_BRICK, labels: BY_NODES.slice(0, 3) },
    published: "curves that coincide",
    expected: { value: BRICK.rational.slice(0, 3), relative: 1e-5, origin: SCIPY },
    measure: () => ({ value: brickErrors("rational", [1, 2, 3]), figures: [errorFigure()] }),
  },
  {
    source: "Eq. (2)",
    statement: "The rational form is exact if the whole top of a brick rises",
    ...{ covers: ["param-rational"], standIn: ONE_BRICK },
    published: "K is a polynomial over the Jacobian determinant",
    expected: { atMost: 1e-14, origin: "the closed form K = A t + B + C / t" },
    measure: () => matrixError("rational", brick(4), "K"),
  },
  baseline("Fig. 7, eq. (18)", "quartic", "A quartic"),
  baseline("Fig. 7, eq. (17)", "cubic", "A cubic"),
  baseline("Section 2", "taylor3", "A Taylor series of third order"),
  {
    source: "Section 6.1",
    statement: "The mass of a brick is linear in the change, so every interpolation gives it",
    ...{ covers: ["param-rational", "param-quartic", "param-cubic"], standIn: ONE_BRICK },
    labels: INTERPOLATIONS.slice(0, 3),
    published: "exact",
    expected: { atMost: 1e-14, origin: "rounding" },
    measure: () => INTERPOLATIONS.slice(0, 3).map((scheme) => matrixError(scheme, brick(2), "M")),
  },
  {
    source: "Fig. 5",
    statement: "A cubic suffices for shells",
    covers: ["param-cubic"],
    standIn: "Matrices of the form t A + t^3 B, as those of a flat shell of thickness t are",
    labels: ["K", "M"],
    published: "curves that coincide",
    expected: { atMost: 1e-14, origin: "rounding" },
    measure(): number[] {
      const [first, second] = brick(2).samples;
      const shell = component((change) => {
        const t = THICKNESS + change;
        return { K: combine(t, first.K, t * t * t, second.K), M: combine(t, first.M, t * t * t, second.M) };
      });
      return [matrixError("cubic", shell, "K"), matrixError("cubic", shell, "M")];
    },
  },
  {
    source: "Table 1",
    statement: "The frequencies of the thickened plate, from its true and from its rational matrices",
    ...{ covers: ["full-reanalysis", "hex8-thickness-model", "param-rational"], standIn: A_PLATE },
    labels: ["true", "rational"].flatMap((name) => PLATE.full.map((_, j) => `${name} ${j + 1}`)),
    published: "4278.24 Hz and up, for a plate whose dimensions are not given",
    expected: { value: [...PLATE.full, ...PLATE.rational], relative: 1e-6, origin: SCIPY },
    measure: () => [...plate().full.frequenciesHz, ...plate().rational.frequenciesHz],
  },
  {
    source: "Table 1, Fig. 10",
    statement:
      "Rational matrices give ten frequencies of a plate that is almost three times as thick to 0.2%",
    ...{ covers: ["param-rational", "forced-response"], standIn: A_PLATE },
    published: 0.0017,
    expected: { atMost: 0.002, origin: `${SCIPY}, which gives 0.00159` },
    measure() {
      const { full, rational } = plate();
      return { value: worstError(rational, full), figures: responseFigures(full, [rational]) };
    },
  },
  {
    source: "Figs. 7 and 8",
    statement: "Quartic matrices make the plate indefinite, and its frequencies wrong",
    ...{ covers: ["param-quartic"], standIn: A_PLATE, labels: ["frequency error", "indefinite"] },
    published: "a wrong response",
    expected: { atLeast: [0.1, 1], origin: SCIPY },
    measure() {
      const { problem, full } = plate(), quartic = interpolatedModes(problem, "quartic", MODES_ONLY);
      const entries = matrixError("quartic", problem.components[0], "K").toExponential(1);
      return {
        value: [worstError(quartic, full), isIndefinite(quartic)],
        remark: `K itself is off by ${entries}.`,
      };
    },
  },
];
