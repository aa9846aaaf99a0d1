/** What the harness and the commands must know of a kind of problem. */
import type { MatchOptions } from "../../src/eigen/matching.ts";
import type { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { SparseMatrix } from "../../src/linalg/sparse/matrix.ts";
import type { Coefficient } from "../../src/problems/coefficient.ts";
import type { Figure } from "../../src/problems/figure.ts";
import type { Target } from "../../src/problems/method.ts";
import type { Problem } from "../../src/problems/problem.ts";
import type { Result } from "../../src/problems/result.ts";
import type { FinishedCase } from "../record/schema.ts";

/** What a fingerprint can be taken of. */
export type Data = Coefficient | DenseMatrix | Int32Array | Float64Array | readonly number[];

/** How an answer stands to the truth. An answer with anything `missing` or `spurious` has fallen short. */
export type Score =
  & Pick<FinishedCase, "errors" | "worstError" | "partners" | "missing" | "spurious">
  & { notices?: string[] };

/** One kind. What is optional has a default that suits eigenvalues and tuples of them. */
export interface Kind<P extends Problem = Problem, R extends Result = Result> {
  /** What a request without a count gets: `some` eigenvalues, `all` of a finite list, or `none` but `extra` fields. */
  readonly eigenvalues: "some" | "all" | "none";
  /** The number of unknowns, and of stored entries or coefficients. */
  size(problem: P): { order: number; nonzeros: number };
  /** The numbers that make the problem, by name. Stored fingerprints depend on the names and their order. */
  data(problem: P): Record<string, Data | undefined>;
  /** A problem that every method solves in a moment, on which its code is compiled before it is timed. */
  sample(): P;
  /** The largest count that may be asked for. The default is the order. */
  spectrumSize?(problem: P): number;
  /** How values are ranked and their errors measured. The default rank is `rankFor(target ?? "smallest")`. */
  pairing?(problem: P, target?: Target): Pick<MatchOptions, "rank" | "scale" | "unit">;
  /** In place of the matching of eigenvalues. */
  score?(result: R, truth: R, problem: P): Score;
  /** Completes "The error is ...", where `score` measures something other than eigenvalues. */
  readonly errorMeaning?: string;
  /** The relative error that rounding the data causes, and that which the reference adds. By default from its residuals. */
  uncertainty?(problem: P, reference: R): { rounding: number; solver: number };
  /** Figures that set the answers of a comparison beside the reference's. They are no part of any run's time. */
  figures?(problem: P, truth: R, results: readonly R[]): Figure[];
  /** The vectors as they are written to a file. */
  vectors?(problem: P, result: R): DenseMatrix;
  /** Further files that `solve --out` writes, by name. */
  readonly files?: Readonly<Record<string, { text(problem: P, result: R): Iterable<string> }["text"]>>;
}

/** The entries that these matrices store. An operator has none. */
export function storedEntries(matrices: readonly (Coefficient | DenseMatrix | undefined)[]): number {
  return matrices.reduce(
    (sum, A) => sum + (A instanceof SparseMatrix ? A.nonzeros : A && !("apply" in A) ? A.rows * A.cols : 0),
    0,
  );
}
