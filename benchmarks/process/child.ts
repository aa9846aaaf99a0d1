/** The program that holds a stage for another process: one order on each line of its input, and a reply to each. */
import { createInterface } from "node:readline";
import process from "node:process";
import { InputError } from "../../src/errors.ts";
import { configure } from "../../src/linalg/backend/select.ts";
import { collectEverywhere } from "../../src/linalg/backend/shared_memory.ts";
import type { Progress } from "../../src/problems/method.ts";
import { type Call, here } from "../measure/stage.ts";
import { loadPlugins } from "../plugins/load.ts";
import { codeVersion } from "../record/code_version.ts";
import { finiteJson } from "../record/storable.ts";
import type { ChildSettings, Message, Order } from "./sandbox.ts";

const PROGRESS_GAP_MS = 200;

const { marker, plugins, store, seed, ...kernels }: ChildSettings & { marker: string } = JSON.parse(
  Deno.args[0],
);
let call: Call, reported = 0;

/** Methods do not yield, so this must not either. */
function send(message: Message): void {
  const bytes = new TextEncoder().encode(`${marker}${finiteJson(message)}\n`);
  for (let at = 0; at < bytes.length;) at += Deno.stdout.writeSync(bytes.subarray(at));
}

function onProgress({ phase }: Progress): void {
  if (performance.now() - reported < PROGRESS_GAP_MS) return;
  reported = performance.now();
  send({ phase });
}

async function obey(order: Order): Promise<unknown> {
  if (order.name === "collect") return collectEverywhere();
  if (order.name !== "open") return await Reflect.apply(call, undefined, [order.name, ...order.args]);
  const { module, name, argument } = order.recipe, build = (await import(module))[name];
  // This process has loaded the code as it is now, which need not be what the run began with.
  const unchanged = store && store.code === codeVersion(plugins);
  call = here(() => build(argument), unchanged ? store : undefined)({ seed, onProgress });
  return await call("outline");
}

// A method that hangs would otherwise outlive a parent that is killed.
new Worker(import.meta.resolve("./orphan_watch.ts"), { type: "module" }).postMessage(Deno.ppid);
configure(kernels);
await loadPlugins(plugins);
for await (const line of createInterface({ input: process.stdin })) {
  try {
    send({ value: await obey(JSON.parse(line)) });
  } catch (thrown) {
    const { name, message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
    send({ error: { name, message, stack, isInput: thrown instanceof InputError } });
  }
}
Deno.exit();
