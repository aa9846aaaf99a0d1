/** Checks the form of what a plug-in's method returns, and copies it out of the plug-in's reach. */
import { simplify } from "../../src/linalg/complex.ts";
import { type MatrixInput, toDense } from "../../src/linalg/convert.ts";
import { columnNorms } from "../../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { finiteValue } from "../record/schema.ts";
import type { CheckedAnswer, Finisher } from "./finishers.ts";
import type { PluginAnswer } from "./plugin.ts";

function shown(value: unknown): string {
  return Deno.inspect(value, { depth: 1, iterableLimit: 4, breakLength: Infinity }).slice(0, 80);
}

/** A matrix with so many rows, whose columns are finite and not zero. `name` is for messages. */
export function checkedColumns(name: string, given: unknown, rows: number): DenseMatrix {
  let X: DenseMatrix;
  try {
    X = toDense(given as MatrixInput).clone();
  } catch {
    throw new TypeError(`Expected ${name} as a matrix, found ${shown(given)}.`);
  }
  if (X.rows !== rows) {
    throw new RangeError(`Expected ${name} as columns of length ${rows}, found ${X.rows} x ${X.cols}.`);
  }
  const bad = columnNorms(X).findIndex((length) => !(length > 0 && length < Infinity));
  if (bad >= 0) throw new RangeError(`Column ${bad} of ${name} (counted from 0) is zero or not finite.`);
  return X;
}

/** The eigenpairs of an answer. Whatever else it holds is ignored. */
export function checkedAnswer(
  answer: PluginAnswer | undefined,
  { rows, parameters }: Finisher,
): CheckedAnswer {
  if (typeof answer?.eigenvalues !== "object" || !Number.isInteger(answer.eigenvalues?.length)) {
    throw new TypeError(`Expected { eigenvalues, vectors }, found ${shown(answer)}.`);
  }
  const values = Array.from(answer.eigenvalues, (given, j) => {
    const value = finiteValue.safeParse(given).data;
    if (Array.isArray(value) && value.length === parameters) return value.map(simplify);
    if (value !== undefined && !Array.isArray(value) && !parameters) return simplify(value);
    const form = parameters ? `${parameters} finite numbers` : "a finite number or { re, im }";
    throw new TypeError(`Expected eigenvalue ${j} (counted from 0) as ${form}, found ${shown(given)}.`);
  });
  if (rows === 0 || values.length === 0) return { values, vectors: DenseMatrix.zeros(rows, values.length) };
  const vectors = checkedColumns("the vectors", answer.vectors, rows);
  if (vectors.cols === values.length) return { values, vectors };
  throw new RangeError(`It returned ${values.length} eigenvalues, but ${vectors.cols} vectors.`);
}
