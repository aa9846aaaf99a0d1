/** The paper's theorems and remarks. */
import { randomRightDefinite } from "../../../datasets/multiparameter.ts";
import { congruentRandom, halfEllipse } from "../../../datasets/two_parameter.ts";
import { magnitude } from "../../../src/eigen/matching.ts";
import { dot, norm } from "../../../src/linalg/dense/entrywise.ts";
import { kronecker } from "../../../src/linalg/dense/kronecker.ts";
import type { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import { multiply } from "../../../src/linalg/multiply.ts";
import { randomMatrix, seededRandom } from "../../../src/linalg/random.ts";
import { combine } from "../../../src/linalg/sparse/combine.ts";
import { alternating, type AlternatingOptions } from "../../../src/multiparameter/alternating/alternating.ts";
import {
  Alternation,
  type Index,
  rayleighQuotient,
} from "../../../src/multiparameter/alternating/alternation.ts";
import type { Pair } from "../../../src/multiparameter/alternating/equation.ts";
import { eigencurveFigure } from "../../../src/multiparameter/eigencurves.ts";
import { Equations, type Tuple } from "../../../src/multiparameter/equations.ts";
import { operatorDeterminants } from "../../../src/multiparameter/operator_determinants.ts";
import { referenceMultiparameter } from "../../../src/multiparameter/reference.ts";
import { tupleDistance } from "../../../src/multiparameter/solutions.ts";
import { multiparameter, type MultiparameterProblem } from "../../../src/problems/multiparameter.ts";
import { type Claim, once, SCIPY } from "../../claim.ts";
import { converged, setError } from "../measures.ts";
import { denseIndexError, indicesOf, OWN_DRAW } from "./study.ts";

const small = once(() => congruentRandom(5, 4)), solved = once(() => converged(alternating(small())));

function relative(value: Tuple, truth: Tuple): number {
  return tupleDistance(value, truth) / (1 + magnitude(truth));
}

/** Where the two curves of an index cross, by bisection on their gap, which is monotone. */
function crossing(alternation: Alternation, [i, j]: Index): Pair {
  const gap = (lambda: number): number =>
    alternation.eigencurve(0, i, lambda).mu - alternation.eigencurve(1, j, lambda).mu;
  let low = -100, high = 100;
  for (const sign = Math.sign(gap(low)); high - low > 1e-13;) {
    const middle = (low + high) / 2;
    if (Math.sign(gap(middle)) === sign) low = middle;
    else high = middle;
  }
  return [low, alternation.eigencurve(0, i, low).mu];
}

function againstReference(problem: MultiparameterProblem, options: AlternatingOptions): number {
  const truth = referenceMultiparameter(problem).eigenvalues;
  return setError(alternating(problem, options).eigenvalues, truth, {});
}

/** The problem in parameters p with (lambda, mu) = T p. */
function inParameters({ equations }: MultiparameterProblem, T: readonly number[][]): MultiparameterProblem {
  return multiparameter({
    equations: equations.map(([A, B, C]) => [A, ...[0, 1].map((j) => combine(T[0][j], B, T[1][j], C))]),
  });
}

/** The claims of Section 2. */
export const theoryClaims: readonly Claim[] = [{
  source: "Theorem 8",
  statement:
    "The limit has the index asked for: it is the crossing of those two eigencurves, and the baseline's " +
    "eigenvalue of that index",
  covers: ["alt2p-all", "twopar-eigencurves", "twopar-index", "twopar-operator-determinant-baseline"],
  standIn: OWN_DRAW,
  labels: ["from the crossings", "from the baseline"],
  published: "a theorem",
  expected: { atMost: 1e-12, origin: "Theorem 8" },
  measure() {
    const alternation = Alternation.of(small()), { eigenvalues, extra: { indices } } = solved();
    const byIndex = new Map(
      referenceMultiparameter(small()).eigenvalues.map((
        value,
      ) => [String(alternation.indexOf(value as Pair)), value]),
    );
    const worst = (truth: (index: Index) => Tuple): number =>
      Math.max(...eigenvalues.map((value, k) => relative(value, truth(indices[k]))));
    return {
      value: [
        worst((index) => crossing(alternation, index)),
        worst((index) => byIndex.get(String(index)) ?? [NaN, NaN]),
      ],
      figures: [eigencurveFigure(new Equations(small().equations), eigenvalues)!],
    };
  },
}, {
  source: "Section 2.3",
  statement:
    "Algorithm 1 takes the i-th and the j-th largest eigenvalue: the error of index (1,1) if it is read so",
  covers: ["twopar-index", "twopar-index-error"],
  labels: ["smallest", "largest"],
  published: "largest",
  expected: { atLeast: [0, 1], atMost: [1e-12, 100], origin: "Definition 5" },
  differs:
    "Section 2.3 and Corollary 10 say largest, but Definition 5 and the algorithm count from the smallest.",
  measure: () =>
    ([[1, 1], [5, 4]] as const).map((index) =>
      denseIndexError(new Equations(small().equations), alternating(small(), { index }).eigenvalues[0], [
        1,
        1,
      ])
    ),
}, {
  source: "Proposition 11",
  statement: "Convergence is quadratic: lambda of index (2,3) after each solve, from a vector of ones",
  covers: ["alt2p"],
  standIn: OWN_DRAW,
  labels: ["1", "2", "3", "4", "5"],
  published: "quadratic",
  expected: {
    value: [
      -0.11005164272856784,
      -0.16039817910121695,
      -0.16047581134201233,
      -0.1604758119336671,
      -0.1604758119336674,
    ],
    absolute: 1e-12,
    origin: SCIPY,
  },
  measure: () => [...Alternation.of(small()).iterates([2, 3]).take(5).map(({ value }) => value[0])],
}, {
  source: "Section 2.3",
  statement: "A solve intersects one curve with the tangent of the other: the misfit of the slope",
  covers: ["twopar-eigencurves"],
  published: "a derivation",
  expected: { atMost: 1e-9, origin: "the geometry of Algorithm 1" },
  measure() {
    const alternation = Alternation.of(halfEllipse(30));
    const [[lambda, mu], next] = alternation.iterates([4, 3]).take(2).map(({ value }) => value);
    return Math.abs((next[1] - mu) / (next[0] - lambda) / alternation.eigencurve(1, 3, lambda).slope - 1);
  },
}, {
  source: "Equation (6)",
  statement:
    "The quotient R has the gradient 2 (Delta_1 - R Delta_0) z / (z' Delta_0 z), which vanishes at an " +
    "eigenvector; random vectors keep R between lambda(1,1) and lambda(n,m)",
  covers: ["twopar-rank-one-rayleigh"],
  labels: ["error against differences", "norm at an eigenvector", "quotients outside"],
  published: "a formula",
  expected: { atMost: [1e-7, 1e-12, 0], origin: "central differences" },
  measure() {
    const [D0, D1] = operatorDeterminants(small().equations), alternation = Alternation.of(small());
    const random = seededRandom(),
      draw = (): DenseMatrix[] => small().sizes.map((n) => randomMatrix(n, 1, random));
    const R = (x: DenseMatrix[]): number =>
      rayleighQuotient(alternation.equations.map((e, i) => e.probe(x[i])))[0];
    const gradient = (x: DenseMatrix[]): DenseMatrix => {
      const z = kronecker(x[0], x[1]), image = multiply(D0, z);
      return multiply(D1, z).add(image, -R(x)).scale(2 / dot(z.data, image.data));
    };
    const x = draw(),
      d = draw(),
      h = 1e-5,
      along = (t: number): number => R(x.map((y, i) => y.clone().add(d[i], t)));
    const slope = dot(gradient(x).data, kronecker(d[0], x[1]).add(kronecker(x[0], d[1])).data);
    const [least, most] = [0, -1].map((k) => solved().eigenvalues.at(k)![0] as number);
    return [
      Math.abs((along(h) - along(-h)) / (2 * h) / slope - 1),
      norm(gradient(alternation.solve([2, 3], { tol: 1e-15, maxSolves: 8 }).vectors)),
      Array.from({ length: 200 }, () => R(draw())).filter((value) => !(least <= value && value <= most))
        .length,
    ];
  },
}, {
  source: "Section 4",
  statement:
    "Every index converges, although that is proved only for the two extreme ones: failures in 800 runs",
  covers: ["alt2p-all"],
  standIn: OWN_DRAW,
  published: "no failure",
  expected: { value: 0, origin: SCIPY },
  measure: () =>
    Array.from({ length: 50 }, (_, seed) => Alternation.of(congruentRandom(4, 4, seed + 1)))
      .flatMap((each) =>
        indicesOf([4, 4]).filter((index) => !each.solve(index, { tol: 1e-14, maxSolves: 30 }).converged)
      )
      .length,
}, {
  source: "Remark 2",
  statement:
    "Any right definite problem can be given the signs of Assumption A.2: the worst error of an index, in 39 " +
    "problems with randomly mixed parameters",
  covers: ["twopar-definite-transform"],
  published: "a construction",
  expected: { atMost: 1e-10, origin: "the unmixed problem, mapped by the mixing matrix" },
  measure() {
    const random = seededRandom(), original = randomRightDefinite([3, 3]);
    const { eigenvalues, extra } = alternating(original);
    return Math.max(
      ...Array.from({ length: 39 }, () => {
        const T = randomMatrix(2, 2, random).toRows(),
          mixed = converged(alternating(inParameters(original, T), { variant: "mixed" }));
        return (mixed.eigenvalues as Pair[]).map(([p, q], k) =>
          relative(
            T.map(([a, b]) => a * p + b * q),
            eigenvalues[extra.indices.findIndex((index) => String(index) === String(mixed.extra.indices[k]))],
          )
        );
      }).flat(),
    );
  },
}, {
  source: "Remark 9",
  statement:
    "With definite B_1 and B_2 the inner problems may be solved for mu: the worst error against the baseline",
  covers: ["alt2p-mu-variant"],
  published: "a remark",
  expected: { atMost: 1e-12, origin: "operator determinants" },
  measure: () => againstReference(inParameters(small(), [[0, 1], [1, 0]]), { variant: "mu" }),
}, {
  source: "Section 4",
  statement: "B and C can be made diagonal beforehand: the worst error against the baseline",
  covers: ["alt2p-prediagonalised"],
  published: "a remark",
  expected: { atMost: 1e-12, origin: "operator determinants" },
  measure: () => againstReference(small(), { prediagonalise: true }),
}];
