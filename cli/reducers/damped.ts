/** The reduced model of a damped structure: A and B, or K, C and M, and if asked for, the basis. */
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { requireMemory } from "../../src/memory.ts";
import { type DampedProblem, toInputRows } from "../../src/problems/damped.ts";
import type { DampedModel } from "../../src/reduction/damped/model.ts";
import type { DampedReduction } from "../../src/reduction/damped/result.ts";
import type { ModelMatrix } from "../files/model_files.ts";
import type { Reducer } from "./reducer.ts";

function basisOf(problem: DampedProblem, model: DampedModel): ModelMatrix {
  requireMemory("The basis", 4 * problem.order * model.order, () => "Leave out --basis.");
  const matrix = toInputRows(problem, model.expand(DenseMatrix.identity(model.order)));
  return { file: "T.mtx", matrix, what: "Basis of u = T p" };
}

export const dampedReducer: Reducer<DampedProblem> = {
  defaultMethod: ({ parts }) => parts ? "dcb-state-space" : "cb-real-basis",
  files: (_, basis) => basis ? ["T.mtx"] : [],
  model(problem, result, basis) {
    const { model, unstablePoles, spuriousPoles } = result as DampedReduction;
    const equation = "A" in model.matrices ? "A p' + B p = T^T f" : "M p'' + C p' + K p = T^T f";
    const matrices = Object.entries(model.matrices).map(([name, matrix]) => (
      { file: `${name}.mtx`, matrix, symmetric: true, what: `${name} of ${equation}` }
    ));
    return {
      matrices: [...matrices, ...(basis ? [basisOf(problem, model)] : [])],
      description: { equation, unstablePoles, spuriousPoles },
    };
  },
};
