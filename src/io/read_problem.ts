/** From the files that a user names to a checked problem. */
import { basename } from "node:path";
import { InputError, listSome } from "../errors.ts";
import { dampedStructure } from "../problems/damped.ts";
import type { Problem, ProblemKind } from "../problems/problem.ts";
import type { ProteinOptions } from "../problems/protein.ts";
import { readBivariateFile } from "./bivariate_files.ts";
import { dampedFromMatrices, readDampedFile } from "./damped_files.ts";
import { fileError } from "./file_errors.ts";
import { type InputFile, withInputFile } from "./input_file.ts";
import { readIntegralFile } from "./integral_files.ts";
import { describeValue, parseJson, suggest } from "./json.ts";
import { LIMITS } from "./limits.ts";
import { readLtiFile } from "./lti_files.ts";
import { readPair } from "./matrix_pair.ts";
import { splitSource } from "./members.ts";
import { readMultiparameterFile } from "./multiparameter_files.ts";
import { readParametricFile } from "./parametric_files.ts";
import { pencilFromMatrices, readPencilFile } from "./pencil_files.ts";
import { readPolynomialFile } from "./polynomial_files.ts";
import { blaming, type DofNames, type KindReader, withNotices } from "./problem_kind.ts";
import { readProductFile } from "./product_files.ts";
import { proteinFromFiles, readProteinFile } from "./protein_files.ts";
import { proteinFormat } from "./protein_format.ts";
import { timeReading } from "./reading_time.ts";
import { readRectangularFile } from "./rectangular_files.ts";
import { hasMassBeside, readStructureFile, structureFromMatrices } from "./structure_files.ts";
import { headText, wholeText } from "./text.ts";

/** The latest version of the problem file format. A file that names none has version 1. */
const PROBLEM_FILE_VERSION = 1;

const KINDS: Record<ProblemKind, KindReader> = {
  structure: readStructureFile,
  damped: readDampedFile,
  pencil: readPencilFile,
  polynomial: readPolynomialFile,
  bivariate: readBivariateFile,
  multiparameter: readMultiparameterFile,
  product: readProductFile,
  rectangular: readRectangularFile,
  parametric: readParametricFile,
  protein: readProteinFile,
  lti: readLtiFile,
  integral: readIntegralFile,
};

/** What to make of matrix files. A problem file names its own kind. */
export interface ReadOptions extends DofNames {
  /**
   * The default is a pencil for a lone matrix, and a structure for two or for CalculiX's export.
   * `damped` takes three matrices, K, M and C, or the problem file of a structure that has C.
   */
  kind?: "structure" | "pencil" | "damped";
  /** How a PDB file, an mmCIF file or an MRC map is modelled. */
  protein?: ProteinOptions;
}

/**
 * Reads one JSON problem file, the structure or map of a protein, or one or two matrix files.
 * `FILE:NAME` picks a matrix from a container; a container
 * alone gives the K and M that its names show. A lone CalculiX .sti finds its .mas; any other lone matrix gets the
 * identity for B or M. What was assumed is in the problem's `notices`, and what is wrong gives an
 * `InputError` that names the files.
 */
export async function readProblem(paths: readonly string[], options: ReadOptions = {}): Promise<Problem> {
  const { keep, masters, labels } = options;
  const names = {
    ...(keep && { keep }),
    ...(masters && { masters }),
    ...(labels !== undefined && { labels }),
  };
  const isNamed = Object.keys(names).length > 0;
  const problem = await readFiles(
    paths,
    options.kind ?? (isNamed ? "structure" : undefined),
    names,
    options.protein,
  );
  if (!isNamed || problem.kind === "structure") return problem;
  throw new InputError(
    `${problem.name} is of kind ${problem.kind}, and only a structure takes ${
      Object.keys(names).join(" or ")
    }.`,
  );
}

async function readFiles(
  paths: readonly string[],
  given: ReadOptions["kind"],
  names: DofNames,
  protein?: ProteinOptions,
): Promise<Problem> {
  if (given === "damped") {
    const problem = paths.length === 3
      ? await dampedFromMatrices(paths)
      : await readProblem(paths, { kind: "structure" });
    return problem.kind === "structure" ? await blaming(paths[0], () => dampedStructure(problem)) : problem;
  }
  if (paths.length < 1 || paths.length > 2) {
    const found = paths.length === 0 ? "no file" : `${paths.length} files: ${listSome(paths)}`;
    throw new InputError(`Expected a problem file, or one or two matrix files, but found ${found}.`);
  }
  const source = await splitSource(paths[0]), { path } = source;
  const name = basename(path).replace(/\.gz$/i, "").replace(/(?<=.)\.[^.]*$/, "");
  return await withInputFile(path, async (file) => {
    if (source.name === undefined && proteinFormat(file)) {
      return proteinFromFiles(file, paths.slice(1), { ...protein, name });
    }
    if (source.name !== undefined || !/^([{[]|\/[/*])/.test(headText(file))) {
      const pair = await readPair(file, source, paths[1]);
      const kind = given ?? (pair.length > 1 || await hasMassBeside(pair[0]) ? "structure" : "pencil");
      return kind === "pencil" ? pencilFromMatrices(pair, name) : structureFromMatrices(pair, name, names);
    }
    if (paths.length > 1) {
      throw fileError(path, `A problem file names its own matrices. Leave out ${paths[1]}.`);
    }
    return readProblemFile(file, name, names);
  });
}

async function readProblemFile(file: InputFile, name: string, names: DofNames): Promise<Problem> {
  const { path } = file, notices: string[] = [], kinds = Object.keys(KINDS);
  const data = await timeReading(async () =>
    parseJson(await wholeText(file, LIMITS.problemFileBytes, notices), path)
  );
  const { kind, version = 1 } = (data ?? {}) as { kind?: unknown; version?: unknown };
  // The version comes first: a later one may have kinds and keys that are unknown here.
  if (typeof version !== "number" || !Number.isInteger(version) || version < 1) {
    throw fileError(path, `"version" must be a whole number from 1, but it is ${describeValue(version)}.`);
  }
  if (version > PROBLEM_FILE_VERSION) {
    throw fileError(
      path,
      `The file has version ${version}, but this Ritz reads problem files up to version ${PROBLEM_FILE_VERSION}. ` +
        "Update Ritz.",
    );
  }
  if (kind === undefined) {
    throw fileError(
      path,
      `"kind" is missing. A problem file is an object whose "kind" is one of: ${kinds.join(", ")}.`,
    );
  }
  if (typeof kind !== "string" || !kinds.includes(kind)) {
    const given = typeof kind === "string" ? kind : "";
    throw fileError(path, `"kind" is ${describeValue(kind)}, which is unknown. ${suggest(given, kinds)}`);
  }
  return withNotices(await KINDS[kind as ProblemKind](data, { path, name, names }), notices);
}
