/**
 * FILE.labels, which carries the labels of a FILE whose format has no room for them. It holds a hash of FILE, so that
 * the labels of an earlier matrix are never put on a later one.
 */
import { z } from "zod";
import { fileError } from "./file_errors.ts";
import type { LoadedMatrix, NamedMatrix } from "./format.ts";
import { hashOfFile } from "./hashes.ts";
import { firstExisting } from "./input_file.ts";

const FORMAT = "ritz-labels", VERSION = 1;

const labelList = z.array(z.string()).optional();
const schema = z.object({
  format: z.literal(FORMAT),
  version: z.number().max(VERSION),
  sha256: z.string(),
  /** In the order of the file. */
  matrices: z.array(z.object({ name: z.string(), labels: labelList, columnLabels: labelList })),
});

const laterVersion = z.object({ format: z.literal(FORMAT), version: z.number().gt(VERSION) });

function jsonOf(path: string): Promise<unknown> {
  return Deno.readTextFile(path).then(JSON.parse).catch(() => undefined);
}

/** Where the labels of a file go. */
export function labelsPath(path: string): string {
  return `${path}.labels`;
}

/** The text of the labels of these matrices, whose file has this hash. */
export function formatStoredLabels(matrices: readonly NamedMatrix[], sha256: string): string {
  const listed = matrices.map(({ name, labels, columnLabels }) => ({ name, labels, columnLabels }));
  return `${JSON.stringify({ format: FORMAT, version: VERSION, sha256, matrices: listed })}\n`;
}

/** What a file of labels holds, if it is one that this Ritz reads. */
export async function readStoredLabels(path: string): Promise<z.output<typeof schema> | undefined> {
  return schema.safeParse(await jsonOf(path)).data;
}

/** Gives matrix `index` of the file `path` the labels that Ritz stored beside it, if it has none of its own. */
export async function withStoredLabels<M extends LoadedMatrix>(
  loaded: M,
  path: string,
  index: number,
): Promise<M> {
  const beside = loaded.labels ? undefined : await firstExisting([labelsPath(path)]);
  if (beside === undefined) return loaded;
  const data = await jsonOf(beside), later = laterVersion.safeParse(data).data;
  if (later) {
    throw fileError(
      beside,
      `The labels have version ${later.version}, but this Ritz reads up to ${VERSION}. Update Ritz, or remove the file.`,
    );
  }
  const stored = schema.safeParse(data).data, { labels, columnLabels } = stored?.matrices[index] ?? {};
  const { rows, cols } = loaded.matrix,
    fits = (labels?.length ?? rows) === rows && (columnLabels?.length ?? cols) === cols;
  if (stored && fits && stored.sha256 === await hashOfFile(path)) {
    return { ...loaded, ...(labels && { labels }), ...(columnLabels && { columnLabels }) };
  }
  const fault = stored ? `was not written for ${path} as it is now` : "is damaged or not from Ritz";
  return { ...loaded, notices: [...loaded.notices, `${beside} ${fault}, and was not used.`] };
}
