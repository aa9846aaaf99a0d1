/** The runs that the claims share, and what they measure on a reduction beside its full model. */
import { namedProtein, type ProteinId } from "../../../datasets/proteins.ts";
import { columnDots, largestMagnitude } from "../../../src/linalg/dense/entrywise.ts";
import { indicesWhere } from "../../../src/linalg/indices.ts";
import { inner } from "../../../src/linalg/multiply.ts";
import type { Figure } from "../../../src/problems/figure.ts";
import type { ProteinProblem, ProteinResult } from "../../../src/problems/protein.ts";
import type { ReductionResult } from "../../../src/problems/result.ts";
import { correlation, crossCorrelations } from "../../../src/protein/fluctuations.ts";
import {
  type ProteinReductionOptions,
  reduceProtein,
  referenceProtein,
} from "../../../src/protein/methods.ts";
import { once } from "../../claim.ts";

/** The zero modes of one free body, which every count includes. */
export const RIGID = 6;

/** A protein with its full solution. */
export interface Solved {
  problem: ProteinProblem;
  full: ProteinResult;
}

/** A reduction of it. `errors` and `estimates` are xi and eta of the elastic modes. */
export interface Study extends Solved {
  reduced: ProteinResult & ReductionResult;
  errors: number[];
  estimates: number[];
}

function solved(id: ProteinId, elastic: number): () => Promise<Solved> {
  return once(async () => {
    const problem = await namedProtein(id);
    return { problem, full: referenceProtein(problem, { count: RIGID + elastic }) };
  });
}

export const ubiquitin = solved("ubiquitin", 20), hemoglobin = solved("hemoglobin", 50);
export const hemoglobinAnm = solved("hemoglobin-anm", 20), adkMap = solved("adk-map", 10);
export const groelCoarse = solved("groel-coarse", 200), groel = solved("groel", 200);

/** The reduction with these options, made when it is first asked for. */
export function study(model: () => Promise<Solved>, options: ProteinReductionOptions): () => Promise<Study> {
  return once(async () => {
    const { problem, full } = await model(),
      reduced = reduceProtein(problem, { count: full.eigenvalues.length, ...options });
    const errors = reduced.eigenvalues.map((value, j) => value / full.eigenvalues[j] - 1).slice(RIGID);
    return { problem, full, reduced, errors, estimates: reduced.estimatedErrors!.slice(RIGID) as number[] };
  });
}

/** One measurement of each study, one after another. */
export async function each<T>(
  studies: readonly (() => Promise<Study>)[],
  measure: (study: Study) => T,
): Promise<T[]> {
  const values: T[] = [];
  for (const next of studies) values.push(measure(await next()));
  return values;
}

/** The lowest ten elastic eigenvalues, and the last. */
export function ends({ eigenvalues }: ProteinResult): number[] {
  return [...eigenvalues.slice(RIGID, RIGID + 10), eigenvalues.at(-1)!];
}

/** The largest estimate of each pass. */
export function history({ reduced }: Study): number[] {
  return (reduced.extra!.passes as { largestEstimate: number }[]).map(({ largestEstimate }) =>
    largestEstimate
  );
}

export function interfaceNodes({ reduced }: Study): number {
  return reduced.model.details.interfaceSize as number / 3;
}

export function fluctuationAgreement({ full, reduced }: Study): number {
  return correlation(full.fluctuations, reduced.fluctuations);
}

/** The largest difference of the two maps of cross-correlations, at every so many residues. */
export function mapDifference({ problem, full, reduced }: Study, every = 1): number {
  const sites = indicesWhere(problem.sites.length, (site) => site % every === 0);
  return largestMagnitude(crossCorrelations(full, sites).add(crossCorrelations(reduced, sites), -1).data);
}

/** Eq. 14 as printed, on the full matrices, for the elastic modes of one reduction made without and with `corrected`. */
export function literalEstimates(
  { structure: { K, M } }: ProteinProblem,
  plain: ReductionResult,
  corrected: ReductionResult,
): number[] {
  const X = plain.vectors, boundary = plain.model.physical.filter((dof) => dof >= 0);
  // The correction is zero on the interface, which gives back the length that the corrected vector had.
  const [own, scaled] = [X, corrected.vectors].map((each) => each.takeRows(boundary)),
    squares = columnDots(own, own);
  const T = corrected.vectors.clone().scaleColumns(columnDots(own, scaled).map((dot, j) => squares[j] / dot))
    .add(X, -1);
  const twice = T.clone().add(X, 2), [mass, strain] = [M, K].map((A) => columnDots(twice, inner(A, T)));
  return plain.eigenvalues.flatMap((lambda, j) => plain.rigid[j] ? [] : mass[j] - strain[j] / lambda);
}

/** Estimated and true errors, mode by mode. */
export function errorFigure({ problem, errors, estimates }: Study): Figure {
  const x = errors.map((_, j) => j + 1);
  return {
    title: `Estimated and true errors on ${problem.name}`,
    x: { label: "Elastic mode" },
    y: { label: "Relative eigenvalue error", log: true },
    curves: [{ label: "True", x, y: errors, style: "line" }, {
      label: "Estimated",
      x,
      y: estimates,
      style: "points",
    }],
  };
}
