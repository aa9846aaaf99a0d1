/** Synthetic run records for the tests. Their numbers are made up, and simple enough to check by hand. */
import type {
  Case,
  Comparison,
  FinishedCase,
  RunRecord,
  Study,
  Timing,
} from "../benchmarks/record/schema.ts";

/** An answer with these errors, null at the rigid modes. Elastic mode k has a frequency of 10 k Hz. */
export function answer(
  method: string,
  errors: (number | null)[],
  seconds: number,
  changes: Partial<FinishedCase> = {},
): FinishedCase {
  const frequenciesHz = errors.map((error, i) => error === null ? 0 : 10 * (i + 1));
  const sizes = errors.flatMap((error) => error === null ? [] : [Math.abs(error)]);
  const phases = { partition: 0.1 * seconds, "static modes": 0.6 * seconds, eigensolve: 0.3 * seconds };
  return {
    method,
    options: {},
    primary: true,
    status: "converged",
    backend: "portable",
    eigenvalues: frequenciesHz.map((hz, i) => (2 * Math.PI * hz) ** 2 * (1 + (errors[i] ?? 0))),
    frequenciesHz,
    rigid: errors.map((error) => error === null),
    rigidBodyModes: errors.length - sizes.length,
    residuals: errors.map(() => 3e-15),
    errors,
    worstError: sizes.length > 0 ? Math.max(...sizes) : undefined,
    reducedOrder: 40,
    work: { seconds, phases, products: 120, factorisations: 2, solves: 80, iterations: 9 },
    notices: [],
    ...changes,
  };
}

/** Errors that grow with the square of the mode's number, up to `worst`. */
export function rising(worst: number, count = 12, rigid = 2): (number | null)[] {
  return Array.from({ length: count }, (_, i) => i < rigid ? null : worst * ((i + 1) / count) ** 2);
}

/** A study whose certified reference takes one second. */
export function comparison(cases: Case[], count = 12, rigid = 2): Comparison {
  const reference = answer("reference", rising(0, count, rigid), 1, {
    certified: true,
    errors: undefined,
    worstError: undefined,
    reducedOrder: undefined,
  });
  reference.work.phases = { factorisation: 0.25, Lanczos: 0.55, certificate: 0.2 };
  const problem = { name: "bracket", kind: "structure", order: 12345, nonzeros: 456789 };
  return {
    type: "comparison",
    id: "bracket",
    title: "A bracket",
    problem: { ...problem, fingerprint: "0123456789abcdef".repeat(4), notices: [] },
    count,
    errorFloor: 1e-12,
    reference,
    cases,
    fits: [],
  };
}

/** Four methods at three sizes each, whose errors follow power laws exactly. */
export function fourMethods(): Comparison {
  const laws = [
    { method: "guyan", rate: 1, worst: 0.2, seconds: 0.25 },
    { method: "irs", rate: 2, worst: 4e-3, seconds: 0.5 },
    { method: "craig-bampton", rate: 1.5, worst: 5e-4, seconds: 0.8 },
    { method: "enhanced-craig-bampton", rate: 4, worst: 2e-7, seconds: 1.5 },
  ];
  const orders = [20, 40, 80];
  const cases = laws.flatMap(({ method, rate, worst, seconds }) =>
    orders.map((order) => {
      const error = worst * (40 / order) ** rate;
      const guarded = { estimatedErrors: rising(0.8 * error), errorBounds: rising(3 * error) };
      return answer(method, rising(error), seconds * order / 40, {
        primary: order === 40,
        options: order === 40 ? {} : { order },
        reducedOrder: order,
        ...(method === "craig-bampton" &&
          { ...guarded, details: { interfaceSize: 12, modesPerPart: [14, 14] } }),
      });
    })
  );
  const fits = laws.map(({ method, rate, worst }) => ({
    method,
    rate,
    coefficient: worst * 40 ** rate,
    rSquared: 1,
    orders,
  }));
  return { ...comparison(cases), fits };
}

/** Two pieces of work: one with a target missed, and one whose baseline is missing. */
export function timing(): Timing {
  const ours = { status: "measured", baseline: "Peer", targetBytes: 2e9 } as const;
  return {
    type: "timing",
    id: "peers",
    title: "Beside a peer",
    method: "Each program ran three times on the same matrices.",
    rows: [
      {
        work: "a solid",
        entrant: "Peer",
        status: "measured",
        seconds: 8,
        samples: [7.5, 8, 9],
        peakBytes: 6.5e8,
      },
      { ...ours, work: "a solid", entrant: "native", seconds: 4, ratio: 0.5, targetRatio: 1, peakBytes: 9e8 },
      {
        ...ours,
        work: "a solid",
        entrant: "portable",
        seconds: 20,
        ratio: 2.5,
        targetRatio: 2,
        peakBytes: 3e9,
      },
      { work: "a membrane", entrant: "Peer", status: "missing", note: "It is not installed." },
      {
        ...ours,
        work: "a membrane",
        entrant: "native",
        seconds: 0.03,
        targetRatio: 1,
        peakBytes: 1e8,
        error: 2e-13,
      },
    ],
  };
}

/** A record of these studies. */
export function record(...studies: Study[]): RunRecord {
  return {
    format: "ritz-run",
    version: 1,
    title: "A synthetic run",
    created: "2001-02-03T04:05:06.000Z",
    command: ["compare", "my K.mtx", "M.mtx"],
    environment: { ritz: "0.0.0", deno: "2.0.0", os: "linux", cpu: "Some CPU", cores: 4, memoryBytes: 16e9 },
    settings: { backend: "portable", backendDescription: "WebAssembly SIMD", threads: 1, seed: 7 },
    studies,
  };
}

/** Studies at the edges of what a record can hold, each with the number of charts that it should get. */
export function edgeCases(): { study: Comparison; charts: number }[] {
  const refused: Case = {
    method: "guyan",
    options: {},
    primary: true,
    status: "refused",
    message: "Too small.",
  };
  const one = answer("irs", [1e-3], 2, { estimatedErrors: [2e-3] });
  const many = ["amls", "enhanced-amls", "algebraic-substructuring", "mine"]
    .map((method, i) => answer(method, rising(10 ** (-2 * i), 500, 6), 1 + i));
  const edges: [string, Comparison, number][] = [
    ["No cases", comparison([]), 1],
    ["All refused", comparison([refused, { ...refused, method: "irs" }]), 1],
    ["One mode", comparison([one], 1, 0), 4],
    ["Only rigid modes", comparison([answer("irs", rising(0, 3, 3), 2)], 3, 3), 1],
    ["500 modes", comparison(many, 500, 6), 4],
    ["Exact", comparison([answer("irs", rising(0), 2), answer("guyan", rising(1e-14), 0.5)]), 4],
  ];
  return edges.map(([title, study, charts]) => ({ study: { ...study, title }, charts }));
}

/** The run, with an interval of 10% on each side of its time. */
export function repeated(run: FinishedCase, confidence = 0.97): FinishedCase {
  const [low, high] = [0.9 * run.work.seconds, 1.1 * run.work.seconds];
  return {
    ...run,
    measurement: { samples: [low, run.work.seconds, high], interval: { low, high, confidence } },
  };
}
