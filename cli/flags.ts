/** The grammar of the flags' values. */
import { pathToFileURL } from "node:url";
import { InvalidArgumentError } from "commander";
import type { BackendSettings } from "../src/linalg/backend/select.ts";
import type { Scalar } from "../src/linalg/field.ts";
import type { Request, Settings } from "../src/problems/method.ts";

/** The flags that every command takes. */
export interface CommonFlags extends BackendSettings {
  seed?: number;
  json?: boolean;
}

const UNSIGNED = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;
const REAL = new RegExp(`^[+-]?${UNSIGNED}$`, "i");
const COMPLEX = new RegExp(`^(?:([+-]?${UNSIGNED})(?=[+-]))?([+-]?)(${UNSIGNED})?[ij]$`, "i");

/** A finite decimal number. `Number` alone would also take "", "0x10" and "Infinity". */
function real(text: string): number | undefined {
  return REAL.test(text.trim()) && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

function scalar(text: string): Scalar | undefined {
  const parts = COMPLEX.exec(text.trim().replace(/\s*([+-])\s*/g, "$1"));
  if (!parts) return real(text);
  const re = real(parts[1] ?? "0"), im = real(parts[2] + (parts[3] ?? "1"));
  return re === undefined || im === undefined ? undefined : { re, im };
}

/** A parser of whole numbers in a range. */
export function integerFrom(least: number, most?: number): (text: string) => number {
  return (text) => {
    const value = real(text) ?? NaN;
    if (Number.isSafeInteger(value) && value >= least && value <= (most ?? Infinity)) return value;
    throw new InvalidArgumentError(`Give a whole number from ${least} ${most ? `to ${most}` : "up"}.`);
  };
}

/** A number, a complex number such as 1+2i, a tuple of them with commas between, `smallest` or `largest`. */
export function parseTarget(text: string): NonNullable<Request["target"]> {
  if (text === "smallest" || text === "largest") return text;
  const values = text.split(",").map(scalar);
  if (values.every((value) => value !== undefined)) return values.length === 1 ? values[0] : values;
  throw new InvalidArgumentError(
    "Give a number, a complex number such as 1+2i, several with commas between, smallest or largest.",
  );
}

/** Two frequencies with a colon between. */
export function parseBand(text: string): [number, number] {
  const limits = text.split(":").map(real), [low = NaN, high = NaN] = limits;
  if (limits.length === 2 && low >= 0 && low < high) return [low, high];
  throw new InvalidArgumentError("Give two frequencies in Hz, from 0 up and the lower first, as in 0:500.");
}

/** Numbers with commas between, as one more design after those of an earlier use of the flag. */
export function addDesign(text: string, earlier: number[][] = []): number[][] {
  const changes = text.split(",").map(real);
  if (changes.every((change) => change !== undefined)) return [...earlier, changes];
  throw new InvalidArgumentError("Give one change for all parameters, or one each, as in 0.2,0.45.");
}

/** A band, and how many frequencies in it. */
export function parseGrid(text: string): [number, number, number] {
  const fields = text.split(":");
  if (fields.length !== 3) throw new InvalidArgumentError("Give FROM:TO:N in Hz, as in 10:500:200.");
  return [...parseBand(`${fields[0]}:${fields[1]}`), integerFrom(2, 100_000)(fields[2])];
}

/** A loss factor. */
export function parseDamping(text: string): number {
  const value = real(text) ?? NaN;
  if (value >= 0) return value;
  throw new InvalidArgumentError("Give a loss factor from 0 up, as in 0.03.");
}

/** A relative error. */
export function parseTolerance(text: string): number {
  const value = real(text) ?? NaN;
  if (value > 0 && value < 1) return value;
  throw new InvalidArgumentError("Give a relative error between 0 and 1, as in 1e-4.");
}

/** An amount, such as seconds or gigabytes. */
export function parsePositive(text: string): number {
  const value = real(text) ?? NaN;
  if (value > 0 && value <= 1e9) return value;
  throw new InvalidArgumentError("Give a number above 0 and up to 1e9, without a unit.");
}

/** Which part of a run, of how many. */
export function parseShard(text: string): { index: number; count: number } {
  const [index, count] = /^(\d{1,4})\/(\d{1,4})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("Give i/n with i from 1 to n, as in 2/4.");
}

/** Names with commas between, added to those of an earlier use of the flag. */
export function parseNames(text: string, earlier: string[] = []): string[] {
  const names = text.split(",").map((name) => name.trim()).filter(Boolean);
  if (names.length > 0) return [...earlier, ...names];
  throw new InvalidArgumentError("Give names with commas between, as in guyan,irs.");
}

/** Labels or nodes with commas between, added to those of an earlier use of the flag. */
export function parseNodes(text: string, earlier: string[] = []): string[] {
  const nodes = text.split(/[\s,]+/).filter(Boolean);
  if (nodes.length > 0) return [...earlier, ...nodes];
  throw new InvalidArgumentError("Give nodes or node.direction with commas between, as in 17,18.3.");
}

/** A path. An empty one is mostly a shell variable that was not set. */
export function parsePath(text: string): string {
  if (text !== "") return text;
  throw new InvalidArgumentError("Give a path that is not empty.");
}

/** Adds the URL of a plug-in's file to those of earlier uses of the flag. */
export function addPlugin(text: string, earlier: string[] = []): string[] {
  if (text === "" || /^[a-z][a-z+]+:\/\//i.test(text)) {
    throw new InvalidArgumentError("Give the path of a file on this machine, as in ./mine.ts.");
  }
  return [...new Set([...earlier, pathToFileURL(text).href])];
}

/** Adds a word to those of earlier uses of the flag. */
export function addWord(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function settingValue(text: string): number | boolean | string {
  return real(text) ?? (text === "true" ? true : text === "false" ? false : text);
}

/** Adds key=value to the settings. The value is a number, true, false, a word, or a list of them with commas. */
export function addSetting(text: string, earlier: Settings = {}): Settings {
  const [, key, value = ""] = /^\s*([a-z][^=\s]*)\s*=(.*)$/is.exec(text) ?? [];
  // "5," is a list of one.
  const items = value.replace(/,\s*$/, "").split(",").map((item) => item.trim());
  if (items.includes("")) throw new InvalidArgumentError("Give key=value, as in parts=4 or modes=10,20.");
  return { ...earlier, [key]: value.includes(",") ? items.map(settingValue) : settingValue(items[0]) };
}
