/** Times our command line from the start of its process to the end: `command_line.ts FOLDER`. */
import { join } from "node:path";
import { denoCommand, timedTool } from "../process/command.ts";
import type { Answer } from "./program.ts";

const [folder] = Deno.args, [deno, ...run] = denoCommand(import.meta.resolve("../../cli/main.ts"));
const args: string[] = JSON.parse(Deno.readTextFileSync(join(folder, "arguments.json")));
const solves = args.includes("--json"), all = [...run, ...args];
// The first run fills Deno's cache of compiled modules.
timedTool(deno, all);
const { printed, seconds } = timedTool(deno, all);
if (!solves && !printed.includes("Usage:")) throw new Error("It printed no usage.");
const eigenvalues = solves ? JSON.parse(printed).eigenvalues : [];
console.log(JSON.stringify({ eigenvalues, seconds, note: `Deno ${Deno.version.deno}` } satisfies Answer));
