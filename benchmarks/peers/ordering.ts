/** Orders `A.bin`, and counts the entries of its Cholesky factor: `ordering.ts metis|ritz FOLDER`. */
import { join } from "node:path";
import { analyse } from "../../src/linalg/sparse/analysis.ts";
import type { SparseMatrix } from "../../src/linalg/sparse/matrix.ts";
import { timedTool } from "../process/command.ts";
import { factorEntries } from "./factor_entries.ts";
import { readMatrixFile } from "./matrix_file.ts";
import type { Answer } from "./program.ts";

/** The place of each row in the elimination, and the entries that the program itself counts. */
interface Ordering {
  rank: Int32Array;
  claimed: number;
  seconds: number;
  note: string;
}

function byMetis({ cols, pointers, indices }: SparseMatrix, path: string): Ordering {
  const neighbours = Array.from(
    { length: cols },
    (_, j) => indices.subarray(pointers[j], pointers[j + 1]).filter((i) => i !== j).map((i) => i + 1),
  );
  const edges = neighbours.reduce((sum, { length }) => sum + length, 0) / 2;
  Deno.writeTextFileSync(path, `${cols} ${edges}\n${neighbours.map((list) => list.join(" ")).join("\n")}\n`);
  const { printed } = timedTool("ndmetis", [path]);
  const figure = (label: string): number => Number(new RegExp(`${label}:\\s+(\\S+)`).exec(printed)?.[1]);
  return {
    rank: Int32Array.from(Deno.readTextFileSync(`${path}.iperm`).trim().split("\n"), Number),
    // It leaves out the diagonal, and prints whole milliseconds.
    claimed: figure("Nonzeros") + cols,
    seconds: Math.max(figure("Ordering"), 1e-3),
    note: "ndmetis with its defaults; the time is the one that it prints",
  };
}

function byRitz(A: SparseMatrix): Ordering {
  const start = performance.now(), { rank, entries } = analyse(A);
  const seconds = (performance.now() - start) / 1000;
  return { rank, claimed: entries, seconds, note: "Nested dissection, with the symbolic factorisation" };
}

const [program, folder] = Deno.args, A = readMatrixFile(join(folder, "A.bin"));
const { rank, claimed, seconds, note } = program === "metis" ? byMetis(A, join(folder, "graph")) : byRitz(A);
const entries = factorEntries(A, rank);
console.log(JSON.stringify({ eigenvalues: [claimed / entries], entries, seconds, note } satisfies Answer));
Deno.exit(0);
