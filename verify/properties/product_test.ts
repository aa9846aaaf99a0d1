import { assert, assertEquals, assertLessOrEqual } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { Cycle } from "../../src/eigen/product/cycle.ts";
import { balancedShifts, blocksOf, cyclicMatrix, cyclicOperator } from "../../src/eigen/product/cyclic.ts";
import * as extraction from "../../src/eigen/product/extraction.ts";
import { jacobiDavidsonProduct } from "../../src/eigen/product/jacobi_davidson.ts";
import { preconditionerOf } from "../../src/eigen/product/preconditioners.ts";
import { referenceProduct } from "../../src/eigen/product/reference.ts";
import { ProductSpaces } from "../../src/eigen/product/spaces.ts";
import { productSvd } from "../../src/eigen/product/svd.ts";
import { abs, times } from "../../src/linalg/complex.ts";
import { stacked } from "../../src/linalg/dense/blocks.ts";
import { eigen } from "../../src/linalg/dense/eigen.ts";
import { norm } from "../../src/linalg/dense/entrywise.ts";
import { lu } from "../../src/linalg/dense/lu.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { singularValues } from "../../src/linalg/dense/svd.ts";
import { inner, multiply } from "../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import { product } from "../../src/problems/product.ts";
import { property } from "../../testing/property.ts";
import { fields } from "./arbitraries.ts";
import { assertSameSet } from "./assertions.ts";

/** Random factors between spaces of these sizes. So few are well enough conditioned to be multiplied out. */
function chains({ least = 1, most = 9, square = false } = {}) {
  const sizes = fc.array(fc.integer({ min: least, max: most }), { minLength: 1, maxLength: 4 });
  return fc.tuple(sizes, fields, fc.nat()).map(([list, field, seed]) => {
    const sizes = list.map((size) => square ? list[0] : size), random = seededRandom(seed);
    const factors = sizes.map((size, j) => randomMatrix(sizes[(j + 1) % sizes.length], size, random, field));
    return { factors, sizes, field, random, rank: Math.min(...sizes) };
  });
}

const formed = (factors) => factors.reduce((A, next) => multiply(next, A));
const spectrum = (factors, count) => referenceProduct(product({ factors }), { count }).eigenvalues;
const targets = fc.constantFrom("largest", "smallest", -0.7, { re: 1, im: 2 });

const assertSame = (found, expected) => assertSameSet(found, expected, 1e-7, {});

function randomSpaces({ factors, sizes, random }, size = 3) {
  const spaces = new ProductSpaces(new Cycle(product({ factors }).factors), size, random);
  while (spaces.size < size) spaces.expand(sizes.map((rows) => randomMatrix(rows, 1, random, "complex")));
  return spaces;
}

describe("The eigenvalues of a product", () => {
  it("are those of the product multiplied out, with its eigenvectors and the zeros of its shapes", () =>
    property(fc.property(chains(), ({ factors, sizes, rank }) => {
      const A = formed(factors), { eigenvalues, vectors, residuals } = referenceProduct(product({ factors }));
      assertSame(eigenvalues.slice(0, rank), eigen(A).values.sort((a, b) => abs(b) - abs(a)).slice(0, rank));
      assertEquals(eigenvalues.slice(rank), Array(sizes[0] - rank).fill(0));
      const misfit = multiply(A, vectors.toComplex()).add(vectors.toComplex().scaleColumns(eigenvalues), -1);
      assertLessOrEqual(Math.max(norm(misfit) / norm(A), ...residuals), 1e-12);
    })));

  it("survive a cyclic shift and a change of every basis, and scale with the factors", () =>
    property(
      fc.property(chains(), ({ factors, sizes, rank, field, random }) => {
        const values = spectrum(factors, rank), m = sizes.length;
        assertSame(spectrum([...factors.slice(1), factors[0]], rank), values);
        const S = sizes.map((size) => randomMatrix(size, size, random, field).addDiagonal(2 * size));
        assertSame(
          spectrum(factors.map((A, j) => lu(S[(j + 1) % m]).solve(multiply(A, S[j]))), rank),
          values,
        );
        const c = [-3e200, 1e-180, 1e150, 7e-140].slice(0, m), all = c.reduce((a, b) => a * b);
        assertSame(
          spectrum(factors.map((A, j) => A.clone().scale(c[j])), rank),
          values.map((z) => times(z, all)),
        );
      }),
      20,
    ));

  it("have roots that make the spectrum of the cyclic matrix invariant under rotation", () =>
    property(
      fc.property(chains({ square: true }), ({ factors }) => {
        const cycle = new Cycle(product({ factors }).factors),
          C = cyclicOperator(cycle),
          angle = 2 * Math.PI / cycle.length;
        const roots = eigen(C.apply(DenseMatrix.identity(C.rows))).values;
        assertSame(roots.map((z) => times(z, { re: Math.cos(angle), im: Math.sin(angle) })), roots);
        assertSame(eigen(cyclicMatrix("", cycle, factors.map(() => ({ re: 0, im: 0 })))).values, roots);
      }),
      15,
    ));
});

describe("The extractions for a product", () => {
  const target = { re: 0.4, im: 0.3 };

  it("leave residuals orthogonal to the vectors, and the standard one to the whole spaces", () =>
    property(
      fc.property(chains({ least: 4 }), (chain) => {
        const spaces = randomSpaces(chain),
          V = spaces.vectors(chain.sizes.map(() => DenseMatrix.identity(3)));
        const all = [
          extraction.standardExtraction("largest"),
          extraction.harmonicExtraction(target),
          extraction.refinedExtraction(target),
          extraction.harmonicAtZero,
          extraction.refinedAtZero("inverse"),
          extraction.refinedAtZero("forward"),
        ];
        all.forEach((extract, k) => {
          const tuple = spaces.tuple(extract(spaces).best), v = spaces.vectors(tuple.coefficients);
          spaces.residuals(tuple).forEach((r, j) => {
            const before = spaces.cycle.before(j), image = multiply(chain.factors[before], v[before]);
            assertLessOrEqual(Math.abs(norm(v[j]) - 1), 1e-13);
            assertLessOrEqual(norm(image.add(r, -1).add(v[j], times(tuple.gains[j], -1))), 1e-13);
            assertLessOrEqual(norm(inner(k === 0 ? V[j] : v[j], r)), 1e-13);
          });
        });
      }),
      15,
    ));

  it("take the refined vector from a small matrix with the singular values of the tall one", () =>
    property(
      fc.property(chains({ least: 4 }), (chain) => {
        const spaces = randomSpaces(chain),
          { cycle } = spaces,
          { G } = extraction.shiftedImages(spaces, target);
        const shifts = balancedShifts(cycle, target),
          D = blocksOf(DenseMatrix.identity(G.cols), shifts.map(() => 3));
        const tall = cyclicOperator(cycle, shifts).apply(stacked(...spaces.vectors(D)));
        blocksOf(tall, cycle.sizes).forEach((row, j) => row.scale(1 / abs(shifts[j])));
        assertSame([...singularValues(G)], [...singularValues(tall)]);
        // Only the lengths and phases of its blocks were lost, so the best combination of them is the minimum again.
        const { best } = extraction.refinedExtraction(target)(spaces);
        const images = DenseMatrix.beside(...best.map((d, j) => multiply(tall.columns(3 * j, 3 * j + 3), d)));
        assertSame([singularValues(images).at(-1)], [singularValues(tall).at(-1)]);
      }),
      15,
    ));
});

describe("Jacobi-Davidson for a product", () => {
  it("agrees with the periodic Schur form for any target, with its defaults", () =>
    property(
      fc.property(chains({ most: 24 }), targets, fc.integer({ min: 1, max: 4 }), (chain, target, most) => {
        const problem = product(chain), request = { target, count: Math.min(most, problem.order) };
        const { converged, eigenvalues } = jacobiDavidsonProduct(problem, request);
        assert(converged);
        assertSame(eigenvalues, referenceProduct(problem, request).eigenvalues);
      }),
      30,
    ));

  it("deflates a locked eigenvalue, and leaves the others", () =>
    property(
      fc.property(chains({ least: 2, square: true }), (chain) => {
        const spaces = randomSpaces(chain, chain.rank),
          extract = extraction.standardExtraction({ re: 9, im: 9 });
        const all = referenceProduct(product(chain), { target: { re: 9, im: 9 } }).eigenvalues;
        spaces.lock(spaces.tuple(extract(spaces).best));
        assertSame(spectrum(spaces.projected), all.slice(1));
      }),
      15,
    ));

  it("has preconditioners that invert the projected equation, into the complement of the vectors", () =>
    property(
      fc.property(chains({ least: 5, square: true }), fc.boolean(), (chain, atZero) => {
        const spaces = randomSpaces(chain, chain.rank),
          { cycle } = spaces,
          target = { re: atZero ? 0 : 0.8, im: 0 };
        spaces.lock(spaces.tuple(extraction.standardExtraction("largest")(spaces).best));
        const columns = (k) =>
          spaces.vectors(chain.sizes.map(() => DenseMatrix.identity(spaces.size).columns(k, k + 1)));
        const turns = chain.sizes.map((_, j) =>
          j === 0 ? { re: 0, im: 3 } : j === 1 ? { re: 0, im: -1 / 3 } : 1
        );
        const shifts = balancedShifts(cycle, target).map((s, j) => cycle.length > 1 ? times(s, turns[j]) : s);
        const at = { locked: spaces.frames.map(({ X }) => X), vectors: columns(0), shifts },
          t = stacked(...columns(1));
        const P = preconditionerOf(cycle, target, { preconditioner: atZero ? "factorwise" : "cyclic" })(at);
        assertLessOrEqual(norm(P.apply(cyclicOperator(cycle, shifts).apply(t)).add(t, -1)), 1e-3);
        blocksOf(P.apply(randomMatrix(t.rows, 1, chain.random)), cycle.sizes).forEach((block, j) =>
          assertLessOrEqual(
            norm(inner(DenseMatrix.beside(at.locked[j], at.vectors[j]), block)),
            1e-10 * norm(block),
          )
        );
      }),
      15,
    ));
});

describe("The product SVD", () => {
  it("gives the singular triples of the product multiplied out", () =>
    property(
      fc.property(chains(), fc.constantFrom("jacobi-davidson", "reference", "jdsvd"), (chain, method) => {
        const factors = chain.factors.slice(0, 3),
          A = formed(factors),
          { values, left, right } = productSvd(factors, { method });
        assertSame(
          values,
          [...singularValues(A)].slice(0, Math.min(A.cols, ...factors.map(({ rows }) => rows))),
        );
        assertLessOrEqual(
          norm(multiply(A, right).add(left.clone().scaleColumns(values), -1)),
          1e-8 * values[0],
        );
        assertLessOrEqual(norm(inner(A, left).add(right.clone().scaleColumns(values), -1)), 1e-8 * values[0]);
      }),
      20,
    ));
});
