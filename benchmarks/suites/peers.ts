import { publicProtein } from "../../datasets/proteins.ts";
import type { BackendName } from "../../src/linalg/backend/backend.ts";
import { eigsh, metis, phcpack, prody, ritz, ritzOrdering, slepc } from "../peers/catalogue.ts";
import { allRoots, interiorEigenvalues, lowestModes, networkModes, ordering } from "../peers/tasks.ts";
import type { MethodPlan, PeerPlan, Suite } from "../suite.ts";

type Study = Omit<PeerPlan, "type" | "repeats">;

const BACKENDS: readonly BackendName[] = ["native", "portable"];
const STRUCTURES = ["solid:48x18x18", "membrane:500x400"];
const OUR_TIME = "Ours includes the checks of the input, starting the threads and compilation.";

const modes: Study = {
  id: "peers/modes",
  title: "The reference solver beside SLEPc and SciPy",
  description:
    `A time covers everything but starting the program and reading the files. ${OUR_TIME} Only we ` +
    "compute a certificate. The error is the largest relative difference of an eigenvalue from the closed form, or " +
    "where there is none from the first program that answered.",
  tasks: STRUCTURES.map((dataset) => lowestModes(dataset, 50)),
  entrants: [
    { name: "SLEPc", program: slepc("lowest") },
    { name: "SciPy eigsh", program: eigsh, once: true },
    ...BACKENDS.map((backend) => ({
      name: `Ritz ${backend}`,
      program: ritz(backend),
      baseline: "SLEPc",
      targetRatio: { native: 0.5, portable: 1 }[backend],
      aims: [
        { quantity: "seconds", baseline: "SciPy eigsh", most: { native: 0.25, portable: 0.5 }[backend] },
        { quantity: "peakBytes", baseline: "SLEPc", most: 1.5 },
      ] as const,
    })),
  ],
};

const fill: Study = {
  id: "peers/metis",
  title: "Entries of the Cholesky factor beside METIS",
  description:
    "Both order the pattern of K + M, which is the same work on either back end. One plain count gives " +
    "the entries for both orders, with the diagonal and without the zeros that a factorisation may store. The " +
    "error is the relative difference of a program's own count from it.",
  tasks: STRUCTURES.map(ordering),
  entrants: [
    { name: "METIS", program: metis },
    { name: "Ritz", program: ritzOrdering, aims: [{ quantity: "entries", baseline: "METIS", most: 1.15 }] },
  ],
};

const blade: MethodPlan = {
  type: "methods",
  id: "peers/blade",
  title: "Many modes by a reduction, beside our reference",
  contests: BACKENDS.map((backend) => ({
    work: `500 modes of blade-full to 1e-3, ${backend}`,
    ...{ dataset: "blade-full", count: 500, tolerance: 1e-3, backend },
    entrants: [
      // The error is 8e-4. A cut-off of 7,200 Hz only just meets the accuracy.
      {
        name: "AMLS, distilled",
        method: "amls",
        settings: { leafSize: 200, cutoffHz: 7500, interfaceCutoffHz: 7500, distilTo: 960 },
      },
    ].map((reduction) => ({ ...reduction, team: "reductions", baseline: "reference", targetRatio: 0.5 })),
  })),
};

const network: Study = {
  id: "peers/prody",
  title: "An anisotropic network beside ProDy",
  description:
    "A time runs from the positions of the residues to the modes, so it includes the Hessian, with unit " +
    `springs up to 15 angstroms. ${OUR_TIME} Only we compute a certificate. The ratio is to the faster of ProDy's ` +
    "two ways. The error is the largest relative difference of an eigenvalue from the first program that answered.",
  tasks: [networkModes("1OEL", 20, () => publicProtein("1oel", "1oel.pdb.gz", { model: "anm" }))],
  entrants: [
    { name: "ProDy dense", program: prody("dense"), once: true },
    { name: "ProDy sparse", program: prody("sparse"), once: true },
    ...BACKENDS.map((backend) => ({
      name: `Ritz ${backend}`,
      program: ritz(backend),
      baseline: ["ProDy dense", "ProDy sparse"],
      targetRatio: { native: 0.1, portable: 0.2 }[backend],
    })),
  ],
};

const roots: Study = {
  id: "peers/phcpack",
  title: "Roots of two polynomials beside PHCpack",
  description:
    "PHCpack's time is that of its process, and the ratio is to the faster of its two runs. Our time " +
    `leaves out the start of Deno. ${OUR_TIME} The target is for our fastest method on each back end. The error ` +
    "is the largest relative distance of a root from its partner in the first answer.",
  tasks: [allRoots(10)],
  entrants: [
    { name: "PHCpack, one task", program: phcpack("one") },
    { name: "PHCpack, all threads", program: phcpack("all") },
    ...BACKENDS.flatMap((backend) =>
      ["reference", "lin2", "total-degree-homotopy"].map((method) => ({
        name: `${method}, ${backend}`,
        program: ritz(backend, method),
        baseline: ["PHCpack, one task", "PHCpack, all threads"],
        team: backend,
        once: method === "lin2",
        targetRatio: 1,
      }))
    ),
  ],
};

const interior: Study = {
  id: "peers/jd",
  title: "Jacobi-Davidson beside SLEPc's",
  description:
    "Both use harmonic extraction, a relative residual of 1e-10, and as the preconditioner one complete " +
    "LU factorisation at the target, which each computes itself. A time covers everything but starting the program " +
    `and reading the files. ${OUR_TIME} Each takes the number of inner steps that was fastest for it on a smaller grid. Only we search again from a fresh start. The error is the largest relative ` +
    "difference of an eigenvalue from the closed form.",
  tasks: [interiorEigenvalues(400, 250, 10, 1000)],
  entrants: [
    { name: "SLEPc JD", program: slepc("interior") },
    ...BACKENDS.map((backend) => ({
      name: `Ritz ${backend}`,
      program: ritz(backend, "jacobi-davidson", {
        // The fastest of 1, 2, 5 and the default number of steps at order 25,000.
        innerSteps: 2,
        tol: 1e-10,
        preconditioner: "factorisation",
        preconditionAt: "target",
      }),
      baseline: "SLEPc JD",
      targetRatio: { native: 1, portable: 1.5 }[backend],
    })),
  ],
};

/** Our methods beside other programs. The profile sets the repeats only. */
export const peers: Suite = {
  id: "peers",
  summary: "Whole runs beside SLEPc, SciPy, METIS, ProDy and PHCpack, and a reduction beside our reference",
  plans(profile) {
    const usual = { quick: 1, paper: 3, large: 7 }[profile];
    const plan = (study: Study, repeats = usual): PeerPlan => ({ type: "peers", repeats, ...study });
    return [plan(modes), plan(fill, 1), blade, plan(network), plan(roots, 2 + usual), plan(interior)];
  },
};
