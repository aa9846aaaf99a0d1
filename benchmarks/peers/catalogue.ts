/** Every program that takes part in a benchmark, and how to find it on this machine. */
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { BackendName } from "../../src/linalg/backend/backend.ts";
import type { Settings } from "../../src/problems/method.ts";
import { denoCommand, lastLine } from "../process/command.ts";
import { missingBackend } from "../timing/contest.ts";
import type { Program } from "./program.ts";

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
      const command = [python, fileURLToPath(new URL(script, import.meta.url))];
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
