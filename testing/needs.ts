/** What a test may need from the machine. Without it the test is skipped visibly; in CI that fails instead. */
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadOpenBlas } from "../src/linalg/backend/native/library.ts";

const dataFolder = Deno.env.get("RITZ_DATA");

/** The path of a file of public test data, below `RITZ_DATA`. */
export function dataFile(path: string): string {
  return join(dataFolder ?? "", path);
}

/** The path of a file of this repository. */
export function projectFile(path: string): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}

/** The first of these programs on the PATH, or in the folder of Debian's daemons. */
export function programPath(...names: string[]): string | undefined {
  const folders = [...(Deno.env.get("PATH") ?? "").split(delimiter), "/usr/sbin"];
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) =>
    existsSync(path)
  );
}

/** The browser named by `RITZ_CHROMIUM`, or the first Chromium on the PATH. */
export function chromiumPath(): string | undefined {
  return Deno.env.get("RITZ_CHROMIUM") ?? programPath("chromium", "chromium-browser", "google-chrome");
}

/** The Python that `RITZ_PYTHON` names, or else the first usual one, if it succeeds with these arguments. */
function pythonThatRuns(...args: string[]): string | undefined {
  return [Deno.env.get("RITZ_PYTHON") ?? ["python3", "/usr/bin/python3"]].flat().find((python) => {
    try {
      return new Deno.Command(python, { args }).outputSync().success;
    } catch {
      return false;
    }
  });
}

/** A Python that has SciPy. */
export function scipyPython(): string | undefined {
  return pythonThatRuns("-c", "import scipy");
}

const present = {
  scipy: (): boolean => scipyPython() !== undefined,
  data: (): boolean => Boolean(dataFolder),
  chromium: (): boolean => chromiumPath() !== undefined,
  slurm: (): boolean => ["munged", "slurmctld", "slurmd", "sbatch"].every((name) => programPath(name)),
  openblas: (): boolean => !(loadOpenBlas() instanceof Error),
  slepc: (): boolean => pythonThatRuns(projectFile("benchmarks/peers/slepc.py")) !== undefined,
};

/** Options for `describe` or `it`, as in `it("reads LUND", needs("data"), () => ...)`. */
export function needs(...things: (keyof typeof present)[]): { ignore: boolean } {
  const missing = things.filter((thing) => !present[thing]());
  // The data is not ours to distribute, so only a run that names its folder can insist on it.
  const required = Deno.env.get("CI") ? missing.filter((thing) => thing !== "data") : [];
  if (required.length > 0) throw new Error(`CI must not skip tests, but it lacks: ${required.join(", ")}`);
  return { ignore: missing.length > 0 };
}
