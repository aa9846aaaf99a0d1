/** A cantilevered tube: a stand-in for the cylindrical shell of Pařík, Kim, Isoz and Ahn (2021). */
import { InputError } from "../src/errors.ts";
import { ALUMINIUM } from "../src/fem/material.ts";
import { gridMesh, type GridPoint } from "../src/fem/mesh.ts";
import type { Structure } from "../src/problems/structure.ts";
import { type Dataset, sizedDataset } from "./dataset.ts";
import { slabs } from "./layout.ts";
import { cylindrical, DEGREE, shellStructure, type Surface } from "./surface.ts";

/** The tube, 12 m long and 1 m across, in 2 to 12 slabs, or in 8 slabs of 2 or 4 sectors for 16 or 32 parts. */
export function tube(parts: number): Structure {
  const sectors = parts === 16 || parts === 32 ? parts / 8 : 1;
  if (sectors === 1 && !(parts >= 2 && parts <= 12)) {
    throw new InputError(`The dataset tube can be cut into 2 to 12, 16 or 32 parts, but not into ${parts}.`);
  }
  const slab = slabs("tube", 24, parts / sectors);
  const sector = sectors > 1 ? slabs("tube", 24, sectors, true) : new Int32Array(24);
  const part = ([i, j]: GridPoint): number =>
    slab[i] < 0 || sector[j] < 0 ? -1 : slab[i] * sectors + sector[j];
  const surface: Surface = {
    mesh: gridMesh([24, 24], ([i, j]) => cylindrical(0.5, 15 * DEGREE * j, i / 2), { periodic: 1 }),
    material: ALUMINIUM,
    thickness: 0.06,
    normal: ([x, y]) => [x, y, 0],
  };
  return shellStructure(`tube:${parts}`, surface, { clamped: ([i]) => i === 0, part });
}

/** The entry of the catalogue. */
export const tubeDataset: Dataset = sizedDataset(
  "tube",
  "Clamped tube of shells (stand-in)",
  ["PARTS", [4]],
  ([parts]) => tube(parts),
);
