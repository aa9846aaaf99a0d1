/** The reduced model of a structure: K, M and, if asked for, the basis. */
import { firstFreeNode } from "../../src/io/labels.ts";
import { symmetrise } from "../../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { requireMemory } from "../../src/memory.ts";
import type { ReducedModel, ReductionResult } from "../../src/problems/result.ts";
import { type Structure, toSourceRows } from "../../src/problems/structure.ts";
import { toleranceMethod } from "../../src/reduction/tolerance.ts";
import type { ModelMatrix } from "../files/model_files.ts";
import type { Reducer } from "./reducer.ts";

function basisOf(problem: Structure, model: ReducedModel, columnLabels?: string[]): ModelMatrix {
  // The expansion, its working copy, and the copy on the rows of the input.
  requireMemory("The basis", 3 * problem.sourceOrder * model.order, () => "Leave out --basis.");
  const matrix = toSourceRows(problem, model.expand(DenseMatrix.identity(model.order)));
  return { file: "T.mtx", matrix, labels: problem.labels, columnLabels, what: "Basis of u = T p" };
}

/** A physical coordinate keeps its label. The others become scalar points, numbered above all nodes. */
function labelsOf({ labels, sourceRows }: Structure, { physical }: ReducedModel): string[] | undefined {
  if (!labels) return undefined;
  let point = firstFreeNode(labels);
  return Array.from(physical, (dof) => dof < 0 ? `${point++}.0` : labels[sourceRows[dof]]);
}

export const structureReducer: Reducer<Structure> = {
  defaultMethod: "craig-bampton",
  files: (_, basis) => ["K.mtx", "M.mtx", ...(basis ? ["T.mtx"] : [])],
  withTolerance: toleranceMethod,
  model(problem, result, basis) {
    const { model } = result as ReductionResult, { sourceRows, sourceOrder } = problem;
    const labels = labelsOf(problem, model);
    const coordinates = Array.from(
      model.physical,
      (dof, k) =>
        dof < 0
          ? { kind: "generalised", label: labels?.[k] }
          : { kind: "physical", row: sourceRows[dof], label: labels?.[k] },
    );
    return {
      matrices: [
        {
          file: "K.mtx",
          matrix: symmetrise(model.K.clone()),
          symmetric: true,
          labels,
          what: "Reduced stiffness",
        },
        { file: "M.mtx", matrix: symmetrise(model.M.clone()), symmetric: true, labels, what: "Reduced mass" },
        ...(basis ? [basisOf(problem, model, labels)] : []),
      ],
      source: { rows: sourceOrder },
      description: { coordinates },
    };
  },
};
