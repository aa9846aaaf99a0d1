/** Refuses work that would not fit in memory, before it starts. */
import { totalmem } from "node:os";
import process from "node:process";
import { InputError } from "./errors.ts";
import { environment, isGranted } from "./permissions.ts";

const GIGABYTE = 2 ** 30;
/** Assumed where we may not ask. */
const UNKNOWN_MACHINE = 16 * GIGABYTE;
/** The rest is left to the system and to garbage that awaits collection. */
const USABLE_SHARE = 0.8;

/** The work would outgrow the memory. */
export class TooLargeError extends InputError {
  /** "TooLargeError". */
  override readonly name: string = "TooLargeError";
}

/** The bytes that one run may use: `RITZ_MEMORY_GB`, or most of what the machine or its container has. */
export function memoryLimit(): number {
  const chosen = environment("RITZ_MEMORY_GB");
  if (chosen) {
    if (!(Number(chosen) > 0)) {
      throw new InputError(`RITZ_MEMORY_GB must be a positive number, not "${chosen}".`);
    }
    return Number(chosen) * GIGABYTE;
  }
  if (!isGranted({ name: "sys", kind: "systemMemoryInfo" })) return UNKNOWN_MACHINE;
  return USABLE_SHARE * Math.min(totalmem(), process.constrainedMemory?.() || Infinity);
}

/** Throws if `doubles` numbers do not fit. `advice` gets the share of them that would, and names a smaller setting. */
export function requireMemory(what: string, doubles: number, advice: (share: number) => string): void {
  // Asking the system costs more than small work does.
  if (doubles < 2 ** 17) return;
  const needed = 8 * doubles,
    limit = memoryLimit(),
    shown = (bytes: number): string => (bytes / GIGABYTE).toPrecision(3);
  if (needed <= limit) return;
  throw new TooLargeError(
    `${what} would need about ${Number(shown(needed))} GB of memory, and the limit is ${
      Number(shown(limit))
    } GB ` +
      `(RITZ_MEMORY_GB sets it). ${advice(limit / needed)}`,
  );
}
