/** `ritz convert`: the matrices of a file, in another format. */
import { basename, dirname, join } from "node:path";
import { InputError } from "../../src/errors.ts";
import { onFile } from "../../src/io/file_errors.ts";
import type { MatrixFile, MatrixWriter, NamedMatrix } from "../../src/io/format.ts";
import { withInputFile } from "../../src/io/input_file.ts";
import { readLabels } from "../../src/io/label_files.ts";
import { chooseMember, listNames, splitSource } from "../../src/io/members.ts";
import { heldMatrices } from "../../src/io/read_matrix.ts";
import { labelsPath, readStoredLabels } from "../../src/io/stored_labels.ts";
import { matrixFiles, writerFor } from "../../src/io/write_matrix.ts";
import { isHermitian } from "../../src/linalg/sparse/norms.ts";
import { writeOutput } from "../files/interrupts.ts";
import { exists, requireWritable } from "../files/output_folder.ts";
import type { CommonFlags } from "../flags.ts";
import { withProgress } from "../text/progress.ts";
import { jsonText, printable, printNotices } from "../text/terminal.ts";

interface Flags extends CommonFlags {
  name?: string;
  format?: string;
  labels?: string;
  force?: boolean;
}

/** All the matrices of the input, or the one that is named. */
async function readInput(input: string, flags: Flags, writer: MatrixWriter): Promise<MatrixFile[]> {
  const { path, name: suffix } = await splitSource(input), name = suffix ?? flags.name;
  const held = await withInputFile(path, (file) => heldMatrices(file, name));
  // A matrix that has no name takes the one of --name.
  if (held[0].name === undefined && suffix === undefined) return [await held[0].load()];
  if (name !== undefined) return [await chooseMember(held, { path, name }).load()];
  if (held.length > 1 && !writer.holdsSeveral) {
    throw new InputError(
      `${path} holds ${held.length} matrices, and a file of format ${writer.id} takes one. ` +
        `Give --name, one of: ${listNames(held)}.`,
    );
  }
  const files: MatrixFile[] = [];
  for (const member of held) files.push(await member.load());
  return files;
}

/** Requires that OUT and its labels replace no input, and nothing else unless the user has asked for it. */
async function requireRoom(
  out: string,
  names: readonly string[],
  inputs: string[],
  force = false,
): Promise<void> {
  await requireWritable(dirname(out), names, inputs, "Choose another OUT.");
  for (const path of force ? [] : names.map((name) => join(dirname(out), name))) {
    if (await exists(path) && !(path.endsWith(".labels") && await readStoredLabels(path))) {
      throw new InputError(`${path} exists, and would be lost. Give --force to replace it.`);
    }
  }
}

/** Runs the command. */
export async function convert(input: string, out: string, flags: Flags): Promise<string[]> {
  if (/[/\\]$|^$/.test(out)) throw new InputError(`OUT must name a file, but it is ${JSON.stringify(out)}.`);
  if (/\.gz$/i.test(out)) {
    throw new InputError("Ritz writes no packed files. Leave out .gz, and pack the file afterwards.");
  }
  const writer = writerFor(out, flags.format),
    file = basename(out),
    inputs = [input, ...flags.labels ? [flags.labels] : []];
  await requireRoom(out, [file], inputs, flags.force);
  const read = await withProgress("reading", () => readInput(input, flags, writer));
  const notices = read.flatMap((matrix) => matrix.notices), matrices: NamedMatrix[] = [];
  for (const { matrix, name, labels, columnLabels } of read) {
    matrices.push({
      name: flags.name ?? name ?? file.replace(/(?<=.)\.[^.]*$/, ""),
      matrix,
      symmetric: matrix.field === "real" && matrix.rows === matrix.cols && isHermitian(matrix, 0),
      labels: flags.labels ? await readLabels(flags.labels, matrix.rows, notices) : labels,
      columnLabels,
    });
  }
  const files = matrixFiles(file, writer, matrices, notices), names = Object.keys(files);
  printNotices([...new Set(notices)]);
  await requireRoom(out, names, inputs, flags.force);
  await withProgress("writing", () => writeOutput(dirname(out), files));
  const stale = labelsPath(out);
  if (names.length === 1 && await readStoredLabels(stale)) {
    await onFile("write", stale, () => Deno.remove(stale));
  }

  const paths = names.map((name) => join(dirname(out), name));
  const summary = read.map(({ matrix: { rows, cols, field, nonzeros } }, k) => (
    { name: matrices[k].name, rows, cols, field, nonzeros }
  ));
  if (flags.json) {
    console.log(jsonText({ from: read[0].format, to: writer.id, matrices: summary, files: paths, notices }));
  } else {
    for (const { name, rows, cols, field, nonzeros } of summary) {
      console.log(printable(`${name}: ${rows} x ${cols}, ${field}, ${nonzeros} entries`));
    }
    console.log(printable(`Read ${read[0].format}, wrote ${writer.id}: ${paths.join(", ")}`));
  }
  return [];
}
