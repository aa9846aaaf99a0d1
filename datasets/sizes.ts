/** The sizes that follow the name of a dataset, and their limits. */
import { InputError } from "../src/errors.ts";

/** Within these limits a model takes under 3 GB to build. Factorising it takes far more. */
const MOST_DOFS = 4_000_000, MOST_ENTRIES = 100_000_000;

/** The size for tests, or that of the paper. */
export type Scale = "small" | "full";

/** Both scales. */
export const SCALES: readonly Scale[] = ["small", "full"];

/** As many numbers as `Sizes` has. */
export type Parsed<Sizes extends readonly number[]> = { [Axis in keyof Sizes]: number };

/** Reads "48x18x18" as as many whole numbers as `defaults` has; no argument means the defaults. */
export function parseSizes<const Sizes extends readonly number[]>(
  id: string,
  argument: string | undefined,
  defaults: Sizes,
): Parsed<Sizes> {
  const fields = (argument ?? defaults.join("x")).split(/x/i);
  if (fields.length !== defaults.length || !fields.every((field) => /^\d+$/.test(field))) {
    const form = defaults.length === 1 ? "a whole number" : `${defaults.length} whole numbers joined by "x"`;
    throw new InputError(
      `The dataset ${id} cannot take ${JSON.stringify(argument)}. ` +
        `Give ${form}, as in ${id}:${defaults.join("x")}.`,
    );
  }
  return fields.map(Number) as Parsed<Sizes>;
}

/** Requires positive whole sizes, and a model that fits in memory. `perRow` bounds the entries in a row of K. */
export function requireBuildable(name: string, sizes: readonly number[], dofs: number, perRow: number): void {
  if (!sizes.every((size) => size >= 1 && size === Math.floor(size))) {
    throw new InputError(`The dataset ${name} cannot be built: its sizes must be whole numbers from 1 up.`);
  }
  const most = Math.min(MOST_DOFS, Math.floor(MOST_ENTRIES / perRow));
  if (dofs > most) {
    throw new InputError(
      `The dataset ${name} is too large: it would have ${dofs.toLocaleString("en")} DOFs. ` +
        `Choose sizes that give at most ${most.toLocaleString("en")}.`,
    );
  }
}

/** The same for the full matrices of a multiparameter problem, whose equations have these orders. */
export function requireFull(name: string, orders: readonly number[]): void {
  const largest = Math.max(...orders);
  requireBuildable(name, orders, largest, 8 * largest);
}
