/** Ways to select and name the cases and modes of a comparison. */
import { type Case, type Comparison, type FinishedCase, isFinished } from "../../benchmarks/record/schema.ts";
import { listed, scientific } from "../format.ts";
import { methodName } from "../methods.ts";

/** A case that has a worst error. */
export type MeasuredCase = FinishedCase & { worstError: number };

/** Whether a case's error is known for every mode. */
export function isMeasured(run: Case): run is MeasuredCase {
  return isFinished(run) && Number.isFinite(run.worstError);
}

/** The runs that stand for their methods and gave an answer. */
export function primaryCases({ cases }: Comparison): FinishedCase[] {
  return cases.filter(isFinished).filter(({ primary }) => primary);
}

/** `cases` by method, in the order of first appearance. */
export function byMethod<C extends Case>(cases: readonly C[]): [method: string, cases: C[]][] {
  return [...Map.groupBy(cases, ({ method }) => method)];
}

/** As in "parts = 4, modes = 10". A list too long to read is given by its length. */
export function settingsText(settings: Record<string, unknown>): string {
  const longestList = 16;
  const text = (value: unknown): string => {
    if (typeof value === "number" && !Number.isInteger(value) && Math.abs(value) >= 1e6) {
      return scientific(value);
    }
    if (typeof value === "number" && !Number.isInteger(value)) return `${Number(value.toPrecision(6))}`;
    if (!Array.isArray(value)) return typeof value === "string" ? value : JSON.stringify(value);
    return value.length > longestList ? `[${value.length} values]` : `[${value.map(text).join(", ")}]`;
  };
  return Object.entries(settings).map(([name, value]) => `${name} = ${text(value)}`).join(", ");
}

/** The method's name, with the options if the run does not stand for the method. */
export function caseName(run: Case): string {
  const { method, primary, options } = run;
  if (isFinished(run) && run.measurement?.cachedAt) return `${methodName(method)} (cached)`;
  const settings = settingsText(options);
  return primary || !settings ? methodName(method) : `${methodName(method)} (${settings})`;
}

/** A sentence on those of the runs that did not converge, if any. */
export function unconvergedNote(runs: FinishedCase[]): string | false {
  const names = runs.filter(({ status }) => status === "unconverged").map(caseName);
  return names.length > 0 && `${listed(names)} did not converge.`;
}

/** A run's errors in the order of the reference's values. One that tied with the last takes a place left empty. */
export function errorsInOrder(
  { errors = [], partners }: FinishedCase,
  { reference }: Comparison,
): (number | null)[] {
  if (!partners) return errors;
  const ordered: (number | null)[] = reference.eigenvalues.map(() => null), tied: (number | null)[] = [];
  partners.forEach((place, i) => {
    if (place === null) return;
    if (place < ordered.length) ordered[place] = errors[i];
    else tied.push(errors[i]);
  });
  return ordered.toReversed().map((error) => error ?? tied.pop() ?? null).reverse();
}

/** A sentence on the reference's time, if that was not measured in this run. */
export function cachedNote({ reference: { measurement } }: Comparison): string | undefined {
  return measurement?.cachedAt &&
    `The reference is from the cache: its time was measured on ${
      measurement.cachedAt.slice(0, 10)
    }, not in this run.`;
}

/** How many modes lie below the first one of the study, where a certificate tells. */
export function modesBelow({ reference }: Comparison): number {
  return reference.certificate?.below ?? 0;
}

/** Whether the reference is the full model and solves nothing, so that it needs no certificate and sets no pace. */
export function isModelOnly({ count, errorMeaning }: Comparison): boolean {
  return count === 0 && errorMeaning !== undefined;
}

/** The indices of the reference's rigid modes. */
export function rigidModes({ reference: { rigid = [] } }: Comparison): Set<number> {
  return new Set([...rigid.keys()].filter((i) => rigid[i]));
}

/** Whether the study has modes, and none of them has a relative error. */
export function isAllRigid({ reference }: Comparison): boolean {
  return reference.eigenvalues.length > 0 && reference.rigidBodyModes === reference.eigenvalues.length;
}
