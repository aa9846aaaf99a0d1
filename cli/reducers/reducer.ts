/** What `reduce` must know of a kind of problem. */
import type { Method } from "../../src/problems/method.ts";
import type { Problem } from "../../src/problems/problem.ts";
import type { Result } from "../../src/problems/result.ts";
import type { ModelContent } from "../files/model_files.ts";

/** How the problems of one kind become the files of a reduced model. */
export interface Reducer<P extends Problem = Problem> {
  /** The id of a method with the role `reduction`, or the one that suits a problem. */
  readonly defaultMethod: string | ((problem: P) => string);
  /** The files that a model is known to have before it is built, so that a clash is found before the long work. */
  files(problem: P, basis: boolean): readonly string[];
  /** The method that runs for `--tol`, given the id asked for. Without it, `tol` is an option like any other. */
  withTolerance?(method?: string): Method;
  /** What to write. `result` comes from a reduction of this kind, and `basis` is the flag `--basis`. */
  model(problem: P, result: Result, basis: boolean): ModelContent;
}
