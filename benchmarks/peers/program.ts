/** Programs that take part in a benchmark through files, each run in a process of its own. */
import { z } from "zod";
import type { Value } from "../../src/problems/result.ts";
import { lastLine } from "../process/command.ts";
import type { Limits } from "../process/limits.ts";
import { finiteValue } from "../record/schema.ts";

const answer = z.object({
  /** Ascending, if they are real. */
  eigenvalues: z.array(finiteValue),
  /** Everything but starting the program and reading the matrices. */
  seconds: z.number().positive(),
  /** The peak resident size of the whole process. */
  peakBytes: z.number().optional(),
  /** Those of the Cholesky factor, from a program that orders a matrix. */
  entries: z.number().optional(),
  /** Versions and settings. */
  note: z.string(),
  /** That of the problem, from a program that builds it itself. */
  fingerprint: z.string().optional(),
});

/** What a program prints as JSON, on the last line of its standard output. */
export type Answer = Omit<z.infer<typeof answer>, "eigenvalues"> & { eigenvalues: Value[] };

/**
 * The command of a program, or why this machine has none. FOLDER THREADS is appended to it. The folder holds the
 * input, and in `request.json` the count and any target.
 */
export type Program = () => Promise<{ command: string[] } | { missing: string }>;

/** Runs a program and checks the form of its answer. */
export async function runProgram(command: string[], limits?: Limits): Promise<Answer> {
  const line = await lastLine(command, limits);
  try {
    return answer.parse(JSON.parse(line));
  } catch {
    throw new Error(`Expected an answer in JSON, found ${JSON.stringify(line.slice(0, 80))}.`);
  }
}
