import type { Problem } from "../src/problems/problem.ts";
import type { Value } from "../src/problems/result.ts";
import { type Parsed, parseSizes } from "./sizes.ts";

/** A named problem. Users ask for it as `id` or `id:argument`. */
export interface Dataset {
  id: string;
  summary: string;
  /** Such as "solid[:NXxNYxNZ]". It equals `id` if the dataset takes no argument. */
  usage: string;
  build(argument?: string): Problem | Promise<Problem>;
  /** The first `count` eigenvalues in closed form, in the order of the kind's default target; or all that are known. */
  exact?(argument: string | undefined, count: number): Value[];
}

/** The entry of a problem that takes no argument. */
export function fixedDataset(id: string, summary: string, build: () => Problem | Promise<Problem>): Dataset {
  return { id, summary, usage: id, build: () => build() };
}

/** The entry of a problem whose argument is whole numbers. `form` names them, as in "NXxNY". */
export function sizedDataset<const Sizes extends readonly number[]>(
  id: string,
  summary: string,
  [form, defaults]: readonly [form: string, defaults: Sizes],
  build: (sizes: Parsed<Sizes>) => Problem,
  exact?: (sizes: Parsed<Sizes>, count: number) => Value[],
): Dataset {
  const sizes = (argument?: string): Parsed<Sizes> => parseSizes(id, argument, defaults);
  return {
    ...{ id, summary, usage: `${id}[:${form}]` },
    build: (argument) => build(sizes(argument)),
    exact: exact && ((argument, count) => exact(sizes(argument), count)),
  };
}
