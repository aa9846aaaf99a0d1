/**
 * Products with a dense matrix on the right, and a dense or sparse one on the left. Real and complex operands may be
 * mixed, and a transpose is the conjugate transpose.
 */
import type { Op } from "./backend/backend.ts";
import { backend } from "./backend/select.ts";
import { im, re, simplify } from "./complex.ts";
import { mirrorLower } from "./dense/entrywise.ts";
import { vectorProduct } from "./dense/long_columns.ts";
import { DenseMatrix } from "./dense/matrix.ts";
import { commonField, type Scalar } from "./field.ts";
import type { SparseMatrix } from "./sparse/matrix.ts";
import { addSparseProduct } from "./sparse/product.ts";

/** A matrix in either storage. */
export type Matrix = DenseMatrix | SparseMatrix;

/** The fewest columns at a time of a symmetric product, of which only the lower blocks are computed. */
const SYMMETRIC_BLOCK = 96;

function shapeOf(op: Op, { rows, cols }: Matrix): [number, number] {
  return op === "N" ? [rows, cols] : [cols, rows];
}

/** C := beta C, without reading C if beta is 0. */
function rescale(C: DenseMatrix, beta: Scalar): DenseMatrix {
  return beta === 0 ? C.clear() : beta === 1 ? C : C.scale(beta);
}

/** C += alpha op(A) B for a real A and a complex C, by real products, since A may be too large to copy. */
function addByParts(op: Op, alpha: Scalar, A: DenseMatrix, B: DenseMatrix, C: DenseMatrix): void {
  const parts = B.field === "real" ? B : DenseMatrix.beside(B.realPart(), B.imaginaryPart());
  const P = gemm(op, "N", 1, A, parts, 0, DenseMatrix.zeros(C.rows, parts.cols));
  C.add(P.columns(0, C.cols), alpha);
  if (parts !== B) C.add(P.columns(C.cols), { re: -im(alpha), im: re(alpha) });
}

/** C := alpha op(A) op(B) + beta C. C must not overlap A or B, and is complex if any operand is. Returns C. */
export function gemm(
  opA: Op,
  opB: Op,
  alpha: Scalar,
  A: Matrix,
  B: DenseMatrix,
  beta: Scalar,
  C: DenseMatrix,
): DenseMatrix {
  const [m, k] = shapeOf(opA, A), [inner, n] = shapeOf(opB, B);
  if (k !== inner || m !== C.rows || n !== C.cols) {
    throw new RangeError(`Cannot multiply ${m} x ${k} by ${inner} x ${n} into ${C.rows} x ${C.cols}`);
  }
  if (C.field === "real" && (commonField(A, B) !== "real" || im(alpha) !== 0 || im(beta) !== 0)) {
    throw new TypeError("A real matrix cannot hold a complex product");
  }
  if (m === 0 || n === 0) return C;
  if (A instanceof DenseMatrix && A.field === C.field && k > 0) {
    if (opB === "N" && C.field === "real" && vectorProduct(opA, re(alpha), A, B, re(beta), C)) return C;
    backend().gemm(opA, opB, alpha, A, B.asField(C.field), beta, C);
    return C;
  }
  rescale(C, simplify(beta));
  if (k === 0) return C;
  const X = opB === "N" ? B : B.transpose();
  if (A instanceof DenseMatrix) addByParts(opA, alpha, A, X, C);
  else if (im(alpha) === 0) addSparseProduct(opA, re(alpha), A, X.asField(C.field), C);
  else addSparseProduct(opA, 1, A, X.toComplex().scale(alpha), C);
  return C;
}

/** A B. */
export function multiply(A: Matrix, B: DenseMatrix): DenseMatrix {
  return gemm("N", "N", 1, A, B, 0, DenseMatrix.zeros(A.rows, B.cols, commonField(A, B)));
}

/** A^T B. */
export function inner(A: Matrix, B: DenseMatrix): DenseMatrix {
  return gemm("T", "N", 1, A, B, 0, DenseMatrix.zeros(A.cols, B.cols, commonField(A, B)));
}

/** C += alpha A^T B on and below the diagonal. What lies above it becomes scrap. Returns C. */
export function addLowerInner(C: DenseMatrix, A: DenseMatrix, B: DenseMatrix, alpha = 1): DenseMatrix {
  const n = C.rows, width = Math.max(SYMMETRIC_BLOCK, Math.ceil(n / 8));
  for (let j = 0; j < n; j += width) {
    const cols = Math.min(width, n - j);
    gemm("T", "N", alpha, A.columns(j), B.columns(j, j + cols), 1, C.block(j, j, n - j, cols));
  }
  return C;
}

/** A^T B where the result is known to be Hermitian, in half the time and Hermitian to the bit. */
export function symmetricInner(A: DenseMatrix, B: DenseMatrix): DenseMatrix {
  return mirrorLower(addLowerInner(DenseMatrix.zeros(A.cols, A.cols, commonField(A, B)), A, B));
}

/** C += alpha A B. Returns C. */
export function addProduct(C: DenseMatrix, A: Matrix, B: DenseMatrix, alpha: Scalar = 1): DenseMatrix {
  return gemm("N", "N", alpha, A, B, 1, C);
}

/** C += alpha A^T B. Returns C. */
export function addInner(C: DenseMatrix, A: Matrix, B: DenseMatrix, alpha: Scalar = 1): DenseMatrix {
  return gemm("T", "N", alpha, A, B, 1, C);
}

/** X^T A X for a Hermitian A. */
export function congruent(A: Matrix, X: DenseMatrix): DenseMatrix {
  return symmetricInner(X, multiply(A, X));
}
