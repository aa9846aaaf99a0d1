/** The settings of the domain decomposition. */
import { z } from "zod";
import type { Indices } from "../../linalg/indices.ts";
import { type JacobiDavidsonOptions, optionsSchema as outer } from "../jacobi_davidson/options.ts";
import type { OptionSchema } from "../../problems/option_schema.ts";

const sizes = z.string().regex(/^[1-9]\d*x[1-9]\d*$/, "Give two whole numbers joined by x, as in 4x2");

/** How a matrix is cut into subdomains, and how they are coupled. */
export interface DecompositionOptions {
  /** The points NXxNY of a rectangle, numbered with x running fastest. */
  grid?: string;
  /** A picture of square tiles of cells, from the top row down: # is a tile, and . is none. */
  tiles?: string;
  /** Cut the grid into PXxPY subdomains; strips are PXx1. */
  boxes?: string;
  /** Cut the unknowns into so many runs of consecutive rows. */
  parts?: number;
  /** The subdomain of each unknown. */
  partition?: Indices;
  /** The interface condition; optimised tunes alpha, and the next three tune more beside it. */
  coupling?: "optimised" | "beta" | "gamma" | "beta-gamma" | "block-jacobi" | "neumann-dirichlet" | "none";
  /** A value of alpha for all interfaces, in place of a coupling. */
  alpha?: number;
  /** Tune for the coefficients at each point, or their mean over five points or the interface. */
  frozen?: "local" | "semi-local" | "fixed";
  /** Whether the first tuned mode is a whole number. */
  split?: "integer" | "continuous";
  /** How many more modes the tuning leaves out. */
  offset?: number;
  /** Each side of an interface keeps its own tuning, or both take that of the shorter or longer line. */
  sides?: "own" | "short" | "long";
}

type NamedDecomposition = Omit<DecompositionOptions, "partition"> & { partition?: number[] };

/** How the matrix is cut, and how the pieces are coupled. */
export const decompositionSchema: OptionSchema<NamedDecomposition> = z.object({
  grid: sizes.optional().describe("The points NXxNY of a rectangle, numbered with x running fastest"),
  tiles: z.string().regex(/^[#./]*#[#./]*$/, "Give rows of # and . joined by /, as in #./##").optional()
    .describe("A picture of square tiles of cells, from the top row down: # is a tile, and . is none"),
  boxes: sizes.optional().describe("Cut the grid into PXxPY subdomains; strips are PXx1"),
  parts: z.number().int().min(1).optional().describe(
    "Cut the unknowns into so many runs of consecutive rows",
  ),
  partition: z.array(z.number().int().min(0)).optional().describe("The subdomain of each unknown"),
  coupling: z.enum(["optimised", "beta", "gamma", "beta-gamma", "block-jacobi", "neumann-dirichlet", "none"])
    .optional().describe(
      "The interface condition; optimised tunes alpha, and the next three tune more beside it",
    ),
  alpha: z.number().optional().describe("A value of alpha for all interfaces, in place of a coupling"),
  frozen: z.enum(["local", "semi-local", "fixed"]).optional()
    .describe("Tune for the coefficients at each point, or their mean over five points or the interface"),
  split: z.enum(["integer", "continuous"]).optional().describe(
    "Whether the first tuned mode is a whole number",
  ),
  offset: z.number().int().min(0).optional().describe("How many more modes the tuning leaves out"),
  sides: z.enum(["own", "short", "long"]).optional()
    .describe(
      "Each side of an interface keeps its own tuning, or both take that of the shorter or longer line",
    ),
});

/** The options of the outer iteration, with the meaning that they have in Jacobi-Davidson. */
export interface SchwarzIterationOptions extends
  Pick<
    JacobiDavidsonOptions,
    | "tol"
    | "absoluteTol"
    | "maxIterations"
    | "minSize"
    | "maxSize"
    | "validate"
    | "shift"
    | "innerSteps"
    | "innerTol"
    | "preconditionerSide"
  > {
  /** Start from the settings of the paper in place of the defaults. */
  preset?: "genseberger";
}

/** What `--set` can give. */
export const methodSchema: OptionSchema<NamedDecomposition & SchwarzIterationOptions> = decompositionSchema
  .extend({
    preset: z.literal("genseberger").optional().describe(
      "Start from the settings of the paper in place of the defaults",
    ),
    ...outer.pick({
      ...{ tol: true, absoluteTol: true, maxIterations: true, minSize: true, maxSize: true, validate: true },
      ...{ shift: true, innerSteps: true, innerTol: true, preconditionerSide: true },
    }).shape,
  });
