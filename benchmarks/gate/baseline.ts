/** A baseline: what the gate needs of some runs, as versioned JSON with one line for each case. */
import { z } from "zod";
import { jobSchema } from "../record/schema.ts";
import { parseVersioned } from "../record/versioned.ts";

/** Raise this, and migrate in `parseBaseline`, when a stored baseline would no longer pass the schema. */
export const BASELINE_VERSION = 1;

const amount = z.number().nonnegative().optional();
const times = z.array(z.number().positive()).optional();

const gatedCase = z.object({
  method: z.string(),
  /** Tells apart the entrants of one method. */
  label: z.string().optional(),
  options: z.record(z.string(), z.json()).optional(),
  /** Absent if it converged. `missing` is a program that was not installed. */
  status: z.enum(["unconverged", "refused", "failed", "missing"]).optional(),
  message: z.string().optional(),
  certified: z.boolean().optional(),
  error: amount,
  residual: amount,
  /** The measured order of convergence. */
  order: z.number().optional(),
  // The counts are absent where they are zero.
  wrong: amount,
  size: amount,
  products: amount,
  factorisations: amount,
  solves: amount,
  iterations: amount,
  seconds: times,
});

/** The cases on one problem: a comparison, one value of a sweep, or one piece of work of a timing. */
const group = z.object({
  id: z.string(),
  /** Why it has no cases. */
  abandoned: z.string().optional(),
  kind: z.string().optional(),
  /** The start of the problem's fingerprint. */
  fingerprint: z.string().optional(),
  count: amount,
  target: z.json().optional(),
  errorFloor: amount,
  /** For each method, a hash of the defaults that it states. */
  defaults: z.record(z.string(), z.string()).optional(),
  /** For each method, the rate at which its error falls with its size, and the sizes that were fitted. */
  rates: z.record(z.string(), z.object({ rate: z.number(), sizes: z.array(z.number()) })).optional(),
  /** What its times were measured with, and the seconds of the calibration kernel between them. */
  clock: z.object({ kernel: z.string(), threads: z.number(), cpu: z.string(), seconds: times.unwrap() })
    .optional(),
  cases: z.array(gatedCase),
});

const baseline = z.object({
  format: z.literal("ritz-baseline"),
  version: z.literal(BASELINE_VERSION),
  backend: z.enum(["portable", "native"]),
  seed: z.number().int().nonnegative(),
  /** The file names of the plug-ins. */
  plugins: z.array(z.string()).optional(),
  runs: z.array(z.object({
    /** Its `folder` is relative to that of the baseline. */
    job: jobSchema.optional(),
    /** The id of the one study that is run of a job's suite. */
    study: z.string().optional(),
    groups: z.array(group),
  })),
});

export type GatedCase = z.infer<typeof gatedCase>;
export type Group = z.infer<typeof group>;
export type Baseline = z.infer<typeof baseline>;
export type GatedRun = Baseline["runs"][number];

/** Checks parsed JSON against the schema. `source` names it in messages. */
export function parseBaseline(json: unknown, source: string): Baseline {
  return parseVersioned(baseline, "baseline", json, source);
}

/** The lists that are spread over lines. All else stays on the line of its field, or of its case. */
const SPREAD = ["runs", "groups", "cases"];

function spread(object: object, indent: string): string {
  const fields = Object.entries(object).filter(([, value]) => value !== undefined).map(([name, value]) => {
    if (!SPREAD.includes(name) || value.length === 0) return `${indent} "${name}": ${JSON.stringify(value)}`;
    const items = value.map((item: object) =>
      `${indent}  ${name === "cases" ? JSON.stringify(item) : spread(item, `${indent}  `)}`
    );
    return `${indent} "${name}": [\n${items.join(",\n")}\n${indent} ]`;
  });
  return `{\n${fields.join(",\n")}\n${indent}}`;
}

/** The text of the file. Its fields are in the order of the schema, so equal baselines have equal texts. */
export function baselineText(data: Baseline): string {
  return `${spread(baseline.parse(data), "")}\n`;
}
