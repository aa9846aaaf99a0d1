/** Section 4.3: frozen coefficients. */
import { median } from "../../../benchmarks/statistics/median.ts";
import { onRectangle, rectangleProblem } from "../../../datasets/grids.ts";
import { im } from "../../../src/linalg/complex.ts";
import { type Claim, once, SCIPY } from "../../claim.ts";
import { extremes } from "../measures.ts";
import { solved, spectrumFigure, spreadOf, type Study, study } from "./study.ts";

const uniform = solved(() => onRectangle("uniform", [60, 15], [4, 1], { a: () => 1.5, b: () => 1.5 }));
const step = solved(() => rectangleProblem("grid-step"));
const exponential = solved(() => rectangleProblem("grid-exponential"));
const steep = solved(() => rectangleProblem("grid-steep"));
const harmonic = solved(() => rectangleProblem("grid-harmonic"), 4);
const layer = solved(() => rectangleProblem("grid-layer"));

const positions = (problem: typeof step): Record<string, Study> =>
  Object.fromEntries(
    [20, 30, 40].map((columns) => [`${columns} columns on the left`, study(problem(), { columns })]),
  );
const strategies = once(() => ({
  local: study(exponential()),
  "semi-local": study(exponential(), { frozen: "semi-local" }),
  fixed: study(exponential(), { frozen: "fixed" }),
}));
const steepOffsets = once(() => [0, 1].map((offset) => study(steep(), { offset })));
const harmonics = once(() => [0, 3].map((index) => study(harmonic(), { index })));
const layerOffsets = once(() => [0, 1, 2, 3].map((offset) => study(layer(), { offset })));

/** The largest modulus after the pair +-1, which belongs to the eigenvector. */
const outlier = ({ moduli }: Study): number => moduli[2];

/** The claims of section 4.3. */
export const coefficientClaims: Claim[] = [
  {
    source: "Section 4.3.2",
    statement: "The method finds the top eigenvalue of each operator, and the top four of the harmonic one",
    covers: ["jd-dd-right", "dd-frozen-local"],
    labels: [
      "uniform",
      "step",
      "exp(y)",
      "exp(4y)",
      "layer",
      "harmonic 1",
      "harmonic 2",
      "harmonic 3",
      "harmonic 4",
    ],
    published: "digits lost",
    expected: {
      value: [
        ...[-15.68197556, -11.82430874, -18.68714073, -67.20538654, -156.20392842],
        ...[-23.12580458, -47.30239719, -52.71111052, -73.76971159],
      ],
      relative: 1e-8,
      origin: SCIPY,
    },
    measure: () =>
      [uniform, step, exponential, steep, layer, harmonic].flatMap((each) =>
        each().eigenvalues.map((value) => -value)
      ),
  },
  {
    source: "Figure 4.1",
    statement: "With constant coefficients the position of the interface does not change the worst damping",
    covers: ["dd-error-spectrum", "dd-coupling-simple"],
    labels: ["left", "middle", "right"],
    published: "practically the same spectrum",
    expected: { value: [0.34784, 0.34784, 0.34784], absolute: 5e-5, origin: SCIPY },
    measure() {
      const studies = positions(uniform);
      return {
        value: Object.values(studies).map(outlier),
        figures: [spectrumFigure("Constant coefficients", studies)],
      };
    },
  },
  {
    source: "Figure 4.2",
    statement:
      "With a small jump across the interface, the damping stays below 0.45 wherever the interface lies",
    covers: ["dd-error-spectrum", "dd-frozen-local"],
    labels: ["left", "middle", "right"],
    published: "the spectra hardly differ",
    expected: { value: [0.36229, 0.42793, 0.35729], absolute: 1e-4, origin: SCIPY },
    measure() {
      const studies = positions(step);
      return {
        value: Object.values(studies).map(outlier),
        figures: [spectrumFigure("A small jump", studies)],
      };
    },
  },
  {
    source: "Section 4.3.2, small jump",
    statement: "The values of alpha on the two sides of the jump",
    covers: ["dd-frozen-local"],
    labels: ["left", "right"],
    published: [-2.15, -2.07],
    expected: { value: [-2.1246, -2.0372], absolute: 1e-4, origin: SCIPY },
    differs:
      "The grid and the operator are partly illegible in our copy. Our reading of them comes within 2%.",
    measure: () => study(step(), { columns: 30 }).alphas.slice(0, 2),
  },
  {
    source: "Section 4.3.2, exp(y)",
    statement: "The local alpha starts at -2.39, and the mean coefficient gives -2.66",
    covers: ["dd-coupling-simple", "dd-frozen-local", "dd-frozen-fixed"],
    labels: ["local", "fixed"],
    published: [-2.39, -2.66],
    tolerance: { absolute: 0.005 },
    measure: () => [strategies().local.alphas[0], strategies().fixed.alphas[0]],
  },
  {
    source: "Figure 4.3",
    statement:
      "For exp(y), the worst damping of the local, semi-local and fixed strategies differs by less than 0.02",
    covers: ["dd-frozen-local", "dd-frozen-semilocal", "dd-frozen-fixed", "dd-error-spectrum"],
    published: "no significant difference",
    expected: { atMost: 0.02, origin: `our reading of the figure; ${SCIPY} gives 0.006` },
    measure: () => ({
      value: spreadOf(Object.values(strategies()).map(outlier)),
      figures: [spectrumFigure("Diffusion exp(y)", strategies())],
    }),
  },
  {
    source: "Section 4.3.2, exp(4y)",
    statement: "The first tuned mode is below 2 at 16 of the 31 points",
    covers: ["dd-frozen-local"],
    published: 16,
    tolerance: {},
    measure: () => steepOffsets()[0].firstModes.filter((l, ghost) => ghost % 2 === 0 && l < 2).length,
  },
  {
    source: "Section 4.3.2, exp(4y)",
    statement: "With one more mode left out, alpha runs from -23.78 to -3.64",
    covers: ["dd-le-offset"],
    labels: ["least", "largest"],
    published: [-23.78, -3.64],
    tolerance: { absolute: 0.01 },
    measure: () => extremes(steepOffsets()[1].alphas),
  },
  {
    source: "Figure 4.4",
    statement:
      "For exp(4y), leaving out one more mode lowers the median damping factor, though not the worst",
    covers: ["dd-le-offset", "dd-error-spectrum"],
    labels: ["median", "median, offset 1", "worst", "worst, offset 1"],
    published: "a better spectrum",
    expected: { value: [0.1839, 0.1037, 0.3046, 0.3139], absolute: 1e-4, origin: SCIPY },
    measure() {
      const studies = steepOffsets();
      return {
        value: [...studies.map(({ moduli }) => median(moduli)), ...studies.map(outlier)],
        figures: [spectrumFigure("Diffusion exp(4y)", { "offset 0": studies[0], "offset 1": studies[1] })],
      };
    },
  },
  {
    source: "Figure 4.5",
    statement:
      "For exp(4y), a fixed alpha clusters the spectrum less than local ones, but has smaller outliers",
    covers: ["dd-frozen-fixed", "dd-frozen-semilocal"],
    labels: [
      "median, local",
      "median, semi-local",
      "median, fixed",
      "worst, local",
      "worst, semi-local",
      "worst, fixed",
    ],
    published: "less clustered, with slightly better outliers",
    expected: { value: [0.1037, 0.1062, 0.1623, 0.3139, 0.3148, 0.3091], absolute: 1e-4, origin: SCIPY },
    measure() {
      // The paper averages by the integral. The mean over the nodes, which `frozen=fixed` takes, is 3% lower.
      const mean = onRectangle("mean", [31, 31], [2, 1], { b: () => (Math.exp(4) - 1) / 4 });
      const [alpha] = study({ ...steep(), problem: mean }).alphas;
      const studies = {
        local: steepOffsets()[1],
        "semi-local": study(steep(), { frozen: "semi-local", offset: 1 }),
        fixed: study(steep(), { alpha }),
      };
      const turned = study(steep(), { frozen: "fixed", offset: 1 }), all = Object.values(studies);
      return {
        value: [...all.map(({ moduli }) => median(moduli)), ...all.map(outlier)],
        figures: [spectrumFigure("Three strategies for exp(4y)", studies)],
        remark: `The fixed alpha, ${alpha.toFixed(2)}, has no offset. With offset 1 it has the median ` +
          `${median(turned.moduli).toFixed(3)} and the outlier ${outlier(turned).toFixed(3)}.`,
      };
    },
  },
  {
    source: "Figures 4.6 and 4.7",
    statement:
      "With harmonic coefficients the first tuned mode lies in (2, 3) at eigenvalue 1, and in (3, 5) at 4",
    covers: ["dd-frozen-local"],
    labels: ["least at 1", "largest at 1", "least at 4", "largest at 4"],
    published: [2, 3, 3, 5],
    expected: { atLeast: [2, 2, 3, 3], atMost: [3, 3, 5, 5], origin: "the paper's intervals" },
    measure: () => harmonics().flatMap(({ firstModes }) => extremes(firstModes)),
  },
  {
    source: "Figures 4.6 and 4.7",
    statement:
      "The error propagation has a real spectrum at eigenvalue 1, and two complex pairs at eigenvalue 4",
    covers: ["dd-error-spectrum"],
    labels: ["not real at 1", "not real at 4"],
    published: [0, 4],
    tolerance: {},
    measure: () => ({
      value: harmonics().map(({ spectrum }) => spectrum.filter((value) => Math.abs(im(value)) > 1e-6).length),
      figures: [
        spectrumFigure("Harmonic coefficients", {
          "eigenvalue 1": harmonics()[0],
          "eigenvalue 4": harmonics()[1],
        }),
      ],
    }),
  },
  {
    source: "Section 4.3.2, large jump",
    statement: "Outside the layer the first tuned mode is 5.004",
    covers: ["dd-frozen-local"],
    published: 5.004,
    tolerance: { absolute: 5e-4 },
    measure: () => layerOffsets()[0].firstModes[0],
  },
  {
    source: "Figure 4.8",
    statement: "With a large jump, six eigenvalues stay above 0.6 in modulus at every offset",
    covers: ["dd-error-spectrum", "dd-le-offset"],
    labels: ["offset 0", "offset 1", "offset 2", "offset 3"],
    published: [6, 6, 6, 6],
    tolerance: {},
    measure: () => layerOffsets().map(({ moduli }) => moduli.filter((modulus) => modulus > 0.6).length),
  },
  {
    source: "Figure 4.8",
    statement: "Offset 1 gives the least seventh modulus",
    covers: ["dd-le-offset"],
    labels: ["offset 0", "offset 1", "offset 2", "offset 3"],
    published: "offset 1 is to be preferred",
    expected: { value: [0.4819, 0.3787, 0.4531, 0.5002], absolute: 1e-4, origin: SCIPY },
    measure: () => ({
      value: layerOffsets().map(({ moduli }) => moduli[6]),
      figures: [
        spectrumFigure(
          "A large jump",
          Object.fromEntries(layerOffsets().map((each, k) => [`offset ${k}`, each])),
        ),
      ],
    }),
  },
];
