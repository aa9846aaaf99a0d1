/** What the parts of a problem are called, in reports and on the terminal. */
import { counted, integer } from "./format.ts";

/** The words for one kind. */
export interface Words {
  /** One solution: "mode". */
  value: string;
  /** "1,200 DOFs". */
  size(order: number): string;
  /** The name of an entry of a tuple, counted from 0. */
  entry(k: number): string;
}

const USUAL: Words = {
  value: "eigenvalue",
  size: (order) => `order ${integer(order)}`,
  entry: (k) => `lambda_${k + 1}`,
};

const inDofs = (order: number): string => counted(order, "DOF");
const MODAL: Partial<Words> = { value: "mode", size: inDofs };

const OWN = new Map<string, Partial<Words>>([
  ["structure", MODAL],
  ["parametric", MODAL],
  ["protein", MODAL],
  ["damped", { size: inDofs }],
  ["bivariate", { value: "root", entry: (k) => "xy"[k] }],
]);

/** A kind needs no entry here unless the usual words would be wrong for it. */
export function wordsFor(kind: string): Words {
  return { ...USUAL, ...OWN.get(kind) };
}
