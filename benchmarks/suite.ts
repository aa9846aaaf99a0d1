/** What a suite declares. It holds no timing and no HTML: `run_suites.ts` does the work. */
import type { BackendName } from "../src/linalg/backend/backend.ts";
import type { Settings, Target } from "../src/problems/method.ts";
import type { Problem } from "../src/problems/problem.ts";
import type { PromOptions } from "../src/reduction/parametric/nx_prom.ts";
import type { Exact } from "./measure/judge.ts";
import type { Program } from "./peers/program.ts";
import type { Task } from "./peers/tasks.ts";
import type { Profile } from "./profile.ts";
import type { Quantity } from "./quantities.ts";
import type { Entry } from "./timing/contest.ts";
import type { Kernel } from "./timing/kernels.ts";

/** Methods against the reference, on one dataset. */
export interface ComparisonPlan {
  type: "comparison";
  dataset: string;
  /** `all` is every method of the catalogue for the dataset's kind, and `solvers` leaves out its reductions. */
  methods: readonly string[] | "solvers" | "all";
  /** The methods of plug-ins do not join those listed. */
  closed?: boolean;
  count?: number;
  target?: Target;
  /** Options for those methods that have them. */
  settings?: Settings;
  /** The methods that must not fall short. The others count as baselines. By default each method says. */
  required?: readonly string[];
  /** These tell apart two plans on one dataset. */
  id?: string;
  title?: string;
}

/** A performance profile over the comparisons that come before it in its suite. It runs nothing itself. */
export interface ProfilePlan {
  type: "profile";
  id: string;
  title: string;
}

/** Quantities against a parameter of the problem or of the methods. */
export interface SweepPlan {
  type: "sweep";
  id: string;
  title: string;
  /** What is solved and what varies, in whole sentences. */
  description: string;
  /** As it reads on an axis and in a sentence: "order", "subdomains". */
  parameter: string;
  values: readonly number[];
  /** A dataset's name, or a problem. */
  problem(value: number): string | { problem: Problem; exact?: Exact };
  count?: number;
  target?: Target;
  /** Errors are measured only where `reference` is one of them. */
  entrants: readonly {
    method: string;
    /** In place of the method's name. */
    label?: string;
    settings?(value: number): Settings;
    /** The largest value at which it runs. */
    upTo?: number;
  }[];
  quantities: readonly Quantity[];
}

/** Dense kernels against each other: in this process, or as a `Program` that reads the matrices. */
export interface KernelPlan {
  type: "kernels";
  id: string;
  title: string;
  repeats: number;
  contests: readonly {
    kernel: Kernel;
    order: number;
    /** `all` is as many as the run has. */
    threads: 1 | "all";
    entrants: readonly (Entry & { engine: BackendName | "ml-matrix" | Program })[];
  }[];
}

/** Whole programs against each other, on the same files. */
export interface PeerPlan {
  type: "peers";
  id: string;
  title: string;
  repeats: number;
  /** What each side does and what its time covers, in whole sentences. */
  description: string;
  tasks: readonly Task[];
  entrants: readonly (Entry & { program: Program })[];
}

/** Our methods on large problems, with the peak memory of each. */
export interface MethodPlan {
  type: "methods";
  id: string;
  title: string;
  contests: readonly {
    work: string;
    dataset: string;
    count: number;
    /** The relative error above which a run has failed. */
    tolerance: number;
    repeats?: number;
    /** Answers are held against the dataset's closed form. Otherwise the entrant `reference` is added for that. */
    hasClosedForm?: boolean;
    /** In place of the run's. */
    backend?: BackendName;
    /** Only these phases count as an entrant's time. */
    phases?: readonly string[];
    /** Without `threads`, an entrant has as many as the run. A `dataset` of its own needs a closed form. */
    entrants:
      readonly (Entry & { method: string; settings?: Settings; threads?: number; dataset?: string })[];
  }[];
}

/** The online stage of parametric models against a full reanalysis, in this process. */
export interface OnlinePlan {
  type: "online";
  id: string;
  title: string;
  count: number;
  repeats: number;
  contests: readonly {
    dataset: string;
    /** The relative error of a frequency above which a run has failed. */
    tolerance: number;
    entrants: readonly (Entry & { settings: PromOptions })[];
  }[];
}

/** Readers of Matrix Market files against each other. */
export interface ReadingPlan {
  type: "reading";
  id: string;
  title: string;
  repeats: number;
  contests: readonly {
    work: string;
    /** Whether the entries come in no order. Otherwise they go by columns. */
    isScattered?: boolean;
    /** `targetMemoryRatio` is the most memory that we aim at, over that of the matrix. */
    entrants: readonly (Entry & { program: Program; megabytes: number; targetMemoryRatio?: number })[];
  }[];
}

/** What becomes one study of the run record. */
export type Plan =
  | ComparisonPlan
  | ProfilePlan
  | SweepPlan
  | KernelPlan
  | PeerPlan
  | ReadingPlan
  | MethodPlan
  | OnlinePlan;

/** A named benchmark. */
export interface Suite {
  id: string;
  summary: string;
  plans(profile: Profile): Plan[];
}
