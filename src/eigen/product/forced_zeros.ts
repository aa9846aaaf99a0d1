/** The zero eigenvalues that a product has because it passes through a space narrower than its own. */
import { DenseMatrix } from "../../linalg/dense/matrix.ts";
import { qr } from "../../linalg/dense/qr.ts";
import { orthogonalise, orthonormalise } from "../../linalg/iterative/gram_schmidt.ts";
import { adjoint } from "../../linalg/operator.ts";
import { type Random, randomMatrix } from "../../linalg/random.ts";
import { requireMemory } from "../../memory.ts";
import { type Cycle, normalise, type ProductTuple } from "./cycle.ts";

/** `count` of their tuples. The vectors are zero from the narrowest space on, if not before. */
export function forcedZeros(cycle: Cycle, count: number, random: Random): ProductTuple[] {
  if (count === 0) return [];
  const { sizes, rank, factors, round: [narrowest] } = cycle;
  const entries = sizes.slice(0, narrowest + 1).reduce((sum, size) => sum + 4 * size * rank, 0);
  requireMemory("The null space of the product", entries, () => "Begin the product at its narrowest factor.");
  // What is orthogonal to Y_j is mapped to what is orthogonal to Y_(j+1), and in the narrowest space that is nothing.
  const Y: DenseMatrix[] = [];
  Y[narrowest] = DenseMatrix.identity(rank);
  for (let j = narrowest - 1; j >= 0; j--) Y[j] = qr(adjoint(factors[j]).apply(Y[j + 1])).Q;
  const X = orthonormalise(randomMatrix(sizes[0], count, random, Y[0].field), [Y[0]]).vectors;
  return Array.from({ length: count }, (_, k) => {
    const vectors = sizes.map((size) => DenseMatrix.zeros(size, 1, "complex"));
    vectors[0].assign(X.columns(k, k + 1));
    for (let j = 1; j < narrowest && sizes[j] > rank; j++) {
      const image = cycle.apply(j - 1, vectors[j - 1]);
      orthogonalise(image, Y[j]);
      vectors[j] = normalise(image);
    }
    return cycle.tuple(vectors);
  });
}
