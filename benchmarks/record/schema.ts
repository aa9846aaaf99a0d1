/** The run record: everything that a report shows, as versioned JSON. */
import { z } from "zod";
import { PROFILES } from "../profile.ts";
import { parseVersioned } from "./versioned.ts";

/** Raise this, and migrate in `parseRecord`, when a stored record would no longer pass the schema. */
export const RECORD_VERSION = 1;

const scalar = z.union([z.number(), z.object({ re: z.number(), im: z.number() })]);
/** A finite eigenvalue, or a tuple of them. */
export const finiteValue = z.union([scalar, z.array(scalar)]);
/** Lines up with the eigenvalues; null where the quantity has no meaning, as at a rigid mode. */
const perMode = z.array(z.number().nullable());

const work = z.object({
  seconds: z.number(),
  phases: z.record(z.string(), z.number()),
  products: z.number(),
  factorisations: z.number(),
  solves: z.number(),
  iterations: z.number(),
});

/** Holds the true median with the probability `confidence`, whatever the distribution of the samples. */
const medianInterval = z.object({ low: z.number(), high: z.number(), confidence: z.number() });

/** What is known of a case's cost besides `work`, whose `seconds` is the median of `samples`. */
const measurement = z.object({
  /** Seconds, in the order of the rounds. */
  samples: z.array(z.number()),
  interval: medianInterval.optional(),
  /** The peak resident size of the process during a run, and its size just before that run. */
  peakBytes: z.number().optional(),
  startBytes: z.number().optional(),
  /** Present if all this was measured by an earlier run, at that time, and not by this one. */
  cachedAt: z.string().optional(),
});

/** Why a process ended without an answer. */
const cause = z.enum(["crash", "time-limit", "memory-limit"]);

/** When a study was measured, and how fast the machine was then. */
const origin = z.object({
  /** The place of its plan among all of the run, from 0. */
  position: z.number(),
  /** Seconds of the calibration kernel, sampled between this study's runs. */
  calibration: z.array(z.number()),
  /** Some of it was measured before an interruption. */
  resumed: z.boolean().optional(),
});

const studyIdentity = { id: z.string(), title: z.string(), origin: origin.optional() };

const step = z.object({
  iteration: z.number(),
  residual: z.number(),
  converged: z.number(),
  products: z.number(),
  seconds: z.number(),
});

const axis = z.object({ label: z.string(), log: z.boolean().optional() });
const ends = z.tuple([z.number(), z.number()]).readonly();
/** The schema of a figure, which a ledger has too. */
export const figure = z.object({
  title: z.string(),
  caption: z.string().optional(),
  x: axis,
  y: axis,
  equalAxes: z.boolean().optional(),
  curves: z.array(z.object({
    label: z.string(),
    /** Null lifts the pen. */
    x: z.array(z.number().nullable()),
    y: z.array(z.number().nullable()),
    style: z.enum(["line", "dashed", "dotted", "points"]).optional(),
  })),
  heat: z.object({
    label: z.string(),
    range: ends,
    x: ends,
    y: ends,
    /** Rows from the bottom up; null where a cell has no value. */
    values: z.array(z.array(z.number().nullable())),
  }).optional(),
});

const caseIdentity = {
  method: z.string(),
  /** The options that were set; the others had their defaults. */
  options: z.record(z.string(), z.json()),
  /** Each other option of the method: its default, as a value or a rule in words; null if the method states none. */
  defaults: z.record(z.string(), z.json()).optional(),
  /** The run that stands for its method where one run each is shown. The rest vary the size. */
  primary: z.boolean(),
  /** That it falls short is a finding, and no failure. */
  baseline: z.boolean().optional(),
};

/** One method with one set of options, which gave an answer. */
const finishedCase = z.object({
  ...caseIdentity,
  status: z.enum(["converged", "unconverged"]),
  backend: z.string(),
  eigenvalues: z.array(finiteValue),
  frequenciesHz: z.array(z.number()).optional(),
  rigidBodyModes: z.number().optional(),
  rigid: z.array(z.boolean()).optional(),
  certified: z.boolean().optional(),
  certificate: z.object({
    lower: z.number().nullable(),
    upper: z.number().nullable(),
    count: z.number(),
    below: z.number(),
  }).optional(),
  residuals: z.array(z.number()),
  /** |value - true| / |true|, signed for a structure. For the reference: against the closed form, where there is one. */
  errors: perMode.optional(),
  /** The largest |error|; absent if there are none, or if the method returned fewer modes than the reference. */
  worstError: z.number().optional(),
  /** The place of each value's partner among the reference's, or past them for a tie. A structure's are in order. */
  partners: perMode.optional(),
  /** How many wanted values it lacks, and how many of its own are not wanted; absent if none. */
  missing: z.number().optional(),
  spurious: z.number().optional(),
  estimatedErrors: perMode.optional(),
  errorBounds: perMode.optional(),
  reducedOrder: z.number().optional(),
  details: z.record(z.string(), z.union([z.number(), z.string(), z.array(z.number())])).optional(),
  /** Parts of the answer that are not eigenvalues. */
  extra: z.record(z.string(), z.json()).optional(),
  figures: z.array(figure).optional(),
  /** Thinned; the order of convergence was measured before that. */
  history: z.array(step).optional(),
  measuredOrder: z.number().optional(),
  theoreticalOrder: z.number().optional(),
  work,
  measurement: measurement.optional(),
  notices: z.array(z.string()),
});

/** One that gave none: the method `refused` the problem with a reason, or our code `failed`. */
const abandonedCase = z.object({
  ...caseIdentity,
  status: z.enum(["refused", "failed"]),
  cause: cause.optional(),
  message: z.string(),
});

/** worstError = coefficient * (reducedOrder - offset)^-rate, by least squares on the logarithms. */
const convergenceFit = z.object({
  method: z.string(),
  rate: z.number(),
  coefficient: z.number(),
  rSquared: z.number(),
  /** The reduced orders that were fitted; errors below the study's `errorFloor` are left out. */
  orders: z.array(z.number()),
  /** The size of the interface that all of them keep whole. */
  offset: z.number().optional(),
});

/** Whole numbers with spaces between them. As a JSON array, each would take a line of its own. */
const integers = z.string().regex(/^[-\d ]*$/);

/** `counts` has a list for each row of bins: the nonzeros in each block of `bin` rows and columns. */
const sparsity = z.object({
  matrix: z.string(),
  rows: z.number(),
  cols: z.number(),
  nonzeros: z.number(),
  /** The largest |row - column| of a nonzero. */
  bandwidth: z.number(),
  bin: z.number(),
  counts: z.array(integers),
});

/** The surface of a mesh, which had `outerFaces` faces before it was coarsened. */
const meshPicture = z.object({
  outerFaces: z.number(),
  /** x, y and z of each point, from 0 to 999 along the longest side. */
  points: integers,
  /** Four points each. A triangle repeats its last. */
  faces: integers,
  /** The problem's own, or the one that `method` chose: the DOFs inside each part, and the part of each face or -1. */
  partitions: z.array(
    z.object({ method: z.string().optional(), sizes: z.array(z.number()), parts: integers }),
  ),
  /** By their place among the reference's eigenvalues: x, y and z at each point, of which the largest is 999. */
  modes: z.array(z.object({ index: z.number(), motion: integers })),
}).refine(({ points, faces, partitions, modes }) => {
  const [coordinates, corners] = [points, faces].map((list) => list.split(" ").map(Number));
  return coordinates.length % 3 === 0 && corners.length % 4 === 0 &&
    corners.every((point) => point >= 0 && 3 * point < coordinates.length) &&
    partitions.every(({ parts }) => 4 * parts.split(" ").length === corners.length) &&
    modes.every(({ motion }) => motion.split(" ").length === coordinates.length);
}, "The lists of the mesh do not fit each other");

const pictures = z.object({ sparsity: z.array(sparsity), mesh: meshPicture.optional() });

/** Methods against the reference, on one problem. */
const comparison = z.object({
  type: z.literal("comparison"),
  ...studyIdentity,
  problem: z.object({
    name: z.string(),
    kind: z.string(),
    order: z.number(),
    nonzeros: z.number(),
    /** SHA-256 of the checked problem's data. */
    fingerprint: z.string(),
    notices: z.array(z.string()),
  }),
  count: z.number(),
  target: z.union([finiteValue, z.enum(["smallest", "largest"])]).optional(),
  /** Completes "The error is ...", where it is not that of the eigenvalues. */
  errorMeaning: z.string().optional(),
  /** Relative errors below this are rounding noise of the reference. */
  errorFloor: z.number(),
  reference: finishedCase,
  cases: z.array(z.union([finishedCase, abandonedCase])),
  /** Figures of several runs together. A curve that is labelled by a method's id is that method's. */
  figures: z.array(figure).optional(),
  fits: z.array(convergenceFit),
  pictures: pictures.optional(),
});

/** A further target of a row: the most for a quantity, or with a baseline for its ratio to that entrant's. */
const aim = z.object({
  quantity: z.enum(["seconds", "peakBytes", "entries"]),
  baseline: z.string().optional(),
  most: z.number(),
  value: z.number().optional(),
});

/** One program's time on one piece of work. */
const timingRow = z.object({
  work: z.string(),
  entrant: z.string(),
  status: z.enum(["measured", "missing", "failed"]),
  /** Versions and settings, or why there is no measurement. */
  note: z.string().optional(),
  /** The median of `samples`. */
  seconds: z.number().optional(),
  samples: z.array(z.number()).optional(),
  interval: medianInterval.optional(),
  gigaflops: z.number().optional(),
  peakBytes: z.number().optional(),
  /** The relative difference of its answer from the baseline's or the closed form; `method` says which. */
  error: z.number().optional(),
  /** Its `error` comes from the portable back end alone, and so is the same in every run. */
  portable: z.boolean().optional(),
  /** That of the problem that it solved. */
  fingerprint: z.string().optional(),
  /** The entrant that this row is measured against, and this time over that one. */
  baseline: z.string().optional(),
  ratio: z.number().optional(),
  /** The largest ratio, and the most memory, that we aim at. */
  targetRatio: z.number().optional(),
  targetBytes: z.number().optional(),
  /** Those of the Cholesky factor that its ordering gives. */
  entries: z.number().optional(),
  aims: z.array(aim).optional(),
});

/** Programs against each other, in one run. */
const timing = z.object({
  type: z.literal("timing"),
  ...studyIdentity,
  /** How the rows were measured, in whole sentences. */
  method: z.string(),
  rows: z.array(timingRow),
});

const status = z.enum(["converged", "unconverged", "refused", "failed"]);

/** What each method spent on each of several problems. Only a converged run has costs. */
const performanceProfile = z.object({
  type: z.literal("profile"),
  ...studyIdentity,
  problems: z.array(z.object({
    name: z.string(),
    runs: z.array(z.object({
      method: z.string(),
      status,
      seconds: z.number().optional(),
      /** Operator products and solves. */
      applications: z.number().optional(),
    })),
  })),
});

/** `label` tells apart the entrants of one method. */
const sweepEntrant = { method: z.string(), label: z.string().optional() };

const sweepSeries = z.object({
  ...sweepEntrant,
  points: z.array(z.object({ x: z.number(), y: z.number(), converged: z.boolean() })),
  /** y = coefficient * x^exponent, through the converged points. */
  fit: z.object({ exponent: z.number(), coefficient: z.number(), rSquared: z.number() }).optional(),
});

/** Measured quantities against a parameter. */
const sweep = z.object({
  type: z.literal("sweep"),
  ...studyIdentity,
  description: z.string(),
  parameter: z.string(),
  quantities: z.array(z.object({
    label: z.string(),
    /** It depends on time or memory, and so differs from run to run. */
    timed: z.boolean().optional(),
    series: z.array(sweepSeries),
    /** From `at` on, the series of index `lower` lies below that of index `higher`. */
    crossings: z.array(z.object({ lower: z.number(), higher: z.number(), at: z.number() })),
  })),
  shortfalls: z.array(z.object({ ...sweepEntrant, at: z.number(), status, message: z.string() })),
  /** The problem at each value of the parameter. */
  problems: z.array(z.object({
    at: z.number(),
    name: z.string(),
    kind: z.string().optional(),
    fingerprint: z.string(),
    errorFloor: z.number().optional(),
  })).optional(),
  /** The options, error and cost of every run that gave an answer. */
  runs: z.array(
    finishedCase.pick({ options: true, defaults: true, status: true, worstError: true })
      .extend({ ...sweepEntrant, at: z.number(), work, measurement: measurement.optional() }),
  ).optional(),
});

/** A study that gave nothing, because its problem could not be built or its reference gave no answer. */
const abandonedStudy = z.object({
  type: z.literal("abandoned"),
  ...studyIdentity,
  cause: cause.optional(),
  message: z.string(),
});

/** What was asked for: with `settings`, enough to run it again. */
export const jobSchema = z.discriminatedUnion("type", [
  z.object({ type: z.literal("bench"), suites: z.array(z.string()), profile: z.enum(PROFILES) }),
  z.object({
    type: z.literal("compare"),
    inputs: z.array(z.string()),
    /** Where relative inputs started. Absent for a dataset. */
    folder: z.string().optional(),
    kind: z.string().optional(),
    keep: z.array(z.string()).readonly().optional(),
    masters: z.array(z.string()).readonly().optional(),
    labels: z.string().optional(),
    methods: z.array(z.string()).optional(),
    count: z.number().optional(),
    target: comparison.shape.target,
    settings: z.record(z.string(), z.json()).optional(),
  }),
]);

const environment = z.object({
  ritz: z.string(),
  commit: z.string().optional(),
  /** SHA-256 of the source that computes, with the `plugins`. */
  code: z.string().optional(),
  deno: z.string(),
  os: z.string(),
  cpu: z.string(),
  cores: z.number(),
  memoryBytes: z.number(),
});

const settings = z.object({
  backend: z.string(),
  backendDescription: z.string(),
  threads: z.number(),
  seed: z.number(),
  profile: z.string().optional(),
  /** Timed runs of each case. Absent where the harness chose, by the time that each takes. */
  repeats: z.number().optional(),
  /** For one run of one case. Absent where cases were not isolated. */
  limits: z.object({ seconds: z.number(), bytes: z.number() }).optional(),
  /** The URLs of the plug-ins, which every process of the run loaded. */
  plugins: z.array(z.string()).optional(),
  /** SHA-256 of the content of each of them, with its local imports and files. */
  pluginFingerprints: z.array(z.string()).optional(),
});

/** A fixed piece of work that uses none of our kernels. Its time tells the speed of the machine. */
const calibration = z.object({
  kernel: z.string(),
  /** The median of `samples`. */
  seconds: z.number(),
  samples: z.array(z.number()),
  interval: medianInterval.optional(),
});

/** A run that was split. The record is whole once `parts` has every index from 1 to `count`. */
const shards = z.object({
  count: z.number(),
  /** Every plan of the whole run. One without a `shard` is a performance profile, which the merge makes. */
  plans: z.array(
    z.object({ suite: z.string(), id: z.string(), title: z.string(), shard: z.number().optional() }),
  ),
  /** The shards in this record, and where each ran. */
  parts: z.array(z.object({ index: z.number(), created: z.string(), environment, settings })),
});

const runRecord = z.object({
  format: z.literal("ritz-run"),
  version: z.literal(RECORD_VERSION),
  title: z.string(),
  /** ISO 8601. */
  created: z.string(),
  /** The arguments after `ritz`. */
  command: z.array(z.string()),
  job: jobSchema.optional(),
  environment,
  settings,
  calibration: calibration.optional(),
  shards: shards.optional(),
  studies: z.array(
    z.discriminatedUnion("type", [comparison, timing, performanceProfile, sweep, abandonedStudy]),
  ),
});

/** The schema of what a ledger too says of its run. */
export const provenance = runRecord.pick({ created: true, command: true, environment: true, settings: true });

export type FinishedCase = z.infer<typeof finishedCase>;
export type AbandonedCase = z.infer<typeof abandonedCase>;
export type Case = FinishedCase | AbandonedCase;
export type ConvergenceFit = z.infer<typeof convergenceFit>;
export type Comparison = z.infer<typeof comparison>;
export type Aim = z.infer<typeof aim>;
export type TimingRow = z.infer<typeof timingRow>;
export type Timing = z.infer<typeof timing>;
export type StoredFigure = z.infer<typeof figure>;
export type Sparsity = z.infer<typeof sparsity>;
export type MeshPicture = z.infer<typeof meshPicture>;
export type Pictures = z.infer<typeof pictures>;
export type PerformanceProfile = z.infer<typeof performanceProfile>;
export type SweepSeries = z.infer<typeof sweepSeries>;
export type Sweep = z.infer<typeof sweep>;
export type AbandonedStudy = z.infer<typeof abandonedStudy>;
export type Interval = z.infer<typeof medianInterval>;
export type Measurement = z.infer<typeof measurement>;
export type Cause = z.infer<typeof cause>;
export type Job = z.infer<typeof jobSchema>;
export type Shards = z.infer<typeof shards>;
export type Study = RunRecord["studies"][number];
export type RunRecord = z.infer<typeof runRecord>;

/** Whether a case has an answer. */
export function isFinished(run: Case): run is FinishedCase {
  return run.status === "converged" || run.status === "unconverged";
}

/** The JSON Schema of a record, as published in docs/run-record.schema.json. It allows further fields. */
export function recordJsonSchema(): object {
  const title = `Ritz run record, version ${RECORD_VERSION}`;
  return { ...z.toJSONSchema(runRecord, { io: "input", reused: "ref" }), title };
}

/** Checks parsed JSON against the schema. `source` names it in messages. */
export function parseRecord(json: unknown, source: string): RunRecord {
  return parseVersioned(runRecord, "run record", json, source);
}
