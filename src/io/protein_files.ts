/** Proteins from their files: a structure, a map, the two together, or a problem file of kind "protein". */
import { z } from "zod";
import {
  type ProteinInput,
  type ProteinOptions,
  type ProteinProblem,
  proteinShape,
} from "../problems/protein.ts";
import { protein } from "../protein/protein.ts";
import { fileError } from "./file_errors.ts";
import { type InputFile, withInputFile } from "./input_file.ts";
import { parseMmcif } from "./mmcif.ts";
import { readMrc } from "./mrc.ts";
import { parsePdb } from "./pdb.ts";
import { besideFile, blaming, type KindReader, kindReader, withNotices } from "./problem_kind.ts";
import { proteinFormat } from "./protein_format.ts";
import { timeReading } from "./reading_time.ts";
import { wholeText } from "./text.ts";

/** Nearly the longest string there can be. */
const MOST_TEXT_BYTES = 500 * 2 ** 20;

/** The content of a structure file or of a map, and what was assumed in reading it. */
export interface MoleculeFile extends Pick<ProteinInput, "molecule" | "map"> {
  /** In whole sentences. */
  notices: string[];
}

function contentOf(file: InputFile): Promise<MoleculeFile> {
  const format = proteinFormat(file), notices: string[] = [];
  if (!format) throw fileError(file.path, "Expected a PDB file, an mmCIF file or an MRC map.");
  return timeReading(async () => {
    if (format === "mrc") return { map: await readMrc(file), notices };
    // Only titles and authors are ever outside ASCII, so the code page needs no notice.
    const text = await wholeText(file, MOST_TEXT_BYTES, []);
    return { molecule: (format === "pdb" ? parsePdb : parseMmcif)(text, file.path, notices), notices };
  });
}

/** Reads a PDB file, an mmCIF file or an MRC map, packed with gzip or not. The result is an input of `protein`. */
export function readMolecule(path: string): Promise<MoleculeFile> {
  return withInputFile(path, contentOf);
}

async function withOthers(first: MoleculeFile, paths: readonly string[]): Promise<MoleculeFile> {
  for (const path of paths) {
    const next = await readMolecule(path);
    if (first[next.map ? "map" : "molecule"]) {
      throw fileError(path, "Give one structure, one map, or one of each.");
    }
    first = { ...first, ...next, notices: [...first.notices, ...next.notices] };
  }
  return first;
}

/** The protein of an open file, and of a second one if a map comes with a fitted structure. */
export async function proteinFromFiles(
  file: InputFile,
  others: readonly string[],
  options: ProteinOptions & { name: string },
): Promise<ProteinProblem> {
  const { notices, ...content } = await withOthers(await contentOf(file), others);
  return withNotices(await blaming(file.path, () => protein({ ...options, ...content })), notices);
}

/** The reader of problem files of kind "protein". */
export const readProteinFile: KindReader = (data, file) =>
  kindReader(
    { structure: z.string().optional(), map: z.string().optional(), ...proteinShape },
    async ({ structure, map, ...options }) => {
      const paths = [structure, map].flatMap((path) => path ? besideFile(file.path, path) : []);
      const { notices, ...content } = await withOthers({ notices: [] }, paths);
      return withNotices(protein({ ...options, ...content }), notices);
    },
  )(data, file);
