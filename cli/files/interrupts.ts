/** Output that an interrupt leaves whole or as it was. */
import { type FileContent, writeFiles } from "../../src/io/output.ts";

/** The exit code that a shell gives to each. */
const SIGNALS: Partial<Record<Deno.Signal, number>> = Deno.build.os === "windows"
  ? { SIGINT: 130 }
  : { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };

/** Does `work`, which a signal aborts. Once it has cleaned up and thrown, `outcome` is printed and the process ends. */
export async function interruptible<T>(
  outcome: string,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const stop = new AbortController(), { signal } = stop;
  const listeners = Object.entries(SIGNALS).map(([name, code]) =>
    [name as Deno.Signal, () => stop.abort(code)] as const
  );
  for (const [name, listener] of listeners) Deno.addSignalListener(name, listener);
  try {
    return await work(signal);
  } catch (error) {
    if (!signal.aborted) throw error;
    console.error(`interrupted: ${outcome}`);
    return Deno.exit(signal.reason);
  } finally {
    for (const [name, listener] of listeners) Deno.removeSignalListener(name, listener);
  }
}

/** `writeFiles`, during which a signal ends the process only after the temporary files are gone or in place. */
export async function writeOutput(dir: string, files: Record<string, FileContent>): Promise<void> {
  await interruptible(`nothing in ${dir} was changed.`, (signal) => writeFiles(dir, files, signal));
}
