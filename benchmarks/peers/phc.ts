/** PHCpack's blackbox solver on `system.json`: `phc.ts one|all FOLDER THREADS`. The time is that of its process. */
import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Complex } from "../../src/linalg/field.ts";
import type { Term } from "../../src/problems/bivariate.ts";
import { timedTool } from "../process/command.ts";
import type { Answer } from "./program.ts";

const MOST_TRIES = 4;

const [tasks, folder, threads] = Deno.args, input = join(folder, "phc.in"), output = join(folder, "phc.out");
const { p, q }: Record<string, Term<number>[]> = JSON.parse(
  Deno.readTextFileSync(join(folder, "system.json")),
);

function polynomialText(terms: Term<number>[]): string {
  const power = (name: string, exponent: number): string => exponent > 0 ? `*${name}^${exponent}` : "";
  return terms.map(([i, j, a]) =>
    `${a < 0 ? "-" : "+"}${Math.abs(a).toExponential(16).toUpperCase()}${power("x", i)}${power("y", j)}`
  ).join("\n");
}

// -0 fixes its seed.
const flags = ["-b", "-0", ...tasks === "all" && Number(threads) > 1 ? [`-t${threads}`] : []];

function solve(): { seconds: number; eigenvalues: Complex[][] } {
  Deno.writeTextFileSync(input, `2\n${polynomialText(p)};\n${polynomialText(q)};\n`);
  // It would ask before it overwrites a file.
  rmSync(output, { force: true });
  const { seconds } = timedTool("phc", [...flags, input, output]);
  // It appends the roots to its input.
  const solved = Deno.readTextFileSync(input);
  const [xs, ys] = ["x", "y"].map((name) =>
    [...solved.matchAll(new RegExp(`^ ${name} : +(\\S+) +(\\S+)`, "gm"))]
      .map(([, re, im]) => ({ re: Number(re), im: Number(im) }))
  );
  return { seconds, eigenvalues: xs.map((x, k) => [x, ys[k]]) };
}

// With several tasks, version 2.4.86 now and then ends without any root. Such a run is not held against it.
let run = solve(), tries = 1;
for (; run.eigenvalues.length === 0 && tries < MOST_TRIES; tries++) run = solve();
const version = timedTool("phc", ["--version"]).printed.trim();
const note = `${version}, phc ${flags.join(" ")}${tries > 1 ? `; try ${tries}, after none gave roots` : ""}`;
console.log(JSON.stringify({ ...run, note } satisfies Answer));
