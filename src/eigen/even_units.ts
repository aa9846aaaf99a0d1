/** Pencils in mixed units. The length of a residual overlooks the small rows, so a wrong pair would pass. */
import { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { rescaled, scalingOfCoefficients, similarityIfUneven } from "../linalg/sparse/units.ts";
import type { Request } from "../problems/method.ts";
import type { PencilProblem } from "../problems/pencil.ts";
import { type Pairs, pencilBackwardErrors, type PencilResult, unitVectors } from "./pencil_result.ts";

/** Options that speak of vectors or residuals. A preset asks for a paper's iteration as it stands. */
const WITH_UNITS = [
  "start",
  "absoluteTol",
  "innerAbsoluteTol",
  "inverses",
  "cyclicInverse",
  "onStep",
  "preset",
];

/** Whether options depend on the user's units, which must then stay. */
export function hasUnits(options: object): boolean {
  return Object.entries(options).some(([name, value]) =>
    name === "preconditioner" ? typeof value === "object" : value !== undefined && WITH_UNITS.includes(name)
  );
}

/** The result for a problem whose columns were scaled, in the given units. */
export function inGivenUnits(
  result: PencilResult,
  columns: Float64Array,
  backwardErrors: (pairs: Pairs) => number[],
): PencilResult {
  const vectors = unitVectors(result.vectors.scaleRows(columns));
  return { ...result, vectors, residuals: backwardErrors({ values: result.eigenvalues, vectors }) };
}

/** Solves a pencil of matrices with its rows and columns scaled, if they are far apart in size. */
export function inEvenUnits(
  problem: PencilProblem,
  options: Request,
  solve: (problem: PencilProblem) => PencilResult,
): PencilResult {
  const { A, B, hermitian } = problem;
  if (hasUnits(options) || !(A instanceof SparseMatrix) || (B && !(B instanceof SparseMatrix))) {
    return solve(problem);
  }
  const scaling = B
    ? scalingOfCoefficients([A, B], hermitian, options.target === "largest")
    : hermitian
    ? undefined
    : similarityIfUneven([A])?.[0];
  if (!scaling) return solve(problem);
  const result = solve({ ...problem, A: rescaled(A, scaling), B: B && rescaled(B, scaling) });
  return inGivenUnits(result, scaling.columns, (pairs) => pencilBackwardErrors(problem, pairs));
}
