/** JDPROD, the Jacobi-Davidson method for the product eigenvalue problem (Hochstenbach 2006). */
import { InputError } from "../../errors.ts";
import { finiteMatrix } from "../../linalg/dense/checks.ts";
import type { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { randomMatrix } from "../../linalg/random.ts";
import { sumOf } from "../../linalg/sums.ts";
import { checkedOptions, type Method } from "../../problems/method.ts";
import type { ProductProblem } from "../../problems/product.ts";
import { jacobiDavidsonLoop, type Parts, type Stage } from "../jacobi_davidson/loop.ts";
import { condensedCorrection, cyclicCorrection, raised } from "./correction.ts";
import { type Cycle, ROUNDING } from "./cycle.ts";
import { shiftsLike } from "./cyclic.ts";
import { decimalText } from "./decimal_text.ts";
import { tuplesIn } from "./dense.ts";
import { type ProductOptions, productSchema, settingsFor } from "./options.ts";
import { type Preconditioner, preconditionerOf } from "./preconditioners.ts";
import { type ProductResult, type ProductSolver, solveProduct } from "./result.ts";
import { type Candidate, type Growth, ProductSearch } from "./search.ts";
import { isRuledOut, rankOf, rankToBeat, TIE } from "./wanted.ts";

/** The range of the default number of GMRES steps, and the most entries of their basis. */
const FEW_STEPS = 10, MOST_STEPS = 500, MOST_KRYLOV_ENTRIES = 2 ** 24;

function checkedStart({ sizes }: Cycle, start: NonNullable<ProductOptions["start"]>): DenseMatrix[] {
  const vectors = start.map((v, j) => finiteMatrix(`start[${j}]`, v));
  if (
    vectors.length === sizes.length && vectors.every(({ rows, cols }, j) => rows === sizes[j] && cols === 1)
  ) {
    return vectors;
  }
  throw new InputError(`The start needs one column for each factor, with ${sizes.join(", ")} rows.`);
}

/** Few for an outer eigenvalue. For an inner one they grow while it resists, as far as memory allows. */
function innerStepsAt({ cycle, wanted }: ProductSearch, { sinceLock }: Stage): number {
  if (typeof wanted.aim === "string") return FEW_STEPS;
  const affordable = Math.floor(MOST_KRYLOV_ENTRIES / sumOf(cycle.sizes));
  return Math.max(FEW_STEPS, Math.min(FEW_STEPS * (3 + sinceLock), MOST_STEPS, affordable));
}

/** Solves the correction equation: shifted by the target at first, and by the tuple's own gains near the end. */
function correction(
  search: ProductSearch,
  tuple: Candidate,
  stage: Stage,
  preconditioner?: Preconditioner,
): Growth {
  const { spaces, cycle, settings, wanted: { aim } } = search, { gains } = tuple, [first] = cycle.round;
  const near = tuple.residual < settings.switchAt, outer = typeof aim === "string";
  const vanishing = aim === "largest" ? cycle.vanishesIn(tuple) : -1;
  if (vanishing >= 0) return () => spaces.beginAt(vanishing);
  const equation = {
    cycle,
    locked: spaces.frames.map(({ X }) => X),
    vectors: tuple.vectors,
    residuals: tuple.residuals,
    shifts: near || outer ? gains : shiftsLike(raised(cycle, gains), aim),
  };
  // As the shift goes to infinity, the correction turns into the residual.
  const steps = outer && !near ? 0 : settings.innerSteps ?? innerStepsAt(search, stage);
  const stopping = { steps, tolerance: settings.innerTol, signal: settings.signal };
  const misfits = cycle.relativeMisfits(tuple, settings.tol);
  // A chain cannot mend a residual that rounding has left in another space.
  const chained = search.isChained && misfits[first] >= Math.max(...misfits);
  if (settings.correction === "cyclic") {
    const t = cyclicCorrection(equation, stopping, preconditioner);
    return () => chained ? spaces.chain(t[first]) : spaces.expand(t);
  }
  if (chained && steps === 0) return () => spaces.chain(equation.residuals[first]);
  const t = condensedCorrection(equation, stopping), all = chained ? undefined : t.companions();
  return () => all ? spaces.expand(all) : spaces.chain(t.first);
}

function partsOf(search: ProductSearch, preconditioner?: Preconditioner): Parts<Candidate, Growth> {
  const { cycle, wanted, found, settings: { tol, startUp, maxSize, start } } = search,
    rank = rankOf(wanted.aim);
  const vectors = start && checkedStart(cycle, start);
  return {
    space: search,
    start: vectors && ((spaces) => {
      if (startUp === 0) return spaces.expand(vectors);
      spaces.chain(vectors[cycle.round[0]]);
      spaces.arnoldiRounds(Math.min(startUp, maxSize) - 1);
    }),
    fresh: () => (spaces) =>
      startUp > 0
        ? spaces.arnoldiRounds(Math.min(startUp, maxSize))
        : spaces.expand(cycle.sizes.map((size) => randomMatrix(size, 1, spaces.random))),
    accepts: (tuple) => tuple.residual <= tol || isRuledOut(wanted, found, tuple),
    correct: (tuple, stage) => correction(search, tuple, stage, preconditioner),
    // A tie with the last value wanted is no reason to search again.
    rank: ({ value }) => rank(value) + (rankToBeat(wanted, found) < Infinity ? TIE : 0),
  };
}

/** JDPROD as a step of other methods. */
export function jacobiDavidsonSolver(options: ProductOptions): ProductSolver {
  checkedOptions(productJacobiDavidsonMethod, options);
  return (cycle, wanted, monitor) => {
    const settings = settingsFor(cycle, wanted, options), { aim, count } = wanted;
    const { maxIterations, minSize, maxSize, validate } = settings;
    const preconditioner = settings.preconditioner === "none" || typeof aim === "string"
      ? undefined
      : monitor.phase("preconditioner", () => preconditionerOf(cycle, aim, settings));
    const search = new ProductSearch(cycle, wanted, settings, monitor.random);
    let last: Candidate | undefined;
    const observe = (tuple: Candidate): void => {
      last = tuple;
      settings.onStep?.(tuple);
    };
    const parts = { ...partsOf(search, preconditioner), observe };
    monitor.phase(
      "iteration",
      () => jacobiDavidsonLoop(parts, { count, maxIterations, minSize, maxSize, validate }, monitor),
    );
    if (last && search.found.length < count && last.residual > settings.tol) {
      const state = `${decimalText(last.value)}, with the residual ${last.residual.toExponential(1)}`;
      monitor.notice(
        cycle.backwardError(last) <= ROUNDING
          ? `The iteration stagnated at ${state}, which is rounding error in the factors. Use the relative test, tol.`
          : `The last approximation was ${state}.`,
      );
    }
    return monitor.phase(
      "eigenvectors",
      () => tuplesIn(cycle, search.spaces.frames.map(({ X }) => X), wanted),
    );
  };
}

/**
 * A few eigenvalues of a product, by default the largest, from one search space for each factor. The product is
 * never formed, so an eigenvalue is as accurate as the factors determine it, whatever the product's condition.
 */
export function jacobiDavidsonProduct(problem: ProductProblem, options: ProductOptions = {}): ProductResult {
  return solveProduct(productJacobiDavidsonMethod.id, problem, options, jacobiDavidsonSolver(options));
}

/** The catalogue's entry. */
export const productJacobiDavidsonMethod: Method<ProductProblem, typeof productSchema> = {
  id: "jacobi-davidson",
  kind: "product",
  role: "solver",
  summary: "Jacobi-Davidson with a search space for each factor",
  paper: "Hochstenbach (2006)",
  order: 2,
  options: productSchema,
  run: (problem, request, settings) => jacobiDavidsonProduct(problem, { ...request, ...settings }),
};
