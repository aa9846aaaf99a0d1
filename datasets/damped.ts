/** Structures with discrete dampers, in substructures. */
import { beam2 } from "../src/fem/beam.ts";
import type { DenseMatrix } from "../src/linalg/dense/matrix.ts";
import { range } from "../src/linalg/indices.ts";
import { combine, kronecker } from "../src/linalg/sparse/combine.ts";
import { SparseMatrix } from "../src/linalg/sparse/matrix.ts";
import { Triplets } from "../src/linalg/sparse/triplets.ts";
import { damped, type DampedProblem, type SubstructureInput } from "../src/problems/damped.ts";
import { type Dataset, fixedDataset, sizedDataset } from "./dataset.ts";
import { lineMass, lineStiffness } from "./line.ts";
import { requireBuildable } from "./sizes.ts";

const BEAM = { length: 0.1, rigidity: 2.1e11 * 7e-8, massPerLength: 7800 * 9e-4, damper: 1e4 };

/** The nodes `first` to `last` of the beam, with deflection and slope at each, and dampers to ground. Node 0 is clamped. */
export function beamPart(first: number, last: number, dampers: readonly number[]): SubstructureInput {
  const element = beam2(BEAM.rigidity, BEAM.massPerLength).matrices([[0, 0, 0], [BEAM.length, 0, 0]], [0, 1]);
  const size = 2 * (last - first + 1), free = range(first === 0 ? 2 : 0, size);
  const assembled = (block: DenseMatrix): SparseMatrix => {
    const entries = new Triplets(size, size), sparse = SparseMatrix.fromDense(block);
    for (let at = 0; at + 2 < size; at += 2) {
      sparse.forEach((value, i, j) => entries.add(at + i, at + j, value));
    }
    return entries.compress().block(free, free);
  };
  const rates = Array.from(free, (row) => dampers.includes(first + row / 2) ? BEAM.damper : 0);
  return {
    K: assembled(element.K),
    M: assembled(element.M),
    C: SparseMatrix.diagonal(rates),
    dofs: free.map((row) => 2 * first + row - 2),
  };
}

/**
 * The steel cantilever of Gruber and Rixen (2018): 18 elements, cut at node 10. The paper does not say where its two
 * dampers act; nodes 7 and 15 fit its Table 1 best.
 */
export function dampedBeam(dampers: readonly number[] = [7, 15]): DampedProblem {
  return damped({
    name: "damped-beam",
    substructures: [beamPart(0, 10, dampers), beamPart(10, 18, dampers.filter((node) => node !== 10))],
    response: { load: 34, at: 34 },
  });
}

/** A line of `cells` elements with free ends, from the matrix of its nodes between fixed ones. */
function withFreeEnds(line: (nodes: number) => SparseMatrix, cells: number): SparseMatrix {
  return line(cells + 1).map((value, i, j) => i === j && i % cells === 0 ? value / 2 : value);
}

const STRIPS = { count: 4, width: 6, height: 8, damper: 2, dampers: [[3, 2], [9, 7], [21, 3]] };

/** A membrane of 24 x 8 that is fixed at x = 0, in four strips, with three dampers and `fineness` cells per unit. */
export function dampedStrips(fineness = 1): DampedProblem {
  const name = fineness === 1 ? "damped-strips" : `damped-strips:${fineness}`;
  const nx = STRIPS.width * fineness, ny = STRIPS.height * fineness, column = ny + 1;
  requireBuildable(name, [fineness], STRIPS.count * nx * column, 9);
  const [kx, mx] = [lineStiffness, lineMass].map((line) => withFreeEnds(line, nx));
  const [ky, my] = [lineStiffness, lineMass].map((line) => withFreeEnds(line, ny));
  const K = combine(1, kronecker(kx, my), 1, kronecker(mx, ky));
  const M = kronecker(mx, my).map((value) => value / (fineness * fineness));
  const dofAt = ([x, y]: number[]): number => (x * fineness - 1) * column + y * fineness;
  const damperDofs = STRIPS.dampers.map(dofAt);
  const substructures = Array.from(range(0, STRIPS.count), (s): SubstructureInput => {
    const free = range(s === 0 ? column : 0, K.rows), dofs = free.map((row) => row + (s * nx - 1) * column);
    const C = SparseMatrix.diagonal(Array.from(dofs, (dof) => damperDofs.includes(dof) ? STRIPS.damper : 0));
    return { K: K.block(free, free), M: M.block(free, free), C, dofs };
  });
  return damped({ name, substructures, response: { load: dofAt([24, 0]), at: dofAt([15, 8]) } });
}

/** The entries of the catalogue. */
export const dampedDatasets: readonly Dataset[] = [
  fixedDataset(
    "damped-beam",
    "Cantilever with two dampers, in two substructures, of which one floats",
    dampedBeam,
  ),
  sizedDataset(
    "damped-strips",
    "Membrane with three dampers, in four strips; a fineness of 11 gives 23,496 DOFs",
    ["FINENESS", [1]],
    (sizes) => dampedStrips(...sizes),
  ),
];
