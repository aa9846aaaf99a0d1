/** Makes one attempt after another, until the roots that were found agree with the exact count. */
import { divide } from "../../linalg/complex.ts";
import type { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { qr } from "../../linalg/dense/qr.ts";
import { EPSILON } from "../../linalg/field.ts";
import { type Random, randomMatrix } from "../../linalg/random.ts";
import { sumOf } from "../../linalg/sums.ts";
import type { Monitor } from "../../problems/monitor.ts";
import type { Details } from "../../problems/result.ts";
import type { Tuple } from "../equations.ts";
import { countOf, jointEigenvalues } from "../joint_eigenvalues.ts";
import { sharpened } from "./contact.ts";
import { backwardError, type Change, changedBack, onCircle, type System, type Triple } from "./polynomial.ts";
import {
  affine,
  type Candidate,
  distinctSimple,
  finiteness,
  HORIZON,
  type Root,
  verifiedRoots,
} from "./verification.ts";

/** What the attempts of a run share. */
export interface Search {
  /** p and q, scaled. Candidates are in its variables. */
  readonly system: System;
  /** Those of the finite roots, descending. */
  readonly multiplicities: readonly number[];
  readonly newtonSteps: number;
  readonly clusterRadius: number;
  readonly monitor: Monitor;
}

/** One way to the roots. */
export interface Attempt {
  /** Completes "It was solved again ...". */
  readonly how: string;
  /** `readings` are lists of candidates, each of which is meant to hold all roots. The most likely comes first. */
  run(search: Search): { readings: Iterable<Candidate[]>; details: Details };
}

/** The best that the attempts gave. */
export interface Findings {
  readonly roots: readonly Root[];
  /** `merged` means that the total is right, but roots that rounding cannot separate are given as one. */
  readonly state: "complete" | "merged" | "incomplete";
  /** Of the last attempt. */
  readonly details: Details;
  /** The `how` of each attempt after the first. */
  readonly retries: readonly string[];
}

/** The backward error allowed to the centre of a cluster whose multiplicity the exact count has. */
const EXPECTED_CENTRE = 1e-10;
/** Neighbouring eigenvalues may spoil it up to this. It must then become a root by `sharpened`. */
const ROUGH_CENTRE = 1e-4;
/** Any other cluster must be this tight, and its centre a root but for rounding. */
const UNRESOLVED_RADIUS = 1e-3, UNRESOLVED_CENTRE = 100 * EPSILON;
/** Errors of the matrices by which a cluster may be explained, tried in turn, each with a new random combination. */
const NOISES = [1e-12, 1e-12, 1e-10, 1e-8];

/** A random unitary change of (w, x, y). It brings the roots at infinity in, and gives distinct roots distinct x. */
export function randomChange(random: Random): Change {
  const { Q } = qr(randomMatrix(3, 3, random, "complex"));
  const row = (i: number): Triple => [Q.getComplex(i, 0), Q.getComplex(i, 1), Q.getComplex(i, 2)];
  return [row(0), row(1), row(2)];
}

/** The readings of regular commuting pencils whose joint eigenvalues are the roots in the variables of `change`. */
export function* jointReadings(
  deltas: readonly DenseMatrix[],
  change: Change,
  search: Search,
): Generator<Candidate[]> {
  const { system, multiplicities, clusterRadius, newtonSteps, monitor } = search;
  const read = (radius: number, noise: number, unresolved: boolean): Candidate[] => {
    // Clusters must lie far apart in the solver's combination of x and y. Real weights often fail at that.
    const phases = [0, 1].map(() => radius === 0 ? 1 : onCircle(monitor.random()));
    const turned = deltas.map((D, k) => k === 0 || radius === 0 ? D : D.toComplex().scale(phases[k - 1]));
    const pointOf = ([x, y]: Tuple): Triple =>
      changedBack(change, [1, divide(x, phases[0]), divide(y, phases[1])]);
    const accept = (centre: Tuple, multiplicity: number): boolean => {
      const point = pointOf(centre),
        error = backwardError(system, point),
        isFinite = finiteness(point) > HORIZON;
      if (isFinite && !multiplicities.includes(multiplicity)) return unresolved && error <= UNRESOLVED_CENTRE;
      if (error <= EXPECTED_CENTRE) return true;
      return isFinite && error <= ROUGH_CENTRE && newtonSteps > 0 &&
        backwardError(system, [1, ...sharpened(system, affine(point), multiplicity)]) <= UNRESOLVED_CENTRE;
    };
    return monitor.phase(
      "eigenvalues",
      () => jointEigenvalues(turned, { random: monitor.random, radius, noise, accept }),
    )
      .map(({ value, multiplicity }) => ({ point: pointOf(value), multiplicity }));
  };
  if (multiplicities[0] === 1) yield read(0, 0, false);
  else for (const noise of NOISES) yield read(clusterRadius, noise, false);
  yield read(Math.min(clusterRadius, UNRESOLVED_RADIUS), NOISES[0], true);
}

/** The roots that the exact count has room for. */
function admitted(roots: readonly Root[], multiplicities: readonly number[]): Root[] {
  const free = [...multiplicities];
  return roots.filter(({ multiplicity }) =>
    free.includes(multiplicity) && free.splice(free.indexOf(multiplicity), 1)
  );
}

/** Runs the attempts in turn. If all roots are simple, those of different attempts are pooled. */
export function searchRoots(search: Search, attempts: Iterable<Attempt>): Findings {
  const { system, multiplicities, newtonSteps, monitor } = search,
    count = sumOf(multiplicities),
    tried: string[] = [];
  let best: Root[] = [], merged: Root[] | undefined, details: Details = {};
  const findings = (roots: Root[], state: Findings["state"]): Findings => ({
    roots,
    state,
    details,
    retries: [...new Set(tried.slice(1))],
  });
  if (count === 0) return findings([], "complete");
  for (const attempt of attempts) {
    const outcome = attempt.run(search);
    tried.push(attempt.how);
    details = outcome.details;
    for (const candidates of outcome.readings) {
      const roots = monitor.phase("Newton", () => verifiedRoots(system, candidates, count, newtonSteps));
      const sound = admitted(
        multiplicities[0] === 1 ? distinctSimple([...roots, ...best]) : roots,
        multiplicities,
      );
      if (countOf(sound) > countOf(best)) best = sound;
      if (countOf(best) === count) return findings(best, "complete");
      if (countOf(roots) === count && roots.length < multiplicities.length) merged ??= roots;
    }
  }
  return merged ? findings(merged, "merged") : findings(best, "incomplete");
}
