/** How well eta predicts xi. */
import { guyan } from "../../../src/reduction/guyan.ts";
import { type Claim, SCIPY } from "../../claim.ts";
import { extremes } from "../measures.ts";
import {
  type Case,
  condensed,
  errorFigure,
  hyperboloids,
  panels,
  plates,
  ratios,
  rod,
  skewPanels,
  tees,
} from "./cases.ts";
import { CROSS_CHECK, type ErrorTable, TABLES } from "./tables.ts";

const COVERS = ["guyan", "guyan-error-estimator", "relative-eigenvalue-error", "full-order-eig"];
const ON_SHELLS = [...COVERS, "mitc4-shell"], RANGE = ["least", "greatest"];
const HYPERBOLOID = "a 90-degree sector of the hyperboloid; the paper gives no angle";
const TEE = "two tubes of the paper's dimensions on a mesh of ours";
const TABLED = [...plates, ...panels], [, , wellPlaced, badlyPlaced] = hyperboloids;

function tableClaims([source, table]: [string, ErrorTable], k: number): Claim[] {
  const each = TABLED[k], tolerance = { relative: 5e-5 }, labels = table.exact.map((_, j) => `mode ${j + 1}`);
  return [{
    ...{ source, covers: ON_SHELLS, labels, tolerance, published: table.exact },
    statement: `The relative eigenvalue errors of ${each.label}`,
    measure: each.exact,
  }, {
    ...{ source, covers: ON_SHELLS, labels, tolerance, published: table.estimated },
    statement: `The estimates of those errors for ${each.label}`,
    measure: () => ({ value: each.estimated(), figures: [errorFigure(`Errors of ${each.label}`, [each])] }),
  }];
}

function ratioClaim(source: string, where: string, cases: Case[], [atLeast, atMost]: number[]): Claim {
  return {
    ...{ source, covers: ON_SHELLS, labels: RANGE, expected: { atLeast, atMost, origin: SCIPY } },
    statement: `${where}, estimate over error stays close to 1 for ten modes`,
    published: "The two curves nearly coincide",
    measure: () => ({ value: extremes(ratios(...cases)), figures: [errorFigure(where, cases)] }),
  };
}

/** The paper's 16 nodes by our own rule, with every node a candidate. */
const chosen = condensed("16 nodes by ratio", wellPlaced.model, () => {
  const problem = wellPlaced.problem(), options = { count: 7, masters: 16 * 5, candidates: problem.order };
  return { ...problem, masters: guyan(problem, options).model.physical };
});

/** The tables, and the plots of the other models. */
export const estimatorClaims: Claim[] = [
  ...Object.entries(TABLES).flatMap(tableClaims),
  {
    source: "Table 1(b)",
    statement: "The finer set of masters on the plate has 42 nodes",
    covers: ["guyan"],
    published: 42,
    differs: "The digits of the table are those of every second node in both directions, which makes 35.",
    expected: { value: 35, origin: SCIPY },
    measure: () => plates[1].result().reducedOrder / 3,
  },
  {
    source: "Tables 1 and 2",
    statement: "The estimate exceeds the error in all rows but one, so it is no bound",
    covers: COVERS,
    labels: ["rows with the estimate below", "that row of Table 2(a)"],
    published: [1, 13],
    tolerance: {},
    measure:
      () => [ratios(...TABLED).filter((r) => r < 1).length, ratios(panels[0]).findIndex((r) => r < 1) + 1],
  },
  {
    source: "Tables 1 and 2, Figs. 9, 12 and 17",
    statement: "Small errors are estimated best: the largest |eta / xi - 1| over all models",
    covers: COVERS,
    labels: ["where xi < 0.01", "where xi < 0.05"],
    published: "The estimate is best in the low modes",
    expected: { atMost: [0.02, 0.1], origin: SCIPY },
    measure(): number[] {
      const cases = [...TABLED, ...skewPanels, ...hyperboloids, ...tees, rod];
      const errors = cases.flatMap(({ exact }) => exact()),
        misses = ratios(...cases).map((r) => Math.abs(r - 1));
      return [0.01, 0.05].map((limit) => extremes(misses.filter((_, j) => errors[j] < limit))[1]);
    },
  },
  ratioClaim("Fig. 9", "On the distorted mesh", skewPanels, [1, 1.2]),
  {
    ...ratioClaim("Fig. 12", "On the hyperboloid", hyperboloids.slice(0, 2), [0.99, 1.02]),
    standIn: HYPERBOLOID,
  },
  { ...ratioClaim("Fig. 14", "With well placed masters", [wellPlaced], [0.99, 1.03]), standIn: HYPERBOLOID },
  {
    source: "Fig. 14",
    statement: "With masters bunched in the middle the error is large, and the estimate far above it",
    covers: COVERS,
    standIn: HYPERBOLOID,
    labels: ["first error, well placed", "first error, bunched", "least eta / xi", "greatest eta / xi"],
    published: "Bad masters spoil both the model and the estimate",
    expected: { value: [3.8046e-5, 0.25517, 1.2941, 33987], relative: 1e-3, origin: SCIPY },
    measure: () => ({
      value: [wellPlaced.exact()[0], badlyPlaced.exact()[0], ...extremes(ratios(badlyPlaced))],
      figures: [errorFigure("Good and bad masters", [wellPlaced, badlyPlaced])],
    }),
  },
  {
    source: "Fig. 14",
    statement: "Sixteen nodes chosen by stiffness over mass give small errors, which are estimated well",
    covers: ["master-selection-ratio", ...COVERS],
    standIn: HYPERBOLOID,
    labels: ["master DOFs", "error of mode 1", "error of mode 10", "greatest eta / xi"],
    published: "The chosen masters are far better than the bunched ones",
    expected: {
      atLeast: [80, 0, 0, 1],
      atMost: [80, 7.6e-5, 0.047, 1.1],
      origin: `twice the errors of ${SCIPY}, since ties let each program choose other nodes`,
    },
    measure(): number[] {
      const { result, exact } = chosen;
      return [result().reducedOrder, exact()[0], exact()[9], extremes(ratios(chosen))[1]];
    },
  },
  { ...ratioClaim("Fig. 17", "On the joint of two shafts", tees, [1, 1.04]), standIn: TEE },
  {
    source: "Fig. 17",
    statement:
      "More masters lower every error of the joint: the largest ratio of the errors with 77 and 41 nodes",
    covers: COVERS,
    standIn: TEE,
    published: "The finer set is more accurate",
    expected: { value: 0.35675, relative: 1e-3, origin: SCIPY },
    measure: () => extremes(tees[1].exact().map((xi, j) => xi / tees[0].exact()[j]))[1],
  },
  {
    source: "The definition of eta",
    statement: "The four errors and the four estimates of a rod",
    covers: COVERS,
    standIn: "a rod of 24 elements, which is not in the paper",
    published: "No figures",
    expected: {
      value: [...CROSS_CHECK.rod.exact, ...CROSS_CHECK.rod.estimated],
      relative: 1e-8,
      origin: SCIPY,
    },
    measure: () => [...rod.exact(), ...rod.estimated()],
  },
];
