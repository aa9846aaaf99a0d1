/** The grid and the subdomains of a problem: as it brings them, as the options describe them, or as its pattern shows. */
import { InputError } from "../../errors.ts";
import { range } from "../../linalg/indices.ts";
import type { SparseMatrix } from "../../linalg/sparse/matrix.ts";
import { atMostOne } from "../../problems/method.ts";
import type { PencilProblem } from "../../problems/pencil.ts";
import { boxPartition, type Grid, pieceOf, rectangleGrid, tileGrid } from "./grid.ts";
import type { DecompositionOptions } from "./options.ts";
import { type Stencils, strayEntry } from "./stencil.ts";

/** A problem that knows its grid, and its coefficients at the nodes. */
export interface GridProblem extends PencilProblem {
  readonly A: SparseMatrix;
  readonly grid: Grid;
  readonly stencils: Stencils;
}

function pairOf(sizes: string): [number, number] {
  return sizes.split("x").map(Number) as [number, number];
}

function describedGrid(order: number, { grid, tiles }: DecompositionOptions): Grid | undefined {
  if (grid) {
    const [nx, ny] = pairOf(grid);
    if (nx * ny === order) return rectangleGrid(nx, ny);
    throw new InputError(`The grid ${grid} has ${nx * ny} points, but the matrix has order ${order}.`);
  }
  if (!tiles) return undefined;
  const count = tiles.split("#").length - 1, size = Math.sqrt(order / count);
  if (Number.isInteger(size)) return tileGrid(tiles.split("/"), size);
  throw new InputError(`The order ${order} is not that of ${count} square tiles with equally many cells.`);
}

/** The rectangle whose width is the bandwidth, if the matrix is a five-point one on it. */
function evidentGrid(A: SparseMatrix): Grid | undefined {
  let band = 0;
  A.forEach((value, i, j) => band = value === 0 ? band : Math.max(band, Math.abs(i - j)));
  if (band < 2 || A.rows % band !== 0) return undefined;
  const grid = rectangleGrid(band, A.rows / band);
  return strayEntry(A, grid) ? undefined : grid;
}

/** The grid, if the matrix has one. */
export function gridOf(
  A: SparseMatrix,
  own: Grid | undefined,
  options: DecompositionOptions,
): Grid | undefined {
  atMostOne({ grid: options.grid, tiles: options.tiles });
  const grid = describedGrid(A.rows, options), stray = grid && strayEntry(A, grid);
  if (!stray) return grid ?? own ?? evidentGrid(A);
  throw new InputError(
    `The matrix is not a five-point one on that grid: entry ${stray} joins points that are not neighbours. ` +
      "The unknowns must go row by row from the bottom, with x running fastest.",
  );
}

/** The subdomain of each unknown. The default is one for each tile, 2 x 2 boxes, or four runs of rows. */
export function partitionOf(
  order: number,
  grid: Grid | undefined,
  options: DecompositionOptions,
): Int32Array {
  const { boxes, parts, partition } = options;
  atMostOne({ boxes, parts, partition });
  if (partition) {
    if (partition.length === order) return Int32Array.from(partition);
    throw new InputError(
      `The partition needs a subdomain for each of ${order} unknowns, not ${partition.length}.`,
    );
  }
  if (grid && parts === undefined) {
    const { width, height, tileSize } = grid;
    if (boxes) return boxPartition(grid, ...pairOf(boxes));
    if (tileSize) return boxPartition(grid, width / tileSize, height / tileSize);
    return boxPartition(grid, Math.min(2, width), Math.min(2, height));
  }
  if (boxes) {
    throw new InputError("Boxes need a grid. Describe it with grid or tiles, or give parts or a partition.");
  }
  if (parts && parts > order) {
    throw new InputError(`A matrix of order ${order} cannot be cut into ${parts} parts.`);
  }
  return range(0, order).map((i) => pieceOf(i, order, parts ?? Math.min(4, order)));
}
