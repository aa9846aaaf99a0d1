/** What a sweep can measure of a run. */
import type { FinishedCase } from "./record/schema.ts";

/** A number that a sweep plots against its parameter. */
export interface Quantity {
  label: string;
  /** Whether it is fitted by a power law, and the crossings of its curves are sought. */
  fitted: boolean;
  of(run: FinishedCase): number | undefined;
}

/** The time of the whole run. */
export const SECONDS: Quantity = { label: "Time (s)", fitted: true, of: ({ work }) => work.seconds };

/** Outer steps. */
export const ITERATIONS: Quantity = { label: "Iterations", fitted: true, of: ({ work }) => work.iterations };

/** Products and solves with a factorisation, which are all that a shift-invert method has. */
export const APPLICATIONS: Quantity = {
  label: "Products and solves",
  fitted: true,
  of: ({ work }) => work.products + work.solves,
};

/** It needs the reference among the entrants, whose own error is against the closed form. */
export const WORST_ERROR: Quantity = {
  label: "Worst relative error",
  fitted: false,
  of: ({ worstError }) => worstError,
};

/** The largest residual. */
export const WORST_RESIDUAL: Quantity = {
  label: "Worst backward error",
  fitted: false,
  of: ({ residuals }) => residuals.length > 0 ? residuals.reduce((a, b) => Math.max(a, b)) : undefined,
};

/** A number among the `details` of a result. */
export function detail(name: string, label: string): Quantity {
  return {
    label,
    fitted: true,
    of: ({ details }) => typeof details?.[name] === "number" ? details[name] : undefined,
  };
}
