/** Holds another process to limits on time and memory. */
import { attempt } from "../attempt.ts";
import type { Cause } from "../record/schema.ts";
import { residentSize } from "./memory.ts";

const POLL_MS = 25;

/** The most that one run may take. */
export interface Limits {
  seconds: number;
  /** Of the resident size of its whole process. */
  bytes: number;
}

/** A process ended, or was ended, without an answer. */
export class Casualty extends Error {
  constructor(override readonly cause: Cause, message: string) {
    super(message);
  }
}

/** Waits for `work` of the process. If that passes a limit, it kills the process and throws a `Casualty`. */
export async function within<T>(limits: Limits, process: Deno.ChildProcess, work: Promise<T>): Promise<T> {
  const start = performance.now(), breach = Promise.withResolvers<never>();
  const excess = (): Casualty | undefined => {
    if ((residentSize(process.pid)?.peak ?? 0) > limits.bytes) {
      const gigabytes = Number((limits.bytes / 1e9).toPrecision(3));
      return new Casualty("memory-limit", `It passed the memory limit of ${gigabytes} GB (--memory-limit).`);
    }
    if (performance.now() - start > 1000 * limits.seconds) {
      return new Casualty("time-limit", `It passed the time limit of ${limits.seconds} s (--time-limit).`);
    }
  };
  const check = (): void => {
    const casualty = excess();
    if (!casualty) return;
    attempt(() => process.kill("SIGKILL"));
    breach.reject(casualty);
  };
  const timer = setInterval(check, POLL_MS);
  try {
    const value = await Promise.race([work, breach.promise]);
    // A limit holds also where it was passed between two looks.
    check();
    return await Promise.race([breach.promise, value]);
  } finally {
    clearInterval(timer);
  }
}
