/** The numerical results of section 5. */
import { vectorNorm } from "../../../src/linalg/dense/entrywise.ts";
import { inner } from "../../../src/linalg/multiply.ts";
import type { Result } from "../../../src/problems/result.ts";
import { denseAmls } from "../../../src/reduction/integral/dense_amls.ts";
import { type Claim, type Figure, SCIPY } from "../../claim.ts";
import { DISCRETISATION_ERRORS, LOG, TABLE_2, TABLE_4 } from "./known.ts";
import { combined, discrete, example, numbered, plain, tableOf } from "./study.ts";

const PRINTED = { relative: 0.005 }, FIRST_FIVE = [0, 1, 2, 3, 4], MODES = [5, 10, 20, 40];
const BASICS = ["galerkin-integral-operator", "full-qr", "lanczos", "error-ratio-gamma"];

function errorFigure(): Figure {
  const curve = (label: string, y: number[]): Figure["curves"][0] => ({
    label,
    x: y.map((_, j) => j + 1),
    y,
  });
  return {
    title: "Errors against 5,000 cells",
    x: { label: "Eigenvalue number" },
    y: { label: "Relative error", log: true },
    curves: [
      curve("Dense AMLS", tableOf(plain()).errors),
      curve("Combined dense AMLS", tableOf(combined()).errors),
      curve("Discretisation", tableOf(combined()).discretisationErrors),
    ],
  };
}

function tableClaims(
  source: string,
  name: string,
  id: string,
  run: typeof plain,
  table: typeof TABLE_2,
): Claim[] {
  const { length } = table.errors;
  const shared = { source, covers: [id, ...BASICS], labels: numbered(length), tolerance: PRINTED };
  return [{
    ...shared,
    statement: `The relative errors of ${name} with 5 modes in each subproblem`,
    published: table.errors,
    measure: () => ({ value: tableOf(run()).errors, figures: length > 10 ? [errorFigure()] : [] }),
  }, {
    ...shared,
    statement: "The relative errors of the discretisation with 200 cells",
    published: DISCRETISATION_ERRORS.slice(0, length),
    measure: () => tableOf(run()).discretisationErrors,
  }, {
    ...shared,
    statement: `The ratios of the errors of ${name} to those of the discretisation`,
    published: table.ratios,
    measure: () => tableOf(run()).ratios,
  }];
}

/** Eigenfunction j of a result with the sign of the discrete problem's, and their difference. */
function aligned({ vectors }: Result, j: number): { own: Float64Array; error: Float64Array } {
  const exact = discrete().vectors.columns(j, j + 1), X = vectors.columns(j, j + 1).clone();
  X.scale(Math.sign(inner(exact, X).get(0, 0)));
  return { own: X.column(0), error: X.clone().add(exact, -1).column(0) };
}

function eigenfunctions(title: string, result: Result): { value: number[]; figures: Figure[] } {
  const x = [...example().geometry.points[0]];
  const curves = FIRST_FIVE.flatMap((j): Figure["curves"] => [
    { label: `j = ${j + 1}`, style: "line", x, y: [...aligned(result, j).own] },
    { label: `j = ${j + 1}`, style: "dotted", x, y: [...discrete().vectors.column(j)] },
  ]);
  const caption = "The dotted curves are those of the discrete problem.";
  return {
    value: FIRST_FIVE.map((j) => vectorNorm(aligned(result, j).error) / Math.sqrt(x.length)),
    figures: [{ title, caption, x: { label: "x" }, y: { label: "u(x)" }, curves }],
  };
}

/** Tables 2 and 4, and Figures 3 and 4. */
export const tableAndFigureClaims: Claim[] = [
  ...tableClaims("Table 2", "dense AMLS", "dense-amls", plain, TABLE_2),
  ...tableClaims("Table 4", "combined dense AMLS", "combined-dense-amls", combined, TABLE_4),
  {
    source: "Section 5",
    statement: "The reduced problems have the orders 10 and 20, and gamma stays below 3 for 12 eigenvalues",
    covers: ["dense-amls", "combined-dense-amls", "error-ratio-gamma"],
    labels: ["plain order", "combined order", "eigenvalues with gamma < 3"],
    published: [10, 20, 12],
    tolerance: {},
    measure: () => [
      plain().reducedOrder,
      combined().reducedOrder,
      tableOf(combined()).gamma.filter((gamma) => gamma < 3).length,
    ],
  },
  {
    source: "Section 5",
    statement: "The eigenvalues of log|x - y| on (0, 1) are positive",
    covers: ["galerkin-integral-operator", "full-qr"],
    labels: numbered(10),
    published: "All are positive",
    differs:
      "All are negative, so largest must be read as largest in magnitude. The relative errors do not change.",
    expected: { value: LOG.discrete, relative: 1e-10, origin: SCIPY },
    measure: () => discrete().eigenvalues.slice(0, 10),
  },
  {
    source: "Section 5",
    statement: "More modes hardly lower the error of plain dense AMLS in the first eigenvalue",
    covers: ["dense-amls", "mode-selection"],
    labels: MODES.map((modes) => `${modes} modes`),
    published: "The accuracy of the plain method is very bad",
    expected: { value: [0.193, 0.173, 0.150, 0.113], ...PRINTED, origin: SCIPY },
    measure: () => MODES.map((modes) => tableOf(denseAmls(example(), { modes })).errors[0]),
  },
  {
    source: "Figure 3",
    statement: "The first five eigenfunctions of plain dense AMLS are far off in the L2 norm",
    covers: ["dense-amls"],
    labels: numbered(5),
    published: "The curves differ visibly",
    expected: { atLeast: 0.405, atMost: 0.535, origin: SCIPY },
    measure: () => eigenfunctions("Eigenfunctions by dense AMLS", plain()),
  },
  {
    source: "Figure 3",
    statement:
      "Each of the first five eigenfunctions of plain dense AMLS is worst in a cell next to the cut at x = 1/2",
    covers: ["dense-amls"],
    labels: numbered(5),
    published: "The curves differ most between the subdomains",
    expected: { atLeast: 0.495, atMost: 0.505, origin: SCIPY },
    measure: () =>
      FIRST_FIVE.map((j) => {
        const sizes = aligned(plain(), j).error.map(Math.abs);
        return example().geometry.points[0][sizes.indexOf(Math.max(...sizes))];
      }),
  },
  {
    source: "Figure 4",
    statement: "Combining the two orders repairs the eigenfunctions",
    covers: ["combined-dense-amls"],
    labels: numbered(5),
    published: "The curves nearly coincide",
    expected: { atMost: 6e-3, origin: SCIPY },
    measure: () => eigenfunctions("Eigenfunctions by combined dense AMLS", combined()),
  },
];
