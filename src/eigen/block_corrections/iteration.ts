/** The loop that all block iterations share: start, test, step, and say what was found. */
import { z } from "zod";
import { InputError } from "../../errors.ts";
import { abs } from "../../linalg/complex.ts";
import type { MatrixInput } from "../../linalg/convert.ts";
import { counters } from "../../linalg/counters.ts";
import { columnNorms } from "../../linalg/dense/entrywise.ts";
import type { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { qr } from "../../linalg/dense/qr.ts";
import { norm2, singularValues } from "../../linalg/dense/svd.ts";
import { inner } from "../../linalg/multiply.ts";
import type { Method, Request } from "../../problems/method.ts";
import type { OptionShape } from "../../problems/option_schema.ts";
import { Monitor } from "../../problems/monitor.ts";
import type { PencilProblem } from "../../problems/pencil.ts";
import { hermitianRitzPairs, withEigenspaces } from "../eigenspaces.ts";
import { HermitianSpectrum } from "../hermitian_spectrum.ts";
import { schurPairs } from "../krylov_schur.ts";
import { type Pairs, type PencilResult, pencilResult, termSizes } from "../pencil_result.ts";
import { orderByTarget, wantedPairs } from "../target.ts";
import { checkedBasis, orthonormalBasis, project, type Projection } from "./projection.ts";
import { roughBasis } from "./start.ts";

const TOLERANCE = 1e-13;
/** The cosine of the widest angle to our own start, below which the iteration has left it for other eigenvalues. */
const STRAYED = 0.7;

/** Options of every block iteration. */
export interface BlockIterationOptions extends Request {
  /** The residual of each column, relative to the terms that cancel in it, at which to stop (default 1e-13). */
  tol?: number;
  /** The 2-norm of the block residual at which to stop, in place of tol. */
  absoluteTol?: number;
  /** The most steps. */
  maxIterations?: number;
  /** The first basis. The iteration then settles on a subspace near it, and the target only orders the eigenvalues. */
  start?: MatrixInput;
  /** Called with each basis X, the first included, its projected matrix D and its residual R = A X - B X D. */
  onStep?: (state: Readonly<Record<"X" | "D" | "R", DenseMatrix>>) => void;
}

/** The options that `iterationShape` checks. */
export type IterationLimits = Pick<BlockIterationOptions, "tol" | "absoluteTol" | "maxIterations">;

/** The schema of the options of the loop. */
export const iterationShape: OptionShape<IterationLimits> = {
  tol: z.number().positive().max(0.1).optional()
    .describe(
      "The residual of each column, relative to the terms that cancel in it, at which to stop (default 1e-13)",
    ),
  absoluteTol: z.number().positive().optional().describe(
    "The 2-norm of the block residual at which to stop, in place of tol",
  ),
  maxIterations: z.int().min(0).optional().describe("The most steps"),
};

/** A method, as the loop sees it. */
export interface Scheme {
  readonly id: string;
  readonly maxIterations: number;
  /** The projection of the next basis; undefined if that has lost rank. `isDone` tells which columns have converged. */
  step(state: Projection, monitor: Monitor, isDone: (state: Projection) => boolean[]): Projection | undefined;
}

function convergenceTest(
  { A, B }: PencilProblem,
  { tol = TOLERANCE }: BlockIterationOptions,
): (state: Projection) => boolean[] {
  const [sizesA, sizesB] = [A, B].map(termSizes);
  return ({ X, D, R }) => {
    const stiff = sizesA(X), heavy = sizesB(X);
    return Array.from(
      columnNorms(R),
      (residual, j) =>
        residual <= tol * heavy.reduce((sum, size, i) => sum + size * abs(D.getComplex(i, j)), stiff[j]),
    );
  };
}

function run(
  problem: PencilProblem,
  scheme: Scheme,
  start: DenseMatrix,
  options: BlockIterationOptions,
  monitor: Monitor,
): { X: DenseMatrix; converged: boolean } {
  const { absoluteTol, maxIterations = scheme.maxIterations } = options,
    test = convergenceTest(problem, options);
  const isDone = (state: Projection): boolean[] =>
    absoluteTol === undefined ? test(state) : new Array(start.cols).fill(norm2(state.R) <= absoluteTol);
  for (let step = 0, state = project(problem, start);; step++) {
    const done = isDone(state).filter(Boolean).length;
    options.onStep?.(state);
    monitor.step(norm2(state.R), done, start.cols);
    if (done === start.cols) return { X: state.X, converged: true };
    const next = step < maxIterations ? scheme.step(state, monitor, isDone) : undefined;
    if (!next) {
      const cause = step < maxIterations ? "lost the rank of its basis" : `did not converge in ${step} steps`;
      monitor.fallShort(
        `The method ${scheme.id} ${cause}; these are its last approximations. It needs a better start.`,
      );
      return { X: state.X, converged: false };
    }
    state = next;
    counters.iterations++;
  }
}

function pairsIn(problem: PencilProblem, X: DenseMatrix): Pairs {
  const Q = orthonormalBasis(problem, X);
  return problem.hermitian
    ? hermitianRitzPairs(problem, Q)
    : withEigenspaces(problem, schurPairs({ Q, T: project(problem, Q).D }));
}

/** Runs a scheme from the user's start, or from a rough basis for the wanted eigenvalues. */
export function blockIteration(
  problem: PencilProblem,
  scheme: Scheme,
  options: BlockIterationOptions,
): PencilResult {
  const monitor = new Monitor(options), given = options.start && checkedBasis(problem, options.start);
  const wanted = wantedPairs({ ...options, count: options.count ?? given?.cols }, problem);
  if (given && given.cols < wanted.count) {
    throw new InputError(`A start of ${given.cols} columns cannot give ${wanted.count} eigenvalues.`);
  }
  const { basis, settled, origin } = given
    ? { basis: given, settled: true, origin: "given" }
    : monitor.phase("start", () => roughBasis(problem, wanted, monitor));
  const start = orthonormalBasis(problem, basis);
  if (start.cols === 0) {
    return pencilResult(scheme.id, problem, wanted, { values: [], vectors: start }, monitor);
  }
  const { X, converged } = monitor.phase("iteration", () => run(problem, scheme, start, options, monitor));
  const pairs = monitor.phase("extraction", () => pairsIn(problem, X));

  const details: Record<string, number | string | number[]> = { start: origin, blockSize: start.cols };
  monitor.phase("certificate", () => {
    if (!converged) return;
    const spectrum = HermitianSpectrum.of(problem), slack = options.tol ?? 0;
    if (given && spectrum) {
      const ranks = spectrum.ranks(pairs, slack);
      details.ranks = Array.from(
        orderByTarget(pairs.values, wanted).subarray(0, wanted.count),
        (j) => ranks[j],
      );
    }
    if (given) return;
    const isWanted = spectrum?.certifies(pairs, wanted, slack) ??
      (settled && singularValues(inner(qr(start).Q, qr(X).Q)).at(-1)! > STRAYED);
    if (!isWanted) {
      monitor.fallShort("These are eigenvalues, but some that are nearer the target may have been skipped.");
    }
  });
  return { ...pencilResult(scheme.id, problem, wanted, pairs, monitor), details };
}

/** The catalogue's entry for a function that runs a scheme. */
export function blockMethod<Schema extends z.ZodObject>(
  entry: Pick<Method<PencilProblem, Schema>, "id" | "summary" | "order" | "options">,
  solve: (problem: PencilProblem, options: Request & z.infer<Schema>) => PencilResult,
): Method<PencilProblem, Schema> {
  return {
    ...entry,
    ...{ kind: "pencil", role: "solver", baseline: true, paper: "Philippe and Saad (2006)" },
    run: (problem, request, options) => solve(problem, { ...request, ...options }),
  };
}
