/** A membrane of bilinear unit squares with fixed edges, whose spectrum is known in closed form. */
import { InputError } from "../src/errors.ts";
import { gridMesh } from "../src/fem/mesh.ts";
import { combine, kronecker } from "../src/linalg/sparse/combine.ts";
import { type Structure, structure } from "../src/problems/structure.ts";
import { type Dataset, sizedDataset } from "./dataset.ts";
import { withGeometry } from "./geometry.ts";
import { lineEigenvalue, lineMass, lineStiffness } from "./line.ts";
import { requireBuildable } from "./sizes.ts";

/**
 * The membrane with nx x ny interior nodes; node (i, j) is DOF i ny + j. With `separator`, the nodes of that
 * 0-based i are the interface between two parts.
 */
export function membrane(nx: number, ny: number, separator?: number): Structure {
  const name = `membrane:${nx}x${ny}`;
  requireBuildable(name, [nx, ny], nx * ny, 9);
  if (separator !== undefined && !(Number.isInteger(separator) && separator > 0 && separator < nx - 1)) {
    throw new InputError(`The separator of ${name} must leave nodes on both sides, but it is ${separator}.`);
  }
  const mx = lineMass(nx), my = lineMass(ny);
  const problem = structure({
    name: separator === undefined ? name : `${name} split at ${separator}`,
    K: combine(1, kronecker(lineStiffness(nx), my), 1, kronecker(mx, lineStiffness(ny))),
    M: kronecker(mx, my),
    partition: separator === undefined
      ? undefined
      : new Int32Array(nx * ny).fill(-1, separator * ny).fill(1, (separator + 1) * ny),
  });
  return withGeometry(problem, () => ({
    mesh: gridMesh([nx + 1, ny + 1], (point) => point),
    isSolid: false,
    nodeOf: Int32Array.from(
      { length: nx * ny },
      (_, dof) => (Math.floor(dof / ny) + 1) * (ny + 2) + dof % ny + 1,
    ),
    componentOf: new Int32Array(nx * ny),
    axes: [2],
  }));
}

/** The lowest `count` eigenvalues of `membrane(nx, ny)`, or all of them if there are fewer. */
export function membraneEigenvalues(nx: number, ny: number, count: number): number[] {
  const values: number[] = [];
  // Mode (p, q) lies above p q - 1 others.
  for (let p = 1; p <= Math.min(nx, count); p++) {
    for (let q = 1; q <= Math.min(ny, count / p); q++) {
      values.push(lineEigenvalue(p, nx + 1) + lineEigenvalue(q, ny + 1));
    }
  }
  return values.sort((a, b) => a - b).slice(0, count);
}

/** The entries of the catalogue. */
export const membraneDatasets: readonly Dataset[] = [
  sizedDataset(
    "membrane",
    "Membrane with fixed edges and a closed-form spectrum, of any size",
    ["NXxNY", [
      60,
      45,
    ]],
    (sizes) => membrane(...sizes),
    (sizes, count) => membraneEigenvalues(...sizes, count),
  ),
  {
    id: "membrane-split",
    summary: "Membrane of 31 x 17 nodes, in two unequal parts",
    usage: "membrane-split",
    build: () => ({ ...membrane(31, 17, 13), name: "membrane-split" }),
    exact: (_, count) => membraneEigenvalues(31, 17, count),
  },
];
