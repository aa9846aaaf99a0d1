/** The properties that a plug-in's methods and datasets must have. No expected value comes from a solver. */
import * as fc from "fast-check";
import { fingerprint } from "../../benchmarks/record/fingerprint.ts";
import { Judge } from "../../benchmarks/measure/judge.ts";
import { kindOf } from "../../benchmarks/kinds/catalogue.ts";
import { ChangedProblemError } from "../../benchmarks/plugins/guards.ts";
import type { AddedMethod } from "../../benchmarks/plugins/method.ts";
import type { PluginKind } from "../../benchmarks/plugins/plugin.ts";
import { loadDataset } from "../../datasets/catalogue.ts";
import { magnitude, matchEigenvalues, rankFor } from "../../src/eigen/matching.ts";
import { InputError, messageOf } from "../../src/errors.ts";
import { backend, configure } from "../../src/linalg/backend/select.ts";
import { times } from "../../src/linalg/complex.ts";
import { singularValues } from "../../src/linalg/dense/svd.ts";
import { unitVectors } from "../../src/eigen/pencil_result.ts";
import { seededRandom } from "../../src/linalg/random.ts";
import { findMethod } from "../../src/methods.ts";
import { type Request, runMethod } from "../../src/problems/method.ts";
import { componentsOf, type Result } from "../../src/problems/result.ts";
import { FAMILIES, type Family, type Known } from "./known_problems.ts";

const RUNS = 8;
/** Unit vectors whose least singular value is below this are one vector given twice. */
const DEPENDENT = 1e-6;

/** The outcome of one property. It is `refused` if the method refused every problem of it. */
export interface Check {
  subject: string;
  property: string;
  verdict: "passed" | "refused" | "failed";
  /** For a failure, what went wrong and on which problem. */
  message?: string;
}

interface Property {
  name: string;
  family: Family;
  unit?: number;
  /** The method may not refuse it. */
  required?: boolean;
  /** Throws if it does not hold. */
  test(method: AddedMethod, known: Known, request: Request): Promise<unknown>;
}

async function findsKnown(method: AddedMethod, { problem, values }: Known, request: Request): Promise<void> {
  const { eigenvalues, vectors, converged, notices } = await runMethod(method, problem, request);
  const { count, target } = request, { tolerance } = method;
  const rank = kindOf(problem).pairing?.(problem, target).rank ?? rankFor(target ?? "smallest");
  // The error of a rigid mode is measured against the first elastic eigenvalue.
  const unit = Math.min(...values.map(magnitude).filter((size) => size > 0));
  const { missing, spurious, worstError } = matchEigenvalues(eigenvalues, values, {
    count,
    rank,
    tolerance,
    unit,
  });
  if (missing.length + spurious.length > 0) {
    const error = worstError < Infinity ? `, and its worst error is ${worstError.toExponential(1)}` : "";
    throw new Error(
      `To within ${tolerance.toExponential()} it missed ${missing.length} of ${count ?? values.length} ` +
        `eigenvalues and gave ${spurious.length} others${error}.`,
    );
  }
  if (!converged) throw new Error(notices.at(-1));
  const isLinear = problem.kind === "structure" || problem.kind === "pencil";
  if (isLinear && singularValues(unitVectors(vectors)).at(-1)! < DEPENDENT) {
    throw new Error("Its vectors are not independent.");
  }
}

/** The target lies just off an eigenvalue inside the spectrum. */
function findsNearest(method: AddedMethod, known: Known, request: Request): Promise<void> {
  const near = componentsOf(known.values[known.values.length >> 1])
    .map((z) => typeof z === "number" ? 1.01 * z : times(z, 1.01));
  return findsKnown(method, known, { ...request, count: 2, target: near.length > 1 ? near : near[0] });
}

/** On the portable back end, since the last bits of OpenBLAS vary from call to call. */
async function repeats(method: AddedMethod, { problem }: Known, request: Request): Promise<void> {
  const bits = ({ eigenvalues, residuals }: Result): string => JSON.stringify([eigenvalues, residuals]);
  const { name } = backend();
  configure({ backend: "portable" });
  try {
    const first = bits(await runMethod(method, problem, request));
    if (bits(await runMethod(method, problem, request)) === first) return;
  } finally {
    configure({ backend: name });
  }
  throw new Error("Two runs differ. All its randomness must come from the request's seed.");
}

function propertiesOf({ kind, role }: AddedMethod): Property[] {
  const families = Object.entries(FAMILIES[kind as PluginKind]), [[, family]] = families;
  return [
    ...families.map(([name, family], k) => ({
      name: `solves ${name}`,
      family,
      required: k === 0,
      test: findsKnown,
    })),
    ...[1e-6, 1e6].map((unit) => ({
      name: `solves one scaled by ${unit.toExponential()}`,
      family,
      unit,
      test: findsKnown,
    })),
    ...role === "solver" ? [{ name: "finds those nearest a target", family, test: findsNearest }] : [],
    { name: "gives the same bits for the same seed", family, test: repeats },
  ];
}

async function checked(
  method: AddedMethod,
  property: Property,
  seed: number,
  runs: number,
): Promise<Omit<Check, "subject">> {
  const { name, family, unit = 1, required, test } = property, refusals: string[] = [];
  const recipes = fc.record({
    size: fc.integer({ min: 2, max: 4 }),
    count: fc.integer({ min: 3, max: 5 }),
    seed: fc.nat(),
  });
  let failure: string | undefined;
  const claim = fc.asyncProperty(recipes, async ({ size, count, seed }) => {
    const known = family(size, unit, seededRandom(seed)), kind = kindOf(known.problem);
    try {
      await test(method, known, { count: kind.eigenvalues === "all" ? undefined : count, seed });
    } catch (error) {
      if (error instanceof InputError && !(error instanceof ChangedProblemError)) {
        refusals.push(error.message);
        return;
      }
      failure = `${messageOf(error)} (order ${kind.size(known.problem).order}, seed ${seed})`;
      throw error;
    }
  });
  try {
    await fc.assert(claim, { seed, numRuns: runs, endOnFailure: true });
  } catch (error) {
    // Without a failure of the method's, the fault is in the making of the problem.
    if (!failure) throw error;
    return { property: name, verdict: "failed", message: failure };
  }
  if (refusals.length < runs) {
    const message = refusals.length > 0
      ? `It refused ${refusals.length} of ${runs}: ${refusals[0]}`
      : undefined;
    return { property: name, verdict: "passed", message };
  }
  return { property: name, verdict: required ? "failed" : "refused", message: `It refused: ${refusals[0]}` };
}

/** The properties of a method's kind, one by one, each on so many problems drawn from `seed`. */
export async function* checkMethod(
  method: AddedMethod,
  seed: number,
  runs = RUNS,
): AsyncGenerator<Check, void> {
  const subject = `${method.id} (${method.kind})`;
  for (const property of propertiesOf(method)) {
    yield { subject, ...await checked(method, property, seed, runs) };
  }
}

/** A dataset without its argument: it builds the same twice, and its closed form, if any, is the reference's answer. */
export async function checkDataset(id: string, seed: number): Promise<Check[]> {
  const outcome = (property: string, work: Promise<unknown>): Promise<Check> =>
    work.then(
      () => ({ verdict: "passed" as const }),
      (error) => ({ verdict: "failed" as const, message: messageOf(error) }),
    )
      .then((end) => ({ subject: `${id} (dataset)`, property, ...end }));
  const built = loadDataset(id);
  const stable = await outcome(
    "builds the same problem each time",
    built.then(async ({ problem }) => {
      if (fingerprint(problem) !== fingerprint((await loadDataset(id)).problem)) {
        throw new Error("Two builds differ.");
      }
    }),
  );
  const { problem, exact } = stable.verdict === "passed"
    ? await built
    : { problem: undefined, exact: undefined };
  if (!exact) return [stable];
  const reference = findMethod("reference", problem.kind);
  const agreement = runMethod(reference, problem, { seed }).then((truth) => {
    const { ownScore: { worstError }, errorFloor } = new Judge(problem, reference, {}, truth, exact);
    if (worstError === undefined) throw new Error(`It gives fewer than ${truth.eigenvalues.length} values.`);
    if (worstError > errorFloor) throw new Error(`They differ by ${worstError.toExponential(1)}.`);
  });
  return [stable, await outcome("has a closed form that the reference matches", agreement)];
}
