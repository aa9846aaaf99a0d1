/** Synthetic studies of solvers for the tests. Their numbers are made up, and simple enough to check by hand. */
import type {
  Comparison,
  FinishedCase,
  PerformanceProfile,
  StoredFigure,
  Sweep,
} from "../benchmarks/record/schema.ts";
import { answer, comparison } from "./test_records.ts";

function circles(): StoredFigure {
  const angles = Array.from({ length: 65 }, (_, k) => k * Math.PI / 32);
  const curves = [1, 2].map((radius) => ({
    label: "Circles",
    x: angles.map((angle) => radius * Math.cos(angle)),
    y: angles.map((angle) => radius * Math.sin(angle)),
    style: "line" as const,
  }));
  return {
    title: "Paths",
    caption: "Two circles.",
    x: { label: "x" },
    y: { label: "y" },
    equalAxes: true,
    curves: [...curves, { label: "Centre", x: [0], y: [0], style: "points" }],
  };
}

/** A complex spectrum, which one solver finds and another does not. It gets 8 charts. */
export function solvers(): Comparison {
  const eigenvalues = [1, { re: 3, im: 4 }, { re: 3, im: -4 }];
  const plain = {
    frequenciesHz: undefined,
    rigid: undefined,
    rigidBodyModes: undefined,
    reducedOrder: undefined,
  };
  const historyOf = (residuals: number[]): FinishedCase["history"] =>
    residuals.map((residual, k) => (
      { iteration: k + 1, residual, converged: 0, products: 10 * (k + 1), seconds: (k + 1) / 8 }
    ));
  const study = comparison(
    [
      answer("jacobi-davidson", [1e-11, 1e-10, 1e-10], 0.5, {
        ...{ ...plain, eigenvalues, measuredOrder: 2, theoreticalOrder: 2, figures: [circles()] },
        history: historyOf([1e-1, 1e-2, 1e-4, 1e-8]),
        extra: {
          h2Error: 0.25,
          denominator: [1, 9.5],
          stationaryPoints: [{ pole: { re: -1, im: 2 }, error: 0.5 }],
        },
      }),
      answer("davidson", [1e-9, 1e-9, 1], 0.25, {
        ...{ ...plain, status: "unconverged", missing: 1, spurious: 1 },
        eigenvalues: [...eigenvalues.slice(0, 2), 6],
        history: historyOf([1e-1, 1e-2]),
      }),
    ],
    3,
    0,
  );
  return {
    ...study,
    problem: { ...study.problem, kind: "pencil" },
    target: { re: 2, im: 1 },
    reference: { ...study.reference, ...plain, eigenvalues, certified: undefined },
  };
}

/** Two methods that each win one of two problems; the second fails the other. */
export function performanceProfile(): PerformanceProfile {
  const solved = (method: string, seconds: number) =>
    ({ method, status: "converged", seconds, applications: 100 * seconds }) as const;
  const problems: PerformanceProfile["problems"] = [
    { name: "easy", runs: [solved("jacobi-davidson", 4), solved("lobpcg", 1)] },
    { name: "hard", runs: [solved("jacobi-davidson", 9), { method: "lobpcg", status: "unconverged" }] },
  ];
  return { type: "profile", id: "profile", title: "A profile", problems };
}

/** Times of n^2 and 20 n. */
export function sweep(): Sweep {
  const law = (method: string, coefficient: number, exponent: number) => ({
    method,
    points: [8, 16, 32].map((x) => ({ x, y: coefficient * x ** exponent, converged: true })),
    fit: { exponent, coefficient, rSquared: 1 },
  });
  return {
    type: "sweep",
    id: "sweep",
    title: "A sweep",
    description: "Random problems of order n.",
    parameter: "n",
    quantities: [{
      label: "Time (s)",
      series: [law("reference", 1, 2), law("alternating", 20, 1)],
      crossings: [{ lower: 1, higher: 0, at: 20 }],
    }],
    shortfalls: [{ method: "reference", at: 64, status: "refused", message: "Too large." }],
  };
}
