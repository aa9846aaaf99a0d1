/** A program as an entrant of a contest. */
import { threadCount } from "../../src/linalg/backend/select.ts";
import type { Limits } from "../process/limits.ts";
import type { Entrant, Entry } from "../timing/contest.ts";
import { type Program, runProgram } from "./program.ts";

/** The variables that tune a BLAS or PETSc. */
function tuning(): string {
  const variables = Object.entries(Deno.env.toObject())
    .filter(([name]) => /^(OPENBLAS_|GOTO_|OMP_|PETSC_OPTIONS$)/.test(name))
    .map(([name, value]) => `${name}=${value}`);
  return variables.sort().join(" ") || "no OPENBLAS_* variable set";
}

/** Each run is a new process, on what the folder then holds. */
export async function programEntrant(
  entry: Entry,
  program: Program,
  folder: string,
  { threads = threadCount(), limits }: { threads?: number; limits?: Limits },
): Promise<Entrant> {
  const found = await program();
  if ("missing" in found) return { ...entry, ...found };
  return {
    ...entry,
    isProgram: true,
    async run() {
      const answer = await runProgram([...found.command, folder, `${threads}`], limits);
      return { ...answer, answer: answer.eigenvalues, note: `${answer.note}; ${tuning()}` };
    },
  };
}
