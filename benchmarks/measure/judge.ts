/** Measures answers against the reference's, and the reference's against a closed form. */
import {
  errorScale,
  magnitude,
  matchEigenvalues,
  type MatchOptions,
  rankFor,
} from "../../src/eigen/matching.ts";
import { InputError } from "../../src/errors.ts";
import { type Method, type Request, runMethod } from "../../src/problems/method.ts";
import type { Problem } from "../../src/problems/problem.ts";
import type { Result, Value } from "../../src/problems/result.ts";
import { kindOf } from "../kinds/catalogue.ts";
import type { Kind, Score } from "../kinds/kind.ts";

/** Rounding in the dense steps of any solver, however well conditioned the problem is. */
const LEAST_FLOOR = 256 * Number.EPSILON;

/** The reference must match a closed form this well, or else to so many times the effect of rounding the data. */
const REFERENCE_ACCURACY = 1e-8, CLOSED_FORM_SLACK = 100;

/** A solver's value with a larger relative error is another value, not an inaccurate one. */
const SAME_VALUE = 1e-4;

/** The first `count` eigenvalues in closed form, in the order of the default target; or all that are known. */
export type Exact = (count: number) => readonly Value[];

/** The reference's answer to one request, against which others are scored. */
export class Judge {
  /** The relative error below which the reference cannot judge. */
  readonly errorFloor: number;
  /** The relative error above which a value counts as wrong. */
  readonly tolerance: number;
  /** The reference against the closed form. An error above the floor means a wrong reference. */
  readonly ownScore: Score;
  readonly #kind: Kind;
  readonly #pairing: MatchOptions & Required<Pick<MatchOptions, "rank">>;
  #wider?: Promise<readonly Value[]>;

  /** `truth` is what `reference` answered to `request`. */
  constructor(
    readonly problem: Problem,
    readonly reference: Method,
    readonly request: Request,
    readonly truth: Result,
    exact?: Exact,
  ) {
    this.#kind = kindOf(problem);
    this.#pairing = {
      rank: rankFor(request.target ?? "smallest"),
      ...this.#kind.pairing?.(problem, request.target),
    };
    const uncertainty = this.#kind.uncertainty?.(problem, truth) ?? this.#uncertainty();
    const rounding = Math.max(LEAST_FLOOR, uncertainty.rounding);
    this.tolerance = Math.max(SAME_VALUE, rounding);
    this.ownScore = exact ? this.#againstClosedForm(exact) : {};
    const known = this.ownScore.worstError ?? 0;
    this.errorFloor = known > Math.max(REFERENCE_ACCURACY, CLOSED_FORM_SLACK * rounding)
      ? rounding
      : Math.max(rounding + uncertainty.solver, known);
  }

  /** How far an answer is from the reference's. */
  async score(result: Result): Promise<Score> {
    if (this.#kind.score) return this.#kind.score(result, this.truth, this.problem);
    const score = this.#match(result.eigenvalues, this.truth.eigenvalues);
    if (!score.spurious || this.request.count === undefined && this.#kind.eigenvalues === "all") return score;
    // The strays may tie with the last value wanted. Only a longer list can tell that they are eigenvalues.
    return this.#match(result.eigenvalues, await (this.#wider ??= this.#widen()));
  }

  /** Backward errors, as errors of eigenvalues that are perfectly conditioned. */
  #uncertainty(): { rounding: number; solver: number } {
    const { scale = 0, unit } = this.#pairing, { eigenvalues, residuals } = this.truth;
    let rounding = 0, solver = 0;
    eigenvalues.forEach((value, j) => {
      const gain = Math.max(1, scale / errorScale(value, scale, unit));
      rounding = Math.max(rounding, gain * Number.EPSILON);
      solver = Math.max(solver, gain * (residuals[j] ?? 0));
    });
    return { rounding, solver };
  }

  #spectrumSize(): number {
    const { problem, truth } = this;
    return Math.max(
      this.#kind.spectrumSize?.(problem) ?? this.#kind.size(problem).order,
      truth.eigenvalues.length,
    );
  }

  #match(found: readonly Value[], expected: readonly Value[]): Score {
    const { eigenvalues } = this.truth, { tolerance } = this;
    const scale = this.#pairing.scale ??
      eigenvalues.reduce<number>((most, z) => Math.max(most, magnitude(z)), 0);
    const options = { ...this.#pairing, scale, tolerance, count: eigenvalues.length };
    const { errors, partners, worstError, missing, spurious } = matchEigenvalues(found, expected, options);
    return {
      errors,
      partners,
      ...(worstError < Infinity && eigenvalues.length > 0 && { worstError }),
      ...(missing.length > 0 && { missing: missing.length }),
      ...(spurious.length > 0 && { spurious: spurious.length }),
    };
  }

  #againstClosedForm(exact: Exact): Score {
    const { truth, problem } = this, count = truth.eigenvalues.length, { rank } = this.#pairing;
    const targeted = this.request.target !== undefined, all = this.#spectrumSize();
    const known = exact(targeted ? all : Math.min(all, 2 * count + 4));
    if (known.length < (targeted ? all : count)) return {};
    if (this.#kind.score) {
      const eigenvalues = known.toSorted((a, b) => rank(a) - rank(b)).slice(0, count);
      const { errors, worstError } = this.#kind.score(truth, { ...truth, eigenvalues }, problem);
      return { errors, worstError };
    }
    const { partners: _, ...score } = this.#match(truth.eigenvalues, known);
    return score;
  }

  /** The reference's values, and after them the next ones. This run is not timed. */
  async #widen(): Promise<readonly Value[]> {
    const { eigenvalues } = this.truth, { seed, signal, target } = this.request;
    const count = this.#kind.eigenvalues === "all"
      ? undefined
      : Math.min(this.#spectrumSize(), 2 * eigenvalues.length + 4);
    try {
      const more = (await runMethod(this.reference, this.problem, { seed, signal, target, count }))
        .eigenvalues
        .filter((value) => Number.isFinite(magnitude(value)));
      const { partners } = matchEigenvalues(more, eigenvalues, {
        ...this.#pairing,
        tolerance: this.tolerance,
      });
      return [...eigenvalues, ...more.filter((_, i) => partners[i] === null)];
    } catch (error) {
      if (error instanceof InputError) return eigenvalues;
      throw error;
    }
  }
}
