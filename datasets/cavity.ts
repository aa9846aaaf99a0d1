/**
 * Electromagnetic resonance in a box of five cells: a stand-in for the accelerator cavity of Yang et al. (2005).
 * The field is spanned by lowest-order edge functions. The gradient of each free node replaces the y-edge below
 * that node, so that the null space of the curl shows as rows of K that are exactly zero.
 */
import { assemble } from "../src/fem/assembly.ts";
import { type Element, fromLowerTriangles, GAUSS_POINTS, uniform } from "../src/fem/element.ts";
import { gridMesh } from "../src/fem/mesh.ts";
import { BRICK_CORNERS } from "../src/fem/solid.ts";
import { AXES, cross, dot, times, type Vector, weightedSum } from "../src/fem/vector.ts";
import { type Structure, structure } from "../src/problems/structure.ts";
import { type Dataset, sizedDataset } from "./dataset.ts";
import { requireBuildable } from "./sizes.ts";

const BOX: Vector = [20, 7, 6], SEPARATOR_X = 8;

/** A node's components are the edges along x, y and z that end at it, then its gradient. */
const Y_EDGE = 1, GRADIENT = 3;

/** The integrals over a unit cube are multiples of 1 / 36. As whole numbers they cancel exactly. */
const DENOMINATOR = 36;

const ZERO: Vector = [0, 0, 0];

/** The four functions of a corner of the unit cube and their curls, at a point in natural coordinates. */
function cornerFields(corner: Vector, point: Vector): { field: Vector; curl: Vector }[] {
  const hat = corner.map((sign, axis) => (1 + sign * point[axis]) / 2);
  const across = (a: number): number => hat[(a + 1) % 3] * hat[(a + 2) % 3];
  const edges = AXES.map((direction, a) => {
    if (corner[a] < 0) return { field: ZERO, curl: ZERO };
    const b = (a + 1) % 3, c = (a + 2) % 3;
    const slope = weightedSum([corner[b] * hat[c], corner[c] * hat[b]], [AXES[b], AXES[c]]);
    return { field: times(across(a), direction), curl: cross(slope, direction) };
  });
  return [...edges, { field: weightedSum(corner.map((sign, a) => sign * across(a)), AXES), curl: ZERO }];
}

/** `DENOMINATOR` times the integrals of curl . curl and field . field over the unit cube. */
const edgeCube: Element = {
  dofsPerNode: 4,
  matrices() {
    const samples = BRICK_CORNERS.map((signs) =>
      BRICK_CORNERS.flatMap((corner) => cornerFields(corner, times(GAUSS_POINTS[1], signs)))
    );
    const order = samples[0].length;
    const integral = (of: "field" | "curl", i: number, j: number): number =>
      Math.round(
        samples.reduce((sum, at) => sum + dot(at[i][of], at[j][of]), 0) * DENOMINATOR / samples.length,
      );
    return fromLowerTriangles(order, (K, M) => {
      for (let j = 0; j < order; j++) {
        for (let i = j; i < order; i++) {
          K[i + j * order] = integral("curl", i, j);
          M[i + j * order] = integral("field", i, j);
        }
      }
    });
  },
};

/** Whether a point lies on or outside the box, or on one of the four irises; their rims count. */
function isConductor(point: Vector): boolean {
  const [x, y, z] = point, inOpening = y > 2 && y < 5 && z > 1 && z < 5;
  return point.some((value, axis) => value <= 0 || value >= BOX[axis]) || (x % 4 === 0 && !inOpening);
}

/** The cavity with `refinement` cubes per unit of length, in two parts that meet at the second iris. */
export function cavity(refinement = 1): Structure {
  const name = `cavity:${refinement}`, divisions = times(refinement, BOX);
  requireBuildable(name, [refinement], 3 * divisions[0] * divisions[1] * divisions[2], 81);
  const mesh = gridMesh(divisions, (point) => point);
  const placeOf = (node: number, component: number): Vector => {
    const [x, y, z] = mesh.points[node].map((index, axis) => axis === component ? index - 0.5 : index);
    return [x / refinement, y / refinement, z / refinement];
  };
  const isAbsent = (node: number, component: number): boolean =>
    isConductor(placeOf(node, component)) || (component === Y_EDGE && !isConductor(placeOf(node, GRADIENT)));
  const { K, M, nodeOf, componentOf } = assemble(mesh, uniform(edgeCube), isAbsent);
  return structure({
    name,
    K: K.withoutZeros().map((value) => value * refinement * refinement / DENOMINATOR),
    M: M.withoutZeros().map((value) => value / DENOMINATOR),
    partition: nodeOf.map((node, dof) => {
      const [x] = placeOf(node, componentOf[dof]);
      return x === SEPARATOR_X ? -1 : Number(x > SEPARATOR_X);
    }),
  });
}

/** The entry of the catalogue. */
export const cavityDataset: Dataset = sizedDataset(
  "cavity",
  "Five-cell electromagnetic cavity, with zero rows in K (stand-in)",
  ["REFINEMENT", [1]],
  (sizes) => cavity(...sizes),
);
