/** What all reduced models share: the checks at their border, and the solution of their eigenproblem. */
import {
  fewFiniteNotice,
  modalResult,
  pastRigidModes,
  pencilOf,
  wantedModes,
} from "../eigen/modal_result.ts";
import { findModes, type Modes, requireCertificate, type Wanted } from "../eigen/modes.ts";
import { type Floor, MASSLESS, Pencil, weightedSquares } from "../eigen/pencil.ts";
import { InputError, listSome } from "../errors.ts";
import { toSparse } from "../linalg/convert.ts";
import { withRows } from "../linalg/dense/checks.ts";
import { largestMagnitude } from "../linalg/dense/entrywise.ts";
import { DenseMatrix } from "../linalg/dense/matrix.ts";
import { EPSILON } from "../linalg/field.ts";
import type { Request } from "../problems/method.ts";
import { Monitor } from "../problems/monitor.ts";
import type { ReducedModel, ReductionResult } from "../problems/result.ts";
import type { Structure } from "../problems/structure.ts";
import { rayleighQuotients } from "./rayleigh_quotients.ts";

/** A reduced model whose maps take dense matrices of the right size. */
export interface ModelParts extends Pick<ReducedModel, "K" | "M" | "physical" | "details"> {
  expand(coordinates: DenseMatrix): DenseMatrix;
  project(loads: DenseMatrix): DenseMatrix;
}

/** The model as users get it. */
export function reducedModel(problem: Pick<Structure, "order">, parts: ModelParts): ReducedModel {
  const order = parts.K.rows;
  return {
    ...parts,
    order,
    expand: (coordinates) => parts.expand(withRows("reduced coordinates", order, coordinates)),
    project: (loads) => parts.project(withRows("loads", problem.order, loads)),
  };
}

/** The pencil of a reduced model. Stored by its non-zeros, it keeps the block structure of a substructured one. */
export function reducedPencil({ K, M }: Pick<ReducedModel, "K" | "M">, full?: Pencil): Pencil {
  return new Pencil(toSparse(K), toSparse(M), {
    graded: full?.graded,
    nameDofs: (rows) => `the reduced coordinates ${listSome(rows)}`,
  });
}

const factored = new WeakMap<DenseMatrix, { pencil: Pencil; floor: Floor }>();

/** The pencil of a model and its factor below the spectrum. The next `reducedModes` of the model takes them over. */
export function factorReduced(
  model: Pick<ReducedModel, "K" | "M">,
  full?: Pencil,
): { pencil: Pencil; floor: Floor } {
  const pencil = reducedPencil(model, full), ready = { pencil, floor: pencil.findFloor() };
  factored.set(model.K, ready);
  return ready;
}

/** The lowest modes of a model whose coordinates are its own modes in ascending order; undefined for any other. */
function ownModes({ K, M }: Pick<ReducedModel, "K" | "M">, count: number): Modes | undefined {
  const values = K.diagonal(), upper = values[count] ?? Infinity;
  const isDiagonal = (A: DenseMatrix): boolean =>
    values.every((_, j) => A.column(j).every((entry, i) => i === j || entry === 0));
  const isModal = M.diagonal().every((mass) => mass === 1) &&
    values.every((value, j) => j === 0 || value >= values[j - 1]) && isDiagonal(M) && isDiagonal(K);
  if (!isModal) return undefined;
  return {
    values: values.slice(0, count),
    vectors: DenseMatrix.zeros(K.rows, count).addDiagonal(1),
    certificate: { lower: null, upper, count: values.filter((value) => value < upper).length, below: 0 },
  };
}

/** The modes of a reduced model in its own coordinates; all that it has, if more are wanted. */
export function reducedModes(
  model: Pick<ReducedModel, "K" | "M">,
  wanted: Wanted,
  monitor: Monitor,
  full?: Pencil,
): Modes {
  const fitting = "count" in wanted ? { ...wanted, count: Math.min(wanted.count, model.K.rows) } : wanted;
  const ready = factored.get(model.K);
  factored.delete(model.K);
  const own = "count" in fitting && fitting.nearest === -Infinity
    ? ownModes(model, fitting.count)
    : undefined;
  return own ?? findModes(ready?.pencil ?? reducedPencil(model, full), fitting, monitor, ready?.floor);
}

/** How many of the lowest modes a reduction must represent to answer a request. Default sizes derive from it. */
export function modesToCover(problem: Structure, request: Request): number {
  const wanted = wantedModes(request, problem.order);
  if (!("count" in wanted)) return Math.max(1, pencilOf(problem).countBelow(wanted.upper));
  if (wanted.nearest === Infinity) {
    throw new InputError(
      "A reduced model represents the low end of the spectrum. For the largest eigenvalues use the reference.",
    );
  }
  return wanted.count + (wanted.nearest > 0 ? pencilOf(problem).countBelow(wanted.nearest) : 0);
}

/** How many roundings of K and M, or what share of the eigenvalue, a projection may be off by. */
const PROJECTION_ROUNDINGS = 1e3, PROJECTION_SHARE = 1e-8;

/** An eigenvalue of a projection is the Rayleigh quotient of its mode in the full model, unless rounding broke it. */
export function checkProjection(
  pencil: Pencil,
  values: Float64Array,
  X: DenseMatrix,
  monitor: Monitor,
): void {
  const quotients = rayleighQuotients(pencil, X), sizes = weightedSquares(pencil.diagonalK, X);
  const low = 1e-3 * largestMagnitude(values);
  const wrong = values.findIndex((value, j) => {
    const allowed = PROJECTION_SHARE * Math.max(Math.abs(value), low) +
      PROJECTION_ROUNDINGS * EPSILON * (sizes[j] + pencil.ratios.least);
    return !(Math.abs(quotients[j] - value) <= allowed);
  });
  if (wrong < 0) return;
  monitor.fallShort(
    `Rounding has spoilt the reduced matrices: eigenvalue ${wrong + 1} is ${values[wrong]} in them, but ` +
      `${quotients[wrong]} for the same shape in the full model. A substructure may be nearly ` +
      "floating: try other parts or masters, or for an enhanced method, coordinates=modal.",
  );
}

/** A reduction raises every eigenvalue, and so may push some out of a band, or into it. */
function checkBand(
  pencil: Pencil,
  { lower, upper }: { lower: number; upper: number },
  found: number,
  monitor: Monitor,
): void {
  const count = pencil.countBelow(upper) - (lower === -Infinity ? 0 : pencil.countBelow(lower));
  if (count === found) return;
  monitor.notice(
    `The band holds ${count} modes of the structure, but ${found} of the reduced model. Keep more masters or modes.`,
  );
}

/** How many of these ascending modes are finite. Rounding can give mass to a coordinate that has none. */
export function finiteAmong({ ratios, diagonalM }: Pencil, values: Float64Array, X: DenseMatrix): number {
  const sizes = weightedSquares(diagonalM, X);
  return values.findLastIndex((value, j) => value * MASSLESS < ratios.greatest && sizes[j] * MASSLESS < 1) +
    1;
}

/** Solves a reduced model and expands its modes. `coordinates` are the same modes before expansion. */
export function solveReduced(
  method: string,
  problem: Structure,
  model: ReducedModel,
  request: Request,
  monitor: Monitor,
): { result: ReductionResult; coordinates: DenseMatrix } {
  const wanted = wantedModes(request, problem.order), pencil = pencilOf(problem);
  const modes = monitor.phase(
    "reduced eigenproblem",
    () => reducedModes(model, pastRigidModes(wanted, problem.order), monitor, pencil),
  );
  requireCertificate(modes, monitor);
  const expanded = monitor.phase("expansion", () => model.expand(modes.vectors));
  const found = monitor.phase("residuals", () => finiteAmong(pencil, modes.values, expanded));
  const values = modes.values.subarray(0, found), vectors = expanded.columns(0, found);
  if ("count" in wanted && found < wanted.count) {
    const sentence = `The reduced model of order ${model.order} has only ${found} finite eigenvalues`;
    if (monitor.phase("residuals", () => pencil.countFinite()) === found) {
      monitor.notice(fewFiniteNotice(found, wanted.count));
    } else if (request.count === undefined) monitor.notice(`${sentence}.`);
    else monitor.fallShort(`${sentence}, and ${wanted.count} were asked for. Keep more masters or modes.`);
  }
  if (!("count" in wanted)) monitor.phase("residuals", () => checkBand(pencil, wanted, found, monitor));
  monitor.phase("residuals", () => checkProjection(pencil, values, vectors, monitor));
  const modal = modalResult(method, pencil, wanted, { values, vectors }, monitor);
  return {
    result: { ...modal, model, reducedOrder: model.order },
    coordinates: modes.vectors.columns(0, modal.eigenvalues.length),
  };
}

/** Builds a model for the number of modes that a request covers, and solves it. */
export function reduceAndSolve(
  method: string,
  problem: Structure,
  request: Request,
  reduce: (count: number, monitor: Monitor) => ReducedModel,
): ReductionResult {
  const monitor = new Monitor(request);
  return solveReduced(method, problem, reduce(modesToCover(problem, request), monitor), request, monitor)
    .result;
}
