/** The paper's models with their sets of masters, each reduced when a claim first asks. */
import { hyperboloidPanel } from "../../../datasets/hyperboloid.ts";
import { panel, skewPanel } from "../../../datasets/panel.ts";
import { plate } from "../../../datasets/plate.ts";
import { rodWithMasters } from "../../../datasets/rod.ts";
import { tee } from "../../../datasets/tee.ts";
import type { ReductionResult } from "../../../src/problems/result.ts";
import type { Structure } from "../../../src/problems/structure.ts";
import { guyan } from "../../../src/reduction/guyan.ts";
import { type Curve, type Figure, once } from "../../claim.ts";
import { converged } from "../measures.ts";
import { errorsOf, type Model, model } from "../plain_and_enhanced.ts";

/** A model, statically condensed. */
export interface Case {
  readonly label: string;
  readonly model: Model;
  problem(): Structure;
  result(): ReductionResult;
  /** xi, for the elastic modes. */
  exact(): number[];
  /** eta, for the same. */
  estimated(): number[];
}

/** The case of a structure that has the matrices of `full` and its own masters. */
export function condensed(label: string, full: Model, build: () => Structure): Case {
  const problem = once(build), result = once(() => converged(guyan(problem(), { count: full.count })));
  return {
    ...{ label, model: full, problem, result },
    exact: () => errorsOf(full, result()),
    estimated: () => result().estimatedErrors!.filter((eta) => eta !== null),
  };
}

/** One case for each set of masters; they share a reference solution. */
function family<Set>(name: string, count: number, build: (set: Set) => Structure, ...sets: Set[]): Case[] {
  const full = model(name, count, () => build(sets[0]));
  return sets.map((set, k) => condensed(`${name}-${set}`, full, k === 0 ? full.problem : () => build(set)));
}

/** With 18 and 35 master nodes. */
export const plates: Case[] = family("plate", 12, plate, 18, 35);
/** With 35 and 59. */
export const panels: Case[] = family("panel", 20, panel, 35, 59);
/** With 25 and 41. */
export const skewPanels: Case[] = family<25 | 41>("skew-panel", 16, skewPanel, 25, 41);
/** With 35 and 59, and with 16 that are well and badly placed. */
export const hyperboloids: Case[] = family(
  "hyperboloid-panel",
  16,
  hyperboloidPanel,
  "35",
  "59",
  "16-ratio",
  "16-bad",
);
/** With 41 and 77. */
export const tees: Case[] = family("tee", 16, tee, 41, 77);
/** With every fourth of 24 nodes. */
export const [rod]: Case[] = family("rod", 4, rodWithMasters, 6);

/** eta / xi, case after case. */
export function ratios(...cases: Case[]): number[] {
  return cases.flatMap(({ exact, estimated }) => exact().map((xi, j) => estimated()[j] / xi));
}

/** The paper's plot of exact and estimated errors, from the elastic mode `first` on. */
export function errorFigure(
  title: string,
  cases: Pick<Case, "label" | "exact" | "estimated">[],
  first = 1,
): Figure {
  const curve = (label: string, y: number[], style: Curve["style"]): Curve => ({
    ...{ label, y, style },
    x: y.map((_, j) => first + j),
  });
  return {
    title,
    x: { label: "Elastic mode" },
    y: { label: "Relative eigenvalue error", log: true },
    curves: cases.flatMap(({ label, exact, estimated }) => [
      curve(`${label}, exact`, exact(), "line"),
      curve(`${label}, estimated`, estimated(), "dashed"),
    ]),
  };
}
