/** Matrices that list different DOFs, put on the same ones by their labels. */
import { InputError } from "../errors.ts";
import { widthOf } from "../linalg/field.ts";
import type { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { requireLastDofs } from "./cut_files.ts";
import { EntryList } from "./entry_list.ts";
import type { LoadedMatrix } from "./format.ts";
import { dofKey, listLabels, parseLabel } from "./labels.ts";

/** A with row i moved to `rowPlaces[i]` and column j to `colPlaces[j]`, in a matrix of this size. */
export function moved(
  A: SparseMatrix,
  [rows, cols]: readonly [number, number],
  rowPlaces: ArrayLike<number>,
  colPlaces: ArrayLike<number> = rowPlaces,
): SparseMatrix {
  const entries = new EntryList(A.field), width = widthOf(A.field);
  for (let j = 0; j < A.cols; j++) {
    for (let p = A.pointers[j]; p < A.pointers[j + 1]; p++) {
      entries.add(rowPlaces[A.indices[p]], colPlaces[j], A.values[p * width], A.values[p * width + 1]);
    }
  }
  return entries.compress(rows, cols);
}

/** Whether two lists name the same DOFs in the same order. */
export function sameLabels(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((label, i) => label === b[i]);
}

type Matrices = Record<string, LoadedMatrix | undefined>;

/**
 * Puts the square matrices that have labels on the same DOFs: all that any of them lists, ascending if each list
 * ascends, or else in the order of first mention. A matrix is zero at the DOFs that it does not list.
 */
export function aligned<M extends Matrices>(matrices: M): { matrices: M; labels?: string[] } {
  const labelled = Object.entries(matrices).flatMap(([name, file]) =>
    file?.labels && file.matrix.rows === file.matrix.cols && !file.columnLabels
      ? [{ name, file, own: file.labels }]
      : []
  );
  const [first] = labelled;
  const result: Matrices = { ...matrices };
  for (const [name, file] of first ? Object.entries(matrices) : []) {
    if (!file || file.labels) continue;
    const notice = `${name} has no labels, so its rows were taken to be in the order of ${first.name}'s.`;
    result[name] = { ...file, notices: [...file.notices, notice] };
  }
  if (labelled.every(({ own }) => sameLabels(own, first.own))) {
    return { matrices: result as M, labels: first?.own };
  }

  const names = labelled.map(({ name }) => name).join(" and "), firstSet = new Set(first.own);
  const cure = "Export them from the same model, with the same constraints.";
  for (const { name, own } of labelled) {
    if (new Set(own).size < own.length) {
      throw new InputError(
        `${names} list different DOFs, which cannot be matched because the labels of ${name} repeat. ${cure}`,
      );
    }
    if (own.length > 0 && !own.some((label) => firstSet.has(label))) {
      throw new InputError(
        `${first.name} and ${name} have no DOF in common: one lists ${listLabels(first.own)}, the other ${
          listLabels(own)
        }. ${cure}`,
      );
    }
  }
  const keyOf = (label: string): number => {
    const dof = parseLabel(label);
    return dof ? dofKey(dof.node, dof.direction) : NaN;
  };
  const labels = [...new Set(labelled.flatMap(({ own }) => own))];
  if (
    labelled.every(({ own }) =>
      own.every((label, i) => keyOf(label) > (i > 0 ? keyOf(own[i - 1]) : -Infinity))
    )
  ) {
    labels.sort((a, b) => keyOf(a) - keyOf(b));
  }
  const places = new Map(labels.map((label, i) => [label, i]));
  for (const { name, file, own } of labelled.filter(({ own }) => !sameLabels(own, labels))) {
    // Dampers may sit at a few nodes only.
    if (name !== "C") requireLastDofs(name, file, labels);
    const listed = new Set(own), absent = labels.filter((label) => !listed.has(label));
    const change = absent.length > 0
      ? `${name} does not list ${listLabels(absent)}, and is zero there`
      : `${name} was reordered`;
    result[name] = {
      ...file,
      labels,
      matrix: moved(file.matrix, [labels.length, labels.length], own.map((label) => places.get(label)!)),
      notices: [...file.notices, `${names} list different DOFs, and were aligned by label: ${change}.`],
    };
  }
  return { matrices: result as M, labels };
}
