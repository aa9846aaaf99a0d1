/** Jacobi-Davidson with domain decomposition in its correction equation (Genseberger 2001): parts for the one loop. */
import { InputError } from "../../errors.ts";
import { abs, im, minus, re, simplify } from "../../linalg/complex.ts";
import type { DenseMatrix } from "../../linalg/dense/matrix.ts";
import type { Scalar } from "../../linalg/field.ts";
import { gmres } from "../../linalg/iterative/gmres.ts";
import { randomMatrix } from "../../linalg/random.ts";
import type { SparseMatrix } from "../../linalg/sparse/matrix.ts";
import { absoluteSums } from "../../linalg/sparse/norms.ts";
import { checkedOptions, type Method, type Request, withDefaults } from "../../problems/method.ts";
import { Monitor } from "../../problems/monitor.ts";
import type { PencilProblem } from "../../problems/pencil.ts";
import { inEvenUnits } from "../even_units.ts";
import { krylovCorrection } from "../jacobi_davidson/correction.ts";
import { HermitianSpace } from "../jacobi_davidson/hermitian_space.ts";
import { jacobiDavidsonLoop, type Parts, requireRestartSizes, type Stage } from "../jacobi_davidson/loop.ts";
import { MatrixPolynomial } from "../jacobi_davidson/matrix_polynomial.ts";
import type { JacobiDavidsonOptions } from "../jacobi_davidson/options.ts";
import { SchurSpace } from "../jacobi_davidson/schur_space.ts";
import type { EigenPair } from "../jacobi_davidson/subspace.ts";
import { withEigenspaces } from "../eigenspaces.ts";
import { checkedStart, partsAround, TOLERANCE } from "../jacobi_davidson/common_parts.ts";
import { type PencilResult, pencilResult } from "../pencil_result.ts";
import { rankOf, type WantedPairs, wantedPairs } from "../target.ts";
import { fullLengthCorrection, interfaceCorrection } from "./correction.ts";
import { Decomposition } from "./decomposition.ts";
import { smoothVector } from "./grid.ts";
import { type DecompositionOptions, methodSchema, type SchwarzIterationOptions } from "./options.ts";

const ID = "jd-domain-decomposition";
/** What rounding leaves of a residual, relative to the terms that cancel in it. */
const ROUNDING = 1e-13;
/** The Ritz value becomes the shift once its residual is this share of its distance to its rivals and the target. */
const TRUSTED = 0.01;
/** How far the shift lies from the target, which may be an eigenvalue, relative to the norm of A. */
const NUDGE = 1e-9;
const MOST_INNER_STEPS = 100;

/** Options of `schwarzJacobiDavidson`. */
export interface SchwarzJacobiDavidsonOptions
  extends
    Request,
    SchwarzIterationOptions,
    DecompositionOptions,
    Pick<JacobiDavidsonOptions, "start" | "onStep"> {}

const PAPER: SchwarzJacobiDavidsonOptions = {
  ...{ absoluteTol: 1e-8, shift: "ritz", innerSteps: 4, innerTol: 0, offset: 0 },
  ...{ validate: 0, maxSize: Number.MAX_SAFE_INTEGER },
};

/** The target as a number. For an end of a real spectrum it is the bound of Gershgorin. */
function homeOf(A: SparseMatrix, { target, hermitian }: WantedPairs): Scalar {
  if (typeof target !== "string") return target;
  if (!hermitian && target === "smallest") return 0;
  if (!hermitian) {
    throw new InputError(
      "Domain decomposition needs a number as target, or smallest, for an unsymmetric matrix: largest is in modulus.",
    );
  }
  const way = target === "largest" ? 1 : -1, { rows } = absoluteSums(A);
  return way *
    A.diagonal().reduce((most, d, i) => Math.max(most, way * d + rows[i] - Math.abs(d)), -Infinity);
}

function startOf(
  { A, grid }: Decomposition,
  { count, target }: WantedPairs,
  given: SchwarzJacobiDavidsonOptions,
) {
  if (given.start) return checkedStart(A.rows, given);
  // The smooth vector is symmetric, so it has nothing of many of the other eigenvectors.
  return grid && count === 1 && typeof target === "string" ? smoothVector(grid) : undefined;
}

function partsOf(
  decomposition: Decomposition,
  wanted: WantedPairs,
  options: SchwarzJacobiDavidsonOptions,
  monitor: Monitor,
): Parts<EigenPair, DenseMatrix> & { space: HermitianSpace | SchurSpace } {
  const { A, system } = decomposition, { hermitian, target } = wanted, problem = MatrixPolynomial.pencil(A);
  const home = simplify(minus(homeOf(A, wanted), NUDGE * problem.scale)),
    field = im(home) === 0 ? "real" : "complex";
  const rank = rankOf(wanted), { shift: rule = "adaptive", innerTol = "halving", absoluteTol } = options;
  const space = hermitian && typeof target === "string"
    ? new HermitianSpace(problem, field, rank)
    : new SchurSpace(problem, field, rank, { tau: home, hermitian });
  const trusts = ({ value, rivals, residual }: EigenPair): boolean =>
    residual <= TRUSTED * Math.min(abs(minus(rivals[1] ?? value, value)), abs(minus(home, value)));
  const tol = options.tol ?? TOLERANCE[hermitian ? "hermitian" : "general"];

  function correct(pair: EigenPair, { sinceLock }: Stage): DenseMatrix {
    const theta = simplify(hermitian ? re(pair.value) : pair.value);
    const shift = rule === "ritz" || (rule === "adaptive" && trusts(pair)) ? theta : home;
    const equation = { ...space.constraints(pair), residual: pair.defect }, side = options.preconditionerSide;
    const inner = {
      ...{ solver: gmres, side, steps: options.innerSteps ?? MOST_INNER_STEPS, signal: options.signal },
      tolerance: innerTol === "halving" ? 1 / (1 << Math.min(20, sinceLock + 1)) : innerTol,
    };
    if (options.coupling === "none") {
      return krylovCorrection({ ...equation, operator: problem.at(shift) }, inner);
    }
    const solve = side === "left" ? fullLengthCorrection : interfaceCorrection;
    return solve(system, decomposition.at(shift), equation, inner);
  }

  return {
    ...partsAround(space, rank, options),
    correct,
    start: startOf(decomposition, wanted, options),
    fresh: () => randomMatrix(A.rows, 1, monitor.random, field),
    accepts: ({ value, vector, residual }) =>
      residual <=
        (absoluteTol ?? Math.max(tol * abs(value), ROUNDING * problem.cancellation(value, vector))),
  };
}

/**
 * Eigenpairs of a real matrix, for which only its subdomains are factored. The coupling is tuned again at each new
 * shift. Throws an `InputError` if it cannot be tuned for this matrix, or for eigenvectors as rough as those sought.
 */
export function schwarzJacobiDavidson(
  problem: PencilProblem,
  given: SchwarzJacobiDavidsonOptions = {},
): PencilResult {
  const partition = given.partition && Array.from(given.partition);
  checkedOptions({ id: ID, options: methodSchema }, { ...given, partition });
  return inEvenUnits(problem, given, (even) => iterate(even, given));
}

function iterate(problem: PencilProblem, given: SchwarzJacobiDavidsonOptions): PencilResult {
  const options = withDefaults<SchwarzJacobiDavidsonOptions>(given.preset && PAPER, given);
  const monitor = new Monitor(options), wanted = wantedPairs(options, problem), { count } = wanted;
  const { maxIterations = 200 * (count + 2), validate = 1, maxSize = (options.minSize ?? 14) + 16 } = options;
  const { minSize = Math.min(14, Math.floor(maxSize / 2)) } = options;
  requireRestartSizes(minSize, maxSize);

  const decomposition = monitor.phase("decomposition", () => new Decomposition(problem, options));
  const pairs = monitor.phase("iteration", () => {
    const parts = partsOf(decomposition, wanted, options, monitor);
    jacobiDavidsonLoop(parts, { count, maxIterations, minSize, maxSize, validate }, monitor);
    return problem.hermitian ? parts.space.solution() : withEigenspaces(problem, parts.space.solution());
  });
  const result = pencilResult(ID, problem, wanted, pairs, monitor), { subdomains, system } = decomposition;
  const coupling = options.alpha === undefined ? options.coupling ?? "optimised" : `alpha = ${options.alpha}`;
  return {
    ...result,
    details: { subdomains, ghosts: system.ghosts.length, coupling, ...lastTuning(decomposition) },
  };
}

/** The ranges of alpha and of the first tuned mode, at the last shift. */
function lastTuning(decomposition: Decomposition): Record<string, number[]> {
  const tuning = decomposition.lastShift === undefined ? [] : decomposition.tuning(decomposition.lastShift);
  const rangeOf = (name: "alpha" | "firstMode"): number[] =>
    [Math.min, Math.max].map((extreme) => tuning.map((each) => each[name]).reduce((p, q) => extreme(p, q)));
  return tuning.length > 0 ? { alpha: rangeOf("alpha"), firstMode: rangeOf("firstMode") } : {};
}

/** The catalogue's entry. */
export const schwarzJacobiDavidsonMethod: Method<PencilProblem, typeof methodSchema> = {
  id: ID,
  kind: "pencil",
  role: "solver",
  summary: "Jacobi-Davidson on a grid, preconditioned by subdomain solves with tuned coupling",
  paper: "Genseberger (2001)",
  order: 2,
  options: methodSchema,
  run: (problem, request, settings) => schwarzJacobiDavidson(problem, { ...request, ...settings }),
};
