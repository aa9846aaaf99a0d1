/** LOBPCG for an end of the spectrum of a Hermitian pencil, and for the lowest modes of a structure. */
import { z } from "zod";
import { InputError } from "../../errors.ts";
import type { MatrixInput } from "../../linalg/convert.ts";
import { finiteMatrix } from "../../linalg/dense/checks.ts";
import { columnNorms } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { commonField, widthOf } from "../../linalg/field.ts";
import { orthonormalise } from "../../linalg/iterative/gram_schmidt.ts";
import { asOperator, linearCombination, type LinearMap, type OperatorInput } from "../../linalg/operator.ts";
import { randomMatrix } from "../../linalg/random.ts";
import { combine } from "../../linalg/sparse/combine.ts";
import { requireMemory } from "../../memory.ts";
import { checkedOptions, type Method, type Request } from "../../problems/method.ts";
import type { OptionSchema } from "../../problems/option_schema.ts";
import { Monitor } from "../../problems/monitor.ts";
import type { PencilProblem } from "../../problems/pencil.ts";
import type { ModalResult } from "../../problems/result.ts";
import type { Structure } from "../../problems/structure.ts";
import { hasUnits, inEvenUnits } from "../even_units.ts";
import { closeFloor, HermitianSpectrum } from "../hermitian_spectrum.ts";
import {
  BLOCK_TOLERANCE,
  definiteMass,
  lowestCount,
  lowestModesResult,
  residualMeasure,
} from "../lowest_modes.ts";
import { pencilOf } from "../modal_result.ts";
import { type PencilResult, pencilResult } from "../pencil_result.ts";
import { wantedPairs } from "../target.ts";
import { inUniformUnits } from "../uniform_units.ts";
import { lobpcgIteration } from "./iteration.ts";
import { preconditionerFor } from "./preconditioner.ts";

const MOST_ITERATIONS = 1000;
/** As a share of the low diagonal ratio. It loosens the tolerance no more than the allowance for rounding does. */
const ZERO_ROW_SHIFT = 1e-5;

/** Options of `lobpcg`. */
export interface LobpcgOptions extends Request {
  /** The residual, relative to the eigenvalue, at which a pair has converged (default 1e-8). */
  tol?: number;
  /** The most steps (default 1000). */
  maxIterations?: number;
  /** Vectors in the block beyond the count (default 3, or a quarter of it). */
  guard?: number;
  /** One of ours by name, or a positive definite approximation to the inverse of A - sigma B (of sigma B - A for the largest). */
  preconditioner?: "factorisation" | "incomplete-cholesky" | "diagonal" | "none" | OperatorInput;
  /** Columns for the first block, which get noise of the size sqrt(tol). Random ones make up the rest. */
  start?: MatrixInput;
}

const options: OptionSchema<
  Omit<LobpcgOptions, "preconditioner" | "start"> & {
    preconditioner?: Extract<LobpcgOptions["preconditioner"], string>;
  }
> = z.object({
  tol: z.number().positive().max(0.1).optional()
    .describe("The residual, relative to the eigenvalue, at which a pair has converged (default 1e-8)"),
  maxIterations: z.int().min(1).optional().describe(`The most steps (default ${MOST_ITERATIONS})`),
  guard: z.int().min(0).optional().describe(
    "Vectors in the block beyond the count (default 3, or a quarter of it)",
  ),
  preconditioner: z.enum(["factorisation", "incomplete-cholesky", "diagonal", "none"]).optional()
    .describe(
      "What stands for the matrix shifted past the end of its spectrum: by default its factorisation, and for operators none",
    ),
});

function firstBlock(
  order: number,
  width: number,
  like: Pick<LinearMap, "field">[],
  { start: given, tol = BLOCK_TOLERANCE }: LobpcgOptions,
  monitor: Monitor,
): DenseMatrix {
  const start = given ? finiteMatrix("the start block", given) : DenseMatrix.zeros(order, 0),
    field = commonField(start, ...like);
  if (start.rows !== order) throw new InputError(`The start block needs ${order} rows, not ${start.rows}.`);
  requireMemory("The block of LOBPCG", 24 * order * width * widthOf(field), () => "Lower the count.");
  const { vectors } = orthonormalise(start.clone().asField(field));
  // A start of eigenvectors would pass at once, even if they are not the wanted ones. Noise brings in the others.
  const noise = randomMatrix(order, vectors.cols, monitor.random, field);
  vectors.add(noise.scaleColumns(columnNorms(noise).map((length) => Math.sqrt(tol) / length)));
  return DenseMatrix.beside(
    vectors,
    randomMatrix(order, Math.max(0, width - vectors.cols), monitor.random, field),
  );
}

/** The lowest `count` pairs of (sign A, B). */
function lowestPairs(
  { A, B, order }: Pick<PencilProblem, "A" | "B" | "order">,
  { sign, count, preconditioner }: { sign: number; count: number; preconditioner?: LinearMap },
  settings: LobpcgOptions,
  monitor: Monitor,
): { values: number[]; vectors: DenseMatrix } {
  const {
    tol = BLOCK_TOLERANCE,
    maxIterations = MOST_ITERATIONS,
    guard = Math.max(3, Math.ceil(count / 4)),
  } = settings;
  const map = asOperator(A, "A"),
    maps = { A: sign > 0 ? map : linearCombination(-1, map, 0, map), B: B && asOperator(B, "B") };
  return monitor.phase("iteration", () => {
    const start = firstBlock(
      order,
      Math.min(order, count + guard),
      [A, B ?? A, preconditioner ?? A],
      settings,
      monitor,
    );
    const setting = {
      ...maps,
      preconditioner,
      count,
      tol,
      maxIterations,
      measure: residualMeasure(A, B, tol),
    };
    const { values, vectors, converged } = lobpcgIteration(setting, start, monitor);
    if (!converged) {
      monitor.fallShort(
        `LOBPCG did not converge in ${maxIterations} steps; these are its last approximations. Try a better preconditioner.`,
      );
    }
    return { values: values.map((value) => sign * value + 0), vectors };
  });
}

function ofPencil(problem: PencilProblem, settings: LobpcgOptions, monitor: Monitor): PencilResult {
  const wanted = wantedPairs(settings, problem), { count, target } = wanted;
  if (!problem.hermitian || typeof target !== "string") {
    throw new InputError(
      "The method lobpcg finds the smallest or the largest eigenvalues of a Hermitian pencil with a definite B. " +
        "For others use jacobi-davidson or arnoldi.",
    );
  }
  const { name, preconditioner } = monitor.phase("preconditioner", () => {
    const spectrum = HermitianSpectrum.of(problem, target);
    return preconditionerFor(
      problem,
      spectrum,
      settings.preconditioner,
      (pencil) => closeFloor(pencil, count * spectrum!.copies, monitor),
    );
  });
  const pairs = lowestPairs(
    problem,
    { sign: target === "largest" ? -1 : 1, count, preconditioner },
    settings,
    monitor,
  );
  return { ...pencilResult("lobpcg", problem, wanted, pairs, monitor), details: { preconditioner: name } };
}

function ofStructure(problem: Structure, settings: LobpcgOptions, monitor: Monitor): ModalResult {
  const { K, M, order } = problem, count = lowestCount("lobpcg", settings, order), pencil = pencilOf(problem);
  const { name, preconditioner, shift } = monitor.phase(
    "preconditioner",
    () =>
      preconditionerFor(
        { A: K, B: M, order },
        new HermitianSpectrum(pencil),
        settings.preconditioner,
        () => pencil.findFloor(),
      ),
  );
  // A mode on zero rows of K has no terms to measure its residual by, until a shift gives it some.
  const B = definiteMass(pencil, shift), hasZeroRows = pencil.diagonalK.includes(0);
  const definite = { A: hasZeroRows ? combine(1, K, ZERO_ROW_SHIFT * pencil.ratios.low, B) : K, B, order };
  const { vectors } = lowestPairs(definite, { sign: 1, count, preconditioner }, settings, monitor);
  return {
    ...lowestModesResult("lobpcg", pencil, settings, vectors, monitor),
    details: { preconditioner: name },
  };
}

/** The lowest modes of a structure (Knyazev 2001). Nothing certifies that none is missing. */
export function lobpcg(problem: Structure, options?: LobpcgOptions): ModalResult;
/** The smallest or the largest eigenpairs of a Hermitian pencil, of matrices or operators. */
export function lobpcg(problem: PencilProblem, options?: LobpcgOptions): PencilResult;
export function lobpcg(
  problem: Structure | PencilProblem,
  settings: LobpcgOptions = {},
): ModalResult | PencilResult {
  const { preconditioner } = settings;
  checkedOptions(entry, {
    ...settings,
    preconditioner: typeof preconditioner === "object" ? undefined : preconditioner,
  });
  const monitor = new Monitor(settings);
  if (problem.kind !== "structure") {
    return inEvenUnits(problem, settings, (problem) => ofPencil(problem, settings, monitor));
  }
  const run = (problem: Structure): ModalResult => ofStructure(problem, settings, monitor);
  return hasUnits(settings) ? run(problem) : inUniformUnits(problem, run);
}

const entry = {
  id: "lobpcg",
  role: "solver",
  summary: "Locally optimal block preconditioned conjugate gradients, for an end of a Hermitian spectrum",
  paper: "Knyazev (2001)",
  order: 1,
  options,
} as const;

/** The catalogue's entry for structures. */
export const structureLobpcgMethod: Method<Structure, typeof options> = {
  ...entry,
  kind: "structure",
  run: (problem, request, settings) => lobpcg(problem, { ...request, ...settings }),
};

/** The catalogue's entry for pencils. */
export const pencilLobpcgMethod: Method<PencilProblem, typeof options> = {
  ...entry,
  kind: "pencil",
  run: (problem, request, settings) => lobpcg(problem, { ...request, ...settings }),
};
