/** Text for a POSIX shell. */

/** One word of a POSIX shell that stands for exactly this text. */
export function quoted(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** A command line that the shell splits into the same words again. Plain words stay bare. */
export function shellCommand(words: readonly string[]): string {
  return words.map((word) => /^[\w%+,./:=@-]+$/.test(word) ? word : quoted(word)).join(" ");
}
