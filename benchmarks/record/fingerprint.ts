/** Identifies a problem by its content. */
import { createHash } from "node:crypto";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { SparseMatrix } from "../../src/linalg/sparse/matrix.ts";
import type { Problem } from "../../src/problems/problem.ts";
import { kindOf } from "../kinds/catalogue.ts";
import type { Data } from "../kinds/kind.ts";
import type { Comparison } from "./schema.ts";

type Arrays = [suffix: string, numbers: Int32Array | Float64Array][];

function arraysOf(data: Data): Arrays {
  if (data instanceof Int32Array || data instanceof Float64Array) return [["", data]];
  if (data instanceof DenseMatrix) return arraysOf(SparseMatrix.fromDense(data));
  if (data instanceof SparseMatrix) {
    const matrix = data.withoutZeros();
    return (["pointers", "indices", "values"] as const).map((part) => [`.${part}`, matrix[part]]);
  }
  if (!("apply" in data)) return [["", Float64Array.from(data)]];
  // An operator shows itself only in its products.
  const probe = DenseMatrix.zeros(data.cols, 1, data.field);
  for (let i = 0; i < data.cols; i++) probe.set(i, 0, 1 / (i + 1));
  return [[".product", data.apply(probe).column(0)]];
}

/**
 * SHA-256 of the checked problem's numbers. Names, labels and stored zeros do not count, so one model has one
 * fingerprint whichever format it came in. Records and reduced models store it: its recipe must not change.
 */
export function fingerprint(problem: Problem): string {
  const hash = createHash("sha256").update(problem.kind);
  for (const [name, data] of Object.entries(kindOf(problem).data(problem))) {
    for (const [suffix, numbers] of data ? arraysOf(data) : []) {
      hash.update(`\n${name}${suffix} ${numbers.length}\n`);
      hash.update(new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength));
    }
  }
  return hash.digest("hex");
}

/** What a stored file says of the problem that it came from. */
export function describeProblem(problem: Problem): Comparison["problem"] {
  const { name, kind, notices } = problem;
  return {
    name,
    kind,
    ...kindOf(problem).size(problem),
    fingerprint: fingerprint(problem),
    notices: [...notices],
  };
}
