/** Stages in a child process, which is held to limits and is replaced when it dies. */
import { InputError } from "../../src/errors.ts";
import { backend, type BackendSettings, threadCount } from "../../src/linalg/backend/select.ts";
import type { RunOptions } from "../../src/problems/method.ts";
import { attempt } from "../attempt.ts";
import type { Store } from "../cache/store.ts";
import type { Call, Outline, Sample, Stage, Venue } from "../measure/stage.ts";
import { complaintOf, denoCommand } from "./command.ts";
import { Casualty, type Limits, within } from "./limits.ts";
import { resetPeak, residentSize } from "./memory.ts";

/** Steps that are not timed, such as building the problem, get twice the time limit and at least this. */
const LEAST_UNTIMED_SECONDS = 60;
/** The end of the child's standard error is kept, for the message of a crash. */
const KEPT_CHARACTERS = 2 ** 16;

/** How the cases of a run are isolated. */
export interface Isolation {
  limits: Limits;
  /** For `loadPlugins`. */
  plugins?: readonly string[];
  /** Where references are cached. */
  store?: Store;
}

/** How a child comes by a `Lineup`: it calls the function that `module` exports as `name`. The argument is JSON. */
export interface Recipe {
  module: string;
  name: string;
  argument: unknown;
}

/** What a child is started with. */
export type ChildSettings = Omit<Isolation, "limits"> & BackendSettings & Pick<RunOptions, "seed">;

/** From the parent to the child. */
export type Order = { name: "open"; recipe: Recipe } | { name: "collect" } | {
  name: keyof Stage;
  args: unknown[];
};

/** From the child: progress, and then a value or an error. */
export interface Message {
  phase?: string;
  value?: unknown;
  error?: { name: string; message: string; stack?: string; isInput: boolean };
}

async function* linesOf(stream: ReadableStream<BufferSource>): AsyncGenerator<string, void> {
  let rest = "";
  for await (const text of stream.pipeThrough(new TextDecoderStream())) {
    const lines = text.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    yield* lines;
  }
}

/** What a child may do. A plug-in may also write files, load libraries and start programs. None has the network. */
function permissionsFor({ backend, store, plugins = [] }: ChildSettings): string[] {
  const further = plugins.length > 0
    ? ["write", "ffi", "run"]
    : [store && "write", backend === "native" && "ffi"];
  return ["read", "env", "sys", ...further.flatMap((name) => name || [])];
}

/** One running child. */
class Child {
  readonly process: Deno.ChildProcess;
  /** What it has open. */
  recipe?: Recipe;
  /** Tells its messages from whatever a method prints. */
  readonly #marker = crypto.randomUUID();
  readonly #orders: WritableStreamDefaultWriter<Uint8Array>;
  readonly #lines: AsyncGenerator<string, void>;
  readonly #complaints: Promise<void>;
  #printed = "";

  constructor(settings: ChildSettings) {
    const [program, ...args] = denoCommand(import.meta.resolve("./child.ts"), permissionsFor(settings));
    args.push(JSON.stringify({ ...settings, marker: this.#marker }));
    this.process = new Deno.Command(program, { args, stdin: "piped", stdout: "piped", stderr: "piped" })
      .spawn();
    this.#orders = this.process.stdin.getWriter();
    this.#lines = linesOf(this.process.stdout);
    this.#complaints = this.#listen();
  }

  async ask(order: Order, onProgress?: RunOptions["onProgress"]): Promise<unknown> {
    // A child that has died is found out by reading.
    await this.#orders.write(new TextEncoder().encode(`${JSON.stringify(order)}\n`)).catch(() => {});
    for (let line = await this.#lines.next(); !line.done; line = await this.#lines.next()) {
      const [printed, text] = line.value.split(this.#marker);
      if (printed) console.error(printed);
      if (text === undefined) continue;
      const { phase, value, error }: Message = attempt(() => JSON.parse(text)) ?? { phase: "" };
      if (phase !== undefined) {
        onProgress?.({ phase });
        continue;
      }
      if (this.#printed) console.error(this.#printed.trimEnd());
      this.#printed = "";
      if (!error) return value;
      const { isInput, ...fields } = error;
      throw Object.assign(isInput ? new InputError() : new Error(), fields);
    }
    const { signal, code } = await this.process.status;
    await this.#complaints;
    const end = `Its process ended with ${signal ?? `exit code ${code}`}. ${complaintOf(this.#printed)}`;
    throw new Casualty("crash", end.trim());
  }

  async end(): Promise<void> {
    attempt(() => this.process.kill("SIGKILL"));
    await Promise.allSettled([
      this.#orders.close(),
      this.#lines.return(),
      this.#complaints,
      this.process.status,
    ]);
  }

  async #listen(): Promise<void> {
    for await (const line of linesOf(this.process.stderr)) {
      this.#printed = `${this.#printed}${line}\n`.slice(-KEPT_CHARACTERS);
    }
  }
}

/** The child of one study. It starts when it is first needed, on the back end and threads in use. */
export class Sandbox {
  readonly #isolation: Isolation;
  #child?: Child;

  constructor(isolation: Isolation) {
    this.#isolation = isolation;
  }

  /** The stage of a recipe. A sandbox holds one at a time. */
  venue(recipe: Recipe): Venue {
    return (options) => {
      const sampled = new Set<string>();
      let fingerprint: string | undefined;
      const open = async (): Promise<Child> => {
        const { plugins, store } = this.#isolation,
          kernels = { backend: backend().name, threads: threadCount() };
        const child = this.#child ??= new Child({ ...kernels, plugins, store, seed: options.seed });
        if (child.recipe === recipe) return child;
        const { problem } = await this.#ask(child, { name: "open", recipe }, options) as Outline;
        if (problem.fingerprint !== (fingerprint ??= problem.fingerprint)) {
          throw new InputError(`${problem.name} changed during the run. Run the command again.`);
        }
        child.recipe = recipe;
        return child;
      };
      return (async (name: keyof Stage, ...args: unknown[]) => {
        const child = await open(), order = { name, args }, slot = JSON.stringify(args);
        if (name !== "run" || sampled.has(slot)) return await this.#ask(child, order, options);
        // A collection slows the run after it, so only those whose memory counts get one.
        await this.#ask(child, { name: "collect" }, options);
        const { pid } = child.process, startBytes = resetPeak(pid) ? residentSize(pid)?.now : undefined;
        const sample = await this.#ask(child, order, options) as Sample;
        if (!("work" in sample)) return sample;
        if (!sample.cold) sampled.add(slot);
        return { ...sample, startBytes, peakBytes: startBytes && residentSize(pid)?.peak };
      }) as Call;
    };
  }

  /** Ends the child. */
  async [Symbol.asyncDispose](): Promise<void> {
    const child = this.#child;
    this.#child = undefined;
    await child?.end();
  }

  async #ask(child: Child, order: Order, { onProgress }: RunOptions): Promise<unknown> {
    const { seconds, bytes } = this.#isolation.limits;
    const allowed = order.name === "run" ? seconds : Math.max(2 * seconds, LEAST_UNTIMED_SECONDS);
    try {
      return await within({ seconds: allowed, bytes }, child.process, child.ask(order, onProgress));
    } catch (error) {
      if (error instanceof Casualty) await this[Symbol.asyncDispose]();
      throw error;
    }
  }
}
