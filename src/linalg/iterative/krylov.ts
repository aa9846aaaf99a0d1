/** What the Krylov solvers share: options, result, preconditioning, restarts and the stopping test. */
import { InputError } from "../../errors.ts";
import type { MatrixInput } from "../convert.ts";
import { finiteMatrix } from "../dense/checks.ts";
import { norm } from "../dense/entrywise.ts";
import { DenseMatrix } from "../dense/matrix.ts";
import { commonField, EPSILON } from "../field.ts";
import { asOperator, asPreconditioner, compose, type LinearMap, type OperatorInput } from "../operator.ts";
import { powerOfTwoNear } from "../sparse/lu/scaling.ts";
import { type Borrow, withWorkspace } from "../workspace.ts";

/** Options of every Krylov solver. */
export interface KrylovOptions {
  /** Stop at this residual relative to the right-hand side: 1e-8 by default. 0 runs all steps, or to rounding level. */
  tolerance?: number;
  /** Stop at this residual too. */
  absoluteTolerance?: number;
  /** The most steps; by default ten times the order. A step is one product, or two in CGS and Bi-CGSTAB. */
  steps?: number;
  /** GMRES restarts after this many steps. By default it does not if `steps` is given, and otherwise after 50. */
  restart?: number;
  /** An approximate inverse of the matrix. MINRES and SYMMLQ need it Hermitian positive definite. */
  preconditioner?: OperatorInput;
  /**
   * Where GMRES, CGS and Bi-CGSTAB apply it: `right` by default. `flexible` is the right side, for a preconditioner
   * that changes from step to step; CGS does not allow that.
   */
  side?: "left" | "right" | "flexible";
  /** The first iterate. Unless it is zero, the default, it costs one product. */
  start?: MatrixInput;
  /**
   * Recompute the residual at the end, for one more product, and go on if it is too large after all. Otherwise
   * `converged` rests on the method's recurrence, which rounding can part from the truth, most of all in CGS.
   */
  confirm?: boolean;
  /** Checked at every step; an aborted solve throws the signal's reason. */
  signal?: AbortSignal;
}

/** The outcome of a Krylov solver. */
export interface KrylovResult {
  /** The last iterate, converged or not. */
  readonly x: DenseMatrix;
  readonly converged: boolean;
  readonly steps: number;
  /**
   * The norm of the residual r at the start and after each step. With a preconditioner K it is that of K r on the
   * left side, and sqrt(r^H K r) in MINRES and SYMMLQ. The tolerances refer to the same norm.
   */
  readonly residuals: number[];
  /** Why the method could not go on, if that is what stopped it. */
  readonly breakdown?: string;
}

/** Solves A x = b for one right-hand side. */
export type KrylovSolver = (A: OperatorInput, b: MatrixInput, options?: KrylovOptions) => KrylovResult;

/** A solve in progress, as a method sees it. A left preconditioner is part of A. */
export interface Iteration {
  readonly A: LinearMap;
  readonly K?: LinearMap;
  readonly x: DenseMatrix;
  readonly options: KrylovOptions;
  /** The steps that may still be taken. */
  readonly remaining: number;
  /** A vector of zeros, which lasts until the method returns. */
  vector(): DenseMatrix;
  /** So many vectors that last as long, with arbitrary content. */
  room(count: number): DenseMatrix;
  /** Whether a residual norm is small enough. */
  accepts(residual: number): boolean;
  /** Takes the norm of the residual that the method was given, and says whether to take a step. */
  begin(residual: number): boolean;
  /** Records a step, and says whether to take another. */
  step(residual: number): boolean;
}

/** A Krylov method. */
export interface KrylovMethod {
  /** Whether it needs a Hermitian matrix, and so has no sides. */
  readonly hermitian: boolean;
  /** The norm that it measures residuals in, if that is not the 2-norm. */
  norm?(r: DenseMatrix, K?: LinearMap): number;
  /** Improves x, whose residual r it may overwrite. Returns the reason for a breakdown; if it just ends, it is restarted. */
  run(iteration: Iteration, r: DenseMatrix): string | undefined;
}

function checkOptions({ tolerance, absoluteTolerance, steps, restart, side }: KrylovOptions): void {
  for (const [name, value] of Object.entries({ tolerance, absoluteTolerance })) {
    if (value === undefined || (value >= 0 && value < Infinity)) continue;
    throw new InputError(`The option ${name} must be a number from 0 up, not ${value}.`);
  }
  for (const [name, value, least] of [["steps", steps, 0], ["restart", restart, 1]] as const) {
    if (value === undefined || (Number.isInteger(value) && value >= least)) continue;
    throw new InputError(`The option ${name} must be an integer from ${least} up, not ${value}.`);
  }
  if (side !== undefined && !["left", "right", "flexible"].includes(side)) {
    throw new InputError(`The option side must be left, right or flexible, not "${side}".`);
  }
}

function checkedSystem(matrix: OperatorInput, rightHandSide: MatrixInput, options: KrylovOptions) {
  checkOptions(options);
  const A = asOperator(matrix),
    n = A.rows,
    K = options.preconditioner && asPreconditioner(options.preconditioner);
  const b = finiteMatrix("the right-hand side", rightHandSide);
  const start = options.start && finiteMatrix("the start vector", options.start);
  const shapes = [["matrix", A, n], ["preconditioner", K, n], ["right-hand side", b, 1], [
    "start vector",
    start,
    1,
  ]] as const;
  for (const [name, given, cols] of shapes) {
    if (!given || (given.rows === n && given.cols === cols)) continue;
    throw new InputError(`The ${name} must be ${n} x ${cols}, not ${given.rows} x ${given.cols}.`);
  }
  return { A, K, b, start, field: commonField(A, K ?? A, b, start ?? b) };
}

/** Runs a method until it converges, breaks down or has no steps left. */
export function iterate(
  method: KrylovMethod,
  matrix: OperatorInput,
  rightHandSide: MatrixInput,
  options: KrylovOptions,
): KrylovResult {
  const system = checkedSystem(matrix, rightHandSide, options);
  return withWorkspace((borrow) => iterateIn(borrow, method, system, options));
}

function iterateIn(
  borrow: Borrow,
  method: KrylovMethod,
  system: ReturnType<typeof checkedSystem>,
  options: KrylovOptions,
): KrylovResult {
  const { A: { rows: n }, field } = system;
  const { tolerance = 1e-8, absoluteTolerance = 0, steps = 10 * n, confirm, signal } = options;
  const left = options.side === "left" && !method.hermitian ? system.K : undefined;
  const A = left ? compose(left, system.A) : system.A, K = left ? undefined : system.K;
  const x = DenseMatrix.zeros(n, 1, field), size = norm(system.b);
  if (size === 0) return { x, converged: true, steps: 0, residuals: [0] };

  // In units of the right-hand side no inner product overflows.
  const unit = powerOfTwoNear(Math.max(size, 1e-300)), r = borrow(n, 1, field), b = borrow(n, 1, field);
  const scaled = (left ? r : b).assign(system.b).scale(1 / unit), residuals = [NaN];
  left?.apply(scaled, b);
  if (system.start) x.assign(system.start).scale(1 / unit);
  const goalFor = (reference: number): number =>
    Math.max(Math.max(tolerance, EPSILON) * reference, absoluteTolerance / unit);
  let fromZero = !system.start || norm(x) === 0,
    goal = fromZero ? undefined : goalFor(method.norm?.(b, K) ?? norm(b));
  const last = (): number => residuals[residuals.length - 1];
  const goesOn = (): boolean => {
    signal?.throwIfAborted();
    return last() > goal! && last() < Infinity && residuals.length <= steps;
  };
  const iterationWith = (lend: Borrow): Iteration => ({
    ...{ A, K, x, options },
    vector: () => lend(n, 1, field).clear(),
    room: (count) => lend(n, count, field),
    get remaining(): number {
      return steps + 1 - residuals.length;
    },
    accepts: (residual) => residual <= goal!,
    begin(residual): boolean {
      goal ??= goalFor(residual);
      residuals[residuals.length - 1] = residual;
      return goesOn();
    },
    step(residual): boolean {
      residuals.push(residual);
      return goesOn();
    },
  });
  let breakdown: string | undefined;
  for (let before = 0; before < residuals.length; fromZero = false) {
    before = residuals.length;
    const residual = fromZero ? r.assign(b) : A.apply(x, r).scale(-1).add(b);
    breakdown = withWorkspace((lend) => method.run(iterationWith(lend), residual));
    if (!Number.isFinite(last() + norm(x))) breakdown ??= "The iteration overflowed.";
    if (breakdown || !(last() <= goal! ? confirm : goesOn())) break;
  }
  const converged = !breakdown && last() <= goal!;
  const history = residuals.map((residual) => residual * unit);
  return { x: x.scale(unit), converged, steps: history.length - 1, residuals: history, breakdown };
}
