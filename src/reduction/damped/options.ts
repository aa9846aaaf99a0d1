/** Which modes of its substructures a reduction keeps. */
import { z } from "zod";
import { InputError } from "../../errors.ts";
import { atMostOne, type Request } from "../../problems/method.ts";
import type { Kept } from "./body.ts";

/** Options of the reductions of a damped structure. Give at most one of `modes` and `cutoffHz`. */
export interface DampedOptions extends Request {
  /**
   * The elastic modes to keep in every substructure, or with a list, in each. A conjugate pair counts as two and is
   * never parted. The default is twice `count` complex modes, or `count` real ones, which give as many states.
   */
  modes?: number | readonly number[];
  /** Keeps every substructure mode whose modulus is below 2 pi times this. */
  cutoffHz?: number;
}

const count = z.int().min(0);

/** The schema of `DampedOptions`. */
export const modeShape = {
  modes: z.union([count, z.array(count)]).optional().describe(
    "Elastic modes to keep in every substructure, or a list with one count for each; a conjugate pair is two",
  ),
  cutoffHz: z.number().positive().optional().describe("Keep every substructure mode below this frequency"),
};

/** Gives the modes that one substructure keeps. `lowest` finds so many of its modes, or all if there are fewer. */
export type ModeChoice = (part: number, lowest: (count: number) => Kept) => Kept;

/** The choice that the options ask for, with `usual` modes in each part if they ask for none. */
export function modeChoice({ modes, cutoffHz }: DampedOptions, parts: number, usual: number): ModeChoice {
  atMostOne({ modes, cutoffHz });
  if (typeof modes === "object" && modes.length !== parts) {
    throw new InputError(
      `The option modes lists ${modes.length} counts, but there are ${parts} substructures.`,
    );
  }
  if (cutoffHz === undefined) {
    return (part, lowest) => lowest(typeof modes === "object" ? modes[part] : modes ?? usual);
  }
  return (_, lowest) => {
    for (let count = usual;; count *= 2) {
      const { moduli, basis } = lowest(count),
        below = moduli.filter((omega) => omega < 2 * Math.PI * cutoffHz);
      if (below.length < moduli.length || moduli.length < count) {
        return { moduli: below, basis: basis.columns(0, below.length) };
      }
    }
  };
}
