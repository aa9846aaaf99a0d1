/** Checks what a plug-in exports, since nothing has checked its types. */
import { z } from "zod";
import { InputError } from "../../src/errors.ts";
import { finiteValue } from "../record/schema.ts";
import { FINISHERS } from "./finishers.ts";
import type { Plugin } from "./plugin.ts";

const id = z.string().regex(
  /^[a-z0-9][\w.-]{0,63}$/i,
  "An id is up to 64 letters, digits, dots, hyphens or underscores",
);
const text = z.string().optional();
const callable = z.custom((value) => typeof value === "function", "Expected a function");

const method = z.strictObject({
  id,
  kind: z.enum(Object.keys(FINISHERS)),
  summary: text,
  paper: text,
  options: z.record(z.string().regex(/^[a-z]\w*$/i), z.union([z.number(), z.string(), z.boolean()]))
    .optional(),
  sweep: callable.optional(),
  tolerance: z.number().positive().lt(1).optional(),
  solve: callable.optional(),
  reduce: callable.optional(),
  command: z.array(z.string()).min(1).optional(),
}).refine(
  ({ solve, reduce, command }) => [solve, reduce, command].filter(Boolean).length === 1,
  "A method has exactly one of solve, reduce and command",
).refine(({ kind, reduce }) => !reduce || kind === "structure", "Only a structure can be reduced");

const comparison = z.strictObject({
  dataset: z.string(),
  methods: z.array(z.string()).optional(),
  count: z.int().min(1).optional(),
  target: z.union([z.enum(["smallest", "largest"]), finiteValue]).optional(),
  settings: z.record(z.string(), z.unknown()).optional(),
});

const declaration = z.strictObject({
  methods: z.array(method).optional(),
  datasets: z.array(
    z.strictObject({ id, summary: text, usage: text, build: callable, exact: callable.optional() }),
  ).optional(),
  suites: z.array(z.strictObject({ id, summary: text, comparisons: z.array(comparison).min(1) })).optional(),
  files: z.array(z.string()).optional(),
}).refine(
  ({ methods = [], datasets = [], suites = [] }) => methods.length + datasets.length + suites.length > 0,
  "It declares no method, dataset or suite",
);

/** The default export of the plug-in at `path`, unchanged, so that its functions keep their `this`. */
export function checkedPlugin(path: string, exported: unknown): Plugin {
  if (exported === undefined) {
    throw new InputError(
      `The plug-in ${path} has no default export. Write: export default { methods, datasets, suites }.`,
    );
  }
  const [issue] = declaration.safeParse(exported).error?.issues ?? [];
  if (!issue) return exported as Plugin;
  const place = issue.path.length > 0 ? ` at ${z.core.toDotPath(issue.path)}` : "";
  throw new InputError(`The plug-in ${path} is malformed${place}. ${issue.message}.`);
}
