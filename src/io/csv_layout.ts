/** Tells from the first lines of a table how it is separated, what stands above it, and what its columns are. */
import { cellsOf, isMeantAsNumber, numberIn, type Separator, SEPARATORS } from "./csv_cells.ts";

/** The lines that a layout is told from. */
export const SAMPLE_LINES = 40;

/** The places of the columns of a list of entries. */
export interface TripletColumns {
  row: number;
  column: number;
  re: number;
  im?: number;
  /** Those with other headings, which may hold remarks. */
  others?: number[];
}

/** How a table is laid out. */
export interface Layout {
  separator: Separator;
  /** The number of lines above the first row of numbers. */
  above: number;
  /** Whether the first cell of each row is not a number of the matrix. */
  isLabelled: boolean;
  /** Present if the headings say that each row is an entry. */
  triplets?: TripletColumns;
}

const HEADINGS = {
  row: /^(i|r|ii|rows?|row(index|idx|ind|id))$/,
  column: /^(j|c|jj|cols?|columns?|col(umn)?(index|idx|ind|id))$/,
  re: /^(v|x|s|a|aij|vals?|values?|data|entry|re|real|realpart)$/,
  im: /^(im|imag|imaginary|imaginarypart)$/,
};

/** Whether a line is a comment. A spreadsheet's error values start as comments do. */
export function isComment(line: string): boolean {
  return /^\s*"?(%|\/\/|#(?!N\/A|[A-Z/0]+[!?]))/.test(line);
}

/** The columns that a line of headings, or a comment with them, names. */
export function tripletColumns(line: string, separator: Separator): TripletColumns | undefined {
  const words = cellsOf(line.replace(/^\s*[#%]/, ""), separator).map((cell) =>
    cell.toLowerCase().replace(/[\s_.]/g, "")
  );
  const [row, column, re, im] = Object.values(HEADINGS).map((pattern) =>
    words.findIndex((word) => pattern.test(word))
  );
  const others = words.flatMap((word, k) => word === "" || [row, column, re, im].includes(k) ? [] : [k]);
  // The one heading beside "row" and "column" is that of the values, whatever it is.
  if (re < 0 && im < 0 && others.length === 1 && Math.min(row, column) >= 0 && words[row].length >= 3) {
    return { row, column, re: others[0] };
  }
  // Among other headings, single letters are likelier to name the columns of a dense matrix.
  if (Math.min(row, column, re) < 0 || (others.length > 0 && words[row].length < 3)) return undefined;
  return { row, column, re, others, ...(im >= 0 && { im }) };
}

/** Whether a line has numbers, and nothing else but for its first cell. */
function isRow([first, ...rest]: string[]): boolean {
  const filled = rest.filter(Boolean);
  return filled.length > 0 ? filled.every(isMeantAsNumber) : first !== undefined && isMeantAsNumber(first);
}

/** Whether the cells count up from 0 or from 1. */
function countUp(cells: string[]): boolean {
  return [0, 1].some((base) => cells.every((cell, k) => cell === `${base + k}`));
}

/** The layout of these lines, which are not blank and not comments; undefined if none is a row of numbers. */
export function layoutOf(lines: readonly string[]): Layout | undefined {
  for (const separator of SEPARATORS) {
    const at = lines.findIndex((line) => tripletColumns(line, separator));
    if (
      at < 0 || at === lines.length - 1 ||
      lines.slice(0, at).some((line) => isMeantAsNumber(cellsOf(line, separator)[0] ?? ""))
    ) continue;
    return { separator, above: at + 1, isLabelled: false, triplets: tripletColumns(lines[at], separator) };
  }
  // The right separator gives the most rows of several numbers. Only it keeps "1,5;2,5" from having labels.
  const tables = SEPARATORS.map((separator) => {
    const rows = lines.map((line) => cellsOf(line, separator));
    const score = rows.filter((cells) => cells.length > 1 && isRow(cells)).length;
    return { separator, rows, score };
  });
  const { separator: likeliest, rows } = tables.reduce((best, table) =>
    table.score > best.score ? table : best
  );
  // A single column has no separator, and must not get the semicolon, which suggests decimal commas.
  const separator = lines.some((line) => /[;\t,| ]/.test(line.trim())) ? likeliest : "\t";
  const numeric = rows.filter(isRow), typical = numeric[numeric.length >> 1];
  if (!typical) return undefined;
  const hasText = numeric.every((cells) => cells.length !== typical.length || !isMeantAsNumber(cells[0]));
  // A line as wide as the table that is mostly numbers is a faulty row, which must not pass for a title.
  const above = rows.findIndex((cells) =>
    cells.length === typical.length
      ? isRow(cells) || 2 * cells.filter(isMeantAsNumber).length >= cells.length - Number(hasText)
      : cells.length > 1 && cells.every(isMeantAsNumber) || (typical.length === 1 && isRow(cells))
  );
  const [corner, ...headings] = rows[above], next = rows[above + 1];
  const ascends = headings.every((cell, k) => Number(cell) > (k > 0 ? Number(headings[k - 1]) : 0));
  const hasNumberedHeadings = next !== undefined && !isMeantAsNumber(corner) &&
    (hasText
      ? corner === "" && next[0] !== ""
      : corner === "" && headings[0] === next[0] && ascends || countUp(headings));
  if (hasNumberedHeadings) return { separator, above: above + 1, isLabelled: true };
  const heading = rows[above - 1];
  // Below text headings, numbers label the rows if the corner is empty.
  const isNumbered = heading?.length === typical.length && heading[0] === "";
  return { separator, above, isLabelled: hasText || isNumbered };
}

/** Whether a cell could be an index. */
export function isIndex(cell: string): boolean {
  const value = numberIn(cell);
  return typeof value === "number" && Number.isInteger(value) && value >= 0;
}
