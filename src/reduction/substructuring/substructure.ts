/**
 * One substructure, with its interior i and its boundary b: the DOFs of its ancestors that it touches.
 * Everything here depends on that substructure alone, and runs on any thread.
 */
import { findModes } from "../../eigen/modes.ts";
import { type DiagonalSizes, type Floor, Pencil, weightedSquares } from "../../eigen/pencil.ts";
import { MOST_RIGID_MODES, rigidModes } from "../../eigen/rigid_modes.ts";
import { type Deflation, relieve, settle, tryDeflation } from "../../eigen/zero_rows.ts";
import { InputError } from "../../errors.ts";
import { toDense, toSparse } from "../../linalg/convert.ts";
import { nonzeroRows, symmetrise } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { addInner, addProduct, inner, type Matrix, multiply, symmetricInner } from "../../linalg/multiply.ts";
import { task, toShared } from "../../linalg/parallel_map.ts";
import { Monitor } from "../../problems/monitor.ts";
import { countDenseModes, type DenseFactor, denseModes, type Front, solveDense } from "./dense_interior.ts";

/** Sparse in a large leaf; dense in a small one, and in a separator, which holds the updates of its descendants. */
export interface Blocks {
  readonly Kii: Matrix;
  readonly Mii: Matrix;
  readonly Kib: Matrix;
  readonly Mib: Matrix;
  readonly sizes: DiagonalSizes;
}

/** The blocks with a factor of Kii: either `dense`, or the sparse one of `floor`, which serves every case. */
export interface Interior extends Blocks {
  readonly dense?: DenseFactor;
  readonly floor?: Floor;
  /** The null space of a singular Kii. The floor is then shifted. */
  readonly rigid?: DenseMatrix;
  /** Zero rows of K. They have no modes, and move so that no inertia force acts on them. */
  readonly deflation?: Deflation;
}

/** Fixed-interface modes, ascending and Mii-orthonormal. */
export interface NormalModes {
  readonly values: Float64Array;
  readonly vectors: DenseMatrix;
  /** The eigenvalue that follows them, if they were cut from a longer list. */
  readonly next?: number;
}

/** What is allowed of an interior that is not held firmly. */
export interface Leeway {
  /** Its rows in which K is zero and that are to be deflated. */
  readonly zero: Int32Array;
  readonly mayFloat: boolean;
  /** For the search for its rigid modes. */
  readonly seed: number;
}

/** Why an interior cannot be eliminated, with the rows of a motion that shows it. */
export interface Defect {
  readonly defect: "floating" | "massless" | "indefinite";
  readonly rows: Int32Array;
}

/** Each step removes the error of the shift by the factor shift / lambda, which is tiny. */
const REFINEMENTS = 3;
/** With `spare`, a dense solution gives up to this many times the modes asked for. */
const SPARE = 6;

function pencilOf({ Kii, Mii, sizes, floor, deflation }: Blocks & Partial<Interior>): Pencil {
  return new Pencil(toSparse(Kii), toSparse(Mii), {
    sizes,
    deflation,
    graded: true,
    analysis: floor?.factor.fronts.analysis,
  });
}

/** Y := (I - Mii Phi Phi^T) Y: the loads that do no work on the modes Phi. */
function removeLoads({ Mii }: Blocks, Phi: DenseMatrix, Y: DenseMatrix): DenseMatrix {
  return addProduct(Y, inner(Mii, Phi), inner(Phi, Y), -1);
}

/** X := (I - Phi Phi^T Mii) X: the motions without the modes Phi. */
function removeMotions({ Mii }: Blocks, Phi: DenseMatrix, X: DenseMatrix): DenseMatrix {
  return addProduct(X, Phi, inner(inner(Mii, Phi), X), -1);
}

/** Kii^-1 Y; in a floating interior, the elastic response to the part of Y that is in equilibrium. */
export function solveInterior(interior: Interior, Y: DenseMatrix): DenseMatrix {
  const { dense, floor, rigid, Kii } = interior;
  if (dense) return solveDense(dense, Y.clone());
  const { factor } = floor!;
  if (!rigid) return factor.solve(Y);
  const X = DenseMatrix.zeros(Y.rows, Y.cols);
  for (let step = 0; step < REFINEMENTS; step++) {
    X.add(
      removeMotions(
        interior,
        rigid,
        factor.solve(removeLoads(interior, rigid, addInner(Y.clone(), Kii, X, -1))),
      ),
    );
  }
  return X;
}

/**
 * F Y, with the flexibility F = Kii^-1 - Phi Lambda^-1 Phi^T of the modes that are left out.
 * Projecting before and after the solve avoids subtracting two nearly equal flexibilities.
 */
export function residualResponse(interior: Interior, Phi: DenseMatrix, Y: DenseMatrix): DenseMatrix {
  if (Phi.cols === Phi.rows) return DenseMatrix.zeros(Y.rows, Y.cols);
  if (Phi.cols === 0) return solveInterior(interior, Y);
  return removeMotions(interior, Phi, solveInterior(interior, removeLoads(interior, Phi, Y.clone())));
}

/** Psi = -Kii^-1 Kib: how the interior follows a unit motion of each boundary DOF. */
function constraintModes(interior: Interior): DenseMatrix {
  return interior.dense?.Psi ?? solveInterior(interior, toDense(interior.Kib)).scale(-1);
}

/** Psi, and the change Kib^T Psi in the stiffness of the boundary. */
function condenseStiffness(interior: Interior & { floor: Floor }): { Psi: DenseMatrix; deltaK: DenseMatrix } {
  const { floor: { factor }, rigid, Kib } = interior;
  if (rigid) {
    const Psi = constraintModes(interior);
    return { Psi, deltaK: symmetrise(inner(Kib, Psi)) };
  }
  // As -Z^T Z with Z = G^-1 Kib this is a step of Cholesky's method. Kib^T Psi loses digits on thin structures.
  const Z = factor.solveLower(toDense(Kib)), reached = Z.takeRows(nonzeroRows(Z));
  return { deltaK: symmetricInner(reached, reached).scale(-1), Psi: factor.solveUpper(Z, Z).scale(-1) };
}

/** Phi^T (Mib + Mii Psi), transposed: the mass that couples the boundary to the modes. */
export function modeCoupling(interior: Interior, Phi: DenseMatrix): DenseMatrix {
  return addInner(transmit(interior, inner(interior.Mii, Phi)), interior.Mib, Phi);
}

function factorInterior(
  blocks: Blocks & Pick<Interior, "deflation">,
  mayFloat: boolean,
  seed: number,
): Interior & { floor: Floor } | Defect {
  const pencil = pencilOf(blocks), held = pencil.floorAt(0);
  if (held) return { ...blocks, floor: held };
  const { singular, rows } = pencil.diagnoseAt(0);
  if (!mayFloat) return { defect: singular ? "floating" : "indefinite", rows };
  let floor: Floor;
  try {
    floor = pencil.findFloor();
  } catch (error) {
    if (error instanceof InputError) return { defect: singular ? "massless" : "indefinite", rows };
    throw error;
  }
  for (let count = MOST_RIGID_MODES + 1;; count *= 2) {
    const { values, vectors } = findModes(
      pencil,
      { count: Math.min(count, pencil.order), nearest: -Infinity },
      new Monitor({ seed }),
      floor,
    );
    const isRigid = rigidModes(pencil, values, vectors), rigid = isRigid.filter(Boolean).length;
    if (!isRigid[0] && values[0] < 0) return { defect: "indefinite", rows };
    if (rigid < count) return { ...blocks, floor, rigid: vectors.columns(0, rigid).clone() };
  }
}

/** Eliminates an interior by a sparse factor. The `update` is what that adds on its boundary. */
export function condense(
  blocks: Blocks,
  { zero, mayFloat, seed }: Leeway,
): { interior: Interior; update: Front } | Defect {
  const deflation = zero.length > 0 ? tryDeflation(toSparse(blocks.Mii), zero) : undefined;
  if (zero.length > 0 && !deflation) return { defect: "massless", rows: zero };
  const interior = factorInterior({ ...blocks, deflation }, mayFloat, seed);
  if ("defect" in interior) return interior;
  const { Psi, deltaK } = condenseStiffness(interior);
  if (deflation) settle(deflation, Psi, toDense(blocks.Mib));
  const deltaM = symmetricInner(Psi, inner(blocks.Mii, Psi)).add(symmetrise(inner(blocks.Mib, Psi)), 2);
  const sizes = { K: weightedSquares(blocks.sizes.K, Psi), M: weightedSquares(blocks.sizes.M, Psi) };
  return { interior, update: { K: deltaK, M: deltaM, sizes } };
}

/**
 * The lowest `count` fixed-interface modes, and with `spare` some more if they come at no cost.
 * `complete` is false if they could not be certified.
 */
export const normalModes = task(
  import.meta.url,
  "normalModes",
  (
    { interior, count, spare, seed }: { interior: Interior; count: number; spare: boolean; seed: number },
  ): NormalModes & { complete: boolean } => {
    const { dense, floor, deflation } = interior;
    const direct = dense && denseModes(interior, dense, { count, most: spare ? SPARE * count : count });
    if (direct) return { ...direct, complete: true };
    const pencil = pencilOf(interior);
    if (pencil.M.nonzeros === 0 || deflation?.rows.length === pencil.order) {
      return { values: new Float64Array(0), vectors: DenseMatrix.zeros(pencil.order, 0), complete: true };
    }
    const { values, vectors, certificate } = findModes(
      pencil,
      { count, nearest: -Infinity },
      new Monitor({ seed }),
      floor ?? pencil.floorAt(0),
    );
    return { values, vectors: toShared(vectors), complete: certificate !== undefined };
  },
);

/** The number of fixed-interface modes below a value, from inertia alone. */
export const modeCount = task(
  import.meta.url,
  "modeCount",
  ({ interior, limit }: { interior: Interior; limit: number }): number =>
    interior.dense
      ? countDenseModes(interior, limit)
      : pencilOf(interior).countBelow(limit, interior.floor!.factor),
);

/** With W = F (Mib + Mii Psi): its strain energy A = W^T Kii W and its mass B = W^T Mii W, on the boundary. */
export const residualMatrices = task(
  import.meta.url,
  "residualMatrices",
  ({ interior, Phi }: { interior: Interior; Phi: DenseMatrix }): { A: DenseMatrix; B: DenseMatrix } => {
    const Y = removeLoads(
      interior,
      Phi,
      inner(interior.Mii, constraintModes(interior)).add(toDense(interior.Mib)),
    );
    const W = Phi.cols === Phi.rows ? Y.clear() : removeMotions(interior, Phi, solveInterior(interior, Y));
    return { A: symmetricInner(Y, W), B: symmetricInner(W, inner(interior.Mii, W)) };
  },
);

/** Psi X: how the interior follows these motions of its boundary. */
export function follow(interior: Interior, X: DenseMatrix): DenseMatrix {
  if (interior.dense) return multiply(interior.dense.Psi, X);
  const { Kib, Mib, deflation } = interior, motion = solveInterior(interior, multiply(Kib, X)).scale(-1);
  return deflation ? settle(deflation, motion, multiply(Mib, X)) : motion;
}

/** Psi^T Y: the loads on the boundary that are equivalent to these on the interior. */
export function transmit(interior: Interior, Y: DenseMatrix): DenseMatrix {
  if (interior.dense) return inner(interior.dense.Psi, Y);
  const { Kib, Mib, deflation } = interior, relief = deflation && relieve(deflation, Y);
  const reactions = inner(Kib, solveInterior(interior, relief?.loads ?? Y));
  return (relief ? addInner(reactions, Mib, relief.acceleration) : reactions).scale(-1);
}

/** C += Psi X, for a dense interior without a copy. */
export function addFollowing(C: DenseMatrix, interior: Interior, X: DenseMatrix): DenseMatrix {
  return interior.dense ? addProduct(C, interior.dense.Psi, X) : C.add(follow(interior, X));
}

/** C += Psi^T Y, likewise. */
export function addTransmitted(C: DenseMatrix, interior: Interior, Y: DenseMatrix): DenseMatrix {
  return interior.dense ? addInner(C, interior.dense.Psi, Y) : C.add(transmit(interior, Y));
}
