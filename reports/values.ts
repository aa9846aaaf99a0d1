/** The parts of an answer as text: its eigenvalues, and the fields that are none. */
import type { FinishedCase } from "../benchmarks/record/schema.ts";
import { optional, scientific, significant } from "./format.ts";

/** An eigenvalue: real, complex, or a tuple. */
export type Eigenvalue = FinishedCase["eigenvalues"][number];

/** A real number, a complex one, or a tuple in brackets. */
export function eigenvalueText(value: Eigenvalue, format = (x: number): string => scientific(x, 10)): string {
  if (typeof value === "number") return format(value);
  if (Array.isArray(value)) return `(${value.map((entry) => eigenvalueText(entry, format)).join(", ")})`;
  return `${format(value.re)} ${value.im < 0 ? "-" : "+"} ${format(Math.abs(value.im))}i`;
}

/** Whether a field suits a table. */
export function isRecordList(value: unknown): value is Record<string, unknown>[] {
  return Array.isArray(value) && value.length > 0 &&
    value.every((item) => item?.constructor === Object && !("re" in item));
}

/** A field of any shape, on one line. */
export function fieldText(value: unknown): string | undefined {
  if (typeof value === "number") return Number.isInteger(value) ? `${value}` : significant(value, 10);
  if (typeof value !== "object" || value === null) return optional(value, String);
  if (Array.isArray(value)) return `[${value.map(fieldText).join(", ")}]`;
  if ("re" in value && "im" in value) return eigenvalueText(value as Eigenvalue);
  return Object.entries(value).map(([name, item]) => `${name} = ${fieldText(item) ?? "none"}`).join(", ");
}
