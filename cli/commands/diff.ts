/** `ritz diff`: the regression gate, on two stored runs. */
import { type Baseline, parseBaseline } from "../../benchmarks/gate/baseline.ts";
import { condense } from "../../benchmarks/gate/condense.ts";
import { gate } from "../../benchmarks/gate/gate.ts";
import { parseRecord } from "../../benchmarks/record/schema.ts";
import { InputError } from "../../src/errors.ts";
import { GATE_FILES, publishOutcome } from "../files/gate_output.ts";
import { requireRunFolder } from "../files/output_folder.ts";
import { readJson } from "../files/read_record.ts";

async function readSide(path: string): Promise<Baseline> {
  const { name, json } = await readJson(path, "run record or baseline");
  return json?.format === "ritz-baseline"
    ? parseBaseline(json, name)
    : condense(parseRecord(json, name), true);
}

/** Runs the command, and returns its failures. */
export async function diff(
  oldPath: string,
  newPath: string,
  flags: { time?: boolean; out?: string; json?: boolean },
): Promise<string[]> {
  const old = await readSide(oldPath), now = await readSide(newPath);
  if (old.runs.every(({ groups }) => groups.every(({ cases }) => cases.length === 0))) {
    throw new InputError(
      `${oldPath} holds no case, so nothing could get worse. Give a run that has results.`,
    );
  }
  if (flags.out) await requireRunFolder(flags.out, GATE_FILES, [oldPath, newPath]);
  return await publishOutcome(gate(old, now, flags.time), flags);
}
