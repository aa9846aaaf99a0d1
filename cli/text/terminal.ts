/** Text for people: tables, numbers and notices. */

/** Users' text without the control characters that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

/** Prints each distinct notice on standard error. */
export function printNotices(notices: readonly string[]): void {
  for (const notice of new Set(notices)) console.error(`notice: ${printable(notice)}`);
}

/** Prints where a report is: on standard error if standard output is taken by `--json`. */
export function printReportPath(path: string, json = false): void {
  (json ? console.error : console.log)(`Report: ${path}`);
}

/** The text of a JSON document. */
export function jsonText(document: unknown): string {
  return JSON.stringify(document, null, 2);
}

/** A column: its heading, and the cell of each row, if it has one. */
export interface Column<Row> {
  heading: string;
  cell(row: Row, index: number): string | number | undefined;
  /** For text. Numbers line up on the right. */
  left?: boolean;
}

/** Aligned columns under their headings. A column without any cell is left out. */
export function table<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): string {
  const filled = columns.flatMap(({ heading, cell, left }) => {
    const cells = [heading, ...rows.map((row, i) => printable(`${cell(row, i) ?? ""}`))];
    if (cells.slice(1).every((text) => text === "")) return [];
    const width = cells.reduce((most, { length }) => Math.max(most, length), 0);
    return [cells.map((text) => left ? text.padEnd(width) : text.padStart(width))];
  });
  return (filled[0] ?? []).map((_, i) => filled.map((cells) => cells[i]).join("  ").trimEnd()).join("\n");
}

/** An error or a residual, with two digits. */
export function small(value?: number | null): string | undefined {
  return value?.toExponential(1);
}

/** A measurement, with three digits. */
export function rounded(value?: number): string | undefined {
  return value !== undefined && value >= 999.5 ? value.toFixed(0) : value?.toPrecision(3);
}

/** Options or details as `--set` would take them. */
export function settingsText(settings: object): string {
  return Object.entries(settings).map(([name, value]) => {
    const long = Array.isArray(value) && value.length > 8;
    const items = [long ? value.slice(0, 8) : value].flat()
      .map((item) =>
        typeof item === "number" && !Number.isInteger(item) ? Number(item.toPrecision(4)) : item
      );
    return `${name}=${items.join(",")}${long ? ",..." : ""}`;
  }).join(" ");
}
