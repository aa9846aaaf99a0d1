/** Short recurrences for any square matrix, derived from Bi-CG. They need no adjoint, and take two products a step. */
import { InputError } from "../../errors.ts";
import { abs, divide, negate, times } from "../complex.ts";
import type { MatrixInput } from "../convert.ts";
import { norm } from "../dense/entrywise.ts";
import type { DenseMatrix } from "../dense/matrix.ts";
import { type Complex, EPSILON, type Scalar } from "../field.ts";
import { inner } from "../multiply.ts";
import type { OperatorInput } from "../operator.ts";
import { iterate, type Iteration, type KrylovOptions, type KrylovResult } from "./krylov.ts";

const ORTHOGONAL = "The Krylov space became orthogonal to the first residual.";

/** x^H y, unless it is zero for all purposes. It may fall below rounding level while the method still converges. */
function divisor(x: DenseMatrix, y: DenseMatrix): Complex | undefined {
  const value = inner(x, y).getComplex(0, 0);
  return abs(value) <= EPSILON ** 2 * norm(x) * norm(y) ? undefined : value;
}

function runCgs(iteration: Iteration, r: DenseMatrix): string | undefined {
  const { A, K, x, vector } = iteration, shadow = r.clone();
  const u = vector(), p = vector(), q = vector(), v = vector(), z = K && vector();
  let previous: Complex | undefined;
  for (let going = iteration.begin(norm(r)); going; going = iteration.step(norm(r))) {
    const rho = divisor(shadow, r);
    if (!rho) return ORTHOGONAL;
    const beta = previous ? divide(rho, previous) : 0;
    u.assign(r).add(q, beta);
    p.scale(beta).add(q).scale(beta).add(u);
    const sigma = divisor(shadow, A.apply(K?.apply(p, z) ?? p, v));
    if (!sigma) return ORTHOGONAL;
    const alpha = divide(rho, sigma);
    u.add(q.assign(u).add(v, negate(alpha)));
    const direction = K?.apply(u, z) ?? u;
    x.add(direction, alpha);
    r.add(A.apply(direction, v), negate(alpha));
    previous = rho;
  }
}

/** Conjugate gradients squared (Sonneveld 1989). */
export function cgs(A: OperatorInput, b: MatrixInput, options: KrylovOptions = {}): KrylovResult {
  if (options.side === "flexible") throw new InputError("CGS has no flexible form; use GMRES or Bi-CGSTAB.");
  return iterate({ hermitian: false, run: runCgs }, A, b, options);
}

function runBicgstab(iteration: Iteration, r: DenseMatrix): string | undefined {
  const { A, K, x, vector } = iteration, shadow = r.clone();
  const p = vector(), v = vector(), t = vector(), z = K && vector();
  let weight: Scalar = 0;
  for (let going = iteration.begin(norm(r)); going; going = iteration.step(norm(r))) {
    const rho = divisor(shadow, r);
    if (!rho) return ORTHOGONAL;
    p.scale(times(rho, weight)).add(r);
    const first = K?.apply(p, z) ?? p, sigma = divisor(shadow, A.apply(first, v));
    if (!sigma) return ORTHOGONAL;
    const alpha = divide(rho, sigma);
    x.add(first, alpha);
    const halfway = norm(r.add(v, negate(alpha)));
    if (iteration.accepts(halfway)) return void iteration.step(halfway);
    const second = K?.apply(r, z) ?? r, overlap = divisor(A.apply(second, t), r);
    if (!overlap) {
      iteration.step(halfway);
      return "The minimising step made no progress.";
    }
    const length = norm(t), omega = divide(divide(overlap, length), length);
    x.add(second, omega);
    r.add(t, negate(omega));
    p.add(v, negate(omega));
    weight = divide(1, times(sigma, omega));
  }
}

/** Bi-CGSTAB (van der Vorst 1992). A step that converges halfway saves its second product. */
export function bicgstab(A: OperatorInput, b: MatrixInput, options: KrylovOptions = {}): KrylovResult {
  return iterate({ hermitian: false, run: runBicgstab }, A, b, options);
}
