/** The m search spaces of a product, which always have one dimension, and the periodic Arnoldi process on them. */
import { columnNorms, largestMagnitude } from "../../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { multiply } from "../../linalg/multiply.ts";
import { type Random, randomMatrix } from "../../linalg/random.ts";
import { requireMemory } from "../../memory.ts";
import { type Cycle, fit, type ProductFit } from "./cycle.ts";
import { completed, Frame } from "./frame.ts";

/** A tuple in the search spaces. */
export interface RitzTuple extends ProductFit {
  /** The unit d_j, with v_j = V_j d_j. */
  readonly coefficients: readonly DenseMatrix[];
  /** The coordinates of the r_j in their frames. */
  readonly remainders: readonly DenseMatrix[];
}

/** Orthonormal V_j, the images A_j V_j, and the locked vectors X_j of a partial periodic Schur form. */
export class ProductSpaces {
  readonly frames: readonly Frame[];

  /** `room` is the most vectors, locked ones included, that a space is expected to hold. */
  constructor(readonly cycle: Cycle, room: number, readonly random: Random) {
    const entries = cycle.sizes.reduce((sum, size) => sum + size * Math.min(size, 2 * room), 0);
    requireMemory(
      "The search spaces",
      2 * entries,
      () => "Ask for fewer eigenvalues, or for smaller spaces.",
    );
    this.frames = cycle.sizes.map((size) => new Frame(size, room + 1));
  }

  get size(): number {
    return this.frames[0].V.cols;
  }

  get locked(): number {
    return this.frames[0].X.cols;
  }

  /** How many more vectors the narrowest space can take. */
  get free(): number {
    return this.cycle.rank - this.locked - this.size;
  }

  /** The H_j = V_(j+1)^H A_j V_j. */
  get projected(): DenseMatrix[] {
    return this.frames.map((_, j) => this.frames[this.cycle.after(j)].H);
  }

  /** Adds one direction to each space. */
  expand(directions: readonly DenseMatrix[]): void {
    const added = this.frames.map((frame, j) => frame.search(frame.admit(directions[j]), this.random));
    added.forEach((v, j) => this.frames[this.cycle.after(j)].receive(this.cycle.apply(j, v)));
  }

  /**
   * Adds a direction, by default a random one, to the first space of the round, and to each of the others the
   * image of what the one before it got. If A_j V_j lay in V_(j+1) for all factors but the last, it still does.
   */
  chain(direction?: DenseMatrix): void {
    const first = this.frames[this.cycle.round[0]];
    this.#chain(first.admit(direction ?? randomMatrix(first.order, 1, this.random)));
  }

  /** One round of the periodic Arnoldi process (Kressner 2006), which also continues after a Schur restart. */
  arnoldi(): void {
    if (this.size === 0) return this.chain();
    // What the last factor leaves outside the first space has rank one, and its longest column shows it best.
    const { remainder } = this.frames[this.cycle.round[0]], lengths = columnNorms(remainder);
    const longest = lengths.indexOf(largestMagnitude(lengths));
    this.#chain(remainder.columns(longest, longest + 1));
  }

  /** So many rounds, or as many as there is room for. */
  arnoldiRounds(rounds: number): void {
    for (let k = 0; k < rounds && this.free > 0; k++) this.arnoldi();
  }

  /** The tuple with these unit coefficients. It takes no products. */
  tuple(coefficients: readonly DenseMatrix[]): RitzTuple {
    const vectors = this.frames.map(({ V }, j) => multiply(V, coefficients[j]));
    const remainders = this.frames.map(({ W }, j) => multiply(W, coefficients[this.cycle.before(j)]));
    return { coefficients, remainders, ...fit(vectors, remainders) };
  }

  /** The V_j D_j. */
  vectors(D: readonly DenseMatrix[]): DenseMatrix[] {
    return this.frames.map((frame, j) => frame.vectors(multiply(frame.V, D[j])));
  }

  /** The r_j. */
  residuals({ remainders }: RitzTuple): DenseMatrix[] {
    return this.frames.map((frame, j) => frame.vectors(remainders[j]));
  }

  /** Shrinks each V_j to V_j D_j, for orthonormal D_j, and locks the first `locks` columns. */
  keep(D: readonly DenseMatrix[], locks = 0): void {
    this.frames.forEach((frame, j) => frame.keep(D[j], D[this.cycle.before(j)], locks));
  }

  /** Moves a tuple from the search spaces to the locked vectors. */
  lock({ coefficients }: RitzTuple): void {
    this.keep(coefficients.map((d) => completed(d, d.rows)), 1);
  }

  /** Empties the search spaces. */
  clear(): void {
    this.keep(this.frames.map(() => DenseMatrix.zeros(this.size, 0, "complex")));
  }

  /**
   * Starts again with one round from space j. If only zero eigenvalues are left, and it is the factor into j that
   * makes them, that is a tuple; among many Ritz values 0 nothing would tell the converged ones.
   */
  beginAt(j: number): void {
    this.clear();
    this.#chain(this.frames[j].admit(randomMatrix(this.frames[j].order, 1, this.random)), j);
  }

  #chain(coordinates: DenseMatrix, j = this.cycle.round[0]): void {
    for (let step = 0; step < this.cycle.length; step++, j = this.cycle.after(j)) {
      const v = this.frames[j].search(coordinates, this.random);
      coordinates = this.frames[this.cycle.after(j)].receive(this.cycle.apply(j, v));
    }
  }
}
