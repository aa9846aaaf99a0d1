/** Reads a matrix file of any known format. */
import { abaqusCoordinate, abaqusMatrixInput } from "./abaqus.ts";
import { calculix } from "./calculix.ts";
import { csv } from "./csv.ts";
import { dmig } from "./dmig.ts";
import { fileError, quoted } from "./file_errors.ts";
import type { ContainerFormat, MatrixFile, MatrixFormat } from "./format.ts";
import { harwellBoeing } from "./harwell_boeing.ts";
import { type InputFile, withInputFile } from "./input_file.ts";
import { matlab } from "./matlab.ts";
import { matrixMarket } from "./matrix_market.ts";
import { chooseMember, splitSource } from "./members.ts";
import { npy, npz } from "./numpy.ts";
import { output4 } from "./output4.ts";
import { timeReading } from "./reading_time.ts";
import { withStoredLabels } from "./stored_labels.ts";
import { tarArchive } from "./suitesparse.ts";
import { headText } from "./text.ts";

/** The first that recognises a file reads it, so formats with a signature come before those without. */
const FORMATS: readonly (MatrixFormat | ContainerFormat)[] = [
  tarArchive(() => FORMATS),
  matrixMarket,
  matlab,
  npy,
  npz,
  output4,
  harwellBoeing,
  dmig,
  abaqusMatrixInput,
  abaqusCoordinate,
  calculix,
  csv,
];

/** A matrix that a file holds. It has a name if the file is a container. */
export interface HeldMatrix {
  readonly name?: string;
  load(): Promise<MatrixFile>;
}

/**
 * Reads a matrix, gzipped or not, in the format that its content shows. `FILE:NAME` picks one from a file that holds
 * several. A file that is missing, damaged or of no known format gives an `InputError` that names the file, the line
 * and the cure.
 */
export async function readMatrix(path: string): Promise<MatrixFile> {
  const source = await splitSource(path);
  const held = await withInputFile(source.path, (file) => heldMatrices(file, source.name));
  return await chooseMember(held, source).load();
}

/** The matrices of an open file, at least one. If a name is `wanted`, no other may be loaded. */
export async function heldMatrices(file: InputFile, wanted?: string): Promise<HeldMatrix[]> {
  const format = formatOf(file);
  if ("read" in format) {
    const only = { ...await timeReading(() => format.read(file)), format: format.id };
    return [{ load: () => withStoredLabels(only, file.path, 0) }];
  }
  const members = await timeReading(() => format.members(file, wanted));
  if (members.length === 0) throw fileError(file.path, "The file holds no matrix. Export it again.");
  return members.map((member, index) => ({
    name: member.name,
    load: async () => {
      const loaded = await timeReading(() => member.load());
      return await withStoredLabels({ ...loaded, name: member.name, format: format.id }, file.path, index);
    },
  }));
}

function formatOf(file: InputFile): MatrixFormat | ContainerFormat {
  const format = FORMATS.find((candidate) => candidate.recognises(file));
  if (format) return format;
  const [start] = headText(file).split(/[\r\n]/, 1);
  throw fileError(
    file.path,
    `${
      start ? `The file starts with ${quoted(start)}, which is no known matrix format` : "The file is blank"
    }. ` +
      `Export the matrix as ${FORMATS.map(({ description }) => description).join(" or ")}.`,
  );
}
