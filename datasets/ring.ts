/** A solid ring with its bottom face fixed: a stand-in for that of Pařík, Kim, Isoz and Ahn (2021). */
import { gridMesh } from "../src/fem/mesh.ts";
import { hex8 } from "../src/fem/solid.ts";
import type { Structure } from "../src/problems/structure.ts";
import { type Dataset, sizedDataset } from "./dataset.ts";
import { meshedStructure, slabs } from "./layout.ts";
import { type Scale, SCALES } from "./sizes.ts";
import { cylindrical } from "./surface.ts";

/** The ring, with radii 0.8 m and 1 m and a height of 0.2 m, cut into sectors. */
export function ring(scale: Scale, parts: number): Structure {
  const [around, across, up] = scale === "small" ? [64, 3, 3] : [140, 8, 9];
  const sector = slabs(`ring-${scale}`, around, parts, true);
  const mesh = gridMesh(
    [around, across, up],
    ([i, j, k]) => cylindrical(0.8 + 0.2 * j / across, 2 * Math.PI * i / around, 0.2 * k / up),
    { periodic: 0 },
  );
  return meshedStructure(`ring-${scale}:${parts}`, mesh, hex8({ young: 76e9, poisson: 0.3, density: 2796 }), {
    clamped: ([, , k]) => k === 0,
    part: ([i]) => sector[i],
  });
}

/** The entries of the catalogue. */
export const ringDatasets: readonly Dataset[] = SCALES.map((scale) =>
  sizedDataset(
    `ring-${scale}`,
    `Ring of bricks on a fixed face, ${scale} size (stand-in)`,
    ["PARTS", [8]],
    ([parts]) => ring(scale, parts),
  )
);
