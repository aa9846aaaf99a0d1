/** Puts together the parts that the options name, for a pencil or a polynomial, and runs the loop on them. */
import { InputError } from "../../errors.ts";
import { abs, im, minus, re, simplify } from "../../linalg/complex.ts";
import { norm } from "../../linalg/dense/entrywise.ts";
import type { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { commonField, type Field, type Scalar } from "../../linalg/field.ts";
import { sortingOrder } from "../../linalg/indices.ts";
import { randomMatrix } from "../../linalg/random.ts";
import type { Monitor } from "../../problems/monitor.ts";
import type { Details } from "../../problems/result.ts";
import { rankOf, type WantedPairs } from "../target.ts";
import { realIfPossible } from "./columns.ts";
import { checkedStart, partsAround, TOLERANCE } from "./common_parts.ts";
import { Corrector } from "./corrector.ts";
import { HarmonicSpace } from "./harmonic_space.ts";
import { HermitianSpace } from "./hermitian_space.ts";
import { jacobiDavidsonLoop, type Limits, type Parts, requireRestartSizes, type Stage } from "./loop.ts";
import type { MatrixPolynomial } from "./matrix_polynomial.ts";
import type { JacobiDavidsonOptions } from "./options.ts";
import { PolynomialSpace } from "./polynomial_space.ts";
import { type Pole, Preconditioning } from "./preconditioning.ts";
import { SchurSpace } from "./schur_space.ts";
import type { EigenPair, Eigenpairs, EigenSpace, Rank } from "./subspace.ts";

/** What rounding leaves of a residual, relative to the terms that cancel: at best, and after many steps. */
const ROUNDING = { least: 1e-14, most: 1e-12, patience: 15 };
/** How far the pole and the harmonic target lie from the target, which may be an eigenvalue. */
const NUDGE = { relative: 1e-6, ofScale: 1e-12 };

/** What is sought, and of which problem. */
export interface Search {
  readonly problem: MatrixPolynomial;
  readonly hermitian: boolean;
  readonly count: number;
  /** Infinity for the largest eigenvalues, and -Infinity for the smallest of a Hermitian problem. */
  readonly target: Scalar;
  readonly rank: Rank;
  /** Finds a value below the spectrum, perhaps with the factorisation there, for the smallest of a Hermitian problem. */
  readonly floor?: () => Pole | number;
}

/** The search for a checked request. */
export function searchFor(problem: MatrixPolynomial, wanted: WantedPairs): Search {
  const { count, target, hermitian } = wanted,
    ends = { largest: Infinity, smallest: hermitian ? -Infinity : 0 };
  return {
    problem,
    hermitian,
    count,
    rank: rankOf(wanted),
    target: typeof target === "string" ? ends[target] : target,
  };
}

/** Values on the wrong side have a positive rank. */
function sidedRank({ rank, target }: Search, side: JacobiDavidsonOptions["side"] = "nearest"): Rank {
  return side === "nearest" ? rank : (value) => (side === "above" ? -1 : 1) / (re(value) - re(target));
}

function nudged({ target, problem }: Search): Scalar {
  if (abs(target) === Infinity) return target;
  return simplify(minus(target, NUDGE.relative * abs(target) + NUDGE.ofScale * problem.scale));
}

function refuseIf(condition: boolean, what: string, need: string): void {
  if (condition) throw new InputError(`${what} needs ${need}.`);
}

/** The space that the options name, and its name. Refuses options that it would have to ignore. */
function spaceFor(
  search: Search,
  field: Field,
  rank: Rank,
  options: JacobiDavidsonOptions,
): [EigenSpace, string] {
  const { problem, hermitian, target } = search, isEnd = abs(target) === Infinity;
  const { extraction = isEnd || options.form === "hermitian" ? "ritz" : "harmonic" } = options;
  const { form = hermitian && extraction === "ritz" ? "hermitian" : "schur", side = "nearest" } = options;
  const tau = extraction === "harmonic" ? nudged(search) : undefined;
  refuseIf(
    isEnd && (tau !== undefined || side !== "nearest"),
    "A harmonic extraction or a side",
    "a number as target",
  );
  refuseIf(form === "hermitian" && !hermitian, "The form hermitian", "a Hermitian problem");
  refuseIf(form !== "hermitian" && side !== "nearest", `The side ${side}`, "form=hermitian");
  if (form === "hermitian" && tau === undefined) {
    return [new HermitianSpace(problem, field, rank, options), "Hermitian JDQR"];
  }
  const { project = 1, orthogonalise = "after", locking = "hard" } = options;
  refuseIf(
    project !== 1 || orthogonalise !== "after" || (locking === "soft" && problem.isPencil),
    "A choice of project, orthogonalise or locking",
    "a Hermitian problem and extraction=ritz",
  );
  if (!problem.isPencil) {
    return [new PolynomialSpace(problem, field, rank, isEnd ? Infinity : tau), `polynomial, ${extraction}`];
  }
  if (form === "schur") {
    const name = `${problem.isStandard ? "JDQR" : "JDQZ"}, ${extraction}`;
    return [new SchurSpace(problem, field, rank, { tau, hermitian }), name];
  }
  refuseIf(!problem.isStandard, "The Hermitian harmonic form", "a problem without B; form=schur takes any");
  return [new HarmonicSpace(problem, field, rank, re(target)), "Hermitian JDQR, harmonic"];
}

function checkCorrection(
  { problem, hermitian, target }: Search,
  kind: string,
  options: JacobiDavidsonOptions,
): void {
  const { inner = "gmres", correction, warmUp = 0, orthogonalise = "after" } = options;
  refuseIf(
    (inner === "minres" || inner === "symmlq") && !(hermitian && problem.isStandard && kind === "none"),
    `The inner solver ${inner}`,
    "a Hermitian problem without B, and preconditioner=none",
  );
  refuseIf(correction === "exact" && !problem.matrices, "An exact correction", "matrices, not operators");
  refuseIf(warmUp > 0 && abs(target) === Infinity, "A warm-up", "a number as target");
  refuseIf(
    orthogonalise !== "after" && (!problem.isStandard || warmUp > 0),
    "A choice of orthogonalise",
    "a problem without B, and no warm-up",
  );
}

function limitsFor({ count, hermitian, target }: Search, options: JacobiDavidsonOptions): Limits {
  // Values of nearly the largest modulus can lie far apart, and are the easiest to miss.
  const { maxIterations = 200 * (count + 3), validate = target === Infinity && !hermitian ? 2 : 1 } = options;
  const usual = Math.min(20, Math.max(8, count + 2));
  const { minSize = Math.min(usual, (options.maxSize ?? Infinity) / 2) | 0, maxSize = minSize + 14 } =
    options;
  requireRestartSizes(minSize, maxSize);
  return { count, maxIterations, minSize, maxSize, validate };
}

function convergenceTest({ problem, hermitian }: Search, options: JacobiDavidsonOptions) {
  const { orthogonalise = "after", absoluteTol, tol = TOLERANCE[hermitian ? "hermitian" : "general"] } =
    options;
  return ({ value, vector, slope, residual }: EigenPair, { sinceLock }: Stage): boolean => {
    // A basis that has lost its orthogonality can make a short vector, whose residual is short too.
    if (orthogonalise !== "after" && Math.abs(norm(vector) - 1) > 1e-6) return false;
    if (absoluteTol !== undefined) return residual <= absoluteTol;
    const relative = residual / (abs(value) * norm(slope));
    if (relative <= tol) return true;
    const rounding = sinceLock < ROUNDING.patience ? ROUNDING.least : ROUNDING.most;
    return problem.isRounding(residual, rounding, value, vector);
  };
}

/** The best `count` pairs, or those that converged, from the best on. */
export function solve(
  search: Search,
  options: JacobiDavidsonOptions,
  monitor: Monitor,
): Eigenpairs & { details: Details } {
  const { problem, hermitian, target, count } = search, rank = sidedRank(search, options.side);
  const field = im(target) === 0 ? commonField(problem) : "complex",
    start = checkedStart(problem.order, options);
  const [space, form] = spaceFor(search, field, rank, options), limits = limitsFor(search, options);
  const preconditioning = new Preconditioning(problem, options.preconditioner), { kind } = preconditioning;
  checkCorrection(search, kind, options);
  const home = monitor.phase("preconditioner", (): Pole => {
    if (options.preconditionAt === "ritz" || options.correction === "residual") return { at: target };
    const floor = kind === "factorisation" ? search.floor?.() : undefined;
    if (typeof floor === "object") return floor;
    return preconditioning.build(floor ?? (preconditioning.isCostly ? nudged(search) : target));
  });
  const corrector = new Corrector(space, preconditioning, home, hermitian, options);
  const parts: Parts<EigenPair, DenseMatrix> = {
    ...partsAround(space, rank, options),
    start,
    fresh: () => corrector.smooth(randomMatrix(problem.order, 1, monitor.random, field)),
    accepts: convergenceTest(search, options),
    correct: (pair, stage) => corrector.correct(pair, stage),
    // The correction of JDV cannot lie in the space.
    rescue: space.widerConstraints && ((pair, stage) => corrector.correct(pair, stage, "all")),
  };
  return monitor.phase("iteration", () => {
    jacobiDavidsonLoop(parts, limits, monitor);
    const { values, vectors } = space.solution(), best = sortingOrder(values.map(rank)).subarray(0, count);
    if (rank !== search.rank && best.some((j) => rank(values[j]) > 0)) {
      monitor.fallShort(`Some of the eigenvalues that converged do not lie ${options.side} the target.`);
    }
    return {
      values: Array.from(best, (j) => values[j]),
      vectors: realIfPossible(vectors.takeColumns(best)),
      details: {
        form,
        preconditioner: kind,
        arithmetic: space.basis.field,
        extraPairs: values.length - best.length,
      },
    };
  });
}
