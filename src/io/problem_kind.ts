/** What the kinds of problem file share: their common fields, their matrices, and the way they are built. */
import { dirname, isAbsolute, join } from "node:path";
import { z } from "zod";
import { InputError } from "../errors.ts";
import { DenseMatrix } from "../linalg/dense/matrix.ts";
import { SparseMatrix } from "../linalg/sparse/matrix.ts";
import type { Problem } from "../problems/problem.ts";
import type { LoadedMatrix } from "./format.ts";
import { validated } from "./json.ts";
import { sameLabels } from "./alignment.ts";
import { readMatrix } from "./read_matrix.ts";
import { timeReading } from "./reading_time.ts";

/** DOFs of a structure by the labels of its files. They replace what a problem file says. */
export interface DofNames {
  /** Nodes ("17"), DOFs ("17.3", "17.123") or ranges of nodes ("10:20") that stay physical. */
  keep?: readonly string[];
  /** The same for the DOFs that condensation keeps. */
  masters?: readonly string[];
  /** The path of a file that labels the rows: one of ANSYS's mappings, or a label on each line. */
  labels?: string;
}

/** Validates the data of the problem file `path` and builds the problem, under `name` unless the file has one. */
export type KindReader = (
  data: unknown,
  file: { path: string; name: string; names?: DofNames },
) => Promise<Problem>;

/** The fields of every kind. `kind` and `version` are checked before a kind's own schema. */
export const commonFields = { kind: z.string(), version: z.number().optional(), name: z.string().optional() };

const rows = z.array(z.array(z.number())).superRefine((list, context) => {
  const ragged = list.findIndex((row) => row.length !== list[0].length);
  if (ragged < 0) return;
  const message = `has length ${list[ragged].length}, but the first row has length ${list[0].length}.`;
  context.addIssue({ code: "custom", path: [ragged], message });
});

const complexRows = z.strictObject({ re: rows, im: rows }).refine(
  ({ re, im }) => re.length === im.length && re[0]?.length === im[0]?.length,
  'needs "re" and "im" of the same size.',
);

/** A matrix in a problem file. */
export const matrixField = z.union(
  [z.string().refine((path) => path !== "", "is an empty path. Name a matrix file."), rows, complexRows],
  'must be a list of rows, { "re": rows, "im": rows }, or the path of a matrix file',
);

/** The file that the problem file `path` calls `source`. */
export function besideFile(path: string, source: string): string {
  return isAbsolute(source) ? source : join(dirname(path), source);
}

/** The matrix that a field of the problem file `path` holds or points to. It is real if "im" is all zero. */
export async function loadMatrix(
  field: string,
  source: z.output<typeof matrixField>,
  path: string,
): Promise<LoadedMatrix> {
  if (typeof source === "string") {
    return await blaming(`${path}, "${field}"`, () => readMatrix(besideFile(path, source)));
  }
  const { re, im } = Array.isArray(source) ? { re: source, im: [] } : source;
  const isComplex = im.some((row) => row.some((value) => value !== 0));
  const dense = DenseMatrix.zeros(re.length, re[0]?.length ?? 0, isComplex ? "complex" : "real");
  re.forEach((row, i) => row.forEach((value, j) => dense.set(i, j, value, im[i]?.[j])));
  return { matrix: SparseMatrix.fromDense(dense), notices: [] };
}

/** Gives the matrix that a field holds or points to. `field` names it in messages, as in "factors[2]". */
export type MatrixLoader = (field: string, source: z.output<typeof matrixField>) => Promise<SparseMatrix>;

/**
 * The reader of a kind that has these fields besides the common ones. `build` gets them checked, with the problem's
 * name. Its `InputError`s are given the file's name, and the notices of the matrix files go to the problem.
 */
export function kindReader<Shape extends z.ZodRawShape>(
  shape: Shape,
  build: (
    fields: z.output<z.ZodObject<Shape>> & { name: string },
    load: MatrixLoader,
  ) => Problem | Promise<Problem>,
): KindReader {
  const schema: z.ZodType<Record<string, unknown>> = z.strictObject({ ...commonFields, ...shape });
  return async (data, { path, name }) => {
    const { kind: _kind, version: _version, ...fields } = await timeReading(() =>
      validated(schema, data, path)
    );
    const notices: string[] = [];
    const labelled = new Map<string, { field: string; labels: string[] }>();
    const load: MatrixLoader = async (field, source) => {
      const file = await loadMatrix(field, source, path), { labels, matrix: { rows, cols } } = file;
      if (labels && rows === cols) {
        // Square matrices of one size in one object share their DOFs.
        const group = `${rows} ${field.slice(0, field.lastIndexOf(".") + 1)}`,
          first = labelled.get(group) ?? { field, labels };
        labelled.set(group, first);
        if (!sameLabels(first.labels, labels)) {
          throw new InputError(
            `"${first.field}" and "${field}" list different DOFs. Export both on the same DOFs, in one order.`,
          );
        }
      }
      notices.push(...file.notices);
      return file.matrix;
    };
    const named = { name, ...fields } as Parameters<typeof build>[0];
    return withNotices(await blaming(path, () => build(named, load)), notices);
  };
}

/** Runs a step, and puts `place` before the message of its `InputError`, unless it is there. */
export async function blaming<T>(place: string, step: () => T | Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (error) {
    if (error instanceof InputError && !error.message.startsWith(`${place}, `)) {
      error.message = `${place}: ${error.message}`;
    }
    throw error;
  }
}

/** The problem with the notices of its readers before its own. */
export function withNotices<P extends Problem>(problem: P, notices: readonly string[]): P {
  return { ...problem, notices: [...new Set([...notices, ...problem.notices])] };
}
