/** What a plug-in may declare. All of it is public, so fields may be added but never changed. */
import type { MatrixInput } from "../../src/linalg/convert.ts";
import type { Settings, Target } from "../../src/problems/method.ts";
import type { Problem } from "../../src/problems/problem.ts";
import type { Value } from "../../src/problems/result.ts";

/** The kinds of problem for which a plug-in can bring a method. */
export type PluginKind =
  | "structure"
  | "pencil"
  | "polynomial"
  | "damped"
  | "product"
  | "multiparameter"
  | "rectangular"
  | "bivariate";

/** The options of a plug-in's method, by name. */
// deno-lint-ignore no-explicit-any
export type PluginOptions = Readonly<Record<string, any>>;

/** What a plug-in's method is asked. */
export interface PluginRequest {
  /** How many eigenvalues. Where they are tuples and all are wanted, it is the most that there can be. */
  count: number;
  /** Those nearest this value, or at this end of the spectrum. */
  target: Target;
  /** For all of the method's randomness. */
  seed: number;
  /** The method's defaults, with what the user or the sweep has set. */
  options: PluginOptions;
  /** An iteration may call this after each step, for the charts of convergence. */
  step(residual: number): void;
}

/** Eigenpairs in any order. Of more than were asked for, the most wanted count. */
export interface PluginAnswer {
  /** A number or `{ re, im }` each, or a list of those where the problem has several parameters. */
  eigenvalues: ArrayLike<Value>;
  /** One column for each eigenvalue, of any length. Only the roots of a bivariate system have none. */
  vectors?: MatrixInput;
}

/** What every method of a plug-in declares. It also has one of `solve`, `reduce` and `command`. */
export interface PluginMethodBase<P extends Problem> {
  /** What `--method` and `--methods` call it. No other method of its kind may have the same. */
  id: string;
  /** The kind of problem that it takes. */
  kind: P["kind"];
  /** One line for `list methods`. */
  summary?: string;
  /** Author and year. */
  paper?: string;
  /** The options that `--set` can change, with their defaults. */
  options?: Readonly<Record<string, number | string | boolean>>;
  /** Further options with which a comparison runs it, from small models to large. */
  sweep?(problem: P, count: number): PluginOptions[];
  /** The relative error and the backward error that it promises. The default is 1e-6, and 0.1 for `reduce`. */
  tolerance?: number;
}

/** A method of a plug-in. It refuses a problem by throwing an `InputError`. */
export type PluginMethod = {
  [K in PluginKind]:
    & PluginMethodBase<Extract<Problem, { kind: K }>>
    & (
      | {
        /** Finds eigenpairs. */
        solve(
          problem: Extract<Problem, { kind: K }>,
          request: PluginRequest,
        ): PluginAnswer | Promise<PluginAnswer>;
      }
      | (K extends "structure" ? {
          /** Gives a basis, one column for each reduced coordinate. Ritz projects onto it and solves. */
          reduce(
            problem: Extract<Problem, { kind: K }>,
            request: PluginRequest,
          ): MatrixInput | Promise<MatrixInput>;
        }
        : never)
      | {
        /** A program and its arguments, to which the folder of the problem's files is appended. */
        command: readonly string[];
      }
    );
}[PluginKind];

/** A named problem of any kind. */
export interface PluginDataset {
  /** What commands call it, in place of a file. No other dataset may have the same. */
  id: string;
  /** One line for `list datasets`. */
  summary?: string;
  /** Such as "chain[:N]", if it takes an argument after a colon. */
  usage?: string;
  /** It must give the same problem each time, made by `structure`, `pencil`, `readProblem` or their like. */
  build(argument?: string): Problem | Promise<Problem>;
  /** The first `count` eigenvalues in closed form, against which the reference is checked. */
  exact?(argument: string | undefined, count: number): Value[];
}

/** Comparisons that `bench` runs together. */
export interface PluginSuite {
  /** What `bench` calls it. No other suite may have the same. */
  id: string;
  /** One line for `list suites`. */
  summary?: string;
  /** At least one. Each runs methods on a dataset, as `compare` does. */
  comparisons: readonly {
    dataset: string;
    /** The default is every method of the dataset's kind. */
    methods?: readonly string[];
    count?: number;
    target?: Target;
    /** Options for those methods that have them. */
    settings?: Settings;
  }[];
}

/** The default export of a file that `--plugin` names. */
export interface Plugin {
  /** Added to the catalogue of methods. */
  methods?: readonly PluginMethod[];
  /** Added to the catalogue of datasets. */
  datasets?: readonly PluginDataset[];
  /** Added to the catalogue of suites. They may name built-in methods and datasets too. */
  suites?: readonly PluginSuite[];
  /** Files that it depends on and does not import, relative to its own. They count towards its fingerprint. */
  files?: readonly string[];
}
