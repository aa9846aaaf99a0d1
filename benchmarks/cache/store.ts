/** Files in the user's cache that are named by what they depend on. Losing one costs only time. */
import { createHash } from "node:crypto";
import { cpus } from "node:os";
import { dirname, join } from "node:path";
import { backend, threadCount } from "../../src/linalg/backend/select.ts";

/** A folder is kept below this, by dropping its oldest files. */
const MOST_BYTES = 2 ** 30, MOST_FILES = 500;

/** Where files are kept, and the version of the code that makes them. */
export interface Store {
  folder: string;
  code: string;
}

/** The file for `key`, with this code, this Deno, this processor and the back end and threads in use. */
export function storedPath({ folder, code }: Store, shelf: string, key: unknown): string {
  const machine = [Deno.version.deno, Deno.build.target, cpus()[0]?.model, navigator.hardwareConcurrency];
  const text = JSON.stringify([key, code, machine, backend().name, backend().description, threadCount()]);
  return join(folder, shelf, createHash("sha256").update(text).digest("hex"));
}

/** Makes the folder of a new file of so many bytes, and room in it. False if the file is too large to keep. */
export function makeRoom(path: string, bytes: number): boolean {
  if (bytes > MOST_BYTES) return false;
  const folder = dirname(path);
  Deno.mkdirSync(folder, { recursive: true });
  const newestFirst = [...Deno.readDirSync(folder)].filter(({ name }) => /^[0-9a-f]{64}/.test(name))
    .map(({ name }) => ({ name, ...Deno.lstatSync(join(folder, name)) }))
    .sort((a, b) => Number(b.mtime) - Number(a.mtime));
  for (const [k, { name, size }] of newestFirst.entries()) {
    if ((bytes += size) > MOST_BYTES || k >= MOST_FILES) Deno.removeSync(join(folder, name));
  }
  return true;
}
