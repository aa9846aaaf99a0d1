/** The propositions of the paper, the periodic Schur form, and the product SVD. */
import { gradedProduct } from "../../../datasets/products.ts";
import { explicitProduct } from "../../../src/eigen/product/baselines.ts";
import { Cycle } from "../../../src/eigen/product/cycle.ts";
import { cyclicOperator } from "../../../src/eigen/product/cyclic.ts";
import { harmonicFactors } from "../../../src/eigen/product/extraction.ts";
import { referenceProduct } from "../../../src/eigen/product/reference.ts";
import { ritzVectorBound } from "../../../src/eigen/product/ritz_bound.ts";
import { ProductSpaces } from "../../../src/eigen/product/spaces.ts";
import { productSvd } from "../../../src/eigen/product/svd.ts";
import { abs, divide, minus } from "../../../src/linalg/complex.ts";
import { eigen } from "../../../src/linalg/dense/eigen.ts";
import { norm } from "../../../src/linalg/dense/entrywise.ts";
import { lu } from "../../../src/linalg/dense/lu.ts";
import { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import { norm2 } from "../../../src/linalg/dense/svd.ts";
import { addProduct } from "../../../src/linalg/multiply.ts";
import { type Random, randomMatrix, seededRandom } from "../../../src/linalg/random.ts";
import { type Claim, once, SCIPY } from "../../claim.ts";
import { observedOrder, residualsOf } from "../measures.ts";
import { asInPaper, CLOSED_FORM, small, values } from "./runs.ts";

/** 10^(30 - 60 i / 7). */
const GRADED = [
  ...[1e30, 2.6826957952797245e21, 7196856730011.546, 19306.977288832622],
  ...[5.179474679231229e-5, 1.3894954943731422e-13, 3.7275937203149727e-22, 1e-30],
];

const graded = once(() => gradedProduct());
const dominant = once(() => referenceProduct(small(), { count: 1 }).tuples[0]);

/** The vectors of the dominant tuple, each moved by about this much. */
function perturbed(distance: number, random: Random): DenseMatrix[] {
  return dominant().vectors.map((x) =>
    x.clone().add(randomMatrix(x.rows, 1, random, "complex"), distance / 5)
  );
}

/** Four vectors in each space, of which one is near the dominant tuple. */
function nearbySpaces(distance: number, random: Random): ProductSpaces {
  const cycle = new Cycle(small().factors), spaces = new ProductSpaces(cycle, 4, random);
  spaces.expand(perturbed(distance, random));
  while (spaces.size < 4) spaces.expand(cycle.sizes.map((size) => randomMatrix(size, 1, random, "complex")));
  return spaces;
}

/** The least of |B - A K'| / |B - A K|, in two norms, for K' near K. */
function leastRatio(B: DenseMatrix, A: DenseMatrix, K: DenseMatrix, random: Random): number {
  const misfit = (K: DenseMatrix): DenseMatrix => addProduct(B.toComplex(), A, K, -1), best = misfit(K);
  const others = Array.from(
    { length: 20 },
    () => misfit(randomMatrix(K.rows, K.cols, random, "complex").scale(1e-3).add(K)),
  );
  return Math.min(...others.flatMap((R) => [norm(R) / norm(best), norm2(R) / norm2(best)]));
}

/** The claims that need no experiment of the paper. */
export const theoryClaims: Claim[] = [
  {
    source: "Proposition 2.1",
    statement:
      "The eigenvalues of the cyclic matrix are all cube roots of the product's, and zeros from the shapes",
    covers: ["product-cyclic-embedding"],
    labels: ["first", "sixth", "seventh", "thirteenth", "ninetieth", "next"].map((name) =>
      `cubed modulus, ${name}`
    ),
    published: "three roots for each eigenvalue",
    expected: {
      value: [4.365814056, 4.365814056, 4.260824671, 3.829954956, 0.028157620, 0],
      absolute: 1e-8,
      origin: `${SCIPY} of the product`,
    },
    measure() {
      const C = cyclicOperator(new Cycle(small().factors)),
        roots = eigen(C.apply(DenseMatrix.identity(C.rows))).values;
      const moduli = roots.map(abs).sort((a, b) => b - a);
      return [0, 5, 6, 12, 89, 90].map((k) => moduli[k] * moduli[k] * moduli[k]);
    },
  },
  {
    source: "Section 1",
    statement: "The periodic Schur form keeps every eigenvalue of 20 full factors, from 1e30 down to 1e-30",
    covers: ["product-periodic-qr"],
    published: "no loss from the condition of the product",
    expected: { value: GRADED, relative: 1e-11, origin: CLOSED_FORM },
    measure: () => values(referenceProduct(graded())),
  },
  {
    source: "Section 1",
    statement: "Multiplied out, the same product keeps only its two largest eigenvalues to four digits",
    covers: ["product-explicit-baseline"],
    published: "small eigenvalues are lost",
    expected: { value: 2, origin: SCIPY },
    measure() {
      const kept = referenceProduct(graded()).eigenvalues, formed = explicitProduct(graded()).eigenvalues;
      const x = kept.map((_, k) => k + 1);
      const curves = Object.entries({ "Periodic Schur form": kept, "Explicit product": formed })
        .map(([label, list]) => ({ label, x, y: list.map(abs) }));
      return {
        value: kept.filter((value, k) => abs(minus(divide(formed[k], value), 1)) < 1e-4).length,
        figures: [{
          title: "A graded product",
          x: { label: "Eigenvalue" },
          y: { label: "Modulus", log: true },
          curves,
        }],
      };
    },
  },
  {
    source: "Propositions 3.1 and 3.3",
    statement: "No nearby matrix fits the spaces better than the standard or the harmonic projected factor",
    covers: ["product-projection-optimality"],
    labels: ["standard", "harmonic"],
    published: "both are minimisers",
    expected: { atLeast: 1 - 1e-12, origin: "the propositions" },
    measure() {
      const random = seededRandom(), spaces = nearbySpaces(1, random), { cycle, projected } = spaces;
      const V = spaces.vectors(projected.map(() => DenseMatrix.identity(spaces.size)));
      const ratios = harmonicFactors(spaces).map(([U, K], j) => {
        const W = cycle.factors[j].apply(V[j]), next = V[cycle.after(j)];
        return [leastRatio(W, next, projected[j], random), leastRatio(next, W, lu(U).solve(K), random)];
      });
      return [0, 1].map((k) => Math.min(...ratios.map((pair) => pair[k])));
    },
  },
  {
    source: "Theorem 3.2",
    statement: "Ritz vectors are within the bound, in 40 trials: the largest share of it that they reach",
    covers: ["product-ritz-vector-bound"],
    published: "at most 1",
    expected: { atLeast: 0.01, atMost: 1, origin: "the theorem, whose bound must also be of some use" },
    measure() {
      const random = seededRandom();
      const trials = Array.from(
        { length: 40 },
        (_, k) => ritzVectorBound(nearbySpaces(0.1 / (1 + k * k), random), dominant()),
      );
      return Math.max(...trials.map(({ sine, bound }) => sine / bound));
    },
  },
  {
    source: "Section 5.1",
    statement: "Exact corrections converge quadratically, in the cyclic form and in our condensed one",
    covers: ["jdprod-correction"],
    labels: ["cyclic", "condensed"],
    published: [2, 2],
    expected: { value: [2, 2], absolute: 0.05, origin: "Newton's method" },
    measure: () =>
      (["cyclic", "condensed"] as const).map((correction) => {
        const [far, near] = [1e-4, 1e-5].map((distance) => {
          const start = perturbed(distance, seededRandom());
          const run = asInPaper(small(), {
            start,
            correction,
            innerSteps: 93,
            absoluteTol: 1e-15,
            maxIterations: 2,
          });
          return residualsOf(run);
        });
        return observedOrder([far[0], near[0]], [far[1], near[1]]);
      }),
  },
  {
    source: "Section 5.6",
    statement:
      "The factors and their adjoints give the two largest and two smallest singular values, 1e60 apart",
    covers: ["product-svd"],
    published: "the square roots of the eigenvalues",
    expected: { value: [GRADED[0], GRADED[1], GRADED[7], GRADED[6]], relative: 1e-11, origin: CLOSED_FORM },
    measure: () =>
      (["largest", "smallest"] as const).flatMap((target) =>
        productSvd(graded().factors, { count: 2, target }).values
      ),
  },
  {
    source: "Section 5.6",
    statement: "JDSVD on the whole product serves while its condition number is modest, here 1e6",
    covers: ["jdsvd-on-product"],
    published: "an alternative",
    expected: { value: [1e3, 1e2, 10], relative: 1e-11, origin: CLOSED_FORM },
    measure: () => productSvd(gradedProduct(7, 2).factors, { count: 3, method: "jdsvd", startUp: 2 }).values,
  },
];
