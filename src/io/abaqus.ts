/** The two layouts of Abaqus's `*MATRIX OUTPUT`. Neither has a header, and both end in .mtx. */
import type { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { assemble } from "./assemble.ts";
import { calculixRole } from "./calculix.ts";
import { END_OF_DATA, requireLastDiagonal, says } from "./cut_files.ts";
import { DofEntries } from "./dof_entries.ts";
import { EntryList } from "./entry_list.ts";
import { quoted } from "./file_errors.ts";
import type { MatrixFormat } from "./format.ts";
import { FortranText } from "./fortran_text.ts";
import type { InputFile } from "./input_file.ts";
import { dofKey, labelOfKey } from "./labels.ts";
import { LIMITS } from "./limits.ts";
import { LineScanner } from "./line_scanner.ts";
import { headText } from "./text.ts";

const LAST_NODE = 2 ** 31 - 1;

/** The lines of the head that have content, less the last, which may be a part of one. */
function headLines(file: InputFile): string[] {
  const lines = headText(file).split(/[\r\n]/);
  if (lines.length > 1) lines.pop();
  return lines.map((line) => line.trim()).filter((line) => line !== "" && !line.startsWith("**"));
}

/** The reader of `FORMAT=COORDINATE`: lines of `row column value`, for both triangles. */
export const abaqusCoordinate: MatrixFormat = {
  id: "abaqus-coordinate",
  description: 'Abaqus COORDINATE (lines of "row column value" for both triangles)',
  recognises(file) {
    const lines = headLines(file), places = lines.map((line) => /^(\d+)\s+(\d+)\s+[^\s,;]+$/.exec(line));
    // Whole numbers alone may be the sizes of a Matrix Market file that has lost its banner.
    if (calculixRole(file.path) || !places[0] || /^(?!1\s+1\s)[\d\s]+$/.test(lines[0])) return false;
    // Three lines may be a dense matrix.
    if (lines.length === 3 && places[0][1] !== places[0][2]) return false;
    // An upper triangle is CalculiX's.
    const offsets = places.map((place) => place ? Number(place[1]) - Number(place[2]) : 0);
    return offsets.some((offset) => offset > 0) || offsets.every((offset) => offset === 0);
  },
  async read(file) {
    const notices: string[] = [], text = new LineScanner(file, notices), entries = new EntryList("real");
    let order = 0;
    if (!/\.\d{9,}e[+-]\d+$/i.test(headLines(file)[0])) {
      notices.push(
        `${file.path} has no header, and was read as lines of "row column value", counted from 1.`,
      );
    }
    text.skipComments("*");
    await text.eachLine('"row, column, value"', () => {
      const i = text.integer("row", 1, LIMITS.order), j = text.integer("column", 1, LIMITS.order);
      if (entries.count === LIMITS.entries) throw text.error(`The limit is ${LIMITS.entries} entries.`);
      entries.add(i - 1, j - 1, text.value());
      order = Math.max(order, i, j);
    });
    const matrix = assemble(entries, { rows: order, cols: order, symmetry: "general" }, file.path, notices);
    requireLastDiagonal(file.path, matrix, `row ${order}`, `${order} ${order} 0.0`);
    return { matrix, notices };
  },
};

const NODE_LINE = /^(-?\d+\s*,\s*[1-9]\d?)\s*,\s*(-?\d+\s*,\s*[1-9]\d?)\s*,[^,]+,?$/;

/** The reader of `FORMAT=MATRIX INPUT`: lines of `row node, DOF, column node, DOF, value`. */
export const abaqusMatrixInput: MatrixFormat = {
  id: "abaqus-matrix-input",
  description: 'Abaqus MATRIX INPUT (lines of "node, DOF, node, DOF, value")',
  recognises(file) {
    // A table of five columns may look the same, so it takes a diagonal entry, and a name that does not say CSV.
    const matches = headLines(file).slice(0, 100).map((line) => NODE_LINE.exec(line.replace(/\s+/g, "")));
    return !/\.csv(\.gz)?$/i.test(file.path) && Boolean(matches[0]) &&
      matches.some((match) => match && match[1] === match[2]);
  },
  async read(file) {
    const { path } = file,
      notices: string[] = [],
      text = new FortranText(file, notices),
      listed = new DofEntries(path);
    const keyOf = (node: string, dof: string): number =>
      dofKey(text.whole(node, "node", -LAST_NODE, LAST_NODE), text.whole(dof, "DOF", 1, 99));
    const layout = '"node, DOF, node, DOF, value"';
    let previous = "", isWhole = false;
    await text.eachLine(layout, () => {
      const line = text.rest(), fields = line.replace(/,$/, "").split(",").map((field) => field.trim());
      if (line.startsWith("**")) return void (isWhole ||= says(line, END_OF_DATA));
      isWhole = false;
      if (fields.length !== 5) {
        throw text.error(`Expected ${layout}, found ${quoted(line)}. Correct the file or export it again.`);
      }
      const value = fields[4], digits = (number: string): number => number.replace(/\D/g, "").length;
      if (text.isUnterminated && digits(value) < digits(previous)) {
        throw text.error(
          `The file is cut short: its last number, ${
            quoted(value)
          }, has fewer digits than the one before and no ` +
            "line end. Export or copy it again, or end the line if the number is right.",
        );
      }
      listed.add(keyOf(fields[0], fields[1]), keyOf(fields[2], fields[3]), text.real(previous = value));
    });
    const keys = listed.ascending(listed.rowKeys, listed.columnKeys), labels = Array.from(keys, labelOfKey);
    const shape = { rows: keys.length, cols: keys.length, symmetry: "general" } as const;
    const matrix = completed(assemble(listed.numbered(keys, keys, "real"), shape, path, notices));
    if (isWhole) return { matrix, labels, notices };
    const missingEnd = `** ${END_OF_DATA}`;
    requireLastDiagonal(path, matrix, labels.at(-1)!, missingEnd);
    return { matrix, labels, notices, missingEnd };
  },
};

/** A, if it lists some entry together with its mirror image. If not, each entry stands for both. */
function completed(A: SparseMatrix): SparseMatrix {
  const entries = new EntryList("real");
  let hasPair = false;
  A.forEach((value, i, j) => {
    hasPair ||= i > j && value !== 0 && A.get(j, i) !== 0;
    entries.add(i, j, value);
  });
  return hasPair ? A : entries.compress(A.rows, A.cols, [1, 1]);
}
