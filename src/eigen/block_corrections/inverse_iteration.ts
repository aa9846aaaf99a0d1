/** Inverse iteration on a block, with a shift for each column: fixed, or renewed at every step. */
import { z } from "zod";
import { InputError } from "../../errors.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { symmetricEigen } from "../../linalg/dense/symmetric_eigen.ts";
import { multiply } from "../../linalg/multiply.ts";
import { combine } from "../../linalg/sparse/combine.ts";
import { analyseLu, type LuAnalysis } from "../../linalg/sparse/lu/analysis.ts";
import { type SparseLu, sparseLu } from "../../linalg/sparse/lu/factorise.ts";
import { SparseMatrix } from "../../linalg/sparse/matrix.ts";
import { requireMemory } from "../../memory.ts";
import { requireMatrix } from "../../problems/coefficient.ts";
import { checkedOptions, type Method } from "../../problems/method.ts";
import type { OptionSchema } from "../../problems/option_schema.ts";
import type { PencilProblem } from "../../problems/pencil.ts";
import { inEvenUnits } from "../even_units.ts";
import type { PencilResult } from "../pencil_result.ts";
import {
  blockIteration,
  type BlockIterationOptions,
  blockMethod,
  type IterationLimits,
  iterationShape,
  type Scheme,
} from "./iteration.ts";
import { orthonormalProjection, type Projection } from "./projection.ts";

const rqiOptions = z.object(iterationShape);
/** Options of `blockInverseIteration`. */
export interface BlockInverseIterationOptions extends BlockIterationOptions {
  /** One shift for all columns, or one for each (default: the Ritz values of the start). */
  shifts?: number | number[];
}

const fixedOptions: OptionSchema<IterationLimits & Pick<BlockInverseIterationOptions, "shifts">> = rqiOptions
  .extend({
    shifts: z.union([z.number(), z.array(z.number())]).optional()
      .describe("One shift for all columns, or one for each (default: the Ritz values of the start)"),
  });

/** For each shift, the factorisation of A - shift B. */
function shiftedFactors(id: string, { A, B, order, hermitian }: PencilProblem): (shift: number) => SparseLu {
  const who = `The method ${id}`,
    matrix = requireMatrix(who, "A", A),
    mass = B ? requireMatrix(who, "B", B) : SparseMatrix.identity(order);
  if (!hermitian) {
    throw new InputError(`${who} needs a Hermitian pencil with a definite B. Use iterative-correction.`);
  }
  let analysis: LuAnalysis | undefined;
  return (shift) =>
    sparseLu(combine(1, matrix, -shift, mass), {
      analysis: analysis ??= analyseLu(matrix, mass),
      perturb: true,
    });
}

/** The same subspace in the basis of its Ritz vectors. */
function diagonalised(state: Projection): Projection {
  const { values, vectors } = symmetricEigen(state.D);
  const [X, BX, R] = [state.X, state.BX, state.R].map((block) => multiply(block, vectors));
  return { X, BX, R, D: DenseMatrix.diagonal(values), test: X, constraint: BX };
}

/** (A - shift_j B) x_j = B u_j for fixed shifts, each factored once. It converges linearly. */
export function blockInverseIteration(
  problem: PencilProblem,
  options: BlockInverseIterationOptions = {},
): PencilResult {
  return inEvenUnits(problem, options, (even) => fixedShiftSteps(even, options));
}

function fixedShiftSteps(problem: PencilProblem, options: BlockInverseIterationOptions): PencilResult {
  const { id } = blockInverseIterationMethod,
    factorAt = shiftedFactors(id, problem),
    factors = new Map<number, SparseLu>();
  checkedOptions(blockInverseIterationMethod, options);
  let { shifts } = options;
  const step: Scheme["step"] = (state, monitor) => {
    if (shifts === undefined) shifts = [...(state = diagonalised(state)).D.diagonal()];
    const { BX } = state,
      each = typeof shifts === "number" ? new Array<number>(BX.cols).fill(shifts) : shifts;
    if (each.length !== BX.cols) {
      throw new InputError(`There are ${each.length} shifts for a block of ${BX.cols} columns.`);
    }
    const next = DenseMatrix.zeros(BX.rows, BX.cols, BX.field);
    each.forEach((shift, j) => {
      if (!factors.has(shift)) factors.set(shift, factorAt(shift));
      const factor = factors.get(shift)!;
      requireMemory(
        "A factorisation for each shift",
        new Set(each).size * factor.entries,
        () => "Give one shift, or use block-rqi.",
      );
      factor.apply(BX.columns(j, j + 1), next.columns(j, j + 1));
      monitor.progress();
    });
    return orthonormalProjection(problem, next);
  };
  return blockIteration(problem, { id, maxIterations: 500, step }, options);
}

/** Rayleigh quotient iteration on each Ritz vector of the block. It converges cubically. */
export function blockRqi(problem: PencilProblem, options: BlockIterationOptions = {}): PencilResult {
  return inEvenUnits(problem, options, (even) => rayleighSteps(even, options));
}

function rayleighSteps(problem: PencilProblem, options: BlockIterationOptions): PencilResult {
  const { id } = blockRqiMethod, factorAt = shiftedFactors(id, problem);
  checkedOptions(blockRqiMethod, options);
  const step: Scheme["step"] = (state, monitor, isDone) => {
    const ritz = diagonalised(state), { X, BX, D } = ritz, next = X.clone();
    // At an exact multiple eigenvalue a solve could turn several columns the same way.
    isDone(ritz).forEach((done, j, all) => {
      if (!done || all.every(Boolean)) {
        factorAt(D.get(j, j)).apply(BX.columns(j, j + 1), next.columns(j, j + 1));
      }
      monitor.progress();
    });
    return orthonormalProjection(problem, next);
  };
  return blockIteration(problem, { id, maxIterations: 30, step }, options);
}

/** The catalogue's entry. */
export const blockInverseIterationMethod: Method<PencilProblem, typeof fixedOptions> = blockMethod({
  id: "block-inverse-iteration",
  summary: "Inverse iteration on a block with fixed shifts, for a Hermitian pencil",
  order: 1,
  options: fixedOptions,
}, blockInverseIteration);

/** The catalogue's entry. */
export const blockRqiMethod: Method<PencilProblem, typeof rqiOptions> = blockMethod({
  id: "block-rqi",
  summary: "Rayleigh quotient iteration on a block, for a Hermitian pencil",
  order: 3,
  options: rqiOptions,
}, blockRqi);
