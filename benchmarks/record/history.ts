/** What a record keeps of an iteration's history. */
import type { Step } from "../../src/problems/result.ts";
import { median } from "../statistics/median.ts";
import { fitPowerLaw } from "../statistics/power_law.ts";

const MOST_STRETCHES = 100;
/** The order is that of the end of an approach: of so many residuals at most. */
const LAST_RESIDUALS = 6;
/** Below this share of the largest residual, or of 1, rounding slows the fall. */
const NOISE = 64 * Number.EPSILON;

/** The first and last steps, and the highest and lowest of each stretch, so that a saw-tooth keeps its outline. */
export function thinned(history: readonly Step[]): Step[] {
  const steps = history.filter(({ residual }) => Number.isFinite(residual));
  const length = Math.ceil(steps.length / MOST_STRETCHES), kept = new Set([steps[0], steps.at(-1)]);
  for (let start = 0; start < steps.length; start += length) {
    const stretch = steps.slice(start, start + length).sort((a, b) => a.residual - b.residual);
    kept.add(stretch[0]).add(stretch.at(-1));
  }
  return steps.filter((step) => kept.has(step));
}

/**
 * The p of r_(k+1) = C r_k^p, fitted to the last falling residuals before each pair converges; the median over the
 * pairs. Undefined if no pair has three such residuals above the rounding noise.
 */
export function measuredOrder(history: readonly Step[]): number | undefined {
  const finite = history.filter(({ residual }) => Number.isFinite(residual));
  const noise = NOISE * finite.reduce((most, { residual }) => Math.max(most, residual), 1);
  const approaches: number[][] = [];
  let falling: number[] = [], converged = 0;
  for (const step of finite) {
    const arrived = step.converged > converged, falls = step.residual < (falling.at(-1) ?? Infinity);
    // The step at which a pair converges reports either that pair's last residual or the next pair's first.
    if (falls) falling.push(step.residual);
    if (arrived) approaches.push(falling);
    if (arrived || !falls) falling = falls ? [] : [step.residual];
    converged = step.converged;
  }
  const orders = [...approaches, falling].flatMap((residuals) => {
    const last = residuals.filter((residual) => residual > noise).slice(-LAST_RESIDUALS);
    return fitPowerLaw(last.slice(1).map((y, k) => ({ x: last[k], y })), 2)?.exponent ?? [];
  });
  return orders.length > 0 ? median(orders) : undefined;
}
