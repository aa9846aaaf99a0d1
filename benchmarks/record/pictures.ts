/** What a report draws of the problem itself. Its size has a bound, however large the problem is. */
import { type Geometry, geometryOf } from "../../datasets/geometry.ts";
import { SparseMatrix } from "../../src/linalg/sparse/matrix.ts";
import { Monitor } from "../../src/problems/monitor.ts";
import type { Problem } from "../../src/problems/problem.ts";
import { isModal, type ModalResult, type Result } from "../../src/problems/result.ts";
import { type Structure, type SubstructureTree, toSourceRows } from "../../src/problems/structure.ts";
import { craigBamptonPlan } from "../../src/reduction/craig_bampton.ts";
import { treeOfPartition } from "../../src/reduction/substructuring/layout.ts";
import { kindOf } from "../kinds/catalogue.ts";
import type { Trial } from "../measure/trials.ts";
import { boundsOf, decimated, outerFaces, type Surface } from "./mesh_surface.ts";
import type { MeshPicture, Pictures, Sparsity } from "./schema.ts";

const MOST = { matrices: 2, bins: 96, faces: 1500, modes: 4 };
/** A smaller or a fuller matrix has no pattern worth a figure. */
const LEAST_ORDER = 12, FULLEST = 0.5;

/** The pattern of the entries that are not zero, in square bins. */
export function sparsityOf(matrix: string, A: SparseMatrix): Sparsity {
  const { rows, cols, pointers, indices, nonzeros } = A.withoutZeros();
  const bin = Math.ceil(Math.max(rows, cols) / MOST.bins);
  const counts = Array.from(
    { length: Math.ceil(rows / bin) },
    () => new Array(Math.ceil(cols / bin)).fill(0),
  );
  let bandwidth = 0;
  for (let j = 0; j < cols; j++) {
    for (let p = pointers[j]; p < pointers[j + 1]; p++) {
      counts[Math.floor(indices[p] / bin)][Math.floor(j / bin)]++;
      bandwidth = Math.max(bandwidth, Math.abs(indices[p] - j));
    }
  }
  return { matrix, rows, cols, nonzeros, bandwidth, bin, counts: counts.map((row) => row.join(" ")) };
}

function patterns(problem: Problem): Sparsity[] {
  return Object.entries(kindOf(problem).data(problem)).flatMap(([name, A]) =>
    A instanceof SparseMatrix && A.rows >= LEAST_ORDER && A.nonzeros <= FULLEST * A.rows * A.cols
      ? [() => sparsityOf(name, A)]
      : []
  ).slice(0, MOST.matrices).map((draw) => draw());
}

/** A vector at each point of the surface: the mean over its nodes. */
function atPoints({ points }: Surface, at: (node: number, axis: number) => number): number[] {
  return points.flatMap((nodes) =>
    [0, 1, 2].map((axis) => nodes.reduce((sum, node) => sum + at(node, axis), 0) / nodes.length)
  );
}

/** Whole numbers, of which the first with the largest magnitude is +999. */
function thousandths(values: readonly number[]): string {
  const peak = values.reduce((peak, value) => Math.abs(value) > Math.abs(peak) ? value : peak, 0);
  return values.map((value) => Math.round(999 * value / peak) || 0).join(" ");
}

function modesOn(
  surface: Surface,
  geometry: Geometry,
  problem: Structure,
  truth: ModalResult,
): MeshPicture["modes"] {
  const { mesh, nodeOf, componentOf, axes = [0, 1, 2] } = geometry;
  const elastic = [...truth.eigenvalues.keys()].filter((k) => !truth.rigid[k]).slice(0, MOST.modes);
  const vectors = toSourceRows(
    problem,
    truth.vectors.takeColumns(elastic),
    elastic.map((k) => truth.eigenvalues[k]),
  );
  return elastic.map((index, column) => {
    const motion = new Float64Array(3 * mesh.nodes.length);
    vectors.column(column).forEach((value, row) => {
      if (componentOf[row] < axes.length) motion[3 * nodeOf[row] + axes[componentOf[row]]] = value;
    });
    return { index, motion: thousandths(atPoints(surface, (node, axis) => motion[3 * node + axis])) };
  });
}

/** The problem's own substructures, and those of Craig-Bampton if it chose them itself. */
function treesOf(
  problem: Structure,
  trials: readonly Trial[],
): { method?: string; tree: SubstructureTree }[] {
  const own = problem.tree ?? (problem.partition && treeOfPartition(problem.partition));
  const chooser = trials.find(({ method, settings }) =>
    /^(enhanced-)?craig-bampton$/.test(method.id) && (!problem.partition || settings.parts !== undefined)
  );
  return [
    ...own ? [{ tree: own }] : [],
    ...chooser
      ? [{
        method: chooser.method.id,
        tree: craigBamptonPlan(problem, chooser.settings, 1, new Monitor()).tree,
      }]
      : [],
  ];
}

function meshPicture(
  problem: Structure,
  truth: ModalResult,
  trials: readonly Trial[],
): MeshPicture | undefined {
  const geometry = geometryOf(problem), outer = geometry ? outerFaces(geometry) : [];
  if (!geometry || outer.length === 0) return undefined;
  const { nodes, cells } = geometry.mesh,
    surface = decimated(nodes, outer, MOST.faces),
    { low } = boundsOf(nodes);
  const partitions = treesOf(problem, trials).map(({ method, tree: { label, parent } }) => {
    const inner = new Set(parent), leaves = [...parent.keys()].filter((k) => !inner.has(k));
    const partOf = Array.from(parent, (_, k) => leaves.indexOf(k)), sizes = leaves.map(() => 0);
    const ofNode = new Int32Array(nodes.length).fill(-1);
    problem.sourceRows.forEach((row, dof) => {
      const part = partOf[label[dof]];
      if (part < 0) return;
      sizes[part]++;
      ofNode[geometry.nodeOf[row]] = part;
    });
    // Parts do not touch, so a cell has nodes of one at most.
    const parts = surface.faces.map(({ cell }) => Math.max(...cells[cell].map((node) => ofNode[node])));
    return { method, sizes, parts: parts.join(" ") };
  });
  return {
    outerFaces: outer.length,
    points: thousandths(atPoints(surface, (node, axis) => nodes[node][axis] - low[axis])),
    faces: surface.faces.map(({ corners: [a, b, c, d = c] }) => `${a} ${b} ${c} ${d}`).join(" "),
    partitions,
    modes: modesOn(surface, geometry, problem, truth),
  };
}

/** The pictures of a problem, given the reference's answer and the trials that gave one too. */
export function picturesOf(problem: Problem, truth: Result, trials: readonly Trial[]): Pictures | undefined {
  const sparsity = patterns(problem);
  const mesh = problem.kind === "structure" && isModal(truth)
    ? meshPicture(problem, truth, trials)
    : undefined;
  return mesh || sparsity.length > 0 ? { sparsity, ...(mesh && { mesh }) } : undefined;
}
