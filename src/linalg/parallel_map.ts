/** Runs one function on many inputs, one to a thread. Inputs and outputs may hold matrices and sparse factors. */
import { prepared } from "./allocation.ts";
import { Arena } from "./backend/arena.ts";
import { type Errand, runErrand } from "./backend/pool.ts";
import { backend, backendNamed, threadCount } from "./backend/select.ts";
import { announceShared } from "./backend/shared_memory.ts";
import { threads } from "./backend/threads.ts";
import { counters, type Counts, countsSince } from "./counters.ts";
import { DenseMatrix } from "./dense/matrix.ts";
import { sortingOrder } from "./indices.ts";
import { SparseFactor } from "./sparse/factor.ts";
import { SparseMatrix } from "./sparse/matrix.ts";
import { sumOf } from "./sums.ts";

interface Reply {
  output: unknown;
  counts: Counts;
}

/** A function that any thread can call. Its module must export it under its name. */
export interface Task<Input, Output> extends Errand<unknown[], Reply> {
  apply(input: Input): Output;
}

/** Declares a task: `export const name = task(import.meta.url, "name", (input) => output)`. */
export function task<Input, Output>(
  module: string,
  name: string,
  apply: (input: Input) => Output,
): Task<Input, Output> {
  const run = (inputs: unknown[], index: number): Reply => {
    const before = { ...counters }, output = pack(apply(unpack(inputs[index]) as Input), false);
    return { output, counts: countsSince(before) };
  };
  return { module, name, apply, run };
}

/** How to spread a map. */
export interface MapOptions<Input> {
  /** The rough number of multiplications for an input. Dear ones start first; cheap maps stay on this thread. */
  cost(input: Input): number;
  /** Called on this thread now and then, with a number of inputs that have been started. */
  onProgress?(started: number): void;
}

/** Less than this takes less time than sending it. */
const SMALLEST_SHARED_COST = 5e7;

/** `inputs.map(work.apply)`, with the same results and the same counted work on any number of threads. */
export function parallelMap<Input, Output, Given extends Input>(
  work: Task<Input, Output>,
  inputs: readonly Given[],
  { cost, onProgress }: MapOptions<Given>,
): Output[] {
  const costs = inputs.map(cost),
    order = sortingOrder(costs.map((each) => -each)),
    outputs = new Array<Output>(inputs.length);
  const runHere = (k: number): void => {
    onProgress?.(k);
    outputs[order[k]] = work.apply(inputs[order[k]]);
  };
  const total = sumOf(costs);
  // Where one input is most of the work, the threads do more good inside its kernels.
  if (threadCount() === 1 || total < SMALLEST_SHARED_COST || costs[order[0]] > 0.7 * total) {
    order.forEach((_, k) => runHere(k));
    return outputs;
  }
  const payload = Array.from(order, (index) => pack(inputs[index], true));
  for (const [k, { output, counts }] of runErrand(work, backend(), payload, inputs.length, runHere)) {
    outputs[order[k]] = unpack(output) as Output;
    for (const name of Object.keys(counts) as (keyof Counts)[]) counters[name] += counts[name];
  }
  return outputs;
}

/** An equal value in shared memory, for one that never changes and will go to other threads again and again. */
export function toShared<T>(value: T): T {
  return hasOtherThreads() ? unpack(pack(value, true)) as T : value;
}

/** A real matrix of zeros that goes to other threads without a copy. Tasks may write to different entries of it. */
export function sharedZeros(rows: number, cols: number): DenseMatrix {
  if (!hasOtherThreads()) return DenseMatrix.zeros(rows, cols);
  announceShared(8 * rows * cols);
  return new DenseMatrix(rows, cols, prepared(new Float64Array(new SharedArrayBuffer(8 * rows * cols))));
}

/** A source of `sharedZeros` with so many entries in all. One buffer is cheaper to touch and to send than many. */
export function sharedStock(entries: number): typeof sharedZeros {
  const { data } = sharedZeros(entries, 1);
  let used = 0;
  return (rows, cols) => new DenseMatrix(rows, cols, data.subarray(used, used += rows * cols));
}

/** Also inside a task, which itself has one thread. */
function hasOtherThreads(): boolean {
  return Math.max(threads.count, threads.reserved) > 1;
}

function mapFields(value: object, change: (field: unknown) => unknown): Record<string, unknown> {
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, change(field)]));
}

/** Plain data that survives cloning. With `shared`, arrays are copied once for all readers and not once for each. */
function pack(value: unknown, shared: boolean): unknown {
  const each = (field: unknown): unknown => pack(field, shared);
  if (value instanceof Float64Array || value instanceof Int32Array) {
    if (value.buffer instanceof SharedArrayBuffer) return value;
    // Cloning a view would copy all of its buffer.
    if (!shared || value.length < 1024) {
      return value.byteLength === value.buffer.byteLength ? value : value.slice();
    }
    announceShared(value.byteLength);
    const buffer = new SharedArrayBuffer(value.byteLength);
    const copy = value instanceof Float64Array ? new Float64Array(buffer) : new Int32Array(buffer);
    prepared(copy).set(value);
    return copy;
  }
  if (value instanceof DenseMatrix) return { packed: "dense", ...mapFields(value, each) };
  if (value instanceof SparseMatrix) return { packed: "sparse", ...mapFields(value, each) };
  if (value instanceof SparseFactor) {
    const { arena, backend, ...rest } = value.fronts;
    return { packed: "factor", handle: arena.handle, backend: backend.name, rest: each(rest) };
  }
  if (Array.isArray(value)) return value.map(each);
  return typeof value === "object" && value !== null ? mapFields(value, each) : value;
}

// deno-lint-ignore no-explicit-any -- the shapes are those that `pack` has just written
function unpack(data: any): unknown {
  if (typeof data !== "object" || data === null || ArrayBuffer.isView(data)) return data;
  if (Array.isArray(data)) return data.map(unpack);
  switch (data.packed) {
    case "dense":
      return new DenseMatrix(data.rows, data.cols, data.data, data.ld, data.field);
    case "sparse":
      return new SparseMatrix(data.rows, data.cols, data.pointers, data.indices, data.values, data.field);
    case "factor":
      return new SparseFactor({
        ...data.rest,
        arena: new Arena(data.handle),
        backend: backendNamed(data.backend),
      });
    default:
      return mapFields(data, unpack);
  }
}
