/** Steel blocks of cubic bricks. */
import { assemble, type Assembly } from "../src/fem/assembly.ts";
import { uniform } from "../src/fem/element.ts";
import { STEEL } from "../src/fem/material.ts";
import { type GridMesh, gridMesh } from "../src/fem/mesh.ts";
import { hex8 } from "../src/fem/solid.ts";
import { type Structure, structure } from "../src/problems/structure.ts";
import { type Dataset, sizedDataset } from "./dataset.ts";
import { withGeometry } from "./geometry.ts";
import { requireBuildable } from "./sizes.ts";

/** A cantilever of nx x ny x nz cubic bricks, 1 m long in x and clamped at x = 0. */
export function solid(nx: number, ny: number, nz: number): Structure {
  const name = `solid:${nx}x${ny}x${nz}`;
  requireBuildable(name, [nx, ny, nz], 3 * nx * (ny + 1) * (nz + 1), 81);
  return block(name, nx, ny, nz, true);
}

/** A free cube of side 1 m and n^3 bricks. It has six rigid modes, and double and triple eigenvalues. */
export function freeCube(n: number): Structure {
  const name = `free-cube:${n}`;
  requireBuildable(name, [n], 3 * (n + 1) ** 3, 81);
  return block(name, n, n, n, false);
}

function assembled(
  name: string,
  mesh: GridMesh,
  clamped: boolean,
): { problem: Structure } & Pick<Assembly, "nodeOf" | "componentOf"> {
  const { K, M, nodeOf, componentOf } = assemble(
    mesh,
    uniform(hex8(STEEL)),
    (node) => clamped && mesh.points[node][0] === 0,
  );
  return { problem: structure({ name, K, M }), nodeOf, componentOf };
}

function block(name: string, nx: number, ny: number, nz: number, clamped: boolean): Structure {
  // Built twice, so that a large problem does not hold on to its mesh.
  const mesh = (): GridMesh => gridMesh([nx, ny, nz], ([i, j, k]) => [i / nx, j / nx, k / nx]);
  const { problem, nodeOf, componentOf } = assembled(name, mesh(), clamped);
  return withGeometry(problem, () => ({ mesh: mesh(), isSolid: true, nodeOf, componentOf }));
}

/** The entries of the catalogue. */
export const solidDatasets: readonly Dataset[] = [
  sizedDataset(
    "solid",
    "Steel cantilever of cubic bricks, of any size",
    ["NXxNYxNZ", [24, 6, 5]],
    (sizes) => solid(...sizes),
  ),
  sizedDataset("free-cube", "Free steel cube of bricks, with six rigid modes and triple eigenvalues", ["N", [
    6,
  ]], (sizes) => freeCube(...sizes)),
];
