/** The steps that both algorithms take, on either kind of problem: balance, find the gap, shift, extract, count. */
import { z } from "zod";
import { InputError } from "../../errors.ts";
import { abs, re } from "../../linalg/complex.ts";
import type { Scalar } from "../../linalg/field.ts";
import type { Request } from "../../problems/method.ts";
import type { Monitor } from "../../problems/monitor.ts";
import type { RectangularProblem } from "../../problems/rectangular.ts";
import type { Tuple } from "../equations.ts";
import { countOf } from "../joint_eigenvalues.ts";
import { balance, type Balanced, inUnits, unscaled } from "./balance.ts";
import {
  degreeLimit,
  exactSearch,
  noGap,
  requireFullNormalRank,
  requireRoom,
  requireRoomAhead,
} from "./degree_search.ts";
import { findGap, type Gap, type Stage } from "./diagram.ts";
import { eigenvectorTuples, schurTuples } from "./extraction.ts";
import { bezoutNumber, isOverdetermined } from "./matrix.ts";
import { monomialAt } from "./matrix_function.ts";
import { coordinateShifts, genericShift, parseShift, shiftDegree } from "./shift.ts";
import type { Approach, Space } from "./space.ts";
import type { OptionSchema } from "../../problems/option_schema.ts";

/** Options of `macaulayColumnSpace`, which `macaulayNullSpace` takes too. */
export interface MacaulayOptions extends Request {
  /** The largest backward error that counts as converged (1e-8). */
  tol?: number;
  /** The highest degree of the Macaulay matrix to try. */
  maxDegree?: number;
  /** A polynomial such as "2*l1 + 3*l2^4", whose values at the solutions are wanted. */
  shift?: string;
  /** One Schur basis, which merges multiple solutions (the default), or the eigenvectors of the shift's pencil. */
  extraction?: "schur" | "eigenvectors";
  /** Takes the standard monomials one by one as in the paper, which is unstable. */
  literal?: boolean;
  /** Refines simple solutions by Newton's method (false). */
  refine?: boolean;
  /** Scales parameters, rows and columns first (true). */
  balance?: boolean;
  /** Below this a degree block adds no rank (1e-10). */
  gapTolerance?: number;
  /** For a square problem, its rectangular form: the equations on factors of a tensor (the default), or the determinants. */
  form?: "kronecker" | "determinants";
}

/** The options of both algorithms. */
export const macaulayOptions: OptionSchema<Omit<MacaulayOptions, "form">> = z.object({
  tol: z.number().positive().optional().describe(
    "the largest backward error that counts as converged (1e-8)",
  ),
  maxDegree: z.int().min(1).optional().describe("the highest degree of the Macaulay matrix to try"),
  shift: z.string().optional().describe(
    'a polynomial such as "2*l1 + 3*l2^4", whose values at the solutions are wanted',
  ),
  extraction: z.enum(["schur", "eigenvectors"]).optional().describe(
    "one Schur basis, which merges multiple solutions (the default), or the eigenvectors of the shift's pencil",
  ),
  literal: z.boolean().optional().describe(
    "takes the standard monomials one by one as in the paper, which is unstable",
  ),
  refine: z.boolean().optional().describe("refines simple solutions by Newton's method (false)"),
  balance: z.boolean().optional().describe("scales parameters, rows and columns first (true)"),
  gapTolerance: z.number().positive().lt(1).optional().describe(
    "below this a degree block adds no rank (1e-10)",
  ),
});

/** Options of `macaulayNullSpace`. */
export interface NullSpaceOptions extends MacaulayOptions {
  /** Singular values below this share of the matrix's norm are zero (its size times eps). */
  rankTolerance?: number;
  /** Updates the null space from degree to degree (true). */
  recursive?: boolean;
}

/** Those of the null space algorithm. */
export const nullSpaceOptions: OptionSchema<Omit<NullSpaceOptions, "form">> = macaulayOptions.extend({
  rankTolerance: z.number().positive().lt(1).optional().describe(
    "singular values below this share of the matrix's norm are zero (its size times eps)",
  ),
  recursive: z.boolean().optional().describe("updates the null space from degree to degree (true)"),
});

/** A distinct solution, in the original parameters. */
export interface Root {
  readonly value: Tuple;
  readonly multiplicity: number;
  /** How far the cluster of a multiple one was scattered, as a share of its size. */
  readonly scatter?: number;
  /** The value of the user's shift, as an eigenvalue of its own matrix. */
  readonly shiftValue?: Scalar;
}

/** What a search found. */
export interface Outcome {
  readonly roots: readonly Root[];
  readonly stages: readonly Stage[];
  readonly gap: Gap;
}

/** The default of `tol`. */
export const TOLERANCE = 1e-8;

/** A gap can come too early, with tuples that solve nothing. So many further gaps may replace it. */
const RETRIES = 2;

/** The problem as the solvers take it. Throws if it is too large or singular. */
export function prepare(
  problem: RectangularProblem,
  approach: Approach,
  options: NullSpaceOptions,
): Balanced {
  const width = options.shift === undefined ? 1 : shiftDegree(parseShift(options.shift, problem.parameters));
  requireRoom(problem, approach, problem.degree, 0, options);
  const balanced = balance(problem);
  requireRoomAhead(balanced.problem, approach, width, options);
  requireFullNormalRank(balanced.problem);
  return options.balance === false ? unscaled(problem) : balanced;
}

/** Solves a prepared problem. `errorAt` gives the backward error of a tuple in the original parameters. */
export function macaulayTuples(
  { problem, units }: Balanced,
  approach: Approach,
  options: NullSpaceOptions,
  errorAt: (value: Tuple) => number,
  monitor: Monitor,
): Outcome {
  const n = problem.parameters, { tol = TOLERANCE } = options;
  const own = options.shift === undefined ? undefined : parseShift(options.shift, n).map((term) => ({
    ...term,
    coefficient: term.coefficient * re(monomialAt(term.exponent, units)),
  }));
  const width = own ? shiftDegree(own) : 1, shifts = [...coordinateShifts(n), ...own ? [own] : []];

  const extract = (space: Space, gap: Gap): Root[] => {
    if (gap.affine === 0) return [];
    const realisation = monitor.phase("shifts", () => space.realise(gap, width));
    const original = (value: Tuple): Tuple => inUnits(value.slice(0, n), units);
    const matrices = monitor.phase("shifts", () => realisation.matrices(shifts));
    const joint = monitor.phase(
      "eigenvalues",
      () =>
        options.extraction === "eigenvectors"
          ? eigenvectorTuples(matrices.slice(0, n), realisation.pencil(own ?? genericShift(n)))
          : schurTuples(matrices, (centre) => errorAt(original(centre)), monitor.random),
    );
    return joint.filter(({ value }) => value.every((z) => abs(z) < Infinity))
      .map(({ value, multiplicity }) => ({
        value: original(value),
        multiplicity,
        shiftValue: own && value[n],
      }));
  };

  const spaces = approach.spaces(problem, options),
    limit = degreeLimit(problem, width, options),
    stages: Stage[] = [];
  let first: Outcome | undefined;
  for (let degree = problem.degree, gaps = 0; degree <= limit; degree++) {
    requireRoom(problem, approach, degree, stages.at(-1)?.nullity ?? 0, options);
    const space = monitor.phase("ranks", () => spaces.next().value),
      gap = findGap(space.stage.profile, width);
    stages.push(space.stage);
    // Only a higher degree that finds fewer solutions can cure a gap.
    if (gap && (!first || gap.affine < first.gap.affine)) {
      const outcome = { roots: extract(space, gap), stages: [...stages], gap };
      first ??= outcome;
      if (monitor.phase("residuals", () => outcome.roots.every(({ value }) => errorAt(value) <= tol))) {
        return outcome;
      }
    }
    if (first && (gaps++ >= RETRIES || isComplete(problem, first.gap.affine))) break;
  }
  if (first) return first;
  throw noGap(stages);
}

/** Whether no problem of this shape has more isolated solutions. */
function isComplete(problem: RectangularProblem, count: number): boolean {
  return !isOverdetermined(problem) && count === bezoutNumber(problem);
}

/**
 * Says if solutions were lost. A very large one looks like one at infinity, so where any were deflated, exact
 * arithmetic on the data as given has the last word.
 */
export function checkCount(
  problem: RectangularProblem,
  { roots, stages, gap }: Outcome,
  monitor: Monitor,
): void {
  const found = countOf(roots),
    { nullity, degree } = stages.at(-1)!;
  if (found < gap.affine) monitor.fallShort(`Only ${found} of ${gap.affine} solutions could be extracted.`);
  if (isOverdetermined(problem) ? nullity === gap.affine : isComplete(problem, gap.affine)) return;
  const exact = monitor.phase("count", () => {
    try {
      return exactSearch(problem, degreeLimit(problem, degree, {}), monitor).gap?.affine;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  });
  if (exact === undefined) {
    monitor.fallShort("Exact arithmetic finds no gap, so there may be more solutions, or a curve of them.");
  } else if (exact > gap.affine) {
    monitor.fallShort(
      `In exact arithmetic the data have ${exact} solutions, but ${
        exact - gap.affine
      } could not be told from ` +
        "infinity. They are very large, or due to rounding in the data. The reference tries other scales.",
    );
  } else if (exact < gap.affine) {
    monitor.notice(
      `In exact arithmetic the data have only ${exact} solutions. The others solve a nearby problem, and their ` +
        "number rests on the rank tolerances.",
    );
  }
}
