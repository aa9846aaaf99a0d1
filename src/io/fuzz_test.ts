import { assert } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { Buffer } from "node:buffer";
import { property } from "../../testing/property.ts";
import { InputError } from "../errors.ts";
import { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { output4BinaryWriter } from "./output4_writer.ts";
import { readMatrix } from "./read_matrix.ts";
import { readProblem } from "./read_problem.ts";
import { BINARY_SAMPLES, compressedMat } from "./test_binary_files.ts";
import { COORDINATE, DMIG, HARWELL_BOEING, HBMAT, MATRIX_INPUT, OUTPUT4 } from "./test_exports.ts";
import { bytesOf, gzipped, mtx, STI, withFolder } from "./test_files.ts";

const PROBLEM = {
  kind: "structure",
  K: [[2, -1], [-1, 2]],
  M: { re: [[1, 0], [0, 1]], im: [[0, 0], [0, 0]] },
  masters: [0],
  tree: { label: [0, 1], parent: [1, -1] },
};

const MATRICES = [
  mtx("coordinate real symmetric", "% note", "3 3 4", "1 1 4", "2 1 -1.5e0", "1 2 -1.5", "3 3 6"),
  mtx("coordinate complex hermitian", "2 2 2", "1 1 4 0", "2 1 1 2"),
  mtx("array real skew-symmetric", "3 3", "1", "2", "3"),
  STI,
  gzipped(STI),
];

const TABLES = [
  'Title\n,"a",b\na,1.5,2-3i\nb,0,4\n',
  "1,5;2\n3;4\n",
  "row,column,real,imag\n1,1,2,0\n2,1,3,1\n",
  "0,0,1\n1,0,2\n",
  "# dense\n1\t2\t3\n",
];

const insertion = fc.oneof(
  fc.constantFrom("", "\n", "\r", " ", "0", "1", "2", "99", "-", ".", "e", "%", ",", "[", "{", '"', "1e999")
    .map(bytesOf),
  fc.uint8Array({ maxLength: 3 }),
);

/** One of the samples with a few stretches replaced. */
const damaged = (samples) =>
  fc.tuple(
    fc.constantFrom(...samples),
    fc.array(fc.tuple(fc.nat(999), fc.nat(2), insertion), { minLength: 1, maxLength: 3 }),
  )
    .map(([sample, edits]) => {
      const bytes = [...bytesOf(sample)];
      for (const [back, length, inserted] of edits) {
        bytes.splice(-1 - back % bytes.length, length, ...inserted);
      }
      return Uint8Array.from(bytes);
    });

/** The sample with a few bytes changed in place, which leaves a binary file's later fields where they were. */
const overwritten = (sample) =>
  fc.array(fc.tuple(fc.nat(99_999), fc.oneof(fc.nat(16), fc.nat(255))), { minLength: 1, maxLength: 3 }).map(
    (edits) => {
      const bytes = Uint8Array.from(sample);
      // The multiplier spreads the small numbers that the generator favours.
      for (const [place, byte] of edits) bytes[7919 * place % bytes.length] = byte;
      return bytes;
    },
  );

function assertSound({ rows, cols, pointers, indices, values }) {
  assert(values.every(Number.isFinite));
  for (let j = 0; j < cols; j++) {
    for (let p = pointers[j]; p < pointers[j + 1]; p++) {
      assert(indices[p] < rows && indices[p] > (p === pointers[j] ? -1 : indices[p - 1]));
    }
  }
}

const survives = (contents, read, runs = 400) =>
  property(
    fc.asyncProperty(contents, (content) =>
      withFolder({ a: content }, (at) =>
        read(at("a")).then(assertSound, (error) => {
          if (!(error instanceof InputError && error.message.includes(at("a")))) {
            throw error;
          }
        }))),
    runs,
  );

describe("a reader gives a sound matrix or an InputError that names the file", () => {
  const stiffness = async (path) => (await readProblem([path], { kind: "structure" })).K;

  it("for damaged matrix files", () =>
    survives(damaged(MATRICES), async (path) => (await readMatrix(path)).matrix));

  const matrixOf = async (path) => (await readMatrix(path)).matrix;

  it("for damaged tables", () => survives(damaged(TABLES), matrixOf, 200));

  for (const [kind, bytes] of Object.entries(BINARY_SAMPLES)) {
    it(`for damaged ${kind} files`, () => survives(overwritten(bytes), matrixOf, 50));
  }

  const exports = {
    "Harwell-Boeing": [HARWELL_BOEING, HBMAT],
    "OUTPUT4 text": [OUTPUT4],
    "DMIG": Object.values(DMIG),
    "Abaqus": [MATRIX_INPUT, COORDINATE],
  };
  for (const [kind, samples] of Object.entries(exports)) {
    it(`for damaged ${kind} files`, () => survives(damaged(samples), matrixOf, 150));
  }

  it("for damaged binary OUTPUT4 files", () => {
    const sparse = SparseMatrix.diagonal([1, 2, 3]);
    const samples = [sparse, sparse.toDense()].map((matrix) =>
      Buffer.concat([...output4BinaryWriter.format([{ name: "K", matrix }], [])])
    );
    return survives(fc.oneof(...samples.map(overwritten)), matrixOf, 150);
  });

  it("for damage under a sound checksum", () => {
    const parts = unzipSync(BINARY_SAMPLES.npz);
    const npz = Object.keys(parts).map((name) =>
      overwritten(parts[name]).map((bytes) => zipSync({ ...parts, [name]: bytes }, { level: 0 }))
    );
    return survives(
      fc.oneof(overwritten(BINARY_SAMPLES["sparse mat"]).map(compressedMat), ...npz),
      matrixOf,
      150,
    );
  });

  it("for damaged problem files", () =>
    survives(
      damaged([JSON.stringify(PROBLEM), '{ // a\n"kind": "structure", /* b */ "K": [[1,],], }']),
      stiffness,
    ));

  it("for any JSON in any field", () => {
    const key = fc.constantFrom(
      ...Object.keys(PROBLEM),
      "version",
      "name",
      "C",
      "partition",
      "labels",
      "__proto__",
    );
    const list = fc.array(fc.integer({ min: -2, max: 2 }), { maxLength: 3 }),
      rows = fc.array(list, { maxLength: 3 });
    const value = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }).filter((found) => typeof found !== "string"),
      fc.constantFrom("", ".", "a", "none", "\0"),
      list,
      rows,
      fc.record({ re: rows, im: rows }),
      fc.record({ label: list, parent: list }),
    );
    return survives(fc.tuple(key, value).map(([k, v]) => JSON.stringify({ ...PROBLEM, [k]: v })), stiffness);
  });
});
