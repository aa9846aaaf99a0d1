/** All eigenvalues of a multiparameter problem by path following, without the operator determinants. */
import { z } from "zod";
import { InputError } from "../../errors.ts";
import { threadCount } from "../../linalg/backend/select.ts";
import type { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { requireMemory } from "../../memory.ts";
import { checkedOptions, type Method, type Request } from "../../problems/method.ts";
import type { OptionSchema } from "../../problems/option_schema.ts";
import { Monitor } from "../../problems/monitor.ts";
import type { MultiparameterProblem } from "../../problems/multiparameter.ts";
import { Equations } from "../equations.ts";
import { asGiven, equilibrated } from "../equilibration.ts";
import { type MultiparameterResult, multiparameterResult, selectSolutions, wantedTuples } from "../result.ts";
import type { Solution } from "../solutions.ts";
import { census, retrack } from "./census.ts";
import { ALPHA_LIMIT, alphaBounds } from "./certificate.ts";
import { fiberCondition, standardCondition } from "./conditioning.ts";
import {
  type HomotopyPath,
  linearSpaceAt,
  pathFigure,
  pathOf,
  reportShortfall,
  solutionsOf,
} from "./findings.ts";
import { diagonalCoefficient, fiberProduct, type Homotopy, normalised, pathCount } from "./homotopies.ts";
import { followPaths, type PathEnd } from "./paths.ts";
import { TRACKERS } from "./step_rules.ts";

const pathIndex = z.number().int().min(0);

/** Options of `fiberHomotopy` and `diagonalHomotopy`. */
export interface HomotopyOptions extends Request {
  /** The step rules: safe (default), or the published conservative and fast, which can lose eigenvalues. */
  tracker?: "safe" | "conservative" | "fast";
  /** The most Newton iterations at the end of a path. */
  finalIterations?: number;
  /** Follow only the paths with these indices, from 0; the default is all. */
  paths?: number | number[];
  /** How each equation's bordered matrix is factored; auto (default) goes by its order and its zeros. */
  storage?: "auto" | "dense" | "sparse";
  /** Add Smale's alpha test and two condition numbers for each eigenvalue. */
  certify?: boolean;
  /** How many paths are recorded and drawn; the default is 12. */
  drawn?: number;
}

const schema: OptionSchema<HomotopyOptions> = z.object({
  tracker: z.enum(TRACKERS).optional().describe(
    "The step rules: safe (default), or the published conservative and fast, which can lose eigenvalues",
  ),
  finalIterations: z.number().int().min(1).optional().describe(
    "The most Newton iterations at the end of a path",
  ),
  paths: z.union([pathIndex, z.array(pathIndex).min(1)]).optional().describe(
    "Follow only the paths with these indices, from 0; the default is all",
  ),
  storage: z.enum(["auto", "dense", "sparse"]).optional().describe(
    "How each equation's bordered matrix is factored; auto (default) goes by its order and its zeros",
  ),
  certify: z.boolean().optional().describe(
    "Add Smale's alpha test and two condition numbers for each eigenvalue",
  ),
  drawn: z.number().int().min(0).optional().describe(
    "How many paths are recorded and drawn; the default is 12",
  ),
});

/** A result with the story of each path. */
export interface HomotopyResult extends MultiparameterResult {
  /** In the order of their indices as given, which is not that of the eigenvalues. */
  paths: HomotopyPath[];
  /**
   * The matrix M with M (1, copies of lambda) = 0 along the paths, for `intersectionCondition`.
   * @internal
   */
  linearSpaceAt(t: number): DenseMatrix;
}

/** Dense complex matrices that the start system holds for an equation beside its own; doubles in a path's records. */
const START_COPIES = 12, RECORD = 300;

function requirePathMemory({ sizes, parameters: k }: MultiparameterProblem, paths: number): void {
  const unknowns = sizes.reduce((sum, n) => sum + n, k * k),
    entries = sizes.reduce((sum, n) => sum + n * n, 0);
  const matrices = 2 * entries * (START_COPIES + (k + 2) * (3 + threadCount()));
  requireMemory(
    "The homotopy's start system, which is dense,",
    matrices,
    () => "The methods jacobi-davidson and alternating find some eigenvalues of large equations.",
  );
  requireMemory(
    `The solutions at the ends of ${paths.toLocaleString("en")} paths`,
    matrices + paths * (6 * unknowns + RECORD * k),
    () => "Follow some at a time with the option paths, or ask jacobi-davidson for those near a target.",
  );
}

function chosenPaths(chosen: number | number[] | undefined, total: number): number[] {
  if (chosen === undefined) return Array.from({ length: total }, (_, index) => index);
  const indices = [...new Set([chosen].flat())], beyond = indices.find((index) => index >= total);
  if (beyond !== undefined) {
    throw new InputError(`There is no path ${beyond}: the indices go from 0 to ${total - 1}.`);
  }
  return indices;
}

function certificates(
  equations: Equations,
  solutions: Solution[],
  monitor: Monitor,
): Record<string, unknown> {
  // JSON has no infinity.
  const each = (measure: (solution: Solution) => number): (number | null)[] =>
    solutions.map((solution, done) => {
      monitor.progress(done, solutions.length);
      const value = measure(solution);
      return Number.isFinite(value) ? value : null;
    });
  const alpha = each((solution) => Math.min(...Object.values(alphaBounds(equations, solution))));
  return {
    alpha,
    alphaCertified: alpha.filter((bound) => bound !== null && bound < ALPHA_LIMIT).length,
    fiberCondition: each((solution) => fiberCondition(equations, solution)),
    standardCondition: each((solution) => standardCondition(equations, solution)),
  };
}

function solveBy(
  id: string,
  build: typeof fiberProduct,
  problem: MultiparameterProblem,
  options: HomotopyOptions,
): HomotopyResult {
  const { tracker = "safe", finalIterations, paths: chosen, storage, certify, drawn = 12 }: z.output<
    typeof schema
  > = checkedOptions({ id, options: schema }, options);
  const { sizes } = problem, wanted = wantedTuples(options, problem), isSafe = tracker === "safe";
  requirePathMemory(problem, 1);
  const monitor = new Monitor(options);
  // The published rules have absolute tolerances, so they see the problem as it is.
  const { given, equations, restore } = isSafe
    ? equilibrated(problem)
    : asGiven(new Equations(problem.equations));
  const { scaled, units } = monitor.phase("start system", () => normalised(equations, isSafe));
  const run = (): { homotopy: Homotopy; ends: PathEnd[]; retracked: Set<number> } => {
    const homotopy = monitor.phase(
      "start system",
      () => build(scaled, monitor.random, { storage, direct: isSafe }),
    );
    if (chosen === undefined) requirePathMemory(problem, pathCount(homotopy));
    const indices = chosenPaths(chosen, pathCount(homotopy)), sample = Math.min(drawn, indices.length);
    // The second term keeps the sample from sharing its last digit.
    const traced = Array.from({ length: sample }, (_, j) => {
      const stride = indices.length / sample;
      return indices[Math.floor(j * stride) + j % Math.floor(stride)];
    });
    const settings = { tracker, finalIterations, care: 1, endgame: false, traced };
    const ends = monitor.phase(
      "paths",
      () => followPaths(homotopy, indices, settings, (done) => monitor.progress(done, indices.length)),
    );
    if (!isSafe) return { homotopy, ends, retracked: new Set() };
    return {
      homotopy,
      ...monitor.phase("second attempts", () => retrack(homotopy, ends, settings, monitor)),
    };
  };
  const { homotopy, ends, retracked } = run();
  let found = census(ends, sizes);
  const tally = {
    paths: ends.length,
    collided: found.simple.reduce((sum, group) => sum + group.length - 1, 0),
    diverged: ends.filter(({ status }) => status === "diverged").length,
    stalled: ends.filter(({ status }) => status === "stalled").length,
    unshared: found.alone.length,
  };
  if (
    isSafe && chosen === undefined && tally.collided + tally.stalled > 0 &&
    tally.diverged + tally.unshared === 0
  ) {
    monitor.notice("Some paths failed at every attempt, so all were followed again from a new start system.");
    const others = census(run().ends, sizes).simple.map(([end]) => end);
    found = { ...found, simple: census([...ends, ...others], sizes).simple };
  }
  const all = monitor.phase("solutions", () => solutionsOf(equations, units, found).map(restore));
  reportShortfall({ ...tally, found: all.length }, isSafe, monitor);
  const dimensions = homotopy.fibers.map(({ points }) => points.cols);
  if (homotopy.fibers.some(({ doubtful }) => doubtful)) {
    monitor.fallShort(
      `The intrinsic dimensions ${
        dimensions.join(", ")
      } rest on a doubtful rank, so very large eigenvalues may be ` +
        "missing. Scale the rows and columns of the equations, or compare with the method reference.",
    );
  } else if (pathCount(homotopy) < problem.order) {
    monitor.notice(
      `The problem is singular: its determinants have the degrees ${
        dimensions.join(", ")
      }, so it has at most ` +
        `${pathCount(homotopy)} isolated eigenvalues.`,
    );
  }
  if (found.multiple.length > 0) {
    monitor.notice(
      `Multiple eigenvalues: ${found.multiple.length}. Each is listed once for every path that ends on it.`,
    );
  }
  if (chosen !== undefined) {
    monitor.notice(`Only ${ends.length} of the ${pathCount(homotopy)} paths were followed.`);
  }
  const solutions = selectSolutions(all, wanted, monitor), paths = ends.map((end) => pathOf(end, units));
  const extra = certify
    ? monitor.phase("certificates", () => certificates(given, solutions, monitor))
    : undefined;
  const mean = (name: "steps" | "newtonSteps"): number =>
    paths.reduce((sum, path) => sum + path[name], 0) / paths.length;
  return {
    ...multiparameterResult(id, sizes, solutions, monitor),
    details: {
      tracker,
      intrinsicDimensions: dimensions,
      ...tally,
      distinct: found.simple.length + found.multiple.length,
      retracked: retracked.size,
      stepsPerPath: mean("steps"),
      newtonStepsPerPath: mean("newtonSteps"),
    },
    figures: drawn > 0 ? [pathFigure(paths)] : [],
    ...extra && { extra },
    paths,
    linearSpaceAt: (t) => linearSpaceAt(homotopy, units, t),
  };
}

/**
 * The fiber product homotopy, for any number of parameters. It has one path for each eigenvalue that the degrees of the
 * det H_i allow. If they do not give as many eigenvalues, the result is not converged, and says why.
 */
export function fiberHomotopy(problem: MultiparameterProblem, options: HomotopyOptions = {}): HomotopyResult {
  return solveBy("fiber-homotopy", fiberProduct, problem, options);
}

/** The diagonal coefficient homotopy. It always has prod n_i paths, and on a singular problem some diverge. */
export function diagonalHomotopy(
  problem: MultiparameterProblem,
  options: HomotopyOptions = {},
): HomotopyResult {
  return solveBy("diagonal-homotopy", diagonalCoefficient, problem, options);
}

/** The catalogue's entry for `fiberHomotopy`. */
export const fiberHomotopyMethod: Method<MultiparameterProblem, typeof schema> = {
  id: "fiber-homotopy",
  kind: "multiparameter",
  role: "solver",
  summary: "All eigenvalues by path following, with a copy of the parameters for each equation",
  paper: "Rodriguez, Du, You and Lim (preprint)",
  options: schema,
  run: (problem, request, settings) => fiberHomotopy(problem, { ...request, ...settings }),
};

/** The catalogue's entry for `diagonalHomotopy`. */
export const diagonalHomotopyMethod: Method<MultiparameterProblem, typeof schema> = {
  id: "diagonal-homotopy",
  kind: "multiparameter",
  role: "solver",
  baseline: true,
  summary: "All eigenvalues by path following, from random diagonal matrices",
  paper: "Dong, Yu and Yu (2016)",
  options: schema,
  run: (problem, request, settings) => diagonalHomotopy(problem, { ...request, ...settings }),
};
