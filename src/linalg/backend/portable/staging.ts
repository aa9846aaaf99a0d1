/** WebAssembly sees only its own memory, so ordinary matrices are copied in for the time of an operation. */
import { Arena } from "../arena.ts";
import { threads } from "../threads.ts";

/** Doubles in the arena that is kept between operations. Only the pages that were used take up memory. */
const KEPT_SIZE = 15 * 2 ** 20;

let kept: Arena | undefined;

/**
 * Runs `work` on an arena with room for `size` doubles, whose content is arbitrary. What it allocates there is
 * given back afterwards, so it must copy its results out. Calls may nest.
 */
export function withStaging<T>(size: number, work: (arena: Arena) => T): T {
  if (!kept || kept.handle.slots < threads.count) kept = Arena.create(KEPT_SIZE);
  const arena = kept.room >= size + 512 ? kept : Arena.create(size), mark = arena.mark;
  try {
    return work(arena);
  } finally {
    arena.rewind(mark);
  }
}
