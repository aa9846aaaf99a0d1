/** Which parts of a record are the same in every run, and where two records differ in them. */
import { magnitude, matchEigenvalues } from "../../src/eigen/matching.ts";
import { largestMagnitude } from "../../src/linalg/dense/entrywise.ts";
import type { RunRecord, Study } from "./schema.ts";

/** A place in a record at which two runs disagree. A value is absent where that run has none. */
export interface Difference {
  path: string;
  recorded?: unknown;
  found?: unknown;
}

/** How a second run stands to the first. */
export interface Reproduction {
  /** How many numbers both have, and how many of them are identical. */
  numbers: number;
  identical: number;
  /** Whether every bit had to agree, as on the portable back end. */
  exact: boolean;
  differences: Difference[];
}

/** The fields that tell of time, of memory, or of the run itself. */
const VOLATILE = new Set(["seconds", "phases", "measurement", "origin"]);

/** On the native back end, errors may differ by this factor, and freely below this level or the floor. */
export const ERROR_FACTOR = 2, NEGLIGIBLE_ERROR = 1e-8;

function withoutVolatile(data: unknown): unknown {
  return JSON.parse(JSON.stringify(data, (key, value) => VOLATILE.has(key) ? undefined : value));
}

/** The name of a piece of work may end with its threads, and work that differs only in them has one answer. */
export function workOf(name: string): string {
  return name.replace(/, (one thread|\d+ threads)$/, "");
}

/** A study without what depends on time, on memory or on other programs. */
export function reproducible(study: Study): unknown {
  if (study.type === "sweep") {
    const quantities = study.quantities.map((quantity) =>
      quantity.timed ? { label: quantity.label } : quantity
    );
    return withoutVolatile({ ...study, quantities });
  }
  if (study.type !== "timing") return withoutVolatile(study);
  const rows = study.rows.filter(({ status }) => status !== "missing")
    .map(({ work, entrant, status, error, portable, fingerprint }) => [
      `${workOf(work)}: ${entrant}`,
      { status, fingerprint, error: portable ? error : undefined },
    ]);
  return withoutVolatile({ type: study.type, id: study.id, rows: Object.fromEntries(rows) });
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

/** Every pair of values that are not both objects or lists. */
function* leaves(path: string, recorded: unknown, found: unknown): Generator<Difference> {
  if (!isObject(recorded) || !isObject(found)) return yield { path, recorded, found };
  for (const key of new Set([...Object.keys(recorded), ...Object.keys(found)])) {
    const item = recorded[key] ?? found[key], method = isObject(item) && item.method ? ` ${item.method}` : "";
    yield* leaves(
      Array.isArray(recorded) ? `${path}[${key}${method}]` : `${path}.${key}`,
      recorded[key],
      found[key],
    );
  }
}

/** Whether a difference is more than another order of summation explains. */
function isMaterial({ path, recorded, found }: Difference, floor: number): boolean {
  if (
    /\.(type|status|fingerprint|certified|missing|spurious)$|\.(cases|runs|shortfalls)\[[^\]]*\]$/.test(path)
  ) {
    return true;
  }
  if (!path.endsWith(".worstError")) return false;
  const [a, b] = [recorded, found].map((error) => Math.max(Number(error), floor, NEGLIGIBLE_ERROR));
  return !(a <= ERROR_FACTOR * b && b <= ERROR_FACTOR * a);
}

/**
 * The eigenvalues of a certified reference that moved by more than rounding. The errors of the others cannot show
 * that, and there may be no others. Without a certificate, values that tie may come in another order.
 */
function movedEigenvalues(a: Study, b: Study): Difference[] {
  if (a.type !== "comparison" || b.type !== "comparison" || !a.reference.certified) return [];
  const [recorded, found] = [a, b].map(({ reference }) => reference.eigenvalues);
  const { worstError } = matchEigenvalues(found, recorded, {
    // Against the largest, since a rigid mode is all rounding.
    unit: largestMagnitude(recorded.map(magnitude)),
  });
  const moved = worstError > ERROR_FACTOR * Math.max(a.errorFloor, NEGLIGIBLE_ERROR);
  return moved ? [{ path: `${a.id}.reference.eigenvalues`, recorded, found }] : [];
}

/** A program that is installed on only one of two machines is no difference between their runs. */
function withCommonRows(study: Study, other?: Study): Study {
  if (study.type !== "timing" || other?.type !== "timing") return study;
  const absent = other.rows.filter(({ status }) => status === "missing").map(({ entrant }) => entrant);
  return { ...study, rows: study.rows.filter(({ entrant }) => !absent.includes(entrant)) };
}

/** Compares the studies of two runs of one job, in order. */
export function compareRuns(first: RunRecord, second: RunRecord): Reproduction {
  const exact = first.settings.backend === "portable" && second.settings.backend === "portable";
  const outcome: Reproduction = { numbers: 0, identical: 0, exact, differences: [] };
  for (let k = 0; k < Math.max(first.studies.length, second.studies.length); k++) {
    const [a, b] = [first.studies.at(k), second.studies.at(k)];
    if (!a || !b || a.type !== b.type) {
      const [recorded, found] = [a, b].map((study) =>
        study?.type === "abandoned" ? `abandoned: ${study.message}` : study?.type
      );
      outcome.differences.push({ path: (a ?? b)!.id, recorded, found });
      continue;
    }
    if (!exact) outcome.differences.push(...movedEigenvalues(a, b));
    const floor = a.type === "comparison" ? a.errorFloor : 0;
    for (const leaf of leaves(a.id, reproducible(withCommonRows(a, b)), reproducible(withCommonRows(b, a)))) {
      const same = Object.is(leaf.recorded, leaf.found);
      if (typeof leaf.recorded === "number" && typeof leaf.found === "number") {
        outcome.numbers++;
        if (same) outcome.identical++;
      }
      if (!same && (exact || isMaterial(leaf, floor))) outcome.differences.push(leaf);
    }
  }
  return outcome;
}
