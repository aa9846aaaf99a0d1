/** The two kinds of table, filled line by line. */
import type { Complex } from "../linalg/field.ts";
import { range } from "../linalg/indices.ts";
import type { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { assemble } from "./assemble.ts";
import { cellsOf, isGrouped, isMeantAsNumber, numberIn } from "./csv_cells.ts";
import type { Layout, TripletColumns } from "./csv_layout.ts";
import { EntryList } from "./entry_list.ts";
import { fileError, quoted } from "./file_errors.ts";
import type { LoadedMatrix } from "./format.ts";
import { LIMITS } from "./limits.ts";

/** A line of the file, and its number from 1. */
export interface Line {
  text: string;
  number: number;
}

/** A number whose one point or comma may as well set off thousands. */
const MAYBE_GROUPED = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

/** The numbers of a table, which must all have the same decimal mark. */
export abstract class Table {
  protected entries = new EntryList("real");
  protected line = 0;
  /** The number of rows added. */
  protected count = 0;
  /** The first number with a decimal mark, and whether any shows that the mark is not one of thousands. */
  #marked?: { cell: string; line: number; isComma: boolean };
  #isCertain = false;

  constructor(readonly path: string, readonly layout: Layout, readonly notices: string[]) {}

  protected abstract addCells(cells: string[], text: string): void;
  protected abstract result(): Omit<LoadedMatrix, "notices">;

  /** Adds the next row. */
  add({ text, number }: Line): void {
    const cells = cellsOf(text, this.layout.separator);
    this.line = number;
    this.addCells(cells, text);
    this.count++;
  }

  /** The matrix of all the rows. */
  finish(): LoadedMatrix {
    const { path, notices, layout: { separator } } = this, marked = this.#marked;
    if (marked && !this.#isCertain && marked.isComma !== (separator === ";")) {
      throw fileError(
        path,
        `The ${marked.isComma ? "comma" : "point"} in ${
          quoted(marked.cell)
        } may set off decimals or thousands. ` +
          "Save the numbers in scientific format.",
        marked.line,
      );
    }
    return { ...this.result(), notices };
  }

  protected error(message: string): Error {
    return fileError(this.path, message, this.line);
  }

  protected value(cell: string): number | Complex {
    const value = numberIn(cell);
    if (value === undefined && (isGrouped(cell) || !isMeantAsNumber(cell))) {
      const cure = isGrouped(cell)
        ? "Save the numbers without separators of thousands."
        : "Correct it, or remove what is not part of the matrix.";
      throw this.error(
        cell === "" ? "A cell is empty. Write 0 for a zero." : `${quoted(cell)} is not a number. ${cure}`,
      );
    }
    if (!(typeof value === "object" ? [value.re, value.im].every(Number.isFinite) : Number.isFinite(value))) {
      throw this.error(`${quoted(cell)} is not a finite number. Check the model that was exported.`);
    }
    const isComma = cell.includes(",");
    if (isComma || cell.includes(".")) {
      const first = this.#marked ??= { cell, line: this.line, isComma };
      if (first.isComma !== isComma) {
        throw this.error(
          `${quoted(cell)} and ${quoted(first.cell)} in line ${first.line} have different decimal marks. ` +
            "Save the numbers with one, and without separators of thousands.",
        );
      }
      this.#isCertain ||= !MAYBE_GROUPED.test(cell);
    }
    return value!;
  }

  protected put(i: number, j: number, value: number | Complex): void {
    if (this.entries.count === LIMITS.entries) throw this.error(`The limit is ${LIMITS.entries} entries.`);
    if (typeof value === "number") return this.entries.add(i, j, value);
    if (this.entries.field === "real") this.entries = this.entries.toComplex();
    this.entries.add(i, j, value.re, value.im);
  }

  protected assembled(rows: number, cols: number): SparseMatrix {
    return assemble(this.entries, { rows, cols, symmetry: "general" }, this.path, this.notices);
  }
}

/** The matrix without its first `top` rows and `left` columns. */
function trimmed(A: SparseMatrix, top: number, left: number): SparseMatrix {
  return top + left === 0 ? A : A.block(range(top, A.rows), range(left, A.cols));
}

/** Whether the rows are distinct pairs of indices, both of which run through the same numbers from 0 or 1. */
function listsPlaces(A: SparseMatrix): boolean {
  if (A.cols !== 2 || A.rows < 3 || A.field !== "real" || !A.values.every(Number.isInteger)) return false;
  const table = A.toDense(), [i, j] = [table.column(0), table.column(1)], used = new Set(i);
  const base = used.has(0) ? 0 : 1;
  // Zeros and ones alone are likelier the inputs of a system.
  return used.size + base > 2 && range(base, base + used.size).every((k) => used.has(k)) &&
    used.symmetricDifference(new Set(j)).size === 0 &&
    new Set(Array.from(i, (row, k) => row * (used.size + 1) + j[k])).size === A.rows;
}

/** A row of the matrix on each line. */
export class DenseTable extends Table {
  readonly #labels: string[] = [];
  #width = 0;
  /** Whether every row ends in a separator. */
  #endsEmpty = true;

  /** If the file `isDeclared` dense, a first row or column that counts up is part of the matrix. */
  constructor(path: string, layout: Layout, notices: string[], readonly isDeclared: boolean) {
    super(path, layout, notices);
  }

  protected addCells(cells: string[], text: string): void {
    const { separator } = this.layout;
    this.#endsEmpty &&= separator !== " " && text.replace(/[ "]+$/, "").endsWith(separator);
    if (this.count === 0) this.#width = cells.length;
    if (cells.length !== this.#width) {
      throw this.error(
        `Expected ${this.#width} cells as in the first row, found ${cells.length}: ${
          quoted(cells.join(", "))
        }. ` +
          "Fill in what is missing, or remove what is not part of the matrix.",
      );
    }
    if (this.count === LIMITS.order) throw this.error(`The limit is ${LIMITS.order} rows.`);
    if (/^(total|sum)s?:?$/i.test(cells[0])) throw this.error("This seems to be a row of sums. Remove it.");
    if (this.layout.isLabelled) this.#labels.push(cells.shift()!);
    cells.forEach((cell, j) => {
      const value = this.value(cell);
      if (typeof value === "object" && this.entries.field === "real") this.entries = this.entries.toComplex();
      if (typeof value === "number" ? value !== 0 : value.re !== 0 || value.im !== 0) {
        this.put(this.count, j, value);
      }
    });
  }

  protected result(): Omit<LoadedMatrix, "notices"> {
    const { path, notices, layout: { isLabelled, above } } = this, labels = this.#labels;
    const A = this.assembled(this.count, this.#width - (isLabelled ? 1 : 0)), { rows, cols } = A;
    const countsUp = (length: number, bases: number[], at: (k: number) => number): boolean =>
      length > 1 && bases.some((base) => range(0, length).every((k) => at(k) === base + k));
    const mayTrim = !this.isDeclared && A.field === "real";
    const top = mayTrim && above === 0 && rows === cols + 1 && countsUp(cols, [0], (j) => A.get(0, j));
    const left = mayTrim && above > 0 && !isLabelled && cols === rows + 1 &&
      countsUp(rows, [0, 1], (i) => A.get(i, 0));
    if (!this.isDeclared && !top && !left) this.#requireValues(A);
    if (top || left) {
      notices.push(
        `The first ${top ? "row" : "column"} of ${path} only counts up, and was left out. ` +
          'If it is part of the matrix, make the first line "# dense".',
      );
    }
    if (labels.some(Boolean)) notices.push(`The first column of ${path} was read as labels.`);
    const hasLabels = isLabelled && labels.every(Boolean) &&
      !countsUp(rows, [0, 1], (i) => Number(labels[i]));
    return { matrix: trimmed(A, Number(top), Number(left)), ...(hasLabels && { labels }) };
  }

  #requireValues(A: SparseMatrix): void {
    const fault = this.#endsEmpty && A.rows === A.cols + 1
      ? "The last column of this square table is empty. Write 0 for a zero"
      : listsPlaces(A) &&
        "These two columns seem to be the places of entries without their values. Add the values";
    if (!fault) return;
    throw fileError(
      this.path,
      `${fault}; or, if the matrix is ${A.rows} x ${A.cols}, make the first line "# dense".`,
    );
  }
}

/** An entry on each line. The largest indices give the size. They count from 1, unless one of them is 0. */
export class TripletTable extends Table {
  #least = 1;
  #lastRow = 0;
  #lastColumn = 0;
  #first?: { numbers: unknown[]; line: number };

  /** Without `named` columns they are row, column and value. */
  constructor(path: string, layout: Layout, notices: string[], readonly named?: TripletColumns) {
    super(path, layout, notices);
  }

  #index(cell: string, what: string): number {
    const index = numberIn(cell);
    if (typeof index === "number" && Number.isInteger(index) && index >= 0 && index <= LIMITS.order) {
      return index;
    }
    throw this.error(
      `The ${what} must be a whole number up to the limit of ${LIMITS.order}, but it is ${quoted(cell)}. ` +
        (this.named ? "Correct it." : 'If the rows are those of a matrix, make the first line "# dense".'),
    );
  }

  protected addCells(cells: string[]): void {
    const { row, column, re, im, others = [] } = this.named ?? { row: 0, column: 1, re: 2 };
    const least = Math.max(row, column, re, im ?? 0) + 1, most = Math.max(least, (others.at(-1) ?? 0) + 1);
    if (cells.length < least || cells.length > most) {
      throw this.error(
        `Expected ${most} cells for an entry, found ${cells.length}: ${
          quoted(cells.join(", "))
        }. Correct the row.`,
      );
    }
    const stray = others.find((k) => isMeantAsNumber(cells[k] ?? ""));
    if (stray !== undefined) {
      throw this.error(
        `Column ${stray + 1} holds a number. Remove the column, or head it "imaginary" if it is that part.`,
      );
    }
    const i = this.#index(cells[row], "row"), j = this.#index(cells[column], "column");
    let value = this.value(cells[re]);
    if (im !== undefined) {
      const imaginary = this.value(cells[im]);
      if (typeof value !== "number" || typeof imaginary !== "number") {
        throw this.error("Both parts must be real.");
      }
      value = { re: value, im: imaginary };
    }
    this.#first ??= { numbers: [i, j, value], line: this.line };
    this.#least = Math.min(this.#least, i, j);
    this.#lastRow = Math.max(this.#lastRow, i);
    this.#lastColumn = Math.max(this.#lastColumn, j);
    this.put(i, j, value);
  }

  protected result(): Omit<LoadedMatrix, "notices"> {
    const { path, named } = this,
      base = this.#least,
      sizes = [this.#lastRow + 1 - base, this.#lastColumn + 1 - base];
    if (!named && this.#first?.numbers.join() === [this.#lastRow, this.#lastColumn, this.count - 1].join()) {
      const cure = 'Remove it; or, if it is an entry, put the headings "row,column,value" above it.';
      throw fileError(
        path,
        `This line seems to give the sizes and the number of entries. ${cure}`,
        this.#first.line,
      );
    }
    this.notices.push(
      `${path} was read as entries counted from ${base}, of a ${sizes.join(" x ")} matrix.` +
        (named ? "" : ' If its rows are those of a matrix, make the first line "# dense".'),
    );
    return { matrix: trimmed(this.assembled(sizes[0] + base, sizes[1] + base), base, base) };
  }
}
