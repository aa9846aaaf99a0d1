import { lapack } from "../peers/catalogue.ts";
import type { KernelPlan, Suite } from "../suite.ts";
import {
  complexQz,
  decompositions,
  type Kernel,
  product,
  singularValueDecomposition,
  symmetricEigenproblem,
} from "../timing/kernels.ts";

type Contest = KernelPlan["contests"][number];

const backends = [
  { name: "native", engine: "native" },
  { name: "portable", engine: "portable", baseline: "native" },
] as const;

const againstMlMatrix: Contest = {
  kernel: product,
  order: 1000,
  threads: 1,
  entrants: [
    { name: "ml-matrix", engine: "ml-matrix" },
    { name: "portable", engine: "portable", baseline: "ml-matrix", targetRatio: 1 / 8 },
    { name: "native", engine: "native", baseline: "ml-matrix" },
  ],
};

/** The ratios are to the fastest of the routines. */
function againstLapack(kernel: Kernel, order: number, routines: string[], portableTarget: number): Contest {
  const theirs = routines.map((routine) => ({ name: `LAPACK ${routine}`, engine: lapack(routine) }));
  const baseline = theirs.map(({ name }) => name);
  return {
    kernel,
    order,
    threads: "all",
    entrants: [
      ...theirs,
      { name: "native", engine: "native", baseline, targetRatio: 1.1 },
      { name: "portable", engine: "portable", baseline, targetRatio: portableTarget },
    ],
  };
}

/** The speed of the dense kernels. */
export const kernels: Suite = {
  id: "kernels",
  summary: "Dense kernels on both back ends, the product beside ml-matrix, and eigenproblems beside LAPACK",
  plans: (profile) => [{
    type: "kernels",
    id: "kernels/product",
    title: "The product beside ml-matrix",
    repeats: profile === "quick" ? 5 : 11,
    contests: [againstMlMatrix],
  }, {
    type: "kernels",
    id: "kernels/factorisations",
    title: "The product and the factorisations on both back ends",
    repeats: profile === "quick" ? 5 : 11,
    contests: [product, ...decompositions].map((kernel) => ({
      kernel,
      order: profile === "large" ? 3000 : 1000,
      threads: "all",
      entrants: backends,
    })),
  }, {
    type: "kernels",
    id: "kernels/lapack",
    title: "Dense eigenproblems beside LAPACK",
    repeats: profile === "quick" ? 3 : 7,
    contests: [
      againstLapack(symmetricEigenproblem, 1000, ["dsyevd", "dsyevr"], 4),
      againstLapack(singularValueDecomposition, 1000, ["dgesdd"], 4),
      againstLapack(complexQz, 400, ["zgges", "zgges3"], 2),
    ],
  }],
};
