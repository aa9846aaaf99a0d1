/** The options of Jacobi-Davidson for products, our defaults, and the paper's. */
import { z } from "zod";
import { InputError } from "../../errors.ts";
import { abs } from "../../linalg/complex.ts";
import type { MatrixInput } from "../../linalg/convert.ts";
import type { Complex } from "../../linalg/field.ts";
import type { OperatorInput } from "../../linalg/operator.ts";
import { SparseMatrix } from "../../linalg/sparse/matrix.ts";
import { type Request, withDefaults } from "../../problems/method.ts";
import type { Cycle, ProductFit } from "./cycle.ts";
import { isZero, type ProductRequest, rightmostShape, type Wanted } from "./wanted.ts";
import type { OptionSchema } from "../../problems/option_schema.ts";

/** The most factors for which a harmonic extraction is the default. Away from 0 its cost grows as their cube. */
const MOST_HARMONIC = 4;
/** The condensed equation multiplies through all factors, and is the default only if the target survives that. */
const MOST_CONDENSED_RANGE = Math.log(1e12);

/** Options of `jacobiDavidsonProduct`. */
export interface ProductOptions extends ProductRequest {
  /** The paper's settings, for all options that are not given. */
  preset?: "hochstenbach";
  /** The largest residual, relative to each factor's gain; 1e-10. */
  tol?: number;
  /** The plain norm of all residuals, in place of tol. */
  absoluteTol?: number;
  /** The most outer steps; 1000 and 200 for each eigenvalue. */
  maxIterations?: number;
  /** How the best tuple is chosen. */
  extraction?: "standard" | "harmonic" | "refined";
  /** How a refined vector at 0 gets its companions. */
  completion?: "inverse" | "forward";
  /** The dimension of the spaces after a restart; half of maxSize. */
  minSize?: number;
  /** The dimension at which the spaces restart; 30. */
  maxSize?: number;
  /** A restart also keeps the tuple of the step before. */
  thickRestart?: boolean;
  /** Rounds of periodic Arnoldi at the start; 0 for random vectors. */
  startUp?: number;
  /** Solve for one space and follow the factors, or for all at once. */
  correction?: "condensed" | "cyclic";
  /** The most GMRES steps for a correction. */
  innerSteps?: number;
  /** The relative residual at which GMRES stops. */
  innerTol?: number;
  /** The residual below which the shift follows the Ritz value. */
  switchAt?: number;
  /** An LU factorisation of the shifted cyclic matrix, or for the target 0 of each factor. */
  preconditioner?: "none" | "cyclic" | "factorwise";
  /** Makes the LU factorisations incomplete. */
  dropTolerance?: number;
  /** Fresh starts that must find nothing better; 1. */
  validate?: number;
  /** A start vector for each space. An Arnoldi start-up takes that of the first narrowest one. */
  start?: readonly MatrixInput[];
  /** Your own preconditioner for the target 0: an approximate inverse of each factor. */
  inverses?: readonly OperatorInput[];
  /**
   * Your own preconditioner for a finite target: given shifts s_j whose product is near it, an approximate inverse
   * of the block matrix with A_(j-1) in block (j, j - 1) and -s_j I in block (j, j).
   */
  cyclicInverse?(shifts: readonly Complex[]): OperatorInput;
  /** Sees the best tuple of each step. */
  onStep?(tuple: ProductFit): void;
}

type Named = Omit<ProductOptions, keyof Request | "start" | "inverses" | "cyclicInverse" | "onStep">;

/** What `--set` can give. */
export const productSchema: OptionSchema<Named> = z.object({
  preset: z.enum(["hochstenbach"]).optional().describe(
    "The paper's settings, for all options that are not given",
  ),
  tol: z.number().positive().optional().describe(
    "The largest residual, relative to each factor's gain; 1e-10",
  ),
  absoluteTol: z.number().positive().optional().describe("The plain norm of all residuals, in place of tol"),
  maxIterations: z.int().min(1).optional().describe("The most outer steps; 1000 and 200 for each eigenvalue"),
  extraction: z.enum(["standard", "harmonic", "refined"]).optional().describe("How the best tuple is chosen"),
  completion: z.enum(["inverse", "forward"]).optional().describe(
    "How a refined vector at 0 gets its companions",
  ),
  minSize: z.int().min(1).optional().describe("The dimension of the spaces after a restart; half of maxSize"),
  maxSize: z.int().min(2).optional().describe("The dimension at which the spaces restart; 30"),
  thickRestart: z.boolean().optional().describe("A restart also keeps the tuple of the step before"),
  startUp: z.int().min(0).optional().describe(
    "Rounds of periodic Arnoldi at the start; 0 for random vectors",
  ),
  correction: z.enum(["condensed", "cyclic"]).optional().describe(
    "Solve for one space and follow the factors, or for all at once",
  ),
  innerSteps: z.int().min(0).optional().describe("The most GMRES steps for a correction"),
  innerTol: z.number().min(0).max(1).optional().describe("The relative residual at which GMRES stops"),
  switchAt: z.number().min(0).optional().describe(
    "The residual below which the shift follows the Ritz value",
  ),
  preconditioner: z.enum(["none", "cyclic", "factorwise"]).optional()
    .describe("An LU factorisation of the shifted cyclic matrix, or for the target 0 of each factor"),
  dropTolerance: z.number().min(0).max(1).optional().describe("Makes the LU factorisations incomplete"),
  validate: z.int().min(0).optional().describe("Fresh starts that must find nothing better; 1"),
  ...rightmostShape,
});

/** Every choice, made. `tol` is the tolerance in force, of either kind. */
export type ProductSettings =
  & Required<Omit<Named, "preset" | "absoluteTol" | "innerSteps" | "dropTolerance" | "rightmost">>
  & ProductOptions;

const HOCHSTENBACH = {
  maxIterations: 200,
  extraction: "standard",
  maxSize: 20,
  startUp: 0,
  correction: "cyclic",
  innerSteps: 10,
  innerTol: 0,
  switchAt: 0.01,
  preconditioner: "none",
  thickRestart: false,
  validate: 0,
} as const satisfies Named;

function preconditionerFor(
  cycle: Cycle,
  { aim }: Wanted,
  given: ProductOptions,
): ProductSettings["preconditioner"] {
  const own = given.inverses ? "factorwise" : given.cyclicInverse && "cyclic",
    decouples = isZero(aim) && cycle.isSquare;
  const factorable = typeof aim !== "string" && cycle.coefficients.every((A) => A instanceof SparseMatrix);
  const chosen = own ?? given.preconditioner ?? (!factorable ? "none" : decouples ? "factorwise" : "cyclic");
  if (chosen !== "none" && typeof aim === "string") {
    throw new InputError("A preconditioner needs a number, or smallest, as the target.");
  }
  if (chosen === "factorwise" && !decouples) {
    throw new InputError("The factorwise preconditioner needs square factors and the target 0. Use cyclic.");
  }
  if (chosen === "none" && given.dropTolerance !== undefined) {
    throw new InputError("The option dropTolerance needs a preconditioner.");
  }
  return chosen;
}

/** The given options, and for the others those of the preset, or else those that suit the problem. */
export function settingsFor(cycle: Cycle, wanted: Wanted, options: ProductOptions): ProductSettings {
  const paper = { ...HOCHSTENBACH, absoluteTol: options.tol ? undefined : 1e-6 };
  const given: ProductOptions = withDefaults(options.preset && paper, options), { aim, count } = wanted;
  const preconditioner = preconditionerFor(cycle, wanted, given), outer = typeof aim === "string";
  const range = outer ? 0 : cycle.norms.reduce((sum, size) => sum + Math.log(size), -Math.log(abs(aim)));
  const condensed = preconditioner === "none" && range <= MOST_CONDENSED_RANGE;
  const harmonic = !outer && cycle.isSquare && (isZero(aim) || (!condensed && cycle.length <= MOST_HARMONIC));
  const maxSize = given.maxSize ?? Math.max(30, 2 * (given.minSize ?? 0));
  const settings: ProductSettings = {
    maxIterations: 1000 + 200 * count,
    extraction: harmonic ? "harmonic" : "standard",
    completion: "inverse",
    minSize: maxSize >> 1,
    maxSize,
    thickRestart: false,
    startUp: outer || condensed ? 10 : cycle.isSquare ? 0 : 1,
    correction: condensed ? "condensed" : "cyclic",
    innerTol: 0.01,
    switchAt: 1e-3,
    validate: 1,
    ...given,
    tol: given.absoluteTol ?? given.tol ?? 1e-10,
    preconditioner,
  };
  if (settings.minSize + Number(settings.thickRestart) >= maxSize) {
    throw new InputError(
      `The option minSize, ${settings.minSize}, leaves no room below maxSize, ${maxSize}.`,
    );
  }
  if (outer && settings.extraction !== "standard") {
    throw new InputError(`The ${settings.extraction} extraction needs a number, or smallest, as the target.`);
  }
  if (settings.correction === "condensed" && (preconditioner !== "none" || isZero(aim))) {
    throw new InputError("The condensed correction takes no preconditioner, and a target other than 0.");
  }
  return settings;
}
