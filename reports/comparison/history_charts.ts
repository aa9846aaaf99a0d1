/** How the residuals of iterative methods fall. */
import type { Comparison, FinishedCase } from "../../benchmarks/record/schema.ts";
import type { Plot } from "../charts/spec.ts";
import { duration, integer, listed, sentences } from "../format.ts";
import { methodLook } from "../methods.ts";
import { greatest, least } from "../ranking.ts";
import { caseName, primaryCases, unconvergedNote } from "./cases.ts";

/** An axis whose runs end further apart than this is logarithmic. */
const WIDEST_LINEAR = 100;

const COSTS = [
  { field: "iteration", name: "iterations", label: "Iteration", text: integer },
  {
    field: "products",
    name: "operator products",
    label: "Products of an operator with a vector",
    text: integer,
  },
  { field: "seconds", name: "time", label: "Time (s)", text: duration },
] as const;

/** The primary cases that iterate, after the reference if it does too. A reference alone is not worth a chart. */
export function iterativeRuns(study: Comparison): FinishedCase[] {
  const iterates = ({ history = [] }: FinishedCase): boolean => history.length > 1;
  const runs = primaryCases(study).filter(iterates);
  return runs.length > 0 ? [study.reference].filter(iterates).concat(runs) : [];
}

/** The residual against iterations, against operator products and against time. */
export function residualHistories(study: Comparison): Plot[] {
  const runs = iterativeRuns(study);
  return runs.length === 0 ? [] : COSTS.map(({ field, name, label, text }) => {
    const end = (run: FinishedCase): number => run.history!.at(-1)![field];
    const counting = runs.filter((run) => end(run) > 0), ends = counting.map(end);
    const done = counting.filter((run) => run.status === "converged" && run !== study.reference);
    const [best, worst] = [least(done, end), greatest(done, end)];
    const log = Math.max(...ends) > WIDEST_LINEAR * Math.min(...ends);
    return {
      type: "plot",
      title: `Residual against ${name}`,
      sentence: counting.length === 0 ? `No method counted its ${name}.` : sentences(
        best && worst &&
          `${caseName(best)} ends at ${text(end(best))}${
            best === worst ? "." : `, the least, and ${caseName(worst)} at ${text(end(worst))}, the most.`
          }`,
        field === "iteration" &&
          "Each method measures its own residual, which rises as it turns to the next pair.",
        field === "products" && runs.some(({ work }) => work.solves > 0) &&
          "Solves with a factorisation are not counted here; the table of work has them.",
        counting.length < runs.length &&
          `There are none to draw for ${listed(runs.filter((run) => end(run) === 0).map(caseName))}.`,
        unconvergedNote(counting),
      ),
      x: { label, scale: log ? "log" : "linear", integer: field !== "seconds" },
      y: { label: "Residual", scale: "log" },
      series: counting.map((run) => ({
        ...methodLook(run.method),
        stroke: "solid",
        points: run.history!.filter((step) => !log || step[field] > 0)
          .map((step) => ({ x: step[field], y: step.residual, note: `${step.converged} converged` })),
      })),
      rules: [],
    };
  });
}
