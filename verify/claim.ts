/** What a paper says, and how to measure it. */
import type { Curve, Figure } from "../src/problems/figure.ts";

export type { Curve, Figure };

/** A number, or a column of a table. */
export type Quantity = number | readonly number[];

/** Entry by entry, |measured - value| <= relative |value| + absolute. What is absent is 0. */
export interface Tolerance {
  readonly relative?: number;
  readonly absolute?: number;
}

/** What must hold where the paper's digits cannot be the test. A single limit applies to every entry. */
export type Expectation =
  & (({ readonly value: Quantity } & Tolerance) | { readonly atLeast?: Quantity; readonly atMost?: Quantity })
  & {
    /** Where the numbers come from: "an independent SciPy computation", "the closed form", "Theorem 3.1". */
    readonly origin: string;
  };

/** The origin of most values that a paper does not print. */
export const SCIPY = "an independent SciPy computation";

/** A measured quantity, with what a reader needs to see beside it. */
export interface Measurement {
  readonly value: Quantity;
  readonly figures?: readonly Figure[];
  /** A sentence computed from the run, such as a time ratio that is reported and not judged. */
  readonly remark?: string;
}

interface ClaimBase {
  /** Where the paper says it: "Table 1(a)". */
  readonly source: string;
  readonly statement: string;
  /** The ids on the paper's checklist that `measure` really runs. */
  readonly covers: readonly string[];
  /** Names the entries of a quantity that is a list. */
  readonly labels?: readonly string[];
  /** Runs only in this profile and larger ones. */
  readonly profile?: "paper" | "large";
  /** Names our model, where the paper's own is lost. */
  readonly standIn?: string;
  /** Runs the real method, and never sees what is expected. A `MissingDataError` skips the claim. */
  measure(): Quantity | Measurement | Promise<Quantity | Measurement>;
}

/** Matching the paper's digits gives `reproduced`. */
interface PublishedClaim extends ClaimBase {
  readonly published: Quantity;
  /** `{}` asks for equality. */
  readonly tolerance: Tolerance;
}

/** Meeting `expected` gives `consistent`, or with `differs`, that verdict: `expected` then pins our value. */
interface ExpectedClaim extends ClaimBase {
  /** The paper's numbers, or what it says in a few words. */
  readonly published: Quantity | string;
  readonly expected: Expectation;
  /** Why the statement does not hold as printed. */
  readonly differs?: string;
}

/** A claim that misses its test, or throws, has `failed`. */
export type Claim = PublishedClaim | ExpectedClaim;

/** The claims of one paper. */
export interface Paper {
  /** From 1 to 19. */
  readonly number: number;
  /** "Kim and Lee (2014)". */
  readonly cite: string;
  readonly title: string;
  readonly doi?: string;
  /** Its methods, steps and diagnostics. Each must be covered by a claim of the default profile. */
  readonly checklist: readonly string[];
  readonly claims: readonly Claim[];
}

/** Work that several claims share. It is done when the first of them asks for it. */
export function once<T>(work: () => T): () => T {
  let result: { value: T } | undefined;
  return () => (result ??= { value: work() }).value;
}

/** The same for each list of arguments. They must be plain data. */
export function remembered<Arguments extends unknown[], T>(
  work: (...given: Arguments) => T,
): (...given: Arguments) => T {
  const results = new Map<string, T>();
  return (...given) => {
    const key = JSON.stringify(given);
    if (!results.has(key)) results.set(key, work(...given));
    return results.get(key)!;
  };
}
