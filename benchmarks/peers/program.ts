/** Programs that take part in a benchmark through files, each run in a process of its own. */
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { z } from "zod";
import type { BackendName } from "../../src/linalg/backend/backend.ts";
import type { Settings } from "../../src/problems/method.ts";
import { missingBackend } from "../timing/contest.ts";
import { type Limits, within } from "../process/limits.ts";

const scalar = z.union([z.number(), z.object({ re: z.number(), im: z.number() })]);

const answer = z.object({
  /** Ascending, if they are real. */
  eigenvalues: z.array(z.union([scalar, z.array(scalar).readonly()])),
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
export type Answer = z.infer<typeof answer>;

/**
 * The command of a program, or why this machine has none. FOLDER THREADS is appended to it. The folder holds the
 * input, and in `request.json` the count and any target.
 */
export type Program = () => Promise<{ command: string[] } | { missing: string }>;

function beside(path: string): string {
  return fileURLToPath(new URL(path, import.meta.url));
}

/** The last words of a program's standard error, without stack traces. */
export function complaintOf(printed: string): string {
  const lines = printed.split("\n").map((line) => line.replace(/^[#\s]+/, "").trim());
  const words = lines.filter((line) => line && !/^(at |\d+: |=+ |Stack backtrace|\S+\(.*\) \[0x)/.test(line));
  return words.slice(-3).join(" ").slice(-400);
}

/** Runs a command in the caller's environment, unchanged. Returns its last line, or throws its complaint. */
async function lastLine([program, ...args]: string[], limits?: Limits): Promise<string> {
  const child = new Deno.Command(program, { args, stdin: "null", stdout: "piped", stderr: "piped" }).spawn();
  const output = child.output(), text = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);
  const { success, code, signal, stdout, stderr } = await (limits ? within(limits, child, output) : output);
  if (success) return text(stdout).trim().split("\n").at(-1)!;
  throw new Error(complaintOf(text(stderr)) || `It ended with ${signal ?? `exit code ${code}`}.`);
}

/** Runs a program and checks the form of its answer. */
export async function runProgram(command: string[], limits?: Limits): Promise<Answer> {
  const line = await lastLine(command, limits);
  try {
    return answer.parse(JSON.parse(line));
  } catch {
    throw new Error(`Expected an answer in JSON, found ${JSON.stringify(line.slice(0, 80))}.`);
  }
}

/** The command that runs a module of this project. One that reads its own peak memory in /proc needs `all`. */
export function denoCommand(module: string, permissions: readonly string[] = ["all"]): string[] {
  const flags = ["--no-prompt", ...permissions.map((name) => `--allow-${name}`)];
  return [Deno.execPath(), "run", ...flags, "--config", beside("../../deno.json"), module];
}

/** One of our methods on one back end. */
export function ritz(backend: BackendName, method = "reference", settings: Settings = {}): Program {
  return () => {
    const missing = missingBackend(backend), command = denoCommand(import.meta.resolve("./ritz.ts"));
    return Promise.resolve(
      missing ? { missing } : { command: [...command, backend, method, JSON.stringify(settings)] },
    );
  };
}

/** A module beside this one. It may drive a tool, which must then be on the `PATH`. */
export function denoProgram(
  module: string,
  args: string[],
  tool?: { name: string; debian: string },
): Program {
  return () => {
    const folders = (Deno.env.get("PATH") ?? "").split(delimiter);
    return Promise.resolve(
      tool && !folders.some((folder) => existsSync(join(folder, tool.name)))
        ? { missing: `There is no ${tool.name} on the PATH. Install Debian's ${tool.debian}.` }
        : { command: [...denoCommand(import.meta.resolve(`./${module}`)), ...args] },
    );
  };
}

/** The scripts that a Python has loaded in this process, each as its command. Imports can take seconds. */
const loaded = new Set<string>();

/** A script under the Python that `RITZ_PYTHON` names, or else the system's, or else the first on the path. */
function pythonProgram(script: string, library: string, debian: string, ...args: string[]): Program {
  return async () => {
    const chosen = Deno.env.get("RITZ_PYTHON"), reasons: string[] = [];
    for (const python of chosen ? [chosen] : ["/usr/bin/python3", "python3"]) {
      const command = [python, beside(script)];
      try {
        if (!loaded.has(`${command}`)) await lastLine(command);
        loaded.add(`${command}`);
        return { command: [...command, ...args] };
      } catch (error) {
        reasons.push(
          `${python}: ${error instanceof Deno.errors.NotFound ? "not found" : (error as Error).message}`,
        );
      }
    }
    const cure = `Install Debian's ${debian}, or name a Python that has it in RITZ_PYTHON.`;
    return { missing: `No Python with ${library} (${reasons.join("; ")}). ${cure}` };
  };
}

/** SLEPc: the lowest modes with CHOLMOD, or interior eigenvalues by Jacobi-Davidson. */
export function slepc(task: "lowest" | "interior"): Program {
  return pythonProgram("slepc.py", "SLEPc", "python3-slepc4py-real", task);
}

/** SciPy's `eigsh`. */
export const eigsh: Program = pythonProgram("eigsh.py", "SciPy", "python3-scipy");

/** A driver of LAPACK, called from Python. */
export function lapack(routine: string): Program {
  return pythonProgram("lapack.py", "SciPy", "python3-scipy", routine);
}

/** ProDy's anisotropic network. */
export function prody(storage: "dense" | "sparse"): Program {
  return pythonProgram("prody_anm.py", "ProDy", "python3-prody", storage);
}

/** PHCpack's blackbox solver, on one task or on as many as the run has threads. */
export function phcpack(tasks: "one" | "all"): Program {
  return denoProgram("phc.ts", [tasks], { name: "phc", debian: "phcpack" });
}

/** The nested dissection of METIS. */
export const metis: Program = denoProgram("ordering.ts", ["metis"], { name: "ndmetis", debian: "metis" });

/** Ours. */
export const ritzOrdering: Program = denoProgram("ordering.ts", ["ritz"]);

/** SciPy's reader of Matrix Market files. A reader takes the file's path, and gives checksums for `eigenvalues`. */
export const mmread: Program = pythonProgram("mmread.py", "SciPy", "python3-scipy");

/** Our reader. */
export const ritzReader: Program = denoProgram("read_file.ts", []);
