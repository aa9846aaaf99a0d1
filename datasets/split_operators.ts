/** The standard symmetric problems of Philippe and Saad (2006), each split into two subdomains. */
import { sparseTimesSparse } from "../src/linalg/sparse/combine.ts";
import type { SparseMatrix } from "../src/linalg/sparse/matrix.ts";
import { Triplets } from "../src/linalg/sparse/triplets.ts";
import { type Structure, structure } from "../src/problems/structure.ts";
import { type Dataset, fixedDataset, sizedDataset } from "./dataset.ts";
import { requireBuildable } from "./sizes.ts";

/** The problem with the rows from `start` up to `end` as its interface, which is numbered last. */
function split(name: string, A: SparseMatrix, start: number, end: number): Structure {
  const interior = A.rows - (end - start);
  const order = new Int32Array(A.rows).map((_, k) =>
    k < start ? k : k < interior ? k + end - start : k - interior + start
  );
  return structure({
    name,
    K: A.block(order, order),
    partition: new Int32Array(A.rows).fill(1, start).fill(-1, interior),
  });
}

/** `scale` times the five-point stencil (4, -1), plus a potential, with x fastest and the middle grid row as interface. */
function splitGrid(
  name: string,
  nx: number,
  ny: number,
  scale: number,
  potential: (i: number, j: number) => number,
): Structure {
  requireBuildable(name, [nx, ny], nx * ny, 5);
  const entries = new Triplets(nx * ny, nx * ny), middle = (ny - 1) >> 1;
  for (let j = 0, k = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++, k++) {
      entries.add(k, k, 4 * scale + potential(i + 1, j + 1));
      if (i > 0) entries.addSymmetric(k, k - 1, -scale);
      if (j > 0) entries.addSymmetric(k, k - nx, -scale);
    }
  }
  return split(name, entries.compress(), middle * nx, (middle + 1) * nx);
}

/** The five-point Laplacian on nx x ny points. */
export function splitLaplacian(nx = 14, ny = 17): Structure {
  return splitGrid(`split-laplacian:${nx}x${ny}`, nx, ny, 1, () => 0);
}

/** Its modes, ascending: p and q half waves along x and y. */
export function laplacianModes(nx = 14, ny = 17): { p: number; q: number; value: number }[] {
  const along = (waves: number, points: number): number => {
    const sine = Math.sin(waves * Math.PI / (2 * points + 2));
    return 4 * sine * sine;
  };
  return Array.from({ length: nx * ny }, (_, k) => {
    const p = k % nx + 1, q = Math.floor(k / nx) + 1;
    return { p, q, value: along(p, nx) + along(q, ny) };
  }).sort((a, b) => a.value - b.value);
}

/** A Schrödinger operator with a Gaussian well of this depth, on a rectangle of width 1. A depth of 100 makes it indefinite. */
export function gaussianWell(nx = 35, ny = 33, depth = 100): Structure {
  const cells = nx + 1;
  return splitGrid(`gaussian-well:${nx}x${ny}`, nx, ny, cells * cells, (i, j) => {
    const x = i / cells - 0.5, y = (j - (ny + 1) / 2) / cells;
    return -depth * Math.exp(-x * x - y * y);
  });
}

/** G^T G for a skew band matrix G of order 1919, so its eigenvalues are double but for one zero. It stands in for PLAT1919. */
export function pairedBand(): Structure {
  const order = 1919, entries = new Triplets(order, order);
  for (const [offset, value] of [[1, 0.3], [19, 0.3], [20, 0.1]]) {
    for (let i = 0; i + offset < order; i++) {
      entries.add(i, i + offset, value);
      entries.add(i + offset, i, -value);
    }
  }
  const G = entries.compress();
  return split("paired-band", sparseTimesSparse(G.transpose(), G).withoutZeros(), 1040, 1080);
}

/** The entries of the catalogue. */
export const splitOperatorDatasets: readonly Dataset[] = [
  sizedDataset(
    "split-laplacian",
    "Five-point Laplacian in two subdomains, with a closed-form spectrum",
    ["NXxNY", [14, 17]],
    (sizes) => splitLaplacian(...sizes),
    (sizes, count) => laplacianModes(...sizes).slice(0, count).map(({ value }) => value),
  ),
  sizedDataset(
    "gaussian-well",
    "Indefinite Schrödinger operator in two subdomains",
    ["NXxNY", [35, 33]],
    (sizes) => gaussianWell(...sizes),
  ),
  fixedDataset(
    "paired-band",
    "Band matrix of order 1919 with double eigenvalues, in two subdomains",
    pairedBand,
  ),
];
