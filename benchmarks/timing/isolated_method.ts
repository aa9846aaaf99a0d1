/** One method on one dataset as a program of its own, so that its peak memory is its own. Its argument is JSON. */
import { loadDataset } from "../../datasets/catalogue.ts";
import type { BackendName } from "../../src/linalg/backend/backend.ts";
import { configure } from "../../src/linalg/backend/select.ts";
import { findMethod } from "../../src/methods.ts";
import { runMethod, type Settings } from "../../src/problems/method.ts";
import { finish } from "../peers/answer.ts";
import { loadPlugins } from "../plugins/load.ts";
import { fingerprint } from "../record/fingerprint.ts";

/** What to run. */
export interface IsolatedRun {
  dataset: string;
  count: number;
  method: string;
  settings?: Settings;
  backend: BackendName;
  threads: number;
  /** Only these count as its time. */
  phases?: readonly string[];
  seed?: number;
  plugins?: readonly string[];
}

const { dataset, count, method, settings, backend, threads, phases, seed, plugins }: IsolatedRun = JSON.parse(
  Deno.args[0],
);
configure({ backend, threads });
await loadPlugins(plugins);
const { problem } = await loadDataset(dataset), start = performance.now();
const result = await runMethod(
  findMethod(method, problem.kind),
  problem,
  { count, seed },
  settings,
);
const seconds = (performance.now() - start) / 1000;
finish(
  result,
  phases?.reduce((sum, phase) => sum + result.work.phases[phase], 0) ?? seconds,
  fingerprint(problem),
);
