/** Damped structures from their files: a problem file of kind "damped", or the three matrices. */
import { basename } from "node:path";
import { z } from "zod";
import type { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { damped, type DampedProblem, type SubstructureInput } from "../problems/damped.ts";
import { aligned } from "./alignment.ts";
import { blaming, kindReader, matrixField, withNotices } from "./problem_kind.ts";
import { readMatrix } from "./read_matrix.ts";

const integers = z.array(z.int()).optional(), optionalMatrix = matrixField.optional();

const fields = {
  substructures: z.array(
    z.strictObject({ K: matrixField, M: matrixField, C: optionalMatrix, dofs: integers, L: optionalMatrix }),
  ).optional(),
  K: optionalMatrix,
  M: optionalMatrix,
  C: optionalMatrix,
  partition: integers,
  response: z.strictObject({ load: z.int(), at: z.int() }).optional(),
};

/** The reader of problem files of kind "damped". */
export const readDampedFile = kindReader(
  fields,
  async ({ substructures: listed, K, M, C, ...others }, load) => {
    const optional = async (field: string, source: typeof K): Promise<SparseMatrix | undefined> =>
      source === undefined ? undefined : await load(field, source);
    const substructures: SubstructureInput[] = [];
    for (const [s, part] of listed?.entries() ?? []) {
      const place = `substructures[${s}]`;
      substructures.push({
        K: await load(`${place}.K`, part.K),
        M: await load(`${place}.M`, part.M),
        C: await optional(`${place}.C`, part.C),
        L: await optional(`${place}.L`, part.L),
        dofs: part.dofs,
      });
    }
    const assembled = { K: await optional("K", K), M: await optional("M", M), C: await optional("C", C) };
    return damped({ ...others, ...assembled, substructures: listed && substructures });
  },
);

/** The assembled structure whose K, M and C are in these files, in that order. */
export async function dampedFromMatrices(paths: readonly string[]): Promise<DampedProblem> {
  const given = {
    K: await readMatrix(paths[0]),
    M: await readMatrix(paths[1]),
    C: await readMatrix(paths[2]),
  };
  const files = Object.values((await blaming(paths.join(", "), () => aligned(given))).matrices);
  const [K, M, C] = files.map(({ matrix }) => matrix), name = basename(paths[0]).replace(/(?<=.)\..*$/, "");
  const problem = await blaming(paths.join(", "), () => damped({ name, K, M, C }));
  return withNotices(problem, files.flatMap(({ notices }) => notices));
}
