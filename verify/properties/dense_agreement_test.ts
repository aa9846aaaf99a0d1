import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import {
  CholeskyDecomposition,
  EigenvalueDecomposition,
  QrDecomposition,
  SingularValueDecomposition,
  solve,
} from "ml-matrix";
import { withBackend } from "../../src/linalg/backend/select.ts";
import { toDense, toMlMatrix } from "../../src/linalg/convert.ts";
import { cholesky } from "../../src/linalg/dense/cholesky.ts";
import { ldl } from "../../src/linalg/dense/ldl.ts";
import { lu } from "../../src/linalg/dense/lu.ts";
import { leastSquares, pivotedQr, qr } from "../../src/linalg/dense/qr.ts";
import { generalisedSchur } from "../../src/linalg/dense/schur.ts";
import { singularValues, svd } from "../../src/linalg/dense/svd.ts";
import { symmetricEigen, symmetricEigenvalues } from "../../src/linalg/dense/symmetric_eigen.ts";
import { solveTriangular } from "../../src/linalg/dense/triangular.ts";
import { inner, multiply } from "../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { needs } from "../../testing/needs.ts";
import { property } from "../../testing/property.ts";
import { awaitWorkers } from "../roll_call.ts";
import { withSkewPart } from "./dense_fields.ts";
import { DEFINITE, recipes, SYMMETRIC, symmetricMatrix, withSpectrum } from "./matrices.ts";
import { asRow, assertClose, onBothBackends } from "./residuals.ts";
import { realForm } from "./sparse_systems.ts";

/** R is unique but for the signs of its rows. */
const positive = (R) => R.scaleRows(R.diagonal().map(Math.sign));

const leftHalf = (A) => A.subMatrix(0, A.rows - 1, 0, A.columns >> 1);

/** Well-conditioned problems, so that results agree and not only residuals. They come as ml-matrix matrices. */
const problems = recipes(SYMMETRIC, 70).map(({ rows, ...recipe }) => ({
  ...recipe,
  rows: rows + 1,
  exponent: 0,
}));
function inputs(recipe) {
  const n = recipe.rows, random = seededRandom(recipe.seed), definite = DEFINITE.dominant(n, random);
  return [
    symmetricMatrix(SYMMETRIC, recipe),
    definite,
    withSpectrum(n, (k) => (-1) ** k * (1 + random()), random),
    randomMatrix(n, n, random).add(definite, 2).takeRows(Array.from({ length: n }, (_, i) => n - 1 - i)),
  ].map(toMlMatrix);
}

function ours([symmetric, definite, indefinite, general]) {
  return [
    multiply(toDense(general), toDense(symmetric)),
    cholesky(definite).L,
    ldl(indefinite).solve(general),
    lu(general).solve(symmetric),
    positive(qr(general).R),
    asRow(symmetricEigen(symmetric).values),
    asRow(svd(general).values),
    leastSquares(leftHalf(general), indefinite),
  ];
}

function theirs([symmetric, definite, indefinite, general]) {
  return [
    toDense(general.mmul(symmetric)),
    toDense(new CholeskyDecomposition(definite).lowerTriangularMatrix),
    toDense(solve(indefinite, general)),
    toDense(solve(general, symmetric)),
    positive(toDense(new QrDecomposition(general).upperTriangularMatrix)),
    asRow(new EigenvalueDecomposition(symmetric, { assumeSymmetric: true }).realEigenvalues),
    asRow(new SingularValueDecomposition(general).diagonal),
    toDense(solve(leftHalf(general), indefinite)),
  ];
}

/** A Hermitian definite matrix and a general one. */
function complexInputs({ rows, seed }) {
  const n = Math.ceil(rows / 2),
    random = seededRandom(seed),
    definite = withSkewPart(DEFINITE.dominant(n, random), random);
  return [definite, randomMatrix(n, n, random, "complex").add(definite, { re: 1, im: 3 })];
}

function oursComplex([definite, general]) {
  const doubled = (values) => asRow(Array.from(values).flatMap((value) => [value, value]));
  return [
    ...[inner(general, definite), cholesky(definite).solve(general), lu(general).solve(definite, "T")].map(
      realForm,
    ),
    doubled(symmetricEigen(definite).values),
    doubled(svd(general).values),
  ];
}

function theirsComplex(matrices) {
  const [definite, general] = matrices.map(realForm).map(toMlMatrix), adjoint = general.transpose();
  return [
    ...[adjoint.mmul(definite), solve(definite, general), solve(adjoint, definite)].map(toDense),
    asRow(new EigenvalueDecomposition(definite, { assumeSymmetric: true }).realEigenvalues),
    asRow(new SingularValueDecomposition(general).diagonal),
  ];
}

function checkAgreement(first, second, build = inputs) {
  return property(
    fc.property(problems, (recipe) => {
      const matrices = build(recipe), expected = second(matrices);
      first(matrices).forEach((result, k) => assertClose(result, expected[k], recipe.rows));
    }),
    25,
  );
}

onBothBackends("The dense kernels", (it) => {
  it("agree with ml-matrix", () => checkAgreement(ours, theirs));
  it("agree with it on the real form of complex matrices", () =>
    checkAgreement(oursComplex, theirsComplex, complexInputs));
});

describe("The portable dense kernels", () => {
  it("agree with the native ones", needs("openblas"), async () => {
    const on = (backend, run) => (matrices) => withBackend({ backend }, () => run(matrices));
    await checkAgreement(on("portable", ours), on("native", ours));
    await checkAgreement(on("portable", oursComplex), on("native", oursComplex), complexInputs);
  });

  // The pool takes calls from two million multiplications on, and symmetric products with a vector from order 1024.
  const random = seededRandom();
  const cases = {
    product: () => [inner, randomMatrix(301, 423, random), randomMatrix(301, 210, random)],
    "triangular solve":
      () => [solveTriangular, DEFINITE.dominant(301, random), randomMatrix(301, 203, random)],
    Cholesky: () => [cholesky, DEFINITE.dominant(523, random)],
    "LDL^T": () => [ldl, SYMMETRIC.zeroDiagonal(523, random)],
    LU: () => [lu, randomMatrix(451, 451, random)],
    QR: () => [qr, randomMatrix(901, 230, random)],
    eigenvectors: () => [symmetricEigen, SYMMETRIC.random(431, random)],
    eigenvalues: () => [(A) => ({ values: symmetricEigenvalues(A) }), SYMMETRIC.random(1090, random)],
    "singular values": () => [(A) => ({ values: singularValues(A) }), randomMatrix(700, 610, random)],
    "complex LU": () => [lu, randomMatrix(251, 251, random, "complex")],
    "complex SVD": () => [svd, randomMatrix(401, 150, random, "complex")],
    "complex QZ": () => [generalisedSchur, ...[0, 1].map(() => randomMatrix(171, 171, random, "complex"))],
    "complex pivoted QR": () => [pivotedQr, randomMatrix(60, 4001, random, "complex")],
    "Hermitian eigenvectors": () => [symmetricEigen, withSkewPart(SYMMETRIC.random(211, random), random)],
  };
  const bytesOf = (result) =>
    Object.values(result).map((part) => part.data ?? part).filter(ArrayBuffer.isView)
      .map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength));

  for (const [name, prepare] of Object.entries(cases)) {
    it(`give the same bits on 1, 2 and 3 threads: ${name}`, () => {
      const [run, ...matrices] = prepare();
      const on = (threads) => bytesOf(withBackend({ backend: "portable", threads }, () => run(...matrices)));
      withBackend({ backend: "portable", threads: 3 }, awaitWorkers);
      const alone = on(1);
      assert(alone.length > 0);
      for (const threads of [2, 3]) assertEquals(on(threads), alone, `${threads} threads give other bits`);
    });
  }
});
