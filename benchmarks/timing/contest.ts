/** Times several entrants on one piece of work, and checks their answers. */
import { matchEigenvalues } from "../../src/eigen/matching.ts";
import type { BackendName } from "../../src/linalg/backend/backend.ts";
import { nativeAvailable } from "../../src/linalg/backend/select.ts";
import { largestMagnitude } from "../../src/linalg/dense/entrywise.ts";
import type { Value } from "../../src/problems/result.ts";
import type { Aim, TimingRow } from "../record/schema.ts";
import { median, medianInterval } from "../statistics/median.ts";

/** Who takes part, and what we ask of it. */
export interface Entry {
  name: string;
  /** The entrant whose time divides this one's. Of several, the fastest. */
  baseline?: string | readonly string[];
  targetRatio?: number;
  targetBytes?: number;
  aims?: readonly Omit<Aim, "value">[];
  /** Of the entrants of one team, only the fastest is held to its `targetRatio`. */
  team?: string;
  /** It is too slow to be repeated. */
  once?: boolean;
  /** Each run is a new process, which an earlier one cannot warm up. */
  isProgram?: boolean;
  /** Its answer and the right one come from the portable back end or from plain loops. */
  portable?: boolean;
}

/** One run of one entrant. */
export interface Sample {
  seconds: number;
  answer: ArrayLike<Value>;
  peakBytes?: number;
  entries?: number;
  note?: string;
  fingerprint?: string;
}

/** The right answer, and where it comes from. */
export interface Expected {
  source: string;
  answer: ArrayLike<Value>;
}

/** An entry that can be run, or that says why not. One with a problem of its own has its own right answer. */
export type Entrant =
  & Entry
  & { expected?: Expected }
  & ({ run(): Sample | Promise<Sample> } | { missing: string });

/** One piece of work. */
export interface Contest {
  work: string;
  entrants: Entrant[];
  /** Timed runs of each entrant. */
  repeats: number;
  /** Whether each entrant first runs once without being timed. */
  warmUp?: boolean;
  flops?: number;
  /** The right answer. Without it or a `judge`, answers are held against that of the first entrant to give one. */
  expected?: Expected;
  /** In place of `expected`, the entrant whose answer is right. If it gives none, no other is measured. */
  judge?: string;
  /** The largest difference of an entry from the right one, relative to the right one, that still agrees. */
  tolerance: number;
  /** Called before each run. */
  onRun?(entrant: string, done: number, total: number): void;
}

/** Why a back end cannot take part, if it cannot. */
export function missingBackend(name: BackendName): string | undefined {
  if (name === "native" && !nativeAvailable()) {
    return "OpenBLAS does not load. Install Debian's libopenblas0.";
  }
}

function areReal(values: Value[]): values is number[] {
  return values.every((value) => typeof value === "number");
}

/**
 * Infinite or NaN for an answer of the wrong length, or one that is not finite. Real numbers are compared in their
 * order, and complex ones and tuples as sets.
 */
function difference(answer: ArrayLike<Value>, right: ArrayLike<Value>): number {
  if (answer.length !== right.length) return Infinity;
  const found = Array.from(answer), wanted = Array.from(right);
  if (!areReal(found) || !areReal(wanted)) return matchEigenvalues(found, wanted, { scale: 0 }).worstError;
  return largestMagnitude(wanted.map((value, i) => found[i] === value ? 0 : (found[i] - value) / value));
}

/** Each entrant's samples, or what it threw. They take turns, so that a slow spell of the machine hits all. */
async function takeTurns({ entrants, repeats, warmUp, onRun }: Contest): Promise<(Sample[] | Error)[]> {
  const outcomes: (Sample[] | Error)[] = entrants.map(() => []), rounds = repeats + (warmUp ? 1 : 0);
  for (let round = 0; round < rounds; round++) {
    for (const [i, entrant] of entrants.entries()) {
      const samples = outcomes[i];
      if ("missing" in entrant || samples instanceof Error || (entrant.once && samples.length > 0)) continue;
      if (warmUp && round === 0 && entrant.isProgram) continue;
      onRun?.(entrant.name, round * entrants.length + i, rounds * entrants.length);
      try {
        const sample = await entrant.run();
        if (round > 0 || !warmUp) samples.push(sample);
      } catch (error) {
        outcomes[i] = error instanceof Error ? error : new Error(String(error));
      }
    }
  }
  return outcomes;
}

function measurement(
  samples: Sample[],
  { flops, tolerance }: Contest,
  expected: Expected,
): Omit<TimingRow, "work" | "entrant"> {
  const error = Math.max(...samples.map(({ answer }) => difference(answer, expected.answer)));
  if (!Number.isFinite(error)) return { status: "failed", note: "Its answer is incomplete or not finite." };
  if (error > tolerance) {
    const note = `Its answer differs from ${expected.source} by ${error.toExponential(1)}; ` +
      `${tolerance.toExponential(0)} is allowed.`;
    return { status: "failed", error, note };
  }
  const times = samples.map(({ seconds }) => seconds), seconds = median(times);
  const peaks = samples.flatMap(({ peakBytes }) => peakBytes ?? []);
  return {
    status: "measured",
    note: samples[times.indexOf(Math.max(...times.filter((time) => time <= seconds)))].note,
    seconds,
    samples: times,
    interval: medianInterval(times),
    fingerprint: samples[0].fingerprint,
    entries: samples[0].entries,
    gigaflops: flops && flops / seconds / 1e9,
    peakBytes: peaks.length > 0 ? Math.max(...peaks) : undefined,
    // The answer that the others are held against has no error of its own to show.
    error: samples[0].answer === expected.answer ? undefined : error,
  };
}

/** The row of the fastest of these entrants, or the first one if none has a time. */
function fastest(rows: TimingRow[], names: readonly string[]): TimingRow | undefined {
  return rows.filter(({ entrant }) => names.includes(entrant))
    .sort((a, b) => (a.seconds ?? Number.MAX_VALUE) - (b.seconds ?? Number.MAX_VALUE))[0];
}

/** The row with its ratios to the others, and its targets. */
function withTargets(row: TimingRow, entry: Entry, rows: TimingRow[], entries: Entry[]): TimingRow {
  const names = [entry.baseline ?? []].flat(), other = fastest(rows, names);
  const team = entries.filter(({ team }) => team === entry.team).map(({ name }) => name);
  const over = (a?: number, b?: number): number | undefined => a && b && a / b;
  return {
    ...row,
    baseline: other?.entrant ?? names[0],
    ratio: over(row.seconds, other?.seconds),
    targetRatio: !entry.team || fastest(rows, team) === row ? entry.targetRatio : undefined,
    aims: entry.aims?.map((aim) => ({
      ...aim,
      value: over(row[aim.quantity], aim.baseline ? fastest(rows, [aim.baseline])?.[aim.quantity] : 1),
    })),
  };
}

/** The known answer, or else that of the judge, or without a judge that of the first entrant to give one. */
function rightAnswer(
  { expected, judge, entrants }: Contest,
  outcomes: (Sample[] | Error)[],
): Expected | undefined {
  return expected ?? entrants.flatMap(({ name }, i) => {
    const samples = outcomes[i],
      counts = name === (judge ?? name) && Array.isArray(samples) && samples.length > 0;
    return counts ? { source: `that of ${name}`, answer: samples[0].answer } : [];
  }).at(0);
}

/** One row per entrant. A wrong answer is a `failed` row without a time. */
export async function runContest(contest: Contest): Promise<TimingRow[]> {
  const outcomes = await takeTurns(contest);
  const common = rightAnswer(contest, outcomes);
  const rows = contest.entrants.map((entrant, i): TimingRow => {
    const { name, targetBytes, portable } = entrant, samples = outcomes[i];
    const identity = { work: contest.work, entrant: name, targetBytes, portable };
    if ("missing" in entrant) return { ...identity, status: "missing", note: entrant.missing };
    if (samples instanceof Error) return { ...identity, status: "failed", note: samples.message };
    const { expected = common } = entrant;
    if (expected) return { ...identity, ...measurement(samples, contest, expected) };
    return {
      ...identity,
      status: "failed",
      note: `Its answer cannot be checked, since ${contest.judge} gave none.`,
    };
  });
  return rows.map((row, i) => withTargets(row, contest.entrants[i], rows, contest.entrants));
}
