import { membrane } from "../../datasets/membrane.ts";
import { rankFor } from "../../src/eigen/matching.ts";
import { SparseMatrix } from "../../src/linalg/sparse/matrix.ts";
import { sparseNorm } from "../../src/linalg/sparse/norms.ts";
import { pencil, type PencilProblem } from "../../src/problems/pencil.ts";
import { type Kind, storedEntries } from "./kind.ts";

/** |A| / |B|, unless one is an operator. */
function scaleOf({ A, B = SparseMatrix.identity(1) }: PencilProblem): number | undefined {
  if (A instanceof SparseMatrix && B instanceof SparseMatrix) {
    return sparseNorm(A, "one") / (sparseNorm(B, "one") || 1);
  }
}

/** A x = lambda B x. */
export const pencilKind: Kind<PencilProblem> = {
  eigenvalues: "some",
  size: ({ order, A }) => ({ order, nonzeros: storedEntries([A]) }),
  data: ({ A, B }) => ({ A, B }),
  sample: () => pencil({ A: membrane(24, 19).K }),
  pairing: (problem, target = "smallest") => ({
    rank: rankFor(target, problem.hermitian),
    scale: scaleOf(problem),
  }),
};
