/** Structures from their files: a problem file of kind "structure", or the matrices themselves. */
import { z } from "zod";
import { InputError } from "../errors.ts";
import { isHermitian } from "../linalg/sparse/norms.ts";
import { EXPORT_ROUNDING } from "../problems/matrix_checks.ts";
import { type Structure, structure, type StructureInput } from "../problems/structure.ts";
import { aligned } from "./alignment.ts";
import { calculixRole, calculixSibling } from "./calculix.ts";
import { fileError } from "./file_errors.ts";
import type { LoadedMatrix } from "./format.ts";
import { validated } from "./json.ts";
import { readLabels } from "./label_files.ts";
import { rowsNamed } from "./labels.ts";
import { type MatrixPair, readSourced, type SourcedMatrix, sourcesOf } from "./matrix_pair.ts";
import {
  besideFile,
  blaming,
  commonFields,
  type DofNames,
  type KindReader,
  loadMatrix,
  matrixField,
  withNotices,
} from "./problem_kind.ts";

const integers = z.array(z.int());
const dofs = z.array(
  z.union(
    [z.int(), z.string()],
    'must be a whole number, or a text such as "17" or "17.3" that names a node',
  ),
);

const schema = z.strictObject({
  ...commonFields,
  K: matrixField,
  M: matrixField.optional(),
  C: matrixField.optional(),
  masters: dofs.optional(),
  keep: dofs.optional(),
  partition: integers.optional(),
  tree: z.strictObject({ label: integers, parent: integers }).optional(),
  labels: z.union(
    [z.array(z.string()), z.string()],
    "must be a list of texts, or the path of a file of labels",
  ).optional(),
});

type Loaded = LoadedMatrix & { format?: string };

/** What a problem file or the caller says besides the matrices. */
interface Fields extends Pick<StructureInput, "name" | "partition" | "tree"> {
  masters?: readonly (number | string)[];
  keep?: readonly (number | string)[];
  labels?: readonly string[] | string;
}

/** The reader of problem files of kind "structure". */
export const readStructureFile: KindReader = async (data, { path, name, names }) => {
  const { K, M, C, ...fields } = validated(schema, data, path);
  const matrices = {
    K: await loadMatrix("K", K, path),
    M: M === undefined ? undefined : await loadMatrix("M", M, path),
    C: C === undefined ? undefined : await loadMatrix("C", C, path),
  };
  const labels = typeof fields.labels === "string" ? besideFile(path, fields.labels) : fields.labels;
  return await blaming(path, () => structureOf(matrices, { name, ...fields, labels, ...names }));
};

/** Whether a matrix is CalculiX's stiffness, with the mass beside it. */
export async function hasMassBeside({ format, source }: SourcedMatrix): Promise<boolean> {
  return format === "calculix" && await calculixSibling(source, "mas") !== undefined;
}

/** The structure of these matrices. If there is only K, CalculiX's M may lie beside it. */
export async function structureFromMatrices(
  [K, given]: MatrixPair,
  name: string,
  names?: DofNames,
): Promise<Structure> {
  const role = K.format === "calculix" ? calculixRole(K.source) : undefined;
  if (role === "mas" && calculixRole(given?.source ?? "") !== "mas") {
    throw fileError(K.source, "This is CalculiX's mass matrix. Give the stiffness, the .sti file, first.");
  }
  const beside = given ? undefined : role && await calculixSibling(K.source, "mas");
  const M = beside === undefined ? given : await readSourced(beside);
  if (!M) return await blaming(K.source, () => structureOf({ K }, { name, ...names }));
  if (!given) M.notices.unshift(`M was read from ${M.source}, which lies beside K.`);
  try {
    return await blaming(sourcesOf([K, M]), () => structureOf({ K, M }, { name, ...names }));
  } catch (error) {
    if (error instanceof InputError && [K, M].some(suitsOnlyPencil)) {
      error.message += " To solve A x = lambda B x for any square matrices, give --kind pencil.";
    }
    throw error;
  }
}

function suitsOnlyPencil({ matrix }: Loaded): boolean {
  return matrix.rows === matrix.cols && (matrix.field === "complex" || !isHermitian(matrix, EXPORT_ROUNDING));
}

async function structureOf(given: { K: Loaded; M?: Loaded; C?: Loaded }, fields: Fields): Promise<Structure> {
  const { matrices: { K, M, C }, labels: exported } = aligned(given), order = K.matrix.rows;
  requireLastRow("M", M, order);
  requireLastRow("C", C, order);
  const notices = [K, M, C].flatMap((file) => file?.notices ?? []);
  if (!M) notices.push("No mass matrix was given, so M is the identity.");
  const labels = typeof fields.labels === "string"
    ? await readLabels(fields.labels, order, notices)
    : fields.labels ?? exported;
  const masters = fields.masters && rowsNamed("masters", fields.masters, labels);
  const keep = fields.keep && rowsNamed("kept DOFs", fields.keep, labels);
  return withNotices(
    structure({ ...fields, K: K.matrix, M: M?.matrix, C: C?.matrix, labels, masters, keep }),
    notices,
  );
}

/** Abaqus's COORDINATE layout states no order, so empty last rows cannot be told from a file that is cut short. */
function requireLastRow(name: string, file: Loaded | undefined, order: number): void {
  if (file?.format !== "abaqus-coordinate" || file.matrix.rows >= order) return;
  const { rows } = file.matrix;
  throw new InputError(
    `The sizes differ: ${name} is ${rows} x ${rows}, but K has order ${order}. If the file of ${name} is whole and its last rows are ` +
      `zero, add the line "${order} ${order} 0.0" to it.`,
  );
}
