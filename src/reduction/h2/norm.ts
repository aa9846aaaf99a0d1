/** The H2 norm and the H2 error, from the controllability Gramian W, where A W + W A^T + B B^T = 0. */
import { InputError } from "../../errors.ts";
import { abs, conj, divide, hypot, negate, plus } from "../../linalg/complex.ts";
import { balance } from "../../linalg/dense/balance.ts";
import { blockDiagonal, stacked } from "../../linalg/dense/blocks.ts";
import { norm } from "../../linalg/dense/entrywise.ts";
import { lu } from "../../linalg/dense/lu.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { schur } from "../../linalg/dense/schur.ts";
import { solveLyapunov } from "../../linalg/dense/sylvester.ts";
import { addProduct, inner, multiply } from "../../linalg/multiply.ts";
import { addMultiple } from "../../linalg/dense/vectors.ts";
import { controlCanonical, type StateSpace, type TransferFunction } from "../../problems/lti.ts";
import { FEW_STATES, resolvent } from "./resolvent.ts";
import { model } from "./transfer.ts";

/** A system in coordinates in which its matrix is complex upper triangular. */
interface Triangular {
  readonly T: DenseMatrix;
  readonly b: DenseMatrix;
  readonly c: DenseMatrix;
}

function triangular({ A, B, C }: StateSpace): Triangular {
  const { matrix, order, scales } = balance(A.toDense()), { Q, T } = schur(matrix);
  if (!T.diagonal().every((part) => part < 0)) {
    throw new InputError("An unstable system or model has no H2 norm.");
  }
  const b = inner(Q, B.takeRows(order).scaleRows(scales.map((scale) => 1 / scale)));
  return { T, b, c: multiply(C.takeColumns(order).scaleColumns(scales), Q) };
}

/** The length of c U for W = U U^H, column by column (Hammarling 1982). No square is formed, so a small norm keeps its digits. */
function factorNorm({ T, b: input, c }: Triangular): number {
  const b = input.clone();
  let length = 0;
  for (let k = T.rows - 1; k >= 0; k--) {
    const pole = T.getComplex(k, k), last = b.getComplex(k, 0), tau = abs(last) / Math.sqrt(-2 * pole.re);
    if (tau === 0) continue;
    // (T11 + conj(pole) I) u = -(tau t + b1 conj(last) / tau), by back substitution.
    const u = DenseMatrix.zeros(k + 1, 1, "complex"), head = u.rowRange(0, k), ratio = divide(last, tau);
    head.add(T.block(0, k, k, 1), -tau).add(b.rowRange(0, k), negate(conj(ratio)));
    for (let j = k - 1; j >= 0; j--) {
      const entry = divide(u.getComplex(j, 0), plus(T.getComplex(j, j), conj(pole)));
      u.set(j, 0, entry);
      addMultiple(u.data.subarray(0, 2 * j), "complex", negate(entry), T.column(j).subarray(0, 2 * j));
    }
    u.set(k, 0, tau);
    b.rowRange(0, k).add(head, negate(ratio));
    length = hypot(length, norm(multiply(c.columns(0, k + 1), u)));
  }
  return length;
}

function difference(first: Triangular, second: Triangular): Triangular {
  const T = blockDiagonal([first.T, second.T]).asField("complex"), b = stacked(first.b, second.b);
  return { T, b, c: DenseMatrix.beside(first.c, second.c.clone().scale(-1)) };
}

/** C X, where A X + X T^H + B b^H = 0 for the triangular form of a small system: one solve for each of its poles. */
function crossGramian({ A, B, C }: StateSpace, { T, b }: Omit<Triangular, "c">): DenseMatrix {
  const r = T.rows, X = DenseMatrix.zeros(A.rows, r, "complex");
  for (let k = r - 1; k >= 0; k--) {
    const right = B.toComplex().scale(conj(b.getComplex(k, 0)));
    addProduct(right, X.columns(k + 1), T.block(k, k + 1, 1, r - k - 1).transpose());
    X.columns(k, k + 1).assign(resolvent(A, negate(conj(T.getComplex(k, k)))).solve(right));
  }
  return multiply(C, X);
}

/** The H2 norm of a stable system, and its distance from stable models. */
export class H2Measure {
  readonly norm: number;
  readonly #form: Triangular;

  /** Takes the one dense Schur form that all later errors share. */
  constructor(readonly system: StateSpace) {
    this.norm = factorNorm(this.#form = triangular(system));
  }

  /** The H2 norm of the difference. For a large system it is a root of a difference of squares, good to 1e-8 of `norm`. */
  error(reduced: TransferFunction): number {
    const form = triangular(controlCanonical(reduced));
    if (this.system.A.rows <= FEW_STATES) return factorNorm(difference(this.#form, form));
    const own = factorNorm(form),
      cross = multiply(crossGramian(this.system, form), form.c.transpose()).get(0, 0);
    return Math.sqrt(Math.max(0, this.norm * this.norm - 2 * cross + own * own));
  }
}

function measureOf(system: StateSpace | TransferFunction): H2Measure {
  return new H2Measure("A" in system ? system : controlCanonical(system));
}

/** The H2 norm of a stable system or transfer function. */
export function h2Norm(system: StateSpace | TransferFunction): number {
  return measureOf(system).norm;
}

/** The H2 norm of the difference between a stable system and a stable model. */
export function h2Error(system: StateSpace | TransferFunction, reduced: TransferFunction): number {
  return measureOf(system).error(reduced);
}

/** The model with the Hurwitz denominator [1, ...a] that is nearest to the system: W22 b = W21 C^T. */
export function bestNumerator(system: StateSpace, a: readonly number[]): TransferFunction {
  const { A, B } = controlCanonical(model(a, a)), { Q, T } = schur(A);
  const cross = multiply(crossGramian(system, { T, b: inner(Q, B) }), Q.transpose()).realPart();
  const W22 = solveLyapunov(A, multiply(B, B.transpose()).scale(-1));
  return model(a, [...lu(W22).solve(cross.transpose()).column(0)]);
}
