/** Text that Fortran wrote in fields of fixed width, which may touch. */
import type { InputError } from "../errors.ts";
import { quoted } from "./file_errors.ts";
import { LineScanner } from "./line_scanner.ts";

/** A format of one repeated field, such as (1P,5E16.9) or (16I5). */
export interface FieldFormat {
  perLine: number;
  width: number;
  /** The digits after the point, which Fortran implies where a number has none. */
  decimals: number;
  /** The k of kP, by whose power of ten Fortran divides a number that has no exponent. */
  scale: number;
}

const FORMAT =
  /^\(?(?:(-?\d)P,?)?(\d{0,3})\(?(?:(-?\d)P,?)?(?:E[SN]?|[DFGI])(\d{1,3})(?:\.(\d+)(?:E\d)?)?\)*$/i;

/** The format that this text gives, if it is of one repeated field. */
export function fieldFormat(text: string): FieldFormat | undefined {
  const [, outer, repeat, inner, width, decimals = 0] = FORMAT.exec(text.replace(/\s/g, "")) ?? [];
  const perLine = Number(repeat || 1), scale = Number(outer ?? inner ?? 0);
  if (perLine > 0 && Number(width) > 0) {
    return { perLine, width: Number(width), decimals: Number(decimals), scale };
  }
}

/** Wider than `DecimalScanner`: where a field's ends are known, "1.5E 03" and "15-3" are each one number. */
const REAL = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[ED]([ +-]?\d+)|([+-]\d+))?$/i;

/** The numbers of a file that is read line by line. Every complaint names the file and the line. */
export class FortranText extends LineScanner {
  /** The next line with content, which must be there. */
  async take(what: string): Promise<string> {
    if (await this.nextLine(what)) return this.wholeLine().trimEnd();
    throw this.error(`The file is cut short: it ends before ${what}. Export or copy it again.`);
  }

  /** A field that holds a whole number from `least` to `most`. */
  whole(field: string, what: string, least: number, most: number): number {
    const value = Number(field);
    if (/^[+-]?\d+$/.test(field) && value >= least && value <= most) return value;
    throw this.#fieldError(
      `The ${what} must be a whole number from ${least} to ${most}, but it is ${quoted(field)}.`,
    );
  }

  /** A field that holds a finite number, such as 1.5D-03, 1.5-3 or the 1.5E 03 of old compilers. */
  real(field: string): number {
    const [, digits, lettered, bare] = REAL.exec(field) ?? [];
    const value = Number(`${digits}e${(lettered ?? bare ?? "0").trimStart()}`);
    if (Number.isFinite(value)) return value;
    throw this.#fieldError(`Expected a finite number, found ${quoted(field)}.`);
  }

  /** The `count` fields of a line. Blanks part them if they can; fields that touch go by their `width`. */
  fields(line: string, count: number, width: number): string[] {
    const words = line.trimStart().split(/\s+/), length = count * width;
    if (this.isUnterminated && line.length < length) {
      throw this.error(
        "The file is cut short within this line. Export or copy it again, or end the line if it is whole.",
      );
    }
    if (words.length === count) return words;
    // Cards may carry a sequence number from column 73.
    if (
      line.length === length || (length <= 72 && line.length <= 80 && /^ *$/.test(line.slice(length, 72)))
    ) {
      const fields = Array.from(
        { length: count },
        (_, k) => line.slice(k * width, (k + 1) * width).trimStart(),
      );
      if (line.length >= length && fields.every((field) => /\S$/.test(field))) return fields;
    }
    throw this.#fieldError(
      `Expected ${count} ${count === 1 ? "number" : "numbers"} of ${width} characters, found ${
        quoted(line)
      }.`,
    );
  }

  /** Hands the next `count` fields, which start on a new line, to `use`. */
  async eachField(
    what: string,
    count: number,
    { perLine, width }: FieldFormat,
    use: (field: string) => void,
  ): Promise<void> {
    for (let left = count; left > 0; left -= perLine) {
      for (const field of this.fields(await this.take(what), Math.min(left, perLine), width)) use(field);
    }
  }

  #fieldError(fault: string): InputError {
    return this.error(`${fault} Correct the file or export it again.`);
  }
}
