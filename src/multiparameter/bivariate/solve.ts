/** What all solvers of a bivariate system share: the scaling, the check against the exact count, and the result. */
import { z } from "zod";
import { abs, divide, simplify } from "../../linalg/complex.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { sumOf } from "../../linalg/sums.ts";
import type { BivariateProblem } from "../../problems/bivariate.ts";
import { checkedOptions, type Request } from "../../problems/method.ts";
import { Monitor } from "../../problems/monitor.ts";
import type { Result } from "../../problems/result.ts";
import type { Tuple } from "../equations.ts";
import { countOf } from "../joint_eigenvalues.ts";
import { selectSolutions, wantedTuples } from "../result.ts";
import { rootFigures } from "./figures.ts";
import { backwardError, degreeOf, lengthOf, normalised, type System } from "./polynomial.ts";
import { exactMultiplicities } from "./root_count.ts";
import { balancingUnits, inUnits, timesPowerOfTwo, type Units } from "./scaling.ts";
import { type Attempt, type Findings, searchRoots } from "./search.ts";

/** `eigenvalues` holds the roots [x, y], each as often as it counts, and `vectors` their (1, x, y) with length 1. */
export interface BivariateResult extends Result<Tuple> {
  /** That of each entry of `eigenvalues`. */
  multiplicities: number[];
  /** A first-order estimate of each simple root's error, relative to 1 + |coordinate| after scaling; null at multiple roots. */
  errorEstimates: (number | null)[];
}

/** What every solver takes. */
export interface RootOptions extends Request {
  /** The most steps of Newton's method on a simple root. The default is 10. */
  newtonSteps?: number;
  /** Eigenvalues further apart than this are never taken for one multiple root. The default is 0.3. */
  clusterRadius?: number;
  /** Whether to try other ways if roots are missing, as is the default. */
  retry?: boolean;
}

/** The schema of `RootOptions`. */
export const rootOptions = z.object({
  newtonSteps: z.int().min(0).max(100).optional().describe("The most Newton steps on a simple root (10)"),
  clusterRadius: z.number().min(0).max(1).optional().describe(
    "Eigenvalues further apart never form one multiple root (0.3)",
  ),
  retry: z.boolean().optional().describe("Try other ways if roots are missing (true)"),
});

/** A method, by its attempts. */
export interface Solver {
  readonly id: string;
  /** In place of the first, it throws if that would not fit in memory. `units` are those of the system. */
  attempts(system: System, units: Units, monitor: Monitor): Generator<Attempt, void>;
}

/** A simple root with a larger error estimate is pointed out. */
const ILL_CONDITIONED = 1e-8;

/** The product of the degrees: the number of roots, with those at infinity. */
export function bezoutNumber({ p, q }: BivariateProblem): number {
  return degreeOf(p) * degreeOf(q);
}

function explain({ roots, state, retries }: Findings, exact: readonly number[], monitor: Monitor): void {
  const count = sumOf(exact), found = countOf(roots);
  if (count === 0) monitor.notice("The system has no root: the two curves meet only at infinity.");
  if (retries.length > 0) {
    monitor.notice(
      `The first attempt did not give every root. The system was solved again ${retries.join(", then ")}.`,
    );
  }
  if (state === "merged") {
    monitor.notice(
      `The system has ${exact.length} distinct roots, but some lie too close for double precision to separate. ` +
        `Their mean is given as a multiple root, which leaves ${roots.length}.`,
    );
  }
  if (state === "incomplete") {
    monitor.fallShort(
      `Only ${found} of the ${count} roots, counted with multiplicity, were found and confirmed. The others may be ` +
        "multiple, very large or ill conditioned, or p and q may nearly share a factor. Try another method or seed, " +
        "or move the origin to where roots crowd.",
    );
  }
  const doubtful = roots.map(({ radius = 0 }) => radius).filter((radius) => radius > ILL_CONDITIONED);
  if (doubtful.length > 0) {
    monitor.notice(
      `Rounding the coefficients may move ${doubtful.length} of the roots by more than ${ILL_CONDITIONED}, and one by ` +
        `${Math.max(...doubtful).toExponential(0)}, relative to their size.`,
    );
  }
}

/** The roots of a system by one solver. Throws an `InputError` for a common factor, or if it would outgrow the memory. */
export function solveSystem(
  problem: BivariateProblem,
  options: RootOptions,
  solver: Solver,
): BivariateResult {
  checkedOptions({ id: solver.id, options: rootOptions }, options);
  const { newtonSteps = 10, clusterRadius = 0.3, retry = true } = options, { p, q } = problem;
  const monitor = new Monitor(options),
    wanted = wantedTuples(options, { parameters: 2, order: bezoutNumber(problem) });
  const units = balancingUnits([p, q]), system: System = [inUnits(p, units), inUnits(q, units)];
  const plans = solver.attempts(system, units, monitor), first = plans.next().value!;
  const attempts = [[first], retry ? plans : []].values().flatMap((each) => each);
  const multiplicities = monitor.phase("root count", () => exactMultiplicities(problem));
  const findings = searchRoots({ system, multiplicities, newtonSteps, clusterRadius, monitor }, attempts);
  explain(findings, multiplicities, monitor);

  const unscaled = findings.roots
    .map((root) => ({ ...root, value: root.point.map((z, k) => simplify(timesPowerOfTwo(z, units[k]))) }));
  const distinct = unscaled.filter(({ value }) => value.every((z) => Number.isFinite(abs(z))));
  if (distinct.length < unscaled.length) {
    monitor.fallShort("Roots beyond the range of double precision are left out.");
  }
  const roots = selectSolutions(
    distinct.flatMap((root) => new Array<typeof root>(root.multiplicity).fill(root)),
    wanted,
    monitor,
  );
  const given: System = [normalised(p), normalised(q)], shown = [...new Set(roots)];
  const multipleRoots = shown.filter(({ multiplicity }) => multiplicity > 1)
    .map(({ value: [x, y], multiplicity }) => ({ x, y, multiplicity }));
  let figures: Result["figures"];
  const columns = roots.map(({ value }) => [1, ...value]).map((point) =>
    point.map((z) => divide(z, lengthOf(point)))
  );
  const count = sumOf(multiplicities);
  return {
    ...monitor.close(solver.id),
    eigenvalues: roots.map(({ value }) => value),
    vectors: DenseMatrix.of(3, roots.length, (i, j) => columns[j][i], "complex"),
    residuals: roots.map(({ value: [x, y] }) => backwardError(given, [1, x, y])),
    multiplicities: roots.map(({ multiplicity }) => multiplicity),
    errorEstimates: roots.map(({ radius }) => radius ?? null),
    details: { finiteRoots: count, rootsAtInfinity: bezoutNumber(problem) - count, ...findings.details },
    ...(multipleRoots.length > 0 && { extra: { multipleRoots } }),
    // Drawing takes as long as a small solve, so it waits until it is asked for.
    get figures(): Result["figures"] {
      return figures ??= rootFigures(given, problem.field, shown);
    },
  };
}
