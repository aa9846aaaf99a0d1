/** The solution of a pencil that every other method is measured against. */
import { z } from "zod";
import { abs } from "../linalg/complex.ts";
import { DenseMatrix } from "../linalg/dense/matrix.ts";
import { asOperator } from "../linalg/operator.ts";
import { SparseMatrix } from "../linalg/sparse/matrix.ts";
import { requireMemory } from "../memory.ts";
import type { Coefficient } from "../problems/coefficient.ts";
import type { Method, Request } from "../problems/method.ts";
import { Monitor } from "../problems/monitor.ts";
import { pencil, type PencilProblem } from "../problems/pencil.ts";
import { arnoldiPairs } from "./arnoldi.ts";
import { densePairs } from "./dense_pairs.ts";
import { hermitianRitzPairs, withEigenspaces } from "./eigenspaces.ts";
import { inEvenUnits } from "./even_units.ts";
import { closeFloor, HermitianSpectrum } from "./hermitian_spectrum.ts";
import { findModes } from "./modes.ts";
import { type Pairs, type PencilResult, pencilResult } from "./pencil_result.ts";
import { pencilScale } from "./regularity.ts";
import { orderByTarget, type WantedPairs, wantedPairs } from "./target.ts";

/** Up to this order, or if more than this share of the eigenvalues is wanted, the solver is dense. */
const DENSE = { order: 200, share: 1 / 6 };
/** An eigenvalue that rounding may move by more than this share of itself, and this share of the scale, gets a notice. */
const SENSITIVE = { relative: 1e-8, ofScale: 1e-12 };

interface Solution extends Pairs {
  readonly solver: string;
  readonly complete?: boolean;
  readonly certified?: boolean;
}

function entriesOf(name: string, A: Coefficient): SparseMatrix {
  if (A instanceof SparseMatrix) return A;
  requireMemory("The dense solver", 16 * A.rows * A.rows, () => "Ask for fewer eigenvalues.");
  return SparseMatrix.fromDense(asOperator(A, name).apply(DenseMatrix.identity(A.rows)));
}

function byLanczos(
  { pencil, sign }: HermitianSpectrum,
  { count, target }: WantedPairs,
  monitor: Monitor,
): Solution {
  const floor = monitor.phase("factorisation", () => closeFloor(pencil, count, monitor));
  const nearest = typeof target === "number" ? target : -Infinity;
  const { values, vectors, certificate } = findModes(pencil, { count, nearest }, monitor, floor);
  // Adding zero keeps a negated zero plain.
  return {
    solver: "Lanczos",
    values: Array.from(values, (value) => sign * value + 0),
    vectors,
    certified: certificate !== undefined,
  };
}

function byQz(problem: PencilProblem, wanted: WantedPairs, monitor: Monitor): Solution {
  const A = entriesOf("A", problem.A), B = problem.B && entriesOf("B", problem.B);
  const { values, vectors, errors } = densePairs(A, B), noise = SENSITIVE.ofScale * pencilScale(A, B);
  const finite = orderByTarget(values, wanted).filter((j) => abs(values[j]) < Infinity),
    best = finite.subarray(0, wanted.count);
  if (wanted.target === "largest" && finite.length < values.length) {
    monitor.notice(`B is singular: ${values.length - finite.length} infinite eigenvalues are left out.`);
  }
  const sensitive = best.filter((j) => errors[j] > SENSITIVE.relative * abs(values[j]) + noise).length;
  if (sensitive > 0) {
    monitor.notice(
      `${sensitive} of the eigenvalues are ill-conditioned or defective: although their residuals are small, ` +
        "rounding may have left them fewer than 8 digits.",
    );
  }
  const pairs = { values: Array.from(finite, (j) => values[j]), vectors: vectors.takeColumns(finite) };
  return { ...withEigenspaces(problem, pairs), solver: B ? "QZ" : "QR", complete: true };
}

function takesDense({ order }: PencilProblem, { count }: WantedPairs): boolean {
  return order <= DENSE.order || count > DENSE.share * order;
}

function solve(given: PencilProblem, wanted: WantedPairs, monitor: Monitor): Solution {
  const { order, hermitian, A, B } = given,
    isDense = takesDense(given, wanted);
  if (isDense && !hermitian) return monitor.phase("dense solver", () => byQz(given, wanted, monitor));
  const hasOperator = [A, B ?? A].some((each) => !(each instanceof SparseMatrix));
  const problem = isDense && hasOperator
    ? pencil({ A: entriesOf("A", A), B: B && entriesOf("B", B), hermitian })
    : given;
  const spectrum = HermitianSpectrum.of(problem, wanted.target);
  if (spectrum && problem.field === "real") return byLanczos(spectrum, wanted, monitor);

  if (isDense) requireMemory("The dense solver", 16 * order * order, () => "Ask for fewer eigenvalues.");
  const found = isDense
    ? {
      ...monitor.phase("dense solver", () => hermitianRitzPairs(problem, DenseMatrix.identity(order))),
      converged: true,
      solver: "Hermitian QR",
    }
    : { ...arnoldiPairs(problem, wanted, {}, monitor), solver: "Krylov-Schur" };
  return {
    ...found,
    certified: spectrum && found.converged &&
      monitor.phase("certificate", () => spectrum.certifies(found, wanted)),
  };
}

/**
 * The eigenpairs of a pencil nearest a target or at an end of its spectrum, with every copy of a multiple eigenvalue.
 * It needs no tuning. `certified` is present for Hermitian matrices, where an inertia count can show that none is missing.
 */
export function referencePairs(problem: PencilProblem, request: Request = {}): PencilResult {
  const monitor = new Monitor(request), wanted = wantedPairs(request, problem);
  const run = (problem: PencilProblem): PencilResult => resultOf(problem, wanted, monitor);
  // Lanczos does not depend on the units, and the dense solver balances a lone matrix for itself.
  const isImmune = problem.hermitian ? problem.field === "real" : !problem.B && takesDense(problem, wanted);
  return isImmune ? run(problem) : inEvenUnits(problem, { target: wanted.target }, run);
}

function resultOf(problem: PencilProblem, wanted: WantedPairs, monitor: Monitor): PencilResult {
  const solution = solve(problem, wanted, monitor), { solver, certified } = solution;
  if (certified === false) {
    monitor.fallShort(
      "The iteration and the inertia count disagree, so eigenvalues may be missing or inaccurate.",
    );
  }
  const result = { ...pencilResult("reference", problem, wanted, solution, monitor), details: { solver } };
  return certified === undefined ? result : { ...result, certified };
}

const options = z.object({});

/** The catalogue's entry. */
export const pencilReferenceMethod: Method<PencilProblem, typeof options> = {
  id: "reference",
  kind: "pencil",
  role: "reference",
  summary:
    "Dense QZ, certified Lanczos or shift-invert Krylov-Schur, as the pencil's size and symmetry allow",
  paper: "Moler and Stewart (1973); Stewart (2001)",
  options,
  run: (problem, request) => referencePairs(problem, request),
};
