/** A name for the code as it is on the disk, whether or not it has been committed. */
import { createHash, type Hash } from "node:crypto";
import { attempt } from "../attempt.ts";
import { added } from "../plugins/added.ts";

/** All that can change a number. */
const SOURCES = ["deno.json", "deno.lock", "src/", "datasets/", "benchmarks/"];
const IGNORED = /^\.|_test\.tsx?$|^test_|^__pycache__$/;
const RELATIVE_IMPORT = /(?:from|import)\s*\(?\s*["'](\.\.?\/[^"']+)["']/g;

function* filesOf(root: URL, path: string): Generator<string> {
  if (!path.endsWith("/")) return yield path;
  const names = [...Deno.readDirSync(new URL(path, root))].filter(({ name }) => !IGNORED.test(name))
    .map(({ name, isDirectory }) => encodeURIComponent(name) + (isDirectory ? "/" : ""));
  for (const name of names.sort()) yield* filesOf(root, path + name);
}

function addFile(hash: Hash, name: string, file: URL): Uint8Array | undefined {
  // A package has no lock file, and an import may stand in a comment.
  const content = attempt(() => Deno.readFileSync(file));
  if (content) hash.update(`\n${name} ${content.length}\n`).update(content);
  return content;
}

/** SHA-256 of a plug-in, of what it imports by relative paths, and of the files that it names. */
export function pluginFingerprint(plugin: string): string {
  const hash = createHash("sha256"), theirs = new Set([plugin, ...added.files.get(plugin) ?? []]);
  for (const url of theirs) {
    const content = addFile(hash, "module", new URL(url));
    if (!/\.[cm]?[jt]sx?$/.test(url)) continue;
    for (const [, path] of new TextDecoder().decode(content).matchAll(RELATIVE_IMPORT)) {
      theirs.add(new URL(path, url).href);
    }
  }
  return hash.digest("hex");
}

/**
 * SHA-256 of our source and of the `plugins`. It does not depend on where they lie. Undefined if some of the
 * code is not in files, and then nothing may be cached.
 */
export function codeVersion(
  plugins: readonly string[] = [],
  root = new URL("../..", import.meta.url),
): string | undefined {
  if (![root.href, ...plugins].every((url) => url.startsWith("file:"))) return undefined;
  const hash = createHash("sha256");
  for (const path of SOURCES.flatMap((source) => [...filesOf(root, source)])) {
    addFile(hash, path, new URL(path, root));
  }
  for (const plugin of plugins) hash.update(pluginFingerprint(plugin));
  return hash.digest("hex");
}
