/** Results in the form in which JSON can hold them. */
import type { Figure } from "../../src/problems/figure.ts";
import type { Settings } from "../../src/problems/method.ts";
import { isModal, isReduction, type Result } from "../../src/problems/result.ts";
import type { FinishedCase } from "./schema.ts";

/** The part of a case that comes from the method. */
export type Answer = Omit<
  FinishedCase,
  "method" | "options" | "primary" | "status" | "errors" | "worstError"
>;

/** JSON would turn a cut-off of Infinity into null, and a typed array into an object. */
function asJson<T>(value: unknown): T {
  return JSON.parse(JSON.stringify(value, (_, item) => {
    if (typeof item === "number" && !Number.isFinite(item)) return String(item);
    return ArrayBuffer.isView(item) ? Array.from(item as Float64Array) : item;
  }));
}

/** JSON text. Throws on a number that is not finite, which would silently become null. */
export function finiteJson(data: unknown): string {
  return JSON.stringify(data, (key, value) => {
    if (typeof value !== "number" || Number.isFinite(value)) return value;
    throw new RangeError(`A run record holds finite numbers only, found ${value} at "${key}"`);
  });
}

/** Options for a record; a number that is not finite becomes its name. */
export function storableOptions(settings: Settings): FinishedCase["options"] {
  return asJson(settings);
}

/** Figures for a record; a gap in a curve becomes null. */
export function storableFigures(figures: readonly Figure[]): FinishedCase["figures"] {
  const stored = (values: readonly number[]): (number | null)[] => Array.from(values, finiteOrNull);
  return figures.map(({ heat, ...figure }) => ({
    ...figure,
    ...(heat && { heat: { ...heat, values: heat.values.map(stored) } }),
    curves: figure.curves.map((curve) => ({ ...curve, x: stored(curve.x), y: stored(curve.y) })),
  }));
}

/** Null for a number that JSON cannot hold. */
export function finiteOrNull(value: number | null): number | null {
  return Number.isFinite(value) ? value : null;
}

function isFiniteThroughout(value: unknown): boolean {
  if (typeof value === "number") return Number.isFinite(value);
  return typeof value !== "object" || value === null || Object.values(value).every(isFiniteThroughout);
}

/** Whether an inertia count found nothing missing; undefined where none was tried. */
export function certifiedOf(result: Result & { certified?: boolean }): boolean | undefined {
  return result.certified;
}

/** A result without its vectors. Throws if an eigenvalue or a residual is not finite, as that is no answer. */
export function storableAnswer(result: Result): Answer {
  const { method, backend, eigenvalues, residuals, work, notices } = result;
  if (!isFiniteThroughout([eigenvalues, residuals])) {
    throw new RangeError(`${method} returned an eigenvalue or a residual that is not finite`);
  }
  const details = Object.entries({ ...(isReduction(result) && result.model.details), ...result.details })
    .map(([name, value]) => [name, isFiniteThroughout(value) ? value : String(value)]);
  return {
    backend,
    eigenvalues: asJson(eigenvalues),
    ...(isModal(result) && {
      frequenciesHz: result.frequenciesHz,
      rigidBodyModes: result.rigidBodyModes,
      rigid: result.rigid,
      certificate: result.certificate,
    }),
    ...(certifiedOf(result) !== undefined && { certified: certifiedOf(result) }),
    residuals,
    ...(isReduction(result) && {
      reducedOrder: result.reducedOrder,
      estimatedErrors: result.estimatedErrors?.map(finiteOrNull),
      errorBounds: result.errorBounds?.map(finiteOrNull),
    }),
    ...(details.length > 0 && { details: asJson(Object.fromEntries(details)) }),
    ...(result.extra && { extra: asJson(result.extra) }),
    work,
    notices: [...notices],
  };
}
