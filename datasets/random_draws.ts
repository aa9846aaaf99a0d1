/** Random numbers and matrices that other programs can repeat, so that their results can be held against ours. */
import { DenseMatrix } from "../src/linalg/dense/matrix.ts";
import type { Random } from "../src/linalg/random.ts";

const MODULUS = 2147483647;

/** The generator of Park, Miller and Stockmeyer (1993), which other programs can repeat in a line. */
export function minimalStandard(seed: number): Random {
  let state = seed;
  const next = (): number => (state = 48271 * state % MODULUS) / MODULUS;
  for (let i = 0; i < 10; i++) next();
  return next;
}

/** Entries uniform on (-1/2, 1/2), drawn row by row. */
export function centredUniform(rows: number, cols: number, random: Random): DenseMatrix {
  return DenseMatrix.of(cols, rows, () => random() - 0.5).transpose();
}

/** Standard normal entries by the method of Box and Muller, drawn column by column. */
export function normalMatrix(rows: number, cols: number, random: Random): DenseMatrix {
  return DenseMatrix.of(
    rows,
    cols,
    () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random()),
  );
}
