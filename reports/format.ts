/** Numbers and lists as a report prints them. Nothing depends on the machine's locale. */

/** A whole number, with its thousands grouped. Intl would add its start-up time to every command. */
export function integer(value: number): string {
  return value.toFixed(0).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** As in `1.23e-4`, which any program reads back. An exact zero is `0`. */
export function scientific(value: number, digits = 3): string {
  return value === 0 ? "0" : value.toExponential(digits - 1).replace("e+", "e");
}

/** At least `digits` significant digits, with an exponent only for the very large and the very small. */
export function significant(value: number, digits = 3): string {
  const size = Math.abs(value);
  if (!(size >= 1e-3 && size < 1e7)) return scientific(value, digits);
  const text = value.toPrecision(digits);
  return text.includes("e") ? value.toFixed(0) : text;
}

/** A time in seconds, in the unit that suits it. */
export function duration(seconds: number): string {
  if (seconds === 0 || seconds >= 1) return `${significant(seconds)} s`;
  return seconds >= 1e-3 ? `${significant(seconds * 1e3)} ms` : `${significant(seconds * 1e6)} µs`;
}

/** An amount of memory, in decimal units. */
export function memory(bytes: number): string {
  return bytes >= 1e9 ? `${significant(bytes / 1e9)} GB` : `${significant(bytes / 1e6)} MB`;
}

/** A fraction, to the nearest per cent. */
export function percent(fraction: number): string {
  return `${Math.round(100 * fraction)}%`;
}

/** "1 mode", "2 modes". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${integer(count)} ${count === 1 ? one : many}`;
}

/** "a", "a and b", "a, b and c". */
export function listed(items: readonly string[]): string {
  return new Intl.ListFormat("en-GB").format(items);
}

/** With a capital first letter. */
export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Joins the sentences that apply. */
export function sentences(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" ");
}

/** `format(value)`, or undefined where there is no value. */
export function optional<T, R>(value: T | null | undefined, format: (value: T) => R): R | undefined {
  return value === null || value === undefined ? undefined : format(value);
}
