/** Runs methods on one problem, and measures each answer against the reference. */
import { InputError } from "../src/errors.ts";
import { findMethod, methods as catalogue } from "../src/methods.ts";
import type { Method, RunOptions, Settings, Target } from "../src/problems/method.ts";
import type { Problem } from "../src/problems/problem.ts";
import { kindOf } from "./kinds/catalogue.ts";
import type { Exact } from "./measure/judge.ts";
import { type Harness, measure } from "./measure/measure.ts";
import { here, type Lineup, type Venue } from "./measure/stage.ts";
import { checkSettings, type Trial, trialsOf } from "./measure/trials.ts";
import { ChangedProblemError } from "./plugins/guards.ts";
import { Casualty } from "./process/limits.ts";
import { type Comparison, isFinished } from "./record/schema.ts";
import { fitConvergence } from "./statistics/convergence.ts";

/** What to compare. */
export interface CompareOptions extends RunOptions {
  /** The default is every method of the catalogue for the problem's kind. The reference runs in any case. */
  methods?: readonly Method[];
  /** How many eigenvalues, rigid modes included. The default is the reference's. */
  count?: number;
  /** Those nearest this value, or at this end of the spectrum. */
  target?: Target;
  /** The eigenvalues in closed form, against which the reference itself is checked. */
  exact?: Exact;
  /** Options for those methods that have them. Such a method runs once with them, in place of its sweep. */
  settings?: Settings;
  /** Timed runs of each case, in rounds; its time is their median. The default is 1. */
  repeats?: number;
}

/** A fault in the user's own masters or parts ends the comparison. */
function isUsersFault(error: unknown, problem: Problem): boolean {
  return problem.kind === "structure" && error instanceof Error &&
    error.name === "FloatingSubstructureError" &&
    Boolean(problem.masters || problem.partition || problem.tree);
}

/** The reference, and each method at each size of its sweep. */
export function comparisonLineup(problem: Problem, options: CompareOptions): Lineup {
  const { count, target, exact, settings } = options, deflate = deflates(options);
  const { methods, reference: method } = entrants(problem, options);
  const reference: Trial = { method, settings: deflate ? { deflate } : {}, primary: true };
  return {
    ...{ problem, exact, count, target, reference },
    trials: (found) =>
      methods.flatMap((method): ReturnType<Lineup["trials"]> => {
        try {
          return trialsOf(method, problem, found, settings);
        } catch (error) {
          return [{ method, settings: {}, primary: true, error }];
        }
      }),
    // The others are asked for as many as there are, unless the question was for all.
    wanted: (found) =>
      kindOf(problem).eigenvalues === "some" || count !== undefined ? found || count : undefined,
    isFatal: (error, trial) =>
      trial === reference || error instanceof ChangedProblemError || isUsersFault(error, problem),
    bounds: !deflate,
  };
}

/** Measures the lineup of a comparison. Throws a `Casualty` if the problem or its reference ends the process. */
export async function runComparison(venue: Venue, harness: Harness): Promise<Comparison> {
  const { reference, errorFloor = 0, cases, ...outline } = await measure(venue, "comparison", harness);
  if (!isFinished(reference!)) {
    throw new Casualty(reference!.cause ?? "crash", `The reference gave no answer. ${reference!.message}`);
  }
  const { name } = outline.problem, ids = new Set(cases.map(({ method }) => method));
  return {
    type: "comparison",
    id: name,
    title: name,
    ...outline,
    count: reference.eigenvalues.length,
    errorFloor,
    reference,
    cases,
    fits: [...ids].flatMap((id) => fitConvergence(id, cases, errorFloor) ?? []),
  };
}

/**
 * Runs the reference, then each method at each size of its sweep, in this process. A method that throws becomes a
 * row, and the others go on. An `InputError` of the reference is one of the problem, and is thrown.
 */
export async function compareMethods(problem: Problem, options: CompareOptions = {}): Promise<Comparison> {
  const { repeats = 1 } = options;
  if (!Number.isInteger(repeats) || repeats < 1) {
    throw new InputError(`The number of repeats must be a whole number from 1 up, not ${repeats}.`);
  }
  return await runComparison(here(() => comparisonLineup(problem, options)), options);
}

/** Deflation changes which modes are meant, so it is the one option that applies to the reference too. */
function deflates({ settings }: CompareOptions): boolean {
  return settings?.deflate === true;
}

function entrants(
  { kind }: Problem,
  options: CompareOptions,
): { reference: Method; methods: Method[] } {
  const asked = [...new Set(options.methods ?? catalogue.filter((method) => method.kind === kind))];
  const methods = asked.filter(({ role }) => role !== "reference");
  checkSettings(methods, options.settings ?? {});
  const unable = deflates(options) ? methods.filter(({ options }) => !("deflate" in options.shape)) : [];
  if (options.methods && unable.length > 0) {
    throw new InputError(
      `The method ${unable[0].id} cannot deflate, so its modes would not be those of the others.`,
    );
  }
  return {
    reference: asked.find(({ role }) => role === "reference") ?? findMethod("reference", kind),
    methods: methods.filter((method) => !unable.includes(method)),
  };
}
