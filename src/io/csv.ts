/** Tables of text: the rows of a dense matrix, or a list of entries. */
import { cellsOf } from "./csv_cells.ts";
import { isComment, isIndex, type Layout, layoutOf, SAMPLE_LINES, tripletColumns } from "./csv_layout.ts";
import { DenseTable, type Line, type Table, TripletTable } from "./csv_tables.ts";
import { fileError, quoted } from "./file_errors.ts";
import type { MatrixFormat } from "./format.ts";
import { LIMITS } from "./limits.ts";
import { LineScanner } from "./line_scanner.ts";
import { headText } from "./text.ts";

/** The comment by which a file says that it is no list of entries. */
const DENSE = /^\W*dense\W*$/i;
/** The bytes that a short line counts for in a gap. All the rows of a spreadsheet then just fit the limit. */
const LEAST_GAP = 32;
/** A line of nothing but separators, as a spreadsheet writes an empty row. */
const isEmpty = (line: string): boolean => /^[\s,;|"]*$/.test(line);

/** The reader of both kinds of table. It has no signature, and so comes last. */
export const csv: MatrixFormat = {
  id: "csv",
  description: 'CSV (the rows of the matrix, or entries under the headings "row,column,value")',
  recognises(file) {
    const text = headText(file),
      lines = text.split(/[\r\n]+/).filter((line) => !isEmpty(line) && !isComment(line));
    // A lone unfinished line without commas is likelier the stump of another format.
    return /[\r\n,;]/.test(text) && !text.includes("\0") &&
      (/\.[ct]sv(\.gz)?$/i.test(file.path) || layoutOf(lines.slice(0, SAMPLE_LINES)) !== undefined);
  },
  async read(file) {
    const { path } = file, notices: string[] = [], scanner = new LineScanner(file, notices);
    const sample: Line[] = [], comments: string[] = [];
    let table: Table | undefined, gap = 0;
    await scanner.eachLine("a row", () => {
      const line = { text: scanner.wholeLine(), number: scanner.line };
      if (isEmpty(line.text) || isComment(line.text)) {
        if (!table && comments.length < SAMPLE_LINES && !isEmpty(line.text)) comments.push(line.text);
        if ((gap += Math.max(LEAST_GAP, line.text.length)) > LIMITS.gapBytes) {
          throw scanner.error("Empty rows and comments go on for more than the limit. Remove them.");
        }
        return;
      }
      gap = 0;
      if (scanner.isUnterminated) {
        notices.push(`${path} has no line end after its last row. Check that it was not cut short there.`);
      }
      if (table) table.add(line);
      else if (sample.push(line) === SAMPLE_LINES) table = started(path, sample, comments, notices);
    });
    return (table ?? started(path, sample, comments, notices)).finish();
  },
};

/** The right kind of table, with the rows of the sample in it. */
function started(path: string, sample: Line[], comments: string[], notices: string[]): Table {
  const layout = layoutOf(sample.map(({ text }) => text));
  if (!layout) {
    throw fileError(
      path,
      "The table starts with no row of numbers. Only headings and the first column may hold text.",
    );
  }
  const rows = sample.slice(layout.above), titles = sample.slice(0, layout.above - (layout.triplets ? 1 : 0));
  const named = layout.triplets ??
    comments.map((text) => tripletColumns(text, layout.separator)).findLast(Boolean);
  const isDense = comments.some((text) => DENSE.test(text));
  if (titles.length > 0) {
    const lines = titles.length === 1 ? "the line" : `the ${titles.length} lines from`;
    notices.push(`${path} has a title or headings: ${lines} ${quoted(titles[0].text)} did not count.`);
  }
  const table = !isDense && (named || listsEntries(path, rows, layout))
    ? new TripletTable(path, layout, notices, named)
    : new DenseTable(path, layout, notices, isDense);
  for (const line of rows) table.add(line);
  return table;
}

/** Whether rows without headings are entries: three columns, of which two hold indices. */
function listsEntries(path: string, lines: Line[], { separator, isLabelled }: Layout): boolean {
  const rows = lines.map(({ text }) => cellsOf(text, separator));
  const isEntry = (cells: string[]): boolean => cells.length === 3 && isIndex(cells[0]) && isIndex(cells[1]);
  // pandas numbers the columns in a line of their own.
  const isNumbered = rows[0].join() === "0,1,2", body = isNumbered ? rows.slice(1) : rows;
  if (isLabelled || body.length === 0 || !body.every(isEntry)) return false;
  if (rows.length === 3 || (isNumbered && body.length === 3)) {
    const square = rows.slice(-3),
      [first, second] = [0, 1].map((k) => new Set(square.map((cells) => Number(cells[k]))));
    // Three entries make a square matrix without an empty row only if both indices run through the same numbers.
    const [least, most] = [Math.min(...first), Math.max(...first)];
    const fits = first.symmetricDifference(second).size === 0 && least <= 1 &&
      most - least + 1 === first.size;
    if (!fits || square.every((cells, i) => cells.every((cell, j) => cell === square[j][i]))) return false;
  } else if (!isNumbered) return true;
  throw fileError(
    path,
    'These three columns may be a dense matrix or a list of entries. Make the first line "# dense" or "row,column,value".',
    lines[0].number,
  );
}
