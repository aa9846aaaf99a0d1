/** The dense kernels that are timed, each with a check of its result that uses none of them. */
import { toDense, toMlMatrix } from "../../src/linalg/convert.ts";
import { cholesky } from "../../src/linalg/dense/cholesky.ts";
import { dot, mirrorLower } from "../../src/linalg/dense/entrywise.ts";
import { ldl } from "../../src/linalg/dense/ldl.ts";
import { lu } from "../../src/linalg/dense/lu.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { qr } from "../../src/linalg/dense/qr.ts";
import { generalisedSchur } from "../../src/linalg/dense/schur.ts";
import { svd } from "../../src/linalg/dense/svd.ts";
import { symmetricEigen } from "../../src/linalg/dense/symmetric_eigen.ts";
import { multiply } from "../../src/linalg/multiply.ts";
import type { Random } from "../../src/linalg/random.ts";

/** Does the timed work. What it returns is not timed, and turns the result into a vector. */
export type Job = () => () => Float64Array;

/** A kernel on one input. */
export interface Workload {
  ours: Job;
  mlMatrix?: Job;
  /** What another program needs for the same work, and the vector to which it applies its result. */
  input?: { matrices: DenseMatrix[]; v: Float64Array };
  /** The vector that a right result gives. No entry is near zero, so each can be checked on its own. */
  expected: Float64Array;
}

/** A kernel on square matrices. */
export interface Kernel {
  name: string;
  /** The usual count of operations over the cube of the order, where there is one. */
  flopsPerCube?: number;
  workload(order: number, random: Random): Workload;
}

function transposeTimes(A: DenseMatrix, x: Float64Array): Float64Array {
  return new Float64Array(A.cols).map((_, j) => dot(A.column(j), x));
}

function times(A: DenseMatrix, x: Float64Array): Float64Array {
  return transposeTimes(A.transpose(), x);
}

/** C = A B, checked by C v = A (B v). */
export const product: Kernel = {
  name: "Product",
  flopsPerCube: 2,
  workload(order, random) {
    const [A, B, { data: v }] = [order, order, 1].map((cols) => DenseMatrix.of(order, cols, random));
    const theirA = toMlMatrix(A), theirB = toMlMatrix(B);
    return {
      ours() {
        const C = multiply(A, B);
        return () => times(C, v);
      },
      mlMatrix() {
        const C = theirA.mmul(theirB);
        return () => times(toDense(C), v);
      },
      expected: times(A, times(B, v)),
    };
  },
};

/** A decomposition of a random symmetric A, from whose result `rebuild` must give b = A v. */
function decomposition<Result>(
  identity: Pick<Kernel, "name" | "flopsPerCube">,
  decompose: (A: DenseMatrix) => Result,
  rebuild: (result: Result, given: { A: DenseMatrix; v: Float64Array; b: Float64Array }) => Float64Array,
  definite = false,
): Kernel {
  return {
    ...identity,
    workload(order, random) {
      const A = mirrorLower(DenseMatrix.of(order, order, random)), v = new Float64Array(order).map(random);
      if (definite) A.addDiagonal(new Float64Array(order).fill(order));
      const b = times(A, v);
      return {
        ours() {
          const result = decompose(A);
          return () => rebuild(result, { A, v, b });
        },
        input: { matrices: [A], v },
        expected: b,
      };
    },
  };
}

function bySolving(
  factor: { solve(B: DenseMatrix): DenseMatrix },
  { A, b }: { A: DenseMatrix; b: Float64Array },
): Float64Array {
  return times(A, factor.solve(new DenseMatrix(b.length, 1, b.slice())).column(0));
}

/** The factorisations. */
export const decompositions: readonly Kernel[] = [
  decomposition({ name: "Cholesky", flopsPerCube: 1 / 3 }, (A) => cholesky(A), bySolving, true),
  decomposition({ name: "LDL^T", flopsPerCube: 1 / 3 }, (A) => ldl(A), bySolving),
  decomposition({ name: "LU", flopsPerCube: 2 / 3 }, (A) => lu(A), bySolving),
  decomposition(
    { name: "QR", flopsPerCube: 8 / 3 },
    (A) => qr(A),
    // Q Q^T is the identity only if Q is orthogonal.
    ({ Q, R }, { v }) => times(Q, transposeTimes(Q, times(Q, times(R, v)))),
  ),
];

/** With its vectors. */
export const symmetricEigenproblem: Kernel = decomposition(
  { name: "Symmetric eigenproblem" },
  (A) => symmetricEigen(A),
  ({ values, vectors }, { v }) => times(vectors, transposeTimes(vectors, v).map((y, i) => values[i] * y)),
);

/** That of an unsymmetric matrix, with both sets of vectors. */
export const singularValueDecomposition: Kernel = {
  name: "SVD",
  workload(order, random) {
    const A = DenseMatrix.of(order, order, random), v = new Float64Array(order).map(random);
    return {
      ours() {
        const { U, values, V } = svd(A);
        return () => times(U, transposeTimes(V, v).map((y, i) => values[i] * y));
      },
      input: { matrices: [A], v },
      expected: times(A, v),
    };
  },
};

/** A x for a complex A and an interleaved x. With `upper`, what lies below the diagonal counts as zero. */
function complexTimes(A: DenseMatrix, x: Float64Array, upper = false): Float64Array {
  const y = new Float64Array(x.length);
  for (let j = 0; j < A.cols; j++) {
    for (let i = 0; i < (upper ? j + 1 : A.rows); i++) {
      const { re, im } = A.getComplex(i, j);
      y[2 * i] += re * x[2 * j] - im * x[2 * j + 1];
      y[2 * i + 1] += re * x[2 * j + 1] + im * x[2 * j];
    }
  }
  return y;
}

/** A = Q S Z^H and B = Q T Z^H with triangular S and T, checked by A v and B v. */
export const complexQz: Kernel = {
  name: "Complex QZ",
  workload(order, random) {
    const part = (): DenseMatrix => DenseMatrix.of(order, order, random);
    const [A, B] = [0, 1].map(() => DenseMatrix.fromParts(part(), part()));
    const v = new Float64Array(order).map(random),
      x = new Float64Array(2 * order).map((_, k) => k % 2 ? 0 : v[k / 2]);
    return {
      ours() {
        const { Q, S, T, Z } = generalisedSchur(A, B);
        return () => {
          const y = complexTimes(
            DenseMatrix.fromParts(Z.realPart().transpose(), Z.imaginaryPart().transpose().scale(-1)),
            x,
          );
          return Float64Array.from([S, T].flatMap((R) => [...complexTimes(Q, complexTimes(R, y, true))]));
        };
      },
      input: { matrices: [A, B], v },
      expected: Float64Array.of(...complexTimes(A, x), ...complexTimes(B, x)),
    };
  },
};
