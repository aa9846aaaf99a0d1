/** The settings of the Jacobi-Davidson family. */
import { z } from "zod";
import type { MatrixInput } from "../../linalg/convert.ts";
import type { DenseMatrix } from "../../linalg/dense/matrix.ts";
import type { Scalar } from "../../linalg/field.ts";
import type { OperatorInput } from "../../linalg/operator.ts";
import { type Request, withDefaults } from "../../problems/method.ts";
import type { OptionSchema } from "../../problems/option_schema.ts";

const whole = (least: number) => z.number().int().min(least);

/** Options of `jacobiDavidson`. */
export interface JacobiDavidsonOptions extends Request {
  /** Start from the settings of a paper in place of the defaults. */
  preset?: "templates" | "genseberger-sleijpen";
  /** The residual, relative to the eigenvalue, at which a pair has converged. */
  tol?: number;
  /** The norm of a converged residual, in place of tol. */
  absoluteTol?: number;
  /** The most outer steps. */
  maxIterations?: number;
  /** The dimension of the search space after a restart. */
  minSize?: number;
  /** The dimension at which the search space is restarted. */
  maxSize?: number;
  /** How many fresh random starts in a row must find no better pair. */
  validate?: number;
  /** Lock orthogonal eigenvectors, or a partial Schur form (JDQR and JDQZ). */
  form?: "hermitian" | "schur";
  /** How pairs are taken from the search space. */
  extraction?: "ritz" | "harmonic";
  /** Which side of the target is wanted, in the Hermitian form. */
  side?: "nearest" | "above" | "below";
  /** Whether converged vectors leave the search space, in the Hermitian form. */
  locking?: "hard" | "soft";
  /** Orthogonalise the correction after the solve, or the residual before it; experiments only. */
  orthogonalise?: "after" | "before" | "never";
  /** The variant of Gram-Schmidt with refinement, in the Hermitian form. */
  gramSchmidt?: "classical" | "modified";
  /** How the search space is extended. */
  correction?: "krylov" | "exact" | "olsen" | "davidson" | "residual";
  /** How many Ritz vectors the correction equation projects out: 1 is JD, and all is JDV. */
  project?: number | "all";
  /** The shift of the correction equation; adaptive turns from the target to the Ritz value. */
  shift?: "adaptive" | "ritz" | "target";
  /** The residual norm at which the adaptive shift turns. */
  switchAt?: number;
  /** How many first steps solve at the target, without projections. */
  warmUp?: number;
  /** The inner solver. */
  inner?: "gmres" | "minres" | "symmlq" | "cgs" | "bicgstab";
  /** The most steps of an inner solve. */
  innerSteps?: number;
  /** The relative tolerance of an inner solve; halving is 2^-l at step l since the last lock. */
  innerTol?: number | "halving";
  /** The residual norm that ends an inner solve early. */
  innerAbsoluteTol?: number;
  /** Where the preconditioner is built; adaptive moves from the target if the iteration stalls. */
  preconditionAt?: "adaptive" | "target" | "ritz";
  /** Where the inner solver applies it. */
  preconditionerSide?: "left" | "right";
  /** One of ours by name, or an approximate inverse of the problem's matrix at the target. */
  preconditioner?: "factorisation" | "ilut" | "diagonal" | "none" | OperatorInput;
  /** One or more columns that span the first search space. */
  start?: MatrixInput;
  /** Called at every outer step. */
  onStep?: (report: StepReport) => void;
}

type Named =
  & Omit<JacobiDavidsonOptions, keyof Request | "preconditioner" | "start" | "onStep">
  & { preconditioner?: Extract<JacobiDavidsonOptions["preconditioner"], string> };

/** What `--set` can give. */
export const optionsSchema: OptionSchema<Named> = z.object({
  preset: z.enum(["templates", "genseberger-sleijpen"]).optional()
    .describe("Start from the settings of a paper in place of the defaults"),
  tol: z.number().positive().max(1).optional()
    .describe("The residual, relative to the eigenvalue, at which a pair has converged"),
  absoluteTol: z.number().positive().optional().describe("The norm of a converged residual, in place of tol"),
  maxIterations: whole(1).optional().describe("The most outer steps"),
  minSize: whole(1).optional().describe("The dimension of the search space after a restart"),
  maxSize: whole(2).optional().describe("The dimension at which the search space is restarted"),
  validate: whole(0).optional().describe("How many fresh random starts in a row must find no better pair"),
  form: z.enum(["hermitian", "schur"]).optional()
    .describe("Lock orthogonal eigenvectors, or a partial Schur form (JDQR and JDQZ)"),
  extraction: z.enum(["ritz", "harmonic"]).optional().describe("How pairs are taken from the search space"),
  side: z.enum(["nearest", "above", "below"]).optional()
    .describe("Which side of the target is wanted, in the Hermitian form"),
  locking: z.enum(["hard", "soft"]).optional()
    .describe("Whether converged vectors leave the search space, in the Hermitian form"),
  orthogonalise: z.enum(["after", "before", "never"]).optional()
    .describe("Orthogonalise the correction after the solve, or the residual before it; experiments only"),
  gramSchmidt: z.enum(["classical", "modified"]).optional()
    .describe("The variant of Gram-Schmidt with refinement, in the Hermitian form"),
  correction: z.enum(["krylov", "exact", "olsen", "davidson", "residual"]).optional()
    .describe("How the search space is extended"),
  project: z.union([whole(1), z.literal("all")]).optional()
    .describe("How many Ritz vectors the correction equation projects out: 1 is JD, and all is JDV"),
  shift: z.enum(["adaptive", "ritz", "target"]).optional()
    .describe("The shift of the correction equation; adaptive turns from the target to the Ritz value"),
  switchAt: z.number().positive().optional().describe("The residual norm at which the adaptive shift turns"),
  warmUp: whole(0).optional().describe("How many first steps solve at the target, without projections"),
  inner: z.enum(["gmres", "minres", "symmlq", "cgs", "bicgstab"]).optional().describe("The inner solver"),
  innerSteps: whole(1).optional().describe("The most steps of an inner solve"),
  innerTol: z.union([z.number().min(0).max(1), z.literal("halving")]).optional()
    .describe("The relative tolerance of an inner solve; halving is 2^-l at step l since the last lock"),
  innerAbsoluteTol: z.number().min(0).optional().describe("The residual norm that ends an inner solve early"),
  preconditioner: z.enum(["factorisation", "ilut", "diagonal", "none"]).optional()
    .describe("What stands for the shifted matrix: by default its factorisation, and for operators none"),
  preconditionAt: z.enum(["adaptive", "target", "ritz"]).optional()
    .describe("Where the preconditioner is built; adaptive moves from the target if the iteration stalls"),
  preconditionerSide: z.enum(["left", "right"]).optional().describe("Where the inner solver applies it"),
});

/** The best pair of a step, before it is tested. */
export interface StepReport {
  /** The outer step, counted from 1. */
  readonly step: number;
  /** Its approximate eigenvalue. */
  readonly value: Scalar;
  /** The norm of its residual. */
  readonly residual: number;
  /** The search space. It is a view, which the next step changes. */
  readonly basis: DenseMatrix;
}

const TEMPLATES: Named = {
  ...{ absoluteTol: 1e-8, minSize: 10, maxSize: 15, validate: 0, extraction: "ritz", shift: "ritz" },
  ...{
    innerSteps: 5,
    innerTol: 0,
    preconditioner: "none",
    preconditionAt: "target",
    gramSchmidt: "modified",
  },
};

/** The settings of the papers' experiments. */
const PRESETS: Record<NonNullable<Named["preset"]>, Named> = {
  templates: TEMPLATES,
  "genseberger-sleijpen": {
    ...TEMPLATES,
    ...{
      maxSize: Number.MAX_SAFE_INTEGER,
      locking: "soft",
      innerAbsoluteTol: 1e-14,
      gramSchmidt: "classical",
    },
  },
};

/** The options over those of their preset. */
export function withPreset(options: JacobiDavidsonOptions): JacobiDavidsonOptions {
  return withDefaults<JacobiDavidsonOptions>(options.preset && PRESETS[options.preset], options);
}
