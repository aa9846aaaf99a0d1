/** The files of a reduced model. model.json holds a hash of each, by which a later run knows them for ours. */
import { join } from "node:path";
import { z } from "zod";
import { describeProblem } from "../../benchmarks/record/fingerprint.ts";
import { storableAnswer, storableOptions } from "../../benchmarks/record/storable.ts";
import manifest from "../../deno.json" with { type: "json" };
import { InputError } from "../../src/errors.ts";
import { onFile } from "../../src/io/file_errors.ts";
import type { MatrixWriter, NamedMatrix } from "../../src/io/format.ts";
import { hashed, hashOfFile } from "../../src/io/hashes.ts";
import type { FileContent } from "../../src/io/output.ts";
import { matrixFiles } from "../../src/io/write_matrix.ts";
import type { Settings } from "../../src/problems/method.ts";
import type { Problem } from "../../src/problems/problem.ts";
import type { Result } from "../../src/problems/result.ts";
import { jsonText, printNotices } from "../text/terminal.ts";
import { writeOutput } from "./interrupts.ts";
import { exists, requireWritable } from "./output_folder.ts";

const FORMAT = "ritz-reduced-model", VERSION = 1;
const DESCRIPTION = "model.json";

const earlierModel = z.object({
  format: z.literal(FORMAT),
  version: z.number().max(VERSION),
  // A listed file may be removed, so it must lie in the folder itself.
  files: z.record(z.string().regex(/^[^/\\]+$/), z.object({ sha256: z.string() })),
});

function foreign(path: string, why: string): InputError {
  return new InputError(`${path} ${why}, and would be lost. Move it, or choose another folder for --out.`);
}

/** The files that the model.json of an earlier run lists; none in a folder without one. */
async function earlierFiles(folder: string): Promise<Record<string, { sha256: string } | undefined>> {
  const path = join(folder, DESCRIPTION);
  if (!await exists(path)) return {};
  try {
    return earlierModel.parse(JSON.parse(await Deno.readTextFile(path))).files;
  } catch {
    throw foreign(path, "does not describe a reduced model of this Ritz");
  }
}

/**
 * Requires that writing these files and model.json replaces or removes only what an earlier run wrote, and no input.
 * Returns the paths to remove: the files of the earlier model that would not belong to the new one.
 */
export async function requireModelFolder(
  folder: string,
  names: readonly string[],
  inputs: readonly string[],
): Promise<string[]> {
  await requireWritable(folder, [DESCRIPTION, ...names], inputs);
  const earlier = await earlierFiles(folder), stale: string[] = [];
  const unwanted = Object.keys(earlier).filter((name) => !names.includes(name));
  await requireWritable(folder, unwanted, inputs);
  for (const name of [...names, ...unwanted]) {
    const path = join(folder, name);
    if (!await exists(path)) continue;
    if (!earlier[name]) throw foreign(path, "was not written by reduce");
    if (earlier[name].sha256 !== await hashOfFile(path)) {
      throw foreign(path, "has changed since reduce wrote it");
    }
    if (unwanted.includes(name)) stale.push(path);
  }
  return stale;
}

/** A matrix of a reduced model. */
export interface ModelMatrix extends Omit<NamedMatrix, "name" | "comment"> {
  /** Its file in Matrix Market, such as K.mtx; it has no folder. */
  file: string;
  /** What it is, for the file's comment. */
  what: string;
}

/** What becomes of a file of a model in this format: K.mtx may be K.csv, or a part of model.op4. */
export function inFormat(file: string, { holdsSeveral, extensions: [extension] }: MatrixWriter): string {
  return file.replace(/^(.*)\.mtx$/, (_, name) => `${holdsSeveral ? "model" : name}${extension}`);
}

/** The part of a model's files that depends on the kind of problem. */
export interface ModelContent {
  matrices: readonly ModelMatrix[];
  /** Files of other formats by name, which are guarded as the matrices are. */
  files?: Readonly<Record<string, FileContent>>;
  /** Further fields of `source` in model.json. */
  source?: Readonly<Record<string, unknown>>;
  /** Further fields of model.json, as plain JSON data. */
  description?: Readonly<Record<string, unknown>>;
}

/** A reduction, and how it was asked for. */
export interface Reduction {
  problem: Problem;
  result: Result;
  options: Settings;
  seed: number;
}

function describe({ problem, result, options, seed }: Reduction, content: ModelContent): object {
  const { work: _, notices, ...answer } = storableAnswer(result);
  return {
    format: FORMAT,
    version: VERSION,
    ritz: manifest.version,
    method: result.method,
    options: storableOptions(options),
    seed,
    source: { ...describeProblem(problem), ...content.source },
    converged: result.converged,
    ...answer,
    ...content.description,
    notices: [...new Set([...problem.notices, ...notices])],
  };
}

/** Writes the model, whole or not at all, and returns the paths. */
export async function writeModel(
  folder: string,
  reduction: Reduction,
  content: ModelContent,
  writer: MatrixWriter,
  inputs: readonly string[],
): Promise<string[]> {
  const files: Record<string, FileContent> = {}, written: Record<string, { sha256: string }> = {};
  const notices: string[] = [], contents: Record<string, FileContent> = {};
  for (const [name, group] of Map.groupBy(content.matrices, ({ file }) => inFormat(file, writer))) {
    const matrices = group.map(({ file, what, ...matrix }) => ({
      ...matrix,
      name: file.replace(/\.mtx$/, ""),
      comment: `${what}, by ${reduction.result.method}; see ${DESCRIPTION}`,
    }));
    Object.assign(contents, matrixFiles(name, writer, matrices, notices));
  }
  printNotices(notices);
  for (const [name, data] of Object.entries({ ...contents, ...content.files })) {
    files[name] = hashed(data, (sha256) => written[name] = { sha256 });
  }
  // The folder may have changed during the reduction.
  const stale = await requireModelFolder(folder, Object.keys(files), inputs);

  // Files are written in the order given, so the hashes are known by the time this one is asked for.
  const description = describe(reduction, content);
  files[DESCRIPTION] = (function* (): Generator<string> {
    yield `${jsonText({ ...description, files: written })}\n`;
  })();
  await writeOutput(folder, files);
  for (const path of stale) await onFile("write", path, () => Deno.remove(path));
  return Object.keys(files).map((name) => join(folder, name));
}
