/** A rod of unit length, rigidity and mass, fixed at one end. DOF k belongs to node k + 1. */
import { uniform } from "../src/fem/element.ts";
import { gridMesh } from "../src/fem/mesh.ts";
import { rod2 } from "../src/fem/rod.ts";
import type { Structure } from "../src/problems/structure.ts";
import { type Dataset, fixedDataset, sizedDataset } from "./dataset.ts";
import { type Layout, meshedStructure, slabs, twoLevelTree } from "./layout.ts";
import { lineEigenvalue } from "./line.ts";
import { requireBuildable } from "./sizes.ts";

function laidOutRod(name: string, n: number, layout: Layout): Structure {
  requireBuildable(name, [n], n, 3);
  const mesh = gridMesh([n], ([i]) => [i / n, 0, 0]);
  return meshedStructure(name, mesh, uniform(rod2(1, 1)), { ...layout, clamped: ([i]) => i === 0 });
}

/** The rod of n equal elements. */
export function rod(n: number): Structure {
  return laidOutRod(`rod:${n}`, n, {});
}

/** The rod of 24 elements, with every fourth node as a master. */
export function rodWithMasters(): Structure {
  return laidOutRod("rod-masters", 24, { masters: ([i]) => i % 4 === 0 });
}

/** The rod of 30 elements, with an interface at nodes 10 and 20. */
export function rodWithPartition(): Structure {
  const part = slabs("rod-partition", 30, 3);
  return laidOutRod("rod-partition", 30, { part: ([i]) => part[i] });
}

/** The rod of 32 elements, cut at node 16 and then at nodes 8 and 24. */
export function rodWithTree(): Structure {
  return laidOutRod("rod-tree", 32, { tree: twoLevelTree(([i]) => [i - 16, i < 16 ? i - 8 : i - 24]) });
}

/** The lowest `count` eigenvalues of `rod(n)`, or all of them if there are fewer. */
export function rodEigenvalues(n: number, count: number): number[] {
  return Array.from({ length: Math.min(n, count) }, (_, k) => n * n * lineEigenvalue(k + 0.5, n));
}

function smallRod(id: string, n: number, layout: string, build: () => Structure): Dataset {
  const summary = `Rod of ${n} elements, ${layout}`;
  return { ...fixedDataset(id, summary, build), exact: (_, count) => rodEigenvalues(n, count) };
}

/** The entries of the catalogue. */
export const rodDatasets: readonly Dataset[] = [
  sizedDataset(
    "rod",
    "Rod fixed at one end, with a closed-form spectrum, of any size",
    ["N", [200]],
    ([n]) => rod(n),
    ([n], count) => rodEigenvalues(n, count),
  ),
  smallRod("rod-masters", 24, "with 6 masters", rodWithMasters),
  smallRod("rod-partition", 30, "in 3 parts", rodWithPartition),
  smallRod("rod-tree", 32, "in 7 substructures", rodWithTree),
];
