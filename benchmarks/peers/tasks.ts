/** The work that programs are set: the files that all of them read, and the right answer where one is known. */
import { join } from "node:path";
import { denseSystem } from "../../datasets/bivariate_systems.ts";
import { loadDataset } from "../../datasets/catalogue.ts";
import { convectionDiffusion, convectionDiffusionEigenvalues } from "../../datasets/convection_diffusion.ts";
import { MissingDataError } from "../../datasets/public_data.ts";
import { combine } from "../../src/linalg/sparse/combine.ts";
import type { SparseMatrix } from "../../src/linalg/sparse/matrix.ts";
import { termsOf } from "../../src/problems/bivariate.ts";
import type { ProteinProblem } from "../../src/problems/protein.ts";
import type { Value } from "../../src/problems/result.ts";
import type { Structure } from "../../src/problems/structure.ts";
import { fingerprint } from "../record/fingerprint.ts";
import type { Expected } from "../timing/contest.ts";
import { writeMatrixFile } from "./matrix_file.ts";

/** Well above the 1e-10 that the peers are asked for, and far below the gap that a missed value would leave. */
const AGREEMENT = 1e-8;
/** METIS prints its count with four digits. */
const PRINTED_COUNT = 1e-3;
const FREE_MOTIONS = 6;

/** One piece of work for several programs. */
export interface Task {
  work: string;
  /** The relative error above which a run has failed. */
  tolerance: number;
  /** Writes the input, and keeps none of it in memory. `missing` says which data this machine lacks. */
  stage(folder: string): Promise<{ fingerprint?: string; expected?: Expected; missing?: string }>;
}

function writeJson(folder: string, name: string, content: unknown): Promise<void> {
  return Deno.writeTextFile(join(folder, name), JSON.stringify(content));
}

function closedForm(answer?: Value[]): Expected | undefined {
  return answer && { source: "the closed form", answer };
}

async function loadStructure(
  dataset: string,
): Promise<{ problem: Structure; exact?(count: number): Value[] }> {
  const { problem, exact } = await loadDataset(dataset);
  if (problem.kind !== "structure") throw new TypeError(`Expected a structure, found a ${problem.kind}`);
  return { problem, exact };
}

/** The lowest modes of a structure. */
export function lowestModes(dataset: string, count: number): Task {
  return {
    work: `${count} modes of ${dataset}`,
    tolerance: AGREEMENT,
    async stage(folder) {
      const { problem, exact } = await loadStructure(dataset);
      writeMatrixFile(join(folder, "K.bin"), problem.K);
      writeMatrixFile(join(folder, "M.bin"), problem.M);
      await writeJson(folder, "request.json", { count });
      return { fingerprint: fingerprint(problem), expected: closedForm(exact?.(count)) };
    },
  };
}

/** An ordering of K + M. The answer is the program's own count of the factor's entries, over a recount. */
export function ordering(dataset: string): Task {
  return {
    work: `Ordering of ${dataset}`,
    tolerance: PRINTED_COUNT,
    async stage(folder) {
      const { problem } = await loadStructure(dataset);
      writeMatrixFile(join(folder, "A.bin"), combine(1, problem.K, 1, problem.M));
      return { fingerprint: fingerprint(problem), expected: { source: "the recount", answer: [1] } };
    },
  };
}

/** The eigenvalues of the convection-diffusion operator that are nearest a target. */
export function interiorEigenvalues(nx: number, ny: number, count: number, target: number): Task {
  return {
    work: `${count} eigenvalues of convection-diffusion:${nx}x${ny} near ${target}`,
    tolerance: AGREEMENT,
    async stage(folder) {
      const problem = convectionDiffusion(nx, ny);
      writeMatrixFile(join(folder, "A.bin"), problem.A as SparseMatrix);
      await writeJson(folder, "request.json", { count, target });
      const nearest = convectionDiffusionEigenvalues(nx, ny)
        .sort((a, b) => Math.abs(a - target) - Math.abs(b - target)).slice(0, count);
      // As complex numbers they are compared as a set.
      return {
        fingerprint: fingerprint(problem),
        expected: closedForm(nearest.map((re) => ({ re, im: 0 }))),
      };
    },
  };
}

/** All roots of two full polynomials with random real coefficients. */
export function allRoots(degree: number): Task {
  return {
    work: `${degree * degree} roots of roots-real:${degree}`,
    tolerance: AGREEMENT,
    async stage(folder) {
      const problem = denseSystem(degree);
      const [p, q] = [problem.p, problem.q].map((f) => termsOf(f).map(([i, j, { re }]) => [i, j, re]));
      await writeJson(folder, "system.json", { p, q });
      await writeJson(folder, "request.json", { count: degree * degree });
      return { fingerprint: fingerprint(problem) };
    },
  };
}

/** The lowest elastic modes of the anisotropic network on the residues of a protein. */
export function networkModes(name: string, count: number, load: () => Promise<ProteinProblem>): Task {
  return {
    work: `${count} ANM modes of ${name}`,
    tolerance: AGREEMENT,
    async stage(folder) {
      try {
        const problem = await load();
        await writeJson(folder, "molecule.json", { atoms: problem.sites });
        await writeJson(folder, "request.json", { count: count + FREE_MOTIONS });
        return { fingerprint: fingerprint(problem) };
      } catch (error) {
        if (error instanceof MissingDataError) return { missing: error.message };
        throw error;
      }
    },
  };
}

/** A run of the command line. Its answer is the eigenvalues that it prints as JSON, if `expected` has any. */
export function command(args: string[], expected: number[] = []): Task {
  return {
    work: `ritz ${args.join(" ")}`,
    tolerance: AGREEMENT,
    async stage(folder) {
      await writeJson(folder, "arguments.json", args);
      return { expected: closedForm(expected) };
    },
  };
}
