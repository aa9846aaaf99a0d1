/** Jacobi-Davidson for pencils, polynomials and structures, and the methods of Davidson and Olsen beside it. */
import { checkedOptions, type Method } from "../../problems/method.ts";
import { Monitor } from "../../problems/monitor.ts";
import type { PencilProblem } from "../../problems/pencil.ts";
import type { PolynomialProblem } from "../../problems/polynomial.ts";
import type { ModalResult } from "../../problems/result.ts";
import type { Structure } from "../../problems/structure.ts";
import { SparseMatrix } from "../../linalg/sparse/matrix.ts";
import { withEigenspaces } from "../eigenspaces.ts";
import { hasUnits, inEvenUnits } from "../even_units.ts";
import { HermitianSpectrum } from "../hermitian_spectrum.ts";
import { type PencilResult, pencilResult } from "../pencil_result.ts";
import { requireRegular } from "../regularity.ts";
import { wantedPairs } from "../target.ts";
import { MatrixPolynomial } from "./matrix_polynomial.ts";
import { type JacobiDavidsonOptions, optionsSchema, withPreset } from "./options.ts";
import { polynomialResult, requireRegularPolynomial, withEvenCoefficients } from "./polynomial_reference.ts";
import { searchFor, solve } from "./solve.ts";
import { structureModes } from "./structure.ts";

type Solvable = PencilProblem | PolynomialProblem | Structure;

/** Whether a run factorises anyway, so that one more factorisation, for a check, is affordable. */
function factorises({ preconditioner = "factorisation" }: JacobiDavidsonOptions): boolean {
  return preconditioner === "factorisation";
}

function pencilPairs(method: string, problem: PencilProblem, options: JacobiDavidsonOptions): PencilResult {
  const monitor = new Monitor(options), wanted = wantedPairs(options, problem), { A, B, hermitian } = problem;
  if (!hermitian && factorises(options) && A instanceof SparseMatrix && B instanceof SparseMatrix) {
    monitor.phase("preconditioner", () => requireRegular(A, B));
  }
  const search = searchFor(MatrixPolynomial.pencil(A, B), wanted);
  const spectrum = search.target === -Infinity && factorises(options)
    ? HermitianSpectrum.of(problem)
    : undefined;
  const floor = spectrum && (() => spectrum.edge(wanted.count, monitor));
  const { details, ...found } = solve({ ...search, floor }, options, monitor);
  const pairs = hermitian ? found : withEigenspaces(problem, found);
  return { ...pencilResult(method, problem, wanted, pairs, monitor), details };
}

function polynomialPairs(
  method: string,
  problem: PolynomialProblem,
  options: JacobiDavidsonOptions,
): PencilResult {
  const monitor = new Monitor(options),
    wanted = wantedPairs(options, { order: problem.order * problem.degree });
  const P = MatrixPolynomial.of(problem.coefficients);
  if (factorises(options) && P.matrices) monitor.phase("preconditioner", () => requireRegularPolynomial(P));
  const { details, ...pairs } = solve(searchFor(P, wanted), options, monitor);
  return { ...polynomialResult(method, problem, wanted, pairs, monitor), details };
}

function run(id: string, problem: Solvable, given: JacobiDavidsonOptions): PencilResult | ModalResult {
  const preconditioner = typeof given.preconditioner === "object" ? undefined : given.preconditioner;
  checkedOptions({ id, options: optionsSchema }, { ...given, preconditioner });
  const options = withPreset(given);
  if (problem.kind === "structure") return structureModes(id, problem, options);
  if (problem.kind === "pencil") {
    return inEvenUnits(problem, options, (even) => pencilPairs(id, even, options));
  }
  const pairsOf = (problem: PolynomialProblem): PencilResult => polynomialPairs(id, problem, options);
  return hasUnits(options) ? pairsOf(problem) : withEvenCoefficients(problem, options, pairsOf);
}

/** The lowest modes of a structure, its highest, or those nearest a target. They are never `certified`. */
export function jacobiDavidson(problem: Structure, options?: JacobiDavidsonOptions): ModalResult;
/**
 * The eigenpairs nearest a target or at an end of the spectrum, in that order. Matrices are factorised at the target
 * unless another preconditioner is chosen, which `details` records. If the iterations run out, the result is not
 * `converged` and has the pairs found so far.
 */
export function jacobiDavidson(
  problem: PencilProblem | PolynomialProblem,
  options?: JacobiDavidsonOptions,
): PencilResult;
export function jacobiDavidson(
  problem: Solvable,
  options: JacobiDavidsonOptions = {},
): PencilResult | ModalResult {
  return run("jacobi-davidson", problem, options);
}

const baselineOptions = optionsSchema.pick(
  {
    ...{ tol: true, absoluteTol: true, maxIterations: true, minSize: true, maxSize: true, validate: true },
    ...{ extraction: true, preconditioner: true, preconditionAt: true },
  } as const,
);

const BASELINES = {
  davidson: { summary: "Extends the search space by the preconditioned residual", paper: "Davidson (1975)" },
  olsen: {
    summary: "Extends the search space by the preconditioned residual, made orthogonal to the Ritz vector",
    paper: "Olsen, Jørgensen and Simons (1990)",
  },
};

/** The catalogue's entries. */
export const jacobiDavidsonMethods: readonly Method<Solvable>[] = [
  ...(["structure", "pencil", "polynomial"] as const).map((kind): Method<Solvable, typeof optionsSchema> => ({
    id: "jacobi-davidson",
    kind,
    role: "solver",
    summary: "Preconditioned Jacobi-Davidson with restarts and locking, validated from a fresh start",
    paper: "Sleijpen, van der Vorst and Bai (1999)",
    // An unsymmetric pencil has order 2, and a Hermitian one 3.
    order: kind === "structure" ? 3 : 2,
    options: optionsSchema,
    run: (problem, request, settings) => run("jacobi-davidson", problem, { ...request, ...settings }),
  })),
  ...(["structure", "pencil"] as const).flatMap((kind) =>
    (["davidson", "olsen"] as const).map((id): Method<Solvable, typeof baselineOptions> => ({
      ...{ id, kind, role: "solver", baseline: true, order: 1, options: baselineOptions, ...BASELINES[id] },
      run: (problem, request, settings) => run(id, problem, { ...request, ...settings, correction: id }),
    }))
  ),
];
