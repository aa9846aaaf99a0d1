/** The paper's identities, lemmas and theorems. */
import { knownSpectrum, sineProblem } from "../../../datasets/right_definite.ts";
import { matchEigenvalues } from "../../../src/eigen/matching.ts";
import { hypot } from "../../../src/linalg/complex.ts";
import { norm } from "../../../src/linalg/dense/entrywise.ts";
import { kronecker } from "../../../src/linalg/dense/kronecker.ts";
import { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import { symmetricEigenvalues } from "../../../src/linalg/dense/symmetric_eigen.ts";
import { orthonormalise } from "../../../src/linalg/iterative/gram_schmidt.ts";
import { congruent, inner, multiply } from "../../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../../src/linalg/random.ts";
import { Equations } from "../../../src/multiparameter/equations.ts";
import { correction } from "../../../src/multiparameter/jacobi_davidson/correction.ts";
import { determinantMaps } from "../../../src/multiparameter/jacobi_davidson/determinants.ts";
import {
  residualBound,
  type TensorPair,
  tensorPair,
} from "../../../src/multiparameter/jacobi_davidson/pair.ts";
import { Shifts } from "../../../src/multiparameter/jacobi_davidson/shifts.ts";
import { rayleighRitz } from "../../../src/multiparameter/jacobi_davidson/space.ts";
import { operatorDeterminants } from "../../../src/multiparameter/operator_determinants.ts";
import { referenceMultiparameter } from "../../../src/multiparameter/reference.ts";
import { refine } from "../../../src/multiparameter/refinement.ts";
import { vectorsIn } from "../../../src/multiparameter/result.ts";
import { solutionOf, tupleDistance } from "../../../src/multiparameter/solutions.ts";
import { type Claim, once } from "../../claim.ts";
import { observedOrder } from "../measures.ts";
import { known, paperRun, STAND_IN } from "./study.ts";

const SINES = "matrices of sines, of orders 8 and 6", EXACT = "it holds exactly";
const sine = once(() => new Shifts(sineProblem(8, 6)));
const truth = once(() => referenceMultiparameter(sine().problem, { target: "largest" }));

/** The vectors of an eigenvalue, each moved this far in a random direction. */
function near(distance: number, place = 0, seed = 1): DenseMatrix[] {
  const random = seededRandom(seed);
  return vectorsIn(truth().vectors, sine().problem.sizes, place).map((x) => {
    const error = randomMatrix(x.rows, 1, random);
    return error.scale(distance / norm(error)).add(x);
  });
}

function pairNear(distance: number): TensorPair {
  return tensorPair(sine().equations, near(distance));
}

function corrected(pair: TensorPair, steps: readonly DenseMatrix[]): TensorPair {
  return tensorPair(sine().equations, steps.map((s, i) => s.clone().add(pair.probes[i].vector)));
}

function sineOfAngle(x: DenseMatrix, y: DenseMatrix): number {
  return norm(y.clone().add(x, -inner(x, y).get(0, 0) / inner(x, x).get(0, 0))) / norm(y);
}

/** The largest error over its bound, printed and corrected, with all six matrices scaled. No eigenvalue changes. */
function worstRatios(scale: number): [printed: number, corrected: number] {
  const equations = new Equations(
    sine().equations.dense.map((own) => own.map((A) => A.clone().scale(scale))),
  );
  const levels = symmetricEigenvalues(operatorDeterminants(equations.matrices)[0]), { norms } = equations;
  const ratios = Array.from({ length: 96 }, (_, k) => {
    const pair = tensorPair(equations, near([0.03, 0.3, 3][k % 3], k >> 1, k + 1));
    const error = Math.min(...truth().eigenvalues.map((value) => tupleDistance(value, pair.value)));
    const [r1, r2] = pair.defects.map((r) => norm(r));
    const [withB, withC] = [1, 2].map((j) => norms[0][j] * r2 + norms[1][j] * r1);
    const printed = Math.sqrt(levels[levels.length - 1]) * hypot(withB, withC);
    return [error / printed, error / residualBound(equations, pair, levels[0])];
  });
  return [Math.max(...ratios.map(([each]) => each)), Math.max(...ratios.map(([, each]) => each))];
}

/** The Ritz pairs from these spaces, by descending sigma. */
function ritzPairs(
  spans: readonly DenseMatrix[],
): { value: readonly number[]; pair: TensorPair; bases: DenseMatrix[] }[] {
  const { equations } = sine(), bases = spans.map((X) => orthonormalise(X).vectors);
  const projected = bases.map((U, i) => equations.matrices[i].map((A) => congruent(A, U)));
  const { values, factors } = rayleighRitz(projected, ([sigma]) => -sigma, seededRandom());
  return values.map((value, k) => ({
    value,
    pair: tensorPair(equations, factors(k).map((c, i) => multiply(bases[i], c))),
    bases,
  }));
}

/** The claims of sections 1 to 4. */
export const theoryClaims: Claim[] = [{
  source: "Section 1",
  statement: "The operator determinants have the problem's eigenvalues, and x (x) y as eigenvectors",
  covers: ["twopar-operator-determinants", "twopar-simultaneous-diag", "twopar-known-spectrum"],
  standIn: `${STAND_IN}, and ${SINES}`,
  labels: ["error of all 144 eigenvalues", "matrix-free residual of Delta_1", "and of Delta_2"],
  published: EXACT,
  expected: { atMost: 1e-12, origin: "the closed form" },
  measure() {
    const { problem, eigenvalues } = knownSpectrum(12);
    const found = referenceMultiparameter(problem, { refine: false }).eigenvalues, [x, y] = near(0);
    const [z0, ...others] = determinantMaps(sine().problem.equations).map((D) => D.apply(kronecker(x, y)));
    return [
      matchEigenvalues(found, eigenvalues, { unit: 1 }).worstError,
      ...others.map((z, j) => norm(z.add(z0.clone().scale(truth().eigenvalues[0][j]), -1)) / norm(z0)),
    ];
  },
}, {
  source: "Section 2",
  statement: "Spaces of dimension 3 give 9 Ritz pairs, each with its tensor Rayleigh quotient as its value " +
    "and with residuals orthogonal to the spaces",
  covers: ["twopar-rayleigh-ritz", "twopar-tensor-rayleigh"],
  standIn: SINES,
  labels: ["pairs", "distance from the quotient", "projected residual"],
  published: EXACT,
  expected: { value: [9, 0, 0], absolute: 1e-12, origin: "the Galerkin conditions" },
  measure() {
    const random = seededRandom(), pairs = ritzPairs([8, 6].map((n) => randomMatrix(n, 3, random)));
    return [
      pairs.length,
      Math.max(...pairs.map(({ value, pair }) => tupleDistance(value, pair.value))),
      Math.max(...pairs.flatMap(({ pair, bases }) => bases.map((U, i) => norm(inner(U, pair.defects[i]))))),
    ];
  },
}, {
  source: "Theorem 3.1",
  statement:
    "The residuals bound the distance to an eigenvalue; the largest distance over the printed bound, " +
    "with all matrices scaled by 0.1",
  covers: ["twopar-residual-bound"],
  standIn: SINES,
  published: "at most 1",
  expected: {
    atLeast: 2,
    origin: "an independent SciPy computation, which also breaks the bound at this scale",
  },
  differs:
    "The bound on the squared distance has the norm of Delta_0 as a factor. It needs the norm of the inverse, " +
    "and a division by the form of Delta_0. Scaling all matrices by s changes no eigenvalue, but the printed bound by s^3.",
  measure: () => ({
    value: worstRatios(0.1)[0],
    remark: `Unscaled, the ratio is ${worstRatios(1)[0].toPrecision(2)}.`,
  }),
}, {
  source: "Theorem 3.1, corrected",
  statement: "The corrected bound holds at every scale; the largest distance over it, among 96 pairs",
  covers: ["twopar-residual-bound", "twopar-tensor-rayleigh"],
  standIn: SINES,
  labels: ["scale 0.1", "scale 1", "scale 100"],
  published: "at most 1",
  expected: {
    atLeast: 0.01,
    atMost: 1,
    origin: "the corrected proof; a bound 100 times too large would be no use",
  },
  measure: () => [0.1, 1, 100].map((scale) => worstRatios(scale)[1]),
}, {
  source: "Theorem 3.2",
  statement: "The error of a Ritz value is of second order in the error of the spaces; the slope",
  covers: ["twopar-ritz-error-order", "twopar-rayleigh-ritz"],
  standIn: SINES,
  published: 2,
  expected: { value: 2, absolute: 0.05, origin: "the theorem" },
  measure() {
    const x = [1e-2, 1e-3, 1e-4, 1e-5];
    const y = x.map((distance) => {
      const spans = near(distance).map((u) =>
        DenseMatrix.beside(u, randomMatrix(u.rows, 2, seededRandom(9)))
      );
      return tupleDistance(ritzPairs(spans)[0].value, truth().eigenvalues[0]);
    });
    return {
      value: observedOrder([x[0], x[3]], [y[0], y[3]]),
      figures: [{
        title: "Error of the Ritz value",
        x: { label: "Error of the vectors", log: true },
        y: { label: "Error of the value", log: true },
        curves: [{ label: "largest lambda", x, y }],
      }],
    };
  },
}, {
  source: "Section 3",
  statement:
    "One inner step of either correction extends the spaces by the residuals; the largest sine between them",
  covers: ["jd2p-residual-expansion"],
  standIn: SINES,
  labels: ["JO(1)", "JS(1)"],
  published: EXACT,
  expected: { atMost: 1e-12, origin: "the first Krylov space" },
  measure() {
    const pair = pairNear(0.3);
    const [r, ...others] = (["residual", "orthogonal", "skew"] as const)
      .map((kind) => correction(sine(), pair, { correction: kind, inner: "gmres", innerSteps: 1 }));
    return others.map((steps) => Math.max(...steps.map((s, i) => sineOfAngle(r[i], s))));
  },
}, {
  source: "Lemma 3.4",
  statement:
    "The exact skew correction is the step of the bordered Newton iteration; the largest sine between them",
  covers: ["twopar-newton", "jd2p-skew"],
  standIn: SINES,
  labels: ["by GMRES to the end", "by two factorisations"],
  published: EXACT,
  expected: { atMost: 1e-9, origin: "the lemma" },
  measure() {
    const { equations } = sine(), pair = pairNear(0.05);
    const newton = refine(equations, solutionOf(equations, pair.value, near(0.05)), { steps: 1 }).vectors;
    return (["gmres", "exact"] as const).map((inner) => {
      const { probes } = corrected(
        pair,
        correction(sine(), pair, { correction: "skew", inner, innerSteps: 99 }),
      );
      return Math.max(...probes.map(({ vector }, i) => sineOfAngle(newton[i], vector)));
    });
  },
}, {
  source: "Section 3",
  statement:
    "Exact corrections converge at least quadratically, without any search space; the order of one step",
  covers: ["jd2p-orthogonal", "jd2p-skew", "twopar-newton"],
  standIn: SINES,
  labels: ["JO", "JS"],
  published: 2,
  expected: { atLeast: 1.9, origin: "the convergence of Newton's method" },
  measure: () =>
    (["orthogonal", "skew"] as const).map((kind) => {
      const before = [1e-2, 1e-3].map(pairNear),
        choice = { correction: kind, inner: "exact", innerSteps: 1 } as const;
      const after = before.map((pair) => corrected(pair, correction(sine(), pair, choice)));
      return observedOrder(before.map(({ rho }) => rho), after.map(({ rho }) => rho));
    }),
}, {
  source: "Lemma 4.1",
  statement: "The largest Ritz value never falls, restarts included; its least change in a step",
  covers: ["jd2p-select-max-lambda", "jd2p-restart"],
  standIn: STAND_IN,
  published: "never negative",
  expected: { atLeast: -1e-12, origin: "the lemma, but for rounding" },
  measure() {
    const path: number[] = [];
    paperRun(known(), ["JO", 2], { maxSize: 5, onStep: ({ value }) => path.push(value[0]) });
    return path.length > 10 ? Math.min(...path.slice(1).map((sigma, k) => sigma - path[k])) : NaN;
  },
}];
