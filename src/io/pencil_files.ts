/** Pencils from their files: a problem file of kind "pencil", or the matrices themselves. */
import { z } from "zod";
import type { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { loneTriangle } from "../problems/matrix_checks.ts";
import { pencil, type PencilProblem } from "../problems/pencil.ts";
import { aligned } from "./alignment.ts";
import { type MatrixPair, sourcesOf } from "./matrix_pair.ts";
import { blaming, kindReader, matrixField, withNotices } from "./problem_kind.ts";

/** The reader of problem files of kind "pencil". */
export const readPencilFile = kindReader(
  { A: matrixField, B: matrixField.optional(), hermitian: z.boolean().optional() },
  async ({ A, B, ...fields }, load) =>
    pencil({ ...fields, A: await load("A", A), B: B === undefined ? undefined : await load("B", B) }),
);

/** Half of a symmetric matrix has other eigenvalues than the whole, and nothing else would show the mistake. */
function triangleNotice(A: SparseMatrix): string[] {
  const triangle = loneTriangle(A);
  if (!triangle) return [];
  return [
    `A is ${triangle} triangular, and is solved as such. If it is one half of a symmetric matrix, ` +
    "label the file symmetric, or give --kind structure.",
  ];
}

/** The pencil of these matrices. */
export async function pencilFromMatrices(pair: MatrixPair, name: string): Promise<PencilProblem> {
  return await blaming(sourcesOf(pair), () => {
    const { A, B } = aligned({ A: pair[0], B: pair[1] }).matrices;
    return withNotices(pencil({ name, A: A.matrix, B: B?.matrix }), [
      ...A.notices,
      ...B?.notices ?? [],
      ...triangleNotice(A.matrix),
    ]);
  });
}
