/** Measures methods along a parameter, such as the size of a problem. */
import { loadDataset } from "../datasets/catalogue.ts";
import { findMethod } from "../src/methods.ts";
import { type Harness, measure } from "./measure/measure.ts";
import { here, type Lineup, type Venue } from "./measure/stage.ts";
import { Casualty } from "./process/limits.ts";
import type { Quantity } from "./quantities.ts";
import { type Case, type FinishedCase, isFinished, type Sweep, type SweepSeries } from "./record/schema.ts";
import { fitPowerLaw } from "./statistics/power_law.ts";
import type { SweepPlan } from "./suite.ts";

type Entrant = SweepPlan["entrants"][number];
type Outcome = { entrant: Entrant; at: number; run: Case };

/** Who runs at a value. A reference goes first, so that the others can be scored. */
function entrantsAt({ entrants }: SweepPlan, at: number): Entrant[] {
  return entrants.filter(({ upTo = Infinity }) => at <= upTo)
    .sort((a, b) => Number(b.method === "reference") - Number(a.method === "reference"));
}

/** The problem and the entrants at one value. */
export async function sweepLineup(plan: SweepPlan, at: number): Promise<Lineup> {
  const source = plan.problem(at), { count, target } = plan;
  const { problem, exact } = typeof source === "string" ? await loadDataset(source) : source;
  const trials = entrantsAt(plan, at).map(({ method, settings }) => (
    { method: findMethod(method, problem.kind), settings: settings?.(at) ?? {}, primary: false }
  ));
  const reference = trials[0]?.method.role === "reference" ? trials.shift() : undefined;
  return { problem, exact, count, target, reference, trials: () => trials };
}

/** Whether a quantity of this run would be another on a slower machine that needs more memory. */
function isTimed({ of }: Quantity, run: FinishedCase): boolean {
  const raise = (value: number): number => 1 + 3 * value;
  const raised = <T>(data: T): T =>
    JSON.parse(JSON.stringify(data ?? {}), (_, value) => typeof value === "number" ? raise(value) : value);
  const { work, measurement, history } = run;
  return !Object.is(
    of(run),
    of({
      ...run,
      work: { ...work, seconds: raise(work.seconds), phases: raised(work.phases) },
      measurement: raised(measurement),
      history: history?.map((step) => ({ ...step, seconds: raise(step.seconds) })),
    }),
  );
}

function usable({ points }: Pick<SweepSeries, "points">): SweepSeries["points"] {
  return points.filter(({ x, y, converged }) => converged && x > 0 && y > 0);
}

/** Where two curves change places, between measured points on logarithmic axes. More than once is noise. */
function crossing(
  a: SweepSeries,
  b: SweepSeries,
  first: number,
  second: number,
): Sweep["quantities"][number]["crossings"] {
  const gaps = usable(a).flatMap(({ x, y }) => {
    const other = usable(b).find((point) => point.x === x);
    return other && other.y !== y ? [{ x, gap: Math.log(y / other.y) }] : [];
  });
  const [k, again] = [...gaps.keys()].filter((k) => k > 0 && gaps[k].gap * gaps[k - 1].gap < 0);
  if (k === undefined || again !== undefined) return [];
  const [from, to] = [gaps[k - 1], gaps[k]];
  const at = from.x * Math.exp(Math.log(to.x / from.x) * from.gap / (from.gap - to.gap));
  return [to.gap < 0 ? { lower: first, higher: second, at } : { lower: second, higher: first, at }];
}

function curvesOf(
  quantity: Quantity,
  entrants: readonly Entrant[],
  outcomes: Outcome[],
): Sweep["quantities"][number] {
  const series = entrants.map((own): SweepSeries => {
    const points = outcomes.filter(({ entrant }) => entrant === own).flatMap(({ at, run }) => {
      const y = isFinished(run) ? quantity.of(run) : undefined;
      return Number.isFinite(y) ? [{ x: at, y: y!, converged: run.status === "converged" }] : [];
    });
    const fit = quantity.fitted ? fitPowerLaw(usable({ points })) : undefined;
    return { method: own.method, label: own.label, points, fit };
  });
  const crossings = series.flatMap((a, i) =>
    series.flatMap((b, j) => quantity.fitted && i < j ? crossing(a, b, i, j) : [])
  );
  const timed = outcomes.some(({ run }) => isFinished(run) && isTimed(quantity, run));
  return { label: quantity.label, timed, series, crossings };
}

/** Runs each entrant at each value. One that throws, dies or falls short is listed, and the others go on. */
export async function runSweep(
  plan: SweepPlan,
  harness: Harness = {},
  venueAt = (at: number): Venue => here(() => sweepLineup(plan, at)),
): Promise<Sweep> {
  const { id, title, description, parameter, entrants } = plan, { step, onProgress } = harness;
  const values = plan.values.toSorted((a, b) => a - b),
    outcomes: Outcome[] = [],
    problems: Sweep["problems"] = [];
  for (const [k, at] of values.entries()) {
    const entered = entrantsAt(plan, at);
    let runs: Case[];
    try {
      const { problem, errorFloor, reference, cases } = await measure(venueAt(at), "sweep", {
        ...harness,
        cachedTime: false,
        step: step && ((key, work) => step(`${k}/${key}`, work)),
        onProgress: ({ phase, done = 0 }) =>
          onProgress?.({ phase: `${parameter} ${at}: ${phase}`, done: k + done, total: values.length }),
      });
      const { name, kind, fingerprint } = problem;
      problems.push({ at, name, kind, fingerprint, errorFloor });
      runs = reference ? [reference, ...cases] : cases;
    } catch (error) {
      if (!(error instanceof Casualty)) throw error;
      const message = `The problem could not be built. ${error.message}`;
      runs = entered.map(({ method }) => ({
        method,
        options: {},
        primary: false,
        status: "failed",
        message,
      }));
    }
    outcomes.push(...runs.map((run, i) => ({ entrant: entered[i], at, run })));
  }
  const shortfalls = outcomes.flatMap(({ entrant: { method, label }, at, run }) =>
    run.status === "converged" ? [] : [{
      method,
      label,
      at,
      status: run.status,
      message: isFinished(run) ? run.notices.join(" ") : run.message,
    }]
  );
  const runs = outcomes.flatMap(({ entrant: { method, label }, at, run }) => {
    if (!isFinished(run)) return [];
    const { options, defaults, status, worstError, work, measurement } = run;
    return [{ method, label, at, options, defaults, status, worstError, work, measurement }];
  });
  const quantities = plan.quantities.map((quantity) => curvesOf(quantity, entrants, outcomes));
  return { type: "sweep", id, title, description, parameter, quantities, shortfalls, problems, runs };
}
