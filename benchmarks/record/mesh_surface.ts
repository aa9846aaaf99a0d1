/** The part of a mesh that can be seen, with few enough faces to store. */
import type { Geometry } from "../../datasets/geometry.ts";
import type { Vector } from "../../src/fem/vector.ts";

/** By the number of corners of a cell. */
const SIDES: Record<number, number[][]> = {
  4: [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]],
  8: [[0, 1, 2, 3], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]],
};

/** Corners in cyclic order, and the cell of the mesh that the face belongs to. */
export interface Face {
  corners: number[];
  cell: number;
}

/** Faces whose corners are numbers of `points`. A point stands for the nodes that it lists. */
export interface Surface {
  points: number[][];
  faces: Face[];
}

function keyOf({ corners }: Face): string {
  return corners.toSorted((a, b) => a - b).join();
}

/** Of a solid, the sides that belong to one cell only; otherwise the cells that have an area. */
export function outerFaces({ mesh: { cells }, isSolid }: Geometry): Face[] {
  if (!isSolid) {
    return cells.flatMap((corners, cell) => corners.length > 2 ? { corners: [...corners], cell } : []);
  }
  const lone = new Map<string, Face>();
  cells.forEach((nodes, cell) => {
    for (const side of SIDES[nodes.length]) {
      const face = { corners: side.map((k) => nodes[k]), cell }, key = keyOf(face);
      if (!lone.delete(key)) lone.set(key, face);
    }
  });
  return [...lone.values()];
}

/** The least coordinate along each axis, and the distance to the greatest. */
export function boundsOf(nodes: readonly Vector[]): { low: number[]; extent: number[] } {
  const ends = (pick: typeof Math.min): number[] =>
    [0, 1, 2].map((axis) => nodes.reduce((end, node) => pick(end, node[axis]), nodes[0][axis]));
  const low = ends(Math.min);
  return { low, extent: ends(Math.max).map((high, axis) => high - low[axis]) };
}

/** Joins the nodes that share a box. Faces that lose their area, or come to repeat another, go. */
function clustered(faces: readonly Face[], boxOf: (node: number) => number): Surface {
  const boxes = new Map<number, { point: number; nodes: Set<number> }>(), kept = new Map<string, Face>();
  const pointOf = (node: number): number => {
    const key = boxOf(node), box = boxes.get(key) ?? { point: boxes.size, nodes: new Set() };
    boxes.set(key, box);
    box.nodes.add(node);
    return box.point;
  };
  for (const { corners, cell } of faces) {
    const face = { corners: [...new Set(corners.map(pointOf))], cell };
    if (face.corners.length > 2) kept.set(keyOf(face), face);
  }
  return { points: [...boxes.values()].map(({ nodes }) => [...nodes]), faces: [...kept.values()] };
}

/** At most `most` faces, by vertex clustering on ever coarser grids. A thin direction keeps both of its sides. */
export function decimated(nodes: readonly Vector[], faces: readonly Face[], most: number): Surface {
  if (faces.length <= most) return clustered(faces, (node) => node);
  const { low, extent } = boundsOf(nodes), longest = Math.max(...extent);
  for (let steps = Math.ceil(4 * Math.sqrt(most));; steps = Math.floor(0.85 * steps)) {
    const counts = extent.map((length) => Math.max(1, Math.round(steps * length / longest)));
    const surface = clustered(faces, (node) =>
      counts.reduce(
        (box, count, axis) =>
          box * (count + 1) + Math.round(count * (nodes[node][axis] - low[axis]) / extent[axis] || 0),
        0,
      ));
    if (surface.faces.length <= most) return surface;
  }
}
