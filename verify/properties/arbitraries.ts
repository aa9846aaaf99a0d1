/** What the properties of many methods draw. */
import * as fc from "fast-check";
import type { Field } from "../../src/linalg/field.ts";

/** Never 0, which the minimal standard generator cannot take. */
export const seeds: fc.Arbitrary<number> = fc.integer({ min: 1, max: 1e6 });

/** Real or complex. */
export const fields: fc.Arbitrary<Field> = fc.constantFrom("real", "complex");
