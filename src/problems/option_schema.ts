/**
 * Ties a schema to a written type. The public interface may hold no inferred type, so the options of a method are
 * declared as an interface, and the type check fails if its schema lacks one of them or allows another value.
 * @module
 */
import type { z } from "zod";
import type { Request } from "./method.ts";

/** The fields of the schema of these options. Those of a `Request` are not among them. */
export type OptionShape<Options> = {
  [Name in keyof Options as Exclude<Name, keyof Request>]-?: z.ZodOptional<
    z.ZodType<Required<Options>[Name], Required<Options>[Name]>
  >;
};

/** The schema of these options. */
export type OptionSchema<Options> = z.ZodObject<OptionShape<Options>>;
