/** How a program of ours that is being measured ends. */
import { backend, threadCount } from "../../src/linalg/backend/select.ts";
import { isModal, isReduction, type Result } from "../../src/problems/result.ts";
import { peakBytes } from "../process/memory.ts";
import type { Answer } from "./program.ts";

/** Prints the elastic eigenvalues as an `Answer` and exits, or fails if the method fell short. */
export function finish(result: Result, seconds: number, fingerprint?: string): never {
  if (!result.converged) {
    console.error(["The method fell short.", ...result.notices].join(" "));
    Deno.exit(1);
  }
  const phases = Object.entries(result.work.phases).map(([phase, time]) => `${phase} ${time.toFixed(2)} s`);
  const headline = isReduction(result)
    ? `Reduced order ${result.reducedOrder}`
    : isModal(result) && result.certified
    ? "Certified"
    : result.method;
  const note = `${headline}; ${phases.join(", ")}; ${backend().description}; threads: ${threadCount()}`;
  const eigenvalues = result.eigenvalues.filter((_, j) => !(isModal(result) && result.rigid[j]));
  console.log(
    JSON.stringify({ eigenvalues, seconds, peakBytes: peakBytes(), note, fingerprint } satisfies Answer),
  );
  Deno.exit(0);
}
