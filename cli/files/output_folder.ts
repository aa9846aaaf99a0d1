/** Checks of `--out`, made before the long work. */
import { dirname, join, resolve } from "node:path";
import { InputError } from "../../src/errors.ts";
import { onFile } from "../../src/io/file_errors.ts";
import { type InputFile, withInputFile } from "../../src/io/input_file.ts";
import { splitSource } from "../../src/io/members.ts";
import { headText } from "../../src/io/text.ts";
import { inputPaths } from "../input.ts";

/** Links and other spellings of a path all give the same value; undefined if nothing is there. */
function realPath(path: string): Promise<string | undefined> {
  return Deno.realPath(path).catch(() => undefined);
}

/** Whether anything has this path, even a broken link. */
export function exists(path: string): Promise<boolean> {
  return Deno.lstat(path).then(() => true, () => false);
}

async function realSource(source: string): Promise<string | undefined> {
  return await realPath((await splitSource(source)).path);
}

/** Requires that these files can be written in `folder`, and that none is an input. It leaves no trace. */
export async function requireWritable(
  folder: string,
  names: readonly string[],
  inputs: readonly string[] = [],
  cure = "Choose another folder for --out.",
): Promise<void> {
  let nearest = resolve(folder);
  while (nearest !== dirname(nearest) && !await exists(nearest)) {
    nearest = dirname(nearest);
  }
  await onFile(
    "write",
    folder,
    async () => Deno.remove(await Deno.makeTempFile({ dir: nearest, prefix: ".ritz-" })),
  );

  let sources: (string | undefined)[] | undefined;
  for (const path of names.map((name) => join(folder, name))) {
    const real = await realPath(path);
    if (real === undefined) continue;
    if (!(await Deno.stat(real)).isFile) {
      throw new InputError(
        `Cannot write ${path}: It is not an ordinary file. ${cure}`,
      );
    }
    sources ??= inputs.length > 0 ? await Promise.all((await inputPaths(inputs)).map(realSource)) : [];
    if (sources.includes(real)) {
      throw new InputError(`${path} is an input, and would be lost. ${cure}`);
    }
  }
}

/** Whether a file starts as the JSON records of Ritz do. */
async function isRecord(path: string): Promise<boolean> {
  const isOurs = (file: InputFile): Promise<boolean> =>
    Promise.resolve(/^\{\s*"format":\s*"ritz-/.test(headText(file)));
  return await withInputFile(path, isOurs).catch(() => false);
}

/**
 * `requireWritable` for the files of one run, among them its JSON record. They may replace only those of an earlier
 * run, which its record shows to be ours.
 */
export async function requireRunFolder(
  folder: string,
  names: readonly string[],
  inputs?: readonly string[],
): Promise<void> {
  await requireWritable(folder, names, inputs);
  if (await isRecord(join(folder, names.find((name) => name.endsWith(".json"))!))) return;
  for (const path of names.map((name) => join(folder, name))) {
    if (!await exists(path)) continue;
    throw new InputError(
      `${path} is not from a run of Ritz, and would be lost. Move it, or choose another folder for --out.`,
    );
  }
}
