import type { InputError } from "../errors.ts";
import { DecimalScanner } from "./decimal.ts";
import type { EntryList } from "./entry_list.ts";
import { fileError, quoted } from "./file_errors.ts";
import type { InputFile } from "./input_file.ts";
import { LIMITS } from "./limits.ts";
import { decoded, utf8Chunks } from "./text.ts";

const TAB = 9, LF = 10, FORM_FEED = 12, CR = 13, DOS_END = 26, SPACE = 32, ZERO = 48;

/** Numbers that all have the same count of decimals, and at least this many, come from a fixed format. */
const FIXED_DECIMALS = 4;

const isLineEnd = (byte: number): boolean => byte === LF || byte === CR;
const isBlank = (byte: number): boolean =>
  byte === SPACE || byte === TAB || byte === FORM_FEED || byte === DOS_END;
const isGap = (byte: number): boolean => isBlank(byte) || isLineEnd(byte);

/**
 * Walks through a text file of numbers, holding only a block of lines at a time. Lines end in LF, CRLF or CR, and
 * blank lines and comments are passed over. Every complaint names the file and the line.
 */
export class LineScanner {
  /** The number of the current line, from 1. */
  line = 1;
  /** The character that starts a comment, if the format has one. */
  #comment = -1;
  #onComment?: (text: string) => void;
  /** What a line should hold, for messages: "row, column and value". */
  #layout = "";

  readonly #chunks: AsyncGenerator<Uint8Array, void>;
  readonly #decimal = new DecimalScanner();
  /** Whole lines up to `#end`, then the start of the next line up to `#filled`. */
  #bytes = new Uint8Array(0);
  #end = 0;
  #filled = 0;
  #at = 0;
  #lineStart = 0;
  #afterCr = false;
  /** Whether the block is a last line to which we had to add the line end. */
  #unterminated = false;

  /** How the values so far were written: their count, their common count of decimals or -1, the shortest exponent. */
  #values = 0;
  #decimals = -1;
  #exponentDigits = 0;

  /** Starts before the first line. Doubts that do not stop the reading are added to `notices`. */
  constructor(readonly file: InputFile, readonly notices: string[]) {
    this.#chunks = utf8Chunks(file);
  }

  /** From here on, passes over all from `marker` to the end of its line, and shows it to `onComment`. */
  skipComments(marker: string, onComment?: (text: string) => void): void {
    this.#onComment = onComment;
    this.#comment = marker.charCodeAt(0);
  }

  /** Moves to the next line with content, which should hold `layout`. False at the end of the file. */
  async nextLine(layout: string): Promise<boolean> {
    this.#layout = layout;
    for (let gap = 0; !this.#seekContent(); gap += this.#end) {
      if (gap > LIMITS.gapBytes) {
        throw this.error(
          `Blank lines and comments go on for more than the limit of ${
            LIMITS.gapBytes / 2 ** 20
          } MB. Remove them.`,
        );
      }
      if (!await this.#load()) return false;
    }
    return true;
  }

  /** Calls `read` on each remaining line, and requires that it takes all that the line holds. */
  async eachLine(layout: string, read: () => void): Promise<void> {
    while (await this.nextLine(layout)) this.#eachLineOfBlock(read);
  }

  /** Takes the rest of the line as text. */
  rest(): string {
    const start = this.#at;
    return this.#text(start, this.#at = this.#find(isLineEnd, start));
  }

  /** Takes the whole line as text, with the blanks around it. */
  wholeLine(): string {
    let start = this.#lineStart;
    while (start > 0 && !isLineEnd(this.#bytes[start - 1])) start--;
    return decoded(this.#bytes.subarray(start, this.#at = this.#find(isLineEnd, start)));
  }

  /** Whether the file stops within the current line, which has no line end. */
  get isUnterminated(): boolean {
    return this.#unterminated;
  }

  /** Takes a whole number from `least` to `most`, which messages call `what`. */
  integer(what: string, least: number, most: number): number {
    const bytes = this.#bytes, start = this.#startField();
    let at = start, value = 0, byte = bytes[at];
    for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) value = 10 * value + (byte - ZERO);
    if (isGap(byte)) this.#at = at;
    else value = this.#number(start);
    // A line of a pattern ends in an index.
    if (this.#values === 0 && this.#isAtCut()) this.#checkLastValue(start);
    if (value >= least && value <= most && Number.isInteger(value)) return value;
    const cure = value === 0 && least === 1
      ? "Indices count from 1."
      : "Correct the file or export it again.";
    throw this.error(
      `The ${what} must be a whole number from ${least} to ${most}, but it is ${this.#field(start)}. ${cure}`,
    );
  }

  /** Takes a finite number. */
  value(): number {
    const start = this.#startField(), value = this.#number(start);
    if (this.#isAtCut()) this.#checkLastValue(start);
    this.#noteValue();
    return value;
  }

  /**
   * The quick way through a large file. After the last field of a line, takes the lines that follow as long as they
   * are plainly "row column value" within the matrix, and `entries` has fewer than `most`. It stops after a last
   * field again, and leaves whatever is unusual or wrong to the other methods.
   */
  plainEntries(entries: EntryList, rows: number, cols: number, most: number): void {
    const bytes = this.#bytes, end = this.#end, decimal = this.#decimal, before = entries.count;
    let taken = this.#at, lineStart = this.#lineStart;
    while (entries.count < most) {
      let at = taken, byte = bytes[at], i = 0, j = 0;
      while (byte === SPACE) byte = bytes[++at];
      if (byte === CR) byte = bytes[++at];
      if (byte !== LF || ++at >= end) break;
      for (byte = bytes[at]; byte === SPACE;) byte = bytes[++at];
      const start = at;
      for (; byte >= ZERO && byte <= ZERO + 9 && i <= rows; byte = bytes[++at]) {
        i = (10 * i + (byte - ZERO)) | 0;
      }
      if (byte !== SPACE && byte !== TAB) break;
      while (byte === SPACE || byte === TAB) byte = bytes[++at];
      for (; byte >= ZERO && byte <= ZERO + 9 && j <= cols; byte = bytes[++at]) {
        j = (10 * j + (byte - ZERO)) | 0;
      }
      if ((byte !== SPACE && byte !== TAB) || i < 1 || i > rows || j < 1 || j > cols) break;
      while (byte === SPACE || byte === TAB) byte = bytes[++at];
      const value = decimal.scan(bytes, at);
      if (!Number.isFinite(value) || !isGap(bytes[decimal.end])) break;
      this.#noteValue();
      entries.add(i - 1, j - 1, value);
      taken = decimal.end;
      lineStart = start;
    }
    this.line += entries.count - before;
    this.#at = taken;
    this.#lineStart = lineStart;
  }

  /** Requires that nothing is left on the line. */
  endLine(): void {
    const byte = this.#bytes[this.#skipBlanks()];
    if (!isLineEnd(byte) && byte !== this.#comment) throw this.#layoutError("Remove what does not belong.");
  }

  /** An error at the current line. */
  error(message: string): InputError {
    return fileError(this.file.path, message, this.line);
  }

  #eachLineOfBlock(read: () => void): void {
    do {
      read();
      this.endLine();
    } while (this.#seekContent());
  }

  #number(start: number): number {
    const value = this.#decimal.scan(this.#bytes, start), end = this.#decimal.end;
    if (!Number.isFinite(value) || !isGap(this.#bytes[end])) throw this.#numberError(start);
    this.#at = end;
    return value;
  }

  #noteValue(): void {
    const { fractionDigits, exponentDigits } = this.#decimal, isFirst = this.#values++ === 0;
    if (fractionDigits !== this.#decimals) this.#decimals = isFirst ? fractionDigits : -1;
    if (isFirst || exponentDigits < this.#exponentDigits) this.#exponentDigits = exponentDigits;
  }

  #isAtCut(): boolean {
    return this.#unterminated && this.#at === this.#end - 1;
  }

  /** A file that stops right after a digit may have lost the rest of the number. Only a fixed format tells. */
  #checkLastValue(start: number): void {
    const { fractionDigits, exponentDigits } = this.#decimal, last = this.#field(start);
    const isFixed = this.#decimals >= FIXED_DECIMALS && (this.#values > 1 || this.#exponentDigits > 0);
    if (!isFixed) {
      this.notices.push(
        `${this.file.path} has no line end after its last number, ${last}. Check that it was not cut short there.`,
      );
    } else if (fractionDigits < this.#decimals || exponentDigits < this.#exponentDigits) {
      throw this.error(
        `The file is cut short: its last number, ${last}, has fewer digits than all the others and no line end. ` +
          "Export or copy it again, or end the line if the number is right.",
      );
    }
  }

  #numberError(start: number): InputError {
    const text = this.#text(start, this.#find(isGap, start)), field = quoted(text);
    if (/^[+-]?(nan|inf|1\.#)/i.test(text) || Math.abs(this.#decimal.scan(this.#bytes, start)) === Infinity) {
      return this.error(`${field} is not a finite number. Check the model that was exported.`);
    }
    if (/^[-+\d.e]*[,;][-+\d.e,;]*$/i.test(text)) {
      return this.error(
        `${field} is not a number. Write a decimal point, not a decimal comma, and only spaces between numbers.`,
      );
    }
    return this.#layoutError(`${field} is not a number: correct the file or export it again.`);
  }

  #layoutError(cure: string): InputError {
    const found = quoted(this.#text(this.#lineStart, this.#find(isLineEnd, this.#lineStart)));
    return this.error(
      `Expected ${this.#layout}, found ${found}. ${
        this.#unterminated
          ? "The file stops within this line: if it is cut short, export or copy it again."
          : cure
      }`,
    );
  }

  #field(start: number): string {
    return quoted(this.#text(start, this.#find(isGap, start))).slice(1, -1);
  }

  #text(start: number, end: number): string {
    return decoded(this.#bytes.subarray(start, end)).trim();
  }

  #find(test: (byte: number) => boolean, at: number): number {
    while (!test(this.#bytes[at])) at++;
    return at;
  }

  #skipBlanks(): number {
    const bytes = this.#bytes;
    let at = this.#at;
    while (isBlank(bytes[at])) at++;
    return this.#at = at;
  }

  #startField(): number {
    const start = this.#skipBlanks();
    if (isLineEnd(this.#bytes[start])) throw this.#layoutError("Add what is missing.");
    return start;
  }

  /** Moves to the next content in the block, counting lines. */
  #seekContent(): boolean {
    const bytes = this.#bytes, end = this.#end;
    for (let at = this.#at; at < end; at++) {
      if (bytes[at] === this.#comment) {
        const start = at;
        at = this.#find(isLineEnd, start);
        this.#onComment?.(this.#text(start, at));
      }
      const byte = bytes[at];
      if (byte === CR || (byte === LF && !(at > 0 ? bytes[at - 1] === CR : this.#afterCr))) this.line++;
      else if (!isGap(byte)) {
        this.#at = this.#lineStart = at;
        return true;
      }
    }
    this.#at = end;
    return false;
  }

  /** Replaces the block by the next one. False at the end of the file. */
  async #load(): Promise<boolean> {
    this.#afterCr = this.#bytes[this.#end - 1] === CR;
    this.#bytes.copyWithin(0, this.#end, this.#filled);
    this.#filled -= this.#end;
    this.#at = this.#end = 0;
    while (this.#end === 0) {
      if (this.#filled > LIMITS.lineBytes) {
        throw this.error(`The line is longer than ${LIMITS.lineBytes} bytes. Write one entry on each line.`);
      }
      const next = await this.#chunks.next(), start = this.#filled;
      if (next.done && start === 0) return false;
      this.#unterminated = next.done === true;
      const chunk = next.done ? Uint8Array.of(LF) : next.value;
      if ((this.#filled += chunk.length) > this.#bytes.length) {
        const larger = new Uint8Array(2 * this.#filled);
        larger.set(this.#bytes.subarray(0, start));
        this.#bytes = larger;
      }
      this.#bytes.set(chunk, start);
      const last = chunk.findLastIndex(isLineEnd);
      if (last >= 0) this.#end = start + last + 1;
    }
    return true;
  }
}
