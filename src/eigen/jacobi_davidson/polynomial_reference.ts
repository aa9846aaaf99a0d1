/** The solution of a polynomial eigenproblem that other methods are measured against, and the result of any. */
import { z } from "zod";
import { InputError } from "../../errors.ts";
import { abs, divide } from "../../linalg/complex.ts";
import { norm } from "../../linalg/dense/entrywise.ts";
import { asPreconditioner } from "../../linalg/operator.ts";
import { SparseMatrix } from "../../linalg/sparse/matrix.ts";
import { isHermitian } from "../../linalg/sparse/norms.ts";
import { rescaled, scalingOfCoefficients } from "../../linalg/sparse/units.ts";
import { requireMatrix } from "../../problems/coefficient.ts";
import type { Method, Request } from "../../problems/method.ts";
import { Monitor } from "../../problems/monitor.ts";
import { pencil } from "../../problems/pencil.ts";
import type { PolynomialProblem } from "../../problems/polynomial.ts";
import { inGivenUnits } from "../even_units.ts";
import { referencePairs } from "../pencil_reference.ts";
import { normOf, type Pairs, type PencilResult, pencilResult } from "../pencil_result.ts";
import { isSingular } from "../regularity.ts";
import { type WantedPairs, wantedPairs } from "../target.ts";
import { companion } from "./linearisation.ts";
import { MatrixPolynomial } from "./matrix_polynomial.ts";

/** Multiples of the problem's scale that are eigenvalues of nothing in particular. */
const GENERIC_VALUES = [0.6180339887, -17.7245385];

/** Throws if the determinant of a polynomial of matrices vanishes everywhere. */
export function requireRegularPolynomial(P: MatrixPolynomial): void {
  if (GENERIC_VALUES.some((share) => !isSingular(P.matrixAt(share * P.scale)))) return;
  throw new InputError(
    "The polynomial is singular for every lambda, so its eigenvalues are not defined. " +
      "Look for a row, a column or a null vector that its coefficients share, and remove it.",
  );
}

/** |P(lambda) x| / (|x| sum |lambda|^k |A_k|) for each pair. */
function backwardErrorsIn({ coefficients }: PolynomialProblem): (pairs: Pairs) => number[] {
  const P = MatrixPolynomial.of(coefficients);
  return ({ values, vectors }) =>
    values.map((value, j) => {
      const x = vectors.columns(j, j + 1), residual = norm(asPreconditioner(P.at(value)).apply(x));
      const size = P.weights(value).reduce(
        (sum: number, weight, k) => sum + abs(weight) * normOf(coefficients[k]),
        0,
      );
      return residual === 0 ? 0 : residual / (size * norm(x));
    });
}

/** The result for the most wanted pairs, with their backward errors in the polynomial. */
export function polynomialResult(
  method: string,
  problem: PolynomialProblem,
  wanted: WantedPairs,
  pairs: Pairs & { readonly complete?: boolean },
  monitor: Monitor,
): PencilResult {
  return pencilResult(method, { backwardErrors: backwardErrorsIn(problem) }, wanted, pairs, monitor);
}

/** Solves a polynomial of matrices with its rows and columns scaled, if they are far apart in size. */
export function withEvenCoefficients(
  problem: PolynomialProblem,
  { target }: Request,
  solve: (problem: PolynomialProblem) => PencilResult,
): PencilResult {
  const { coefficients } = problem;
  if (!coefficients.every((A) => A instanceof SparseMatrix)) return solve(problem);
  const hermitian = coefficients.every((A) => isHermitian(A)),
    scaling = scalingOfCoefficients(coefficients, hermitian, target === "largest");
  if (!scaling) return solve(problem);
  const result = solve({ ...problem, coefficients: coefficients.map((A) => rescaled(A, scaling)) });
  return inGivenUnits(result, scaling.columns, backwardErrorsIn(problem));
}

/** The eigenpairs of a matrix polynomial nearest a target or at an end of its spectrum, from its companion pencil. */
export function referencePolynomialPairs(problem: PolynomialProblem, request: Request = {}): PencilResult {
  return withEvenCoefficients(problem, request, (problem) => byCompanion(problem, request));
}

function byCompanion(problem: PolynomialProblem, request: Request): PencilResult {
  const monitor = new Monitor(request),
    wanted = wantedPairs(request, { order: problem.order * problem.degree });
  const matrices = problem.coefficients.map((term, k) =>
    requireMatrix("The reference", `coefficients[${k}]`, term)
  );
  const { A, B, unit, recover } = monitor.phase("linearisation", () => {
    requireRegularPolynomial(MatrixPolynomial.of(matrices));
    return companion(matrices);
  });
  const target = typeof wanted.target === "string" ? wanted.target : divide(wanted.target, unit);
  const { eigenvalues, vectors, converged, notices, history, details } = monitor.phase(
    "pencil",
    () => referencePairs(pencil({ A, B, hermitian: false }), { ...request, count: wanted.count, target }),
  );
  for (const notice of notices) {
    monitor[converged ? "notice" : "fallShort"](`In the companion pencil: ${notice}`);
  }
  const pairs = recover(eigenvalues, vectors), count = pairs.values.length;
  const result = polynomialResult("reference", problem, { ...wanted, count }, pairs, monitor);
  return { ...result, converged, history, details: { ...details, pencilOrder: A.rows } };
}

const options = z.object({});

/** The catalogue's entry. */
export const polynomialReferenceMethod: Method<PolynomialProblem, typeof options> = {
  id: "reference",
  kind: "polynomial",
  role: "reference",
  summary: "The reference solver for pencils on the scaled companion form",
  paper: "Fan, Lin and Van Dooren (2004)",
  options,
  run: (problem, request) => referencePolynomialPairs(problem, request),
};
