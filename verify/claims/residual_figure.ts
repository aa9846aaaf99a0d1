/** The plot of convergence that the papers on iterative methods share. */
import type { Result } from "../../src/problems/result.ts";
import type { Figure } from "../claim.ts";
import { residualsOf } from "./measures.ts";

/** The residual norms of some runs, by name. */
export function residualFigure(
  title: string,
  runs: Readonly<Record<string, Pick<Result, "history">>>,
  { against = "iteration", caption }: { against?: "iteration" | "products"; caption?: string } = {},
): Figure {
  return {
    title,
    caption,
    x: { label: against === "iteration" ? "Outer step" : "Products with A" },
    y: { label: "Residual norm", log: true },
    curves: Object.entries(runs).map(([label, run]) => (
      { label, x: run.history.map((step) => step[against]), y: residualsOf(run) }
    )),
  };
}
