/** The one place where a user's modules enter a run. */
import { added } from "./added.ts";

/**
 * Loads these plug-ins, given by their URLs, each once. Every process of a run calls it before it looks up a method,
 * a dataset or a suite: the command itself, and each child. The record lists them under `settings.modules`.
 */
export async function loadExtensions(modules: readonly string[] = []): Promise<void> {
  for (const module of modules) {
    if (!added.files.has(module)) await (await import("./load.ts")).loadPlugin(module);
  }
}
