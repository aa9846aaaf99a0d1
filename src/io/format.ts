/** What the readers and writers of matrix files have in common. */
import type { DenseMatrix } from "../linalg/dense/matrix.ts";
import type { SparseMatrix } from "../linalg/sparse/matrix.ts";
import type { InputFile } from "./input_file.ts";

/** A matrix as read from a file. */
export interface MatrixFile {
  /** Both triangles, whatever the file stored. */
  matrix: SparseMatrix;
  /** The id of the format, such as "matrix-market". */
  format: string;
  /** Its name in the file, if the format has names. */
  name?: string;
  /** What the exporting program calls each row: "17.3" is direction 3 of node 17. Labels may repeat. */
  labels?: string[];
  /** The same for the columns, where they differ from the rows. */
  columnLabels?: string[];
  /** What was assumed or changed, in whole sentences that name the file. */
  notices: string[];
}

/** What a reader gives. */
export interface LoadedMatrix extends Omit<MatrixFile, "format"> {
  /** If nothing shows that the file is whole, the last line that would. */
  missingEnd?: string;
}

/** A format that Ritz reads. Each is one module, and one line in the table of `read_matrix.ts`. */
interface Format {
  readonly id: string;
  /** Its name and how it is known, for the message about a file of no known format. */
  readonly description: string;
  /** Judges by `file.head`, or by its `headText`, and consumes nothing. */
  recognises(file: InputFile): boolean;
}

/** A format with one matrix in a file. */
export interface MatrixFormat extends Format {
  /** Reads the file to its end, or throws an `InputError`. */
  read(file: InputFile): Promise<LoadedMatrix>;
}

/** A matrix in a container. */
export interface Member {
  readonly name: string;
  /** Called after the file is closed, and only if the matrix is wanted: its faults spare the other members. */
  load(): LoadedMatrix | Promise<LoadedMatrix>;
}

/** A format with any number of named matrices in a file. */
export interface ContainerFormat extends Format {
  /**
   * Reads the file to its end, or throws an `InputError`. If the user has named a member, `wanted` is that name,
   * to be matched in any letter case; the others must be listed, but will not be loaded.
   */
  members(file: InputFile, wanted?: string): Promise<Member[]>;
}

/** A matrix on its way to a file. Its entries are finite. */
export interface NamedMatrix {
  name: string;
  matrix: DenseMatrix | SparseMatrix;
  /** It is real and equals its transpose, so one triangle will do. */
  symmetric?: boolean;
  /** Per row, and per column too if the matrix is square and has no `columnLabels`. */
  labels?: readonly string[];
  columnLabels?: readonly string[];
  /** Free text, for a format with room for it. */
  comment?: string;
}

/** A format that Ritz writes. Each is one line in the table of `write_matrix.ts`. */
export interface MatrixWriter {
  /** What `--format` calls it. */
  readonly id: string;
  /** In lower case, with the dot. The first is the one that Ritz gives to files. */
  readonly extensions: readonly string[];
  /** Whether a file takes several matrices. If not, `format` gets exactly one. */
  readonly holdsSeveral: boolean;
  /** Whether its reader gives the labels back. If not, they go to a file beside it. */
  readonly holdsLabels: boolean;
  /** The content of the file, piece by piece. What the format cannot hold gives an `InputError`. */
  format(matrices: readonly NamedMatrix[], notices: string[]): Iterable<string | Uint8Array>;
}
