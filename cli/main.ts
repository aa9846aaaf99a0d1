/**
 * The command line. Only the flags are declared here: each command is loaded when it runs, so that help is quick.
 * @module
 */
import { Argument, Command, CommanderError, Option } from "commander";
import type * as loader from "../benchmarks/plugins/load.ts";
import { PROFILES } from "../benchmarks/profile.ts";
import manifest from "../deno.json" with { type: "json" };
import { InputError } from "../src/errors.ts";
import {
  addDesign,
  addPlugin,
  addSetting,
  addWord,
  integerFrom,
  parseBand,
  parseDamping,
  parseGrid,
  parseNames,
  parseNodes,
  parsePath,
  parsePositive,
  parseShard,
  parseTarget,
  parseTolerance,
} from "./flags.ts";
import { enterCallersFolder } from "./folders.ts";
import { load } from "./on_demand.ts";
import { keepPermissionsOf } from "./permissions.ts";

const INPUT = "a dataset id, a problem file, a protein (PDB, mmCIF, MRC), one matrix file A, or two, K M";

const count = (): Option =>
  new Option(
    "--count <N>",
    "how many eigenvalues, rigid modes included (default: 10, or all of a finite list)",
  ).argParser(integerFrom(1));
const target = (): Option =>
  new Option(
    "--target <X>",
    "those nearest X, or the smallest or largest (default: smallest; for a product, largest)",
  ).argParser(parseTarget);
const kind = (): Option =>
  new Option(
    "--kind <KIND>",
    "what matrix files are (default: a pencil for one, a structure for two); damped takes K M C",
  )
    .choices(["structure", "pencil", "damped"]);
const set = (help: string): Option =>
  new Option("--set <key=value>", `${help}; may be repeated`).argParser(addSetting);
const out = (help: string): Option => new Option("--out <DIR>", help).argParser(parsePath);
const reportFolder = (): Option =>
  out("where index.html and run.json go (default: reports/out/NAME in a clone)");

const labels = (): Option =>
  new Option("--labels <FILE>", "labels the rows: an ANSYS mapping, or node.direction on each line")
    .argParser(parsePath);
const keep = (): Option =>
  new Option("--keep <NODES>", "DOFs that stay physical, as in 17,18.3,20:29").argParser(parseNodes);
const masters = (): Option =>
  new Option("--masters <NODES>", "DOFs that condensation keeps, in the same way").argParser(parseNodes);
/** Commands get its values as `plugins`. */
const plugin = (help = "adds your own methods, datasets and suites"): Option =>
  Object.assign(new Option("--plugin <FILE>", `${help}; may be repeated`).argParser(addPlugin), {
    attributeName: () => "plugins",
  });
const band = (...rivals: string[]): Option =>
  new Option("--band <HZ:HZ>", "all modes between two frequencies").argParser(parseBand).conflicts(rivals);
const profile = (help: string): Option => new Option("--profile <NAME>", help).choices(PROFILES);
const timeLimit = (usual: string): Option =>
  new Option("--time-limit <SECONDS>", `for one run (default: ${usual})`).argParser(parsePositive);
const memoryLimit = (usual: string): Option =>
  new Option("--memory-limit <GB>", `for the process of a run (default: ${usual})`).argParser(parsePositive);
const USUAL_SECONDS = "3600; 300 in the quick profile", USUAL_MEMORY = "90% of the machine's";
const FORMATS = "matrix-market, matlab, npz, csv, op4, op4-binary or dmig";
/** Adds the flags of a command that measures cases. */
function measuring(declared: Command): Command {
  return declared
    .option(
      "--repeats <N>",
      "timed runs of each case (default: up to 6, fewer of slow ones)",
      integerFrom(1, 1000),
    )
    .addOption(timeLimit(USUAL_SECONDS))
    .addOption(memoryLimit(USUAL_MEMORY))
    .option("--fresh", "use no cached reference, and do not resume an interrupted run")
    .addOption(plugin());
}

const program = new Command("ritz")
  .description(
    "Reduces models and solves eigenproblems, and measures each method against a certified reference.",
  )
  .version(manifest.version)
  .exitOverride();

/** Takes a command's arguments and flags, and returns the failures that make the exit code 1. */
type Action = (...args: unknown[]) => string[] | Promise<string[]>;

/** Declares a command with the common flags after its own. Its action is what `module` exports as `name`. */
function command(declared: Command, module: string, name: string): void {
  declared
    .optionsGroup("Options of every command:")
    .addOption(
      new Option("--backend <NAME>", "the kernels").choices(["auto", "portable", "native"]).default("auto"),
    )
    .option(
      "--threads <N>",
      "how many threads (default: RITZ_THREADS, or one per core up to 16)",
      integerFrom(1),
    )
    .option("--seed <N>", "seeds all randomness (default: 1)", integerFrom(0, 2 ** 32 - 1))
    .option("--json", "print one JSON document on standard output")
    .action(async (...args) => {
      keepPermissionsOf(declared.name());
      const { plugins } = declared.opts();
      if (plugins) {
        await (await load<typeof loader>("../benchmarks/plugins/load.ts")).loadPlugins(plugins);
      }
      const failures = await (await load<Record<string, Action>>(module))[name](...args);
      for (const failure of failures) console.error(`failed: ${failure}`);
      Deno.exitCode = failures.length > 0 ? 1 : 0;
    });
}

command(
  measuring(program.command("compare"))
    .description("run every method that fits against the reference, and write a report")
    .argument("<input...>", INPUT)
    .option("--methods <a,b>", "only these methods", parseNames)
    .addOption(kind())
    .addOption(count())
    .addOption(target())
    .addOption(keep())
    .addOption(masters())
    .addOption(labels())
    .addOption(set("an option for the methods that have it, in place of their sweep"))
    .addOption(reportFolder()),
  "./commands/compare.ts",
  "compare",
);

command(
  program.command("solve")
    .description("find eigenvalues by one method")
    .argument("<input...>", INPUT)
    .option("--method <ID>", "see `list methods`", "reference")
    .addOption(kind())
    .addOption(count())
    .addOption(target())
    .addOption(band("count", "target"))
    .addOption(set("an option of the method"))
    .addOption(keep())
    .addOption(masters())
    .addOption(labels())
    .addOption(plugin())
    .addOption(out("write result.json and the eigenvectors, modes.mtx")),
  "./commands/solve.ts",
  "solve",
);

command(
  program.command("reduce")
    .description("write a reduced model")
    .argument("<input...>", INPUT)
    .option(
      "--method <ID>",
      "see `list methods` (default for a structure: craig-bampton, or with --tol one that suits)",
    )
    .addOption(kind())
    .option(
      "--tol <E>",
      "grow the model until each eigenvalue is guaranteed to this relative error",
      parseTolerance,
    )
    .addOption(count())
    .addOption(set("an option of the method"))
    .addOption(keep())
    .addOption(masters())
    .addOption(labels())
    .addOption(plugin())
    .option("--basis", "also write the basis, T.mtx")
    .option("--format <ID>", `${FORMATS} (default: the first)`)
    .addOption(out("where the matrices and model.json go").makeOptionMandatory()),
  "./commands/reduce.ts",
  "reduce",
);

command(
  program.command("evaluate")
    .description("solve a parametric reduced model at new designs")
    .argument("<model>", "the folder that reduce wrote")
    .requiredOption("--at <X,Y>", "a change for all parameters, or for each; may be repeated", addDesign)
    .addOption(count())
    .addOption(band("count"))
    .option("--frequencies <HZ:HZ:N>", "those of the forced response (default: the problem's)", parseGrid)
    .option("--damping <G>", "the loss factor (default: the problem's)", parseDamping)
    .addOption(out("write evaluation.json, response.csv and, from a model with its basis, the modes")),
  "./commands/evaluate.ts",
  "evaluate",
);

command(
  program.command("convert")
    .description("write the matrices of a file in another format")
    .argument("<in>", "a matrix file of any known format, or FILE:NAME")
    .argument("<out>", "the file to write; its extension gives the format")
    .option("--name <MATRIX>", "the matrix to take, or the name to give to one that has none")
    .option("--format <ID>", FORMATS)
    .addOption(labels())
    .option("--force", "replace OUT if it exists"),
  "./commands/convert.ts",
  "convert",
);

command(
  measuring(program.command("bench"))
    .description("run benchmark suites, and write a report")
    .argument(
      "[suite...]",
      "see `list suites`; SUITE:STUDY runs one study (default: reduction and substructuring)",
    )
    .addOption(profile("how much work").default("quick"))
    .option("--shard <i/n>", "run only the i-th of n parts, which `report` merges", parseShard)
    .addOption(new Option("--executor <NAME>", "where it runs (default: local)").choices(["local", "slurm"]))
    .option(
      "--shards <N>",
      "with slurm: the most tasks of its job array (default: one per study)",
      integerFrom(1, 9999),
    )
    .option(
      "--retries <N>",
      "with slurm: how often a task is submitted again (default: 2)",
      integerFrom(0, 100),
    )
    .option("--sbatch <OPTION>", "with slurm: for sbatch, as in --sbatch=--time=30; may be repeated", addWord)
    .addOption(reportFolder()),
  "./commands/bench.ts",
  "bench",
);

command(
  program.command("report")
    .description("render a run again, merge its shards, or make one site of several runs and a ledger")
    .argument("<record...>", "run.json files and a ledger.json, or the folders that hold them")
    .option("--side-by-side", "show two runs beside each other")
    .addOption(out("where the pages and their records go").makeOptionMandatory()),
  "./commands/report.ts",
  "report",
);

command(
  program.command("reproduce")
    .description("run again what a record describes, with its back end and seed, and compare the numbers")
    .argument("<record>", "a run.json, or the folder that holds it")
    .addOption(timeLimit("the record's"))
    .addOption(memoryLimit("the record's"))
    .addOption(plugin("one that the run had, since no code is loaded on the word of a record"))
    .addOption(out("also write the new run's index.html and run.json")),
  "./commands/reproduce.ts",
  "reproduce",
);

command(
  program.command("diff")
    .description("fail if accuracy, convergence or counted work got worse between two runs")
    .argument("<old>", "a run.json, the folder that holds it, or a baseline")
    .argument("<new>", "the same")
    .option("--time", "also judge time, against each run's calibration")
    .addOption(out("write gate.json, junit.xml and summary.md")),
  "./commands/diff.ts",
  "diff",
);

command(
  program.command("regress").addOption(plugin())
    .description("run what a baseline describes, with its back end and seed, and fail if anything got worse")
    .argument(
      "[name...]",
      "only these suites, studies (SUITE:STUDY) or problems; with --update, new ones are added",
    )
    .option("--baseline <FILE>", "your own (default: Ritz's)", parsePath)
    .addOption(new Option("--update", "write the results to the baseline").conflicts("out"))
    .option("--from <RECORD...>", "with --update: add what these runs of compare or bench did")
    .addOption(profile("with --update: that of added suites (default: quick)"))
    .option("--time", "also judge time, or with --update store it")
    .option("--repeats <N>", "with --time: runs of each case (default: 15)", integerFrom(3, 1000))
    .addOption(timeLimit(USUAL_SECONDS))
    .addOption(memoryLimit(USUAL_MEMORY))
    .addOption(out("where gate.json, junit.xml and summary.md go (default: reports/out/regress in a clone)")),
  "./commands/regress.ts",
  "regress",
);

command(
  program.command("verify")
    .description("check the papers' claims, and write the ledger")
    .argument("[paper...]", "numbers of papers (default: all)")
    .addOption(profile("how much work").default("quick"))
    .addOption(plugin("check its methods and datasets, in place of the papers"))
    .option("--require-data", "fail the claims that lack public data, and do not skip them")
    .addOption(out("where the pages and ledger.json go (default: reports/out/verify in a clone)")),
  "./commands/verify.ts",
  "verify",
);

command(
  program.command("list")
    .description("show the methods and their options, the datasets or the suites")
    .addArgument(new Argument("[what]", "all three if left out").choices(["methods", "datasets", "suites"]))
    .addOption(plugin()),
  "./commands/list.ts",
  "list",
);

command(
  program.command("fetch")
    .description("download public data into the cache, and check it")
    .argument("[dataset...]", "datasets of public data (default: all)"),
  "./commands/fetch.ts",
  "fetchData",
);

/** Prints an error, unless commander has, and returns the exit code for it. */
function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof InputError) {
    console.error(`error: ${error.message}`);
    return 2;
  }
  if (Deno.env.get("RITZ_DEBUG")) console.error(error);
  else console.error(`internal error: ${error}\nSet RITZ_DEBUG=1 to see where it arose.`);
  return 1;
}

try {
  enterCallersFolder();
  await program.parseAsync(Deno.args, { from: "user" });
} catch (error) {
  Deno.exitCode = exitCodeOf(error);
}
// Idle worker threads would keep the process alive.
Deno.exit();
