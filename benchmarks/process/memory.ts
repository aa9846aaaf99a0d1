/** The memory of a process. That of another can be read on Linux only. */
import { resourceUsage } from "node:process";
import { attempt } from "../attempt.ts";

/** The resident size of a process now, and at its peak. */
export function residentSize(pid: number): { now: number; peak: number } | undefined {
  const status = attempt(() => Deno.readTextFileSync(`/proc/${pid}/status`)) ?? "";
  const [now, peak] = [/^VmRSS:\s*(\d+)/m, /^VmHWM:\s*(\d+)/m].map((line) =>
    1024 * Number(line.exec(status)?.[1])
  );
  return now > 0 && peak > 0 ? { now, peak } : undefined;
}

/** Sets the peak of a process to its present size, and says whether that worked. */
export function resetPeak(pid: number): boolean {
  return attempt(() => (Deno.writeTextFileSync(`/proc/${pid}/clear_refs`, "5", { create: false }), true)) ??
    false;
}

/** The peak resident size of this process so far. */
export function peakBytes(): number {
  // On Linux maxRSS starts from the size of the parent process, and VmHWM does not.
  return residentSize(Deno.pid)?.peak ?? 1024 * resourceUsage().maxRSS;
}
