/** The cards of Nastran's bulk data, in small, large and free field. */
import { cutCure, END_OF_DATA, says } from "./cut_files.ts";
import { fileError } from "./file_errors.ts";
import type { FortranText } from "./fortran_text.ts";

/** The first comment of a file that Ritz wrote. It promises the `LAST_LINE`. */
export const WRITTEN_BY_RITZ = "Written by Ritz";
/** Nastran takes it for a comment, so that a deck may INCLUDE the file, as it could not with ENDDATA. */
export const LAST_LINE = `$ ${END_OF_DATA}`;

/** Takes the data fields of one card, four at a time, while the scanner is on their line. */
export type CardReader = (fields: string[]) => void;

/** The fields of a line after its first, without the mark of a continuation. Blanks fill up the line. */
function dataFields(line: string, perLine: number): string[] {
  const width = 64 / perLine;
  if (!line.includes(",")) {
    return Array.from({ length: perLine }, (_, k) => line.slice(8 + k * width, 8 + (k + 1) * width).trim());
  }
  const fields = line.split(",").slice(1).map((field) => field.trim());
  if (fields.length === perLine + 1) fields.pop();
  while (fields.length % perLine !== 0) fields.push("");
  return fields;
}

function withoutTabs(line: string): string {
  return line.split("\t").reduce((left, right) => left + " ".repeat(8 - left.length % 8) + right);
}

/**
 * Reads the cards called `name`, each with the reader that `start` gives, and passes over the others. Tells whether
 * the file ends in such a card, which may then have lost lines.
 */
export async function readCards(text: FortranText, name: string, start: () => CardReader): Promise<boolean> {
  let read: CardReader | undefined, hasEnded = false, isOpen = false, isEndPromised = false;
  text.skipComments("$", (comment) => {
    if (says(comment, WRITTEN_BY_RITZ)) isEndPromised = true;
    if (says(comment, END_OF_DATA)) isOpen = isEndPromised = false;
  });
  await text.eachLine("a card", () => {
    const [uncommented] = text.wholeLine().split("$", 1), line = withoutTabs(uncommented).trimEnd();
    if (hasEnded) return;
    const isFree = line.includes(","),
      first = (isFree ? line.split(",", 1)[0] : line.slice(0, 8)).trim().toUpperCase();
    const [word] = /^[A-Z]\w*/.exec(line.trimStart().slice(0, 80).toUpperCase()) ?? [];
    if (word !== undefined && (word === name || /^[A-Z]/.test(first))) {
      if (word === name && first.replace(/\s*\*$/, "") !== name) {
        throw text.error(
          `The fields of this ${name} card are out of place. Use columns of 8 characters, or commas.`,
        );
      }
      read = word === name ? start() : undefined;
      hasEnded = word === "ENDDATA";
      // A word without a line end may be the stump of `name`.
      if (hasEnded || !text.isUnterminated) isOpen = false;
      if (word === "INCLUDE") text.notices.push(`${text.file.path} has an INCLUDE, which was not followed.`);
    } else if (read && !/^([+*]|$)/.test(first)) {
      throw text.error(
        `A line that continues a card starts with "+", "*", a comma or 8 blanks. Correct the file.`,
      );
    }
    if (!read) return;
    isOpen = true;
    const isLarge = first.startsWith("*") || first.endsWith("*");
    if (text.isUnterminated && line === uncommented) {
      // Nastran sets a number at the right of its field, so a whole one ends with the field.
      if (isFree || (line.length - 8) % (isLarge ? 16 : 8) !== 0) {
        text.notices.push(
          `${text.file.path} has no line end after its last card. Check that it was not cut short there.`,
        );
      }
    }
    const fields = dataFields(line, isLarge ? 4 : 8);
    for (let k = 0; k < fields.length; k += 4) read(fields.slice(k, k + 4));
  });
  if (isEndPromised && !hasEnded) {
    throw fileError(
      text.file.path,
      `The file is cut short: it lacks the last line that Ritz wrote. ${cutCure(LAST_LINE)}`,
    );
  }
  return isOpen;
}
