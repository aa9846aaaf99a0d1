/** The one place where plug-ins enter a run. */
import { added } from "./added.ts";

/**
 * Loads these plug-ins, given by their URLs, each once. Every process of a run calls it before it looks up a method,
 * a dataset or a suite: the command itself, and each child. The record lists them under `settings.plugins`.
 */
export async function loadPlugins(plugins: readonly string[] = []): Promise<void> {
  for (const url of plugins) {
    if (!added.files.has(url)) await (await import("./enter.ts")).enterPlugin(url);
  }
}
