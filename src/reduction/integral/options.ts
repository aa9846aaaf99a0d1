/** What the methods for integral operators are asked, and their settings. */
import { z } from "zod";
import { DEFAULT_COUNT } from "../../eigen/modal_result.ts";
import { InputError } from "../../errors.ts";
import type { Compression } from "../../linalg/hierarchical/build.ts";
import type { IntegralProblem } from "../../problems/integral.ts";
import { atMostOne, type Request } from "../../problems/method.ts";

/** Which modes of a subproblem with n unknowns to keep. Give at most one of `modes`, `bound` and `rule`. */
export interface DenseAmlsModes {
  /** This many. */
  modes?: number;
  /** Those whose eigenvalue is at least this in magnitude, and no fewer than one. */
  bound?: number;
  /** `factor` times this root of n. The default is the cube root, but no fewer than the eigenvalues wanted. */
  rule?: "cube-root" | "square-root";
  /** 3 by default. */
  factor?: number;
}

/** How K becomes an H-matrix. */
export interface HMatrixOptions {
  /** The relative accuracy of each block. 1e-10 by default. */
  eps?: number;
  /** The most unknowns in a cluster that is not split. 32 by default. */
  leafSize?: number;
  /** A block has low rank if the smaller diameter of its clusters is at most eta times their distance. 1 by default. */
  eta?: number;
  /** `aca`, the default, reads a few rows and columns of a block. `svd` reads and holds all of it. */
  compression?: "aca" | "svd";
}

/** How many to keep of the descending eigenvalues of a subproblem with `size` unknowns. It may be more than there are. */
export type ModeRule = (size: number, values: Float64Array) => number;

const FACTOR = 3, EPS = 1e-10, LEAF_SIZE = 32;

/** The schema of `DenseAmlsModes`. */
export const modeShape = {
  modes: z.int().min(1).optional().describe("Modes to keep in every subproblem"),
  bound: z.number().positive().optional().describe(
    "Keep the modes with an eigenvalue of at least this magnitude",
  ),
  rule: z.enum(["cube-root", "square-root"]).optional().describe(
    "Keep factor times this root of a subproblem's size (default: the cube root, and at least count)",
  ),
  factor: z.number().positive().optional().describe(`The constant of the rule (default ${FACTOR})`),
};

/** The schema of `HMatrixOptions`. */
export const hMatrixShape = {
  eps: z.number().min(1e-15).lt(1).optional().describe(`Relative accuracy of each block (default ${EPS})`),
  leafSize: z.int().min(1).optional().describe(`Most unknowns in a leaf cluster (default ${LEAF_SIZE})`),
  eta: z.number().positive().optional().describe(
    "A block has low rank if its smaller diameter is at most eta times the distance (default 1)",
  ),
  compression: z.enum(["aca", "svd"]).optional().describe(
    "Cross approximation from a few entries of each block (default), or the SVD of all of them",
  ),
};

/** The settings of an H-matrix, with their defaults. */
export function hMatrixSettings(options: HMatrixOptions): Compression & { leafSize: number } {
  const { eps = EPS, leafSize = LEAF_SIZE, eta = 1, compression = "aca" } = options;
  return { eps, leafSize, eta, compression };
}

/** The rule that the options name (Gerds 2017, Remarks 3.1 and 4.1). */
export function modeRule({ modes, bound, rule, factor }: DenseAmlsModes, count: number): ModeRule {
  atMostOne({ modes, bound, ...(rule ? { rule } : { factor }) });
  if (modes !== undefined) return () => modes;
  if (bound !== undefined) {
    return (_, values) => values.filter((value) => Math.abs(value) >= bound).length || 1;
  }
  const root = rule === "square-root" ? Math.sqrt : Math.cbrt,
    least = (rule ?? factor) === undefined ? count : 1;
  return (size) => Math.max(least, Math.ceil((factor ?? FACTOR) * root(size)));
}

/** The number of eigenvalues that a request asks for. */
export function wantedCount({ order }: IntegralProblem, request: Request): number {
  const { count = Math.min(DEFAULT_COUNT, order), target = "largest", band } = request;
  if (target !== "largest" || band) {
    throw new InputError(
      "The eigenvalues of an integral operator crowd at 0, and only those largest in magnitude are computed. " +
        "Leave out the target, or solve the matrices as a pencil.",
    );
  }
  if (Number.isInteger(count) && count >= 1 && count <= order) return count;
  throw new InputError(`The count must be an integer from 1 to the order, ${order}, not ${count}.`);
}
