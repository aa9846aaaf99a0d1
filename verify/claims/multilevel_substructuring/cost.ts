/** Section 6: cost at equal size, over finer meshes, and at equal accuracy. Only sizes and errors are judged. */
import { blade } from "../../../datasets/blade.ts";
import { plateA } from "../../../datasets/plate.ts";
import { largestMagnitude } from "../../../src/linalg/dense/entrywise.ts";
import { type Claim, type Measurement, SCIPY } from "../../claim.ts";
import { errorsOf, labelsOf, model, type Pair, timeByPhase } from "../plain_and_enhanced.ts";
import { CASES, CUT_OFF_PLATE, FREE, HELD, pairOf, STAND_INS } from "./models.ts";

const covers = ["amls-cost-study", "amls", "enhanced-amls"];

/** ni, nj, Ng and Np. */
const MESHES = [
  [20, 12, 1365, 95],
  [30, 18, 2945, 125],
  [40, 24, 5125, 155],
  [48, 30, 7595, 185],
  [54, 32, 9075, 195],
  [60, 36, 11285, 215],
];

function sizes({ model, enhanced }: Pair): number[] {
  return [model.problem().order, enhanced().reducedOrder];
}

function timeRatios(pairs: readonly Pair[]): string {
  const each = pairs.map(({ label, plain, enhanced }) =>
    `${(enhanced().work.seconds / plain().work.seconds).toFixed(2)} (${label})`
  );
  return `Time of enhanced AMLS over that of AMLS, from single runs: ${each.join("; ")}.`;
}

const refined = MESHES.map(([ni, nj], k) =>
  k === 0 ? CUT_OFF_PLATE[0] : pairOf(model(`plate A at ${ni} x ${nj}`, FREE, () => plateA(ni, nj)), 30)
);

function meshSweep(count: number, profile?: "paper"): Claim {
  const meshes = MESHES.slice(0, count), pairs = refined.slice(0, count);
  return {
    source: "Section 6.1, Figure 15",
    statement:
      `With 30 modes, the plate's reduced order grows only with its root, over ${meshes.length} meshes`,
    covers,
    profile,
    labels: labelsOf(pairs, ["Ng", "Np"]),
    published: meshes.flatMap((mesh) => mesh.slice(2)),
    tolerance: {},
    measure: () => ({
      value: pairs.flatMap(sizes),
      remark: timeRatios(pairs),
      figures: [{
        title: "Time against the size of the plate",
        x: { label: "DOFs" },
        y: { label: "Seconds, from single runs" },
        curves: (["plain", "enhanced"] as const).map((method, k) => ({
          label: pairs[0].names[k],
          x: pairs.map(({ model }) => model.problem().order),
          y: pairs.map((pair) => pair[method]().work.seconds),
        })),
      }],
    }),
  };
}

/** The largest error of AMLS in each of the `larger` pairs, over that of enhanced AMLS in the `small` one. */
function equalAccuracy(small: Pair, larger: readonly Pair[]): Measurement {
  const runs = [
    { label: `enhanced AMLS, ${small.label}`, result: small.enhanced() },
    ...larger.map(({ label, plain }) => ({ label: `AMLS, ${label}`, result: plain() })),
  ].map((run) => ({ ...run, errors: errorsOf(small.model, run.result).map(Math.abs) }));
  const [enhanced, ...plain] = runs.map(({ errors }) => largestMagnitude(errors));
  const timed = [runs[0], runs.at(-1)!].map(({ label, result }) => `${label}, took ${timeByPhase(result)}`);
  return {
    value: plain.map((error) => error / enhanced),
    remark: `In single runs, ${timed.join("; ")}. The paper's times for its blade are as 1.018 to 1.612.`,
    figures: [{
      title: "A small enhanced model against larger plain ones",
      x: { label: "Elastic mode" },
      y: { label: "Relative error, in magnitude", log: true },
      curves: runs.map(({ label, errors }) => ({ label, x: errors.map((_, i) => i + 1), y: errors })),
    }],
  };
}

function behindEnhanced(
  small: Pair,
  larger: readonly Pair[],
  more: Pick<Claim, "standIn" | "profile">,
): Claim {
  return {
    source: "Figure 17, Table 9",
    statement: `AMLS with twice the modes or more is still less accurate than enhanced AMLS (${small.label})`,
    covers,
    labels: larger.map(({ label }) => `${label}: largest error over the enhanced one`),
    published: "AMLS needs 1,900 modes to match enhanced AMLS with 60",
    expected: { atLeast: 1, origin: `the paper's ranking, which ${SCIPY} confirms` },
    measure: () => equalAccuracy(small, larger),
    ...more,
  };
}

const timed = [CASES.plateA[0], CASES.cylinder[0]];

/** The claims. */
export const costClaims: Claim[] = [
  {
    source: "Table 8",
    statement: "The solid cylinder is timed at equal size: both methods reduce its 1,740 DOFs to 250",
    covers,
    labels: ["Ng", "Np of AMLS", "Np of enhanced AMLS"],
    published: [1740, 250, 250],
    tolerance: {},
    measure() {
      const { model, plain, enhanced } = CASES.cylinder[0];
      return {
        value: [model.problem().order, plain().reducedOrder, enhanced().reducedOrder],
        remark: `${timeRatios(timed)} The paper has 1.16 and 1.03. On the cylinder AMLS took ` +
          `${timeByPhase(plain())}, and enhanced AMLS ${timeByPhase(enhanced())}.`,
      };
    },
  },
  {
    source: "Table 8",
    statement: "The plate with 30 modes is timed at a reduced order of 135",
    covers,
    published: 135,
    expected: { value: 95, origin: "the paper's Table 2: 30 modes and 65 DOFs of the root" },
    differs: "A misprint: Table 2 and Section 6.1 both give 95 for this case.",
    measure: () => CASES.plateA[0].enhanced().reducedOrder,
  },
  {
    source: "Table 8",
    statement: "The hyperboloid is timed at equal size: both methods reduce its 4,200 DOFs to 260",
    covers,
    profile: "paper",
    labels: ["Ng", "Np"],
    published: [4200, 260],
    tolerance: {},
    measure: () => ({
      value: sizes(CASES.hyperboloid[0]),
      remark: `${timeRatios([CASES.hyperboloid[0], CASES.bench[0]])} The paper has 1.04 and 1.11.`,
    }),
  },
  meshSweep(2),
  meshSweep(MESHES.length, "paper"),
  behindEnhanced(CASES.panel[0], [CASES.panel[1]], { standIn: "the panel, in place of the blade" }),
  behindEnhanced(CASES.blade[0], [240, 600, 1200].map((modes) => pairOf(CASES.blade[0].model, modes)), {
    standIn: STAND_INS.blade,
    profile: "paper",
  }),
  {
    source: "Figure 17, Table 9",
    statement:
      "On the blade at full size, enhanced AMLS of order 1,260 is no less accurate than AMLS of order 3,100, " +
      "but for a factor of 10 at most",
    covers,
    profile: "paper",
    standIn: STAND_INS.blade,
    labels: ["Np of enhanced AMLS", "Np of AMLS", "largest error of AMLS over the enhanced one"],
    published: "orders 1,260 and 3,100, and about equal errors",
    expected: {
      atLeast: [1260, 3100, 0.1],
      atMost: [1260, 3100, Infinity],
      origin: "the paper's sizes and ranking",
    },
    measure() {
      // Built here, so that nothing of this size outlives the claim.
      const full = model("blade", HELD, () => blade("full")),
        small = pairOf(full, 60),
        large = pairOf(full, 1900);
      const { value, ...rest } = equalAccuracy(small, [large]);
      return { ...rest, value: [small.enhanced().reducedOrder, large.plain().reducedOrder, value].flat() };
    },
  },
];
