/** Splits a run by its plans, and puts the records of the parts together again. */
import { InputError } from "../../src/errors.ts";
import { calibrationOf } from "../measure/calibration.ts";
import { profileOf } from "../performance_profile.ts";
import type { Placed } from "../plans.ts";
import type { RunRecord, Shards, Study } from "./schema.ts";

/** One part of a run. The index is from 1. */
export interface Shard {
  index: number;
  count: number;
}

/** A record, and what to call it in a message. */
export interface Named {
  name: string;
  record: RunRecord;
}

/** Deals the plans out in turn. A performance profile goes to no shard, since it needs the studies of several. */
export function dealt(plans: readonly Placed[], count: number): Shards["plans"] {
  let next = 0;
  return plans.map(({ suite, plan, id, title }) => (
    { suite: suite.id, id, title, ...(plan.type !== "profile" && { shard: 1 + next++ % count }) }
  ));
}

/** The record as that of one shard. */
export function asShard(record: RunRecord, { index, count }: Shard, plans: Shards["plans"]): RunRecord {
  const { created, environment, settings, studies, ...rest } = record;
  const shards = { count, plans, parts: [{ index, created, environment, settings }] };
  return { ...rest, created, environment, settings, shards, studies };
}

/** The indices of the shards that a record lacks. */
export function missingShards({ shards }: RunRecord): number[] {
  return Array.from({ length: shards?.count ?? 0 }, (_, i) => i + 1)
    .filter((index) => !shards!.parts.some((part) => part.index === index));
}

/** A sentence for each shard that a record lacks, with the studies that it would bring. */
export function missingShardSentences(record: RunRecord): string[] {
  return missingShards(record).map((index) => {
    const { count, plans } = record.shards!,
      ids = plans.filter(({ shard }) => shard === index).map(({ id }) => id);
    return `Shard ${index}/${count} is missing, ${
      ids.length > 0 ? `with ${ids.join(", ")}` : "but has no study"
    }.`;
  });
}

/** What the shards of one run have in common. Machines, threads and limits may differ. */
function commonGround({ job, environment, settings, shards }: RunRecord): Record<string, unknown> {
  return {
    "suites or profile": job,
    "number of shards": shards?.count,
    "back end": settings.backend,
    "seed": settings.seed,
    "repeats": settings.repeats ?? "auto",
    "code": environment.code ?? environment.commit ?? environment.ritz,
    "version of Deno": environment.deno,
    "plans": shards?.plans.map(({ id }) => id),
  };
}

function requireOneRun(records: readonly Named[]): void {
  const [first] = records, ground = commonGround(first.record), owners = new Map<number, string>();
  for (const { name, record } of records) {
    if (!record.shards) {
      throw new InputError(
        `${name} is a whole run, and only shards can be merged. Give it alone to render it again.`,
      );
    }
    for (const [what, value] of Object.entries(commonGround(record))) {
      const [expected, found] = [ground[what], value].map((each) => JSON.stringify(each));
      if (expected === found) continue;
      throw new InputError(
        `${first.name} and ${name} are shards of different runs. They differ in their ${what}: ${expected} and ${found}.`,
      );
    }
    const { count, plans, parts } = record.shards;
    for (const { index } of parts) {
      if (owners.has(index)) {
        throw new InputError(
          `${owners.get(index)} and ${name} both hold shard ${index}/${count}. Leave one out.`,
        );
      }
      owners.set(index, name);
      const lost = plans.find(({ shard }, position) =>
        shard === index && !record.studies.some(({ origin }) => origin?.position === position)
      );
      if (lost) {
        throw new InputError(`${name} is a damaged shard: it lacks the study ${lost.id}. Run it again.`);
      }
    }
  }
}

/** The studies in the order of their plans, with each performance profile whose suite is all there up to it. */
function inOrder(plans: Shards["plans"], given: readonly Study[]): Study[] {
  const byPosition = new Map(given.map((study) => [study.origin?.position, study]));
  return plans.flatMap(({ suite, id, title, shard }, position) => {
    if (shard !== undefined) return byPosition.get(position) ?? [];
    const earlier = [...plans.keys()].filter((k) =>
      k < position && plans[k].suite === suite && plans[k].shard
    )
      .map((k) => byPosition.get(k));
    if (earlier.includes(undefined)) return [];
    const comparisons = earlier.filter((study) => study?.type === "comparison");
    return {
      ...profileOf({ type: "profile", id, title }, comparisons),
      origin: { position, calibration: [] },
    };
  });
}

/**
 * One record of all these shards, which may themselves be merged ones. Its machine is that of the lowest shard.
 * A lone record of a whole run is returned as it is.
 */
export function mergeShards(records: readonly Named[]): RunRecord {
  const [{ record: first }] = records;
  if (records.length === 1 && !first.shards) return first;
  requireOneRun(records);
  const parts = records.flatMap(({ record }) => record.shards!.parts).sort((a, b) => a.index - b.index);
  const studies = inOrder(first.shards!.plans, records.flatMap(({ record }) => record.studies));
  const { command } = records.find(({ record }) => record.shards!.parts.includes(parts[0]))?.record ?? first;
  const isShardFlag = (word: string, i: number): boolean =>
    /^--shard(=|$)/.test(word) || command[i - 1] === "--shard";
  return {
    ...first,
    created: parts.map(({ created }) => created).sort().at(-1)!,
    command: command.filter((word, i) => parts.length === 1 || !isShardFlag(word, i)),
    environment: parts[0].environment,
    settings: parts[0].settings,
    calibration: calibrationOf(studies),
    shards: { ...first.shards!, parts },
    studies,
  };
}
