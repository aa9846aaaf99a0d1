/** Free rectangular plates (Kim and Lee 2014; Kim, Boo and Lee 2015). */
import { InputError } from "../src/errors.ts";
import { ALUMINIUM } from "../src/fem/material.ts";
import { gridMesh, type GridPoint } from "../src/fem/mesh.ts";
import { mitc4Plate } from "../src/fem/shell.ts";
import type { Structure } from "../src/problems/structure.ts";
import { type Dataset, fixedDataset, sizedDataset } from "./dataset.ts";
import { CENTRED_GRID, meshedStructure, type NodeSet, sideOf, twoLevelTree } from "./layout.ts";
import { requireBuildable } from "./sizes.ts";
import { shellStructure, type Surface } from "./surface.ts";

/** The 3 m x 2 m aluminium plate in bending alone, with this many master nodes. It has three rigid modes. */
export function plate(masterNodes: 18 | 35): Structure {
  const mesh = gridMesh([12, 8], ([i, j]) => [i / 4, j / 4, 0]);
  const masters: NodeSet = masterNodes === 18 ? CENTRED_GRID : ([i, j]) => i % 2 === 0 && j % 2 === 0;
  return meshedStructure(`plate-${masterNodes}`, mesh, mitc4Plate(ALUMINIUM, 0.008), { masters }, [2]);
}

function steelPlate(ni: number, nj: number): Surface {
  return {
    mesh: gridMesh([ni, nj], ([i, j]) => [20 * i / ni, 12 * j / nj, 0]),
    material: { young: 206e9, poisson: 0.33, density: 7850 },
    thickness: 0.08,
    normal: () => [0, 0, 1],
  };
}

/** The 20 m x 12 m steel plate of ni x nj shells, cut along its middle lines into seven substructures. */
export function plateA(ni = 20, nj = 12): Structure {
  const name = `plate-a:${ni}x${nj}`;
  requireBuildable(name, [ni, nj], 5 * (ni + 1) * (nj + 1), 45);
  if (ni % 2 !== 0 || nj % 2 !== 0) {
    throw new InputError(`The dataset ${name} is cut along its middle lines, so both sizes must be even.`);
  }
  return shellStructure(name, steelPlate(ni, nj), {
    tree: twoLevelTree(([i, j]) => [i - ni / 2, j - nj / 2]),
  });
}

/** The plate of `plateA`, in an unbalanced tree of 13 substructures on five levels. */
export function plateB(): Structure {
  const label = ([i, j]: GridPoint): number => {
    if (i >= 10) return i === 10 ? 12 : 9 + sideOf(j - 6);
    if (j >= 6) return j === 6 ? 8 : 7;
    return i === 5 ? 6 : 3 * sideOf(i - 5) + sideOf(j - 3);
  };
  const parent = [2, 2, 6, 5, 5, 6, 8, 8, 12, 11, 11, 12, -1];
  return shellStructure("plate-b", steelPlate(20, 12), { tree: { label, parent } });
}

/** The entries of the catalogue. */
export const plateDatasets: readonly Dataset[] = [
  ...([18, 35] as const).map((nodes) =>
    fixedDataset(`plate-${nodes}`, `Free plate in bending, with ${nodes} master nodes`, () => plate(nodes))
  ),
  sizedDataset(
    "plate-a",
    "Free steel plate in 7 substructures, on a mesh of any size",
    ["NIxNJ", [20, 12]],
    (sizes) => plateA(...sizes),
  ),
  fixedDataset("plate-b", "Free steel plate in an unbalanced tree of 13 substructures", plateB),
];
