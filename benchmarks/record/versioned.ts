/** Opens the JSON formats that carry a version. */
import { z } from "zod";
import { InputError } from "../../src/errors.ts";

/** What every such format starts with. */
type Header = { format: z.ZodLiteral<string>; version: z.ZodLiteral<number> };

/** Checks parsed JSON against the schema of a `noun`, such as "baseline". `source` names it in messages. */
export function parseVersioned<T>(
  schema: z.ZodType<T> & { shape: Header },
  noun: string,
  json: unknown,
  source: string,
): T {
  const { format, version: { value: latest } } = schema.shape;
  const header = z.object({ format, version: z.number() }).safeParse(json).data;
  if (!header) throw new InputError(`${source} is not a Ritz ${noun}.`);
  if (header.version > latest) {
    throw new InputError(
      `${source} is a ${noun} of version ${header.version}, and this Ritz reads up to ${latest}. Upgrade Ritz.`,
    );
  }
  const parsed = schema.safeParse(json);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new InputError(`${source} is a damaged ${noun}. At ${path.join(".")}: ${message}.`);
}
