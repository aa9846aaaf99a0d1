/** The alternating method as a solver: one index, the first few at an end of the spectrum, or all. */
import { z } from "zod";
import { InputError, listSome } from "../../errors.ts";
import type { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { widthOf } from "../../linalg/field.ts";
import { parallelMap, task, toShared } from "../../linalg/parallel_map.ts";
import { randomMatrix } from "../../linalg/random.ts";
import { sumOf } from "../../linalg/sums.ts";
import { requireMemory } from "../../memory.ts";
import { checkedOptions, type Method, type Request } from "../../problems/method.ts";
import type { OptionSchema } from "../../problems/option_schema.ts";
import { Monitor } from "../../problems/monitor.ts";
import type { MultiparameterProblem } from "../../problems/multiparameter.ts";
import { Equations } from "../equations.ts";
import { withEvenEquations } from "../equilibration.ts";
import { type MultiparameterResult, multiparameterResult, selectSolutions, wantedTuples } from "../result.ts";
import { solutionOf } from "../solutions.ts";
import { Alternation, type AlternationData, type Index, type Limits, type Outcome } from "./alternation.ts";
import { INNER_SOLVERS } from "./equation.ts";
import { orientation } from "./parameters.ts";

/** Options of `alternating`. */
export interface AlternatingOptions extends Request {
  /** i,j from 1: only the eigenvalue at which 0 is the i-th and the j-th smallest level of the two equations. */
  index?: readonly [number, number];
  /** The backward error at which to stop; 1e-14 by default. */
  tol?: number;
  /** The most inner solves for one index; 30 by default. */
  maxSolves?: number;
  /** How the inner eigenproblems are solved. */
  inner?: "auto" | "tridiagonal" | "dense" | "sparse" | "lanczos" | "slicing";
  /** The parameter of the inner problems: the first, the second, or a combination that always fits. */
  variant?: "auto" | "lambda" | "mu" | "mixed";
  /** Make the matrices of both parameters diagonal first. */
  prediagonalise?: boolean;
}

const options: OptionSchema<AlternatingOptions> = z.object({
  index: z.tuple([z.int().min(1), z.int().min(1)]).readonly().optional()
    .describe(
      "i,j from 1: only the eigenvalue at which 0 is the i-th and the j-th smallest level of the two equations",
    ),
  tol: z.number().positive().lt(1).optional().describe(
    "The backward error at which to stop; 1e-14 by default",
  ),
  maxSolves: z.int().min(1).optional().describe("The most inner solves for one index; 30 by default"),
  inner: z.enum(["auto", ...INNER_SOLVERS]).optional().describe("How the inner eigenproblems are solved"),
  variant: z.enum(["auto", "lambda", "mu", "mixed"]).optional()
    .describe(
      "The parameter of the inner problems: the first, the second, or a combination that always fits",
    ),
  prediagonalise: z.boolean().optional().describe("Make the matrices of both parameters diagonal first"),
});

/** The result, with the index of each eigenvalue. */
export interface AlternatingResult extends MultiparameterResult {
  /** The `index` of each eigenvalue. */
  extra: { indices: (readonly [number, number])[] };
}

interface Batch {
  data: AlternationData;
  indices: Index[];
  limits: Limits;
  start: DenseMatrix;
}

/** Enough to keep many threads busy, and few enough that unpacking the problem for each costs little. */
const MOST_BATCHES = 64;
const USUAL_SOLVES = 7;

/** The indices of one batch, on any thread. */
export const solveBatch = task(import.meta.url, "solveBatch", ({ data, indices, limits, start }: Batch) => {
  const alternation = new Alternation(data);
  return indices.map((index) => alternation.solve(index, limits, start));
});

function everyIndex(
  alternation: Alternation,
  limits: Limits,
  start: DenseMatrix,
  monitor: Monitor,
): Outcome[] {
  const [n, m] = alternation.equations.map(({ order }) => order), data = toShared(alternation.data);
  const batches = Array.from(
    { length: Math.min(MOST_BATCHES, n * m) },
    (): Batch => ({ data, indices: [], limits, start }),
  );
  for (let k = 0; k < n * m; k++) {
    batches[k % batches.length].indices.push([1 + Math.floor(k / m), 1 + k % m]);
  }
  const perSolve = Math.max(
    ...alternation.equations.map(({ order, data }) => data.inner === "dense" ? order * order * order : 0),
    3000 * Math.max(n, m),
  );
  return parallelMap(solveBatch, batches, {
    cost: ({ indices }) => USUAL_SOLVES * perSolve * indices.length,
    onProgress: (started) => monitor.progress(started, batches.length),
  }).flat();
}

/**
 * Outcomes among which are the first `count` from one end. With definite C_i, lambda is monotone in i and in j, so the
 * next one is always beside one already taken, and at most 2 count indices are solved.
 */
function fromEnd(
  alternation: Alternation,
  sign: number,
  count: number,
  solve: (index: Index) => Outcome,
): Outcome[] {
  const { equations } = alternation, [n, m] = equations.map(({ order }) => order);
  const [c1, c2] = equations.map((equation) => -Math.sign(equation.probe().forms[2])),
    turn = sign * orientation(equations);
  const at = (
    i: number,
    j: number,
  ): [number, number, Outcome] => [
    i,
    j,
    solve([c2 * turn > 0 ? i : n + 1 - i, c1 * turn < 0 ? j : m + 1 - j]),
  ];
  const frontier = [at(1, 1)], taken: Outcome[] = [];
  for (;;) {
    const [i, j, outcome] = frontier.sort((a, b) => sign * (b[2].value[0] - a[2].value[0])).pop()!;
    if (taken.push(outcome) === count) return [...taken, ...frontier.map(([, , rest]) => rest)];
    if (j < m) frontier.push(at(i, j + 1));
    if (j === 1 && i < n) frontier.push(at(i + 1, 1));
  }
}

function checkedIndex(index: Index, [n, m]: readonly number[], { count = 1, target }: Request): Index {
  if (index[0] > n || index[1] > m) {
    throw new InputError(`The index must be from 1,1 to ${n},${m}, not ${index}.`);
  }
  if (count !== 1 || target !== undefined) {
    throw new InputError("An index names one eigenvalue. Leave out the count and the target, or the index.");
  }
  return index;
}

/**
 * Eigenvalues of a right definite two-parameter problem, each by its index and without deflation (Eisenmann and
 * Nakatsukasa). Throws an `InputError` for any other problem.
 */
export function alternating(
  problem: MultiparameterProblem,
  request: AlternatingOptions = {},
): AlternatingResult {
  checkedOptions(alternatingMethod, request);
  return withEvenEquations(problem, (problem) => alternate(problem, request));
}

function alternate(problem: MultiparameterProblem, request: AlternatingOptions): AlternatingResult {
  const monitor = new Monitor(request),
    wanted = wantedTuples(request, problem),
    { sizes, order, field } = problem;
  const { tol = 1e-14, maxSolves = 30 } = request,
    limits = { tol, maxSolves },
    equations = new Equations(problem.equations);
  const alternation = monitor.phase("preparation", () => Alternation.of(problem, request, equations));
  const start = randomMatrix(sizes[0], 1, monitor.random), { variant } = alternation.data.parameters;

  const outcomes = monitor.phase("iteration", () => {
    if (request.index) {
      const index = checkedIndex(request.index, sizes, request);
      return [
        alternation.solve(index, limits, start, (misfit) => monitor.step(misfit, misfit <= tol ? 1 : 0, 1)),
      ];
    }
    const { count = order, target } = wanted;
    const isOrdered = typeof target === "string" && 2 * count < order &&
      alternation.equations.every((equation) => equation.definiteSign([0, 0, 1, 0]) !== 0);
    const solved = isOrdered ? 2 * count : order;
    requireMemory(
      `The vectors of ${solved} eigenvalues`,
      solved * (3 * widthOf(field) * (sizes[0] + sizes[1]) + 200),
      () => "Set an index, or ask for a small count at an end of the spectrum.",
    );
    if (!isOrdered) return everyIndex(alternation, limits, start, monitor);
    return fromEnd(alternation, target === "smallest" ? 1 : -1, count, (index) => {
      monitor.progress();
      return alternation.solve(index, limits, start);
    });
  });

  const failed = outcomes.filter(({ converged }) => !converged).map(({ index }) => `(${index})`);
  if (failed.length > 0) {
    monitor.fallShort(
      `The iteration did not reach ${tol} within ${maxSolves} solves at ${
        listSome(failed, 4)
      }. Raise maxSolves or tol.`,
    );
  }
  const chosen = selectSolutions(outcomes, wanted, monitor);
  const solutions = chosen.map(({ value, vectors }) => solutionOf(equations, value, vectors));
  if (request.prediagonalise && solutions.some(({ backwardError }) => backwardError > Math.sqrt(tol))) {
    monitor.fallShort("Prediagonalising has cost more than half of the digits. Solve without it.");
  }
  const solves = outcomes.map((outcome) => outcome.solves);
  return {
    ...multiparameterResult("alternating", sizes, solutions, monitor),
    details: {
      variant,
      inner: [...new Set(alternation.data.equations.map(({ inner }) => inner))].join(" and "),
      innerSolves: sumOf(solves),
      mostSolves: solves.reduce((most, each) => Math.max(most, each)),
    },
    extra: { indices: chosen.map(({ index }) => index) },
  };
}

/** The catalogue's entry. */
export const alternatingMethod: Method<MultiparameterProblem, typeof options> = {
  id: "alternating",
  kind: "multiparameter",
  role: "solver",
  summary:
    "Any eigenvalue of a right definite two-parameter problem by its index, solving the equations in turn",
  paper: "Eisenmann and Nakatsukasa (2022)",
  order: 2,
  options,
  run: (problem, request, settings) => alternating(problem, { ...request, ...settings }),
};
