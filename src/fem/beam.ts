/** Two-node Euler-Bernoulli beams. The mass is consistent, without the rotary inertia of bending. */
import { DenseMatrix } from "../linalg/dense/matrix.ts";
import type { Element, ElementMatrices } from "./element.ts";
import { type Material, shearModulus } from "./material.ts";
import { linearSpan } from "./rod.ts";
import { cross, length, minus, times, unit, type Vector } from "./vector.ts";

/** A cross-section in its principal axes y and z. */
export interface Section {
  area: number;
  /** The second moment about y, which resists deflection along z. */
  inertiaY: number;
  /** The second moment about z, which resists deflection along y. */
  inertiaZ: number;
  /** Saint-Venant's constant J. */
  torsion: number;
}

/** Cubic Hermite interpolation of (deflection, slope) along a span h. */
function cubicSpan(h: number, rigidity: number, massPerLength: number): ElementMatrices {
  const withSlopes = (rows: number[][]): DenseMatrix =>
    DenseMatrix.fromRows(rows).scaleRows([1, h, 1, h]).scaleColumns([1, h, 1, h]);
  return {
    K: withSlopes([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
      .scale(rigidity / (h * h * h)),
    M: withSlopes([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]])
      .scale(massPerLength * h / 420),
  };
}

/** Bending alone, with the deflection and its slope towards the second node as DOFs. `rigidity` is EI. */
export function beam2(rigidity: number, massPerLength: number): Element {
  return {
    dofsPerNode: 2,
    matrices: ([start, end]) => cubicSpan(length(minus(end, start)), rigidity, massPerLength),
  };
}

/**
 * A member of a space frame, with three displacements and three rotations in global axes at each node. The
 * section's z axis is the part of `up` across the member, whose direction `up` is told.
 */
export function spaceFrame(material: Material, section: Section, up: (axis: Vector) => Vector): Element {
  const { young, density } = material, { area, inertiaY, inertiaZ, torsion } = section;
  return {
    dofsPerNode: 6,
    matrices([start, end]): ElementMatrices {
      const span = minus(end, start), h = length(span);
      const x = unit(span), y = unit(cross(up(x), x)), z = cross(x, y);
      const K = DenseMatrix.zeros(12, 12), M = DenseMatrix.zeros(12, 12);
      // Each action has DOFs of its own at a node, each a combination of the six global ones.
      const add = (action: ElementMatrices, ...combinations: number[][]): void => {
        const none = [0, 0, 0, 0, 0, 0];
        const T = [...combinations.map((c) => [...c, ...none]), ...combinations.map((c) => [...none, ...c])];
        K.add(congruent(action.K, T));
        M.add(congruent(action.M, T));
      };
      const along = (v: Vector): number[] => [...v, 0, 0, 0],
        about = (v: Vector): number[] => [0, 0, 0, ...v];
      add(linearSpan(h, young * area, density * area), along(x));
      add(linearSpan(h, shearModulus(material) * torsion, density * (inertiaY + inertiaZ)), about(x));
      add(cubicSpan(h, young * inertiaZ, density * area), along(y), about(z));
      add(cubicSpan(h, young * inertiaY, density * area), along(z), about(times(-1, y)));
      return { K, M };
    },
  };
}

/** T^T A T, for a few rows T. */
function congruent(A: DenseMatrix, T: readonly number[][]): DenseMatrix {
  return DenseMatrix.of(T[0].length, T[0].length, (i, j) => {
    let sum = 0;
    for (let b = 0; b < T.length; b++) {
      for (let a = 0; a < T.length; a++) sum += T[a][i] * A.get(a, b) * T[b][j];
    }
    return sum;
  });
}
