import { assert, assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { backend } from "../../src/linalg/backend/select.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { solveTriangular, substitute } from "../../src/linalg/dense/triangular.ts";
import { gemm } from "../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { property } from "../../testing/property.ts";
import { fields } from "./arbitraries.ts";
import { framed, sizes } from "./matrices.ts";
import { assertClose, onBothBackends, oneNorm, product } from "./residuals.ts";

const REAL = ["real", "real", "real"], COMPLEX = ["complex", "complex", "complex"];
const OPS = ["N", "T"] as const;
const TRIANGLES = (["left", "right"] as const).flatMap((side) =>
  (["lower", "upper"] as const).flatMap((part) =>
    OPS.flatMap((op) => [false, true].map((unit) => ({ side, part, op, unit })))
  )
);

const apply = (op, A) => op === "N" ? A : A.transpose();

/** Where matrices are allocated: in an arena, where the portable kernels work in place, or outside one. */
function allocator(inArena) {
  const arena = inArena ? backend().arena(3e5) : undefined;
  return arena ? (rows, cols, field) => arena.matrix(rows, cols, field) : DenseMatrix.zeros;
}

/** On small integers every order of summation is exact, so the product must equal that of the plain loops. */
function checkProduct({ opA, opB, m, n, k, alpha, beta, seed, inArena, over = REAL }) {
  const random = seededRandom(seed), allocate = allocator(inArena);
  const integer = () => Math.floor(2001 * random()) - 1000;
  const integers = (rows, cols, field) =>
    DenseMatrix.of(rows, cols, field === "real" ? integer : () => ({ re: integer(), im: integer() }), field);
  const A = integers(m, k, over[0]), B = integers(k, n, over[1]), C = integers(m, n, over[2]);
  const [left, right] = [apply(opA, A), apply(opB, B)].map((X) => framed(X, allocate).view);
  const target = framed(beta === 0 ? C.clone().scale(NaN) : C, allocate);
  gemm(opA, opB, alpha, left, right, beta, target.view);
  assertEquals(oneNorm(product(A, B).asField(C.field).scale(alpha).add(C, beta).add(target.view, -1)), 0);
  assert(target.isIntact());
}

/** A well-conditioned triangle, and the same as it is stored, with NaN in all that must not be read. */
function triangular({ part, unit }, order, random, field = "real") {
  const imaginary = () => field === "real" ? 0 : 2 * random() - 1;
  const holds = (i, j) => i === j ? !unit : (i > j) === (part === "lower");
  const stored = DenseMatrix.of(
    order,
    order,
    (i, j) =>
      !holds(i, j)
        ? NaN
        : i === j
        ? { re: 1 + random(), im: 3 * imaginary() }
        : { re: (2 * random() - 1) / order, im: imaginary() / order },
    field,
  );
  return {
    stored,
    A: DenseMatrix.of(order, order, (i, j) => holds(i, j) ? stored.getComplex(i, j) : Number(i === j), field),
  };
}

function checkSolve(triangle, { A, stored }, count, solve) {
  const left = triangle.side === "left", T = apply(triangle.op, A), order = A.rows;
  const B = randomMatrix(left ? order : count, left ? count : order, seededRandom(count), A.field),
    X = solve(stored, B);
  assertClose(left ? product(T, X) : product(X, T), B, order, oneNorm(T) * oneNorm(X));
}

onBothBackends("The product", (it) => {
  it("is exact on integers, and keeps within its views", () => {
    const op = fc.constantFrom(...OPS), factor = fc.constantFrom(0, 1, -1, 0.5);
    const shapes = { m: sizes(140), n: sizes(40), k: sizes(300) };
    const settings = { opA: op, opB: op, alpha: factor, beta: factor, seed: fc.nat(), inArena: fc.boolean() };
    return property(fc.property(fc.record({ ...shapes, ...settings }), checkProduct), 100);
  });

  it("is exact on Gaussian integers, with real operands among them", () => {
    const op = fc.constantFrom(...OPS), field = fc.constantFrom("complex", "complex", "real");
    const factor = fc.constantFrom(0, 1, -0.5, { re: 0, im: 1 }, { re: 2, im: -3 });
    const shapes = {
      m: sizes(50),
      n: sizes(20),
      k: sizes(300),
      over: fc.tuple(field, field, fc.constant("complex")),
    };
    const settings = { opA: op, opB: op, alpha: factor, beta: factor, seed: fc.nat(), inArena: fc.boolean() };
    return property(fc.property(fc.record({ ...shapes, ...settings }), checkProduct), 150);
  });

  it("is exact across the blocks in which it is staged", () => {
    const shapes = [[1030, 1027, 2], [1029, 3, 1031], [1, 1033, 1026], [3, 3, 350_000]];
    shapes.forEach(([m, n, k], seed) =>
      checkProduct({ opA: OPS[seed & 1], opB: OPS[seed >> 1], m, n, k, alpha: -1, beta: seed % 3, seed })
    );
  });

  it("is exact across the blocks of complex and of thin products", () => {
    for (const [m, n, k] of [[515, 3, 131], [2, 2051, 3], [2051, 1, 7], [5, 2, 515]]) {
      for (const [seed, over] of [REAL, REAL, COMPLEX, COMPLEX, COMPLEX, COMPLEX].entries()) {
        checkProduct({
          opA: OPS[seed & 1],
          opB: OPS[seed >> 2],
          m,
          n,
          k,
          alpha: -1,
          beta: seed % 3,
          seed,
          over,
        });
      }
    }
  });

  it("has a small error on real numbers", () => {
    const random = seededRandom(), A = randomMatrix(37, 600, random), B = randomMatrix(600, 21, random);
    assertClose(
      gemm("N", "N", 1, A, B, 0, DenseMatrix.zeros(37, 21)),
      product(A, B),
      1,
      oneNorm(A) * oneNorm(B),
    );
  });
});

onBothBackends("The triangular solve", (it) => {
  it("has a small residual in all 16 cases, and keeps within its triangle and views", async () => {
    for (const triangle of TRIANGLES) {
      await property(
        fc.property(
          sizes(70),
          sizes(20),
          fc.boolean(),
          fc.nat(),
          fields,
          (order, count, inArena, seed, field) => {
            const matrices = triangular(triangle, order, seededRandom(seed), field),
              allocate = allocator(inArena);
            checkSolve(triangle, matrices, count, (A, B) => solveTriangular(A, B, triangle));
            checkSolve(triangle, matrices, count, (A, B) => {
              const X = framed(B, allocate);
              substitute(framed(A, allocate).view, X.view, triangle);
              assert(X.isIntact());
              return X.view;
            });
          },
        ),
        8,
      );
    }
  });

  it("has a small residual where the triangle is too large to stage whole", () => {
    for (const part of ["lower", "upper"]) {
      const unit = part === "lower", matrices = triangular({ part, unit }, 1027, seededRandom());
      for (const triangle of TRIANGLES.filter((other) => other.part === part && other.unit === unit)) {
        checkSolve(triangle, matrices, 2, (A, B) => substitute(A, B.clone(), triangle));
      }
    }
  });

  it("has a small residual where the right-hand sides are too many to stage whole", () => {
    const triangle = { side: "right", part: "upper", op: "N", unit: false };
    checkSolve(
      triangle,
      triangular(triangle, 3, seededRandom()),
      1_400_001,
      (A, B) => substitute(A, B.clone(), triangle),
    );
  });
});
