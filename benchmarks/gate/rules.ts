/** When the accuracy, the convergence or the counted work of a case has changed. */
import { ERROR_FACTOR, NEGLIGIBLE_ERROR } from "../record/reproducible.ts";
import type { GatedCase, Group } from "./baseline.ts";
import type { Finding } from "./outcome.ts";

/** A quantity has grown once it exceeds `factor` times its old value, plus `slack`. */
interface Margin {
  factor: number;
  slack: number;
}

/** How far each quantity may move without a finding. */
export type Margins = Record<"error" | "residual" | "work" | "rate" | "order", Margin>;

/**
 * For runs that give the same bits while the code is the same. The margins are for harmless edits, such as another
 * order of summation. A solver's last residual lands anywhere under its tolerance, so only a far larger one counts.
 */
export const TIGHT: Margins = {
  error: { factor: 1.1, slack: 1e-12 },
  residual: { factor: 10, slack: 1e-10 },
  work: { factor: 1.05, slack: 0 },
  rate: { factor: 1.1, slack: 0.05 },
  order: { factor: 1.25, slack: 0.1 },
};

/** For runs whose rounding or random starts differ. */
export const WIDE: Margins = {
  error: { factor: ERROR_FACTOR, slack: NEGLIGIBLE_ERROR },
  residual: { factor: 100, slack: NEGLIGIBLE_ERROR },
  work: { factor: 1.5, slack: 2 },
  rate: { factor: 1.25, slack: 0.1 },
  order: { factor: 2, slack: 0.1 },
};

/** The error floor is an estimate, so rounding may exceed it somewhat. */
const FLOORS_OF_NOISE = 10;

const COUNTS = ["size", "products", "factorisations", "solves", "iterations"] as const;
const RANK = { converged: 0, unconverged: 1, refused: 2, failed: 3 };

function exceeds(value: number, other: number, { factor, slack }: Margin): boolean {
  return value - other > (factor - 1) * Math.abs(other) + slack;
}

/** The finding on a quantity of which less is better, or more if it is a rate. */
function moved(aspect: Finding["aspect"], name: string, old: number, now: number, margin: Margin): Finding[] {
  const rose = exceeds(now, old, margin);
  if (!rose && !exceeds(old, now, margin)) return [];
  const [from, to] = [old, now].map((x) => aspect === "accuracy" && x % 1 !== 0 ? x.toExponential(2) : x);
  const text = `${name} ${rose ? "rose" : "fell"} from ${from} to ${to}`;
  return [{ change: rose === (aspect === "rate") ? "better" : "worse", aspect, text }];
}

/** A slope also flattens when its start improves, and an improvement must not fail. */
function excused(findings: Finding[], excuse: string | false): Finding[] {
  return findings.map((finding) =>
    excuse && finding.change === "worse"
      ? { ...finding, change: "other", text: `${finding.text}, ${excuse}` }
      : finding
  );
}

function statusFindings(old: GatedCase, now: GatedCase): Finding[] {
  const [from, to] = [old, now].map(({ status }) => status ?? "converged" as const);
  const change = from === "missing" || to === "missing"
    ? "other"
    : RANK[to] > RANK[from]
    ? "worse"
    : "better";
  const text = `was ${from}, and is ${to}${now.message ? `: ${now.message}` : ""}`;
  return from === to ? [] : [{ change, aspect: "status", text }];
}

function accuracyFindings(old: GatedCase, now: GatedCase, floor: number, margins: Margins): Finding[] {
  const noisy = { ...margins.error, slack: Math.max(margins.error.slack, FLOORS_OF_NOISE * floor) };
  const lost = (text: string): Finding[] => [{ change: "worse", aspect: "accuracy", text }];
  const measured = (name: "error" | "residual", margin: Margin): Finding[] => {
    if (old[name] === undefined) return [];
    if (now[name] === undefined) return lost(`its ${name} is no longer known`);
    return moved("accuracy", name, old[name], now[name], margin);
  };
  return [
    ...measured("error", noisy),
    ...measured("residual", margins.residual),
    ...moved("accuracy", "missing and spurious values", old.wrong ?? 0, now.wrong ?? 0, {
      factor: 1,
      slack: 0,
    }),
    ...old.certified && !now.certified ? lost("it is no longer certified") : [],
  ];
}

/** All but time. `floor` is the error below which the reference cannot judge. */
export function caseFindings(old: GatedCase, now: GatedCase, floor: number, margins: Margins): Finding[] {
  // The costs of answers of different standing say nothing about each other.
  if (old.status !== now.status) return statusFindings(old, now);
  const order = old.order === undefined || now.order === undefined
    ? []
    : moved("rate", "order of convergence", old.order, now.order, margins.order);
  return [
    ...accuracyFindings(old, now, floor, margins),
    ...excused(order, (now.iterations ?? 0) < (old.iterations ?? 0) && "in fewer iterations"),
    ...COUNTS.flatMap((name) => moved("work", name, old[name] ?? 0, now[name] ?? 0, margins.work)),
  ];
}

type Rate = NonNullable<Group["rates"]>[string];

/** A method's rate of convergence, given the findings on its cases. */
export function rateFindings(
  old: Rate,
  now: Rate | undefined,
  ofCases: Finding[],
  margins: Margins,
): Finding[] {
  // A size leaves the fit when its error reaches the floor, or for a reason that its own case reports.
  if (!now || String(old.sizes) !== String(now.sizes)) {
    return [{ change: "other", aspect: "rate", text: "it is no longer fitted to the same sizes" }];
  }
  const improved = ofCases.some(({ change, aspect }) => change === "better" && aspect === "accuracy");
  return excused(moved("rate", "rate", old.rate, now.rate, margins.rate), improved && "as errors fell");
}
