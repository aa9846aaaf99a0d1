/** Answers of slow references, kept from one run to the next. */
import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { deserialize, serialize } from "node:v8";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import type { Result } from "../../src/problems/result.ts";
import { attempt } from "../attempt.ts";
import type { Measurement } from "../record/schema.ts";
import { makeRoom, type Store, storedPath } from "./store.ts";

/** A reference's whole answer, and what that run cost. `cachedAt` is always there. */
export interface CachedReference {
  truth: Result;
  measurement: Measurement;
}

const SHELF = "references", DIGEST_BYTES = 32;

function digest(bytes: Uint8Array): Buffer {
  return createHash("sha256").update(bytes).digest();
}

/** Throws on a function or on an instance of another class, which would not come back as it went. */
function toPlain(value: unknown): unknown {
  if (Object(value) !== value) return value;
  if (ArrayBuffer.isView(value)) return (value as Float64Array).slice();
  if (Array.isArray(value)) return value.map(toPlain);
  const fields = Object.entries(value as object).map(([name, field]) => [name, toPlain(field)]);
  const { constructor } = value as object;
  if (constructor !== Object && constructor !== DenseMatrix) throw new TypeError("Expected plain data");
  return { dense: constructor === DenseMatrix, fields };
}

function fromPlain(value: unknown): unknown {
  if (Object(value) !== value || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map(fromPlain);
  const { dense, fields } = value as { dense: boolean; fields: [string, unknown][] };
  const plain = Object.fromEntries(fields.map(([name, field]) => [name, fromPlain(field)]));
  if (!dense) return plain;
  const { rows, cols, data, ld, field } = plain as unknown as DenseMatrix;
  return new DenseMatrix(rows, cols, data, ld, field);
}

/** Keeps an answer under `key`, if it is plain data and the cache can be written. */
export function cacheReference(store: Store, key: unknown, { truth, measurement }: CachedReference): void {
  attempt(() => {
    const cachedAt = new Date().toISOString(), path = storedPath(store, SHELF, key);
    const body = serialize(toPlain({ truth, measurement: { ...measurement, cachedAt } }));
    if (!makeRoom(path, body.length)) return;
    const fresh = `${path}.${crypto.randomUUID()}`;
    Deno.writeFileSync(fresh, Buffer.concat([digest(body), body]));
    Deno.renameSync(fresh, path);
  });
}

/** The answer under `key`, if it is there and undamaged. */
export function cachedReference(store: Store, key: unknown): CachedReference | undefined {
  return attempt(() => {
    const bytes = Deno.readFileSync(storedPath(store, SHELF, key)), body = bytes.subarray(DIGEST_BYTES);
    if (!digest(body).equals(bytes.subarray(0, DIGEST_BYTES))) return undefined;
    return fromPlain(deserialize(body)) as CachedReference;
  });
}
