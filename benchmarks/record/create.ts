/** Puts studies into a run record, with all that is known of the run. */
import { cpus, totalmem } from "node:os";
import manifest from "../../deno.json" with { type: "json" };
import { backend, threadCount } from "../../src/linalg/backend/select.ts";
import { DEFAULT_SEED } from "../../src/linalg/random.ts";
import { calibrationOf } from "../measure/calibration.ts";
import { pluginFingerprint } from "./code_version.ts";
import { parseRecord, RECORD_VERSION, type RunRecord } from "./schema.ts";
import { finiteJson } from "./storable.ts";

/** The commit of our own clone, with "-dirty" after it if tracked files differ. */
function commit(): string | undefined {
  try {
    const cwd = new URL("../..", import.meta.url);
    // Without this, a copy installed inside someone's project would report that project's commit.
    Deno.statSync(new URL(".git", cwd));
    const args = ["describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"];
    const { success, stdout } = new Deno.Command("git", { args, cwd }).outputSync();
    return success ? new TextDecoder().decode(stdout).trim() : undefined;
  } catch {
    return undefined;
  }
}

/** The record of a run that ends now, on the back end in use. It has passed the schema as JSON. */
export function createRecord(
  run:
    & Pick<RunRecord, "title" | "command" | "studies" | "job">
    & Partial<Pick<RunRecord["settings"], "seed" | "profile" | "repeats" | "limits" | "plugins">>
    & Pick<RunRecord["environment"], "code">,
): RunRecord {
  const { title, command, studies, job, code, seed = DEFAULT_SEED, profile, repeats, limits, plugins } = run;
  const { name, description } = backend();
  const record: RunRecord = {
    format: "ritz-run",
    version: RECORD_VERSION,
    title,
    created: new Date().toISOString(),
    command,
    job,
    environment: {
      ritz: manifest.version,
      commit: commit(),
      code,
      deno: Deno.version.deno,
      os: `${Deno.build.os} ${Deno.build.arch}`,
      cpu: cpus()[0]?.model.trim() || "unknown",
      cores: navigator.hardwareConcurrency,
      memoryBytes: totalmem(),
    },
    settings: {
      backend: name,
      backendDescription: description,
      threads: threadCount(),
      seed,
      profile,
      repeats,
      limits,
      plugins,
      pluginFingerprints: plugins?.map(pluginFingerprint),
    },
    calibration: calibrationOf(studies),
    studies,
  };
  const text = finiteJson(record);
  try {
    return parseRecord(JSON.parse(text), "The new record");
  } catch (cause) {
    // The fault is ours, not the user's.
    throw new TypeError((cause as Error).message, { cause });
  }
}
