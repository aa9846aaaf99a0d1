/** Imports a plug-in, and enters what it declares into the catalogues. */
import { dirname, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { datasets, findDataset } from "../../datasets/catalogue.ts";
import { InputError } from "../../src/errors.ts";
import { methods } from "../../src/methods.ts";
import { attempt } from "../attempt.ts";
import { suites } from "../catalogue.ts";
import { added } from "./added.ts";
import { addedDataset } from "./dataset.ts";
import { checkedPlugin } from "./declaration.ts";
import { printingAside } from "./guards.ts";
import { addedMethod } from "./method.ts";
import type { Plugin } from "./plugin.ts";
import { addedSuite, pluginsSuite } from "./suite.ts";

function isFile(path: string): boolean {
  return attempt(() => Deno.statSync(path).isFile) ?? false;
}

/** The URLs of the files that it lists, and of those that its commands name. */
function filesOf(path: string, { files = [], methods = [] }: Plugin): string[] {
  const beside = (name: string): string => resolve(dirname(path), name);
  const absent = files.find((name) => !isFile(beside(name)));
  if (absent !== undefined) throw new InputError(`The plug-in ${path} lists ${absent}, which is not a file.`);
  const words = methods.flatMap((method) => "command" in method && method.command || []);
  return [...files, ...words].map(beside).filter(isFile).map((file) => pathToFileURL(file).href);
}

/** Loads the plug-in at a file URL. Throws an `InputError` that names it and its fault. */
export async function enterPlugin(url: string): Promise<void> {
  const path = fileURLToPath(url);
  if (!isFile(path)) throw new InputError(`The plug-in ${path} is not a file.`);
  const module = await printingAside(() => import(url)).catch((error) => {
    throw new InputError(`The plug-in ${path} does not load. ${error}`);
  });
  const plugin = checkedPlugin(path, module.default), files = filesOf(path, plugin);
  const enter = <T extends { id: string; kind?: string }>(
    what: string,
    all: readonly { id: string; kind?: string }[],
    entry: T,
  ): T => {
    if (all.some(({ id, kind }) => id === entry.id && kind === entry.kind)) {
      throw new InputError(
        `The plug-in ${path} adds the ${what} ${entry.id}, which exists. Choose another id.`,
      );
    }
    // The catalogues are read-only to all but this.
    (all as T[]).push(entry);
    return entry;
  };
  if (!suites.includes(pluginsSuite)) enter("suite", suites, pluginsSuite);
  for (const method of plugin.methods ?? []) {
    added.methods.push(enter("method", methods, addedMethod(method, dirname(path))));
  }
  for (const dataset of plugin.datasets ?? []) {
    added.datasets.push(enter("dataset", datasets, addedDataset(dataset)));
  }
  for (const suite of plugin.suites ?? []) {
    const unknown = suite.comparisons.flatMap(({ dataset, methods: ids = [] }) => [
      ...findDataset(dataset) ? [] : [`dataset ${dataset}`],
      ...ids.filter((id) => !methods.some((method) => method.id === id)).map((id) => `method ${id}`),
    ]);
    if (unknown.length > 0) {
      throw new InputError(
        `The suite ${suite.id} of ${path} needs the ${
          unknown[0]
        }, which neither Ritz nor a plug-in so far has.`,
      );
    }
    added.suites.push(enter("suite", suites, addedSuite(suite)));
  }
  added.files.set(url, files);
}
