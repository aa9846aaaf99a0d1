/**
 * A second reduction, of a tree whose coordinates are all modal, to the Ritz vectors of one block Krylov space.
 * It takes the place of the subspace iteration in the distillation of Bennighof and Lehoucq (2004).
 *
 * Kp = D is diagonal, so D^-1/2 Mp D^-1/2 needs no factor, and Mp is never assembled. The cost is then about linear
 * in the number of substructure modes, which makes a deep tree with a high cut-off cheap.
 */
import { OrthonormalBasis } from "../../eigen/orthonormal_basis.ts";
import { MASSLESS } from "../../eigen/pencil.ts";
import { counters } from "../../linalg/counters.ts";
import { columnNorms, largestMagnitude, mirrorLower } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { SymmetricBlocks } from "../../linalg/dense/symmetric_blocks.ts";
import { symmetricDefiniteEigen, symmetricEigen } from "../../linalg/dense/symmetric_eigen.ts";
import { indicesWhere, pick, range } from "../../linalg/indices.ts";
import { addInner, addProduct, congruent, inner, multiply } from "../../linalg/multiply.ts";
import { randomMatrix } from "../../linalg/random.ts";
import type { Monitor } from "../../problems/monitor.ts";
import type { ModelParts } from "../reduced_model.ts";
import type { TreeBasis } from "./basis.ts";

/** The size of the distilled model, and how many of its lowest modes should be those of the tree. */
export interface Distillation {
  readonly order: number;
  readonly wanted: number;
}

/** Wider blocks need a larger space for the same accuracy; narrower ones make slow products. */
const WIDTH = 16;
/** The spread of eigenvalues that one dense solution resolves, to this many roundings. */
const STAGE_RANGE = 1e6;
/** A Ritz value with this relative residual is off by about its square, or more where the values are close. */
const SETTLED = 0.03;

/** T = V^T C V. With `leak`, C V = V T + W leak for an orthonormal W; without it, V is square. */
interface KrylovSpace {
  V: DenseMatrix;
  T: DenseMatrix;
  leak?: DenseMatrix;
}

/** At least `least` dimensions of block Lanczos without restarts, for a symmetric C that `apply` multiplies in. */
function krylovSpace(
  order: number,
  apply: (X: DenseMatrix) => DenseMatrix,
  least: number,
  monitor: Monitor,
): KrylovSpace {
  const b = WIDTH, size = b * Math.ceil(least / b);
  if (size + b > order) {
    return { V: DenseMatrix.identity(order), T: mirrorLower(apply(DenseMatrix.identity(order))) };
  }
  const basis = new OrthonormalBasis(order, size + b, b, monitor.random), V = basis.vectors;
  const T = DenseMatrix.zeros(size, size), leak = DenseMatrix.zeros(b, size);
  // One product first, so that the space holds nothing on which C is zero.
  apply(V.columns(0, b).assign(randomMatrix(order, b, monitor.random)));
  basis.orthonormalise(0, b);
  for (let m = b; m <= size; m += b) {
    counters.iterations++;
    monitor.progress(m, size);
    apply(V.columns(m, m + b).assign(V.columns(m - b, m)));
    const { along, within } = basis.orthonormalise(m, m + b, Math.max(0, m - 2 * b));
    T.block(m - b, 0, b, m).assign(along.transpose());
    leak.columns(size - b).assign(within);
  }
  return { V: V.columns(0, size), T: mirrorLower(T), leak };
}

/** The eigenpairs above `least`, descending. Those far below the largest are solved for again in their own span. */
function gradedEigen(T: DenseMatrix, least: number): { values: number[]; vectors: DenseMatrix } {
  const eigen = symmetricEigen(T), values = [...eigen.values].reverse();
  const vectors = eigen.vectors.takeColumns(range(0, T.rows).reverse());
  const resolved = values.filter((value) => value > Math.max(least, values[0] / STAGE_RANGE)).length;
  if (resolved === 0 || resolved === T.rows) {
    return { values: values.slice(0, resolved), vectors: vectors.columns(0, resolved) };
  }
  const span = vectors.columns(resolved), rest = gradedEigen(congruent(T, span), least);
  return {
    values: [...values.slice(0, resolved), ...rest.values],
    vectors: DenseMatrix.beside(vectors.columns(0, resolved), multiply(span, rest.vectors)),
  };
}

/** The modes Z of the tree in its coordinates `rows`, which have no stiffness, and Mp Z. */
function zeroModes(
  mass: SymmetricBlocks,
  stiffness: Float64Array,
  rows: Int32Array,
): { values: Float64Array; Z: DenseMatrix; MZ: DenseMatrix } {
  const units = DenseMatrix.zeros(mass.order, rows.length).putRows(rows, DenseMatrix.identity(rows.length));
  const images = mass.apply(units.clone());
  const { values, vectors } = symmetricDefiniteEigen(
    DenseMatrix.diagonal(pick(stiffness, rows)),
    images.takeRows(rows),
  );
  return { values, Z: multiply(units, vectors), MZ: multiply(images, vectors) };
}

/** The distilled model. Its coordinates are its own modes, ascending: K is diagonal and M the identity. */
export function distil(
  basis: TreeBasis,
  { order, wanted }: Distillation,
  monitor: Monitor,
): Omit<ModelParts, "details"> {
  const { elimination: { parts }, modes } = basis;
  const mass = monitor.phase("assembly", () => new SymmetricBlocks(basis.order, basis.coupling(), WIDTH));
  return monitor.phase("distillation", () => {
    const stiffness = Float64Array.from(modes.flatMap(({ values }) => [...values]));
    const isRigid = modes.flatMap(({ values }, i) =>
      Array.from(values, (_, k) => k < (parts[i].interior.rigid?.cols ?? 0))
    );
    const zero = zeroModes(mass, stiffness, indicesWhere(basis.order, (k) => isRigid[k])), { Z, MZ } = zero;
    const scale = stiffness.map((value, k) => isRigid[k] ? 0 : 1 / Math.sqrt(value));
    // The other modes are Mp-orthogonal to Z, so they see the mass Mp - Mp Z Z^T Mp.
    const apply = (X: DenseMatrix): DenseMatrix => {
      const along = inner(MZ, X.scaleRows(scale));
      return addProduct(mass.apply(X), MZ, along, -1).scaleRows(scale);
    };
    const elastic = Math.max(1, order - Z.cols),
      { V, T, leak } = krylovSpace(basis.order, apply, elastic, monitor);
    const ritz = gradedEigen(T, MASSLESS / largestMagnitude(stiffness)),
      theta = ritz.values.slice(0, elastic);
    const S = ritz.vectors.columns(0, theta.length);

    const residuals = leak ? columnNorms(multiply(leak, S)) : [];
    const unsettled = residuals.findIndex((residual, j) => residual > SETTLED * theta[j]);
    if (unsettled >= 0 && Z.cols + unsettled < wanted) {
      monitor.notice(
        `The distillation has settled on only ${
          Z.cols + unsettled
        } of ${wanted} modes. The others are less ` +
          "accurate than the substructure modes allow: raise distilTo.",
      );
    }
    const values = [...zero.values, ...theta.map((value) => 1 / value)];
    S.scaleColumns(theta.map((value) => 1 / Math.sqrt(value)));
    return {
      ...{ K: DenseMatrix.diagonal(values), M: DenseMatrix.identity(values.length) },
      physical: new Int32Array(values.length).fill(-1),
      expand(Q): DenseMatrix {
        const P = multiply(V, multiply(S, Q.rowRange(Z.cols))).scaleRows(scale);
        return basis.expand(addProduct(P, Z, addInner(Q.rowRange(0, Z.cols).clone(), MZ, P, -1)));
      },
      project(F): DenseMatrix {
        const loads = basis.project(F), Q = DenseMatrix.zeros(values.length, F.cols);
        addProduct(loads, MZ, addInner(Q.rowRange(0, Z.cols), Z, loads), -1);
        addInner(Q.rowRange(Z.cols), S, inner(V, loads.scaleRows(scale)));
        return Q;
      },
    };
  });
}
