/** Three ways to all stationary points of the H2 error. Each takes a system in its natural units. */
import { InputError } from "../../errors.ts";
import { abs, re } from "../../linalg/complex.ts";
import { TooLargeError } from "../../memory.ts";
import { zerosOf } from "../../multiparameter/bivariate/polynomial.ts";
import type { Tuple } from "../../multiparameter/equations.ts";
import { countOf } from "../../multiparameter/joint_eigenvalues.ts";
import { augmentedTuples, type Part } from "../../multiparameter/macaulay/augmented.ts";
import { balance } from "../../multiparameter/macaulay/balance.ts";
import { exactSearch, requireRoom } from "../../multiparameter/macaulay/degree_search.ts";
import type { Stage } from "../../multiparameter/macaulay/diagram.ts";
import { Lens } from "../../multiparameter/macaulay/lens.ts";
import { nullSpaceApproach } from "../../multiparameter/macaulay/null_space.ts";
import { allSolutions } from "../../multiparameter/macaulay/reference.ts";
import { coinciding } from "../../multiparameter/solutions.ts";
import { controlCanonical, type TransferFunction } from "../../problems/lti.ts";
import type { Monitor } from "../../problems/monitor.ts";
import { affineProblem, affineSize } from "./affine_problem.ts";
import { compactCount, compactProblem, firstOrderProblem } from "./compact_problem.ts";

/** `augmented` is the paper's, and `augmented-block` shifts the other part of its null space. */
export type Route = "compact" | "polynomial" | "augmented" | "augmented-block";

/** The solutions of the optimality conditions, complex and unstable ones too. */
export interface Candidates {
  /** Each starts with (a1, ..., ar). The augmented routes add (b1, ..., br). */
  readonly tuples: readonly Tuple[];
  /** How many were confirmed, with multiplicity, and how many exact arithmetic counts. */
  readonly confirmed: number;
  readonly expected: number;
  readonly stages: readonly Stage[];
}

/** An unrefined tuple with a smaller backward error is a solution, and two that agree this well are one. */
const UNREFINED = 1e-6;

/** A pole is plainly unstable if its real part exceeds this share of the largest pole, beyond its scatter. */
const UNSTABLE = 1e-2;

/** The compact problem has its gap at degree 2 n - r, or a little later if the numerator is short; at 4 for r = 1. */
function compactDegree(n: number, r: number): number {
  return r === 1 ? 4 : 2 * n - r;
}

/** Throws at once if a route would outgrow the memory. */
export function requireRoute(route: Route, n: number, r: number): void {
  if (route === "polynomial" && r > 1) {
    throw new InputError(`The route polynomial is for order 1, not ${r}. Use the route compact.`);
  }
  const augmented = route.startsWith("augmented"),
    size = augmented ? affineSize(n, r) : { rows: n + r, cols: n + 1 };
  const shape = { ...size, parameters: augmented ? 2 * r : r, degree: 2, field: "real" } as const;
  try {
    // The augmented gap comes at degree 3 n + 3 for order 1. No higher order is known to need less.
    requireRoom(
      shape,
      nullSpaceApproach,
      augmented ? 3 * n + 2 : compactDegree(n, r),
      compactCount(n, r),
      {},
    );
  } catch (error) {
    if (error instanceof TooLargeError) {
      error.message = error.message.replace(
        /Use smaller.*/,
        augmented ? "Use the route compact." : "Use irka, which finds a local optimum.",
      );
    }
    throw error;
  }
}

/** A cluster may stand for distinct solutions. It is harmless only if it is far from all stable denominators. */
function isPlainlyUnstable(a: Tuple, scatter: number): boolean {
  const zeros = zerosOf([1, ...a]);
  return zeros.some((z) => re(z) > (UNSTABLE + 2 * scatter) * abs(zeros.at(-1)!));
}

function augmentedCandidates(
  transfer: TransferFunction,
  r: number,
  part: Part,
  monitor: Monitor,
): Candidates {
  const n = transfer.numerator.length,
    maxDegree = 4 * n + 8,
    compact = compactProblem(transfer, r),
    lens = new Lens(compact, balance(compact));
  const problem = monitor.phase("build", () => affineProblem(controlCanonical(transfer), r));
  const { tuples: all, stages } = augmentedTuples(problem, { part, maxDegree }, monitor);
  return monitor.phase("count", () => {
    const tuples = all.map(({ value }) => value).filter((value) =>
      lens.errorAt(value.slice(0, r)) <= UNREFINED
    );
    const confirmed = coinciding(tuples.map((value) => value.slice(0, r)), Math.sqrt(UNREFINED), 0).length;
    return {
      tuples,
      confirmed,
      expected: exactSearch(compact, maxDegree, monitor).gap?.affine ?? Infinity,
      stages,
    };
  });
}

/** The candidates for a model of order r. */
export function candidates(
  transfer: TransferFunction,
  r: number,
  route: Route,
  monitor: Monitor,
): Candidates {
  if (route.startsWith("augmented")) {
    return augmentedCandidates(transfer, r, route === "augmented" ? "scalar" : "block", monitor);
  }
  const n = transfer.numerator.length, weights = Array.from({ length: r }, (_, i) => i + 1);
  const problem = route === "polynomial" ? firstOrderProblem(transfer) : compactProblem(transfer, r);
  try {
    const { roots, gap, stages } = allSolutions(problem, { weights, maxDegree: 3 * n + r + 2 }, monitor);
    const confirmed = countOf(
      roots.filter(({ value, multiplicity, scatter = 0 }) =>
        multiplicity === 1 || isPlainlyUnstable(value, scatter)
      ),
    );
    return { tuples: roots.map(({ value }) => value), confirmed, expected: gap.affine, stages };
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof TooLargeError) throw error;
    throw new InputError(
      `The stationary points of order ${r} are not isolated, or the coefficients cannot resolve them. If poles and ` +
        "zeros cancel, a model of lower order is exact already: lower the order. Otherwise use irka.",
      { cause: error },
    );
  }
}
