/** What the claims measure on each model, computed once, and the plots that the paper draws of it. */
import { referenceModes } from "../../../src/eigen/reference.ts";
import type { ReductionResult } from "../../../src/problems/result.ts";
import type { Structure } from "../../../src/problems/structure.ts";
import { algebraicSubstructuring } from "../../../src/reduction/algebraic/algebraic_substructuring.ts";
import type { ExactSpectrum } from "../../../src/reduction/algebraic/angle_bounds.ts";
import { canonicalForm, type Components } from "../../../src/reduction/algebraic/canonical_form.ts";
import type { AlgebraicOptions } from "../../../src/reduction/algebraic/options.ts";
import { rhoFactor } from "../../../src/reduction/algebraic/rho_factor.ts";
import { type Curve, type Figure, once } from "../../claim.ts";
import { converged, modesPerPart } from "../measures.ts";

/** The Ritz values that the paper plots. */
const PLOTTED = 50;

/** A reduction beside the reference. */
export interface Run {
  readonly result: ReductionResult;
  readonly kept: readonly number[];
  /** theta_j / lambda_j - 1. */
  readonly errors: number[];
}

/** A model with its thresholds. Zero rows of K are deflated throughout. */
export interface Study {
  readonly problem: Structure;
  readonly taus: readonly number[];
  /** The lowest eigenvalues, from the reference. */
  readonly eigenvalues: readonly number[];
  readonly exact: ExactSpectrum;
  /** Of the first eigenvector. */
  components(): Components[];
  /** One for each threshold. */
  runs(): Run[];
  run(options: AlgebraicOptions): Run;
}

/** Solves a model in full, for its `known` lowest modes and its highest. */
export function study(problem: Structure, taus: readonly number[], known: number = PLOTTED): Study {
  const low = referenceModes(problem, { count: known, deflate: true }), { eigenvalues, vectors } = low;
  const high = referenceModes(problem, { count: 1, target: "largest" });
  if (!low.certified || !high.certified) throw new Error(`The reference of ${problem.name} is not certified`);
  const [lowest, second] = eigenvalues, vector = vectors.columns(0, 1);
  const run = (options: AlgebraicOptions): Run => {
    const result = converged(algebraicSubstructuring(problem, { deflate: true, ...options }));
    const errors = result.eigenvalues.map((theta, j) => theta / eigenvalues[j] - 1);
    return { result, errors, kept: modesPerPart(result) };
  };
  return {
    ...{ problem, taus, eigenvalues, run },
    exact: { lowest, second, highest: high.eigenvalues[0], vector },
    components: once(() => canonicalForm(problem).components(vector)),
    runs: once(() => taus.map((tau) => run({ tau, count: Math.min(known, PLOTTED) }))),
  };
}

/** The labels of a quantity with an entry for each threshold. */
export function tauLabels(taus: readonly number[], ...each: string[]): string[] {
  return taus.flatMap((tau) =>
    each.length > 0 ? each.map((name) => `tau = ${tau}, ${name}`) : `tau = ${tau}`
  );
}

/** Moduli against their index from 1, on a logarithmic axis, which has no place for an exact zero. */
export function indexFigure(
  title: string,
  quantity: string,
  series: Record<string, ArrayLike<number>>,
): Figure {
  const curves = Object.entries(series).map(([label, values]): Curve => {
    const x = Array.from(values, (_, j) => j + 1).filter((j) => values[j - 1] !== 0);
    return { label, x, y: x.map((j) => Math.abs(values[j - 1])), style: "points" };
  });
  return { title, x: { label: "Index" }, y: { label: quantity, log: true }, curves };
}

/** A series for each part. */
export function byPart(
  { components }: Study,
  values: (part: Components) => ArrayLike<number>,
): Record<string, ArrayLike<number>> {
  return Object.fromEntries(components().map((part, i) => [`Part ${i + 1}`, values(part)]));
}

/** The estimate (28) of each rho-factor of a part. */
export function estimatedRho({ runs }: Study, { mu }: Components): Float64Array {
  const sigma = runs()[0].result.model.details.sigma as number;
  return mu.map((value) => rhoFactor(sigma, value));
}

/** The errors of the plotted Ritz values at each threshold. */
export function errorFigure(title: string, { taus, runs }: Study): Figure {
  const series = runs().map(({ errors, kept }, t) => [`tau = ${taus[t]}, ${kept.join(" + ")} modes`, errors]);
  return indexFigure(title, "Relative error", Object.fromEntries(series));
}
