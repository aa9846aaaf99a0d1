/** A reduction beside its enhanced form, and the claims that hold for any such pair. */
import { score } from "../../benchmarks/kinds/structure.ts";
import { referenceModes } from "../../src/eigen/reference.ts";
import { cholesky } from "../../src/linalg/dense/cholesky.ts";
import { columnDots, largestMagnitude } from "../../src/linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../src/linalg/dense/matrix.ts";
import { inner, multiply } from "../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../src/linalg/random.ts";
import type { ModalResult, ReductionResult, Result } from "../../src/problems/result.ts";
import type { Structure } from "../../src/problems/structure.ts";
import { type Claim, type Expectation, type Figure, once, SCIPY } from "../claim.ts";
import { converged, relativeDifference } from "./measures.ts";

/** A relative eigenvalue error below this is rounding. */
export const ROUNDING = 1e-9;

/** A structure with its lowest `count` modes, each computed when it is first asked for. */
export interface Model {
  readonly name: string;
  readonly count: number;
  problem(): Structure;
  reference(): ModalResult;
}

/** Both reductions of a model at one size. */
export interface Pair {
  readonly label: string;
  readonly model: Model;
  /** Of the plain method and of the enhanced one. */
  readonly names: readonly [string, string];
  plain(): ReductionResult;
  enhanced(): ReductionResult;
}

/** The model that `build` makes. `count` includes its rigid modes. */
export function model(name: string, count: number, build: () => Structure): Model {
  const problem = once(build);
  return { name, count, problem, reference: once(() => converged(referenceModes(problem(), { count }))) };
}

/** The relative errors of the elastic modes. */
export function errorsOf({ reference }: Model, { eigenvalues }: ModalResult): number[] {
  return score(eigenvalues, reference()).errors!.filter((error) => error !== null);
}

/** The errors of the plain method, and those of the enhanced one. */
export function pairErrors({ model, plain, enhanced }: Pair): [number[], number[]] {
  return [errorsOf(model, plain()), errorsOf(model, enhanced())];
}

/** Plain over enhanced error, ascending, for the modes whose enhanced error is more than rounding. */
export function gains(pair: Pair): number[] {
  const [plain, enhanced] = pairErrors(pair);
  return enhanced.flatMap((error, i) => error > ROUNDING ? plain[i] / error : []).sort((a, b) => a - b);
}

/** The lower median of an ascending list. */
export function middle(ascending: readonly number[]): number {
  return ascending[ascending.length - 1 >> 1];
}

/** How far a pair strays from true <= enhanced <= plain, relative to the true eigenvalues. */
export function disorder(pair: Pair): number {
  const [plain, enhanced] = pairErrors(pair);
  return Math.max(0, ...enhanced.flatMap((error, i) => [-error, error - plain[i]]));
}

/** "0.52 s (constraint modes 0.20, assembly 0.32)". */
export function timeByPhase({ work: { seconds, phases } }: Result): string {
  const each = Object.entries(phases).map(([name, time]) => `${name} ${time.toFixed(2)}`);
  return `${seconds.toFixed(2)} s (${each.join(", ")})`;
}

/** A label for each of `entries` in each pair, pair by pair. */
export function labelsOf(pairs: readonly Pair[], entries: readonly string[]): string[] {
  return pairs.flatMap(({ label }) => entries.map((entry) => `${label}: ${entry}`));
}

/** The error of each mode by both methods. */
export function errorFigure(pair: Pair): Figure {
  return {
    title: `Relative eigenvalue errors: ${pair.label}`,
    x: { label: "Elastic mode" },
    y: { label: "Relative error, in magnitude", log: true },
    curves: pairErrors(pair).map((errors, k) => ({
      label: pair.names[k],
      x: errors.map((_, i) => i + 1),
      y: errors.map(Math.abs),
    })),
  };
}

/** The fields of a claim on the largest errors of some pairs: those of the plain and the enhanced method each. */
export function largestErrors(
  rows: readonly (Pair & { readonly errors: readonly [number, number] })[],
): Pick<Claim, "labels" | "measure"> & { expected: Expectation } {
  return {
    labels: labelsOf(rows, rows[0].names),
    expected: { value: rows.flatMap(({ errors }) => errors), relative: 0.01, origin: SCIPY },
    measure: () => ({
      value: rows.flatMap(pairErrors).map(largestMagnitude),
      figures: rows.map(errorFigure),
    }),
  };
}

function recoveryDefects({ K, M, order }: Structure, result: ReductionResult): number[] {
  const { vectors: X, eigenvalues, rigid, model } = result, random = seededRandom();
  const quotients = Array.from(
    columnDots(X, multiply(K, X)),
    (q, j) => rigid[j] ? 0 : q / eigenvalues[j] - 1,
  );
  const P = randomMatrix(model.order, 4, random), F = randomMatrix(order, 4, random);
  return [
    largestMagnitude(inner(X, multiply(M, X)).add(DenseMatrix.identity(X.cols), -1).data),
    largestMagnitude(quotients),
    relativeDifference(inner(P, model.project(F)), inner(model.expand(P), F)),
  ];
}

/** The claim that a pair's recovered modes and reduced loads belong to its reduced matrices. */
export function recoveryClaim(pair: Pair, about: Pick<Claim, "source" | "covers" | "standIn">): Claim {
  const checks = ["mass orthonormality", "Rayleigh quotients", "work of reduced loads"];
  return {
    ...about,
    statement: "Recovered modes are M-orthonormal and have the reduced eigenvalues as Rayleigh quotients, " +
      `and reduced loads do the work of the full ones (${pair.label})`,
    labels: pair.names.flatMap((name) => checks.map((check) => `${name}: ${check}`)),
    published: "identities of the transformation",
    expected: { atMost: 1e-8, origin: "the identities of a Rayleigh-Ritz projection, as relative defects" },
    measure: () =>
      [pair.plain(), pair.enhanced()].flatMap((result) => recoveryDefects(pair.model.problem(), result)),
  };
}

/** The relative residual of K T1 = M T0 Mp^-1 Kp on random vectors. Both models are in physical coordinates. */
export function iterationResidual(
  { K, M }: Structure,
  plain: ReductionResult,
  enhanced: ReductionResult,
): number {
  const P = randomMatrix(plain.reducedOrder, 4, seededRandom());
  const XiP = cholesky(plain.model.M).solve(multiply(plain.model.K, P));
  return relativeDifference(multiply(K, enhanced.model.expand(P)), multiply(M, plain.model.expand(XiP)));
}
