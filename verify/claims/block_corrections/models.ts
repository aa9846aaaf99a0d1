/** The starts of the paper's experiments, and how their runs are read. */
import { laplacianModes, splitLaplacian } from "../../../datasets/split_operators.ts";
import { DenseMatrix } from "../../../src/linalg/dense/matrix.ts";
import { qr } from "../../../src/linalg/dense/qr.ts";
import { pencil } from "../../../src/problems/pencil.ts";
import { subdomainModes } from "../../../src/reduction/newton_cms/subdomains.ts";
import { once } from "../../claim.ts";

const NX = 14, NY = 17;

/** The Laplacian of Section 4.1, and the ten lowest modes of each of its subdomains. */
export const laplacian = once(() => {
  const model = splitLaplacian(NX, NY);
  return { model, problem: pencil({ A: model.K }), subdomains: subdomainModes(model, { modes: 10 }) };
});

/** An orthonormal basis of V + size P, for the lowest eigenvectors V of the Laplacian and P_ij = sin(i j + i^2). */
export function perturbedStart(size = 0.005, columns = 20): DenseMatrix {
  const modes = laplacianModes(NX, NY), scale = 2 / Math.sqrt((NX + 1) * (NY + 1));
  return qr(DenseMatrix.of(NX * NY, columns, (k, j) => {
    // Grid row 9 is numbered last.
    const stored = Math.floor(k / NX) + 1,
      y = stored < 9 ? stored : stored < NY ? stored + 1 : 9,
      { p, q } = modes[j];
    const mode = scale * Math.sin(p * (k % NX + 1) * Math.PI / (NX + 1)) *
      Math.sin(q * y * Math.PI / (NY + 1));
    return mode + size * Math.sin((k + 1) * (j + 1) + (k + 1) * (k + 1));
  })).Q;
}
