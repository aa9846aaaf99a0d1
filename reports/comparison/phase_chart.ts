/** Where the time of each method goes. */
import type { Comparison } from "../../benchmarks/record/schema.ts";
import { sumOf } from "../../src/linalg/sums.ts";
import { type Bars, CATEGORY_COLOURS } from "../charts/spec.ts";
import { duration, listed, percent } from "../format.ts";
import { greatest } from "../ranking.ts";
import { caseName, primaryCases } from "./cases.ts";

/** A stacked bar for the reference and each primary case. Phases too many for the colours share one layer. */
export function timePerPhase(study: Comparison): Bars {
  const runs = [study.reference, ...primaryCases(study)].map((run) => ({
    name: caseName(run),
    seconds: run.work.seconds,
    phases: new Map(Object.entries(run.work.phases)),
  }));
  const all = [...new Set(runs.flatMap(({ phases }) => [...phases.keys()]))];
  // By its share of a bar, so that a fast method's phases are named too.
  const weight = (phase: string) =>
    Math.max(...runs.map(({ phases, seconds }) => (phases.get(phase) ?? 0) / seconds || 0));
  const lesser = all.toSorted((a, b) => weight(b) - weight(a)).slice(CATEGORY_COLOURS.length);
  const named = all.filter((phase) => !lesser.includes(phase));
  const layers = named.map((label, i) => ({ label, colour: CATEGORY_COLOURS[i], phases: [label] }));
  if (lesser.length > 0) layers.push({ label: "remaining phases", colour: "grey", phases: lesser });
  const tops = runs.flatMap(({ name, seconds, phases }) => {
    const top = greatest([...phases], ([, time]) => time);
    return top && seconds > 0 ? [{ phase: top[0], share: `${name} (${percent(top[1] / seconds)})` }] : [];
  });
  const longest = [...Map.groupBy(tops, ({ phase }) => phase)]
    .map(([phase, group]) => `“${phase}” for ${listed(group.map(({ share }) => share))}`);
  return {
    type: "bars",
    title: "Time per phase",
    sentence: longest.length > 0 ? `The longest phase is ${longest.join("; ")}.` : "No phase was timed.",
    valueLabel: "Time (s)",
    barLabel: "Method",
    layers: layers.map(({ label, colour }) => ({ label, colour })),
    bars: runs.map(({ name, seconds, phases }) => ({
      label: name,
      note: duration(seconds),
      values: layers.map((layer) => sumOf(layer.phases.map((phase) => phases.get(phase) ?? 0)) || null),
    })),
  };
}
