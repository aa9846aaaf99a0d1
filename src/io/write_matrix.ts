/** Writes matrices in any format that has a writer. */
import { basename, dirname, extname } from "node:path";
import { InputError } from "../errors.ts";
import { type MatrixInput, toSparse } from "../linalg/convert.ts";
import { finiteMatrix } from "../linalg/dense/checks.ts";
import { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { finiteSparse, isHermitian } from "../linalg/sparse/norms.ts";
import { csvWriter } from "./csv_writer.ts";
import { dmigWriter } from "./dmig_writer.ts";
import { quoted } from "./file_errors.ts";
import type { MatrixWriter, NamedMatrix } from "./format.ts";
import { hashed } from "./hashes.ts";
import { matlabWriter } from "./matlab.ts";
import { formatMatrixMarket } from "./matrix_market_writer.ts";
import { npzWriter } from "./numpy.ts";
import { type FileContent, writeFiles } from "./output.ts";
import { output4BinaryWriter, output4Writer } from "./output4_writer.ts";
import { formatStoredLabels, labelsPath } from "./stored_labels.ts";

const matrixMarketWriter: MatrixWriter = {
  id: "matrix-market",
  extensions: [".mtx", ".mm"],
  holdsSeveral: false,
  holdsLabels: false,
  format: ([{ matrix, symmetric, comment }]) => formatMatrixMarket(matrix, { symmetric, comment }),
};

/** Of those that share an extension, the first is the one that it implies. */
export const WRITERS: readonly MatrixWriter[] = [
  matrixMarketWriter,
  matlabWriter,
  npzWriter,
  csvWriter,
  output4Writer,
  output4BinaryWriter,
  dmigWriter,
];

function choices(): string {
  return WRITERS.map(({ id, extensions }) => `${id} (${extensions[0]})`).join(", ");
}

/** The writer of this id, or of this extension without its dot. */
export function writerNamed(format: string): MatrixWriter {
  const word = format.toLowerCase();
  const writer = WRITERS.find(({ id }) => id === word) ??
    WRITERS.find(({ extensions }) => extensions.includes(`.${word}`));
  if (writer) return writer;
  throw new InputError(`Ritz writes no format ${quoted(format)}. The formats are ${choices()}.`);
}

/** The writer of `format`, or else the one that the extension of `path` implies. */
export function writerFor(path: string, format?: string): MatrixWriter {
  if (format !== undefined) return writerNamed(format);
  const writer = WRITERS.find(({ extensions }) => extensions.includes(extname(path).toLowerCase()));
  if (writer) return writer;
  throw new InputError(`The extension of ${path} names no format. Give --format, one of ${choices()}.`);
}

/** The file `name` with these matrices, and then that of their labels if it needs one. Write them in this order. */
export function matrixFiles(
  name: string,
  writer: MatrixWriter,
  matrices: readonly NamedMatrix[],
  notices: string[],
): Record<string, FileContent> {
  const content = writer.format(matrices, notices);
  if (writer.holdsLabels || !matrices.some(({ labels, columnLabels }) => labels ?? columnLabels)) {
    return { [name]: content };
  }
  let hash = "";
  return {
    [name]: hashed(content, (sha256) => hash = sha256),
    [labelsPath(name)]: (function* (): Generator<string> {
      yield formatStoredLabels(matrices, hash);
    })(),
  };
}

/** Options of `writeMatrix`. */
export interface WriteOptions {
  /** An id that `--format` takes, such as "op4-binary". The default follows from the extension. */
  format?: string;
  /** The matrix's name, in a format that has names. The default is that of the file. */
  name?: string;
  /** One for each row, such as "17.3". Those that the format has no room for go to FILE.labels. */
  labels?: readonly string[];
}

/** Writes a matrix in any format that Ritz writes, whole or not at all. Returns notices of what was changed. */
export async function writeMatrix(
  path: string,
  input: MatrixInput,
  options: WriteOptions = {},
): Promise<string[]> {
  const file = basename(path), { format, name = basename(path, extname(path)), labels } = options;
  const matrix = input instanceof SparseMatrix ? finiteSparse(input) : finiteMatrix(name, input);
  if (labels && labels.length !== matrix.rows) {
    throw new InputError(`There are ${labels.length} labels for the ${matrix.rows} rows of ${name}.`);
  }
  const symmetric = matrix.field === "real" && matrix.rows === matrix.cols &&
    isHermitian(toSparse(matrix), 0);
  const notices: string[] = [], named = { name, matrix, symmetric, labels };
  await writeFiles(dirname(path), matrixFiles(file, writerFor(path, format), [named], notices));
  return notices;
}
