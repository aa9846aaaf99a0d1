/** A free stepped shaft of tetrahedra: a stand-in for that of Pařík, Kim, Isoz and Ahn (2021). */
import { STEEL } from "../src/fem/material.ts";
import { gridMesh, splitIntoTetrahedra } from "../src/fem/mesh.ts";
import { tet4 } from "../src/fem/solid.ts";
import type { Structure } from "../src/problems/structure.ts";
import { type Dataset, sizedDataset } from "./dataset.ts";
import { meshedStructure, slabs } from "./layout.ts";
import { type Scale, SCALES } from "./sizes.ts";

const RADII = [0.03, 0.045, 0.06, 0.045, 0.03];

/** The shaft, 0.6 m long, cut into slabs. Each section is a square grid mapped onto a disc. */
export function shaft(scale: Scale, parts: number): Structure {
  const [across, along] = scale === "small" ? [4, 30] : [12, 126];
  const slab = slabs(`shaft-${scale}`, along, parts);
  const bricks = gridMesh([along, across, across], ([k, i, j]) => {
    const u = 2 * i / across - 1, v = 2 * j / across - 1;
    const radius = RADII[Math.min(Math.floor(RADII.length * k / along), RADII.length - 1)];
    return [radius * u * Math.sqrt(1 - v * v / 2), radius * v * Math.sqrt(1 - u * u / 2), 0.6 * k / along];
  });
  const name = `shaft-${scale}:${parts}`;
  return meshedStructure(name, splitIntoTetrahedra(bricks), tet4(STEEL), { part: ([k]) => slab[k] });
}

/** The entries of the catalogue. */
export const shaftDatasets: readonly Dataset[] = SCALES.map((scale) =>
  sizedDataset(
    `shaft-${scale}`,
    `Free shaft of tetrahedra, ${scale} size (stand-in)`,
    ["PARTS", [4]],
    ([parts]) => shaft(scale, parts),
  )
);
