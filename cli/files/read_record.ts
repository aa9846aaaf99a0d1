/** Reads the JSON that an earlier command wrote. */
import { join } from "node:path";
import { parseRecord } from "../../benchmarks/record/schema.ts";
import type { Named } from "../../benchmarks/record/shards.ts";
import { InputError } from "../../src/errors.ts";
import { onFile } from "../../src/io/file_errors.ts";

/** The name of a run's record in its folder. */
export const RECORD = "run.json";

/** The JSON in a file, or in the `run.json` of a folder, with the path of that file. `what` it should be is for messages. */
export async function readJson(
  path: string,
  what: string,
): Promise<{ name: string; json: { format?: unknown } | null }> {
  const name = (await onFile("read", path, () => Deno.stat(path))).isDirectory ? join(path, RECORD) : path;
  const text = await onFile("read", name, () => Deno.readTextFile(name));
  try {
    return { name, json: JSON.parse(text) };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new InputError(`${name} is not a Ritz ${what}: it is not JSON, or it was cut short.`);
  }
}

/** The record at a path that `readJson` takes. */
export async function readRecord(path: string): Promise<Named> {
  const { name, json } = await readJson(path, "run record");
  return { name, record: parseRecord(json, name) };
}
