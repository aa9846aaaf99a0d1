/** Studies as tables for the terminal. */
import {
  type Case,
  type Comparison,
  type FinishedCase,
  isFinished,
  type PerformanceProfile,
  type Study,
  type Sweep,
  type SweepSeries,
  type Timing,
  type TimingRow,
} from "../../benchmarks/record/schema.ts";
import { cachedNote } from "../../reports/comparison/cases.ts";
import { counted, optional } from "../../reports/format.ts";
import { standings, wins } from "../../reports/profile/standings.ts";
import { crossingSentences } from "../../reports/sweep/findings.ts";
import { aimTarget, memoryTarget, type Target, timeTarget } from "../../reports/timing/findings.ts";
import { wordsFor } from "../../reports/words.ts";
import { printable, rounded, settingsText, small, table } from "./terminal.ts";

function ifFinished<T>(cell: (run: FinishedCase) => T): (run: Case) => T | undefined {
  return (run) => isFinished(run) ? cell(run) : undefined;
}

function megabytes(bytes?: number): number | undefined {
  return bytes && Math.round(bytes / 1e6);
}

function comparisonText(study: Comparison): string[] {
  const { title, problem, count, errorFloor, errorMeaning, reference, cases, fits } = study;
  const rows = [reference, ...cases], words = wordsFor(problem.kind);
  const reduces = rows.some(ifFinished(({ reducedOrder }) => reducedOrder));
  const iterates = cases.some(ifFinished(({ history }) => history));
  const runs = table(rows, [
    { heading: "Method", left: true, cell: ({ method }, i) => method === rows[i - 1]?.method ? "" : method },
    {
      heading: "Options",
      left: true,
      cell: (run) => run === reference ? "" : settingsText(run.options) || "defaults",
    },
    {
      heading: "Order",
      cell: ifFinished(({ reducedOrder, details }) =>
        reduces ? reducedOrder ?? Number(details?.dofs ?? problem.order) : undefined
      ),
    },
    {
      heading: "Worst error",
      cell: ifFinished(({ worstError }) =>
        worstError !== undefined && worstError <= errorFloor
          ? "< floor"
          : errorMeaning
          ? worstError?.toPrecision(6)
          : small(worstError)
      ),
    },
    { heading: "Iterations", cell: ifFinished(({ work }) => iterates ? work.iterations : undefined) },
    { heading: "Products", cell: ifFinished(({ work }) => iterates ? work.products : undefined) },
    { heading: "Solves", cell: ifFinished(({ work }) => iterates ? work.solves : undefined) },
    {
      heading: "Seconds",
      cell: ifFinished(({ work, measurement }) =>
        `${measurement?.cachedAt ? "cached " : ""}${work.seconds.toFixed(3)}`
      ),
    },
    {
      heading: "Runs",
      cell: ifFinished(({ measurement }) => measurement?.cachedAt ? 0 : measurement?.samples.length),
    },
    {
      heading: "Peak MB",
      cell: ifFinished(({ measurement }) => megabytes(measurement?.peakBytes)),
    },
    {
      heading: "Status",
      left: true,
      cell: (run) => {
        if (run.status !== "converged") return "cause" in run && run.cause || run.status;
        return run.certified === undefined ? "" : run.certified ? "certified" : "not certified";
      },
    },
  ]);
  const rates = fits.map(({ method, rate, rSquared, offset }) =>
    `${method}: error ~ ${offset ? `(order - ${offset})` : "order"}^${(-rate).toFixed(2)} (R^2 = ${
      rSquared.toFixed(2)
    })`
  );
  const values = count > 0 ? `, ${counted(count, words.value)}` : "";
  const meaning = errorMeaning
    ? `The error is ${errorMeaning}.`
    : `Errors are relative, of the ${words.value === "mode" ? "eigenvalue" : words.value}s.`;
  const rigid = reference.rigidBodyModes ? `, ${reference.rigidBodyModes} of them rigid` : "";
  return [
    `${printable(title)}: ${words.size(problem.order)}${values}${rigid}`,
    runs,
    [`${meaning} The floor of rounding is ${small(errorFloor)}.`, ...rates]
      .join("\n"),
  ];
}

function targetText({ limit, verdict }: Target): string {
  return `${limit} ${verdict}`;
}

function timingText({ title, rows }: Timing): string[] {
  const columns = table<TimingRow>(rows, [
    { heading: "Work", left: true, cell: ({ work }, i) => work === rows[i - 1]?.work ? "" : work },
    { heading: "Entrant", left: true, cell: ({ entrant }) => entrant },
    { heading: "Seconds", cell: ({ status, seconds }) => status === "measured" ? rounded(seconds) : status },
    { heading: "GFLOP/s", cell: ({ gigaflops }) => rounded(gigaflops) },
    { heading: "Error", cell: ({ error }) => small(error) },
    { heading: "Ratio", cell: ({ ratio }) => rounded(ratio) },
    { heading: "Against", left: true, cell: ({ baseline }) => baseline },
    { heading: "Target", left: true, cell: (row) => optional(timeTarget(row), targetText) },
    { heading: "Peak MB", cell: ({ peakBytes }) => megabytes(peakBytes) },
    {
      heading: "Memory target",
      left: true,
      cell: (row) => optional(memoryTarget(row), targetText),
    },
    { heading: "Factor entries", cell: ({ entries }) => entries },
  ]);
  const aims = rows.flatMap((row) => (row.aims ?? []).map((aim) => ({ ...row, ...aimTarget(aim) })));
  const further = table<typeof aims[number]>(aims, [
    { heading: "Work", left: true, cell: ({ work }, i) => work === aims[i - 1]?.work ? "" : work },
    { heading: "Entrant", left: true, cell: ({ entrant }) => entrant },
    { heading: "Quantity", left: true, cell: ({ subject }) => subject },
    { heading: "Measured", cell: ({ measured }) => measured },
    { heading: "Target", left: true, cell: targetText },
  ]);
  return [
    title,
    columns,
    ...aims.length > 0 ? [further] : [],
    "A ratio is the entrant's time over the other's. A target is the most that we aim at.",
  ];
}

function profileText(study: PerformanceProfile): string[] {
  const columns = table(standings(study, "seconds"), [
    { heading: "Method", left: true, cell: ({ method }) => method },
    { heading: "Took on", cell: ({ attempted }) => attempted },
    { heading: "Solved", cell: ({ ratios }) => ratios.length },
    { heading: "Fastest on", cell: wins },
    { heading: "Worst time / fastest", cell: ({ ratios }) => rounded(ratios.at(-1)) },
  ]);
  return [`${study.title}: ${counted(study.problems.length, "problem")}`, columns];
}

function pointText({ y, converged }: SweepSeries["points"][number]): string {
  return `${y >= 1e9 ? small(y) : Number.isInteger(y) ? y : rounded(y)}${converged ? "" : "*"}`;
}

function sweepText({ title, parameter, quantities }: Sweep): string[] {
  const tables = quantities.map((quantity) => {
    const { label } = quantity, series = quantity.series.filter(({ points }) => points.length > 0);
    const values = [...new Set(series.flatMap(({ points }) => points.map(({ x }) => x)))].sort((a, b) =>
      a - b
    );
    const columns = table(series, [
      { heading: `${label} at ${parameter}`, left: true, cell: ({ method, label }) => label ?? method },
      ...values.map((at) => ({
        heading: `${at}`,
        cell: ({ points }: SweepSeries) => optional(points.find(({ x }) => x === at), pointText),
      })),
      { heading: "Exponent", cell: ({ fit }) => fit?.exponent.toFixed(2) },
    ]);
    const short = series.some(({ points }) => points.some(({ converged }) => !converged));
    return [columns, ...short ? ["Runs marked * fell short."] : [], ...crossingSentences(quantity)].join(
      "\n",
    );
  });
  return [title, ...tables];
}

function partsOf(study: Study): string[] {
  switch (study.type) {
    case "comparison":
      return comparisonText(study);
    case "profile":
      return profileText(study);
    case "sweep":
      return sweepText(study);
    case "timing":
      return timingText(study);
    case "abandoned":
      return [printable(`${study.title}: abandoned. ${study.message}`)];
  }
}

/** The heading, table and footnotes of a study. */
export function studyText(study: Study): string {
  return partsOf(study).join("\n\n").split("\n").map(printable).join("\n");
}

/** What the table has no room for: refusals, missing entrants, and the notices of the runs that stand for a method. */
export function studyNotices(study: Study): string[] {
  if (study.type === "profile" || study.type === "abandoned") return [];
  if (study.type === "sweep") {
    return study.shortfalls.filter(({ status }) => status !== "failed")
      .map(({ method, label, at, message }) =>
        `${label ?? method} at ${study.parameter} = ${at}: ${message}`
      );
  }
  if (study.type === "timing") {
    return study.rows.filter(({ status }) => status === "missing")
      .map(({ entrant, note }) => `${entrant} is missing. ${note}`);
  }
  const cached = cachedNote(study);
  const notices = [study.reference, ...study.cases].flatMap((run) => {
    if (!isFinished(run)) return run.status === "refused" ? [`${run.method} refused. ${run.message}`] : [];
    if (!run.primary) return [];
    return run.notices.filter((notice) => !study.problem.notices.includes(notice))
      .map((notice) => `${run.method}: ${notice}`);
  });
  return cached ? [`${cached} With --fresh it runs again.`, ...notices] : notices;
}
