/** Signs that a file which states no size has lost its last lines. */
import { InputError } from "../errors.ts";
import type { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { fileError } from "./file_errors.ts";
import type { LoadedMatrix } from "./format.ts";
import { listLabels, parseLabel } from "./labels.ts";

/** The comment by which a DMIG or Abaqus file says that it is whole. */
export const END_OF_DATA = "End of data";

/** Whether the text of a comment is this one, in any letter case. */
export function says(comment: string, text: string): boolean {
  return comment.replace(/^[$*]+/, "").trim().toLowerCase() === text.toLowerCase();
}

/** What to do about a file that seems cut short. If it is not, `line` tells Ritz so. */
export function cutCure(line: string): string {
  return `Export or copy it again; or, if it is whole, add the line "${line}" at its end.`;
}

/** A file that stops early lacks the last diagonal entries, though other entries have reached their rows. */
export function requireLastDiagonal(path: string, A: SparseMatrix, lastDof: string, cure: string): void {
  const last = A.cols - 1, end = A.pointers[A.cols];
  if (last < 0 || (end > A.pointers[last] && A.indices[end - 1] === last)) return;
  throw fileError(
    path,
    `The file seems cut short: it has no diagonal entry for its last DOF, ${lastDof}. ${cutCure(cure)}`,
  );
}

/**
 * Refuses a matrix whose file may be cut short, and stops before the last of the model's `labels`. Only directions
 * that it has at no node may be missing from the last one, as rotations are from a lumped mass.
 */
export function requireLastDofs(name: string, file: LoadedMatrix, labels: readonly string[]): void {
  const { labels: own = [], missingEnd } = file;
  if (missingEnd === undefined || own.length === 0) return;
  const lastNode = parseLabel(own.at(-1)!)?.node, lacking = labels.slice(labels.indexOf(own.at(-1)!) + 1);
  const directions = new Set(own.map((label) => parseLabel(label)?.direction));
  if (lacking.map(parseLabel).every((dof) => dof?.node === lastNode && !directions.has(dof?.direction))) {
    return;
  }
  throw new InputError(
    `The file of ${name} seems cut short: it stops before the last DOFs, ${listLabels(lacking)}. ${
      cutCure(missingEnd)
    }`,
  );
}
