import { membraneEigenvalues } from "../../datasets/membrane.ts";
import { denoProgram } from "../peers/catalogue.ts";
import { command } from "../peers/tasks.ts";
import type { MethodPlan, PeerPlan, Suite } from "../suite.ts";

type Contest = MethodPlan["contests"][number];

const membranes = { dataset: "membrane:400x250", count: 50, hasClosedForm: true };
const small = { name: "100,000 DOFs" };
const large = { name: "1,000,000 DOFs", dataset: "membrane:1250x800", baseline: small.name };
const amls = { method: "amls", settings: { totalModes: 1000 } };

const referenceGrowth: Contest = {
  work: "50 modes of a membrane by the reference",
  ...{ ...membranes, tolerance: 1e-8 },
  entrants: [{ ...small, method: "reference" }, {
    ...{ ...large, method: "reference", targetRatio: 20 },
    aims: [{ quantity: "peakBytes", baseline: small.name, most: 13 }],
  }],
};

const amlsGrowth: Contest = {
  work: "50 modes of a membrane by AMLS, to 5%",
  ...{ ...membranes, tolerance: 0.05 },
  entrants: [{ ...small, ...amls }, { ...large, ...amls }],
};

function byThreads(method: string, settings = {}): Contest["entrants"] {
  return [
    { name: "one thread", method, settings, threads: 1 },
    { name: "two threads", method, settings, threads: 2, baseline: "one thread", targetRatio: 1 / 1.6 },
  ];
}

function allEigenvalues(work: string, n: number, method: string): Contest {
  const dataset = `known-spectrum:${n}`;
  return {
    work: `${work} of ${dataset}`,
    ...{ dataset, count: n * n, tolerance: 1e-8, hasClosedForm: true },
    entrants: byThreads(method),
  };
}

const threadGains: Contest[] = [
  {
    work: "Craig-Bampton: the constraint and substructure modes of ring-full:8",
    ...{
      dataset: "ring-full:8",
      count: 20,
      tolerance: 1e-2,
      phases: ["constraint modes", "substructure modes"],
    },
    entrants: byThreads("craig-bampton", { cutoffHz: 25_000 }),
  },
  // Each thread compiles the code for itself, which a run of a few seconds does not repay.
  ...[40, 64].map((n) => allEigenvalues("Homotopy: all paths", n, "fiber-homotopy")),
  ...[60, 80].map((n) => allEigenvalues("Alternating method: all indices", n, "alternating")),
];

const startUp: PeerPlan = {
  type: "peers",
  id: "growth/start-up",
  title: "Start-up of the command line",
  description:
    "A time is that of the whole process, after a run that fills Deno's cache. The error is the largest " +
    "relative difference of an eigenvalue from the closed form.",
  repeats: 5,
  tasks: [
    command(["--help"]),
    command(["solve", "membrane:6x5", "--count", "3", "--json"], membraneEigenvalues(6, 5, 3)),
  ],
  entrants: [{
    name: "Ritz",
    program: denoProgram("command_line.ts", []),
    aims: [{ quantity: "seconds", most: 0.5 }],
  }],
};

/** How time and memory go with size and with threads. The profile sets the repeats only. */
export const growth: Suite = {
  id: "growth",
  summary: "From 100,000 to 1,000,000 DOFs, two threads against one, and the start-up of the command line",
  plans(profile) {
    const repeats = { quick: 1, paper: 3, large: 5 }[profile];
    const plan = (name: string, title: string, contests: Contest[]): MethodPlan => (
      {
        type: "methods",
        id: `growth/${name}`,
        title,
        contests: contests.map((contest) => ({ ...contest, repeats })),
      }
    );
    return [
      plan("reference", "The reference at ten times the size", [referenceGrowth]),
      plan("amls", "AMLS at ten times the size", [amlsGrowth]),
      plan("threads", "Two threads against one", threadGains),
      startUp,
    ];
  },
};
