/** Nastran's DMIG cards: a header for each matrix, and a card for each column, whose entries go by grid and component. */
import { moved } from "./alignment.ts";
import { assemble } from "./assemble.ts";
import { type CardReader, LAST_LINE, readCards } from "./bulk_data.ts";
import { cutCure, requireLastDiagonal } from "./cut_files.ts";
import { DofEntries } from "./dof_entries.ts";
import { fileError, quoted } from "./file_errors.ts";
import type { ContainerFormat, LoadedMatrix } from "./format.ts";
import { FortranText } from "./fortran_text.ts";
import { dofKey, labelOfKey } from "./labels.ts";
import { LIMITS } from "./limits.ts";
import { headText } from "./text.ts";

/** The values of IFO. Form 2 is rectangular too. */
export const DMIG_FORMS = { square: 1, symmetric: 6, rectangular: 9 } as const;
/** The highest number of a grid or scalar point. */
export const LAST_POINT = 99_999_999;

interface Header {
  form: number;
  isComplex: boolean;
  /** Entries are an amplitude and a phase in degrees. */
  isPolar: boolean;
  /** NCOL, or 0. */
  columns: number;
}

interface Cards {
  header?: Header;
  entries: DofEntries;
  /** The first line with an imaginary part. */
  complexLine?: number;
  /** Whether the latest card of a column has no entry. */
  isBare?: boolean;
}

/** The reader of punch files and decks. */
export const dmig: ContainerFormat = {
  id: "dmig",
  description: "Nastran DMIG cards",
  recognises(file) {
    const head = headText(file);
    // The grids of a punch file may fill its head.
    return /^ {0,7}DMIG[* \t,]/im.test(head) ||
      /^(BEGIN +(BULK|SUPER)|(GRID|SPOINT)\*?[ \t,]+\d)/m.test(head);
  },
  async members(file) {
    const notices: string[] = [], text = new FortranText(file, notices), matrices = new Map<string, Cards>();
    let last = "";
    const endsInCard = await readCards(text, "DMIG", () => {
      let read: CardReader | undefined;
      return (fields) => {
        if (read) return read(fields);
        last = fields[0].toUpperCase();
        read = startCard(text, matrices, fields);
      };
    });
    if (matrices.size === 0) {
      throw fileError(
        file.path,
        "This Nastran file has no DMIG card. Export K and M with PARAM,EXTOUT,DMIGPCH.",
      );
    }
    return Array.from(
      matrices,
      ([name, cards]) => ({
        name,
        load: () => {
          const loaded = load(file.path, name, cards, [...notices]);
          return endsInCard && name === last ? checkedForCut(`${file.path}:${name}`, loaded, cards) : loaded;
        },
      }),
    );
  },
};

/** Takes the first four fields of a card, and gives the reader of the others. */
function startCard(text: FortranText, matrices: Map<string, Cards>, fields: string[]): CardReader {
  const [written, grid, third, fourth] = fields, name = written.toUpperCase();
  if (!/^[A-Z]\w*$/.test(name)) {
    throw text.error(
      `Expected the name of a matrix after DMIG, found ${
        quoted(written)
      }. Use columns of 8 characters, or commas.`,
    );
  }
  if (!matrices.has(name)) {
    if (matrices.size === LIMITS.members) {
      throw text.error(`The limit is ${LIMITS.members} matrices in a file.`);
    }
    matrices.set(name, { entries: new DofEntries(text.file.path) });
  }
  const cards = matrices.get(name)!;
  if (text.whole(grid, "grid of the column, or the 0 of a header,", 0, LAST_POINT) === 0) {
    if (cards.header) throw text.error(`${name} has a second header. Give each matrix a name of its own.`);
    const form = text.whole(third, "form, IFO,", 1, 9);
    if (![1, 2, 6, 9].includes(form)) {
      throw text.error(`The form, IFO, must be 1, 2, 6 or 9, but it is ${form}.`);
    }
    const isComplex = text.whole(fourth, "type, TIN,", 1, 4) > 2;
    const header: Header = cards.header = { form, isComplex, isPolar: false, columns: 0 };
    return ([, polar, , columns]) => {
      header.isPolar ||= text.whole(polar || "0", "field POLAR", 0, LAST_POINT) > 0;
      header.columns ||= text.whole(columns || "0", "number of columns", 0, LIMITS.order);
    };
  }

  const keyOf = (point: string, component: string): number =>
    dofKey(text.whole(point, "grid", 1, LAST_POINT), text.whole(component || "0", "component", 0, 6));
  const column = keyOf(grid, third);
  if (fourth !== "") {
    throw text.error(`Field 5 of a column's card must be blank, but it is ${quoted(fourth)}.`);
  }
  cards.entries.columnKeys.add(column);
  cards.isBare = true;
  return (entry) => {
    if (entry.every((field) => field === "")) return;
    cards.isBare = false;
    const [point, component, re, im] = entry, imaginary = im === "" ? 0 : text.real(im);
    if (imaginary !== 0) cards.complexLine ??= text.line;
    cards.entries.add(keyOf(point, component), column, text.real(re), imaginary);
  };
}

function fromPolar(amplitude: number, degrees: number): [number, number] {
  const angle = degrees % 360 * Math.PI / 180;
  return [amplitude * Math.cos(angle), amplitude * Math.sin(angle)];
}

function load(
  path: string,
  name: string,
  { header, entries, complexLine }: Cards,
  notices: string[],
): LoadedMatrix {
  if (!header) throw fileError(path, `${name} has no header, the DMIG card with 0 after the name. Add it.`);
  const { form, isComplex, isPolar, columns } = header, { rowKeys, columnKeys } = entries;
  if (!isComplex && complexLine !== undefined) {
    throw fileError(
      path,
      `${name} is real by its header, but has an imaginary part. Check the fields.`,
      complexLine,
    );
  }
  const isSquare = form === DMIG_FORMS.square || form === DMIG_FORMS.symmetric;
  const rows = isSquare ? entries.ascending(rowKeys, columnKeys) : entries.ascending(rowKeys);
  const cols = isSquare ? rows : entries.ascending(columnKeys);
  const matrix = assemble(
    entries.numbered(
      rows,
      cols,
      isComplex ? "complex" : "real",
      isComplex && isPolar ? fromPolar : undefined,
    ),
    {
      rows: rows.length,
      cols: cols.length,
      symmetry: form === DMIG_FORMS.symmetric ? "symmetric" : "general",
    },
    `${path}:${name}`,
    notices,
  );
  const labels = Array.from(rows, labelOfKey);
  if (isSquare) return { matrix, labels, notices };

  if (columns > 0 && cols.length > columns) {
    throw fileError(
      path,
      `${name} has ${cols.length} columns, but its header says ${columns}. Correct NCOL.`,
    );
  }
  // The grid of a column is its number if it can be. If not, the columns only ascend by grid and component.
  const grids = Array.from(cols, (key) => Math.floor(key / 100) - 1);
  const areNumbers = grids.every((grid, k) => grid < columns && grid !== grids[k - 1]);
  if (!areNumbers && cols.length >= columns) {
    return { matrix, labels, columnLabels: Array.from(cols, labelOfKey), notices };
  }
  const places = areNumbers ? grids : grids.map((_, k) => k);
  return { matrix: moved(matrix, [rows.length, columns], labels.map((_, i) => i), places), labels, notices };
}

/** The matrix whose card ends the file. Null columns are never punched, so NCOL can only clear it of suspicion. */
function checkedForCut(
  source: string,
  loaded: LoadedMatrix,
  { header, entries, isBare }: Cards,
): LoadedMatrix {
  const { form, columns } = header!, { matrix, labels, notices } = loaded, listed = entries.columnKeys.size;
  if (isBare ?? true) {
    throw fileError(source, `The file seems cut short: its last card has no entry. ${cutCure(LAST_LINE)}`);
  }
  if (form === DMIG_FORMS.symmetric) requireLastDiagonal(source, matrix, labels!.at(-1)!, LAST_LINE);
  if (listed < columns) {
    notices.push(
      `${source} lists ${listed} of the ${columns} columns in its header. Check that the others are zero, and not cut off.`,
    );
  }
  return columns > 0 && listed >= columns ? loaded : { ...loaded, missingEnd: LAST_LINE };
}
