/** Made-up lineups for the tests of the harness. A child imports them too. */
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { pencil } from "../../src/problems/pencil.ts";
import { comparisonLineup } from "../compare.ts";
import { resultOf, solverOf } from "../measure/test_methods.ts";

export const SPECTRUM = [1, 2, 3, 4];

export const diagonal = (entries = SPECTRUM) =>
  pencil({ name: "diagonal", A: DenseMatrix.diagonal(entries) });

/** It gives the right answer, and says that it took what `deed` returns. The warm-up does not call `deed`. */
export function acting(id, deed, more = {}) {
  return solverOf(id, ({ name }) => {
    const seconds = (name === "diagonal" && deed()) || 0, result = resultOf(SPECTRUM);
    return { ...result, work: { ...result.work, seconds, phases: { all: seconds } } };
  }, more);
}

const hoard = [];
const DEEDS = {
  fine: () => {},
  exits: () => Deno.exit(7),
  hangs: () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0),
  hoards() {
    while (hoard.length < 40) hoard.push(new Uint8Array(25e6).fill(1));
  },
  borrows: () => void new Uint8Array(80e6).fill(1),
};

/** Methods by the names of their deeds, after a reference with that of the first. */
export function lineupOf([first, ...others]) {
  const methods = [
    acting("reference", DEEDS[first], { role: "reference" }),
    ...others.map((id) => acting(id, DEEDS[id])),
  ];
  return comparisonLineup(diagonal(), { methods });
}
