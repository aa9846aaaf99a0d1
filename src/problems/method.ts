/** What the catalogue knows of a method, and how one is run from untyped options. */
import { z } from "zod";
import { InputError } from "../errors.ts";
import type { Problem } from "./problem.ts";
import type { Result, Value } from "./result.ts";

/** How far a run has come. `total` is absent where the length of a phase is not known. */
export interface Progress {
  /** The name under which `work.phases` books this part of the run. */
  phase: string;
  /** How much of the phase is done, in a unit of its own, such as converged pairs or substructures. */
  done?: number;
  /** What `done` will be at the end of the phase. */
  total?: number;
}

/** What every method accepts besides its problem. */
export interface RunOptions {
  /** Seeds all randomness of the run. */
  seed?: number;
  /** Called now and then during long work. */
  onProgress?: (progress: Progress) => void;
  /** Checked whenever progress is reported; an aborted run throws the signal's reason. */
  signal?: AbortSignal;
}

/** A value to be nearest to, or an end of the spectrum. */
export type Target = Value | "smallest" | "largest";

/** Which eigenvalues are wanted. */
export interface Request extends RunOptions {
  /** How many, rigid modes included. The default is 10, or all of a smaller problem or of a finite list of solutions. */
  count?: number;
  /** Those nearest this value, or at this end of the spectrum. The default is `smallest`, and for a product `largest`. */
  target?: Target;
  /** All between two frequencies in Hz, in place of `count` and `target`. */
  band?: readonly [number, number];
}

/** Options by name, as `--set` gives them. */
export type Settings = Readonly<Record<string, unknown>>;

/** An entry of the catalogue. */
export interface Method<P extends Problem = Problem, Schema extends z.ZodObject = z.ZodObject> {
  readonly id: string;
  readonly kind: P["kind"];
  /** The reference, another solver of the full problem, or a reduction, which returns a `ReductionResult`. */
  readonly role: "reference" | "solver" | "reduction";
  /** It is there to be compared with, and may well fall short. A comparison shows that, and does not fail on it. */
  readonly baseline?: boolean;
  readonly summary: string;
  /** Author and year. */
  readonly paper: string;
  /** The order of convergence of the residual that theory gives, with exact inner solves: 1 is linear. */
  readonly order?: number;
  /** Every field is optional and has a description. */
  readonly options: Schema;
  run(problem: P, request: Request, options: z.output<Schema>): Result | Promise<Result>;
  /**
   * Settings for a study of error against size, from small models to large. `{}`, the defaults, is one of them.
   * A method without `sweep` is run once.
   */
  sweep?(problem: P, count: number): z.input<Schema>[];
}

/** The method's own options among `settings`, checked against its schema. */
export function checkedOptions(method: Pick<Method, "id" | "options">, settings: object): Settings {
  const parsed = z.safeParse(method.options, settings);
  if (parsed.success) return parsed.data;
  const [{ path: [name], message }] = parsed.error.issues;
  const found = JSON.stringify((settings as Settings)[String(name)]),
    meaning = method.options.shape[String(name)]?.description;
  throw new InputError(
    `The option ${String(name)} of ${method.id} cannot be ${found}. ${message}. Its meaning: ${meaning}.`,
  );
}

/** Throws if more than one of some options is set. */
export function atMostOne(options: Record<string, unknown>): void {
  const given = Object.keys(options).filter((name) => options[name] !== undefined);
  if (given.length > 1) {
    throw new InputError(`The options ${given.join(" and ")} exclude each other. Give one of them.`);
  }
}

/** The options over these defaults. One that is `undefined` is not given. */
export function withDefaults<Options extends object>(
  defaults: Partial<Options> | undefined,
  options: Options,
): Options {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return { ...defaults, ...Object.fromEntries(given) } as Options;
}

/** Runs a method after checking `settings` against its schema. */
export async function runMethod(
  method: Method,
  problem: Problem,
  request: Request = {},
  settings: Settings = {},
): Promise<Result> {
  const known = Object.keys(method.options.shape);
  const unknown = Object.keys(settings).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    const offer = known.length > 0 ? `Its options are ${known.join(", ")}.` : "It takes none.";
    throw new InputError(`The method ${method.id} has no option "${unknown}". ${offer}`);
  }
  return await method.run(problem, request, checkedOptions(method, settings));
}
