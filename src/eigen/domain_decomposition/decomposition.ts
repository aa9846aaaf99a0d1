/** A problem cut into coupled subdomains, and the Schwarz preconditioner that this gives. */
import { InputError } from "../../errors.ts";
import { abs, im, re } from "../../linalg/complex.ts";
import { eigen } from "../../linalg/dense/eigen.ts";
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import type { Scalar } from "../../linalg/field.ts";
import { LinearMap, type Operator } from "../../linalg/operator.ts";
import { SparseMatrix } from "../../linalg/sparse/matrix.ts";
import { requireMemory } from "../../memory.ts";
import { atMostOne, checkedOptions } from "../../problems/method.ts";
import type { PencilProblem } from "../../problems/pencil.ts";
import { EnhancedSystem, type Splitting, type Term } from "./enhanced_system.ts";
import type { Grid } from "./grid.ts";
import { gridOf, type GridProblem, partitionOf } from "./layout.ts";
import { type DecompositionOptions, decompositionSchema } from "./options.ts";
import { stencilsOf } from "./stencil.ts";
import { TunedCoupling, type Tuning } from "./tuned_coupling.ts";

const SWEEPS = 4;

function matrixOf({ A, B, field }: PencilProblem): SparseMatrix {
  if (B) throw new InputError("Domain decomposition is for A x = lambda x, and this problem has a B.");
  if (A instanceof SparseMatrix && field === "real") return A;
  throw new InputError("Domain decomposition needs the entries of a real matrix.");
}

/** The weights of the node and of the ghost in a condition that is not tuned. */
function plainWeights({ coupling, alpha }: DecompositionOptions, ghost: number): Omit<Term, "at"> {
  if (alpha !== undefined) return { own: 1, ghost: alpha };
  return coupling === "neumann-dirichlet" ? { own: 1, ghost: ghost & 1 ? 1 : -1 } : { own: 0, ghost: 1 };
}

/** Subdomains with their coupling. */
export class Decomposition {
  readonly A: SparseMatrix;
  readonly grid?: Grid;
  readonly system: EnhancedSystem;
  readonly #options: DecompositionOptions;
  readonly #tuned?: TunedCoupling;
  #last?: { shift: Scalar; splitting: Splitting };

  /** Throws an `InputError` if the problem is not a real matrix, or has no grid and its coupling is to be tuned. */
  constructor(problem: PencilProblem & Partial<Omit<GridProblem, "A">>, given: DecompositionOptions = {}) {
    const partition = given.partition && Array.from(given.partition);
    const schema = { id: "domain decomposition", options: decompositionSchema };
    const options: DecompositionOptions = this.#options = checkedOptions(schema, { ...given, partition });
    atMostOne({ coupling: options.coupling, alpha: options.alpha });
    const { alpha, coupling = "optimised" } = options;
    if (Math.abs(alpha ?? 0) === 1) {
      throw new InputError(`With alpha = ${alpha} on both sides the coupling is singular.`);
    }
    const A = this.A = matrixOf(problem), grid = this.grid = gridOf(A, problem.grid, options);
    this.system = new EnhancedSystem(A, partitionOf(A.rows, grid, options));
    if (
      alpha !== undefined || coupling === "block-jacobi" || coupling === "neumann-dirichlet" ||
      coupling === "none"
    ) {
      return;
    }
    if (!grid) {
      throw new InputError(
        "The coupling is tuned for a five-point matrix on a plane grid, and this one shows no rectangle. " +
          "Describe its grid with grid or tiles, or set coupling=block-jacobi or alpha, which need none.",
      );
    }
    const stencils = (grid === problem.grid && problem.stencils) || stencilsOf(A, grid);
    this.#tuned = new TunedCoupling(this.system, grid, stencils, coupling, options);
  }

  /** The number of subdomains. */
  get subdomains(): number {
    return new Set(this.system.owner).size;
  }

  /** The shift of the last splitting. */
  get lastShift(): Scalar | undefined {
    return this.#last?.shift;
  }

  /** The tuned parameters of each ghost at a shift, or none if the coupling is not tuned. */
  tuning(shift: Scalar): Tuning[] {
    return this.#tuned?.tune(re(shift)) ?? [];
  }

  /** The splitting for A - shift I. The last one is kept. */
  at(shift: Scalar): Splitting {
    const last = this.#last;
    if (last && re(last.shift) === re(shift) && im(last.shift) === im(shift)) return last.splitting;
    if (!Number.isFinite(abs(shift))) throw new InputError("The shift must be a finite number.");
    const conditions = this.#tuned?.conditions(re(shift)) ??
      this.system.ghosts.map((_, at) => [{ at, ...plainWeights(this.#options, at) }]);
    return (this.#last = { shift, splitting: this.system.split(shift, conditions) }).splitting;
  }

  /** The eigenvalues of R N M^-1 E by falling modulus. They hold those of I - M^-1 B_C that are not zero. */
  errorSpectrum(shift: Scalar): Scalar[] {
    const { system } = this, { inverse, exchange } = this.at(shift), count = system.ghosts.length;
    requireMemory("The error spectrum", 4 * system.size * count, () => "Use fewer subdomains.");
    const { values } = eigen(
      exchange.apply(inverse.apply(system.fromInterface(DenseMatrix.identity(count)))),
    );
    return values.toSorted((p, q) => abs(q) - abs(p));
  }
}

/** Options of `schwarzPreconditioner`. */
export interface SchwarzOptions extends DecompositionOptions {
  /** It stands for the inverse of A - shift I: 0 by default. Give the target of the eigensolver. */
  shift?: Scalar;
  /** Solves on every subdomain per application, with an exchange across the interfaces between them: 4 by default. */
  sweeps?: number;
}

/** A fixed number of Schwarz sweeps from zero, as the `preconditioner` of any eigensolver or Krylov solver. */
export function schwarzPreconditioner(problem: PencilProblem, options: SchwarzOptions = {}): Operator {
  const { shift = 0, sweeps = SWEEPS, coupling } = options;
  if (!Number.isInteger(sweeps) || sweeps < 1) {
    throw new InputError(`The sweeps must be a whole number from 1 up, not ${sweeps}.`);
  }
  if (coupling === "none") {
    throw new InputError("A Schwarz preconditioner needs a coupling, so it cannot be none.");
  }
  const decomposition = new Decomposition(problem, options), { system } = decomposition;
  const { inverse, exchange } = decomposition.at(shift);
  return new LinearMap({ rows: system.order, cols: system.order, field: inverse.field }, (X, Y) => {
    // M y = x + N y, and N y lies at the ghosts, where x is zero.
    const right = system.enhance(X), y = inverse.apply(right);
    for (let sweep = 1; sweep < sweeps; sweep++) {
      right.rowRange(system.order).assign(exchange.apply(y));
      inverse.apply(right, y);
    }
    Y.assign(y.rowRange(0, system.order));
  });
}
