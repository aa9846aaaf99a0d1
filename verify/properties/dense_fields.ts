/** The awkward matrices over either field. */
import * as fc from "fast-check";
import { conj, phase, times } from "../../src/linalg/complex.ts";
import { mirrorLower } from "../../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import type { Complex, Field } from "../../src/linalg/field.ts";
import { type Random, seededRandom } from "../../src/linalg/random.ts";
import { fields } from "./arbitraries.ts";
import { GENERAL, type Recipe, recipes, SYMMETRIC } from "./matrices.ts";

type Build = (rows: number, cols: number, random: Random) => DenseMatrix;

function randomPhases(count: number, random: Random): Complex[] {
  return Array.from({ length: count }, () => phase({ re: random() - 0.5, im: random() - 0.5 }));
}

/** Over the complex field D A D^H for a random unitary diagonal D, which keeps the eigenvalues and the pattern. */
export function hermitianOver(field: Field, A: DenseMatrix, seed = 1): DenseMatrix {
  if (field === "real") return A;
  const D = randomPhases(A.rows, seededRandom(seed));
  const entry = (i: number, j: number): Complex => times(A.get(i, j), i === j ? 1 : times(D[i], conj(D[j])));
  return mirrorLower(DenseMatrix.of(A.rows, A.cols, entry, field));
}

/** A + i K for a small random skew K: no diagonal scaling makes it real, and a dominant A stays definite. */
export function withSkewPart(A: DenseMatrix, random: Random): DenseMatrix {
  return mirrorLower(DenseMatrix.fromParts(A, DenseMatrix.of(A.rows, A.cols, () => 0.3 * (random() - 0.5))));
}

function bidiagonal(on: (k: number, n: number, random: Random) => number, above = on): Build {
  return (m, n, random) =>
    DenseMatrix.of(m, n, (i, j) => i === j ? on(j, n, random) : i + 1 === j ? above(j, n, random) : 0);
}

/** The general families, the symmetric ones for their awkward singular values, and bidiagonal ones. */
export const RECTANGULAR: Record<string, Build> = {
  ...Object.fromEntries(
    Object.entries(SYMMETRIC).map((
      [name, build],
    ): [string, Build] => [`symmetric ${name}`, (m, _, random) => build(m, random)]),
  ),
  ...GENERAL,
  identity: bidiagonal(() => 1, () => 0),
  shift: bidiagonal(() => 0, () => 1),
  jordan: bidiagonal(() => 0.1, () => 1),
  gappedBidiagonal: bidiagonal((_, __, random) => Math.floor(3 * random())),
  wildBidiagonal: bidiagonal((_, __, random) => 10 ** (-40 * random())),
  risingBidiagonal: bidiagonal((k, n) => 10 ** (40 * (k / n - 1))),
  extremeRows: (m, n, random) => DenseMatrix.of(m, n, (i) => (random() - 0.5) * 10 ** (-320 * i / m)),
};

/** Matrices of any shape, rank and field, as recipes. */
export function rectangularRecipes(most: number): fc.Arbitrary<Recipe<string> & { field: Field }> {
  return fc.tuple(recipes(RECTANGULAR, most), fields).map(([recipe, field]) => ({ ...recipe, field }));
}

/** The matrix of such a recipe. A complex one has two members of the family as its parts. */
export function rectangularMatrix(recipe: Recipe<string> & { field: Field }): DenseMatrix {
  const { family, rows, cols, exponent, seed, field } = recipe, random = seededRandom(seed);
  const part = (): DenseMatrix => RECTANGULAR[family](rows, cols, random).scale(2 ** exponent);
  return field === "real" ? part() : DenseMatrix.fromParts(part(), part());
}
