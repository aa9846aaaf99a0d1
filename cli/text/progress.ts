/** Shows long work on standard error. Methods do not yield, so it is drawn from their callbacks. */
import type { Progress } from "../../src/problems/method.ts";
import { printable } from "./terminal.ts";

/** How progress is shown, and how often. */
export interface Display {
  /** Work that ends sooner shows nothing. */
  quietMs: number;
  everyMs: number;
  /** `share` is absent where the length of the work is not known. */
  draw(phase: string, seconds: number, share?: number): void;
  clear(): void;
}

const plainLines: Display = {
  quietMs: 5000,
  everyMs: 10_000,
  draw(phase, seconds, share) {
    console.error(`[${seconds} s${share === undefined ? "" : `, ${Math.floor(100 * share)}%`}] ${phase}`);
  },
  clear() {},
};

async function bar(): Promise<Display> {
  const { SingleBar } = (await import("cli-progress")).default;
  // Neither the cursor nor the wrapping of lines is changed, so an interrupted run leaves the terminal as it was.
  const options = { format: "[{bar}] {text}", barsize: 20, linewrap: true, clearOnComplete: true };
  const shown = new SingleBar(options);
  return {
    quietMs: 700,
    everyMs: 100,
    draw(phase, seconds, share) {
      const text = `${share === undefined ? "" : `${Math.floor(100 * share)}%  `}${seconds} s  ${phase}`;
      if (!shown.isActive) shown.start(1, share ?? 0, { text });
      shown.update(share ?? 0, { text });
      shown.render();
    },
    clear: () => shown.stop(),
  };
}

/** Runs `work`, and shows its progress once it proves long: a bar on a terminal, else a line now and then. */
export async function withProgress<T>(
  phase: string,
  work: (onProgress: (progress: Progress) => void) => Promise<T>,
  given?: Display,
): Promise<T> {
  const display = given ??
    (Deno.stderr.isTerminal() && Deno.env.get("TERM") !== "dumb" ? await bar() : plainLines);
  const start = performance.now();
  let latest: Progress = { phase }, due = start + display.quietMs;
  const refresh = (): void => {
    const now = performance.now(), { phase, done, total } = latest;
    if (now < due) return;
    due = now + display.everyMs;
    const share = done !== undefined && total ? Math.min(1, done / total) : undefined;
    display.draw(printable(phase), Math.round((now - start) / 1000), share);
  };
  // For work that waits, as on a file or another program.
  const timer = setInterval(refresh, 250);
  try {
    return await work((progress) => {
      latest = progress;
      refresh();
    });
  } finally {
    clearInterval(timer);
    display.clear();
  }
}
