/** The spaces of a product with an extraction, as the Jacobi-Davidson loop wants them. */
import { abs, im } from "../../linalg/complex.ts";
import { padded } from "../../linalg/dense/blocks.ts";
import { vectorNorm } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import type { Scaled } from "../../linalg/dense/scaled.ts";
import type { Random } from "../../linalg/random.ts";
import type { SearchSpace } from "../jacobi_davidson/loop.ts";
import type { Cycle, ProductTuple } from "./cycle.ts";
import {
  type Extracted,
  type Extraction,
  harmonicAtZero,
  harmonicExtraction,
  refinedAtZero,
  refinedExtraction,
  standardExtraction,
} from "./extraction.ts";
import { completed } from "./frame.ts";
import type { ProductSettings } from "./options.ts";
import { ProductSpaces, type RitzTuple } from "./spaces.ts";
import { type Aim, isZero, rankOf, TIE, type Wanted } from "./wanted.ts";

/** A value is clearly not real if its imaginary part has this share of it. */
const OFF_AXIS = 1e-6;

/** A tuple with the residual that the tolerance applies to. Its v_j and r_j outlast a restart. */
export interface Candidate extends RitzTuple, ProductTuple {
  readonly residual: number;
  readonly residuals: readonly DenseMatrix[];
}

/** A way to make the spaces grow. */
export type Growth = (spaces: ProductSpaces) => void;

function extractionOf(aim: Aim, { extraction, completion }: ProductSettings): Extraction {
  if (extraction === "standard" || typeof aim === "string") return standardExtraction(aim);
  if (extraction === "harmonic") return isZero(aim) ? harmonicAtZero : harmonicExtraction(aim);
  return isZero(aim) ? refinedAtZero(completion) : refinedExtraction(aim);
}

/** Extraction, locking and restarts. */
export class ProductSearch implements SearchSpace<Candidate, Growth> {
  readonly spaces: ProductSpaces;
  /** The values of the converged tuples, whose vectors are the first locked ones. */
  readonly found: Scaled[] = [];
  readonly #extraction: Extraction;
  #last?: Extracted;
  /** The d_j of the step before, while they still refer to the present bases. */
  #previous?: DenseMatrix[];

  constructor(
    readonly cycle: Cycle,
    readonly wanted: Wanted,
    readonly settings: ProductSettings,
    random: Random,
  ) {
    this.spaces = new ProductSpaces(cycle, settings.maxSize + wanted.count, random);
    this.#extraction = extractionOf(wanted.aim, settings);
  }

  get size(): number {
    return this.spaces.size;
  }

  /** Whether A_j V_j is to stay inside V_(j+1), which keeps out of a wide space what the factors cannot reach. */
  get isChained(): boolean {
    const { correction, extraction, startUp } = this.settings;
    return startUp > 0 && extraction === "standard" && (correction === "condensed" || !this.cycle.isSquare);
  }

  extend(grow: Growth): boolean {
    const { spaces, cycle } = this;
    if (spaces.locked === cycle.rank) return false;
    // The narrowest space is full, but the others need not hold the right vectors yet.
    if (spaces.free === 0) spaces.clear(), spaces.arnoldiRounds(cycle.rank);
    else grow(spaces);
    return true;
  }

  extract(): Candidate | undefined {
    if (this.size === 0) return undefined;
    this.#previous = this.#last?.best;
    this.#last = this.#extraction(this.spaces);
    const tuple = this.spaces.tuple(this.#last.best), { absoluteTol, tol } = this.settings;
    const residual = absoluteTol
      ? vectorNorm(Float64Array.from(tuple.misfits))
      : Math.max(...this.cycle.relativeMisfits(tuple, tol));
    return {
      ...tuple,
      residual,
      vectors: this.spaces.vectors(tuple.coefficients),
      residuals: this.spaces.residuals(tuple),
    };
  }

  lock(tuple: Candidate): number {
    // Validation lets a tuple through as soon as it is clearly not wanted.
    if (tuple.residual > this.settings.tol) return 1;
    const { vectors, value: { mantissa } } = tuple, { aim } = this.wanted;
    this.#keep(tuple);
    const mirrored = this.cycle.isReal && (typeof aim === "string" || im(aim) === 0);
    if (!mirrored || Math.abs(mantissa.im) <= OFF_AXIS * abs(mantissa) || this.spaces.free === 0) return 1;
    // The conjugate tuple is just as wanted, and just as accurate.
    if (this.isChained) this.spaces.chain(vectors[this.cycle.round[0]].conjugate());
    else this.spaces.expand(vectors.map((v) => v.conjugate()));
    const next = this.extract()!, rank = rankOf(aim);
    if (next.residual > this.settings.tol || Math.abs(rank(next.value) - rank(tuple.value)) > TIE) return 1;
    this.#keep(next);
    return 2;
  }

  restart(size: number): void {
    const previous = this.settings.thickRestart && this.#previous;
    if (size === 0) this.spaces.clear();
    else {
      const D = this.#last!.leading(size);
      this.spaces.keep(
        previous
          ? D.map((best, j) => completed(DenseMatrix.beside(best, padded(previous[j], best.rows)), size + 1))
          : D,
      );
    }
    this.#last = this.#previous = undefined;
  }

  #keep(tuple: Candidate): void {
    this.spaces.lock(tuple);
    this.found.push(tuple.value);
    this.#last = this.#previous = undefined;
  }
}
