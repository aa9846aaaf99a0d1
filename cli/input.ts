/** From a command's INPUT to a problem. */
import { dirname, resolve } from "node:path";
import type { Exact } from "../benchmarks/measure/judge.ts";
import type * as catalogue from "../datasets/catalogue.ts";
import { InputError } from "../src/errors.ts";
import { splitSource } from "../src/io/members.ts";
import type { DofNames } from "../src/io/problem_kind.ts";
import type * as reader from "../src/io/read_problem.ts";
import { secondsReading } from "../src/io/reading_time.ts";
import type { Settings } from "../src/problems/method.ts";
import type { Problem } from "../src/problems/problem.ts";
import { load } from "./on_demand.ts";
import { type Modelling, modelOptions, remodelled } from "./protein_input.ts";
import { withProgress } from "./text/progress.ts";
import { printNotices } from "./text/terminal.ts";

/** A problem, and its eigenvalues if they have a closed form. */
export interface Input {
  problem: Problem;
  exact?: Exact;
  /** The time that went into building and checking it, without that of reading files. */
  seconds: number;
  /** For a protein: the settings that were not for its model. */
  settings?: Settings;
}

/** What a command knows of the kind that it needs. */
export interface Needs extends reader.ReadOptions {
  /** A lone matrix is K, not A. */
  structure?: boolean;
  modelling?: Modelling;
}

/** The flags that name DOFs, out of all flags. */
export function dofNames({ keep, masters, labels }: DofNames): DofNames {
  return { keep, masters, labels };
}

async function timed(work: () => Promise<Omit<Input, "seconds">>): Promise<Input> {
  const clock = (): number => performance.now() / 1000 - secondsReading(), start = clock();
  return { ...await work(), seconds: clock() - start };
}

async function build(
  inputs: readonly string[],
  { kind, structure, modelling = {}, ...names }: Needs,
): Promise<Input> {
  const [first] = inputs, found = await Deno.stat(first).catch(() => undefined);
  // A file wins over a dataset of its name. A folder does not: it may well hold that dataset's last report.
  if (!found || found.isDirectory) {
    const { datasets, findDataset, loadDataset } = await load<typeof catalogue>("../datasets/catalogue.ts");
    if (findDataset(first)) {
      const named = Object.entries(names).find(([, value]) => value !== undefined)?.[0];
      if (named) {
        throw new InputError(
          `--${named} is for files with labels, and ${first} is a dataset. Give its rows with --set.`,
        );
      }
      if (inputs.length === 1) return await timed(() => loadDataset(first));
      throw new InputError(
        `The dataset ${first} is a whole problem. Leave out ${inputs.slice(1).join(" ")}.`,
      );
    }
    const [id] = first.split(":");
    if (
      !found && inputs.length === 1 && !/[./\\]/.test(id) && (await splitSource(first)).name === undefined
    ) {
      const { suggest } = await import("../src/io/json.ts");
      const offer = suggest(id, datasets.map((dataset) => dataset.id));
      throw new InputError(`There is no file or dataset ${JSON.stringify(first)}. ${offer}`);
    }
  }
  const { readProblem } = await load<typeof reader>("../src/io/read_problem.ts");
  const options = {
    ...names,
    protein: modelOptions(modelling),
    kind: kind ?? (structure ? "structure" : undefined),
  };
  return await timed(async () => ({ problem: await readProblem(inputs, options) }));
}

/** Reads the files or builds the dataset, and prints nothing. */
export async function readInput(inputs: readonly string[], needs: Needs): Promise<Input> {
  const input = await build(inputs, needs), { problem } = input;
  if (problem.kind !== "protein") return input;
  const anew = await timed(() => Promise.resolve(remodelled(problem, needs.modelling ?? {})));
  return { ...anew, seconds: input.seconds + anew.seconds };
}

/** Reads the files or builds the dataset, and prints what had to be assumed or changed. */
export async function loadInput(inputs: readonly string[], needs: Needs = {}): Promise<Input> {
  const input = await withProgress("reading", () => readInput(inputs, needs)),
    { name, kind } = input.problem;
  if (kind !== (needs.kind ?? kind)) {
    throw new InputError(`${name} is of kind ${kind}. --kind is for matrix files only, so leave it out.`);
  }
  printNotices(input.problem.notices);
  return input;
}

/** Every path that the inputs may read: themselves, and each text in one that is a problem file. */
export async function inputPaths(inputs: readonly string[]): Promise<string[]> {
  const paths = [...inputs], [first] = inputs;
  // A pipe can be read only once.
  if (inputs.length > 1 || !await Deno.stat(first).then(({ isFile }) => isFile, () => false)) return paths;
  const [{ withInputFile }, { headText, wholeText }, { LIMITS }] = await Promise.all([
    import("../src/io/input_file.ts"),
    import("../src/io/text.ts"),
    import("../src/io/limits.ts"),
  ]);
  await withInputFile(first, async (file) => {
    if (!/^[{/]/.test(headText(file))) return;
    const visit = (value: unknown): void => {
      if (typeof value === "string") paths.push(resolve(dirname(first), value));
      else if (typeof value === "object" && value) Object.values(value).forEach(visit);
    };
    const { parseJson } = await import("../src/io/json.ts");
    visit(parseJson(await wholeText(file, LIMITS.problemFileBytes, []), first));
  }).catch(() => {}); // Reading the problem will say what is wrong with the file.
  return paths;
}
