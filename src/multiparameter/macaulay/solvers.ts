/** The two block Macaulay solvers of Vermeersch and De Moor (2022), for rectangular and for square problems. */
import { z } from "zod";
import { checkedOptions, type Method } from "../../problems/method.ts";
import { Monitor } from "../../problems/monitor.ts";
import type { MultiparameterProblem } from "../../problems/multiparameter.ts";
import type { RectangularProblem } from "../../problems/rectangular.ts";
import { Equations, type Tuple } from "../equations.ts";
import { withEvenEquations } from "../equilibration.ts";
import { refine } from "../refinement.ts";
import { wantedTuples } from "../result.ts";
import { solutionAt, solutionsAt, tupleDistance } from "../solutions.ts";
import { columnSpaceApproach } from "./column_space.ts";
import { requireRoom } from "./degree_search.ts";
import { Lens } from "./lens.ts";
import { bezoutNumber } from "./matrix.ts";
import { nullSpaceApproach } from "./null_space.ts";
import { type MacaulayResult, macaulayResult } from "./result.ts";
import type { Approach } from "./space.ts";
import { toRectangular } from "./square.ts";
import {
  checkCount,
  type MacaulayOptions,
  macaulayOptions,
  macaulayTuples,
  type NullSpaceOptions,
  nullSpaceOptions,
  prepare,
  type Root,
  TOLERANCE,
} from "./tuples.ts";

/** A polished root stays within half the distance to its nearest neighbour. */
function reachOf(root: Root, roots: readonly Root[]): number {
  return roots.reduce(
    (least, other) => other === root ? least : Math.min(least, tupleDistance(root.value, other.value) / 2),
    Infinity,
  );
}

function solveRectangular(
  id: string,
  approach: Approach,
  problem: RectangularProblem,
  settings: NullSpaceOptions,
): MacaulayResult {
  const monitor = new Monitor(settings), { tol = TOLERANCE, refine: polish } = settings;
  const wanted = wantedTuples(settings, { parameters: problem.parameters, order: bezoutNumber(problem) });
  const balanced = monitor.phase("balance", () => prepare(problem, approach, settings)),
    lens = new Lens(problem, balanced);
  const outcome = macaulayTuples(balanced, approach, settings, (value) => lens.errorAt(value), monitor);
  checkCount(problem, outcome, monitor);
  const copies = monitor.phase("residuals", () =>
    outcome.roots.flatMap((root) => {
      const refined = polish && root.multiplicity === 1 ? lens.refine(root.value).value : undefined;
      const value = refined && tupleDistance(refined, root.value) <= reachOf(root, outcome.roots)
        ? refined
        : root.value;
      return lens.solutionsAt(value, root.multiplicity).map((solution) => ({ ...root, ...solution }));
    }));
  return macaulayResult(id, [problem.cols], copies, outcome, { ...wanted, tol }, monitor);
}

function solveSquare(
  id: string,
  approach: Approach,
  problem: MultiparameterProblem,
  settings: NullSpaceOptions,
): MacaulayResult {
  const monitor = new Monitor(settings),
    wanted = wantedTuples(settings, problem),
    { tol = TOLERANCE, refine: polish } = settings;
  const { parameters, order, sizes, field } = problem, equations = new Equations(problem.equations);
  requireRoom(
    { parameters, rows: parameters * order, cols: order, degree: 1, field },
    approach,
    1,
    order,
    settings,
  );
  const converted = monitor.phase("convert", () => toRectangular(problem, settings.form));
  // A regular problem needs degree 1. A singular one needs about that of the determinants of its equations together.
  const options = {
    ...settings,
    maxDegree: settings.maxDegree ?? sizes.reduce((sum, size) => sum + size, settings.shift ? 8 : 2),
  };
  const balanced = monitor.phase("balance", () => prepare(converted, approach, options));
  const errorAt = (value: Tuple): number => solutionAt(equations, value).backwardError;
  const outcome = macaulayTuples(balanced, approach, options, errorAt, monitor);
  checkCount(converted, outcome, monitor);
  const copies = monitor.phase("residuals", () =>
    outcome.roots.flatMap((root) => {
      const solutions = solutionsAt(equations, root.value, root.multiplicity);
      if (polish && root.multiplicity === 1) {
        solutions[0] = refine(equations, solutions[0], { reach: reachOf(root, outcome.roots) });
      }
      return solutions.map((solution) => ({ ...root, ...solution }));
    }));
  return macaulayResult(id, sizes, copies, outcome, { ...wanted, tol }, monitor);
}

function solve(
  id: string,
  approach: Approach,
  problem: RectangularProblem | MultiparameterProblem,
  settings: NullSpaceOptions,
): MacaulayResult {
  checkedOptions({ id, options: nullSpaceOptions.extend({ form }) }, settings);
  if (problem.kind === "rectangular") return solveRectangular(id, approach, problem, settings);
  const run = (problem: MultiparameterProblem): MacaulayResult =>
    solveSquare(id, approach, problem, settings);
  return settings.balance === false ? run(problem) : withEvenEquations(problem, run);
}

/** All finite solutions, from shifts in the null space of the block Macaulay matrix. */
export function macaulayNullSpace(
  problem: RectangularProblem | MultiparameterProblem,
  settings: NullSpaceOptions = {},
): MacaulayResult {
  return solve("macaulay-null-space", nullSpaceApproach, problem, settings);
}

/** All finite solutions, from a backward QR factorisation of the columns of the block Macaulay matrix. */
export function macaulayColumnSpace(
  problem: RectangularProblem | MultiparameterProblem,
  settings: MacaulayOptions = {},
): MacaulayResult {
  return solve("macaulay-column-space", columnSpaceApproach, problem, settings);
}

const form = z.enum(["kronecker", "determinants"]).optional().describe(
  "the rectangular form: the equations on factors of a tensor (the default), or the operator determinants",
);

/** Both solvers for both kinds. */
export const macaulayMethods: Method[] = (["rectangular", "multiparameter"] as const).flatMap((kind) =>
  [
    { space: "null", solver: macaulayNullSpace, options: nullSpaceOptions as z.ZodObject },
    { space: "column", solver: macaulayColumnSpace, options: macaulayOptions },
  ].map(({ space, solver, options }): Method<RectangularProblem | MultiparameterProblem> => ({
    id: `macaulay-${space}-space`,
    kind,
    role: "solver",
    summary: `All finite solutions, from the ${space} space of the block Macaulay matrix`,
    paper: "Vermeersch and De Moor (2022)",
    options: kind === "rectangular" ? options : options.extend({ form }),
    run: (problem, request, own) => solver(problem, { ...request, ...own }),
  }))
);
