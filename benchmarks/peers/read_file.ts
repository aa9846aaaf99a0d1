/** Our reader as a program that is measured: `read_file.ts FILE`. */
import { readMatrix } from "../../src/io/read_matrix.ts";
import { peakBytes } from "../process/memory.ts";
import type { Answer } from "./program.ts";

const start = performance.now(), before = peakBytes();
const { matrix } = await readMatrix(Deno.args[0]);
const seconds = (performance.now() - start) / 1000, peak = peakBytes();

let checksum = 0;
matrix.forEach((value, i, j) => checksum += Math.abs(value) * (1 + i + 2 * j));
const note = `readMatrix, to compressed columns; the process held ${Math.round(before / 1e6)} MB before`;
console.log(
  JSON.stringify(
    { eigenvalues: [matrix.nonzeros, checksum], seconds, peakBytes: peak, note } satisfies Answer,
  ),
);
