/** Density maps in the MRC2014 and CCP4 formats (Cheng et al. 2015). */
import { requireMemory } from "../memory.ts";
import type { DensityMap, Position } from "../problems/molecule.ts";
import { GETTERS, type NumberType, sizeOf } from "./byte_stream.ts";
import { fileError } from "./file_errors.ts";
import type { InputFile } from "./input_file.ts";

const HEADER_BYTES = 1024;

/** The kind of number, by the header's mode. */
const MODES: Record<number, NumberType | undefined> = { 0: "i1", 1: "i2", 2: "f4", 6: "u2", 12: "f2" };

/** Whether a file has the format's mark. */
export function isMrc({ head }: InputFile): boolean {
  return String.fromCharCode(...head.subarray(208, 211)) === "MAP" && head.subarray(0, 16).includes(0);
}

/** The first `size` bytes. Memory is taken only for bytes that are there. */
async function leadingBytes({ path, chunks }: InputFile, size: number): Promise<DataView> {
  const pieces: Uint8Array[] = [];
  let found = 0;
  for await (const chunk of chunks) {
    if (found < size) pieces.push(new Uint8Array(chunk.subarray(0, size - found)));
    found += chunk.length;
  }
  if (found < size) {
    throw fileError(path, `The header promises ${size} bytes, and there are ${found}. Copy the map again.`);
  }
  const bytes = new Uint8Array(size);
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  return new DataView(bytes.buffer);
}

/** Reads a map of either byte order and any order of axes. */
export async function readMrc(file: InputFile): Promise<DensityMap> {
  const { path, head } = file;
  if (head.length < HEADER_BYTES) {
    throw fileError(
      path,
      `An MRC map starts with ${HEADER_BYTES} bytes of header, and this file is shorter.`,
    );
  }
  const header = new DataView(head.buffer, head.byteOffset, HEADER_BYTES);
  // Old files have no stamp of their byte order, but the first axis is 1, 2 or 3 in the right one only.
  const little = header.getUint32(64, true) <= 3;
  const triple = (read: (k: number) => number): Position => [read(0), read(1), read(2)];
  const integers = (word: number): Position => triple((k) => header.getInt32(4 * (word + k), little));
  const reals = (word: number): Position => triple((k) => header.getFloat32(4 * (word + k), little));
  const [stored, starts, intervals, axes] = [0, 4, 7, 16].map(integers),
    [cell, angles, origin] = [10, 13, 49].map(reals);
  const [mode] = integers(3), [extended] = integers(23);
  if (axes.toSorted().join() !== "1,2,3" || Math.min(...stored) < 1 || extended < 0) {
    throw fileError(
      path,
      `The header is not that of an MRC map: it has ${stored.join(" x ")} points along the axes ${
        axes.join(", ")
      }.`,
    );
  }
  const type = MODES[mode];
  if (!type) {
    throw fileError(path, `The map has mode ${mode}. Save it with real values: mode 0, 1, 2, 6 or 12.`);
  }
  const spacing = triple((axis) => cell[axis] / intervals[axis]);
  if (!spacing.every((step) => step >= 0.01 && step <= 1000) || !origin.every((x) => Math.abs(x) < 1e6)) {
    throw fileError(
      path,
      `The header gives the spacing ${spacing.join(", ")} and the origin ${
        origin.join(", ")
      }. Set them in angstroms.`,
    );
  }
  if (!angles.every((angle) => angle === 0 || Math.abs(angle - 90) < 0.01)) {
    throw fileError(
      path,
      `The cell has the angles ${angles.join(", ")}. Resample the map on a rectangular grid.`,
    );
  }

  const width = sizeOf(type),
    read = GETTERS[type],
    count = stored[0] * stored[1] * stored[2],
    first = HEADER_BYTES + extended;
  requireMemory(
    `The map ${path}`,
    count * (width + 4) / 4,
    () => "Crop it, or resample it on a coarser grid.",
  );
  const data = await leadingBytes(file, first + count * width), values = new Float32Array(count);
  const along = triple((axis) => axes.indexOf(axis + 1)), points = triple((axis) => stored[along[axis]]);
  const [column, row, section] = axes.map((axis) => [points[1] * points[2], points[2], 1][axis - 1]);
  for (let s = 0, at = first; s < stored[2]; s++) {
    for (let r = 0; r < stored[1]; r++) {
      for (let c = 0; c < stored[0]; c++, at += width) {
        values[c * column + r * row + s * section] = read(data, at, little);
      }
    }
  }
  if (!values.every(Number.isFinite)) {
    throw fileError(path, "The map has values that are not finite. Replace them by its lowest.");
  }
  // Electron microscopists give an origin, and crystallographers the indices of the first point.
  const corner = origin.some(Boolean) ? origin : triple((axis) => starts[along[axis]] * spacing[axis]);
  return { points, spacing, origin: corner, values };
}
