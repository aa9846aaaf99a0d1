/** Starts other programs, and reads what they say. */
import { fileURLToPath } from "node:url";
import { type Limits, within } from "./limits.ts";

const CONFIG = fileURLToPath(new URL("../../deno.json", import.meta.url));

/** The command that runs a module of this project. One that reads its own peak memory in /proc needs `all`. */
export function denoCommand(module: string, permissions: readonly string[] = ["all"]): string[] {
  const flags = ["--no-prompt", ...permissions.map((name) => `--allow-${name}`)];
  return [Deno.execPath(), "run", ...flags, "--config", CONFIG, module];
}

/** The last words of a program's standard error, without stack traces. */
export function complaintOf(printed: string): string {
  const lines = printed.split("\n").map((line) => line.replace(/^[#\s]+/, "").trim());
  const words = lines.filter((line) => line && !/^(at |\d+: |=+ |Stack backtrace|\S+\(.*\) \[0x)/.test(line));
  return words.slice(-3).join(" ").slice(-400);
}

/** Runs a command in the caller's environment, unchanged. Returns its last line, or throws its complaint. */
export async function lastLine([program, ...args]: string[], limits?: Limits): Promise<string> {
  const child = new Deno.Command(program, { args, stdin: "null", stdout: "piped", stderr: "piped" }).spawn();
  const output = child.output(), text = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);
  const { success, code, signal, stdout, stderr } = await (limits ? within(limits, child, output) : output);
  if (success) return text(stdout).trim().split("\n").at(-1)!;
  throw new Error(complaintOf(text(stderr)) || `It ended with ${signal ?? `exit code ${code}`}.`);
}

/** Runs another program to its end, and returns what it printed and how long it took. It throws if that fails. */
export function timedTool(program: string, args: string[]): { printed: string; seconds: number } {
  const start = performance.now();
  const { success, stdout, stderr } = new Deno.Command(program, { args, stdin: "null" }).outputSync();
  const seconds = (performance.now() - start) / 1000, printed = new TextDecoder().decode(stdout);
  if (!success) throw new Error(`${program} failed. ${new TextDecoder().decode(stderr) || printed}`);
  return { printed, seconds };
}

/** A new folder for a program's files, which goes with them at the end of the `await using` block. */
export async function temporaryFolder(purpose: string): Promise<AsyncDisposable & { path: string }> {
  const path = await Deno.makeTempDir({ prefix: `ritz-${purpose}-` });
  return { path, [Symbol.asyncDispose]: () => Deno.remove(path, { recursive: true }) };
}
