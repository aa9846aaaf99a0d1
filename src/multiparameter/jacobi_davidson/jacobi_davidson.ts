/** Jacobi-Davidson for right definite two-parameter problems (Hochstenbach and Plestenjak 2002). */
import { hasUnits } from "../../eigen/even_units.ts";
import { jacobiDavidsonLoop, type Parts } from "../../eigen/jacobi_davidson/loop.ts";
import { InputError } from "../../errors.ts";
import { finiteMatrix } from "../../linalg/dense/checks.ts";
import { norm } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { randomMatrix } from "../../linalg/random.ts";
import { checkedOptions, type Method } from "../../problems/method.ts";
import { Monitor } from "../../problems/monitor.ts";
import type { MultiparameterProblem } from "../../problems/multiparameter.ts";
import { chooseParameters, OTHER_METHODS } from "../alternating/parameters.ts";
import { withEvenEquations } from "../equilibration.ts";
import { type MultiparameterResult, multiparameterResult, orderTuples, wantedTuples } from "../result.ts";
import { solutionOf } from "../solutions.ts";
import { correction } from "./correction.ts";
import { Filter } from "./filter.ts";
import {
  selectionFor,
  settingsFor,
  SMALL_ORDER,
  type TwoParameterOptions,
  twoParameterSchema,
} from "./options.ts";
import { type TensorPair, tensorPair } from "./pair.ts";
import { Shifts } from "./shifts.ts";
import { type Candidate, notRightDefinite, TensorSpace } from "./space.ts";
import { Steering } from "./steering.ts";

/** Projections can be definite where the problem is not, so it is tested as a whole. */
function prepared(problem: MultiparameterProblem): Shifts {
  if (problem.parameters !== 2) {
    throw new InputError(`Jacobi-Davidson takes two parameters, not ${problem.parameters}. ${OTHER_METHODS}`);
  }
  if (!problem.hermitian) {
    throw new InputError(
      `Jacobi-Davidson needs a right definite problem, with all six matrices symmetric or Hermitian. ${OTHER_METHODS}`,
    );
  }
  const shifts = new Shifts(problem);
  try {
    chooseParameters(shifts.definite);
  } catch (error) {
    throw error instanceof InputError && error.message.includes("right definite")
      ? notRightDefinite()
      : error;
  }
  return shifts;
}

function checkedStart(
  sizes: readonly number[],
  start: NonNullable<TwoParameterOptions["start"]>,
): DenseMatrix[] {
  const vectors = start.map((x, i) => finiteMatrix(`start[${i}]`, x));
  if (vectors.length === 2 && vectors.every((x, i) => x.rows === sizes[i] && x.cols === 1 && norm(x) > 0)) {
    return vectors;
  }
  throw new InputError(`The start needs two columns other than zero, with ${sizes.join(" and ")} rows.`);
}

function partsOf(shifts: Shifts, space: TensorSpace): Parts<Candidate, readonly DenseMatrix[]> {
  const { equations, selection, settings, random, filter: { found } } = space, { sizes, field } = equations;
  const steering = settings.steer ? new Steering(shifts, selection) : undefined;
  const draw = (i: number, cols = 1): DenseMatrix => randomMatrix(sizes[i], cols, random, field);
  let freshStarts = 0;
  return {
    space,
    start: settings.start && checkedStart(sizes, settings.start),
    fresh(): DenseMatrix[] {
      if (!steering) return [draw(0), draw(1)];
      // Each fresh start takes another of the pairs found as its guide.
      const guide = found[freshStarts++ % found.length] ?? tensorPair(equations, [draw(0), draw(1)]);
      return steering.fresh(guide, draw).map((X, i) => DenseMatrix.beside(X, draw(i)));
    },
    accepts: ({ isNew, residual }) => isNew && residual <= (settings.absoluteTol ?? settings.tol),
    correct(pair): DenseMatrix[] {
      const own = correction(shifts, pair, settings);
      return steering?.corrections(pair).map((t, i) => DenseMatrix.beside(own[i], t)) ?? own;
    },
    rescue: ({ defects }) => defects,
    rank: ({ value }) => selection.rank(value),
    observe: (pair) => settings.onStep?.(pair),
  };
}

/** The pairs without repeats, which only the paper's thresholds let through. */
function withoutRepeats({ equations, filter }: TensorSpace): TensorPair[] {
  if (filter.rule === "relative") return filter.found;
  const strict = new Filter(equations, "relative");
  for (const pair of filter.found) if (strict.passes(pair)) strict.add(pair);
  return strict.found;
}

/**
 * A few eigenvalues of a right definite two-parameter problem, from one search space for each equation. It returns
 * `count` distinct eigenpairs or falls short. Throws an `InputError` for any other problem.
 */
export function jacobiDavidsonTwoParameter(
  problem: MultiparameterProblem,
  options: TwoParameterOptions = {},
): MultiparameterResult {
  checkedOptions(twoParameterJacobiDavidsonMethod, options);
  const run = (problem: MultiparameterProblem): MultiparameterResult => iterate(problem, options);
  return hasUnits(options) ? run(problem) : withEvenEquations(problem, run);
}

function iterate(problem: MultiparameterProblem, options: TwoParameterOptions): MultiparameterResult {
  const monitor = new Monitor(options), wanted = wantedTuples(options, problem), { order, sizes } = problem;
  const shifts = monitor.phase("preparation", () => prepared(problem)), { equations } = shifts;
  if (wanted.count === undefined && order > SMALL_ORDER) {
    throw new InputError(
      `Jacobi-Davidson finds a few eigenvalues, not all ${order}. Give a count, or use the method alternating.`,
    );
  }
  const { count = order, target } = wanted, selection = selectionFor(wanted, options);
  const settings = settingsFor(order, count, selection, options);
  const space = new TensorSpace(equations, selection, settings, monitor.random);
  const limits = { ...settings, count, validate: count === order ? 0 : settings.validate };
  monitor.phase("iteration", () => jacobiDavidsonLoop(partsOf(shifts, space), limits, monitor));

  const pairs = withoutRepeats(space), repeats = space.filter.found.length - pairs.length;
  if (repeats > 0 && pairs.length < count) {
    monitor.fallShort(
      `The filter let ${repeats} repeats through, so only ${pairs.length} of ${count} eigenvalues were found. ` +
        "Set filter=relative.",
    );
  }
  if (settings.validate === 0 && count < order) {
    monitor.notice("No fresh start has confirmed these eigenvalues, so more wanted ones may exist.");
  }
  const ordered = options.angle === undefined && !options.farthest
    ? Array.from(orderTuples(pairs.map(({ value }) => value), target), (k) => pairs[k])
    : pairs.toSorted((a, b) => selection.rank(a.value) - selection.rank(b.value));
  const solutions = ordered.slice(0, count)
    .map(({ value, probes }) => solutionOf(equations, value, probes.map(({ vector }) => vector)));
  const { correction, inner, minSize, maxSize } = settings;
  return {
    ...multiparameterResult("jacobi-davidson", sizes, solutions, monitor),
    details: { correction, inner, minSize, maxSize, pairsFound: pairs.length, repeats },
  };
}

/** The catalogue's entry. */
export const twoParameterJacobiDavidsonMethod: Method<MultiparameterProblem, typeof twoParameterSchema> = {
  id: "jacobi-davidson",
  kind: "multiparameter",
  role: "solver",
  summary:
    "A few eigenvalues of a right definite two-parameter problem, from a search space for each equation",
  paper: "Hochstenbach and Plestenjak (2002)",
  order: 2,
  options: twoParameterSchema,
  run: (problem, request, settings) => jacobiDavidsonTwoParameter(problem, { ...request, ...settings }),
};
