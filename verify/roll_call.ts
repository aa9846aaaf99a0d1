/** The pool does not wait for its workers to start, so a check of threads has to, or it may run on one alone. */
import { type Job, runJob } from "../src/linalg/backend/pool.ts";
import { backend, threadCount } from "../src/linalg/backend/select.ts";

const PATIENCE_MS = 60_000;

/** Each task signs its own place and waits for all the others, which takes as many threads as there are tasks. */
export const rollCall: Job<Int32Array> = {
  module: import.meta.url,
  name: "rollCall",
  run(_, signed, task): void {
    Atomics.store(signed, task, 1);
    Atomics.notify(signed, task);
    for (let other = 0; other < signed.length; other++) {
      if (Atomics.wait(signed, other, 0, PATIENCE_MS) === "timed-out") {
        throw new Error("A worker did not start");
      }
    }
  },
};

/** Returns when every thread of the present settings has taken a task. */
export function awaitWorkers(): void {
  const count = threadCount(), signed = new Int32Array(new SharedArrayBuffer(4 * count));
  runJob(rollCall, backend(), backend().blas(backend().arena(0)), signed, count);
}
