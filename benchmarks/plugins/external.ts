/** A program in any language as a plug-in's method. The problem and the answer pass through a folder of files. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../src/errors.ts";
import { formatMatrixMarket } from "../../src/io/matrix_market_writer.ts";
import { writeFiles } from "../../src/io/output.ts";
import { readMatrix } from "../../src/io/read_matrix.ts";
import { threadCount } from "../../src/linalg/backend/select.ts";
import { toDense } from "../../src/linalg/convert.ts";
import type { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import type { Matrix } from "../../src/linalg/multiply.ts";
import { SparseMatrix } from "../../src/linalg/sparse/matrix.ts";
import { termsOf } from "../../src/problems/bivariate.ts";
import { type Coefficient, requireMatrix } from "../../src/problems/coefficient.ts";
import type { Problem } from "../../src/problems/problem.ts";
import { kindOf } from "../kinds/catalogue.ts";
import { complaintOf, temporaryFolder } from "../process/command.ts";
import type { PluginAnswer, PluginRequest } from "./plugin.ts";

/** The exit code by which a program refuses a problem. Interpreters use the low ones for their own errors. */
const REFUSAL = 77;

/** A limit kills our process outright. This outlives it, and then ends the program and removes its files. */
const WATCH = `trap '' HUP INT TERM; read -r _ || { kill -KILL "$1"; rm -rf -- "$2"; }`;

/** The fields of a problem file, in which `file` has put a name for each matrix. */
function fieldsOf(problem: Problem, file: (name: string, A: Coefficient | DenseMatrix) => string): object {
  const files = (stem: string, list: readonly Coefficient[]): string[] =>
    list.map((A, k) => file(stem + k, A));
  switch (problem.kind) {
    case "structure":
      return { K: file("K", problem.K), M: file("M", problem.M) };
    case "damped":
      return { K: file("K", problem.K), C: file("C", problem.C), M: file("M", problem.M) };
    case "pencil":
      return { A: file("A", problem.A), B: file("B", problem.B ?? SparseMatrix.identity(problem.order)) };
    case "polynomial":
      return { coefficients: files("A", problem.coefficients) };
    case "product":
      return { factors: files("A", problem.factors) };
    case "multiparameter":
      return { equations: problem.equations.map((matrices, i) => files(`A${i}_`, matrices)) };
    case "rectangular":
      return {
        terms: problem.terms.map(({ exponent, matrix }, k) => ({ exponent, matrix: file(`A${k}`, matrix) })),
      };
    case "bivariate":
      return { p: termsOf(problem.p), q: termsOf(problem.q) };
    default:
      throw new RangeError(`A problem of kind ${problem.kind} has no files for a program`);
  }
}

async function writeQuestion(folder: string, problem: Problem, request: PluginRequest): Promise<void> {
  const matrices: Record<string, Iterable<string>> = {};
  const fields = fieldsOf(problem, (name, A) => {
    const matrix: Matrix = "apply" in A ? requireMatrix("Another program", name, A) : A;
    matrices[`${name}.mtx`] = formatMatrixMarket(matrix);
    return `${name}.mtx`;
  });
  await writeFiles(folder, {
    ...matrices,
    "problem.json": JSON.stringify({ kind: problem.kind, ...fields }),
    "request.json": JSON.stringify({ ...request, threads: threadCount() }),
  });
}

async function execute([program, ...args]: readonly string[], cwd: string, folder: string): Promise<void> {
  let child: Deno.ChildProcess;
  try {
    child = new Deno.Command(program, {
      args: [...args, folder],
      cwd,
      stdin: "null",
      stdout: "null",
      stderr: "piped",
    })
      .spawn();
  } catch (error) {
    throw new Error(`Cannot start ${program}. ${(error as Error).message}`);
  }
  const watch = Deno.build.os === "windows" ? undefined : new Deno.Command("/bin/sh", {
    args: ["-c", WATCH, "watch", String(child.pid), folder],
    ...{ stdin: "piped", stdout: "null", stderr: "null" },
  }).spawn();
  const [{ success, code, signal }, printed] = await Promise.all([
    child.status,
    new Response(child.stderr).text(),
  ]);
  if (watch) await Promise.allSettled([new Blob(["\n"]).stream().pipeTo(watch.stdin), watch.status]);
  if (success) return;
  if (code === REFUSAL) throw new InputError(complaintOf(printed) || `${program} refused the problem.`);
  throw new Error(`${program} ended with ${signal ?? `exit code ${code}`}. ${complaintOf(printed)}`.trim());
}

async function readAnswer(folder: string, problem: Problem): Promise<PluginAnswer> {
  const read = async (name: string): Promise<DenseMatrix> => {
    const path = join(folder, name);
    if (!existsSync(path)) throw new Error(`The program did not write ${name}.`);
    // A bad file is the program's failure, and no refusal.
    return toDense(
      (await readMatrix(path).catch(({ message }) =>
        Promise.reject(new Error(message.replaceAll(path, name)))
      ))
        .matrix,
    );
  };
  const values = await read("eigenvalues.mtx"), tuples = kindOf(problem).eigenvalues === "all";
  if (!tuples && values.cols !== 1) {
    throw new RangeError(`Expected eigenvalues.mtx as one column, found ${values.rows} x ${values.cols}.`);
  }
  const eigenvalues = Array.from({ length: values.rows }, (_, i) => {
    const row = Array.from({ length: values.cols }, (_, k) => values.getComplex(i, k));
    return tuples ? row : row[0];
  });
  return { eigenvalues, vectors: problem.kind === "bivariate" ? undefined : await read("vectors.mtx") };
}

/** Runs `command` in the folder `home`, with the path of a new folder of files as its last argument. */
export async function runExternal(
  command: readonly string[],
  home: string,
  problem: Problem,
  request: PluginRequest,
): Promise<PluginAnswer> {
  await using folder = await temporaryFolder("program");
  await writeQuestion(folder.path, problem, request);
  await execute(command, home, folder.path);
  return await readAnswer(folder.path, problem);
}
