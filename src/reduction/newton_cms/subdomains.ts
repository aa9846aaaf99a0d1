/** A structure cut into subdomains and an interface, and the modes of the subdomains. K need not be definite. */
import { z } from "zod";
import { findModes } from "../../eigen/modes.ts";
import { Pencil } from "../../eigen/pencil.ts";
import { closeFloor } from "../../eigen/hermitian_spectrum.ts";
import { InputError } from "../../errors.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { complement } from "../../linalg/indices.ts";
import type { SparseFactor } from "../../linalg/sparse/factor.ts";
import type { RunOptions } from "../../problems/method.ts";
import type { OptionShape } from "../../problems/option_schema.ts";
import { Monitor } from "../../problems/monitor.ts";
import { nameDofs, type Structure } from "../../problems/structure.ts";
import { craigBamptonPlan, partsShape } from "../craig_bampton.ts";
import { layOut } from "../substructuring/layout.ts";

/** A default shift lies below the spectrum by this share of the range that the subdomain modes span. */
const SHIFT_SHARE = 0.01;

/** How a structure is cut into subdomains, and how many modes each gives. */
export interface SubdomainSizes {
  /** Number of automatic parts (default: the problem's partition, or 2 to 4). */
  parts?: number;
  /** Modes to take from every subdomain. */
  modes?: number;
}

/** The schema of `SubdomainOptions`. */
export const subdomainShape: OptionShape<SubdomainSizes> = {
  ...partsShape,
  modes: z.int().min(1).optional().describe("Modes to take from every subdomain"),
};

/** The schema of the option `shift`. */
export const shiftShape = {
  shift: z.number().optional().describe(
    "Work with K - shift M (default: 0 if K is definite, else below the spectrum)",
  ),
};

/** How to cut, and how many modes to take. */
export interface SubdomainOptions extends RunOptions, SubdomainSizes {}

/** Modes of the subdomains with the interface held. */
export interface Subdomains {
  /** The DOFs of all subdomains, and those of the interface, ascending. */
  readonly interior: Int32Array;
  readonly boundary: Int32Array;
  readonly parts: number;
  /** Subdomain by subdomain. */
  readonly values: number[];
  /** M-orthonormal, on all DOFs, and zero outside their own subdomain. */
  readonly vectors: DenseMatrix;
}

/**
 * Corrections of exact modes are often dependent, and an error at Lanczos's tolerance would pass for a direction of
 * its own. By the time that so many modes meet that tolerance, the lowest `count` are far below it.
 */
function withGuards(count: number): number {
  return Math.ceil(1.5 * count) + 4;
}

/** The subdomains with `modes` modes each, by default their share of `total`: the lowest, or those nearest a value. */
export function subdomainsOf(
  problem: Structure,
  { parts, modes, near = -Infinity }: SubdomainOptions & { near?: number },
  total: number,
  monitor: Monitor,
): Subdomains {
  const { K, M, order } = problem,
    places = layOut(problem, craigBamptonPlan(problem, { parts }, total, monitor).tree);
  const boundary = places.pop()!.dofs, values: number[] = [], interior = complement(boundary, order);
  const blocks = monitor.phase("subdomain modes", () =>
    places.map(({ dofs }) => {
      const names = {
        nameDofs: (rows: ArrayLike<number>) => nameDofs(problem, Array.from(rows, (row) => dofs[row])),
      };
      const count = Math.min(dofs.length, modes ?? Math.ceil(total * dofs.length / interior.length));
      const pencil = new Pencil(K.block(dofs, dofs), M.block(dofs, dofs), { ...names, graded: true });
      const sought = near === -Infinity ? Math.min(dofs.length, withGuards(count)) : count;
      const found = findModes(pencil, { count: sought, nearest: near }, monitor);
      const kept = Math.min(count, found.values.length);
      values.push(...found.values.subarray(0, kept));
      return DenseMatrix.zeros(order, kept).putRows(dofs, found.vectors.columns(0, kept));
    }));
  return {
    interior,
    boundary,
    parts: places.length,
    values,
    vectors: DenseMatrix.beside(DenseMatrix.zeros(order, 0), ...blocks),
  };
}

/** The modes of each subdomain, lowest or nearest `near`: a start for the block corrections. */
export function subdomainModes(
  problem: Structure,
  options: SubdomainOptions & { modes: number; near?: number },
): Subdomains {
  const { modes, near = 0 } = options;
  if (!Number.isInteger(modes) || modes < 1 || !Number.isFinite(near)) {
    throw new InputError(
      `The option modes must be an integer from 1 up and near must be finite, not ${modes} and ${near}.`,
    );
  }
  return subdomainsOf(problem, options, modes, new Monitor(options));
}

/** The factor of a shifted matrix, which must be regular. */
export function regularFactor(factor: SparseFactor, what: string, shift: number): SparseFactor {
  if (factor.inertia.zero === 0) return factor;
  throw new InputError(`The shift ${shift} is an eigenvalue of ${what}. Give another.`);
}

/**
 * The given shift or ours, and the factor of K - shift M on demand. Ours is zero if K is definite. Otherwise it lies
 * below the spectrum, far enough that the lowest modes do not drown the others.
 */
export function shiftedFactor(
  pencil: Pencil,
  { values }: Subdomains,
  given: number | undefined,
  monitor: Monitor,
): { shift: number; factor(): SparseFactor } {
  const at = (shift: number) => ({
    shift,
    factor: () => regularFactor(pencil.factorAt(shift), "the model", shift),
  });
  if (given !== undefined) return at(given);
  const definite = pencil.floorAt(0);
  if (definite) return { shift: 0, factor: () => definite.factor };
  const { shift: floor } = closeFloor(pencil, 1, monitor);
  const reach = values.reduce((most, value) => Math.max(most, value), floor) - floor;
  return at(floor - SHIFT_SHARE * (reach || pencil.ratios.low));
}
