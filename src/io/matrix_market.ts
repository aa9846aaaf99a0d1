/** Matrix Market files (Boisvert, Pozo and Remington 1996). */
import { EXPORT_ROUNDING } from "../problems/matrix_checks.ts";
import { assemble, MIRRORS, type Shape, type Symmetry } from "./assemble.ts";
import { EntryList } from "./entry_list.ts";
import { fileError, quoted } from "./file_errors.ts";
import type { MatrixFormat } from "./format.ts";
import { LIMITS } from "./limits.ts";
import { LineScanner } from "./line_scanner.ts";
import { headText } from "./text.ts";

const BANNER = /^%+[ \t]*MatrixMarket\b/i;
/** The banner as the first line, or below a few lines of text that start with no number. */
const START = /^(?:[^\d\s][^\r\n]*[\r\n]\s*){0,8}%+[ \t]*MatrixMarket\b/i;

/** What each field puts on a line after the indices. */
const VALUES: Record<string, string[]> = {
  real: ["value"],
  double: ["value"],
  integer: ["value"],
  "unsigned-integer": ["value"],
  complex: ["real part", "imaginary part"],
  pattern: [],
};

interface Header extends Shape {
  isArray: boolean;
  values: string[];
  /** The number of lines of entries. */
  count: number;
}

/** The reader of both layouts, in every field and symmetry. */
export const matrixMarket: MatrixFormat = {
  id: "matrix-market",
  description: 'Matrix Market (the first line starts with "%%MatrixMarket")',
  recognises: (file) => START.test(headText(file)),
  async read(file) {
    const notices: string[] = [], text = new LineScanner(file, notices), header = await readHeader(text);
    return { matrix: assemble(await readEntries(text, header), header, file.path, notices), notices };
  },
};

async function readHeader(text: LineScanner): Promise<Header> {
  let banner = "";
  while (await text.nextLine("the banner") && !BANNER.test(banner = text.rest())) {
    text.notices.push(
      `${text.file.path} has the line ${quoted(banner)} above its banner, which did not count.`,
    );
  }
  const words = banner.replace(BANNER, "").trim().toLowerCase().split(/\s+/);
  const word = (what: string, choices: string[]): string => {
    const found = words.shift();
    if (found && choices.includes(found)) return found;
    throw text.error(
      `The banner has ${found ? quoted(found) : "nothing"} for the ${what}. Write one of: ${
        choices.join(", ")
      }.`,
    );
  };
  word("object", ["matrix"]);
  const isArray = word("layout", ["coordinate", "array"]) === "array";
  const values =
    VALUES[word("field", Object.keys(VALUES).filter((field) => !isArray || field !== "pattern"))];
  const symmetry = word("symmetry", Object.keys(MIRRORS)) as Symmetry;
  if (words.length > 0) throw text.error(`Remove ${quoted(words.join(" "))} from the end of the banner.`);

  text.skipComments("%");
  if (!await text.nextLine(`the numbers of ${isArray ? "rows and columns" : "rows, columns and entries"}`)) {
    throw fileError(text.file.path, "The file is cut short before its size line. Export or copy it again.");
  }
  const rows = text.integer("number of rows", 0, LIMITS.order);
  const cols = text.integer("number of columns", 0, LIMITS.order);
  const triangle = rows * (symmetry === "skew-symmetric" ? rows - 1 : rows + 1) / 2;
  const arrayCount = symmetry === "general" ? rows * cols : triangle;
  const count = isArray ? arrayCount : text.integer("number of entries", 0, LIMITS.entries);
  text.endLine();
  if (symmetry !== "general" && rows !== cols) {
    throw text.error(
      `A ${symmetry} matrix is square, but this is ${rows} x ${cols}. Label the file general.`,
    );
  }
  if (count > LIMITS.entries) {
    throw text.error(`The array has ${count} entries, and the limit is ${LIMITS.entries}. List coordinates.`);
  }
  return { rows, cols, symmetry, isArray, values, count };
}

async function readEntries(text: LineScanner, header: Header): Promise<EntryList> {
  const { rows, cols, symmetry, isArray, values, count } = header, width = values.length;
  const entries = new EntryList(width === 2 ? "complex" : "real", isArray ? 0 : count), sizeLine = text.line;
  const isSkew = symmetry === "skew-symmetric", isHermitian = symmetry === "hermitian";
  const firstRow = (j: number): number => symmetry === "general" ? 0 : isSkew ? j + 1 : j;
  let seen = 0, lastLine = sizeLine, i = firstRow(0) - 1, j = 0;

  await text.eachLine(`"${[...isArray ? [] : ["row", "column"], ...values].join(", ")}"`, () => {
    if (seen++ === count) {
      const cure = isArray && symmetry !== "general"
        ? "List the lower triangle only, or label the file general."
        : "Correct the size line, or remove what does not belong.";
      throw text.error(`The file goes on after the ${count} entries that line ${sizeLine} promises. ${cure}`);
    }
    if (!isArray) {
      i = text.integer("row", 1, rows) - 1;
      j = text.integer("column", 1, cols) - 1;
    } else if (++i === rows) i = firstRow(++j);
    const re = width > 0 ? text.value() : 1, im = width > 1 ? text.value() : 0;
    if (
      i === j &&
      (isSkew ? re !== 0 || im !== 0 : isHermitian && Math.abs(im) > EXPORT_ROUNDING * Math.abs(re))
    ) {
      throw text.error(
        `The diagonal of a ${symmetry} matrix is ${
          isSkew ? "zero" : "real"
        }. Correct the entry or the banner.`,
      );
    }
    if (!isArray || re !== 0 || im !== 0) entries.add(i, j, re, im);
    if (!isArray && width === 1 && !isSkew) {
      text.plainEntries(entries, rows, cols, count);
      seen = entries.count;
    }
    lastLine = text.line;
  });
  if (seen < count) {
    throw fileError(
      text.file.path,
      `The file is cut short: it ends after ${seen} of the ${count} entries that line ${sizeLine} promises. ` +
        "Export or copy it again.",
      lastLine,
    );
  }
  return entries;
}
