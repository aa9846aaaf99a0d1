/**
 * The first-order form A z' + B z = [f; 0] of a body, with z = [u; v], A = [C M; M 0] and B = [K 0; 0 -M].
 * Its modes solve (sigma A + B) z = 0. All is real: a conjugate pair is held as two real columns.
 */
import { krylovSchur, sortedSchur, wholePairs } from "../../eigen/krylov_schur.ts";
import { abs } from "../../linalg/complex.ts";
import { stacked } from "../../linalg/dense/blocks.ts";
import { lu } from "../../linalg/dense/lu.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import type { Schur } from "../../linalg/dense/schur.ts";
import type { Scalar } from "../../linalg/field.ts";
import { addProduct, inner, multiply } from "../../linalg/multiply.ts";
import { requireMemory } from "../../memory.ts";
import type { DampedMatrices } from "../../problems/damped.ts";
import { type Body, type Kept, undampedMotions } from "./body.ts";

/** Up to so many states, or so many for each mode wanted, all modes are found at once. */
const DENSE = { states: 100, perMode: 4 };
/** An eigenvalue beyond this multiple of the least is infinite but for rounding. */
export const INFINITE = 1e12;

/** Views of the displacements and the velocities. */
export function halves(Z: DenseMatrix): [DenseMatrix, DenseMatrix] {
  return [Z.rowRange(0, Z.rows / 2), Z.rowRange(Z.rows / 2)];
}

/** The states [U; V]. */
export function states(U: DenseMatrix, V?: DenseMatrix): DenseMatrix {
  return stacked(U, V ?? DenseMatrix.zeros(U.rows, U.cols));
}

/** A Z. */
export function timesA({ C, M }: DampedMatrices, Z: DenseMatrix): DenseMatrix {
  const [U, V] = halves(Z);
  return states(addProduct(multiply(C, U), M, V), multiply(M, U));
}

/** The regular rigid modes [r; 0], then the generalised ones [0; r], which end the Jordan chains. */
export function rigidStates(body: Body): DenseMatrix {
  const N = undampedMotions(body, body.R, body.frequency);
  return DenseMatrix.beside(states(body.R), states(DenseMatrix.zeros(N.rows, N.cols), N));
}

/** Inertia relief against an invariant subspace W that holds the rigid states: P = I - A W (W^T A W)^-1 W^T. */
export class Relief {
  readonly #AW: DenseMatrix;
  readonly #solve: (Y: DenseMatrix) => DenseMatrix;

  constructor(readonly body: Body, readonly W: DenseMatrix) {
    this.#AW = timesA(body, W);
    const factor = W.cols > 0 ? lu(inner(W, this.#AW)) : undefined;
    this.#solve = (Y) => factor?.solve(Y) ?? Y;
  }

  /** Z := P^T Z, which is A-orthogonal to W. */
  filter(Z: DenseMatrix): DenseMatrix {
    return addProduct(Z, this.W, this.#solve(inner(this.#AW, Z)), -1);
  }

  /**
   * P^T B^+ P [F; 0]: the flexibility that W leaves out. It equals G + sum t t^T / sigma over the A-normalised modes
   * t in W, but cancels less, and holds for multiple and defective eigenvalues too.
   */
  flexibility(F: DenseMatrix): DenseMatrix {
    const [U] = halves(this.W), amplitudes = this.#solve(inner(U, F));
    const balanced = addProduct(F.clone(), halves(this.#AW)[0], amplitudes, -1);
    // The lower half of B^+ is -M^-1, and that of the load is -M U amplitudes.
    return this.filter(states(this.body.flexibility(balanced), multiply(U, amplitudes)));
  }
}

/** The leading modes as a real Schur basis: -B^+ A basis = basis T, where T has the eigenvalues 1 / sigma. */
export interface ComplexModes extends Kept {
  readonly T: DenseMatrix;
}

/**
 * The `count` nonzero modes of least modulus; one more if that would part a conjugate pair, and fewer if there are no
 * more. Arnoldi runs on -P^T B^+ A, so it needs the one real factor of K, and rigid states never enter.
 */
export function complexModes(
  body: Body,
  count: number,
  rigid: DenseMatrix = rigidStates(body),
): ComplexModes {
  const { C, M, order, weights, frequency, monitor } = body, size = 2 * order;
  const wanted = Math.min(count, size - rigid.cols), relief = new Relief(body, rigid);
  if (wanted === 0) return { moduli: [], basis: DenseMatrix.zeros(size, 0), T: DenseMatrix.zeros(0, 0) };
  const scale = Float64Array.from(
    { length: size },
    (_, i) => i < order ? weights[i] : weights[i - order] / frequency,
  );
  const unscale = scale.map((factor) => 1 / factor);
  const apply = (Y: DenseMatrix): DenseMatrix => {
    const [U, V] = halves(relief.filter(Y.clone().scaleRows(unscale)));
    const forces = addProduct(multiply(C, U), M, V);
    return relief.filter(states(body.flexibility(forces).scale(-1), U)).scaleRows(scale);
  };
  let form: Schur;
  if (size <= Math.max(DENSE.states, DENSE.perMode * wanted)) {
    requireMemory("The complex modes", 8 * size * size, () => "Ask for fewer modes.");
    form = sortedSchur(apply(DenseMatrix.identity(size)), (value: Scalar) => -abs(value));
  } else {
    const found = krylovSchur({ rows: size, cols: size, field: "real", apply }, { count: wanted }, monitor);
    form = found;
    if (!found.converged) {
      monitor.fallShort(
        `Arnoldi ran out of restarts on ${body.name.toLowerCase()}, so modes may be missing.`,
      );
    }
  }
  const finite = form.values.filter((value) => abs(value) * INFINITE > abs(form.values[0])).length;
  const kept = wholePairs(form.T, Math.min(wanted, finite));
  return {
    moduli: form.values.slice(0, kept).map((value) => 1 / abs(value)),
    basis: form.Q.columns(0, kept).clone().scaleRows(unscale),
    T: form.T.block(0, 0, kept, kept),
  };
}
