/** Two subdomains, at a shift that is an eigenvalue. Our matrices are those of -L, so the paper's signs are turned. */
import { Decomposition } from "../../../src/eigen/domain_decomposition/decomposition.ts";
import type { GridProblem } from "../../../src/eigen/domain_decomposition/layout.ts";
import type { DecompositionOptions } from "../../../src/eigen/domain_decomposition/options.ts";
import { schwarzJacobiDavidson } from "../../../src/eigen/domain_decomposition/schwarz_jacobi_davidson.ts";
import { abs, re } from "../../../src/linalg/complex.ts";
import type { Scalar } from "../../../src/linalg/field.ts";
import { type Figure, once } from "../../claim.ts";
import { converged } from "../measures.ts";

/** A problem with its smoothest eigenvalues. */
export interface Solved {
  readonly problem: GridProblem;
  readonly eigenvalues: number[];
}

/** The coupling at one shift, and the spectrum of the error propagation that it gives. */
export interface Study {
  readonly alphas: number[];
  readonly firstModes: number[];
  readonly spectrum: Scalar[];
  readonly moduli: number[];
}

/** The problem, which is solved when it is first asked for. */
export function solved(build: () => GridProblem, count = 1): () => Solved {
  return once(() => {
    const problem = build(), result = converged(schwarzJacobiDavidson(problem, { count, boxes: "2x1" }));
    return { problem, eigenvalues: result.eigenvalues.map(re) };
  });
}

/** At eigenvalue `index`, with so many columns in the left subdomain. */
export function study(
  { problem, eigenvalues }: Solved,
  { columns = 15, index = 0, ...options }: DecompositionOptions & { columns?: number; index?: number } = {},
): Study {
  const partition = problem.grid.places[0].map((i) => Number(i >= columns)), shift = eigenvalues[index];
  const decomposition = new Decomposition(problem, { partition, split: "continuous", offset: 0, ...options });
  const tuning = decomposition.tuning(shift), spectrum = decomposition.errorSpectrum(shift);
  const alphas = tuning.map(({ alpha }) => alpha), firstModes = tuning.map(({ firstMode }) => firstMode);
  return { alphas, firstModes, spectrum, moduli: spectrum.map(abs) };
}

/** The largest less the least. */
export function spreadOf(values: readonly number[]): number {
  return Math.max(...values) - Math.min(...values);
}

/** Sorted spectra, as the paper plots them. A complex value is shown by its modulus, with the sign of its real part. */
export function spectrumFigure(title: string, studies: Record<string, Study>): Figure {
  return {
    title,
    x: { label: "Position" },
    y: { label: "Eigenvalue of the error propagation" },
    curves: Object.entries(studies).map(([label, { spectrum }]) => ({
      label,
      style: "points",
      x: spectrum.map((_, k) => k + 1),
      y: spectrum.map((value) => re(value) < 0 ? -abs(value) : abs(value)).sort((p, q) => p - q),
    })),
  };
}
