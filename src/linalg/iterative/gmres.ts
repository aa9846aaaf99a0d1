/** GMRES (Saad and Schultz 1986), with the flexible form of Saad (1993). */
import { requireMemory } from "../../memory.ts";
import { abs, conj, divide, hypot, minus, plus, times } from "../complex.ts";
import type { MatrixInput } from "../convert.ts";
import { norm } from "../dense/entrywise.ts";
import { DenseMatrix } from "../dense/matrix.ts";
import { EPSILON, type Scalar, widthOf } from "../field.ts";
import { addProduct } from "../multiply.ts";
import type { OperatorInput } from "../operator.ts";
import { orthonormalise } from "./gram_schmidt.ts";
import { iterate, type Iteration, type KrylovOptions, type KrylovResult } from "./krylov.ts";

const DEFAULT_RESTART = 50;
/** A basis starts with room for at most this many vectors, since a long cycle often ends early. */
const FIRST_ROOM = 64;

/** min |beta e1 - H y| for a Hessenberg matrix that grows by columns, kept triangular by rotations. */
class HessenbergProblem {
  readonly #columns: Scalar[][] = [];
  readonly #rotations: { c: Scalar; s: number }[] = [];
  readonly #rightHandSide: Scalar[];

  constructor(beta: number) {
    this.#rightHandSide = [beta];
  }

  get size(): number {
    return this.#columns.length;
  }

  get residual(): number {
    return abs(this.#rightHandSide[this.size]);
  }

  /** Adds the column with `above` down to the diagonal and then `below`, unless it depends on the others. */
  append(above: DenseMatrix, below: number): boolean {
    const k = this.size, h: Scalar[] = Array.from({ length: k + 1 }, (_, i) => above.getComplex(i, 0));
    for (let i = 0; i < k; i++) this.#rotate(h, i);
    const diagonal = hypot(abs(h[k]), below);
    if (diagonal <= 4 * EPSILON * norm(above)) return false;
    this.#rotations.push({ c: divide(h[k], diagonal), s: below / diagonal });
    h[k] = diagonal;
    this.#columns.push(h);
    this.#rightHandSide.push(0);
    this.#rotate(this.#rightHandSide, k);
    return true;
  }

  /** Writes the minimiser to y. */
  solve(y: DenseMatrix): DenseMatrix {
    const rest = [...this.#rightHandSide];
    for (let j = this.size - 1; j >= 0; j--) {
      const column = this.#columns[j], value = divide(rest[j], column[j]);
      for (let i = 0; i < j; i++) rest[i] = minus(rest[i], times(column[i], value));
      y.set(j, 0, value);
    }
    return y;
  }

  #rotate(h: Scalar[], i: number): void {
    const { c, s } = this.#rotations[i], upper = h[i], lower = h[i + 1];
    h[i] = plus(times(conj(c), upper), times(s, lower));
    h[i + 1] = minus(times(c, lower), times(s, upper));
  }
}

/** A basis that grows as needed. */
class GrowingBasis {
  #vectors: DenseMatrix;

  constructor(readonly iteration: Iteration, readonly most: number) {
    this.#vectors = iteration.room(0);
  }

  first(count: number): DenseMatrix {
    return this.#vectors.columns(0, count);
  }

  column(k: number): DenseMatrix {
    const { rows, cols, field } = this.#vectors;
    if (k === cols) {
      const room = Math.min(this.most, Math.max(FIRST_ROOM, 2 * cols));
      requireMemory("GMRES", rows * (cols + room) * widthOf(field), () => "Restart it sooner.");
      const larger = this.iteration.room(room);
      larger.columns(0, cols).assign(this.#vectors);
      this.#vectors = larger;
    }
    return this.#vectors.columns(k, k + 1);
  }
}

/** One cycle, with the orthonormal basis V and, in the flexible form, the preconditioned one Z. */
function cycle(iteration: Iteration, r: DenseMatrix, V: GrowingBasis, Z?: GrowingBasis): string | undefined {
  const { A, K, x } = iteration, beta = norm(r), problem = new HessenbergProblem(beta);
  if (!iteration.begin(beta)) return;
  V.column(0).assign(r).scale(1 / beta);
  let singular = false;
  for (let k = 0, going = true; going && k + 1 < V.most; k++) {
    const w = V.column(k + 1), v = V.column(k);
    A.apply(K?.apply(v, Z?.column(k) ?? r) ?? v, w);
    const { coefficients, remainders, dependent } = orthonormalise(w, [V.first(k + 1)]);
    singular = !problem.append(coefficients, remainders[0]);
    going = iteration.step(problem.residual) && !singular && dependent.length === 0;
  }
  const y = problem.solve(DenseMatrix.zeros(problem.size, 1, x.field));
  if (K && !Z) x.add(K.apply(addProduct(r.clear(), V.first(y.rows), y), V.column(0)));
  else addProduct(x, (Z ?? V).first(y.rows), y);
  return singular ? "The matrix is singular on the Krylov space." : undefined;
}

/**
 * Solves any square system, minimising the residual over the Krylov space. From a zero start, k steps without
 * a restart take k products, and k + 1 applications of a left or right preconditioner or k of a flexible one.
 * The right-hand side is used as it is, so a projected operator needs a projected one.
 */
export function gmres(A: OperatorInput, b: MatrixInput, options: KrylovOptions = {}): KrylovResult {
  const run = (iteration: Iteration, r: DenseMatrix): string | undefined => {
    const length = Math.min(options.restart ?? options.steps ?? DEFAULT_RESTART, iteration.remaining, r.rows);
    const Z = iteration.K && options.side === "flexible" ? new GrowingBasis(iteration, length) : undefined;
    return cycle(iteration, r, new GrowingBasis(iteration, length + 1), Z);
  };
  return iterate({ hermitian: false, run }, A, b, options);
}
