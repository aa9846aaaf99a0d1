/** Which fixed-interface modes each substructure keeps. */
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { parallelMap } from "../../linalg/parallel_map.ts";
import type { Monitor } from "../../problems/monitor.ts";
import { solveCost } from "./elimination.ts";
import { type Interior, modeCount, type NormalModes, normalModes } from "./substructure.ts";

/** A rule for a set of substructures. Whatever it says, a floating one keeps its rigid modes. */
export type ModeRule =
  /** All modes with an eigenvalue below this. */
  | { cutoff: number }
  /** So many in each. */
  | { counts: readonly number[] }
  /** The lowest of all of them together. A tie goes to the earlier substructure, or with `wholeTies` to all. */
  | { total: number; wholeTies?: boolean };

/** Eigenvalues closer than this are a tie. */
const TIE = 1e-8;

/** The first `count` modes. */
export function leadingModes(modes: NormalModes, count: number): NormalModes {
  const { values, vectors } = modes;
  return count >= values.length
    ? modes
    : { values: values.slice(0, count), vectors: vectors.columns(0, count).clone(), next: values[count] };
}

/** The lowest `counts[i]` modes of each interior, or as many as it has. With `spare`, some may give more. */
export function lowestModes(
  interiors: readonly Interior[],
  counts: readonly number[],
  monitor: Monitor,
  spare = false,
): NormalModes[] {
  const modes = interiors.map(({ Kii }): NormalModes => ({
    values: new Float64Array(0),
    vectors: DenseMatrix.zeros(Kii.rows, 0),
  }));
  const inputs = interiors.map((interior, index) => {
    const count = Math.min(interior.Kii.rows, Math.max(counts[index], interior.rigid?.cols ?? 0));
    return { interior, index, count, spare, seed: monitor.nextSeed() };
  }).filter(({ count }) => count > 0);
  parallelMap(normalModes, inputs, {
    cost: ({ interior, count }) => (100 + 3 * count) * (solveCost(interior) + 4 * count * interior.Kii.rows),
    onProgress: (started) => monitor.progress(started, inputs.length),
  }).forEach(({ complete, ...found }, k) => {
    if (!complete) {
      monitor.fallShort(
        "The modes of a substructure could not be certified, so the reduced model may be inaccurate.",
      );
    }
    modes[inputs[k].index] = found;
  });
  return modes;
}

/** How many modes of each interior lie below an eigenvalue, by inertia. */
export function countModesBelow(interiors: readonly Interior[], limit: number): number[] {
  return parallelMap(modeCount, interiors.map((interior) => ({ interior, limit })), {
    cost: ({ interior }) => 50 * solveCost(interior),
  });
}

function lowestOfAll(
  interiors: readonly Interior[],
  total: number,
  wholeTies: boolean,
  monitor: Monitor,
): NormalModes[] {
  const order = interiors.reduce((sum, { Kii }) => sum + Kii.rows, 0);
  const asked = interiors.map(({ Kii, rigid }) =>
    Math.max(Math.ceil(1.3 * total * Kii.rows / order), rigid?.cols ?? 0) + 4
  );
  const modes = lowestModes(interiors, asked, monitor, true);
  for (;;) {
    const pooled = Float64Array.from(modes.flatMap(({ values }) => [...values])).sort();
    const last = pooled[total - 1] ?? Infinity, margin = last === Infinity ? 0 : TIE * Math.abs(last);
    // A substructure whose highest known mode would be kept may have more that should be.
    const short = modes.flatMap(({ values }, i) =>
      values.length >= asked[i] && values.at(-1)! <= last + margin ? [i] : []
    );
    if (short.length === 0) {
      let spare = wholeTies ? Infinity : total - pooled.filter((value) => value < last - margin).length;
      return modes.map((own, i) => {
        const sure = own.values.filter((value) => value < last - margin).length;
        const tied = Math.min(spare, own.values.filter((value) => value <= last + margin).length - sure);
        spare -= tied;
        return leadingModes(own, Math.max(sure + tied, interiors[i].rigid?.cols ?? 0));
      });
    }
    const more = lowestModes(
      short.map((i) => interiors[i]),
      short.map((i) => asked[i] = 2 * modes[i].values.length),
      monitor,
      true,
    );
    short.forEach((i, k) => modes[i] = more[k]);
  }
}

/** The modes that a rule keeps. `admit` hears their number before they are computed, and may throw. */
export function selectModes(
  interiors: readonly Interior[],
  rule: ModeRule,
  admit: (total: number) => void,
  monitor: Monitor,
): NormalModes[] {
  if ("total" in rule && rule.total > 0) {
    admit(Math.min(rule.total, interiors.reduce((sum, { Kii }) => sum + Kii.rows, 0)));
    return lowestOfAll(interiors, rule.total, rule.wholeTies ?? false, monitor);
  }
  const counts = "total" in rule
    ? interiors.map(() => 0)
    : "counts" in rule
    ? rule.counts
    : countModesBelow(interiors, rule.cutoff);
  admit(counts.reduce((sum, count, i) => sum + Math.min(count, interiors[i].Kii.rows), 0));
  return lowestModes(interiors, counts, monitor);
}
